package figure

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/orbit"
)

// portrait draws the states in a plane or in space.
func (d *draft) portrait() {
	d.scene.Axes = d.sceneAxes()
	if len(d.chart.axes) == 2 {
		d.scene.Aspect = d.chart.aspect()
		d.introduce("The plane")
	} else {
		d.introduce("The space")
	}
	d.ofEach("X", (*draft).domain)
	d.outerSets()
	d.ofEach("start or target", (*draft).givenSets)
	if len(d.chart.axes) == 2 {
		d.field()
	}
	d.boundCurves()
	d.nullclines()
	d.ofEach("trajectories", (*draft).trajectories)
	d.manifolds()
	d.restPoints()
}

// domain draws X. In space the walls of the plot are a box's, and any other X is shown by three sections.
func (d *draft) domain() {
	style := scene.Item{Kind: scene.Lines, Color: scene.Muted, Width: 1.25, Legend: "X"}
	switch c := d.chart; {
	case d.x.isEverything():
	case len(c.axes) < 3:
		s := c.cut(d.x, nil)
		if s.whole && !c.framed {
			return
		}
		for _, item := range c.items(s, style) {
			if item.Kind == scene.Region {
				item.Kind, item.Paths = scene.Lines, closeLoops(item.Paths)
			}
			d.add(item)
		}
	case len(d.x.equations) > 0:
		style.Color = scene.Faint
		d.add(c.items(c.cut(d.x, nil), style)...)
	default:
		for fixed := range c.axes {
			plane := &chart{axes: slices.Delete(slices.Clone(c.axes), fixed, fixed+1), base: c.lift(level.Point{}), framed: true}
			plane.window = [3][2]float64{{-math.Pi, math.Pi}, {-math.Pi, math.Pi}}
			if s := plane.cut(d.x, nil); !s.whole {
				for _, loop := range s.loops {
					for i, a := range loop {
						loop[i] = c.project(plane.lift(a))
					}
					style.Paths = append(style.Paths, c.path(append(loop, loop[0])...))
				}
			}
		}
		style.Width, style.Dash = 1, scene.Dashed
		d.add(style)
	}
}

func closeLoops(loops []scene.Floats) []scene.Floats {
	for i, loop := range loops {
		loops[i] = append(loop, loop[:2]...)
	}
	return loops
}

// outerSets draws the set of each layer.
func (d *draft) outerSets() {
	if !d.question().AsksForSet() {
		return
	}
	order := make([]int, len(d.layers))
	for i := range order {
		order[i] = i
	}
	if len(d.chart.axes) == 3 { // a surface hides those before it, so the largest goes first
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d.layers[j].bound(), d.layers[i].bound()) })
	}
	for _, i := range order {
		layer := d.layers[i]
		style, name := scene.Item{Opacity: 0.22, Width: 2, Legend: "outer set, " + layer.condition(d.view)}, "The set"
		if style.Color, style.Dash, _ = scene.Series(i); d.overlaid() {
			style.Opacity, style.Legend, name = 0.3/float64(len(d.layers)), layer.Label, "The set of "+layer.Label
		}
		if c := d.charts[i]; layer.hasSet() && c != nil {
			d.outerSetOf(layer.Figure, c, style, name)
		}
	}
}

// bound returns the result's bound, or 0 where it has none.
func (f *Figure) bound() float64 {
	if !f.hasBound() {
		return 0
	}
	return *f.result.Bound
}

func (d *draft) outerSetOf(f *Figure, c *chart, style scene.Item, name string) {
	var witnesses []level.Point
	for _, e := range f.equilibria() {
		witnesses = append(witnesses, c.project(e.point))
	}
	s := c.cut(f.outerSet(d.view).and(f.x), append(witnesses, c.project(c.base)))
	switch {
	case s.isEmpty() && len(c.others) > 0:
		d.note(name, " does not meet this slice.")
		return
	case s.isEmpty():
		d.note(name, " is empty: no point of X was found with ", f.condition(d.view), ".")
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
		d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{c.path(middle)}, Color: style.Color, Opacity: 0.35, Size: 12})
		d.note(name, " is tiny. It lies in the shaded disc.")
	} else if c.isHairline(s) {
		d.note(name, " is thinner than the line that shows it.")
	}
}

// givenSets draws the start or target set that the question uses.
func (d *draft) givenSets() {
	switch d.question() {
	case model.Attraction:
		d.givenSet(d.target, d.system.Target, "target")
	case model.Max, model.Min:
		d.givenSet(d.start, d.system.Start, "start")
	}
}

func (d *draft) givenSet(given set, simulated *orbit.Set, name string) {
	const samples = 60
	if given.isEverything() {
		return
	}
	c := d.chart
	s := c.cut(given.and(d.x), nil)
	middle, isSpeck := c.speck(s)
	if !s.isEmpty() && !isSpeck {
		d.add(c.items(s, scene.Item{Color: scene.Green, Opacity: 0.25, Width: 1.6, Legend: name})...)
		return
	}
	points := []level.Point{middle}
	if !isSpeck { // a point, or a curve in space
		points = nil
		for _, point := range d.system.Sample(simulated, samples) {
			if c.holds(point) {
				points = append(points, c.project(point))
			}
		}
	}
	d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{c.path(points...)}, Color: scene.Green, Shape: scene.Diamond, Size: 5.5, Legend: name})
}

// boundCurves draws where the observable equals its bound.
func (d *draft) boundCurves() {
	if d.question().AsksForSet() || len(d.chart.axes) != 2 {
		return
	}
	for i, layer := range d.layers {
		if c := d.charts[i]; layer.hasBound() && c != nil {
			observable := layer.scaled(layer.system.Problem.Observable)
			s := c.cut(layer.x.and(set{equations: []function{observable.plus(-layer.bound())}}), nil)
			style := d.boundStyle(i, d.observableName()+" = "+layer.boundText())
			style.Paths = c.paths(s.curves)
			d.add(style)
		}
	}
}
