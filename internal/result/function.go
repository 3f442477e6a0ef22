package result

import (
	"encoding/json"
	"slices"

	"corral/internal/check"
	"corral/internal/poly"
)

// A Function is the polynomial Σₖ Coefficients[k] ∏ᵢ B(Exponents[k][i], zᵢ) in the
// scaled Variables z. B(n, z) is zⁿ in the basis "monomial" and Tₙ(z) in the basis "chebyshev".
type Function struct {
	Name      string  `json:"name"`
	Basis     string  `json:"basis"`
	Exponents [][]int `json:"exponents,omitempty"`
	// Monomials stand in for Exponents where there are many variables, and leave out the zeros.
	Monomials    check.Monomials `json:"monomials,omitempty"`
	Coefficients []float64       `json:"coefficients"`
}

// mostDense is the most variables for which a file has a full row of exponents for each term.
const mostDense = 64

func newFunction(f check.Function, basis poly.Basis, variables int) Function {
	function := Function{Name: f.Name, Basis: string(basis), Monomials: f.Monomials, Coefficients: f.Coefficients}
	if variables <= mostDense {
		function.Exponents, function.Monomials = exponentsOf(f.Monomials, variables), nil
	}
	return function
}

func exponentsOf(monomials []poly.Monomial, variables int) [][]int {
	exponents := make([][]int, len(monomials))
	for k, m := range monomials {
		exponents[k] = m.Exponents(variables)
	}
	return exponents
}

// MarshalJSON writes the terms in one of their two forms.
func (f Function) MarshalJSON() ([]byte, error) {
	type plain Function
	if f.Monomials != nil {
		f.Exponents = nil
	}
	return json.Marshal(plain(f))
}

// FillExponents gives every function of the parts its Exponents, unless they would take more than a gigabyte.
func FillExponents(r *Result) (filled bool) {
	room := 1 << 27
	for _, part := range r.Parts {
		for i, f := range part.Functions {
			if room -= len(f.Monomials) * len(r.Variables); room < 0 {
				return false
			}
			if f.Monomials != nil {
				part.Functions[i].Exponents = exponentsOf(f.Monomials, len(r.Variables))
			}
		}
	}
	return true
}

// terms returns the function as the checker has it, if it is one of so many variables.
func (f Function) terms(variables int) (function check.Function, ok bool) {
	function = check.Function{Name: f.Name, Polynomial: check.Polynomial{Monomials: f.Monomials,
		Coefficients: f.Coefficients}}
	if f.Monomials == nil {
		isOutOfRange := func(exponent int) bool { return exponent < 0 || exponent > poly.MaxExponent }
		for _, row := range f.Exponents {
			if len(row) != variables || slices.ContainsFunc(row, isOutOfRange) {
				return function, false
			}
			function.Monomials = append(function.Monomials, poly.FromExponents(row))
		}
	}
	for _, m := range f.Monomials {
		for variable := range m.Factors() {
			if variable >= variables {
				return function, false
			}
		}
	}
	isBasis := f.Basis == string(poly.Powers) || f.Basis == string(poly.Chebyshev)
	return function, isBasis && len(function.Monomials) == len(f.Coefficients)
}

// Series returns a function of a claim in the form that evaluates it.
func Series(f check.Function, basis poly.Basis) poly.Series {
	return poly.Series{Basis: basis, Monomials: f.Monomials, Coefficients: f.Coefficients}
}
