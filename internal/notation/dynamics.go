package notation

import (
	"math/bits"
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
			r.log.Fault(place{}, "Write one for each state: x' = ... for a flow, or x+ = ... for a map.",
				"The text has no equation of motion.")
		}
		r.mute = true
	}
	for _, s := range r.definitions {
		if s.kind == definitionKind { // in reading order, which keeps a long chain of them shallow
			r.force(s, s.at)
		}
	}
	for _, s := range r.states {
		rates, ok := r.ratesOf(s)
		for _, rate := range rates {
			ok = ok && r.checkVariables(s.node.Range, rate, "", model.Input, model.Uncertain, model.Time)
		}
		r.problem.Dynamics = append(r.problem.Dynamics, rates...)
	}
}

// ratesOf returns the motion of each variable of a state.
func (r *reader) ratesOf(s *symbol) (rates []poly.Poly, ok bool) {
	if s.turned != nil {
		if s.angle == 0 || s.turned[0] == nil || s.turned[1] == nil {
			r.log.Fault(s.at, "Give both sin("+s.name+")+ and cos("+s.name+")+, and the line angle: "+s.name+".",
				"This does not give the whole motion of an angle.")
			return make([]poly.Poly, 1+min(s.angle, 1)), false
		}
		sine, sineOK := r.evaluate(s.turned[0], nil)
		cosine, cosineOK := r.evaluate(s.turned[1], nil)
		return []poly.Poly{sine, cosine}, sineOK && cosineOK && r.isTurn(s, turn{sine, cosine})
	}
	rate, ok := r.force(s, s.at)
	if !ok {
		rate = poly.Poly{}
	}
	for primes := 1; primes < s.derivatives; primes++ {
		rates = append(rates, poly.Variable(s.variableOf(primes)))
	}
	if rates = append(rates, rate); s.angle > 0 {
		motion := r.turning(s, rates[0])
		rates = append(motion[:], rates[1:]...)
	}
	return rates, ok
}

// rateOf returns the highest derivative of a state. Equations that hold one another's are solved together, by
// the first of them that was asked for. Until then, each such derivative is a passing variable.
func (r *reader) rateOf(s *symbol) (poly.Poly, bool) {
	if s.busy {
		r.reach = min(r.reach, slices.Index(r.unsolved, s))
		return r.unknown(s), true
	}
	first, outerReach := len(r.unsolved), r.reach
	s.busy, r.unsolved, r.reach = true, append(r.unsolved, s), first+1
	var ok bool
	if s.body != nil {
		s.value, ok = r.evaluate(s.body, s.scope)
	} else {
		left, leftOK := r.evaluate(s.node.Kids[0], s.scope)
		right, rightOK := r.evaluate(s.node.Kids[1], s.scope)
		s.value, ok = r.minus(s.node.Range, right, left)
		ok = ok && leftOK && rightOK
	}
	s.failed = !ok || s.statement.Broken
	isExplicit := r.reach > first && s.body != nil
	if s.body != nil && !isExplicit {
		s.value = s.value.Minus(r.unknown(s))
	}
	if r.reach < first {
		r.reach = min(r.reach, outerReach)
		return r.unknown(s), !s.failed
	}
	group := r.unsolved[first:]
	failed := slices.ContainsFunc(group, func(s *symbol) bool { return s.failed }) || !isExplicit && !r.solve(group)
	for _, member := range group {
		member.done, member.failed = true, failed
	}
	r.unsolved, r.reach = r.unsolved[:first], outerReach
	return s.value, !failed
}

// unknown returns the passing variable for the highest derivative of a state.
func (r *reader) unknown(s *symbol) poly.Poly {
	if s.rate == 0 {
		s.rate = r.pass(passing{rate: s})
	}
	return poly.Variable(s.rate)
}

func (r *reader) holdsUnknowns(p poly.Poly) bool {
	return slices.ContainsFunc(p.Variables(), func(v int) bool { return r.passingAt(v).rate != nil })
}

func (r *reader) notLinear(at place, s *symbol) bool {
	r.log.Fault(at, "An equation must be linear in the highest derivatives.",
		"This equation cannot be solved for the motion of %s.", s.name)
	return false
}

// solve replaces the equations M a + b = 0, which are the values of a group of states, by a = −adj(M) b / det M.
func (r *reader) solve(group []*symbol) bool {
	n, at := len(group), group[0].node.Range
	if n > maxCoupled {
		return r.refuse(at, "Solve them for those.",
			"At most %d equations may share their highest derivatives.", maxCoupled)
	}
	columns := make([][]poly.Poly, n+1) // of M, and then −b
	for _, equation := range group {
		rest := equation.value
		for j, s := range group {
			unknown := r.unknown(s)
			factor := equation.value.Derivative(s.rate)
			if r.holdsUnknowns(factor) {
				return r.notLinear(equation.node.Range, s)
			}
			columns[j], rest = append(columns[j], factor), rest.Minus(factor.Times(unknown))
		}
		columns[n] = append(columns[n], rest.Neg())
	}
	determinant := r.determinant(at, columns[:n], 0, map[uint64]poly.Poly{})
	if determinant.IsZero() && !r.stopped() {
		r.log.Fault(at, "Solve the equations for the highest derivatives.",
			"The equations do not determine the motion of %s.", group[0].name)
	}
	if determinant.IsZero() {
		return false
	}
	inverse, ok := r.invert(at, determinant)
	for j := 0; ok && j < n; j++ {
		replaced := slices.Concat(columns[:j], columns[n:], columns[j+1:n])
		group[j].value, ok = r.times(at, r.determinant(at, replaced, 0, map[uint64]poly.Poly{}), inverse)
	}
	return ok
}

// determinant expands the minor that leaves out the rows in taken, and as many first columns.
func (r *reader) determinant(at place, columns [][]poly.Poly, taken uint64, minors map[uint64]poly.Poly) poly.Poly {
	column := bits.OnesCount64(taken)
	if column == len(columns) {
		return one
	} else if minor, known := minors[taken]; known || !r.spend(at, len(columns)) {
		return minor
	}
	sum, negated := r.newTotal(at), false
	for row, entry := range columns[column] {
		if taken>>row&1 == 1 {
			continue
		}
		if !entry.IsZero() {
			term, _ := r.times(at, entry, r.determinant(at, columns, taken|1<<row, minors))
			sum.addAll(term, negated)
		}
		negated = !negated
	}
	minors[taken] = sum.poly()
	return minors[taken]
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
		v := r.passingAt(variable)
		switch {
		case v.angle != nil:
			return r.bareAngle(at, v.angle)
		case variable == r.time && !r.hasHorizon():
			return r.timeless()
		case v.lift == nil:
			v.uses = []int{variable}
		}
		for _, used := range v.uses {
			if role := r.roleOf(used); boundedBy[role] != "" && !slices.Contains(allowed, role) {
				name := "time t"
				if role != model.Time {
					name = strings.Replace(string(role), "uncertain", "uncertain parameter", 1) + " " +
						r.problem.Variables[used].Name
				}
				r.log.Fault(at, boundedBy[role], "%s cannot depend on the %s.", what, name)
				return false
			}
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
