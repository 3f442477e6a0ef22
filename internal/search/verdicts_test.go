package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"corral/internal/check"
)

func verdictIn(t *testing.T, text string) check.Verdict {
	t.Helper()
	if o := answered(t, text); o.Failure == nil {
		return o.Claim.Verdict
	}
	return ""
}

func TestSafety(t *testing.T) {
	skipIfShort(t)
	// From the unit disc, x' = −x + 4y with y' = −y reaches x = exp(−t)·√(1 + 16t²) = 1.51985 at most.
	const shear = "x' = -x + 4y|y' = -y|start: x^2 + y^2 <= 1|"
	for text, want := range map[string]check.Verdict{
		shear + "x, y in [-3, 3]|unsafe: x >= 1.7":                                                check.Safe,
		shear + "x, y in [-3, 3]|unsafe: x >= 1.5198":                                             "",
		shear + "x, y in [-1.2, 1.2]|unsafe: x >= 1.5":                                            check.SafeInX,
		shear + "x, y in [-3, 3]|unsafe: x >= 1.5|horizon: 0.1":                                   check.Safe,
		"x' = -x + u|input: u in [-1, 1]|x in [-3, 3]|start: x = 0|unsafe: x >= 1.1":              check.Safe,
		"x' = -x + u|input: u in [-1, 1]|x in [-3, 3]|start: x = 0|unsafe: x >= 0.99":             "",
		"x+ = 3x|x in [-1, 1]|start: x in [0.4, 0.5]|unsafe: x >= 1.1":                            "",
		"x+ = 3x|x in [-1, 1]|start: x in [0.4, 0.5]|unsafe: x <= 0":                              check.SafeInX,
		"x' = -x|x in [-1, 1]|start: x in [0, 2]|unsafe: x >= 1.5":                                check.SafeInX,
		"x' = y|y' = -x|x, y in [-2, 2]|start: x in [0.9, 1], y = 0|unsafe: x^2 + y^2 <= 0.8":     check.Safe,
		"x' = y|y' = -x|x, y in [-2, 2]|start: x in [0.9, 1], y = 0|unsafe: x^2 + y^2 <= 0.81001": "",
	} {
		if got := verdictIn(t, text+"|find: safety|effort: 1"); got != want {
			t.Errorf("%s: the verdict is %q, want %q", text, got, want)
		}
	}
}

func TestAnUnsafeTrajectoryIsShown(t *testing.T) {
	o := answered(t, "x' = 1|y' = 0|x, y in [-2, 2]|start: x = -1, y in [-1, 1]|unsafe: x^2 + (y - 0.5)^2 <= 0.01|find: safety")
	if o.Failure == nil || len(o.Failure.Witness) != 2 || math.Abs(o.Failure.Witness[1]-0.5) > 0.1 {
		t.Errorf("%+v", o.Failure)
	}
}

func TestNoTrajectoryContradictsAPeakOrASafeVerdict(t *testing.T) {
	skipIfShort(t)
	random, safe := rand.New(rand.NewPCG(7, 8)), 0
	for k := range 6 {
		s, reached := newPlanar(random, k == 5), math.Inf(-1)
		for turn := range 60 {
			sin, cos := math.Sincos(float64(turn) * math.Pi / 30)
			s.follow([2]float64{0.3 + 0.1*cos, -0.2 + 0.1*sin}, 30, func(p [2]float64) { reached = max(reached, p[1]) })
		}
		text := s.text() + "|start: (x - 0.3)^2 + (y + 0.2)^2 <= 0.01|effort: 0.5|"
		if _, bound := sidesOf(t, text+"find: max y"); bound < reached {
			t.Errorf("%s: the bound is %v, and a trajectory reaches %v", text, bound, reached)
		}
		if verdict := verdictIn(t, fmt.Sprintf("%sfind: safety|unsafe: y >= %.9f", text, reached-1e-6)); verdict != "" {
			t.Errorf("%s: %s, and a trajectory grazes the unsafe set", text, verdict)
		}
		if verdictIn(t, fmt.Sprintf("%sfind: safety|unsafe: y >= %.3f", text, reached+0.2)) != "" {
			safe++
		}
	}
	if safe < 4 {
		t.Errorf("only %d of 6 are proved safe", safe)
	}
}

func TestPeaksWithNoHorizonIgnoreWhatIsNeverReached(t *testing.T) {
	skipIfShort(t)
	for text, truth := range map[string]float64{
		"q' = p|p' = -q|q, p in [-1, 1]|start: q^2 + p^2 <= 0.25|find: max p^2": 0.25,
		// and there is an equilibrium at 1
		"x' = x^3 - x|x in [-2, 2]|start: x in [0, 0.5]|find: max x": 0.5,
	} {
		if _, bound := sidesOf(t, text+"|effort: 1"); bound < truth || bound > 1.02*truth {
			t.Errorf("%s: the bound is %v, and the peak %v", text, bound, truth)
		}
	}
}

func TestCycles(t *testing.T) {
	skipIfShort(t)
	hopf := func(growth string) string {
		return fmt.Sprintf("x' = %s x - y - x (x^2 + y^2)|y' = x + %[1]s y - y (x^2 + y^2)|x, y in [-2, 2]", growth)
	}
	for text, want := range map[string]check.Verdict{
		hopf("1"):     check.Cycle,
		hopf("-1e-9"): "",
		hopf("0"):     "",
		"x'' + 0.001 x' + x = 0|x, x' in [-3, 3]":             "",
		"v' = v - v^3/3 - w + 0.5|w' = 0.08 (v + 0.7 - 0.8w)": check.Cycle,
	} {
		if got := verdictIn(t, text+"|find: cycle|effort: 1"); got != want {
			t.Errorf("%s: the verdict is %q, want %q", text, got, want)
		}
	}
	if _, area := sidesOf(t, hopf("1")+"|find: cycle|effort: 1.5"); area > math.Pi/10 {
		t.Errorf("the ring round the unit circle has the area %v", area)
	}
}

func TestABasinNamesItsEquilibriumAndItsBox(t *testing.T) {
	skipIfShort(t)
	c := answered(t, "x'' + x' - 2x + x^3 = 0|find: basin|equilibrium: x = -1|effort: 0.5").Claim
	if at := c.Equilibrium[0]; !c.ChosenX || at[0] > -math.Sqrt2 || at[1] < -math.Sqrt2 || at[1]-at[0] > 1e-6 {
		t.Errorf("the equilibrium lies in %v, and the box is chosen: %v", at, c.ChosenX)
	}
	for _, text := range []string{"x' = x|y' = -y|x, y in [-1, 1]", "x' = x - x^3|x in [-2, 2]|equilibrium: x = 0"} {
		if o := answered(t, text+"|find: basin"); o.Failure == nil {
			t.Errorf("%s has a basin of %v", text, *o.Claim.Bound)
		}
	}
}
