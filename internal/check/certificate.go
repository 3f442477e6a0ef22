package check

import (
	"encoding/json"
	"errors"

	"corral/internal/poly"
	"corral/internal/region"
)

// A Certificate is the evidence for one claim: a chain of steps. Check trusts no part of it.
type Certificate struct {
	Step
	Then []Step `json:"then,omitempty"`
}

// A Step is the evidence for one argument.
//
// All polynomials are in the frame's variables y = (x − centre)/radius, numbered
// as in the problem, and are read in Basis. Each identity says that an expression
// is a sum of multipliers times constraints. Every question has these functions
// and identities, in this order. Sets are the fields of a region.Region, and Lv
// is ∇v·Dynamics for a flow and v(Dynamics) − v for a map, in the user's time.
//
//	invariant: v, w
//	  "forward"     βv − Lv             on X, U     (map: v − αv(f))
//	  "positive"    w                   on Enclosing
//	  "above"       w − v − 1           on X
//	attractor: v1, v2, w
//	  "forward"     βv1 − Lv1           on X, U     (map: v1 − αv1(f))
//	  "backward"    βv2 + Lv2           on X, U     (map: v2(f) − αv2)
//	  "positive"    w                   on Enclosing
//	  "above"       w − v1 − v2 − 1     on X
//	attraction: v, w
//	  "forward"     −Lv                 on X, U, Steps
//	  "target"      v(End, ·)           on Target   (arrival any: v on Target, Times)
//	  "positive"    w                   on Enclosing
//	  "above"       w − v(Begin, ·) − 1 on X
//	max, min: v, c
//	  "forward"     −Lv                 on X, U, Steps  (no horizon: λ(c − v) − Lv on X, U)
//	  "observable"  v − Observable      on X, Times, and U if it holds an input
//	  "start"       c − v(Begin, ·)     on Start    (no horizon: c − v)
//	max mean, min mean: v, c
//	  "mean"        c − Observable − Lv on X, U
//
// The function c is a constant. For min, Observable is the negative of what was typed.
type Step struct {
	Argument Argument      `json:"argument,omitempty"`
	Layout   region.Layout `json:"layout,omitzero"`
	Basis    poly.Basis    `json:"basis,omitempty"`
	// Lambda is λ, for max and min with no horizon. A proof needs λ > 0, and λ ≤ 1 for a map.
	Lambda float64 `json:"lambda,omitempty"`
	// Discount is exact, and is the problem's own where it is empty.
	Discount string `json:"discount,omitempty"`
	// Values, in canonical text, fix the uncertain parameters for an outer set.
	Values []string `json:"values,omitempty"`
	// Within cuts X for an inner set or a barrier, and narrows the domain after a measurement.
	Within *Within `json:"within,omitempty"`
	// Backward reverses time, for the inner set of an attractor.
	Backward bool `json:"backward,omitempty"`
	// Weight, plus Lambda, is the s of s·v − Lv.
	Weight []Squares `json:"weight,omitempty"`
	// Polynomials, in canonical text, are those that an extent bounds, or the one that a fence conserves.
	Polynomials []string `json:"polynomials,omitempty"`
	Core        *Core    `json:"core,omitempty"`
	// Cells asks for cells that each leave at most 2^−Cells of the box in doubt.
	Cells int `json:"cells,omitempty"`
	// Parts has one entry, or one for each subsystem. Each is a whole certificate
	// for the whole problem, which may happen to use few variables and constraints.
	Parts []Part `json:"parts,omitempty"`
	// Exact is all the evidence of an argument by exact identities.
	Exact *Exact `json:"exact,omitempty"`
}

// A Part holds the functions and identities that its question asks for.
type Part struct {
	Functions  []Function `json:"functions"`
	Identities []Identity `json:"identities"`
}

// A Function is a named polynomial.
type Function struct {
	Name string `json:"name"`
	Polynomial
}

// A Polynomial is Σ Coefficients[k]·Monomials[k].
type Polynomial struct {
	Monomials    Monomials `json:"monomials"`
	Coefficients []float64 `json:"coefficients"`
}

// An Identity writes an expression as Σ multiplier·constraint, up to a residual.
type Identity struct {
	Name        string       `json:"name"`
	Multipliers []Multiplier `json:"multipliers"`
}

// A Multiplier multiplies one constraint. Constraints may be left out, repeated and in any order.
type Multiplier struct {
	// Constraint is the name of a region.Constraint, or "" for the constant 1.
	Constraint string `json:"constraint,omitempty"`
	// The multiplier is the sum of Squares and Free. Only an equation may have Free.
	Squares []Squares   `json:"squares,omitempty"`
	Free    *Polynomial `json:"free,omitempty"`
}

// Squares is Σₖ (Factor[k]·Monomials)²: the Gram matrix RᵀR, given by the rows of R.
// A short row leaves out its leading zeros, so that a triangular R takes half the room.
// There are no more rows than monomials.
type Squares struct {
	Monomials Monomials   `json:"monomials"`
	Factor    [][]float64 `json:"factor"`
}

// Monomials is a list of monomials. In JSON each is a list of variables and
// exponents in turn, by rising variable: y₀²y₃ is [0, 2, 3, 1], and 1 is [].
type Monomials []poly.Monomial

// MarshalJSON implements json.Marshaler.
func (monomials Monomials) MarshalJSON() ([]byte, error) {
	lists := make([][]int, len(monomials))
	for i, m := range monomials {
		lists[i] = make([]int, 0, len(m))
		for variable, exponent := range m.Factors() {
			lists[i] = append(lists[i], variable, exponent)
		}
	}
	return json.Marshal(lists)
}

var errMonomial = errors.New("a monomial is not a list of rising variables with their exponents")

// UnmarshalJSON implements json.Unmarshaler.
func (monomials *Monomials) UnmarshalJSON(data []byte) error {
	var lists [][]int
	if err := json.Unmarshal(data, &lists); err != nil {
		return err
	}
	*monomials = make(Monomials, len(lists))
	for i, list := range lists {
		if len(list)%2 != 0 || len(list) > 2*poly.MaxExponent {
			return errMonomial
		}
		for previous := -1; len(list) > 0; list = list[2:] {
			variable, exponent := list[0], list[1]
			if variable <= previous || variable >= poly.MaxVariables || exponent < 1 || exponent > poly.MaxExponent {
				return errMonomial
			}
			(*monomials)[i] += poly.Power(variable, exponent)
			previous = variable
		}
	}
	return nil
}
