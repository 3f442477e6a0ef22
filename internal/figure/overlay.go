package figure

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"corral/internal/draw/scene"
)

// A Layer is one of several results in a picture.
type Layer struct {
	*Figure
	Label string
}

// Overlay returns the sets or bounds of several results in one picture.
func Overlay(layers []Layer, view View) scene.Scene {
	d := newDraft(layers, view)
	d.scene.Title = d.result.Title
	switch {
	case d.showsTime(view):
		d.timeline()
	case len(d.chart.axes) == 1:
		d.line()
	default:
		d.portrait()
	}
	return d.finish()
}

// leading returns the layer that chooses the axes: that with the fewest states, which the others are likely to share.
func leading(layers []Layer) *Figure {
	return slices.MinFunc(layers, func(a, b Layer) int { return cmp.Compare(len(a.states), len(b.states)) }).Figure
}

// newDraft cuts every layer where the leading one is cut.
func newDraft(layers []Layer, view View) *draft {
	f := leading(layers)
	d := &draft{Figure: f, chart: f.newChart(view), view: view, layers: layers}
	shared := View{Slice: map[string]float64{}, Camera: view.Camera}
	for _, s := range d.chart.axes {
		shared.Axes = append(shared.Axes, s.name)
	}
	for _, s := range d.chart.others {
		shared.Slice[s.name] = s.value(s.read(d.chart.base))
	}
	d.charts = make([]*chart, len(layers))
	for i, layer := range layers {
		if axes := layer.statesNamed(shared.Axes); layer.Figure == f {
			d.charts[i] = d.chart
		} else if len(axes) == len(shared.Axes) {
			d.charts[i] = layer.chartOn(axes, shared)
		}
	}
	return d
}

// noteFurtherStates says where the layers are cut that have more states than the leading one.
func (d *draft) noteFurtherStates() {
	for i, c := range d.charts {
		switch label := d.layers[i].Label; {
		case c == nil:
			d.note("The system of ", label, " has other states, and is not drawn.")
		case len(c.others) > len(d.chart.others):
			d.note("For ", label, ", the slice at ", c.describeSlice(), ".")
		}
	}
}

// extentOf returns the values of an axis that hold the frame of every layer.
func (d *draft) extentOf(axis int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, c := range d.charts {
		if c != nil {
			s := c.axes[axis]
			low, high = min(low, s.value(-c.reach(s))), max(high, s.value(c.reach(s)))
		}
	}
	return low, high
}

func (d *draft) sceneAxes() (axes []scene.Axis) {
	margin := 0.0
	if len(d.chart.axes) < 3 {
		margin = 0.02 // keeps X clear of the frame of the plot
	}
	for axis, s := range d.chart.axes {
		low, high := d.extentOf(axis)
		shown := scene.Axis{Label: s.label(), Min: low - margin*(high-low), Max: high + margin*(high-low)}
		if s.isAngle {
			shown.Scale = scene.Angular
		}
		axes = append(axes, shown)
	}
	return axes
}

// ofEach draws what belongs to a system: once where the layers agree on it, and otherwise in the colour of each.
func (d *draft) ofEach(what string, draw func(*draft)) {
	if !d.overlaid() {
		draw(d)
		return
	}
	drawn := make([][]scene.Item, len(d.layers))
	for i, layer := range d.layers {
		if d.charts[i] != nil {
			part := &draft{Figure: layer.Figure, chart: d.charts[i], view: d.view, layers: d.layers}
			draw(part)
			drawn[i] = part.scene.Items
		}
	}
	if !slices.ContainsFunc(drawn, func(items []scene.Item) bool { return !reflect.DeepEqual(items, drawn[0]) }) {
		d.add(drawn[0]...)
		return
	}
	for i, items := range drawn {
		for _, item := range items {
			item.Color, _, _ = scene.Series(i)
			if item.Legend = ""; item.Kind == scene.Region {
				item.Opacity /= float64(len(drawn))
			}
			item.Width = min(item.Width, 1.2)
			d.add(item)
		}
	}
	d.owned = append(d.owned, what)
}

// noteOwned says what ofEach drew in the colours of the layers.
func (d *draft) noteOwned() {
	if len(d.owned) > 0 {
		d.note("Each variant has its own ", listed(d.owned), ", thin and in its colour.")
	}
}
