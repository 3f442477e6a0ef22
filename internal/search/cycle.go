package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/relax"
)

// findCycle returns one turn of a closed orbit that attracts trajectories in X, in the system's frame, or nil.
func findCycle(system *orbit.System) [][]float64 {
	const starts, closed, resting = 24, 1e-3, 1e-4
	for _, start := range system.Sample(system.X, starts) {
		var last []float64
		course := orbit.Course{Steps: 3000, Tolerance: 1e-7, Spacing: 1}
		end := system.Follow(start, course, func(_ float64, point []float64) bool {
			last = append(last[:0], point...)
			return true
		})
		if end != orbit.Exhausted {
			continue
		}
		// The turn ends where the trajectory comes back across the normal at its first point.
		rate, turn, before := make([]float64, len(last)), [][]float64{}, 0.0
		system.Field(rate, last)
		course.Spacing = 0.004
		size := 0.0
		system.Follow(last, course, func(_ float64, point []float64) bool {
			along, away := (point[0]-last[0])*rate[0]+(point[1]-last[1])*rate[1],
				math.Hypot(point[0]-last[0], point[1]-last[1])
			isBack := before < 0 && along >= 0 && away < size/4
			turn, before, size = append(turn, slices.Clone(point)), along, max(size, away)
			return !isBack
		})
		final := turn[len(turn)-1]
		across := math.Abs((final[0]-last[0])*rate[1]-(final[1]-last[1])*rate[0]) / math.Hypot(rate[0], rate[1])
		if size > resting && across < closed*size && before >= 0 {
			return turn
		}
	}
	return nil
}

func (j *job) failsForNoCycle(turn [][]float64) bool {
	if turn == nil {
		j.fail("No simulated trajectory settles on a closed orbit in X.",
			"Widen X or, for a cycle that repels, reverse the signs of the equations.")
	}
	return turn == nil
}

// cycleHull returns the ranges of the states on a simulated cycle, in the user's units.
func (j *job) cycleHull() [][2]float64 {
	system := orbit.New(j.Problem, j.Region.Frame)
	turn := findCycle(system)
	if j.failsForNoCycle(turn) {
		return nil
	}
	hull := j.hullOf(turn)
	for i, r := range hull {
		hull[i] = [2]float64{system.Centre[i] + system.Radius[i]*r[0], system.Centre[i] + system.Radius[i]*r[1]}
	}
	return hull
}

// proveCycle finds a ring round a simulated cycle that no trajectory leaves, and then pares it from either side.
func (j *job) proveCycle() {
	const room, thinEnough = 0.5, 0.005
	turn := findCycle(j.system)
	if j.failsForNoCycle(turn) {
		return
	}
	hull := j.hullOf(turn)
	j.rate = min(j.rateIn(hull), max(j.rateIn(hull)/100, j.attraction(turn)))
	within, outside, inside := j.ringDomain(turn, room), j.ringSide(turn, false), j.ringSide(turn, true)
	first := &ladder{degree: j.firstDegree() - 2, setting: -0.5, isAlone: true, isNeeded: true}
	first.gap = func() float64 { return 1 - verdictsOf(j.chain) }
	first.gain = func(chain *check.Chain) float64 { return verdictsOf(j.measured(chain)) }
	first.task = func(degree int, setting float64) *task {
		p, err := within.Of(j.Problem)
		if err != nil {
			return nil
		}
		return j.ringTask(p, check.Step{Argument: check.ByInner, Within: within}, degree, setting, outside)
	}
	adopted := func() {
		j.measure()
		j.publish()
	}
	if j.climb([]*ladder{first}, 0, adopted); j.chain.Verdict == "" {
		j.fail("A simulated trajectory settles on a closed orbit, but Corral found no ring round it that it could prove.",
			"Try a greater effort.")
		return
	}
	enclosed := (hull[0][1] - hull[0][0]) * (hull[1][1] - hull[1][0]) / 4 * j.whole
	var ladders []*ladder
	for _, side := range [][][]float64{outside, inside} {
		// count is how many of the side's points a chain's ring holds.
		count := func(chain *check.Chain, points [][]float64) float64 {
			ring := j.membership(chain.Outer)
			return float64(len(slices.DeleteFunc(slices.Clone(points),
				func(y []float64) bool { return !ring.holds(y) })))
		}
		ladders = append(ladders, &ladder{
			degree: j.firstDegree(), setting: first.last.setting,
			gap: func() float64 {
				return count(j.chain, side) / max(1,
					count(j.chain, slices.Concat(outside, inside))) * *j.chain.Bound / enclosed
			},
			gain: func(chain *check.Chain) float64 {
				if j.measured(chain).Verdict == "" {
					return 0
				}
				return 1 - count(chain, side)/count(j.chain, side)
			},
			task: func(degree int, setting float64) *task {
				return j.ringTask(j.chain.Domain, check.Step{Argument: check.ByExclusion}, degree, setting, side)
			},
		})
	}
	j.climb(ladders, thinEnough, adopted)
}

// ringTask asks v to be positive at some points beside a cycle. It must be negative on the cycle, so that needs none.
func (j *job) ringTask(p *model.Problem, step check.Step, degree int, setting float64, points [][]float64) *task {
	return newFramedTask(p, degree, func(frame []region.Axis) (relax.Aim, bool) {
		step.Lambda = -j.rate * math.Pow(3, setting)
		aim, t := relax.Aim{Step: step}, newTransfer(j.frame, frame)
		for _, point := range points {
			if y := t.to(nil, point); math.Abs(y[0]) < 1 && math.Abs(y[1]) < 1 {
				aim.Samples = append(aim.Samples, relax.Sample{Point: y, Sign: -1, Weight: 1})
			}
		}
		return aim, aim.Samples != nil
	})
}

// attraction returns the rate at which a cycle attracts: minus the mean of the divergence along it.
func (j *job) attraction(turn [][]float64) float64 {
	const step = 1e-6
	rate, beside := make([]float64, len(turn[0])), make([]float64, len(turn[0]))
	var period, sum float64
	for k, point := range turn[1:] {
		j.system.Field(rate, point)
		time := j.distance(point, turn[k]) / math.Hypot(rate[0], rate[1])
		for i := range 2 {
			moved := slices.Clone(point)
			moved[i] += step
			j.system.Field(beside, moved)
			sum += time * (beside[i] - rate[i]) / step
		}
		period += time
	}
	return -sum / period
}

// ringDomain is a box round a cycle with some room, less a hole round each equilibrium, which a ring must miss.
func (j *job) ringDomain(turn [][]float64, room float64) *check.Within {
	b := j.hullOf(turn).widened(room, 0)
	within := j.within(b)
	for _, rest := range j.system.Equilibria() {
		if b[0][0] < rest[0] && rest[0] < b[0][1] && b[1][0] < rest[1] && rest[1] < b[1][1] {
			within.Cuts = append(within.Cuts, j.hole(rest, turn, b).Text(j.Problem.Names()))
		}
	}
	return within
}

// hole returns a polynomial that is negative in an ellipse round an equilibrium, clear of a cycle. Where the
// equilibrium repels, the flow leaves the ellipse everywhere, so that a ring may reach right up to it.
func (j *job) hole(rest []float64, turn [][]float64, b box) poly.Poly {
	const clear, bearings, shrinking = 0.5, 90, 0.7 // the first two are shares of levels
	rest = []float64{math.Round(rest[0]*0x1p20) / 0x1p20, math.Round(rest[1]*0x1p20) / 0x1p20}
	form := formAt(check.Reversed(j.Problem), j.Region, j.inUserUnits(rest), 0)
	repels := form != nil
	if !repels {
		form = mat.NewSymDense(2, []float64{math.Pow(b[0][1]-b[0][0], -2), 0, 0, math.Pow(b[1][1]-b[1][0], -2)})
	}
	times := func(x, y []float64) float64 {
		return mat.Inner(mat.NewVecDense(2, x[:2]), form, mat.NewVecDense(2, y[:2]))
	}
	level, point, rate := math.Inf(1), j.system.Origin(), j.system.Origin()
	for _, on := range turn {
		away := []float64{on[0] - rest[0], on[1] - rest[1]}
		level = min(level, clear*times(away, away))
	}
	for k := 0; repels && k < bearings && level > 1e-12; k++ {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / bearings)
		away := []float64{cos / math.Sqrt(form.At(0, 0)), sin / math.Sqrt(form.At(1, 1))}
		floats.Scale(math.Sqrt(level/shrinking/times(away, away)), away)
		point[0], point[1] = rest[0]+away[0], rest[1]+away[1]
		if j.system.Field(rate, point); times(away, rate) <= 0 {
			level, k = level*shrinking, -1
		}
	}
	return j.quadratic(rest, form).Minus(poly.Constant(poly.FromFloat(short(level, 8))))
}

// ringSide returns points inside a cycle or outside it, at all distances from near to far.
func (j *job) ringSide(turn [][]float64, isInside bool) (points [][]float64) {
	const count, nearest = 600, 0.005
	hull, random := j.hullOf(turn), rand.New(rand.NewPCG(1, 2))
	for k := 0; len(points) < count && k < 10*count; k++ {
		point, reach := slices.Clone(turn[random.IntN(len(turn))]), math.Pow(nearest, random.Float64())/4
		for i, r := range hull {
			point[i] += reach * (r[1] - r[0]) * random.NormFloat64()
		}
		// A ray from a point inside crosses the cycle an odd number of times.
		crossings, before := 0, turn[len(turn)-1]
		for _, next := range turn {
			if (before[1] > point[1]) != (next[1] > point[1]) && before[0]+next[0] > 2*point[0] {
				crossings++
			}
			before = next
		}
		if crossings%2 == 1 == isInside {
			points = append(points, point)
		}
	}
	return points
}

// checkPlanar refuses a cycle that the theorem of Poincaré and Bendixson does not cover.
func checkPlanar(p *model.Problem) error {
	hasInput := slices.ContainsFunc(p.Variables, func(v model.Variable) bool { return v.Role == model.Input })
	if p.Question != model.Cycle || len(p.Dynamics) == 2 && len(p.X.Equations) == 0 && !p.IsMap && !hasInput {
		return nil
	}
	return model.Faults{{
		Span: p.PlaceOf("find"), Cause: "A cycle can be proved only for a flow of two states, with no angle and no input.",
		Mend: "Ask for attractor, whose set holds every cycle in X.",
	}}
}
