package sdp

import (
	"cmp"
	"math"
	"runtime"

	"corral/sdp/internal/dense"
)

// Solve solves p. It returns an error only if p is malformed: how the solve went is in the Status.
func Solve(p *Problem, options Options) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	options.Tolerance = cmp.Or(options.Tolerance, 1e-8)
	options.MaxIterations = cmp.Or(options.MaxIterations, 150)
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))

	l := newLayout(p)
	fed := l.fedRows(len(p.RHS))
	free := eliminate(p.Free, fed, l.findSamples(p.Free, fed))
	space := free.nullSpace(p.RHS, fed)
	if u := free.contradiction(); u != nil {
		return &Result{Status: DualInfeasible, Point: Point{l.newFactors(), u, make([]float64, len(p.RHS))}}, nil
	}
	if space.ray != nil {
		return &Result{Status: PrimalInfeasible, Point: Point{l.newFactors(), make([]float64, len(p.Free)), space.ray}}, nil
	}
	c := newCone(l, space, options.Threads)
	defer c.team.Close()
	return newSolver(p, free, c, options).run(), nil
}

// A solver holds the iterate, and moves it.
type solver struct {
	*newton
	judge
	problem *Problem
	options Options
	free    *elimination
	iterate Iterate
	t       []float64 // y = origin + Z t

	// Each step scales both residuals by a known factor. The dual residual is taken to be
	// dualShare·firstDualResidual: computed from y, it would be rounding noise far larger than the
	// small eigenvalues of S. The primal one is measured, and primalShare tells how much of it is noise.
	firstDualResidual      []float64
	primalShare, dualShare float64
	penalty                float64 // what the dual residual adds to the objective, −⟨X, rd⟩

	// strained is set while directions need refinement. settled is set once rounding forbids a smaller
	// dual residual: what is left of it is a small cost on X, and the solve closes the gap with it.
	strained, settled bool
	restarts          int
	warm              bool // in the first iterations from a WarmStart

	// The sizes against which errors are measured.
	rhsSize, costSize, objectiveSize, firstPrimalSize, firstDualSize float64
	// weakestRow is the least norm of a row of 𝒜, if below 1. A solution may outgrow the data by its inverse.
	weakestRow float64
}

func newSolver(p *Problem, free *elimination, c *cone, options Options) *solver {
	rows := len(p.RHS)
	s := &solver{
		newton: newNewton(c), problem: p, options: options, free: free,
		iterate: Iterate{
			Residual: make([]float64, rows),
			Free:     make([]float64, len(p.Free)),
			y:        make([]float64, rows),
			cone:     c,
		},
		t: make([]float64, c.space.size), firstDualResidual: c.newPoint(), rhsSize: 1 + norm(p.RHS),
	}
	s.weakestRow = 1
	for _, size := range s.rowSizes(rows) {
		if size > 0 {
			s.weakestRow = min(s.weakestRow, size)
		}
	}
	s.restart()
	s.startWarm(options.Warm)
	return s
}

func (s *solver) run() *Result {
	for ; ; s.iterate.Iteration++ {
		s.measure()
		s.keepWarm(s.options.Warm)
		wanted := s.options.Observe == nil || s.options.Observe(&s.iterate)
		if status := s.assess(); status != undecided {
			return s.finish(status)
		}
		if !wanted {
			return s.finish(Stopped)
		}
		if s.iterate.Iteration >= s.options.MaxIterations || !s.advance() {
			return s.finish(s.outcome())
		}
	}
}

// measure finds the residuals and objectives of the iterate.
func (s *solver) measure() {
	it, p := &s.iterate, s.problem
	it.PrimalObjective = s.measurePrimal()
	for row, b := range p.RHS {
		it.Residual[row] = b - s.rowValues[row]
	}
	s.space.reduce(s.primalResidual, it.Residual)
	copy(s.rowValues, it.Residual)
	s.free.recoverFree(it.Free, s.rowValues)
	for k, variable := range p.Free {
		it.PrimalObjective += variable.Cost * it.Free[k]
		for _, w := range variable.Column {
			it.Residual[w.Row] -= w.Value * it.Free[k]
		}
	}
	if s.primalShare == 1 {
		s.firstPrimalSize = norm(it.Residual)
	}

	s.space.at(it.y, s.t)
	it.DualObjective = dense.Dot(p.RHS, it.y)
	if s.dualShare == 0 {
		clear(s.dualResidual)
	} else {
		s.scaleDual(s.dualResidual, s.firstDualResidual)
		dense.Scale(s.dualShare, s.dualResidual)
	}

	s.product, s.penalty = s.complementarity(), -s.dotLambda(s.dualResidual)
	s.objectiveSize = 1 + math.Abs(it.PrimalObjective) + math.Abs(it.DualObjective)
	it.Gap = max(s.product, math.Abs(s.penalty), math.Abs(it.PrimalObjective-it.DualObjective)) / s.objectiveSize
	it.PrimalResidual = norm(it.Residual) / s.rhsSize
	it.DualResidual = s.dualShare * s.firstDualSize / s.costSize
}
