package sparsity

import (
	"fmt"
	"slices"

	"corral/internal/poly"
	"corral/internal/sparsity"
)

const (
	highestDegree = 128 // keeps the exponents of ∇v·f within poly.MaxExponent
	mostStates    = 2000
)

// newModel states the program, with one domain for the identity of v and one for those of w.
func newModel(system System, options Options) (*sparsity.Model, error) {
	states := len(system.Dynamics)
	m := &sparsity.Model{Table: sparsity.NewTable(), Roles: make([]sparsity.Role, states), IsMap: system.IsMap}
	dynamics, degree, err := number(m.Table, "Dynamics", system.Dynamics, states, options.Degree)
	if err != nil {
		return nil, err
	}
	constraints, _, err := number(m.Table, "Constraints", system.Constraints, states, options.Degree)
	if err != nil {
		return nil, err
	}
	variables := make([]int, states)
	for i := range variables {
		variables[i] = i
	}
	m.Dynamics = dynamics
	m.Domains = []sparsity.Domain{
		{Variables: variables, Inequalities: constraints},
		{Variables: variables, Inequalities: constraints, Indicator: true},
	}
	m.Settings = sparsity.Settings{Degree: options.Degree, Rule: sparsity.Lean, Chordal: sparsity.Maximal}
	if options.EvenStart {
		m.Settings.Rule = sparsity.Paper
	}
	if options.Smallest {
		m.Settings.Chordal = sparsity.Smallest
	}
	degree = max(degree, 1)
	if system.IsMap {
		m.Settings.Auxiliary, m.Lie = options.Degree/degree, composition(m)
	} else {
		m.Settings.Auxiliary, m.Lie = options.Degree+1-degree, derivative(m)
	}
	return m, nil
}

// number enters supports in a table, and returns their highest degree.
func number(
	table *sparsity.Table, field string, supports []Support, states, limit int,
) (ids [][]sparsity.ID, degree int, err error) {
	for i, support := range supports {
		terms := sparsity.NewIndex()
		for k, m := range support {
			if len(m) != states || slices.Min(m) < 0 {
				return nil, 0, fmt.Errorf("%s[%d][%d] must have %d exponents, none negative", field, i, k, states)
			}
			if slices.Max(m) > limit || poly.FromExponents(m).Degree() > limit {
				return nil, 0, fmt.Errorf("%s[%d][%d] has a degree above %d, the relaxation's", field, i, k, limit)
			}
			id := table.ID(poly.FromExponents(m))
			terms.Add(id)
			degree = max(degree, table.Degree(id))
		}
		ids = append(ids, terms.IDs)
	}
	return ids, degree, nil
}

// derivative returns the support of ∇v·f for a monomial v.
func derivative(m *sparsity.Model) func(sparsity.ID) []sparsity.ID {
	var terms sparsity.Index
	return func(v sparsity.ID) []sparsity.ID {
		for i, exponent := range m.Table.Monomial(v).Factors() {
			lower := m.Table.WithExponent(v, i, exponent-1)
			for _, term := range m.Dynamics[i] {
				terms.Add(m.Table.Times(lower, term))
			}
		}
		return terms.Take()
	}
}

// composition returns the support of v∘f for a monomial v.
func composition(m *sparsity.Model) func(sparsity.ID) []sparsity.ID {
	var terms sparsity.Index
	return func(v sparsity.ID) []sparsity.ID {
		product := []sparsity.ID{sparsity.One}
		for i, exponent := range m.Table.Monomial(v).Factors() {
			for range exponent {
				for _, a := range product {
					if m.Table.Overfull() {
						return terms.Take() // the chain then fails with ErrTooLarge
					}
					for _, b := range m.Dynamics[i] {
						terms.Add(m.Table.Times(a, b))
					}
				}
				product = terms.Take()
			}
		}
		return product
	}
}
