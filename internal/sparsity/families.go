package sparsity

import (
	"slices"
	"sort"
)

// fillFamilies gives each identity one Putinar family for each clique, split by the symmetries.
// w gets the invariant monomials inside a clique, and v those whose image under L stays inside too.
func (m *Model) fillFamilies(p *Pattern, symmetries Symmetries) error {
	f := families{Model: m, symmetries: symmetries, work: budget{table: m.Table}}
	w := NewIndex()
	for i := range m.Domains {
		domain := &m.Domains[i]
		layout, err := f.layout(domain, newCover(p.Cliques).restrictedTo(domain.Variables))
		if err != nil {
			return err
		}
		p.Layouts = append(p.Layouts, layout)
		if i == 0 {
			p.V = m.auxiliaryPart(layout.Terms)
		}
		if domain.Indicator {
			w.AddAll(layout.Terms)
		}
	}
	p.W = w.IDs
	if len(p.Cliques) > 1 {
		cliques := newCover(p.Cliques)
		outside := func(id ID) bool { return len(cliques.holding(m.variablesOf([]ID{id}))) == 0 }
		p.V = filter(p.V, func(id ID) bool { return !slices.ContainsFunc(m.Lie(id), outside) })
	}
	return nil
}

type families struct {
	*Model
	symmetries Symmetries
	work       budget
	scratch    Index
}

// layout returns the multipliers on a domain.
func (f *families) layout(domain *Domain, cliques cover) (Layout, error) {
	var layout Layout
	constraints := make([][]int, len(cliques.sets))
	for j := range domain.Constraints() {
		for _, c := range cliques.holding(f.variablesOf(domain.Constraint(j))) {
			constraints[c] = append(constraints[c], j)
		}
	}
	all := NewIndex()
	for c, variables := range cliques.sets {
		if variables == nil {
			continue
		}
		invariants, err := f.addFamily(&layout, domain, c, variables, constraints[c])
		if err != nil {
			return Layout{}, err
		}
		all.AddAll(invariants)
	}
	layout.Terms = all.IDs
	return layout, nil
}

// addFamily adds the multipliers of one clique, and returns its invariant monomials up to degree 2d.
func (f *families) addFamily(layout *Layout, domain *Domain, clique int, variables, constraints []int) ([]ID, error) {
	basis, err := f.liftedBasis(variables, &f.work)
	if err != nil {
		return nil, err
	}
	blocks := f.symmetries.split(f.Table, basis)
	if err := f.addProducts(&f.scratch, blocks, &f.work); err != nil {
		return nil, err
	}
	invariants := f.scratch.Take()
	layout.Squares = append(layout.Squares, Square{Unit, clique, blocks, len(invariants)})
	byRoom := map[room]Square{}
	for _, j := range constraints {
		constraint := domain.Constraint(j)
		cost := float64(len(invariants))
		if k := j - len(domain.Inequalities); k >= 0 {
			layout.Equations = append(layout.Equations, Multiplier{k, f.inside(invariants, f.multiplierRoom(constraint))})
		} else {
			r := f.basisRoom(constraint)
			square, ok := byRoom[r]
			if !ok {
				terms := f.inside(invariants, room{2 * r.degree, 2 * r.lifted, r.root})
				square = Square{Clique: clique, Blocks: f.symmetries.split(f.Table, f.inside(basis, r)), Terms: len(terms)}
				byRoom[r] = square
			}
			square.Constraint = j
			layout.Squares, cost = append(layout.Squares, square), float64(len(square.Blocks))
		}
		if err := f.work.spend(cost); err != nil {
			return nil, err
		}
	}
	return invariants, nil
}

// prefix returns the start of a sorted basis, up to a degree.
func (m *Model) prefix(basis []ID, degree int) []ID {
	return basis[:sort.Search(len(basis), func(i int) bool { return m.Table.Degree(basis[i]) > degree })]
}

// A cover is a list of sets of variables, with an index by variable.
type cover struct {
	sets   [][]int
	setsOf map[int][]int
}

func newCover(sets [][]int) cover {
	c := cover{sets, map[int][]int{}}
	for k, set := range sets {
		for _, variable := range set {
			c.setsOf[variable] = append(c.setsOf[variable], k)
		}
	}
	return c
}

// holding returns the sets that hold all the variables. No variables are held by the first set alone.
func (c cover) holding(variables []int) []int {
	if len(variables) == 0 {
		return []int{0}
	}
	var holders []int
	for _, k := range c.setsOf[variables[0]] {
		if !slices.ContainsFunc(variables, func(v int) bool { return !contains(c.sets[k], v) }) {
			holders = append(holders, k)
		}
	}
	return holders
}

// restrictedTo cuts each set down to the variables. One that then lies inside another becomes nil.
func (c cover) restrictedTo(variables []int) cover {
	sets := make([][]int, len(c.sets))
	for k, set := range c.sets {
		sets[k] = slices.DeleteFunc(slices.Clone(set), func(v int) bool { return !contains(variables, v) })
	}
	cut := newCover(sets)
	maximal := make([][]int, len(sets))
	for k, set := range sets {
		outranks := func(other int) bool { return other < k || len(sets[other]) > len(set) }
		if len(set) > 0 && !slices.ContainsFunc(cut.holding(set), outranks) {
			maximal[k] = set
		}
	}
	return newCover(maximal)
}
