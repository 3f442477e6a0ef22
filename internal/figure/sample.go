package figure

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/draw/level"
	"corral/internal/model"
	"corral/internal/orbit"
)

// sampled remembers the tracks of the last chart, since pan and zoom leave them as they are.
type sampled struct {
	axes   []state
	base   []float64
	tracks []track
}

// sample returns typical trajectories. Of a slice it keeps those that stay in it: a
// projection of any other would seem to leave a set that it never leaves.
func (f *Figure) sample(c *chart) []track {
	if slices.Equal(c.axes, f.sampled.axes) && slices.Equal(c.base, f.sampled.base) {
		return f.sampled.tracks
	}
	tracks := f.picture.sample(f, c)
	if f.question().AsksForSet() {
		tracks = slices.DeleteFunc(tracks, func(t track) bool { return t.strays || len(t.points) == 0 })
	}
	f.sampled = sampled{c.axes, c.base, tracks}
	return tracks
}

// sampleMembers shows states that do what a question about a set asks, and some that do not.
func (f *Figure) sampleMembers(c *chart) []track {
	if f.isMap() {
		return f.sampleStarts(c)
	}
	return f.sampleFlow(c)
}

func (f *Figure) sampleArriving(c *chart) []track {
	tracks := f.sampleMembers(c)
	if !f.isMap() && succeeding(tracks) < 3 {
		return append(tracks, f.sampleArrivals(c)...)
	}
	return tracks
}

// sampleNearEquilibrium follows trajectories from a ring round it, whatever X is.
func (f *Figure) sampleNearEquilibrium(c *chart) (tracks []track) {
	const count, length = 6, 5
	radius, centre := 0.7, c.project(f.anchor())
	if f.claim.Verdict == check.Unstable {
		radius = 0.1
	}
	for k := range count {
		sine, cosine := math.Sincos(2 * math.Pi * (float64(k) + 0.4) / count)
		start := c.lift(level.Point{centre[0] + radius*cosine, centre[1] + radius*sine, centre[2] + radius*sine*cosine})
		t, _ := f.follow(c, start, orbit.Course{PastX: true, Steps: 300, Tolerance: 1e-5}, length)
		tracks = append(tracks, t)
	}
	return tracks
}

// sampleRing follows a trajectory from either side of the ring.
func (f *Figure) sampleRing(c *chart) (tracks []track) {
	const tries, length = 24, 6
	seeds := f.seeds(c, tries)
	size := func(point []float64) float64 { return c.distance(c.project(point), level.Point{}) }
	slices.SortFunc(seeds, func(a, b []float64) int { return cmp.Compare(size(a), size(b)) })
	for _, k := range []int{0, len(seeds) * 3 / 4} {
		if k < len(seeds) {
			t, _ := f.follow(c, seeds[k], orbit.Course{Steps: 600, Tolerance: 1e-5}, length)
			tracks = append(tracks, t)
		}
	}
	return tracks
}

func succeeding(tracks []track) (count int) {
	for _, t := range tracks {
		if t.succeeds {
			count++
		}
	}
	return count
}

// seeds returns points of X, moved into the chart where the question is about a set.
func (f *Figure) seeds(c *chart, count int) [][]float64 {
	points := f.system.Sample(f.system.X, count)
	if len(c.others) == 0 || !f.question().AsksForSet() {
		return points
	}
	for i, point := range points {
		points[i] = c.lift(c.project(point))
	}
	return slices.DeleteFunc(points, func(point []float64) bool { return !f.system.X.Contains(point) })
}

// sampleFromStart follows a few trajectories from the start set, for as long as the best one.
func (f *Figure) sampleFromStart(c *chart) (tracks []track) {
	const count, length = 8, 6
	for k, seed := range f.system.Sample(f.system.Start, count) {
		course := orbit.Course{Duration: f.duration(f.best()), Steps: 200, Tolerance: 1e-4}
		if f.question() == model.Safety {
			course.Duration, course.Strategy = 0, orbit.Strategy(max(f.system.Strategies()-1-k%2, 0))
		}
		t, _ := f.follow(c, seed, course, length)
		tracks = append(tracks, t)
	}
	return tracks
}

// sampleFlow follows a few trajectories from inside the set and a few from outside, each as far as can be
// from those before.
func (f *Figure) sampleFlow(c *chart) (tracks []track) {
	const (
		candidates = 160
		leastRoom  = 0.06 // in radii of the frame: keeps a trajectory from starting on top of another
	)
	outer, seeds := f.outer, f.seeds(c, candidates)
	places := make([]level.Point, len(seeds))
	room := make([]float64, len(seeds)) // the distance to the nearest track, or to the side of the frame
	var inside, outside []int
	for i, seed := range seeds {
		places[i], room[i] = c.project(seed), math.Inf(1)
		for axis, s := range c.axes {
			room[i] = min(room[i], 1.5*(1-math.Abs(places[i][axis])/s.reach()))
		}
		if outer.margin(seed) >= 0 {
			inside = append(inside, i)
		}
		if outer.margin(seed) < 0 || outer.isEverything() {
			outside = append(outside, i)
		}
	}
	for group, members := range [][]int{inside, outside} {
		for turn := range min(6+2*group, len(members)) {
			next := slices.MaxFunc(members, func(i, j int) int { return cmp.Compare(room[i], room[j]) })
			if room[next] < leastRoom && turn > 0 {
				break
			}
			t := f.attempt(c, seeds[next], outer.margin(seeds[next]) >= 0, turn)
			tracks, room[next] = append(tracks, t), 0
			for i, place := range places {
				if room[i] >= leastRoom {
					room[i] = min(room[i], c.distanceToPath(place, t.points, 6))
				}
			}
		}
	}
	return tracks
}

// attempt follows one start. From outside the set it fails in the end, however long it lingers and
// whatever the input. From inside, that no strategy succeeds says nothing, and the track is left empty.
func (f *Figure) attempt(c *chart, start []float64, inSet bool, turn int) track {
	const length, steeredLength = 4.5, 1.3 // a steered one soon chatters about its goal
	course, strategies := orbit.Course{Steps: 160, Tolerance: 1e-4, Spacing: 0.025}, f.system.Strategies()
	if f.system.Horizon > 0 || strategies > 1 || f.question() == model.Basin {
		course.Steps = 400
	}
	if f.hasRole(model.Uncertain) { // a state does what is asked if it does so for each value that is tried
		var t track
		for k := range min(strategies, 2) {
			course.Strategy = orbit.Strategy(strategies - 1 - (k+turn)%min(strategies, 2))
			if t, _ = f.follow(c, start, course, length); !t.succeeds && !t.undecided {
				return t
			}
		}
		if !inSet || t.undecided {
			return track{}
		}
		return t
	}
	if !inSet || strategies == 1 {
		course.Strategy = orbit.Strategy(max(strategies-1-turn%2, 0)) // the last ones hold an extreme input
		t, _ := f.follow(c, start, course, length)
		if inSet && t.undecided {
			return track{}
		}
		t.succeeds = t.succeeds && inSet
		return t
	}
	for course.Strategy = range orbit.Strategy(min(strategies, 6)) {
		if t, _ := f.follow(c, start, course, steeredLength); t.succeeds {
			if f.question() == model.Invariant {
				t.points = untilChatter(t.points)
			}
			return t
		}
	}
	return track{}
}

// untilChatter cuts a steered path at its first corner. What follows is the switching of a strategy, and no
// trait of the system.
func untilChatter(points []level.Point) []level.Point {
	const straight = 0.85 // the cosine of the sharpest turn that is no corner
	for k := 2; k < len(points); k++ {
		var along, before, after float64
		for axis := range points[k] {
			a, b := points[k-1][axis]-points[k-2][axis], points[k][axis]-points[k-1][axis]
			along, before, after = along+a*b, before+a*a, after+b*b
		}
		if along < straight*math.Sqrt(before*after) {
			return points[:k]
		}
	}
	return points
}

// sampleArrivals follows trajectories back from the target. They reach it for sure, where a start that is
// drawn by lot seldom does.
func (f *Figure) sampleArrivals(c *chart) (tracks []track) {
	const tries, wanted = 12, 4
	strategies := f.system.Strategies()
	for turn, end := range f.system.Sample(f.system.Target, tries) {
		end[len(end)-1] = (f.system.Horizon - f.system.Centre[len(end)-1]) / f.system.Radius[len(end)-1]
		course := orbit.Course{Backward: true, Steps: 400, Tolerance: 1e-5,
			Strategy: orbit.Strategy(max(strategies-1-turn%2, 0))}
		path := f.system.Trace(end, course)
		if path.End != orbit.Finished || len(tracks) == wanted {
			continue
		}
		t := track{succeeds: true}
		for _, point := range slices.Backward(path.Points) {
			t.points, t.strays = append(t.points, c.project(point)), t.strays || !c.holds(point)
		}
		tracks = append(tracks, t)
	}
	return tracks
}

// sampleStarts returns the points of a grid whose orbits under a map do what the question asks. Together they
// sketch the true set.
func (f *Figure) sampleStarts(c *chart) []track {
	const iterations = 40
	outer, starts := f.outer, track{succeeds: true}
	course := orbit.Course{Steps: max(iterations, int(min(f.system.Horizon, 1000))+1)}
	for _, seed := range f.gridPoints(c, [...]int{2: 80, 3: 16}[len(c.axes)]) {
		if outer.margin(seed) < 0 || f.isInInner(seed) {
			continue
		}
		if t, _ := f.follow(c, seed, course, 0); t.succeeds {
			starts.points = append(starts.points, c.project(seed))
		}
	}
	return []track{starts}
}

// sampleAttractor returns the late parts of trajectories that stay in X.
func (f *Figure) sampleAttractor(c *chart) (tracks []track) {
	const tries, wanted = 24, 3
	settle, steps, length := 120, 500, 12.0
	if f.isMap() {
		steps = 900
	} else if len(f.states) > 2 {
		length = 30 // it may be chaotic
	}
	for _, seed := range f.seeds(c, tries) {
		early, late := f.follow(c, seed, orbit.Course{Steps: settle, Tolerance: 1e-4, Spacing: 1}, 0)
		if !early.succeeds {
			continue
		}
		if t, _ := f.follow(c, late, orbit.Course{Steps: steps, Tolerance: 1e-5, Spacing: 0.025}, length); t.succeeds {
			tracks = append(tracks, t)
		}
		if len(tracks) == wanted {
			break
		}
	}
	return tracks
}
