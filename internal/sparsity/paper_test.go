package sparsity_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"corral/internal/frame"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/relax"
	"corral/internal/sparsity"
)

const lorenz = `
x' = 10(y - x)
y' = x(28 - z) - y
z' = x y - 8/3 z
x, y, z in [-1, 1]
degree: 4`

func parts(t testing.TB, text string, overrides ...string) []*relax.Part {
	t.Helper()
	p, err := notation.Parse([]byte(text), overrides...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	r, err := frame.Analyze(p)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	plan, err := relax.NewPlan(p, r)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return plan.Parts
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// word writes x²z as "xxz".
func word(m poly.Monomial) string {
	letters := ""
	for variable, exponent := range m.Factors() {
		letters += strings.Repeat("xyz"[variable:variable+1], exponent)
	}
	if letters == "" {
		return "1"
	}
	return letters
}

func words(monomials []poly.Monomial) (all []string) {
	for _, m := range monomials {
		all = append(all, word(m))
	}
	return all
}

func edgeWords(g *sparsity.Graph, edges [][2]int) (all []string) {
	for _, e := range edges {
		all = append(all, word(g.Nodes[e[0]])+"-"+word(g.Nodes[e[1]]))
	}
	return all
}

func sameWords(t *testing.T, what string, got []string, want string) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(strings.FieldsSeq(want))) {
		t.Errorf("%s is %v, want %s", what, got, want)
	}
}

const (
	firstSupport = "1 xx yy zz xy xyz xxyy xxzz yyzz xxxx yyyy zzzz"
	// The paper's list leaves out x²z and y²z.
	secondSupport = firstSupport + " z zzz xyzz xxxy xyyy xxz yyz"
	figure2       = "z-xy 1-xx 1-zz 1-yy xx-zz xx-yy yy-zz x-yz y-xz x-y 1-xy"
)

func TestExampleIII3AndFigure1(t *testing.T) {
	chain := parts(t, lorenz, "rule=paper")[0].Model.Chain()
	sameWords(t, "A¹", words(must(chain.A(1))), firstSupport)
	sameWords(t, "A²", words(must(chain.A(2))), secondSupport)
	if last := must(chain.LastS()); last != 2 {
		t.Errorf("the chain stops at s = %d, want 2", last)
	}
	g := must(chain.Graph(sparsity.Place{Constraint: sparsity.Unit, S: 1}))
	sameWords(t, "Figure 1", edgeWords(g, g.Edges), figure2+" z-xx z-yy x-xz y-yz")
	if len(g.Blocks) != 2 || len(g.Blocks[0]) != 6 || len(g.Blocks[1]) != 4 {
		t.Errorf("the blocks are %v, want sizes 6 and 4", g.Blocks)
	}
}

func TestFigure2(t *testing.T) {
	chain := parts(t, lorenz, "rule=paper")[0].Model.Chain()
	g := must(chain.Graph(sparsity.Place{Domain: 1, Constraint: sparsity.Unit, S: 1, L: 1}))
	sameWords(t, "Figure 2", edgeWords(g, g.Edges), figure2)
	sameWords(t, "its fill", edgeWords(g, g.Fill), "1-z z-xx z-yy z-zz xx-xy xy-yy xy-zz x-xz y-yz xz-yz")
	next := must(chain.Graph(sparsity.Place{Domain: 1, Constraint: sparsity.Unit, S: 1, L: 2}))
	sameWords(t, "B¹²", words(next.Support), secondSupport)
	if last := must(chain.LastL(1)); last != 2 {
		t.Errorf("the chain stops at l = %d, want 2", last)
	}
}

func TestLeanRuleStartsWithoutEvenMonomials(t *testing.T) {
	sameWords(t, "A¹", words(must(parts(t, lorenz)[0].Model.Chain().A(1))), "1 xx yy zz xy xyz")
}

func TestStepsPastTheEndGiveTheEnd(t *testing.T) {
	if got := parts(t, lorenz, "sparsity=term", "steps=9,9")[0].Pattern.Steps; got != [2]int{2, 1} {
		t.Errorf("reached %v, want [2 1]", got)
	}
}

func TestCauses(t *testing.T) {
	chain := parts(t, lorenz, "rule=paper")[0].Model.Chain()
	x, y, z := poly.Power(0, 1), poly.Power(1, 1), poly.Power(2, 1)
	for _, c := range []struct {
		place sparsity.Place
		b, g  poly.Monomial
		want  string
	}{
		{sparsity.Place{Constraint: sparsity.Unit, S: 1}, poly.One, x.Times(x), "xx data 1 0"},
		{sparsity.Place{Constraint: sparsity.Unit, S: 1}, x.Times(x), z.Times(z), "xxzz even 1 0"},
		{sparsity.Place{Constraint: sparsity.Unit, S: 1}, z, x.Times(x), "xxz lie xy 1"},
		{sparsity.Place{Constraint: sparsity.Unit, S: 1}, poly.One, z, "none"},
		{sparsity.Place{Constraint: 0, S: 1}, poly.One, z, "xxz lie xy 1"},
		{sparsity.Place{Constraint: sparsity.Unit, S: 2}, poly.One, z, "z G 1 1"},
		{sparsity.Place{Domain: 1, Constraint: sparsity.Unit, S: 1, L: 2}, poly.One, z, "z H 1 1"},
	} {
		got := "none"
		if cause, ok := chain.Cause(c.place, c.b, c.g); ok {
			got = fmt.Sprint(word(cause.Term), " ", cause.Origin, " ", word(cause.Of), " ", cause.Step)
		}
		if got != c.want {
			t.Errorf("%v, %s-%s: got %q, want %q", c.place, word(c.b), word(c.g), got, c.want)
		}
	}
	if cause, _ := chain.Cause(sparsity.Place{Constraint: sparsity.Unit, S: 1}, x, y); cause.Origin != sparsity.FromLie {
		t.Errorf("x-y comes from %s, want L", cause.Origin)
	}
}
