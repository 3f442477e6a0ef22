package search

import (
	"cmp"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/relax"
	"corral/sdp"
)

// strategies has the search for each question on a bounded domain, after its first relaxation if it has one.
var strategies = map[model.Question]func(*job){
	model.Invariant:  (*job).tightenSet,
	model.Attractor:  (*job).tightenSet,
	model.Attraction: (*job).tightenSet,
	model.Basin:      (*job).tightenSet,
	model.Max:        (*job).tightenExtreme,
	model.Min:        (*job).tightenExtreme,
	model.MaxMean:    (*job).tightenBound,
	model.MinMean:    (*job).tightenBound,
	model.Safety:     (*job).proveSafety,
	model.Cycle:      (*job).proveCycle,
}

// from answers the problem from a chain whose domain is bounded.
func (j *job) from(chain *check.Chain) (*Outcome, error) {
	j.chain = chain
	if err := j.enter(); err != nil {
		return nil, err
	}
	if j.Problem.Question == model.Basin {
		j.findCore()
	}
	if j.failure == nil && j.Problem.Question.Traits().Answer != model.AVerdict {
		if err := j.relaxFirst(); err != nil {
			return nil, err
		}
	}
	if j.failure == nil && j.searches() && !j.chain.NoTrajectory {
		strategies[j.Problem.Question](j)
	}
	return j.outcome(), nil
}

func (j *job) searches() bool {
	return j.Problem.Settings.Effort > 0 || j.Problem.Question.Traits().Searches
}

func (j *job) isDiscounted() bool {
	return j.Problem.Question.AsksForSet() && j.Region.Time < 0 || j.Problem.OverAttractor
}

// enter frames the chain's domain, and plans its first relaxation.
func (j *job) enter() (err error) {
	if j.firstDomain = j.chain.Domain; j.chain.Domain != j.Problem || j.chain.ChosenX {
		s := *j.Setup
		if s.Region, err = frame.Analyze(j.chain.Domain); err != nil {
			return err
		}
		if s.Plan, err = relax.NewPlan(j.chain.Domain, s.Region); err != nil {
			return err
		}
		j.Setup = &s
	}
	if !j.searches() {
		return nil
	}
	j.frame, j.constraints = j.Region.Frame, len(j.chain.Domain.X.Inequalities)
	j.system = orbit.New(j.chain.Domain, j.frame)
	j.rate, j.isSymmetric = 1/j.system.Pace(), make([]bool, len(j.frame))
	j.symmetries = j.Plan.Whole.Symmetries().Generators
	for _, generator := range j.symmetries {
		for _, i := range generator {
			j.isSymmetric[i] = true
		}
	}
	if j.Region.Enclosure != nil {
		j.whole = j.Region.Enclosure.Volume.Float()
	}
	return nil
}

// relaxFirst solves the question's own relaxation. In a search its discount follows the system's rate, or the last
// search under a slider, and for an observable v takes the top terms that cancel.
func (j *job) relaxFirst() error {
	plan, p := j.Plan, j.chain.Domain
	if j.searches() {
		var aim relax.Aim
		if j.isDiscounted() {
			aim.Step.Discount = j.discount(-0.5)
		}
		if draft := j.options.Draft; draft != nil && aim.Step.Discount != "" {
			aim.Step.Discount = cmp.Or(draft.Discount, aim.Step.Discount)
		}
		var t *task
		if p.Question.AsksForSet() {
			t = newTaskIn(j.Region, p, aim, plan.Degree)
		} else {
			t = cancellingTask(*p, aim, plan.Degree)
		}
		if t != nil {
			plan = t.plan
		}
	}
	kept, err := j.bestRun(plan)
	if err != nil {
		return err
	}
	j.take(kept)
	j.spent += (&task{plan: plan}).seconds(j.solver.Iterations)
	return nil
}

// take checks what the solves of one relaxation left.
func (j *job) take(kept *run) {
	if j.solver = summarise(kept.attempts); kept.plan.Degree != j.Plan.Degree {
		j.solver.Degree = kept.plan.Degree
	}
	var chain *check.Chain
	var err error
	timed(&j.times.Proof, func() { chain, err = j.chain.With(kept.step()) })
	switch {
	case err != nil:
		j.fail("The checker did not accept the solver's certificate: "+err.Error()+".", "Try a lower degree.")
	case sdp.Status(j.solver.Status) == sdp.DualInfeasible && !chain.NoTrajectory:
		j.fail("The solver found the bound to fall without end, and the checker could not confirm it.",
			"Try another degree.")
	default:
		j.chain = chain
	}
}

func (j *job) fail(reason, advice string) { j.failure = &Failure{Reason: reason, Advice: advice} }

// outcome returns the best that has been proved so far.
func (j *job) outcome() *Outcome {
	o := &Outcome{Failure: j.failure, Solver: j.solver, Times: j.times, Stopped: j.stopped}
	if o.Times.Total = j.elapsed(); j.failure == nil {
		o.Claim, o.Certificate = &j.chain.Claim, j.chain.Certificate()
	}
	return o
}

// publish shows the user the claim, if it is better than the last.
func (j *job) publish() {
	c, last := &j.chain.Claim, j.published
	isSame := last != nil && c.Bound == last.Bound && c.Inner == last.Inner && c.Verdict == last.Verdict
	if j.options.Improved != nil && c.Answers() && !isSame {
		j.published = c
		j.options.Improved(j.outcome())
	}
}
