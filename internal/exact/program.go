package exact

import (
	"maps"
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

// A form is a polynomial that is linear in some unknowns: the sum of each unknown times its entry. Unknown 0 is 1.
type form map[int]poly.Poly

func known(q poly.Poly) form { return form{0: q} }

// apply applies a linear operator.
func (f form) apply(operator func(poly.Poly) poly.Poly) form {
	image := make(form, len(f))
	for unknown, q := range f {
		image[unknown] = operator(q)
	}
	return image
}

func (f form) parts() []poly.Poly     { return slices.Collect(maps.Values(f)) }
func (f form) times(q poly.Poly) form { return f.apply(q.Times) }
func (f form) neg() form              { return f.apply(poly.Poly.Neg) }
func (f form) minus(g form) form      { return f.plus(g.neg()) }

func (f form) plus(g form) form {
	sum := maps.Clone(f)
	for unknown, q := range g {
		sum[unknown] = sum[unknown].Plus(q)
	}
	return sum
}

func (f form) at(values vector) poly.Poly {
	var parts []poly.Poly
	for unknown, q := range f {
		parts = append(parts, q.Scale(values[unknown]))
	}
	return poly.Sum(parts...)
}

// A Scale has about the size of each variable, as an exponent of 2. A solve is accurate only at the right scale.
type Scale []int

// ScaleOf returns the scale of variables that have these sizes.
func ScaleOf(sizes []float64) Scale {
	scale := make(Scale, len(sizes))
	for i, size := range sizes {
		scale[i] = exponentOf(size)
	}
	return scale
}

// exponentOf returns that of the nearest power of 2, and 0 for a size that is none.
func exponentOf(size float64) int {
	if !(size > 0 && size <= math.MaxFloat64) {
		return 0
	}
	return int(math.Round(math.Log2(size)))
}

func powerOfTwo(exponent int) poly.Number {
	if exponent < 0 {
		return poly.Fraction(1, 2).Pow(-exponent)
	}
	return poly.Int(2).Pow(exponent)
}

func (s Scale) of(m poly.Monomial) (exponent int) {
	for variable, power := range m.Factors() {
		exponent += power * s[variable]
	}
	return exponent
}

// size returns the exponent of about the largest term of some polynomials.
func (s Scale) size(polynomials ...poly.Poly) int {
	largest := math.MinInt
	for _, q := range polynomials {
		for _, t := range q.Terms() {
			largest = max(largest, s.of(t.Monomial)+exponentOf(math.Abs(t.Coefficient.Float())))
		}
	}
	if largest == math.MinInt {
		return 0
	}
	return largest
}

// stretch writes q/2^size in the scaled variables if direction is 1, and undoes that if it is −1.
func (s Scale) stretch(q poly.Poly, size, direction int) poly.Poly {
	terms := slices.Clone(q.Terms())
	for k, t := range terms {
		terms[k].Coefficient = t.Coefficient.Times(powerOfTwo(direction * (s.of(t.Monomial) - size)))
	}
	return poly.New(terms...)
}

// A program asks for unknowns that make some forms nonnegative, each on its set. It is stated in the user's
// units, and held in scaled ones.
type program struct {
	scale    Scale
	symmetry symmetry
	budget   *Budget

	unknowns     int
	inequalities []*inequality
	// solved has the equations that the unknowns meet in every solution.
	solved   echelon
	isTooBig bool
}

// An inequality is q = Σ blocks, where q has had the multiples of the equations taken from it.
type inequality struct {
	name      string
	size      int // q is the stated form over 2^size
	q         rows
	blocks    []*block
	multiples []form // in the user's units
}

// A block is constraint·bᵀXb for a basis b and a Gram matrix X ⪰ 0.
type block struct {
	times      []int // the inequalities whose product, over 2^size, is the constraint
	size       int
	constraint poly.Poly
	basis      []poly.Poly
}

func newProgram(scale Scale, symmetry symmetry, budget *Budget) *program {
	return &program{scale: scale, symmetry: symmetry, budget: budget, unknowns: 1, solved: echelon{}}
}

// function returns an unknown polynomial of about 2^size, with those of the monomials that the symmetry allows.
func (p *program) function(monomials []poly.Monomial, size int) form {
	return p.combination(slices.DeleteFunc(slices.Clone(monomials), func(m poly.Monomial) bool {
		return !p.symmetry.holds(m)
	}), size)
}

func (p *program) combination(monomials []poly.Monomial, size int) form {
	f := form{}
	for _, m := range monomials {
		f[p.unknowns] = p.scale.stretch(monomial(m), size, -1)
		p.unknowns++
	}
	return f
}

func (p *program) constant(size int) form { return p.combination([]poly.Monomial{poly.One}, size) }

// A basis of more than mostDense monomials is split by the cliques of its variables. mostMonomials limits
// what is then left, before it is cut down to its face.
const mostDense, mostMonomials = 40, 1400

// nonnegative asks for q ≥ 0 where the sets meet, by an identity of the least degree, or at least the given one.
// One with no name only steers the solve.
func (p *program) nonnegative(name string, q form, degree int, sets ...model.Set) {
	on := meet(sets...)
	parts := q.parts()
	in := &inequality{name: name, size: p.scale.size(parts...), q: rows{}}
	variables := connected(parts, on.All())
	matters := func(g poly.Poly) bool { return g.Degree() > 0 && slices.Contains(variables, g.Variables()[0]) }
	for _, part := range parts {
		degree = max(degree, part.Degree())
	}
	for _, g := range on.All() {
		if matters(g) {
			degree = (max(degree, g.Degree()) + 1) / 2 * 2
		}
	}
	cliques := [][]int{variables}
	if countMonomials(len(variables), degree/2) > mostDense {
		cliques = p.cliques(variables, parts, on.All())
	}
	holding := func(g poly.Poly) [][]int {
		return slices.DeleteFunc(slices.Clone(cliques), func(clique []int) bool {
			return slices.ContainsFunc(g.Variables(), func(i int) bool { return !slices.Contains(clique, i) })
		})
	}
	isTooBig := func(clique []int) bool { return countMonomials(len(clique), degree/2) > mostMonomials }
	if p.isTooBig = p.isTooBig || slices.ContainsFunc(cliques, isTooBig); p.isTooBig {
		return
	}
	for _, h := range on.Equations {
		var multiple form
		if matters(h) {
			last, monomials := h.Support()[len(h.Terms())-1], poly.Monomials(holding(h)[0], degree-h.Degree())
			monomials = slices.DeleteFunc(monomials, func(m poly.Monomial) bool {
				return !p.symmetry.holds(m.Times(last))
			})
			multiple = p.combination(monomials, in.size-p.scale.size(h))
		}
		in.multiples, q = append(in.multiples, multiple), q.minus(multiple.times(h))
	}
	for unknown, part := range q {
		in.q.add(unknown, p.scale.stretch(part, in.size, 1))
	}
	for _, times := range products(on.Inequalities, matters) {
		g := one
		for _, j := range times {
			g = g.Times(on.Inequalities[j])
		}
		for _, clique := range holding(g) {
			if g.Degree() <= degree {
				in.blocks = append(in.blocks, p.multiplier(times, g, poly.Monomials(clique, (degree-g.Degree())/2))...)
			}
		}
	}
	p.inequalities = append(p.inequalities, in)
}

// multiplier returns the blocks of a sum of squares of some monomials, times the product g of some inequalities.
func (p *program) multiplier(times []int, g poly.Poly, monomials []poly.Monomial) (blocks []*block) {
	size := p.scale.size(g)
	for _, coset := range p.symmetry.split(monomials) {
		b := &block{times: times, size: size, constraint: p.scale.stretch(g, size, 1)}
		for _, m := range coset {
			b.basis = append(b.basis, monomial(m))
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// cliques groups some variables so that each term of the polynomials, and each constraint, has one group.
func (p *program) cliques(variables []int, polynomials, constraints []poly.Poly) [][]int {
	var groups [][]int
	for _, q := range polynomials {
		for _, m := range q.Support() {
			groups = append(groups, monomial(m).Variables())
		}
	}
	for _, g := range constraints {
		groups = append(groups, g.Variables())
	}
	return slices.DeleteFunc(sparsity.CliquesOf(len(p.scale), groups), func(clique []int) bool {
		return !slices.Contains(variables, clique[0])
	})
}

func meet(sets ...model.Set) (all model.Set) {
	for _, set := range sets {
		all.Inequalities = append(all.Inequalities, set.Inequalities...)
		all.Equations = append(all.Equations, set.Equations...)
	}
	return all
}

func where(inequalities ...poly.Poly) model.Set { return model.Set{Inequalities: inequalities} }

// connected returns the variables of some polynomials, and those that the constraints tie to them.
func connected(polynomials, constraints []poly.Poly) []int {
	reached := map[int]bool{}
	reach := func(q poly.Poly) {
		for _, i := range q.Variables() {
			reached[i] = true
		}
	}
	for _, q := range polynomials {
		reach(q)
	}
	for count := -1; count < len(reached); {
		count = len(reached)
		for _, g := range constraints {
			if slices.ContainsFunc(g.Variables(), func(i int) bool { return reached[i] }) {
				reach(g)
			}
		}
	}
	return slices.Sorted(maps.Keys(reached))
}

// products lists the constraints that get a multiplier: 1, each inequality, and each two linear ones if they are few.
// Without those, x·y ≥ 0 has no proof on a quadrant.
func products(inequalities []poly.Poly, matters func(poly.Poly) bool) [][]int {
	const mostLinear = 12
	list, linear := [][]int{nil}, []int{}
	for j, g := range inequalities {
		if matters(g) {
			list = append(list, []int{j})
		}
		if matters(g) && g.Degree() == 1 {
			linear = append(linear, j)
		}
	}
	for k := 0; k < len(linear) && len(linear) <= mostLinear; k++ {
		for _, j := range linear[:k] {
			list = append(list, []int{j, linear[k]})
		}
	}
	return list
}

// product returns what entry (i, j) of a block multiplies.
func (b *block) product(i, j int) poly.Poly { return b.basis[i].Times(b.basis[j]).Times(b.constraint) }

// feeds calls visit with each term of the product of each entry on or above the diagonal, in floating point.
func (b *block) feeds(visit func(i, j int, m poly.Monomial, coefficient float64)) {
	g := b.constraint.Series()
	isPlain := func(i int) bool { return len(b.basis[i].Terms()) == 1 } // its coefficient is then 1
	for j := range b.basis {
		for i := range j + 1 {
			factor, rest := poly.One, g
			if isPlain(i) && isPlain(j) {
				factor = b.basis[i].Terms()[0].Monomial.Times(b.basis[j].Terms()[0].Monomial)
			} else {
				rest = b.product(i, j).Series()
			}
			for k, m := range rest.Monomials {
				visit(i, j, m.Times(factor), rest.Coefficients[k])
			}
		}
	}
}
