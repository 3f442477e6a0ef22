package region

import (
	"math/big"
	"slices"

	"corral/internal/poly"
)

// Mean returns the mean of a basis polynomial in the states over the enclosure.
// Its integral, in the user's units, is Volume times that.
func (e *Enclosure) Mean(basis poly.Basis, m poly.Monomial) poly.Number {
	var divisor, part big.Int
	divisor.SetInt64(1)
	var rounds []*round
	for variable, k := range m.Factors() {
		switch shape := e.rounds[variable]; {
		case shape != nil:
			if !slices.Contains(rounds, shape) {
				rounds = append(rounds, shape)
			}
		case k%2 == 1:
			return poly.Number{}
		default:
			divisor.Mul(&divisor, part.SetInt64(intervalDivisor(basis, k)))
		}
	}
	exact := new(big.Rat).SetInt(&divisor)
	mean := poly.FromRat(exact.Inv(exact))
	e.lock.Lock()
	defer e.lock.Unlock()
	for _, shape := range rounds {
		mean = mean.Times(shape.mean(basis, m))
	}
	return mean
}

// intervalDivisor returns one over the mean of yᵏ or Tₖ(y) on [−1, 1], for even k.
func intervalDivisor(basis poly.Basis, k int) int64 {
	if basis == poly.Chebyshev {
		return int64(1 - k*k)
	}
	return int64(k + 1)
}

// MeanCost estimates the rational operations that Mean takes, at most.
func (e *Enclosure) MeanCost(m poly.Monomial) float64 {
	cost := 1.0
	for variable, k := range m.Factors() {
		if e.rounds[variable] != nil {
			cost *= float64(k + 1)
		}
	}
	return cost
}

// A round is an ellipsoid, or a sphere if hollow: the points centre + z with zᵀ spread⁻¹ z ≤ 1, or = 1.
type round struct {
	variables []int
	hollow    bool
	centre    []poly.Number
	spread    [][]poly.Number

	gaussians map[poly.Monomial]poly.Number
	shifted   map[basisPower]poly.Poly
}

type basisPower struct {
	basis            poly.Basis
	variable, degree int
}

func newRound(variables []int, hollow bool) *round {
	r := &round{
		variables: variables, hollow: hollow, centre: make([]poly.Number, len(variables)),
		gaussians: map[poly.Monomial]poly.Number{poly.One: poly.Int(1)}, shifted: map[basisPower]poly.Poly{},
	}
	for range variables {
		r.spread = append(r.spread, make([]poly.Number, len(variables)))
	}
	return r
}

// mean returns the mean of those factors of m that are in r's variables.
func (r *round) mean(basis poly.Basis, m poly.Monomial) poly.Number {
	inZ := poly.Constant(poly.Int(1))
	for variable, k := range m.Factors() {
		if slices.Contains(r.variables, variable) {
			inZ = inZ.Times(r.aboutCentre(basisPower{basis, variable, k}))
		}
	}
	var mean poly.Number
	for _, t := range inZ.Terms() {
		mean = mean.Plus(t.Coefficient.Times(r.centralMean(t.Monomial)))
	}
	return mean
}

// aboutCentre returns yᵏ or Tₖ(y) as a polynomial in z = y − centre.
func (r *round) aboutCentre(key basisPower) poly.Poly {
	if p, ok := r.shifted[key]; ok {
		return p
	}
	lower := func(by int) poly.Poly { return r.aboutCentre(basisPower{key.basis, key.variable, key.degree - by}) }
	p := poly.Variable(key.variable).Plus(poly.Constant(r.centre[slices.Index(r.variables, key.variable)]))
	switch {
	case key.degree == 0:
		p = poly.Constant(poly.Int(1))
	case key.degree > 1 && key.basis == poly.Chebyshev:
		p = p.Scale(poly.Int(2)).Times(lower(1)).Minus(lower(2))
	case key.degree > 1:
		p = p.Times(lower(1))
	}
	r.shifted[key] = p
	return p
}

// centralMean returns the mean of zᵃ. For |a| = 2k it is that of a Gaussian with covariance
// spread, over n(n+2)⋯(n+2k−2) on the sphere, and over (n+2)(n+4)⋯(n+2k) in the ellipsoid.
func (r *round) centralMean(a poly.Monomial) poly.Number {
	if a.Degree()%2 == 1 {
		return poly.Number{}
	}
	first, divisor := len(r.variables)+2, big.NewInt(1)
	if r.hollow {
		first -= 2
	}
	for j := range a.Degree() / 2 {
		divisor.Mul(divisor, big.NewInt(int64(first+2*j)))
	}
	return r.gaussian(a).Times(poly.FromRat(new(big.Rat).SetFrac(big.NewInt(1), divisor)))
}

// gaussian returns E zᵃ for even |a|, by parts: E zᵢ·zᵇ = Σⱼ spreadᵢⱼ·bⱼ·E zᵇ/zⱼ.
func (r *round) gaussian(a poly.Monomial) poly.Number {
	if moment, ok := r.gaussians[a]; ok {
		return moment
	}
	var moment poly.Number
	first, exponent, _ := a.First()
	row, b := r.spread[slices.Index(r.variables, first)], a.WithExponent(first, exponent-1)
	for variable, k := range b.Factors() {
		if covariance := row[slices.Index(r.variables, variable)]; !covariance.IsZero() {
			moment = moment.Plus(covariance.Times(poly.Int(int64(k))).Times(r.gaussian(b.WithExponent(variable, k-1))))
		}
	}
	r.gaussians[a] = moment
	return moment
}
