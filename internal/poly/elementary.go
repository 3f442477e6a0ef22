package poly

import (
	"errors"
)

var (
	// ErrDomain is returned for an argument that is not shown to lie where its function is defined.
	ErrDomain = errors.New("the function is not defined there")
	// ErrTooLarge is returned for an argument above maxArgument.
	ErrTooLarge = errors.New("the argument is too large")
)

var maxArgument = map[string]float64{
	"exp": 700, "sinh": 700, "cosh": 700, "tanh": 700, "sin": 1e6, "cos": 1e6, "tan": 1e6,
	"log": 1e300, "atan": 1e300, "asin": 1e300, "acos": 1e300,
}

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
	switch x := a.Span().Interval(); {
	case x.Size() > maxArgument[name] && maxArgument[name] > 0:
		return Number{}, ErrTooLarge
	case maxArgument[name] == 0 || x.Image(name) == Reals:
		return Number{}, ErrDomain
	}
	values := evaluate(name, a.Span())
	if values.Radius().Sign() == 0 {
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

// An enclosure is a Span or an Interval. The functions below are tight where it is narrow.
type enclosure[T any] interface {
	Plus(T) T
	Minus(T) T
	Times(T) T
	Inverse() T
	Join(T) T
	Rounded() T
	Size() float64 // of its largest member
	sqrt() T
	ratio(p, q int) T
	terms() int // of a series in a small argument, for its precision
}

func evaluate[T enclosure[T]](name string, x T) T {
	one, half := x.ratio(1, 1), x.ratio(1, 2)
	switch name {
	case "exp":
		return exp(x)
	case "log":
		return log(x)
	case "sinh":
		return exp(x).Minus(exp(x.ratio(-1, 1).Times(x))).Times(half)
	case "cosh":
		return exp(x).Plus(exp(x.ratio(-1, 1).Times(x))).Times(half)
	case "tanh":
		return one.Minus(exp(x.Plus(x)).Plus(one).Times(half).Inverse())
	case "atan":
		return angle(x, one)
	case "asin":
		return angle(x, one.Minus(x.Times(x)).sqrt())
	case "acos":
		return angle(one.Minus(x).sqrt(), one.Plus(x).sqrt()).Times(x.ratio(2, 1))
	}
	// Double a small angle.
	y, k := halved(x)
	cos := series(y.Times(y), func(j int) T { return x.ratio(-1, 2*j*(2*j-1)) })
	sin := series(y.Times(y), func(j int) T { return x.ratio(-1, 2*j*(2*j+1)) }).Times(y)
	for range k {
		cos, sin = one.Minus(sin.Times(sin.Plus(sin))).Rounded(), sin.Times(cos.Plus(cos)).Rounded()
	}
	switch name {
	case "sin":
		return sin
	case "cos":
		return cos
	}
	return sin.Times(cos.Inverse())
}

// small is the size to which arguments are reduced.
const small = 1.0 / 32

// series encloses Σₖ ∏ⱼ≤ₖ x·ratio(j). With |x·ratio| ≤ 1/2, each tail lies in [0, 2] times its first term.
func series[T enclosure[T]](x T, ratio func(j int) T) T {
	sum := x.ratio(0, 1).Join(x.ratio(2, 1))
	for j := x.terms(); j > 0; j-- {
		sum = sum.Times(x).Times(ratio(j)).Plus(x.ratio(1, 1)).Rounded()
	}
	return sum
}

// halved returns x/2ᵏ, which is small, and k.
func halved[T enclosure[T]](x T) (y T, k int) {
	for y = x; y.Size() > small; k++ {
		y = y.Times(x.ratio(1, 2))
	}
	return y, k
}

func exp[T enclosure[T]](x T) T {
	y, k := halved(x)
	value := series(y, func(j int) T { return x.ratio(1, j) })
	for range k {
		value = value.Times(value).Rounded()
	}
	return value
}

// log is 2ᵏ⁺¹·atanh((r − 1)/(r + 1)), where r is the 2ᵏth root of x.
func log[T enclosure[T]](r T) T {
	one, scale := r.ratio(1, 1), 2
	for ; r.Minus(one).Size() > small; scale *= 2 {
		r = r.sqrt()
	}
	y := r.Minus(one).Times(r.Plus(one).Inverse()).Rounded()
	return series(y.Times(y), func(j int) T { return r.ratio(2*j-1, 2*j+1) }).Times(y).Times(r.ratio(scale, 1))
}

// angle returns that of (x, y), for x ≥ 0. The point (x + |(x, y)|, y) has half the angle.
func angle[T enclosure[T]](y, x T) T {
	const halvings = 6
	for range halvings {
		x = x.Plus(x.Times(x).Plus(y.Times(y)).sqrt())
	}
	t := y.Times(x.Inverse()).Rounded()
	return series(t.Times(t), func(j int) T { return x.ratio(1-2*j, 2*j+1) }).Times(t).Times(x.ratio(1<<halvings, 1))
}
