//go:build !js

package main

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"corral/engine"
	"corral/internal/cmd/bench/measure"
	"corral/internal/notation"
)

func TestEveryPartHasItsSection(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("../../..", document))
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range append(allParts, part{name: "machine"}) {
		if !strings.Contains(string(page), "<!-- "+p.name+" -->") || !strings.Contains(string(page), "<!-- /"+p.name+" -->") {
			t.Errorf("%s lacks the markers of %s", document, p.name)
		}
	}
}

func TestTheGalleryStillHasTheCases(t *testing.T) {
	for _, c := range append(baselineCases(), chainOf(10), usualAndLarge()[1]) {
		if _, err := notation.Parse([]byte(c.Text), c.Set...); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}

func TestReferenceCasesComeFromTheTableIfThereIsOne(t *testing.T) {
	folder, standIns := t.TempDir(), []measure.Case{{Name: "stand-in"}}
	if got, err := referenceCases(folder, "core", standIns); err != nil || !reflect.DeepEqual(got, standIns) {
		t.Errorf("with no table: %v, %v", got, err)
	}
	for name, text := range map[string]string{
		"a.txt":        "x' = x",
		"expected.tsv": "group\tfile\tsettings\r\ncore\ta.txt\t-\r\nhard\tb.txt\t-\ncore\ta.txt\tdegree=8 steps=2,1\t4.5\n\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want := []measure.Case{
		{Name: "a", Text: "x' = x"},
		{Name: "a degree=8 steps=2,1", Text: "x' = x", Set: []string{"degree=8", "steps=2,1"}},
	}
	if got, err := referenceCases(folder, "core", standIns); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnswersAreJudgedByTheirTolerance(t *testing.T) {
	for _, test := range []struct {
		status    string
		objective float64
		optimum   string
		want      bool
	}{
		{"inaccurate", -100.09, "-100", true},
		{"optimal", -100.11, "-100", false},
		{"failed", math.NaN(), "-100", false},
		{"dual infeasible", math.NaN(), "dual infeasible", true},
		{"primal infeasible", math.NaN(), "dual infeasible", false},
	} {
		if isRight(measure.Answer{Status: test.status, Objective: test.objective}, test.optimum, "1e-3") != test.want {
			t.Errorf("%+v was misjudged", test)
		}
	}
}

func TestRatios(t *testing.T) {
	work, store := demands(engine.Size{Rows: 6, Blocks: []engine.Blocks{{Size: 3, Count: 2}}})
	got := []float64{
		math.Round(geometricMean([]float64{0.5, 4, 32})),
		factorOff(1, 3),
		factorOff(3, 1),
		work,
		store,
		median([]float64{9, 1, 2}),
	}
	if want := []float64{4, 3, 3, 72 + 162, 36 + 18, 2}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
