package check

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A fence is a function v that cannot turn positive along a trajectory in X, whatever the inputs are.
type fence struct {
	*ball
	// Set is {v ≤ 0}.
	Set
}

// fence reads v. Either v = H − level for a conserved H, or s·v − Lv > 0 on the sets, so that v falls
// wherever it is zero. For a map that reads v(f) < (1 + s)·v, which serves if s ≥ −1.
// Here s is λ plus the squares of the step's weight.
func (p *prover) fence(sets ...region.Set) fence {
	if len(p.evidence.Polynomials) > 0 {
		level := p.function("level", ofNothing)
		hs, err := readPolynomials(p.problem, p.evidence.Polynomials[:1], len(p.States))
		if err != nil || !p.conserves(p.inFrame(hs[0], p.Frame)) {
			p.failf("the polynomial is not shown to be conserved")
			return fence{ball: newBall()}
		}
		cut := poly.Constant(poly.FromRat(level.bound(new(big.Rat)).repaired)).Minus(hs[0])
		return fence{p.data(p.inFrame(cut.Neg(), p.Frame)), Set{Cuts: []poly.Poly{cut}}}
	}
	// Where v holds the uncertain parameters, the set is that of a u > v that does not.
	u, v := p.function("v", ofStateAndTime), unknown{}
	if v = u; p.offers("envelope") && p.evidence.Argument == ByInner && p.problem.Question.AsksForSet() {
		v = p.function("v for each", ofAllButInputs)
		p.positive("envelope", p.minus(u.ball, v.ball), p.X, p.U, p.Times)
	}
	if p.problem.IsMap && p.evidence.Lambda < -1 {
		p.failf("λ is below −1")
	}
	s := p.plus(p.constant(p.evidence.Lambda), p.sumOfSquares(p.evidence.Weight, len(p.States)))
	p.positive("falling", p.minus(p.times(s, v.ball), p.lie(v.ball)), append(sets, p.X, p.U, p.Steps)...)
	negated := Function{"-v", Polynomial{p.outcome.Functions[u.place].Monomials, nil}}
	for _, x := range p.outcome.Functions[u.place].Coefficients {
		negated.Coefficients = append(negated.Coefficients, 0-x)
	}
	return fence{v.ball, Set{Conditions: []Condition{{negated, p.evidence.Basis, p.Frame}}}}
}

// shut shows that v > 0 at every exit. So a trajectory from {v ≤ 0} meets only sides that point strictly inward,
// or that cannot be crossed, and stays in X.
func (p *prover) shut(v *ball) {
	for _, side := range p.sides() {
		p.positive("exit "+side.Name, v, side.Exit(p.problem.IsMap), p.X, p.U, p.Steps)
	}
}

func (p *prover) sides() []Side { return p.sidesOf(p.Region, p.problem.IsMap) }

// Reversed returns a flow with time running backwards.
func Reversed(p *model.Problem) *model.Problem {
	reversed := *p
	reversed.Dynamics = nil
	for _, f := range p.Dynamics {
		reversed.Dynamics = append(reversed.Dynamics, f.Neg())
	}
	return &reversed
}

// argueWithin checks the one part of a step, on the claim's X as the step cuts it.
func (c *Chain) argueWithin(step *Step, argue func(*prover)) (*prover, error) {
	problem, err := step.Within.Of(c.Problem)
	switch q := c.Problem.Question; {
	case err != nil:
		return nil, err
	case !q.Measures() || step.Backward && (q != model.Attractor || problem.IsMap):
		return nil, fmt.Errorf("such an inner set does not serve the question %s", q)
	case q == model.Basin && (c.Core == nil || step.Lambda < 0 || step.Polynomials != nil):
		return nil, errors.New("a basin needs its core first, and a v that falls with λ ≥ 0")
	case step.Backward:
		problem = Reversed(problem)
	}
	return c.argue(problem, step, argue)
}

// outsideCore is where a basin's v must fall. It is everywhere for other questions.
func (c *Chain) outsideCore(p *prover) region.Set {
	if c.Core == nil {
		return nil
	}
	return region.Set{{Name: "core", Poly: p.inFrame(c.Core.Neg(), p.Frame)}}
}

// inner shows that trajectories from {v ≤ 0} stay in X, and do what the question asks.
//
//   - Basin: s ≥ 0, so v falls at a fixed rate while it is outside the core. It is bounded, so the core is reached.
//   - Attraction: v(T, ·) > 0 wherever a constraint of the target fails.
//   - Cycle: v > 0 at every equilibrium. By the theorem of Poincaré and Bendixson, the set holds a periodic orbit.
func (c *Chain) inner(step *Step) error {
	var v fence
	question := c.Problem.Question
	p, err := c.argueWithin(step, func(p *prover) {
		v = p.fence(c.outsideCore(p))
		p.shut(v.ball)
		for _, goal := range p.Target[:len(p.problem.Target.All())] {
			if goal.IsEquation {
				p.failf("a target with an equation has no inner set")
			}
			p.positive("miss "+goal.Name, p.atEnd(v.ball), region.Set{{Name: "miss", Poly: goal.Poly.Neg()}}, p.X, p.U)
		}
		if question == model.Cycle {
			p.positive("rest", v.ball, Rest(p.Region), p.X, p.U)
		}
	})
	if err != nil {
		return err
	}
	v.Cuts = with(v.Cuts, c.cutsOf(p.problem)...)
	if question != model.Cycle {
		c.addInner(v.Set, step.Backward)
		return nil
	}
	hasInput := slices.ContainsFunc(c.Problem.Variables, func(v model.Variable) bool { return v.Role == model.Input })
	if len(p.States) != 2 || len(p.problem.X.Equations) > 0 || p.problem.IsMap || hasInput || c.hasRing {
		return errors.New("a ring needs a flow in the plane with no input, and there is only one")
	}
	c.Domain, c.Outer, c.Ranges, c.hasRing = p.problem, v.Set, nil, true
	return nil
}

// Rest is where a flow has its equilibria.
func Rest(r *region.Region) (rest region.Set) {
	for _, i := range r.States {
		rest = append(rest, region.Constraint{Name: fmt.Sprint("rest ", i+1), Poly: r.Dynamics[i], IsEquation: true})
	}
	return rest
}

// addInner takes a set whose trajectories stay in X. An attractor needs that in both directions of time.
func (c *Chain) addInner(set Set, isBackward bool) {
	if c.Inner == nil {
		c.Inner = new(0.0)
	}
	if c.Problem.Question != model.Attractor {
		c.InnerSets = with(c.InnerSets, set)
		return
	}
	own, others := &c.Forward, c.backward
	if isBackward {
		own, others = &c.backward, c.Forward
	}
	*own = with(*own, set)
	for _, other := range others {
		c.InnerSets = with(c.InnerSets, Set{with(set.Cuts, other.Cuts...), with(set.Conditions, other.Conditions...)})
	}
}

// trap shows that no trajectory leaves X as the step cuts it, since every side points strictly inward.
// For a basin, some v also falls there at a fixed rate, until the core is reached.
func (c *Chain) trap(step *Step) error {
	question := c.Problem.Question
	if question == model.Attraction || question == model.Cycle {
		return fmt.Errorf("a trap does not serve the question %s", question)
	}
	p, err := c.argueWithin(step, func(p *prover) {
		outside := c.outsideCore(p)
		for _, side := range p.sides() {
			p.positive("inward "+side.Name, p.data(side.Moved), side.Exit(p.problem.IsMap)[1:], outside, p.X, p.U)
		}
		if question == model.Basin {
			v := p.function("v", ofState)
			p.positive("falling", p.minus(integer(0), p.lie(v.ball)), outside, p.X, p.U)
		}
	})
	if err != nil {
		return err
	}
	c.addInner(Set{Cuts: c.cutsOf(p.problem)}, step.Backward)
	if w := step.Within; question == model.Basin && w != nil && w.Box == nil && len(w.Cuts) == 1 {
		c.Core = &p.problem.X.Inequalities[len(p.problem.X.Inequalities)-1] // any part of the basin serves as its core
	}
	if step.Within == nil && question == model.Invariant {
		c.Verdict = Invariant
	}
	// The enclosure holds the trap. It is the trap if every constraint is one of its own, or holds on the frame.
	isForeign := func(x region.Constraint) bool {
		isOwn := func(e region.Constraint) bool { return e.IsEquation == x.IsEquation && e.Poly.Equal(x.Poly) }
		return !slices.ContainsFunc(p.Enclosing, isOwn) && (x.IsEquation || !nonnegativeOnFrame(x.Poly))
	}
	if question != model.Attractor && !slices.ContainsFunc(p.X, isForeign) {
		c.raiseInner(p.Enclosure.Volume.Span().Lo)
	}
	return nil
}
