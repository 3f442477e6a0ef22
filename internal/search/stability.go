package search

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/exact"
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
			for degree := 2; degree <= j.highestDegree(highest) && !j.accept(search.Descent(*j.chain.Core, degree)); degree += 2 {
			}
		})
	}
	if !j.chain.Answers() {
		j.fail(fmt.Sprintf("Corral found no function that proves the equilibrium at %s stable or unstable.", j.placeOf(near)),
			"Try a higher degree or effort. Where the linear part does not decide, there may be no such polynomial.")
	}
	return j.outcome(), nil
}

// judgeLinearPart takes the verdict that the Jacobians round an equilibrium give, if they give one.
func (j *job) judgeLinearPart(x []float64) {
	p, damping := j.Problem, j.damping()
	for _, candidates := range []iter.Seq[*check.Core]{cores(p, j.Region, x, damping), repellers(p, j.Region, x, damping)} {
		for core := range candidates {
			step := &check.Step{Argument: check.ByLinearPart, Layout: j.Region.Layout, Core: core}
			if chain := j.extended(check.Begin(p), step); chain != nil {
				j.chain = chain
				return
			}
		}
	}
}
