package notation

import (
	"math/big"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// arities gives the number of arguments of each built-in function.
var arities = map[string]int{
	"sin": 1, "cos": 1, "sqrt": 1, "abs": 1, "norm": 1, "Norm": 1, "maxnorm": 1, "sum": 1, "prod": 1, "float": 1,
	"Rational": 2, "Fraction": 2, "pow": 2, "power": 2, "Power": 2, "mod": 2, "mod1": 2,
}

// recasts tells how to rewrite a system so that it does without a function.
var recasts = func() map[string]string {
	recasts := map[string]string{}
	for names, recast := range map[string]string{
		"exp Exp":                    "To recast exp(x), add a state z that stands for it, with z' = z x', and bound z too.",
		"log ln Log log10 log2":      "To recast log(x), add states z for it and r for 1/x, with z' = r x' and r' = -r^2 x'.",
		"tanh Tanh":                  "To recast tanh(x), add a state z in [-1, 1] that stands for it, with z' = (1 - z^2) x'.",
		"tan Tan":                    "To recast tan(x), add a state z that stands for it, with z' = (1 + z^2) x'.",
		"sinh cosh Sinh Cosh":        "To recast these, add states s for sinh(x) and c for cosh(x), with s' = c x' and c' = s x'.",
		"sqrt":                       "To recast a root of x, take the root as the state: with x = z^2, z' = x'/(2z). In a constraint, square both sides.",
		"abs":                        "An absolute value may stand alone on one side of a constraint, as in |x| <= 1, or in a sum such as |x| + |y| <= 1. In an equation, use a polynomial fit.",
		"sign sgn Sign sat max min":  "Use a polynomial fit, or put a bounded input in its place: input: u in [-1, 1].",
		"atan arctan asin acos cbrt": "Use a polynomial fit, or put a bounded input in its place: input: u in [-1, 1].",
	} {
		for name := range strings.FieldsSeq(names) {
			recasts[name] = recast
		}
	}
	return recasts
}()

func isCall(n *node, names ...string) bool {
	return n.Op == syntax.Call && slices.Contains(names, n.Text) && len(n.Kids) == 1 && n.Primes == 0 && !n.Next
}

func isNorm(n *node) bool { return isCall(n, "norm", "Norm") }

// squaredNorm returns the sum of the squares of the entries between a norm's bars.
func (r *reader) squaredNorm(n *node, in *scope) (poly.Poly, bool) {
	entries, sum := r.operands(n.Kids[0], in), r.newTotal(n.Range)
	ok := entries != nil
	for _, entry := range entries {
		square, squared := r.square(n.Range, entry)
		ok = ok && squared && sum.addAll(square, false)
	}
	return sum.poly(), ok
}

func (r *reader) call(n *node, in *scope) (poly.Poly, bool) {
	function, arity := r.symbols[n.Text], arities[n.Text]
	if function != nil && function.kind == functionKind {
		function.used, arity = true, len(function.formal)
	} else {
		function = nil
	}
	switch {
	case n.Text == component:
		return r.componentOf(n)
	case n.Primes > 0 || n.Next:
		r.log.Fault(n.Range, "Write the derivative out.", "Only a state has a derivative or a next value, and %s is a function.", n.Text)
		return poly.Poly{}, false
	case len(n.Kids) != arity:
		r.log.Fault(n.Range, "", "%s is given %d arguments, and takes %d.", n.Text, len(n.Kids), arity)
		return poly.Poly{}, false
	case function == nil && (isNorm(n) || isCall(n, "maxnorm")):
		r.log.Fault(n.Range, "Square it, or let it stand alone on one side of a constraint.", "A norm is not a polynomial.")
		return poly.Poly{}, false
	case function == nil && n.Kids[0].Op == syntax.Loop && (n.Text == "sum" || n.Text == "prod"):
		return r.series(n, in)
	case function == nil && n.Text == "sum":
		return r.sumOfEntries(n, in)
	case function == nil && strings.HasPrefix(strings.ToLower(n.Text), "pow"):
		return r.power(n, in)
	case function == nil && (n.Text == "Rational" || n.Text == "Fraction"):
		n.Op = syntax.Fraction
		return r.evaluate(n, in)
	}
	arguments, ok := make([]poly.Poly, arity), true
	for i, kid := range n.Kids {
		if function != nil && r.passesFamily(function.formal[i], kid, in) {
			continue
		}
		var argumentOK bool
		arguments[i], argumentOK = r.evaluate(kid, in)
		ok = ok && argumentOK
	}
	if !ok {
		return poly.Poly{}, false
	}
	if function == nil {
		return r.builtin(n, arguments)
	}
	var inner *scope
	for i, name := range function.formal {
		if !r.passesFamily(name, n.Kids[i], in) {
			inner = &scope{name, arguments[i], inner}
		}
	}
	return r.evaluate(function.body, inner)
}

// passesFamily reports whether an argument is the x of V(x), where x is all the states in both the call and the definition.
func (r *reader) passesFamily(formal string, argument *node, in *scope) bool {
	return argument.IsName() && argument.Text == formal && r.isVariables(formal, in)
}

func (r *reader) builtin(n *node, arguments []poly.Poly) (poly.Poly, bool) {
	x := arguments[0]
	switch n.Text {
	case "sin", "cos":
		sine, cosine, ok := r.sineAndCosine(n.Range, x)
		if n.Text == "cos" {
			return cosine, ok
		}
		return sine, ok
	case "float":
		return x, true
	case "sqrt":
		return r.root(n.Range, x)
	case "abs":
		if x.Degree() > 0 {
			r.log.Fault(n.Range, recasts["abs"], "An absolute value is not a polynomial.")
		} else if r.compare(n.Range, x.Coefficient(poly.One), poly.Number{}) < 0 {
			x = x.Neg()
		}
		return x, x.Degree() == 0
	case "mod", "mod1":
		a, aOK := wholeValue(x)
		if m, mOK := wholeValue(arguments[1]); aOK && mOK && m > 0 {
			first := len(n.Text) - len("mod")
			return poly.Constant(poly.Int(int64(first + modulo(a-first, m)))), true
		}
	}
	r.log.Fault(n.Range, "", "%s takes two whole numbers, of which the second is positive.", n.Text)
	return poly.Poly{}, false
}

func (r *reader) root(at place, p poly.Poly) (poly.Poly, bool) {
	if p.Degree() > 0 {
		r.log.Fault(at, recasts["sqrt"], "The square root of something that varies is not a polynomial.")
		return poly.Poly{}, false
	}
	c := p.Coefficient(poly.One)
	if !r.spend(at, enclosingWork*weight(c)) {
		return poly.Poly{}, false
	}
	root, err := c.Sqrt()
	if err != nil {
		r.log.Fault(at, "", "This is the square root of a negative number.")
	}
	return poly.Constant(root), err == nil && r.fits(at, root)
}

// series evaluates a sum or a product over an index.
func (r *reader) series(n *node, in *scope) (poly.Poly, bool) {
	sum, product := r.newTotal(n.Range), one
	ok := true
	complete := r.expand(clause{node: n.Kids[0], scope: in}, func(c clause) {
		var term poly.Poly
		if ok {
			term, ok = r.evaluate(c.node, c.scope)
		}
		if ok && n.Text == "sum" {
			ok = sum.addAll(term, false)
		} else if ok {
			product, ok = r.times(n.Range, product, term)
		}
	})
	if n.Text == "sum" {
		return sum.poly(), ok && complete
	}
	return product, ok && complete
}

// sineAndCosine expands those of a whole-number combination of angles, by the addition formulas.
func (r *reader) sineAndCosine(at place, argument poly.Poly) (sine, cosine poly.Poly, ok bool) {
	sine, cosine, ok = poly.Poly{}, one, true
	for _, term := range argument.Terms() {
		s, c, turns, known := r.rotation(at, term)
		if !known || !r.allowsDegree(at, turns*s.Degree()) {
			return sine, cosine, false
		}
		for ; ok && turns > 0; turns-- {
			sine, cosine, ok = r.rotate(at, [2]poly.Poly{sine, cosine}, [2]poly.Poly{s, c})
		}
	}
	return sine, cosine, ok
}

// rotate returns the sine and the cosine of a sum, from those of its two parts.
func (r *reader) rotate(at place, a, b [2]poly.Poly) (sine, cosine poly.Poly, ok bool) {
	product := func(i, j int) poly.Poly {
		p, _ := r.times(at, a[i], b[j])
		return p
	}
	sine, _ = r.plus(at, product(0, 1), product(1, 0), false)
	cosine, _ = r.minus(at, product(1, 1), product(0, 0))
	return sine, cosine, !r.stopped()
}

// rotation gives one term of a sine's argument as a number of turns by an angle whose sine and cosine are known.
func (r *reader) rotation(at place, term poly.Term) (sine, cosine poly.Poly, turns int, ok bool) {
	if term.Monomial == poly.One {
		return r.phase(at, term.Coefficient)
	}
	var angle *symbol
	for variable := range term.Monomial.Factors() {
		if angle = r.angleAt(variable); angle == nil {
			r.notAnAngle(at, variable)
			return sine, cosine, 0, false
		}
	}
	turns, isWhole := wholeValue(poly.Constant(term.Coefficient))
	if !isWhole || term.Monomial.Degree() > 1 {
		r.log.Fault(at, "For sin(a/2), take a/2 as the angle.", "A sine or a cosine must be of a whole-number combination of angles, such as a - 2b.")
		return sine, cosine, 0, false
	}
	if sine = poly.Variable(angle.variable); turns < 0 {
		sine, turns = sine.Neg(), -turns
	}
	return sine, poly.Variable(angle.variable + 1), turns, true
}

func (r *reader) notAnAngle(at place, variable int) {
	mend := "Make its argument a state of its own, such as p' = 1, and add the line angle: p."
	if variable < r.time && r.problem.Variables[variable].Role == model.State {
		mend = "Add the line angle: " + r.problem.Variables[variable].Name + ", and drop its bounds. It is then taken round the whole circle."
	}
	r.log.Fault(at, mend, "A sine or a cosine is a polynomial only where its argument is declared as an angle.")
}

// phase gives a constant as turns by π/12, whose sine and cosine are (√6 ∓ √2)/4.
func (r *reader) phase(at place, c poly.Number) (sine, cosine poly.Poly, turns int, ok bool) {
	turns, ok = twelfthsOf(c)
	if !ok {
		r.log.Fault(at, "Write sin(a + c) as sin(a) cos(c) + cos(a) sin(c), with decimals for cos(c) and sin(c).",
			"Corral knows the exact sine and cosine of a constant only at the multiples of pi/12.")
		return sine, cosine, 0, false
	}
	six, _ := poly.Fraction(6, 16).Sqrt()
	two, _ := poly.Fraction(2, 16).Sqrt()
	return poly.Constant(six.Minus(two)), poly.Constant(six.Plus(two)), turns, true
}

// twelfthsOf returns the k of c = kπ/12, modulo a whole turn, if it is a whole number.
func twelfthsOf(c poly.Number) (int, bool) {
	twelfths, _ := c.Times(poly.Int(12)).Over(poly.Pi())
	count, rational := twelfths.Rat()
	if !rational || !count.IsInt() {
		return 0, false
	}
	return int(new(big.Int).Mod(count.Num(), big.NewInt(24)).Int64()), true
}
