package figure

import (
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/frame"
	"corral/internal/model"
)

// field draws arrows on a lattice that stays in place as the window is dragged.
func (d *draft) field() {
	const arrows, mostArrows = 17, 40 // across the shorter and the longer side of the window
	c := d.chart
	if d.isMap() || d.claim.Problem.IsStatic || d.overlaid() || !d.shows(d.view, fieldLayer) {
		return
	}
	steps := [2]float64{1, 1} // of equal length on the page
	widths := [2]float64{c.window[0][1] - c.window[0][0], c.window[1][1] - c.window[1][0]}
	if len(c.axes) == 2 {
		steps[1] = c.axes[0].radius / (c.axes[1].radius * c.aspect())
	} else {
		widths[1] = widths[0]
	}
	step := max(min(widths[0], widths[1]/steps[1])/arrows, max(widths[0], widths[1]/steps[1])/mostArrows)
	step = 2.0 / 16 * math.Exp2(math.Round(2*math.Log2(step*16/2))/2)
	places := [2][]float64{{0}, {0}}
	for axis, s := range c.axes {
		spacing, limit := step*steps[axis], math.Inf(1)
		if c.framed || s.isAngle {
			limit = s.reach() - spacing/3
		}
		places[axis] = nil
		for k := math.Floor(c.window[axis][0]/spacing-0.3*widths[axis]/spacing) +
			0.5; k*spacing < c.window[axis][1]+0.3*widths[axis]; k++ {
			if math.Abs(k*spacing) < limit {
				places[axis] = append(places[axis], k*spacing)
			}
		}
	}
	var data scene.Floats
	rate := make([]float64, d.system.States)
	for _, y := range places[1] {
		for _, x := range places[0] {
			if point := c.lift(level.Point{x, y}); d.x.margin(point) >= 0 {
				d.system.Field(rate, point)
				var direction [2]float64
				for axis, s := range c.axes {
					direction[axis] = s.rate(point, rate)
				}
				if direction != [2]float64{} {
					data = append(append(data, c.path(level.Point{x, y})...), direction[:]...)
				}
			}
		}
	}
	d.add(scene.Item{Kind: scene.Field, Paths: []scene.Floats{data}, Color: scene.Faint, Legend: d.fieldName()})
}

// rate returns how fast a state changes in the user's units, from the rates of the scaled variables.
func (s state) rate(point, rates []float64) float64 {
	if i := s.variable; s.isAngle {
		return point[i+1]*rates[i] - point[i]*rates[i+1]
	}
	return s.radius * rates[s.variable]
}

// fieldName gives the field a place in the legend where it is not the whole truth.
func (d *draft) fieldName() string {
	switch {
	case d.hasRole(model.Input):
		return "field, central input"
	case d.usesTime():
		return "field at t = 0"
	case len(d.chart.others) > 0:
		return "field, projected"
	}
	return ""
}

func (f *Figure) usesTime() bool {
	p := f.system.Problem
	time := slices.IndexFunc(p.Variables, func(v model.Variable) bool { return v.Role == model.Time })
	return slices.Contains(frame.Reads(p, p.Dynamics...), time)
}
