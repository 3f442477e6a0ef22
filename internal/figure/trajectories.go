package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"corral/internal/draw/layout"
	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/orbit"
)

// A track is a trajectory as a chart shows it.
type track struct {
	points []level.Point
	// succeeds says that it does what the question asks about: it stays in X, or reaches the target.
	succeeds  bool
	undecided bool // it was still on its way when it was left
	strays    bool // from the slice
}

// follow traces a trajectory for at most a length in the chart. To see how it ends, it is followed further.
func (f *Figure) follow(c *chart, start []float64, course orbit.Course, length float64) (t track, last []float64) {
	everInTarget, anyTime := false, f.system.Problem.Settings.Arrival == model.AnyTime
	last = slices.Clone(start)
	end := f.system.Follow(start, course, func(_ float64, point []float64) bool {
		if copy(last, point); length > 0 {
			a := c.project(point)
			if n := len(t.points); n > 0 && !f.isMap() {
				length -= c.distance(a, t.points[n-1])
			}
			t.points, t.strays = append(t.points, a), t.strays || !c.holds(point)
		}
		everInTarget = f.question() == model.Attraction && anyTime && f.system.Target.Contains(point)
		return !everInTarget
	})
	if t.succeeds = end != orbit.Left && end != orbit.Escaped; f.question() == model.Attraction {
		t.succeeds = everInTarget || end == orbit.Finished && f.system.Target.Contains(last)
	} else if f.question() == model.Basin {
		arrived := f.isInInner(last) || f.isNear(last, f.equilibrium())
		t.undecided = t.succeeds && !arrived && !slices.ContainsFunc(f.equilibria(), func(e equilibrium) bool {
			return e.kind.full && f.isNear(last, e.point)
		})
		t.succeeds = t.succeeds && arrived
	}
	return t, last
}

// isNear reports whether a point is as near to an equilibrium, if there is one, as the eye can tell.
func (f *Figure) isNear(point, goal []float64) bool {
	const near = 0.02
	return goal != nil && floats.Distance(point[:f.system.States], goal[:f.system.States], 2) < near
}

// distance is in radii of the frame, the short way round an angle.
func (c *chart) distance(a, b level.Point) float64 { return c.distanceToPath(a, []level.Point{b}, 1) }

// distanceToPath is that to the nearest of every so many points.
func (c *chart) distanceToPath(a level.Point, path []level.Point, stride int) float64 {
	least := math.Inf(1)
	for k := 0; k < len(path); k += stride {
		sum := 0.0
		for axis := range c.axes {
			step := a[axis] - path[k][axis]
			if c.axes[axis].isAngle {
				step = math.Remainder(step, 2*math.Pi) / math.Pi
			}
			sum += step * step
		}
		if sum < least {
			least = sum
		}
	}
	return math.Sqrt(least)
}

// trackItem draws tracks in a style of line. For a map they are points.
func (d *draft) trackItem(tracks []track, style scene.Item) scene.Item {
	style.Kind, style.Simulated = scene.Lines, true
	for _, t := range tracks {
		if d.isMap() {
			style.Kind, style.Size = scene.Markers, 0.9*style.Width
			style.Paths = append(style.Paths, d.chart.path(t.points...))
		} else {
			style.Paths = append(style.Paths, d.chart.paths(d.chart.unwrapped(t.points))...)
		}
	}
	if style.Legend != "" && slices.ContainsFunc(tracks, func(t track) bool { return t.strays }) {
		style.Legend += ", projected"
	}
	return style
}

// unwrapped breaks a path where an angle passes ±π, and runs both pieces to the edge.
func (c *chart) unwrapped(points []level.Point) (pieces [][]level.Point) {
	if !slices.ContainsFunc(c.axes, func(s state) bool { return s.isAngle }) {
		return [][]level.Point{points}
	}
	var piece []level.Point
	for i, b := range points {
		for axis, s := range c.axes {
			if a := points[max(i-1, 0)]; s.isAngle && math.Abs(b[axis]-a[axis]) > math.Pi {
				leaves, enters := a, a
				leaves[axis], enters[axis] = math.Copysign(math.Pi, a[axis]), math.Copysign(math.Pi, b[axis])
				pieces, piece = append(pieces, append(piece, leaves)), []level.Point{enters}
			}
		}
		piece = append(piece, b)
	}
	return append(pieces, piece)
}

func (d *draft) trajectories() {
	if d.shows(d.view, trajectoryLayer) && !d.overlaid() && len(d.chart.axes) > 1 {
		d.sampledTrajectories()
	}
	if best := d.best(); best != nil && d.picture.overTime {
		d.bestTrajectory(best)
	} else if best != nil {
		d.bestPoint(best)
	}
	if d.result.Witness != nil {
		d.witness(d.pointOf(d.result.Witness))
	}
	d.launchedTrajectories()
}

func (d *draft) sampledTrajectories() {
	var successes, failures []track
	for _, t := range d.sample(d.chart) {
		if t.succeeds {
			successes = append(successes, t)
		} else {
			failures = append(failures, t)
		}
	}
	good, bad := d.picture.good, d.picture.bad
	if good.Arrow == "" && len(d.chart.axes) == 3 {
		good.Width = 0.8
	}
	if bad.Legend == "" {
		successes, failures = append(successes, failures...), nil
	}
	if d.showsManifolds() { // which are then what the eye should follow
		good.Color, good.Width, bad.Width = scene.Muted, 0.8, 0.9
	}
	d.add(d.trackItem(failures, bad), d.trackItem(successes, good))
}

// longest is the length, in radii of the frame, to which one trajectory of special interest is drawn.
const longest = 120

func (d *draft) bestTrajectory(best *orbit.Best) {
	style := scene.Item{Color: scene.Orange, Width: 2.2, Arrow: scene.Midway, Legend: "best trajectory"}
	peak := best.Start
	if !d.isMean() || best.Time > 0 {
		start := best.Start
		if d.isMean() {
			start, style.Width = d.settled(start, orbit.Course{Strategy: best.Strategy, Duration: best.Time / 4}), 1.3
		}
		t, _ := d.follow(d.chart, start, orbit.Course{Strategy: best.Strategy, Duration: d.duration(best)}, longest)
		d.add(d.trackItem([]track{t}, style))
		if style.Legend = ""; d.isMean() {
			return
		}
		if best.Time > 0 {
			peak = d.settled(best.Start, orbit.Course{Strategy: best.Strategy, Duration: best.Time})
		}
	}
	d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{d.chart.path(d.chart.project(peak))},
		Color: scene.Orange, Size: 6, Legend: style.Legend, Simulated: true})
}

// bestPoint marks where the observable was found to be extreme, on X or on the attractor.
func (d *draft) bestPoint(best *orbit.Best) {
	point := best.Start
	path, legend := d.chart.path(d.chart.project(point)), "best found, "+layout.Number(best.Value, 5)
	if len(d.chart.axes) == 1 && d.claim.Problem.IsStatic {
		path[1] = best.Value
	}
	d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{path}, Color: scene.Orange, Size: 6, Legend: legend,
		Simulated: true})
	d.say("The best point that a search found has ", d.chart.describePlace(d.chart.project(point)), ".")
}

// witness draws the trajectory that made a search give up, under the input that takes it nearest to the unsafe set.
func (d *draft) witness(start []float64) {
	var nearest track
	depth := math.Inf(-1)
	for strategy := range orbit.Strategy(d.system.Strategies()) {
		var t track
		course := orbit.Course{Strategy: strategy, PastX: true, Steps: 5000, Spacing: 0.01}
		d.system.Follow(start, course, func(_ float64, point []float64) bool {
			t.points, t.strays = append(t.points, d.chart.project(point)), t.strays || !d.chart.holds(point)
			margin := d.unsafe.margin(point)
			if d.unsafe.isEverything() {
				margin = float64(len(t.points)) - mostWitnessed
			}
			if margin > depth {
				nearest, depth = t, margin
			}
			return margin < 0
		})
		if depth >= 0 {
			break
		}
	}
	if len(nearest.points) > 0 {
		ends := d.chart.path(nearest.points[0], nearest.points[len(nearest.points)-1])
		d.add(d.trackItem([]track{nearest}, scene.Item{Color: scene.Orange, Width: 2.6, Arrow: scene.Midway,
			Legend: "counterexample"}),
			scene.Item{Kind: scene.Markers, Paths: []scene.Floats{ends}, Color: scene.Orange})
		d.say("A simulated counterexample starts at ", d.chart.describePlace(nearest.points[0]), ".")
	}
}

// mostWitnessed is how many points of a counterexample are drawn where there is no unsafe set for it to end in.
const mostWitnessed = 2000

func (d *draft) launchedTrajectories() {
	const most, steps = 24, 600
	var tracks []track
	var starts []level.Point
	for _, values := range d.view.Launched[max(len(d.view.Launched)-most, 0):] {
		start := d.pointAt(values)
		course := orbit.Course{PastX: !d.system.X.Contains(start), Steps: steps, Tolerance: 1e-6,
			Spacing: d.chart.spacing()}
		t, _ := d.follow(d.chart, start, course, longest/2)
		tracks, starts = append(tracks, t), append(starts, d.chart.project(start))
	}
	style := scene.Item{Color: scene.Orange, Width: 2, Arrow: scene.Midway, Legend: "launched"}
	if d.best() != nil {
		style.Color = scene.Purple
	}
	if d.isMap() { // the first hops show the order of the points
		const hops = 10
		first := scene.Item{Kind: scene.Lines, Color: style.Color, Width: 1, Dash: scene.Dotted, Arrow: scene.Midway}
		for _, t := range tracks {
			first.Paths = append(first.Paths,
				d.chart.paths(d.chart.unwrapped(t.points[:min(len(t.points), hops+1)]))...)
		}
		d.add(first)
		style.Width = 2.8
	}
	d.add(d.trackItem(tracks, style), scene.Item{Kind: scene.Markers, Paths: []scene.Floats{d.chart.path(starts...)},
		Color: style.Color})
}

// spacing is the distance between the points of a trajectory that keeps it smooth in the window.
func (c *chart) spacing() float64 {
	const coarsest, finest = 0.025, 0.002
	return max(coarsest*min(math.Sqrt((c.window[0][1]-c.window[0][0])/2), 1), finest)
}
