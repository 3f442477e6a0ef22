package search

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/setup"
)

// answered solves a text whose lines are parted by |. A proof must also pass the checker as a file would.
func answered(t *testing.T, text string) *Outcome {
	t.Helper()
	s, err := setup.Prepare([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	o, err := Solve(s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if o.Failure == nil {
		if _, err := check.Check(s.Problem, reread(t, o.Certificate)); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return o
}

func reread(t *testing.T, certificate *check.Certificate) (copied *check.Certificate) {
	data, err := json.Marshal(certificate)
	if err != nil || json.Unmarshal(data, &copied) != nil {
		t.Fatal("the certificate does not pass through JSON")
	}
	return copied
}

// scopeOf names the trajectories that a claim is about.
func scopeOf(c *check.Claim) string {
	var words []string
	for word, holds := range map[string]bool{"global": c.Global, "contained": c.Contained, "unbounded": c.Unbounded} {
		if holds {
			words = append(words, word)
		}
	}
	return strings.Join(slices.Sorted(slices.Values(words)), " ")
}

const (
	lorenzSystem = "x' = 10(y - x)|y' = x(28 - z) - y|z' = x y - 8/3 z"
	population   = "N' = 0.03 N (1 - N/8e9)"
	spiralPeak   = "r = x^2 + y^2|x' = 0.2x + y - y r|y' = -0.4y + x r|find: max r|start: r = 0.25"
	relaxedPeak  = "x' = y|y' = (1 - 9x^2) y - x|find: max x^2 + y^2|start: x^2 + y^2 = 0.04"
	prajna       = "q' = p|p' = q^3/3 - q - p|find: safety|start: (q - 1.5)^2 + p^2 <= 0.25"
)

func TestBoundsOnAnUnboundedX(t *testing.T) {
	for _, c := range []struct {
		text      string
		low, high float64
		scope     string
	}{
		{lorenzSystem + "|find: max mean z", 27, 27.0001, "global"},
		{lorenzSystem + "|find: max mean y^2/72|degree: 8", 1.162168, 1.1627, "global"},
		{population + "|find: max mean N", 8e9, 8.001e9, "unbounded"},
		{population + "|N >= 1|find: max mean N", 8e9, 8.001e9, ""},
		{population + "|find: max N|start: N in [1, 2]|effort: 1", 8e9, 8.01e9, "contained unbounded"},
		{"x' = x (1 - x)|x >= 0|find: max x|start: x in [0.1, 0.2]", 1, 1.001, "contained"},
		{spiralPeak + "|degree: 4", 1.90317, 2, "contained"},
		{spiralPeak + "|horizon: 2|degree: 6", 1.584055, 1.6, "contained"},
		{"x' = x (2 - x - y)|y' = y (x - 1)|x >= 0; y >= 0|find: max mean y", 1, 1.001, ""},
		{"x' = u - x^3|input: u in [-8, 1]|find: min mean x|effort: 1", -2.001, -2, "global"},
		{"x[k+1] = x[k]/2 + 1|find: max mean x^2", 4, 4.001, "global"},
		{"x' = pi - sqrt(2) x|find: max mean x", math.Pi / math.Sqrt2, 2.2216, "global"},
		{"angle: a|a' = w|w' = 2 - w - sin(a)|find: max mean w|degree: 6", 1.9, 2.001, "global"},
		{"x' = x - x^3|find: max x|over: attractor|effort: 1", 1, 1.001, "global"},
		{"x' = x - x^3|y' = -y|find: attractor|degree: 6", 0, 5, "global"},
		{"f = (x^2 + y - 11)^2 + (x + y^2 - 7)^2|find: min f", -1e-4, 0, "contained"},
		{"f = sum(100 (x[n+1] - x[n]^2)^2 + (1 - x[n])^2 for n in 1..19)|find: min f", -1e-2, 0, "contained"},
		{"f = x^4 y^2 + x^2 y^4 - 3 x^2 y^2 + 1|find: min f", -1e-4, 0, "contained"}, // Motzkin's is no sum of squares
		{"x y >= 1; x >= 0; y >= 0|find: min x^2 + y^2", 1.999, 2, ""},
		{relaxedPeak + "|effort: 3", 0.88986, 1, "contained"},
	} {
		t.Run(c.text, func(t *testing.T) {
			if testing.Short() && strings.Contains(c.text, "start") {
				t.Skip("slow under js/wasm")
			}
			o := answered(t, c.text)
			if o.Failure != nil {
				t.Fatal(o.Failure.Reason)
			}
			if bound := *o.Claim.Bound; bound < c.low || bound > c.high || scopeOf(o.Claim) != c.scope {
				t.Errorf("got %v for %q, want %v to %v for %q", bound, scopeOf(o.Claim), c.low, c.high, c.scope)
			}
		})
	}
}

func TestAnAbsorbingSetInXMakesAnAnswerGlobal(t *testing.T) {
	for text, want := range map[string]bool{
		"x' = x - x^3|x in [-2, 2]|find: attractor":                                        true,
		"x' = x - x^3|x in [-0.5, 2]|find: attractor":                                      false,
		"x' = -x (x - 1) (x - 1e6)|x in [-2, 0.5]|find: max mean x":                        false,
		lorenzSystem + "|x in [-25, 25]; y in [-35, 35]; z in [-5, 60]|find: max mean x^2": true,
	} {
		if got := answered(t, text+"|degree: 4").Claim.Global; got != want {
			t.Errorf("%s: global is %v", text, got)
		}
	}
}

func TestAFailureOffersABoxThatMendsIt(t *testing.T) {
	for _, text := range []string{
		relaxedPeak + "|degree: 4", "x' = x|y' = -y|find: attractor|degree: 4", "x >= 0|find: min y - x^2|degree: 2",
	} {
		o := answered(t, text)
		if o.Failure == nil || !strings.HasPrefix(o.Failure.Reason, "Corral found no") {
			t.Fatalf("%s: got %+v", text, o)
		}
		if failure := answered(t, text+"|"+strings.Join(o.Failure.Add, "|")).Failure; failure != nil {
			t.Errorf("%s with %q: %s", text, o.Failure.Add, failure.Reason)
		}
	}
}

func TestSafetyOnTheWholePlane(t *testing.T) {
	if o := answered(t, prajna+"|unsafe: (q + 1)^2 + (p + 1)^2 <= 0.16"); o.Failure != nil ||
		o.Claim.Verdict != check.Safe {
		t.Errorf("got %+v", o)
	}
	for side, want := range map[string]check.Verdict{"-1": check.Safe, "1/2": check.SafeInX} {
		o := answered(t, "x' = -x|find: safety|start: x in [0.6, 1]|unsafe: x >= 2|x >= "+side)
		if o.Failure != nil || o.Claim.Verdict != want {
			t.Errorf("on x >= %s, got %+v", side, o.Claim)
		}
	}
	if o := answered(t, prajna+"|unsafe: q^2 + p^2 <= 1e-6|effort: 1"); o.Failure == nil {
		t.Errorf("trajectories spiral into the unsafe set, and the verdict is %q", o.Claim.Verdict)
	}
}

// Simulation from near the origin sees none of these.
func TestNoMeanMissesAHiddenEquilibriumOrCycle(t *testing.T) {
	random, count, proved := rand.New(rand.NewPCG(14, 3)), 24, 0
	if testing.Short() {
		count = 4
	}
	for k := range count {
		d, a := math.Round(math.Pow(10, 1+8*random.Float64())), 1+random.IntN(5)
		c := []struct {
			text  string
			truth float64
		}{
			{fmt.Sprintf("x' = -%d x + %[1]d x^2/%.0f|y' = x - y|find: max mean y", a, d), d},
			{fmt.Sprintf("x' = -x (1 - x/%.0f) (1 - x/%.0f)|find: max mean x", d, d+math.Ceil(d/float64(a))),
				d + math.Ceil(d/float64(a))},
			{fmt.Sprintf("r = (x^2 + y^2)/%.0f^2|x' = -x - %d y + x r|y' = %[2]d x - y + y r|find: max mean x^2", d, a),
				d * d / 2},
			{fmt.Sprintf("x[k+1] = x[k]/2 + x[k]^2/(2 * %.0f)|find: max mean x", d), d},
		}[k%4]
		if o := answered(t, c.text+"|effort: 0.5"); o.Failure == nil {
			if proved++; *o.Claim.Bound < c.truth || o.Claim.NoTrajectory {
				t.Errorf("%s has the bound %v, and a mean of %v", c.text, *o.Claim.Bound, c.truth)
			}
		}
	}
	if proved < count*9/10 {
		t.Errorf("only %d of %d are proved", proved, count)
	}
}

// tamperings returns changes to each function and to each identity of an exact step.
func tamperings(evidence *check.Exact) map[string]func(*check.Exact) {
	changes := map[string]func(*check.Exact){}
	for name, text := range evidence.Functions {
		changes["less in "+name] = func(e *check.Exact) { e.Functions[name] = text + " - 1000" }
	}
	for name, identity := range evidence.Identities {
		first := func(e *check.Exact) *check.Square { return &e.Identities[name].Squares[0] }
		if len(identity.Squares) > 0 {
			changes["a heavier square in "+name] = func(e *check.Exact) { first(e).Weight += "*1000" }
			changes["a negative square in "+name] = func(e *check.Exact) { first(e).Weight = "-1" }
			changes["another root in "+name] = func(e *check.Exact) { first(e).Root += " + 1000*x^9" }
		}
	}
	return changes
}

func TestTamperedExactStepsAreRejected(t *testing.T) {
	seen := map[check.Argument]bool{}
	for _, text := range []string{
		lorenzSystem + "|find: max mean y^2|degree: 4",
		"x' = -x + y|y' = -x - y^3|find: max x|start: (x - 1)^2 + y^2 <= 1|degree: 4",
		"x' = x - x^3|x in [-2, 2]|find: attractor|degree: 4",
		"x' = 1 - x|find: safety|start: x in [0, 2]|unsafe: x >= 3",
		"x' = y|y' = x - x^3 - y|find: stability|equilibrium: x = 1, y = 0",
		"x' = y|y' = x - x^3 - y|find: stability",
	} {
		o := answered(t, text)
		for k, step := range append([]check.Step{o.Certificate.Step}, o.Certificate.Then...) {
			if step.Exact == nil {
				continue
			}
			seen[step.Argument] = true
			changes := tamperings(step.Exact)
			for _, name := range slices.Sorted(maps.Keys(changes)) {
				copied := reread(t, o.Certificate)
				changes[name](append([]check.Step{copied.Step}, copied.Then...)[k].Exact)
				// A direction, a mean's v and a weight's size have some freedom.
				isFree := strings.HasPrefix(name, "less in along") || name == "less in v"
				if _, err := check.Check(o.Claim.Problem, copied); err == nil && !isFree {
					t.Errorf("%s: accepted with %s", text, name)
				}
			}
		}
	}
	if len(seen) != 5 {
		t.Errorf("only %v were tampered with", seen)
	}
}

func TestATamperedContainmentIsRejected(t *testing.T) {
	o := answered(t, "x' = y|y' = (1 - x^2) y - x|find: max x|start: x^2 + y^2 <= 1|effort: 2")
	for name, tamper := range map[string]func(*check.Step){
		"a narrower box": func(s *check.Step) { s.Within.Box[0].Radius = "11/10" },
		"a moved box":    func(s *check.Step) { s.Within.Box[1].Centre = "2" },
		"no exits":       func(s *check.Step) { s.Parts[0].Identities = s.Parts[0].Identities[:2] },
	} {
		copied := reread(t, o.Certificate)
		steps := append([]check.Step{copied.Step}, copied.Then...)
		k := slices.IndexFunc(steps, func(s check.Step) bool {
			return s.Argument == check.ByBarrier && s.Within != nil
		})
		if k < 0 {
			t.Fatal("the proof has no containment")
		}
		tamper(&steps[k])
		if _, err := check.Check(o.Claim.Problem, &check.Certificate{Step: steps[0], Then: steps[1:]}); err == nil {
			t.Errorf("accepted with %s", name)
		}
	}
}
