// Package model holds a problem exactly, the table of its questions, and its canonical text.
// Every proof trusts it.
package model

import (
	"slices"

	"corral/internal/poly"
)

// A Problem is what a text says, exactly and in the user's units. Its polynomials index Variables:
// the states first, then the inputs and uncertain parameters, then time, then the lifted terms.
type Problem struct {
	Variables []Variable
	// Dynamics has one entry for each state variable: its derivative or, for a map, its next value.
	Dynamics []poly.Poly
	IsMap    bool
	// IsStatic says that the text has no dynamics. Each entry of Dynamics is then zero.
	IsStatic bool

	// X ends with sin² + cos² = 1 for each angle. It has no constraint where the text gives none.
	// Inputs constrains the inputs and the uncertain parameters.
	X, Start, Target, Unsafe, Inputs Set

	Question   Question
	Observable poly.Poly // E as typed, in "max E" or "min mean E"
	// OverAttractor says that max or min ranges over the attractor, and not from a start set.
	OverAttractor bool
	// Equilibrium has a value near the one that is meant for each state variable, or is nil.
	Equilibrium []poly.Number
	Settings    Settings

	Source
}

// A Source is what the typed text says besides the mathematics. No proof reads it.
type Source struct {
	Text  string // decoded to UTF-8
	Title string
	// ObservableText and ObservableTeX give E in the words of the text.
	ObservableText, ObservableTeX string

	Parameters []Parameter
	Notices    []Fault
	Reading    []string        // the problem as it was understood, one line of LaTeX each; the last is the question
	Places     map[string]Span // where each key was given; the key "X" is the first constraint of X
}

// A Variable is one indeterminate of the polynomials.
type Variable struct {
	Name string // as plain text; a sine and its cosine both carry the name of their angle
	TeX  string // the name in LaTeX
	Role Role
	Lift *Lift // where Role is Lifted
}

// A Role says what a Variable stands for.
type Role string

const (
	State     Role = "state"
	Sine      Role = "sine"   // of an angle; its Cosine is the next variable
	Cosine    Role = "cosine" // of an angle
	Input     Role = "input"
	Uncertain Role = "uncertain" // a constant parameter, known only by its range
	Time      Role = "time"      // present exactly where there is a horizon
	Lifted    Role = "lifted"    // a term that is not a polynomial
)

// A Lift is a function of a polynomial in earlier variables. A quotient is a product with the
// power −1, a root is a power, and min and max are written with abs.
type Lift struct {
	Function string // "power", "abs", "exp", "log", "sin", "cos", "tan", "tanh", "sinh", "cosh" or "atan"
	Argument poly.Poly
	Exponent [2]int // of a power, as a fraction in lowest terms with a positive denominator
	At       Span   // where it was first typed
}

// A Set is where all its constraints hold. A variable's lower and upper bound,
// however they were typed, are the one inequality (x − a)(b − x) ≥ 0.
type Set struct {
	Inequalities []poly.Poly // each ≥ 0
	Equations    []poly.Poly // each = 0
}

// All returns the inequalities, then the equations.
func (s Set) All() []poly.Poly { return slices.Concat(s.Inequalities, s.Equations) }

// And returns the intersection.
func (s Set) And(t Set) Set {
	return Set{slices.Concat(s.Inequalities, t.Inequalities), slices.Concat(s.Equations, t.Equations)}
}

// Settings are the keys of a problem, with their defaults filled in.
type Settings struct {
	Effort    float64 // in browser seconds of the cost model; 0 solves one relaxation
	Degree    int     // 2d; 0 leaves it to the cost model
	Auxiliary int     // the degree of v; 0 leaves it to the rule
	Sparsity  Sparsity
	Steps     [2]int // s, l
	Rule      Rule
	Chordal   Chordal
	Discount  poly.Number // β, or α for a map
	Horizon   poly.Number // T; zero for none
	Arrival   Arrival
}

// The values of the keys "sparsity", "rule", "chordal" and "arrival".
type (
	Sparsity string
	Rule     string
	Chordal  string
	Arrival  string
)

const (
	Symmetry   Sparsity = "symmetry"
	Term       Sparsity = "term"
	Dense      Sparsity = "dense"
	Subsystems Sparsity = "subsystems"
	Cliques    Sparsity = "cliques"

	Lean  Rule = "lean"
	Paper Rule = "paper"

	Maximal  Chordal = "maximal"
	Smallest Chordal = "smallest"

	AtEnd   Arrival = "end"
	AnyTime Arrival = "any"
)

// A Parameter is a named constant of the text.
type Parameter struct {
	Name  string
	TeX   string
	Value poly.Number
	Range *[2]poly.Number // the ends of its slider, or nil
}

// Stated reports whether the text gives a key.
func (s *Source) Stated(key string) bool {
	_, ok := s.Places[key]
	return ok
}

// PlaceOf returns where a key was given, or else the start of the text.
func (s *Source) PlaceOf(key string) Span {
	if span, ok := s.Places[key]; ok {
		return span
	}
	return Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}
}

// Unlifted returns the number of variables before the lifted terms.
func (p *Problem) Unlifted() int {
	n := len(p.Variables)
	for n > 0 && p.Variables[n-1].Lift != nil {
		n--
	}
	return n
}
