package sparsity

import "slices"

// newStep extends the graph of each multiplier on a domain. Each holds its extensions in the earlier steps.
func (c *Chain) newStep(domain int, support []ID, earlier []*step) (*step, error) {
	if _, err := c.basisOf(domain); err != nil {
		return nil, err
	}
	next := &step{domain: domain, support: support}
	for j := Unit; j < c.Domains[domain].Constraints(); j++ {
		var cliques [][]int
		var err error
		if c.Settings.Chordal == Smallest {
			cliques, err = c.smallestExtension(next, j, earlier)
		} else {
			forest := newComponents(len(c.nodes(domain, j)))
			err = c.forEdges(next, j, &c.work, forest.join)
			cliques = forest.cliques()
		}
		if err != nil {
			return nil, err
		}
		next.cliques = append(next.cliques, cliques)
	}
	return next, nil
}

func (c *Chain) smallestExtension(next *step, j int, earlier []*step) ([][]int, error) {
	graph := newAdjacency(len(c.nodes(next.domain, j)))
	for _, before := range earlier {
		for _, clique := range before.cliques[j+1] {
			graph.joinAll(clique)
		}
	}
	if err := c.forEdges(next, j, &c.work, graph.join); err != nil {
		return nil, err
	}
	return graph.eliminate(worthMerging), nil
}

// nodes returns the basis of the multiplier of constraint j.
func (c *Chain) nodes(domain, j int) []ID {
	return c.prefix(c.bases[domain].IDs, c.basisDegree(c.Domains[domain].Constraint(j)))
}

// quotients returns the monomials m for which m + supp(pⱼ) meets the support of a step.
func (c *Chain) quotients(at *step, j int) []ID {
	for _, factor := range c.Domains[at.domain].Constraint(j) {
		for _, id := range at.support {
			if quotient, ok := c.Table.Over(id, factor); ok {
				c.scratch.Add(quotient)
			}
		}
	}
	return c.scratch.Take()
}

// forEdges calls join once for each edge of the graph of constraint j, before its extension.
// It splits each term in two, and so takes time in proportion to the edges and not to all pairs.
func (c *Chain) forEdges(at *step, j int, work *budget, join func(b, g int)) error {
	constraint := c.Domains[at.domain].Constraint(j)
	if err := work.spend(float64(len(c.nodes(at.domain, j)) + len(constraint)*len(at.support)/8)); err != nil {
		return err
	}
	s := splitter{table: c.Table, basis: c.bases[at.domain], most: c.basisDegree(constraint), join: join}
	for _, id := range c.quotients(at, j) {
		if err := work.spend(float64(s.split(id))); err != nil {
			return err
		}
	}
	return nil
}

// A splitter writes monomials as products of two members of a basis, each of degree at most most.
type splitter struct {
	table   *Table
	basis   *Index
	most    int
	join    func(b, g int)
	whole   uint64
	factors []keyedFactor
	edges   int
}

type keyedFactor struct {
	key      uint64
	exponent int
}

// split joins the two halves of each splitting of a monomial, and returns their number.
func (s *splitter) split(id ID) int {
	s.whole, s.factors, s.edges = s.table.keys[id], s.factors[:0], 0
	for variable, exponent := range s.table.Monomial(id).Factors() {
		s.factors = append(s.factors, keyedFactor{variableKey(variable), exponent})
	}
	if s.table.Degree(id) <= 2*s.most {
		s.deal(s.factors, 0, s.most, s.most, true)
	}
	return s.edges
}

// deal shares out the factors that are left, given the key of the first half so far and the room in each half.
// While the halves are tied, the first takes no less than the second, so that no edge comes twice.
func (s *splitter) deal(factors []keyedFactor, first uint64, room, otherRoom int, tied bool) {
	if len(factors) == 0 {
		if !tied {
			b, _ := s.table.find(first)
			g, _ := s.table.find(s.whole - first)
			s.join(int(s.basis.Place(b)), int(s.basis.Place(g)))
			s.edges++
		}
		return
	}
	f := factors[0]
	least := max(0, f.exponent-otherRoom)
	if tied {
		least = max(least, (f.exponent+1)/2)
	}
	for k := least; k <= min(f.exponent, room); k++ {
		s.deal(factors[1:], first+uint64(k)*f.key, room-k, otherRoom-f.exponent+k, tied && 2*k == f.exponent)
	}
}

// blocks returns the cliques of the extended graph of constraint j, as monomials.
func (c *Chain) blocks(at *step, j int) [][]ID {
	return pick(c.bases[at.domain].IDs, at.cliques[j+1])
}

// gramSupport returns the support of the extended graph of constraint j.
func (c *Chain) gramSupport(at *step, j int) ([]ID, error) {
	err := c.addProducts(&c.scratch, c.blocks(at, j), &c.work)
	return c.scratch.Take(), err
}

// produced returns every term that the multipliers of a step can produce: ⋃ supp(pⱼ) + supp(Hⱼ′).
func (c *Chain) produced(at *step) ([]ID, error) {
	if at.produced != nil {
		return at.produced, nil
	}
	all := NewIndex()
	domain := &c.Domains[at.domain]
	terms := make([]int, 1+domain.Constraints())
	for j := Unit; j < domain.Constraints(); j++ {
		support, err := c.gramSupport(at, j)
		if err != nil {
			return nil, err
		}
		terms[j+1] = len(support)
		for _, factor := range domain.Constraint(j) {
			for _, id := range support {
				all.Add(c.Table.Times(id, factor))
			}
			if err := c.work.spend(float64(len(support))); err != nil {
				return nil, err
			}
		}
	}
	at.produced, at.terms = all.IDs, terms
	return all.IDs, nil
}

// layout returns the multipliers of a step. That of an equation lives on the support of its graph.
// A graph has no room for the top degree of the multiplier of an odd equation, so its quotients are added.
func (c *Chain) layout(at *step) (Layout, error) {
	terms, err := c.produced(at)
	if err != nil {
		return Layout{}, err
	}
	layout := Layout{Terms: terms}
	domain := &c.Domains[at.domain]
	for j := Unit; j < len(domain.Inequalities); j++ {
		layout.Squares = append(layout.Squares, Square{Constraint: j, Blocks: c.blocks(at, j), Terms: at.terms[j+1]})
	}
	for k, equation := range domain.Equations {
		j := len(domain.Inequalities) + k
		support, err := c.gramSupport(at, j)
		if err != nil {
			return Layout{}, err
		}
		top := c.upTo(c.quotients(at, j), c.Settings.Degree-c.degreeOf(equation))
		layout.Equations = append(layout.Equations, Multiplier{k, NewIndex(slices.Concat(support, top)).IDs})
	}
	return layout, nil
}
