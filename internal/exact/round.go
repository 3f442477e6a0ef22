package exact

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/poly"
)

// Rounding writes each Gram matrix as RᵀR + μI, with short numbers in R. The exact residual is then put into a few
// entries, E. If μI + E is diagonally dominant, it is a sum of squares of basis elements, and of pairs of them.

// A solution has the unknowns and the identities, exactly and in the user's units.
type solution struct {
	values     vector
	identities map[string]identity
}

type identity struct {
	squares   []square
	multiples []poly.Poly
	floor     []poly.Monomial
}

type square struct {
	weight poly.Number
	root   poly.Poly
	times  []int
}

// A rounded block is constraint·(Σ roots² + Σ diagonal[i]·bᵢ² + Σ cross[i, j]·bᵢbⱼ).
type rounded struct {
	*block
	roots    []poly.Poly
	diagonal []poly.Number
	cross    map[[2]int]poly.Number
}

// An entry is a place in a block that can take up a residual.
type entry struct {
	*rounded
	i, j int
}

func (e entry) add(c poly.Number) {
	if e.i == e.j {
		e.diagonal[e.i] = e.diagonal[e.i].Plus(c)
	} else if !c.IsZero() {
		e.cross[[2]int{e.i, e.j}] = e.cross[[2]int{e.i, e.j}].Plus(c)
	}
}

// round returns an exact solution beside a point, or nil if its margin is too small.
func (p *program) round(x *point) *solution {
	const finer = 1.0 / (1 << 12) // than the margin, which the errors of many entries must share
	if !(x.margin > 0) {
		return nil
	}
	values, grid := vector{0: poly.Int(1)}, exponentOf(x.margin*finer)
	for unknown, value := range x.values[1:] {
		values.add(unknown+1, onGrid(value, grid))
	}
	blocks := map[*block]*rounded{}
	for k, b := range p.blocks() {
		size := float64(len(b.basis))
		if !p.budget.spend(size * size * (size + 10) * exactSeconds / 4) {
			return nil
		}
		if blocks[b] = factor(b, x.grams[k], exponentOf(x.margin)-1, grid); blocks[b] == nil {
			return nil
		}
	}
	if !p.correct(values, blocks) {
		return nil
	}
	p.solved.complete(values)
	s := &solution{values: values, identities: map[string]identity{}}
	for _, in := range p.inequalities {
		var id identity
		for _, multiple := range in.multiples {
			id.multiples = append(id.multiples, multiple.at(values))
		}
		for _, b := range in.blocks {
			if !p.addSquares(&id, blocks[b], in.size) {
				return nil
			}
		}
		slices.SortFunc(id.floor, poly.Compare)
		if id.floor = slices.Compact(id.floor); in.name != "" {
			s.identities[in.name] = id
		}
	}
	return s
}

func onGrid(x float64, exponent int) poly.Number {
	return poly.FromFloat(math.Ldexp(math.Round(math.Ldexp(x, -exponent)), exponent))
}

// factor rounds the Cholesky factor of a Gram matrix less 2^margin·I.
func factor(b *block, gram *mat.SymDense, margin, grid int) *rounded {
	r := &rounded{block: b, cross: map[[2]int]poly.Number{}}
	lessened, largest := mat.NewSymDense(len(b.basis), nil), 1.0
	lessened.CopySym(gram)
	for i := range b.basis {
		lessened.SetSym(i, i, gram.At(i, i)-math.Ldexp(1, margin))
		r.diagonal, largest = append(r.diagonal, powerOfTwo(margin)), max(largest, gram.At(i, i))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(lessened) {
		return nil
	}
	for i := range b.basis {
		var parts []poly.Poly
		for j := i; j < len(b.basis); j++ {
			parts = append(parts, b.basis[j].Scale(onGrid(cholesky.RawU().At(i, j), grid-exponentOf(largest)/2)))
		}
		r.roots = append(r.roots, poly.Sum(parts...))
	}
	return r
}

// residual returns q less its blocks.
func (in *inequality) residual(values vector, blocks map[*block]*rounded) poly.Poly {
	var terms []poly.Term
	for m, row := range in.q {
		for unknown, c := range row {
			terms = append(terms, poly.Term{Monomial: m, Coefficient: c.Times(values[unknown])})
		}
	}
	parts := []poly.Poly{poly.New(terms...)}
	for _, b := range in.blocks {
		var squares []poly.Poly
		for i, root := range blocks[b].roots {
			root, divisor := whole(root) // whole numbers add without a search for common factors
			squares = append(squares, root.Times(root).Scale(divisor.Pow(2)))
			squares = append(squares, b.basis[i].Times(b.basis[i]).Scale(blocks[b].diagonal[i]))
		}
		parts = append(parts, poly.Sum(squares...).Times(b.constraint).Neg())
	}
	return poly.Sum(parts...)
}

// correct changes entries and unknowns until no residual is left. Most monomials have an entry that gives
// to them alone, which takes up whatever they lack at the end. The others make a small linear system.
func (p *program) correct(values vector, blocks map[*block]*rounded) bool {
	var entries []entry // numbered after the unknowns
	solved, absorbers, lacks := echelon{}, make([]map[poly.Monomial]entry, len(p.inequalities)), []rows{}
	for k, in := range p.inequalities {
		absorbers[k] = map[poly.Monomial]entry{}
		for _, b := range in.blocks {
			b.feeds(func(i, j int, m poly.Monomial, _ float64) {
				_, taken := absorbers[k][m]
				terms := len(b.constraint.Terms()) * len(b.basis[i].Terms()) * len(b.basis[j].Terms())
				if (!taken || i == j) && terms == 1 {
					absorbers[k][m] = entry{blocks[b], i, j}
				}
			})
		}
		lack := rows{}
		for m, row := range in.q {
			lack[m] = maps.Clone(row)
			delete(lack[m], 0)
		}
		lack.add(0, in.residual(values, blocks))
		for _, b := range in.blocks {
			last := entry{}
			b.feeds(func(i, j int, m poly.Monomial, _ float64) {
				if _, isAbsorbed := absorbers[k][m]; !isAbsorbed && last != (entry{blocks[b], i, j}) {
					last = entry{blocks[b], i, j}
					lack.add(p.unknowns+len(entries), b.product(i, j).Neg())
					entries = append(entries, last)
				}
			})
		}
		for _, m := range lack.shortestFirst() {
			if _, isAbsorbed := absorbers[k][m]; !isAbsorbed &&
				!solved.add(maps.Clone(lack[m]), largestPivot, p.budget) {
				return false
			}
		}
		lacks = append(lacks, lack)
	}
	changes := vector{0: poly.Int(1)}
	solved.complete(changes)
	for unknown, change := range changes {
		if unknown >= p.unknowns {
			entries[unknown-p.unknowns].add(change)
		} else if unknown > 0 {
			values.add(unknown, change)
		}
	}
	for k, lack := range lacks {
		for m, absorber := range absorbers[k] {
			var left poly.Number
			for unknown, c := range lack[m] {
				left = left.Plus(c.Times(changes[unknown]))
			}
			left, _ = left.Over(absorber.constraint.Terms()[0].Coefficient)
			absorber.add(left)
		}
	}
	return true
}

// addSquares writes a block as squares, by c·ab = |c|/2·((a ± b)² − a² − b²). It fails on a weight below 0.
func (p *program) addSquares(id *identity, r *rounded, size int) bool {
	add := func(weight poly.Number, root poly.Poly) {
		if !root.IsZero() {
			root, divisor := whole(p.scale.stretch(root, 0, -1))
			weight = weight.Times(divisor.Pow(2)).Times(powerOfTwo(size - r.size))
			id.squares = append(id.squares, square{weight, root, r.times})
		}
	}
	for _, root := range r.roots {
		add(poly.Int(1), root)
	}
	inOrder := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	for _, at := range slices.SortedFunc(maps.Keys(r.cross), inOrder) {
		if sign, _ := r.cross[at].Sign(); sign != 0 {
			half := r.cross[at].Times(poly.Fraction(int64(sign), 2))
			add(half, r.basis[at[0]].Plus(r.basis[at[1]].Scale(poly.Int(int64(sign)))))
			r.diagonal[at[0]], r.diagonal[at[1]] = r.diagonal[at[0]].Minus(half), r.diagonal[at[1]].Minus(half)
		}
	}
	for i, weight := range r.diagonal {
		if sign, _ := weight.Sign(); sign <= 0 {
			return false
		}
		if terms := r.basis[i].Terms(); len(terms) == 1 && r.times == nil {
			id.floor = append(id.floor, terms[0].Monomial.Times(terms[0].Monomial))
		} else {
			add(weight, r.basis[i])
		}
	}
	return true
}

// whole returns q over a positive divisor that makes its rational coefficients whole, with no common factor.
func whole(q poly.Poly) (poly.Poly, poly.Number) {
	top, bottom := new(big.Int), big.NewInt(1)
	for _, t := range q.Terms() {
		if c, isRational := t.Coefficient.Rat(); isRational {
			top.GCD(nil, nil, top, c.Num())
			bottom.Mul(bottom, new(big.Int).Quo(c.Denom(), new(big.Int).GCD(nil, nil, bottom, c.Denom())))
		}
	}
	if top.Sign() == 0 {
		return q, poly.Int(1)
	}
	return q.Scale(poly.FromRat(new(big.Rat).SetFrac(bottom, top))), poly.FromRat(new(big.Rat).SetFrac(top, bottom))
}

// step writes a solution, with the functions that an argument asks for, as a step of a certificate.
func (s *solution) step(argument check.Argument, names []string, functions map[string]poly.Poly) check.Step {
	evidence := &check.Exact{Functions: map[string]string{}, Identities: map[string]check.ExactIdentity{}}
	for name, f := range functions {
		evidence.Functions[name] = f.Text(names)
	}
	for name, id := range s.identities {
		var text check.ExactIdentity
		for _, sq := range id.squares {
			weight := poly.Constant(sq.weight).Text(nil)
			text.Squares = append(text.Squares,
				check.Square{Weight: weight, Root: sq.root.Text(names), Times: sq.times})
		}
		for _, multiple := range id.multiples {
			text.Multiples = append(text.Multiples, multiple.Text(names))
		}
		evidence.Identities[name] = text
	}
	return check.Step{Argument: argument, Exact: evidence}
}
