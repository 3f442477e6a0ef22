package explore

import (
	"cmp"
	"slices"

	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

const (
	// mostMonomials is the largest basis that is drawn at all.
	mostMonomials = 20_000
	// mostPairs bounds the pairs inside blocks that are sorted into edges and fill.
	mostPairs = 200_000
)

// A multiplier is the graph and the blocks of one sum of squares, in one mode and at one step.
type multiplier struct {
	*study
	view   View // with nothing selected
	option Option
	model  *sparsity.Model

	nodes  []poly.Monomial
	labels []string
	blocks [][]int
	// edges and fill are sorted. Outside the chain all pairs of a block are edges. Past mostPairs, neither is listed.
	edges, fill [][2]int
	listed      bool
	// guide has the edges that the drawing keeps short: those of the first step, so that nodes stay put as edges come.
	guide [][2]int

	blocksOf [][]int // by node
	colors   []scene.Color
	groups   [][]int // the connected components
	rows     []int   // the nodes in the order of the matrix

	pane     Pane
	arranged *arrangement
}

func (s *study) multiplier(view View, option Option) (*multiplier, error) {
	if view.Selected = ""; s.last != nil && s.last.view == view {
		return s.last, nil
	}
	m := &multiplier{study: s, view: view, option: option, model: s.modelOf(view)}
	if err := m.findBlocks(); err != nil {
		s.chain = s.whole.Chain()
		return nil, err
	}
	for _, node := range m.nodes {
		m.labels = append(m.labels, s.monomial(node))
	}
	m.index()
	s.last = m
	return m, nil
}

func (m *multiplier) domain() *sparsity.Domain { return &m.model.Domains[m.option.domain] }
func (m *multiplier) isTerm() bool             { return m.view.Mode == model.Term }

func (m *multiplier) place() sparsity.Place {
	return sparsity.Place{Domain: m.option.domain, Constraint: m.option.constraint, S: m.view.S, L: m.view.L}
}

func (m *multiplier) findBlocks() (err error) {
	variables := m.domain().Variables
	if m.view.Mode == model.Cliques {
		clique := m.parts(model.Cliques)[m.view.Part]
		variables = slices.DeleteFunc(slices.Clone(variables), func(i int) bool { return !slices.Contains(clique, i) })
	}
	if m.nodes, err = m.model.Basis(variables, m.domain().Constraint(m.option.constraint)); err != nil ||
		len(m.nodes) > mostMonomials {
		return sparsity.ErrTooLarge
	}
	switch m.view.Mode {
	case model.Term:
		m.blocks, err = m.chain.Blocks(m.place())
	case model.Dense:
		m.blocks = [][]int{upTo(len(m.nodes))}
	default:
		m.blocks = m.symmetricBlocks()
	}
	if m.listed = pairsIn(m.blocks) <= mostPairs; err != nil || !m.listed {
		return err
	}
	if m.isTerm() {
		return m.findEdges()
	}
	for _, block := range m.blocks {
		for i, a := range block {
			for _, b := range block[i+1:] {
				m.edges = append(m.edges, [2]int{a, b})
			}
		}
	}
	slices.SortFunc(m.edges, comparePairs)
	return nil
}

func (m *multiplier) symmetricBlocks() [][]int {
	return m.model.Chain().SymmetricBlocks(&sparsity.Graph{Nodes: m.nodes})
}

func (m *multiplier) findEdges() error {
	g, err := m.chain.Graph(m.place())
	if err != nil {
		return err
	}
	m.edges, m.fill = g.Edges, g.Fill
	first := sparsity.Place{Domain: m.option.domain, Constraint: m.option.constraint, S: 1, L: 1}
	if first.Constraint == sparsity.Unit && slices.Equal(m.domain().Variables, m.model.Domains[0].Variables) {
		first.Domain = 0 // G₀ and H₀ have the same nodes, and are best compared in the same places
	}
	if first != m.place() {
		if g, err = m.chain.Graph(first); err != nil {
			return err
		}
	}
	m.guide = g.Edges
	return nil
}

// index colours the blocks, and finds the components and the order of the matrix.
func (m *multiplier) index() {
	m.blocksOf = make([][]int, len(m.nodes))
	hues := 0
	for k, block := range m.blocks {
		for _, node := range block {
			m.blocksOf[node] = append(m.blocksOf[node], k)
		}
		color := scene.Muted
		if len(block) > 1 {
			color, _, _ = scene.Series(hues)
			hues++
		}
		m.colors = append(m.colors, color)
	}
	seen, opened := make([]bool, len(m.nodes)), make([]bool, len(m.blocks))
	for root := range m.nodes {
		if seen[root] {
			continue
		}
		group := []int{root}
		seen[root] = true
		for next := 0; next < len(group); next++ {
			for _, k := range m.blocksOf[group[next]] {
				if opened[k] {
					continue
				}
				opened[k] = true
				for _, node := range m.blocks[k] {
					if !seen[node] {
						seen[node], group = true, append(group, node)
					}
				}
			}
		}
		m.groups = append(m.groups, group)
	}
	slices.SortStableFunc(m.groups, func(a, b []int) int { return len(b) - len(a) })
	m.rows = slices.Concat(m.groups...)
}

// blockWith returns the first block that holds both nodes, or −1.
func (m *multiplier) blockWith(a, b int) int {
	for _, k := range m.blocksOf[a] {
		if slices.Contains(m.blocksOf[b], k) {
			return k
		}
	}
	return -1
}

func (m *multiplier) overlaps() bool { return len(m.blocks) > len(m.groups) }

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func pairsIn(blocks [][]int) (pairs int) {
	for _, block := range blocks {
		pairs += len(block) * (len(block) - 1) / 2
	}
	return pairs
}

func comparePairs(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }

func holdsPair(sorted [][2]int, a, b int) bool {
	_, found := slices.BinarySearchFunc(sorted, [2]int{min(a, b), max(a, b)}, comparePairs)
	return found
}
