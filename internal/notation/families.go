package notation

import (
	"strconv"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// memberNames returns the names that a settled name stands for: one, or several for x[1..3].
func (r *reader) memberNames(v *node, in *scope) []string {
	names := []string{v.Text}
	for _, index := range v.Kids {
		first, last, ok := 0, 0, false
		if index.Op == syntax.Run {
			first, last, ok = r.ends(index, in)
		} else {
			first, ok = r.whole(index, in, "An index")
			last = first
		}
		if !ok || len(names)*(last-first+1) > MaxRepeats &&
			!r.refuse(v.Range, "", "A family may have at most %d members.", MaxRepeats) {
			return nil
		}
		if !r.spend(v.Range, len(names)*max(last-first, 0)) {
			return nil
		}
		var longer []string
		for _, name := range names {
			for i := first; i <= last; i++ {
				longer = append(longer, memberName(name, r.wrapped(name, i)))
			}
		}
		if names = longer; len(names) > 0 && len(names[0]) > 2*syntax.MaxNameLength {
			r.log.Fault(v.Range, "", "This name has too many indices.")
			return nil
		}
	}
	return names
}

// wrapped brings the index of a periodic family into its range.
func (t *table) wrapped(base string, index int) int {
	f := t.families[base]
	if f == nil || !f.periodic {
		return index
	}
	return f.low + modulo(index-f.low, f.high-f.low+1)
}

func modulo(a, n int) int { return (a%n + n) % n }

// runNames returns the names that x1, ..., x5 stands for.
func (r *reader) runNames(run *node, in *scope) []string {
	var bases [2]string
	var ends [2]*node
	for i, end := range run.Kids {
		if end.Op != syntax.Ref {
			break
		}
		if base, subscript, ok := cutSubscript(end.Text); ok && r.isScalar(subscript, in) {
			r.familyOf(base)
		}
		if names := r.memberNames(r.head(end, in), in); len(names) == 1 {
			if base, index, ok := splitIndex(names[0]); ok && index >= 0 {
				bases[i], ends[i] = base, &node{Op: syntax.Literal, Range: end.Range, Text: strconv.Itoa(index)}
			}
		}
	}
	if bases[0] == "" || bases[0] != bases[1] {
		r.log.Fault(run.Range, "Write it as x1, ..., x5 or x[1..5].",
			"These are not the first and the last of one family.")
		return nil
	}
	return r.memberNames(&node{Range: run.Range, Text: bases[0],
		Kids: []*node{{Op: syntax.Run, Range: run.Range, Kids: ends[:]}}}, in)
}

// defineMembers takes x[0] = x[N], and k[i] = i^2 for i in 1..N.
func (r *reader) defineMembers(c clause) bool {
	equation, indices := core(c.node)
	left, right, isEquation := sides(equation)
	if !isEquation || len(equation.Kids) != 2 || left.Op != syntax.Ref || left.Primes > 0 ||
		r.isScalar(left.Text, indices) {
		return false
	}
	head := r.head(left, indices)
	if len(head.Kids) == 0 || len(left.Kids) == 1 && left.Kids[0].Text == "()" && r.mentions[left.Text] == 1 {
		return false
	}
	if len(left.Kids) > 0 && !left.Next {
		equation.Kids[0] = head // so that x[0] is shown with a subscript, and not as x(0)
	}
	r.expand(c, func(member clause) {
		for _, name := range r.memberNames(head, member.scope) {
			if r.symbols[name].varies() {
				r.constraints = append(r.constraints, member)
			} else {
				r.define(&symbol{name: name, at: left.Range, clause: clause{c.node, member.scope, c.statement},
					body: right, member: true, used: true})
			}
		}
	})
	return true
}

// expand visits the clause once for each value of the indices of its loops, and reports whether it reached them all.
func (r *reader) expand(c clause, visit func(clause)) bool {
	if c.node.Op != syntax.Loop {
		if r.spend(c.node.Range, 1) {
			visit(c)
		}
		return !r.stopped()
	}
	first, last, ok := r.ends(c.node.Kids[1], c.scope)
	for i := first; ok && i <= last; i++ {
		inner := &scope{c.node.Text, poly.Constant(poly.Int(int64(i))), c.scope}
		ok = r.expand(clause{c.node.Kids[0], inner, c.statement}, visit)
	}
	return ok
}

// ends evaluates first..last.
func (r *reader) ends(run *node, in *scope) (first, last int, ok bool) {
	first, firstOK := r.whole(run.Kids[0], in, "The end of a range")
	last, lastOK := r.whole(run.Kids[1], in, "The end of a range")
	if firstOK && lastOK && last-first >= MaxRepeats {
		return 0, 0, r.refuse(run.Range, "", "An index may take at most %d values.", MaxRepeats)
	}
	return first, last, firstOK && lastOK && r.spend(run.Range, max(last-first, 0))
}
