package check

import (
	"corral/internal/poly"
	"corral/internal/region"
)

// This is exact arithmetic on polynomials, under the meter. Once that has failed, its results mean nothing.

// stepsPerTerm is the least that a product of two exact terms costs. mostPairs of them take some seconds.
const stepsPerTerm, mostPairs = 20, 1 << 19

// sums is a polynomial that is being added up.
type sums map[poly.Monomial]poly.Number

func (s sums) poly() poly.Poly {
	terms := make([]poly.Term, 0, len(s))
	for m, c := range s {
		terms = append(terms, poly.Term{Monomial: m, Coefficient: c})
	}
	return poly.New(terms...)
}

// expand adds a·b to a sum. It pays for each term beforehand, by the square of the lengths of its numbers.
func (m *meter) expand(sum sums, a, b poly.Poly) {
	words := func(c poly.Number) float64 {
		bits, symbols := c.Size()
		return float64((bits+c.Height())/64 + symbols)
	}
	if a.Degree()+b.Degree() > poly.MaxExponent || float64(len(a.Terms()))*float64(len(b.Terms())) > mostPairs {
		m.failf("a product is past the limit of degree %d, or of %d terms", poly.MaxExponent, mostPairs)
	}
	for _, s := range a.Terms() {
		for _, t := range b.Terms() {
			if m.err != nil {
				return
			}
			monomial := s.Monomial.Times(t.Monomial)
			old, known := sum[monomial]
			size := words(s.Coefficient) + words(t.Coefficient)
			if m.work(stepsPerTerm+(size+words(old))*(size+words(old))) && (known || m.room(termWords+size)) {
				sum[monomial] = old.Plus(s.Coefficient.Times(t.Coefficient))
			}
		}
	}
}

func (m *meter) multiply(a, b poly.Poly) poly.Poly {
	sum := sums{}
	m.expand(sum, a, b)
	return sum.poly()
}

// compose returns v with image(i) in place of each variable i.
func (m *meter) compose(v poly.Poly, image func(i int) poly.Poly) poly.Poly {
	sum, powers := sums{}, map[int][]poly.Poly{}
	for _, t := range v.Terms() {
		term := one
		for i, exponent := range t.Monomial.Factors() {
			if powers[i] == nil {
				powers[i] = []poly.Poly{one, image(i)}
			}
			for len(powers[i]) <= exponent {
				powers[i] = append(powers[i], m.multiply(powers[i][len(powers[i])-1], powers[i][1]))
			}
			term = m.multiply(term, powers[i][exponent])
		}
		m.expand(sum, term, poly.Constant(t.Coefficient))
	}
	return sum.poly()
}

// InFrame returns q(centre + radius·y), for a q that is known to be small.
func InFrame(q poly.Poly, frame []region.Axis) poly.Poly { return new(meter).inFrame(q, frame) }

func (m *meter) inFrame(q poly.Poly, frame []region.Axis) poly.Poly {
	return m.compose(q, func(i int) poly.Poly {
		return poly.Variable(i).Scale(frame[i].Radius).Plus(poly.Constant(frame[i].Centre))
	})
}

// moved returns ∇q·f for a flow, and q(f) for a map.
func (m *meter) moved(q poly.Poly, f []poly.Poly, isMap bool) poly.Poly {
	if isMap {
		return m.compose(q, func(i int) poly.Poly { return f[i] })
	}
	sum := sums{}
	for _, i := range q.Variables() {
		if m.work(float64(len(q.Terms()))) {
			m.expand(sum, q.Derivative(i), f[i])
		}
	}
	return sum.poly()
}

// change returns Lq: ∇q·f for a flow, and q(f) − q for a map.
func (m *meter) change(q poly.Poly, f []poly.Poly, isMap bool) poly.Poly {
	if isMap {
		return m.moved(q, f, true).Minus(q)
	}
	return m.moved(q, f, false)
}

// over returns q/p, if long division shows that to be a polynomial.
func (m *meter) over(q, p poly.Poly) *poly.Poly {
	var quotient []poly.Term
	const mostSteps = 2000
	for !q.IsZero() {
		if p.IsZero() || len(quotient) == mostSteps || !m.work(float64(stepsPerTerm*len(q.Terms()))) {
			return nil
		}
		lead, rest := p.Terms()[len(p.Terms())-1], q.Terms()[len(q.Terms())-1]
		for variable, exponent := range lead.Monomial.Factors() {
			if rest.Monomial.Exponent(variable) < exponent {
				return nil
			}
			rest.Monomial = rest.Monomial.WithExponent(variable, rest.Monomial.Exponent(variable)-exponent)
		}
		rest.Coefficient, _ = rest.Coefficient.Over(lead.Coefficient)
		q, quotient = q.Minus(m.multiply(p, poly.New(rest))), append(quotient, rest)
	}
	return new(poly.New(quotient...))
}
