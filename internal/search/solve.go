package search

import (
	"math"
	"runtime"

	"corral/internal/check"
	"corral/internal/relax"
	"corral/sdp"
)

// An attempt is the iterate that was kept from one program.
type attempt struct {
	evidence   check.Part
	status     sdp.Status
	iterations int
	progress   sdp.Progress // of the iterate
}

// A watcher follows the solve of one program, and keeps the iterate that would prove the best bound.
type watcher struct {
	*job
	attempt
	program *relax.Program
	number  int
	point   sdp.Point
	best    float64 // the estimate for point, in the program's units
	trivial float64 // the estimate for the point 0
	dual    float64 // the dual objective at the end
}

func (w *watcher) solve(options sdp.Options) error {
	w.trivial = w.program.Estimate(&sdp.Iterate{Residual: w.program.SDP.RHS})
	options.Threads, options.Observe = w.options.Threads, w.observe
	if w.Problem.Question.AsksForSet() {
		options.Tolerance = max(options.Tolerance, volumeTolerance)
	}
	result, err := sdp.Solve(w.program.SDP, options)
	if err != nil {
		return err
	}
	if result.Status == sdp.Stopped && !w.stopped {
		result.Status = sdp.Inaccurate // it was outweighed
	}
	if w.Plan.Cost.Bytes > collectedBytes {
		runtime.GC() // so that the proof reuses the solver's memory
	}
	w.status, w.dual = result.Status, result.DualObjective
	switch {
	case w.point.Free == nil:
		// Presolve can settle a program with no iterate.
		w.point, w.progress = result.Point, result.Progress
		if w.status == sdp.DualInfeasible {
			stretch(&w.point, alongRay)
		}
	case w.isUseless():
		stretch(&w.point, 0) // the repair makes this w = 1, or c the size of the observable
	}
	if w.stopped && w.number < len(w.Plan.Parts) {
		w.status = sdp.Stopped
	}
	w.evidence = w.program.Evidence(&w.point)
	return nil
}

// isOutweighed reports whether a volume has stopped improving because its repair dwarfs the gap.
// It gives up no more than that repair, which is then slight.
func (w *watcher) isOutweighed(it *sdp.Iterate) bool {
	const patience, dwarfs, slight = 2, 3, 5e-4
	repair, gap := w.best-it.PrimalObjective, it.Gap*(1+math.Abs(it.PrimalObjective)+math.Abs(it.DualObjective))
	return w.Problem.Question.AsksForSet() && it.Iteration >= w.progress.Iteration+patience &&
		repair > dwarfs*gap && repair < slight*it.PrimalObjective
}

const (
	// volumeTolerance leaves a volume five or six digits, far more than its degree does.
	volumeTolerance = 1e-6
	// collectedBytes is the size of a solve from which its memory is worth collecting at once.
	collectedBytes = 15e6
	// alongRay takes a ray of about unit size far enough for its objective to pass any value of the observable.
	alongRay = 1e8
	// worseThanTrivial is the ratio past which an iterate is dropped for the trivial certificate.
	worseThanTrivial = 1.001
)

// promise returns about what the solve would prove if it ended now, in the problem's units and as an upper bound.
func (w *watcher) promise() float64 {
	value := w.best
	if w.isUseless() {
		value = w.trivial
	}
	return w.Problem.Question.Sense() * w.program.Objective(value)
}

func (w *watcher) isUseless() bool { return isFinite(w.best) && w.best > w.trivial*worseThanTrivial }

// stretch multiplies the primal variables of a point.
func stretch(point *sdp.Point, factor float64) {
	for i := range point.Free {
		point.Free[i] *= factor
	}
	for _, entries := range point.Factors {
		for i := range entries {
			entries[i] *= math.Sqrt(factor)
		}
	}
}

func (w *watcher) observe(it *sdp.Iterate) bool {
	w.iterations = it.Iteration
	if estimate := w.program.Estimate(it); estimate < w.best && isFinite(estimate) {
		w.best, w.progress = estimate, it.Progress
		w.bestOfAll = min(w.bestOfAll, w.promise())
		it.CopyTo(&w.point)
	}
	if w.options.Progress == nil {
		return !w.isOutweighed(it)
	}
	progress := Progress{
		Program: w.number, Programs: len(w.Plan.Parts), Iteration: it.Iteration,
		Objective: finite(w.program.Objective(it.PrimalObjective)), Gap: finite(it.Gap),
		PrimalResidual: finite(it.PrimalResidual), DualResidual: finite(it.DualResidual), Seconds: w.elapsed(),
	}
	if isFinite(w.bestOfAll) {
		progress.Bound = new(w.Problem.Question.Sense() * w.bestOfAll)
	}
	w.stopped = !w.options.Progress(progress)
	return !w.stopped && !w.isOutweighed(it)
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// finite returns x, or the largest float64 in place of what JSON cannot hold.
func finite(x float64) float64 {
	if isFinite(x) {
		return x
	}
	return math.Copysign(math.MaxFloat64, x)
}

// summarise adds up the iterations, and takes the worst of all else.
func summarise(attempts []attempt) Solver {
	s := Solver{Status: string(sdp.Optimal)}
	for _, a := range attempts {
		if a.status != sdp.Optimal {
			s.Status = string(a.status)
		}
		s.Iterations += a.iterations
		s.Gap = max(s.Gap, math.Abs(finite(a.progress.Gap)))
		s.PrimalResidual = max(s.PrimalResidual, math.Abs(finite(a.progress.PrimalResidual)))
		s.DualResidual = max(s.DualResidual, math.Abs(finite(a.progress.DualResidual)))
	}
	return s
}
