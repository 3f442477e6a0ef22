package frame

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

// The lines of a test's text may be parted by " | ".
const (
	plane = "x' = y | y' = -x | "
	space = plane + "z' = -z | "
)

func parse(t testing.TB, text string) *model.Problem {
	t.Helper()
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, " | ", "\n")))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

// analyze also checks that Verify accepts the layout.
func analyze(t testing.TB, text string) *region.Region {
	t.Helper()
	p := parse(t, text)
	r, err := Analyze(p)
	if err == nil {
		_, err = region.Verify(p, r.Layout)
	}
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return r
}

func TestExactFrames(t *testing.T) {
	for text, want := range map[string]string{
		plane + "x, y in [-1.1, 1.1]":                                      "[{0 11/10} {0 11/10}]",
		plane + "x in [999999.5, 1000000.5] | y in [1e-6, 3e-6]":           "[{1000000 1/2} {1/500000 1/1000000}]",
		plane + "(x - 1)^2/4 + 9y^2 <= 1":                                  "[{1 2} {0 1/3}]",
		plane + "x^2 + y^2 <= 4 | x^2 + y^2 >= 1":                          "[{0 2} {0 2}]",
		plane + "x^4 + y^4 <= 1":                                           "[{0 1} {0 1}]",
		plane + "x^6 + y^2 + x^2 y^2 <= 64":                                "[{0 2} {0 8}]",
		plane + "x >= 0 | y >= 0 | x + 3y <= 1":                            "[{1/2 1/2} {1/6 1/6}]",
		plane + "x + y <= 1 | x - y <= 1 | y - x <= 1 | x + y >= -1":       "[{0 1} {0 1}]",
		plane + "2y >= x | y <= 2x | x + y <= 3":                           "[{1 1} {1 1}]",
		plane + "y >= x^2 | y <= 4":                                        "[{0 2} {2 2}]",
		plane + "x y <= 2 | x >= 1 | y >= 1":                               "[{3/2 1/2} {3/2 1/2}]",
		space + "x^2 + y^2 + (z - 3)^2 = 4":                                "[{0 2} {0 2} {3 2}]",
		"angle: a | a' = w | w' = -sin(a) | w in [-2, 2]":                  "[{0 1} {0 1} {0 2}]",
		"x' = u | x in [0, 1] | input: u in [-50, 10]":                     "[{1/2 1/2} {-20 30}]",
		"x' = -x | x in [0, 1] | find: max x | start: x <= 1 | horizon: 3": "[{1/2 1/2} {3/2 3/2}]",
	} {
		if got := fmt.Sprint(analyze(t, text).Layout.Frame); got != want {
			t.Errorf("%s: frame %s, want %s", text, got, want)
		}
	}
}

func TestCloseFrames(t *testing.T) {
	const exact, searched = 1e-10, 0.02
	root3, lobe := math.Sqrt(3), math.Sqrt(0.125)
	for _, c := range []struct {
		text      string
		tolerance float64
		want      [2][2]float64
	}{
		{"x in [-pi, pi] | y in [0, sqrt(2)]", exact, [2][2]float64{{-math.Pi, math.Pi}, {0, math.Sqrt2}}},
		{"x^2 + y^2 <= 2/pi^2", exact, [2][2]float64{{-math.Sqrt2 / math.Pi, math.Sqrt2 / math.Pi},
			{-math.Sqrt2 / math.Pi, math.Sqrt2 / math.Pi}}},
		{"x^2 + x y + y^2 <= 1", exact, [2][2]float64{{-2 / root3, 2 / root3}, {-2 / root3, 2 / root3}}},
		{"x^2 + sqrt(2) x y + y^2 <= 1", exact, [2][2]float64{{-math.Sqrt2, math.Sqrt2}, {-math.Sqrt2, math.Sqrt2}}},
		{"y + sqrt(3) x <= 1 | y - sqrt(3) x <= 1 | y >= -2", exact, [2][2]float64{{-root3, root3}, {-2, 1}}},
		{"y + sqrt(3) x <= 1 | y - sqrt(3) x <= 1 | y + sqrt(3) x >= -1 | y - sqrt(3) x >= -1", exact,
			[2][2]float64{{-1 / root3, 1 / root3}, {-1, 1}}},
		{"(x - 1)^4 + (y + 2)^4 <= 1", searched, [2][2]float64{{0, 2}, {-3, -1}}},
		{"(x - 1000000)^4 + (y + 1000000)^4 <= 1", searched, [2][2]float64{{999999, 1000001}, {-1000001, -999999}}},
		{"(x - 1e-6)^4 + 1e-12 y^2 <= 1e-24", searched, [2][2]float64{{0, 2e-6}, {-1e-6, 1e-6}}},
		{"(x^2 + y^2)^2 <= x^2 - y^2", 3 * searched, [2][2]float64{{-1, 1}, {-lobe, lobe}}},
		{"(x^2 + y^2 - 1)(4 - x^2 - y^2) >= 0", searched, [2][2]float64{{-2, 2}, {-2, 2}}},
		{"y^2 <= x - x^3 | x >= 0", searched, [2][2]float64{{0, 1}, {-0.6204, 0.6204}}},
	} {
		for i, axis := range analyze(t, plane+c.text).Frame {
			lo, hi, want := toFloat(axis.Span().Lo), toFloat(axis.Span().Hi), c.want[i]
			width := want[1] - want[0]
			if below, above := (want[0]-lo)/width, (hi-want[1])/width; min(below, above) < -1e-15 ||
				max(below, above) > c.tolerance {
				t.Errorf("%s: axis %d is [%v, %v], want %v", c.text, i, lo, hi, want)
			}
			if want[0] == -want[1] && !axis.Centre.IsZero() {
				t.Errorf("%s: axis %d has the centre %v", c.text, i, axis.Centre)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	const square = plane + "x, y in [-1, 1] | "
	for text, want := range map[string]string{
		plane + "x in [-1, 1]":                                             "not shown to be bounded in y",
		plane + "x^2 - y^2 <= 1":                                           "not shown to be bounded in x, y",
		plane + "(x - y)^2 <= 1":                                           "not shown to be bounded",
		plane + "x^2 y^2 <= 1":                                             "not shown to be bounded",
		plane + "x^4 + y^4 - 2x^2 y^2 <= 1":                                "not shown to be bounded",
		plane + "x + y <= 1 | x + y >= -1 | x - y <= 1":                    "not shown to be bounded",
		plane + "x^2 + y^2 <= -1":                                          "X is empty",
		plane + "x^2 + y^2 <= 1 | x + y >= 1.5":                            "X is empty",
		plane + "x + y >= 1 | x - y >= 1 | 3x + y <= 0":                    "X is empty",
		plane + "x^2 + y^2 <= 0":                                           "no volume",
		square + "x + y >= 1 | 2x + 2y <= 2":                               "no volume",
		square + "x y = 0.5":                                               "no volume",
		plane + "x^2 + 4y^2 = 1":                                           "no volume",
		space + "x^2 + y^2 = 1 | y^2 + z^2 = 1":                            "no volume",
		square + "find: max x | start: x^2 + y^2 <= -1":                    "start set is empty",
		square + "find: max x | start: (x - 3)^2 + y^2 <= 1":               "start set lies outside X",
		square + "find: attraction | horizon: 1 | target: x + y >= 3":      "target set lies outside X",
		plane + "x^2 + y^2 <= 1 | find: max x | start: x >= 0.8, y >= 0.8": "start set lies outside X",
	} {
		_, err := Analyze(parse(t, text))
		if faults, ok := errors.AsType[model.Faults](err); !ok || !strings.Contains(faults[0].Cause, want) ||
			faults[0].Mend == "" {
			t.Errorf("%s: got %v, want a fault with %q and a mend", text, err, want)
		}
	}
}

// randomSet returns constraints of every sort that the box is proved from.
func randomSet(random *rand.Rand) model.Set {
	var set model.Set
	number := func() poly.Number {
		if n := poly.Fraction(random.Int64N(17)-8, 4); random.IntN(12) > 0 {
			return n
		}
		return poly.Pi()
	}
	for range 1 + random.IntN(5) {
		degree := []int{1, 1, 1, 2, 2, 3, 4}[random.IntN(7)]
		terms := []poly.Term{{Coefficient: poly.Int(2)}}
		for _, m := range poly.Monomials([]int{0, 1}, degree) {
			if degree == 1 || random.IntN(3) == 0 {
				terms = append(terms, poly.Term{Monomial: m, Coefficient: number()})
			}
		}
		for variable := range 2 * (1 - degree%2) {
			terms = append(terms, poly.Term{Monomial: poly.Power(variable, degree),
				Coefficient: poly.Int(-1 - random.Int64N(2))})
		}
		set.Inequalities = append(set.Inequalities, poly.New(terms...))
	}
	return set
}

// provedBox returns the box that the region accepts, which must be the one that the search found.
func provedBox(t *testing.T, set model.Set, found box) box {
	t.Helper()
	n := len(found)
	c, err := bound(&model.Problem{Variables: make([]model.Variable, n), Dynamics: make([]poly.Poly, n), X: set})
	if err != nil {
		t.Fatal(err)
	}
	for i := range found {
		if !found[i].widened().holds(c.hull[i]) {
			t.Errorf("%q: the search found %.9v, and its cuts prove only %.9v", texts(set), found.ends()[i],
				c.hull.ends()[i])
		}
	}
	return c.hull
}

func (a span) widened() span {
	noise := poly.Exactly(1e-20)
	return span{add(a.lo, neg(noise)), add(a.hi, noise)}
}

func texts(set model.Set) (all []string) {
	for _, p := range set.All() {
		all = append(all, p.Text(strings.Split("xyzabcde", "")))
	}
	return all
}

func TestVerifyRefusesWrongCuts(t *testing.T) {
	for _, set := range []string{
		"x >= 0 | y >= 0 | x + 3y <= 1", "2y >= x | y <= 2x | x + y <= 3", "x y <= 2 | x >= 1 | y >= 1",
		"x^4 + y^4 <= 1", "(x^2 + y^2)^2 <= x^2 - y^2", "y^2 <= x - x^3 | x >= 0",
	} {
		p, r := parse(t, plane+set), analyze(t, plane+set)
		layout := r.Layout
		if layout.Cuts = nil; len(r.Layout.Cuts) == 0 {
			t.Fatalf("%s needs no cut", set)
		}
		if bare, err := region.Verify(p, layout); err == nil && bare.Bounded() {
			t.Errorf("%s is bounded with no cut", set)
		}
		if again, err := region.Verify(p, WithCuts(p, layout)); err != nil || !again.Bounded() {
			t.Errorf("%s with its cuts found again: %v", set, err)
		}
		for k, cut := range r.Layout.Cuts {
			// A cut that goes a tenth of the way into the final box loses points of X.
			if cut.Ends = slices.Clone(cut.Ends); len(cut.Ends) > 0 {
				end := &cut.Ends[len(cut.Ends)-1]
				axis := r.Frame[end.Variable]
				end.At = axis.Centre.Plus(axis.Radius.Times(poly.Fraction(int64(8*end.Side-4), 5))).String()
			}
			cut.Far = slices.Clone(cut.Far)
			for i := range cut.Far {
				cut.Far[i].Radius = "1/4"
			}
			layout.Cuts = append(slices.Clone(r.Layout.Cuts[:k]), cut)
			if _, err := region.Verify(p, layout); err == nil || !strings.Contains(err.Error(), "cut") {
				t.Errorf("%s: the cut %v gives %v", set, cut, err)
			}
		}
	}
}

func TestStartInX(t *testing.T) {
	for text, want := range map[string]bool{
		plane + "x, y in [-3, 3] | start: x^2 + y^2 <= 9":                              true,
		plane + "x, y in [-3, 3] | start: x^2 + y^2 <= 9.000001":                       false,
		plane + "x in [-1, 1] | y in [-4, 4] | start: x in [0, 3], y = 0":              false,
		plane + "x, y in [0.1, 1] | start: x in [0.1, 1], y = 1":                       true,
		plane + "x, y in [0, 1] | start: x = 1":                                        false,
		plane + "x^2 + y^2 <= 4 | start: (x - 1)^2 + y^2 <= 0.9":                       true,
		plane + "x^2 + y^2 <= 4 | start: (x - 1)^2 + y^2 <= 1.01":                      false,
		plane + "x^2 + y^2 = 1 | start: x = 1, y = 0":                                  true,
		plane + "x^2 + y^2 = 1 | start: x = 1, y in [0, 1]":                            false,
		"a'' = -sin(a) | angle: a | x' = -x | x, a' in [-1, 1] | start: a' = 0, x = 0": true,
	} {
		if got := analyze(t, text+" | find: max x").StartInX; got != want {
			t.Errorf("%s: %v", text, got)
		}
	}
}

func TestBoxHoldsRandomSets(t *testing.T) {
	random, trials, bounded := rand.New(rand.NewPCG(1, 2)), 120, 0
	if testing.Short() {
		trials = 20
	}
	for range trials {
		set, hull := randomSet(random), make(box, 2)
		nonempty := hull.fit(set, nil)
		if nonempty {
			hull = provedBox(t, set, hull)
		}
		if nonempty && hull[0].finite() && hull[1].finite() {
			bounded++
		}
		var sides []*poly.Evaluator
		for _, p := range set.Inequalities {
			sides = append(sides, p.Series().Evaluator())
		}
		for range 2000 {
			scale := math.Exp(random.NormFloat64())
			point := []float64{scale * random.NormFloat64(), scale * random.NormFloat64()}
			if slices.ContainsFunc(sides, func(e *poly.Evaluator) bool { return e.At(point) < 1e-9 }) {
				continue
			}
			for i, x := range point {
				if at := new(big.Rat).SetFloat64(x); !nonempty || !hull[i].holds(span{at, at}) {
					t.Fatalf("%v lies in %v, but not in %v", point, set, hull)
				}
			}
		}
	}
	if bounded < trials/3 {
		t.Errorf("only %d of %d sets were bounded", bounded, trials)
	}
}

// The corners of a polytope are where the bounds are reached, and random points miss them.
func TestBoxOfAPolytopeMeetsItsCorners(t *testing.T) {
	random, n := rand.New(rand.NewPCG(3, 4)), 8
	var set model.Set
	moved := make([]poly.Poly, n)
	// The simplex z ≥ 0, Σz ≤ 1 under z = A(x − 1000), with A unit triangular. Its corners are 1000 and 1000 + A⁻¹eₖ.
	corners, total := make([][]poly.Number, n+1), poly.Constant(poly.Int(1))
	for i := range n {
		z := poly.Variable(i).Minus(poly.Constant(poly.Int(1000)))
		moved[i] = z
		weights := make([]poly.Number, i)
		for j := range i {
			weights[j] = poly.Fraction(random.Int64N(200)-100, 97)
			z = z.Plus(moved[j].Scale(weights[j]))
		}
		for k := range corners {
			var x poly.Number
			if k == i {
				x = poly.Int(1)
			}
			for j, weight := range weights {
				x = x.Minus(weight.Times(corners[k][j]))
			}
			corners[k] = append(corners[k], x)
		}
		set.Inequalities, total = append(set.Inequalities, z), total.Minus(z)
	}
	set.Inequalities = append(set.Inequalities, total)
	hull := make(box, n)
	if !hull.fit(set, nil) {
		t.Fatal("the simplex is said to be empty")
	}
	for i, got := range provedBox(t, set, hull) {
		var want span
		for _, corner := range corners {
			x := spanOf(corner[i].Plus(poly.Int(1000))).lo
			want = span{lesser(want.lo, x), greater(want.hi, x)}
		}
		if !got.finite() || !got.holds(want) || toFloat(poly.Sub(got.radius(), want.radius())) > 1e-15 {
			t.Errorf("x%d lies in %v, want %v", i, got, want)
		}
	}
}

func TestScaledSystem(t *testing.T) {
	y, s := poly.Variable(0), poly.Variable(1)
	line := func(slope, offset poly.Number, of poly.Poly) poly.Poly {
		return of.Scale(slope).Plus(poly.Constant(offset))
	}
	const rest = " | x in [1, 5] | find: min x | start: x <= 2 | horizon: 4"
	flow, step := analyze(t, "x' = 4x"+rest), analyze(t, "x+ = 4x"+rest)
	for name, pair := range map[string][2]poly.Poly{
		"flow":       {flow.Dynamics[0], line(poly.Int(4), poly.Int(6), y)},
		"map":        {step.Dynamics[0], line(poly.Int(4), poly.Fraction(9, 2), y)},
		"flow time":  {flow.Dynamics[1], poly.Constant(poly.Fraction(1, 2))},
		"map time":   {step.Dynamics[1], line(poly.Int(1), poly.Fraction(1, 2), s)},
		"observable": {flow.Observable, line(poly.Int(-2), poly.Int(-3), y)},
		"X":          {flow.X[0].Poly, poly.Constant(poly.Int(1)).Minus(y.Pow(2))},
		"start":      {flow.Start[0].Poly, line(poly.Int(-1), poly.Fraction(-1, 2), y)},
		"start in X": {flow.Start[1].Poly, poly.Constant(poly.Int(1)).Minus(y.Pow(2))},
		"times":      {step.Times[0].Poly, poly.Constant(poly.Int(1)).Minus(s.Pow(2))},
		"steps":      {step.Steps[0].Poly, line(poly.Int(1), poly.Int(1), s).Times(line(poly.Int(-1), poly.Fraction(1, 2), s))},
	} {
		if !pair[0].Equal(pair[1]) {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestStartInsideXTakesNoConstraintOfX(t *testing.T) {
	for _, text := range []string{
		"x, y in [-3, 3] | start: x^2 + y^2 <= 1",
		"x^2 + y^2 <= 5/pi^2 | start: pi^2 (x^2 + 4y^2) = 5",
	} {
		if r := analyze(t, plane+"find: max x | "+text); len(r.Start) != 1 {
			t.Errorf("%s: Start has %d constraints", text, len(r.Start))
		}
	}
}

func TestReframe(t *testing.T) {
	r := analyze(t, space+"y in [0, 1] | find: max mean x")
	framed, err := Reframe(r, [][2]float64{{-19.73, 19.73}, {5, 6}, {math.NaN(), 1}})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(framed.Open, framed.Layout.Frame); got != "[0 2] [{0 20} {1/2 1/2} {0 1}]" ||
		framed.Bounded() {
		t.Errorf("got %s", got)
	}
}

func TestVerifyRefusesWrongLayouts(t *testing.T) {
	const text = space + "a' = b | b' = -a | x^2 + x y + y^2 <= 3 | z in [0, 2] | a^2 + b^2 = 1"
	p, right := parse(t, text), analyze(t, text).Layout
	for name, alter := range map[string]func(*region.Layout){
		"short radius":        func(l *region.Layout) { l.Frame[2].Radius = "999999999/1000000000" },
		"moved centre":        func(l *region.Layout) { l.Frame[0].Centre = "1/1000000000" },
		"negative radius":     func(l *region.Layout) { l.Frame[2].Radius = "-1" },
		"zero denominator":    func(l *region.Layout) { l.Frame[2].Radius = "1/0" },
		"exponent":            func(l *region.Layout) { l.Frame[2].Radius = "1e999999" },
		"missing axis":        func(l *region.Layout) { l.Frame = l.Frame[:4] },
		"negative weight":     func(l *region.Layout) { l.Weights["X 1"] = "-1" },
		"missing weight":      func(l *region.Layout) { delete(l.Weights, "X 2") },
		"missing piece":       func(l *region.Layout) { l.Enclosure = l.Enclosure[1:] },
		"repeated piece":      func(l *region.Layout) { l.Enclosure = append(l.Enclosure, l.Enclosure[1]) },
		"another constraint":  func(l *region.Layout) { l.Enclosure[0].Constraint = 1 - l.Enclosure[0].Constraint },
		"no such constraint":  func(l *region.Layout) { l.Enclosure[0].Constraint = -1 },
		"ellipsoid as sphere": func(l *region.Layout) { l.Enclosure[0].Shape = region.Sphere },
		"sphere as angle":     func(l *region.Layout) { l.Enclosure[2].Shape = region.Angle },
		"another measure": func(l *region.Layout) {
			l.Enclosure = append(l.Enclosure[:2], region.Piece{Shape: region.Interval, Variables: []int{3}},
				region.Piece{Shape: region.Interval, Variables: []int{4}})
			l.Weights["enclosure 4"] = "1"
		},
	} {
		wrong := right
		wrong.Frame, wrong.Enclosure = slices.Clone(right.Frame), slices.Clone(right.Enclosure)
		wrong.Weights = maps.Clone(right.Weights)
		alter(&wrong)
		if _, err := region.Verify(p, wrong); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

// The residual of w ≥ 0 is bounded only in the frame, so the frame must hold the whole enclosure, and not just X.
func TestVerifyRefusesAnEnclosureThatLeavesTheFrame(t *testing.T) {
	for _, round := range []string{"x^2 + y^2 <= 1", "x^2 + y^2 = 1"} {
		text := plane + round + " | x >= -0.9"
		layout := analyze(t, text).Layout
		layout.Frame[0] = region.Scale{Centre: "1/20", Radius: "19/20"}
		if _, err := region.Verify(parse(t, text), layout); err == nil || !strings.Contains(err.Error(), "enclosure") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func BenchmarkAnalyze(b *testing.B) {
	chain := func(n int) (text string) {
		for i := range n {
			text += fmt.Sprintf("x%d' = (x%[1]d^2 + x%d^2 - 1/4) x%[1]d | x%[1]d in [-1, 1] | ", i+1, (i+1)%n+1)
		}
		return text
	}
	for _, c := range [][2]string{
		{"chain 3", chain(3)}, {"chain 10", chain(10)}, {"chain 100", chain(100)},
		{"disc", plane + "x^2 + y^2 <= 1"},
		{"annulus", plane + "x^2 + y^2 <= 4 | x^2 + y^2 >= 1"},
		{"triangle", plane + "2y >= x | y <= 2x | x + y <= 3"},
		{"lemniscate", plane + "(x^2 + y^2)^2 <= x^2 - y^2"},
		{"start", plane + "x, y in [-3, 3] | start: x^2 + y^2 <= 1 | find: max x"},
	} {
		p := parse(b, c[1])
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				if _, err := Analyze(p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
