package region

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// maxExpansion bounds the terms made by moving the centre: a product of n variables makes 2ⁿ.
const maxExpansion = 1 << 20

var errExpansion = errors.New("centring the variables makes too many terms, or too long ones")

// A scaler rewrites polynomials in a frame. It keeps an error, if it meets any.
type scaler struct {
	frame   []Axis
	images  map[int]poly.Poly // of the lifted terms that a Fit replaces
	lifts   map[int]Set       // the constraints of each lifted term
	weights map[string]string
	choose  func(poly.Poly) string

	powers   map[poly.Monomial][]poly.Term // of each variable's image
	expanded int
	err      error
}

// inFrame returns p(centre + radius·y).
func (s *scaler) inFrame(p poly.Poly) poly.Poly {
	var all []poly.Term
	for _, t := range p.Terms() {
		terms := []poly.Term{{Coefficient: t.Coefficient}}
		for variable, exponent := range t.Monomial.Factors() {
			terms = s.product(terms, s.power(variable, exponent))
		}
		all = append(all, terms...)
	}
	return poly.New(all...)
}

func (s *scaler) product(p, q []poly.Term) (terms []poly.Term) {
	s.expanded += len(p) * len(q)
	for _, a := range p {
		for _, b := range q {
			if s.expanded += excess(a.Coefficient) + excess(b.Coefficient); s.expanded > maxExpansion || a.Monomial.Degree()+b.Monomial.Degree() > poly.MaxExponent {
				s.err = errExpansion
				return nil
			}
			terms = append(terms, poly.Term{Monomial: a.Monomial.Times(b.Monomial),
				Coefficient: a.Coefficient.Times(b.Coefficient)})
		}
	}
	return terms
}

// excess is what a long number adds to the cost of a term.
func excess(a poly.Number) int {
	bits, _ := a.Size()
	return (bits >> 10) * (bits >> 10)
}

func (s *scaler) power(variable, exponent int) []poly.Term {
	key := poly.Power(variable, exponent)
	if _, ok := s.powers[key]; !ok {
		if s.powers == nil {
			s.powers = map[poly.Monomial][]poly.Term{}
		}
		image, ok := s.images[variable]
		if axis := s.frame[variable]; exponent > 1 {
			image = poly.New(s.product(s.power(variable, exponent-1), s.power(variable, 1))...)
		} else if !ok {
			image = poly.New(poly.Term{Coefficient: axis.Centre}, poly.Term{Monomial: key, Coefficient: axis.Radius})
		}
		s.powers[key] = image.Terms()
	}
	return s.powers[key]
}

// constraint normalises p, which is already in the frame.
func (s *scaler) constraint(name string, p poly.Poly, isEquation bool) Constraint {
	if s.choose != nil {
		s.weights[name] = s.choose(p)
	}
	weight, ok := readPositive(s.weights[name])
	if !ok && s.err == nil {
		s.err = fmt.Errorf("the constraint %q needs a positive weight of at most %d digits", name, maxNumberLength)
	}
	return Constraint{Name: name, Poly: p.Scale(weight), IsEquation: isEquation}
}

func (s *scaler) set(name string, set model.Set) Set {
	var scaled Set
	for i, p := range set.All() {
		scaled = append(scaled, s.constraint(fmt.Sprint(name, " ", i+1), s.inFrame(p), i >= len(set.Inequalities)))
	}
	return scaled
}

// Span returns the values of x for y in [−1, 1].
func (a Axis) Span() poly.Span {
	return a.Centre.Minus(a.Radius).Span().Join(a.Centre.Plus(a.Radius).Span())
}

// perRadius returns 1/Radius.
func (a Axis) perRadius() poly.Number {
	inverse, _ := poly.Int(1).Over(a.Radius)
	return inverse
}

// place returns the y of a value x.
func (a Axis) place(x poly.Number) poly.Number { return x.Minus(a.Centre).Times(a.perRadius()) }

func (r *Region) scaleSystem(s *scaler) {
	p := r.Model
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
	p := r.Model
	r.X = s.set("X", p.X)
	r.Unsafe = s.set("unsafe", p.Unsafe)
	r.Start, r.StartInX = r.insideX(s.withLifts(s.set("start", p.Start)), p.Start)
	r.Target, _ = r.insideX(s.withLifts(s.set("target", p.Target)), p.Target)
	used := append(slices.Clone(r.Dynamics), r.Observable)
	for _, c := range slices.Concat(r.Start, r.Target, r.Unsafe) {
		used = append(used, c.Poly)
	}
	r.U = s.withLifts(s.set("input", p.Inputs), used...)
	r.Terms = append([]Enclosed(nil), slices.DeleteFunc(r.Terms, func(t Enclosed) bool {
		return !slices.ContainsFunc(r.U, func(c Constraint) bool { return c.Poly.Holds(t.Variable) })
	})...)
	if r.Time < 0 {
		return
	}
	r.Times = s.set("time", timeUpTo(r.Time, p.Settings.Horizon))
	if r.Steps = r.Times; p.IsMap {
		r.Steps = s.set("step", timeUpTo(r.Time, p.Settings.Horizon.Minus(poly.Int(1))))
	}
}

// insideX appends to a scaled set the constraints of X that it is not shown to imply.
// It reports whether there are none but the circles of the angles, on which every state lies.
func (r *Region) insideX(scaled Set, set model.Set) (Set, bool) {
	x, inside := r.Model.X, true
	if len(scaled) == 0 {
		return nil, len(x.All()) == 0
	}
	h := around(set, len(r.Frame))
	for k, p := range x.All() {
		if r.X[k].IsEquation {
			sp, ok := SphereOf(p)
			inside = inside && (ok && sp.Shape(r.Model) == Angle || h.Shows(p, 1) && h.Shows(p.Neg(), 1))
		} else if h.Shows(p, fewCells) {
			continue
		}
		scaled, inside = append(scaled, r.X[k]), inside && r.X[k].IsEquation
	}
	return scaled, inside
}

// timeUpTo returns the set 0 ≤ t ≤ last.
func timeUpTo(variable int, last poly.Number) model.Set {
	t := poly.Variable(variable)
	if last.IsZero() {
		return model.Set{Equations: []poly.Poly{t}}
	}
	return model.Set{Inequalities: []poly.Poly{t.Times(poly.Constant(last).Minus(t))}}
}

// withLifts appends to a set the constraints of each lifted term that it, or one of some polynomials, depends on.
func (s *scaler) withLifts(set Set, polys ...poly.Poly) Set {
	for _, i := range slices.Backward(slices.Sorted(maps.Keys(s.lifts))) {
		if slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Holds(i) }) ||
			slices.ContainsFunc(set, func(c Constraint) bool { return c.Poly.Holds(i) }) {
			set = append(set, s.lifts[i]...)
		}
	}
	return set
}
