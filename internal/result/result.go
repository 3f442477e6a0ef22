// Package result holds the answer to a problem as plain data, and reads, writes and checks its file.
// New fills a result from a claim, and ClaimOf gives the claim back.
package result

import (
	"encoding/json"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/region"
)

// Format is the version of the result file that this release writes, and the newest that it reads.
const Format = 2

// A Status says how far an answer can be trusted.
type Status string

const (
	// Proved: the checker accepted the certificate.
	Proved Status = "proved"
	// Numerical: a file of format 1 states a bound that it does not prove. No solve ends so.
	Numerical Status = "numerical"
	// Failed: there is no answer. Reason says why, and Advice what to try.
	Failed Status = "failed"
)

// A Statement is a result in words.
type Statement = narrate.Statement

// A Result is the answer to a problem. Its JSON is the result file.
type Result struct {
	Format int    `json:"format"`
	Status Status `json:"status"`
	// Bound is an upper bound on the volume, maximum or mean, or a lower bound for "min" and "min mean", in the
	// problem's units. It is nil where Status is Failed, and where the answer is only a Verdict.
	Bound *float64 `json:"bound"`
	// Inner is a lower bound on the volume of a set. It is nil where none was sought.
	Inner *float64 `json:"inner,omitempty"`
	// Optimum is the integral of w in the first relaxation of a set.
	Optimum *float64 `json:"optimum,omitempty"`
	Verdict string   `json:"verdict,omitempty"` // such as "safe" or "asymptotically stable"
	// Repair is how much of the bound pays for the certificate's residuals.
	Repair float64 `json:"repair,omitempty"`
	// NoTrajectory is set where a mean has no bound because no trajectory stays in X.
	NoTrajectory bool `json:"noTrajectory,omitempty"`
	Statement
	Reason   string        `json:"reason,omitempty"` // why the status is not Proved
	Advice   string        `json:"advice,omitempty"` // what to try for an answer, or for a better one
	Fixes    []model.Fix   `json:"fixes,omitempty"`  // the same, as changes to the text
	Warnings []string      `json:"warnings,omitempty"`
	Notices  []model.Fault `json:"notices,omitempty"` // placed in the text that was given, or once read in Problem

	// Problem is the text as it was typed, with its settings. Canonical is what it means, and what is proved.
	Problem   string `json:"problem"`
	Canonical string `json:"canonical,omitempty"`
	Scope     Scope  `json:"scope,omitzero"`
	// Equilibrium has a range for each state variable, which holds the one that a basin or a verdict is about.
	Equilibrium [][2]float64 `json:"equilibrium,omitempty"`
	Lyapunov    *Lyapunov    `json:"lyapunov,omitempty"`
	// Auxiliary is the exact function v, where exact identities gave a bound.
	Auxiliary string `json:"auxiliary,omitempty"`
	Steps     []Step `json:"steps,omitempty"`

	// Estimates come from simulation. Nothing in them is proved.
	Estimates *Estimates `json:"estimates,omitempty"`
	// Witness is the first point, in the problem's units, of a simulated trajectory that speaks against safety.
	Witness []float64 `json:"witness,omitempty"`
	Size    Size      `json:"size"`
	Solver  Solver    `json:"solver"`
	Times   Times     `json:"times"`

	// Variables gives the arguments of Functions: the states, then the inputs, then time.
	Variables []Variable `json:"variables,omitempty"`
	// Parts are those of the first relaxation: one, or one for each subsystem.
	Parts []Part `json:"parts,omitempty"`
	Sets  *Sets  `json:"sets,omitempty"`
	// Certificate is the JSON of what package proof checks. It is there where Status is Proved.
	Certificate json.RawMessage `json:"certificate,omitempty"`
}

// Digits returns the bound to so many significant digits, rounded outward, and "" where there is none.
func (r *Result) Digits(significant int) string {
	if r.Bound == nil {
		return ""
	}
	return narrate.Digits(model.Question(r.Question), *r.Bound, significant)
}

// A Scope says which trajectories a claim is about, as the fields of the same names in check.Claim do.
// Its polynomials, like all exact ones here, are in the canonical text's notation.
type Scope struct {
	// ChosenX has the inequalities of X, each at least zero, where the text bounds none.
	ChosenX   []string `json:"chosenX,omitempty"`
	WholeIsX  bool     `json:"wholeIsX,omitempty"`
	StartInX  bool     `json:"startInX,omitempty"`
	Contained bool     `json:"contained,omitempty"`
	Global    bool     `json:"global,omitempty"`
	Unbounded bool     `json:"unbounded,omitempty"`
	Absorbing []string `json:"absorbing,omitempty"`
}

// A Lyapunov function is given exactly. It serves where Within ≥ 0 and V < Level.
type Lyapunov struct {
	Point        []string `json:"point"`
	V            string   `json:"v"`
	Centred      string   `json:"centred,omitempty"` // V again, with each name for its distance from Point
	Derivative   string   `json:"derivative"`
	Within       string   `json:"within"`
	Level        string   `json:"level,omitempty"`
	ByInvariance bool     `json:"byInvariance,omitempty"`
}

// A Step describes one step of the proof. Bound and Inner are those that hold after it.
type Step struct {
	Argument check.Argument    `json:"argument,omitempty"`
	Degree   int               `json:"degree,omitempty"`
	Discount string            `json:"discount,omitempty"`
	Cells    int               `json:"cells,omitempty"`
	Residual float64           `json:"residual,omitempty"`
	Bound    *float64          `json:"bound,omitempty"`
	Inner    *float64          `json:"inner,omitempty"`
	Terms    []region.Enclosed `json:"terms,omitempty"` // how those that are not polynomials were enclosed
}

// A Variable stands for (Name − Centre)/Radius in a Function.
type Variable struct {
	Name string `json:"name"`
	Role string `json:"role"` // "state", "sine", "cosine", "input", "uncertain", "time" or "lifted"
	// Centre and Radius are exact, in the syntax of a problem file.
	Centre string `json:"centre"`
	Radius string `json:"radius"`
}

// A Part is the first relaxation's answer for the whole system, or for one closed subsystem.
type Part struct {
	// Functions are the repaired v (v1 and v2 for an attractor) and, for a set, w.
	Functions []Function `json:"functions"`
	Residuals []Residual `json:"residuals,omitempty"`
}

// A Residual bounds how far one identity of the certificate was from holding, before the repair.
type Residual struct {
	Name string  `json:"name"`
	Norm float64 `json:"norm"` // of its coefficients, in the 1-norm
}

// Sets enclose the one that was asked for: it lies in Outer, and holds each of Inner.
type Sets struct {
	Outer Set   `json:"outer"`
	Inner []Set `json:"inner,omitempty"`
	// Frames are those of the conditions.
	Frames [][]region.Scale `json:"frames,omitempty"`
}

// A Set is the states of X at which every cut and every condition is at least zero.
type Set struct {
	Cuts       []string    `json:"cuts,omitempty"` // exact, in the problem's units
	Conditions []Condition `json:"conditions,omitempty"`
}

// A Condition is a Function in the variables of one of the Frames, taken at time 0.
type Condition struct {
	Function Function `json:"function"`
	Frame    int      `json:"frame"`
}
