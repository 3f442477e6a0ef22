package notation

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
)

// A stepIndex is the n of a map that is written x[n+1] = ...
type stepIndex struct {
	name string
	lead int // the offset on the left sides
}

// stepNames are the letters that may count the steps of a map.
var stepNames = []string{"n", "k", "t", "i", "j", "m"}

// offsetOf reads name, name + 1 and name − 1.
func offsetOf(n *node) (name string, offset int, ok bool) {
	if n.Op == syntax.Sum && len(n.Kids) == 2 && n.Kids[0].Join == "" && n.Kids[0].IsName() &&
		n.Kids[1].Op == syntax.Literal {
		offset, err := strconv.Atoi(n.Kids[1].Join + n.Kids[1].Text)
		return n.Kids[0].Text, offset, err == nil
	}
	return n.Text, 0, n.IsName()
}

// lastOffset reads the last index of a name: x[n+1], x_{1,k} or x_n.
func lastOffset(ref *node) (name string, offset int, ok bool) {
	if len(ref.Kids) == 0 {
		at := strings.LastIndexByte(ref.Text, '_')
		name = ref.Text[at+1:]
		ok = at > 0
	} else {
		indices := ref.Kids[len(ref.Kids)-1].Kids
		name, offset, ok = offsetOf(indices[len(indices)-1])
	}
	return name, offset, ok && slices.Contains(stepNames, name)
}

// lagsBehind reports whether an equation has the shape x[n] = ... x[n-1] ...
func lagsBehind(left, right *node) (found bool) {
	index, offset, ok := lastOffset(left)
	if ok && offset == 0 && strings.Contains("nkt", index) {
		right.Walk(func(n *node) {
			if n.Op == syntax.Ref {
				name, offset, ok := lastOffset(n)
				found = found || ok && name == index && offset == -1
			}
		})
	}
	return found
}

// unloopRecurrence drops the loop over the steps from x[n+1] = ... x[n] ... for n in 0..N, which is a map.
func (r *reader) unloopRecurrence(clauses []clause) {
	var steps []int
	recurs := false
	for i, c := range clauses {
		equation, indices := core(c.node)
		left, right, isEquation := sides(equation)
		if !isEquation || left.Op != syntax.Ref {
			continue
		}
		if name, offset, ok := lastOffset(left); ok && (offset > 0 || lagsBehind(left, right)) {
			if indices == nil || name != c.node.Text {
				return // the system has steps of its own
			}
			steps = append(steps, i)
			right.Walk(func(n *node) { recurs = recurs || n.Op == syntax.Ref && strings.Contains(n.Text, left.Text) })
		}
	}
	isField := func(s *symbol) bool { return s.name == "f" && s.kind == vectorKind }
	if !recurs || slices.ContainsFunc(r.definitions, isField) {
		return
	}
	r.log.Notice(clauses[steps[0]].node.Kids[1].Range, "To follow a number of steps, write it under the key horizon.",
		"This loop is read as the steps of a map, which go on for ever.")
	for _, i := range steps {
		clauses[i].node = clauses[i].node.Kids[0]
	}
}

// isStep reports whether an equation is a map with a step index, and notes that index.
func (r *reader) isStep(left, right *node, indices *scope, orders map[string]int) bool {
	name, offset, ok := lastOffset(left)
	if !ok || r.isScalar(name, indices) || orders[name] > 0 || offset <= 0 && !lagsBehind(left, right) {
		return false
	}
	if step := (stepIndex{name, offset}); r.step.name == "" {
		r.step = step
	} else if r.step != step {
		r.log.Fault(left.Range, "Write every left side with the same index.",
			"This equation counts its steps differently from the first one.")
	}
	return true
}
