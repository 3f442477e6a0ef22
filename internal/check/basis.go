package check

import (
	"maps"
	"math/big"
	"slices"

	"corral/internal/poly"
)

// A batch adds products k·2^exponent·m·n of basis polynomials to one ball.
type batch struct {
	*algebra
	sum   *ball
	shift int // from the exponent of the products to that of the sum
	words int // the room that one term takes
}

// batchInto prepares for rows × columns products, of terms of the given sizes.
func (a *algebra) batchInto(sum *ball, exponent int, p, q size, rows, columns int) batch {
	if p.degree+q.degree > poly.MaxExponent {
		a.failf("an identity has a degree above the limit of %d", poly.MaxExponent)
	}
	halvings := 0
	if a.chebyshev {
		halvings = min(p.breadth, q.breadth)
	}
	a.refine(sum, exponent-halvings)
	b := batch{algebra: a, sum: sum, shift: exponent - sum.exponent}
	b.words = termWords + p.breadth + q.breadth + (p.bits+q.bits+b.shift)/64
	a.work(float64(rows) * float64(columns) * (1 + float64(p.bits/64)*float64(q.bits/64)/wordsPerStep +
		float64(b.words)/wordsPerStep))
	return b
}

// add adds one product. It overwrites k, and returns false if the meter has failed.
func (b *batch) add(m, n poly.Monomial, k *big.Int) bool {
	shared := 0
	if b.chebyshev {
		shared = sharedVariables(m, n)
	}
	if shared > maxSharedVariables {
		b.failf("a product of Chebyshev polynomials has more than the limit of 2^%d terms", maxSharedVariables)
	}
	if b.err != nil || !b.work(float64((int64(1)<<shared-1)*int64(1+b.words/wordsPerStep))) {
		return false
	}
	before := len(b.sum.terms)
	k.Lsh(k, uint(b.shift-shared))
	if shared == 0 {
		b.key = m.AppendTimes(b.key[:0], n)
		b.sum.accumulate(b.key, k)
	} else {
		b.key = slices.Grow(b.key[:0], len(m)+len(n))
		b.sum.spread(b.key, m, n, k)
	}
	return b.room(float64(len(b.sum.terms)-before) * float64(b.words))
}

func sharedVariables(m, n poly.Monomial) (shared int) {
	for m != poly.One && n != poly.One {
		u, _, restOfM := m.First()
		v, _, restOfN := n.First()
		if u == v {
			shared++
		}
		if u <= v {
			m = restOfM
		}
		if v <= u {
			n = restOfN
		}
	}
	return shared
}

// spread adds k to each term of prefix·m·n that 2·Tᵢ·Tⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ| gives, for each shared variable.
func (p *ball) spread(prefix []byte, m, n poly.Monomial, k *big.Int) {
	for m != poly.One && n != poly.One {
		u, i, restOfM := m.First()
		v, j, restOfN := n.First()
		switch {
		case u < v:
			prefix, m = poly.AppendPower(prefix, u, i), restOfM
		case v < u:
			prefix, n = poly.AppendPower(prefix, v, j), restOfN
		default:
			p.spread(poly.AppendPower(prefix, u, i+j), restOfM, restOfN, k)
			prefix, m, n = poly.AppendPower(prefix, u, max(i-j, j-i)), restOfM, restOfN
		}
	}
	p.accumulate(m.AppendTimes(prefix, n), k)
}

// gradient returns the partial derivatives of p, which has no slack, by variable.
// The derivative of Tₙ is 2n·(Tₙ₋₁ + Tₙ₋₃ + ⋯), with half of T₀.
func (a *algebra) gradient(p *ball) map[int]*ball {
	gradient, s := map[int]*ball{}, p.size()
	var term big.Int
	for m, k := range p.terms {
		if !a.shifts(m.Degree(), s.bits+64*s.breadth) {
			break
		}
		for variable, n := range m.Factors() {
			if gradient[variable] == nil {
				gradient[variable] = newBall()
				gradient[variable].exponent = p.exponent
			}
			for lower := n - 1; lower == n-1 || a.chebyshev && lower >= 0; lower -= 2 {
				weight := n
				if a.chebyshev && lower > 0 {
					weight *= 2
				}
				gradient[variable].accumulate([]byte(m.WithExponent(variable, lower)),
					term.Mul(k, big.NewInt(int64(weight))))
			}
		}
	}
	return gradient
}

// A substitution puts polynomials in place of some variables, all at once.
type substitution struct {
	*algebra
	// readsChebyshev says that an exponent n of the argument means Tₙ, and not a power.
	readsChebyshev bool

	replaces func(variable int) bool
	image    func(variable int) *ball
	powers   map[poly.Monomial]*ball
}

func (a *algebra) substitution(replaces func(int) bool, image func(int) *ball) substitution {
	return substitution{a, a.chebyshev, replaces, image, map[poly.Monomial]*ball{}}
}

// in returns the image of the terms of p, without its slack. It takes out one variable's powers at a time,
// like Horner's rule.
func (s substitution) in(p *ball) *ball {
	sum, cofactors := newBall(), map[poly.Monomial]*ball{}
	sum.exponent = p.exponent
	if size := p.size(); !s.shifts(len(p.terms), size.bits+64*size.breadth) {
		return sum
	}
	for m, k := range p.terms {
		into := sum
		for variable, exponent := range m.Factors() {
			if !s.replaces(variable) {
				continue
			}
			power := poly.Power(variable, exponent)
			if cofactors[power] == nil {
				cofactors[power] = newBall()
				cofactors[power].exponent = p.exponent
			}
			into, m = cofactors[power], m.WithExponent(variable, 0)
			break
		}
		into.accumulate([]byte(m), k)
	}
	for _, power := range slices.Sorted(maps.Keys(cofactors)) {
		variable, exponent, _ := power.First()
		s.addProduct(sum, s.power(variable, exponent), s.in(cofactors[power]))
	}
	return sum
}

// power returns gⁿ or Tₙ(g) = 2g·Tₙ₋₁(g) − Tₙ₋₂(g), for the image g of a variable.
func (s substitution) power(variable, n int) *ball {
	key := poly.Power(variable, n)
	if p, ok := s.powers[key]; ok {
		return p
	}
	var p *ball
	switch {
	case n == 0:
		p = integer(1)
	case n == 1:
		p = s.image(variable)
	default:
		p = s.times(s.power(variable, 1), s.power(variable, n-1))
		if s.readsChebyshev {
			p = s.minus(s.plus(p, p), s.power(variable, n-2))
		}
		p.shorten()
	}
	s.powers[key] = p
	return p
}
