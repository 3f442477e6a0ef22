package search

import (
	"cmp"
	"slices"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/relax"
)

// closedGap is the share of a volume in doubt, on one side, at which the search is content.
const closedGap = 0.003

// tightenSet closes in on a set from both sides.
func (j *job) tightenSet() {
	j.measure()
	j.publish()
	if j.options.Draft != nil {
		return
	}
	if check.CellAxes(j.Problem) == nil {
		j.tightenLargeSet()
		return
	}
	c := j.newCloud()
	c.renew()
	leaving := c.share(func(p particle) bool { return p.end == nil })
	if leaving == 0 && j.trapsAll() && j.Problem.Question == model.Invariant {
		return
	}
	hull := j.hullOf(slices.Concat(c.members(), j.restingPoints()))
	if hull != nil && j.Problem.Question != model.Attraction {
		j.rate = j.rateIn(hull.widened(0.1, j.shareOf(hull, j.provedBox())/4+1e-3))
		j.contractTowards(hull)
		c.renew()
	}
	j.rate = min(j.rate, c.slowestRate())
	ladders := c.outerLadders()
	if j.seeksInner() {
		j.conservedInner()
		c.renew()
		ladders = append(ladders, c.innerLadders()...)
	}
	due := 0.0
	j.climb(ladders, closedGap, func() {
		// Solid cells cost as much as a solve, so they are measured only now and then.
		const solvesForEach = 4
		if before := j.spent; before >= due || len(check.CellAxes(j.Problem)) <= 2 {
			j.measure()
			j.publish()
			due = j.spent + solvesForEach*(j.spent-before)
		}
		c.renew()
	})
	if axes := len(check.CellAxes(j.Problem)); axes > 2 && !j.stopped {
		j.measureTo(lastSolidDepth[axes])
	} else if axes > 2 {
		j.measure()
	}
}

// restingPoints returns the equilibria that lie in the set that is asked for, whether or not they attract.
func (j *job) restingPoints() [][]float64 {
	if j.Problem.Question == model.Basin {
		return [][]float64{j.equilibrium}
	}
	return j.system.Equilibria()
}

// seeksInner reports whether the question has inner sets. With an input it would take a control law.
func (j *job) seeksInner() bool {
	p := j.Problem
	hasInput := slices.ContainsFunc(p.Variables, func(v model.Variable) bool { return v.Role == model.Input })
	return !hasInput && len(p.Target.Equations) == 0 && !(p.IsMap && p.Question == model.Attractor)
}

// cellDepth leaves a few parts in 10⁴ of a planar box in doubt, and a few in 10³ of a solid one.
var cellDepth = [...]int{1: 24, 2: 23, 3: 15, 4: 12}

var lastSolidDepth = [...]int{3: 22, 4: 17}

// measure adds the volumes of the sets to the chain, and narrows the domain where that gains.
func (j *job) measure() { j.measureTo(cellDepth[len(check.CellAxes(j.Problem))]) }

func (j *job) measureTo(depth int) {
	const worthNarrowing = 0.95
	r, err := frame.Analyze(j.chain.Domain)
	if err != nil {
		return
	}
	step := check.Step{Argument: check.ByMeasure, Layout: r.Layout, Basis: poly.Powers}
	if j.Problem.Question.Measures() {
		step.Cells = depth
	}
	if j.Problem.Question == model.Cycle {
		step.Cells -= 3 // a ring is measured twice over, and to fewer digits
	}
	if !j.accept(&step) {
		return
	}
	if j.Problem.Question == model.Attraction || j.Problem.Question == model.Cycle {
		return // the set does not hold its own trajectories
	}
	// A little room keeps the set off the sides, and their rounding.
	b := j.provedBox().widened(0.02, 1e-6)
	// A box also takes the place of the intervals that extents have added.
	if j.shareOf(b, j.boxOf(r.Frame)) < worthNarrowing || len(j.chain.Domain.X.Inequalities) > j.constraints {
		step.Cells, step.Within = 0, j.within(b.meet(j.boxOf(r.Frame)))
		j.accept(&step)
		j.constraints = len(j.chain.Domain.X.Inequalities)
	}
}

// measured returns another chain with its volumes.
func (j *job) measured(chain *check.Chain) *check.Chain {
	own, constraints := j.chain, j.constraints
	j.chain = chain
	j.measure()
	chain, j.chain, j.constraints = j.chain, own, constraints
	return chain
}

// outerLadders returns a ladder for each trial, whose v is pressed below zero on the particles that fail it.
func (c *cloud) outerLadders() (ladders []*ladder) {
	for k, trial := range c.trials {
		fails := func(p particle) bool { return p.fails>>k&1 == 1 }
		if trial.backward && c.Problem.IsMap {
			fails = func(p particle) bool { return p.end != nil }
		}
		if c.Problem.Question == model.Basin {
			fails = func(p particle) bool { return p.fails>>k&1 == 1 && (k > 0 || p.end == nil) }
		}
		l := c.outerLadder(fails)
		l.task = func(degree int, setting float64) *task {
			p, _ := check.Fixed(c.chain.Domain, trial.values)
			aim := relax.Aim{Step: check.Step{Values: trial.values}, Backward: trial.backward}
			if c.Region.Time < 0 {
				aim.Step.Discount = c.discount(setting)
			}
			return c.sampledTask(p, degree, fails, nil, func([]region.Axis) relax.Aim { return aim })
		}
		ladders = append(ladders, l)
	}
	if c.Problem.Question == model.Basin {
		return append(ladders, c.exclusionLadders()...)
	}
	return ladders
}

// outerLadder is judged by the particles that it excludes, of those that fail a test. It has no task yet.
func (c *cloud) outerLadder(fails func(particle) bool) *ladder {
	degree, fixed := c.firstDegree(), c.Problem.Stated("discount") || c.Region.Time >= 0
	if fixed {
		degree = max(degree, c.Plan.Degree) // with nothing to tune, a lower one cannot beat the first relaxation
	}
	return &ladder{
		degree: degree, setting: -0.5, fixed: fixed,
		gap: func() float64 { return c.gap(fails) },
		gain: func(chain *check.Chain) float64 {
			outer := c.membership(chain.Outer)
			return c.share(func(p particle) bool { return !outer.holds(p.point) }) / c.share(fails)
		},
	}
}

// sampledTask plans an aim whose v is pressed below zero on the particles that pass a test.
func (c *cloud) sampledTask(
	p *model.Problem, degree int, passes func(particle) bool, s *sink, aimIn func([]region.Axis) relax.Aim,
) *task {
	return newFramedTask(p, degree, func(frame []region.Axis) (relax.Aim, bool) {
		aim := aimIn(frame)
		aim.Samples = c.samples(frame, passes)
		if s != nil && s.radius == 0 && aim.Samples != nil {
			// Where most particles cannot be reached, v = 0 would lose least. A deep sample at the sink forbids it.
			const weight, depth = 100, 10
			point := newTransfer(c.frame, frame).to(nil, s.centre)
			aim.Samples = append(aim.Samples, relax.Sample{Point: point, Sign: 1, Weight: weight, Depth: depth})
		}
		return aim, aim.Samples != nil
	})
}

// firstDegree is where a ladder starts: a degree that is cheap, and high enough to tell settings apart.
func (j *job) firstDegree() int {
	// Inputs and parameters take little room in a basis.
	variables, degree := len(j.Problem.Dynamics)+min(1, j.Region.Time+1), 2
	switch {
	case variables <= 2:
		degree = 10
	case variables == 3:
		degree = 6
	case variables <= 6:
		degree = 4
	}
	return min(degree, cmp.Or(j.Problem.Settings.Degree, degree))
}
