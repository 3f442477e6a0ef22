package frame

import (
	"math/big"

	"corral/internal/poly"
)

// A span is a closed interval with rational ends, which are never changed. A nil end is infinite.
type span struct{ lo, hi *big.Rat }

// A box has a span for each variable.
type box []span

func closed(a poly.Span) span { return span{a.Lo, a.Hi} }

func spanOf(a poly.Number) span { return closed(a.Span()) }

func (a span) finite() bool { return a.lo != nil && a.hi != nil }
func (a span) empty() bool  { return a.finite() && a.lo.Cmp(a.hi) > 0 }
func (a span) point() bool  { return a.finite() && a.lo.Cmp(a.hi) == 0 }

func (a span) middle() *big.Rat { return half(add(a.lo, a.hi)) }
func (a span) radius() *big.Rat { return half(poly.Sub(a.hi, a.lo)) }

// holds reports whether b lies in a.
func (a span) holds(b span) bool {
	return (a.lo == nil || b.lo != nil && a.lo.Cmp(b.lo) <= 0) && (a.hi == nil || b.hi != nil && a.hi.Cmp(b.hi) >= 0)
}

func (a span) meet(b span) span {
	if a.lo == nil || b.lo != nil && b.lo.Cmp(a.lo) > 0 {
		a.lo = b.lo
	}
	if a.hi == nil || b.hi != nil && b.hi.Cmp(a.hi) < 0 {
		a.hi = b.hi
	}
	return a
}

func (a span) neg() span { return span{neg(a.hi), neg(a.lo)} }

// An end is a rational, or an infinity of the given sign.
type end struct {
	value *big.Rat
	sign  int
}

func (a span) ends() [2]end {
	ends := [2]end{{a.lo, -1}, {a.hi, 1}}
	for i, e := range ends {
		if e.value != nil {
			ends[i].sign = e.value.Sign()
		}
	}
	return ends
}

// times takes the least and greatest product of ends, with 0·∞ = 0.
func (a span) times(b span) span {
	var product span
	var below, above bool
	for _, x := range a.ends() {
		for _, y := range b.ends() {
			sign, corner := x.sign*y.sign, new(big.Rat)
			if sign != 0 && (x.value == nil || y.value == nil) {
				below, above = below || sign < 0, above || sign > 0
				continue
			}
			if sign != 0 {
				corner.Mul(x.value, y.value)
			}
			product = span{lesser(product.lo, corner), greater(product.hi, corner)}
		}
	}
	if below {
		product.lo = nil
	}
	if above {
		product.hi = nil
	}
	return product
}

func (a span) pow(n int) span {
	if n%2 == 0 {
		a = a.abs()
	}
	return span{pow(a.lo, n), pow(a.hi, n)}
}

func (a span) abs() span {
	switch ends := a.ends(); {
	case ends[0].sign >= 0:
		return a
	case ends[1].sign <= 0:
		return a.neg()
	case a.finite():
		return span{new(big.Rat), greater(neg(a.lo), a.hi)}
	}
	return span{lo: new(big.Rat)}
}

// term encloses the values of t on the box.
func (b box) term(t poly.Term) span {
	values := spanOf(t.Coefficient)
	for variable, exponent := range t.Monomial.Factors() {
		values = values.times(b[variable].pow(exponent))
	}
	return values
}
