package relax

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"corral/sdp"
)

// The optima are those of an independent implementation of the same programs, unless a source is named.
func TestReferenceOptima(t *testing.T) {
	for _, c := range []struct {
		name, settings string
		optimum        float64
	}{
		{"lorenz", "sparsity=dense", 4.5540103},
		{"lorenz", "", 4.5540103},
		{"lorenz", "sparsity=term", 4.559706},
		{"lorenz", "sparsity=term steps=9,9", 4.5540103},
		{"lorenz", "sparsity=term rule=paper", 5.567028},
		{"lorenz", "sparsity=term rule=paper steps=1,2", 4.559706},
		{"lorenz5", "sparsity=term rule=paper steps=2,1", 13.327862},
		{"cubic-a", "sparsity=term", 3.4405817},
		{"cubic-a", "sparsity=term degree=18", 2.8633977}, // the paper's Table I has 2.86
		{"cubic-a", "sparsity=cliques", 4.041363},
		{"cubic-b", "sparsity=term degree=18", 1.7923641}, // Table II has 1.79
		{"cubic-b", "sparsity=subsystems", 2 * 1.367658},
		{"vanderpol", "", 4.73191},
		{"predator-prey", "", 3.6018359},
		{"disc", "", 2.983295},
		{"pendulum", "", 11.304653},
		{"julia", "", 6.0758936},
		{"controlled-wide-input", "", 3.9296215},
		{"attractor-vanderpol", "", 3.650905},
		{"attractor-henon", "", 3.2101518},
		{"attraction-cubic", "", 1.374387},
		{"attraction-integrator", "", 2.71183},
		{"peak-linear", "", 6.2539505},
		{"mean-lorenz-y2", "", 84.749698},
		{"mean-lower", "", 0.04}, // exact, at the equilibrium
		// The rest have no X. Only corral export states their programs, and no residual is repaired.
		{"mean-lorenz-z", "", 27},             // likewise
		{"peak-spiral", "", 2.194343},         // Fantuzzi and Goluskin, Table 2
		{"peak-spiral", "degree=8", 1.942396}, // likewise
		{"peak-spiral", "degree=8 horizon=2", 1.584059},
	} {
		t.Run(c.name+" "+c.settings, func(t *testing.T) {
			plan := planOf(t, load(t, c.name), strings.Fields(c.settings)...)
			if got := bound(t, plan); !near(got, c.optimum, accuracyOf(plan)) {
				t.Errorf("the bound is %.8g, want %.8g", got, c.optimum)
			}
		})
	}
}

func TestLeakHardlyChangesAPeak(t *testing.T) {
	const optimumWithoutLeak = 8.9283
	if got := bound(t, planOf(t, load(t, "peak-linear-forever"))); !near(got, optimumWithoutLeak, 1e-3) {
		t.Errorf("the bound is %.8g, want %.8g", got, optimumWithoutLeak)
	}
}

func TestLeakIsSlowerThanLightDamping(t *testing.T) {
	const text = "x' = y\ny' = -x - 0.002y\nx, y in [-1, 1]\nstart: x^2 + y^2 <= 1/4\nfind: max x^2 + y^2\ndegree: 4"
	if got := bound(t, planOf(t, text)); !near(got, 0.25, 1e-2) {
		t.Errorf("the bound is %.8g, want about the start's 0.25", got)
	}
}

// With no horizon, λ follows the system's own time scale. So no unit changes the program by more than a factor.
func TestUnitsDoNotMatter(t *testing.T) {
	const text = "k = 1\nr = 1\nx' = k(-x + 8y)\ny' = -k y\nx, y in [-4r, 4r]\nstart: x^2 + y^2 <= r^2\nfind: max x^2 + 100r^2\ndegree: 6"
	want := bound(t, planOf(t, text)) - 100
	for _, unit := range [][2]float64{{1e6, 1}, {1e-6, 1}, {1, 1e5}, {1e3, 1e-5}} {
		got := bound(t, planOf(t, text, fmt.Sprint("k=", unit[0]), fmt.Sprint("r=", unit[1])))/(unit[1]*unit[1]) - 100
		if !near(got, want, 1e-3) {
			t.Errorf("rate and length %v give %.8g, want %.8g", unit, got, want)
		}
	}
}

func blockSizes(p *sdp.Problem) (sizes []int) {
	for _, group := range p.Groups {
		for _, block := range group.Blocks {
			sizes = append(sizes, block.Size)
		}
	}
	return sizes
}

// The quadratic part of the Lorenz system is a rotation, so the top degree of Lv has mean zero and must vanish.
func TestForcedZerosAreRemoved(t *testing.T) {
	if got := blockSizes(planOf(t, load(t, "mean-lorenz-z")).Parts[0].Build().SDP); !slices.Equal(got, []int{2, 2}) {
		t.Errorf("the blocks have sizes %v, want {1, z} and {x, y}", got)
	}
}

func TestMissingCertificateIsInfeasible(t *testing.T) {
	const escapes = "x' = x + y\ny' = y^3\nstart: x^2 + y^2 <= 1\nfind: max x^2\ndegree: 8"
	result, err := sdp.Solve(planOf(t, escapes).Parts[0].Build().SDP, sdp.Options{})
	if err != nil || result.Status != sdp.PrimalInfeasible {
		t.Errorf("the status is %q (%v), want infeasible", result.Status, err)
	}
}

func TestEquationsShrinkBlocks(t *testing.T) {
	// Of the 20 monomials in sine, cosine and w up to degree 3, four are multiples of cos².
	if got := blockSizes(planOf(t, load(t, "pendulum"), "sparsity=dense").Parts[0].Build().SDP)[0]; got != 16 {
		t.Errorf("the first block has size %d, want 16", got)
	}
}
