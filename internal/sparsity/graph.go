package sparsity

import (
	"cmp"
	"slices"

	"corral/internal/poly"
)

// A Place names one graph of a chain: G for domain 0, where L does not matter, and H for the others.
// Steps count from 1, and those past the end of the chain mean its last.
type Place struct {
	Domain     int
	Constraint int // Unit, an inequality or, after those, an equation
	S, L       int
}

// A Graph is the term sparsity graph of one multiplier, with its chordal extension.
type Graph struct {
	Nodes  []poly.Monomial // the basis, sorted
	Edges  [][2]int        // its own, sorted, each with the lesser node first
	Fill   [][2]int        // those that the extension adds
	Blocks [][]int         // the maximal cliques of the extension
	// Support is what an edge must meet: Aˢ and L of v's support for G, and Bˢˡ for H. It is sorted.
	Support []poly.Monomial
}

// LastS returns the step at which the chain in s stops. Like all of a Chain, it may fail with ErrTooLarge.
func (c *Chain) LastS() (int, error) { return c.reachOuter(maxMonomials) }

// LastL returns the step at which the chain in l stops on every domain, for a given s.
func (c *Chain) LastL(s int) (int, error) {
	last := 1
	for domain := range c.Domains {
		_, reached, err := c.stepAt(domain, s, maxMonomials)
		if err != nil {
			return 0, err
		}
		last = max(last, reached[1])
	}
	return last, nil
}

// A returns Aˢ up to degree 2d, sorted.
func (c *Chain) A(s int) ([]poly.Monomial, error) {
	s, err := c.reachOuter(s)
	if err != nil {
		return nil, err
	}
	return c.Table.Monomials(c.Table.Sorted(c.outer[s-1].a)), nil
}

// Blocks returns the maximal cliques of the graph at a place, for far less work than Graph.
func (c *Chain) Blocks(place Place) ([][]int, error) {
	at, _, err := c.stepAt(place.Domain, place.S, place.L)
	if err != nil {
		return nil, err
	}
	return at.cliques[place.Constraint+1], nil
}

// Basis returns the sorted monomials in some variables that the multiplier of a constraint may use, or ErrTooLarge.
func (m *Model) Basis(variables []int, constraint []ID) ([]poly.Monomial, error) {
	if 2*countMonomials(len(variables), m.Settings.Degree/2) > maxMonomials {
		return nil, ErrTooLarge
	}
	return poly.Monomials(variables, m.basisDegree(constraint)), nil
}

// DenseSize returns the size of the Gram matrix of a constraint on a domain, with no sparsity.
func (m *Model) DenseSize(domain, constraint int) float64 {
	d := &m.Domains[domain]
	return countMonomials(len(d.Variables), m.basisDegree(d.Constraint(constraint)))
}

// Graph returns the graph at a place. Its edges are found again at each call.
func (c *Chain) Graph(place Place) (*Graph, error) {
	at, _, err := c.stepAt(place.Domain, place.S, place.L)
	if err != nil {
		return nil, err
	}
	g := &Graph{
		Nodes:   c.Table.Monomials(c.nodes(place.Domain, place.Constraint)),
		Blocks:  at.cliques[place.Constraint+1],
		Support: c.Table.Monomials(c.Table.Sorted(at.support)),
	}
	if gramEntries(c.blocks(at, place.Constraint)) > maxEntries {
		return nil, ErrTooLarge
	}
	join := func(a, b int) { g.Edges = append(g.Edges, [2]int{min(a, b), max(a, b)}) }
	if err := c.forEdges(at, place.Constraint, &budget{table: c.Table}, join); err != nil {
		return nil, err
	}
	slices.SortFunc(g.Edges, compareEdges)
	for _, block := range g.Blocks {
		for i, a := range block {
			for _, b := range block[i+1:] {
				if _, own := slices.BinarySearchFunc(g.Edges, [2]int{a, b}, compareEdges); !own {
					g.Fill = append(g.Fill, [2]int{a, b})
				}
			}
		}
	}
	slices.SortFunc(g.Fill, compareEdges)
	g.Fill = slices.Compact(g.Fill)
	return g, nil
}

func compareEdges(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }

// SymmetricBlocks returns the parity classes of the nodes of a graph. Under maximal extensions the chain of a
// flow ends there. That of a map may end sooner: v(f) cannot tell f from −f where v is even.
func (c *Chain) SymmetricBlocks(g *Graph) [][]int {
	return c.Symmetries().classes(len(g.Nodes), func(i int) poly.Monomial { return g.Nodes[i] })
}

// A Cause says why two nodes b and g are joined: Term = b·g·Factor is in the support.
type Cause struct {
	Term   poly.Monomial
	Factor poly.Monomial // a term of the multiplier's constraint
	Origin Origin
	Of     poly.Monomial // for FromLie: Term occurs in L of this monomial of v
	Step   int           // for FromLie, FromG and FromH: the s, s or l at which it arose
}

// An Origin says how a term came into a support.
type Origin string

const (
	FromData Origin = "data" // a term of a constraint or the observable, or 1, perhaps times t
	FromLie  Origin = "lie"
	FromEven Origin = "even" // the paper's rule starts with every even monomial
	FromG    Origin = "G"    // a block of the extended G₀ produces it
	FromH    Origin = "H"    // a block of an extended Hⱼ, times pⱼ, produces it
)

// Cause returns why two nodes of the graph at a place are joined. Of several causes it gives
// the oldest. It returns false for two nodes that are apart, or are joined only by the extension.
func (c *Chain) Cause(place Place, b, g poly.Monomial) (Cause, bool) {
	at, reached, err := c.stepAt(place.Domain, place.S, place.L)
	if err != nil {
		return Cause{}, false
	}
	var causes []Cause
	for _, factor := range c.Domains[place.Domain].Constraint(place.Constraint) {
		if term := c.Table.Times(c.Table.ID(b.Times(g)), factor); slices.Contains(at.support, term) {
			cause := c.origin(term, place.Domain, reached)
			cause.Term, cause.Factor = c.Table.Monomial(term), c.Table.Monomial(factor)
			causes = append(causes, cause)
		}
	}
	if len(causes) == 0 {
		return Cause{}, false
	}
	return slices.MinFunc(causes, func(a, b Cause) int { return cmp.Compare(a.age(), b.age()) }), true
}

// age orders causes by when they arise.
func (cause Cause) age() int {
	if cause.Origin == FromH {
		return maxMonomials + cause.Step
	}
	return cause.Step
}

// origin finds how a term of the support on a domain first arose.
func (c *Chain) origin(term ID, domain int, steps [2]int) Cause {
	holds := func(support []ID) bool { return slices.Contains(c.restrict(support, &c.Domains[domain]), term) }
	if domain > 0 && !holds(c.outer[steps[0]-1].a) {
		later := slices.IndexFunc(
			c.inner[[2]int{domain, steps[0]}].steps,
			func(at *step) bool { return slices.Contains(at.support, term) },
		)
		return Cause{Origin: FromH, Step: later}
	}
	if holds(c.data()) {
		return Cause{Origin: FromData}
	}
	if c.Settings.Rule == Paper && c.isEven(term) {
		return Cause{Origin: FromEven}
	}
	for s := 1; s <= steps[0]; s++ {
		a := c.outer[s-1].a
		if s > 1 && holds(a) {
			return Cause{Origin: FromG, Step: s - 1}
		}
		v := c.auxiliaryPart(a)
		if s == 1 {
			v = append(c.firstAuxiliary(), v...)
		}
		if k := slices.IndexFunc(v, func(id ID) bool { return holds(c.Lie(id)) }); k >= 0 {
			return Cause{Origin: FromLie, Of: c.Table.Monomial(v[k]), Step: s}
		}
	}
	panic("sparsity: a term of a support has no origin")
}

func (c *Chain) isEven(id ID) bool {
	for _, exponent := range c.Table.Monomial(id).Factors() {
		if exponent%2 == 1 {
			return false
		}
	}
	return true
}
