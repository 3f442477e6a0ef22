package notation

import (
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
)

const well = "x'' + 0.5 x' - x + x^3 = 0\nx, x' in [-2, 2]\n"

func TestTheEffortFollowsTheDegreeAndTheQuestion(t *testing.T) {
	for keys, want := range map[string]float64{
		"": 5, "degree: auto": 5, "degree: 6": 0, "degree: 6; effort: 2.5": 2.5, "effort: 0": 0,
		"degree: 6; find: basin": 5, "find: lyapunov; effort: 0": 5,
	} {
		if got := mustParse(t, well+keys).Settings.Effort; got != want {
			t.Errorf("with %q the effort is %g", keys, got)
		}
	}
	faultsOf(t, well+"effort: 3601")
}

func TestTheFullTextOfASearchLeavesItsSettingsOpen(t *testing.T) {
	document, err := Read([]byte(well + "auxiliary: auto\n"))
	if err != nil {
		t.Fatal(err)
	}
	document.Settings.Degree = 8
	if got := document.FullText(); got != well+"auxiliary: auto\nfind: invariant\neffort: 5\n" || document.Stated("auxiliary") {
		t.Errorf("the full text is\n%s", got)
	}
}

func TestAnEquilibriumGivesEachStateAValue(t *testing.T) {
	for text, want := range map[string]string{
		well + "equilibrium: x = 1":                                 "1 0",
		well + "equilibrium: x' = 0.5, x = -1":                      "-1 0.5",
		well + "equilibrium: (1, 2)":                                "1 2",
		well + "equilibrium: x = x' = 3":                            "3 3",
		"a'' = -sin(a)\nangle: a\nequilibrium: a = pi, a' = 0.25\n": "0 -1 0.25",
	} {
		var values []string
		for _, value := range mustParse(t, text+"\nfind: basin").Equilibrium {
			values = append(values, NumberText(value))
		}
		if got := strings.Join(values, " "); got != want {
			t.Errorf("%s\ngives %s", text, got)
		}
	}
	for _, value := range []string{"x >= 1", "x = x'", "2x = 1", "x = 1, x = 2", "(1, 2, 3)"} {
		faultsOf(t, well+"find: basin\nequilibrium: "+value)
	}
}

func TestAnUncertainParameterStandsWithTheInputs(t *testing.T) {
	p := mustParse(t, "mu = 1\nx' = -mu x + u\nuncertain: mu in [1, 2]\ninput: u in [0, 1]")
	want := "x' = u - x*mu; input: u - u^2 >= 0; input: -2 + 3*mu - mu^2 >= 0"
	if summary(p) != want || p.Variables[2].Role != model.Uncertain || len(p.Parameters) > 0 {
		t.Errorf("it is read as %s", summary(p))
	}
}

func TestATextWithNoDynamicsRangesOverItsNames(t *testing.T) {
	p := mustParse(t, "k = 2\ncost = k xy + z^2\nx^2 + y^2 <= 1\nfind: min cost")
	if !p.IsStatic || len(p.Dynamics) != 3 || polyText(p, p.Observable) != "2*x*y + z^2" || !poly.Sum(p.Dynamics...).IsZero() {
		t.Errorf("it is read as %s, with %s", summary(p), polyText(p, p.Observable))
	}
	faultsOf(t, "x in [0, 1]\nfind: max x\nstart: x = 0")
}

func TestEachFixMendsItsFault(t *testing.T) {
	for _, keys := range []string{
		"find: attraction", "find: max x", "find: safety", "unsafe: x >= 1", "find: basim", "degre: 4", "over: attractor",
	} {
		fixes := faultsOf(t, well+keys)[0].Fixes
		if len(fixes) == 0 {
			t.Errorf("%s has no fix", keys)
		}
		for _, fix := range fixes {
			mended, err := Apply(well+keys, fix)
			if err != nil {
				t.Fatal(err)
			}
			mustParse(t, mended)
		}
	}
}
