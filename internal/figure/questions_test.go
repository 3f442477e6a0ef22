package figure

import (
	"math"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/result/resulttest"
)

func sampleFigure(t *testing.T, name string) *Figure {
	return prepare(t, resulttest.Samples[name].Result(t))
}

func TestEveryQuestionHasAPicture(t *testing.T) {
	legends := map[string][]string{
		"invariant": {"outer set", "inner set", "stays in X"}, "attractor": {"outer set", "inner set", "attractor"},
		"attraction": {"outer set", "inner set", "target"}, "basin": {"inner set", "converges",
			"the equilibrium in question"},
		"max": {"bound"}, "min": {"bound"}, "max mean": {"bound"}, "min mean": {"bound"},
		"over": {"x = 0.501", "attractor", "best found, 0.5"}, "static": {"level sets of", "best found, −0.25"},
		"stability":   {"converges", "level sets of V", "the equilibrium in question"},
		"instability": {"V > 0 and rises"}, "safety": {"barrier", "start", "unsafe", "from the start set"},
		"cycle": {"trapping ring", "trajectories"},
	}
	for question := range model.Questions {
		if legends[string(question)] == nil {
			t.Errorf("no test draws the question %q", question)
		}
	}
	for name, wanted := range legends {
		f := sampleFigure(t, name)
		s := f.Scene(View{})
		for _, legend := range wanted {
			if _, found := find(s, legend); !found {
				t.Errorf("%s has no %q: %s", name, legend, s.Description)
			}
		}
	}
}

// Their conditions have a frame of their own.
func TestBothSetsAreDrawnWhereTheClaimHasThem(t *testing.T) {
	f := sampleFigure(t, "invariant")
	s := f.Scene(View{})
	outer, _ := find(s, "outer set")
	inner, _ := find(s, "inner set")
	for radius, item := range map[float64]scene.Item{0.55: outer, 0.45: inner} {
		for k := 0; k < len(item.Paths[0]); k += 2 {
			if got := math.Hypot(item.Paths[0][k], item.Paths[0][k+1]); math.Abs(got-radius) > 1e-4 {
				t.Fatalf("%s has a point at the distance %v", item.Legend, got)
			}
		}
	}
	if inner.Color != scene.Green || inner.Dash == outer.Dash {
		t.Errorf("the inner set is %s and %q", inner.Color, inner.Dash)
	}
	for x, want := range map[float64]string{0.4: "in the inner set", 0.5: "between", 0.6: "outside the set"} {
		if got := f.Probe(View{}, x, 0.01); !strings.Contains(got, want) {
			t.Errorf("at %v the probe says %q", x, got)
		}
	}
	if csv := f.CSV(View{}); !strings.HasPrefix(csv, "x,y,inside,inner\n") || !strings.Contains(csv, "\n0.5,0,1,0\n") {
		t.Errorf("the CSV begins %.40q", csv)
	}
}

func TestASetWithAFunctionIsDrawnTrue(t *testing.T) {
	sample := resulttest.Samples["safety"]
	sample.Text, sample.Claim.Outer = strings.Replace(sample.Text, "x >= 0.7", "exp(x) >= 2 + y^2", 1), check.Set{}
	unsafe, _ := find(prepare(t, sample.Result(t)).Scene(View{}), "unsafe")
	least := math.Inf(1)
	for k := 0; k < len(unsafe.Paths[0]); k += 2 {
		least = min(least, unsafe.Paths[0][k])
	}
	if math.Abs(least-math.Ln2) > 1e-3 {
		t.Errorf("it begins at x = %v", least)
	}
}

func TestInnerSetsAreDrawnAsOne(t *testing.T) {
	sample := resulttest.Samples["invariant"]
	sample.Claim.InnerSets = append(sample.Claim.InnerSets[:1:1], sample.Claim.Outer)
	sample.Claim.InnerSets[1].Cuts = append(sample.Claim.InnerSets[1].Cuts, resulttest.Polynomial("x"))
	inner, _ := find(prepare(t, sample.Result(t)).Scene(View{}), "inner set")
	low, high := math.Inf(1), math.Inf(-1)
	for k := 0; k < len(inner.Paths[0]); k += 2 {
		low, high = min(low, inner.Paths[0][k]), max(high, inner.Paths[0][k])
	}
	if len(inner.Paths) != 1 || math.Abs(low+0.45) > 1e-3 || math.Abs(high-0.55) > 1e-3 {
		t.Errorf("got %d loops, from %v to %v", len(inner.Paths), low, high)
	}
}

func TestACounterexampleEndsInTheUnsafeSet(t *testing.T) {
	r := sampleFigure(t, "safety").result
	r.Problem = strings.Replace(r.Problem, "x' = -x", "x' = x", 1)
	r.Status, r.Verdict, r.Sets, r.Canonical, r.Witness = "failed", "", nil, "", []float64{0.3, 0.1}
	witness, _ := find(prepare(t, r).Scene(View{}), "counterexample")
	if path := witness.Paths[0]; path[0] != 0.3 || math.Abs(path[len(path)-2]-0.705) > 0.01 {
		t.Errorf("it runs from x = %v to %v", path[0], path[len(path)-2])
	}
}
