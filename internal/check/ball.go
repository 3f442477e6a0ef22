package check

import (
	"cmp"
	"math"
	"math/big"

	"corral/internal/poly"
)

// A ball encloses a polynomial q: on [−1, 1]ⁿ,
//
//	|q − 2^exponent · Σ terms[m]·m| ≤ slack.
//
// Sums and products of the terms are exact. Slack arises only where data such as
// 8/3 or π are rounded, and where shorten drops bits. No float64 operation rounds.
type ball struct {
	terms    map[poly.Monomial]*big.Int
	exponent int
	slack    *big.Float
}

func newBall() *ball { return &ball{terms: map[poly.Monomial]*big.Int{}, slack: upward()} }

// single returns k·m.
func single(k int64, m poly.Monomial) *ball {
	return &ball{terms: map[poly.Monomial]*big.Int{m: big.NewInt(k)}, slack: upward()}
}

func integer(k int64) *ball { return single(k, poly.One) }

// upward returns a zero that rounds up whatever it is set to.
func upward() *big.Float { return new(big.Float).SetPrec(64).SetMode(big.ToPositiveInf) }

// scaledUp returns at least k·2^exponent.
func scaledUp(k *big.Int, exponent int) *big.Float {
	x := upward().SetInt(k)
	return x.SetMantExp(x, exponent)
}

// A size says how large the terms of a ball are.
type size struct {
	norm    *big.Float // at least their 1-norm, which bounds their sum: no basis polynomial exceeds 1
	bits    int        // no term is longer
	degree  int
	breadth int // the most variables in one monomial
}

func (p *ball) size() size {
	var s size
	var sum big.Int
	for m, k := range p.terms {
		if k.Sign() < 0 {
			sum.Sub(&sum, k)
		} else {
			sum.Add(&sum, k)
		}
		s.degree, s.breadth = max(s.degree, m.Degree()), max(s.breadth, m.Breadth())
	}
	s.norm, s.bits = scaledUp(&sum, p.exponent), sum.BitLen()
	return s
}

// norm bounds |q| on [−1, 1]ⁿ.
func (p *ball) norm() *big.Rat {
	norm, _ := upward().Add(p.size().norm, p.slack).Rat(nil)
	return norm
}

// takeConstant removes the constant term, and returns it.
func (p *ball) takeConstant() *big.Rat {
	defer delete(p.terms, poly.One)
	return timesPowerOfTwo(cmp.Or(p.terms[poly.One], new(big.Int)), p.exponent)
}

// An algebra does arithmetic on balls in one basis. Once its meter has failed, its results mean nothing.
type algebra struct {
	*meter
	chebyshev bool

	key             []byte                  // scratch for one monomial
	rewrittenPowers map[poly.Monomial]*ball // yⁿ in the Chebyshev basis
}

func newAlgebra(m *meter, basis poly.Basis) *algebra {
	return &algebra{meter: m, chebyshev: basis == poly.Chebyshev, rewrittenPowers: map[poly.Monomial]*ball{}}
}

// refine lowers the exponent of p to at most the given one, exactly.
func (a *algebra) refine(p *ball, exponent int) {
	if len(p.terms) == 0 {
		p.exponent = exponent
	}
	if shift := p.exponent - exponent; shift > 0 && a.shifts(len(p.terms), shift) {
		for _, k := range p.terms {
			k.Lsh(k, uint(shift))
		}
		p.exponent = exponent
	}
}

// accumulate adds k to the term of p whose monomial is encoded in key.
func (p *ball) accumulate(key []byte, k *big.Int) {
	if sum, ok := p.terms[poly.Monomial(key)]; ok {
		sum.Add(sum, k)
	} else {
		p.terms[poly.Monomial(key)] = new(big.Int).Set(k)
	}
}

// addProduct adds p·q to sum, which is neither of them.
func (a *algebra) addProduct(sum, p, q *ball) {
	if len(p.terms) < len(q.terms) {
		p, q = q, p
	}
	sp, sq := p.size(), q.size()
	// With P and Q the sums of the terms, |pq − PQ| ≤ (|P| + p.slack)·q.slack + |Q|·p.slack.
	sum.slack.Add(sum.slack, upward().Mul(upward().Add(sp.norm, p.slack), q.slack))
	sum.slack.Add(sum.slack, upward().Mul(sq.norm, p.slack))
	if len(q.terms) == 0 {
		return
	}
	b := a.batchInto(sum, p.exponent+q.exponent, sp, sq, len(p.terms), len(q.terms))
	var k big.Int
	for n, y := range q.terms {
		for m, x := range p.terms {
			if !b.add(m, n, k.Mul(x, y)) {
				return
			}
		}
	}
}

func (a *algebra) times(p, q *ball) *ball {
	product := newBall()
	a.addProduct(product, p, q)
	return product
}

func (a *algebra) plus(p, q *ball) *ball {
	sum := a.times(p, integer(1))
	a.addProduct(sum, q, integer(1))
	return sum
}

func (a *algebra) minus(p *ball, subtracted ...*ball) *ball {
	difference := a.times(p, integer(1))
	for _, q := range subtracted {
		a.addProduct(difference, q, integer(-1))
	}
	return difference
}

// workingBits is the precision of rounded data and of powers. With Gram matrices
// of 10¹², rounding then adds less than 10⁻²⁰ to a residual.
const workingBits = 128

// shorten rounds the terms of p to workingBits, each by less than one new unit, and
// drops the trailing zero bits that they share.
func (p *ball) shorten() {
	shift, exactShift := max(p.size().bits-workingBits, 0), math.MaxInt
	for m, k := range p.terms {
		if k.Sign() == 0 {
			delete(p.terms, m)
		} else {
			exactShift = min(exactShift, int(k.TrailingZeroBits()))
		}
	}
	if len(p.terms) == 0 {
		return
	}
	if shift > exactShift {
		p.slack.Add(p.slack, scaledUp(big.NewInt(int64(len(p.terms))), p.exponent+shift))
	}
	shift = max(shift, exactShift)
	for _, k := range p.terms {
		k.Rsh(k, uint(shift))
	}
	p.exponent += shift
}
