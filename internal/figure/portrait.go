package figure

import (
	"corral/internal/draw/scene"
	"corral/internal/model"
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
	d.picture.proved(d)
	d.ofEach("start or target", d.picture.given)
	if len(d.chart.axes) == 2 {
		d.field()
	}
	d.nullclines()
	d.ofEach("trajectories", (*draft).trajectories)
	d.manifolds()
	d.restPoints()
}

// domain draws X. In space the walls of the plot are a box's, and any other X is shown by three sections.
func (d *draft) domain() {
	style := scene.Item{Kind: scene.Lines, Color: scene.Muted, Width: 1.25, Legend: "X"}
	switch c := d.chart; {
	case d.x.isEverything(), d.question() == model.Stability:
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
			style.Paths = append(style.Paths, c.outlines(d.x, fixed, 0)...)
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

// bound returns the result's bound, or 0 where it has none.
func (f *Figure) bound() float64 {
	if !f.hasBound() {
		return 0
	}
	return *f.claim.Bound
}

// boundCurves draws where the observable equals its bound.
func (d *draft) boundCurves() {
	if len(d.chart.axes) != 2 {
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
