package notation

import (
	"slices"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// readSets reads X and the sets of the keys.
func (r *reader) readSets() {
	p := r.problem
	x := r.newSet("X", r.constraints)
	for _, s := range r.sets {
		x.addVector(s)
	}
	p.X = x.finish()
	for _, s := range r.states {
		if s.angle > 0 {
			p.X.Equations = append(p.X.Equations, circle(s.variable))
		}
	}
	p.Start = r.newSet("start", r.clausesOf("start")).finish()
	p.Target = r.newSet("target", r.clausesOf("target")).finish()
	p.Unsafe = r.newSet("unsafe", r.clausesOf("unsafe")).finish()
	r.noteStrays()
	p.Inputs = r.newSet("input", r.clausesOf("input")).finish()
	uncertain := r.newSet("uncertain", r.clausesOf("uncertain")).finish()
	p.Inputs.Inequalities = append(p.Inputs.Inequalities, uncertain.Inequalities...)
	p.Inputs.Equations = append(p.Inputs.Equations, uncertain.Equations...)
}

// noteStrays looks at a constraint of X that stands right below a set's key, and could be that set's second line.
// It is refused where it is indented, or bounds only what the key leaves open and X bounds elsewhere.
func (r *reader) noteStrays() {
	inX := map[string]int{}
	for _, c := range r.constraints {
		for _, name := range r.variablesIn(c.node) {
			inX[name]++
		}
	}
	for _, c := range r.constraints {
		i, _ := slices.BinarySearchFunc(r.file.Statements, c.statement,
			func(a, b *syntax.Statement) int { return a.Start - b.Start })
		if i == 0 || c.statement == nil || len(c.statement.Items) == 0 || c.node != c.statement.Items[0] {
			continue
		}
		s := r.file.Statements[i-1]
		above, here := r.span(s.Range), r.span(c.statement.Range)
		if setNames[s.Key.Text] == "" || here.Line != above.EndLine+1 {
			continue
		}
		names, inKey := r.variablesIn(c.node), r.variablesIn(&node{Kids: s.Items})
		isNew := !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(inKey, name) })
		mend := "To add it to the key " + s.Key.Text +
			", end the line above with a comma. To keep it in X, put an empty line before it."
		if at := c.statement.Range; above.Column < here.Column ||
			isNew && !slices.ContainsFunc(names, func(name string) bool { return inX[name] < 2 }) {
			r.log.Fault(at, mend, "This constraint could be part of X, or of the key above it.")
			toKey, toX := r.replacing(place{Start: at.Start, End: at.Start}, s.Key.Text+": "),
				r.replacing(place{Start: at.Start, End: at.Start}, "\n")
			toKey.Label, toX.Label = "Add it to "+s.Key.Text, "Keep it in X"
			r.log.Offer(at, toKey, toX)
		} else if isNew {
			r.log.Notice(at, mend, "This constraint is read as part of X.")
		}
	}
}

// variablesIn returns the states that n names, as they are typed.
func (r *reader) variablesIn(n *node) (names []string) {
	n.Walk(func(n *node) {
		if r.symbols[n.Text].varies() || r.isVariables(n.Text, nil) {
			names = append(names, strings.TrimSpace(r.quote(n.Range)))
		}
	})
	slices.Sort(names)
	return slices.Compact(names)
}

func (r *reader) newSet(key string, clauses []clause) *setBuilder {
	b := &setBuilder{reader: r, key: key, ranges: map[int]*bounds{}}
	for _, c := range clauses {
		if !c.statement.Broken {
			b.notePlace(c.node.Range)
			r.expand(c, func(c clause) { b.addClause(c.node, c.scope) })
		}
	}
	return b
}

func (b *setBuilder) notePlace(at place) {
	if _, ok := b.problem.Places[b.key]; !ok {
		b.problem.Places[b.key] = b.span(at)
	}
}

func (b *setBuilder) addClause(n *node, in *scope) {
	switch {
	case holdsRelations(n):
		for _, kid := range n.Kids {
			b.expand(clause{node: kid, scope: in}, func(c clause) { b.addClause(c.node, c.scope) })
		}
	case n.Op != syntax.Relation:
		b.notAStatement(n)
	case n.Kids[1].Join == "in" && len(n.Kids) == 2:
		b.addMembership(n, in)
	case !isChain(n):
		b.log.Fault(n.Range, "Put a comma or a new line between two constraints.",
			"The signs of a chain must all point the same way.")
	default:
		if b.key == "start" {
			b.dropTimeZero(n.Kids[0])
		}
		for i := 1; i < len(n.Kids); i++ {
			b.addComparison(n.Range, n.Kids[i-1], n.Kids[i], in)
		}
	}
}

func (b *setBuilder) notAStatement(n *node) {
	first := n
	for first.Op == syntax.Product || first.Op == syntax.Sum {
		first = first.Kids[0]
	}
	switch key := syntax.Nearest(first.Text, syntax.Keys); {
	case n.Op == syntax.Bad:
	case key != "" && b.symbols[first.Text] == nil:
		b.log.Fault(n.Range, "Write a setting with a colon, as in "+key+": ...",
			"This is not an equation, a constraint or a setting.")
	default:
		b.log.Fault(n.Range, "It needs one of =, <=, >= and in. A comment begins with #.",
			"This is not an equation, a constraint or a setting.")
	}
}

func isChain(n *node) bool {
	return !slices.ContainsFunc(n.Kids[1:],
		func(side *node) bool { return side.Join == "in" || side.Join[0] != n.Kids[1].Join[0] })
}

// dropTimeZero reads the x(0) of a start set as x.
func (r *reader) dropTimeZero(n *node) {
	if last := len(n.Kids) - 1; n.Op == syntax.Ref && last >= 0 && isZero(n.Kids[last]) &&
		(last > 0 || r.symbols[n.Text].varies()) {
		n.Kids = n.Kids[:last]
	}
}

// An operand is one value on a side of a constraint.
type operand struct {
	poly.Poly
	absolute bool // it stands between bars
	rooted   bool // it is a norm, and Poly is its square
}

func (r *reader) square(at place, o operand) (poly.Poly, bool) {
	if o.rooted {
		return o.Poly, true
	}
	return r.raise(at, o.Poly, 2)
}

// operands evaluates a side, which may be a list, a run of names or a whole family. It is nil after a fault.
func (r *reader) operands(n *node, in *scope) (values []operand) {
	isFamily := n.Op == syntax.Ref && len(n.Kids) == 0 && r.isVariables(n.Text, in)
	if !isFamily {
		r.settle(n, in)
	}
	switch {
	case isFamily, n.Op == syntax.Run, n.Op == syntax.Var &&
		slices.ContainsFunc(n.Kids, func(index *node) bool { return index.Op == syntax.Run }):
		bare := *n
		bare.Primes = 0
		for _, s := range r.named(&bare, in) {
			value, ok := r.valueOf(s, n)
			if !ok || !r.spend(n.Range, 1) {
				return nil
			}
			values = append(values, operand{Poly: value})
		}
	case n.Op == syntax.List && len(n.Kids) > 1 &&
		(n.Text == "" || !r.isDecimalComma(n.Kids[0], n.Kids[1]) || len(r.states) > 1):
		failed := false
		for _, kid := range n.Kids {
			part := r.operands(kid, in)
			values, failed = append(values, part...), failed || part == nil
		}
		if failed {
			return nil
		}
	case n.IsName() && r.isArray(n.Text, in):
		if m := r.matrix(n, in); m != nil && !m.isVector() {
			r.log.Fault(n.Range, "", "A single value or a vector is needed here, and this is %s.", m.shape())
		} else if m != nil {
			for _, entry := range m.entries {
				values = append(values, operand{Poly: entry})
			}
		}
	case isNorm(n) && r.symbols[n.Text] == nil:
		if square, ok := r.squaredNorm(n, in); ok {
			values = []operand{{square, true, true}}
		}
	case isCall(n, "sqrt") && r.symbols[n.Text] == nil:
		values = r.rootOperand(n, in)
	case isCall(n, "abs", "maxnorm") && r.symbols[n.Text] == nil:
		values = r.operands(n.Kids[0], in)
		for i := range values {
			values[i].absolute = true
		}
		if len(values) > 1 && n.Text == "abs" {
			r.log.Fault(n.Range, "Write norm(x) for a ball, or x in [-1, 1] for a box.",
				"Bars around a vector could mean its length, or each of its entries.")
			return nil
		}
	default:
		if value, ok := r.evaluate(n, in); ok {
			values = []operand{{Poly: value}}
		}
	}
	return values
}

// matches checks that two lists can be paired: they are equally long, or one has a single entry.
func (r *reader) matches(at place, m, n int) bool {
	if m != n && min(m, n) > 1 {
		r.log.Fault(at, "", "One side of this has %d entries, and the other has %d.", m, n)
	}
	return min(m, n) == 1 || m == n && m > 0
}

func (b *setBuilder) addComparison(at place, left, right *node, in *scope) {
	sign := right.Join
	smaller, larger := left, right
	if sign[0] == '>' {
		smaller, larger = right, left
	}
	if sign == "<" || sign == ">" {
		b.noteClosed(at)
	}
	isSum, operandsOfSmaller := sign != "=" && b.isSumOfAbsolutes(smaller), b.operands
	if isSum {
		operandsOfSmaller = b.signedSums
	}
	small, large := operandsOfSmaller(smaller, in), b.operands(larger, in)
	if isCall(left, "maxnorm") && sign[0] != '<' || isCall(right, "maxnorm") && sign[0] != '>' {
		b.log.Fault(at, "", "The largest entry of a vector can only be bounded from above.")
		return
	}
	if isSum { // its entries stand for one value, so each meets every limit
		for _, limit := range large {
			for _, sum := range small {
				b.addPair(at, sum, limit, false)
			}
		}
	} else if b.matches(at, len(small), len(large)) {
		for i := range max(len(small), len(large)) {
			b.addPair(at, small[i%len(small)], large[i%len(large)], sign == "=")
		}
	}
}

func (b *setBuilder) noteClosed(at place) {
	b.log.Notice(at, "", "The boundary is read as part of the set: Corral's sets are closed.")
}

// addPair adds small ≤ large, or small = large.
func (b *setBuilder) addPair(at place, small, large operand, isEquation bool) {
	isSize := func(o operand) bool {
		return o.absolute || o.Degree() == 0 && b.compare(at, o.Coefficient(poly.One), poly.Number{}) >= 0
	}
	switch {
	case !small.absolute && !large.absolute:
		if difference, ok := b.minus(at, large.Poly, small.Poly); ok && isEquation {
			b.addEquation(at, difference.Neg())
		} else if ok {
			b.addInequality(at, difference)
		}
	case small.absolute && !small.rooted && small.Degree() == 0:
		small.Poly, _ = b.apply(at, "abs", small.Poly)
		b.addPair(at, operand{Poly: small.Poly}, large, isEquation)
	case !large.absolute && !small.rooted && !isEquation:
		b.addPair(at, operand{Poly: small.Neg()}, large, false)
		b.addPair(at, operand{Poly: small.Poly}, large, false)
	case isSize(small) && isSize(large):
		low, _ := b.square(at, small)
		high, _ := b.square(at, large)
		b.addPair(at, operand{Poly: low}, operand{Poly: high}, isEquation)
	default:
		low, lowOK := b.valueOfOperand(at, small)
		high, highOK := b.valueOfOperand(at, large)
		if lowOK && highOK {
			b.addPair(at, operand{Poly: low}, operand{Poly: high}, isEquation)
		}
	}
}

// valueOfOperand returns an operand with its bars or its root.
func (r *reader) valueOfOperand(at place, o operand) (poly.Poly, bool) {
	switch {
	case o.rooted:
		return r.raiseTo(at, o.Poly, half)
	case o.absolute:
		return r.apply(at, "abs", o.Poly)
	}
	return o.Poly, true
}

// withoutCrosses takes the letter out of [a, b] x [c, d].
func withoutCrosses(factors []*node) (intervals []*node) {
	for _, factor := range factors {
		if factor.Op == syntax.Ref && factor.Text == "x" && factor.Primes == 0 {
			intervals = append(intervals, factor.Kids...)
		} else {
			intervals = append(intervals, factor)
		}
	}
	if len(intervals) < 2 {
		return factors
	}
	return intervals
}

// addVector adds X = [a, b]^n, or g = [p1, p2] with each entry at least 0.
func (b *setBuilder) addVector(s *symbol) {
	b.notePlace(s.node.Range)
	if !isStateBox(s) {
		for _, entry := range b.entries(s) {
			if p, ok := b.evaluate(entry.node, entry.scope); ok {
				b.addInequality(entry.node.Range, p)
			}
		}
		return
	}
	b.addBox(s.node.Range, b.allStates(), s.body, nil)
}
