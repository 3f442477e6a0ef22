package poly

import "math"

// An Interval is a quick Span, with float64 ends that may be infinite. Each operation steps one place
// outward after it has rounded, which leaves no product for a sum to fuse with. An end that is NaN says nothing,
// so only a comparison that holds may be relied on.
type Interval struct{ Lo, Hi float64 }

// Reals is the Interval that holds every number.
var Reals = Interval{math.Inf(-1), math.Inf(1)}

// At returns the Interval that holds only x.
func At(x float64) Interval { return Interval{x, x} }

// Interval rounds a outward.
func (a Span) Interval() Interval { return Interval{FloatBelow(a.Lo), FloatAbove(a.Hi)} }

func outward(lo, hi float64) Interval {
	return Interval{math.Nextafter(lo, Reals.Lo), math.Nextafter(hi, Reals.Hi)}
}

func (a Interval) Neg() Interval             { return Interval{-a.Hi, -a.Lo} }
func (a Interval) Minus(b Interval) Interval { return a.Plus(b.Neg()) }
func (a Interval) Join(b Interval) Interval  { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }
func (a Interval) Abs() Interval             { return Interval{max(0, a.Lo, -a.Hi), a.Size()} }
func (a Interval) Size() float64             { return max(a.Hi, -a.Lo) }
func (a Interval) Rounded() Interval         { return a }
func (a Interval) ratio(p, q int) Interval   { return At(float64(p)).Times(At(float64(q)).Inverse()) }
func (a Interval) terms() int                { return 10 }

func (a Interval) sqrt() Interval { return outward(math.Sqrt(max(a.Lo, 0)), math.Sqrt(a.Hi)) }

func (a Interval) Plus(b Interval) Interval {
	if a == At(0) || b == At(0) {
		return Interval{a.Lo + b.Lo, a.Hi + b.Hi}
	}
	return outward(a.Lo+b.Lo, a.Hi+b.Hi)
}

func (a Interval) Times(b Interval) Interval {
	if a == At(0) || b == At(0) {
		return At(0)
	}
	w, x, y, z := a.Lo*b.Lo, a.Lo*b.Hi, a.Hi*b.Lo, a.Hi*b.Hi
	return outward(min(w, x, y, z), max(w, x, y, z))
}

func (a Interval) Inverse() Interval {
	if a.Lo > 0 || a.Hi < 0 {
		return outward(1/a.Hi, 1/a.Lo)
	}
	return Reals
}

// Pow encloses xⁿ, for n > 0.
func (a Interval) Pow(n int) Interval {
	if n%2 == 0 {
		a = a.Abs()
	}
	power := raise(At(a.Lo), At(a.Lo), n-1, Interval.Times).Join(raise(At(a.Hi), At(a.Hi), n-1, Interval.Times))
	if a.Lo >= 0 {
		return power.Abs()
	}
	return power
}

// Image encloses the values on a of a function that Elementary knows. They are Reals where it may be undefined.
// Each function is monotone between its crests, and constant to within rounding beyond far, but for log.
func (a Interval) Image(name string) Interval {
	const far, widestAngle = 1e100, 1e6
	switch waves := name == "sin" || name == "cos"; {
	case waves && !(a.Size() < widestAngle):
		return Interval{-1, 1}
	case !(a.Lo <= a.Hi), name == "log" && !(a.Lo > 0), (name == "asin" || name == "acos") && a.Size() > 1,
		name == "tan" && (a.Size() > widestAngle || a.meets(1, 2)):
		return Reals
	case name == "log" && a.Hi > far:
		return Interval{log(At(min(a.Lo, far))).Lo, Reals.Hi}
	case name == "cosh":
		a = a.Abs()
	}
	values := evaluate(name, At(max(-far, min(a.Lo, far))))
	if a.Lo != a.Hi {
		values = values.Join(evaluate(name, At(max(-far, min(a.Hi, far)))))
	}
	for turn, crest := range []float64{1, -1} {
		if name == "cos" && a.meets(2*turn, 4) || name == "sin" && a.meets(2*turn+1, 4) {
			values = values.Join(At(crest))
		}
	}
	return values
}

// meets reports whether a may hold a number (first + k·period)·π/2.
func (a Interval) meets(first, period int) bool {
	k := a.Times(outward(2/math.Pi, 2/math.Pi)).Minus(At(float64(first))).Times(a.ratio(1, period))
	return math.Floor(k.Hi) >= k.Lo
}
