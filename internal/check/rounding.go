package check

import (
	"math"
	"math/big"

	"corral/internal/poly"
)

func timesPowerOfTwo(k *big.Int, exponent int) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(k, uint(max(exponent, 0))),
		new(big.Int).Lsh(big.NewInt(1), uint(max(-exponent, 0))))
}

// floatAbove returns the least float64 that is at least a. It fails near the end of their range.
func (m *meter) floatAbove(a *big.Rat) float64 {
	x := poly.FloatAbove(a)
	if math.Abs(x) > math.MaxFloat64/2 {
		m.failf("a residual or the bound is too large for a float64")
		return 0
	}
	return x
}

// printableAbove returns a float64 such that every decimal that reads as it is at least a.
func (m *meter) printableAbove(a *big.Rat) float64 {
	x := m.floatAbove(a)
	if x == 0 {
		return 0
	}
	return math.Nextafter(x, math.Inf(1))
}
