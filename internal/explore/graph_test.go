package explore

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"corral/examples"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/model"
)

const lorenz = `x1' = 10 (x2 - x1)
x2' = x1 (28 - x3) - x2
x3' = x1 x2 - 8/3 x3
x1, x2, x3 in [-1, 1]
degree: 4
sparsity: term
rule: paper
`

// ring8 has a basis of 495 monomials.
const ring8 = `x[i]' = (x[i]^2 + x[i+1] x[i] - 1/4) x[i] + x[i+1] for i in 1..7
x[8]' = -x[8] + x[1]^3
x[i] in [-1, 1] for i in 1..8
degree: 8
sparsity: term
`

var laptop, phone = Pane{560, 430}, Pane{374, 380}

func answer(t *testing.T, service *Service, text string, view View, pane Pane) *Response {
	t.Helper()
	request := Request{Text: text, View: view}
	request.Panes.Terms, request.Panes.Gram, request.Panes.Variables = pane, pane, pane
	r, err := service.Answer(request)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(r); err != nil {
		t.Fatal(err)
	}
	return r
}

func show(t *testing.T, text string, view View) *Response {
	t.Helper()
	return answer(t, &Service{}, text, view, laptop)
}

type node struct {
	at          point
	text        string
	color       scene.Color
	width, room float64
}

func nodesOf(s scene.Scene) (nodes []node) {
	for _, item := range s.Items {
		if item.Kind == scene.Nodes && item.Color != scene.Ink {
			for i, text := range item.Texts {
				nodes = append(nodes, node{point{item.Paths[i][0], item.Paths[i][1]}, text, item.Color,
					item.Room * layout.NodeWidth(text), item.Room})
			}
		}
	}
	return nodes
}

// linesOf names the lines of one dash by the nodes at which they end.
func linesOf(s scene.Scene, dash scene.Dash) (lines []string) {
	nodes := nodesOf(s)
	nameAt := func(xy scene.Floats) string {
		return nodes[slices.IndexFunc(nodes, func(n node) bool {
			return math.Hypot(n.at.x-xy[0], n.at.y-xy[1]) < 1e-9
		})].text
	}
	for _, item := range s.Items {
		for _, path := range item.Paths {
			if item.Kind == scene.Lines && item.Dash == dash && item.Arrow == "" {
				lines = append(lines, nameAt(path)+"–"+nameAt(path[len(path)-2:]))
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func assertLines(t *testing.T, got []string, want string) {
	t.Helper()
	if wanted := slices.Sorted(strings.FieldsSeq(want)); !slices.Equal(got, wanted) {
		t.Errorf("got the lines %v, want %v", got, wanted)
	}
}

func TestThePapersFigures(t *testing.T) {
	const figure2 = "x₃–x₁x₂ 1–x₁² 1–x₂² 1–x₃² x₁²–x₃² x₁²–x₂² x₂²–x₃² x₁–x₂x₃ x₂–x₁x₃ x₁–x₂ 1–x₁x₂"
	g, h := show(t, lorenz, View{}), show(t, lorenz, View{Multiplier: "1.0"})
	assertLines(t, linesOf(g.Terms, ""), figure2+" x₃–x₁² x₃–x₂² x₁–x₁x₃ x₂–x₂x₃")
	assertLines(t, linesOf(h.Terms, ""), figure2)
	assertLines(t, linesOf(g.Terms, scene.Dashed), "1–x₃ x₃–x₃² x₁²–x₁x₂ x₁x₂–x₂² x₁x₂–x₃² x₁x₃–x₂x₃")
	if later := show(t, lorenz, View{S: 2}); !reflect.DeepEqual(nodesOf(g.Terms), nodesOf(h.Terms)) ||
		!reflect.DeepEqual(nodesOf(g.Terms), nodesOf(later.Terms)) {
		t.Error("the nodes move though the blocks stay")
	}
	for _, n := range nodesOf(g.Terms) {
		if isOdd := slices.Contains([]string{"x₁", "x₂", "x₁x₃", "x₂x₃"}, n.text); isOdd != (n.color == scene.Orange) {
			t.Errorf("%s is %s", n.text, n.color)
		}
	}
	if g.LastS != 2 || g.LastL != 0 || h.LastL != 2 || g.Symmetries != "Sign symmetry: (x₁, x₂) → (−x₁, −x₂)." {
		t.Errorf("the chain ends at %d, %d, %d: %s", g.LastS, g.LastL, h.LastL, g.Symmetries)
	}
	want := "2 blocks, of sizes 6, 4: 31 entries, where the dense matrix of size 10 has 55."
	if !strings.HasPrefix(g.Summary, want) {
		t.Error(g.Summary)
	}
	assertLines(t, linesOf(g.Variables, ""), "x₁–x₂ x₂–x₃ x₁–x₃")
}

func TestASelectionHasItsCause(t *testing.T) {
	for _, c := range []struct {
		view       View
		a, b, want string
	}{
		{View{}, "x₃", "x₁²", "x₃ · x₁² = x₁²x₃, which occurs in Lv where v has the term x₁x₂, " +
			"through the term x₁x₃ in the equation of x₂."},
		{View{}, "1", "x₁²", "a term of the problem's sets"},
		{View{}, "x₁²", "x₃²", "which is even"},
		{View{}, "1", "x₃", "A chordal edge."},
		{View{}, "1", "x₁", "changes sign under the symmetry that flips x₁, x₂."},
		{View{S: 2}, "1", "x₃", "a block of G₀ produced at s = 1"},
		{View{Multiplier: "0.1"}, "1", "x₃", "the constraint's term x₁² makes it x₁²x₃"},
		{View{Multiplier: "1.0", L: 2}, "1", "x₃", "a graph H produced at l = 1"},
		{View{Mode: model.Symmetry}, "1", "x₃", "no sign symmetry changes"},
		{View{Mode: model.Dense}, "1", "x₁", "an entry for every product"},
		{View{}, "x₁", "x₁", "x₁ lies in 1 block, of size 4, and has 3 edges"},
	} {
		names := show(t, lorenz, c.view).Monomials
		c.view.Selected = pairID(slices.Index(names, c.a), slices.Index(names, c.b))
		if got := show(t, lorenz, c.view).Selection; !strings.Contains(got, c.want) {
			t.Errorf("%s and %s in %v: %s", c.a, c.b, c.view, got)
		}
	}
}

func assertLegible(t *testing.T, s scene.Scene) {
	t.Helper()
	nodes := nodesOf(s)
	for i, a := range nodes {
		if math.Abs(a.at.x)+a.width/2 > s.Axes[0].Max || a.at.y-a.room < s.Axes[1].Min ||
			a.at.y+a.room > s.Axes[1].Max {
			t.Fatalf("%s: %s is clipped", s.Title, a.text)
		}
		for _, b := range nodes[:i] {
			// A frame is the set of points near a level segment.
			reach := (a.room + b.room) * layout.NodeHeight / 2
			if across := max(math.Abs(a.at.x-b.at.x)-(a.width+b.width)/2+reach, 0); math.Hypot(across,
				a.at.y-b.at.y) <= reach {
				t.Fatalf("%s: %s meets %s", s.Title, a.text, b.text)
			}
		}
	}
}

// assertGram compares the painted entries with the blocks.
func assertGram(t *testing.T, r *Response, m *multiplier) {
	t.Helper()
	n := len(r.Rows)
	painted := make([]bool, n*n)
	for _, item := range r.Gram.Items {
		for _, tile := range item.Paths {
			for i := int(-tile[1]); item.Kind == scene.Tiles && item.Color != scene.Grid && i < int(-tile[3]); i++ {
				for j := int(tile[0]); j < int(tile[2]); j++ {
					painted[i*n+j] = true
				}
			}
		}
	}
	for at, got := range painted {
		if a, b := r.Rows[at/n], r.Rows[at%n]; got != (m.blockWith(a, b) >= 0) {
			t.Fatalf("%s: the entry of %s and %s is painted: %v", r.Gram.Title, r.Monomials[a], r.Monomials[b], got)
		}
	}
}

func TestEveryExampleIsLegibleInEveryMode(t *testing.T) {
	for k, example := range examples.All() {
		if testing.Short() && k%5 != 0 {
			continue
		}
		t.Run(example.Name, func(t *testing.T) {
			var service Service
			own := answer(t, &service, example.Text, View{}, laptop)
			last := own.Multipliers[len(own.Multipliers)-1].ID
			for i, view := range []View{{}, {Mode: model.Term, S: 1}, {Mode: model.Term, S: 2, Multiplier: last},
				{Mode: model.Symmetry}, {Mode: model.Dense}} {
				r := answer(t, &service, example.Text, view, []Pane{laptop, phone}[i%2])
				if len(r.Monomials) > finestGrid || i > 0 && service.last.whole.DenseSize(0, -1) > mostMonomials {
					continue
				}
				if got := len(nodesOf(r.Terms)); got != len(r.Monomials) || got == 0 {
					t.Fatalf("%v: %d of %d monomials are drawn", view, got, len(r.Monomials))
				}
				assertLegible(t, r.Terms)
				assertLegible(t, r.Variables)
				assertGram(t, r, service.last.last)
			}
		})
	}
}

func TestTheBlocksShownAreThoseOfTheSolve(t *testing.T) {
	const chain = "x' = -x + x^3\ny' = x y - y\nz' = x^2 z - z\nu' = z - u^3\nx, y, z, u in [-1, 1]\ndegree: 6\n" +
		"sparsity: "
	for _, mode := range []string{"term", "term\nchordal: smallest", "term\nsteps: 2, 2", "symmetry", "dense",
		"cliques", "subsystems"} {
		var service Service
		var shown, solved []int
		for part := range max(len(answer(t, &service, chain+mode, View{}, laptop).Parts), 1) {
			for _, option := range answer(t, &service, chain+mode, View{Part: part}, laptop).Multipliers {
				answer(t, &service, chain+mode, View{Part: part, Multiplier: option.ID}, laptop)
				m := service.last.last
				for range m.domain().Identities {
					for _, block := range m.blocks {
						shown = append(shown, len(block))
					}
				}
			}
		}
		for _, part := range service.last.Plan.Parts {
			solved = append(solved, part.Size.Blocks...)
		}
		slices.Sort(shown)
		if slices.Sort(solved); !slices.Equal(shown, solved) {
			t.Errorf("%s: shown %v, solved %v", mode, shown, solved)
		}
	}
}

func TestALargeGraphKeepsToItsBudget(t *testing.T) {
	var service Service
	for s := 1; s <= 3; s++ {
		r := answer(t, &service, ring8, View{S: s, Selected: "0"}, laptop)
		lines := 0
		for _, item := range r.Terms.Items {
			if item.Kind == scene.Lines {
				lines += len(item.Paths)
			}
		}
		if len(nodesOf(r.Terms)) != 495 || lines == 0 || lines > mostEdges+mostFill+495 {
			t.Errorf("s = %d: %d nodes and %d lines", s, len(nodesOf(r.Terms)), lines)
		}
		assertLegible(t, r.Terms)
		assertGram(t, r, service.last.last)
	}
}

func TestABasisPastTheLimitIsSaidToBe(t *testing.T) {
	const chain = "x[i]' = x[i+1]^2 x[i] - x[i] for i in 1..59\nx[60]' = -x[60]\n" +
		"x[i] in [-1, 1] for i in 1..60\ndegree: 6\nsparsity: cliques\n"
	var service Service
	for _, mode := range []model.Sparsity{model.Dense, model.Term} {
		if r := answer(t, &service, chain, View{Mode: mode}, laptop); !strings.Contains(r.Summary,
			"too large to draw") {
			t.Error(r.Summary)
		}
	}
	if r := answer(t, &service, chain, View{Part: 58}, laptop); !slices.Contains(r.Monomials, "x₅₉x₆₀") {
		t.Error(r.Monomials)
	}
}

func TestAViewThatDoesNotFitIsPassedOver(t *testing.T) {
	for _, selected := range []string{"-1", "3-10", "x", "1-2-3"} {
		r := answer(t, &Service{}, lorenz, View{Mode: "cliques", S: 99, L: -4, Part: 7, Multiplier: "9.9",
			Selected: selected}, Pane{-1, 1e300})
		if want := (View{Mode: model.Term, S: 2, L: 1, Multiplier: "0.0"}); r.Shown != want {
			t.Errorf("got %v, want %v", r.Shown, want)
		}
	}
}

func TestUntanglingLaysACycleRoundItsRing(t *testing.T) {
	p := plan{groups: [][]int{upTo(7)}}
	for i := range 7 {
		p.labels, p.guide = append(p.labels, fmt.Sprint(i)), append(p.guide, [2]int{2 * i % 7, (2*i + 2) % 7})
	}
	a := p.arrange(laptop)
	side := a.clusters[0].slots[0].minus(a.clusters[0].slots[1])
	for _, e := range p.guide {
		if chord := a.at[e[0]].minus(a.at[e[1]]); chord.dot(chord) > 1.01*side.dot(side) {
			t.Errorf("%v are not neighbours", e)
		}
	}
}

func TestNoEdgeOfARingPassesUnderANode(t *testing.T) {
	for n := 3; n <= ringLimits[0]; n++ {
		a := plan{labels: slices.Repeat([]string{"x"}, n), groups: [][]int{upTo(n)}}.arrange(Pane{2000, 2000})
		for to := 1; to < n; to++ {
			route := a.route(0, to)
			for k := 2; k < len(route); k += 2 {
				from, step := point{route[k-2], -route[k-1]}, point{route[k] - route[k-2], route[k-1] - route[k+1]}
				for other, at := range a.at {
					gap := from.plus(step.times(min(max(at.minus(from).dot(step)/step.dot(step), 0), 1))).minus(at)
					if other != 0 && other != to && math.Sqrt(gap.dot(gap)) < layout.NodeHeight/2 {
						t.Fatalf("on a ring of %d, the edge to %d passes under %d", n, to, other)
					}
				}
			}
		}
	}
}
