package search

import (
	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/relax"
)

// trapsAll tries to show that nothing leaves X.
func (j *job) trapsAll() bool {
	if q := j.Problem.Question; q != model.Invariant && q != model.Attractor || !j.seeksInner() {
		return false
	}
	chain := j.trap(nil)
	if chain != nil {
		j.chain = chain
		j.measure()
		j.publish()
	}
	return chain != nil
}

// trap returns the chain in which every side of X, as it is cut, points inward. It is nil if that is not shown.
func (j *job) trap(within *check.Within) *check.Chain {
	p, err := within.Of(j.chain.Problem)
	if err != nil {
		return nil
	}
	r, err := frame.Analyze(p)
	if err != nil || !r.Bounded() {
		return nil
	}
	sides, err := check.Sides(r, p.IsMap)
	if err != nil {
		return nil
	}
	step := check.Step{Argument: check.ByTrap, Within: within, Layout: r.Layout, Basis: poly.Powers}
	var part check.Part
	solves := func(aim relax.Aim, degrees ...int) bool {
		for _, degree := range degrees {
			t := newTaskIn(r, p, aim, min(degree, highestMonomialDegree))
			if t == nil || !j.affords([]*task{t}) {
				return false
			}
			if j.solveAll([]*task{t}, nil); t.step != nil && (aim.Side == nil || t.objective > 0) {
				own := t.step.Parts[0]
				part = check.Part{Functions: own.Functions, Identities: append(part.Identities, own.Identities...)}
				return true
			}
		}
		return false
	}
	for _, side := range sides {
		least := side.Moved.Degree() + side.Moved.Degree()%2
		degrees := []int{least}
		if len(side.Moved.Variables()) <= 3 && (within == nil || within.Box == nil) {
			degrees = append(degrees, least+2+2*min(1, len(sides)-1))
		}
		if !solves(relax.Aim{Step: step, Side: &side}, degrees...) {
			return nil
		}
	}
	if p.Question == model.Basin && !solves(relax.Aim{Step: step, Core: j.chain.Core}, j.fallingDegree()) {
		return nil
	}
	step.Parts = []check.Part{part}
	return j.extended(j.chain, &step)
}

// fallingDegree is the least at which a quadratic v can be shown to fall.
func (j *job) fallingDegree() (degree int) {
	for _, f := range j.Region.Dynamics {
		if degree = max(degree, 4, f.Degree()+1); j.Problem.IsMap {
			degree = max(degree, 2*f.Degree())
		}
	}
	return degree + degree%2
}

// highestMonomialDegree keeps the programs of one step in one basis.
const highestMonomialDegree = 18
