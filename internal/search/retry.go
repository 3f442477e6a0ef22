package search

import (
	"math"

	"corral/internal/check"
	"corral/internal/relax"
	"corral/sdp"
)

// A solve has stalled if what it would prove misses the optimum by more than these.
const (
	// setLoss and observableLoss are shares of the bound. Volumes converge slowly with the degree, so their
	// last digits are worth less.
	setLoss, observableLoss = 1e-2, 1e-4
	// slightVolume and slightValue are shares of the size of X or of the observable, for a bound that is about zero.
	slightVolume, slightValue = 1e-7, 1e-9
)

// slightTrace is above the noise that eliminating v leaves in the dual, and below what a bound would notice.
const slightTrace = 1e-10

// A run is what came of the programs of one plan.
type run struct {
	plan     *relax.Plan
	attempts []attempt
	// bound is about what they give, in the problem's units and as an upper bound. It is +∞ where they give none.
	bound   float64
	stalled bool
}

// bestRun solves a plan. While rounding stalls the solver, it tries with and without a penalty on the trace,
// and then at a lower degree.
func (j *job) bestRun(first *relax.Plan) (kept *run, err error) {
	if kept, err = j.draftRun(first); kept != nil || err != nil {
		return kept, err
	}
	for plan := first; plan != nil; plan = plan.Lower() {
		for _, penalized := range []bool{j.penalizesFirst(), !j.penalizesFirst()} {
			next, err := j.run(plan, penalized, nil)
			if err != nil {
				return nil, err
			}
			if kept == nil || next.bound < kept.bound {
				kept = next
			}
			if !next.stalled || j.stopped {
				return kept, nil
			}
		}
	}
	return kept, nil
}

// penalizesFirst holds for an extreme value, which is often that of one trajectory, and needs the penalty on the trace.
// A tight set needs large Gram matrices, which it forbids.
func (j *job) penalizesFirst() bool { return !j.Problem.Question.AsksForSet() }

func (j *job) run(plan *relax.Plan, penalized bool, draft *Draft) (*run, error) {
	r := &run{plan: plan, bound: math.Inf(1)}
	for _, part := range plan.Parts {
		w := watcher{job: j, number: len(r.attempts) + 1, best: math.Inf(1)}
		timed(&j.times.Build, func() { w.program = part.Build() })
		if penalized {
			w.program.PenalizeTrace(slightTrace)
		}
		var err error
		if timed(&j.times.Solve, func() {
			err = w.solve(draft.options(len(r.attempts),
				len(plan.Parts)))
		}); err != nil {
			return nil, err
		}
		r.attempts, r.stalled = append(r.attempts, w.attempt), r.stalled || w.hasStalled(draft != nil)
		if r.bound = min(r.bound, w.promise()); j.stopped {
			break
		}
	}
	return r, nil
}

// hasStalled reports whether the best iterate misses the optimum, through rounding or through the pull of a
// penalty on the trace.
func (w *watcher) hasStalled(isDraft bool) bool {
	share, slight := observableLoss, slightValue
	if w.Problem.Question.AsksForSet() {
		share, slight = setLoss, slightVolume
	}
	if isDraft {
		share, slight = setLoss, draftTolerance
	}
	misses := math.Abs(w.best-w.dual) > max(share*math.Abs(w.best), slight)
	return w.status == sdp.Failed || misses && (w.status == sdp.Inaccurate || w.status == sdp.Optimal)
}

func (r *run) step() check.Step {
	evidence := make([]check.Part, len(r.attempts))
	for i, a := range r.attempts {
		evidence[i] = a.evidence
	}
	return r.plan.Step(evidence...)
}
