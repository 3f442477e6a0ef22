package notation

import (
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// component is the function that takes one entry of a vector. No text can name it.
const component = "component of"

// componentsOf returns the list of the entries of the right side of x' = A x + B u or x' = f + g u, or nil if it is a
// single value.
func (r *reader) componentsOf(state string, body *node) *node {
	size := r.sizeOf(state, body)
	if size < 2 || size > MaxStates {
		return nil
	}
	return components(body, size)
}

func components(body *node, size int) *node {
	list := &node{Op: syntax.List, Range: body.Range, Text: "[]"}
	number := func(n int) *node { return &node{Op: syntax.Literal, Range: body.Range, Text: strconv.Itoa(n)} }
	for i := range size {
		list.Kids = append(list.Kids, &node{Op: syntax.Call, Range: body.Range, Text: component,
			Kids: []*node{body, number(i + 1), number(size)}})
	}
	return list
}

// sizeOf takes the number of states from a term that is a whole vector, or from a matrix that meets the whole state.
func (r *reader) sizeOf(state string, body *node) (size int) {
	valueOf := func(n *node, name string) *node {
		if s := r.symbols[name]; n.Op == syntax.Ref && s != nil && s.kind == vectorKind &&
			(len(n.Kids) == 0 || n.Kids[0].Kids[0].Text == state || s.isMatrix && len(n.Kids[0].Kids) == 1) {
			return s.body
		}
		return n
	}
	if body.Op == syntax.Sum {
		for _, term := range body.Kids {
			if value := valueOf(term, term.Text); value.Op == syntax.List && r.spend(term.Range, len(value.Kids)/8) &&
				isVector("", value) && !isMatrix(value) {
				return len(value.Kids)
			}
		}
	}
	if _, _, numbered := splitIndex(state); numbered {
		return 0
	}
	meetsState, contracts := false, false
	body.Walk(func(n *node) {
		if base := n; n.Primes > 0 || isTranspose(n) { // a transposed vector begins a single value
			if isTranspose(n) {
				base = n.Kids[0]
			}
			s := r.symbols[base.Text]
			contracts = contracts || (s == nil || !s.isMatrix) && (base.Text != state || isTranspose(n))
		}
		meetsState = meetsState ||
			n.Op == syntax.Ref && strings.HasSuffix(strings.TrimSuffix(n.Text, "_"+r.step.name), state)
		if value := valueOf(n, strings.TrimSuffix(strings.TrimSuffix(n.Text, "_"+r.step.name), state)); size == 0 &&
			r.spend(n.Range, len(value.Kids)/8) && isMatrix(value) {
			size = len(rowsOf(value))
		}
	})
	if !meetsState || contracts {
		return 0
	}
	return size
}

// componentOf evaluates one entry of the right side of a vector equation.
func (r *reader) componentOf(n *node) (poly.Poly, bool) {
	whole := n.Kids[0]
	m, known := r.fields[whole]
	if !known {
		m = r.matrix(whole, nil)
		r.fields[whole] = m
	}
	if m == nil {
		return poly.Poly{}, false
	}
	index, _ := strconv.Atoi(n.Kids[1].Text)
	if size, _ := strconv.Atoi(n.Kids[2].Text); !m.isVector() || len(m.entries) != size {
		r.log.Fault(whole.Range, "", "A vector of %d entries is needed here, and this is %s.", size, m.shape())
		return poly.Poly{}, false
	}
	return m.entries[index-1], true
}
