package orbit

import (
	"math"

	"corral/internal/poly"
)

// A compiled list of polynomials evaluates each of their monomials once, by one multiplication.
type compiled struct {
	products []product // monomial k+1; monomial 0 is 1
	values   []float64
	terms    []term
	ends     []int // where each polynomial's terms end

	lifts         []*lifted
	point, slopes []float64 // with the lifted terms
}

type product struct{ monomial, variable int32 }

type term struct {
	monomial    int32
	coefficient float64
}

func compile(list []poly.Series) *compiled {
	c := &compiled{}
	places := map[poly.Monomial]int32{poly.One: 0}
	for _, series := range list {
		for k, m := range series.Monomials {
			c.terms = append(c.terms, term{c.place(m, places), series.Coefficients[k]})
		}
		c.ends = append(c.ends, len(c.terms))
	}
	c.values = make([]float64, 1+len(c.products))
	c.values[0] = 1
	return c
}

// place returns the index of m, adding it after the monomial that it is a variable times.
func (c *compiled) place(m poly.Monomial, places map[poly.Monomial]int32) int32 {
	if k, ok := places[m]; ok {
		return k
	}
	for variable, exponent := range m.Factors() {
		lower := c.place(m.WithExponent(variable, exponent-1), places)
		c.products = append(c.products, product{lower, int32(variable)})
		break
	}
	places[m] = int32(len(c.products))
	return places[m]
}

// at sets dst[i] to polynomial i at the point.
func (c *compiled) at(dst, point []float64) {
	values, point := c.values, c.lift(point)
	for k, p := range c.products {
		values[k+1] = values[p.monomial] * point[p.variable]
	}
	start := 0
	for i, end := range c.ends {
		sum := 0.0
		for _, t := range c.terms[start:end] {
			sum += t.coefficient * values[t.monomial]
		}
		dst[i], start = sum, end
	}
}

// sizes sets dst[i] to the sum of the sizes of the terms of polynomial i, where no variable counts as less than 1.
func (c *compiled) sizes(dst, point []float64) {
	point = c.lift(point)
	for k, p := range c.products {
		c.values[k+1] = c.values[p.monomial] * max(1, math.Abs(point[p.variable]))
	}
	start := 0
	for i, end := range c.ends {
		dst[i] = 0
		for _, t := range c.terms[start:end] {
			dst[i] += math.Abs(t.coefficient) * c.values[t.monomial]
		}
		start = end
	}
}

// addGradient adds factor times the gradient of polynomial i, by reverse differentiation.
func (c *compiled) addGradient(dst []float64, factor float64, i int, point []float64) {
	start := 0
	if i > 0 {
		start = c.ends[i-1]
	}
	for _, t := range c.terms[start:c.ends[i]] {
		weight := factor * t.coefficient
		for k := t.monomial; k != 0; {
			p := c.products[k-1]
			dst[p.variable] += weight * c.values[p.monomial]
			weight, k = weight*point[p.variable], p.monomial
		}
	}
}
