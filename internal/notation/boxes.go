package notation

import (
	"slices"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// addMembership adds "x, y in [a, b]", and "(x, y) in [a, b] × [c, d]".
func (b *setBuilder) addMembership(n *node, in *scope) {
	if subject := n.Kids[0]; subject.IsName() && b.key == "X" && b.symbols[subject.Text] == nil && subject.Text == "t" {
		b.log.Fault(n.Range, "Write horizon: T for the times from 0 to T.", "Time is not a state.")
		return
	}
	if isCall(n.Kids[0], "maxnorm") {
		b.log.Fault(n.Range, "Write it with <=.", "The largest entry of a vector can only be bounded from above.")
		return
	}
	subjects, space := b.operands(n.Kids[0], in), n.Kids[1]
	if space.Op == syntax.Power {
		space = space.Kids[0]
	}
	if space = inner(space); space.IsName() && space.Text == "R" && b.symbols["R"] == nil {
		return // all real values
	}
	b.addBox(n.Range, subjects, n.Kids[1], in)
	for _, name := range n.Kids[0].Kids {
		if s := b.symbols[name.Text]; n.Kids[0].Op == syntax.List && name.IsName() && s != nil &&
			s.kind == definitionKind && s.value.Degree() > 0 {
			b.log.Notice(s.at, "If it is a state, write "+s.name+"' =.",
				"%s is read as an abbreviation, and not as a state.", s.name)
		}
	}
}

func (b *setBuilder) addBox(at place, subjects []operand, box *node, in *scope) {
	intervals := b.box(box, in)
	if len(intervals) > 1 && len(subjects) == 1 {
		b.log.Fault(at, "", "One side of this has 1 entry, and the other has %d.", len(intervals))
		return
	}
	if !b.matches(at, len(subjects), len(intervals)) {
		return
	}
	for i, subject := range subjects {
		ends := intervals[i%len(intervals)]
		if box.Text != "[]" && isInterval(box) && ends[0] != nil && ends[1] != nil {
			b.noteClosed(box.Range)
		}
		if ends[0] != nil {
			b.addPair(at, operand{Poly: *ends[0]}, subject, false)
		}
		if ends[1] != nil {
			b.addPair(at, subject, operand{Poly: *ends[1]}, false)
		}
	}
}

// An interval has its two ends, or nil for an infinite one.
type interval [2]*poly.Poly

// box evaluates an interval, or a power or a product of intervals. It is nil after a fault.
func (r *reader) box(n *node, in *scope) (intervals []interval) {
	switch {
	case isBox(n) && n.Op == syntax.Power:
		count, ok := r.whole(n.Kids[1], in, "The power of an interval")
		base := r.box(n.Kids[0], in)
		if ok && (count < 1 || count*len(base) > MaxStates) {
			r.log.Fault(n.Kids[1].Range, "", "The power of an interval must lie between 1 and %d.", MaxStates)
		} else if ok {
			return slices.Repeat(base, count)
		}
	case isBox(n):
		n.Kids = withoutCrosses(n.Kids)
		for _, kid := range n.Kids {
			part := r.box(kid, in)
			if part == nil || !r.spend(n.Range, len(part)) {
				return nil
			}
			intervals = append(intervals, part...)
		}
	default:
		if ends, ok := r.interval(n, in); ok {
			return []interval{ends}
		}
	}
	return intervals
}

func (r *reader) interval(n *node, in *scope) (ends interval, ok bool) {
	if !isInterval(n) && n.Op != syntax.Run || n.Text == "{}" {
		if n.Op != syntax.Bad {
			r.log.Fault(n.Range, "Write its two ends as in [-1.5, 1.5], with points in decimals.",
				"This is not an interval.")
		}
		return ends, false
	}
	ok = true
	for i, end := range n.Kids {
		if !r.isInfinite(end, i == 0) {
			value, endOK := r.evaluate(end, in)
			ends[i], ok = &value, ok && endOK
		}
	}
	if ok && ends[0] != nil && ends[1] != nil && ends[0].Degree()+ends[1].Degree() == 0 &&
		r.compare(n.Range, ends[0].Coefficient(poly.One), ends[1].Coefficient(poly.One)) > 0 {
		r.log.Fault(n.Range, "Write the lower end first.", "This interval is empty.")
		return ends, false
	}
	return ends, ok
}

func (r *reader) isInfinite(end *node, negative bool) bool {
	sign := ""
	if end.Op == syntax.Sum && len(end.Kids) == 1 {
		end, sign = end.Kids[0], end.Kids[0].Join
	}
	return end.IsName() && end.Text == "inf" && r.symbols["inf"] == nil && negative == (sign == "-")
}
