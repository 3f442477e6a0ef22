package poly

import (
	"math/big"
	"sync"
)

// Enclose returns fresh rationals with lo ≤ a ≤ hi. They are equal if a is rational.
func (a Number) Enclose() (lo, hi *big.Rat) {
	span := a.Span()
	return span.Lo, span.Hi
}

// Span is Enclose as a Span.
func (a Number) Span() Span {
	sum := Span{new(big.Rat).Set(a.rationalPart()), new(big.Rat).Set(a.rationalPart())}
	for _, m := range a.irrational {
		part := fraction(1, 1)
		if m.of.radicand != nil {
			part = Point(new(big.Rat).SetInt(m.of.radicand)).Root(2).Rounded()
		}
		for _, f := range m.of.powers {
			base := f.bounds
			if f.power < 0 {
				base = base.Inverse()
			}
			part = raise(part, base, max(f.power, -f.power), Span.timesRounded)
		}
		sum = sum.Plus(Point(m.weight).timesRounded(part))
	}
	return sum
}

// Sign returns −1, 0 or 1. It is not known where a is an unrecognised zero, or
// lies closer to zero than its enclosure is wide.
func (a Number) Sign() (sign int, known bool) {
	if len(a.irrational) == 0 {
		return a.rationalPart().Sign(), true
	}
	sign = a.Span().Sign()
	return sign, sign != 0
}

// Float returns a float64 next to a. A proof uses Enclose instead.
func (a Number) Float() float64 {
	r := a.rationalPart()
	if len(a.irrational) > 0 {
		r = a.Span().Lo
	}
	x, _ := r.Float64()
	return x
}

// Height bounds, in bits, how far the powers of π and of other atoms in a lie from 1.
// Size does not see it: π^1000000 is short to write, and costly to enclose.
func (a Number) Height() (height int) {
	for _, m := range a.irrational {
		bits := 0
		for _, f := range m.of.powers {
			size := f.bounds.Lo.Num().BitLen() - f.bounds.Lo.Denom().BitLen()
			bits += max(f.power, -f.power) * (1 + max(size, -size))
		}
		height = max(height, bits)
	}
	return height
}

// piBounds encloses π by its first sixty decimals.
var piBounds = sync.OnceValue(func() Span {
	lo, _ := new(big.Rat).SetString("3.141592653589793238462643383279502884197169399375105820974944")
	hi, _ := new(big.Rat).SetString("3.141592653589793238462643383279502884197169399375105820974945")
	return Span{lo, hi}.Rounded()
})
