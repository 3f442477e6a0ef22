package frame

import (
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// Function returns a lifted term as a function of its argument, and its derivative, in floating point.
// A root takes a negative number for zero, since a simulated step may overshoot the edge of X.
func Function(l *model.Lift) (value, slope func(float64) float64) {
	if l.Function != "power" {
		f := functions[l.Function]
		return f[0], f[1]
	}
	r, least := float64(l.Exponent[0])/float64(l.Exponent[1]), math.Inf(-1)
	if l.Exponent[1] > 1 {
		least = 0
	}
	return func(x float64) float64 { return math.Pow(max(x, least), r) },
		func(x float64) float64 { return r * math.Pow(max(x, least), r-1) }
}

var functions = map[string][2]func(float64) float64{
	"abs":  {math.Abs, func(x float64) float64 { return math.Copysign(1, x) }},
	"exp":  {math.Exp, math.Exp},
	"log":  {math.Log, func(x float64) float64 { return 1 / x }},
	"sin":  {math.Sin, math.Cos},
	"cos":  {math.Cos, func(x float64) float64 { return -math.Sin(x) }},
	"tan":  {math.Tan, func(x float64) float64 { return 1 + math.Pow(math.Tan(x), 2) }},
	"sinh": {math.Sinh, math.Cosh},
	"cosh": {math.Cosh, math.Sinh},
	"tanh": {math.Tanh, func(x float64) float64 { return 1 - math.Pow(math.Tanh(x), 2) }},
	"atan": {math.Atan, func(x float64) float64 { return 1 / (1 + x*x) }},
}

// A term is a lifted variable, ready to evaluate at a point in the user's units.
type term struct {
	*model.Lift
	variable int
	argument func(point []float64) float64
	value    func(float64) float64
	// needs has the lifted terms that it depends on, in rising order and with itself last. plain has the
	// other variables.
	needs []*term
	plain []int
}

// termsOf returns the lifted terms of p, by variable.
func termsOf(p *model.Problem) []*term {
	terms := make([]*term, len(p.Variables))
	for i := p.Unlifted(); i < len(terms); i++ {
		t := &term{Lift: p.Variables[i].Lift, variable: i}
		t.argument = t.Argument.Series().Evaluator().At
		t.value, _ = Function(t.Lift)
		for _, j := range t.Argument.Variables() {
			if terms[j] == nil {
				t.plain = append(t.plain, j)
			} else {
				t.needs, t.plain = append(t.needs, terms[j].needs...), append(t.plain, terms[j].plain...)
			}
		}
		slices.SortFunc(t.needs, func(a, b *term) int { return a.variable - b.variable })
		t.needs, t.plain = append(slices.Compact(t.needs), t), slices.Compact(slices.Sorted(slices.Values(t.plain)))
		terms[i] = t
	}
	return terms
}

// argumentAt returns the term's argument at a point, into which it writes the terms that this needs.
func (t *term) argumentAt(point []float64) float64 {
	for _, inner := range t.needs[:len(t.needs)-1] {
		point[inner.variable] = inner.value(inner.argument(point))
	}
	return t.argument(point)
}

func (t *term) isAlgebraic() bool { return t.Function == "power" || t.Function == "abs" }
func (t *term) isRoot() bool      { return t.Function == "power" && t.Exponent[1] > 1 }
func (t *term) isDivisor() bool   { return t.Function == "power" && t.Exponent[0] < 0 }

// Reads returns the variables that some polynomials of p depend on, through its lifted terms too, but without those.
func Reads(p *model.Problem, polys ...poly.Poly) (variables []int) {
	read := make([]bool, len(p.Variables))
	note := func(q poly.Poly) {
		for _, i := range q.Variables() {
			read[i] = true
		}
	}
	for _, q := range polys {
		note(q)
	}
	for i, v := range slices.Backward(p.Variables) {
		if read[i] && v.Lift != nil {
			note(v.Lift.Argument)
		} else if read[i] {
			variables = append(variables, i)
		}
	}
	slices.Reverse(variables)
	return variables
}
