package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"corral/internal/draw/layout"
	"corral/internal/draw/level"
	"corral/internal/escape"
)

// readings returns the functions of the answer at a point, by name. Of subsystems it is the least that decides.
func (f *Figure) readings(point []float64) (names []string, values []float64) {
	if !f.question().AsksForSet() {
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
	var place, read []string
	for axis, s := range c.axes {
		at[axis] = s.coordinate([...]float64{x, y}[axis])
		if s.isAngle && math.Abs(at[axis]) > math.Pi {
			return "" // the axis ends there
		}
		place = append(place, s.label()+" = "+s.number(at[axis], c.window[axis][1]-c.window[axis][0]))
	}
	point, text := c.lift(at), strings.Join(place, ", ")
	if !f.system.X.Contains(point) {
		return text + "\noutside X"
	}
	names, values := f.readings(point)
	for i, name := range names {
		read = append(read, layout.Name(name)+" = "+layout.Number(values[i], 4))
	}
	text = strings.TrimSpace(text + "\n" + strings.Join(read, ", "))
	switch {
	case !f.hasSet():
		return text
	case f.outerSet(view).margin(point) >= 0:
		return text + "\nin the outer set"
	}
	return text + "\noutside the set"
}

// CSV returns the data of a view: the functions on a grid over X with whether each point is in the
// set or, against time, the observable along the best trajectory.
func (f *Figure) CSV(view View) string {
	var out strings.Builder
	writeRow := func(values ...float64) {
		for i, value := range values {
			if i > 0 {
				out.WriteByte(',')
			}
			out.WriteString(strconv.FormatFloat(value, 'g', 15, 64))
		}
		out.WriteByte('\n')
	}
	writeHeader := func(names ...string) {
		for i, name := range names {
			names[i] = escape.CSV(name)
		}
		out.WriteString(strings.Join(names, ",") + "\n")
	}
	if f.showsTime(view) {
		writeHeader("t", f.observableName())
		if best := f.best(); best != nil {
			for row := range slices.Chunk(f.history(best.Start, best.Strategy, f.duration(best)), 2) {
				writeRow(row...)
			}
		}
		return out.String()
	}
	c, outer := f.newChart(view), f.outerSet(view)
	var header []string
	for _, s := range f.states {
		header = append(header, s.name)
	}
	names, _ := f.readings(c.base)
	if header = append(header, names...); f.hasSet() {
		header = append(header, "inside")
	}
	writeHeader(header...)
	for _, point := range f.gridPoints(c, [...]int{1: 1000, 2: 100, 3: 32}[len(c.axes)]) {
		var row []float64
		for _, s := range f.states {
			row = append(row, s.value(s.read(point)))
		}
		_, values := f.readings(point)
		if row = append(row, values...); f.hasSet() && outer.margin(point) >= 0 {
			row = append(row, 1)
		} else if f.hasSet() {
			row = append(row, 0)
		}
		writeRow(row...)
	}
	return out.String()
}

// gridPoints returns the points of an even grid over a chart that are in X or, where X has equations, points spread over X.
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
