package figure

import (
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/poly"
)

// A section is a function on the axes of a chart, with the other variables fixed:
// Σ coefficient·A(x)·B(y)·C(z), over a few factors of each axis. A whole grid then costs little more than its size.
type section struct {
	factors [3]factors
	terms   []sectionTerm
	// direct takes the place of the terms, for a function that is not a polynomial.
	direct func(level.Point) float64
}

type sectionTerm struct {
	factors     [3]int
	coefficient float64
}

// factors are the basis polynomials of one axis that a section uses.
type factors struct {
	isAngle, chebyshev bool
	moves              [2]move      // to the function's own variable or, for an angle, to its sine and cosine
	degrees            [][2]int     // in the variable or, for an angle, in its sine and cosine
	powers             [2][]float64 // the basis at the last coordinate, up to the highest of those degrees
	values             []float64
}

func (f *factors) place(degrees [2]int) int {
	for k, known := range f.degrees {
		if known == degrees {
			return k
		}
	}
	for i, degree := range degrees {
		for len(f.powers[i]) <= degree {
			f.powers[i] = append(f.powers[i], 1)
		}
	}
	f.degrees, f.values = append(f.degrees, degrees), append(f.values, 0)
	return len(f.degrees) - 1
}

// fillBasis sets powers[k] to tᵏ or Tₖ(t). powers[0] is 1 already.
func fillBasis(powers []float64, t float64, chebyshev bool) {
	for k := 1; k < len(powers); k++ {
		if powers[k] = t * powers[k-1]; chebyshev && k > 1 {
			powers[k] = 2*powers[k] - powers[k-2]
		}
	}
}

// at returns the value of each factor. It is valid until the next call.
func (f *factors) at(coordinate float64) []float64 {
	if f.isAngle {
		sine, cosine := math.Sincos(coordinate)
		fillBasis(f.powers[1], f.moves[1].of(cosine), f.chebyshev)
		coordinate = sine
	}
	fillBasis(f.powers[0], f.moves[0].of(coordinate), f.chebyshev)
	for k, degrees := range f.degrees {
		f.values[k] = f.powers[0][degrees[0]] * f.powers[1][degrees[1]]
	}
	return f.values
}

func (c *chart) section(fn function) *section {
	if fn.lifted != nil {
		return &section{direct: func(a level.Point) float64 { return fn.At(c.lift(a)) }}
	}
	s, chebyshev := &section{}, fn.series.Basis == poly.Chebyshev
	for axis := range s.factors {
		s.factors[axis] = factors{isAngle: axis < len(c.axes) && c.axes[axis].isAngle, chebyshev: chebyshev}
	}
	for axis, state := range c.axes {
		if s.factors[axis].moves[0] = fn.move(state.variable); state.isAngle {
			s.factors[axis].moves[1] = fn.move(state.variable + 1)
		}
	}
	places, powers := map[[3]int]int{}, [poly.MaxExponent + 1]float64{1}
	for k, monomial := range fn.series.Monomials {
		var degrees [3][2]int
		term := sectionTerm{coefficient: fn.series.Coefficients[k]}
		for variable, exponent := range monomial.Factors() {
			if axis := c.axisOf(variable); axis >= 0 {
				degrees[axis][variable-c.axes[axis].variable] = exponent
			} else {
				fillBasis(powers[:exponent+1], fn.move(variable).of(c.base[variable]), chebyshev)
				term.coefficient *= powers[exponent]
			}
		}
		for axis := range degrees {
			term.factors[axis] = s.factors[axis].place(degrees[axis])
		}
		if at, known := places[term.factors]; known {
			s.terms[at].coefficient += term.coefficient
		} else {
			places[term.factors] = len(s.terms)
			s.terms = append(s.terms, term)
		}
	}
	return s
}

func (f factors) vary() bool { return len(f.powers[0]) > 1 || len(f.powers[1]) > 1 }

func (s *section) isConstant() bool {
	return s.direct == nil && !slices.ContainsFunc(s.factors[:], factors.vary)
}

// isIdleSide reports whether a function varies along one axis alone and cuts nothing off a grid, as a side of
// the frame does.
func (s *section) isIdleSide(lines level.Lines) bool {
	varying := 0
	for axis, f := range s.factors {
		if f.vary() {
			varying++
		} else {
			lines[axis] = lines[axis][:1]
		}
	}
	return varying == 1 && level.CutsNothing(s.Sample(lines))
}

func (s *section) scale(by float64) *section {
	if direct := s.direct; direct != nil {
		s.direct = func(a level.Point) float64 { return by * direct(a) }
	}
	for k := range s.terms {
		s.terms[k].coefficient *= by
	}
	return s
}

func (s *section) At(a level.Point) (sum float64) {
	if s.direct != nil {
		return s.direct(a)
	}
	x, y, z := s.factors[0].at(a[0]), s.factors[1].at(a[1]), s.factors[2].at(a[2])
	for k := range s.terms {
		t := &s.terms[k]
		sum += t.coefficient * x[t.factors[0]] * y[t.factors[1]] * z[t.factors[2]]
	}
	return sum
}

func (s *section) Sample(lines level.Lines) []float64 {
	if s.direct != nil {
		return s.sampleDirectly(lines)
	}
	const together = 4 // factors that one pass over a row adds
	nx, count := len(lines[0]), (len(s.factors[0].degrees)+together-1)/together*together
	table := make([]float64, count*nx) // each factor of x, along the line
	for i, x := range lines[0] {
		for k, value := range s.factors[0].at(x) {
			table[k*nx+i] = value
		}
	}
	values, weights := make([]float64, nx*len(lines[1])*len(lines[2])), make([]float64, count)
	row := values
	for _, depth := range lines[2] {
		z := s.factors[2].at(depth)
		for _, height := range lines[1] {
			y := s.factors[1].at(height)
			clear(weights)
			for _, t := range s.terms {
				weights[t.factors[0]] += t.coefficient * y[t.factors[1]] * z[t.factors[2]]
			}
			for k := 0; k < count; k += together {
				addFour(row[:nx], [together]float64(weights[k:]), table[k*nx:])
			}
			row = row[nx:]
		}
	}
	return values
}

func (s *section) sampleDirectly(lines level.Lines) (values []float64) {
	for _, z := range lines[2] {
		for _, y := range lines[1] {
			for _, x := range lines[0] {
				values = append(values, s.direct(level.Point{x, y, z}))
			}
		}
	}
	return values
}

// addFour adds to sums the first four rows of a table, each with its weight.
func addFour(sums []float64, weights [4]float64, table []float64) {
	n := len(sums)
	a, b, c, d := table[:n], table[n:][:n], table[2*n:][:n], table[3*n:][:n]
	wa, wb, wc, wd := weights[0], weights[1], weights[2], weights[3]
	for i := range sums {
		sums[i] += wa*a[i] + wb*b[i] + wc*c[i] + wd*d[i]
	}
}
