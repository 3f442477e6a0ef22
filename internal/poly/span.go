package poly

import "math/big"

// precision is the number of bits to which constants are enclosed: far more
// than a float64 holds, so that cancellation in the data costs the proof nothing.
const precision = 192

// A Span is a closed interval with rational ends, which are never changed.
// Each operation returns a Span that holds every result.
type Span struct{ Lo, Hi *big.Rat }

// Point returns the Span that holds only a.
func Point(a *big.Rat) Span { return Span{a, a} }

func fraction(a, b int) Span { return Point(big.NewRat(int64(a), int64(b))) }

func (a Span) Neg() Span         { return Span{Neg(a.Hi), Neg(a.Lo)} }
func (a Span) Plus(b Span) Span  { return Span{Add(a.Lo, b.Lo), Add(a.Hi, b.Hi)} }
func (a Span) Minus(b Span) Span { return Span{Sub(a.Lo, b.Hi), Sub(a.Hi, b.Lo)} }
func (a Span) Join(b Span) Span  { return Span{Min(a.Lo, b.Lo), Max(a.Hi, b.Hi)} }
func (a Span) Holds(b Span) bool { return a.Lo.Cmp(b.Lo) <= 0 && a.Hi.Cmp(b.Hi) >= 0 }
func (a Span) Middle() *big.Rat  { return Mul(Add(a.Lo, a.Hi), big.NewRat(1, 2)) }
func (a Span) Radius() *big.Rat  { return Sub(a.Hi, a.Middle()) }

// Sign returns the sign of all of a, or 0 if a holds zero.
func (a Span) Sign() int { return (a.Lo.Sign() + a.Hi.Sign()) / 2 }

// Inverse encloses 1/x, where a does not hold zero.
func (a Span) Inverse() Span { return Span{new(big.Rat).Inv(a.Hi), new(big.Rat).Inv(a.Lo)} }

func (a Span) Times(b Span) Span {
	if a.Lo.Sign() >= 0 && b.Lo.Sign() >= 0 {
		return Span{Mul(a.Lo, b.Lo), Mul(a.Hi, b.Hi)}
	}
	return Point(Mul(a.Lo, b.Lo)).Join(Point(Mul(a.Lo, b.Hi))).Join(Point(Mul(a.Hi, b.Lo))).Join(Point(Mul(a.Hi, b.Hi)))
}

func (a Span) Size() float64       { return FloatAbove(a.Abs().Hi) }
func (a Span) sqrt() Span          { return a.Abs().Root(2).Rounded() }
func (a Span) ratio(p, q int) Span { return fraction(p, q) }
func (a Span) terms() int          { return 23 }

func (a Span) Abs() Span { return Span{Max(zeroRat, Max(a.Lo, Neg(a.Hi))), Max(a.Hi, Neg(a.Lo))} }

// Pow encloses xⁿ, for n ≥ 0.
func (a Span) Pow(n int) Span {
	if n%2 == 0 {
		a = a.Abs()
	}
	pow := func(r *big.Rat) *big.Rat { return new(big.Rat).SetFrac(powInt(r.Num(), n), powInt(r.Denom(), n)) }
	return Span{pow(a.Lo), pow(a.Hi)}
}

// Root encloses the nth root of a ≥ 0, by ⁿ√(p/q) = ⁿ√(p·qⁿ⁻¹·2ⁿᵏ)/(q·2ᵏ). A rational root is exact.
func (a Span) Root(n int) Span {
	if a.Lo.Cmp(a.Hi) != 0 {
		return Point(a.Lo).Root(n).Join(Point(a.Hi).Root(n))
	}
	p, q := a.Lo.Num(), a.Lo.Denom()
	if top, bottom := wholeRoot(p, n), wholeRoot(q, n); powInt(top, n).Cmp(p) == 0 && powInt(bottom, n).Cmp(q) == 0 {
		return Point(new(big.Rat).SetFrac(top, bottom))
	}
	radicand, below := powInt(q, n-1), new(big.Int).Lsh(q, precision)
	whole := wholeRoot(radicand.Mul(radicand, p).Lsh(radicand, uint(n*precision)), n)
	return Span{new(big.Rat).SetFrac(whole, below), new(big.Rat).SetFrac(whole.Add(whole, big.NewInt(1)), below)}
}

// Rounded widens a to ends of limited precision, which keeps their signs.
func (a Span) Rounded() Span {
	lo, _ := new(big.Float).SetPrec(precision).SetMode(big.ToNegativeInf).SetRat(a.Lo).Rat(nil)
	hi, _ := new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf).SetRat(a.Hi).Rat(nil)
	return Span{lo, hi}
}

func (a Span) timesRounded(b Span) Span { return a.Times(b).Rounded() }
