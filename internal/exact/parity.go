package exact

import (
	"math/big"

	"corral/internal/model"
	"corral/internal/poly"
)

// A symmetry is the span, modulo 2, of the exponents that a problem can make. A certificate needs no term outside it,
// and its Gram matrices have one block for each coset. Each vector has a highest bit that the later ones lack.
type symmetry []*big.Int

// symmetryOf returns the sign symmetry that a problem's dynamics share with some polynomials.
func symmetryOf(p *model.Problem, others ...poly.Poly) (s symmetry) {
	for i, f := range p.Dynamics {
		s = s.with(f.Times(poly.Variable(i)))
	}
	for _, t := range withRole(p, model.Time) {
		s = s.with(poly.Variable(t))
	}
	return s.with(p.Inputs.All()...).with(others...)
}

func (s symmetry) with(polynomials ...poly.Poly) symmetry {
	for _, q := range polynomials {
		for _, t := range q.Terms() {
			if odd := s.coset(t.Monomial); odd.Sign() != 0 {
				s = append(s[:len(s):len(s)], odd)
			}
		}
	}
	return s
}

func (s symmetry) coset(m poly.Monomial) *big.Int {
	odd := new(big.Int)
	for variable, exponent := range m.Factors() {
		odd.SetBit(odd, variable, uint(exponent%2))
	}
	for _, vector := range s {
		if odd.Bit(vector.BitLen()-1) == 1 {
			odd.Xor(odd, vector)
		}
	}
	return odd
}

func (s symmetry) holds(m poly.Monomial) bool { return s.coset(m).Sign() == 0 }

// split parts monomials by their cosets.
func (s symmetry) split(monomials []poly.Monomial) (cosets [][]poly.Monomial) {
	places := map[string]int{}
	for _, m := range monomials {
		key := string(s.coset(m).Bytes())
		if _, known := places[key]; !known {
			places[key], cosets = len(cosets), append(cosets, nil)
		}
		cosets[places[key]] = append(cosets[places[key]], m)
	}
	return cosets
}
