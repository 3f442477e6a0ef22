package frame

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

// A candidate is a term as a function of one base, with its Chebyshev series on the base's range.
type candidate struct {
	*term
	region.Fit
	base   poly.Poly
	ends   poly.Interval
	series []float64
	swing  float64 // half the width of its values
	spread float64 // the same of the middle third of them, which is far less for a steep exponential
	degree int
}

const (
	nodes = 128
	// mostDegree is where coefficients of powers, in float64, begin to lose more than a higher degree gains.
	mostDegree = 23
	// A term is too wild if a polynomial of wildDegree misses it by wildShare of its swing, or if it exceeds wildSize.
	wildDegree, wildShare, wildSize = 40, 0.2, 1e15
)

// workingDegree is that of the identities: the given one, or about what a search reaches in so many variables.
func (c *chooser) workingDegree() int {
	if c.degree > 0 {
		return c.degree
	}
	typical := []int{1: 26, 16, 10, 6, 6, 4}
	return typical[min(c.problem.Unlifted(), len(typical)-1)]
}

// fitTerms gives each term that needs one a polynomial. Each degree of it is one that v cannot have, so the
// worst fit rises only until its error suits the working degree, or the system has a good half of that.
func (c *chooser) fitTerms() error {
	p, working := c.problem, c.workingDegree()
	tolerance := math.Pow(10, -1.5-float64(working)/6)
	fits, err := c.candidates(tolerance)
	if err != nil {
		return err
	}
	others := slices.Concat([]poly.Poly{p.Observable}, p.Start.All(), p.Target.All(), p.Unsafe.All())
	system := max(working/2+1, min(working, c.degreeOf(fits, p.Dynamics)+2))
	rest := max(working, c.degreeOf(fits, others))
	rising := slices.DeleteFunc(slices.Clone(fits), func(f *candidate) bool { return f == nil })
	for len(rising) > 0 {
		worst := slices.MaxFunc(rising, func(a,
			b *candidate) int {
			return cmp.Compare(a.miss(a.degree), b.miss(b.degree))
		})
		before := max(system, c.degreeOf(fits, p.Dynamics))
		if worst.degree++; worst.meets(worst.degree-1, tolerance) || worst.degree > mostDegree ||
			c.degreeOf(fits, p.Dynamics) > before || c.degreeOf(fits, others) > rest {
			worst.degree--
			rising = slices.DeleteFunc(rising, func(f *candidate) bool { return f == worst })
		}
	}
	for i, f := range fits {
		if f == nil {
			continue
		}
		if !c.settle(f) {
			return c.tooWild(f.term, f.ends)
		}
		c.layout.Terms[i] = region.Term{Argument: c.layout.Terms[i].Argument, Fit: &f.Fit}
	}
	return nil
}

// candidates returns, by variable, the terms that are to have a fit. A quotient, a root or abs
// has an exact equation instead, unless that would hold other terms, or a low degree does as well.
func (c *chooser) candidates(tolerance float64) ([]*candidate, error) {
	const longEquation = 12
	p := c.problem
	fits, used := make([]*candidate, len(p.Variables)), make([]bool, len(p.Variables))
	use := func(polys ...poly.Poly) {
		for _, q := range polys {
			for _, i := range q.Variables() {
				used[i] = true
			}
		}
	}
	use(slices.Concat(p.Dynamics, []poly.Poly{p.Observable}, p.Start.All(), p.Target.All(), p.Unsafe.All())...)
	for _, t := range slices.Backward(c.terms[p.Unlifted():]) {
		if !used[t.variable] {
			continue
		}
		f := c.newCandidate(t)
		isExact := t.isAlgebraic() && t.Exponent[1]+max(t.Exponent[0],
			-t.Exponent[0])*t.Argument.Degree() <= longEquation
		cheapDegree := max(3, c.workingDegree()/3)
		if t.isRoot() {
			cheapDegree = c.workingDegree()/2 + 1 // the equation of a root doubles each basis
		}
		switch {
		case f == nil:
		case isExact && (len(t.needs) == 1 || f.Over == t.variable) &&
			!f.meets(cheapDegree/max(1, f.base.Degree()), tolerance):
			f = nil
		case !(f.miss(wildDegree) < wildShare && f.swing < wildSize) && isExact:
			f = nil
		case !(f.miss(wildDegree) < wildShare && f.swing < wildSize):
			_, argument := c.proved.Base(p, t.variable)
			return nil, c.tooWild(t, argument)
		}
		if fits[t.variable] = f; f == nil {
			use(t.Argument)
		} else {
			use(f.base)
		}
	}
	return fits, nil
}

// over returns the deepest base that a term is a smooth function of: its one variable, or an argument.
func (c *chooser) over(t *term) int {
	if slices.ContainsFunc(t.needs[:len(t.needs)-1], func(inner *term) bool { return inner.Function == "abs" }) {
		return t.variable
	}
	if len(t.plain) == 1 {
		return t.plain[0]
	}
	for _, first := range t.needs {
		if c.isFunctionOf(t, first.Argument) {
			return first.variable
		}
	}
	return t.variable
}

func (c *chooser) isFunctionOf(t *term, base poly.Poly) bool {
	return t != nil && (t.Argument.Equal(base) ||
		!slices.ContainsFunc(t.Argument.Variables(), func(i int) bool { return !c.isFunctionOf(c.terms[i], base) }))
}

// newCandidate returns nil for a term with a kink, or on an open range.
func (c *chooser) newCandidate(t *term) *candidate {
	f := &candidate{term: t, degree: 1}
	f.Over, f.Banded = c.over(t), c.problem.IsMap
	f.base, f.ends = c.proved.Base(c.problem, f.Over)
	radius := f.ends.Hi/2 - f.ends.Lo/2
	if t.Function == "abs" || !c.hull[t.variable].finite() || !(radius > 0) || math.IsInf(radius, 0) {
		return nil
	}
	f.Centre, f.Stretch = short(f.ends.Lo+radius, radius), short(1/radius, 1/radius)
	f.series = make([]float64, nodes)
	at, values := f.function(len(c.terms)), make([]float64, nodes)
	for j := range nodes {
		s := math.Cos(math.Pi * (float64(j) + 0.5) / nodes)
		y := at(max(f.ends.Lo, min(f.ends.Hi, f.Centre+s/f.Stretch)))
		values[j] = y
		for k, before, now := 0, s, 1.0; k < nodes; k, before, now = k+1, now, 2*s*now-before {
			f.series[k] += y * now * float64(min(k+1, 2)) / nodes
		}
	}
	slices.Sort(values)
	least, most := values[0], values[nodes-1]
	f.spread = (values[nodes*2/3] - values[nodes/3]) / 2
	f.swing = max((most-least)/2, noise*max(most, -least), math.SmallestNonzeroFloat64)
	return f
}

// noise is the share of a term's size below which its coefficients are rounding.
const noise = 1e-13

// function returns the term as a function of its base.
func (f *candidate) function(variables int) func(float64) float64 {
	point := make([]float64, variables)
	isDirect := make([]bool, len(f.needs))
	for k, t := range f.needs {
		isDirect[k] = t.Argument.Equal(f.base)
	}
	return func(b float64) float64 {
		point[f.Over] = b
		for k, t := range f.needs {
			if isDirect[k] {
				point[t.variable] = t.value(b)
			} else {
				point[t.variable] = t.value(t.argument(point))
			}
		}
		return point[f.variable]
	}
}

// miss returns about the error of the series cut at a degree, as a share of the swing.
func (f *candidate) miss(degree int) (sum float64) {
	for _, c := range f.series[degree+1:] {
		sum += math.Abs(c)
	}
	return sum / f.swing
}

// meets reports whether the error at a degree is within a tolerance, also beside the term's more usual values.
func (f *candidate) meets(degree int, tolerance float64) bool {
	const spreadsInSwing, leastShare = 10, 1e-6
	return f.miss(degree) < tolerance*max(leastShare, min(1, spreadsInSwing*f.spread/f.swing))
}

// degreeOf returns the highest degree of some polynomials, with the fits in place of their terms.
// A term that stays a variable counts with the degree of its fit too, since that is then a constraint's.
func (c *chooser) degreeOf(fits []*candidate, polys []poly.Poly) (highest int) {
	for _, q := range polys {
		for _, t := range q.Terms() {
			degree := 0
			for i, exponent := range t.Monomial.Factors() {
				own := 1
				if f := fits[i]; f != nil {
					own = f.degree * c.degreeOf(fits, []poly.Poly{f.base})
				} else if c.terms[i] != nil {
					highest = max(highest, c.degreeOf(fits, []poly.Poly{c.terms[i].Argument})*min(1,
						len(c.terms[i].needs)-1))
				}
				if highest = max(highest, own); fits[i] != nil && fits[i].Banded {
					own = 1
				}
				degree += exponent * own
			}
			highest = max(highest, degree)
		}
	}
	return highest
}

// settle writes the fit in powers, and finds a remainder that the region accepts.
func (c *chooser) settle(f *candidate) bool {
	const probes, room = 400, 1.1
	// Coefficients on this grid are short, and those that parity makes zero are zero.
	_, exponent := math.Frexp(max(f.miss(f.degree)/(1<<14), 100*noise) * f.swing)
	f.Coefficients = make([]float64, f.degree+1)
	before, now := []float64{0, 1}, []float64{1} // T₋₁ = T₁
	for _, weight := range f.series[:f.degree+1] {
		weight = math.Ldexp(math.Round(math.Ldexp(weight, -exponent)), exponent)
		next := make([]float64, len(now)+1)
		for k, x := range now {
			f.Coefficients[k] += weight * x
			next[k+1] = 2 * x
		}
		for k, x := range before {
			next[k] -= x
		}
		before, now = now, next
	}
	at, size := f.function(len(c.terms)), 0.0
	for j := range probes + 1 {
		b := f.ends.Lo + (f.ends.Hi-f.ends.Lo)*(1-math.Cos(math.Pi*float64(j)/probes))/2
		sum := 0.0
		for _, x := range slices.Backward(f.Coefficients) {
			sum, size = sum*(b-f.Centre)*f.Stretch+x, max(size, math.Abs(x))
		}
		f.Remainder = max(f.Remainder, room*math.Abs(at(b)-sum), 1e4*noise*size)
	}
	for _, growth := range []float64{1, 2, 8, 100, 1e4} { // the probes may have missed a narrow bump
		f.Remainder *= growth
		if f.Remainder = short(f.Remainder, f.Remainder); c.trial().Fits(c.problem, f.variable, &f.Fit) {
			return true
		}
	}
	return false
}
