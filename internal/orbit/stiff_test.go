package orbit

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestEquilibriaAreFoundAtAnyDistance(t *testing.T) {
	for _, distance := range []float64{3e2, 7e5, 8e9} {
		for _, text := range []string{"x' = -x + x^2/%g", "x' = y|y' = -x - y + x^2/%g",
			"x' = 1 - x/%g|y' = 1 - y|x >= 0"} {
			s, _ := load(t, fmt.Sprintf(text, distance)+"|find: max mean x")
			if !slices.ContainsFunc(s.Equilibria(),
				func(point []float64) bool { return math.Abs(s.Observe(point)/distance-1) < 1e-9 }) {
				t.Errorf("%s has %v, and none at %g", text, s.Equilibria(), distance)
			}
		}
	}
}

// The Oregonator creeps for most of its period of 302.9, at a billionth of its greatest speed.
func TestASlowPhaseIsNoRest(t *testing.T) {
	s, _ := load(t, "a' = 77.27 (b - a b + a - 0.000008375 a^2)|b' = (c - b - a b)/77.27|c' = 0.161 (a - c)|"+
		"a in [0, 130000]; b in [0, 2000]; c in [0, 35000]|find: max mean a")
	var spikes []float64
	before := 0.0
	s.Follow([]float64{1/65000.0 - 1, 2/1000.0 - 1, 3/17500.0 - 1}, Course{Steps: 5000},
		func(elapsed float64, point []float64) bool {
			if before < 5e4 && s.Observe(point) >= 5e4 {
				spikes = append(spikes, elapsed)
			}
			before = s.Observe(point)
			return len(spikes) < 3
		})
	if len(spikes) < 3 || math.Abs(spikes[2]-spikes[1]-302.9) > 1 {
		t.Errorf("the spikes are at %v", spikes)
	}
}

func TestATransientHasNoMean(t *testing.T) {
	s, _ := load(t, "N = 6; L = 2|a[n]' = ((n/L)^2 - (n/L)^4) a[n] + n/(2L) sum(a[m] a[m+n] for m in 1..N-n) - "+
		"n/(4L) sum(a[m] a[n-m] for m in 1..n-1) for n in 1..N|find: max mean sum(a[n]^2 for n in 1..N)/2")
	if best := s.Search(5 * testBudget); math.Abs(best.Value-0.2229) > 1e-3 {
		t.Errorf("the largest mean is 0.2229, and not %v", best.Value)
	}
}
