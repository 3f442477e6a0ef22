// Package sparsity finds the supports, graphs and blocks of the moment-SOS program that bounds the
// maximum positively invariant set of x′ = f(x) in X = {p₁ ≥ 0, …, pₘ ≥ 0}:
//
//	minimise ∫w  subject to  βv − ∇v·f = Σ aⱼpⱼ,  w = Σ bⱼpⱼ,  w − v − 1 = Σ cⱼpⱼ,
//
// where p₀ = 1, and aⱼ, bⱼ and cⱼ are sums of squares. It needs only the supports of f and p.
//
// Term sparsity follows Section III of Wang, Schlosser, Korda and Magron,
// "Exploiting Term Sparsity in Moment-SOS Hierarchy for Dynamical Systems".
package sparsity

import (
	"errors"
	"fmt"

	"corral/internal/poly"
	"corral/internal/sparsity"
)

// A Monomial has an exponent for each state: x²z in three states is {2, 0, 1}.
type Monomial []int

// A Support lists the monomials of a polynomial.
type Support []Monomial

// A System is known by its supports. Its coefficients are taken to be generic, so no terms cancel.
type System struct {
	Dynamics    []Support // of fᵢ, for each state
	Constraints []Support // of p₁ to pₘ
	IsMap       bool      // the system is x⁺ = f(x), and v∘f takes the place of ∇v·f
}

// Options choose a relaxation.
type Options struct {
	// Degree is 2d, the degree of the identities.
	Degree int
	// EvenStart puts every even monomial into the first support, as the paper does.
	EvenStart bool
	// Smallest extends a graph to an approximately smallest chordal one, and does not complete its components.
	Smallest bool
}

// ErrTooLarge refuses a relaxation with over 500,000 monomials or 10 million entries of Gram matrices.
var ErrTooLarge = sparsity.ErrTooLarge

// A Hierarchy holds the steps of term sparsity at one degree. It makes each when it is first needed, so it serves
// one goroutine. Steps count from 1, and one past the end means the last.
type Hierarchy struct {
	chain *sparsity.Chain
}

// New returns the hierarchy of a system, or says what is wrong with the system or the degree.
func New(system System, options Options) (*Hierarchy, error) {
	if options.Degree < 2 || options.Degree%2 != 0 || options.Degree > highestDegree {
		return nil, fmt.Errorf("the degree must be even and from 2 to %d, not %d", highestDegree, options.Degree)
	}
	if len(system.Dynamics) == 0 || len(system.Dynamics) > mostStates {
		return nil, fmt.Errorf("there must be from 1 to %d states, not %d", mostStates, len(system.Dynamics))
	}
	model, err := newModel(system, options)
	if err != nil {
		return nil, err
	}
	return &Hierarchy{model.Chain()}, nil
}

// Support returns Aˢ up to degree 2d, by rising degree.
func (h *Hierarchy) Support(s int) (Support, error) {
	if s < 1 {
		return nil, errStep
	}
	a, err := h.chain.A(s)
	return h.support(a), err
}

// LastS returns the step at which Aˢ stops growing.
func (h *Hierarchy) LastS() (int, error) { return h.chain.LastS() }

// LastL returns the step l at which the graphs H stop growing, for a given s.
func (h *Hierarchy) LastL(s int) (int, error) {
	if s < 1 {
		return 0, errStep
	}
	return h.chain.LastL(s)
}

// A Graph is the term sparsity graph of one sum of squares, with its chordal extension.
type Graph struct {
	Nodes   Support  // the basis of the Gram matrix, by rising degree
	Edges   [][2]int // pairs of nodes, sorted
	Fill    [][2]int // the edges that the extension adds
	Blocks  [][]int  // the maximal cliques of the extension, which are the blocks of the Gram matrix
	Support Support  // two nodes are joined where their product times a term of pⱼ lies in this
}

// G returns the graph of aⱼ at step s.
func (h *Hierarchy) G(j, s int) (*Graph, error) {
	return h.graph(sparsity.Place{Domain: 0, Constraint: j - 1, S: s, L: 1})
}

// H returns the graph of bⱼ and cⱼ at the steps s and l.
func (h *Hierarchy) H(j, s, l int) (*Graph, error) {
	return h.graph(sparsity.Place{Domain: 1, Constraint: j - 1, S: s, L: l})
}

// Symmetries returns a basis of the sign changes that leave the system and X as they are.
// Each lists the states, from 0, whose sign it changes.
func (h *Hierarchy) Symmetries() [][]int { return h.chain.Symmetries().Generators }

var errStep = errors.New("steps count from 1")

func (h *Hierarchy) graph(place sparsity.Place) (*Graph, error) {
	if last := h.chain.Domains[0].Constraints(); place.Constraint < sparsity.Unit || place.Constraint >= last {
		return nil, fmt.Errorf("j must be from 0 to %d, not %d", last, place.Constraint+1)
	}
	if place.S < 1 || place.L < 1 {
		return nil, errStep
	}
	g, err := h.chain.Graph(place)
	if err != nil {
		return nil, err
	}
	blocks := make([][]int, len(g.Blocks))
	for k, block := range g.Blocks {
		blocks[k] = append([]int(nil), block...) // the chain keeps its own
	}
	return &Graph{h.support(g.Nodes), g.Edges, g.Fill, blocks, h.support(g.Support)}, nil
}

func (h *Hierarchy) support(monomials []poly.Monomial) (support Support) {
	for _, m := range monomials {
		support = append(support, m.Exponents(len(h.chain.Roles)))
	}
	return support
}
