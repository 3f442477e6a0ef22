package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/poly"
)

// Check proves a result again, without the solver, and returns it as it was proved, in fresh words.
// The error says why it does not hold, or that it holds no proof.
func Check(stated *Result) (*Result, error) {
	if stated.Status != Proved {
		return nil, fmt.Errorf("the result holds no proof: its status is %q", stated.Status)
	}
	if len(stated.Certificate) == 0 {
		return nil, errors.New("the result holds no certificate")
	}
	typed, err := problemOf(stated)
	if err != nil {
		return nil, err
	}
	if stated.Format == 1 {
		stated = new(*stated)
		migrate(stated, typed)
	}
	said, frame, err := claimAbout(typed, stated)
	if err != nil {
		return nil, err
	}
	var certificate check.Certificate
	if err := json.Unmarshal(stated.Certificate, &certificate); err != nil {
		return nil, fmt.Errorf("the certificate is malformed: %w", err)
	}
	claim, err := prove(stated.Canonical, typed, &certificate)
	if err != nil {
		return nil, err
	}
	proved := New(claim, frame)
	proved.Problem, proved.Canonical, proved.Notices = stated.Problem, stated.Canonical, typed.Notices
	proved.Certificate, proved.Estimates = stated.Certificate, stated.Estimates
	proved.Size, proved.Solver, proved.Times = stated.Size, stated.Solver, stated.Times
	// Written again, the stated claim has the same form as the proved one, however the file had it.
	err = cmp.Or(compareBounds(stated, proved), compareData(New(said, frame), proved),
		compareScopes(stated.Scope, proved.Scope), compareRest(stated, proved),
		compareSize(typed, stated.Size, &certificate))
	if err != nil {
		return nil, err
	}
	return proved, nil
}

// prove checks a certificate against a canonical text, and gives the claim the words of the typed one.
func prove(canonical string, typed *model.Problem, certificate *check.Certificate) (*check.Claim, error) {
	p, err := model.ReadCanonical(canonical)
	if err != nil {
		return nil, fmt.Errorf("its canonical text is malformed: %w", err)
	}
	claim, err := check.Check(p, certificate)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the certificate does not hold: %w", err)
	case claim.NoTrajectory:
		return nil, errors.New("the certificate shows that there is no trajectory to bound")
	}
	worded := *claim.Problem
	worded.Source, worded.Variables, worded.Settings = typed.Source, typed.Variables, typed.Settings
	claim.Problem = &worded
	return claim, nil
}

func compareBounds(stated, proved *Result) error {
	switch {
	case stated.Verdict != proved.Verdict:
		return fmt.Errorf("the result states the verdict %q, and its certificate proves %q", stated.Verdict,
			proved.Verdict)
	case reflect.DeepEqual(stated.Bound, proved.Bound):
		return nil
	case stated.Bound == nil || proved.Bound == nil:
		return errors.New("only one of the result and its certificate has a bound")
	}
	digits := 8
	if stated.Digits(digits) == proved.Digits(digits) {
		digits = 17
	}
	return fmt.Errorf("the result states the bound %s, and its certificate proves %s for its problem: "+
		"the file was altered, or was made for another system than its text describes",
		decimal.Near(*stated.Bound, digits), proved.Digits(digits))
}

func sameJSON(a, b any) bool {
	first, _ := json.Marshal(a)
	second, err := json.Marshal(b)
	return err == nil && bytes.Equal(first, second)
}

func compareData(stated, proved *Result) error {
	for _, field := range []struct {
		name           string
		stated, proved any
	}{
		{"inner bound", stated.Inner, proved.Inner},
		{"equilibrium", stated.Equilibrium, proved.Equilibrium},
		{"Lyapunov function", stated.Lyapunov, proved.Lyapunov},
		{"auxiliary function", stated.Auxiliary, proved.Auxiliary},
		{"functions or residuals", stated.Parts, proved.Parts},
		{"repair", stated.Repair, proved.Repair},
		{"outer and inner sets", stated.Sets, proved.Sets},
	} {
		if !sameJSON(field.stated, field.proved) {
			return fmt.Errorf("the result and its certificate differ in the %s", field.name)
		}
	}
	return nil
}

// compareScopes lets a file claim less than its certificate proves, since a later checker may see more.
func compareScopes(stated, proved Scope) error {
	if stated.WholeIsX && !proved.WholeIsX || stated.StartInX && !proved.StartInX ||
		stated.Contained && !proved.Contained ||
		stated.Global && !proved.Global || proved.Unbounded && !stated.Unbounded ||
		!slices.Equal(stated.ChosenX, proved.ChosenX) || !slices.Equal(stated.Absorbing, proved.Absorbing) {
		return errors.New("the result speaks of other trajectories than its certificate does")
	}
	return nil
}

func compareRest(stated, proved *Result) error {
	const roundingOfWhole = 1e-12
	switch {
	case !slices.Equal(stated.Variables, proved.Variables):
		return errors.New("the variables, centres or radii are not those of the proof")
	case stated.NoTrajectory:
		return errors.New("the result says that there is no trajectory, which is not proved")
	case stated.Question != proved.Question || math.Abs(stated.Whole-proved.Whole) > roundingOfWhole*proved.Whole:
		return errors.New("the question or the measure of X is not the one in the problem")
	case !reflect.DeepEqual(stated.Optimum, proved.Optimum):
		return errors.New("the optimum is not that of the certificate's first relaxation")
	case stated.Steps != nil && !reflect.DeepEqual(stated.Steps, proved.Steps):
		return errors.New("the steps are not those of the certificate")
	}
	return nil
}

// compareSize makes sure that the certificate of a single relaxation is one that its stated size allows.
func compareSize(p *model.Problem, size Size, certificate *check.Certificate) error {
	tightens := func(step check.Step) bool { return step.Argument != check.ByAbsorbingSet }
	if p.Settings.Effort > 0 || certificate.Argument != check.ByRelaxation ||
		slices.ContainsFunc(certificate.Then, tightens) {
		return nil
	}
	if p.Settings.Degree != 0 && size.Degree != p.Settings.Degree || size.Sparsity != string(p.Settings.Sparsity) {
		return errors.New("the degree or the sparsity is not the one in the problem")
	}
	largest := 0
	for _, blocks := range size.Blocks {
		largest = max(largest, blocks.Size)
	}
	isTooHigh := func(m poly.Monomial) bool { return 2*m.Degree() > size.Degree }
	isTooLarge := func(s check.Squares) bool {
		return len(s.Monomials) > largest || slices.ContainsFunc(s.Monomials, isTooHigh)
	}
	for _, part := range certificate.Parts {
		for _, identity := range part.Identities {
			for _, multiplier := range identity.Multipliers {
				if slices.ContainsFunc(multiplier.Squares, isTooLarge) {
					return errors.New("the certificate has a higher degree or larger blocks than the result states")
				}
			}
		}
	}
	return nil
}
