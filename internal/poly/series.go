package poly

// A Basis says which polynomial a Monomial stands for.
type Basis string

const (
	// Powers reads the exponents a as ∏ xᵢ^aᵢ.
	Powers Basis = "monomial"
	// Chebyshev reads the exponents a as ∏ T_aᵢ(xᵢ).
	Chebyshev Basis = "chebyshev"
)

// A Series is a polynomial with float64 coefficients: Σ Coefficients[k]·Monomials[k], read in Basis.
type Series struct {
	Basis        Basis
	Monomials    []Monomial
	Coefficients []float64
}

// Series returns p with each coefficient rounded to a float64.
func (p Poly) Series() Series {
	s := Series{Basis: Powers, Monomials: p.Support(), Coefficients: make([]float64, len(p.terms))}
	for i, t := range p.terms {
		s.Coefficients[i] = t.Coefficient.Float()
	}
	return s
}

// An Evaluator evaluates one Series at many points without allocating. It serves one goroutine.
type Evaluator struct {
	chebyshev    bool
	runs         []valueRun
	values       []float64 // the basis polynomials of each variable at the point
	factors      []int32   // for each term, its places in values
	ends         []int32   // where each term's factors end
	coefficients []float64
}

// A valueRun places the degrees 1 to count of one variable in Evaluator.values.
type valueRun struct{ variable, start, count int }

// Evaluator prepares s for evaluation.
func (s Series) Evaluator() *Evaluator {
	e := &Evaluator{chebyshev: s.Basis == Chebyshev, coefficients: s.Coefficients}
	runOf := map[int]int{}
	for _, m := range s.Monomials {
		for variable, exponent := range m.Factors() {
			if _, ok := runOf[variable]; !ok {
				runOf[variable] = len(e.runs)
				e.runs = append(e.runs, valueRun{variable: variable})
			}
			run := &e.runs[runOf[variable]]
			run.count = max(run.count, exponent)
		}
	}
	total := 0
	for i := range e.runs {
		e.runs[i].start = total
		total += e.runs[i].count
	}
	e.values = make([]float64, total)
	for _, m := range s.Monomials {
		for variable, exponent := range m.Factors() {
			e.factors = append(e.factors, int32(e.runs[runOf[variable]].start+exponent-1))
		}
		e.ends = append(e.ends, int32(len(e.factors)))
	}
	return e
}

// At returns the value of the series at the point x.
func (e *Evaluator) At(x []float64) float64 {
	for _, run := range e.runs {
		t := x[run.variable]
		previous, current := 1.0, t
		for k := range run.count {
			e.values[run.start+k] = current
			if e.chebyshev {
				previous, current = current, 2*t*current-previous
			} else {
				current *= t
			}
		}
	}
	sum, start := 0.0, int32(0)
	for k, end := range e.ends {
		term := e.coefficients[k]
		for _, place := range e.factors[start:end] {
			term *= e.values[place]
		}
		sum, start = sum+term, end
	}
	return sum
}
