package search

import (
	"iter"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/exact"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
)

// stability looks for the strongest verdict on one equilibrium.
func (j *job) stability() (*Outcome, error) {
	const highest = 8
	p := j.Problem
	found, isAlone := j.equilibria()
	if len(found) == 0 {
		j.fail("Newton's method found no equilibrium in X.", "Give one roughly, with the key equilibrium, or widen X.")
		return j.outcome(), nil
	}
	j.noteChoice(found, "equilibria")
	near, point := found[0], j.wantedEquilibrium()
	search := exact.Search{Problem: p, Scale: scaleOf(j.Region.Frame)}
	isNear := func(a poly.Number, x float64) bool { return math.Abs(a.Float()-x) <= 1e-9*max(1, math.Abs(x)) }
	if !slices.EqualFunc(point, near, isNear) || !search.IsEquilibrium(point) {
		point = search.Equilibrium(near)
	}
	if point != nil && isPolynomial(p) {
		j.exactly(j.effort(), func(budget *exact.Budget) {
			search.Budget = budget
			j.accept(search.Stability(point, j.highestDegree(highest), isAlone))
		})
	}
	if verdict := j.chain.Verdict; verdict == "" || verdict == check.Stable {
		j.judgeLinearPart(near)
	}
	if j.chain.Core != nil && isAlone && isPolynomial(p) {
		j.publish()
		j.exactly(j.effort()-j.spent, func(budget *exact.Budget) {
			search.Budget = budget
			for degree := 2; degree <= j.highestDegree(highest); degree += 2 {
				if j.accept(search.Descent(*j.chain.Core, degree)) {
					return
				}
			}
		})
	}
	hasInput := slices.ContainsFunc(p.Variables, func(v model.Variable) bool { return v.Role == model.Input })
	switch place := j.placeOf(near); {
	case j.chain.Verdict == check.Unstable && j.isOnSide(near):
		p.Notices = append(slices.Clip(p.Notices), model.Fault{
			Span:  p.PlaceOf("X"),
			Cause: "The equilibrium lies on a side of X, and the verdict counts the states beyond that side too.",
			Mend:  "To ask only about those in X, ask for its basin.",
		})
	case j.chain.Answers():
	case j.stopped:
		j.fail("The search was stopped before it proved a verdict.", "Let it finish.")
	case hasInput && point == nil:
		j.fail("Corral found no point near "+place+" at which the system rests under every input.",
			"Give the input one value, declare it as uncertain if it is constant, or ask for the attractor.")
	case point == nil || !isPolynomial(p):
		j.fail("The linear part at the equilibrium near "+place+" gave no verdict.",
			"Corral can go beyond it only for polynomial equations, and an equilibrium that is named exactly.")
	default:
		j.fail("Corral found no function that proves the equilibrium at "+place+" stable or unstable.",
			"Try a higher degree or effort. Where the linear part does not decide, there may be no such polynomial.")
	}
	return j.outcome(), nil
}

// isOnSide reports whether X has an equation of the user's, or an inequality that is about zero at a point.
func (j *job) isOnSide(x []float64) bool {
	const near = 1e-6
	system := orbit.New(j.Problem, j.Region.Frame)
	for i := range x {
		for _, offset := range []float64{-near, near} {
			point := system.Origin()
			for k := range x {
				point[k] = (x[k] - system.Centre[k]) / system.Radius[k]
			}
			if point[i] += offset; !system.X.Contains(point) {
				return true
			}
		}
	}
	angles := slices.DeleteFunc(slices.Clone(j.Problem.Variables), func(v model.Variable) bool {
		return v.Role != model.Sine
	})
	return len(j.Problem.X.Equations) > len(angles)
}

// judgeLinearPart takes the verdict that the Jacobians round an equilibrium give, if they give one.
func (j *job) judgeLinearPart(x []float64) {
	// A frame that simulation chose may be far too wide for the neighbourhood of one equilibrium.
	p, ranges := j.Problem, make([][2]float64, len(j.Region.Frame))
	for i, axis := range j.Region.Frame {
		radius := axis.Radius.Float()
		if i < len(x) {
			radius = min(radius, 2*max(1, math.Abs(x[i])))
		}
		ranges[i] = [2]float64{-radius, radius}
	}
	r, err := j.Region, error(nil)
	if !r.Bounded() {
		if r, err = frame.Reframe(r, ranges); err != nil {
			return
		}
	}
	for _, candidates := range []iter.Seq[*check.Core]{cores(p, r, x, j.damping()), repellers(p, r, x, j.damping())} {
		for core := range candidates {
			step := &check.Step{Argument: check.ByLinearPart, Core: core}
			if chain := j.extended(check.Begin(p), step); chain != nil {
				j.chain = chain
				return
			}
		}
	}
}
