package relax

import (
	"math"
	"slices"

	"corral/internal/poly"
	"corral/internal/sparsity"
)

// A residualNorm measures the residual of one identity as the checker will: by the 1-norm of its
// Chebyshev coefficients. For rounding noise in monomials, that is several times less than their own.
type residualNorm struct {
	steps        []rewriteStep
	coefficients []float64
}

// A rewriteStep adds share·coefficients[from] to coefficients[to], or sets it where the two are one.
type rewriteStep struct {
	from, to int32
	share    float64
}

// newResidualNorm rewrites one variable at a time, in place, by xᵏ = 2⁻ᵏ Σⱼ C(k, j)·T|ₖ₋₂ⱼ|.
func newResidualNorm(table *sparsity.Table, basis poly.Basis, terms []sparsity.ID,
	places *sparsity.Index) residualNorm {
	defer places.Clear()
	places.AddAll(terms)
	var norm residualNorm
	type power struct{ place, exponent int32 }
	var powersOf [][]power // by variable
	note := func(place int32, after int) {
		for variable, exponent := range table.Monomial(places.IDs[place]).Factors() {
			if basis == poly.Powers && variable > after && exponent >= 2 {
				powersOf = append(powersOf, make([][]power, max(0, variable+1-len(powersOf)))...)
				powersOf[variable] = append(powersOf[variable], power{place, int32(exponent)})
			}
		}
	}
	for place := range terms {
		note(int32(place), -1)
	}
	for variable, powers := range powersOf {
		slices.SortStableFunc(powers, func(a, b power) int { return int(a.exponent - b.exponent) })
		for _, p := range powers {
			k := int(p.exponent)
			leading := math.Ldexp(1, 1-k)
			for j, share := 1, leading; 2*j <= k; j++ {
				if share *= float64(k+1-j) / float64(j); 2*j == k {
					share /= 2
				}
				known := len(places.IDs)
				to := places.Add(table.WithExponent(places.IDs[p.place], variable, k-2*j))
				if int(to) == known {
					note(to, variable)
				}
				norm.steps = append(norm.steps, rewriteStep{p.place, to, share})
			}
			norm.steps = append(norm.steps, rewriteStep{p.place, p.place, leading})
		}
	}
	norm.coefficients = make([]float64, len(places.IDs))
	return norm
}

// of returns the norm of the polynomial with these coefficients for the identity's terms.
func (n *residualNorm) of(residual []float64) (norm float64) {
	c := n.coefficients
	clear(c[copy(c, residual):])
	for _, step := range n.steps {
		if step.from == step.to {
			c[step.to] *= step.share
		} else {
			c[step.to] += step.share * c[step.from]
		}
	}
	for _, x := range c {
		norm += math.Abs(x)
	}
	return norm
}
