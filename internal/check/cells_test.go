package check

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"corral/internal/frame"
	"corral/internal/notation"
	"corral/internal/poly"
)

// measured returns the cells' bounds on the volume of the part of X where some constraints hold.
func measured(t *testing.T, x string, halvings int, constraints ...string) (inner, outer float64) {
	t.Helper()
	text := x + "\nfind: attraction\nhorizon: 1\ntarget: " + strings.Join(constraints, ", ")
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatal(text, err)
	}
	r, err := frame.Analyze(p)
	if err != nil {
		t.Fatal(text, err)
	}
	chain := Begin(p)
	chain.Outer = Set{Cuts: p.Target.Inequalities}
	chain.InnerSets = []Set{chain.Outer}
	if chain, err = chain.With(Step{Argument: ByMeasure, Layout: r.Layout, Basis: poly.Powers,
		Cells: halvings}); err != nil {
		t.Fatal(text, err)
	}
	return *chain.Inner, *chain.Bound
}

func expectVolume(t *testing.T, x string, halvings int, volume, slack float64, constraints ...string) {
	t.Helper()
	const rounding = 1e-13
	inner, outer := measured(t, x, halvings, constraints...)
	if inner > volume*(1+rounding) || outer < volume*(1-rounding) || outer-inner > slack*volume {
		t.Errorf("%s, %q: the volume %v is not closely between %v and %v", x, constraints, volume, inner, outer)
	}
}

func TestCellsHoldKnownVolumes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	between := func(low, high float64) float64 { return math.Round(1000*(low+(high-low)*random.Float64())) / 1000 }
	for n := 1; n <= mostAxes; n++ {
		halvings, slack := []int{20, 18, 16, 15}[n-1], []float64{1e-4, 0.02, 0.3, 3}[n-1]
		for _, place := range [][2]float64{{0, 1}, {1e6, 1}, {0, 1e-6}, {1e6, 1e-6}} {
			// Each uᵢ = (xᵢ − centre)/radius lies in [−1, 1].
			var x, squares, plane []string
			ellipsoid := math.Pow(math.Pi, float64(n)/2) / math.Gamma(float64(n)/2+1)
			simplex, tilt := 1.0, "0"
			for i := range n {
				x = append(x, fmt.Sprintf("x%d' = 0|x%[1]d in [%g - %g, %[2]g + %[3]g]", i, place[0], place[1]))
				u := fmt.Sprintf("((x%d - %g)/%g)", i, place[0], place[1])
				// A shear keeps the volume of an ellipsoid.
				axis, edge := between(0.5, 0.7), between(1, 2)
				squares = append(squares, fmt.Sprintf("((%s - (%g) - %s)/%g)^2", u, between(-0.1, 0.1), tilt, axis))
				plane, tilt = append(plane, fmt.Sprintf("(%s + 1)/%g", u, edge)),
					fmt.Sprintf("(%g)*%s", between(-0.2, 0.2), u)
				ellipsoid, simplex = ellipsoid*axis*place[1], simplex*edge*place[1]/float64(i+1)
			}
			box, whole := strings.Join(x, "|"), math.Pow(2*place[1], float64(n))
			round, flat := strings.Join(squares, " + "), strings.Join(plane, " + ")
			expectVolume(t, box, halvings, ellipsoid, slack, round+" <= 1")
			expectVolume(t, box, halvings, whole-ellipsoid, slack, round+" >= 1")
			expectVolume(t, box, halvings, simplex, 1e-3, flat+" <= 1")
			expectVolume(t, box, halvings, ellipsoid*(1-math.Pow(0.5, float64(n))), 2*slack, round+" <= 1",
				round+" >= 1/4")
		}
	}
}

func TestCellsMeasureAnglesByTheirArcs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for turns := 1; turns <= 6; turns++ {
		level, phase := math.Round(1800*random.Float64()-900)/1000, random.IntN(7)
		arc := 2 * math.Acos(level)
		wave := func(angle string) string { return fmt.Sprintf("cos(%d*%s + %d) >= %g", turns, angle, phase, level) }
		expectVolume(t, "a' = 0|angle: a", 20, arc, 1e-2, wave("a"))
		expectVolume(t, "a' = 0|b' = 0|angle: a, b", 16, 2*math.Pi*arc, 0.3, wave("(a - b)"))
		// The area under 1 + cos is 2π.
		under := fmt.Sprintf("x - 1e6 <= 1 + cos(%d*a)", turns)
		expectVolume(t, "x' = 0|a' = 0|angle: a|x in [1e6, 1e6 + 3]", 16, 2*math.Pi, 0.1, under)
	}
}
