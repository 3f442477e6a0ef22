package check

import (
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Claim is all that a certificate proves. Words, pictures and exports read it, and nothing else.
type Claim struct {
	// Problem is what the claim is about. Where ChosenX, its X is the certificate's choice within that of the text.
	Problem *model.Problem
	ChosenX bool

	// Bound is in the user's units, and rounded outward so far that every decimal that reads as it is a bound too.
	// It is an upper bound on the volume of Outer, or a bound on the observable in the question's sense.
	Bound *float64
	// Inner is a lower bound on the volume of the union of InnerSets.
	Inner *float64
	// Repair is how much of Bound pays for residuals, where one relaxation gives it.
	Repair  float64
	Verdict Verdict
	// NoTrajectory reports that Bound lies beyond every value of the observable on X. So no trajectory
	// stays in X (for a mean or an attractor), or none starts there (for max and min).
	NoTrajectory bool

	// Outer holds the set that was asked for. For cycle it is the ring. For safety it is the barrier's side,
	// which holds every trajectory from the start set while that is in X.
	Outer Set
	// InnerSets each lie in the set that was asked for.
	InnerSets []Set
	// Whole is the measure of X or, unless WholeIsX, of a set that holds it. It is 0 where none was proved.
	Whole    float64
	WholeIsX bool
	// Equilibrium has a range for each state variable. The one that the claim is about lies there, and no other does.
	Equilibrium [][2]float64

	// StartInX says that the start set lies in X. Otherwise the claim is only about its part in X.
	StartInX bool
	// Contained says that no trajectory from there leaves X, up to the horizon if there is one.
	Contained bool
	// Global says that an attractor or a mean is that of all trajectories, and not only of those in X.
	Global bool
	// Unbounded says that no step shows the trajectories to be bounded. A mean or an attractor is then only that of
	// the bounded ones, and what is said of one from the start set holds for as long as it exists.
	Unbounded bool
	// Every trajectory that stays in X or, if Global, every one, ends up where all of Absorbing are at least zero.
	Absorbing []poly.Poly
	// Auxiliary is the v of a bound by exact identities, in the user's units. A later step may have bettered
	// that bound.
	Auxiliary poly.Poly
	// Lyapunov is the function that proves a verdict of stability, or nil.
	Lyapunov *Lyapunov

	// Relaxation is what the first relaxation proves by itself, or nil.
	Relaxation *Relaxation
	Steps      []Summary
}

// Answers reports whether the claim has anything to say to its question.
func (c *Claim) Answers() bool {
	return c.Bound != nil || c.Verdict != "" && c.Problem.Question.Traits().Answer == model.AVerdict
}

// A Verdict is a claim with no number.
type Verdict string

const (
	// Stable and Unstable are in Lyapunov's sense.
	Stable               Verdict = "stable"
	Unstable             Verdict = "unstable"
	AsymptoticallyStable Verdict = "asymptotically stable"
	GloballyStable       Verdict = "globally asymptotically stable"
	// Safe: no trajectory from the start set meets the unsafe set, up to the horizon if there is one.
	Safe Verdict = "safe"
	// SafeInX: none does before it has left X. For a map, the first state outside X counts too.
	SafeInX Verdict = "safe in X"
	// Cycle: no trajectory leaves Outer, which holds no equilibrium. So it holds a periodic orbit.
	Cycle Verdict = "cycle"
	// Invariant: no trajectory leaves X.
	Invariant Verdict = "invariant"
)

// A Set is the states of X at which every cut and every condition is at least zero.
type Set struct {
	Cuts       []poly.Poly // in the user's units
	Conditions []Condition
}

// A Condition is a polynomial in the variables (x − centre)/radius of its own frame, taken at time 0.
// The claim holds for exactly these float64 coefficients.
type Condition struct {
	Function
	Basis poly.Basis
	Frame []region.Axis
}

// A Relaxation is what one solve of a question's program proves.
type Relaxation struct {
	Frame []region.Axis
	Basis poly.Basis
	// Parts are each proved by themselves, and Parts[Best] has the best bound. For a set, that is the integral of w.
	Parts []Outcome
	Best  int
}

// An Outcome is what one Part shows.
type Outcome struct {
	// Unrepaired is what Bound would be if the identities held exactly.
	Bound, Unrepaired float64
	// Functions are repaired.
	Functions []Function
	Residuals []Residual
}

// A Residual says by how much an identity failed, before the repair.
type Residual struct {
	Identity string  `json:"identity"`
	Norm     float64 `json:"norm"` // bounds the difference of its sides on the frame, by a 1-norm
	// Relative is Norm over the 1-norm of the expression or, if larger, of the observable (1 for a set).
	Relative float64 `json:"relative"`
}

// A Summary describes one step of a proof.
type Summary struct {
	Argument Argument
	Degree   int               // of its identities
	Discount string            // "" for the problem's own
	Cells    int               // how many it measured
	Terms    []region.Enclosed // of its identities
	// Work is about how many additions of terms its check took.
	Work float64
	// Residual is the largest of its identities.
	Residual float64
	// Bound and Inner are those of the claim after it.
	Bound, Inner *float64
}
