package sparsity

import (
	"slices"

	"corral/internal/poly"
)

// A lifted variable stands for a term that is not a polynomial. Identities are of low degree in those, and
// the error of a fit comes only with terms of a lower degree. So a basis holds few of their monomials.

// A room bounds the weighted degree of a monomial, and its degree in the lifted variables.
// A monomial whose only lifted variable is root may have one degree more in that.
type room struct {
	degree, lifted int
	root           poly.Monomial
}

// rootOf returns the even root whose sign or equation a constraint gives, or One.
// With no multiplier that holds the root, a mixture of its two signs could pass for the positive one.
func (m *Model) rootOf(constraint []ID) poly.Monomial {
	if variables := m.variablesOf(constraint); len(variables) > 0 && m.Roots[slices.Max(variables)] {
		return poly.Power(slices.Max(variables), 1)
	}
	return poly.One
}

// roomOf returns the least room that holds a support.
func (m *Model) roomOf(support ...ID) (r room) {
	for _, id := range support {
		own := room{degree: m.Table.Degree(id)}
		if len(m.Weights) > 0 {
			for variable, exponent := range m.Table.Monomial(id).Factors() {
				if weight, ok := m.Weights[variable]; ok {
					own.degree, own.lifted = own.degree+exponent*(weight-1), own.lifted+exponent
				}
			}
		}
		r = room{degree: max(r.degree, own.degree), lifted: max(r.lifted, own.lifted)}
	}
	return r
}

// basisRoom returns the room of the basis of the multiplier of a constraint.
func (m *Model) basisRoom(constraint []ID) room {
	taken := m.roomOf(constraint...)
	r := room{degree: max(0, m.Settings.Degree/2-(taken.degree+1)/2), lifted: max(0, m.LiftedDegree-(taken.lifted+1)/2)}
	if taken.lifted == 1 && taken.degree == 1 && len(m.variablesOf(constraint)) == 1 {
		r.root = m.rootOf(constraint)
	}
	return r
}

// multiplierRoom returns the room of the multiplier of an equation.
func (m *Model) multiplierRoom(equation []ID) room {
	taken := m.roomOf(equation...)
	return room{max(0, m.Settings.Degree-taken.degree), max(0, 2*m.LiftedDegree-taken.lifted), m.rootOf(equation)}
}

// inside returns the monomials that a room holds.
func (m *Model) inside(ids []ID, r room) []ID {
	return filter(ids, func(id ID) bool {
		own := m.roomOf(id)
		if r.root != poly.One {
			if root, _, _ := r.root.First(); m.Table.Monomial(id).Exponent(root) == own.lifted {
				own.lifted--
			}
		}
		return own.degree <= r.degree && own.lifted <= r.lifted
	})
}

// liftedBasis is basis, with only those monomials of the lifted variables that there is room for.
func (m *Model) liftedBasis(variables []int, work *budget) ([]ID, error) {
	var plain, lifted []int
	for _, i := range variables {
		if _, ok := m.Weights[i]; ok {
			lifted = append(lifted, i)
		} else {
			plain = append(plain, i)
		}
	}
	basis, err := m.basis(plain, work)
	if err != nil || lifted == nil {
		return basis, err
	}
	count := countMonomials(len(lifted), m.LiftedDegree)
	if count > maxMonomials {
		return nil, ErrTooLarge
	}
	var all []ID
	for _, factor := range m.Table.IDs(poly.Monomials(lifted, m.LiftedDegree)) {
		fitting := m.prefix(basis, m.Settings.Degree/2-m.roomOf(factor).degree)
		if err := work.spend(float64(len(fitting))); err != nil {
			return nil, err
		}
		for _, id := range fitting {
			all = append(all, m.Table.Times(factor, id))
		}
	}
	return m.Table.Sorted(all), nil
}
