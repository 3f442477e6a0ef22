package check

import (
	"math/big"

	"corral/internal/model"
)

// Each question states its inequalities, learns by how much e each may fail, and
// repairs its functions so that none does. It returns the bound that they then give.
var questions = map[model.Question]func(*prover) bounds{
	model.Invariant:  invariantSet,
	model.Attractor:  attractor,
	model.Attraction: regionOfAttraction,
	model.Max:        extremeValue,
	model.Min:        extremeValue,
	model.MaxMean:    extremeMean,
	model.MinMean:    extremeMean,
}

// invariantSet: if βv − Lv ≥ 0 and v < 0 at the start, then v falls without end,
// which it cannot do in X. So v ≥ 0 at each state that stays in X.
func invariantSet(p *prover) bounds {
	v := p.function("v", ofState)
	forward := p.nonnegative("forward", p.discountedForward(v.ball), p.X, p.U)
	return p.volume(v.ball, v.raise(p.perDiscount(forward)))
}

// attractor: v1 is as for the invariant set, and v2 is the same in reversed time.
func attractor(p *prover) bounds {
	v1, v2 := p.function("v1", ofState), p.function("v2", ofState)
	forward := p.nonnegative("forward", p.discountedForward(v1.ball), p.X, p.U)
	backward := p.nonnegative("backward", p.discountedBackward(v2.ball), p.X, p.U)
	return p.volume(p.plus(v1.ball, v2.ball), sum(v1.raise(p.perDiscount(forward)), v2.raise(p.perDiscount(backward))))
}

// regionOfAttraction: v never rises along a trajectory in X, and v ≥ 0 on arrival. So v ≥ 0 at the start.
func regionOfAttraction(p *prover) bounds {
	v := p.function("v", ofStateAndTime)
	forward := p.nonnegative("forward", p.minus(integer(0), p.lie(v.ball)), p.X, p.U, p.Steps)
	var target *big.Rat
	if p.problem.Settings.Arrival == model.AnyTime {
		target = p.nonnegative("target", v.ball, p.Target, p.X, p.Times)
	} else {
		target = p.nonnegative("target", p.at(p.End, v.ball), p.Target, p.X)
	}
	return p.volume(p.at(p.Begin, v.ball), v.tilt(forward, target))
}

// extremeValue: Φ ≤ v, v never rises along a trajectory in X, and v ≤ c at the start.
func extremeValue(p *prover) bounds {
	if p.Time < 0 {
		return extremeValueForEver(p)
	}
	v, c := p.function("v", ofStateAndTime), p.function("c", ofNothing)
	forward := p.nonnegative("forward", p.minus(integer(0), p.lie(v.ball)), p.X, p.U, p.Steps)
	observable := p.nonnegative("observable", p.minus(v.ball, p.data(p.Observable)), p.X, p.Times, p.inputsOfObservable())
	start := p.nonnegative("start", p.minus(c.ball, p.at(p.Begin, v.ball)), p.Start, p.X)
	return c.bound(sum(start, v.tilt(forward, observable)))
}

// extremeValueForEver: g = c − v has Lg ≥ −λg, so it stays at least zero if it starts so.
// Raising v and c together leaves g as it is.
func extremeValueForEver(p *prover) bounds {
	v, c := p.function("v", ofState), p.function("c", ofNothing)
	g := p.minus(c.ball, v.ball)
	forward := p.nonnegative("forward", p.minus(p.times(p.lambda(), g), p.lie(v.ball)), p.X, p.U)
	observable := p.nonnegative("observable", p.minus(v.ball, p.data(p.Observable)), p.X, p.inputsOfObservable())
	start := p.nonnegative("start", g, p.Start, p.X)
	return c.bound(sum(v.raise(observable), larger(p.perLambda(forward), start)))
}

// extremeMean: Φ ≤ c − Lv, and the long-time mean of Lv is zero, because v is bounded on X.
func extremeMean(p *prover) bounds {
	v, c := p.function("v", ofState), p.function("c", ofNothing)
	return c.bound(p.nonnegative("mean", p.minus(c.ball, p.data(p.Observable), p.lie(v.ball)), p.X, p.U))
}

// volume ends each question that asks for a set, {v ≥ 0}, where the repair has raised v by lift.
// There w ≥ 1, and w ≥ 0 on the rest of the enclosure. So ∫w is at least its volume.
func (p *prover) volume(v *ball, lift *big.Rat) bounds {
	w := p.function("w", ofState)
	positive := p.nonnegative("positive", w.ball, p.Enclosing)
	above := p.nonnegative("above", p.minus(w.ball, v, integer(1)), p.X)
	return w.integral(larger(positive, sum(above, lift)))
}
