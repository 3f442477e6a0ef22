package orbit

import (
	"slices"

	framing "corral/internal/frame"
	"corral/internal/poly"
)

// A lifted term is evaluated as the function that it is, in the user's units.
type lifted struct {
	variable     int
	argument     *compiled
	value, slope func(float64) float64
	last         [1]float64 // its argument at the last point
}

// compile is that of the package, for series that may hold lifted terms.
func (f frame) compile(list []poly.Series) *compiled {
	c, needed := compile(list), map[int]bool{}
	note := func(c *compiled) {
		for _, p := range c.products {
			needed[int(p.variable)] = true
		}
	}
	note(c)
	for i, v := range slices.Backward(f.variables) {
		if v.Lift != nil && needed[i] {
			term := &lifted{variable: i, argument: compile([]poly.Series{f.scale(v.Lift.Argument)})}
			term.value, term.slope = framing.Function(v.Lift)
			c.lifts = slices.Insert(c.lifts, 0, term)
			note(term.argument)
		}
	}
	if c.lifts != nil {
		c.point, c.slopes = make([]float64, len(f.variables)), make([]float64, len(f.variables))
	}
	return c
}

// lift returns the point with the values of the lifted terms, whatever it held in their places.
func (c *compiled) lift(point []float64) []float64 {
	if c.lifts == nil {
		return point
	}
	copy(c.point, point)
	for _, term := range c.lifts {
		term.argument.at(term.last[:], c.point)
		c.point[term.variable] = term.value(term.last[0])
	}
	return c.point
}

// gradient sets dst to the gradient of polynomial i. It must follow a call of at with the same point.
func (c *compiled) gradient(dst []float64, i int, point []float64) {
	if clear(dst); c.lifts == nil {
		c.addGradient(dst, 1, i, point)
		return
	}
	clear(c.slopes)
	c.addGradient(c.slopes, 1, i, c.point)
	for _, term := range slices.Backward(c.lifts) {
		if weight := c.slopes[term.variable]; weight != 0 {
			term.argument.addGradient(c.slopes, weight*term.slope(term.last[0]), 0, c.point)
			c.slopes[term.variable] = 0
		}
	}
	copy(dst, c.slopes)
}

// functionCost is about how many multiplications an elementary function takes.
const functionCost = 25

// cost is the number of multiplications in one evaluation.
func (c *compiled) cost() int {
	cost := len(c.products) + len(c.terms)
	for _, term := range c.lifts {
		cost += functionCost + term.argument.cost()
	}
	return cost
}

// Evaluator returns a polynomial of the problem, with its terms as the functions they are, as a function of a point.
func (s *System) Evaluator(p poly.Poly) func(point []float64) float64 {
	f := newFrame(s.Problem, s.Axes)
	c, value := f.compile([]poly.Series{f.scale(p)}), []float64{0}
	return func(point []float64) float64 {
		c.at(value, point)
		return value[0]
	}
}
