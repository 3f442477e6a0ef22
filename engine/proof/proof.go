// Package proof checks a certificate, with neither the solver nor the builder linked in.
package proof

import (
	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/notation"
)

// The parts of a certificate, as docs/proof.md describes them.
type (
	// A Certificate is the evidence for one result: a first Step, and Then any others.
	Certificate = check.Certificate
	Step        = check.Step
	Part        = check.Part
	Function    = check.Function
	Polynomial  = check.Polynomial
	Identity    = check.Identity
	Multiplier  = check.Multiplier
	Squares     = check.Squares
	Monomials   = check.Monomials
	// An Outcome is what one Part shows: its Bound, its repaired Functions and its Residuals.
	Outcome  = check.Outcome
	Residual = check.Residual
)

// A Verdict is what a certificate shows.
type Verdict struct {
	// Proved is true wherever there is no error.
	Proved bool
	// Bound is in the user's units: an upper bound or, for min and min mean, a lower one.
	// It is rounded outward, so far that every decimal that reads as it is a bound too.
	Bound float64
	// Unrepaired is what Bound would be if the identities held exactly.
	Unrepaired float64
	// Inner is a lower bound on the volume of a set.
	Inner float64
	// Finding is the result's verdict, such as "safe", or "".
	Finding string
	// NoTrajectory reports that Bound lies beyond every value of the observable on X.
	// So no trajectory stays in X (for a mean), or none starts there (for max and min).
	NoTrajectory bool
	// Equilibrium has a range for each state. It holds the one that a basin or a verdict of stability is about.
	Equilibrium [][2]float64
	// ChosenX reports that the claim is about a part of the text's X, which the certificate's first step gives.
	ChosenX bool
	// Unbounded reports that a mean or an attractor is only that of the bounded trajectories,
	// and that what is said of one from the start set holds only as long as it exists.
	Unbounded bool
	// Parts are those of the first relaxation, each proved by itself. Parts[Best] has their best bound.
	Parts []Outcome
	Best  int
}

// CheckText returns what c proves about the problem in a text, such as that of a result file. It is an error
// if c is malformed, does not fit the problem, or would cost more to check than about a minute and 1 GB.
func CheckText(text []byte, c *Certificate) (*Verdict, error) {
	p, err := notation.Parse(text)
	if err != nil {
		return nil, err
	}
	if c != nil && c.Argument == check.ByRelaxation && len(c.Then) == 0 {
		c = &Certificate{Step: c.Step}
		c.Layout = frame.WithCuts(p, c.Layout)
	}
	claim, err := check.Check(p, c)
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{Proved: true, Finding: string(claim.Verdict), NoTrajectory: claim.NoTrajectory}
	verdict.Equilibrium, verdict.ChosenX, verdict.Unbounded = claim.Equilibrium, claim.ChosenX, claim.Unbounded
	if claim.Bound != nil {
		verdict.Bound, verdict.Unrepaired = *claim.Bound, *claim.Bound-p.Question.Sense()*claim.Repair
	}
	if claim.Inner != nil {
		verdict.Inner = *claim.Inner
	}
	if r := claim.Relaxation; r != nil {
		verdict.Parts, verdict.Best = r.Parts, r.Best
	}
	return verdict, nil
}
