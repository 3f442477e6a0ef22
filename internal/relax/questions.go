package relax

import "corral/internal/model"

// questions has the declaration of each question. The system of a min has the observable negated.
var questions = map[model.Question]func(*statement){
	model.Invariant:  invariantSet,
	model.Attractor:  attractor,
	model.Attraction: attraction,
	model.Max:        peak,
	model.Min:        peak,
	model.MaxMean:    mean,
	model.MinMean:    mean,
}

// invariantSet bounds the states whose trajectories stay in X for ever (Korda, Henrion and Jones):
//
//	minimise ∫w  subject to  βv − Lv ≥ 0,  w ≥ 0,  w − v − 1 ≥ 0.
func invariantSet(p *statement) {
	v, w := p.Auxiliary("v"), p.Indicator("w")
	p.Nonnegative("forward", p.Forward(v), p.flow, p.Memory())
	p.Nonnegative("positive", w, p.enclosure, 1)
	p.Nonnegative("above", w.Minus(v).Minus(one), p.x, 1)
	p.Minimize(w)
}

// attractor bounds the trajectories that stay in X for all past and future time (Schlosser and Korda):
//
//	minimise ∫w  subject to  βv₁ − Lv₁ ≥ 0,  βv₂ + Lv₂ ≥ 0,  w ≥ 0,  w − v₁ − v₂ − 1 ≥ 0.
func attractor(p *statement) {
	v1, v2, w := p.Auxiliary("v1"), p.Auxiliary("v2"), p.Indicator("w")
	p.Nonnegative("forward", p.Forward(v1), p.flow, p.Memory())
	p.Nonnegative("backward", p.Backward(v2), p.flow, p.Memory())
	p.Nonnegative("positive", w, p.enclosure, 1)
	p.Nonnegative("above", w.Minus(v1).Minus(v2).Minus(one), p.x, 1)
	p.Minimize(w)
}

// attraction bounds the states that reach the target at time T, or by then (Henrion and Korda):
//
//	minimise ∫w  subject to  −Lv ≥ 0,  v(T, ·) ≥ 0 on the target,  w ≥ 0,  w − v(0, ·) − 1 ≥ 0.
func attraction(p *statement) {
	v, w := p.Auxiliary("v"), p.Indicator("w")
	arrived := v.under(atEnd)
	if p.problem.Settings.Arrival == model.AnyTime {
		arrived = v
	}
	p.Nonnegative("forward", p.Lie(v).Times(-1), p.flow, p.horizon)
	p.Nonnegative("target", arrived, p.target, 1)
	p.Nonnegative("positive", w, p.enclosure, 1)
	p.Nonnegative("above", w.Minus(v.under(atBegin)).Minus(one), p.x, 1)
	p.Minimize(w)
}

// peak bounds Φ along the trajectories from the start set (Fantuzzi and Goluskin):
//
//	minimise c  subject to  −Lv ≥ 0,  v − Φ ≥ 0,  c − v(0, ·) ≥ 0 on the start set.
//
// With no horizon the first is λ(c − v) − Lv ≥ 0, whose residual can be repaired.
func peak(p *statement) {
	size := largest(p.observable)
	v, c := p.Unknown("v", auxiliary, size, p.offset), p.Unknown("c", constant, size, p.offset)
	falling, initial, price := p.Lie(v).Times(-1), v.under(atBegin), p.horizon
	if p.horizon == 0 {
		leak := p.leak()
		initial, price = v, 1/leak
		if p.region.Bounded() {
			p.lambda = leak
			falling = falling.Plus(c.Minus(v).Times(p.lambda))
		}
	}
	p.Nonnegative("forward", falling, p.flow, price)
	p.Nonnegative("observable", v.Minus(phi), p.observed, 1)
	p.Nonnegative("start", c.Minus(initial), p.start, 1)
	p.Minimize(c)
}

// mean bounds the long-time mean of Φ (Tobasco, Goluskin and Doering):
//
//	minimise c  subject to  c − Φ − Lv ≥ 0.
func mean(p *statement) {
	size := largest(p.observable)
	v, c := p.Unknown("v", auxiliary, size/p.fastest, 0), p.Unknown("c", constant, size, p.offset)
	p.Nonnegative("mean", c.Minus(phi).Minus(p.Lie(v)), p.flow, 1)
	p.Minimize(c)
}
