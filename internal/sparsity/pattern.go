package sparsity

import "corral/internal/poly"

// A Pattern is the shape of one program.
type Pattern struct {
	V, W    []ID     // the monomials of v and w, sorted
	Layouts []Layout // one for each domain
	// Symmetries are those of the model, whether or not the mode uses them.
	Symmetries Symmetries
	// Cliques are the sets of variables that have a Putinar family: a single one, outside the mode "cliques".
	Cliques [][]int
	// Steps is, in the mode "term", the s and l asked for, or those at which the chain stopped before.
	Steps [2]int
}

// A Layout is the shape of s₀ + Σ sⱼpⱼ + Σ rₖhₖ on one domain.
type Layout struct {
	Squares   []Square
	Equations []Multiplier
	Terms     []ID // all that they can produce
}

// A Square is a sum of squares sⱼ with a block-diagonal Gram matrix, or a sum of overlapping blocks.
type Square struct {
	Constraint int // an index of Inequalities, or Unit
	Clique     int
	Blocks     [][]ID // each sorted
	Terms      int    // how many sⱼ has
}

// A Multiplier is a free polynomial rₖ.
type Multiplier struct {
	Constraint int // an index of Equations
	Support    []ID
}

// Pattern returns the pattern of the mode in the settings, or ErrTooLarge.
// A subsystem is a model of its own, which is split by its symmetries.
func (m *Model) Pattern() (*Pattern, error) {
	p := &Pattern{Symmetries: m.Symmetries(), Cliques: [][]int{m.Domains[0].Variables}}
	var err error
	switch m.Settings.Mode {
	case Term:
		err = m.Chain().fill(p)
	case Dense:
		err = m.fillFamilies(p, Symmetries{})
	case Cliques:
		p.Cliques = m.cliques()
		fallthrough
	default:
		err = m.fillFamilies(p, p.Symmetries)
	}
	if err != nil {
		return nil, err
	}
	p.V, p.W = m.Table.Sorted(p.V), m.Table.Sorted(p.W)
	return p, nil
}

// basis returns the monomials of degree at most d in the variables, sorted.
func (m *Model) basis(variables []int, work *budget) ([]ID, error) {
	// The squares of the basis are distinct monomials too.
	count := countMonomials(len(variables), m.Settings.Degree/2)
	if 2*count > maxMonomials {
		return nil, ErrTooLarge
	}
	if err := work.spend(count); err != nil {
		return nil, err
	}
	return m.Table.IDs(poly.Monomials(variables, m.Settings.Degree/2)), nil
}

// gramEntries returns the number of entries on and above the diagonals of the blocks.
func gramEntries(blocks [][]ID) float64 {
	entries := 0.0
	for _, block := range blocks {
		entries += float64(len(block)) * float64(len(block)+1) / 2
	}
	return entries
}

// addProducts adds to support every product of two members of a block.
func (m *Model) addProducts(support *Index, blocks [][]ID, work *budget) error {
	if err := work.spend(gramEntries(blocks)); err != nil {
		return err
	}
	for _, block := range blocks {
		for i, a := range block {
			for _, b := range block[:i+1] {
				support.Add(m.Table.Times(a, b))
			}
			if err := work.spend(0); err != nil {
				return err
			}
		}
	}
	return nil
}
