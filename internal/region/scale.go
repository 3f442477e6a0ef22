package region

import (
	"errors"
	"fmt"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// maxExpansion bounds the terms made by moving the centre: a product of n variables makes 2ⁿ.
const maxExpansion = 1 << 20

var errExpansion = errors.New("centring the variables makes too many terms")

// A scaler rewrites polynomials in a frame. It keeps its first error.
type scaler struct {
	frame    []Axis
	weigh    weigher
	powers   map[poly.Monomial][]poly.Term // of centre + radius·y
	expanded int
	err      error
}

// inFrame returns p(centre + radius·y).
func (s *scaler) inFrame(p poly.Poly) poly.Poly {
	var all []poly.Term
	for _, t := range p.Terms() {
		terms := []poly.Term{{Coefficient: t.Coefficient}}
		for variable, exponent := range t.Monomial.Factors() {
			power := s.power(variable, exponent)
			if s.expanded += len(terms) * len(power); s.expanded > maxExpansion {
				s.err = errExpansion
				return poly.Poly{}
			}
			next := make([]poly.Term, 0, len(terms)*len(power))
			for _, a := range terms {
				for _, b := range power {
					next = append(next, poly.Term{Monomial: a.Monomial.Times(b.Monomial), Coefficient: a.Coefficient.Times(b.Coefficient)})
				}
			}
			terms = next
		}
		all = append(all, terms...)
	}
	return poly.New(all...)
}

func (s *scaler) power(variable, exponent int) []poly.Term {
	key := poly.Power(variable, exponent)
	if _, ok := s.powers[key]; !ok {
		if s.powers == nil {
			s.powers = map[poly.Monomial][]poly.Term{}
		}
		if axis := s.frame[variable]; axis.Centre.IsZero() {
			s.powers[key] = []poly.Term{{Monomial: key, Coefficient: axis.Radius.Pow(exponent)}}
		} else {
			s.powers[key] = poly.Variable(variable).Scale(axis.Radius).Plus(poly.Constant(axis.Centre)).Pow(exponent).Terms()
		}
	}
	return s.powers[key]
}

// constraint normalises p, which is already in the frame.
func (s *scaler) constraint(name string, p poly.Poly, isEquation bool) Constraint {
	weight, err := s.weigh(name, p)
	if s.err == nil {
		s.err = err
	}
	return Constraint{Name: name, Poly: p.Scale(weight), IsEquation: isEquation}
}

func (s *scaler) set(name string, set model.Set) Set {
	var scaled Set
	for i, p := range slices.Concat(set.Inequalities, set.Equations) {
		scaled = append(scaled, s.constraint(fmt.Sprint(name, " ", i+1), s.inFrame(p), i >= len(set.Inequalities)))
	}
	return scaled
}

// perRadius returns 1/Radius.
func (a Axis) perRadius() poly.Number {
	inverse, _ := poly.Int(1).Over(a.Radius)
	return inverse
}

// place returns the y of a value x.
func (a Axis) place(x poly.Number) poly.Number { return x.Minus(a.Centre).Times(a.perRadius()) }

func (r *Region) scaleSystem(s *scaler) {
	p := r.problem
	r.Dynamics = make([]poly.Poly, len(p.Variables))
	for _, i := range r.States {
		f := p.Dynamics[i]
		if p.IsMap {
			f = f.Minus(poly.Constant(r.Frame[i].Centre))
		}
		r.Dynamics[i] = s.inFrame(f).Scale(r.Frame[i].perRadius())
	}
	if r.Observable = s.inFrame(p.Observable); p.Question.Traits().IsLower {
		r.Observable = r.Observable.Neg()
	}
	if r.Time < 0 {
		return
	}
	clock := r.Frame[r.Time]
	r.Begin, r.End = clock.place(poly.Number{}), clock.place(p.Settings.Horizon)
	if r.Dynamics[r.Time] = poly.Constant(clock.perRadius()); p.IsMap {
		r.Dynamics[r.Time] = r.Dynamics[r.Time].Plus(poly.Variable(r.Time))
	}
}

func (r *Region) scaleSets(s *scaler) {
	p := r.problem
	r.X, r.U = s.set("X", p.X), s.set("input", p.Inputs)
	r.Unsafe = s.set("unsafe", p.Unsafe)
	r.Start, r.Target = r.insideX(s.set("start", p.Start), p.Start), r.insideX(s.set("target", p.Target), p.Target)
	angles := len(slices.DeleteFunc(slices.Clone(p.Variables), func(v model.Variable) bool { return v.Role != model.Sine }))
	r.StartInX = len(r.Start) > 0 && len(r.Start) == len(p.Start.All())+angles
	if r.Time < 0 {
		return
	}
	r.Times = s.set("time", timeUpTo(r.Time, p.Settings.Horizon))
	if r.Steps = r.Times; p.IsMap {
		r.Steps = s.set("step", timeUpTo(r.Time, p.Settings.Horizon.Minus(poly.Int(1))))
	}
}

// timeUpTo returns the set 0 ≤ t ≤ last.
func timeUpTo(variable int, last poly.Number) model.Set {
	t := poly.Variable(variable)
	if last.IsZero() {
		return model.Set{Equations: []poly.Poly{t}}
	}
	return model.Set{Inequalities: []poly.Poly{t.Times(poly.Constant(last).Minus(t))}}
}
