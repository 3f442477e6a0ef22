package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/relax"
)

// stableEquilibria returns those in X whose linear part is stable, in the user's units and the wanted one first.
// It fails if there is none, or if the text names one that is not.
func (j *job) stableEquilibria() [][]float64 {
	found, _ := j.equilibria()
	isUnstable := func(x []float64) bool { return formAt(j.Problem, j.Region, x, j.damping()) == nil }
	stable := slices.DeleteFunc(slices.Clone(found), isUnstable)
	switch {
	case len(found) > 0 && j.Problem.Equilibrium != nil && isUnstable(found[0]):
		j.fail("The linear part of the system is not stable at the equilibrium "+j.placeOf(found[0])+".",
			"Name a stable one, or ask for stability, which can decide where the linear part does not.")
	case len(stable) == 0:
		j.fail("Newton's method found no equilibrium in X whose linear part is stable.",
			"Name one roughly with the key equilibrium, widen X, or ask for stability.")
	}
	return stable
}

// damping is about the system's own rate.
func (j *job) damping() float64 { return short(1/orbit.New(j.Problem, j.Region.Frame).Pace(), 4) }

// findCore proves the core of the basin's equilibrium.
func (j *job) findCore() {
	stable := j.stableEquilibria()
	if j.failure != nil {
		return
	}
	j.noteChoice(stable, "stable equilibria")
	for core := range cores(j.Problem, j.Region, stable[0], j.damping()) {
		if _, err := core.Equilibrium(j.Problem, j.Region.Hull); err == nil &&
			j.accept(&check.Step{Argument: check.ByCore, Layout: j.Region.Layout, Basis: poly.Powers, Core: core}) {
			j.core = core
			break
		}
	}
	if j.chain.Core == nil {
		j.fail("Corral found no ellipsoid in X round the equilibrium "+j.placeOf(stable[0])+" on which the system contracts.",
			"The equilibrium must lie inside X or on a side that cannot be crossed, and the system may have no input.")
		return
	}
	j.equilibrium = j.system.Origin()
	for i, x := range stable[0] {
		j.equilibrium[i] = snapped((x-j.system.Centre[i])/j.system.Radius[i], 1)
	}
	if check.CellAxes(j.Problem) != nil {
		j.growCore()
	}
	j.inCore = j.inUnion(j.chain.InnerSets)
	j.measure()
	j.publish()
}

// growCore widens a small core by traps of its own shape. A fence can hardly be seen to fall beside a tiny one.
func (j *job) growCore() {
	const wide, growth = 0.1, 4 // a share of the frame; the ratio of the radii
	size, form := 0.0, poly.Constant(poly.Int(1)).Minus(*j.chain.Core)
	for i, radius := range j.core.Radius {
		size = max(size, radius/j.system.Radius[i])
	}
	for level, factor := 1.0, min(1000, 2*wide/size); size < wide && factor > 1.5 && !j.exhausted; {
		cut := poly.Constant(poly.FromFloat(short(level*factor*factor, 8))).Minus(form)
		if chain := j.trap(&check.Within{Cuts: []string{cut.Text(j.Problem.Names())}}); chain != nil {
			j.chain, size, level, factor = chain, size*factor, level*factor*factor, min(factor, 2)
		} else {
			factor = max(factor/growth, math.Sqrt(factor))
		}
	}
}

// exclusionLadders returns a ladder for each other sink in X, whose v is pressed below zero on what ends there.
func (c *cloud) exclusionLadders() (ladders []*ladder) {
	isLost := func(p particle) bool { return p.fails&1 == 1 && p.end != nil }
	sinks := c.sinksOf(c.endsOf(isLost))
	for _, s := range sinks {
		endsThere := func(p particle) bool { return isLost(p) && c.nearest(sinks, p.end) == s }
		l := c.outerLadder(endsThere)
		l.fixed, l.isAlone = false, true
		l.task = func(degree int, setting float64) *task {
			return c.sampledTask(c.chain.Domain, degree, endsThere, s, func(frame []region.Axis) relax.Aim {
				step := check.Step{Argument: check.ByExclusion}
				c.weight(&step, s, frame, c.rate*math.Pow(3, setting))
				return relax.Aim{Step: step}
			})
		}
		ladders = append(ladders, l)
	}
	return ladders
}

// chooseX gives a basin or a cycle a box round what simulation finds of it, where the text has none.
func (j *job) chooseX() bool {
	hull, room := j.cycleHull, 1.6
	if j.Problem.Question == model.Basin {
		hull, room = j.basinHull, 1.2
	}
	ranges := hull()
	if j.failure != nil {
		return false
	}
	if !j.accept(&check.Step{Argument: check.ByChoice, Within: j.boxRound(ranges, room)}) {
		j.fail("Corral found no box for the question.", "Add one as X.")
		return false
	}
	s := *j.Setup
	s.Problem = j.chain.Problem
	j.Setup = &s
	return true
}

// basinHull returns the ranges of the states, in the user's units, along rays from the equilibrium up to
// where trajectories no longer return. A basin may have no end, so a ray is cut at a few times the shorter ones.
func (j *job) basinHull() (hull [][2]float64) {
	const rays, growth, farthest, longest = 48, 1.15, 4, 2.5
	stable := j.stableEquilibria()
	if j.failure != nil {
		return nil
	}
	system, random := orbit.New(j.Problem, j.Region.Frame), rand.New(rand.NewPCG(1, 2))
	centre := system.Origin()
	for i, x := range stable[0] {
		centre[i], hull = (x-system.Centre[i])/system.Radius[i], append(hull, [2]float64{x, x})
	}
	directions, reaches := make([][]float64, rays), make([]float64, rays)
	for k := range directions {
		directions[k] = make([]float64, len(centre))
		for _, i := range j.Region.Open {
			directions[k][i] = random.NormFloat64()
		}
		floats.Scale(1/floats.Norm(directions[k], 2), directions[k])
		reaches[k] = reachOf(system, centre, directions[k], farthest, growth)
	}
	limit := longest * slices.Sorted(slices.Values(reaches))[rays/4]
	for k, direction := range directions {
		for _, i := range j.Region.Open {
			x := stable[0][i] + system.Radius[i]*direction[i]*min(growth*reaches[k], limit)
			hull[i] = [2]float64{min(hull[i][0], x), max(hull[i][1], x)}
		}
	}
	return hull
}

// reachOf returns about how far along a ray the states return to an equilibrium, to within a factor.
func reachOf(system *orbit.System, centre, direction []float64, farthest, factor float64) float64 {
	const nearest = 1e-4
	near, far := nearest, farthest
	start := make([]float64, len(centre))
	for far > factor*near {
		reach := math.Sqrt(near * far)
		floats.AddScaledTo(start, centre, reach, direction)
		course := orbit.Course{Steps: 600, Tolerance: min(1e-4, reach*1e-3), Spacing: 1}
		isAway := func(_ float64, point []float64) bool { return floats.Distance(point, centre, 2) > reach/50 }
		if system.Follow(start, course, isAway) == orbit.Ended {
			near = reach
		} else {
			far = reach
		}
	}
	return near
}
