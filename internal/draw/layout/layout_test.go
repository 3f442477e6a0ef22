package layout

import (
	"math"
	"slices"
	"strings"
	"testing"

	"corral/internal/draw/scene"
)

var desk = scene.Viewport{Width: 640, Height: 560}

func marksOf[M Mark](d Drawing) (found []M) {
	for _, mark := range d.Marks {
		if m, ok := mark.(M); ok {
			found = append(found, m)
		}
	}
	return found
}

func (t Text) plain() (text string) {
	for _, run := range t.Runs {
		text += run.Text
	}
	return text
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale  scene.Scale
		lo, hi float64
		want   string
	}{
		{"", -1.1, 1.1, "−1 −0.5 0 0.5 1"},
		{"", 0.1, 0.7, "0.1 0.2 0.3 0.4 0.5 0.6 0.7"},
		{"", 1e6 - 1, 1e6 + 1, "999999 999999.5 1000000 1000000.5 1000001"},
		{"", -1e-6, 1e-6, "−10⁻⁶ −5×10⁻⁷ 0 5×10⁻⁷ 10⁻⁶"},
		{"", 0, 4e9, "0 10⁹ 2×10⁹ 3×10⁹ 4×10⁹"},
		{scene.Angular, -3.3, 3.3, "−π −π/2 0 π/2 π"},
		{scene.Whole, 0, 2, "0 1 2"},
		{scene.Logarithmic, 0.004, 30, "0.01 0.1 1 10"},
		{scene.Logarithmic, 0.9, 12, "1 2 5 10"},
		{scene.Logarithmic, 1e-12, 10, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰"},
		{scene.Unmarked, 0, 1, ""},
	} {
		var labels []string
		for _, tick := range ticksOf(c.scale, c.lo, c.hi, 24, false) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); got != c.want {
			t.Errorf("%q from %v to %v: got %s, want %s", c.scale, c.lo, c.hi, got, c.want)
		}
	}
}

func TestLoneLettersAreItalic(t *testing.T) {
	want := []Run{{"a set in ", false, 0, false}, {"x", true, 0, false}, {"1", false, -1, false},
		{"2", false, 1, false}}
	if got := runsOf("a set in "+Name("x_1")+Superscript(2), false); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestNoTextOverlapsOrLeavesThePage(t *testing.T) {
	var items []scene.Item
	for _, name := range []string{"outer set, v ≥ 0", "X", "stays in X", "leaves X", "stable equilibrium",
		strings.Repeat("long ", 40)} {
		items = append(items, scene.Item{Kind: scene.Lines, Legend: name})
	}
	crowd := scene.Item{Kind: scene.Labels, Anchor: scene.Beside, Paths: make([]scene.Floats, 1)}
	for i := range 200 {
		crowd.Paths[0], crowd.Texts = append(crowd.Paths[0], math.Sin(float64(i)), math.Cos(float64(7*i))),
			append(crowd.Texts, "x₁²x₂")
	}
	usual, far, tiny := scene.Axis{Label: "x", Min: -1, Max: 1}, scene.Axis{Label: "prey", Min: 1e6 - 1, Max: 1e6 + 1},
		scene.Axis{Label: "y", Min: -1e-6, Max: 1e-6}
	for _, s := range []scene.Scene{
		{Axes: []scene.Axis{usual, usual}, Items: append(items, crowd),
			Notes: []string{strings.Repeat("A note. ", 20)}},
		{Axes: []scene.Axis{far, tiny}},
		{Axes: []scene.Axis{tiny, far}},
		{Axes: []scene.Axis{usual, usual, usual}, Items: items},
		{Axes: []scene.Axis{far, tiny, far}},
	} {
		for _, view := range []scene.Viewport{desk, {Width: 360, Height: 400},
			{Width: 1600, Height: 1000, Camera: scene.Camera{Turn: 130, Tilt: 30}}} {
			var boxes []Rect
			for _, text := range marksOf[Text](Lay(s, view)) {
				width := 0.0
				for _, run := range text.Runs {
					size, _ := run.Metrics()
					width += widthOf(run.Text) * min(size, 1) * text.Size
				}
				left := text.At.X - text.Align*width
				box := Rect{left, text.At.Y - 0.72*text.Size, left + width, text.At.Y}
				if text.Upwards {
					box = Rect{text.At.X - 0.72*text.Size, text.At.Y - width/2, text.At.X, text.At.Y + width/2}
				}
				if slices.ContainsFunc(boxes, box.meets) ||
					!(Rect{0, 0, view.Width, view.Height}).holdsAll(box.corners()) {
					t.Errorf("at width %v, %q is in the way or off the page", view.Width, text.plain())
				}
				boxes = append(boxes, box)
			}
			if len(boxes) < 6 {
				t.Errorf("at width %v there are only %d texts", view.Width, len(boxes))
			}
		}
	}
}

func TestAPlaneKeepsItsAspectAndClips(t *testing.T) {
	s := scene.Scene{Axes: []scene.Axis{{Min: -1, Max: 1}, {Min: -1, Max: 1}}, Aspect: 1, Bare: true,
		Items: []scene.Item{
			{Kind: scene.Region, Paths: []scene.Floats{{0, 0, 1e9, 0, 1e9, 1e9, 0, 1e9}}},
			{Kind: scene.Lines, Paths: []scene.Floats{{-1e9, 0, 0, 0, math.NaN(), 0, 0, 0.5, 0, 1e9}}},
		}}
	d := Lay(s, desk)
	plot, w := d.Frame.Rect, d.Frame.Window
	if math.Abs((w[1]-w[0])/plot.width()-(w[3]-w[2])/plot.height()) > 1e-12 || w[2] != -1 || w[1] <= 1 {
		t.Errorf("the window is %v in %v", w, plot)
	}
	quarter := Rect{plot.centre().X, plot.Top, plot.Right, plot.centre().Y}.grown(1e-3)
	if loops := marksOf[Fill](d)[0].Loops; !quarter.holdsAll(loops[0]) ||
		pathLength(closed(loops[0])) < plot.width()+plot.height()-0.1 {
		t.Errorf("the region is %v", loops)
	}
	if paths := marksOf[Stroke](d)[0].Paths; len(paths) != 2 || !plot.grown(1e-3).holdsAll(slices.Concat(paths...)) {
		t.Errorf("the line is %v", paths)
	}
}

func TestASenselessWindowGivesTheHomeView(t *testing.T) {
	s := scene.Scene{Axes: []scene.Axis{{Min: 1, Max: 3}, {Min: 1, Max: 100, Scale: scene.Logarithmic}}}
	for _, window := range [][4]float64{{2, 2, 5, 4}, {math.NaN(), 1, -1, 1}, {-1e308, 1e308, 0, 1},
		{1, 1 + 1e-15, 1e-320, 1e308}} {
		view := desk
		view.Camera.Window = &window
		if w := Lay(s, view).Frame.Window; w[0] != 1 || w[1] != 3 || math.Abs(w[2]-1)+math.Abs(w[3]-100) > 1e-9 {
			t.Errorf("%v gives %v", window, w)
		}
	}
}

func TestDashes(t *testing.T) {
	got := Stroke{Paths: [][]Point{{{0, 0}, {4, 0}, {4, 8}}}, Dash: []float64{6, 4}}.Dashes()
	if want := [][]Point{{{0, 0}, {4, 0}, {4, 2}}, {{4, 6}, {4, 8}}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v", got)
	}
}

// octahedron has its corners at ±0.6 on each axis.
func octahedron() scene.Item {
	corners := scene.Floats{0.6, 0, 0, -0.6, 0, 0, 0, 0.6, 0, 0, -0.6, 0, 0, 0, 0.6, 0, 0, -0.6}
	return scene.Item{Kind: scene.Mesh, Color: scene.Blue, Paths: []scene.Floats{corners}, Normals: corners,
		Triangles: scene.Floats{0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5}}
}

func TestASurfaceHidesWhatLiesBehindIt(t *testing.T) {
	// The eye looks along the y axis from −y, and each line runs across at its own depth.
	view, axis := desk, scene.Axis{Min: -1, Max: 1}
	view.Camera = scene.Camera{Turn: -90 - homeTurn, Tilt: -homeTilt}
	for _, c := range []struct{ depth, full, dimmed float64 }{{-0.9, 2, 0}, {0, 1, 1}, {0.9, 1, 0}} {
		line := scene.Item{Kind: scene.Lines, Color: scene.Orange,
			Paths: []scene.Floats{{-1, c.depth, 0.1, 1, c.depth, 0.1}}}
		d := Lay(scene.Scene{Axes: []scene.Axis{axis, axis, axis}, Bare: true,
			Items: []scene.Item{line, octahedron()}}, view)
		surface := marksOf[Surface](d)[0]
		unit, lengths := (surface.Points[0].X-surface.Points[1].X)/1.2, map[bool]float64{}
		for _, s := range marksOf[Stroke](d) {
			for _, path := range s.Paths {
				if s.Color.R == scene.Orange.In(false).R {
					lengths[s.Color.A == 0xff] += pathLength(path) / unit
				}
			}
		}
		if math.Abs(lengths[true]-c.full) > 0.05 || math.Abs(lengths[false]-c.dimmed) > 0.05 {
			t.Errorf("at depth %v, %.2f is seen in full and %.2f dimmed", c.depth, lengths[true], lengths[false])
		}
		for _, facet := range surface.Facets {
			if !slices.Contains(facet[:], 3) {
				t.Errorf("the facet %v faces away", facet)
			}
		}
		if outline := surface.Bands()[0].Loops[0]; math.Abs(pathLength(outline)/unit-2.4*math.Sqrt2) > 0.06 {
			t.Errorf("the darkest band is %v round", pathLength(outline)/unit)
		}
	}
}

func TestTheSelectedThingIsHighlighted(t *testing.T) {
	edges := scene.Item{Kind: scene.Lines, Color: scene.Faint, Paths: []scene.Floats{{0, 0, 1, 0}, {0, 1, 1, 1}},
		IDs: []string{"low", "high"}}
	view := desk
	view.Selected = "high"
	d := Lay(scene.Scene{Axes: []scene.Axis{{Min: -1, Max: 2}, {Min: -1, Max: 2}}, Bare: true,
		Items: []scene.Item{edges}}, view)
	if s := marksOf[Stroke](d); len(s) != 2 || s[1].Width <= s[0].Width || !slices.Equal(s[1].Paths[0], s[0].Paths[1]) {
		t.Errorf("got %v", s)
	}
}
