package check

import (
	"fmt"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// barrier returns g, which is at least zero along the trajectories in question while they are in a set.
//
// "forward" is Lg + λg ≥ ε ≥ 0. So g(t) ≥ exp(−λt)·g(0), or g(t) ≥ (1 − λ)ᵗ·g(0) for a map with λ ≤ 1. From a
// start set, "start" gives g(0) ≥ 0. With none, λ > 0 and ε > 0, so g tends to ε/λ or more: it turns positive and stays
// so, and it always was on a trajectory that has been bounded for all the past.
func (e *exactProver) barrier(in model.Set) poly.Poly {
	p, g, rate := e.Problem, e.function("g"), e.number("lambda")
	forward := e.lie(g).Plus(e.multiply(g, poly.Constant(rate)))
	e.require(!p.IsMap || rate.Equal(poly.Int(1)) || region.IsPositive(poly.Int(1).Minus(rate)), "lambda is above 1")
	if !e.hasStart() {
		e.require(region.IsPositive(rate) && e.clock < 0, "lambda is not positive, or there is a horizon")
		e.positive("forward", forward, in, p.Inputs)
		return g
	}
	e.floor("forward", forward, in, p.Inputs, e.steps)
	e.floor("start", e.compose(g, func(i int) poly.Poly {
		if i == e.clock {
			return poly.Poly{}
		}
		return poly.Variable(i)
	}), p.Start, p.X)
	return g
}

func (e *exactProver) hasStart() bool {
	return e.Problem.Question.Traits().Start == model.Must && !e.Problem.OverAttractor
}

// isEverywhere reports whether X is the whole space. Its only equations are then those of the angles.
func (e *exactProver) isEverywhere() bool {
	return len(e.Problem.X.All()) == len(e.circles.Equations)
}

// absorbingSet cuts the domain down to an ellipsoid, or any other set on which "cut" is at least zero.
//
// "within" gives cut ≥ g, and "bounded" gives top − cut ≥ a definite floor. So a trajectory on which g is bounded below
// is bounded, and exists for ever. By the barrier it enters the cut, or is there from the start. That changes no mean,
// and no trajectory that is bounded for all the past.
//
// With "weight j" > 0 for each inequality pⱼ of X, all this is checked on the whole space, and "inside j" gives
// weight·pⱼ ≥ g. So the trajectories that leave X are absorbed too, and none leaves it where g ≥ 0.
func (e *exactProver) absorbingSet() {
	p := e.Problem
	answer := p.Question.Traits().Answer
	e.require(e.hasStart() || answer == model.AMean || answer == model.AnExtreme || p.Question == model.Attractor,
		"an absorbing set says nothing of this question")
	in, isGlobal := p.X, e.isEverywhere() || e.Functions["weight 0"] != ""
	if isGlobal {
		e.require(len(p.X.Equations) == len(e.circles.Equations), "X has an equation")
		in = e.circles
	}
	g, cut := e.barrier(in), e.function("cut")
	e.require(e.clock < 0 || cut.Derivative(e.clock).IsZero(), "the cut depends on time")
	e.floor("within", cut.Minus(g), in, e.times)
	e.require(e.isDefinite(e.floor("bounded", poly.Constant(e.number("top")).Minus(cut), in)), "the cut is not bounded")
	for j := 0; isGlobal && j < len(p.X.Inequalities); j++ {
		weight := e.number(fmt.Sprint("weight ", j))
		e.require(region.IsPositive(weight), "a weight is not positive")
		e.floor(fmt.Sprint("inside ", j), e.multiply(p.X.Inequalities[j], poly.Constant(weight)).Minus(g), in, e.times)
	}
	// A trajectory may have come from infinity within X. Only the global attractor leaves those out by its name.
	e.areBounded = e.areBounded || isGlobal || e.hasStart() || answer == model.AMean
	if e.Unbounded = !e.areBounded; e.hasStart() {
		e.Contained, e.StartInX = e.Contained || isGlobal, e.StartInX || e.isEverywhere()
	} else {
		e.Global, e.Absorbing = e.Global || isGlobal, with(e.Absorbing, cut)
	}
	domain := *e.Domain
	domain.X.Inequalities = with(domain.X.Inequalities, cut)
	if e.Domain = &domain; p.Question.AsksForSet() {
		e.Outer.Cuts = with(e.Outer.Cuts, cut)
	}
}

// exactBound proves Φ ≤ c, where Φ is the observable or, for a lower bound, its negative.
//
// For a mean, "mean" is c − Φ − Lv ≥ 0, and the mean of Lv is zero on a bounded trajectory. So none is bounded if
// "none" gives Lv < 0 in its place. For an extreme, "observable" is c − Φ ≥ g, and the barrier gives g ≥ 0.
// With no dynamics, it is factor·(c − Φ) ≥ 0, for a factor that "factor" shows to be positive.
func (e *exactProver) exactBound() {
	p, c, v := e.Domain, e.number("c"), e.function("v")
	slack := poly.Constant(c).Minus(p.Observable.Scale(poly.FromFloat(p.Question.Sense())))
	_, hasNone := e.Identities["none"]
	switch answer := p.Question.Traits().Answer; {
	case hasNone && (answer == model.AMean || p.OverAttractor):
		e.positive("none", e.lie(v).Neg(), p.X, p.Inputs)
		e.NoTrajectory = true
	case answer == model.AMean:
		e.floor("mean", slack.Minus(e.lie(v)), p.X, p.Inputs)
	case p.IsStatic:
		e.positive("factor", e.function("factor"), p.X)
		e.floor("observable", e.multiply(slack, e.function("factor")), p.X, p.Inputs)
	case answer == model.AnExtreme:
		v = poly.Constant(c).Minus(e.barrier(p.X))
		e.floor("observable", slack.Minus(poly.Constant(c)).Plus(v), p.X, p.Inputs, e.times)
	default:
		e.require(false, "the question asks for no bound on an observable")
	}
	if e.noteUnbounded(); e.improve(0 + p.Question.Sense()*e.printableAbove(c.Span().Hi)) {
		e.Auxiliary = v
	}
}

// noteUnbounded says what the claim lacks with no bounded set, and that nothing leaves the whole space.
// A map's trajectory exists for ever in any case.
func (e *exactProver) noteUnbounded() {
	e.Unbounded = !e.areBounded && !e.Problem.IsStatic && !(e.Problem.IsMap && e.hasStart())
	if e.hasStart() && e.isEverywhere() {
		e.StartInX, e.Contained = true, true
	}
}

// exactBarrier proves safety: "unsafe" gives g < 0 on the unsafe set, in X or not, and the barrier gives g ≥ 0 as long
// as a trajectory has been in X. So for a map, the first state outside X is safe too.
func (e *exactProver) exactBarrier() {
	p := e.Problem
	e.require(p.Question == model.Safety, "the question is not safety")
	g := e.barrier(p.X)
	e.positive("unsafe", g.Neg(), p.Unsafe, e.circles, e.times)
	if e.noteUnbounded(); e.clock < 0 {
		e.Outer.Cuts = with(e.Outer.Cuts, g)
	}
	if e.Verdict = SafeInX; e.StartInX && e.Contained {
		e.Verdict = Safe
	}
}
