package region

import (
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A jet encloses the Taylor coefficients f⁽ᵏ⁾(s)/k! of a function of one variable, for every s of an interval.
// Where the function may lack a derivative, that coefficient is not finite. The slope of a kink is that of both sides.
type jet []poly.Interval

func constant(c poly.Interval, length int) jet { return append(jet{c}, make(jet, length-1)...) }

// plusProduct returns a + b·c, at the length of a.
func (a jet) plusProduct(b, c jet) jet {
	sum := append(jet{}, a...)
	for i := range min(len(a), len(b)) {
		for j := range min(len(a)-i, len(c)) {
			sum[i+j] = sum[i+j].Plus(b[i].Times(c[j]))
		}
	}
	return sum
}

func (a jet) times(b ...poly.Interval) jet { return make(jet, len(a)).plusProduct(a, b) }

func ratio(p, q int) poly.Interval { return poly.At(float64(p)).Times(poly.At(float64(q)).Inverse()) }

// apply returns f(a), from f(a)′ = f′(a)·a′. The exponent p/q is that of a power.
func (a jet) apply(f string, p, q int) jet {
	y := jet{image(a[0], f, p, q)}
	if len(a) == 1 {
		return y
	}
	var slope, rate jet
	switch low, one := a[:len(a)-1], constant(poly.At(1), len(a)-1); f {
	case "power":
		if slope = one.times(poly.At(0)); p != 0 {
			slope = low.apply(f, p-q, q).times(ratio(p, q))
		}
	case "log":
		slope = low.apply("power", -1, 1)
	case "atan":
		slope = one.plusProduct(one, low.apply("power", 2, 1)).apply("power", -1, 1)
	case "tan":
		slope = one.plusProduct(one, low.apply(f, 0, 0).apply("power", 2, 1))
	case "tanh":
		slope = one.plusProduct(jet{poly.At(-1)}, low.apply(f, 0, 0).apply("power", 2, 1))
	case "cos":
		slope = low.apply("sin", 0, 0).times(poly.At(-1))
	case "abs":
		if slope = one.times(poly.At(math.Copysign(1, a[0].Lo))); !(a[0].Lo > 0 || a[0].Hi < 0) {
			slope = append(jet{{Lo: -1, Hi: 1}}, slices.Repeat(jet{poly.Reals}, len(low)-1)...)
		}
	default:
		slope = low.apply(map[string]string{"exp": "exp", "sin": "cos", "sinh": "cosh", "cosh": "sinh"}[f], 0, 0)
	}
	for k := 1; k < len(a); k++ {
		rate = append(rate, a[k].Times(poly.At(float64(k))))
	}
	for k, c := range slope.times(rate...) {
		y = append(y, c.Times(ratio(1, k+1)))
	}
	return y
}

// image encloses f on a. It takes the root of a negative number for zero, since Hull.Lift shows that there is none.
func image(a poly.Interval, f string, p, q int) poly.Interval {
	switch {
	case f == "abs":
		return a.Abs()
	case f != "power":
		return a.Image(f)
	case p < 0:
		return image(a, f, -p, q).Inverse()
	case p == 0:
		return poly.At(1)
	case q == 1:
		return a.Pow(p)
	}
	const tiny = 0x1p-1000
	root := poly.Interval{Lo: max(a.Lo, tiny), Hi: max(a.Hi, tiny)}.Image("log").Times(ratio(p, q)).Image("exp")
	if a.Lo < tiny || root.Lo < 0 {
		root.Lo = 0
	}
	return root
}

// on returns p of the jets of its variables, which have the given length.
func (p quick) on(variable func(int) jet, length int) jet {
	sum := make(jet, length)
	for _, t := range p {
		product := constant(poly.At(1), length)
		for i, exponent := range t.monomial.Factors() {
			product = product.times(variable(i).apply("power", exponent, 1)...)
		}
		sum = sum.plusProduct(product, jet{t.coefficient})
	}
	return sum
}

// A Field encloses the true values of some polynomials of a problem, with its lifted terms as the functions they are.
type Field struct {
	problem          *model.Problem
	polys, arguments []quick
}

// NewField prepares polynomials in the user's units, such as p.Dynamics.
func NewField(p *model.Problem, polys []poly.Poly) *Field {
	f := &Field{problem: p, arguments: make([]quick, len(p.Variables))}
	for _, q := range polys {
		f.polys = append(f.polys, newQuick(q))
	}
	for i, v := range p.Variables {
		if v.Lift != nil {
			f.arguments[i] = newQuick(v.Lift.Argument)
		}
	}
	return f
}

// Enclose returns the polynomials' values on a box, and jacobian[k][i], the slopes of the kth along variable i.
// The box has an entry for each variable that is not lifted. It is not ok if a term may be undefined or steep there.
func (f *Field) Enclose(box []poly.Interval) (values []poly.Interval, jacobian [][]poly.Interval, ok bool) {
	values, jacobian, ok = make([]poly.Interval, len(f.polys)), make([][]poly.Interval, len(f.polys)), true
	jets := make([]jet, len(f.arguments))
	variable := func(i int) jet { return jets[i] }
	for along := range f.problem.Unlifted() {
		for i, v := range f.problem.Variables {
			if l := v.Lift; l != nil {
				argument := f.arguments[i].on(variable, 2)
				jets[i] = argument.apply(l.Function, l.Exponent[0], l.Exponent[1])
				ok = ok && isDefined(l, argument[0])
			} else if jets[i] = constant(box[i], 2); i == along {
				jets[i][1] = poly.At(1)
			}
		}
		for k, p := range f.polys {
			y := p.on(variable, 2)
			values[k], jacobian[k] = y[0], append(jacobian[k], y[1])
			ok = ok && y[0].Size()+y[1].Size() <= math.MaxFloat64
		}
	}
	return values, jacobian, ok
}

// isDefined reports whether a term has a value for every argument of a.
func isDefined(l *model.Lift, a poly.Interval) bool {
	values := image(a, l.Function, l.Exponent[0], l.Exponent[1])
	return values != poly.Reals && values.Lo <= values.Hi && (l.Exponent[1] <= 1 || a.Lo >= 0)
}
