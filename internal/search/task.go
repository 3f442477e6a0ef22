package search

import (
	"cmp"
	"math"
	"runtime"
	"sync"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/region"
	"corral/internal/relax"
	"corral/sdp"
)

// A task is one semidefinite program. It depends on nothing but its problem and its aim.
type task struct {
	problem *model.Problem // as the step cuts it, with the degree and the sparsity to use
	aim     relax.Aim
	plan    *relax.Plan

	// What came of it. step is nil where no iterate would prove anything.
	step       *check.Step
	objective  float64 // in the problem's units
	iterations int
	// slope is how the program's own objective changes with the logarithm of the tuned rate, as a share of it.
	slope float64
}

// The work of a search is counted in seconds of a browser, by the fixed cost model.
const (
	flopsPerSecond    = 8e9
	typicalIterations = 25
	// checkSeconds is for a unit of the checker's work.
	checkSeconds = 6e-8
	// taskSeconds is what even the smallest program takes to plan and build.
	taskSeconds = 0.01
)

// newTask plans an aim on a problem, at a degree or the least above it. It returns nil where that cannot be done.
func newTask(p *model.Problem, aim relax.Aim, degree int) *task {
	return newFramedTask(p, degree, func([]region.Axis) (relax.Aim, bool) { return aim, true })
}

// newFramedTask is newTask for an aim that depends on the frame.
func newFramedTask(p *model.Problem, degree int, aimIn func([]region.Axis) (relax.Aim, bool)) *task {
	r, err := frame.AnalyzeAt(p, degree)
	if err != nil || !r.Bounded() {
		return nil
	}
	aim, ok := aimIn(r.Frame)
	if !ok {
		return nil
	}
	return newTaskIn(r, p, aim, degree)
}

func newTaskIn(r *region.Region, p *model.Problem, aim relax.Aim, degree int) *task {
	problem := *p
	problem.Settings.Degree = degree
	plan, err := relax.PlanFor(&problem, r, aim)
	if err != nil {
		return nil
	}
	return &task{problem: &problem, aim: aim, plan: plan}
}

// seconds is the cost of so many iterations.
func (t *task) seconds(iterations int) float64 {
	return taskSeconds + float64(iterations)*(t.plan.Cost.Flops-t.plan.Cost.Risk/2)/flopsPerSecond
}

func estimate(tasks []*task) (seconds float64) {
	for _, t := range tasks {
		seconds += t.seconds(typicalIterations)
	}
	return seconds
}

const (
	// sampledTrace keeps a v that nothing else bounds small enough for its residuals.
	sampledTrace = 1e-8
	// A loss over samples only steers, so it is wanted to a share of itself, once the dual can be believed.
	sampledGap, sampledDualResidual = 0.01, 1e-4
	// mostIterations is well above what a program with a solution takes.
	mostIterations = 40
)

// solve keeps the iterate of each program that would prove the most. It ends early if proceed says so.
func (t *task) solve(threads int, proceed func(*sdp.Iterate) bool) {
	var parts []check.Part
	for _, part := range t.plan.Parts {
		program := part.Build()
		if !t.plan.HasObjective() {
			program.PenalizeTrace(sampledTrace)
		} else if t.aim.Step.Argument != check.ByRelaxation || !t.problem.Question.AsksForSet() {
			program.PenalizeTrace(slightTrace)
		}
		var point sdp.Point
		best := math.Inf(1)
		observe := func(it *sdp.Iterate) bool {
			t.iterations++
			estimate := program.Estimate(it)
			if estimate < best {
				best = estimate
				it.CopyTo(&point)
			}
			return proceed(it) && !t.isSettled(it, estimate)
		}
		_, err := sdp.Solve(program.SDP, sdp.Options{Threads: threads, MaxIterations: mostIterations, Observe: observe})
		if err != nil || !isFinite(best) {
			return
		}
		parts = append(parts, program.Evidence(&point))
		t.objective, t.slope = program.Objective(best), program.Slope(&point)/math.Abs(best)
	}
	t.step = new(t.plan.Step(parts...))
}

// isSettled reports whether an iterate is good enough before the solver thinks so. With no objective, any solution is.
func (t *task) isSettled(it *sdp.Iterate, estimate float64) bool {
	if t.aim.Samples == nil {
		return !t.plan.HasObjective() && isFinite(estimate)
	}
	return math.Abs(estimate-it.DualObjective) < sampledGap*estimate && it.DualResidual < sampledDualResidual
}

// solveAll solves tasks side by side, and calls then with each that gave a step. It counts their work.
func (j *job) solveAll(tasks []*task, then func(k int, t *task)) {
	threads := cmp.Or(j.options.Threads, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	var panicked any
	places := make(chan struct{}, threads)
	timed(&j.times.Solve, func() {
		for k, t := range tasks {
			places <- struct{}{}
			group.Go(func() {
				defer func() {
					if cause := recover(); cause != nil {
						j.lock.Lock()
						panicked = cause // passed on below, where a caller can catch it
						j.lock.Unlock()
					}
					<-places
				}()
				if t.solve(max(1, threads/len(tasks)), j.report); t.step != nil && then != nil {
					then(k, t)
				}
			})
		}
		group.Wait()
	})
	if panicked != nil {
		panic(panicked)
	}
	for _, t := range tasks {
		j.spent += t.seconds(t.iterations)
	}
}

// report tells the user of an iteration of a task, and returns whether to go on.
func (j *job) report(it *sdp.Iterate) bool {
	j.lock.Lock()
	defer j.lock.Unlock()
	if j.options.Progress != nil && !j.stopped {
		j.stopped = !j.options.Progress(Progress{
			Program: 1, Programs: 1, Iteration: it.Iteration, Objective: finite(it.PrimalObjective),
			Gap:            finite(it.Gap),
			PrimalResidual: finite(it.PrimalResidual), DualResidual: finite(it.DualResidual),
			Bound: j.chain.Bound, Seconds: j.elapsed(),
		})
	}
	return !j.stopped
}

// attempt solves tasks, and returns the chain that each would give, or nil.
func (j *job) attempt(tasks []*task) []*check.Chain {
	chains := make([]*check.Chain, len(tasks))
	j.solveAll(tasks, func(k int, t *task) {
		chains[k], _ = j.chain.With(*t.step)
	})
	for _, chain := range chains {
		j.charge(chain)
	}
	return chains
}

// charge counts the check of a chain's last step.
func (j *job) charge(chain *check.Chain) {
	if chain != nil {
		j.spent += checkSeconds * chain.Steps[len(chain.Steps)-1].Work
	}
}

// affords reports whether the search goes on to some tasks. It ends for good at the first that it cannot pay for,
// so that a greater effort does all that a lesser one does.
func (j *job) affords(tasks []*task) bool {
	const leeway = 0.7 // of their cost, since the last may run over as well as fall short
	for _, t := range tasks {
		j.exhausted = j.exhausted || j.options.Memory > 0 && t.plan.Cost.Bytes > float64(j.options.Memory)
	}
	j.exhausted = j.exhausted || j.spent+leeway*estimate(tasks) > j.effort()
	return j.mayGoOn()
}

func (j *job) mayGoOn() bool { return !j.exhausted && !j.stopped }

// accept takes a step into the chain if the checker accepts it.
func (j *job) accept(step *check.Step) bool {
	chain := j.extended(j.chain, step)
	j.chain = cmp.Or(chain, j.chain)
	return chain != nil
}

// extended returns a chain with one more step, or nil.
func (j *job) extended(chain *check.Chain, step *check.Step) (longer *check.Chain) {
	if step != nil {
		timed(&j.times.Proof, func() { longer, _ = chain.With(*step) })
		j.charge(longer)
	}
	return longer
}
