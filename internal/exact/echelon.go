package exact

import (
	"maps"
	"math"
	"slices"

	"corral/internal/poly"
)

// A vector has the nonzero coefficients of some unknowns. As an equation, it says that their sum is zero.
type vector map[int]poly.Number

// add adds c to one coefficient.
func (v vector) add(unknown int, c poly.Number) {
	if v[unknown] = v[unknown].Plus(c); v[unknown].IsZero() {
		delete(v, unknown)
	}
}

// substitute puts a sum of other unknowns in place of one, and returns the bits of the coefficients that it changed.
func (v vector) substitute(unknown int, sum vector) (bits int) {
	factor, ok := v[unknown]
	if !ok {
		return 0
	}
	delete(v, unknown)
	for other, c := range sum {
		v.add(other, factor.Times(c))
		size, symbols := v[other].Size()
		bits += wordBits + size + wordBits*symbols
	}
	return bits
}

// wordBits is the length of a number up to which an operation costs about the same.
const wordBits = 128

func (v vector) unknowns() []int { return slices.Sorted(maps.Keys(v)) }

// An echelon is a solved system of linear equations: it gives each pivot as a sum of the unknowns that are no pivots.
type echelon map[int]vector

// reduce takes the pivots out of v.
func (e echelon) reduce(v vector) (bits int) {
	for _, unknown := range v.unknowns() {
		if sum, ok := e[unknown]; ok {
			bits += v.substitute(unknown, sum)
		}
	}
	return bits
}

// add takes in an equation, which it uses up. It reports false if choose finds no pivot, or the budget ends.
func (e echelon) add(equation vector, choose func(vector) (pivot int, found bool), budget *Budget) bool {
	bits := e.reduce(equation)
	if len(equation) > 0 {
		pivot, found := choose(equation)
		factor, err := poly.Int(-1).Over(equation[pivot])
		if !found || err != nil {
			return false
		}
		delete(equation, pivot)
		for unknown, c := range equation {
			equation[unknown] = c.Times(factor)
		}
		for _, sum := range e {
			bits += sum.substitute(pivot, equation)
		}
		e[pivot] = equation
	}
	return budget.spend(exactSeconds * (1 + float64(bits)/wordBits))
}

// largestPivot chooses the largest coefficient but that of unknown 0, which stands for 1. It puts off
// an irrational one, whose inverse may not cancel against it.
func largestPivot(equation vector) (pivot int, found bool) {
	const irrationalShare = 1e-6
	largest := 0.0
	for _, unknown := range equation.unknowns() {
		size := math.Abs(equation[unknown].Float())
		if _, symbols := equation[unknown].Size(); symbols > 0 {
			size *= irrationalShare
		}
		if unknown > 0 && size >= largest {
			pivot, largest = unknown, size
		}
	}
	return pivot, pivot > 0
}

// complete gives the pivots their values, from those of the other unknowns.
func (e echelon) complete(values vector) {
	for pivot, sum := range e {
		delete(values, pivot)
		for unknown, c := range sum {
			values.add(pivot, c.Times(values[unknown]))
		}
	}
}
