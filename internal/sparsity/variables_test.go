package sparsity_test

import (
	"fmt"
	"strings"
	"testing"
)

const (
	cubicA = "x' = (x^2 + y^2 - 1/4) x\ny' = (y^2 + z^2 - 1/4) y\nz' = (y^2 + z^2 - 1/4) z\nx, y, z in [-1, 1]\ndegree: 4\n"
	cubicB = "x' = (x^2 + y^2 - 1/4) x\ny' = y\nz' = (y^2 + z^2 - 1/4) z\nx, y, z in [-1, 1]\ndegree: 4\n"
	plane  = "\nx, y in [-1, 1]\ndegree: 4\n"
	reach  = "find: attraction\nhorizon: 1\n"
)

// chain returns n cubic equations, each of which reads the next state.
func chain(n int) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "x%d' = (x%d^2 + x%d^2 - 1/4) x%d\nx%d in [-1, 1]\n", i, i, min(i+1, n), i, i)
	}
	return text.String()
}

func TestSymmetries(t *testing.T) {
	for text, want := range map[string]string{
		lorenz:                          "[[0 1]]",
		cubicA:                          "[[0] [1] [2]]",
		"x' = y\ny' = -x + x^2" + plane: "[]",
		"x' = -x\ny' = -y" + plane + "x + y <= 1":             "[]",
		"x' = -x\ny' = -y" + plane + "find: max mean x y":     "[[0 1]]",
		"x' = y\ny' = u" + plane + "input: u in [-1, 1]":      "[[0 1 2]]",
		"x' = -x\ny' = -y" + plane + reach + "target: x >= 0": "[[1]]",
		"x+ = x y\ny+ = x^2" + plane:                          "[[0]]",
		"x' = 5 - x\nx in [4, 6]\ndegree: 2":                  "[[0]]",
	} {
		if got := fmt.Sprint(parts(t, text)[0].Pattern.Symmetries.Generators); got != want {
			t.Errorf("%s\nhas the symmetries %s, want %s", text, got, want)
		}
	}
}

func TestMoreSymmetriesThanBitsInAWord(t *testing.T) {
	const n = 70
	pattern := parts(t, chain(n), "degree=4")[0].Pattern
	blocks := pattern.Layouts[0].Squares[0].Blocks
	if len(pattern.Symmetries.Generators) != n || len(blocks) != 1+n+n*(n-1)/2 || len(blocks[0]) != 1+n {
		t.Errorf(
			"%d symmetries and %d blocks, the first of size %d",
			len(pattern.Symmetries.Generators),
			len(blocks),
			len(blocks[0]),
		)
	}
}

func TestCliques(t *testing.T) {
	for text, want := range map[string]string{
		cubicA:                                "[[0 1] [1 2]]",
		cubicA + "x^2 + z^2 <= 1":             "[[0 1 2]]",
		cubicA + "find: max mean x^2 + z^2":   "[[0 1] [1 2]]",
		cubicA + reach + "target: x^2 <= 0.1": "[[0 1 3] [1 2 3]]",
		"a' = b\nb' = c\nc' = d\nd' = a\na, b, c, d in [-1, 1]\ndegree: 2": "[[0 1 2] [0 2 3]]",
	} {
		if got := fmt.Sprint(parts(t, text, "sparsity=cliques")[0].Pattern.Cliques); got != want {
			t.Errorf("%s\nhas the cliques %s, want %s", text, got, want)
		}
	}
}

func TestCliquesGrowLinearlyAlongAChain(t *testing.T) {
	rows := func(n int) int { return parts(t, chain(n), "sparsity=cliques", "degree=6")[0].Size.Rows }
	if a, b, c := rows(10), rows(20), rows(100); c-b != 8*(b-a) {
		t.Errorf("10, 20 and 100 states have %d, %d and %d rows", a, b, c)
	}
}

func TestSubsystems(t *testing.T) {
	for text, want := range map[string]string{
		cubicA:                    "[[0 1 2]]",
		cubicB:                    "[[0 1] [1 2]]",
		cubicB + "x^2 + z^2 <= 1": "[[0 1 2]]",
		cubicB + reach + "target: x^2 <= 0.1, z^2 <= 0.1": "[[0 1 3] [1 2 3]]",
		cubicB + reach + "target: x^2 + z^2 <= 0.1":       "[[0 1 2 3]]",
		"x' = u\ny' = -y" + plane + "input: u in [-1, 1]": "[[0 2] [1]]",
	} {
		var got [][]int
		for _, part := range parts(t, text, "sparsity=subsystems") {
			got = append(got, part.Variables)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s\nhas the subsystems %v, want %s", text, got, want)
		}
	}
}
