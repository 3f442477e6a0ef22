package check

import (
	"maps"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A prover checks the parts of one step, one after the other.
type prover struct {
	*algebra
	*region.Region
	problem  *model.Problem
	evidence *Step
	summary  *Summary

	dynamics    map[int]*ball                         // by variable, each made when first needed
	constraints map[*poly.Term]*ball                  // by their first terms, since names repeat among identities
	places      map[*region.Constraint]map[string]int // of the names in each set, by its first member
	observable  *ball
	discount    poly.Number
	step        substitution // y ↦ Dynamics, which leaves an uncertain parameter as it is
	unit        *big.Rat     // what a residual is measured against: the 1-norm of the observable, or 1

	part    Part
	outcome *Outcome
}

func newProver(p *model.Problem, r *region.Region, step *Step, c *Chain) *prover {
	prover := &prover{
		algebra: newAlgebra(&c.meter, step.Basis), Region: r, problem: p, evidence: step, summary: c.summary(),
		dynamics: map[int]*ball{}, constraints: map[*poly.Term]*ball{},
		places: map[*region.Constraint]map[string]int{}, discount: p.Settings.Discount,
	}
	prover.step = prover.substitution(func(i int) bool { return i < len(r.States) || i == r.Time }, prover.dynamicsOf)
	if prover.summary.Discount = step.Discount; step.Discount != "" {
		var err error
		if prover.discount, err = poly.ReadNumber(step.Discount); err != nil {
			prover.failf("the discount is malformed")
		}
	}
	prover.observable = prover.data(r.Observable)
	if prover.unit = prover.observable.norm(); prover.unit.Sign() == 0 {
		prover.unit = big.NewRat(1, 1)
	}
	return prover
}

// prove reads one part by an argument, which must use all of it.
func (p *prover) prove(part Part, argue func(*prover) bounds) Outcome {
	p.part, p.outcome = part, &Outcome{}
	b := argue(p)
	if len(part.Functions) > len(p.outcome.Functions) || len(part.Identities) > len(p.outcome.Residuals) {
		p.failf("the certificate has more functions or identities than %s asks for", p.problem.Question)
	}
	if b.repaired != nil {
		p.outcome.Bound, p.outcome.Unrepaired = p.printableAbove(b.repaired), p.printableAbove(b.unrepaired)
	}
	return *p.outcome
}

// A residual below one part in negligible is not worth bounding more closely.
const negligible = 1e9

// nonnegative reads the next identity, and returns e such that expression ≥ −e on all the sets together.
func (p *prover) nonnegative(name string, expression *ball, sets ...region.Set) *big.Rat {
	return p.record(name, expression, p.shortfall(name, expression, sets))
}

// positive reads the next identity, which must show that expression > 0 on all the sets together.
// Its margin is the constant term of what is left, and must outweigh the other terms.
func (p *prover) positive(name string, expression *ball, sets ...region.Set) {
	shortfall := p.shortfall(name, expression, sets)
	if margin := poly.Neg(shortfall.takeConstant()); p.record(name, expression, shortfall).Cmp(margin) >= 0 {
		p.failf("the identity %q fails by more than its margin", name)
	}
}

// offers reports whether the next identity has a name.
func (p *prover) offers(name string) bool {
	at := len(p.outcome.Residuals)
	return at < len(p.part.Identities) && p.part.Identities[at].Name == name
}

// shortfall returns the next identity's sum of products, less the expression.
func (p *prover) shortfall(name string, expression *ball, sets []region.Set) *ball {
	at := len(p.outcome.Residuals)
	if !p.offers(name) {
		p.failf("identity %d should be %q", at+1, name)
		return newBall()
	}
	// Each product is at least zero on the sets. So expression ≥ expression − Σ products ≥ −‖residual‖₁.
	residual := p.times(expression, integer(-1))
	for _, m := range p.part.Identities[at].Multipliers {
		c, ok := p.find(m.Constraint, sets)
		if !ok || m.Free != nil && !c.IsEquation {
			p.failf("the identity %q may not use the constraint %q in that way", name, m.Constraint)
		}
		if !p.work(multiplierSteps) {
			break
		}
		p.addProduct(residual, p.sumOfSquares(m.Squares, len(p.Frame)), p.constraint(c))
		if m.Free != nil {
			p.addProduct(residual, p.given(*m.Free, len(p.Frame)), p.constraint(c))
		}
	}
	return residual
}

// find returns the constraint of some sets that has a name, or 1 for "".
func (p *prover) find(name string, sets []region.Set) (region.Constraint, bool) {
	for _, set := range sets {
		if len(set) > 0 && p.places[&set[0]] == nil && p.work(float64(len(set))) {
			p.places[&set[0]] = map[string]int{}
			for k, c := range set {
				p.places[&set[0]][c.Name] = k
			}
		}
		if len(set) > 0 && len(set) > p.places[&set[0]][name] && set[p.places[&set[0]][name]].Name == name {
			return set[p.places[&set[0]][name]], true
		}
	}
	return region.Constraint{Poly: one}, name == ""
}

// record notes the residual of an identity, and returns a bound on its size.
func (p *prover) record(name string, expression, residual *ball) *big.Rat {
	e := residual.norm()
	if !p.chebyshev && e.Cmp(poly.Mul(p.unit, big.NewRat(1, negligible))) > 0 {
		// High powers are nearly dependent, so large coefficients may hide a small
		// residual. Its 1-norm in the Chebyshev basis is no larger, and often far less.
		e = p.fromPowers(residual).norm()
	}
	relative := poly.Quo(e, poly.Max(expression.norm(), p.unit))
	p.summary.Terms = p.Terms
	p.outcome.Residuals = append(p.outcome.Residuals, Residual{name, p.floatAbove(e), p.floatAbove(relative)})
	p.summary.Degree, p.summary.Residual = max(p.summary.Degree, residual.size().degree),
		max(p.summary.Residual, p.floatAbove(e))
	return e
}

func (p *prover) constraint(c region.Constraint) *ball {
	if c.Poly.IsZero() {
		return newBall()
	}
	key := &c.Poly.Terms()[0]
	if _, ok := p.constraints[key]; !ok {
		p.constraints[key] = p.data(c.Poly)
	}
	return p.constraints[key]
}

// inputsOfObservable returns U if the observable holds an input.
func (p *prover) inputsOfObservable() region.Set {
	if slices.ContainsFunc(p.Observable.Variables(), func(i int) bool { return slices.Contains(p.Inputs, i) }) {
		return p.U
	}
	return nil
}

func (p *prover) dynamicsOf(variable int) *ball {
	if _, ok := p.dynamics[variable]; !ok {
		p.dynamics[variable] = p.data(p.Dynamics[variable])
	}
	return p.dynamics[variable]
}

// lie returns Lv: ∇v·f for a flow, and v(f) − v for a map. Time is one of the variables.
func (p *prover) lie(v *ball) *ball {
	if p.problem.IsMap {
		return p.minus(p.step.in(v), v)
	}
	sum, gradient := newBall(), p.gradient(v)
	for _, variable := range slices.Sorted(maps.Keys(gradient)) {
		p.addProduct(sum, gradient[variable], p.dynamicsOf(variable))
	}
	return sum
}

// at returns v at one value of the time variable. A v with slack must not hold that.
func (p *prover) at(time poly.Number, v *ball) *ball {
	if v.slack.Sign() > 0 {
		return v
	}
	return p.substitution(func(variable int) bool { return variable == p.Time },
		func(int) *ball { return p.number(time) }).in(v)
}

// atBegin and atEnd return v(0, ·) and v(T, ·), or v where there is no horizon.
func (p *prover) atBegin(v *ball) *ball { return p.at(p.Begin, v) }
func (p *prover) atEnd(v *ball) *ball   { return p.at(p.End, v) }

// discountedForward returns βv − Lv for a flow, and v − αv(f) for a map.
func (p *prover) discountedForward(v *ball) *ball {
	discount := p.number(p.discount)
	if p.problem.IsMap {
		return p.minus(v, p.times(discount, p.step.in(v)))
	}
	return p.minus(p.times(discount, v), p.lie(v))
}

// discountedBackward returns βv + Lv for a flow, and v(f) − αv for a map.
func (p *prover) discountedBackward(v *ball) *ball {
	discounted := p.times(p.number(p.discount), v)
	if p.problem.IsMap {
		return p.minus(p.step.in(v), discounted)
	}
	return p.plus(discounted, p.lie(v))
}

// perDiscount returns a rise of v that raises either discounted expression by e: e/β, or e/(1 − α).
func (p *prover) perDiscount(e *big.Rat) *big.Rat {
	lo, hi := p.discount.Enclose()
	rate := lo
	if p.problem.IsMap {
		rate = poly.Sub(big.NewRat(1, 1), hi)
	}
	if lo.Sign() <= 0 || rate.Sign() <= 0 {
		p.failf("the discount must be positive, and below 1 for a map")
		return e
	}
	return poly.Quo(e, rate)
}

// lambda returns λ. For a map, g(f) ≥ (1 − λ)g keeps the sign of g only if λ ≤ 1.
func (p *prover) lambda() *ball {
	lambda := p.evidence.Lambda
	if lambda < 0 || p.problem.IsMap && lambda > 1 {
		p.failf("λ must not be negative, nor above 1 for a map")
	}
	return p.constant(lambda)
}

func (p *prover) constant(x float64) *ball {
	return p.given(Polynomial{Monomials{poly.One}, []float64{x}}, 0)
}

// perLambda returns e/λ.
func (p *prover) perLambda(e *big.Rat) *big.Rat {
	if e.Sign() > 0 && p.evidence.Lambda == 0 {
		p.failf("a residual cannot be repaired with λ = 0")
	}
	if e.Sign() == 0 || p.err != nil {
		return e
	}
	return poly.Quo(e, poly.Exactly(p.evidence.Lambda))
}
