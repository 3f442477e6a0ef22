package relax

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"corral/internal/poly"
	"corral/internal/sparsity"
)

// randomSystem returns a sparse flow of degree at most 3 on a box. Most have a sign symmetry.
func randomSystem(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	n := 2 + random.IntN(2)
	flips := random.IntN(1 << n)
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "x%d in [-1, 1]\nx%d' = %.1f x%d", i, i, 0.5+2*random.Float64(), i)
		for terms := 1 + random.IntN(2); terms > 0; {
			term, parity := fmt.Sprintf(" + (%.2f)", 4*random.Float64()-2), flips>>i&1
			for range 1 + random.IntN(3) {
				j := random.IntN(n)
				term, parity = fmt.Sprint(term, " x", j), parity^flips>>j&1
			}
			if parity == 0 {
				text.WriteString(term)
				terms--
			}
		}
		text.WriteString("\n")
	}
	return text.String() + "degree: 4\n"
}

func forRandomSystems(t *testing.T, count int, test func(t *testing.T, text string)) {
	if testing.Short() {
		count = (count + 3) / 4
	}
	for seed := range uint64(count) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			text := randomSystem(seed)
			if test(t, text); t.Failed() {
				t.Log(text)
			}
		})
	}
}

var variants = [][]string{
	{"sparsity=term"},
	{"sparsity=term", "rule=paper"},
	{"sparsity=term", "chordal=smallest"},
	{"sparsity=term", "chordal=smallest", "rule=paper"},
}

func isSubset[T comparable](part, whole []T) bool {
	return !slices.ContainsFunc(part, func(x T) bool { return !slices.Contains(whole, x) })
}

func TestSupportsAndGraphsGrow(t *testing.T) {
	forRandomSystems(t, 24, func(t *testing.T, text string) {
		for _, variant := range variants {
			chain := planOf(t, text, append(variant, "degree=6")...).Parts[0].Model.Chain()
			for _, place := range []sparsity.Place{{Domain: 0, Constraint: sparsity.Unit}, {Domain: 0},
				{Domain: 1, Constraint: sparsity.Unit}, {Domain: 1}} {
				at := func(s, l int) *sparsity.Graph {
					place.S, place.L = s, l
					g, err := chain.Graph(place)
					if err != nil {
						t.Fatal(err)
					}
					return g
				}
				for k := range 9 {
					s, l := 1+k/3, 1+k%3
					g := at(s, l)
					for _, next := range []*sparsity.Graph{at(s+1, l), at(s, l+1)} {
						if !isSubset(g.Support, next.Support) ||
							!isSubset(slices.Concat(g.Edges, g.Fill), slices.Concat(next.Edges, next.Fill)) {
							t.Fatalf("%v: %v shrinks after (%d, %d)", variant, place, s, l)
						}
					}
				}
			}
		}
	})
}

// Cause tests each pair of nodes by the definition, where Graph splits each term.
func TestEdgesAreThoseWithACause(t *testing.T) {
	forRandomSystems(t, 8, func(t *testing.T, text string) {
		chain := planOf(t, text, "degree=6", "find=attraction", "horizon=1",
			"target=x0^2 <= 0.1").Parts[0].Model.Chain()
		for _, place := range []sparsity.Place{{Constraint: sparsity.Unit, S: 1}, {Constraint: 1, S: 2},
			{Domain: 1, S: 1, L: 2}} {
			g, err := chain.Graph(place)
			if err != nil {
				t.Fatal(err)
			}
			var want [][2]int
			for i, b := range g.Nodes {
				for j := i + 1; j < len(g.Nodes); j++ {
					if _, ok := chain.Cause(place, b, g.Nodes[j]); ok {
						want = append(want, [2]int{i, j})
					}
				}
			}
			if !slices.Equal(g.Edges, want) {
				t.Errorf("%v has the edges %v, want %v", place, g.Edges, want)
			}
		}
	})
}

func allBlocks(part *Part) (blocks [][]poly.Monomial) {
	for _, layout := range part.Pattern.Layouts {
		for _, square := range layout.Squares {
			for _, block := range square.Blocks {
				blocks = append(blocks, part.Model.Table.Monomials(block))
			}
		}
	}
	return blocks
}

func TestChainEndsAtTheSymmetricBlocks(t *testing.T) {
	forRandomSystems(t, 60, func(t *testing.T, text string) {
		for _, degree := range []string{"degree=4", "degree=8"} {
			want := allBlocks(planOf(t, text, degree).Parts[0])
			for _, variant := range variants[:2] {
				if got := allBlocks(planOf(t, text,
					append(variant, degree, "steps=20,20")...).Parts[0]); !reflect.DeepEqual(got, want) {
					t.Errorf("%v %s ends with %d blocks, and symmetry has %d", variant, degree, len(got), len(want))
				}
			}
		}
	})
}

func TestBoundsNeverGetWorse(t *testing.T) {
	forRandomSystems(t, 8, func(t *testing.T, text string) {
		dense := bound(t, planOf(t, text, "sparsity=dense"))
		if symmetric := bound(t, planOf(t, text)); !near(symmetric, dense, 1e-5) {
			t.Errorf("symmetry gives %.8g, and dense %.8g", symmetric, dense)
		}
		ordered := func(what string, bounds ...float64) {
			for i := 1; i < len(bounds); i++ {
				if bounds[i] > bounds[i-1]*(1+1e-5) {
					t.Errorf("%s: the bounds %v do not fall", what, bounds)
				}
			}
		}
		ordered("cliques", bound(t, planOf(t, text, "sparsity=cliques")), dense, bound(t, planOf(t, text, "degree=6")))
		ordered("subsystems", bound(t, planOf(t, text, "sparsity=subsystems")), dense)
		for k, variant := range variants {
			with := func(setting string) float64 { return bound(t, planOf(t, text, append(variant, setting)...)) }
			first, last := with("steps=1,1"), with("steps=2,2")
			ordered(fmt.Sprint(variant, " by s"), first, with("steps=2,1"), last, dense)
			ordered(fmt.Sprint(variant, " by l"), first, with("steps=1,2"), last)
			if k < 2 { // the smallest extension at one degree need not hold that at the degree before
				ordered(fmt.Sprint(variant, " by degree"), first, with("degree=6"))
			}
		}
	})
}

func TestEveryQuestionInEveryMode(t *testing.T) {
	const (
		flow = "x' = x(x^2 - 1/4) + u/8\ny' = -y + x^2\ninput: u in [-1, 1]\nx, y in [-1, 1]\n"
		step = "x+ = 1.5x - x y\ny+ = y/2 + x^2/4\nx, y in [-1, 1]\n"
		ring = "x' = y\ny' = -x + y(1/2 - x^2 - y^2)\n1/4 <= x^2 + y^2 <= 1\n"
		turn = "angle: a\na' = y\ny' = sin(a) - y\nx' = -x + y\nx, y in [-1, 1]\n"
	)
	systems := []string{step, ring, flow, turn}
	if testing.Short() {
		systems = systems[:2]
	}
	for _, system := range systems {
		for _, question := range []string{
			"invariant", "attractor", "max mean x^2 + y^2",
			"attraction\nhorizon: 1\ntarget: x^2 <= 0.3", "attraction\nhorizon: 2\ntarget: x^2 <= 0.3\narrival: any",
			"max x + y\nstart: x = 0.5, y = 0.25", "max x y\nhorizon: 2\nstart: x^2 + y^2 <= 0.3",
		} {
			text := system + "degree: 4\nfind: " + question
			dense := bound(t, planOf(t, text, "sparsity=dense"))
			for settings, isExact := range map[string]bool{"sparsity=symmetry": true, "sparsity=term steps=9,9": false, "sparsity=term": false, "sparsity=term chordal=smallest": false, "sparsity=cliques": false} {
				plan := planOf(t, text, strings.Fields(settings)...)
				if got := bound(t, plan); !near(got, dense, accuracyOf(plan)) && (isExact || got < dense) {
					t.Errorf("%s\n%s gives %.8g, and dense %.8g", text, settings, got, dense)
				}
			}
		}
	}
}
