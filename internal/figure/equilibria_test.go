package figure

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestAnEquilibriumIsNamedByItsKind(t *testing.T) {
	const box = "\nx in [-1, 2]\ny in [-30, 10]\ndegree: 4"
	for system, want := range map[string]string{
		"x' = -x\ny' = -2y":              "stable node, eigenvalues −1, −2",
		"x' = y\ny' = -x - 2y":           "stable node, eigenvalues −1, −1",
		"x' = y\ny' = -2x - 2y":          "stable focus, eigenvalues −1 ± 1i",
		"x' = y\ny' = -2x + 2y":          "unstable focus, eigenvalues 1 ± 1i",
		"x' = x\ny' = 3y":                "unstable node, eigenvalues 3, 1",
		"x' = y\ny' = 4x":                "saddle, eigenvalues 2, −2",
		"x' = y\ny' = -4x":               "centre, to first order, eigenvalues ±2i",
		"x' = y\ny' = -x - 0.001y":       "stable focus",
		"x' = x^2\ny' = -y":              ": equilibrium, eigenvalues 0, −1",
		"x+ = x/2\ny+ = -3y":             "saddle, eigenvalues −3, 0.5",
		"x+ = x/2 - y/2\ny+ = x/2 + y/2": "stable focus, eigenvalues 0.5 ± 0.5i",
	} {
		if s := unsolved(t, system+box); !strings.Contains(s.Description, want) {
			t.Errorf("%q is not a %s: %s", system, want, s.Description)
		}
	}
}

func TestTheProbeGivesEigenvalues(t *testing.T) {
	f := figureOf(t, "angle: a\na' = w\nw' = -sin(a) - 0.2 w\nw in [-1, 1]\ndegree: 6")
	if got := f.Probe(View{}, 0.02, 0.01); !strings.Contains(got,
		"stable focus at a = 0, w = 0\neigenvalues −0.1 ± 0.995i") {
		t.Error(got)
	}
	if got := f.Probe(View{}, 1, 0); strings.Contains(got, "eigen") {
		t.Error(got)
	}
}

func TestNullclinesAndManifoldsLieWhereTheyShould(t *testing.T) {
	// The stable manifold of the origin is x = 0, and the unstable one y = x²/3.
	const text = "x' = x\ny' = x^2 - y\nx in [-1, 2]\ny in [-1, 3]\ndegree: 4"
	s := unsolved(t, text)
	for legend, zero := range map[string]func(x, y float64) float64{
		"nullcline x′":      func(x, _ float64) float64 { return x },
		"nullcline y′":      func(x, y float64) float64 { return x*x - y },
		"stable manifold":   func(x, _ float64) float64 { return x },
		"unstable manifold": func(x, y float64) float64 { return x*x/3 - y },
	} {
		item, farthest := itemOf(t, s, legend), 0.0
		for a := range slices.Chunk(slices.Concat(item.Paths...), 2) {
			if farthest = max(farthest, math.Hypot(a[0], a[1])); math.Abs(zero(a[0], a[1])) > 1e-3 {
				t.Fatalf("%v is not on the %s", a, legend)
			}
		}
		if farthest < 2 || !item.Simulated {
			t.Errorf("the %s reaches %v, and is simulated: %v", legend, farthest, item.Simulated)
		}
	}
	answered := figureOf(t, text)
	if _, drawn := find(answered.Scene(View{}), "nullcline"); drawn {
		t.Error("nullclines lie over an answer unasked")
	}
	itemOf(t, answered.Scene(View{Add: []string{nullclineLayer}}), "nullcline")
}
