package orbit

import (
	"math"
	"strings"
	"testing"

	framing "corral/internal/frame"
	"corral/internal/notation"
	"corral/internal/region"
)

// load compiles a text whose lines are parted by "|".
func load(t testing.TB, text string) (*System, *region.Region) {
	t.Helper()
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	r, err := framing.Analyze(p)
	if err == nil && !r.Bounded() {
		r, err = framing.Reframe(r, GuessRanges(p, r))
	}
	if err != nil {
		t.Fatal(err)
	}
	return New(p, r.Frame), r
}

// pointAt returns the point whose states have these values in the user's units.
func pointAt(s *System, states ...float64) []float64 {
	point := s.Origin()
	for i, x := range states {
		point[i] = (x - s.Centre[i]) / s.Radius[i]
	}
	return point
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

func TestTrajectoriesEndWhereTheyShould(t *testing.T) {
	const peak = "|find: max x|start: x^2 <= 1"
	for _, c := range []struct {
		name, text         string
		start              []float64
		course             Course
		end                End
		time, x, tolerance float64
	}{
		{"rotation", "x' = y|y' = -x|x, y in [-2, 2]", []float64{1, 0}, Course{Duration: 10}, Finished, 10,
			math.Cos(10), 1e-4},
		{"backward", "x' = -x|x in [-9, 9]", []float64{1}, Course{Duration: 1, Backward: true}, Finished, 1, math.E,
			1e-4},
		{"leaving", "x' = x|x in [-1, 2]", []float64{1}, Course{}, Left, math.Ln2, 2, 1e-3},
		{"off a surface", "x' = 1|y' = 0|x^2 + y^2 = 1", []float64{0.6, 0.8}, Course{}, Left, 0, 0.6, 1e-12},
		{"far from 0", "x' = -(x - 1e6)^3|x in [999999, 1000001]", []float64{1e6 + 1}, Course{Duration: 1.5}, Finished,
			1.5, 1e6 + 0.5, 1e-5},
		{"time", "x' = 3t^2|x in [-9, 9]|horizon: 2" + peak, []float64{0}, Course{}, Finished, 2, 8, 1e-5},
		{"map", "x+ = 2x + 1|x in [0, 20]", []float64{0}, Course{}, Left, 4, 15, 1e-12},
		{"map with time", "x+ = x + t|x in [-9, 9]|horizon: 3" + peak, []float64{0}, Course{}, Finished, 3, 3, 1e-12},
		{"angle", "angle: a|a' = 1", []float64{0, 1}, Course{Duration: 2}, Finished, 2, math.Sin(2), 1e-5},
		{"held input", "x' = u|x in [-9, 9]|input: u in [2, 4]", []float64{0},
			Course{Duration: 2, Strategy: Strategy(len(lookaheads))}, Finished, 2, 6, 1e-9},
		// An explicit method would need a million steps.
		{"stiff", "x' = -x|y' = -1e6 (y - x^2)|x, y in [-2, 2]", []float64{1, 0}, Course{Duration: 3}, Finished, 3,
			math.Exp(-3), 1e-4},
		{"stiff with time", "x' = -1e6 (x - t^2)|x in [-9, 9]|horizon: 2" + peak, []float64{1}, Course{Tolerance: 1e-5},
			Finished, 2, 4, 1e-4},
	} {
		t.Run(c.name, func(t *testing.T) {
			s, _ := load(t, c.text)
			path := s.Trace(pointAt(s, c.start...), c.course)
			last := len(path.Points) - 1
			if path.End != c.end {
				t.Errorf("it ends with %d, want %d", path.End, c.end)
			}
			expectNear(t, "the time", path.Times[last], c.time, c.tolerance)
			expectNear(t, "the state", s.Centre[0]+s.Radius[0]*path.Points[last][0], c.x, c.tolerance)
		})
	}
}

func TestEndlessTrajectoriesEnd(t *testing.T) {
	for text, want := range map[string]End{
		"x' = x^2|x in [-1, 1]":          Escaped,
		"x+ = x^2 + 1|x in [-1, 1]":      Escaped,
		"x' = -x|x in [-1, 1]":           Settled,
		"x+ = x/2|x in [-1, 1]":          Settled,
		"x' = y|y' = -x|x, y in [-1, 1]": Exhausted,
		"x' = 1e90 x^30|x in [-1, 1]":    Escaped,
	} {
		s, _ := load(t, text)
		if got := s.Trace(pointAt(s, 0.9), Course{PastX: true}).End; got != want {
			t.Errorf("%s ends with %d, want %d", text, got, want)
		}
	}
}

func TestTracedPointsLieCloseAndOnTheOrbit(t *testing.T) {
	s, _ := load(t, "x' = y|y' = -x|x, y in [-1, 1]")
	points := s.Trace(pointAt(s, 0.5, 0), Course{Duration: 7}).Points
	for k := 1; k < len(points); k++ {
		expectNear(t, "the radius", math.Hypot(points[k][0], points[k][1]), 0.5, 1e-4)
		expectNear(t, "the spacing", distance(points[k], points[k-1]), 0, 0.03)
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	s, _ := load(t, "x' = x^3 y - 2y^2 + 1|y' = x y^4 - x|x, y in [-1, 3]")
	point, gradient, here, there := []float64{0.3, -0.7}, make([]float64, 2), make([]float64, 2), make([]float64, 2)
	for i := range 2 {
		for j := range 2 {
			const h = 1e-7
			point[j] += h
			s.Field(there, point)
			point[j] -= h
			s.Field(here, point)
			s.field.gradient(gradient, i, point)
			expectNear(t, "a slope", gradient[j], (there[i]-here[i])/h, 1e-4)
		}
	}
}
