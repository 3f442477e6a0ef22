package check

import (
	"cmp"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

// A Side is a constraint of X that a trajectory may cross, in the frame's variables.
type Side struct {
	Name string
	Poly poly.Poly
	// Moved is the rate of Poly for a flow, and for a map its next value, less a factor that is at least zero on X.
	Moved poly.Poly
}

// Exit is where a trajectory may leave by the side: p = 0 and Lp ≤ 0 for a flow, and p(f) ≤ 0 for a map.
func (s Side) Exit(isMap bool) region.Set {
	exit := region.Set{{Name: "outward", Poly: s.Moved.Neg()}}
	if isMap {
		return exit
	}
	return append(exit, region.Constraint{Name: "side", Poly: s.Poly, IsEquation: true})
}

// Sides returns the sides of X that may be crossed. If Lp = p·q for a polynomial q, then p keeps its sign along
// a flow, and is no side; an interval may have one such end. It is an error if an equation of X is not kept so.
func Sides(r *region.Region, isMap bool) ([]Side, error) {
	var m meter
	sides := m.sidesOf(r, isMap)
	return sides, m.err
}

func (m *meter) sidesOf(r *region.Region, isMap bool) (sides []Side) {
	isKept := func(p poly.Poly) bool { return m.over(m.moved(p, r.Dynamics, isMap), p) != nil }
	for _, c := range r.X {
		p := c.Poly
		switch {
		case c.IsEquation && !isKept(p):
			m.failf("trajectories are not shown to keep the equation %s", c.Name)
		case c.IsEquation || !isMap && (leastOnFrame(p).Sign() > 0 || isKept(p)):
			continue
		}
		if ends := endsOf(p); !isMap && ends != nil && isKept(ends[0]) {
			p = ends[1]
		} else if !isMap && ends != nil && isKept(ends[1]) {
			p = ends[0]
		}
		side := Side{c.Name, p, m.moved(p, r.Dynamics, isMap)}
		for _, factor := range with(endsOf(p), p) {
			if isMap && !side.Moved.IsZero() {
				side.Moved = *cmp.Or(m.over(side.Moved, factor), &side.Moved)
			}
		}
		sides = append(sides, side)
	}
	return sides
}

// endsOf returns y − a and b − y, where p is a positive multiple of their product and a < b.
func endsOf(p poly.Poly) []poly.Poly {
	if v := p.Variables(); len(v) == 1 && p.Degree() == 2 {
		y, top := poly.Variable(v[0]), p.Coefficient(poly.Power(v[0], 2)).Neg()
		middle, err := p.Coefficient(poly.Power(v[0], 1)).Over(top.Plus(top))
		level, _ := p.Coefficient(poly.One).Over(top)
		if reach, rootErr := level.Plus(middle.Pow(2)).Sqrt(); err == nil && rootErr == nil && top.Span().Sign() > 0 &&
			!reach.IsZero() {
			return []poly.Poly{y.Minus(poly.Constant(middle.Minus(reach))), poly.Constant(middle.Plus(reach)).Minus(y)}
		}
	}
	return nil
}

// conserves reports whether a polynomial in the frame's states is constant along every trajectory in X.
func (p *prover) conserves(h poly.Poly) bool {
	change := p.change(h, p.Dynamics, p.problem.IsMap)
	isFactor := func(c region.Constraint) bool { return c.IsEquation && p.over(change, c.Poly) != nil }
	return change.IsZero() || slices.ContainsFunc(p.X, isFactor)
}
