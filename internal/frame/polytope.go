package frame

import (
	"math/big"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

// cutByPolytope confines the box to that around its linear sides. Linear programming
// only proposes multipliers: each bound comes from a sum of sides with those multipliers.
func (s *search) cutByPolytope() bool {
	b, rows := s.hull, slices.DeleteFunc(slices.Clone(s.sides), func(one side) bool {
		return one.poly.Degree() != 1 || len(one.variables) < 2
	})
	if len(rows) < 2 {
		return true // propagation has found all there is
	}
	var variables []int
	for _, one := range rows {
		variables = append(variables, one.variables...)
	}
	variables = slices.Compact(slices.Sorted(slices.Values(variables)))
	for _, i := range variables {
		rows = append(rows, sidesOf(b.ends(), i)...)
	}
	program := newDictionary(polysOf(rows), variables)
	if sum, ok := combination(rows, program.reachVertex()); ok {
		return b.cutByTerms(sum.poly, slices.Clone(b))
	}
	var sums []side
	reach, slope := new(big.Rat), new(big.Rat)
	for k, i := range variables {
		for _, sign := range []int{1, -1} {
			if sum, ok := combination(rows, program.maximize(k, sign)); ok {
				// sum ≥ 0 says ±xᵢ ≤ rest, which is a constant but for rounding.
				constant, others := sizesOf(sum.poly.Plus(poly.Variable(i).Scale(poly.Int(int64(sign)))))
				sums, reach, slope = append(sums, sum), greater(reach, constant), greater(slope, others)
			}
		}
	}
	if !s.propagate(sums) {
		return false
	}
	// With a bound on every end, M = max |xᵢ| has M ≤ reach + slope·M.
	if len(sums) == 2*len(variables) && toFloat(slope) < 0.25 && slices.ContainsFunc(variables, s.isOpen) {
		var far []region.Reach
		radius := roundUp(poly.Mul(reach, big.NewRat(2, 1)), big.NewRat(1, 1))
		for _, i := range variables {
			far = append(far, region.Reach{Variable: i, Scale: region.Scale{Centre: "0", Radius: radius.RatString()},
				Weight: 1})
		}
		s.noteFar(far, sums...)
		return s.propagate(sums) && s.propagate(s.sides)
	}
	return s.propagate(s.sides)
}

// sidesOf returns x − lo and hi − x, for the finite ends.
func sidesOf(b region.Box, variable int) (sides []side) {
	for which, end := range b[variable] {
		if end != nil {
			sides = append(sides, side{poly: b.Side(variable, which),
				sum: map[int]string{-1 - 2*variable - which: "1"}})
		}
	}
	return sides
}

// combination returns the sum of the rows that have positive multipliers, times those.
func combination(rows []side, multipliers map[int]*big.Rat) (side, bool) {
	var parts []poly.Poly
	sum := side{sum: map[int]string{}}
	for j, row := range rows {
		if y := multipliers[j]; y != nil && y.Sign() > 0 {
			parts = append(parts, row.poly.Scale(poly.FromRat(y)))
			for place := range row.sum {
				sum.sum[place] = y.RatString()
			}
		}
	}
	sum.poly = poly.Sum(parts...)
	sum.variables = sum.poly.Variables()
	return sum, len(parts) > 0
}

// sizesOf bounds the size of the constant of p, and the sum of the sizes of its other coefficients.
func sizesOf(p poly.Poly) (constant, others *big.Rat) {
	constant, others = new(big.Rat), new(big.Rat)
	for _, t := range p.Terms() {
		if size := spanOf(t.Coefficient).abs().hi; t.Monomial == poly.One {
			constant = size
		} else {
			others.Add(others, size)
		}
	}
	return constant, others
}
