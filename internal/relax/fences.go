package relax

import (
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// fenceMargin is the margin of a strict inequality in a v that samples press to −1.
const fenceMargin = 1e-3

// fence declares a v that cannot turn positive: s·v − Lv > 0, or v = H − level for a conserved H.
// It also returns the margin that suits its size.
func (p *statement) fence() (v expression, margin float64) {
	if h := p.aim.Polynomial; h != nil {
		const share = 1e-7 // of its size: a level is the answer, so the margin is all lost
		known := p.inFrame(*h)
		offset := known.Coefficient(poly.One)
		series := known.Minus(poly.Constant(offset)).Series()
		level := p.Unknown("level", constant, largest(series), offset.Float())
		return p.Known(series).Minus(level), share * largest(series)
	}
	if v = p.Auxiliary("v"); p.aim.ForEach {
		u := v
		u[0].unknown.role, v = envelope, p.Auxiliary("v for each")
		p.Positive("envelope", u.Minus(v), p.newSet("X", p.flow.variables, p.region.X, p.region.U, p.region.Times),
			fenceMargin)
	}
	p.outsideCore()
	p.Positive("falling", p.Weighted(v).Minus(p.Lie(v)), p.flow, fenceMargin*p.slowest())
	return v, fenceMargin
}

func (p *statement) outsideCore() {
	if p.aim.Core != nil {
		p.flow = p.flow.and(region.Set{{Name: "core", Poly: p.inFrame(p.aim.Core.Neg())}})
	}
}

// shut asks v > 0 at every exit from a set.
func (p *statement) shut(v expression, on *set, margin float64) {
	var sides []check.Side
	sides, p.err = check.Sides(p.region, p.isMap)
	for _, side := range sides {
		p.Positive("exit "+side.Name, v, p.onSide(on, side).and(side.Exit(p.isMap)), margin)
	}
}

// onSide leaves out the inequality that a flow's side turns into an equation.
func (p *statement) onSide(s *set, side check.Side) *set {
	if p.isMap {
		return s
	}
	return s.without(side.Name)
}

// inner presses a set {v ≤ 0} that no trajectory leaves over the samples, or makes its level the highest.
func inner(p *statement) {
	whole := p.flow
	v, margin := p.fence()
	p.shut(v, whole, margin)
	for _, goal := range p.region.Target[:len(p.problem.Target.All())] {
		p.Positive("miss "+goal.Name, v.under(atEnd), p.still().and(region.Set{{Name: "miss", Poly: goal.Poly.Neg()}}),
			margin)
	}
	if p.problem.Question == model.Cycle {
		p.Positive("rest", v, whole.and(check.Rest(p.region)), margin)
	}
	if p.aim.Polynomial != nil {
		p.Maximize(p.unknowns[0])
	}
}

// still is X with the terms that the sets of a question may hold, and no time.
func (p *statement) still() *set {
	r := p.region
	if !p.holdsInputs(r.Start, r.Target, r.Unsafe) {
		return p.x
	}
	return p.newSet("X", slices.DeleteFunc(slices.Clone(p.flow.variables), func(i int) bool { return i == r.Time }),
		r.X, r.U)
}

func (sys *system) holdsInputs(sets ...region.Set) bool {
	return slices.ContainsFunc(slices.Concat(sets...), func(c region.Constraint) bool {
		return slices.ContainsFunc(c.Poly.Variables(), func(i int) bool { return i >= len(sys.region.States) })
	})
}

// trap finds how strictly one side points inward or, for a basin, a v that falls outside the core.
func trap(p *statement) {
	side := p.aim.Side
	if side == nil {
		p.outsideCore()
		p.Positive("falling", p.Lie(p.Auxiliary("v")).Times(-1), p.flow, fenceMargin*p.slowest())
		return
	}
	rate := side.Moved.Series()
	p.flow = p.onSide(p.flow, *side).and(side.Exit(p.isMap)[1:])
	margin := p.Unknown(unnamed, constant, largest(rate), 0)
	p.Nonnegative("inward "+side.Name, p.Known(rate).Minus(margin), p.flow, 1)
	p.Maximize(p.unknowns[0])
}

// barrier seeks a fence round the start set. It may also be shut, miss the unsafe set, or bound Φ by c + v.
func barrier(p *statement) {
	r, whole := p.region, p.flow
	v, margin := p.fence()
	initial := v
	if r.Time >= 0 && p.aim.Polynomial == nil {
		initial = v.under(atBegin)
	}
	isPeak := p.aim.Decides && p.problem.Question != model.Safety
	if isPeak {
		// Here v takes the size of Φ, and each margin is lost from the bound.
		const share = 1e-3
		size := largest(p.observable)
		p.unknowns[0].scale, margin = powerOfFour(size), share*margin*size
		p.identities[0] = p.identities[0].withMargin(margin * p.slowest())
	}
	p.Positive("start", initial.Times(-1), p.still().and(r.Start[:len(p.problem.Start.All())]), margin)
	if p.aim.Step.Within != nil {
		p.shut(v, whole, margin)
	}
	switch {
	case isPeak:
		c := p.Unknown("c", constant, largest(p.observable), p.offset)
		p.Nonnegative("observable", c.Plus(v).Minus(phi), p.observed, 1)
		p.Minimize(c)
	case p.aim.Decides:
		unsafe := p.observed
		if p.holdsInputs(r.Unsafe) {
			unsafe = p.newSet("X", whole.variables, r.X, r.U, r.Times)
		}
		p.Positive("unsafe", v, unsafe.and(r.Unsafe), margin)
		if p.isMap && check.UnsafeNext(r) != nil {
			p.Positive("unsafe next", v, whole.and(check.UnsafeNext(r)), margin)
		} else if p.isMap && p.aim.Step.Within == nil {
			p.shut(v, whole, margin)
		}
	case p.aim.Polynomial != nil:
		p.objective = p.unknowns[0]
	}
}
