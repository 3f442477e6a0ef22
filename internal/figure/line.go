package figure

import (
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

// line draws one state: the set as a band, under the graphs of the functions that define it, and the flow along the axis.
func (d *draft) line() {
	d.introduce("The line")
	d.ofEach("X", (*draft).domain)
	d.outerSets()
	d.ofEach("start or target", (*draft).givenSets)
	height := scene.Axis{Min: -1, Max: 1, Scale: scene.Unmarked}
	level := func(y float64, style scene.Item) {
		style.Kind, style.Width = scene.Lines, 1
		low, high := d.extentOf(0)
		style.Paths = []scene.Floats{{low, y, high, y}}
		d.add(style)
	}
	level(0, scene.Item{Color: scene.Muted})
	if d.hasSet() && !d.overlaid() {
		level(1, scene.Item{Color: scene.Muted, Dash: scene.Dotted})
		top := d.graphs()
		height = scene.Axis{Min: -0.6 * top, Max: 1.15 * top}
	}
	d.scene.Axes = append(d.sceneAxes(), height)
	d.field()
	for i := range d.scene.Items {
		if item := &d.scene.Items[i]; item.Kind == scene.Field {
			item.Color, item.Width = scene.Ink, 1.5
		}
	}
	d.ofEach("trajectories", (*draft).trajectories)
	d.restPoints()
}

// graphs draws v and w, and returns a height that shows what matters of them. Far from the set, v is often huge.
func (d *draft) graphs() (top float64) {
	const lowest, highest = 1.2, 4
	c, lines := d.chart, d.chart.lines()
	for i, fn := range d.functions {
		values := c.section(fn).Sample(lines)
		graph := scene.Item{Kind: scene.Lines, Paths: make([]scene.Floats, 1), Width: 2, Legend: layout.Name(fn.name)}
		for k, value := range values {
			graph.Paths[0] = append(graph.Paths[0], c.axes[0].value(lines[0][k]), value)
		}
		graph.Color, graph.Dash = [...]scene.Color{scene.Blue, scene.Sky}[i%2], [...]scene.Dash{"", scene.DashDot}[i%2]
		if fn.name == "w" {
			graph.Color, graph.Dash = scene.Purple, scene.Dashed
			top = slices.Max(values)
		}
		d.add(graph)
	}
	if !(top > lowest) {
		return lowest
	}
	return min(top, highest)
}
