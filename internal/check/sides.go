package check

import (
	"fmt"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

// A Side is a constraint of X that a trajectory may cross, in the frame's variables.
type Side struct {
	Name string
	Poly poly.Poly
	// Moved is the rate of Poly for a flow, and its next value for a map.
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

// Moved returns ∇q·f for a flow, and q(f) for a map, exactly.
func Moved(q poly.Poly, dynamics []poly.Poly, isMap bool) poly.Poly {
	if isMap {
		return q.Compose(dynamics)
	}
	var parts []poly.Poly
	for _, i := range q.Variables() {
		parts = append(parts, q.Derivative(i).Times(dynamics[i]))
	}
	return poly.Sum(parts...)
}

// Sides returns the sides of X that may be crossed. If Lp = p·q for a polynomial q, then p keeps its sign along
// a flow, and is no side; an interval may have one such end. It is an error if an equation of X is not kept so.
func Sides(r *region.Region, isMap bool) (sides []Side, err error) {
	isKept := func(p poly.Poly) bool { return divides(p, Moved(p, r.Dynamics, isMap)) }
	for _, c := range r.X {
		p := c.Poly
		switch {
		case c.IsEquation && !isKept(p):
			return nil, fmt.Errorf("trajectories are not shown to keep the equation %s", c.Name)
		case c.IsEquation || !isMap && (leastOnFrame(p).Sign() > 0 || isKept(p)):
			continue
		}
		if ends := endsOf(p); !isMap && ends != nil && isKept(ends[0]) {
			p = ends[1]
		} else if !isMap && ends != nil && isKept(ends[1]) {
			p = ends[0]
		}
		sides = append(sides, Side{c.Name, p, Moved(p, r.Dynamics, isMap)})
	}
	return sides, nil
}

// endsOf returns y − a and b − y, where p is a positive multiple of their product and a < b.
func endsOf(p poly.Poly) []poly.Poly {
	if v := p.Variables(); len(v) == 1 && p.Degree() == 2 {
		y, top := poly.Variable(v[0]), p.Coefficient(poly.Power(v[0], 2)).Neg()
		middle, err := p.Coefficient(poly.Power(v[0], 1)).Over(top.Plus(top))
		level, _ := p.Coefficient(poly.One).Over(top)
		if reach, rootErr := level.Plus(middle.Pow(2)).Sqrt(); err == nil && rootErr == nil && top.Span().Sign() > 0 && !reach.IsZero() {
			return []poly.Poly{y.Minus(poly.Constant(middle.Minus(reach))), poly.Constant(middle.Plus(reach)).Minus(y)}
		}
	}
	return nil
}

func divides(p, q poly.Poly) bool { return over(q, p) != nil }

// over returns q/p, if long division shows that to be a polynomial.
func over(q, p poly.Poly) *poly.Poly {
	var quotient []poly.Term
	const mostSteps = 2000
	for step := 0; !q.IsZero() && !p.IsZero() && step < mostSteps; step++ {
		lead, rest := p.Terms()[len(p.Terms())-1], q.Terms()[len(q.Terms())-1]
		for variable, exponent := range lead.Monomial.Factors() {
			if rest.Monomial.Exponent(variable) < exponent {
				return nil
			}
			rest.Monomial = rest.Monomial.WithExponent(variable, rest.Monomial.Exponent(variable)-exponent)
		}
		rest.Coefficient, _ = rest.Coefficient.Over(lead.Coefficient)
		q, quotient = q.Minus(p.Times(poly.New(rest))), append(quotient, rest)
	}
	if !q.IsZero() {
		return nil
	}
	return new(poly.New(quotient...))
}

// Conserves reports whether a polynomial in the frame's states is constant along every trajectory in X.
func Conserves(r *region.Region, h poly.Poly, isMap bool) bool {
	change := Moved(h, r.Dynamics, isMap)
	if isMap {
		change = change.Minus(h)
	}
	return change.IsZero() || slices.ContainsFunc(r.X, func(c region.Constraint) bool { return c.IsEquation && divides(c.Poly, change) })
}
