package sparsity

import (
	"math/big"
	"slices"

	"corral/internal/poly"
)

// Symmetries is a group of sign changes that leave the dynamics, the sets and
// the observable as they are. The zero value is the trivial group.
type Symmetries struct {
	// Generators is a basis of the group. Each lists the variables whose sign it changes.
	Generators [][]int
	// signatures has, for each variable from first on, the sum modulo 2 of a word for each generator that changes it.
	signatures []uint64
	first      int
}

// Symmetries finds the sign symmetries r as the null space over GF(2) of
// r·a = 0 for the terms a of the sets and the observable, and r·a = rᵢ for those of fᵢ.
func (m *Model) Symmetries() Symmetries {
	system := echelon{}
	for _, support := range append(m.constraints(), m.Observable) {
		for _, id := range support {
			system.add(m.Table.Monomial(id), poly.One)
		}
	}
	variables := m.Domains[0].Variables
	for _, i := range variables {
		for _, id := range m.Dynamics[i] {
			system.add(m.Table.Monomial(id), poly.Power(i, 1))
		}
	}
	s := Symmetries{Generators: system.nullSpace(variables)}
	if changed := slices.Concat(s.Generators...); len(changed) > 0 {
		s.first = slices.Min(changed)
		s.signatures = make([]uint64, slices.Max(changed)+1-s.first)
	}
	for k, generator := range s.Generators {
		word := uint64(1) << k
		if len(s.Generators) > 64 {
			word = variableKey(k) // classes then differ with probability 1 − 2⁻⁶³
		}
		for _, variable := range generator {
			s.signatures[variable-s.first] ^= word
		}
	}
	return s
}

// class is equal for two monomials where their product is invariant.
func (s Symmetries) class(m poly.Monomial) uint64 {
	var class uint64
	if len(s.Generators) > 0 {
		for variable, exponent := range m.Factors() {
			if at := variable - s.first; at >= 0 && at < len(s.signatures) {
				class ^= s.signatures[at] * uint64(exponent&1)
			}
		}
	}
	return class
}

// classes sorts the numbers of some monomials by parity class, in the order of their first members.
func (s Symmetries) classes(count int, monomial func(int) poly.Monomial) [][]int {
	var classes [][]int
	places := map[uint64]int{}
	for i := range count {
		class := s.class(monomial(i))
		place, ok := places[class]
		if !ok {
			place, places[class], classes = len(classes), len(classes), append(classes, nil)
		}
		classes[place] = append(classes[place], i)
	}
	return classes
}

// split returns the parity classes of a basis.
func (s Symmetries) split(table *Table, basis []ID) [][]ID {
	return pick(basis, s.classes(len(basis), func(i int) poly.Monomial { return table.Monomial(basis[i]) }))
}

// An echelon is a linear system over GF(2): rows of bits, keyed by their highest bit.
type echelon map[int]*big.Int

// add appends the equation that a·b is invariant.
func (e echelon) add(a, b poly.Monomial) {
	row := new(big.Int)
	for _, m := range []poly.Monomial{a, b} {
		for variable, exponent := range m.Factors() {
			if exponent&1 == 1 {
				row.SetBit(row, variable, 1-row.Bit(variable))
			}
		}
	}
	for row.Sign() != 0 {
		pivot := row.BitLen() - 1
		if e[pivot] == nil {
			e[pivot] = row
			return
		}
		row.Xor(row, e[pivot])
	}
}

// nullSpace returns one solution for each variable that is not a pivot.
func (e echelon) nullSpace(variables []int) [][]int {
	var pivots []int
	for _, variable := range variables {
		if e[variable] != nil {
			pivots = append(pivots, variable)
		}
	}
	var solutions [][]int
	for _, free := range variables {
		if e[free] != nil {
			continue
		}
		solution := []int{free}
		for _, pivot := range pivots {
			var parity uint
			for _, variable := range solution {
				parity ^= e[pivot].Bit(variable)
			}
			if parity == 1 {
				solution = append(solution, pivot)
			}
		}
		solutions = append(solutions, solution)
	}
	return solutions
}
