package engine

import (
	"encoding/json"
	"runtime"

	"corral/internal/advice"
	"corral/internal/check"
	"corral/internal/estimate"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/result"
	"corral/internal/search"
)

// simulate returns the simulation behind the estimates, or nil where none are wanted.
// It begins on another core, if there is one.
func (j *job) simulate() *estimate.Simulation {
	if j.options.SkipEstimates {
		return nil
	}
	simulation := estimate.New(j.Problem, j.Region, j.Plan.Cost.Flops-j.Plan.Cost.Risk)
	if j.options.Threads != 1 && runtime.GOMAXPROCS(0) > 1 {
		simulation.Begin()
	}
	return simulation
}

// conclude makes the result of a search.
func (j *job) conclude(outcome *search.Outcome, simulation *estimate.Simulation) (r *Result, err error) {
	switch {
	case outcome.Failure != nil:
		r = j.failure(outcome.Failure)
	case outcome.Claim.NoTrajectory:
		r, err = j.noTrajectory(outcome.Claim)
	default:
		r = result.New(outcome.Claim, j.frameOf(outcome.Claim))
		if j.options.Draft == nil {
			r.Certificate, err = json.Marshal(outcome.Certificate)
		}
	}
	if err != nil {
		return nil, err
	}
	r.Problem, r.Canonical, r.Notices = j.Document.FullText(), j.Problem.Canonical(), j.Problem.Notices
	r.Size, r.Solver, r.Times = j.size(), outcome.Solver, outcome.Times
	r.Times.Build, r.Times.Total = r.Times.Build+j.times.Build, r.Times.Total+j.times.Build
	if simulation != nil {
		if r.Status == Proved {
			r.Estimates = simulation.Beside(outcome.Claim, j.frameOf(outcome.Claim), outcome.Stopped)
		}
		r.Times.Estimates = simulation.Finish()
	}
	if r.Status == Proved {
		run := advice.Run{Claim: outcome.Claim, Result: r, Region: j.Region, Stopped: outcome.Stopped,
			Affords: j.affords}
		r.Advice, r.Warnings = run.Advice(), run.Warnings()
	}
	result.FillExponents(r)
	return r, nil
}

func (j *job) failure(failure *search.Failure) *Result {
	r := result.NewFailure(j.Problem, j.wideFrame())
	r.Reason, r.Advice, r.Witness = failure.Reason, failure.Advice, failure.Witness
	if len(failure.Add) > 0 {
		r.Fixes = []model.Fix{{Label: "Add " + narrate.Abridged(failure.Add), Append: failure.Add}}
	}
	return r
}

// noTrajectory answers a question that is about none.
func (j *job) noTrajectory(claim *check.Claim) (*Result, error) {
	switch p := j.Problem; {
	case p.IsStatic:
		return nil, j.fault("X", "No point meets all the constraints.", "Check their signs and numbers.")
	case p.Question.Traits().Start == model.Must && !p.OverAttractor:
		return nil, j.fault("start", "The start set is empty, or lies outside X.",
			"Check the signs and numbers of start, or widen X.")
	}
	r := j.failure(&search.Failure{
		Reason: "Every trajectory leaves X, so any number would be a bound.",
		Advice: "Widen X, to hold an equilibrium or an attractor.",
	})
	if claim.Unbounded {
		r.Reason, r.Advice = "So any number would be a bound.", "Check the signs and numbers of the equations."
	}
	r.NoTrajectory, r.Scope.Unbounded, r.Statement = true, claim.Unbounded, narrate.Describe(claim)
	return r, nil
}
