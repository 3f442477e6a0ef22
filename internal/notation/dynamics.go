package notation

import (
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// readDynamics gives each state variable its derivative or its next value.
func (r *reader) readDynamics() {
	if len(r.states) == 0 {
		if len(r.log.Faults) == 0 {
			r.log.Fault(place{}, "Write one for each state: x' = ... for a flow, or x+ = ... for a map.", "The text has no equation of motion.")
		}
		r.mute = true
	}
	for _, s := range r.definitions {
		if s.kind == definitionKind { // in reading order, which keeps a long chain of them shallow
			r.force(s, s.at)
		}
	}
	for _, s := range r.states {
		rate, ok := r.force(s, s.at)
		var rates []poly.Poly
		for primes := 1; primes < s.derivatives; primes++ {
			rates = append(rates, poly.Variable(s.variableOf(primes)))
		}
		if rates = append(rates, rate); s.angle > 0 {
			rates = append(r.turning(s, rates[0], ok), rates[1:]...)
		}
		for _, rate := range rates {
			ok = ok && r.checkVariables(s.node.Range, rate, "", model.Input, model.Uncertain, model.Time)
		}
		r.problem.Dynamics = append(r.problem.Dynamics, rates...)
	}
}

// turning returns the motion of an angle's sine and cosine, from that of the angle.
func (r *reader) turning(angle *symbol, rate poly.Poly, ok bool) []poly.Poly {
	var sine, cosine poly.Poly
	if ok && r.problem.IsMap {
		sine, cosine, _ = r.sineAndCosine(angle.node.Range, rate)
	} else if ok {
		sine, _ = r.times(angle.at, poly.Variable(angle.variable+1), rate)
		cosine, _ = r.times(angle.at, poly.Variable(angle.variable).Neg(), rate)
	}
	return []poly.Poly{sine, cosine}
}

// solve finds the highest derivative of s from an equation a·x⁽ⁿ⁾ + b = 0, where a is a constant.
func (r *reader) solve(s *symbol) (poly.Poly, bool) {
	r.solving = s
	left, leftOK := r.evaluate(s.node.Kids[0], s.scope)
	right, rightOK := r.evaluate(s.node.Kids[1], s.scope)
	if !leftOK || !rightOK {
		return poly.Poly{}, false
	}
	difference, ok := r.minus(s.node.Range, right, left)
	factor := difference.Derivative(r.unknown)
	if ok && (factor.Degree() > 0 || factor.IsZero()) {
		r.log.Fault(s.node.Range, "Its highest derivative must have a constant factor other than zero.", "This equation cannot be solved for the motion of %s as a polynomial.", s.name)
		return poly.Poly{}, false
	}
	rest := difference.Minus(factor.Times(poly.Variable(r.unknown)))
	if inverse, inverted := r.inverse(s.at, factor.Coefficient(poly.One).Neg()); ok && inverted {
		return r.times(s.node.Range, rest, inverse)
	}
	return poly.Poly{}, false
}

// boundedBy says where each variable that is not a state gets its range.
var boundedBy = map[model.Role]string{
	model.Input:     "Bound an input under the key input.",
	model.Uncertain: "Bound it under the key uncertain.",
	model.Time:      "The key horizon bounds time.",
}

// checkVariables checks that p, which is what, uses only the states and the roles that are allowed.
func (r *reader) checkVariables(at place, p poly.Poly, what string, allowed ...model.Role) bool {
	for _, variable := range p.Variables() {
		if angle := r.angleAt(variable); angle != nil {
			r.log.Fault(at, "Use sin("+angle.name+") and cos("+angle.name+"): for instance, cos("+angle.name+") >= 0 is half the circle.",
				"The angle %s may appear only inside a sine or a cosine.", angle.name)
			return false
		}
		v := r.problem.Variables[variable]
		if mend, ok := boundedBy[v.Role]; ok && !slices.Contains(allowed, v.Role) {
			role := strings.Replace(string(v.Role), "uncertain", "uncertain parameter", 1)
			r.log.Fault(at, mend, "%s cannot depend on the %s %s.", what, role, v.Name)
			return false
		}
	}
	return r.inScale(at, p)
}

// named returns the symbols that n lists: x, x[1..3], x1, ..., x3, or a whole family.
func (r *reader) named(n *node, in *scope) (symbols []*symbol) {
	var names []string
	switch {
	case n.IsName() && r.isVariables(n.Text, in):
		return r.families[n.Text].members()
	case n.Op == syntax.Run:
		names = r.runNames(n, in)
	case n.Op == syntax.Ref || n.Op == syntax.Var:
		if r.settle(n, in); n.Op == syntax.Var {
			names = r.memberNames(n, in)
			break
		}
		fallthrough
	default:
		if n.Op != syntax.Bad {
			r.log.Fault(n.Range, "", "A list of names is needed here.")
		}
	}
	for _, name := range names {
		if r.symbols[name] == nil {
			r.outOfRange(n.Range, name)
			return nil
		}
		symbols = append(symbols, r.symbols[name])
	}
	return symbols
}
