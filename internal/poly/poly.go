package poly

import (
	"maps"
	"slices"
)

// A Term is one coefficient with its monomial.
type Term struct {
	Monomial    Monomial
	Coefficient Number
}

// A Poly is an exact polynomial. The zero value is 0, and a Poly is never changed once made.
type Poly struct {
	terms []Term // sorted by Compare, none zero
}

// New returns the sum of the terms, which may repeat a monomial.
func New(terms ...Term) Poly {
	sums := make(map[Monomial]Number, len(terms))
	for _, t := range terms {
		sums[t.Monomial] = sums[t.Monomial].Plus(t.Coefficient)
	}
	return fromSums(sums)
}

func fromSums(sums map[Monomial]Number) Poly {
	terms := make([]Term, 0, len(sums))
	for m, c := range sums {
		if !c.IsZero() {
			terms = append(terms, Term{m, c})
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return Compare(a.Monomial, b.Monomial) })
	return Poly{terms}
}

// Constant returns c as a polynomial.
func Constant(c Number) Poly { return New(Term{One, c}) }

// Variable returns the polynomial xᵢ.
func Variable(i int) Poly { return New(Term{Power(i, 1), Int(1)}) }

// Terms returns the nonzero terms, sorted by Compare. The caller must not change them.
func (p Poly) Terms() []Term { return p.terms }

// IsZero reports whether p has no term.
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// Degree returns the total degree, and 0 for the zero polynomial.
func (p Poly) Degree() int { return p.Leading().Degree() }

// Leading returns the last monomial, and One for the zero polynomial.
func (p Poly) Leading() Monomial {
	if p.IsZero() {
		return One
	}
	return p.terms[len(p.terms)-1].Monomial
}

// Coefficient returns the coefficient of m.
func (p Poly) Coefficient(m Monomial) Number {
	at, found := slices.BinarySearchFunc(p.terms, m, func(t Term, m Monomial) int { return Compare(t.Monomial, m) })
	if !found {
		return Number{}
	}
	return p.terms[at].Coefficient
}

// Support returns the monomials of p, sorted by Compare.
func (p Poly) Support() []Monomial {
	support := make([]Monomial, len(p.terms))
	for i, t := range p.terms {
		support[i] = t.Monomial
	}
	return support
}

// Variables returns the variables that p depends on, in rising order.
func (p Poly) Variables() []int {
	seen := map[int]bool{}
	for _, t := range p.terms {
		for variable := range t.Monomial.Factors() {
			seen[variable] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// Holds reports whether p depends on variable i.
func (p Poly) Holds(i int) bool {
	return slices.ContainsFunc(p.terms, func(t Term) bool { return t.Monomial.Exponent(i) > 0 })
}

// Sum returns the sum of the parts, in time about proportional to their terms.
func Sum(parts ...Poly) Poly {
	var terms []Term
	for _, part := range parts {
		terms = append(terms, part.terms...)
	}
	return New(terms...)
}

// Plus returns p + q.
func (p Poly) Plus(q Poly) Poly { return Sum(p, q) }

// Minus returns p − q.
func (p Poly) Minus(q Poly) Poly { return Sum(p, q.Neg()) }

// Neg returns −p.
func (p Poly) Neg() Poly { return p.Scale(minusOne) }

// Scale returns c·p.
func (p Poly) Scale(c Number) Poly {
	terms := make([]Term, 0, len(p.terms))
	for _, t := range p.terms {
		if scaled := t.Coefficient.Times(c); !scaled.IsZero() {
			terms = append(terms, Term{t.Monomial, scaled})
		}
	}
	return Poly{terms}
}

// Times returns p·q.
func (p Poly) Times(q Poly) Poly {
	sums := make(map[Monomial]Number, max(len(p.terms), len(q.terms)))
	for _, s := range p.terms {
		for _, t := range q.terms {
			m := s.Monomial.Times(t.Monomial)
			sums[m] = sums[m].Plus(s.Coefficient.Times(t.Coefficient))
		}
	}
	return fromSums(sums)
}

// Pow returns pⁿ, for n ≥ 0.
func (p Poly) Pow(n int) Poly { return raise(Constant(Int(1)), p, n, Poly.Times) }

// Equal reports whether p and q have the same terms.
func (p Poly) Equal(q Poly) bool {
	return slices.EqualFunc(p.terms, q.terms, func(s, t Term) bool {
		return s.Monomial == t.Monomial && s.Coefficient.Equal(t.Coefficient)
	})
}

// Derivative returns ∂p/∂xᵢ.
func (p Poly) Derivative(i int) Poly {
	var terms []Term
	for _, t := range p.terms {
		if k := t.Monomial.Exponent(i); k > 0 {
			terms = append(terms, Term{t.Monomial.WithExponent(i, k-1), t.Coefficient.Times(Int(int64(k)))})
		}
	}
	return New(terms...)
}

// Compose returns p with images[i] in place of each xᵢ.
func (p Poly) Compose(images []Poly) Poly {
	powers := map[Monomial]Poly{}
	parts := make([]Poly, len(p.terms))
	for i, t := range p.terms {
		parts[i] = Constant(t.Coefficient)
		for variable, exponent := range t.Monomial.Factors() {
			key := Power(variable, exponent)
			if _, ok := powers[key]; !ok {
				powers[key] = images[variable].Pow(exponent)
			}
			parts[i] = parts[i].Times(powers[key])
		}
	}
	return Sum(parts...)
}
