package search

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/relax"
)

// mayContain reports whether the question has trajectories from a start set, and a search to hold them in a box.
func (j *job) mayContain() bool {
	p := j.Problem
	return p.Question.Traits().Start == model.Must && !p.OverAttractor && !p.IsStatic && p.Settings.Effort > 0
}

// contain chooses boxes round the simulated trajectories from the start set, until a barrier shows
// that none reaches the sides of one. That box is then the chain's domain.
func (j *job) contain(isBrief bool) bool {
	highest := j.highestDegree(16)
	if isBrief {
		highest = min(highest, 6)
	}
	hull, rate := j.tube(), short(1/orbit.New(j.Problem, j.Region.Frame).Pace(), 4)
	// A try has the box's width over the hull's, and the share of that rate at which v must fall outside.
	tries := [][2]float64{{1.3, 0.25}, {2, 0.03}}
	if j.Region.Time >= 0 {
		tries = [][2]float64{{1.3, 0}, {2.5, 0}}
	}
	for degree := 4; hull != nil && degree <= highest; degree += 2 * (1 + degree/8) {
		var tasks []*task
		for _, try := range tries {
			step := check.Step{Argument: check.ByBarrier, Within: j.boxRound(hull, try[0]), Lambda: 0 - try[1]*rate}
			if p, err := step.Within.Of(j.Problem); err == nil {
				if t := newTask(p, relax.Aim{Step: step}, degree); t != nil {
					tasks = append(tasks, t)
				}
			}
		}
		if len(tasks) == 0 || j.stopped || j.spent+estimate(tasks) > 2*j.effort() {
			break
		}
		for _, chain := range j.attempt(tasks) {
			if chain != nil {
				j.chain = chain
				return true
			}
		}
	}
	return false
}

// tube returns the range of each state on the start set and its simulated trajectories, in the user's units.
// It is nil where one of them runs away.
func (j *job) tube() [][2]float64 {
	const starts, runaway = 48, 1e3 // the last is in radii of a frame that simulation chose
	hull, system := frame.Ranges(j.Region, j.Problem.Start), orbit.New(j.Problem, j.Region.Frame)
	for _, i := range j.openStates() {
		if math.IsInf(hull[i][1]-hull[i][0], 0) {
			return nil
		}
	}
	for k, start := range system.Sample(system.Start, starts) {
		course := orbit.Course{Strategy: orbit.Strategy(k % system.Strategies()), Steps: 400, Tolerance: 1e-5,
			Spacing: 0.1}
		end := system.Follow(start, course, func(_ float64, point []float64) bool {
			for _, i := range j.openStates() {
				x := system.Centre[i] + system.Radius[i]*point[i]
				hull[i] = [2]float64{min(hull[i][0], x), max(hull[i][1], x)}
			}
			return slices.Max(point) < runaway && slices.Min(point) > -runaway
		})
		if end == orbit.Escaped || end == orbit.Ended || end == orbit.Left {
			return nil
		}
	}
	return hull
}

// boxRound returns a box with short numbers that is some times as wide as a hull, on the states that X does not bound.
func (j *job) boxRound(hull [][2]float64, room float64) *check.Within {
	const flat, offCentre = 0.05, 0.15 // shares of the frame's radius, and of the box's
	within := &check.Within{Box: make([]region.Scale, len(j.Problem.Dynamics))}
	for _, i := range j.openStates() {
		centre, radius := (hull[i][0]+hull[i][1])/2, (hull[i][1]-hull[i][0])/2
		if radius = room * max(radius, flat*j.Region.Frame[i].Radius.Float()); math.Abs(centre) < offCentre*radius {
			centre, radius = 0, radius+math.Abs(centre) // which keeps a sign symmetry
		}
		exponent := int(math.Floor(math.Log10(radius))) - 1
		step, _ := poly.Int(10).Power(exponent, 1)
		steps := func(x float64) string { return poly.FromFloat(math.Round(x / step.Float())).Times(step).String() }
		within.Box[i] = region.Scale{Centre: steps(centre), Radius: steps(radius + step.Float())}
	}
	return within
}
