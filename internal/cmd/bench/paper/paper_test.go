//go:build !js

package paper

import (
	"math"
	"strings"
	"testing"

	"corral/engine"
	"corral/internal/cmd/bench/measure"
	"corral/internal/notation"
)

func TestRandomMatricesFollowThePaper(t *testing.T) {
	for n := 4; n <= 30; n++ {
		b, edges := randomMatrix(n), 0
		for i, row := range b {
			if row[i] < 1 || row[i] > 2 {
				t.Errorf("n = %d: the diagonal has %g", n, row[i])
			}
			for j, entry := range row[:i] {
				if entry != b[j][i] || math.Abs(entry) > 0.5 {
					t.Errorf("n = %d: %g faces %g", n, entry, b[j][i])
				}
				if entry != 0 {
					edges++
				}
			}
		}
		if edges != n-4 || quadraticForm(b) != quadraticForm(randomMatrix(n)) {
			t.Errorf("n = %d: %d edges, or another matrix the second time", n, edges)
		}
	}
}

func TestQuadraticForms(t *testing.T) {
	b := [][]float64{{1, -0.5, 0}, {-0.5, 1.25, 0.25}, {0, 0.25, 2}}
	if got := quadraticForm(b); got != "1 x1^2 + 1.25 x2^2 + 2 x3^2 - 1 x1 x2 + 0.5 x2 x3" || !isPositiveDefinite(b) {
		t.Errorf("got %s, positive definite: %t", got, isPositiveDefinite(b))
	}
	if isPositiveDefinite([][]float64{{1, 0.8, 0.8}, {0.8, 1, 0}, {0.8, 0, 1}}) {
		t.Error("a matrix of determinant -0.28 was taken for positive definite")
	}
}

func TestEveryEntryIsAProblemOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range newBook().entries() {
		if seen[e.cachePath()] {
			t.Errorf("%s shares its place in the cache", e.Name)
		}
		seen[e.cachePath()] = true
		if strings.HasPrefix(e.Name, "burgers") && !strings.Contains(e.Name, "phi0=1000 ") {
			continue // slow to read, and all alike
		}
		if _, err := notation.Parse([]byte(e.Text), e.Set...); err != nil {
			t.Errorf("%s: %v", e.Name, err)
		}
	}
}

func TestATableHasWhatWasSolvedAndTheEstimatesOfTheRest(t *testing.T) {
	g := &grid{heading: "Degree", modes: []mode{term, symmetry, dense}}
	g.add(18, measure.Case{}, "2.86 0.15  1.66 2.55  - -")
	size := engine.Size{Blocks: []engine.Blocks{{Size: 18}, {Size: 6}}}
	solved := func(status engine.Status) *record {
		result := engine.Result{Status: status, Bound: new(2.8631), Size: size}
		return &record{Solve: measure.Solve{Usage: measure.Usage{Seconds: 1.5}, Result: result}}
	}
	entries := g.rows[0].entries
	entries[0].record, entries[1].record = solved(engine.Proved), solved(engine.Numerical)
	entries[1].record.Result.Solver.Degree = 14
	entries[2].plan = engine.Plan{Seconds: 1500, Size: size}
	want := "| 18 | bound | 2.864 (2.86) | 2.864 numerical from degree 14 (1.66) | left out | " +
		"| | time | 1.5 s (0.15 s) | 1.5 s (2.55 s) | estimate 25 min | | | largest block | 18 | 18 | 18 |"
	if got := strings.Join(strings.Fields(g.table().String()), " "); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
