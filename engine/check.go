package engine

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"corral/engine/proof"
	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// Check proves a result again, without the solver, and returns it as it was proved, in fresh words.
// It trusts no claim of the result. The error says why it does not hold, or that it holds no proof.
//
// Estimates, Solver and Times are records of a run, and not claims: they are passed on unchecked.
func Check(stated *Result) (*Result, error) {
	if stated.Status != Proved {
		return nil, fmt.Errorf("the result holds no proof: its status is %q", stated.Status)
	}
	if len(stated.Certificate) == 0 {
		return nil, errors.New("the result holds no certificate")
	}
	p, err := stated.parse()
	if err != nil {
		return nil, err
	}
	if err := stated.checkShape(p); err != nil {
		return nil, err
	}
	var certificate proof.Certificate
	if err := json.Unmarshal(stated.Certificate, &certificate); err != nil {
		return nil, fmt.Errorf("the certificate is malformed: %w", err)
	}
	proved, err := prove(p, &certificate, stated)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(compareBounds(stated, proved), compareData(stated, proved), compareSettings(p, stated, &certificate), compareWords(stated, proved)); err != nil {
		return nil, err
	}
	return proved, nil
}

// prove returns the result that a certificate proves, with the records of the run that made it.
func prove(p *model.Problem, certificate *proof.Certificate, run *Result) (*Result, error) {
	verdict, err := check.Check(p, certificate)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the certificate does not hold: %w", err)
	case verdict.NoTrajectory:
		return nil, errors.New("the certificate shows that there is no trajectory to bound")
	}
	area, err := region.Verify(p, certificate.Layout)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Format: Format, Status: Proved, Problem: run.Problem, Variables: variablesOf(p, certificate.Layout), Certificate: run.Certificate,
		Estimates: run.Estimates, Size: run.Size, Solver: run.Solver, Times: run.Times,
	}
	r.adopt(verdict)
	r.describe(p, area)
	return r, nil
}

func compareBounds(stated, proved *Result) error {
	if *stated.Bound == *proved.Bound {
		return nil
	}
	digits := 8
	if stated.Digits(digits) == proved.Digits(digits) {
		digits = 17
	}
	return fmt.Errorf("the result states the bound %s, and its certificate proves %s", decimal.Near(*stated.Bound, digits), proved.Digits(digits))
}

func compareData(stated, proved *Result) error {
	switch {
	case !slices.Equal(stated.Variables, proved.Variables):
		return errors.New("the variables, centres or radii are not those of the proof")
	case len(stated.Parts) != len(proved.Parts):
		return fmt.Errorf("the result has %d parts, and its certificate has %d", len(stated.Parts), len(proved.Parts))
	case stated.NoTrajectory:
		return errors.New("the result says that there is no trajectory, which is not proved")
	}
	for i, part := range proved.Parts {
		if !reflect.DeepEqual(stated.Parts[i].Functions, part.Functions) {
			return errors.New("the functions are not the ones that the certificate proves")
		}
		if !slices.Equal(stated.Parts[i].Residuals, part.Residuals) || stated.Repair != proved.Repair {
			return errors.New("the residuals or their repair are not those of the certificate")
		}
	}
	return nil
}

// compareSettings makes sure that the certificate is one that the stated relaxation allows.
func compareSettings(p *model.Problem, stated *Result, certificate *proof.Certificate) error {
	size := stated.Size
	if size.Degree != p.Settings.Degree || size.Sparsity != string(p.Settings.Sparsity) {
		return errors.New("the degree or the sparsity is not the one in the problem")
	}
	largest := 0
	for _, blocks := range size.Blocks {
		largest = max(largest, blocks.Size)
	}
	for _, part := range certificate.Parts {
		for _, identity := range part.Identities {
			for _, multiplier := range identity.Multipliers {
				for _, squares := range multiplier.Squares {
					isTooHigh := func(m poly.Monomial) bool { return 2*m.Degree() > size.Degree }
					if len(squares.Monomials) > largest || slices.ContainsFunc(squares.Monomials, isTooHigh) {
						return errors.New("the certificate has a higher degree or larger blocks than the result states")
					}
				}
			}
		}
	}
	return nil
}

// compareWords rejects a statement that is not the one that was proved, since no program can tell
// whether other words are true. The words are thus part of the format: to change them, raise Format.
func compareWords(stated, proved *Result) error {
	words := cmp.Or(stated.stated, &stated.Statement)
	const roundingOfWhole = 1e-12
	if words.Question != proved.Question || math.Abs(words.Whole-proved.Whole) > roundingOfWhole*proved.Whole {
		return errors.New("the question or the measure of X is not the one in the problem")
	}
	if !slices.Equal(sentencesOf(words), sentencesOf(&proved.Statement)) {
		return errors.New("the sentence, the theorem or the claims have other numbers or words than were proved")
	}
	return nil
}

func sentencesOf(s *Statement) []string {
	return slices.Concat([]string{s.Sentence, s.Caption, s.Measure}, s.Theorem, s.Claims)
}
