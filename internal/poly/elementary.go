package poly

import (
	"errors"
	"math/big"
	"slices"
	"sync"
)

var (
	// ErrDomain is returned for an argument that is not shown to lie where its function is defined.
	ErrDomain = errors.New("the function is not defined there")
	// ErrTooLarge is returned for an exponential of more than maxExponential, or an angle above maxAngle.
	ErrTooLarge = errors.New("the argument is too large")
)

const maxExponential, maxAngle = 700, 1 << 30

// Elementary returns exp, log, sin, cos, tan, sinh, cosh, tanh, asin, acos or atan of a.
// A value from the school table, such as sin(π/3) or atan(1), is in its normal form.
func Elementary(name string, a Number) (Number, error) {
	turns, _ := a.Times(Int(12)).Over(Pi())
	if k, ok := turns.Rat(); ok && k.IsInt() && k.Num().IsInt64() && (name == "sin" || name == "cos" || name == "tan") {
		return tabled(name, int(k.Num().Int64()%24)+24)
	}
	if first, ok := map[string]int{"asin": -6, "acos": 0, "atan": -5}[name]; ok {
		for k := first; k <= first+12; k++ {
			if value, err := tabled(name[1:], k+24); err == nil && value.Equal(a) {
				return Pi().Times(Fraction(int64(k), 12)), nil
			}
		}
	}
	values, err := a.Span().Image(name)
	switch {
	case err != nil:
		return Number{}, err
	case values.Lo.Cmp(values.Hi) == 0:
		return FromRat(values.Lo), nil
	}
	return atomNumber(name+"("+a.String()+")", values.Rounded(), 1), nil
}

// tabled returns sin, cos or tan of kπ/12, for k ≥ 0.
func tabled(name string, k int) (Number, error) {
	sine := func(k int) Number {
		// Four times the sine is √a ± √b in the first quadrant.
		roots := [][2]int64{{0, 0}, {6, -2}, {4, 0}, {8, 0}, {12, 0}, {6, 2}, {16, 0}}[min(k%12, 12-k%12)]
		a, _ := Int(roots[0]).Sqrt()
		b, _ := Int(roots[1] * roots[1] / 2).Sqrt()
		return a.Plus(b.Times(Fraction(roots[1], 2))).Times(Fraction(int64(1-k%24/12*2), 4))
	}
	switch {
	case name != "tan":
		return sine(k + map[string]int{"cos": 6}[name]), nil
	case k%12 == 6:
		return Number{}, ErrDomain
	}
	return sine(k).Over(sine(k + 6))
}

// Power returns a^(p/q), for q > 0. Only a whole power may have a negative base.
func (a Number) Power(p, q int) (root Number, err error) {
	switch r, rational := a.Rat(); {
	case q == 1 || a.IsZero():
		root = a
	case q == 2:
		root, err = a.Sqrt()
	case a.Span().Sign() <= 0:
		err = ErrNegativeRoot
	case rational && q <= MaxExponent && Point(r).Root(q).Radius().Sign() == 0:
		root = FromRat(Point(r).Root(q).Lo)
	default:
		logarithm, _ := Elementary("log", a)
		return Elementary("exp", logarithm.Times(Fraction(int64(p), int64(q))))
	}
	if err == nil && p < 0 {
		root, err = Int(1).Over(root)
	}
	return root.Pow(max(p, -p)), err
}

// Image encloses the values on a of a function that Elementary knows.
func (a Span) Image(name string) (Span, error) {
	size, one := a.Abs().Hi, fraction(1, 1)
	switch exponential := slices.Contains([]string{"exp", "sinh", "cosh"}, name); {
	case name == "log" && a.Sign() <= 0, (name == "asin" || name == "acos") && size.Cmp(one.Hi) > 0:
		return a, ErrDomain
	case exponential && size.Cmp(big.NewRat(maxExponential, 1)) > 0,
		(name == "sin" || name == "cos" || name == "tan") && size.Cmp(big.NewRat(maxAngle, 1)) > 0:
		return a, ErrTooLarge
	case name == "cosh":
		a = a.Abs()
	case name == "tan" && (a.meets(1, 2) || cis(a.Lo)[0].Sign()*cis(a.Hi)[0].Sign() == 0), atPoint[name] == nil:
		return a, ErrDomain
	}
	// Each function is monotone between the ends and its crests.
	values := atPoint[name](a.Lo)
	if a.Lo.Cmp(a.Hi) != 0 {
		values = values.Join(atPoint[name](a.Hi))
	}
	if crest, waves := map[string]int{"cos": 0, "sin": 1}[name]; waves {
		for half, value := range []Span{one, one.Neg()} {
			if a.meets(crest+2*half, 4) {
				values = values.Join(value)
			}
		}
	}
	return values, nil
}

// meets reports whether a may hold a number (first + k·period)·π/2.
func (a Span) meets(first, period int) bool {
	k := a.Times(fraction(2, period)).Times(piBounds().Inverse()).Minus(fraction(first, period))
	return new(big.Rat).SetInt(new(big.Int).Div(k.Hi.Num(), k.Hi.Denom())).Cmp(k.Lo) >= 0
}

var atPoint = map[string]func(*big.Rat) Span{
	"exp":  exp,
	"sinh": func(x *big.Rat) Span { return exp(x).Minus(exp(x).Inverse()).timesRounded(fraction(1, 2)) },
	"cosh": func(x *big.Rat) Span { return exp(x).Plus(exp(x).Inverse()).timesRounded(fraction(1, 2)) },
	"tanh": tanh,
	"cos":  func(x *big.Rat) Span { return cis(x)[0] },
	"sin":  func(x *big.Rat) Span { return cis(x)[1] },
	"tan":  func(x *big.Rat) Span { z := cis(x); return z[1].timesRounded(z[0].Inverse()) },
	"log":  log,
	"atan": func(x *big.Rat) Span { return angle(Point(x), fraction(1, 1)) },
	"asin": asin,
	"acos": func(x *big.Rat) Span { return piBounds().Times(fraction(1, 2)).Minus(asin(x)) },
}

// small is the size to which arguments are reduced. The last of seriesTerms is then below 2⁻¹⁹².
var small = Span{big.NewRat(-1, 1<<12), big.NewRat(1, 1<<12)}

const seriesTerms = 9

// series encloses first·Σ ∏ⱼ≤ₖ x·ratio(j). With |x·ratio| ≤ 1/2, each tail lies in [0, 2] times its first term.
func series(first, x Span, terms int, ratio func(j int) Span) Span {
	sum := Span{zeroRat, big.NewRat(2, 1)}
	for j := terms; j > 0; j-- {
		sum = sum.Times(x).Times(ratio(j)).Plus(fraction(1, 1)).Rounded()
	}
	return sum.timesRounded(first)
}

// halved returns x/2ᵏ, which is small, and k.
func halved(x *big.Rat) (Span, int) {
	k := max(0, x.Num().BitLen()-x.Denom().BitLen()+13)
	return Point(Quo(x, fraction(2, 1).Pow(k).Lo)).Rounded(), k
}

func exp(x *big.Rat) Span {
	y, k := halved(x)
	value := series(fraction(1, 1), y, 2*seriesTerms, func(j int) Span { return fraction(1, j) })
	for range k {
		value = value.timesRounded(value)
	}
	return value
}

// tanh is 1 − 2/(e²ˣ + 1). Beyond ±precision it is within rounding of ±1.
func tanh(x *big.Rat) Span {
	near := Max(Min(x, big.NewRat(precision, 1)), big.NewRat(-precision, 1))
	value := fraction(1, 1).Minus(exp(Add(near, near)).Plus(fraction(1, 1)).Inverse().Times(fraction(2, 1))).Rounded()
	if near.Cmp(x) != 0 {
		return value.Join(fraction(x.Sign(), 1))
	}
	return value
}

// cis returns the cosine and the sine, by doubling a small angle.
func cis(x *big.Rat) [2]Span {
	y, k := halved(x)
	cos := series(fraction(1, 1), y.Pow(2), seriesTerms, func(j int) Span { return fraction(-1, 2*j*(2*j-1)) })
	sin := series(y, y.Pow(2), seriesTerms, func(j int) Span { return fraction(-1, 2*j*(2*j+1)) })
	for range k {
		cos, sin = fraction(1, 1).Minus(sin.Times(sin.Plus(sin))).Rounded(), sin.timesRounded(cos.Plus(cos))
	}
	return [2]Span{cos, sin}
}

// log is 2ᵏ⁺¹·atanh((r − 1)/(r + 1)), where r is the 2ᵏth root of x.
func log(x *big.Rat) Span {
	r, one, scale := Point(x), fraction(1, 1), 2
	for ; !small.Holds(r.Minus(one)); scale *= 2 {
		r = r.Root(2).Rounded()
	}
	y := r.Minus(one).timesRounded(r.Plus(one).Inverse())
	return series(y.Times(fraction(scale, 1)), y.Pow(2), seriesTerms, func(j int) Span { return fraction(2*j-1, 2*j+1) })
}

func asin(x *big.Rat) Span { return angle(Point(x), fraction(1, 1).Minus(Point(x).Pow(2)).Root(2)) }

// angle returns that of (x, y), for x ≥ 0. The point (x + |(x, y)|, y) has half the angle.
func angle(y, x Span) Span {
	const k = 13
	for range k {
		x = x.Plus(x.Pow(2).Plus(y.Pow(2)).Root(2)).Rounded()
	}
	t := y.timesRounded(x.Inverse())
	return series(t.Times(fraction(1<<k, 1)), t.Pow(2), seriesTerms, func(j int) Span { return fraction(1-2*j, 2*j+1) })
}

// piBounds encloses π by its first sixty decimals.
var piBounds = sync.OnceValue(func() Span {
	lo, _ := new(big.Rat).SetString("3.141592653589793238462643383279502884197169399375105820974944")
	hi, _ := new(big.Rat).SetString("3.141592653589793238462643383279502884197169399375105820974945")
	return Span{lo, hi}.Rounded()
})
