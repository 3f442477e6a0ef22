package engine

import (
	"encoding/json"
	"fmt"
	"strings"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/search"
)

// Format is the version of the result file that this release writes, and the newest that it reads.
const Format = 1

// A Fault is an error or a notice about a place in a problem's text.
type Fault = model.Fault

// Faults is the error for bad input, and for input past a limit.
type Faults = model.Faults

// A Status says how far a bound can be trusted.
type Status string

const (
	// Proved: the checker accepted the certificate.
	Proved Status = "proved"
	// Numerical: the solve converged with small residuals, and no proof is possible. Reason says why.
	Numerical Status = "numerical"
	// Failed: there is no bound. Reason says why, and Advice what to try.
	Failed Status = "failed"
)

// A Result is the answer to a problem. Its JSON is the result file.
type Result struct {
	Format int    `json:"format"`
	Status Status `json:"status"`
	// Bound is an upper bound on the volume, maximum or mean, or a lower bound
	// for "min" and "min mean", in the problem's units. It is nil where Status is Failed.
	Bound *float64 `json:"bound"`
	// Repair is how much of the bound pays for the certificate's residuals.
	Repair float64 `json:"repair,omitempty"`
	// NoTrajectory is set where a mean has no bound because no trajectory stays in X.
	NoTrajectory bool `json:"noTrajectory,omitempty"`
	Statement
	Reason   string   `json:"reason,omitempty"` // why the status is not Proved
	Advice   string   `json:"advice,omitempty"` // what to try for a bound, or for a better one
	Warnings []string `json:"warnings,omitempty"`
	Notices  []Fault  `json:"notices,omitempty"` // placed in the text that was given, not in Problem

	// Problem is the problem's text, with every setting stated.
	Problem string `json:"problem"`
	// Estimates is the second opinion, from simulation. Nothing in it is proved.
	Estimates *Estimates `json:"estimates,omitempty"`
	Size      Size       `json:"size"`
	Solver    Solver     `json:"solver"`
	Times     Times      `json:"times"`

	// Variables gives the arguments of Functions: the states, then the inputs, then time.
	Variables []Variable `json:"variables,omitempty"`
	// Parts has one entry, or one for each subsystem. The outer set is the intersection of theirs.
	Parts []Part `json:"parts,omitempty"`
	// Certificate is the JSON of what package proof checks. It is there where Status is Proved.
	Certificate json.RawMessage `json:"certificate,omitempty"`

	stated *Statement // what the file said, where Read has replaced it
}

// Digits returns the bound to so many significant digits, rounded outward, and "" where there is none.
func (r *Result) Digits(significant int) string {
	switch {
	case r.Bound == nil:
		return ""
	case isLower(model.Question(r.Question)):
		return decimal.Down(*r.Bound, significant)
	}
	return decimal.Up(*r.Bound, significant)
}

// isLower reports whether a question's bound is a lower one.
func isLower(q model.Question) bool { return q == model.Min || q == model.MinMean }

func isMean(q model.Question) bool { return q == model.MaxMean || q == model.MinMean }

// sense is the sign that turns a question's bound into an upper one.
func sense(q model.Question) float64 {
	if isLower(q) {
		return -1
	}
	return 1
}

// A Statement puts a result into words. It follows from the rest of the result,
// and Read and Check write it afresh.
type Statement struct {
	Title    string `json:"title,omitempty"`
	Question string `json:"question"` // the value of "find", without its observable
	// Sentence is the answer in plain words, for text with no picture beside it,
	// and Caption is the same for a picture that shows the set in blue. Neither
	// ends in "Proved.", which is for the reader's own check to add.
	Sentence string `json:"sentence"`
	Caption  string `json:"caption"`
	// Measure names what the bound on a set measures, such as "area", and Whole is that measure of X or its enclosing set.
	Measure string  `json:"measure,omitempty"`
	Whole   float64 `json:"whole,omitempty"`
	// Theorem has one line of LaTeX, for math mode, in each entry.
	Theorem []string `json:"theorem,omitempty"`
	// Claims and Caveats say in plain words what is claimed and what is not.
	Claims  []string `json:"claims,omitempty"`
	Caveats []string `json:"caveats,omitempty"`
}

// A Variable stands for (Name − Centre)/Radius in a Function.
type Variable struct {
	Name string `json:"name"`
	Role string `json:"role"` // "state", "sine", "cosine", "input" or "time"
	// Centre and Radius are exact, in the syntax of a problem file.
	Centre string `json:"centre"`
	Radius string `json:"radius"`
}

// A Part is the answer for the whole system, or for one closed subsystem.
type Part struct {
	// Functions are the repaired v (v1 and v2 for an attractor) and, for a set, w.
	Functions []Function `json:"functions"`
	Residuals []Residual `json:"residuals,omitempty"`
}

// A Function is the polynomial Σₖ Coefficients[k] ∏ᵢ B(Exponents[k][i], zᵢ) in the
// scaled Variables z. B(n, z) is zⁿ in the basis "monomial" and Tₙ(z) in the basis "chebyshev".
type Function struct {
	Name         string    `json:"name"`
	Basis        string    `json:"basis"`
	Exponents    [][]int   `json:"exponents"`
	Coefficients []float64 `json:"coefficients"`
}

// A Residual bounds how far one identity of the certificate was from holding, before the repair.
type Residual struct {
	Name string  `json:"name"`
	Norm float64 `json:"norm"` // of its coefficients, in the 1-norm
}

// Size describes the semidefinite programs of a problem, added up.
type Size struct {
	Degree   int      `json:"degree"`
	Sparsity string   `json:"sparsity"`
	Programs int      `json:"programs"`
	Rows     int      `json:"rows"`
	Blocks   []Blocks `json:"blocks"` // largest first
}

// String lists the blocks, as in "21 x4, 6": four of size 21, and one of size 6.
func (s Size) String() string {
	list := make([]string, len(s.Blocks))
	for i, blocks := range s.Blocks {
		if list[i] = fmt.Sprint(blocks.Size); blocks.Count > 1 {
			list[i] += fmt.Sprint(" x", blocks.Count)
		}
	}
	return strings.Join(list, ", ")
}

// Blocks counts the Gram blocks of one size.
type Blocks struct {
	Size  int `json:"size"`
	Count int `json:"count"`
}

// Solver describes the iterate that the answer was made from. Nothing in it is proved.
type Solver = search.Solver

// Times are in seconds. Total runs from the text to the proof, and leaves out Estimates.
type Times = search.Times

// Estimates show how tight a bound is.
type Estimates struct {
	Volumes *Volumes    `json:"volumes,omitempty"` // for a set
	Best    *Trajectory `json:"best,omitempty"`    // for an observable
	// Trivial is the bound that a bounded X gives by itself: its volume, or the observable's extreme on it.
	Trivial *float64 `json:"trivial,omitempty"`
}

// Volumes are estimated from seeded sample points of X.
type Volumes struct {
	// True is the volume of the set that was asked for, from Trajectories sample points.
	// It is nil where simulation cannot tell.
	True         *float64 `json:"true"`
	Trajectories int      `json:"trajectories"`
	// V and W are the volumes of the outer sets {v ≥ 0} and {w ≥ 1}, from Samples points.
	V       float64 `json:"v"`
	W       float64 `json:"w"`
	Samples int     `json:"samples"`
	// Leaving is the share of the sampled trajectories that leave X, for an attractor.
	Leaving float64 `json:"leaving,omitempty"`
}

// A Trajectory is the best that a search found.
type Trajectory struct {
	Value float64 `json:"value"` // its extreme value or mean
	Gap   float64 `json:"gap"`   // the distance from Value to the bound
	// Start is its first point, in the scaled Variables.
	Start []float64 `json:"start"`
	// Time is when it takes its extreme value, or how long it was followed for its mean.
	Time     float64 `json:"time"`
	Strategy int     `json:"strategy,omitempty"` // which of the search's inputs drives it
}
