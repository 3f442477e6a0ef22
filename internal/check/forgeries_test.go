package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

// parsed reads a text whose lines are parted by |.
func parsed(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func layoutOf(t *testing.T, p *model.Problem) region.Layout {
	t.Helper()
	r, err := frame.Analyze(p)
	if err != nil {
		t.Fatal(err)
	}
	return r.Layout
}

func chained(p *model.Problem, steps ...check.Step) (*check.Claim, error) {
	return check.Check(p, &check.Certificate{Step: steps[0], Then: steps[1:]})
}

// x = exp(−t) is in X at all times, and outside the absorbing set at first.
func TestAnAbsorbingSetSaysNothingOfAnUnboundedPast(t *testing.T) {
	const system = "x' = -x|x >= -3|"
	absorbing := exactStep(check.ByAbsorbingSet, absorbed)
	bound := exactStep(check.ByExactBound, "c = 1; g = 1 - x; lambda = 1")
	for _, steps := range [][]check.Step{{absorbing, bound}, {bound, absorbing}} {
		claim, err := chained(parsed(t, system+"find: max x|over: attractor"), steps...)
		if err != nil {
			t.Fatal(err)
		}
		if sentence := narrate.Describe(claim).Sentence; !strings.Contains(sentence, "stays bounded") {
			t.Errorf("this is false: %s", sentence)
		}
	}
}

// The equilibrium is unstable for a < 0, whatever a frame says of the range.
func TestACoreTakesNoFrameOnTrust(t *testing.T) {
	for text, holds := range map[string]bool{
		"a in [1, 3]": true, "a <= 3": false, "a^4 <= 81": false, "a in [-3, 3]|x^4 + 9 <= 0": false,
	} {
		step := check.Step{
			Argument: check.ByLinearPart,
			Layout: region.Layout{
				Frame:   []region.Scale{{Centre: "0", Radius: "1"}, {Centre: "2", Radius: "1"}},
				Weights: map[string]string{"input 1": "1"},
			},
			Core: &check.Core{Centre: []float64{0}, Radius: []float64{1}, Form: [][]float64{{2}}, Rate: 0.5},
		}
		if strings.Contains(text, "x") { // any cut holds where X is empty
			step.Layout.Weights["X 1"] = "1"
			step.Layout.Cuts = []region.Cut{
				{Sums: []map[int]string{{0: "1", -3: "1"}}, Ends: []region.End{{Variable: 1, Side: 0, At: "1"}}},
			}
		}
		if _, err := chained(parsed(t, "x' = -a x|find: stability|uncertain: "+text), step); (err == nil) != holds {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// Every trajectory of an oscillator keeps its energy.
func TestAnEmptyIdentityInvokesNoInvariancePrinciple(t *testing.T) {
	claim, err := chained(parsed(t, "x' = y|y' = -x|find: stability"),
		exactStep(check.ByLyapunov, "within = 1; V = x^2 + y^2; rests: "))
	if err != nil || claim.Verdict != check.Stable || claim.Lyapunov.ByInvariance {
		t.Errorf("got %+v, %v", claim, err)
	}
}

func TestAVerdictAloneAnswersNoQuestionForASet(t *testing.T) {
	p := parsed(t, "x' = 0|x in [-1, 1]|find: invariant")
	trap := check.Step{Argument: check.ByTrap, Layout: layoutOf(t, p), Basis: "monomial", Parts: []check.Part{{}}}
	if _, err := chained(p, trap); err == nil || !strings.Contains(err.Error(), "no bound") {
		t.Errorf("got %v", err)
	}
}

func TestAStepPutsNoWordsOfItsOwnIntoTheProof(t *testing.T) {
	step := exactStep(check.ByLyapunov, "within = 1; V = x^2")
	step.Discount = "1, which shows that every trajectory converges"
	if claim, err := chained(parsed(t, "x' = 0|find: stability"), step); err == nil && claim.Steps[0].Discount != "" {
		t.Errorf("the proof reads %q", narrate.Describe(claim).Proof)
	}
}

// The checker takes it for granted that no state leaves the circle of an angle.
func TestAMapKeepsAnAngleOnItsCircle(t *testing.T) {
	for motion, isTurn := range map[string]bool{
		"sin(a)+ = 2|cos(a)+ = 3":                          false,
		"sin(a)+ = cos(a)|cos(a)+ = (1 + 1e-20) sin(a)":    false,
		"sin(a)+ = sin(x)|cos(a)+ = cos(2x)":               false,
		"sin(a)+ = 2 sin(a) cos(a)|cos(a)+ = 1 - sin(a)^2": false,
		"sin(a)+ = sin(3a + x + 1)|cos(a)+ = cos(3a+x+1)":  true,
		"sin(a)+ = sin(a + 1)|cos(a)+ = -cos(a + 1)":       true,
	} {
		text := motion + "|x+ = x/2|x in [-1, 1]|angle: a|find: max mean sin(a)"
		if _, err := notation.Parse([]byte(strings.ReplaceAll(text, "|", "\n"))); (err == nil) != isTurn {
			t.Errorf("%s: got %v", motion, err)
		}
	}
}

// With λ = −1 the identity asks for v(f) < 0. That is so of v = 2a − 1 only if a step sets a to zero.
func TestAMapLeavesItsParametersAlone(t *testing.T) {
	p := parsed(t, "x+ = x + a|x in [-9, 9]|uncertain: a in [-1, 1]")
	function := func(name string, coefficients ...float64) check.Function {
		monomials := check.Monomials{poly.One, poly.Power(1, 1)}[:len(coefficients)]
		return check.Function{Name: name, Polynomial: check.Polynomial{Monomials: monomials,
			Coefficients: coefficients}}
	}
	part := check.Part{
		Functions:  []check.Function{function("v", 4), function("v for each", -1, 2)},
		Identities: []check.Identity{{Name: "envelope"}, {Name: "falling"}},
	}
	step := check.Step{Argument: check.ByInner, Layout: layoutOf(t, p), Basis: poly.Powers, Lambda: -1,
		Parts: []check.Part{part}}
	if _, err := chained(p, step); err == nil || !strings.Contains(err.Error(), `"falling" fails`) {
		t.Errorf("got %v", err)
	}
}

func TestShortStepsCannotAskForVastWork(t *testing.T) {
	const many = "x_i' = -x_i for i in 1..8|x_i in [1, 3] for i in 1..8"
	const product = "x1^15*x2^15*x3^15*x4^15*x5^15*x6^15*x7^15*x8^15"
	const cubic = "x+ = x^3 - x/2|x in [-1, 1]"
	long := strings.Repeat("7", 700) + "/1" + strings.Repeat("3", 700)
	high := check.Function{Name: "v", Polynomial: check.Polynomial{
		Monomials: check.Monomials{poly.FromExponents([]int{60, 0, 60, 0, 60, 0, 60})}, Coefficients: []float64{1},
	}}
	for _, c := range []struct {
		text  string
		alter func(*check.Step) []check.Step
	}{
		{many, func(s *check.Step) []check.Step {
			s.Argument, s.Polynomials = check.ByExtent, []string{product}
			return nil
		}},
		{many, func(s *check.Step) []check.Step {
			s.Argument, s.Polynomials, s.Parts[0].Functions = check.ByInner, []string{product},
				[]check.Function{{Name: "level"}}
			return nil
		}},
		{cubic, func(s *check.Step) []check.Step {
			s.Argument, s.Within, s.Layout.Weights["X 2"] = check.ByTrap, &check.Within{Cuts: []string{"1 - x^100"}},
				"1"
			return nil
		}},
		{"x' = -x|y' = -y|x, y in [0, 1]", func(s *check.Step) []check.Step {
			s.Argument, s.Within, s.Layout.Weights["X 3"] = check.ByTrap,
				&check.Within{Cuts: []string{"1 - x^60*y^60"}}, "1"
			s.Layout.Frame = slices.Repeat([]region.Scale{{Centre: long, Radius: long}}, 2)
			return nil
		}},
		{cubic, func(s *check.Step) []check.Step {
			s.Discount = strings.Repeat("sin(1) + ", 999) + "1"
			return nil
		}},
		{"a' = 0|b' = 0|c' = 0|d' = 0|angle: a, b, c, d", func(s *check.Step) []check.Step {
			s.Parts[0] = check.Part{Functions: []check.Function{high}, Identities: []check.Identity{{Name: "forward"}}}
			s.Basis = poly.Chebyshev
			return []check.Step{{Argument: check.ByMeasure, Layout: s.Layout, Basis: poly.Powers, Cells: 40}}
		}},
	} {
		p := parsed(t, c.text)
		step := check.Step{Layout: layoutOf(t, p), Basis: poly.Powers, Parts: []check.Part{{}}}
		then := c.alter(&step)
		_, err := check.Check(p, &check.Certificate{Step: step, Then: then})
		if err == nil || !strings.Contains(err.Error(), "past the limit") &&
			!strings.Contains(err.Error(), "too long") {
			t.Errorf("%s, by %q: got %v", c.text, step.Argument, err)
		}
	}
}

// The cuts are true, but their ends have 1400 digits, and would be raised to the power 120.
func TestLongCutsOfTheHullAreRefused(t *testing.T) {
	p := parsed(t, "x' = -x|x^120 <= 1|x in [-2, 2]|find: max mean x")
	step := check.Step{Layout: layoutOf(t, p), Basis: poly.Powers, Parts: []check.Part{{}}}
	step.Layout.Cuts = nil
	for k := 999; k > 700; k-- {
		end := region.End{Side: 1, At: fmt.Sprint(k, strings.Repeat("7", 697), "/", strings.Repeat("6", 699), "5")}
		step.Layout.Cuts = append(step.Layout.Cuts,
			region.Cut{Sums: []map[int]string{{0: "1"}, {1: "1"}}, Ends: []region.End{end}})
	}
	if _, err := chained(p, step); err == nil || !strings.Contains(err.Error(), "a cut of the box") {
		t.Errorf("got %v", err)
	}
}
