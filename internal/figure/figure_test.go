package figure

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"corral/engine"
	"corral/internal/draw/scene"
)

const (
	// The invariant set of this one is the disc of radius ½.
	repelling = "x' = (x^2 + y^2 - 1/4) x\ny' = (x^2 + y^2 - 1/4) y\nx, y in [-1, 1]\ndegree: 8\n"
	inSpace   = "r = x^2 + y^2 + z^2 - 1/4\nx' = r x\ny' = r y\nz' = r z\nx, y, z in [-1, 1]\ndegree: 6\n"
	transient = "x' = -x + 8y\ny' = -y\nx, y in [-3, 3]\nfind: max x^2\nstart: x^2 + y^2 <= 1\nhorizon: 0.5\n" +
		"degree: 4\n"
)

var solved = map[string]*engine.Result{}

// resultOf returns a copy of a solved problem, which a test may change at its top level.
func resultOf(t testing.TB, text string) *engine.Result {
	t.Helper()
	if solved[text] == nil {
		result, err := engine.Solve([]byte(text), engine.Options{SkipEstimates: true})
		if err != nil || result.Status == engine.Failed {
			t.Fatal(result, err)
		}
		solved[text] = result
	}
	result := *solved[text]
	return &result
}

func prepare(t testing.TB, result *engine.Result) *Figure {
	t.Helper()
	f, err := New(result)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func figureOf(t testing.TB, text string) *Figure { return prepare(t, resultOf(t, text)) }

// withV returns the figure of a result whose v is Σ coefficients[k]·xᵃyᵇ…, for sets that no solve would give.
func withV(t testing.TB, text string, exponents [][]int, coefficients ...float64) *Figure {
	result := resultOf(t, text)
	v := engine.Function{Name: "v", Basis: "monomial", Exponents: exponents, Coefficients: coefficients}
	result.Parts = []engine.Part{{Functions: []engine.Function{v}}}
	result.Sets = &engine.Sets{Outer: engine.Set{Conditions: []engine.Condition{{Function: v}}},
		Frames: result.Sets.Frames}
	return prepare(t, result)
}

func find(s scene.Scene, legend string) (scene.Item, bool) {
	at := slices.IndexFunc(s.Items, func(item scene.Item) bool { return strings.HasPrefix(item.Legend, legend) })
	if at < 0 {
		return scene.Item{}, false
	}
	return s.Items[at], true
}

func itemOf(t testing.TB, s scene.Scene, legend string) scene.Item {
	t.Helper()
	item, found := find(s, legend)
	if !found {
		t.Fatalf("nothing is named %q: %s", legend, s.Description)
	}
	return item
}

// covers reports whether a region holds a point, by the even-odd rule.
func covers(region scene.Item, x, y float64) (inside bool) {
	for _, loop := range region.Paths {
		for i := 0; i < len(loop); i += 2 {
			a, b := loop[i:], loop[(i+2)%len(loop):]
			if (a[1] > y) != (b[1] > y) && x < a[0]+(y-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
				inside = !inside
			}
		}
	}
	return inside
}

func wantNote(t testing.TB, s scene.Scene, note string) {
	t.Helper()
	if !strings.Contains(strings.Join(s.Notes, " "), note) || !strings.Contains(s.Description, note) {
		t.Errorf("the notes are %q, without %q", s.Notes, note)
	}
}

func TestTheRegionIsWhereTheFunctionsSay(t *testing.T) {
	for name, text := range map[string]string{
		"box":       repelling,
		"triangle":  "x' = (x^2 - 1/4) x\ny' = -y\nx >= -1\ny >= -1\nx + y <= 1\nx, y in [-1, 2]\ndegree: 6",
		"far away":  "x' = 1000000 - x\ny' = y (4e12 y^2 - 1)\nx in [999999, 1000001]\ny in [-1e-6, 1e-6]\ndegree: 6",
		"angle":     "angle: a\na' = w\nw' = -sin(a) - 0.2 w\nw in [-1, 1]\ndegree: 6",
		"attractor": "x' = 2y\ny' = -0.8x - 10(x^2 - 0.21) y\nx, y in [-1.1, 1.1]\nfind: attractor\ndegree: 8",
		"attraction": "x' = y\ny' = u\nx, y in [-1, 1]\ninput: u in [-1, 1]\nfind: attraction\n" +
			"target: x^2 + y^2 <= 0.01\nhorizon: 1\ndegree: 4",
		"map":        "x+ = x^2 - y^2 - 0.7\ny+ = 2 x y + 0.2\nx, y in [-1.5, 1.5]\ndegree: 6\ndiscount: 0.5",
		"subsystems": "x' = (x^2 - 1/4) x\ny' = (y^2 - 1/9) y\nx, y in [-1, 1]\nsparsity: subsystems\ndegree: 8",
	} {
		for _, view := range []View{{}, {Set: "w"}} {
			f := figureOf(t, text)
			s := f.Scene(view)
			region, counts := itemOf(t, s, "outer set"), map[bool]int{}
			const points = 400
			for k := range points {
				at := func(axis int, stride float64) float64 {
					return s.Axes[axis].Min + math.Mod(0.3+stride*float64(k), 1)*(s.Axes[axis].Max-s.Axes[axis].Min)
				}
				x, y := at(0, 0.7548776662), at(1, 0.5698402910)
				inSet := strings.HasSuffix(f.Probe(view, x, y), "in the outer set")
				if counts[inSet]++; covers(region, x, y) != inSet {
					t.Errorf("%s %q: at %s the picture says otherwise", name, view.Set, f.Probe(view, x, y))
				}
			}
			if counts[true] == 0 || counts[false] == 0 {
				t.Errorf("%s: %d of the points are inside", name, counts[true])
			}
		}
	}
}

func TestAPlaneHasItsParts(t *testing.T) {
	f := figureOf(t, repelling)
	s := f.Scene(View{Launched: []map[string]float64{{"x": 0.6, "y": 0}}})
	if region := itemOf(t, s, "outer set"); !covers(region, 0.35, 0.35) || covers(region, 0.95, 0.95) {
		t.Error("the region is not around the disc")
	}
	if rest := itemOf(t, s, "stable node").Paths[0]; len(rest) != 2 || math.Hypot(rest[0], rest[1]) > 1e-6 {
		t.Errorf("the stable equilibria are %v", rest)
	}
	for legend, startsInside := range map[string]bool{"stays in X": true, "leaves X": false} {
		for _, path := range itemOf(t, s, legend).Paths {
			if math.Hypot(path[0], path[1]) < 0.5 != startsInside {
				t.Errorf("one that %s starts at %v", legend, path[:2])
			}
		}
	}
	if path := itemOf(t, s, "launched").Paths[0]; path[0] != 0.6 || math.Abs(path[len(path)-2]-1) > 1e-4 {
		t.Errorf("the launched trajectory runs from %v to %v", path[0], path[len(path)-2])
	}
	isField := func(item scene.Item) bool { return item.Kind == scene.Field }
	for arrow := range slices.Chunk(s.Items[slices.IndexFunc(s.Items, isField)].Paths[0], 4) {
		if x, y := arrow[0], arrow[1]; math.Abs(arrow[2]-(x*x+y*y-0.25)*x)+math.Abs(arrow[3]-(x*x+y*y-0.25)*y) > 1e-12 {
			t.Fatalf("an arrow is %v", arrow)
		}
	}
	bare := f.Scene(View{Hide: []string{fieldLayer, trajectoryLayer}})
	if _, found := find(bare, "stays"); found || slices.ContainsFunc(bare.Items, isField) {
		t.Error("a hidden layer is drawn")
	}
}

func TestZoomingRefinesTheContour(t *testing.T) {
	f := withV(t, repelling, [][]int{{0, 0}, {2, 0}, {0, 2}}, 0.25, -1, -1)
	window := [4]float64{0.29999, 0.30001, 0.39999, 0.40001}
	region, seen := itemOf(t, f.Scene(View{Camera: scene.Camera{Window: &window}}), "outer set"), 0
	for a := range slices.Chunk(region.Paths[0], 2) {
		if a[0] > window[0] && a[0] < window[1] && a[1] > 0 && math.Abs(math.Hypot(a[0], a[1])-0.5) < 1e-9 {
			seen++
		}
	}
	if seen < 100 || !covers(region, -0.45, 0) {
		t.Errorf("%d points of the contour are in the window, or the rest of the set is lost", seen)
	}
}

func TestThinAndEmptySetsAreNamed(t *testing.T) {
	quadratic := [][]int{{0, 0}, {1, 0}, {2, 0}, {0, 2}}
	const at = 0.3021
	for note, coefficients := range map[string][]float64{
		"is empty":              {-0.01, 0, -1, -1},
		"thinner than the line": {1e-10 - at*at, 2 * at, -1, 0},
		"is tiny":               {1e-10 - at*at, 2 * at, -1, -1},
	} {
		s := withV(t, repelling, quadratic, coefficients...).Scene(View{})
		wantNote(t, s, note)
		if region, drawn := find(s, "outer set"); drawn == (note == "is empty") ||
			drawn && math.Abs(region.Paths[0][0]-at) > 1e-4 {
			t.Errorf("%s: the region is %v", note, region.Paths)
		}
	}
}

func TestOneStateIsABandUnderItsFunctions(t *testing.T) {
	s := figureOf(t, "x' = x(x^2 - 1/4)\nx in [-1, 1]\ndegree: 12").Scene(View{})
	band, v := itemOf(t, s, "outer set"), itemOf(t, s, "v").Paths[0]
	if !covers(band, -0.5, 0) || !covers(band, 0.5, 1) || covers(band, 0.9, 0) {
		t.Errorf("the band is %v", band.Paths)
	}
	for a := range slices.Chunk(v, 2) {
		if math.Abs(a[0]) < 1 && covers(band, a[0], 0) != (a[1] >= 0) {
			t.Errorf("v(%v) = %v", a[0], a[1])
		}
	}
}

func TestSpaceAndItsSlices(t *testing.T) {
	f := withV(t, inSpace, [][]int{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}}, 0.36, -1, -1, -1)
	surface := itemOf(t, f.Scene(View{}), "outer set")
	for a := range slices.Chunk(surface.Paths[0], 3) {
		if radius := math.Sqrt(a[0]*a[0] + a[1]*a[1] + a[2]*a[2]); surface.Kind != scene.Mesh ||
			math.Abs(radius-0.6) > 1e-3 {
			t.Fatalf("a point of the %s is at radius %v", surface.Kind, radius)
		}
	}
	view := View{Axes: []string{"z", "x"}, Slice: map[string]float64{"y": 0.48}}
	s := f.Scene(view)
	wantNote(t, s, "Slice at y = 0.48.")
	if disc := itemOf(t, s, "outer set"); s.Axes[0].Label != "z" || !covers(disc, 0.35, 0) || covers(disc, 0.37, 0) {
		t.Error("the slice is not the disc of radius 0.36")
	}
	if c := f.controls(view, false); len(c.Sliders) != 1 || c.Sliders[0] != (Slider{Choice{"y", "y"}, -1, 1, 0.48}) {
		t.Errorf("the sliders are %v", c.Sliders)
	}
	view.Slice["y"] = 0.7
	wantNote(t, f.Scene(view), "does not meet this slice")
}

func TestASetOnACircleIsAnArc(t *testing.T) {
	s := withV(t, "x' = -x y^2\ny' = x^2 y\nx^2 + y^2 = 1\ndegree: 4", [][]int{{0, 0}, {1, 0}}, -0.5, 1).Scene(View{})
	arc := slices.Concat(itemOf(t, s, "outer set").Paths...)
	for a := range slices.Chunk(arc, 2) {
		if math.Abs(math.Hypot(a[0], a[1])-1) > 1e-3 || a[0] < 0.499 {
			t.Fatalf("%v is on the arc", a)
		}
	}
	if len(arc) < 100 {
		t.Errorf("the arc is %v", arc)
	}
}

func TestABoundLiesOverTheBestTrajectory(t *testing.T) {
	f := figureOf(t, transient)
	s := f.Scene(View{})
	bound, peak := itemOf(t, s, "bound").Paths[0], 0.0
	for a := range slices.Chunk(itemOf(t, s, "best found").Paths[0], 2) {
		peak = max(peak, a[1])
	}
	// The largest x² is e⁻¹(1 + 16), at the horizon.
	if math.Abs(peak-17/math.E) > 1e-2 || bound[1] != *f.result.Bound || bound[2] != 0.5 ||
		s.Axes[1].Max <= bound[1] || s.Axes[1].Label != "x²" {
		t.Errorf("the peak is %v, under %v, on %v", peak, bound, s.Axes[1])
	}
	states := f.Scene(View{Show: "states"})
	if curve := itemOf(t, states, "x² = ").Paths[0]; math.Abs(curve[0]*curve[0]-bound[1]) > 1e-3 ||
		!covers(itemOf(t, states, "start"), 0.7, 0.7) {
		t.Errorf("the curve of the bound starts at %v", curve[:2])
	}
}

func TestAPrintedBoundIsStillOne(t *testing.T) {
	for _, c := range []struct {
		find  string
		bound float64
		want  string
	}{{"max", 1.000001, "1.0001"}, {"max", -1.000001, "−1"}, {"max", 2.5, "2.5"}, {"min", 1.99999, "1.9999"},
		{"min", -3.00001e-9, "−3.0001×10⁻⁹"}} {
		result := resultOf(t, strings.Replace(transient, "max", c.find, 1))
		result.Bound = &c.bound
		if got := prepare(t, result).boundText(); got != c.want {
			t.Errorf("%s %v is printed as %s", c.find, c.bound, got)
		}
	}
}

func TestTypeset(t *testing.T) {
	for text, want := range map[string]string{
		"For mu = -0.5 and phi0 = 1e-7, the long-time mean of x1^2-y": "For μ = −0.5 and φ₀ = 1×10⁻⁷, the long-time mean of x₁²−y",
		"2x1*alpha-beta^12 is at most 5.7e14.":                        "2x₁·α−β¹² is at most 5.7×10¹⁴.",
		"x^(2) 3e é^":                                                 "x^(2) 3e é^",
	} {
		if got := Typeset(text); got != want {
			t.Errorf("%s is set as %s", text, got)
		}
	}
}

func unsolved(t testing.TB, text string) scene.Scene {
	return prepare(t, &engine.Result{Status: engine.Failed, Problem: text}).Scene(View{})
}

func TestACurveOfEquilibriaIsNoHeapOfRings(t *testing.T) {
	plane := unsolved(t, repelling)
	for a := range slices.Chunk(itemOf(t, plane, "non-isolated").Paths[0], 2) {
		if math.Abs(math.Hypot(a[0], a[1])-0.5) > 1e-6 {
			t.Errorf("%v is not on the circle", a)
		}
	}
	for _, s := range []scene.Scene{plane, unsolved(t, inSpace)} {
		if rings, found := find(s, "equilibrium"); found {
			t.Errorf("there are rings at %v", rings.Paths)
		}
	}
	// A multiple root is isolated all the same.
	for _, rate := range []string{"x^2", "x^3"} {
		itemOf(t, unsolved(t, "x' = "+rate+"\ny' = y\nx, y in [-1, 1]\ndegree: 4"), "equilibrium")
	}
}

func TestAPositionIsPlottedAgainstItsVelocity(t *testing.T) {
	s := unsolved(t, "p' = u\nq' = v\nu' = -p - q\nv' = -q\np, q, u, v in [-1, 1]\ndegree: 2")
	if s.Axes[0].Label != "p" || s.Axes[1].Label != "u" {
		t.Errorf("the axes are %v", s.Axes)
	}
}

func TestAStartSetThatTouchesXHasTrajectories(t *testing.T) {
	const text = "N = 12\na[n]' = -n a[n] for n in 1..N\nq = sum(i^2 a[i]^2 for i in 1..N)\n" +
		"sum(a[i]^2 for i in 1..N) <= 1\nfind: max q\nstart: q = 1\ndegree: 2"
	itemOf(t, unsolved(t, text), "best found")
}

func TestAFailedResultDrawsNoBound(t *testing.T) {
	for _, text := range []string{repelling, inSpace, transient} {
		failed := resultOf(t, text)
		failed.Status, failed.Bound, failed.Parts, failed.Sets = engine.Failed, nil, nil, nil
		for _, s := range []scene.Scene{prepare(t, failed).Scene(View{}),
			prepare(t, failed).Scene(View{Show: "states"}), unsolved(t, text)} {
			if wantNote(t, s, "no bound"); slices.ContainsFunc(s.Items,
				func(item scene.Item) bool { return item.Color == scene.Blue }) {
				t.Errorf("something is blue: %s", s.Description)
			}
		}
	}
}

func TestAnOverlayHasEachSetInItsOwnUnits(t *testing.T) {
	disc := [][]int{{0, 0}, {2, 0}, {0, 2}}
	wide := strings.Replace(repelling, "[-1, 1]", "[-2, 2]", 1)
	s := Overlay([]Layer{{withV(t, repelling, disc, 0.25, -1, -1), "narrow"},
		{withV(t, wide, disc, 0.16, -1, -1), "wide"}}, View{})
	a, b := itemOf(t, s, "narrow"), itemOf(t, s, "wide")
	if covers(a, 0.6, 0) || !covers(b, 0.79, 0) || covers(b, 0.81, 0) || a.Color == b.Color || a.Dash == b.Dash {
		t.Error("the sets are misplaced, or look alike")
	}
}

func TestTheTableHasTheSet(t *testing.T) {
	rows := strings.Split(withV(t, repelling, [][]int{{0, 0}, {1, 0}}, -0.5, 1).CSV(View{}), "\n")
	if len(rows) != 101*101+2 || rows[0] != "x,y,v,inside" || rows[1] != "-1,-1,-1.5,0" || rows[101] != "1,-1,0.5,1" {
		t.Errorf("%d rows: %q, %q", len(rows), rows[:2], rows[101])
	}
}

func TestASenselessViewGivesTheFirstPicture(t *testing.T) {
	f := figureOf(t, repelling)
	want, _ := json.Marshal(f.Scene(View{}))
	for _, view := range []string{
		`{"axes": ["x", "x", "q"], "slice": {"x": 1e308, "q": 1}, "set": "<", "show": "1", "hide": ["all"]}`,
		`{"camera": {"window": [1, 1, 1e300, -1e300]}}`,
		`{"camera": {"window": [-1e308, 1e308, 0, 1e-300]}}`,
	} {
		var v View
		if err := json.Unmarshal([]byte(view), &v); err != nil {
			t.Fatal(err)
		}
		if got, _ := json.Marshal(f.Scene(v)); string(got) != string(want) {
			t.Errorf("%s changes the picture", view)
		}
	}
}

func TestMalformedFunctionsAreRefused(t *testing.T) {
	for _, exponents := range [][][]int{{{0, 0, 1}}, {{-1, 0}}, {{1000, 0}}, {}} {
		result := resultOf(t, repelling)
		result.Parts = []engine.Part{{Functions: []engine.Function{{Name: "v", Exponents: exponents,
			Coefficients: []float64{1}}}}}
		if _, err := New(result); err == nil {
			t.Errorf("%v is accepted", exponents)
		}
	}
}

func TestTheServiceKeepsFewFigures(t *testing.T) {
	var service Service
	for i := range mostPrepared + 2 {
		result := resultOf(t, repelling)
		result.Certificate, result.Times.Total = nil, float64(i)
		var request Request
		data, _ := json.Marshal(map[string]any{"want": "probe", "at": []float64{0.25, 0},
			"results": []any{map[string]any{"result": result}}})
		if err := json.Unmarshal(data, &request); err != nil {
			t.Fatal(err)
		}
		if answer, err := service.Answer(request); err != nil ||
			!strings.HasPrefix(answer.Text, "x = 0.25, y = 0\nv = ") {
			t.Fatal(answer.Text, err)
		}
	}
	if len(service.recent) != mostPrepared {
		t.Errorf("%d are kept", len(service.recent))
	}
}

func BenchmarkPlane(b *testing.B) {
	result := resultOf(b, "x' = 2y\ny' = -0.8x - 10(x^2 - 0.21) y\nx, y in [-1.1, 1.1]\ndegree: 12")
	for b.Loop() {
		if _, err := json.Marshal(prepare(b, result).Scene(View{})); err != nil {
			b.Fatal(err)
		}
	}
}

func TestASetIsDrawnWithItsTrueFunctions(t *testing.T) {
	const text = "x' = -x; y' = -y; x, y in [-2, 2]; " +
		"find: attraction; horizon: 1; degree: 6; target: exp(x) + abs(y) <= 1"
	target := itemOf(t, figureOf(t, text).Scene(View{}), "target")
	for _, c := range []struct {
		x, y float64
		want bool
	}{{-1, 0.6, true}, {-1, -0.66, false}, {-0.05, 0, true}, {0.05, 0, false}, {-1.9, -0.8, true}} {
		if covers(target, c.x, c.y) != c.want {
			t.Errorf("the target at (%v, %v)", c.x, c.y)
		}
	}
}
