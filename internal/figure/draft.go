package figure

import (
	"math"
	"slices"
	"strings"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/model"
)

// A draft is a scene in the making, with the sentences that describe it.
type draft struct {
	*Figure
	chart     *chart
	view      View
	layers    []Layer
	charts    []*chart // of each layer; nil where it lacks a state of the axes
	scene     scene.Scene
	sentences []string
	owned     []string // what the layers do not share
}

// add appends the items that have anything to show.
func (d *draft) add(items ...scene.Item) {
	for _, item := range items {
		if slices.ContainsFunc(item.Paths, func(path scene.Floats) bool { return len(path) > 0 }) {
			d.scene.Items = append(d.scene.Items, item)
		}
	}
}

func (d *draft) say(words ...string) { d.sentences = append(d.sentences, strings.Join(words, "")) }

// note says something in the picture as well as in its description.
func (d *draft) note(words ...string) {
	if note := strings.Join(words, ""); !slices.Contains(d.scene.Notes, note) {
		d.scene.Notes = append(d.scene.Notes, note)
		d.say(note)
	}
}

func (d *draft) overlaid() bool { return len(d.layers) > 1 }

func (d *draft) finish() scene.Scene {
	d.noteOwned()
	if !slices.ContainsFunc(d.layers, Layer.hasAnswer) {
		lacking := map[bool]string{true: "no verdict",
			false: "no bound"}[d.question().Traits().Answer == model.AVerdict]
		d.note("The system alone, with ", lacking, ".")
	} else if label := d.layers[0].Label; label != "" && !d.overlaid() {
		d.note("For ", label, ".")
	}
	var names []string
	headed := false
	for _, item := range scene.Named(d.scene.Items) {
		if item.Simulated && !headed {
			headed, item.Legend = true, scene.SimulatedHeading+" "+item.Legend
		}
		names = append(names, item.Legend)
	}
	if len(names) > 0 {
		d.say("The legend reads: ", strings.Join(names, "; "), ".")
	}
	d.scene.Description = strings.Join(d.sentences, " ")
	return d.scene
}

// number writes the value of a state at a coordinate, to about a thousandth of a width of coordinates.
func (s state) number(coordinate, width float64) string {
	unit := math.Pow(10, math.Round(math.Log10(s.radius*width/1000)))
	value := math.Round(s.value(coordinate)/unit) * unit
	return layout.Number(value, int(math.Log10(max(math.Abs(value)/unit, 1))+1.000001))
}

// introduce says what the axes are, and labels a slice as one.
func (d *draft) introduce(kind string) {
	var ranges []string
	for axis, s := range d.chart.axes {
		low, high := d.extentOf(axis)
		ranges = append(ranges, s.span(s.coordinate(low), s.coordinate(high)))
	}
	d.say(kind, " of ", listed(ranges), ".")
	if len(d.chart.others) > 0 {
		d.note("Slice at ", d.chart.describeSlice(), ".")
	}
	d.noteFurtherStates()
}

func (s state) span(low, high float64) string {
	width := max(high-low, 1e-9)
	return s.label() + " from " + s.number(low, width) + " to " + s.number(high, width)
}

// describeSlice gives the fixed states, with each run of equal values as one.
func (c *chart) describeSlice() string {
	var runs []string
	value := func(i int) string { return c.others[i].number(c.others[i].read(c.base), 2) }
	for first, last := 0, 0; first < len(c.others); first = last {
		var names []string
		for ; last < len(c.others) && value(last) == value(first); last++ {
			names = append(names, c.others[last].label())
		}
		if len(names) > 4 {
			names = []string{names[0], "…", names[len(names)-1]}
		}
		runs = append(runs, strings.Join(append(names, value(first)), " = "))
	}
	const mostRuns = 5
	if len(runs) > mostRuns {
		runs = append(runs[:mostRuns-1], "…", runs[len(runs)-1])
	}
	return strings.Join(runs, ", ")
}

// describeShape says how far a set reaches.
func (c *chart) describeShape(s shape) string {
	points := slices.Concat(slices.Concat(s.loops...), slices.Concat(s.curves...))
	for _, t := range s.mesh.Triangles {
		points = append(points, s.mesh.Points[t[0]])
	}
	low, high := extent(points)
	var spans []string
	for axis, state := range c.axes {
		spans = append(spans, state.span(low[axis], high[axis]))
	}
	return listed(spans)
}

func listed(parts []string) string {
	last := len(parts) - 1
	if last < 1 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}
