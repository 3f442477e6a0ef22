package poly

import (
	"math"
	"math/big"
)

// Add returns a + b. Like Sub, Mul, Quo and Neg, it returns a fresh rational.
func Add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func Sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func Mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func Quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func Neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }

// Max returns the greater of a and b.
func Max(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// Min returns the lesser of a and b.
func Min(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}

// Exactly returns the value of a finite x.
func Exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// FloatAbove returns the least float64 that is at least a, which may be +Inf.
func FloatAbove(a *big.Rat) float64 {
	x, _ := a.Float64()
	if math.IsInf(x, -1) || !math.IsInf(x, 1) && Exactly(x).Cmp(a) < 0 {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// FloatBelow returns the greatest float64 that is at most a.
func FloatBelow(a *big.Rat) float64 { return 0 - FloatAbove(Neg(a)) }

func powInt(a *big.Int, n int) *big.Int { return new(big.Int).Exp(a, big.NewInt(int64(n)), nil) }

// wholeRoot returns ⌊ⁿ√a⌋, by Newton's method from above.
func wholeRoot(a *big.Int, n int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(int64(a.Sign())), uint(a.BitLen()/n+1))
	for x.Sign() > 0 {
		next := new(big.Int).Quo(a, powInt(x, n-1))
		if next.Add(next, new(big.Int).Mul(x, big.NewInt(int64(n-1)))).Quo(next, big.NewInt(int64(n))).Cmp(x) >= 0 {
			break
		}
		x = next
	}
	return x
}
