package result

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
)

// ClaimOf returns the claim that a result states, and the frame of its Variables, which is nil if it has none.
// It proves nothing, but makes sure that the claim can be shown. That of a failed result has only its problem.
func ClaimOf(r *Result) (*check.Claim, []region.Axis, error) {
	p, err := problemOf(r)
	if err != nil && !errors.Is(err, errMisread) {
		return nil, nil, err
	}
	return claimAbout(p, r)
}

func claimAbout(p *model.Problem, r *Result) (*check.Claim, []region.Axis, error) {
	d := decoder{problem: p, texts: poly.Reader{Variables: map[string]int{}}}
	var frame []region.Axis
	if len(r.Variables) > 0 || r.Status != Failed {
		scales := make([]region.Scale, len(r.Variables))
		for i, variable := range r.Variables {
			scales[i] = region.Scale{Centre: variable.Centre, Radius: variable.Radius}
		}
		frame = d.frame(scales)
	}
	d.require(r.Status == Proved || r.Status == Numerical || r.Status == Failed,
		`its status is not "proved", "numerical" or "failed"`)
	d.require(r.Estimates == nil || r.Estimates.Best == nil || len(r.Estimates.Best.Start) == len(p.Variables),
		"its best trajectory does not match its problem's variables")
	d.require(r.Witness == nil || len(r.Witness) >= len(p.Dynamics), "its witness does not match its problem's states")
	d.require(r.Verdict == "" || r.Status == Proved, "it has a verdict but no proof")
	claim := &check.Claim{Problem: p, Unbounded: r.Scope.Unbounded}
	if r.Status == Failed {
		d.require(r.Bound == nil && r.Inner == nil, `its bound does not go with the status "failed"`)
		d.require(r.Parts == nil && r.Sets == nil, "it has functions but no bound")
	} else if d.err == nil {
		d.fill(claim, r, frame)
		d.require(narrate.Fits(claim), fmt.Sprintf("its bound or verdict does not go with the status %q", r.Status))
	}
	d.require(d.texts.Err == nil, "an exact polynomial of its claim is malformed")
	if d.err != nil {
		return nil, nil, d.err
	}
	return claim, frame, nil
}

// A decoder reads the parts of a claim about one problem, and keeps its first error.
type decoder struct {
	problem *model.Problem
	texts   poly.Reader
	err     error
}

func (d *decoder) require(holds bool, cause string) bool {
	if !holds {
		d.err = cmp.Or(d.err, errors.New(cause))
	}
	return holds
}

func (d *decoder) fill(claim *check.Claim, r *Result, frame []region.Axis) {
	for i, name := range d.problem.Names() {
		d.texts.Variables[name] = i
	}
	for _, bound := range []*float64{r.Bound, r.Inner, r.Optimum} {
		d.require(bound == nil || !math.IsNaN(*bound) && !math.IsInf(*bound, 0), "its bound is not a number")
	}
	claim.Bound, claim.Inner, claim.Verdict, claim.Repair = r.Bound, r.Inner, check.Verdict(r.Verdict), r.Repair
	claim.Whole, claim.WholeIsX, claim.Equilibrium = r.Whole, r.Scope.WholeIsX, r.Equilibrium
	claim.StartInX, claim.Contained, claim.Global = r.Scope.StartInX, r.Scope.Contained, r.Scope.Global
	claim.Absorbing = d.polynomials(r.Scope.Absorbing)
	d.require(r.Equilibrium == nil || len(r.Equilibrium) == len(d.problem.Dynamics),
		"its equilibrium does not match its states")
	if claim.ChosenX = len(r.Scope.ChosenX) > 0; claim.ChosenX {
		chosen := *d.problem
		chosen.X.Inequalities, claim.Problem = d.polynomials(r.Scope.ChosenX), &chosen
	}
	if r.Lyapunov != nil {
		claim.Lyapunov = d.lyapunov(r.Lyapunov)
	}
	if r.Auxiliary != "" {
		claim.Auxiliary = d.texts.Poly(r.Auxiliary)
	}
	for _, s := range r.Steps {
		if s.Discount != "" {
			d.texts.Number(s.Discount) // it is quoted in words
		}
		claim.Steps = append(claim.Steps, check.Summary{
			Argument: s.Argument, Degree: s.Degree, Discount: s.Discount, Cells: s.Cells,
			Residual: s.Residual, Bound: s.Bound, Inner: s.Inner, Terms: s.Terms,
		})
	}
	if len(r.Parts) > 0 {
		claim.Relaxation = d.relaxation(r, frame)
	}
	if r.Sets != nil {
		d.sets(claim, r.Sets)
	}
}

func (d *decoder) frame(scales []region.Scale) []region.Axis {
	frame, err := region.ReadFrame(scales, len(d.problem.Variables))
	d.err = cmp.Or(d.err, err)
	return frame
}

func (d *decoder) polynomials(texts []string) (polynomials []poly.Poly) {
	for _, text := range texts {
		polynomials = append(polynomials, d.texts.Poly(text))
	}
	return polynomials
}

func (d *decoder) lyapunov(written *Lyapunov) *check.Lyapunov {
	l := &check.Lyapunov{
		V: d.texts.Poly(written.V), Derivative: d.texts.Poly(written.Derivative), Within: d.texts.Poly(written.Within),
		ByInvariance: written.ByInvariance,
	}
	d.require(len(written.Point) == len(d.problem.Dynamics), "its equilibrium does not match its states")
	for _, value := range written.Point {
		l.Point = append(l.Point, d.texts.Number(value))
	}
	if written.Centred != "" {
		l.Centred = d.texts.Poly(written.Centred)
	}
	if written.Level != "" {
		l.Level = new(d.texts.Number(written.Level))
	}
	return l
}

func (d *decoder) function(f Function) check.Function {
	function, ok := f.terms(len(d.problem.Variables))
	d.require(ok, "the terms of a function do not match its problem's variables")
	return function
}

// relaxation gives each part the best bound, since a result has no other.
func (d *decoder) relaxation(r *Result, frame []region.Axis) *check.Relaxation {
	relaxation := &check.Relaxation{Frame: frame}
	for _, part := range r.Parts {
		outcome := check.Outcome{Bound: *cmp.Or(r.Optimum, r.Bound, new(0.0))}
		for _, f := range part.Functions {
			relaxation.Basis = cmp.Or(relaxation.Basis, poly.Basis(f.Basis))
			d.require(relaxation.Basis == poly.Basis(f.Basis), "the functions of its parts have different bases")
			d.require(slices.Contains([]string{"v", "v1", "v2", "w"}, f.Name),
				"a function of its parts has an unknown name")
			outcome.Functions = append(outcome.Functions, d.function(f))
		}
		for _, residual := range part.Residuals {
			outcome.Residuals = append(outcome.Residuals, check.Residual{Identity: residual.Name, Norm: residual.Norm})
		}
		relaxation.Parts = append(relaxation.Parts, outcome)
	}
	return relaxation
}

func (d *decoder) sets(claim *check.Claim, sets *Sets) {
	frames := make([][]region.Axis, len(sets.Frames))
	for i, scales := range sets.Frames {
		frames[i] = d.frame(scales)
	}
	read := func(written Set) check.Set {
		set := check.Set{Cuts: d.polynomials(written.Cuts)}
		for _, c := range written.Conditions {
			if d.require(0 <= c.Frame && c.Frame < len(frames), "a condition of its sets has no frame") {
				set.Conditions = append(set.Conditions,
					check.Condition{Function: d.function(c.Function), Basis: poly.Basis(c.Function.Basis),
						Frame: frames[c.Frame]})
			}
		}
		return set
	}
	claim.Outer = read(sets.Outer)
	for _, inner := range sets.Inner {
		claim.InnerSets = append(claim.InnerSets, read(inner))
	}
}
