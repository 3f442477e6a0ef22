package relax

import (
	"fmt"
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

const (
	// affordableFlops is the work of one iteration of a solve that takes about a second in a browser.
	affordableFlops = 3e8
	// quickFlops is that of the first solve of a search.
	quickFlops = affordableFlops / 6
	// Past these degrees, float64 gains little. The default stops there, however cheap the next degree is.
	usefulChebyshevDegree = 32
	usefulPowersDegree    = 20
	usefulUnboundedDegree = 12
)

// affordablePlan returns the plan of the highest degree that the cost model allows, or else of the lowest.
func (p *statement) affordablePlan(flops float64) (*Plan, error) {
	least, _ := p.leastDegree()
	best, err := p.plan(least)
	if err != nil {
		return nil, err
	}
	for best.Cost.Flops < flops && best.Degree < best.usefulDegree() {
		next, err := p.plan(best.Degree + 2)
		if err != nil || next.Cost.Flops > flops {
			break
		}
		best = next
	}
	return best, nil
}

// firstPlan returns the relaxation that a search begins with: that of the stated degree if it is affordable,
// or a quick one.
func (p *statement) firstPlan(stated int) (*Plan, error) {
	if stated > 0 {
		if plan, err := p.plan(stated); err == nil && plan.IsAffordable() {
			return plan, nil
		}
	}
	return p.affordablePlan(quickFlops)
}

// IsAffordable reports whether the plan takes about a second in a browser, or less.
func (plan *Plan) IsAffordable() bool { return plan.Cost.Flops <= affordableFlops }

// Lower returns the plan of about three quarters of the degree, or nil if there is none.
// Its blocks are no larger, so a certificate that it gives is one for this plan too.
func (plan *Plan) Lower() *Plan {
	least, _ := plan.statement.leastDegree()
	if plan.Degree <= least {
		return nil
	}
	lower, err := plan.statement.plan(max(least, plan.Degree-max(2, plan.Degree/8*2)))
	if err != nil || lower.largestBlock() > plan.largestBlock() {
		return nil
	}
	return lower
}

func (plan *Plan) largestBlock() (size int) {
	for _, part := range plan.Parts {
		size = max(size, part.Size.Blocks[0])
	}
	return size
}

func (plan *Plan) usefulDegree() int {
	switch {
	case !plan.statement.region.Bounded():
		return usefulUnboundedDegree
	case plan.Basis == poly.Chebyshev:
		return usefulChebyshevDegree
	}
	return usefulPowersDegree
}

// leastDegree returns the lowest even degree that holds the data, and what demands it.
func (p *statement) leastDegree() (degree int, demander string) {
	degree, demander = 1, "a sum of squares"
	demand := func(by string, needed int) {
		if needed > degree {
			degree, demander = needed, by
		}
	}
	demand("the system", degreeOf(p.dynamics...))
	demand("the observable", degreeOf(p.observable))
	for _, s := range p.sets() {
		for _, c := range slices.Concat(s.inequalities, s.equations) {
			demand("a constraint", degreeOf(c.Series))
		}
	}
	demand("a known term", degreeOf(p.known...))
	demand("the auxiliary function", p.problem.Settings.Auxiliary)
	return degree + degree%2, demander
}

// naturalDegree returns the highest degree of v for which Lv has no more than the given degree.
func (sys *system) naturalDegree(degree int) int {
	f := max(degreeOf(sys.dynamics...), 1)
	if sys.isMap {
		return min(degree/f, degree-degreeOf(sys.weight))
	}
	return min(degree+1-f, degree-degreeOf(sys.weight))
}

func (sys *system) auxiliaryDegree(degree int) int {
	if given := sys.problem.Settings.Auxiliary; given > 0 {
		return given
	}
	return sys.naturalDegree(degree)
}

func (p *statement) checkDegree(degree int) error {
	if least, demander := p.leastDegree(); degree < least {
		return p.fault("degree", fmt.Sprintf("The degree %d is below that of %s.", degree, demander),
			fmt.Sprintf("Use degree: %d or more.", least))
	}
	// The data is of degree at most 2d, and t times it is moved once.
	f, v := degreeOf(p.dynamics...), p.auxiliaryDegree(degree)
	if degree+1+f > poly.MaxExponent || p.isMap && v*f > poly.MaxExponent {
		return p.tooLarge(degree)
	}
	return nil
}

// largestNumber leaves room in a float64 for the products of a few numbers of the data.
const largestNumber = 1e100

// largestVolume is near the end of float64, which a box of some hundred states can pass.
const largestVolume = 1e300

// check refuses what no degree can relax.
func (p *statement) check() error {
	if p.problem.Settings.Sparsity == model.Subsystems && !p.problem.Question.AsksForSet() {
		return p.fault("sparsity", "Subsystems bound sets, and not an observable.", "Use sparsity: cliques or term.")
	}
	if e := p.region.Enclosure; e != nil && !(1/largestVolume < e.Volume.Float() && e.Volume.Float() < largestVolume) {
		return p.fault("X", "The volume of X is beyond 1e300 or 1e-300, so no bound on it can be written.",
			"Change the units of the states, so that their ranges are nearer to 1.")
	}
	sizes := []float64{math.Abs(p.offset), largest(p.observable), 1 / p.fastest}
	for _, f := range p.dynamics {
		sizes = append(sizes, largest(f))
	}
	for _, id := range p.identities {
		sizes = append(sizes, id.price, p.scaleOf(id.expression), 1/p.scaleOf(id.expression))
	}
	if !(slices.Max(sizes) < largestNumber) {
		return p.fault("X", "With X scaled to [-1, 1], the problem has a number beyond 1e100 or 1e-100.",
			"Change the units of the states or of time.")
	}
	return nil
}

func (sys *system) tooLarge(degree int) error {
	mend := "Lower the degree."
	switch sys.problem.Settings.Sparsity {
	case model.Dense, model.Symmetry:
		mend = "Lower the degree, or try sparsity: term or cliques."
	case model.Term:
		mend = "Lower the degree or the steps, or try sparsity: cliques."
	}
	return sys.fault("degree", fmt.Sprintf("At degree %d the problem is too large for the memory of any one machine.",
		degree), mend)
}

func (sys *system) fault(key, cause, mend string) error {
	return model.Faults{{Span: sys.problem.PlaceOf(key), Cause: cause, Mend: mend}}
}
