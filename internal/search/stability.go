package search

import (
	"fmt"
	"math"
	"slices"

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
	if !j.chain.Answers() {
		j.fail(fmt.Sprintf("Corral found no function that proves the equilibrium at %s stable or unstable.", j.placeOf(near)),
			"Try a higher degree or effort. Where the linear part does not decide, there may be no such polynomial.")
	}
	return j.outcome(), nil
}
