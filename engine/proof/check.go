// Package proof checks certificates. It states the inequalities of each question
// for itself, from the exact problem, and knows nothing of how a certificate was found.
//
// A certificate need not be accurate. Check bounds the residual of each identity
// in exact arithmetic, moves the functions by enough to cover it, and gives the
// bound that the moved functions prove. A poor certificate proves a poor bound.
//
// The arithmetic gives the same bits on every machine. Saved results are compared
// with it exactly, so its precisions and thresholds are part of their format.
//
// Read questions.go first, then prover.go and repair.go. The rest is arithmetic.
package proof

import (
	"errors"
	"fmt"

	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Verdict is what a certificate shows.
type Verdict struct {
	// Proved is false only where X is not shown to be bounded. Nothing is then
	// repaired, and Bound and the functions are the certificate's own, unproved.
	Proved bool
	// Bound is in the user's units: an upper bound or, for min and min mean, a lower one.
	// It is rounded outward, so far that every decimal that reads as it is a bound too.
	Bound float64
	// Unrepaired is what Bound would be if the identities held exactly.
	Unrepaired float64
	// NoTrajectory reports that Bound lies beyond every value of the observable on X.
	// So no trajectory stays in X (for a mean), or none starts there (for max and min).
	NoTrajectory bool
	// Parts are the certificate's parts, each proved by itself. Parts[Best] gives Bound.
	Parts []Outcome
	Best  int
}

// An Outcome is what one Part shows.
type Outcome struct {
	Bound, Unrepaired float64
	// Functions are repaired: the claim holds for exactly these float64 coefficients.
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

// maxParts is above the number of states of any problem, and so of its subsystems.
const maxParts = 4096

// CheckText is [Check] for a problem's text, such as that of a result file. It is
// the way in for other modules, which need then link neither the solver nor the builder.
func CheckText(text []byte, c *Certificate) (*Verdict, error) {
	p, err := notation.Parse(text)
	if err != nil {
		return nil, err
	}
	return Check(p, c)
}

// Check returns what c proves about p. It is an error if c is malformed,
// does not fit p, or would cost more to check than a limit of about a minute and 1 GB.
func Check(p *model.Problem, c *Certificate) (*Verdict, error) {
	switch {
	case questions[p.Question] == nil:
		return nil, fmt.Errorf("there is no proof for the question %q", p.Question)
	case c == nil || len(c.Parts) == 0:
		return nil, errors.New("the certificate is empty")
	case len(c.Parts) > maxParts:
		return nil, fmt.Errorf("the certificate has more than the limit of %d parts", maxParts)
	case c.Basis != poly.Powers && c.Basis != poly.Chebyshev:
		return nil, fmt.Errorf("the basis %q is unknown", c.Basis)
	}
	r, err := region.Verify(p, c.Layout)
	if err != nil {
		return nil, err
	}
	prover, verdict := newProver(p, r, c), &Verdict{Proved: r.Bounded()}
	for i, part := range c.Parts {
		outcome, err := prover.prove(part)
		if err != nil {
			return nil, err
		}
		if verdict.Parts = append(verdict.Parts, outcome); i == 0 || outcome.Bound < verdict.Bound {
			verdict.Best, verdict.Bound, verdict.Unrepaired = i, outcome.Bound, outcome.Unrepaired
		}
	}
	verdict.NoTrajectory = verdict.Proved && !p.Question.AsksForSet() && r.ObservableExceeds(exactly(verdict.Bound))
	if p.Question == model.Min || p.Question == model.MinMean {
		verdict.negate()
	}
	return verdict, nil
}

func (p *prover) prove(part Part) (Outcome, error) {
	p.part, p.outcome = part, &Outcome{}
	b := questions[p.problem.Question](p)
	if len(part.Functions) > len(p.outcome.Functions) || len(part.Identities) > len(p.outcome.Residuals) {
		p.failf("the certificate has more functions or identities than %s asks for", p.problem.Question)
	}
	p.outcome.Bound, p.outcome.Unrepaired = p.printableAbove(b.repaired), p.printableAbove(b.unrepaired)
	return *p.outcome, p.err
}

// negate turns bounds on max −Φ into bounds on min Φ. Subtracting from 0 makes no −0.
func (v *Verdict) negate() {
	v.Bound, v.Unrepaired = 0-v.Bound, 0-v.Unrepaired
	for i := range v.Parts {
		part := &v.Parts[i]
		part.Bound, part.Unrepaired = 0-part.Bound, 0-part.Unrepaired
	}
}
