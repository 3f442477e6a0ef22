package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
)

// unstable looks for a function that is positive near the equilibrium, and rises wherever it is.
func (t *study) unstable(degree int, growth float64, linearPartGrows bool) *finding {
	lambda, reaches, leads := poly.Number{}, []reach{-1, -4}, t.directions()
	if linearPartGrows {
		// If LV − λV is positive for a λ below twice the growth, then V is positive somewhere.
		lambda, degree, reaches, leads = short(0.7*growth, 1, math.Round), 2, []reach{-1, -4, -8}, []vector{nil}
	}
	for f := range t.families(degree) {
		for _, r := range reaches {
			for _, lead := range leads {
				propose := func(f family, r reach) (*program, form) { return t.rising(f, r, lambda, lead) }
				if found := t.best(propose, t.chetaev, f, r); found != nil {
					return t.shortened(propose, t.chetaev, found)
				}
			}
		}
	}
	return onSomeBall(t.chetaev, t.quadratic(lambda, 1))
}

// directions returns both ways along each tangent, and along their sum.
func (t *study) directions() (directions []vector) {
	all := vector{}
	for _, tangent := range t.tangents() {
		for i, c := range tangent {
			all.add(i, c)
		}
	}
	for _, tangent := range append(t.tangents(), all) {
		opposite := vector{}
		for i, c := range tangent {
			opposite.add(i, c.Neg())
		}
		directions = append(directions, tangent, opposite)
	}
	return directions
}

// rising asks for LV ≥ λV, and that V be positive a little way along a lead, if there is one.
func (t *study) rising(f family, r reach, lambda poly.Number, lead vector) (*program, form) {
	const near = -2 // the exponent of that way, in radii
	s, within := t.on(r)
	p := s.program(s.Problem.X.Equations...)
	// The checker cannot tell the sign of a linear term across a circle. Its square along the circle does as well.
	f = slices.Clone(f)
	for _, i := range withRole(t.Problem, model.Sine) {
		for _, pair := range [][2]int{{i, i + 1}, {i + 1, i}} {
			along, across := pair[0], pair[1]
			if !lambda.IsZero() || t.point[along].IsZero() {
				f = slices.DeleteFunc(f, func(m poly.Monomial) bool { return m == poly.Power(across, 1) })
			}
			if t.point[along].IsZero() && !slices.Contains(f, poly.Power(along, 2)) {
				f = append(f, poly.Power(along, 2))
			}
		}
	}
	v := p.function(f, 0)
	p.nonnegative("rises", s.lie(v).minus(v.times(poly.Constant(lambda))), 0, where(within), s.Problem.X,
		s.Problem.Inputs)
	if lead != nil {
		point := make([]poly.Poly, len(t.states))
		for i := range point {
			point[i] = poly.Constant(lead[i].Times(powerOfTwo(s.Scale[i] + near)))
		}
		p.nonnegative("", v.apply(func(q poly.Poly) poly.Poly { return q.Compose(point) }), 0)
	}
	return p, v
}

// chetaev is the judge of such a function.
func (t *study) chetaev(v poly.Poly, r reach) *finding {
	s, within := t.on(r)
	directions := slices.DeleteFunc(append(t.directions(), t.steepest(s.Scale, v)), func(d vector) bool {
		line := make([]poly.Poly, len(t.states))
		for i := range line {
			line[i] = poly.Variable(0).Scale(d[i])
		}
		terms := v.Compose(line).Terms()
		return len(terms) == 0 || terms[0].Coefficient.Float() < 0
	})
	if len(directions) == 0 {
		return nil
	}
	rises, holds := s.nonnegative(lie(s.Problem, v), 0, where(within, v), s.Problem.X, s.Problem.Inputs)
	if !holds {
		return nil
	}
	if len(rises.squares) == 0 {
		within = one
	}
	functions, names := map[string]poly.Poly{"V": v, "within": within}, t.Problem.Names()
	for i, c := range directions[0] {
		functions["along "+names[i]] = poly.Constant(c)
	}
	return t.checked(check.ByChetaev, r, functions, map[string]identity{"rises": rises})
}

// steepest returns the tangent along which the quadratic part of V is largest, in the scaled variables.
func (t *study) steepest(scale Scale, v poly.Poly) vector {
	tangents, quadratic := t.tangents(), partOfDegree(v, 2)
	for _, tangent := range tangents {
		size := powerOfTwo(scale[tangent.unknowns()[0]])
		for i := range tangent {
			tangent[i] = tangent[i].Times(size)
		}
	}
	hessian := mat.NewSymDense(len(tangents), nil)
	for a, row := range tangents {
		for b, column := range tangents[:a+1] {
			var sum poly.Number
			for i, x := range row {
				for j, y := range column {
					sum = sum.Plus(quadratic.Derivative(i).Coefficient(poly.Power(j, 1)).Times(x).Times(y))
				}
			}
			hessian.SetSym(a, b, sum.Float())
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	direction := vector{}
	if eigen.Factorize(hessian, true) {
		eigen.VectorsTo(&vectors)
		for a, tangent := range tangents {
			for i, c := range tangent {
				direction.add(i, c.Times(short(vectors.At(a, len(tangents)-1), 8, math.Round)))
			}
		}
	}
	return direction
}
