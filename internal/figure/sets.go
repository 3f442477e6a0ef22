package figure

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/narrate"
	"corral/internal/orbit"
)

// sets draws the outer set of each layer and, where there is only one, its inner set.
func (d *draft) sets() {
	order := make([]int, len(d.layers))
	for i := range order {
		order[i] = i
	}
	if len(d.chart.axes) == 3 { // a surface hides those before it, so the largest goes first
		slices.SortStableFunc(order, func(i, j int) int {
			return cmp.Compare(d.layers[j].bound(), d.layers[i].bound())
		})
	}
	var inner shape
	if !d.overlaid() && d.hasInner() {
		inner = d.chart.cutEither(d.inner, d.x, d.witnesses(d.chart))
	}
	for _, i := range order {
		layer := d.layers[i]
		style, name := scene.Item{Opacity: 0.22, Width: 2, Legend: layer.outerName(d.view)}, "The set"
		if style.Color, style.Dash, _ = scene.Series(i); d.overlaid() {
			style.Opacity, style.Legend, name = 0.3/float64(len(d.layers)), layer.Label, "The set of "+layer.Label
		} else if d.hasInner() {
			name = "The outer set"
		}
		switch c := d.charts[i]; {
		case c == nil || !layer.hasSet():
		case len(c.axes) == 3 && !inner.isEmpty():
			d.cage(layer.outer.and(layer.x), style)
		default:
			d.outerSetOf(layer.Figure, c, style, name)
		}
	}
	if !d.overlaid() && d.hasInner() {
		d.innerSet(inner, "inner set")
	}
}

// witnesses are points of a chart that may lie in a part of a set too small for the grid.
func (f *Figure) witnesses(c *chart) []level.Point {
	var points []level.Point
	for _, e := range f.equilibria() {
		points = append(points, c.project(e.point))
	}
	return append(points, c.project(c.base))
}

func (d *draft) outerSetOf(f *Figure, c *chart, style scene.Item, name string) {
	s := c.cut(f.outerSet(d.view).and(f.x), f.witnesses(c))
	switch {
	case s.isEmpty() && len(c.others) > 0:
		d.note(name, " does not meet this slice.")
		return
	case s.isEmpty() && narrate.IsOneRelaxation(f.claim):
		d.note(name, " is empty: no point of X was found with ", f.condition(d.view), ".")
		return
	case s.isEmpty():
		d.note(name, " is empty, or too small to draw.")
		return
	}
	d.add(c.items(s, style)...)
	d.say(name, " has ", c.describeShape(s), ".")
	if len(c.others) > 0 && s.whole && !d.overlaid() {
		d.note(name, " fills this slice.")
	}
	if len(c.others) > 0 {
		name += ", in this slice,"
	}
	if middle, isSpeck := c.speck(s); isSpeck {
		d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{c.path(middle)}, Color: style.Color, Opacity: 0.35,
			Size: 12})
		d.note(name, " is tiny. It lies in the shaded disc.")
	} else if c.isHairline(s) {
		d.note(name, " is thinner than the line that shows it.")
	}
}

// innerSet is darker than the outer one and has a dashed edge, so that it can be told from it without colour.
func (d *draft) innerSet(s shape, legend string) {
	c := d.chart
	_, isSpeck := c.speck(s)
	switch {
	case s.isEmpty() && len(c.others) > 0:
		d.note("The green set does not meet this slice.")
		return
	case s.isEmpty() || isSpeck:
		d.note("The green set is too small to be seen here.")
	default:
		d.say("The green set has ", c.describeShape(s), ".")
	}
	if len(c.axes) < 3 && d.hasSet() {
		d.add(c.items(s, scene.Item{Color: scene.Paper, Opacity: 0.8})...) // or the blue beneath would tint it
	}
	d.add(c.items(s, scene.Item{Color: scene.Green, Opacity: 0.34, Width: 1.6, Dash: scene.Dashed, Legend: legend})...)
}

// cage shows a solid by its level curves, so that what lies in it can be seen.
func (d *draft) cage(solid set, style scene.Item) {
	const levels = 9
	style.Kind, style.Opacity, style.Width = scene.Lines, 0, 1.2
	for k := range levels {
		height := d.chart.reach(d.chart.axes[2]) * (2*(float64(k)+0.5)/levels - 1)
		style.Paths = append(style.Paths, d.chart.outlines(solid, 2, height)...)
	}
	style.Paths = slices.Concat(style.Paths, d.chart.outlines(solid, 0, 0), d.chart.outlines(solid, 1, 0))
	d.add(style)
	d.say("The outer set is drawn as a cage of its sections.")
}

// outlines returns the edge of a solid in the plane where one axis of a space is fixed, unless it fills that.
func (c *chart) outlines(solid set, fixed int, coordinate float64) (paths []scene.Floats) {
	var through level.Point
	through[fixed] = coordinate
	plane := &chart{axes: slices.Delete(slices.Clone(c.axes), fixed, fixed+1), base: c.lift(through), framed: true}
	plane.window = [3][2]float64{{-math.Pi, math.Pi}, {-math.Pi, math.Pi}}
	if s := plane.cut(solid, nil); !s.whole {
		for _, loop := range s.loops {
			for i, a := range loop {
				loop[i] = c.project(plane.lift(a))
			}
			paths = append(paths, c.path(append(loop, loop[0])...))
		}
	}
	return paths
}

func (d *draft) basin() {
	d.sets()
	d.markEquilibrium()
}

// markEquilibrium shades the one that the claim is about.
func (d *draft) markEquilibrium() {
	if c, point := d.chart, d.equilibrium(); point != nil && !d.overlaid() && c.holds(point) {
		d.add(scene.Item{
			Kind: scene.Markers, Paths: []scene.Floats{c.path(c.project(point))},
			Color: scene.Purple, Opacity: 0.45, Size: 10, Legend: d.nameOf(restKind{name: "the # in question"}),
		})
	}
}

func (d *draft) ring() {
	if d.hasAnswer() {
		d.outerSetOf(d.Figure, d.chart, scene.Item{Color: scene.Blue, Opacity: 0.3, Width: 1.6,
			Legend: "trapping ring"}, "The ring")
	}
}

// barrier draws the side of the barrier that holds the trajectories from the start set.
func (d *draft) barrier() {
	if d.outer.isEverything() {
		return
	}
	c, name := d.chart, "barrier"
	if d.system.Horizon > 0 {
		name += " at t = 0"
	}
	s := c.cut(d.outer.and(d.x), nil)
	if len(c.axes) == 3 {
		d.cage(d.outer.and(d.x), scene.Item{Color: scene.Blue, Legend: name})
	} else if !s.isEmpty() {
		d.add(c.items(s, scene.Item{Color: scene.Blue, Opacity: 0.12, Width: 2.2,
			Legend: name + ", and its safe side"})...)
		d.say("The safe side of the barrier has ", c.describeShape(s), ".")
	}
}

// startSet and targetSet are green, but where that is the inner set's colour.
func (d *draft) startSet() { d.givenSet(d.start.and(d.x), d.system.Start, "start", scene.Green) }

func (d *draft) targetSet() {
	colour := scene.Green
	if d.hasInner() {
		colour = scene.Purple
	}
	d.givenSet(d.target.and(d.x), d.system.Target, "target", colour)
}

func (d *draft) startAndUnsafeSets() {
	d.startSet()
	d.givenSet(d.unsafe, nil, "unsafe", scene.Orange)
}

// givenSet draws a set of the problem. One with no extent is shown by samples, if it can be sampled.
func (d *draft) givenSet(given set, simulated *orbit.Set, name string, colour scene.Color) {
	const samples = 60
	if len(given.inequalities)+len(given.equations) == len(d.x.inequalities)+len(d.x.equations) && simulated != nil {
		return // it is all of X
	}
	c := d.chart
	s := c.cut(given, nil)
	middle, isSpeck := c.speck(s)
	if opacity := 0.25; !s.isEmpty() && !isSpeck {
		if d.hasInner() {
			opacity = 0.08 // or it would turn the green beneath to grey
		}
		d.add(c.items(s, scene.Item{Color: colour, Opacity: opacity, Width: 1.6, Legend: name})...)
		return
	}
	var points []level.Point
	if isSpeck {
		points = []level.Point{middle}
	} else if simulated != nil { // a point, or a curve in space
		for _, point := range d.system.Sample(simulated, samples) {
			if c.holds(point) {
				points = append(points, c.project(point))
			}
		}
	}
	d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{c.path(points...)}, Color: colour,
		Shape: scene.Diamond, Size: 5.5, Legend: name})
}
