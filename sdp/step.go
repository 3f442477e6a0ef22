package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

const (
	// A step goes this share of the way to the boundary: more where it is long, and so well centred.
	cautiousShare, boldShare = 0.75, 0.99
	// shortestStep is the length below which a step is not worth taking.
	shortestStep = 1e-6
	// jammedStep is a length that, this far from feasibility, shows a starting point too small for the solution.
	jammedStep, jammedShare = 0.02, 1e-3
	mostRestarts            = 2
	// hardRefinement is the number of conjugate gradient steps at which the Schur factor is giving out.
	hardRefinement = 10
	// noiseWorth is how far rounding errors may outweigh the penalty before the dual residual is left as it is.
	noiseWorth = 5
	// missPerGap is the relative primal residual, for each unit of gap, that a direction may leave.
	missPerGap = 3e-3
)

// advance takes one predictor-corrector step, and reports whether it could.
func (s *solver) advance() bool {
	if s.warm && s.iterate.Iteration >= warmIterations {
		if s.warm = false; s.isHeld() {
			s.restart()
			return true
		}
	}
	// A smaller dual residual gains about the penalty, and lets X and its rounding errors grow.
	if penalty := math.Abs(s.penalty); s.noise() > noiseWorth*penalty/s.objectiveSize && penalty > s.product/100 {
		s.settled = true
	}
	if s.settled = s.settled || s.crawls(); s.settled {
		clear(s.dualResidual)
	}
	refinements := s.findDirection()
	share := cautiousShare + (boldShare-cautiousShare)*min(s.primal, s.dual, 1)
	primal, dual := min(1, share*s.primal), min(1, share*s.dual)
	if max(primal, dual) < jammedStep && max(s.primalShare, s.dualShare) > jammedShare && s.restarts < mostRestarts {
		if !s.warm {
			s.restarts++
		}
		s.restart()
		return true
	}
	// The step lengths come from estimated eigenvalues, so the cone has the last word.
	for !s.step(primal, s.dx, dual, s.ds) {
		if primal, dual = 0.7*primal, 0.7*dual; !(max(primal, dual) > shortestStep) {
			return false
		}
	}
	dense.Axpy(dual, s.dt, s.t)
	s.primalShare *= 1 - primal
	if !s.settled {
		s.dualShare *= 1 - dual
	}
	if refinements >= hardRefinement {
		if s.normal.sharpen(s.iterate.Gap) {
			s.correctors = mostCorrectors
		} else if s.normal.orthogonal == nil || refinements >= 2*hardRefinement {
			s.settled = true
		}
	}
	return true
}

// crawls reports whether costly iterations take short steps for the fourth digit of a bound. Where the
// optimum is not attained that goes on and on, and the penalty is all that it can gain.
func (s *solver) crawls() bool {
	const costly, shortStep, fourthDigit = 3e8, 0.45, 1e-4
	o, penalty := s.normal.orthogonal, math.Abs(s.penalty)
	return o != nil && orthogonalFlops(s.cone, o.weak.Rows) > costly && max(s.primal, s.dual) < shortStep &&
		penalty > s.product/4 && s.iterate.Gap < fourthDigit && penalty < 10*fourthDigit*math.Abs(s.iterate.PrimalObjective)
}

// findDirection sets the direction and its longest steps, and returns the most refinement steps that it took.
func (s *solver) findDirection() (refinements int) {
	// A direction may leave a tenth of the primal residual, or what is small beside the gap or the tolerance.
	tolerance := max(norm(s.primalResidual)/10, s.rhsSize*max(min(s.iterate.Gap, 1)*missPerGap, s.options.Tolerance/10))
	s.normal.factor()
	s.predict()
	sigma := s.correct(s.leastSigma())
	if s.strained {
		refinements = s.refine(tolerance)
	}
	s.findSteps(&s.direction)
	if changed := s.lengthen(sigma); changed || !s.strained {
		if steps := s.refine(tolerance); steps > 0 {
			refinements = max(refinements, steps)
			s.findSteps(&s.direction)
		}
	}
	s.strained = refinements > 1
	return refinements
}

// noise returns the relative 1-norm of the primal residual once that is all rounding error, and 0 before.
// A warm start drops a large residual in one step, and what that leaves is gone with the next.
func (s *solver) noise() float64 {
	if s.warm || 100*s.primalShare*s.firstPrimalSize > s.iterate.PrimalResidual*s.rhsSize {
		return 0
	}
	sum := 0.0
	for _, r := range s.iterate.Residual {
		sum += math.Abs(r)
	}
	return sum / s.rhsSize
}
