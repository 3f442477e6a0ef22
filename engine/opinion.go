package engine

import (
	"runtime"
	"sync"

	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/setup"
)

// The work of the second opinion, in multiplications, of which a core does about 10⁹ a second.
const (
	leastOpinion, mostOpinion = 4e6, 4e8
	// flopsPerOpinion makes it about a tenth of a solve.
	flopsPerOpinion = 12
)

// An opinion is the simulation of a problem. Most of it needs no solve, and so can run beside one.
type opinion struct {
	region *region.Region
	budget int64
	// wait returns the opinion once the simulation has run, and passes its panic on.
	wait       func() *opinion
	background bool
	seconds    float64

	system  *orbit.System
	survey  orbit.Survey
	best    *orbit.Best
	extreme *float64
}

func newOpinion(s *setup.Setup) *opinion {
	o := &opinion{region: s.Region, budget: int64(min(max((s.Plan.Cost.Flops-s.Plan.Cost.Risk)/flopsPerOpinion, leastOpinion), mostOpinion))}
	o.wait = sync.OnceValue(func() *opinion {
		timed(&o.seconds, func() {
			o.system = orbit.New(s.Problem, s.Region.Frame)
			o.simulate()
		})
		return o
	})
	return o
}

// startOpinion begins the simulation on another core, where it is wanted and there is one.
func (j *job) startOpinion() *opinion {
	o := newOpinion(j.Setup)
	if o.background = !j.options.SkipEstimates && j.options.Threads != 1 && runtime.GOMAXPROCS(0) > 1; o.background {
		go func() {
			defer func() { _ = recover() }() // the next call of wait panics again, where a caller can catch it
			o.wait()
		}()
	}
	return o
}

// hurry cuts the work of an opinion that has not begun, for a user who has asked to stop.
func (o *opinion) hurry() {
	if !o.background {
		o.budget = leastOpinion
	}
}

// finish returns the seconds that the opinion took, once nothing of it is running.
func (o *opinion) finish() float64 {
	if o.background {
		o.wait()
	}
	return o.seconds
}

func (o *opinion) simulate() {
	if o.system.Problem.Question.AsksForSet() {
		o.survey = o.system.Survey(o.region, o.budget*3/4)
		return
	}
	o.best = o.system.Search(o.budget)
	if o.region.Bounded() {
		if extreme, found := o.system.Extreme(o.budget / 8); found && isFinite(extreme) {
			o.extreme = &extreme
		}
	}
}

// estimates sets the simulation beside a result that has a bound.
func (o *opinion) estimates(r *Result) *Estimates {
	o.wait()
	e := &Estimates{Trivial: o.extreme}
	if o.system.Problem.Question.AsksForSet() {
		timed(&o.seconds, func() { o.addVolumes(e, r) })
	} else if best := o.best; best != nil && isFinite(best.Value) {
		direction, value := sense(o.system.Problem.Question), best.Value
		if past := direction * (value - *r.Bound); past > 0 && past <= best.Doubt {
			value = *r.Bound // the simulation is only so accurate
		}
		if isMean(o.system.Problem.Question) && direction*(value-*r.Bound) > 0 && best.Time > 0 {
			return e // a mean over a finite time may pass the bound: the trajectory had not settled
		}
		e.Best = &Trajectory{Value: value, Gap: max(0, direction*(*r.Bound-value)), Start: best.Start, Time: best.Time, Strategy: int(best.Strategy)}
	}
	return e
}

func (o *opinion) addVolumes(e *Estimates, r *Result) {
	var vs, ws []poly.Series
	for _, part := range r.Parts {
		for _, f := range part.Functions {
			if f.Name == "w" {
				ws = append(ws, f.series())
			} else {
				vs = append(vs, f.series())
			}
		}
	}
	whole, shares := o.region.Enclosure.Volume.Float(), o.system.Shares(o.region, vs, ws, o.survey, o.budget/4)
	e.Trivial = new(whole * shares.X)
	e.Volumes = &Volumes{Trajectories: o.survey.Samples, V: whole * shares.V, W: whole * shares.W, Samples: shares.Samples}
	if o.survey.Known {
		e.Volumes.True = new(whole * shares.True)
	}
	if o.system.Problem.Question == model.Attractor {
		e.Volumes.Leaving = o.survey.Leaving
	}
}

func (f Function) series() poly.Series {
	return poly.NewSeries(poly.Basis(f.Basis), f.Exponents, f.Coefficients)
}
