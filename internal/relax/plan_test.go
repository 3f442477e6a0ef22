package relax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/sdp"
)

// ring returns n quadratic equations, each of which reads its neighbour, with no sign symmetry.
func ring(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "x%d' = 1/4 - x%d + x%d^2\nx%d in [-1, 1]\n", i, i, (i+1)%n, i)
	}
	return text.String()
}

func TestSizeIsThatOfTheProgram(t *testing.T) {
	for _, name := range []string{"lorenz5", "cubic-b", "attractor-henon", "attraction-integrator"} {
		for _, settings := range []string{"sparsity=dense", "sparsity=term", "sparsity=term chordal=smallest",
			"sparsity=cliques", "sparsity=subsystems", "degree=4 auxiliary=4"} {
			plan := planOf(t, load(t, name), strings.Fields(settings)...)
			for _, part := range plan.Parts {
				built, size := part.Build().SDP, part.Size
				blocks := blockSizes(built)
				slices.SortFunc(blocks, func(a, b int) int { return b - a })
				if size.Rows != len(built.RHS) || size.Free != len(built.Free) || !slices.Equal(size.Blocks, blocks) {
					t.Errorf("%s %s: planned %d rows, %d free and %v; built %d, %d and %v",
						name, settings, size.Rows, size.Free, size.Blocks, len(built.RHS), len(built.Free), blocks)
				}
			}
		}
	}
}

func TestBasesGiveTheSameOptimum(t *testing.T) {
	for _, name := range []string{"disc", "julia", "attraction-cubic", "pendulum", "peak-linear"} {
		plan := planOf(t, load(t, name))
		var bounds []float64
		for _, plan.Basis = range []poly.Basis{poly.Powers, poly.Chebyshev} {
			bounds = append(bounds, bound(t, plan))
		}
		if !near(bounds[0], bounds[1], 1e-5) {
			t.Errorf("%s: monomials give %.8g, and Chebyshev products %.8g", name, bounds[0], bounds[1])
		}
	}
}

func TestChebyshevOnlyWhereSpansAreKept(t *testing.T) {
	for settings, want := range map[string]poly.Basis{
		"degree=4":                          poly.Powers,
		"degree=22":                         poly.Chebyshev,
		"degree=22 sparsity=cliques":        poly.Chebyshev,
		"degree=22 sparsity=term":           poly.Powers,
		"degree=22 sparsity=term steps=2,1": poly.Chebyshev,
	} {
		if got := planOf(t, load(t, "cubic-a"), strings.Fields(settings)...).Basis; got != want {
			t.Errorf("%s has the basis %s, want %s", settings, got, want)
		}
	}
}

func TestDefaultDegreeIsTheHighestAffordable(t *testing.T) {
	for _, n := range []int{3, 5} {
		plan := planOf(t, ring(n), "effort=0")
		next := planOf(t, ring(n), fmt.Sprint("degree=", plan.Degree+2))
		if plan.Cost.Flops > affordableFlops || next.Cost.Flops <= affordableFlops {
			t.Errorf("%d states: degree %d costs %g, and the next %g", n, plan.Degree, plan.Cost.Flops, next.Cost.Flops)
		}
	}
	if plan := planOf(t, ring(60), "effort=0"); plan.Degree != 2 {
		t.Errorf("60 states have the degree %d, want the lowest", plan.Degree)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ text, settings, cause string }{
		{ring(40), "degree=20", "too large"},
		{ring(40), "degree=6", "too large"},
		{ring(40), "degree=8 sparsity=term steps=5,5", "too large"},
		{ring(4), "degree=100 sparsity=cliques", "too large"},
		{"x' = -x^5\nx in [-1, 1]", "degree=4", "degree"},
		{load(t, "mean-lower"), "sparsity=subsystems", "ubsystems"},
		{"x' = -x^4\nx in [-1e60, 1e60]", "degree=4", "1e100"},
		{"x[i]' = x[i] for i in 1..200\nx[i] in [-100, 100] for i in 1..200", "sparsity=subsystems", "volume of X"},
		{"x[i]' = x[i] for i in 1..200\nx[i] in [0, 0.01] for i in 1..200", "sparsity=subsystems", "volume of X"},
	} {
		_, err := tryPlan(t, c.text, strings.Fields(c.settings)...)
		if faults, ok := errors.AsType[model.Faults](err); !ok || !strings.Contains(faults[0].Cause, c.cause) {
			t.Errorf("%s: got %v, want a fault with %q", c.settings, err, c.cause)
		}
	}
}

func TestEstimateAllocatesNothing(t *testing.T) {
	program := planOf(t, load(t, "lorenz")).Parts[0].Build()
	it := &sdp.Iterate{Residual: make([]float64, len(program.SDP.RHS))}
	if n := testing.AllocsPerRun(10, func() { program.Estimate(it) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, c := range []string{"cubic-a sparsity=term degree=22", "cubic-a degree=18", "lorenz5 degree=12"} {
		words := strings.Fields(c)
		s := planOf(b, load(b, words[0]), words[1:]...).statement
		b.Run(c, func(b *testing.B) {
			for b.Loop() {
				plan, _ := NewPlan(s.problem, s.region)
				plan.Parts[0].Build()
			}
		})
	}
}
