package explore

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

// parseSelection returns one node, two, or nil.
func (m *multiplier) parseSelection(id string) (nodes []int) {
	for _, word := range strings.SplitN(id, "-", 2) {
		node, err := strconv.Atoi(word)
		if err != nil || node < 0 || node >= len(m.nodes) {
			return nil
		}
		nodes = append(nodes, node)
	}
	return slices.Compact(nodes)
}

// explain says why two nodes are joined or apart, or where one node belongs.
func (m *multiplier) explain(selected []int) string {
	switch len(selected) {
	case 0:
		return ""
	case 1:
		return m.explainNode(selected[0])
	}
	a, b := selected[0], selected[1]
	product := m.nodes[a].Times(m.nodes[b])
	equation := m.labels[a] + " · " + m.labels[b] + " = " + m.monomial(product)
	if flipped := m.flipOf(product); flipped != "" && m.blockWith(a, b) < 0 {
		return "Never joined: " + equation + " changes sign under the symmetry that flips " + flipped + "."
	}
	if m.view.Mode == model.Dense {
		return equation + ". The dense matrix has an entry for every product."
	}
	if !m.isTerm() {
		return equation + ", which no sign symmetry changes."
	}
	cause, found := m.chain.Cause(m.place(), m.nodes[a], m.nodes[b])
	switch {
	case !found && m.blockWith(a, b) >= 0:
		return "A chordal edge. No term causes " + equation + ": the extension adds it to complete a block."
	case !found:
		return "Not joined at this step: " + equation + " meets no term of the support."
	case cause.Factor != poly.One:
		equation += ", and the constraint's term " + m.monomial(cause.Factor) + " makes it " + m.monomial(cause.Term)
	}
	return equation + ", " + m.origin(cause) + "."
}

func (m *multiplier) explainNode(node int) string {
	var blocks [][]int
	for _, k := range m.blocksOf[node] {
		blocks = append(blocks, m.blocks[k])
	}
	words := fmt.Sprintf("%s lies in %s, of size %s", m.labels[node], counted(len(blocks), "block"), sizes(blocks))
	if !m.isTerm() || !m.listed {
		return words + "."
	}
	degree := 0
	for _, e := range m.edges {
		if e[0] == node || e[1] == node {
			degree++
		}
	}
	return words + ", and has " + counted(degree, "edge") + " of its own."
}

// flipOf returns the variables of a symmetry that changes the sign of a monomial, or "".
func (m *multiplier) flipOf(monomial poly.Monomial) string {
	for _, generator := range m.model.Symmetries().Generators {
		degree := 0
		for _, variable := range generator {
			degree += monomial.Exponent(variable)
		}
		if degree%2 == 1 {
			slices.Sort(generator)
			return m.listVariables(generator)
		}
	}
	return ""
}

func (m *multiplier) origin(cause sparsity.Cause) string {
	switch cause.Origin {
	case sparsity.FromData:
		return m.inData(cause.Term)
	case sparsity.FromEven:
		return "which is even: the paper's rule starts with all such terms"
	case sparsity.FromG:
		return fmt.Sprintf("which a block of G₀ produced at s = %d", cause.Step)
	case sparsity.FromH:
		return fmt.Sprintf("which a block of a graph H produced at l = %d", cause.Step)
	}
	if m.model.IsMap {
		return "which occurs in v(f) where v has the term " + m.monomial(cause.Of)
	}
	return "which occurs in Lv where v has the term " + m.monomial(cause.Of) + m.through(cause)
}

// through names the term of the dynamics by which L takes xᵃ to xᵃ/xᵢ times a term of fᵢ.
func (m *multiplier) through(cause sparsity.Cause) string {
	for i, exponent := range cause.Of.Factors() {
		for _, id := range m.model.Dynamics[i] {
			if term := m.model.Table.Monomial(id); cause.Of.WithExponent(i, exponent-1).Times(term) == cause.Term {
				return m.throughTerm(term, i)
			}
		}
	}
	return ""
}

// whenCentred accounts for a term that the relaxation has and the text has not.
const whenCentred = " once each variable is measured from the centre of its range"

func (m *multiplier) throughTerm(term poly.Monomial, variable int) string {
	name := m.monomial(poly.Power(variable, 1))
	switch p := m.Problem; {
	case p.Variables[variable].Role == model.Time:
		return ", through its derivative in time"
	case variable < len(p.Dynamics) && !p.Dynamics[variable].Coefficient(term).IsZero():
		return ", through the term " + m.monomial(term) + " in the equation of " + name
	}
	return ", through the term " + m.monomial(term) + " that the equation of " + name + " gains" + whenCentred
}

// inData says how a term of the first support comes from the problem.
func (m *multiplier) inData(term poly.Monomial) string {
	p := m.Problem
	isTime := func(v model.Variable) bool { return v.Role == model.Time }
	if time := slices.IndexFunc(p.Variables, isTime); time >= 0 && term.Exponent(time) > 0 {
		return "which the horizon brings in: its constraint on t, and t times each term of the sets, start the support"
	}
	typed := slices.Concat(p.X.All(), p.Start.All(), p.Target.All(), p.Inputs.All(), []poly.Poly{p.Observable})
	switch {
	case slices.ContainsFunc(typed, func(q poly.Poly) bool { return !q.Coefficient(term).IsZero() }):
		return "which is a term of the problem's sets or observable"
	case term == poly.One:
		return "with which every support starts"
	}
	return "which the problem's sets or observable gain" + whenCentred
}
