package relax

import "corral/internal/model"

// questions has the declaration of each question. The system of a min has the observable negated.
var questions = map[model.Question]func(*statement){
	model.Invariant:  invariantSet,
	model.Basin:      invariantSet,
	model.Attractor:  attractor,
	model.Attraction: attraction,
	model.Max:        peak,
	model.Min:        peak,
	model.MaxMean:    mean,
	model.MinMean:    mean,
	// These are answered by searches, whose programs have about this size.
	model.Safety:    barrier,
	model.Cycle:     inner,
	model.Stability: trap,
}

// invariantSet bounds the states whose trajectories stay in X for ever (Korda, Henrion and Jones):
//
//	minimise ∫w  subject to  βv − Lv ≥ 0,  w ≥ 0,  w − v − 1 ≥ 0.
func invariantSet(p *statement) {
	p.volume(p.stays("v", 1))
}

// stays declares a v of about a size, with βv − Lv ≥ 0.
func (p *statement) stays(name string, size float64) expression {
	v := p.Unknown(name, auxiliary, size, 0)
	p.Nonnegative("forward", p.Forward(v), p.flow, p.DiscountTime())
	return v
}

// stayed is stays in reversed time.
func (p *statement) stayed(size float64) expression {
	v := p.Unknown("v2", auxiliary, size, 0)
	p.Nonnegative("backward", p.Backward(v), p.flow, p.DiscountTime())
	return v
}

// volume minimises ∫w, with w ≥ 0 and w − v − 1 ≥ 0, unless samples press v down in its place.
func (p *statement) volume(v expression) {
	if p.aim.Samples != nil {
		return
	}
	w := p.Indicator("w")
	p.Nonnegative("positive", w, p.enclosure, 1)
	p.Nonnegative("above", w.Minus(v).Minus(one), p.x, 1)
	p.Minimize(w)
}

// attractor bounds the trajectories that stay in X for all past and future time (Schlosser and Korda):
//
//	minimise ∫w  subject to  βv₁ − Lv₁ ≥ 0,  βv₂ + Lv₂ ≥ 0,  w ≥ 0,  w − v₁ − v₂ − 1 ≥ 0.
func attractor(p *statement) {
	switch {
	case p.aim.Samples == nil:
		p.volume(p.stays("v1", 1).Plus(p.stayed(1)))
	case p.aim.Backward:
		p.stayed(1)
	default:
		p.stays("v1", 1)
	}
}

// attraction bounds the states that reach the target at time T, or by then (Henrion and Korda):
//
//	minimise ∫w  subject to  −Lv ≥ 0,  v(T, ·) ≥ 0 on the target,  w ≥ 0,  w − v(0, ·) − 1 ≥ 0.
func attraction(p *statement) {
	v := p.Auxiliary("v")
	arrived := v.under(atEnd)
	if p.problem.Settings.Arrival == model.AnyTime {
		arrived = v
	}
	p.Nonnegative("forward", p.Lie(v).Times(-1), p.flow, p.horizon)
	p.Nonnegative("target", arrived, p.target, 1)
	p.volume(v.under(atBegin))
}

// peak bounds Φ along the trajectories from the start set (Fantuzzi and Goluskin):
//
//	minimise c  subject to  −Lv ≥ 0,  v − Φ ≥ 0,  c − v(0, ·) ≥ 0 on the start set.
//
// With no horizon the first is λ(c − v) − Lv ≥ 0, whose residual can be repaired.
func peak(p *statement) {
	size := largest(p.observable)
	switch {
	case p.problem.IsStatic:
		p.flow = p.observed
		p.extreme(nil)
		return
	case p.problem.OverAttractor:
		p.extreme(p.stays("v1", size).Plus(p.stayed(size)))
		return
	}
	v, c := p.Unknown("v", auxiliary, size, p.offset), p.Unknown("c", constant, size, p.offset)
	falling, initial, price := p.Lie(v).Times(-1), v.under(atBegin), p.horizon
	if p.horizon == 0 {
		lambda := p.peakLambda()
		initial, price = v, 1/lambda
		if p.region.Bounded() {
			p.lambda = lambda
			falling = falling.Plus(c.Minus(v).Times(p.lambda))
		}
	}
	p.Nonnegative("forward", falling, p.flow, price)
	p.Nonnegative("observable", v.Minus(phi), p.observed, 1)
	p.Nonnegative("start", c.Minus(initial), p.start, 1)
	p.Minimize(c)
}

// extreme bounds Φ where v ≥ 0:  minimise c  subject to  c − Φ − v ≥ 0.
func (p *statement) extreme(v expression) {
	c := p.Unknown("c", constant, largest(p.observable), p.offset)
	p.Nonnegative("observable", c.Minus(phi).Minus(v), p.observed, 1)
	p.Minimize(c)
}

// extent bounds the aim's polynomial on all the trajectories that the question is about.
func extent(p *statement) {
	switch size := largest(p.observable); {
	case p.problem.Question == model.Attractor:
		p.extreme(p.stays("v1", size).Plus(p.stayed(size)))
	case p.problem.Question.AsksForSet():
		p.extreme(p.stays("v", size))
	default:
		peak(p)
	}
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
