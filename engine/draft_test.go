package engine

import (
	"fmt"
	"math"
	"testing"
)

func drafted(t *testing.T, draft *Draft, text string, set ...string) *Result {
	t.Helper()
	r, err := Solve(lines(text), Options{Set: set, Draft: draft, SkipEstimates: true})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return r
}

func TestDraftsAreProvedNearlyAsTightAndShort(t *testing.T) {
	for _, c := range []struct {
		text, setting string
		first, step   float64
	}{
		{vanDerPol, "mu=%.1f", 10, 0.1},
		{"mu = 1|x' = 2y|y' = -0.8x - mu (x^2 - 0.21) y|x, y in [-1.1, 1.1]|find: max mean x^2|degree: 8", "mu=%.1f",
			3, 0.1},
		{"r = 1|x' = (x^2 + y^2 - r) x|y' = y|z' = (y^2 + z^2 - r) z|x, y, z in [-1, 1]|degree: 6|sparsity: subsystems", "r=%.2f", 0.25, 0.01},
	} {
		var draft Draft
		for k := range 5 {
			set := fmt.Sprintf(c.setting, c.first+float64(k)*c.step)
			got, want := drafted(t, &draft, c.text, set), drafted(t, nil, c.text, set)
			if excess := *got.Bound / *want.Bound - 1; got.Status != Proved || excess < -1e-6 || excess > 1e-3 ||
				got.Certificate != nil {
				t.Errorf("%s: got %v with %d bytes of certificate, and %v in full", set, *got.Bound,
					len(got.Certificate), *want.Bound)
			}
			if k > 0 && 5*got.Solver.Iterations > 3*want.Solver.Iterations {
				t.Errorf("%s: %d iterations, and %d in full", set, got.Solver.Iterations, want.Solver.Iterations)
			}
		}
	}
}

func TestADraftSurvivesAnyChange(t *testing.T) {
	var draft Draft
	for _, set := range []string{"mu=10", "mu=0", "mu=-10", "mu=200", "degree=8", "find=attractor", "mu=0.001",
		"mu=20"} {
		got, want := drafted(t, &draft, vanDerPol, set), drafted(t, nil, vanDerPol, set)
		if got.Status != Proved || math.Abs(*got.Bound-*want.Bound) > 0.02**want.Bound {
			t.Errorf("%s: got %v, and %v in full", set, *got.Bound, *want.Bound)
		}
	}
}

func TestADraftWithNoXKeepsItsDigits(t *testing.T) {
	const text = lorenz + "|find: max mean z|degree: 4"
	if got, want := drafted(t, &Draft{}, text), drafted(t, nil, text); got.Status != Proved ||
		*got.Bound != *want.Bound {
		t.Errorf("got %s: %s", got.Status, got.Sentence)
	}
}
