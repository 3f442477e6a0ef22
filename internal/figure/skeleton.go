package figure

import (
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/orbit"
)

// isPlanarFlow reports whether the system has one velocity at each point of a plane, and so nullclines.
func (f *Figure) isPlanarFlow() bool {
	return len(f.states) == 2 && !f.isMap() && len(f.x.equations) == 0 && !f.hasRole(model.Input) && !f.usesTime()
}

// A component is the rate of one state over a chart, on a scale on which a typical rate is 1.
type component struct {
	*Figure
	chart *chart
	state state
	rates []float64
}

func (g component) At(a level.Point) float64 {
	point := g.chart.lift(a)
	g.system.Field(g.rates, point)
	return g.state.rate(point, g.rates) / g.state.radius * g.system.Pace()
}

func (g component) Sample(lines level.Lines) []float64 {
	values := make([]float64, 0, len(lines[0])*len(lines[1]))
	for _, y := range lines[1] {
		for _, x := range lines[0] {
			values = append(values, g.At(level.Point{x, y}))
		}
	}
	return values
}

// nullclines draws where the rate of each state changes sign.
func (d *draft) nullclines() {
	if d.overlaid() || !d.isPlanarFlow() || !d.shows(d.view, nullclineLayer) {
		return
	}
	c, lines := d.chart, d.chart.lines()
	// A loop around the positive rates also runs along the border of the grid, which is therefore moved out of X.
	const wider, kept = 1.04, 1.001
	var ends level.Point
	for axis, line := range lines[:2] {
		ends[axis] = line[len(line)-1]
		lines[axis] = slices.Concat([]float64{-wider * ends[axis]}, line, []float64{wider * ends[axis]})
	}
	margin := func(a level.Point) float64 {
		return min(kept*ends[0]-math.Abs(a[0]), kept*ends[1]-math.Abs(a[1]), d.x.margin(c.lift(a))+1e-9)
	}
	for axis, s := range c.axes {
		rate := component{d.Figure, c, s, make([]float64, d.system.States)}
		grid := level.NewGrid(lines, []level.Function{rate}, nil)
		d.add(scene.Item{
			Kind: scene.Lines, Paths: c.paths(level.Where(grid.Loops(), margin)), Width: 1.6,
			Color:  [...]scene.Color{scene.Brown, scene.Sky}[axis],
			Dash:   [...]scene.Dash{scene.DashDot, scene.Dotted}[axis],
			Legend: "nullcline " + s.label() + "′ = 0", Simulated: true,
		})
	}
}

// saddles returns those whose manifolds can be followed. With a horizon, no trajectory is followed past it.
func (f *Figure) saddles() []equilibrium {
	isOther := func(e equilibrium) bool { return e.kind != saddle || f.system.Horizon > 0 }
	return slices.DeleteFunc(slices.Clone(f.equilibria()), isOther)
}

func (d *draft) showsManifolds() bool {
	return !d.overlaid() && d.isPlanarFlow() && d.shows(d.view, manifoldLayer) && len(d.saddles()) > 0
}

// manifolds follows the two eigenvectors of each saddle: the unstable one forward in time, and the stable one back.
func (d *draft) manifolds() {
	const offset, steps, length = 5e-4, 1200, 30
	if !d.showsManifolds() {
		return
	}
	styles := []scene.Item{
		{Color: scene.Orange, Width: 2, Arrow: scene.Midway, Legend: "unstable manifold"},
		{Color: scene.Purple, Width: 2.8, Arrow: scene.Midway, Legend: "stable manifold"},
	}
	for k, style := range styles {
		course := orbit.Course{Backward: k == 1, Steps: steps, Tolerance: 1e-7, Spacing: d.chart.spacing()}
		var branches []track
		for _, e := range d.saddles() {
			for _, side := range []float64{offset, -offset} {
				t, _ := d.follow(d.chart, d.moved(e.point, e.eigenvector(k), side), course, length)
				if course.Backward {
					slices.Reverse(t.points)
				}
				branches = append(branches, t)
			}
		}
		d.add(d.trackItem(branches, style))
	}
}

// eigenvector returns a unit vector for the k-th of two real eigenvalues. It is normal to the rows of J − λ.
func (e equilibrium) eigenvector(k int) []float64 {
	j, value := e.jacobian, real(e.eigenvalues[k])
	x, y := j.At(0, 1), value-j.At(0, 0)
	if u, v := value-j.At(1, 1), j.At(1, 0); math.Hypot(u, v) > math.Hypot(x, y) {
		x, y = u, v
	}
	return []float64{x / math.Hypot(x, y), y / math.Hypot(x, y)}
}
