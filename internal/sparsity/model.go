// Package sparsity chooses the monomials of the unknown polynomials and the
// blocks of every Gram matrix, from the supports of a problem alone. Its public face is corral/sparsity.
//
// Term sparsity follows Section III of Wang, Schlosser, Korda and Magron,
// "Exploiting Term Sparsity in Moment-SOS Hierarchy for Dynamical Systems".
package sparsity

import (
	"maps"
	"slices"

	"corral/internal/poly"
)

// A Model is a problem with its coefficients forgotten, after centring.
// Its methods add to Table, so it serves one goroutine.
type Model struct {
	Table    *Table
	Settings Settings
	// Roles has all the variables of the problem, of which a subsystem uses a part.
	Roles []Role
	// Dynamics has, for each variable, the support of its derivative or next value. An input has none.
	Dynamics [][]ID
	IsMap    bool
	// Lie returns the support of L applied to a monomial of v. For a map, that is v(f).
	Lie        func(ID) []ID
	Observable []ID
	// Domains starts with that of the identities which contain Lv.
	Domains []Domain
	// Weights has what each lifted variable counts for in a degree, and LiftedDegree is the most that a basis has in them.
	Weights      map[int]int
	LiftedDegree int
	Roots        map[int]bool // the lifted variables whose equation leaves their sign open
}

// A Domain is a set on which identities hold, known by the supports of its constraints.
type Domain struct {
	Name                    string
	Variables               []int // rising
	Inequalities, Equations [][]ID
	Identities              []string // the names of those that hold on it
	// Indicator says that w occurs in an identity on this domain.
	Indicator bool
}

// Unit stands for p₀ = 1 where the index of a constraint is wanted.
const Unit = -1

// Constraint returns the support of constraint j: Unit, an inequality or, after those, an equation.
func (d *Domain) Constraint(j int) []ID {
	switch {
	case j == Unit:
		return []ID{One}
	case j < len(d.Inequalities):
		return d.Inequalities[j]
	}
	return d.Equations[j-len(d.Inequalities)]
}

// Constraints returns the number of inequalities and equations.
func (d *Domain) Constraints() int { return len(d.Inequalities) + len(d.Equations) }

// constraints returns the supports of the constraints of all domains.
func (m *Model) constraints() [][]ID {
	var all [][]ID
	for _, d := range m.Domains {
		all = append(append(all, d.Inequalities...), d.Equations...)
	}
	return all
}

// degreeOf returns the degree of a polynomial with this support.
func (m *Model) degreeOf(support []ID) int {
	degree := 0
	for _, id := range support {
		degree = max(degree, m.Table.Degree(id))
	}
	return degree
}

// basisDegree returns d − ⌈deg p / 2⌉, the degree of the basis of the multiplier of p.
func (m *Model) basisDegree(constraint []ID) int {
	return m.Settings.Degree/2 - (m.degreeOf(constraint)+1)/2
}

// upTo returns the monomials of at most the given degree.
func (m *Model) upTo(ids []ID, degree int) []ID {
	return filter(ids, func(id ID) bool { return m.Table.Degree(id) <= degree })
}

// variablesOf returns the variables that occur in a support, in rising order.
func (m *Model) variablesOf(support []ID) []int {
	seen := map[int]bool{}
	for _, id := range support {
		for variable := range m.Table.Monomial(id).Factors() {
			seen[variable] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// time returns the index of the variable t, if there is one.
func (m *Model) time() (variable int, ok bool) {
	variable = slices.Index(m.Roles, Time)
	return variable, variable >= 0
}

func (m *Model) hasInput(id ID) bool {
	for variable := range m.Table.Monomial(id).Factors() {
		if m.Roles[variable] == Input {
			return true
		}
	}
	return false
}

// auxiliaryPart returns the monomials that v may have: no input, and no more than its degree.
func (m *Model) auxiliaryPart(ids []ID) []ID {
	return filter(ids, func(id ID) bool { return m.Table.Degree(id) <= m.Settings.Auxiliary && !m.hasInput(id) })
}

func contains(sorted []int, variable int) bool {
	_, found := slices.BinarySearch(sorted, variable)
	return found
}

// within reports whether all the variables of a monomial are among the sorted ones.
func within(m poly.Monomial, sorted []int) bool {
	for variable := range m.Factors() {
		if !contains(sorted, variable) {
			return false
		}
	}
	return true
}
