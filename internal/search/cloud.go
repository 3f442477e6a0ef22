package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/region"
	"corral/internal/relax"
)

// A particle is a point whose trajectories have been simulated.
type particle struct {
	point []float64
	// fails has a bit for each trial that it fails. With none, it seems to lie in the set that is asked for.
	fails uint
	end   []float64 // where its first trial ended, if that stayed in X
}

// A trial is one way in which a state can fail to be in the set: in one direction of time, for one value of
// the parameters.
type trial struct {
	system   *orbit.System
	backward bool
	values   []string
}

// A cloud holds the particles that steer the search for a set. Each generation is drawn from what is still in doubt.
type cloud struct {
	*job
	trials  []trial
	all     []particle
	doubted []particle // those between the inner and the outer set
	// decided are spread over the box. Without such easy ones, the least loss is often that of v = 0.
	decided   []particle
	exitTimes []float64
	random    *rand.Rand
}

const (
	generationSize = 500
	// mostSamples go into one program, the latest first.
	mostSamples = 800
	// The cost of a particle's trial, for each state, and of testing a point against one condition.
	trialSeconds, testSeconds = 6e-5, 1.5e-6
)

func (j *job) newCloud() *cloud {
	c := &cloud{job: j, random: rand.New(rand.NewPCG(1, 2))}
	for _, values := range j.corners() {
		system := j.system
		if fixed, err := check.Fixed(j.chain.Problem, values); err != nil {
			values = nil
		} else if values != nil {
			system = orbit.New(fixed, j.frame)
		}
		if c.trials = append(c.trials, trial{system, false, values}); j.Problem.Question == model.Attractor {
			c.trials = append(c.trials, trial{system, true, values})
		}
	}
	return c
}

// corners returns the values of the uncertain parameters at the corners of their box or, for many, at two of them.
func (j *job) corners() [][]string {
	corners := [][]string{nil}
	for i, v := range j.Problem.Variables {
		if v.Role != model.Uncertain {
			continue
		}
		const mostCorners = 4
		if len(corners) < mostCorners {
			corners = slices.Concat(corners, corners)
		}
		for k := range corners {
			corners[k] = append(slices.Clone(corners[k]), j.inUnits(i, float64(2*(2*k/len(corners))-1)).String())
		}
	}
	return corners
}

// follow reports whether a trajectory from a point does what the question asks, and where it ends if it stays in X.
func (c *cloud) follow(t trial, start []float64) (succeeds bool, last []float64) {
	// "For ever" is some dozens of turns of an oscillator.
	const stepsForEver, steeringRules = 150, 2
	p := c.Problem
	if t.backward && p.IsMap {
		return false, nil // a map has no past to follow, and its attractors are thin
	}
	course := orbit.Course{Backward: t.backward, Steps: stepsForEver, Tolerance: 1e-4, Spacing: 0.1}
	var goal func([]float64) bool
	switch p.Question {
	case model.Attraction:
		course.Steps, goal = 2000, t.system.Target.Contains
	case model.Basin:
		course.Steps, goal = 3*stepsForEver, c.inCore
	}
	for strategy := range min(t.system.Strategies(), steeringRules) {
		arrived := goal == nil
		course.Strategy = orbit.Strategy(strategy)
		duration := 0.0
		end := t.system.Follow(start, course, func(elapsed float64, point []float64) bool {
			duration = elapsed
			if last = append(last[:0], point...); goal == nil {
				return true
			}
			arrived = goal(point)
			return !arrived || p.Question == model.Attraction && p.Settings.Arrival == model.AtEnd
		})
		c.spent += trialSeconds * float64(len(p.Dynamics)*(1+10*min(1, t.system.Strategies()-1)))
		if end == orbit.Left || end == orbit.Escaped {
			last, c.exitTimes = nil, append(c.exitTimes, duration)
		} else if arrived {
			return true, last
		}
		if t.values != nil {
			break
		}
	}
	return false, last
}

func (c *cloud) simulate(point []float64) particle {
	p := particle{point: slices.Clone(point)}
	for k, t := range c.trials {
		succeeds, last := c.follow(t, point)
		if !succeeds {
			p.fails |= 1 << k
		}
		if k == 0 {
			p.end = last
		}
	}
	return p
}

// renew drops the particles that the chain has decided, and draws others in their place:
// from the whole box while that finds some, and then from near those that are left.
func (c *cloud) renew() {
	const decidedDraws, evenDraws, nearDraws = generationSize / 3, 4 * generationSize, 8 * generationSize
	outer, inInner := c.membership(c.chain.Outer), c.inUnion(c.chain.InnerSets)
	isDoubted := func(point []float64) bool {
		c.spent += testSeconds * float64(1+len(c.chain.Steps)/4)
		return c.system.X.Contains(point) && outer.holds(point) && !inInner(point)
	}
	parents := c.doubted
	c.doubted = slices.DeleteFunc(slices.Clone(c.doubted), func(p particle) bool { return !isDoubted(p.point) })
	if len(c.doubted) > generationSize*2/3 {
		return
	}
	b, point := c.provedBox(), c.system.Origin()
	for draw := 0; draw < evenDraws+nearDraws && len(c.doubted) < generationSize && !c.stopped; draw++ {
		reach := 1.0
		if draw >= evenDraws && len(parents) > 0 {
			copy(point, parents[c.random.IntN(len(parents))].point)
			reach = math.Pow(0.02, c.random.Float64()) / 4
		}
		for i, r := range b {
			switch u := 2*c.random.Float64() - 1; {
			case c.Problem.Variables[i].Role == model.Sine:
				point[i], point[i+1] = math.Sincos(math.Atan2(point[i], point[i+1]) + math.Pi*reach*u)
			case c.Problem.Variables[i].Role == model.Cosine:
			case reach == 1:
				point[i] = (r[0] + r[1] + u*(r[1]-r[0])) / 2
			default:
				point[i] += reach * u * (r[1] - r[0]) / 2
			}
		}
		if isDoubted(point) {
			p := c.simulate(point)
			c.all, c.doubted = append(c.all, p), append(c.doubted, p)
		} else if draw < decidedDraws && c.system.X.Contains(point) {
			c.decided = append(c.decided, c.simulate(point))
		}
	}
}

// samples returns the latest particles that pass a test and lie in a frame, for a v that should be negative there.
// The doubted ones and the decided ones weigh the same.
func (c *cloud) samples(frame []region.Axis, passes func(particle) bool) (samples []relax.Sample) {
	t := newTransfer(c.frame, frame)
	add := func(particles []particle, most int) {
		first := len(samples)
		for _, p := range slices.Backward(particles) {
			point := t.to(nil, p.point)
			if passes(p) && len(samples)-first < most &&
				floats.Norm(point[:len(c.Problem.Dynamics)], math.Inf(1)) <= 1 {
				samples = append(samples, relax.Sample{Point: point, Sign: 1})
			}
		}
		for k := range samples[first:] {
			samples[first+k].Weight = 1 / float64(len(samples)-first)
		}
	}
	add(c.all, mostSamples)
	add(c.decided, mostSamples/4)
	return samples
}

// share returns the part of the doubted particles that pass a test.
func (c *cloud) share(passes func(particle) bool) float64 {
	count := 0
	for _, p := range c.doubted {
		if passes(p) {
			count++
		}
	}
	return float64(count) / float64(max(1, len(c.doubted)))
}

// gap returns about the share of the bound that the doubted particles which pass a test stand for.
func (c *cloud) gap(passes func(particle) bool) float64 {
	inner := 0.0
	if c.chain.Inner != nil {
		inner = *c.chain.Inner
	}
	// A set with no volume is never closed in on, so a small enough share of X will do.
	const negligible = 1e-3
	return c.share(passes) * (*c.chain.Bound - inner) / max(*c.chain.Bound, negligible*c.whole)
}

// slowestRate is a few times the rate at which particles leave X, or +∞. In a stiff system that is far below
// their speed.
func (c *cloud) slowestRate() float64 {
	const fewest, factor = 20, 8
	if len(c.exitTimes) < fewest || c.Problem.IsMap {
		return math.Inf(1)
	}
	return factor / slices.Sorted(slices.Values(c.exitTimes))[len(c.exitTimes)/2]
}

// endsOf returns where the particles that pass a test end.
func (c *cloud) endsOf(passes func(particle) bool) (ends [][]float64) {
	for _, p := range slices.Concat(c.all, c.decided) {
		if passes(p) {
			ends = append(ends, p.end)
		}
	}
	return ends
}

// members returns points that seem to lie in the set: particles, and where trajectories that stay in X end.
func (c *cloud) members() (points [][]float64) {
	for _, p := range slices.Concat(c.all, c.decided) {
		if p.fails == 0 {
			points = append(points, p.point)
		}
		if p.end != nil && p.fails&1 == 0 && c.Problem.Question != model.Attraction {
			points = append(points, p.end)
		}
	}
	return points
}
