package check

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"corral/internal/poly"
)

// mantissaBits is the precision of a float64.
const mantissaBits = 53

// dyadic returns k and exponent with x = k·2^exponent exactly, for finite x.
func dyadic(x float64) (k int64, exponent int) {
	fraction, exponent := math.Frexp(x)
	return int64(math.Ldexp(fraction, mantissaBits)), exponent - mantissaBits
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// given returns exactly a polynomial of the certificate, which may hold the variables below limit.
func (a *algebra) given(p Polynomial, limit int) *ball {
	exact := newBall()
	if len(p.Monomials) != len(p.Coefficients) {
		a.failf("a polynomial has %d monomials and %d coefficients", len(p.Monomials), len(p.Coefficients))
		return exact
	}
	lowest, highest := math.MaxInt32, math.MinInt32
	for _, x := range p.Coefficients {
		if !finite(x) {
			a.failf("a coefficient is not a finite number")
		} else if k, exponent := dyadic(x); k != 0 {
			lowest, highest = min(lowest, exponent), max(highest, exponent)
		}
	}
	if !a.checkMonomials(p.Monomials, limit) || lowest > highest ||
		!a.shifts(len(p.Monomials), highest-lowest+mantissaBits) {
		return exact
	}
	exact.exponent = lowest
	var term big.Int
	for i, m := range p.Monomials {
		if k, exponent := dyadic(p.Coefficients[i]); k != 0 {
			exact.accumulate([]byte(m), term.Lsh(term.SetInt64(k), uint(exponent-lowest)))
		}
	}
	return exact
}

func (a *algebra) checkMonomials(monomials Monomials, limit int) bool {
	for _, m := range monomials {
		if !m.Within(limit) {
			a.failf("a monomial holds a variable that the problem does not have")
		}
	}
	return a.err == nil
}

// number encloses a constant of the problem.
func (a *algebra) number(c poly.Number) *ball { return a.data(poly.Constant(c)) }

// data encloses a polynomial of the problem.
func (a *algebra) data(p poly.Poly) *ball {
	rounded := newBall()
	if p.IsZero() || !a.shifts(len(p.Terms()), workingBits) {
		return rounded
	}
	bounds := make([][2]*big.Rat, len(p.Terms()))
	highest := math.MinInt32
	for i, t := range p.Terms() {
		bounds[i][0], bounds[i][1] = t.Coefficient.Enclose()
		for _, end := range bounds[i] {
			highest = max(highest, end.Num().BitLen()-end.Denom().BitLen())
		}
	}
	rounded.exponent = highest - workingBits
	var lost big.Int
	for i, t := range p.Terms() {
		lo, hi := bounds[i][0], bounds[i][1]
		floor := floorOf(lo.Num(), lo.Denom(), -rounded.exponent)
		rounded.terms[t.Monomial] = floor
		lost.Add(&lost, ceilingOf(hi.Num(), hi.Denom(), -rounded.exponent)).Sub(&lost, floor)
	}
	rounded.slack = scaledUp(&lost, rounded.exponent)
	rounded.shorten()
	if a.chebyshev {
		return a.fromPowers(rounded)
	}
	return rounded
}

// floorOf returns ⌊2^shift·top/bottom⌋, for bottom > 0.
func floorOf(top, bottom *big.Int, shift int) *big.Int {
	scaled := new(big.Int).Lsh(top, uint(max(shift, 0)))
	return scaled.Div(scaled, bottom).Rsh(scaled, uint(max(-shift, 0)))
}

func ceilingOf(top, bottom *big.Int, shift int) *big.Int {
	floor := floorOf(new(big.Int).Neg(top), bottom, shift)
	return floor.Neg(floor)
}

// fromPowers rewrites in the Chebyshev basis a ball whose monomials are powers. It multiplies out y = T₁(y).
func (a *algebra) fromPowers(p *ball) *ball {
	rewriting := substitution{
		algebra:  &algebra{meter: a.meter, chebyshev: true},
		replaces: func(int) bool { return true },
		image:    func(variable int) *ball { return single(1, poly.Power(variable, 1)) },
		powers:   a.rewrittenPowers,
	}
	rewritten := rewriting.in(p)
	rewritten.slack.Add(rewritten.slack, p.slack)
	return rewritten
}

// above returns a polynomial with float64 coefficients that is at least q on the frame.
func (a *algebra) above(q *ball) Polynomial {
	rounded := Polynomial{Monomials{poly.One}, []float64{0}}
	for _, m := range slices.SortedFunc(maps.Keys(q.terms), poly.Compare) {
		if m != poly.One {
			rounded.Monomials = append(rounded.Monomials, m)
			rounded.Coefficients = append(rounded.Coefficients, a.floatAbove(timesPowerOfTwo(q.terms[m], q.exponent)))
		}
	}
	rest := a.minus(q, a.given(rounded, poly.MaxVariables))
	constant := rest.takeConstant()
	rounded.Coefficients[0] = a.floatAbove(poly.Add(constant, rest.norm()))
	return rounded
}
