package figure

import (
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/frame"
)

// A chart is a line, plane or space through the states: those on its axes vary, and the others are fixed.
type chart struct {
	axes, others []state
	base         []float64     // a point of the system that lies in the chart
	window       [3][2]float64 // the coordinates that are in sight
	framed       bool          // whether nothing lies outside the frame
}

// unframedReach is how much of the states is shown where the frame is a guess, in its radii.
const unframedReach = 1.25

func (f *Figure) newChart(view View) *chart {
	axes := f.statesNamed(view.Axes)
	if len(axes) < 2 {
		if axes = f.states; len(axes) > 3 || len(axes) == 3 && f.claim.Problem.IsStatic {
			axes = []state{f.states[0], f.partner()}
		}
	}
	return f.chartOn(axes, view)
}

// statesNamed returns the first three different states that are named.
func (f *Figure) statesNamed(names []string) (named []state) {
	for _, name := range names {
		at := slices.IndexFunc(f.states, func(s state) bool { return s.name == name })
		if at >= 0 && len(named) < 3 && !slices.Contains(named, f.states[at]) {
			named = append(named, f.states[at])
		}
	}
	return named
}

func (f *Figure) chartOn(axes []state, view View) *chart {
	c := &chart{axes: axes, base: f.pointAt(view.Slice), framed: f.framed}
	for _, s := range f.states {
		if !slices.Contains(c.axes, s) {
			c.others = append(c.others, s)
		}
	}
	for axis, s := range c.axes {
		c.window[axis] = [2]float64{-c.reach(s), c.reach(s)}
		if w := view.Camera.Window; w != nil && len(c.axes) < 3 {
			const finest, farthest = 1e-9, 1e3
			if low, high := s.coordinate(w[2*axis]), s.coordinate(w[2*axis+1]); high-low > finest &&
				max(-low, high) < farthest {
				c.window[axis] = [2]float64{low, high}
			}
		}
	}
	return c
}

// partner returns the state to plot against the first: one that drives it, as a velocity does its position.
func (f *Figure) partner() state {
	drivers := frame.Reads(f.system.Problem, f.system.Problem.Dynamics[f.states[0].variable])
	at := slices.IndexFunc(f.states[1:], func(s state) bool { return slices.Contains(drivers, s.variable) })
	return f.states[1+max(at, 0)]
}

// reach is the largest coordinate of the home view.
func (c *chart) reach(s state) float64 {
	if c.framed || s.isAngle {
		return s.reach()
	}
	return unframedReach
}

// axisOf returns the axis that a variable belongs to, or −1.
func (c *chart) axisOf(variable int) int {
	return slices.IndexFunc(c.axes, func(s state) bool {
		return variable == s.variable ||
			s.isAngle && variable == s.variable+1
	})
}

// project returns the coordinates of a point of the system, and lift the point of the chart that has given ones.
func (c *chart) project(point []float64) (a level.Point) {
	for axis, s := range c.axes {
		a[axis] = s.read(point)
	}
	return a
}

func (c *chart) lift(a level.Point) []float64 {
	point := slices.Clone(c.base)
	for axis, s := range c.axes {
		s.write(point, a[axis])
	}
	return point
}

// holds reports whether a point of the system lies in the chart, as far as the eye can tell.
func (c *chart) holds(point []float64) bool {
	const near = 2e-3
	return !slices.ContainsFunc(c.others, func(s state) bool {
		offset := s.read(point) - s.read(c.base)
		return math.Abs(offset) > near && !(s.isAngle && math.Abs(offset) > 2*math.Pi-near)
	})
}

// path returns points in the user's units. In one dimension they lie at the height 0.
func (c *chart) path(points ...level.Point) scene.Floats {
	path := make(scene.Floats, 0, max(len(c.axes), 2)*len(points))
	for _, a := range points {
		for axis, s := range c.axes {
			path = append(path, s.value(a[axis]))
		}
		if len(c.axes) == 1 {
			path = append(path, 0)
		}
	}
	return path
}

func (c *chart) paths(all [][]level.Point) (paths []scene.Floats) {
	for _, points := range all {
		paths = append(paths, c.path(points...))
	}
	return paths
}

// aspect gives both axes of a plane one scale where that leaves X in a pleasant shape, and otherwise makes it pleasant.
func (c *chart) aspect() float64 {
	const mostOblong, cylinder = 2.1, 0.7
	x, y := c.axes[0], c.axes[1]
	shape := y.radius * y.reach() / (x.radius * x.reach())
	switch {
	case shape >= 1/mostOblong && shape <= mostOblong:
		return 1
	case x.isAngle:
		return cylinder / shape
	}
	return 1 / shape
}

// cells is how many cells of a grid span the window, by dimension. Crossings are
// then placed exactly, so this only has to follow the bends of a boundary.
var cells = [...]int{1: 600, 2: 128, 3: 44}

// lines returns a grid that is even in the window, and ever coarser from there to the end of the frame.
// So a picture that is dragged or printed wider has no false edge.
func (c *chart) lines() level.Lines {
	const growth, remote = 1.25, 200
	lines := level.Lines{{0}, {0}, {0}}
	count := cells[len(c.axes)]
	for axis, s := range c.axes {
		end := c.reach(s)
		if !c.framed && !s.isAngle && len(c.axes) < 3 {
			end = remote
		}
		low, high := max(c.window[axis][0], -end), min(c.window[axis][1], end)
		if low >= high {
			low, high = -c.reach(s), c.reach(s)
		}
		even := (high - low) / float64(count)
		beyond := func(from float64) (line []float64) {
			for step := even; from < end; step = min(growth*step, max(2*end/float64(count), even, from/8-1)) {
				if from += step; from > end-step/2 {
					from = end
				}
				line = append(line, from)
			}
			return line
		}
		line := beyond(-low)
		slices.Reverse(line)
		for i := range line {
			line[i] *= -1
		}
		for i := range count {
			line = append(line, low+float64(i)*even)
		}
		lines[axis] = append(append(line, high), beyond(high)...)
	}
	return lines
}
