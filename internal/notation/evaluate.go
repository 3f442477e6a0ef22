package notation

import (
	"math"
	"slices"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// evaluate returns the exact value of an expression. Where it fails, the fault has been reported.
func (r *reader) evaluate(n *node, in *scope) (poly.Poly, bool) {
	if !r.descend(n) {
		return poly.Poly{}, false
	}
	defer r.ascend()
	switch r.settle(n, in); n.Op {
	case syntax.Bad:
	case syntax.Literal:
		return r.literal(n)
	case syntax.Var:
		return r.lookUp(n, in)
	case syntax.Sum:
		return r.sum(n, in)
	case syntax.Product:
		if r.showsArray(n, in) {
			return r.contracted(n, in)
		}
		return r.product(n, in)
	case syntax.Fraction:
		top, topOK := r.evaluate(n.Kids[0], in)
		bottom, bottomOK := r.reciprocal(n.Kids[1], in)
		if topOK && bottomOK {
			return r.times(n.Range, top, bottom)
		}
	case syntax.Power:
		return r.power(n, in)
	case syntax.Call:
		return r.call(n, in)
	case syntax.List:
		return r.bracket(n, in)
	case syntax.Relation:
		r.log.Fault(n.Range,
			"Write the constraints of X by themselves, and those of another set after start: or target:.",
			"A single value is needed here, and this is a constraint.")
	default:
		r.log.Fault(n.Range, "", "A single value is needed here.")
	}
	return poly.Poly{}, false
}

// descend accounts for one more level of the evaluation, which ascend ends.
func (r *reader) descend(n *node) bool {
	if r.depth >= maxDepth {
		return r.refuse(n.Range, "Define each name above its first use.",
			"Definitions and brackets may be nested at most %d deep.", maxDepth)
	}
	if !r.spend(n.Range, 1) {
		return false
	}
	r.depth++
	return true
}

func (r *reader) ascend() { r.depth-- }

func (r *reader) bracket(n *node, in *scope) (poly.Poly, bool) {
	switch {
	case n.Primes > 0:
		r.log.Fault(n.Range, "Put the prime on a name, as in x'.", "Only a state has a derivative.")
	case len(n.Kids) == 2 && r.isDecimalComma(n.Kids[0], n.Kids[1]):
		r.log.Fault(n.Range, "Write a decimal with a point.", "A comma cannot stand inside a number.")
	case len(n.Kids) > 1 || n.Text == "_":
		r.log.Fault(n.Range, "Write each entry as an equation of its own.",
			"A single value is needed here, and this is a list.")
	default:
		return r.evaluate(n.Kids[0], in)
	}
	return poly.Poly{}, false
}

func (r *reader) sum(n *node, in *scope) (poly.Poly, bool) {
	t, ok := r.newTotal(n.Range), true
	for _, kid := range n.Kids {
		term, termOK := r.evaluate(kid, in)
		ok = ok && termOK && t.addAll(term, kid.Join == "-")
	}
	return t.poly(), ok
}

func (r *reader) product(n *node, in *scope) (product poly.Poly, ok bool) {
	for i, kid := range n.Kids {
		var factor poly.Poly
		var factorOK bool
		if i > 0 && kid.Join == "/" {
			factor, factorOK = r.reciprocal(kid, in)
			factorOK = factorOK && r.checkDivisor(kid, n.Kids[i+1:])
		} else {
			factor, factorOK = r.evaluate(kid, in)
		}
		switch {
		case i == 0:
			product, ok = factor, factorOK
		case ok && factorOK:
			product, ok = r.times(n.Range, product, factor)
		default:
			ok = false
		}
	}
	return product, ok
}

// checkDivisor looks at how far a divisor reaches, where a product with no sign follows it.
func (r *reader) checkDivisor(divisor *node, after []*node) bool {
	if isLoose(divisor) {
		r.log.Fault(divisor.Range, "Put brackets around the divisor, or * after it.",
			"It is not clear how much of this is the divisor.")
		return false
	}
	if len(after) > 0 && (after[0].Join == "" ||
		after[0].Join == " " && (divisor.Op == syntax.Var || divisor.Op == syntax.Power || isConstantName(after[0]))) {
		r.log.Notice(divisor.To(after[0].Range), "Write brackets to divide by the whole product.",
			"Only %s is read as the divisor: %s multiplies the quotient.", r.quote(divisor.Range),
			r.quote(after[0].Range))
	}
	return true
}

func isConstantName(n *node) bool { return n.IsName() && n.Text == "pi" }

func (r *reader) reciprocal(n *node, in *scope) (poly.Poly, bool) {
	divisor, ok := r.evaluate(n, in)
	switch power := inner(n); {
	case !ok:
		return poly.Poly{}, false
	case isLoose(n) && divisor.Degree() > 0:
		return one, r.checkDivisor(n, nil)
	case divisor.Degree() > 0 && power.Op == syntax.Power && power.Kids[1].Op == syntax.Literal &&
		power.Kids[0].Op != syntax.Call:
		minus := &node{Op: syntax.Sum,
			Kids: []*node{{Op: syntax.Literal, Range: power.Kids[1].Range, Text: power.Kids[1].Text, Join: "-"}}}
		return r.power(&node{Range: n.Range, Kids: []*node{power.Kids[0], minus}}, in) // 1/q² shares the lift of 1/q
	}
	return r.invert(n.Range, divisor)
}

func (r *reader) power(n *node, in *scope) (poly.Poly, bool) {
	exponent, exponentOK := r.evaluate(n.Kids[1], in)
	whole, isWhole := wholeValue(exponent)
	var base poly.Poly
	var baseOK bool
	switch bars := n.Kids[0]; {
	case bars.Op == syntax.Var && bars.Text == euler && len(bars.Kids) == 0 && !r.isScalar(euler, in):
		if baseOK = true; exponentOK && !isLoose(n.Kids[1]) {
			return r.apply(n.Range, "exp", exponent)
		}
	case isWhole && whole%2 == 0 && r.symbols[bars.Text] == nil && (isNorm(bars) || isCall(bars, "abs")):
		base, baseOK = r.squaredNorm(bars, in)
		exponent = exponent.Times(half)
	default:
		base, baseOK = r.evaluate(bars, in)
	}
	if baseOK && exponentOK && isLoose(n.Kids[1]) {
		r.log.Fault(n.Kids[1].Range, "Put brackets around the exponent.",
			"It is not clear how much of this is the exponent.")
	} else if baseOK && exponentOK {
		return r.raiseTo(n.Range, base, exponent)
	}
	return poly.Poly{}, false
}

// wholeValue returns p as an int, if it is a whole number of moderate size.
func wholeValue(p poly.Poly) (int, bool) {
	value, rational := p.Coefficient(poly.One).Rat()
	if p.Degree() > 0 || !rational || !value.IsInt() || !value.Num().IsInt64() {
		return 0, false
	}
	n := value.Num().Int64()
	return int(n), -math.MaxInt32 <= n && n <= math.MaxInt32
}

// whole evaluates a whole number. what begins the sentence of the fault.
func (r *reader) whole(n *node, in *scope, what string) (int, bool) {
	p, ok := r.evaluate(n, in)
	value, isWhole := wholeValue(p)
	if ok && !isWhole {
		r.log.Fault(n.Range, "", "%s must be a whole number, of at most nine digits.", what)
	}
	return value, ok && isWhole
}

// constant evaluates a number.
func (r *reader) constant(n *node, in *scope, what string) (poly.Number, bool) {
	p, ok := r.evaluate(n, in)
	if ok && p.Degree() > 0 {
		r.log.Fault(n.Range, "", "%s must be a constant.", what)
	}
	return p.Coefficient(poly.One), ok && p.Degree() == 0
}

func (r *reader) lookUp(v *node, in *scope) (poly.Poly, bool) {
	plain := v.Primes == 0 && !v.Next
	switch bound := in.find(v.Text); {
	case len(v.Kids) > 0 || !plain && bound == nil:
	case bound != nil && plain:
		return bound.value, true
	case bound != nil:
		r.log.Fault(v.Range, "", "Only a state has a derivative or a next value, and %s is not one.", v.Text)
		return poly.Poly{}, false
	case v.Text == "pi":
		return poly.Constant(poly.Pi()), true
	case v.Text == "t" && r.symbols["t"] == nil:
		r.timeAt = v.Range
		if !r.numbered {
			r.log.Fault(v.Range, "", "A range or an index must be a constant, and t varies.")
		}
		return poly.Variable(r.time), r.numbered
	}
	if len(v.Kids) == 0 && r.isArray(v.Text, in) {
		r.log.Fault(v.Range, "Give an index, as in "+v.Text+"[1].",
			"%s is a vector, and a single value is needed here.", v.Text)
		return poly.Poly{}, false
	}
	names := r.memberNames(v, in)
	if len(names) == 1 && r.symbols[names[0]] != nil {
		return r.valueOf(r.symbols[names[0]], v)
	}
	if len(names) == 1 {
		r.outOfRange(v.Range, names[0])
	} else if slices.ContainsFunc(v.Kids, func(index *node) bool { return index.Op == syntax.Run }) {
		r.log.Fault(v.Range, "Write a family, as in x[i] for i in 1..N.",
			"A single value is needed here, and this is a list.")
	}
	return poly.Poly{}, false
}

// valueOf returns the value of a symbol, or of the derivative or the next value that v asks for.
func (r *reader) valueOf(s *symbol, v *node) (poly.Poly, bool) {
	s.used = true
	switch isMap := r.problem.IsMap; {
	case s.kind != stateKind && (v.Primes > 0 || v.Next):
		r.log.Fault(v.Range, "", "Only a state has a derivative or a next value, and %s is not one.", s.name)
	case s.kind == definitionKind:
		return r.force(s, v.Range)
	case !s.varies():
		r.log.Fault(v.Range, "", "%s needs its arguments or its index, in brackets.", s.name)
	case !r.numbered:
		r.log.Fault(v.Range, "", "A range or an index must be a constant, and %s varies.", s.name)
	case v.Next && !isMap || v.Primes > 0 && isMap:
		r.log.Fault(v.Range, "Write x' = for a flow, or x+ = for a map, throughout.",
			"The system mixes a flow and a map.")
	case v.Primes == 0 && !v.Next && s.angle > 0:
		return poly.Variable(s.angle), true
	case !v.Next && v.Primes < max(s.derivatives, 1):
		return poly.Variable(s.variableOf(v.Primes)), true
	case v.Primes > s.derivatives:
		r.log.Fault(v.Range, "", "The equation of %s gives only its derivative of order %d.", s.name, s.derivatives)
	case s.turned != nil:
		r.log.Fault(v.Range, "Write its next sine and cosine out.",
			"The next value of the angle %s is not given.", s.name)
	default:
		return r.force(s, v.Range)
	}
	return poly.Poly{}, false
}

// variableOf returns the variable of a derivative of s. An angle takes two before its first.
func (s *symbol) variableOf(primes int) int { return s.variable + primes + min(s.angle, 1) }

// force returns the value of a definition, or the rate of a state, and works it out the first time.
func (r *reader) force(s *symbol, at place) (poly.Poly, bool) {
	switch {
	case s.done:
		return s.value, !s.failed
	case s.kind == stateKind:
		return r.rateOf(s)
	case s.busy:
		r.log.Fault(at, "For a flow write "+s.name+"' =, and for a map "+s.name+"+ =.",
			"%s is defined in terms of itself.", s.name)
		return poly.Poly{}, false
	}
	s.busy = true
	value, ok := r.evaluate(s.body, s.scope)
	s.value, s.busy, s.failed = value, false, !ok || s.statement.Broken
	s.done = s.failed || len(r.unsolved) == 0 || !r.holdsUnknowns(value)
	return s.value, !s.failed
}
