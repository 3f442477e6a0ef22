package figure

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"corral/internal/check"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/narrate"
)

// lyapunov draws the level sets of V, where its derivative is positive, and the neighbourhood in which it serves.
func (d *draft) lyapunov() {
	l, c := d.claim.Lyapunov, d.chart
	if d.hasInner() && d.claim.Verdict != check.GloballyStable && d.claim.Verdict != check.Unstable {
		legend := map[bool]string{true: "no trajectory leaves", false: "converges"}[d.claim.Verdict == check.Stable]
		d.innerSet(c.cutEither(d.inner, set{}, d.witnesses(c)), legend)
	}
	defer d.markEquilibrium()
	if l == nil {
		return
	}
	v, change := d.functions[0], d.functions[1]
	d.noteFormula(v.name, narrate.LyapunovText(d.claim))
	d.noteFormula(change.name, l.Derivative.Text(d.claim.Problem.Names()))
	if len(c.axes) != 2 {
		return
	}
	// Rounding blurs a derivative that vanishes on a curve, or everywhere.
	const blur = 1e-9
	if rising := change.plus(-blur * change.size()); !l.Derivative.IsZero() {
		style := scene.Item{Color: scene.Gold, Opacity: 0.16, Legend: change.name + " > 0"}
		d.add(c.items(c.cut(set{inequalities: []function{rising}}, nil), style)...)
	}
	if d.claim.Verdict == check.Unstable {
		repelling := set{inequalities: []function{v, d.scaled(l.Within)}}
		style := scene.Item{Color: scene.Orange, Opacity: 0.2, Width: 1.6, Legend: v.name + " > 0 and rises"}
		d.add(c.items(c.cut(repelling, nil), style)...)
	}
	d.contours(v, set{}, "level sets of "+v.name)
}

func (d *draft) noteFormula(name, formula string) {
	const longest = 60
	if text := Typeset(strings.ReplaceAll(formula, "*", " ")); utf8.RuneCountInString(text) <= longest {
		d.note(name, " = ", text)
	}
}

// contours draws level sets of a function, within a set, that part the plane into bands of about equal width.
func (d *draft) contours(fn function, within set, legend string) {
	const count, intervals = 8, 40
	var values []float64
	for _, point := range d.gridPoints(d.chart, intervals) {
		values = append(values, fn.At(point))
	}
	slices.Sort(values)
	style := scene.Item{Kind: scene.Lines, Color: scene.Blue, Width: 1, Opacity: 0.75, Legend: legend}
	for k := 1; k <= count && len(values) > 0; k++ {
		share := math.Pow(float64(k)/(count+1), 2) // of the area, which grows as the square of a width
		s := d.chart.cut(within.and(set{equations: []function{fn.plus(-values[int(share*float64(len(values)))])}}), nil)
		style.Paths = append(style.Paths, d.chart.paths(s.curves)...)
	}
	d.add(style)
}

// objective draws the level sets of what a text with no dynamics optimises.
func (d *draft) objective() {
	if len(d.chart.axes) == 2 && !d.overlaid() {
		d.contours(d.scaled(d.claim.Problem.Observable), d.x, "level sets of "+d.observableName())
	}
	d.noteBound()
}

func (d *draft) noteBound() {
	if d.hasBound() && !d.overlaid() {
		d.note(d.observableName(), d.relation(), d.boundText())
	}
}

// extent draws a bound on the attractor, which in space would hide it, and so is only written.
func (d *draft) extent() {
	if d.boundCurves(); len(d.chart.axes) != 2 {
		d.noteBound()
	}
}

// graph draws a function over the one state, and returns its values.
func (d *draft) graph(fn function, style scene.Item) []float64 {
	c := d.chart
	lines := c.lines()
	lines[0] = slices.DeleteFunc(lines[0], func(x float64) bool { return math.Abs(x) > 4*c.reach(c.axes[0]) })
	values := c.section(fn).Sample(lines)
	style.Kind, style.Paths, style.Width, style.Legend = scene.Lines, make([]scene.Floats, 1), 2, layout.Name(fn.name)
	var inSight []float64
	for k, value := range values {
		style.Paths[0] = append(style.Paths[0], c.axes[0].value(lines[0][k]), value)
		if math.Abs(lines[0][k]) <= c.reach(c.axes[0]) {
			inSight = append(inSight, value)
		}
	}
	d.add(style)
	return inSight
}

// heights returns an axis that shows the middle of some values, and all of the marks.
func heights(values []float64, marks ...float64) *scene.Axis {
	values = slices.DeleteFunc(values, func(y float64) bool { return !(math.Abs(y) < 1e250) })
	if slices.Sort(values); len(values) > 0 {
		marks = append(marks, values[len(values)/10], values[len(values)*9/10])
	}
	low, high := slices.Min(marks), slices.Max(marks)
	if low == high {
		low, high = low-1, high+1
	}
	return &scene.Axis{Min: low - 0.15*(high-low), Max: high + 0.15*(high-low)}
}

func (d *draft) lyapunovGraphs() *scene.Axis {
	if d.claim.Lyapunov == nil {
		return nil
	}
	return heights(slices.Concat(d.graph(d.functions[0], scene.Item{Color: scene.Blue}),
		d.graph(d.functions[1], scene.Item{Color: scene.Purple, Dash: scene.Dashed})), 0)
}

func (d *draft) objectiveGraph() *scene.Axis {
	objective := d.scaled(d.claim.Problem.Observable)
	objective.name = d.observableName()
	values := d.graph(objective, scene.Item{Color: scene.Ink})
	if d.hasBound() {
		d.rule(d.bound(), scene.Item{Color: scene.Blue, Width: 2, Dash: scene.Dashed, Legend: "bound"})
	}
	return heights(values, d.bound())
}

// relaxationGraphs draws v and w, up to a height that shows what matters of them. Far from the set, v is often huge.
func (d *draft) relaxationGraphs() *scene.Axis {
	const lowest, highest = 1.2, 4
	if len(d.functions) == 0 {
		return nil
	}
	d.rule(1, scene.Item{Color: scene.Muted, Width: 1, Dash: scene.Dotted})
	top := 0.0
	for i, fn := range d.functions {
		if fn.name == "w" {
			top = slices.Max(d.graph(fn, scene.Item{Color: scene.Purple, Dash: scene.Dashed}))
		} else {
			d.graph(fn, [...]scene.Item{{Color: scene.Blue}, {Color: scene.Sky, Dash: scene.DashDot}}[i%2])
		}
	}
	if top = min(top, highest); !(top > lowest) {
		top = lowest
	}
	return &scene.Axis{Min: -0.6 * top, Max: 1.15 * top}
}
