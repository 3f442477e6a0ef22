package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/poly"
)

// On an unbounded set the terms of highest degree must often cancel, and at an equilibrium the lowest ones. Then no
// Gram matrix is positive definite, and none survives rounding. This file cuts each basis down until one is
// (facial reduction): first by what the terms alone show, and then by the null vectors of a solve.

// interior returns a solution whose Gram matrices are positive definite, or nil.
func (p *program) interior() *point {
	const rounds = 12
	for range rounds {
		if p.isTooBig || !p.cancelTerms() {
			p.budget.Refused = p.budget.Refused || p.isTooBig
			return nil
		}
		probe := p.probe()
		switch {
		case probe == nil || probe.margin < -noMargin || probe.unit < leastUnit:
			return nil
		case probe.margin > leastMargin:
			return probe.over(probe.unit)
		case !p.dropZeroDiagonals(probe) && !p.dropNullVectors(probe):
			return nil
		}
	}
	return nil
}

// Beside a mean eigenvalue of 1:
const (
	// leastMargin is well above the error of a solve.
	leastMargin = 2e-8
	// noMargin is how far below zero the margin of a program with solutions can come out.
	noMargin = 1e-6
	// vanishing is a diagonal entry or an eigenvalue that is taken for zero.
	vanishing = 1e-6
	// leastUnit is the weight of the known terms below which only their absence solves the program.
	leastUnit = 1e-8
)

// A supply is what the Gram matrices give to one monomial.
type supply struct{ positive, negative, offDiagonal bool }

// cancelTerms solves exactly for the terms that no Gram matrix can give. It drops a basis element if its square gives
// to a term that must be zero, and nothing can take that back. It reports false if there is no solution.
func (p *program) cancelTerms() bool {
	for changed := true; changed; {
		changed = false
		for _, in := range p.inequalities {
			supplies, count := map[poly.Monomial]supply{}, 0
			for _, b := range in.blocks {
				b.feeds(func(i, j int, m poly.Monomial, c float64) {
					s := supplies[m]
					supplies[m] = supply{s.positive || c > 0, s.negative || c < 0, s.offDiagonal || i != j}
					count++
				})
			}
			if !p.budget.spend(2 * float64(count) * monomialSeconds) {
				return false
			}
			for _, m := range in.q.shortestFirst() {
				p.solved.reduce(in.q[m])
				if _, isFed := supplies[m]; !isFed && len(in.q[m]) > 0 {
					if changed = true; !p.solved.add(in.q[m], largestPivot, p.budget) {
						return false
					}
					delete(in.q, m)
				} else if len(in.q[m]) == 0 {
					delete(in.q, m)
				}
			}
			for _, b := range in.blocks {
				dead := map[int]bool{}
				b.feeds(func(i, _ int, m poly.Monomial, _ float64) {
					if s := supplies[m]; !s.offDiagonal && s.positive != s.negative && in.q[m] == nil {
						dead[i] = true
					}
				})
				changed = b.drop(func(i int) bool { return dead[i] }) || changed
			}
			in.blocks = slices.DeleteFunc(in.blocks, func(b *block) bool { return len(b.basis) == 0 })
		}
	}
	return true
}

// drop takes elements out of the basis, and reports whether there were any.
func (b *block) drop(isDead func(i int) bool) bool {
	var kept []poly.Poly
	for i, element := range b.basis {
		if !isDead(i) {
			kept = append(kept, element)
		}
	}
	dropped := len(kept) < len(b.basis)
	b.basis = kept
	return dropped
}

func (p *program) blocks() (all []*block) {
	for _, in := range p.inequalities {
		all = append(all, in.blocks...)
	}
	return all
}

// dropZeroDiagonals drops the basis elements that a solution of the greatest rank does not use.
func (p *program) dropZeroDiagonals(x *point) (dropped bool) {
	for k, b := range p.blocks() {
		dropped = b.drop(func(i int) bool { return x.grams[k].At(i, i) < vanishing }) || dropped
	}
	return dropped
}

// dropNullVectors takes the null vectors of a solution of the greatest rank for the simplest fractions near them,
// and keeps of each basis the combinations that are orthogonal to those.
func (p *program) dropNullVectors(x *point) (dropped bool) {
	const accuracy = 1e-4 // of a null vector, which can be the root of that of the solve
	const telling = 0.02
	for k, b := range p.blocks() {
		var eigen mat.EigenSym
		if !eigen.Factorize(x.grams[k], true) {
			return false
		}
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		var null [][]float64
		for j, value := range eigen.Values(nil) {
			if value < vanishing {
				null = append(null, mat.Col(nil, j, &vectors))
			}
		}
		pivots := rowReduce(null)
		for r, pivot := range pivots {
			for j, entry := range null[r] {
				if slices.Contains(pivots, j) {
					continue
				}
				// Any number lies within 1/q² of a fraction over q, so only a far closer one is a sign.
				fraction := simplest(entry, accuracy)
				exact, _ := fraction.Rat()
				if q, _ := exact.Denom().Float64(); math.Abs(entry-fraction.Float())*q*q > telling {
					return false
				}
				b.basis[j] = b.basis[j].Minus(b.basis[pivot].Scale(fraction))
			}
		}
		dropped = b.drop(func(i int) bool { return slices.Contains(pivots, i) }) || dropped
		for i, element := range b.basis {
			if len(element.Terms()) == 1 {
				b.basis[i] = monomial(element.Support()[0])
			}
		}
	}
	return dropped
}

// rowReduce brings independent rows to reduced echelon form, and returns the column of each one's 1.
func rowReduce(rows [][]float64) (pivots []int) {
	for _, row := range rows {
		pivot := 0
		for j, entry := range row {
			if math.Abs(entry) > 1.01*math.Abs(row[pivot]) {
				pivot = j
			}
		}
		top := row[pivot]
		for j := range row {
			row[j] /= top
		}
		for r, other := range rows {
			if factor := other[pivot]; r != len(pivots) {
				for j := range other {
					other[j] -= factor * row[j]
				}
			}
		}
		pivots = append(pivots, pivot)
	}
	return pivots
}

// simplest returns the first convergent of the continued fraction of x that lies within a distance of it.
func simplest(x, distance float64) poly.Number {
	const mostTerms = 40
	whole := math.Round(x)
	rest := x - whole
	p0, q0, p1, q1 := 1.0, 0.0, whole, 1.0
	for k := 0; k < mostTerms && math.Abs(p1/q1-x) > distance && rest != 0; k++ {
		whole = math.Round(1 / rest)
		rest = 1/rest - whole
		p0, q0, p1, q1 = p1, q1, whole*p1+p0, whole*q1+q0
	}
	if math.IsNaN(p1/q1) || math.IsInf(p1, 0) || math.IsInf(q1, 0) {
		return poly.Number{}
	}
	fraction, _ := poly.FromFloat(p1).Over(poly.FromFloat(q1))
	return fraction
}
