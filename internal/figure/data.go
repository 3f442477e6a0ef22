package figure

import (
	"math"
	"slices"
	"strings"

	"corral/internal/draw/layout"
	"corral/internal/draw/level"
	"corral/internal/model"
)

// readings returns the functions of the answer at a point, by name. Of subsystems it is the least that decides.
func (f *Figure) readings(point []float64) (names []string, values []float64) {
	if f.hasObservable() {
		names, values = []string{f.observableName()}, []float64{f.system.Observe(point)}
	}
	first := len(names)
	for _, fn := range f.functions {
		if at := slices.Index(names[first:], fn.name); at >= 0 {
			values[first+at] = min(values[first+at], fn.At(point))
		} else {
			names, values = append(names, fn.name), append(values, fn.At(point))
		}
	}
	return names, values
}

// Probe says what is at a place in the plane of a view.
func (f *Figure) Probe(view View, x, y float64) string {
	c := f.newChart(view)
	if f.showsTime(view) || len(c.axes) > 2 {
		return ""
	}
	var at level.Point
	var read []string
	for axis, s := range c.axes {
		at[axis] = s.coordinate([...]float64{x, y}[axis])
		if s.isAngle && math.Abs(at[axis]) > math.Pi {
			return "" // the axis ends there
		}
	}
	point, text := c.lift(at), c.describePlace(at)
	text += f.describeRestNear(c, at)
	if !f.system.X.Contains(point) {
		return text + "\noutside X"
	}
	names, values := f.readings(point)
	for i, name := range names {
		read = append(read, layout.Name(name)+" = "+layout.Number(values[i], 4))
	}
	text = strings.TrimSpace(text + "\n" + strings.Join(read, ", "))
	switch {
	case f.isInInner(point):
		return text + "\nin the inner set"
	case f.question() == model.Cycle && f.hasAnswer() && f.outer.margin(point) >= 0:
		return text + "\nin the ring"
	case !f.hasSet():
		return text
	case f.hasInner() && f.outer.margin(point) >= 0:
		return text + "\nbetween the two sets"
	case f.outerSet(view).margin(point) >= 0:
		return text + "\nin the outer set"
	}
	return text + "\noutside the set"
}

// gridPoints returns the points of an even grid over a chart that are in X or, where X has equations, points
// spread over X.
func (f *Figure) gridPoints(c *chart, intervals int) (points [][]float64) {
	if len(f.x.equations) > 0 {
		return f.seeds(c, 20*intervals)
	}
	count := 1
	for range c.axes {
		count *= intervals + 1
	}
	for k := range count {
		var at level.Point
		for axis, s := range c.axes {
			at[axis] = c.reach(s) * float64(2*(k%(intervals+1))-intervals) / float64(intervals)
			k /= intervals + 1
		}
		if point := c.lift(at); f.system.X.Contains(point) {
			points = append(points, point)
		}
	}
	return points
}
