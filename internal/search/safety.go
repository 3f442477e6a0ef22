package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"corral/internal/check"
	"corral/internal/orbit"
)

// proveSafety seeks a barrier between the start set and the unsafe one, unless a trajectory seems to cross.
func (j *job) proveSafety() {
	if j.findsUnsafe() {
		return
	}
	b := j.simulateStarts()
	isOpen := func() float64 { return 1 - verdictsOf(j.chain) }
	j.cutByIntegrals(b)
	if hull := j.hullOf(b.points); hull != nil {
		j.rate = j.rateIn(hull.widened(0.1, 0.01))
	}
	sinks := []*sink{nil}
	if j.Region.Time < 0 {
		sinks = append(sinks, j.sinksOf(slices.Clone(b.ends))...)
	}
	if b.leaves && j.Region.Time < 0 {
		sinks = append(sinks, infinity)
	}
	var ladders []*ladder
	for _, s := range sinks {
		l := j.barrierLadder(s, nil, isOpen, verdictsOf)
		l.degree, l.isNeeded = 4, true
		if s == infinity {
			l.setting = 0.5
		}
		ladders = append(ladders, l)
	}
	if j.climb(ladders, 0, j.publish); j.chain.Verdict == check.SafeInX {
		j.containInX(b)
	}
	if j.chain.Verdict == "" {
		j.fail("Corral found no barrier between the start set and the unsafe set, and no trajectory that crosses.",
			"Try a greater effort, or an X that fits the trajectories more closely.")
	}
}

// verdictsOf is 1 for a chain that has a verdict, and otherwise 0.
func verdictsOf(chain *check.Chain) float64 {
	if chain.Verdict == "" {
		return 0
	}
	return 1
}

// findsUnsafe looks for a trajectory that meets the unsafe set, from points of the start set and then from near the
// one that comes closest. If there is one, the search fails with it.
func (j *job) findsUnsafe() bool {
	const starts, refinements = 200, 300
	system, random := orbit.New(j.Problem, j.Region.Frame), rand.New(rand.NewPCG(1, 2))
	var best []float64
	var strategy orbit.Strategy
	closest := math.Inf(-1)
	try := func(start []float64, steering orbit.Strategy) {
		if depth := system.DepthIn(system.Unsafe, start, steering); depth > closest {
			best, strategy, closest = slices.Clone(start), steering, depth
		}
	}
	for k, start := range system.Sample(system.Start, starts) {
		try(start, orbit.Strategy(k%system.Strategies()))
	}
	for k := 0; k < refinements && best != nil && closest <= 0; k++ {
		start, reach := slices.Clone(best), 0.1*math.Pow(1e-3, float64(k)/refinements)
		for i := range system.States {
			start[i] += reach * random.NormFloat64()
		}
		if system.Project(start, system.Start) {
			try(start, strategy)
		}
	}
	if closest <= 0 {
		return false
	}
	for i := range best {
		best[i] = system.Centre[i] + system.Radius[i]*best[i]
	}
	j.fail("A simulated trajectory from "+j.placeOf(best[:system.States])+" meets the unsafe set.",
		"Shrink the start set or the unsafe set.")
	j.failure.Witness = best
	return true
}
