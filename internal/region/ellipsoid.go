package region

import (
	"math/big"
	"slices"

	"corral/internal/poly"
)

const (
	// maxRoundVariables bounds the matrices of an ellipsoid or a sphere.
	maxRoundVariables = 512
	// maxTiltCost bounds the tiltCost of one ellipsoid, to about half a second. A problem may have maxTilts such.
	maxTiltCost, maxTilts = 3e7, 4
)

// tiltCost estimates the exact inversion for a quadratic with cross terms: n³ steps on numbers n times as
// long as its own.
func tiltCost(p poly.Poly) float64 {
	if p.Degree() != 2 || !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { return t.Monomial.Breadth() > 1 }) {
		return 0
	}
	bits, n := 0, float64(len(p.Variables()))
	for _, t := range p.Terms() {
		c := t.Coefficient.Span().Lo
		bits = max(bits, c.Num().BitLen()+c.Denom().BitLen())
	}
	return n * n * n * n * float64(bits)
}

// A Solid is the ellipsoid (x − centre)ᵀ A (x − centre) ≤ level, with A positive definite.
// It is empty if level is negative. In one variable it is an interval.
type Solid struct {
	Variables   []int
	centre      []*big.Rat
	inverse     [][]big.Rat // of A
	Determinant *big.Rat    // of A
	Level       *big.Rat
	upright     bool      // A is diagonal
	poly        poly.Poly // the set is poly ≥ 0
}

// EllipsoidAround returns an ellipsoid that holds {p ≥ 0}, if p is a strictly
// concave quadratic. For rational p it is that set itself.
func EllipsoidAround(p poly.Poly) (e Solid, ok bool) {
	if p.Degree() != 2 || tiltCost(p) > maxTiltCost {
		return e, false
	}
	e.poly = rationalAbove(p)
	e.Variables = e.poly.Variables()
	n := len(e.Variables)
	if n > maxRoundVariables {
		return e, false
	}
	// p = level + 2bᵀx − xᵀAx, until the square is completed.
	a, b, half := newMatrix(n), make([]big.Rat, n), big.NewRat(1, 2)
	e.Level, e.upright = new(big.Rat), true
	for _, t := range e.poly.Terms() {
		c, _ := t.Coefficient.Rat()
		switch at := PlacesOf(t.Monomial, e.Variables); {
		case len(at) == 0:
			e.Level = c
		case len(at) == 1:
			b[at[0]].Set(poly.Mul(c, half))
		case at[0] == at[1]:
			a[at[0]][at[0]].Neg(c)
		default:
			a[at[1]][at[0]].Set(a[at[0]][at[1]].Neg(poly.Mul(c, half)))
			e.upright = false
		}
	}
	if e.inverse, e.Determinant, ok = invertDefinite(a); !ok {
		return e, false
	}
	for i := range n {
		centre := new(big.Rat)
		for j := range n {
			if b[j].Sign() != 0 && e.inverse[i][j].Sign() != 0 {
				centre.Add(centre, poly.Mul(&e.inverse[i][j], &b[j]))
			}
		}
		e.centre = append(e.centre, centre)
		e.Level.Add(e.Level, poly.Mul(centre, &b[i]))
	}
	return e, true
}

// Extent returns the values of the ith variable on e, which is not empty.
func (e Solid) Extent(i int) poly.Span {
	return within(poly.Point(e.centre[i]), poly.Mul(e.Level, &e.inverse[i][i]))
}

// within returns the numbers whose squared distance from a centre is at most the given one.
func within(centre poly.Span, square *big.Rat) poly.Span {
	reach := poly.Point(square).Root(2)
	return centre.Plus(reach.Join(reach.Neg()))
}

// PlacesOf returns the place in the sorted variables of each factor of m, as often as its exponent.
func PlacesOf(m poly.Monomial, variables []int) []int {
	var places []int
	for variable, exponent := range m.Factors() {
		at, _ := slices.BinarySearch(variables, variable)
		places = append(places, slices.Repeat([]int{at}, exponent)...)
	}
	return places
}

// rationalAbove returns a rational quadratic that is nowhere below the quadratic p.
// With c in [lo, hi], and a and b variables or 1, c·ab ≤ lo·ab + (hi − lo)(a² + b²)/2.
func rationalAbove(p poly.Poly) poly.Poly {
	if !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { _, ok := t.Coefficient.Rat(); return !ok }) {
		return p
	}
	var terms []poly.Term
	for _, t := range p.Terms() {
		c := t.Coefficient.Span()
		terms = append(terms, poly.Term{Monomial: t.Monomial, Coefficient: poly.FromRat(c.Lo)})
		var squares []poly.Monomial
		for variable, exponent := range t.Monomial.Factors() {
			squares = append(squares, slices.Repeat([]poly.Monomial{poly.Power(variable, 2)}, exponent)...)
		}
		for _, square := range append(squares, poly.One, poly.One)[:2] {
			terms = append(terms, poly.Term{Monomial: square, Coefficient: poly.FromRat(c.Radius())})
		}
	}
	return poly.New(terms...)
}

func newMatrix(n int) [][]big.Rat {
	rows := make([][]big.Rat, n)
	for i := range rows {
		rows[i] = make([]big.Rat, n)
	}
	return rows
}

// invertDefinite inverts a symmetric matrix by Gauss–Jordan elimination, which overwrites it.
// The matrix is positive definite exactly if every pivot is positive.
func invertDefinite(a [][]big.Rat) (inverse [][]big.Rat, determinant *big.Rat, ok bool) {
	inverse, determinant = newMatrix(len(a)), big.NewRat(1, 1)
	for i := range a {
		inverse[i][i].SetInt64(1)
	}
	for k := range a {
		if a[k][k].Sign() <= 0 {
			return nil, nil, false
		}
		determinant.Mul(determinant, &a[k][k])
		for i := range a {
			if a[i][k].Sign() != 0 {
				// This makes the pivot 1, and the rest of its column 0.
				factor := poly.Neg(poly.Quo(&a[i][k], &a[k][k]))
				if i == k {
					factor.Add(factor, new(big.Rat).Inv(&a[k][k]))
				}
				addRow(a[i], factor, a[k])
				addRow(inverse[i], factor, inverse[k])
			}
		}
	}
	return inverse, determinant, true
}

func addRow(row []big.Rat, factor *big.Rat, other []big.Rat) {
	for j := range row {
		if other[j].Sign() != 0 {
			row[j].Add(&row[j], poly.Mul(factor, &other[j]))
		}
	}
}
