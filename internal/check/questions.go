package check

import (
	"math/big"

	"corral/internal/model"
	"corral/internal/poly"
)

// Each question states its inequalities, learns by how much e each may fail, and
// repairs its functions so that none does. It returns the bound that they then give.
var questions = map[model.Question]func(*prover) bounds{
	model.Invariant:  invariantSet,
	model.Basin:      invariantSet,
	model.Attractor:  attractor,
	model.Attraction: regionOfAttraction,
	model.Max:        extremeValue,
	model.Min:        extremeValue,
	model.MaxMean:    extremeMean,
	model.MinMean:    extremeMean,
}

// extents has the argument that bounds an observable on all the trajectories that a question is about.
var extents = map[model.Question]func(*prover) bounds{
	model.Invariant: extremeOnSet(stays),
	model.Basin:     extremeOnSet(stays),
	model.Attractor: extremeOnSet(staysBothWays),
	model.Max:       extremeValue,
	model.Min:       extremeValue,
	model.Safety:    extremeValue,
}

// stays: if βv − Lv ≥ 0 and v < 0 at the start, then v falls without end, which it cannot do in X. So v ≥ 0 at each
// state that stays in X. It returns v, and how far the repair raised it.
func stays(p *prover) (*ball, *big.Rat) {
	v := p.function("v", ofState)
	forward := p.nonnegative("forward", p.discountedForward(v.ball), p.X, p.U)
	return v.ball, v.raise(p.perDiscount(forward))
}

// staysBothWays: v1 is as for stays, and v2 is the same in reversed time. It returns their sum.
// Each holds by itself, so either may be left out.
func staysBothWays(p *prover) (*ball, *big.Rat) {
	both, lift := newBall(), new(big.Rat)
	add := func(function, identity string, discounted func(*ball) *ball) {
		if p.offers(identity) {
			v := p.function(function, ofState)
			e := p.nonnegative(identity, discounted(v.ball), p.X, p.U)
			both, lift = p.plus(both, v.ball), poly.Add(lift, v.raise(p.perDiscount(e)))
		}
	}
	add("v1", "forward", p.discountedForward)
	add("v2", "backward", p.discountedBackward)
	return both, lift
}

func invariantSet(p *prover) bounds { return p.volume(stays(p)) }
func attractor(p *prover) bounds    { return p.volume(staysBothWays(p)) }

// extremeOnSet: Φ ≤ c − v, and v ≥ 0 on the set.
func extremeOnSet(set func(*prover) (*ball, *big.Rat)) func(*prover) bounds {
	return func(p *prover) bounds {
		v, lift := set(p)
		c := p.function("c", ofNothing)
		return c.bound(poly.Add(lift, p.nonnegative("observable", p.minus(c.ball, p.observable, v), p.X, p.U)))
	}
}

// regionOfAttraction: v never rises along a trajectory in X, and v ≥ 0 on arrival. So v ≥ 0 at the start.
func regionOfAttraction(p *prover) bounds {
	v := p.function("v", ofStateAndTime)
	forward := p.nonnegative("forward", p.minus(integer(0), p.lie(v.ball)), p.X, p.U, p.Steps)
	var target *big.Rat
	if p.problem.Settings.Arrival == model.AnyTime {
		target = p.nonnegative("target", v.ball, p.Target, p.X, p.Times)
	} else {
		target = p.nonnegative("target", p.atEnd(v.ball), p.Target, p.X)
	}
	return p.volume(p.atBegin(v.ball), v.tilt(forward, target))
}

// extremeValue: Φ ≤ v, v never rises along a trajectory in X, and v ≤ c at the start.
func extremeValue(p *prover) bounds {
	switch {
	case p.problem.IsStatic:
		c := p.function("c", ofNothing)
		return c.bound(p.nonnegative("observable", p.minus(c.ball, p.observable), p.X, p.U))
	case p.problem.OverAttractor:
		return extremeOnSet(staysBothWays)(p)
	case p.Time < 0:
		return extremeValueForEver(p)
	}
	v, c := p.function("v", ofStateAndTime), p.function("c", ofNothing)
	forward := p.nonnegative("forward", p.minus(integer(0), p.lie(v.ball)), p.X, p.U, p.Steps)
	observable := p.nonnegative("observable", p.minus(v.ball, p.observable), p.X, p.Times, p.inputsOfObservable())
	start := p.nonnegative("start", p.minus(c.ball, p.atBegin(v.ball)), p.Start, p.X)
	return c.bound(poly.Add(start, v.tilt(forward, observable)))
}

// extremeValueForEver: g = c − v has Lg ≥ −λg, so it stays at least zero if it starts so.
// Raising v and c together leaves g as it is.
func extremeValueForEver(p *prover) bounds {
	v, c := p.function("v", ofState), p.function("c", ofNothing)
	g := p.minus(c.ball, v.ball)
	forward := p.nonnegative("forward", p.minus(p.times(p.lambda(), g), p.lie(v.ball)), p.X, p.U)
	observable := p.nonnegative("observable", p.minus(v.ball, p.observable), p.X, p.inputsOfObservable())
	start := p.nonnegative("start", g, p.Start, p.X)
	return c.bound(poly.Add(v.raise(observable), poly.Max(p.perLambda(forward), start)))
}

// extremeMean: Φ ≤ c − Lv, and the long-time mean of Lv is zero, because v is bounded on X.
func extremeMean(p *prover) bounds {
	v, c := p.function("v", ofState), p.function("c", ofNothing)
	return c.bound(p.nonnegative("mean", p.minus(c.ball, p.observable, p.lie(v.ball)), p.X, p.U))
}

// volume ends each question that asks for a set, {v ≥ 0}, where the repair has raised v by lift.
// There w ≥ 1, and w ≥ 0 on the rest of the enclosure. So ∫w is at least its volume.
func (p *prover) volume(v *ball, lift *big.Rat) bounds {
	if len(p.part.Functions) == len(p.outcome.Functions) {
		return bounds{} // cells will measure the set
	}
	w := p.function("w", ofState)
	positive := p.nonnegative("positive", w.ball, p.Enclosing)
	above := p.nonnegative("above", p.minus(w.ball, v, integer(1)), p.X)
	return w.integral(poly.Max(positive, poly.Add(above, lift)))
}
