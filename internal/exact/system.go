package exact

import (
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

var one = poly.Constant(poly.Int(1))

// withRole lists the variables that have one of the roles.
func withRole(p *model.Problem, roles ...model.Role) (variables []int) {
	for i, variable := range p.Variables {
		if slices.Contains(roles, variable.Role) {
			variables = append(variables, i)
		}
	}
	return variables
}

func statesOf(p *model.Problem) []int { return withRole(p, model.State, model.Sine, model.Cosine) }

// coordinates returns each variable as a polynomial.
func coordinates(p *model.Problem) []poly.Poly {
	all := make([]poly.Poly, len(p.Variables))
	for i := range all {
		all[i] = poly.Variable(i)
	}
	return all
}

// lie returns ∇v·f for a flow and v(f) − v for a map, with time as one more state.
func lie(p *model.Problem, v poly.Poly) poly.Poly {
	clock := withRole(p, model.Time)
	if p.IsMap {
		images := coordinates(p)
		copy(images, p.Dynamics)
		for _, t := range clock {
			images[t] = images[t].Plus(one)
		}
		return v.Compose(images).Minus(v)
	}
	var parts []poly.Poly
	for _, i := range v.Variables() {
		if i < len(p.Dynamics) {
			parts = append(parts, v.Derivative(i).Times(p.Dynamics[i]))
		} else if slices.Contains(clock, i) {
			parts = append(parts, v.Derivative(i))
		}
	}
	return poly.Sum(parts...)
}

// countMonomials returns how many monomials of at most a degree there are in n variables.
func countMonomials(n, degree int) float64 {
	count := 1.0
	for k := 1; k <= degree; k++ {
		count *= float64(n+k) / float64(k)
	}
	return count
}

// onCircles writes 1 − sin² for each cos², which leaves one polynomial for each function of the angles.
func onCircles(p *model.Problem, q poly.Poly) poly.Poly {
	for _, cosine := range withRole(p, model.Cosine) {
		square := one.Minus(poly.Variable(cosine - 1).Pow(2))
		var parts []poly.Poly
		for _, t := range q.Terms() {
			k := t.Monomial.Exponent(cosine)
			t.Monomial = t.Monomial.WithExponent(cosine, k%2)
			parts = append(parts, poly.New(t).Times(square.Pow(k/2)))
		}
		q = poly.Sum(parts...)
	}
	return q
}

// reducedMonomials returns the monomials up to a degree in some variables, with no cos².
func reducedMonomials(p *model.Problem, variables []int, degree int) []poly.Monomial {
	cosines := withRole(p, model.Cosine)
	return slices.DeleteFunc(poly.Monomials(variables, degree), func(m poly.Monomial) bool {
		return slices.ContainsFunc(cosines, func(i int) bool { return m.Exponent(i) > 1 })
	})
}

func monomial(m poly.Monomial) poly.Poly {
	return poly.New(poly.Term{Monomial: m, Coefficient: poly.Int(1)})
}
