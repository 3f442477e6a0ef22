// Package estimate sets simulation beside a claim, to show how tight it is. Nothing here is proved.
package estimate

import (
	"math"
	"slices"
	"sync"
	"time"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/result"
)

// The work of a simulation, in multiplications, of which a core does about 10⁹ a second.
const (
	leastWork, mostWork = 4e6, 4e8
	// flopsPerWork makes it about a tenth of a solve, and workPerEffort a fiftieth of a search.
	flopsPerWork, workPerEffort = 12, 1e7
)

// A Simulation follows the trajectories of a problem. Most of that needs no solve, and so can run beside one.
type Simulation struct {
	problem *model.Problem
	region  *region.Region
	budget  int64
	// wait returns once the simulation has run, and passes its panic on.
	wait    func()
	begun   bool
	seconds float64

	system  *orbit.System
	survey  orbit.Survey
	best    *orbit.Best
	extreme *float64
}

// New prepares the simulation of a problem, whose first solve takes so many flops in an iteration.
func New(p *model.Problem, r *region.Region, flops float64) *Simulation {
	work := max(flops/flopsPerWork, p.Settings.Effort*workPerEffort)
	s := &Simulation{problem: p, region: r, budget: int64(min(max(work, leastWork), mostWork))}
	s.wait = sync.OnceFunc(func() {
		defer s.addTimeSince(time.Now())
		s.run()
	})
	return s
}

func (s *Simulation) addTimeSince(began time.Time) { s.seconds += time.Since(began).Seconds() }

// Begin runs the simulation in the background.
func (s *Simulation) Begin() {
	s.begun = true
	go func() {
		defer func() { _ = recover() }() // the next call of wait panics again, where a caller can catch it
		s.wait()
	}()
}

// Finish returns the seconds that the simulation took, once nothing of it is running.
func (s *Simulation) Finish() float64 {
	if s.begun {
		s.wait()
	}
	return s.seconds
}

// isSurveyed reports whether following sample points for a while can tell the volume of a set.
func (s *Simulation) isSurveyed() bool {
	p, isUncertain := s.problem, func(v model.Variable) bool { return v.Role == model.Uncertain }
	return p.Question.AsksForSet() && p.Question != model.Basin && s.region.Enclosure != nil &&
		!slices.ContainsFunc(p.Variables, isUncertain)
}

func (s *Simulation) run() {
	answer := s.problem.Question.Traits().Answer
	if !s.isSurveyed() && answer != model.AnExtreme && answer != model.AMean {
		return
	}
	s.system = orbit.New(s.problem, s.region.Frame)
	if s.isSurveyed() {
		s.survey = s.system.Survey(s.region, s.budget*3/4)
		return
	}
	s.best = s.system.Search(s.budget)
	if s.region.Bounded() && !s.problem.IsStatic {
		if best := s.system.BestPoint(s.budget / 8); best != nil && isFinite(best.Value) {
			s.extreme = &best.Value
		}
	}
}

// Beside returns the estimates for a claim, or nil where simulation has nothing to say to its question.
// A trajectory's start is given in the frame. A user who has stopped the solve gets a short simulation.
func (s *Simulation) Beside(claim *check.Claim, frame []region.Axis, stopped bool) *result.Estimates {
	if stopped && !s.begun {
		s.budget = leastWork
	}
	if s.wait(); s.system == nil || claim.Bound == nil {
		return nil
	}
	defer s.addTimeSince(time.Now())
	if s.isSurveyed() {
		return s.volumes(claim)
	}
	return &result.Estimates{Trivial: s.extreme, Best: s.trajectory(*claim.Bound, frame)}
}

func (s *Simulation) trajectory(bound float64, frame []region.Axis) *result.Trajectory {
	best := s.best
	if best == nil || !isFinite(best.Value) {
		return nil
	}
	sense, value := s.problem.Question.Sense(), best.Value
	if past := sense * (value - bound); past > 0 && past <= best.Doubt {
		value = bound // the simulation is only so accurate
	}
	settles := s.problem.Question.Traits().Answer == model.AMean && best.Time > 0 || s.problem.OverAttractor
	if settles && sense*(value-bound) > 0 {
		return nil // a trajectory may pass the bound for a finite time: it had not settled
	}
	start := best.Start
	if !result.SameFrame(frame, s.region.Frame) {
		start = make([]float64, len(frame))
		for i, axis := range frame {
			offset := s.region.Frame[i].Centre.Minus(axis.Centre).Float()
			start[i] = (offset + s.system.Radius[i]*best.Start[i]) / axis.Radius.Float()
		}
	}
	gap := max(0, sense*(bound-value))
	return &result.Trajectory{Value: value, Gap: gap, Start: start, Time: best.Time, Strategy: int(best.Strategy)}
}

// within moves an estimate into the range that is proved. One that is far outside had too few samples, and is nil.
func within(claim *check.Claim, estimate float64) *float64 {
	const far = 0.25
	moved := min(estimate, *claim.Bound)
	if claim.Inner != nil {
		moved = max(moved, *claim.Inner)
	}
	if math.Abs(moved-estimate) > far*moved {
		return nil
	}
	return &moved
}

func (s *Simulation) volumes(claim *check.Claim) *result.Estimates {
	var vs, ws []poly.Series
	if relaxation := claim.Relaxation; relaxation != nil && result.SameFrame(relaxation.Frame, s.region.Frame) {
		for _, part := range relaxation.Parts {
			for _, f := range part.Functions {
				if series := result.Series(f, relaxation.Basis); f.Name == "w" {
					ws = append(ws, series)
				} else {
					vs = append(vs, series)
				}
			}
		}
	}
	whole, shares := s.region.Enclosure.Volume.Float(), s.system.Shares(s.region, vs, ws, s.survey, s.budget/4)
	volumes := &result.Volumes{Trajectories: s.survey.Samples, V: whole * shares.V, W: whole * shares.W,
		Samples: shares.Samples}
	if s.survey.Known {
		volumes.True = within(claim, whole*shares.True)
	}
	if s.problem.Question == model.Attractor {
		volumes.Leaving = s.survey.Leaving
	}
	return &result.Estimates{Trivial: new(whole * shares.X), Volumes: volumes}
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
