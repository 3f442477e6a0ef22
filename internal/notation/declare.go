package notation

import (
	"slices"

	"corral/internal/model"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// declare sorts the clauses into definitions, equations and constraints, and fills the table of names.
// Scalars come first, because the ranges of families depend on them.
func (r *reader) declare() {
	var rest []clause
	for _, s := range r.file.Statements {
		r.noteMentions(s)
		if s.Key.Text == "" {
			for _, item := range s.Items {
				rest = r.flatten(rest, clause{node: item, statement: s})
			}
		}
	}
	turnRates(rest)
	rest = r.declareStates(slices.DeleteFunc(rest, r.defineScalar))
	r.declareInputs()
	r.declareVectors()
	if len(r.states) == 0 {
		rest = r.declareFieldByEntries(rest)
	}
	for _, c := range rest {
		if !r.defineMembers(c) {
			r.constraints = append(r.constraints, c)
		}
	}
	slices.SortStableFunc(r.constraints, func(a, b clause) int { return a.node.Start - b.node.Start })
	if len(r.states) == 0 {
		r.declareStatic()
	}
	r.readPeriodic()
	r.assignVariables()
}

// turnRates writes v = x' as x' = v, where v has an equation of motion of its own.
func turnRates(clauses []clause) {
	moves := map[string]bool{}
	for _, c := range clauses {
		if left, _, ok := sides(c.node); ok && left.Primes > 0 {
			moves[left.Text] = true
		}
	}
	for _, c := range clauses {
		if left, right, ok := sides(c.node); ok && left.IsName() && moves[left.Text] && right.Op == syntax.Ref &&
			right.Primes > 0 && !moves[right.Text] {
			left.Join, right.Join, c.node.Kids[0], c.node.Kids[1] = "=", "", right, left
		}
	}
}

func (t *table) noteMentions(s *syntax.Statement) {
	for i, token := range s.Tokens {
		if token.Kind != syntax.Name {
			continue
		}
		t.mentions[token.Text]++
		if s.Broken && i+1 < len(s.Tokens) && (s.Tokens[i+1].Text == "'" || s.Tokens[i+1].Text == "=") {
			t.lost[token.Text] = true
		}
	}
}

// flatten appends c, or the clauses that it holds: {a = 1, b = 2}, X = {...} and (a, b) = (1, 2).
func (r *reader) flatten(clauses []clause, c clause) []clause {
	var parts []*node
	switch left, right, isEquation := sides(c.node); {
	case holdsRelations(c.node):
		parts = c.node.Kids
	case isEquation && left.IsName() && holdsRelations(right) && (left.Text == "X" || holdsPrimes(right)):
		parts = right.Kids
	case isEquation && len(c.node.Kids) == 2 && left.Op == syntax.List && right.Op == syntax.List &&
		len(left.Kids) > 1 && len(left.Kids) == len(right.Kids):
		for i, name := range left.Kids {
			name.Primes, name.Join, right.Kids[i].Join = name.Primes+left.Primes, "", "="
			parts = append(parts, &node{Op: syntax.Relation, Range: c.node.Range, Kids: []*node{name, right.Kids[i]}})
		}
	case isEquation && isChainOfMembers(c.node.Kids):
		last := len(c.node.Kids) - 1
		for _, member := range c.node.Kids[:last] {
			member.Join = ""
			parts = append(parts,
				&node{Op: syntax.Relation, Range: c.node.Range, Kids: []*node{member, c.node.Kids[last]}})
		}
	case isEquation && len(c.node.Kids) == 2 && isColumnOfRates(left) && right.Op != syntax.List &&
		r.spend(left.Range, len(left.Kids)*len(c.statement.Tokens)/8):
		c.node.Kids[1] = components(right, len(left.Kids))
		c.node.Kids[1].Join = "="
		parts = []*node{c.node}
	default:
		return append(clauses, c)
	}
	for _, part := range parts {
		clauses = r.flatten(clauses, clause{node: part, statement: c.statement})
	}
	return clauses
}

// isChainOfMembers reports whether the sides of an equation have the shape x[0] = x[N+1] = 0.
func isChainOfMembers(sides []*node) bool {
	last, indexed := len(sides)-1, false
	for _, side := range sides[:last] {
		if side.Op != syntax.Ref || side.Primes > 0 || side.Join != "" && side.Join != "=" {
			return false
		}
		indexed = indexed || len(side.Kids) > 0
	}
	return indexed && last > 1 && sides[last].Join == "=" && sides[last].Op == syntax.Literal
}

func isColumnOfRates(n *node) bool {
	isRate := func(kid *node) bool { return kid.Op == syntax.Ref && (kid.Primes+n.Primes > 0 || kid.Next) }
	return n.Op == syntax.List && len(n.Kids) > 1 &&
		!slices.ContainsFunc(n.Kids, func(kid *node) bool { return !isRate(kid) })
}

// sides returns the first two sides of an equation.
func sides(n *node) (left, right *node, isEquation bool) {
	if n.Op != syntax.Relation || n.Kids[1].Join != "=" {
		return nil, nil, false
	}
	return n.Kids[0], n.Kids[1], true
}

// core returns what the loops of n repeat, and their indices with no values.
func core(n *node) (*node, *scope) {
	var indices *scope
	for ; n.Op == syntax.Loop; n = n.Kids[0] {
		indices = &scope{name: n.Text, outer: indices}
	}
	return n, indices
}

func holdsRelations(n *node) bool {
	return n.Op == syntax.List && slices.ContainsFunc(n.Kids, func(kid *node) bool {
		kid, _ = core(kid)
		return kid.Op == syntax.Relation || holdsRelations(kid)
	})
}

func holdsPrimes(n *node) (found bool) {
	n.Walk(func(n *node) { found = found || n.Op == syntax.Ref && n.Primes > 0 })
	return found
}

// unnamed is the name of a vector that stands alone.
const unnamed = "this vector"

// defineScalar takes name = value, name = value in [a, b], a = b = value and name(x, y) = value.
func (r *reader) defineScalar(c clause) bool {
	if n := c.node; n.Op == syntax.List && n.Text == "[]" && holdsNames(n) && len(c.statement.Items) == 1 {
		return r.define(&symbol{name: unnamed, kind: vectorKind, at: n.Range, clause: c, body: n})
	}
	left, right, isEquation := sides(c.node)
	if !isEquation || left.Op != syntax.Ref || left.Primes > 0 || left.Next || lagsBehind(left, right) {
		return false
	}
	formal, isFunction := formalArguments(left)
	if len(left.Kids) > 0 && !isFunction {
		return false
	}
	kids := c.node.Kids
	var slider *node
	if last := kids[len(kids)-1]; last.Join == "in" {
		slider, kids = last, kids[:len(kids)-1]
	}
	names, body := kids[:len(kids)-1], kids[len(kids)-1]
	if slices.ContainsFunc(kids[1:], func(kid *node) bool { return kid.Join != "=" || kid != body && !kid.IsName() }) {
		return false
	}
	distributeMinus(body)
	for _, name := range names {
		s := &symbol{name: name.Text, at: name.Range, clause: c, body: body, slider: slider, formal: formal}
		if isVector(s.name, body) {
			s.kind, s.isMatrix = vectorKind, isMatrix(body)
		} else if isFunction {
			s.kind = functionKind
		}
		if !r.spend(s.at, len(body.Kids)/8) {
			break
		}
		r.define(s)
	}
	return true
}

// formalArguments returns the x and y of f(x, y).
func formalArguments(head *node) (names []string, ok bool) {
	if len(head.Kids) != 1 || head.Kids[0].Text != "()" {
		return nil, false
	}
	for _, argument := range head.Kids[0].Kids {
		if !argument.IsName() || argument.Text == "N" {
			return nil, false
		}
		names = append(names, argument.Text)
	}
	return names, true
}

// declareInputs takes as inputs, and as uncertain parameters, the names under those keys that have no other meaning.
func (r *reader) declareInputs() {
	for _, role := range []model.Role{model.Input, model.Uncertain} {
		for _, c := range r.clausesOf(string(role)) {
			if role == model.Uncertain {
				r.dropNominalValues(c.node)
			}
			r.declareNames(c.node, c.scope, func(name string, at place) {
				r.define(&symbol{name: name, kind: inputKind, role: role, at: at})
			})
		}
	}
}

// dropNominalValues lets the range of "uncertain: mu in [a, b]" take the place of a line "mu = 1".
func (r *reader) dropNominalValues(n *node) {
	if n.Op != syntax.Relation || n.Kids[1].Join != "in" {
		return
	}
	n.Kids[0].Walk(func(name *node) {
		if s := r.symbols[name.Text]; name.IsName() && s != nil && s.kind == definitionKind && !holdsNames(s.body) {
			r.log.Notice(s.at, "", "%s is uncertain, so this value is not used.", s.name)
			delete(r.symbols, s.name)
			r.definitions = slices.DeleteFunc(r.definitions, func(other *symbol) bool { return other == s })
		}
	})
}

// declareNames calls declare for each name in n that has no meaning yet. It leaves out the ends of a range.
func (r *reader) declareNames(n *node, in *scope, declare func(name string, at place)) {
	switch {
	case !r.spend(n.Range, 1):
	case n.Op == syntax.Loop:
		r.expand(clause{node: n, scope: in}, func(c clause) { r.declareNames(c.node, c.scope, declare) })
	case n.Op == syntax.Relation && n.Kids[1].Join == "in":
		r.declareNames(n.Kids[0], in, declare)
	case n.Op == syntax.Run, n.Op == syntax.Ref && !r.isScalar(n.Text, in) && n.Text != "t" && arities[n.Text] == 0:
		for _, name := range r.declaredNames(n, in) {
			if r.symbols[name] == nil && r.symbols[n.Text] == nil && !r.isVariables(name, in) {
				declare(name, n.Range)
			}
		}
	default:
		for _, kid := range n.Kids {
			r.declareNames(kid, in, declare)
		}
	}
}

func (r *reader) declaredNames(n *node, in *scope) []string {
	if n.Op == syntax.Run {
		return r.runNames(n, in)
	}
	return r.memberNames(r.head(n, in), in)
}

// readDefinitions evaluates the definitions that nothing has asked for, and lists the parameters.
func (r *reader) readDefinitions() {
	for _, s := range r.definitions {
		if s.kind != definitionKind {
			continue
		}
		value, ok := r.force(s, s.at)
		switch {
		case !ok || s.member || r.valuePlace(s, false).End == 0:
		case value.Degree() == 0:
			parameter := model.Parameter{Name: s.name, TeX: nameTeX(s.name), Value: value.Coefficient(poly.One)}
			parameter.Range = r.sliderOf(s, parameter.Value)
			r.problem.Parameters = append(r.problem.Parameters, parameter)
		case s.slider != nil:
			r.log.Fault(s.slider.Range, "Put a constraint on a line of its own.",
				"Only a constant can have a slider, and %s varies.", s.name)
		}
	}
}

func (r *reader) sliderOf(s *symbol, value poly.Number) *[2]poly.Number {
	if s.slider == nil {
		return nil
	}
	ends, ok := r.interval(s.slider, nil)
	if !ok {
		return nil
	}
	if ends[0] == nil || ends[1] == nil || ends[0].Degree()+ends[1].Degree() > 0 || ends[0].Equal(*ends[1]) {
		r.log.Fault(s.slider.Range, "Write it as in [0, 20].", "A slider needs two different constant ends.")
		return nil
	}
	low, high := ends[0].Coefficient(poly.One), ends[1].Coefficient(poly.One)
	if r.compare(s.at, value, low) < 0 || r.compare(s.at, value, high) > 0 {
		r.log.Notice(s.body.Range, "", "The value of %s lies outside the range of its slider.", s.name)
	}
	return &[2]poly.Number{low, high}
}

// noteUnused points out the names that have no effect, since they are often meant as something else.
func (r *reader) noteUnused() {
	for _, s := range slices.Concat(r.definitions, r.inputs) {
		base, index, isMember := splitIndex(s.name)
		switch parts, _ := r.split(&node{Range: s.at, Text: s.name}, nil); {
		case r.isTranslated(s.at):
		case s.kind == definitionKind && len(parts) > 1 &&
			!slices.ContainsFunc(parts, func(name string) bool { return !r.symbols[name].varies() }):
			r.log.Notice(s.at, "For a product, write * between its factors.", "%s is read as a new name.", s.name)
		case s.used || s == r.order:
		case isMember && index == 0 && (r.symbols[base].varies() || r.isVariables(base, nil)):
			r.log.Notice(s.at, "A set of initial states goes under the key start.", "%s is not used.", s.name)
		case s.name == "T":
			r.log.Notice(s.at, "For a time limit, write horizon: T.", "T is not used.")
		case s.name == "d":
			r.log.Notice(s.at, "For the order of the relaxation, write degree: 2d.", "d is not used.")
		default:
			r.log.Notice(s.at, "", "%s is not used.", s.name)
		}
	}
}
