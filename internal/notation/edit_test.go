package notation

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"corral/internal/escape/textest"
	"corral/internal/model"
	"corral/internal/poly"
)

func TestEdit(t *testing.T) {
	const vector = "f = [x[2], -x[1]]\n"
	for _, c := range [][4]string{
		{"mu = 10 in [0, 20] # damping\nx' = mu", "mu", "3.5", "mu = 3.5 in [0, 20] # damping\nx' = mu"},
		{"μ = 1 in [0, 2]; x' = μ", "μ", "5 in [0, 9]", "μ = 5 in [0, 9]; x' = μ"},
		{"a, b = 1, 2; x' = a b", "b", "-3", "a, b = 1, -3; x' = a b"},
		{`\beta = \frac{8}{3}, x' = \beta`, "beta", "2", `\beta = 2, x' = \beta`},
		{"x' = x; DEGREE : 4; x in [0, 1]", "Degree", "8", "x' = x; DEGREE : 8; x in [0, 1]"},
		{"a = b = 1 in [0, 2]; x' = a b", "b", "2", "a = 1 in [0, 2], b = 2 in [0, 2]; x' = a b"},
		{"x' = x; degree = 4", "degree", "8", "x' = x; degree = 8"},
		{"x' = x # last", "find", "max mean x", "x' = x # last\nfind: max mean x\n"},
		{"x' = (\ndegree:\n", "degree", "4", "x' = (\ndegree: 4\n"},
		{vector + "d = 6\n", "degree", "8", vector + "d = 4\n"},
		{vector + "d = 6\n", "degree", "7", vector + "degree: 7\n"},
		{vector + "d = 6\n", "degree", "", vector},
		{"start: x >= 0\nx' = x\nstart: x <= 1\n", "start", "x = 2", "start: x = 2\nx' = x\n"},
		{"x' = x; horizon: 1; find: invariant", "horizon", "", "x' = x; find: invariant"},
		{"x' = x\n", "horizon", "", "x' = x\n"},
		{"x' = x\n", "title", "5% of <b>", "x' = x\ntitle: 5% of <b>\n"},
	} {
		if got, err := Edit(c[0], c[1], c[2]); got != c[3] || err != nil {
			t.Errorf("%q with %s=%s gives %q, %v", c[0], c[1], c[2], got, err)
		}
	}
}

func TestOverrides(t *testing.T) {
	const text = "mu = 1 in [0, 5]; nu = 2mu; x' = nu x; degree: 4"
	p := mustParse(t, text, "degree=8", "mu=9", "mu=3", "sparsity=term", "steps=2,3")
	if s := p.Settings; summary(p) != "x' = 6*x" || s.Degree != 8 || s.Sparsity != model.Term || s.Steps != [2]int{2, 3} {
		t.Errorf("got %s with %+v", summary(p), s)
	}
	if mu := p.Parameters[0]; len(p.Parameters) != 2 || mu.TeX != `\mu` || !mu.Value.Equal(poly.Int(3)) || !mu.Range[1].Equal(poly.Int(5)) {
		t.Errorf("got the parameters %+v", p.Parameters)
	}
	for override, want := range map[string]string{
		"degre=4":          "names neither a key nor a parameter. Did you mean degree?",
		"x=1":              "names neither a key nor a parameter. The parameters are mu and nu.",
		"degree":           "has no value",
		"mu=":              "does not give one value",
		"mu=1; y' = 1":     "does not give one value",
		"degree=4\nx <= 1": "does not give one value",
		"degree=4 # x":     "does not give one value",
		"degree=999":       "With degree=999: The degree must lie between",
	} {
		if got := faultsOf(t, text, override).Error(); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", override, got, want)
		}
	}
}

func TestChainedParametersChangeOneByOne(t *testing.T) {
	for _, slider := range []string{"", " in [0, 9]"} {
		if got := summary(mustParse(t, "a = b = c = 1/2"+slider+"; x' = a + b x + c x^2", "a=2", "c=3")); got != "x' = 2 + 0.5*x + 3*x^2" {
			t.Errorf("got %s", got)
		}
	}
}

func TestFullText(t *testing.T) {
	p, _ := Read([]byte("x+ = x^2 # a map"), "sparsity=term")
	p.Settings.Degree, p.Settings.Effort = 6, 0
	want := "x+ = x^2 # a map\nsparsity: term\nfind: invariant\ndegree: 6\nauxiliary: auto\nsteps: 1, 1\nrule: lean\nchordal: maximal\ndiscount: 0.9\n"
	if got := p.FullText(); got != want {
		t.Errorf("got\n%s", got)
	}
}

// goodTexts returns every text of the tests that is accepted.
func goodTexts(t testing.TB) []string {
	texts := slices.Sorted(maps.Values(samples(t, "testdata/forms/*.txt")))
	texts = append(texts, slices.Sorted(maps.Values(samples(t, "../../examples/*.txt")))...)
	for _, c := range notations {
		texts = append(texts, c.typed)
	}
	for _, file := range []string{"published", "programs"} {
		systems := sections(t, file)
		for _, name := range slices.Sorted(maps.Keys(systems)) {
			if !strings.HasPrefix(systems[name][1], "refused:") {
				texts = append(texts, systems[name][0])
			}
		}
	}
	return texts
}

// checkFullText checks that the full text is the same problem, and its own full text.
func checkFullText(t *testing.T, p *model.Problem) {
	t.Helper()
	document, _ := Read([]byte(p.Text))
	full := document.FullText()
	q, err := Read([]byte(full))
	if err != nil {
		t.Fatal(err)
	}
	a, b := p.Settings, q.Settings
	same := a.Discount.Equal(b.Discount) && a.Horizon.Equal(b.Horizon) && a.Degree == b.Degree && a.Auxiliary == b.Auxiliary &&
		a.Sparsity == b.Sparsity && a.Steps == b.Steps && a.Rule == b.Rule && a.Chordal == b.Chordal && a.Arrival == b.Arrival
	if !same || !samePolynomials(p, q.Problem) || p.Question != q.Question || p.Title != q.Title || q.FullText() != full {
		t.Errorf("%s\nis not the same problem as\n%s", p.Text, full)
	}
}

func TestEveryFormCanBeEditedAndStated(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	for _, text := range goodTexts(t) {
		checkFullText(t, mustParse(t, text))
		p := mustParse(t, text, "degree=14", "sparsity=dense")
		if checkFullText(t, p); p.Settings.Degree != 14 || p.Settings.Sparsity != model.Dense || !samePolynomials(p, mustParse(t, text)) {
			t.Errorf("%s\nis edited wrongly", p.Text)
		}
	}
}

func TestReading(t *testing.T) {
	for text, want := range map[string]string{
		"x' = 1/2x - μxy^2; y' = 1e-3; mu = 8/3; |x| <= 1":                                               `\dot{x} = \frac{1}{2}\,x - \mu\,x\,y^{2} | \dot{y} = 1 \cdot 10^{-3} | \mu = \frac{8}{3} | |x| \le 1 | \text{find: the states that stay in } X`,
		"x[i]+ = sum(x[j] for j in 1..i) for i in 1..100; find: max x_1; start: x in [0, 1]; horizon: 3": `x_{i}^{+} = \sum_{j=1}^{i} x_{j}, \quad\allowbreak {i = 1, \dots, 100} | \text{start: } x \in [0, 1] | \text{find: the largest } x_{1} \text{ by time } 3`,
	} {
		if got := strings.Join(mustParse(t, text).Reading, " | "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	if reading := mustParse(t, lines("x@' = x@\nx@ >= 0\n", 300)).Reading; len(reading) != 11 {
		t.Errorf("300 states are read in %d lines", len(reading))
	}
}

func TestReadingsCompile(t *testing.T) {
	var body strings.Builder
	for _, text := range goodTexts(t) {
		for _, line := range mustParse(t, text).Reading {
			body.WriteString(`\[ ` + line + " \\]\n")
		}
	}
	if printed := textest.Compile(t, textest.Document(`\usepackage{amsmath,amssymb}`, body.String())); !strings.Contains(printed, "start:") {
		t.Error("the readings are not in the document")
	}
}

func TestOutlineOfAFaultyText(t *testing.T) {
	text := "A title\nμ = 1 in [0, 2] # c\nẋ = μ sin(u + k\ninput: u >= 0\nfind: max mean x"
	outline, rows := OutlineOf(text), strings.Split(text, "\n")
	var got []string
	for _, token := range outline.Tokens {
		got = append(got, string([]rune(rows[token.Line-1])[token.Column-1:token.EndColumn-1])+"="+token.Kind)
	}
	want := "A title=title μ=parameter 1=number in=keyword 0=number 2=number # c=comment ẋ=state μ=parameter sin=function u=input " +
		"input:=key u=input 0=number find:=key max=keyword mean=keyword x=state"
	if strings.Join(got, " ") != want {
		t.Errorf("got %s", strings.Join(got, " "))
	}
	if !slices.Equal(outline.Names, []Name{{"x", "state"}, {"u", "input"}, {"mu", "parameter"}}) {
		t.Errorf("got the names %v", outline.Names)
	}
}

func TestNumbersInPrint(t *testing.T) {
	valueOf := func(text string) poly.Number { return mustParse(t, "x' = "+text).Dynamics[0].Coefficient(poly.One) }
	for text, want := range map[string]string{"-0.21": "-0.21", "8/3": `\frac{8}{3}`, "1 - pi^2": `1 - \pi^{2}`, "1/sqrt(1 + pi)": `(\sqrt{1 + \pi})^{-1}`} {
		c := valueOf(text)
		if got := NumberTeX(c); got != want {
			t.Errorf("%s gives %s", text, got)
		}
		for _, printed := range []string{c.String(), NumberText(c)} {
			if again := valueOf(printed); !again.Equal(c) {
				t.Errorf("%s is read back as %v", printed, again)
			}
		}
	}
}
