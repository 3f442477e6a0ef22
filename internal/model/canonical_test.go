package model_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corral/examples"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

var awkward = []string{
	"x''' = -x'' - x + 1/3; x, x', x'' in [-1, 1]",
	"a'' = -sin(a) + u + w; b' = 1 + cos(a); angle: a, b; input: w in [0, 1], u^2 <= 2; find: max mean a'^2 + u",
	"t = 2; x' = -t x; x in [0, pi]; horizon: sqrt(2); start: x = 1; find: min x",
	"t' = -t/(1 + pi) + sqrt(1 + pi)^3/pi^2; t in [-1, 1]; horizon: 2; arrival: any; target: t >= 0; find: attraction",
	"mean' = -mean; x' = mean; mean^2 + x^2 <= 1; over: attractor; find: max (mean - x)",
	"x+ = m x (1 - x); uncertain: m in [2, 3]; x in [0, 1]; discount: 1/3",
	"x' = y; y' = -x - y; x, y in [-2, 2]; find: basin; equilibrium: x = 0.1, y = 0",
	"x' = -x; x in [-2, 2]; find: safety; start: x <= 1; unsafe: x >= 1.5",
	"a+ = a + 1 + x; b+ = 2b - a + sin(a)/2; x+ = x/2; angle: a, b; x in [-1, 1]; find: max mean sin(a)",
	"x^2 + y^2 = 1; find: max x y",
}

// texts returns the examples, the released results' problems and the awkward ones.
func texts(t testing.TB) []string {
	all := slices.Clone(awkward)
	for _, example := range examples.All() {
		all = append(all, example.Text)
	}
	files, _ := filepath.Glob("../../engine/testdata/released/*.json")
	for _, file := range files {
		var result struct{ Problem string }
		if data, err := os.ReadFile(file); err != nil || json.Unmarshal(data, &result) != nil {
			t.Fatal(file, err)
		}
		if !strings.HasSuffix(file, "misread.json") {
			all = append(all, result.Problem)
		}
	}
	return all
}

func sameMathematics(p, q *model.Problem) bool {
	same := func(a, b []poly.Poly) bool { return slices.EqualFunc(a, b, poly.Poly.Equal) }
	return slices.Equal(p.Names(), q.Names()) && same(p.Dynamics, q.Dynamics) && p.Observable.Equal(q.Observable) &&
		slices.EqualFunc(p.Variables, q.Variables, func(a, b model.Variable) bool {
			return a.Role == b.Role && (a.Lift == nil || a.Lift.Function == b.Lift.Function &&
				a.Lift.Exponent == b.Lift.Exponent && a.Lift.Argument.Equal(b.Lift.Argument))
		}) &&
		slices.EqualFunc([]model.Set{p.X, p.Inputs, p.Start, p.Target, p.Unsafe},
			[]model.Set{q.X, q.Inputs, q.Start, q.Target, q.Unsafe},
			func(a, b model.Set) bool {
				return same(a.Inequalities, b.Inequalities) && same(a.Equations, b.Equations)
			}) &&
		p.IsMap == q.IsMap && p.IsStatic == q.IsStatic && p.Question == q.Question &&
		p.OverAttractor == q.OverAttractor &&
		slices.EqualFunc(p.Equilibrium, q.Equilibrium, poly.Number.Equal) && p.Settings.Arrival == q.Settings.Arrival &&
		p.Settings.Horizon.Equal(q.Settings.Horizon) &&
		(!p.Question.Traits().Discounted || p.Settings.Discount.Equal(q.Settings.Discount))
}

func TestBothReadersGetTheModelBackFromItsCanonicalText(t *testing.T) {
	for _, text := range texts(t) {
		p, err := notation.Parse([]byte(text))
		if err != nil {
			t.Errorf("%s\n%v", text, err)
			continue
		}
		if q, err := model.ReadCanonical(p.Canonical()); err != nil || !sameMathematics(p, q) {
			t.Errorf("the strict reader differs on\n%s%v", p.Canonical(), err)
		}
		if q, err := notation.Parse([]byte(p.Canonical())); err != nil || !sameMathematics(p, q) {
			t.Errorf("the notation differs on\n%s%v", p.Canonical(), err)
		}
	}
}

const sample = `x'' = 1/3 + u*term2 - 0.5*pi*x^2*x'
input: u in [-inf, inf]
horizon: 2
term1 = exp(-x + t)
term2 = (1 + term1)^(-1/2)
1 - x^2 - x'^2 >= 0
input: 1 - u^2 >= 0
start: x = 0
find: max (asin(9/100)*x)
`

const turningMap = `sin(a)+ = 2*sin(a)*cos(a)
cos(a)+ = -sin(a)^2 + cos(a)^2
angle: a
find: max mean (sin(a))
`

func TestOnlyTheCanonicalFormIsRead(t *testing.T) {
	for _, text := range []string{sample, turningMap} {
		if _, err := model.ReadCanonical(text); err != nil {
			t.Fatal(err)
		}
	}
	for _, change := range [][2]string{
		{"1/3", "2/6"}, {"0.5", "1/2"}, {"1/3", "1e3"}, {"1/3", "1/0"}, {"x^2*x'", "x'*x^2"}, {"x^2*", "x^200*"},
		{"pi", "pi^(8000)*pi^(8000)*pi^(8000)"}, {"pi", "exp(1000)"}, {"pi", "sqrt(-1)"}, {"pi", "y"},
		{"pi", "(0)^(-1)"},
		{"-x + t", "term1"}, {"exp", "sign"}, {"exp", "power"}, {"-1/2)", "-99999999/2)"},
		{"1/3", "1/03"}, {"1/3", "1.e9"}, {"input: u in", "input: 2u in"},
		{"/2)\n", "/0)\n"}, {"^(-1/2)", ""}, {"horizon: 2\n", ""},
		{"max", "most"},
		{"input: u in", "input: x in"}, {"input: u in", "input: pi in"}, {"start", "Start"}, {" >= 0\ni", " <= 0\ni"},
		{"find", "degree: 4\nfind"}, {"find", "# note\nfind"}, {"find", "y' = 1\nfind"}, {"find", "angle: u\nfind"},
		{"horizon: 2\n", "horizon: 2\nhorizon: 2\n"}, {"find", "equilibrium: x = 0\nfind"}, {sample, ""},
		{"1/3", strings.Repeat("sqrt(", 1e5) + "2" + strings.Repeat(")", 1e5)},
	} {
		if _, err := model.ReadCanonical(strings.Replace(sample, change[0], change[1], 1)); err == nil {
			t.Errorf("%q for %q is read", change[1][:min(40, len(change[1]))], change[0])
		}
	}
}

func FuzzReadCanonical(f *testing.F) {
	f.Add(sample)
	f.Add(turningMap)
	for _, text := range awkward {
		if p, err := notation.Parse([]byte(text)); err == nil {
			f.Add(p.Canonical())
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := model.ReadCanonical(text); err == nil && p.Canonical() != text {
			t.Errorf("%q is read as %q", text, p.Canonical())
		}
	})
}
