package sdp

import (
	"math"
	"slices"
)

const (
	undecided Status = ""
	// inaccurateError is the largest error at which an unfinished solve still says something of the optimum.
	inaccurateError = 1e-3
	// patience is how many iterations may pass with no progress.
	patience = 8
	// gain is the share to which a measure must fall for that to count as progress.
	gain = 0.8
)

// A judge keeps the best iterate, and notices when progress ends.
type judge struct {
	best          Result
	bestError     float64
	bestIsOptimal bool
	lows          [5]float64 // of the measures of progress
	lastGainAt    int
}

func (p Progress) worstError() float64 { return max(p.Gap, p.PrimalResidual, p.DualResidual) }

func (j *judge) forgetProgress() {
	for k := range j.lows {
		j.lows[k] = math.Inf(1)
	}
}

// assess returns the status that the iterate settles, if any.
func (s *solver) assess() Status {
	it, tolerance := &s.iterate, s.options.Tolerance
	worst := it.worstError()
	if it.Iteration == 0 || worst < s.bestError {
		s.keep()
		if s.bestIsOptimal = worst <= tolerance && s.slackIsPositive(); worst <= tolerance && !s.lacksDigits() {
			return s.outcome()
		}
	}

	// On an infeasible problem the iterate runs off along a ray, and so comes to dwarf the data.
	data := s.costSize * s.rhsSize / s.weakestRow
	dualRayError := data * (1 + it.DualResidual) / max(it.DualObjective, 0)
	primalRayError := data * (1 + it.PrimalResidual) / max(-it.PrimalObjective, 0)
	if dualRayError <= tolerance {
		s.keep()
		return PrimalInfeasible
	}
	if primalRayError <= tolerance {
		s.keep()
		return DualInfeasible
	}

	for k, measure := range [...]float64{worst, s.product, s.primalShare, s.dualShare, min(dualRayError, primalRayError)} {
		if measure < gain*s.lows[k] && s.lows[k] > 0x1p-52 {
			s.lows[k], s.lastGainAt = measure, it.Iteration
		}
	}
	if math.IsNaN(worst) || it.Iteration-s.lastGainAt > patience || s.exhausted() {
		return s.outcome()
	}
	return undecided
}

// lacksDigits reports whether the objective is so near 0 that a gap within the tolerance leaves few digits of it.
func (s *solver) lacksDigits() bool {
	return s.product > 100*s.options.Tolerance*math.Abs(s.iterate.PrimalObjective)
}

// exhausted reports whether ⟨X, S⟩ has fallen below the errors that no step can remove.
func (s *solver) exhausted() bool {
	floor := s.options.Tolerance / 1000
	if s.settled {
		floor = max(floor, math.Abs(s.penalty)/s.objectiveSize/10)
	}
	if s.noise() > 0 && s.iterate.PrimalResidual > s.options.Tolerance {
		floor = max(floor, s.iterate.PrimalResidual)
	}
	return s.product/s.objectiveSize < floor && s.primalShare < jammedShare && s.dualShare < jammedShare
}

// slackIsPositive checks, from y itself, that C − 𝒜*(y) is positive semidefinite within the tolerance.
func (s *solver) slackIsPositive() bool {
	slack := s.trial.ds
	s.slackAt(slack, s.iterate.y)
	s.addIdentity(slack, 2*s.options.Tolerance*s.costSize)
	indefinite := func(b *block) bool { return !s.together().Cholesky(b.in(slack)) }
	return !slices.ContainsFunc(s.blocks, indefinite) &&
		!slices.ContainsFunc(slack[s.linearAt:], func(x float64) bool { return x < 0 })
}

func (s *solver) keep() {
	s.best.Progress, s.bestError = s.iterate.Progress, s.iterate.worstError()
	s.iterate.CopyTo(&s.best.Point)
}

// outcome returns the status of the best iterate.
func (s *solver) outcome() Status {
	if s.bestIsOptimal {
		return Optimal
	}
	if s.bestError <= inaccurateError {
		return Inaccurate
	}
	return Failed
}

func (s *solver) finish(status Status) *Result {
	result := s.best
	result.Status = status
	return &result
}
