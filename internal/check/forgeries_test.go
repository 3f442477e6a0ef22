package check_test

import (
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/notation"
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
	for text, holds := range map[string]bool{"a in [1, 3]": true, "a <= 3": false, "a^4 <= 81": false} {
		step := check.Step{
			Argument: check.ByLinearPart,
			Layout: region.Layout{
				Frame: []region.Scale{{Centre: "0", Radius: "1"}, {Centre: "2", Radius: "1"}}, Weights: map[string]string{"input 1": "1"},
			},
			Core: &check.Core{Centre: []float64{0}, Radius: []float64{1}, Form: [][]float64{{2}}, Rate: 0.5},
		}
		if _, err := chained(parsed(t, "x' = -a x|find: stability|uncertain: "+text), step); (err == nil) != holds {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// Every trajectory of an oscillator keeps its energy.
func TestAnEmptyIdentityInvokesNoInvariancePrinciple(t *testing.T) {
	claim, err := chained(parsed(t, "x' = y|y' = -x|find: stability"), exactStep(check.ByLyapunov, "within = 1; V = x^2 + y^2; rests: "))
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
