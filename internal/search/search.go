// Package search decides which programs to solve for a problem, solves them, and chains what they prove.
package search

import (
	"math"
	"sync"
	"time"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/region"
	"corral/internal/result"
	"corral/internal/setup"
)

// Options adjust a search. The zero value gives the defaults.
type Options struct {
	// Threads is all cores by default. The outcome does not depend on it.
	Threads int
	// Memory is the bytes at hand, or 0 for no limit. The search ends before a program that needs more.
	Memory int64
	// Draft, if not nil, makes the search quicker and a little less tight.
	Draft *Draft
	// Progress, if not nil, is called for each iteration. Returning false ends the search, with the best so far.
	Progress func(Progress) bool
	// Improved, if not nil, is called with each better outcome but the last, which Solve returns.
	Improved func(*Outcome)
}

// Progress describes one iteration. Its numbers are finite.
type Progress struct {
	Program        int     `json:"program"` // counted from 1; only subsystems have several
	Programs       int     `json:"programs"`
	Iteration      int     `json:"iteration"` // starts again with each solve
	Objective      float64 `json:"objective"` // in the problem's units
	Gap            float64 `json:"gap"`
	PrimalResidual float64 `json:"primalResidual"`
	DualResidual   float64 `json:"dualResidual"`
	// Bound is about what stopping now would prove, or nil where it would prove nothing.
	Bound   *float64 `json:"bound"`
	Seconds float64  `json:"seconds"`
}

// An Outcome is what a search came to: a claim with its certificate, or a failure.
type Outcome struct {
	Claim       *check.Claim
	Certificate *check.Certificate
	Failure     *Failure

	Solver  Solver
	Times   Times
	Stopped bool // by the user
}

// A Failure says what was tried, and what to try. It claims nothing.
type Failure struct {
	Reason, Advice string
	// Add has lines for the text that may mend it.
	Add []string
	// Witness is the first point, in the user's units, of a simulated trajectory that speaks against the claim.
	Witness []float64
}

// The records of a run, as a result holds them.
type (
	Solver = result.Solver
	Times  = result.Times
)

// A job is one problem on its way to an outcome.
type job struct {
	*setup.Setup
	options Options
	began   time.Time
	times   Times
	// bestOfAll is about the best that any iterate so far would prove, in the problem's units and as an upper bound.
	bestOfAll float64
	stopped   bool       // by the user
	lock      sync.Mutex // guards stopped while tasks run

	chain     *check.Chain // the best so far
	failure   *Failure
	solver    Solver
	published *check.Claim
	spent     float64 // of the effort
	exhausted bool

	// The search's own view of the problem, from its first bounded domain.
	frame       []region.Axis
	system      *orbit.System
	firstDomain *model.Problem
	reached     float64 // the best value of the observable that simulation finds, or NaN
	symmetries  [][]int // each lists the variables whose sign it changes
	isSymmetric []bool  // by variable: some symmetry changes its sign
	rate        float64 // how fast trajectories cross the set
	whole       float64 // the volume of the domain
	constraints int     // how many the domain had when it was last narrowed

	// A basin's equilibrium, and the test for its core.
	equilibrium []float64
	core        *check.Core
	inCore      func(point []float64) bool
}

func newJob(s *setup.Setup, options Options) *job {
	return &job{Setup: s, options: options, began: time.Now(), bestOfAll: math.Inf(1), chain: check.Begin(s.Problem)}
}

// Solve answers a problem.
func Solve(s *setup.Setup, options Options) (*Outcome, error) {
	j := newJob(s, options)
	switch question := s.Problem.Question; {
	case question == model.Stability:
		return j.stability()
	case checkPlanar(s.Problem) != nil:
		return nil, checkPlanar(s.Problem)
	case !s.Region.Bounded() && (question == model.Basin || question == model.Cycle):
		if !j.chooseX() {
			return j.outcome(), nil
		}
	case !s.Region.Bounded() && question == model.Safety && j.findsUnsafe():
		return j.outcome(), nil
	case !s.Region.Bounded():
		return j.onUnboundedX()
	}
	if outcome, err := j.from(j.chain); err != nil || outcome.Failure != nil {
		return outcome, err
	}
	j.makeGlobal()
	return j.outcome(), nil
}

func (j *job) elapsed() float64 { return time.Since(j.began).Seconds() }

// timed adds the time that work takes to a total.
func timed(total *float64, work func()) {
	began := time.Now()
	work()
	*total += time.Since(began).Seconds()
}
