// Package resulttest has a claim of every kind, made by hand, for the tests of what shows one.
// Each is true of its system, and none has a certificate.
package resulttest

import (
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/result"
)

const (
	// The states that stay are the disc of radius ½.
	repelling = "x' = (x^2 + y^2 - 1/4) x|y' = (x^2 + y^2 - 1/4) y|x, y in [-1, 1]"
	// The circle of radius ½ attracts.
	circling = "x' = (1/4 - x^2 - y^2) x - y|y' = (1/4 - x^2 - y^2) y + x|x, y in [-1, 1]"
	decaying = "x' = -x|y' = -y|x, y in [-1, 1]"
)

// disc is where the distance from the origin is at most a radius, with the coefficients of a frame of radius 2.
func disc(radius float64, variables int) check.Set {
	v := check.Function{Name: "v", Polynomial: check.Polynomial{
		Monomials: []poly.Monomial{poly.One}, Coefficients: []float64{radius * radius},
	}}
	frame := make([]region.Axis, variables)
	for i := range frame {
		if frame[i].Radius = poly.Int(2); i < 2 {
			v.Monomials, v.Coefficients = append(v.Monomials, poly.Power(i, 2)), append(v.Coefficients, -4)
		}
	}
	return check.Set{Conditions: []check.Condition{{Function: v, Basis: poly.Powers, Frame: frame}}}
}

// Polynomial reads one in x and y.
func Polynomial(text string) poly.Poly {
	return (&poly.Reader{Variables: map[string]int{"x": 0, "y": 1}}).Poly(text)
}

func cuts(texts ...string) (set check.Set) {
	for _, text := range texts {
		set.Cuts = append(set.Cuts, Polynomial(text))
	}
	return set
}

func twoSided(variables int) check.Claim {
	return check.Claim{
		Bound: new(0.9504), Inner: new(0.6361), Whole: 4, WholeIsX: true,
		Outer: disc(0.55, variables), InnerSets: []check.Set{disc(0.45, variables)},
	}
}

func atOrigin(claim check.Claim) check.Claim {
	claim.Equilibrium = [][2]float64{{0, 0}, {0, 0}}
	return claim
}

func lyapunov(verdict check.Verdict, v, derivative string, level *poly.Number) check.Claim {
	return atOrigin(check.Claim{Verdict: verdict, Lyapunov: &check.Lyapunov{
		Point: make([]poly.Number, 2), V: Polynomial(v), Derivative: Polynomial(derivative), Within: Polynomial("1"),
		Level: level,
	}})
}

// A Sample is a text, with "|" between its lines, and a claim that lacks only its Problem.
type Sample struct {
	Text  string
	Claim check.Claim
}

// Samples has at least one claim for each question.
var Samples = map[string]Sample{
	"invariant":  {repelling, twoSided(2)},
	"attractor":  {circling + "|find: attractor", twoSided(2)},
	"attraction": {decaying + "|find: attraction|target: x^2 + y^2 <= 0.034|horizon: 1", twoSided(3)},
	"basin":      {repelling + "|find: basin", atOrigin(twoSided(2))},
	"uncertain": {"x' = (x^2 + y^2 - r) x|y' = (x^2 + y^2 - r) y|x, y in [-1, 1]|uncertain: r in [0.25, 0.5]",
		twoSided(3)},
	"input": {"x' = x + u|y' = y|x, y in [-1, 1]|input: u in [-0.5, 0.5]|effort: 5",
		check.Claim{Bound: new(0.9504), Whole: 4, WholeIsX: true, Outer: disc(0.55, 3)}},
	"max": {decaying + "|find: max x|start: x^2 + y^2 <= 1/4",
		check.Claim{Bound: new(0.51), StartInX: true, Contained: true}},
	"min":      {decaying + "|find: min x|start: x in [0.5, 3], y = 0|horizon: 1", check.Claim{Bound: new(0.18)}},
	"max mean": {"x' = -x|y' = -y|find: max mean x^2", check.Claim{Bound: new(0.0), Global: true}},
	"min mean": {"x' = -x|y' = y|find: min mean x", check.Claim{Bound: new(0.0), Unbounded: true}},
	"over":     {circling + "|find: max x|over: attractor", check.Claim{Bound: new(0.501)}},
	"static":   {"x, y in [-1, 1]|find: min x^2 + y^2 - x", check.Claim{Bound: new(-0.25)}},
	"stability": {"x' = -x + x^3|y' = -y|find: stability",
		lyapunov(check.AsymptoticallyStable, "x^2 + y^2", "-2*x^2 - 2*y^2 + 2*x^4", new(poly.Fraction(1, 2)))},
	"instability": {"x' = x|y' = -y|find: stability", lyapunov(check.Unstable, "x^2 - y^2", "2*x^2 + 2*y^2", nil)},
	"safety": {decaying + "|find: safety|start: x^2 + y^2 <= 0.16|unsafe: x >= 0.7",
		check.Claim{Verdict: check.Safe, StartInX: true, Contained: true, Outer: disc(0.55, 2)}},
	"cycle": {circling + "|find: cycle",
		check.Claim{Verdict: check.Cycle, Bound: new(0.6284), Outer: cuts("0.36 - x^2 - y^2", "-0.16 + x^2 + y^2")}},
}

// Result returns the result that states the sample.
func (s Sample) Result(t testing.TB) *result.Result {
	t.Helper()
	text := strings.ReplaceAll(s.Text, "|", "\n")
	p, err := notation.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	around, err := frame.Analyze(p)
	if err != nil {
		t.Fatal(err)
	}
	s.Claim.Problem = p
	r := result.New(&s.Claim, around.Frame)
	r.Problem, r.Canonical = text, p.Canonical()
	return r
}
