package sparsity

import (
	"math"
	"testing"

	"corral/internal/poly"
)

func TestTableAgreesWithMonomials(t *testing.T) {
	table := NewTable()
	monomials := poly.Monomials([]int{0, 2, 300}, 5)
	point := make([]float64, 301)
	point[0], point[2], point[300] = 0.3, -0.8, 0.55
	chebyshev := func(id ID) float64 {
		return poly.Series{
			Basis:        poly.Chebyshev,
			Monomials:    []poly.Monomial{table.Monomial(id)},
			Coefficients: []float64{1},
		}.Evaluator().
			At(point)
	}
	for _, m := range monomials {
		for _, n := range monomials {
			a, b := table.ID(m), table.ID(n)
			if got := table.Monomial(table.Times(a, b)); got != m.Times(n) {
				t.Fatalf("%q·%q = %q", m, n, got)
			}
			divides := n.Exponent(0) <= m.Exponent(0) && n.Exponent(2) <= m.Exponent(2) && n.Exponent(300) <= m.Exponent(300)
			if q, ok := table.Over(a, b); ok != divides || ok && table.Times(q, b) != a {
				t.Fatalf("%q/%q = %q, %v", m, n, table.Monomial(q), ok)
			}
			mean, terms := 0.0, table.ChebyshevTimes(nil, a, b)
			for _, id := range terms {
				mean += chebyshev(id) / float64(len(terms))
			}
			if want := chebyshev(a) * chebyshev(b); math.Abs(mean-want) > 1e-13 {
				t.Fatalf("T%q·T%q = %g, want %g", m, n, mean, want)
			}
		}
	}
}
