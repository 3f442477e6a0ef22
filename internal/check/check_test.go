package check

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"corral/internal/frame"
	"corral/internal/poly"
)

func constant(name string, value float64) Function {
	return Function{name, Polynomial{Monomials{poly.One}, []float64{value}}}
}

// bare returns a certificate with no multipliers, so that each residual is the whole expression.
func (o oracle) bare(functions ...Function) *Certificate {
	part := Part{Functions: functions}
	for _, q := range o.inequalities(functions) {
		part.Identities = append(part.Identities, Identity{Name: q.name})
	}
	return &Certificate{Step: Step{Layout: o.Layout, Basis: o.basis, Lambda: o.lambda, Parts: []Part{part}}}
}

// In a system at rest, with constant functions that fall short, each repair is
// just enough: the bound is the true answer, and the inequalities hold exactly.
func TestRepairsAreJustEnough(t *testing.T) {
	const attraction, peak = "find: attraction | target: x <= 9 | horizon: 4", "find: max x | start: x <= 9"
	inTime := func(value, slope float64) Function {
		return Function{"v", Polynomial{Monomials{poly.One, poly.Power(1, 1)}, []float64{value, slope}}}
	}
	for _, c := range []struct {
		question  string
		functions []Function
		want      float64
	}{
		{"discount: 0.3", []Function{constant("v", -7), constant("w", -6.5)}, 3},
		{"discount: 0.3", []Function{constant("v", -0.5), constant("w", 0.1)}, 3},
		{"discount: 0.3 | find: attractor", []Function{constant("v1", -0.1), constant("v2", -0.3), constant("w", 0.2)},
			3},
		{attraction, []Function{inTime(-0.3, 0.1), constant("w", 0.1)}, 3},
		{attraction + " | arrival: any", []Function{constant("v", -0.3), constant("w", 0.1)}, 3},
		{peak + " | horizon: 4", []Function{constant("v", 2), constant("c", 1)}, 5},
		{peak + " | horizon: 4", []Function{inTime(5, 1), constant("c", 3)}, 7},
		{peak, []Function{constant("v", 2), constant("c", 1)}, 5},
		{"find: max mean x", []Function{constant("v", 2), constant("c", 1)}, 5},
		{"find: min mean x", []Function{constant("v", 2), constant("c", -6)}, 5},
	} {
		for _, system := range []string{"x' = 0", "x+ = x"} {
			text := system + " | x in [-1, 2] | " + c.question
			p, _ := setUp(t, text)
			p.Observable = poly.Constant(poly.Int(5)) // which a text may not say
			r, _ := frame.Analyze(p)
			o := oracle{r, p, poly.Powers, 0.01}
			verdict, err := Check(p, o.bare(c.functions...))
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			excess := *verdict.Bound - c.want
			if strings.Contains(text, "min") {
				excess = -excess
			}
			if excess <= 0 || excess > 1e-13 {
				t.Errorf("%s: the bound is %v, want just past %v", text, *verdict.Bound, c.want)
			}
			for _, q := range o.inequalities(verdict.Relaxation.Parts[0].Functions) {
				for _, time := range []int64{-1, 1} {
					if sign, _ := o.at(poly.Int(time), q.expression).Coefficient(poly.One).Sign(); sign < 0 {
						t.Errorf("%s: the repaired functions break %q", text, q.name)
					}
				}
			}
		}
	}
}

func TestNoTrajectory(t *testing.T) {
	p, r := setUp(t, "x' = 1 | x in [-1, 1] | find: max mean x^2")
	for c, want := range map[float64]bool{-10: true, -1: false} {
		v := Function{"v", Polynomial{Monomials{poly.Power(0, 1)}, []float64{c}}}
		if verdict, err := Check(p, oracle{r, p, poly.Powers, 0}.bare(v, constant("c", c))); err != nil ||
			verdict.NoTrajectory != want {
			t.Errorf("c = %v: %+v, %v", c, verdict, err)
		}
	}
}

func TestUnboundedXIsNotProved(t *testing.T) {
	p, r := setUp(t, "x' = y | y' = -x | x in [-1, 1] | find: max mean x")
	if claim, err := Check(p, oracle{r, p, poly.Powers, 0}.bare(constant("v", 0),
		constant("c", -9))); err != errUnbounded {
		t.Errorf("%+v, %v", claim, err)
	}
}

func TestTheBestPartGivesTheBound(t *testing.T) {
	p, r := setUp(t, "x' = 0 | x in [0, 1]")
	o := oracle{r, p, poly.Powers, 0}
	c := o.bare(constant("v", 0), constant("w", 5))
	c.Parts = append(c.Parts, o.bare(constant("v", -1), constant("w", 0)).Parts[0], c.Parts[0])
	if verdict, err := Check(p, c); err != nil || verdict.Relaxation.Best != 1 || math.Abs(*verdict.Bound-1) > 1e-15 {
		t.Errorf("%+v, %v", verdict, err)
	}
}

func TestMalformedCertificatesAreRefused(t *testing.T) {
	p, r := setUp(t, "x+ = x^3 + u | input: u in [0, 1] | x in [-1, 1] | find: max x | start: x <= 0")
	x, u := poly.Power(0, 1), poly.Power(1, 1)
	with := func(identity int, m Multiplier) func(*Certificate) {
		return func(c *Certificate) { c.Parts[0].Identities[identity].Multipliers = []Multiplier{m} }
	}
	squares := func(m poly.Monomial, rows ...[]float64) func(*Certificate) {
		return with(0, Multiplier{Squares: []Squares{{Monomials{m}, rows}}})
	}
	function := func(place int, m poly.Monomial, coefficients ...float64) func(*Certificate) {
		return func(c *Certificate) { c.Parts[0].Functions[place].Polynomial = Polynomial{Monomials{m}, coefficients} }
	}
	for _, c := range []struct {
		want  string
		alter func(*Certificate)
	}{
		{"empty", func(c *Certificate) { c.Parts = nil }},
		{"parts", func(c *Certificate) { c.Parts = slices.Repeat(c.Parts, maxParts+1) }},
		{"basis", func(c *Certificate) { c.Basis = "legendre" }},
		{"frame", func(c *Certificate) { c.Layout.Frame = nil }},
		{"λ = 0", func(c *Certificate) { c.Lambda = 0 }},
		{"λ must", func(c *Certificate) { c.Lambda = -1 }},
		{"λ must", func(c *Certificate) { c.Lambda = 1.5 }},
		{"finite", func(c *Certificate) { c.Lambda = math.NaN() }},
		{"too large", func(c *Certificate) { c.Lambda = 5e-324 }},
		{"function 2", func(c *Certificate) { c.Parts[0].Functions = c.Parts[0].Functions[:1] }},
		{"identity 2", func(c *Certificate) { c.Parts[0].Identities = slices.Delete(c.Parts[0].Identities, 1, 2) }},
		{"more functions", func(c *Certificate) {
			c.Parts[0].Functions = append(c.Parts[0].Functions,
				constant("w", 0))
		}},
		{"v may not depend on u", function(0, u, 1)},
		{"c may not depend on x", function(1, x, 1)},
		{"does not have", function(0, poly.Power(2, 1), 1)},
		{"does not have", function(0, "x", 1)},
		{"2 coefficients", function(0, x, 1, 2)},
		{"finite", function(0, x, math.Inf(-1))},
		{"too large", function(0, x, math.MaxFloat64)},
		{"may not use", with(0, Multiplier{Constraint: "start 1"})},
		{"may not use", with(1, Multiplier{Constraint: "input 1"})},
		{"may not use", with(0, Multiplier{Constraint: "X 1", Free: &Polynomial{}})},
		{"may not use", with(0, Multiplier{Free: &Polynomial{}})},
		{"finite", squares(x, []float64{math.NaN()})},
		{"too large", squares(x, []float64{1e200})},
		{"more rows", squares(x, nil, nil)},
		{"more columns", squares(x, []float64{1, 1})},
		{"does not have", squares(poly.Power(2, 1), []float64{1})},
		{"degree", squares(poly.Power(0, 128), []float64{1})},
		{"work", with(0, Multiplier{Squares: []Squares{{Monomials: make(Monomials, 50_000)}}})},
	} {
		for _, basis := range []poly.Basis{poly.Powers, poly.Chebyshev} {
			certificate := oracle{r, p, basis, 0.5}.bare(Function{"v", Polynomial{Monomials{x}, []float64{1}}},
				constant("c", 2))
			if _, err := Check(p, certificate); err != nil {
				t.Fatal(err)
			}
			c.alter(certificate)
			if _, err := Check(p, certificate); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want an error with %q", err, c.want)
			}
		}
	}
}

func TestCertificatesSurviveJSON(t *testing.T) {
	p, r := setUp(t, "x' = y | y' = -x | x^2 + y^2 <= 2 | find: max x | start: x^2 + y^2 = 1")
	part, _ := oracle{r, p, poly.Chebyshev, 0.1}.randomPart(rand.New(rand.NewPCG(7, 8)), 1)
	before, after := &Certificate{Step: Step{Layout: r.Layout, Basis: poly.Chebyshev, Lambda: 0.1,
		Parts: []Part{part}}}, &Certificate{}
	want, err := Check(p, before)
	if err != nil {
		t.Fatal(err)
	}
	if data, err := json.Marshal(before); err != nil || json.Unmarshal(data, after) != nil {
		t.Fatalf("%s: %v", data, err)
	}
	if got, err := Check(p, after); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
	for _, text := range []string{"[[0]]", "[[0,0]]", "[[0,256]]", "[[-1,1]]", "[[65536,1]]", "[[1,1,1,1]]",
		"[[1,1,0,1]]", "[[0,1.5]]"} {
		if json.Unmarshal([]byte(text), new(Monomials)) == nil {
			t.Errorf("%s was read as monomials", text)
		}
	}
}

func TestShortestDigitsAreABoundToo(t *testing.T) {
	for _, x := range []float64{0.1, -0.3, 4.84, 1e23, 5e-324} {
		digits, _ := json.Marshal(new(meter).printableAbove(poly.Exactly(x)))
		if printed, _ := new(big.Rat).SetString(string(digits)); printed.Cmp(poly.Exactly(x)) < 0 {
			t.Errorf("%s is below %v", digits, poly.Exactly(x))
		}
	}
}
