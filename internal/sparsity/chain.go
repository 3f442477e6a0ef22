package sparsity

import "corral/internal/poly"

// A Chain holds the steps of term sparsity, each made when it is first needed.
// The first domain has the graphs G, which depend on s. The others have graphs H, which depend on s and l.
type Chain struct {
	*Model
	work    budget
	bases   []*Index    // for each domain, the monomials of degree at most d
	outer   []outerStep // by s − 1
	stopped bool        // outer ends at its fixed point
	inner   map[[2]int]*innerChain
	scratch Index
}

// A step holds the extended graphs of all multipliers on one domain.
type step struct {
	domain   int
	support  []ID      // what an edge must meet: Aˢ and L of v's support, or Bˢˡ
	cliques  [][][]int // by constraint + 1, as places in the basis
	produced []ID      // nil until it is needed
	terms    []int     // by constraint + 1, those of its multiplier; made with produced
}

type outerStep struct {
	*step
	a []ID // Aˢ
}

// An innerChain is the chain in l, for one domain and one s.
type innerChain struct {
	steps   []*step // by l − 1
	next    []ID    // all that the last step can produce
	stopped bool
}

// Chain returns the model's chain, whatever its mode.
func (m *Model) Chain() *Chain {
	return &Chain{
		Model: m,
		work:  budget{table: m.Table},
		bases: make([]*Index, len(m.Domains)),
		inner: map[[2]int]*innerChain{},
	}
}

// data returns A: the constant and the supports of the sets and the observable, also times t where there is time.
func (c *Chain) data() []ID {
	a := NewIndex(append(c.constraints(), c.Observable, []ID{One})...)
	if variable, ok := c.time(); ok {
		t := c.Table.ID(poly.Power(variable, 1))
		for _, id := range a.IDs {
			a.Add(c.Table.Times(id, t))
		}
	}
	return a.IDs
}

// withLie returns a, with the support of Lv for a generic v on the given monomials, up to degree 2d.
func (c *Chain) withLie(a, v []ID) ([]ID, error) {
	support := NewIndex(a)
	for _, id := range v {
		image := c.Lie(id)
		if err := c.work.spend(float64(len(image))); err != nil {
			return nil, err
		}
		support.AddAll(image)
	}
	return c.upTo(support.IDs, c.Settings.Degree), nil
}

// firstSupport returns A¹: A and LA and, under the paper's rule, every even monomial.
func (c *Chain) firstSupport() ([]ID, error) {
	a := c.data()
	if c.Settings.Rule == Paper {
		basis, err := c.basisOf(0)
		if err != nil {
			return nil, err
		}
		for _, id := range basis.IDs {
			a = append(a, c.Table.Times(id, id))
		}
	}
	return c.withLie(a, c.firstAuxiliary())
}

// firstAuxiliary returns the monomials of A that give LA. A map multiplies degrees,
// and so moves only those that v may have.
func (c *Chain) firstAuxiliary() []ID {
	if c.IsMap {
		return c.auxiliaryPart(c.data())
	}
	return filter(c.data(), func(id ID) bool { return !c.hasInput(id) })
}

func (c *Chain) basisOf(domain int) (*Index, error) {
	if c.bases[domain] == nil {
		basis, err := c.basis(c.Domains[domain].Variables, &c.work)
		if err != nil {
			return nil, err
		}
		c.bases[domain] = NewIndex(basis)
	}
	return c.bases[domain], nil
}

// reachOuter returns s, or the step before it at which the chain stopped, and makes the steps up to that.
func (c *Chain) reachOuter(s int) (int, error) {
	for len(c.outer) < s && !c.stopped {
		if err := c.growOuter(); err != nil {
			return 0, err
		}
	}
	return min(s, len(c.outer)), nil
}

func (c *Chain) growOuter() (err error) {
	var a []ID
	var earlier []*step
	if len(c.outer) == 0 {
		a, err = c.firstSupport()
	} else {
		last := c.outer[len(c.outer)-1]
		a, err = c.gramSupport(last.step, Unit)
		earlier, c.stopped = []*step{last.step}, len(a) == len(last.a)
	}
	if err != nil || c.stopped {
		return err
	}
	support, err := c.withLie(a, c.auxiliaryPart(a))
	if err != nil {
		return err
	}
	next, err := c.newStep(0, support, earlier)
	if err == nil {
		c.outer = append(c.outer, outerStep{next, a})
	}
	return err
}

// reachInner returns l, or the step before it at which the chain on this domain stopped, with that chain.
func (c *Chain) reachInner(domain, s, l int) (int, *innerChain, error) {
	chain := c.inner[[2]int{domain, s}]
	if chain == nil {
		chain = &innerChain{next: c.restrict(c.outer[s-1].a, &c.Domains[domain])}
		c.inner[[2]int{domain, s}] = chain
	}
	for len(chain.steps) < l && !chain.stopped {
		if err := c.growInner(chain, domain, s); err != nil {
			return 0, nil, err
		}
	}
	return min(l, len(chain.steps)), chain, nil
}

func (c *Chain) growInner(chain *innerChain, domain, s int) error {
	l := len(chain.steps) + 1
	var earlier []*step
	growing := l == 1 || len(chain.next) > len(chain.steps[l-2].support)
	if l > 1 {
		earlier = append(earlier, chain.steps[l-2])
	}
	// A maximal extension holds that of the step before in s by itself. A smallest one is made to.
	if s > 1 && c.Settings.Chordal == Smallest {
		reached, before, err := c.reachInner(domain, s-1, l)
		if err != nil {
			return err
		}
		earlier, growing = append(earlier, before.steps[reached-1]), growing || reached == l
	}
	if !growing {
		chain.stopped = true
		return nil
	}
	next, err := c.newStep(domain, chain.next, earlier)
	if err != nil {
		return err
	}
	produced, err := c.produced(next)
	if err == nil {
		chain.steps, chain.next = append(chain.steps, next), produced
	}
	return err
}

// restrict returns Bˢ¹: what Aˢ leaves on a domain, which has no input and may hold time fixed.
func (c *Chain) restrict(a []ID, domain *Domain) []ID {
	t, timed := c.time()
	b := NewIndex()
	for _, id := range a {
		if timed && !contains(domain.Variables, t) {
			id = c.Table.WithExponent(id, t, 0)
		}
		if within(c.Table.Monomial(id), domain.Variables) {
			b.Add(id)
		}
	}
	return b.IDs
}

// stepAt returns the graphs on a domain at (s, l), and the steps that were reached.
func (c *Chain) stepAt(domain, s, l int) (*step, [2]int, error) {
	s, err := c.reachOuter(s)
	if err != nil {
		return nil, [2]int{}, err
	}
	if domain == 0 {
		return c.outer[s-1].step, [2]int{s, 1}, nil
	}
	l, chain, err := c.reachInner(domain, s, l)
	if err != nil {
		return nil, [2]int{}, err
	}
	return chain.steps[l-1], [2]int{s, l}, nil
}

// fill completes the pattern at the steps of the settings.
func (c *Chain) fill(p *Pattern) error {
	w := NewIndex()
	for domain := range c.Domains {
		at, reached, err := c.stepAt(domain, c.Settings.Steps[0], c.Settings.Steps[1])
		if err != nil {
			return err
		}
		layout, err := c.layout(at)
		if err != nil {
			return err
		}
		p.Layouts, p.Steps = append(p.Layouts, layout), [2]int{reached[0], max(p.Steps[1], reached[1])}
		if c.Domains[domain].Indicator {
			w.AddAll(at.support)
			if c.Settings.Rule == Lean {
				w.AddAll(layout.Terms)
			}
		}
	}
	p.V, p.W = c.auxiliaryPart(c.outer[p.Steps[0]-1].a), w.IDs
	return nil
}
