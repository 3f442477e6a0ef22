package narrate_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/result/resulttest"
)

var captions = map[string]string{
	"invariant": "Every state in the green set stays in the box for ever, and none outside the blue set does. " +
		"The area is between 0.636 and 0.951.",
	"uncertain": "Every state in the green set stays in the box for ever for every value of r in its range, " +
		"and none outside the blue set does so for them all. The area is between 0.636 and 0.951.",
	"input": "Whatever the input does, every trajectory that stays in the box starts in the blue set. " +
		"Its area is at most 0.951 of 4. With an input there is no inner set yet.",
	"attractor": "Every state in the green set lies on a trajectory that stays in the box for all past and future time, " +
		"and none outside the blue set does. The area is between 0.636 and 0.951.",
	"attraction": "Every state in the green set is in the target at time 1 without having left the box, " +
		"and none outside the blue set does. The area is between 0.636 and 0.951.",
	"basin": "Every state in the green set stays in the box and converges to the equilibrium at the origin, " +
		"and none outside the blue set does. The area is between 0.636 and 0.951.",
	"max": "Along every trajectory from the start set, x is at most 0.51001 at all times.",
	"min": "Along every trajectory from the part of the start set in the box, x is at least 0.17999, " +
		"up to time 1 and until the trajectory first leaves the box.",
	"over":     "Along every trajectory that stays in the box for all past and future time, x is at most 0.50101.",
	"static":   "At every point of the box, x^2 + y^2 - x is at least -0.25.",
	"max mean": "The long-time mean of x^2 is at most 0 on every trajectory.",
	"min mean": "The long-time mean of x is at least 0 on every trajectory that stays bounded.",
	"stability": "The equilibrium at the origin is asymptotically stable. A Lyapunov function is V = x^2 + y^2. " +
		"Every state in the green set converges to it.",
	"instability": "The equilibrium at the origin is unstable. A Chetaev function is V = x^2 - y^2.",
	"safety":      "No trajectory from the start set ever meets the unsafe set.",
	"cycle": "No trajectory leaves the blue ring, and it holds no equilibrium. So it holds a periodic orbit. " +
		"The area of the ring is at most 0.629.",
}

func TestEveryQuestionHasWords(t *testing.T) {
	for question := range model.Questions {
		if captions[string(question)] == "" {
			t.Errorf("no test words the question %q", question)
		}
	}
	for name, want := range captions {
		r := resulttest.Samples[name].Result(t)
		if r.Caption != want {
			t.Errorf("got  %s\nwant %s", r.Caption, want)
		}
		theorem := strings.Join(r.Theorem, "\n")
		if len(r.Theorem) <= r.Premises || len(r.Caveats) == 0 && name != "safety" || strings.Contains(theorem, "@") {
			t.Errorf("%s has the caveats %q and the theorem\n%s", name, r.Caveats, theorem)
		}
		if strings.Contains(r.Sentence, "blue") || strings.Contains(r.Sentence, "green") {
			t.Errorf("with no picture: %s", r.Sentence)
		}
	}
}

// The arguments are read from the checker's source, which has no list of them to export.
func TestEveryArgumentHasWords(t *testing.T) {
	source, err := os.ReadFile("../check/check.go")
	declared := regexp.MustCompile(`Argument += "(.*?)"`).FindAllSubmatch(source, -1)
	if err != nil || len(declared) < 10 {
		t.Fatal(declared, err)
	}
	sample := resulttest.Samples["max"]
	for _, match := range declared {
		sample.Claim.Steps = []check.Summary{{Argument: check.Argument(match[1])}}
		if said := sample.Result(t).Proof[0]; said == "A further step." {
			t.Errorf("the argument %q has no words", match[1])
		}
	}
}

func theoremOf(t *testing.T, text string, claim check.Claim) string {
	return strings.Join(resulttest.Sample{Text: text, Claim: claim}.Result(t).Theorem, "\n")
}

func TestATheoremIsCompleteAndItsNamesAreItsOwn(t *testing.T) {
	for text, parts := range map[string][]string{
		"T' = -T + s|s' = -s|T, s in [-1, 1]|find: max mean T": {`\dot{T} = -T + s`, `\frac{1}{\tilde{T}} \int_0^{\tilde{T}}`},
		"s' = -s|s in [-1, 1]|find: max s|start: s <= 0|horizon: 2": {
			`\text{start set}\text{: } s \le 0`, `0 \le \tilde{s} \le t`, `0 \le t \le 2`},
		"x+ = x/2|x in [-1, 1]|find: attraction|target: x = 0|horizon: 2|arrival: any": {
			`{x}^{+} = 0.5\,x`, `\text{target}\text{: } x = 0`, `0 \le s \le 2`},
		"S' = -S v|v' = -v|S, v in [0, 1]": {`S, v \in [0, 1]`, `\tilde{S} = X`, `\mathbf{x}(0) \in \tilde{S}`},
		"A = [0 1; -1 0]|B = [0; 1]|x' = A x + B u|x in [-1, 1]|input: u in [-pi, pi]": {
			`\dot{x}_{1} = x_{2}`, `\dot{x}_{2} = -x_{1} + u`, `u \in [-\pi, \pi]`},
		"angle: a|a'' = -sin(a) - exp(a')|a' in [-1, 1]":     {`\frac{d}{dt}\dot{a} = -\sin(a) - \exp\left(\dot{a}\right)`, `a \text{ modulo } 2\pi`},
		"x[i]' = -i x[i] for i in 1..40|x[1..40] in [-1, 1]": {`\dot{x}_{17} = -17\,x_{17}`, `x_{40} \in [-1, 1]`},
	} {
		theorem := theoremOf(t, text, check.Claim{Bound: new(1.0)})
		for _, part := range parts {
			if !strings.Contains(theorem, part) {
				t.Errorf("no %s in\n%s", part, theorem)
			}
		}
	}
}

func TestABoundIsSetBesideWhatWasMeasured(t *testing.T) {
	const ring = "x' = -y|y' = x|1 <= x^2 + y^2 <= 12"
	for bound, want := range map[float64]string{
		37.7: "The bound on its area is no better than the whole of a set that encloses X, 37.7.",
		36:   "Its area is at most 36 of the 37.7 of a set that encloses X.",
	} {
		got := resulttest.Sample{Text: ring, Claim: check.Claim{Bound: &bound, Whole: 37.699}}.Result(t).Sentence
		if !strings.HasSuffix(got, want) {
			t.Error(got)
		}
	}
}

func TestAChosenBoxIsNamed(t *testing.T) {
	sample := resulttest.Samples["basin"]
	sample.Claim.ChosenX, sample.Claim.Equilibrium = true, [][2]float64{{0.33331, 0.33335}, {-1e-9, 1e-9}}
	got := sample.Result(t).Sentence
	if !strings.Contains(got, "near x = 0.3333, y = 0,") ||
		!strings.HasSuffix(got, "Corral chose the box: x in [-1, 1], y in [-1, 1].") {
		t.Error(got)
	}
}

func TestAnEquilibriumIsAtTheOriginOnlyWhereThatIsExact(t *testing.T) {
	for force, want := range map[string]string{"0": "at the origin", "1e-20": "near the origin"} {
		sample := resulttest.Samples["basin"]
		sample.Text = strings.Replace(sample.Text, "x' = ", "x' = "+force+" + ", 1)
		sample.Claim.Equilibrium = [][2]float64{{-1e-9, 1e-9}, {-1e-9, 1e-9}}
		if got := sample.Result(t).Sentence; !strings.Contains(got, want) {
			t.Error(got)
		}
	}
}

func TestSafetyInXSaysWhatItLeavesOut(t *testing.T) {
	sample := resulttest.Samples["safety"]
	sample.Claim = check.Claim{Verdict: check.SafeInX}
	r := sample.Result(t)
	const want = "No trajectory from the part of the start set in the box meets the unsafe set unless it has left the box before."
	if r.Sentence != want || !slices.Contains(r.Caveats, "Nothing is said of a trajectory once it has left X.") {
		t.Error(r.Sentence, r.Caveats)
	}
}

func TestALyapunovFunctionIsWrittenAboutItsEquilibrium(t *testing.T) {
	p := &model.Problem{Variables: []model.Variable{{Name: "x"}, {Name: "y"}}}
	l := &check.Lyapunov{
		Point: []poly.Number{poly.Int(1), poly.Int(-2)},
		V:     resulttest.Polynomial("5 - 2*x + 4*y + x^2 + y^2"), Centred: resulttest.Polynomial("x^2 + y^2"),
	}
	if got := narrate.LyapunovText(&check.Claim{Problem: p, Lyapunov: l}); got != "(x - 1)^2 + (y + 2)^2" {
		t.Error(got)
	}
}
