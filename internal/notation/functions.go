package notation

import (
	"slices"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// elementary are the functions of one argument that apply takes.
var elementary = strings.Fields("abs exp log tan sinh cosh tanh asin acos atan")

// arities gives the number of arguments of each built-in function. min and max may have more.
var arities = func() map[string]int {
	arities := map[string]int{"Rational": 2, "pow": 2, "mod": 2, "mod1": 2, "min": 2, "max": 2}
	for _, name := range append(strings.Fields("sin cos sqrt cbrt log10 log2 sat norm Norm maxnorm sum prod"),
		elementary...) {
		arities[name] = 1
	}
	return arities
}()

// jumps are the functions that are not continuous.
var jumps = strings.Fields("sign sgn Sign floor ceil round heaviside Heaviside heav atan2")

func (r *reader) refuseJump(at place, name string) {
	r.log.Fault(at, "Use a steep function that does not, such as tanh(20x) for sign(x), or put a bounded input "+
		"in its place.",
		"%s jumps, and Corral's proofs need a continuous system.", name)
}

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
		r.log.Fault(n.Range, "Write the derivative out.",
			"Only a state has a derivative or a next value, and %s is a function.", n.Text)
		return poly.Poly{}, false
	case len(n.Kids) != arity && (function != nil || n.Text != "min" && n.Text != "max" || len(n.Kids) < 2):
		r.log.Fault(n.Range, "", "%s is given %d arguments, and takes %d.", n.Text, len(n.Kids), arity)
		return poly.Poly{}, false
	case function == nil && isNorm(n):
		if square, ok := r.squaredNorm(n, in); ok {
			return r.raiseTo(n.Range, square, half)
		}
		return poly.Poly{}, false
	case function == nil && isCall(n, "maxnorm"):
		r.log.Fault(n.Range, "Write it with max and abs.",
			"This norm may only stand alone on one side of a constraint.")
		return poly.Poly{}, false
	case function == nil && n.Kids[0].Op == syntax.Loop && (n.Text == "sum" || n.Text == "prod"):
		return r.series(n, in)
	case function == nil && n.Text == "sum":
		return r.sumOfEntries(n, in)
	case function == nil && n.Text == "pow":
		return r.power(n, in)
	case function == nil && n.Text == "Rational":
		n.Op = syntax.Fraction
		return r.evaluate(n, in)
	}
	arguments, ok := make([]poly.Poly, len(n.Kids)), true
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

// passesFamily reports whether an argument is the x of V(x), where x is all the states in both the call and the
// definition.
func (r *reader) passesFamily(formal string, argument *node, in *scope) bool {
	return argument.IsName() && argument.Text == formal && r.isVariables(formal, in)
}

func (r *reader) builtin(n *node, arguments []poly.Poly) (poly.Poly, bool) {
	x, at, ok := arguments[0], n.Range, true
	switch n.Text {
	case "sin", "cos":
		whole, ok := r.turnBy(at, x)
		return whole[slices.Index([]string{"sin", "cos"}, n.Text)], ok
	case "sqrt":
		return r.raiseTo(at, x, half)
	case "cbrt":
		return r.raiseTo(at, x, poly.Constant(poly.Fraction(1, 3)))
	case "log10", "log2":
		unit, _ := poly.Elementary("log", poly.Int(map[string]int64{"log10": 10, "log2": 2}[n.Text]))
		scale, _ := poly.Int(1).Over(unit)
		x, ok = r.apply(at, "log", x)
		return x.Scale(scale), ok
	case "sat":
		return r.clamp(at, x, poly.Int(-1), poly.Int(1))
	case "min", "max":
		return r.extremeOf(n, arguments)
	case "mod", "mod1":
		a, aOK := wholeValue(x)
		if m, mOK := wholeValue(arguments[1]); aOK && mOK && m > 0 {
			first := len(n.Text) - len("mod")
			return poly.Constant(poly.Int(int64(first + modulo(a-first, m)))), true
		} else if x.Degree() > 0 {
			r.refuseJump(at, "A remainder")
		}
		r.log.Fault(at, "", "%s takes two whole numbers, of which the second is positive.", n.Text)
		return poly.Poly{}, false
	}
	return r.apply(at, n.Text, x)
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
