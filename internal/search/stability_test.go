package search

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"corral/internal/check"
)

// verdictOf returns "" for a failure.
func verdictOf(t *testing.T, text string) (check.Verdict, *check.Claim) {
	t.Helper()
	if o := answered(t, text+"|find: stability"); o.Failure == nil {
		return o.Claim.Verdict, o.Claim
	}
	return "", nil
}

func TestStabilityHasTheStrongestVerdictAndAShortFunction(t *testing.T) {
	const local, global = check.AsymptoticallyStable, check.GloballyStable
	for _, c := range []struct {
		text    string
		verdict check.Verdict
		v       string // in the distances from the equilibrium
	}{
		{"x' = -x + y - x^3|y' = -x - y^3", global, "x^2 + y^2"},
		{"x' = -x^3", global, "x^2"},
		{"a' = b^3 - a^3 b^2|b' = -a^3", global, "a^4 + b^4"},
		{"x' = y|y' = -x - x^3 - y", global, "2*x^2 + 2*y^2 + x^4"},
		{"x' = y|y' = -pi x - sqrt(2) y - x^3", global, "2*pi*x^2 + 2*y^2 + x^4"},
		{"x' = y|y' = -2x - y - u x|input: u in [0, 1]", global, ""},
		{"x[k+1] = x[k]/2 + y[k]^2|y[k+1] = -y[k]/3", global, ""},
		{"x' = -x + x y|y' = -y", local, "x^2 + y^2"}, // global, but by no polynomial (Ahmadi, Krstic and Parrilo)
		{"x' = -y|y' = x + (x^2 - 1) y", local, "x^2 + y^2"},
		{"x' = -x^3 + x^4|y' = x^2 - y", local, ""},
		{"x' = y|y' = 2x - x^3 - y|equilibrium: x = 1.4, y = 0", local, ""},
		{population + "|equilibrium: N = 7e9", local, "N^2"},
		{"x[k+1] = 3 x[k] (1 - x[k])|x in [0.1, 1]", local, ""},
		{"angle: a|a' = w|w' = -sin(a) - w/2", local, "-2*cos(a) + w^2"},
		{"x' = y|y' = -x - 1e-12 y + x^2 y", local, ""},
		{"x' = y|y' = -x - x^3", check.Stable, "2*x^2 + 2*y^2 + x^4"},
		{"x' = y|y' = -x + x^2", check.Stable, "3*x^2 + 3*y^2 - 2*x^3"},
		{"x' = y|y' = x - x^3 - y", check.Unstable, "x*y"},
		{"x' = x^2|y' = -y", check.Unstable, "x"},
		{"x' = y|y' = 0", check.Unstable, "x*y"},
		{"x' = -y + 1e-12 x^3|y' = x|x, y in [-1, 1]", check.Unstable, ""},
		{"x' = y|y' = -x + 1e-12 y - x^2 y", check.Unstable, ""},
		{"angle: a|a' = w|w' = -sin(a) - w/2|equilibrium: a = 3, w = 0", check.Unstable, ""},
		{"x[k+1] = 3.2 x[k] (1 - x[k])|x in [0.1, 1]", check.Unstable, "x^2"},
		{lorenzSystem + "|equilibrium: x = 8, y = 8, z = 27", check.Unstable, ""},
		// These equilibria have no short exact form, or these systems are not polynomial.
		{"x' = 1 - x - x^3", global, ""},
		{"x' = y|y' = 1 - x - x^3 - y", global, ""},
		{"x' = y|y' = 0.1 + x - x^3 - y|equilibrium: x = 1, y = 0", local, ""},
		{"x' = y|y' = 0.1 + x - x^3 - y", check.Unstable, ""},
		{"x' = y|y' = 0.1 + x - x^3|z' = w|w' = -z", check.Unstable, ""},
		{"x' = x + y + x^3 - 1|y' = y + x^3 + x - 1 + (y - 1/7)|equilibrium: x = 1, y = 0", check.Unstable, ""},
		{"v' = v - v^3/3 - w + 0.5|w' = 0.08 (v + 0.7 - 0.8 w)", check.Unstable, ""},
		{"angle: a|a' = w|w' = 0.3 - sin(a) - sin(a) cos(a)/7 - w", local, ""},
		{"angle: a|a' = w|w' = 0.3 - sin(a) - sin(a) cos(a)/7 - w|equilibrium: a = 3, w = 0", check.Unstable, ""},
		{"x[k+1] = 1 - x[k]^3/2", local, ""},
		{"x[k+1] = 1 - 2 x[k]^3", check.Unstable, ""},
		{"x' = -x + tanh(y)/2|y' = -y + tanh(x)|x, y in [-2, 2]", local, ""},
		{"x' = -x + 2 tanh(y)|y' = -y + tanh(x)|x, y in [-3, 3]", check.Unstable, ""},
		{"x' = exp(-x) - x", local, ""},
		{"x' = -x/(1 + x^2)", local, ""},
		{"q'' = -sin(q) - q'/2", local, ""},
		{"x' = a - x - x^3|uncertain: a in [0.99, 1.01]|x in [0, 2]", global, ""},
	} {
		verdict, claim := verdictOf(t, c.text)
		if verdict != c.verdict {
			t.Errorf("%s is %q, want %q", c.text, verdict, c.verdict)
		} else if c.v != "" && claim.Lyapunov.Centred.Text(claim.Problem.Names()) != c.v {
			t.Errorf("%s has V = %s, want %s", c.text, claim.Lyapunov.Centred.Text(claim.Problem.Names()), c.v)
		}
	}
}

// Each system is a normal form in sheared coordinates, so its verdict is known.
func TestNoVerdictContradictsARandomSystem(t *testing.T) {
	random, count, proved := rand.New(rand.NewPCG(16, 2)), 30, 0
	if testing.Short() {
		count = 5
	}
	for k := range count {
		tiny := fmt.Sprintf("1e-%d", 1+random.IntN(12))
		c := []struct {
			growth string // of the radius, where r is its square
			truth  check.Verdict
		}{
			{tiny + " - r", check.Unstable},
			{"-" + tiny + " + r", check.AsymptoticallyStable},
			{"-" + tiny + " - r", check.GloballyStable},
			{tiny + " r", check.Unstable},
			{"-1 + " + tiny + " r", check.AsymptoticallyStable},
		}[k%5]
		text := fmt.Sprintf("s = %d/2|u = x + s y|r = u^2 + y^2|g = %s|w = %d|"+
			"x' = g u - w y - s (w u + g y)|y' = w u + g y|effort: 1",
			random.IntN(5)-2, c.growth, 1+random.IntN(3))
		verdict, _ := verdictOf(t, text)
		if verdict != "" {
			proved++
		}
		if verdict != "" && (!strings.HasSuffix(string(c.truth), string(verdict)) ||
			(verdict == check.Unstable) != (c.truth == check.Unstable)) {
			t.Errorf("%s is %q, and the verdict is %q", text, c.truth, verdict)
		}
	}
	if proved < count*8/10 {
		t.Errorf("only %d of %d have a verdict", proved, count)
	}
}

func TestTheChoiceOfAnEquilibriumIsTold(t *testing.T) {
	_, claim := verdictOf(t, "x' = x - x^3|x in [0.5, 2]")
	if len(claim.Problem.Notices) > 0 || claim.Lyapunov.Point[0].Float() != 1 {
		t.Errorf("got %v with %v", claim.Lyapunov.Point, claim.Problem.Notices)
	}
	_, claim = verdictOf(t, "x' = -x + x^2/8e9")
	if notices := claim.Problem.Notices; len(notices) != 1 ||
		!strings.Contains(notices[0].Mend, "equilibrium: x = 8e9") {
		t.Errorf("got %v", notices)
	}
	for text, want := range map[string]int{"x' = -x^5": 0, "x' = -x/(1 + x^2)": 0, "x' = -x^2|x >= 0": 1} {
		if _, claim := verdictOf(t, text); len(claim.Problem.Notices) != want {
			t.Errorf("%s has the notices %v", text, claim.Problem.Notices)
		}
	}
	if o := answered(t, "x' = 1 + x^2|find: stability"); o.Failure == nil ||
		!strings.Contains(o.Failure.Reason, "no equilibrium") {
		t.Errorf("got %+v", o)
	}
}

func TestATamperedLinearPartIsRejected(t *testing.T) {
	const well = "x' = y|y' = 0.1 + x - x^3 - y|find: stability"
	saddle, sink := answered(t, well), answered(t, well+"|equilibrium: x = 1, y = 0")
	global := answered(t, "x' = 1 - x - x^3|find: stability")
	for name, c := range map[string]struct {
		proof  *Outcome
		tamper func(*check.Certificate)
	}{
		"a sink called unstable": {saddle, func(c *check.Certificate) { c.Core.Centre = sink.Certificate.Core.Centre }},
		"a saddle called stable": {sink, func(c *check.Certificate) { c.Core.Centre = saddle.Certificate.Core.Centre }},
		"a box with no rest":     {saddle, func(c *check.Certificate) { c.Core.Centre[1] += 2 * c.Core.Radius[1] }},
		"no inverse":             {saddle, func(c *check.Certificate) { c.Core.Inverse = [][]float64{{0, 0}, {0, 0}} }},
		"a short inverse":        {saddle, func(c *check.Certificate) { c.Core.Inverse[1] = nil }},
		"no direction":           {saddle, func(c *check.Certificate) { c.Core.Direction = []float64{0, 0} }},
		"too fast a growth":      {saddle, func(c *check.Certificate) { c.Core.Rate = -0.7 }},
		"a sink's own form": {sink, func(c *check.Certificate) {
			c.Core.Rate, c.Core.Direction = -1e-9,
				[]float64{1, 0}
		}},
		"no core":                {sink, func(c *check.Certificate) { c.Core = nil }},
		"a wider core":           {sink, func(c *check.Certificate) { c.Core.Radius = []float64{3, 3} }},
		"a second verdict":       {sink, func(c *check.Certificate) { c.Then = []check.Step{saddle.Certificate.Step} }},
		"a borrowed descent":     {sink, func(c *check.Certificate) { c.Then = global.Certificate.Then }},
		"a descent with no core": {global, func(c *check.Certificate) { c.Step, c.Then = c.Then[0], nil }},
		"a flat descent":         {global, func(c *check.Certificate) { c.Then[0].Exact = &check.Exact{} }},
	} {
		copied := reread(t, c.proof.Certificate)
		c.tamper(copied)
		if claim, err := check.Check(c.proof.Claim.Problem, copied); err == nil {
			t.Errorf("with %s, the verdict is %q", name, claim.Verdict)
		}
	}
}
