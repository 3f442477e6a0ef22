package notation

import (
	"cmp"
	"slices"
	"strings"

	"corral/internal/notation/syntax"
)

// declareStates defines a state for each equation of motion among the clauses, and returns the others.
func (r *reader) declareStates(clauses []clause) (rest []clause) {
	orders, owned, single := r.ordersOf(clauses), map[string]bool{}, map[string]bool{}
	for _, c := range clauses {
		equation, _ := core(c.node)
		if left, _, ok := sides(equation); ok && left.Op == syntax.Ref && (left.Primes > 0 || left.Next) {
			owned[left.Text] = true
		} else if only := r.onlyRate(equation, orders); only != "" {
			owned[only] = true
		}
		equation.Walk(func(n *node) {
			if n.Op == syntax.Ref && n.Primes > 0 &&
				(len(n.Kids) == 0 || len(n.Kids) == 1 && n.Kids[0].Kids[0].Text == "t") {
				single[n.Text] = true
			}
		})
	}
	if len(owned) > 1 {
		r.refuseEqualsForIn(owned)
	}
	if len(orders) == 0 && len(owned) == 0 {
		r.unloopRecurrence(clauses)
	}
	for _, c := range clauses {
		equation, indices := core(c.node)
		left, right, isEquation := sides(equation)
		switch {
		case !isEquation || isInitialValue(left, orders, single):
			rest = append(rest, c)
		case left.Op == syntax.Call && left.Next:
			r.declareTurned(c, left)
		case left.Op == syntax.Ref && (left.Next || left.Primes == 0 && r.isStep(left, right, indices, orders)):
			r.declareEquation(c, left, true)
		default:
			if subject := r.subjectOf(equation, orders, owned); subject != nil {
				r.declareEquation(c, subject, false)
			} else {
				rest = append(rest, c)
			}
		}
	}
	return rest
}

// refuseEqualsForIn reports y = [a, b] for one of several states, which would make a vector of x in x' = y.
func (r *reader) refuseEqualsForIn(states map[string]bool) {
	for _, s := range r.definitions {
		if states[s.name] && s.kind == vectorKind && isInterval(s.body) && !holdsNames(s.body) {
			r.log.Fault(s.at, "For a range, write "+s.name+" in "+r.quote(s.body.Range)+".",
				"%s is a state, and cannot equal a list.", s.name)
			s.done, s.used = true, true
			delete(r.symbols, s.name)
		}
	}
}

// ordersOf returns the highest derivative of each name in the equations.
func (r *reader) ordersOf(clauses []clause) map[string]int {
	orders := map[string]int{}
	unprimed := map[string]bool{}
	r.walkRefs(func(n *node) { unprimed[n.Text] = unprimed[n.Text] || n.Primes == 0 })
	r.unprimed = unprimed
	for _, c := range clauses {
		if equation, _ := core(c.node); equation.Op == syntax.Relation && equation.Kids[1].Join == "=" {
			equation.Walk(func(n *node) {
				if n.Op == syntax.Ref && n.Primes > 0 {
					orders[r.primedName(n)] = max(orders[r.primedName(n)], n.Primes)
				}
			})
		}
	}
	return orders
}

func (r *reader) walkRefs(visit func(*node)) {
	for _, s := range r.file.Statements {
		for _, item := range s.Items {
			item.Walk(func(n *node) {
				if n.Op == syntax.Ref || n.Op == syntax.Var {
					visit(n)
				}
			})
		}
	}
}

// primedName returns the name that a prime is on: the x of mx', where m is a parameter and mx is no name of its own.
func (r *reader) primedName(ref *node) string {
	for cut := 1; cut < len(ref.Text) && !r.unprimed[ref.Text]; cut++ {
		if factor, rest := ref.Text[:cut], ref.Text[cut:]; r.symbols[factor] != nil &&
			r.symbols[factor].kind == definitionKind &&
			(r.unprimed[rest] || r.mentions[factor] == 1 && isLetter(rest[0])) {
			return rest
		}
	}
	return ref.Text
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// isInitialValue reports whether a left side is x'(0), for an x that is of second order or a single state.
func isInitialValue(left *node, orders map[string]int, single map[string]bool) bool {
	return left.Op == syntax.Ref && left.Primes > 0 && (left.Primes < orders[left.Text] || single[left.Text]) &&
		len(left.Kids) > 0 && isZero(left.Kids[len(left.Kids)-1])
}

func isZero(list *node) bool {
	return len(list.Kids) == 1 && list.Kids[0].Op == syntax.Literal && list.Kids[0].Text == "0"
}

// onlyRate returns the state whose highest derivative is the only one in an equation, or "".
func (r *reader) onlyRate(equation *node, orders map[string]int) (only string) {
	names := map[string]bool{}
	equation.Walk(func(n *node) {
		if n.Op == syntax.Ref && n.Primes > 0 && n.Primes == orders[r.primedName(n)] {
			only, names[r.primedName(n)] = r.primedName(n), true
		}
	})
	if _, _, isEquation := sides(equation); !isEquation || len(names) != 1 {
		return ""
	}
	return only
}

// subjectOf returns the derivative that an equation determines, or nil if it is a constraint.
func (r *reader) subjectOf(equation *node, orders map[string]int, owned map[string]bool) (subject *node) {
	if left := equation.Kids[0]; left.Op == syntax.Ref && left.Primes > 0 && r.primedName(left) == left.Text {
		return left
	}
	rank := func(n *node) int {
		if owned[r.primedName(n)] {
			return n.Primes
		}
		return n.Primes + maxOrder
	}
	equation.Walk(func(n *node) {
		if n.Op == syntax.Ref && n.Primes > 0 && n.Primes == orders[r.primedName(n)] &&
			(subject == nil || rank(n) > rank(subject)) {
			subject = n
		}
	})
	if subject != nil {
		owned[r.primedName(subject)] = true
	}
	return subject
}

// declareEquation defines the state, or the family of states, that c gives the motion of.
func (r *reader) declareEquation(c clause, subject *node, isMap bool) {
	equation, indices := core(c.node)
	r.dropColumn(subject, equation)
	head, order := r.head(subject, indices), max(subject.Primes, 1)
	if !isMap && r.primedName(subject) != subject.Text {
		head.Text = r.primedName(subject)
	}
	var body *node
	if subject == equation.Kids[0] && (isMap || r.primedName(subject) == subject.Text) {
		body = equation.Kids[1]
		head.Next, head.Join = isMap, ""
		equation.Kids[0] = head
	}
	switch {
	case len(equation.Kids) > 2:
		r.log.Fault(equation.Kids[2].Range, "Put each equation on a line of its own.",
			"An equation of motion has just two sides.")
		body = &node{}
	case len(r.equations) > 0 && isMap != r.problem.IsMap || isMap && subject.Primes > 0:
		r.log.Fault(subject.Range, "Write x' = for a flow, or x+ = for a map, throughout.",
			"The system mixes a flow and a map.")
	case order > maxOrder:
		r.refuse(subject.Range, "", "A derivative may be at most of order %d.", maxOrder)
		return
	default:
		r.problem.IsMap = isMap
	}
	r.indexed = r.indexed || subject.Subscripted && r.step.name == "" || len(head.Kids) > 0
	if body != nil && body.Op == syntax.Ref && len(head.Kids) == 0 &&
		(len(body.Kids) == 0 || body.Kids[0].Kids[0].Text == head.Text) {
		if f := r.symbols[body.Text]; f != nil && f.kind == vectorKind && len(body.Kids) <= 1 { // x' = f(x)
			body, f.used, f.done = f.body, true, true
		}
	}
	if body != nil && len(head.Kids) == 0 && body.Text != component && !isVector("", body) {
		body = cmp.Or(r.componentsOf(head.Text, body), body)
	}
	if body != nil && isVector("", body) && len(head.Kids) == 0 {
		r.declareField(&symbol{name: head.Text, at: subject.Range, clause: c, body: body,
			derivatives: order}, head.Text)
		return
	}
	r.equations = append(r.equations, c)
	r.expand(c, func(member clause) {
		for _, name := range r.memberNames(head, member.scope) {
			r.define(&symbol{name: name, kind: stateKind, at: subject.Range, clause: member, body: body,
				derivatives: order})
		}
	})
}

// declareTurned takes sin(a)+ = ... or cos(a)+ = ..., which is how the canonical text gives an angle of a map.
func (r *reader) declareTurned(c clause, left *node) {
	which, angle := slices.Index([]string{"sin", "cos"}, left.Text), left.Kids[0]
	isMixed := len(r.equations) > 0 && !r.problem.IsMap
	if which < 0 || len(left.Kids) > 1 || !angle.IsName() || c.node.Op == syntax.Loop ||
		len(c.node.Kids) > 2 || isMixed {
		r.log.Fault(left.Range, "Put the + on a state, as in x+ = ..., in every equation.",
			"This is not an equation of a map.")
		return
	}
	s := r.symbols[angle.Text]
	if s == nil || s.turned == nil || s.turned[which] != nil {
		s = &symbol{name: angle.Text, kind: stateKind, at: left.Range, clause: c, derivatives: 1, turned: &[2]*node{}}
		r.define(s)
	}
	s.turned[which], r.problem.IsMap, r.equations = c.node.Kids[1], true, append(r.equations, c)
}

// dropColumn reads MATLAB's dx(2, 1) as dx(2), where the equation gives x a single index.
func (r *reader) dropColumn(subject, equation *node) {
	if len(subject.Kids) != 1 || subject.Kids[0].Text != "()" || len(subject.Kids[0].Kids) != 2 ||
		subject.Kids[0].Kids[1].Text != "1" {
		return
	}
	isColumn := r.families[subject.Text] != nil && len(r.families[subject.Text].variables) > 0
	equation.Walk(func(n *node) {
		isColumn = isColumn ||
			n.Op == syntax.Ref && n.Text == subject.Text && len(n.Kids) > 0 && len(n.Kids[0].Kids) == 1
	})
	if isColumn {
		subject.Kids[0].Kids = subject.Kids[0].Kids[:1]
	}
}

// head settles a name that is being defined: every bracket after it is an index, time or the step.
func (r *reader) head(ref *node, in *scope) *node {
	head := &node{Op: syntax.Var, Range: ref.Range, Text: ref.Text, Primes: ref.Primes}
	if base, subscript, ok := cutSubscript(ref.Text); ok && subscript == r.step.name {
		head.Text = base
	} else if ok && (in.find(subscript) != nil || r.families[base] != nil && r.isScalar(subscript, nil)) {
		head.Text, head.Kids = base, []*node{{Op: syntax.Ref, Range: ref.Range, Text: subscript}}
	}
	for _, list := range ref.Kids {
		for _, index := range list.Kids {
			if name, _, ok := offsetOf(index); ok && name == r.step.name {
				continue
			}
			if index.IsName() && index.Text == "t" && !r.isScalar("t", in) {
				r.timed = true
			} else {
				head.Kids = append(head.Kids, index)
			}
		}
	}
	return head
}

func cutSubscript(name string) (base, subscript string, ok bool) {
	at := strings.LastIndexByte(name, '_')
	return name[:max(at, 0)], name[at+1:], at > 0 && at < len(name)-1
}
