package check

import (
	"math"
	"math/big"
)

func sum(a, b *big.Rat) *big.Rat        { return new(big.Rat).Add(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func quotient(a, b *big.Rat) *big.Rat   { return new(big.Rat).Quo(a, b) }

func larger(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// exactly returns the value of a finite x.
func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func timesPowerOfTwo(k *big.Int, exponent int) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Lsh(k, uint(max(exponent, 0))), new(big.Int).Lsh(big.NewInt(1), uint(max(-exponent, 0))))
}

// floatAbove returns the least float64 that is at least a. It fails near the end of their range.
func (m *meter) floatAbove(a *big.Rat) float64 {
	x, _ := a.Float64()
	if math.Abs(x) > math.MaxFloat64/2 {
		m.failf("a residual or the bound is too large for a float64")
		return 0
	}
	if exactly(x).Cmp(a) < 0 {
		return math.Nextafter(x, math.Inf(1))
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
