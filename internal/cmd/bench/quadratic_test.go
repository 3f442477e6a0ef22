package main

import (
	"math"
	"testing"

	"corral/internal/notation"
)

func TestQuadraticBasinHasTheKnownArea(t *testing.T) {
	for text, want := range map[string]float64{
		// The basin is the unit disc, a level set of V.
		"x' = y - x (1 - x^2 - y^2)\ny' = -x - y (1 - x^2 - y^2)": math.Pi,
		// V = 1.5x² − xy + y² falls up to the level 2.3045.
		"x' = -y\ny' = x + (x^2 - 1) y": math.Pi * 2.3045 / math.Sqrt(1.25),
	} {
		p, err := notation.Parse([]byte(text + "\nx, y in [-3, 3]"))
		if err != nil {
			t.Fatal(err)
		}
		if got := quadraticBasin(p.Dynamics, []float64{0, 0}, 3); math.Abs(got-want) > 0.01*want {
			t.Errorf("%s: area %g, want %g", text, got, want)
		}
	}
}
