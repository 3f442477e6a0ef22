package figure

import "corral/internal/draw/scene"

// line draws one state: a set as a band, under the graphs of the functions that matter, and the flow along the axis.
func (d *draft) line() {
	d.introduce("The line")
	d.ofEach("X", (*draft).domain)
	d.picture.proved(d)
	d.ofEach("start or target", d.picture.given)
	d.rule(0, scene.Item{Color: scene.Muted, Width: 1})
	height := scene.Axis{Min: -1, Max: 1, Scale: scene.Unmarked}
	if !d.overlaid() {
		if axis := d.picture.graphs(d); axis != nil {
			height = *axis
		}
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

// rule draws a level line across the picture.
func (d *draft) rule(height float64, style scene.Item) {
	low, high := d.extentOf(0)
	style.Kind, style.Paths = scene.Lines, []scene.Floats{{low, height, high, height}}
	d.add(style)
}
