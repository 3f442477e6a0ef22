package frame

import (
	"math"
	"math/big"

	"corral/internal/poly"
)

// Where add, neg and pow get nil, an infinite end, they return it.

func add(a, b *big.Rat) *big.Rat {
	if a == nil || b == nil {
		return nil
	}
	return new(big.Rat).Add(a, b)
}

func neg(a *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return new(big.Rat).Neg(a)
}

func pow(a *big.Rat, n int) *big.Rat {
	if a == nil || n == 1 {
		return a
	}
	return poly.Point(a).Pow(n).Lo
}

func abs(a *big.Rat) *big.Rat  { return new(big.Rat).Abs(a) }
func half(a *big.Rat) *big.Rat { return poly.Mul(a, big.NewRat(1, 2)) }

// lesser returns the lesser of a and b, or b if a is nil.
func lesser(a, b *big.Rat) *big.Rat {
	if a == nil || b.Cmp(a) < 0 {
		return b
	}
	return a
}

// greater returns the greater of a and b, or b if a is nil.
func greater(a, b *big.Rat) *big.Rat {
	if a == nil || b.Cmp(a) > 0 {
		return b
	}
	return a
}

// bitSize is the room that a takes.
func bitSize(a *big.Rat) int { return a.Num().BitLen() + a.Denom().BitLen() }

// root encloses the nth root of a ≥ 0.
func root(a *big.Rat, n int) span { return closed(poly.Point(a).Root(n)) }

// decimalStep returns a power of ten in which a has about the given number of digits.
func decimalStep(a *big.Rat, digits int) *big.Rat {
	exponent := int(math.Floor(float64(a.Num().BitLen()-a.Denom().BitLen())*(math.Ln2/math.Ln10))) - digits + 1
	if exponent < 0 {
		return pow(big.NewRat(1, 10), -exponent)
	}
	return pow(big.NewRat(10, 1), exponent)
}

// roundDown returns the greatest multiple of step that is at most a.
func roundDown(a, step *big.Rat) *big.Rat {
	steps := poly.Quo(a, step)
	return poly.Mul(new(big.Rat).SetInt(new(big.Int).Div(steps.Num(), steps.Denom())), step)
}

func roundUp(a, step *big.Rat) *big.Rat { return neg(roundDown(neg(a), step)) }

func toFloat(a *big.Rat) float64 {
	x, _ := a.Float64()
	return x
}
