package engine

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"corral/engine/proof"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/result"
)

func TestTextbookAnswersAreMetFromTheRightSide(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const epidemic = "S' = -0.4 S I|I' = 0.4 S I - 0.1 I|S, I >= 0|find: max I|"
	peakOfEpidemic := 1 - (1+math.Log(4*0.99))/4
	for text, truth := range map[string]float64{
		epidemic + "S + I <= 1|start: S = 0.99, I = 0.01|degree: 8":                                  peakOfEpidemic,
		epidemic + "R' = 0.1 I|R >= 0|S + I + R = 1|start: S = 0.99, I = 0.01, R = 0|degree: 6":      peakOfEpidemic,
		"x+ = 3.9 x (1 - x)|x in [0, 1]|find: max mean x":                                            1 - 1/3.9,
		"angle: a|a+ = 2a|find: min mean cos(a)|degree: 12":                                          -0.5,
		"angle: a|a' = 1.5 - sin(a)|find: max mean sin(a)|degree: 14":                                1.5 - math.Sqrt(1.25),
		"angle: a|a' = sin(a + pi/3)|find: max mean cos(a)|degree: 6":                                0.5,
		"r = x^2 + y^2|x' = x - y - x r|y' = x + y - y r|1/4 <= r <= 4|find: min mean x^2|degree: 6": 0.5,
		"x' = 3 - y|y' = x - 2|(x - 2)^2 + (y - 3)^2 = 1|find: max mean x^2|degree: 4":               4.5,
		"x' = -x + u|input: u in [-1, 1]|x in [-2, 2]|find: max mean x u|degree: 4":                  1,
		"x' = -x|x in [-2, 2]|find: max t x|start: x = 1|horizon: 3|degree: 8":                       1 / math.E,
		"x' = y|y' = -x|x, y in [-2, 2]|find: max x|start: x = -1, y = 0|horizon: 2pi/3|degree: 6":   0.5,
		"x+ = x/2 + t|x in [-5, 5]|find: max x|start: x in [0, 1]|horizon: 3|degree: 6":              2.625,
		"x' = x - x^3|x in [-2, 2]|find: max mean 1e-12 x^2|degree: 6":                               1e-12,
	} {
		r := mustSolve(t, text)
		expectProved(t, r)
		if slack := model.Question(r.Question).Sense() * (*r.Bound - truth) / math.Abs(truth); slack < -1e-15 ||
			slack > 1e-3 {
			t.Errorf("%s gives %v, and the truth is %v", text, *r.Bound, truth)
		}
	}
}

// randomSystem returns a quadratic flow or map on the unit square, some of whose trajectories stay there.
func randomSystem(random *rand.Rand, isMap, hasInput bool) string {
	text, sign := "x, y in [-1, 1]", "'"
	if isMap {
		sign = "+"
	}
	for _, state := range []string{"x", "y"} {
		text += "|" + state + sign + " = 0"
		if !isMap {
			text += " - 0.4 " + state
		}
		for _, monomial := range []string{"0.1", "x", "y", "x y", state + "^2"} {
			text += fmt.Sprintf(" + (%.2f) * %s", 1.4*random.Float64()-0.7, monomial)
		}
	}
	if hasInput {
		text += " + u|input: u in [-0.1, 0.2]"
	}
	return text
}

func TestSimulationsNeverContradictAProof(t *testing.T) {
	const near = "x^2 + y^2 <= 0.09"
	modes := []string{"symmetry", "term", "cliques"}
	for _, question := range []string{
		"invariant", "attractor", "attraction|horizon: 2|target: " + near,
		"attraction|horizon: 2|arrival: any|target: " + near,
		"max x + y^2|start: " + near, "min x|horizon: 2|start: " + near, "max mean x", "min mean x y",
	} {
		t.Run(question, func(t *testing.T) {
			random, witnesses := rand.New(rand.NewPCG(7, 7)), 0
			for trial := range 8 {
				if testing.Short() && trial == 4 {
					break
				}
				text := randomSystem(random, trial%2 == 1, trial%4 == 2) + "|degree: 6|sparsity: " + modes[trial%3] +
					"|find: " + question
				if r := mustSolve(t, text); !r.NoTrajectory {
					expectProved(t, r)
					witnesses += crossExamine(t, r)
				}
			}
			if witnesses < 4 {
				t.Errorf("only %d trajectories put the claims to the test", witnesses)
			}
		})
	}
}

// crossExamine looks for a trajectory that contradicts a result, and returns how many were bound by its claim.
func crossExamine(t *testing.T, r *Result) (witnesses int) {
	const slack = 1e-4 // for the error of a simulation
	claim, frame, err := result.ClaimOf(r)
	if err != nil {
		t.Fatal(err)
	}
	s := orbit.New(claim.Problem, frame)
	if q := s.Problem.Question; !q.AsksForSet() {
		best := s.Search(1e6)
		if best == nil {
			return 0
		}
		if q.Sense()*(best.Value-*r.Bound) > slack+best.Doubt {
			t.Errorf("%s\nis bounded by %v, and a trajectory reaches %v", r.Problem, *r.Bound, best.Value)
		}
		return 1
	}
	evaluators := map[string]*poly.Evaluator{}
	for _, f := range claim.Relaxation.Parts[0].Functions {
		evaluators[f.Name] = result.Series(f, claim.Relaxation.Basis).Evaluator()
	}
	for k, start := range s.Sample(s.X, 60) {
		member := memberFrom(s, start, orbit.Strategy(k%s.Strategies()))
		if member == nil {
			continue
		}
		witnesses++
		for name, f := range evaluators {
			if value := f.At(member); value < -slack || strings.HasPrefix(name, "w") && value < 1-slack {
				t.Errorf("%s\nhas %s = %v at %v", r.Problem, name, value, member)
			}
		}
	}
	return witnesses
}

// memberFrom returns a point of the set that a problem asks for, if the trajectory from start shows one.
func memberFrom(s *orbit.System, start []float64, strategy orbit.Strategy) []float64 {
	course := orbit.Course{Strategy: strategy, Duration: 200, Spacing: 0.1, Steps: 20_000}
	if s.Problem.Question != model.Attraction {
		course.Strategy = orbit.Strategy(s.Strategies() - 1) // a held input is cheap to follow for long
	}
	var last []float64
	touched := false
	end := s.Follow(start, course, func(_ float64, point []float64) bool {
		last, touched = append(last[:0], point...), touched || s.Target.Contains(point)
		return true
	})
	switch q := s.Problem.Question; {
	case q == model.Attraction && s.Problem.Settings.Arrival == model.AnyTime && touched:
		return start
	case end != orbit.Finished || !s.Target.Contains(last):
		return nil
	case q == model.Attractor:
		return last
	}
	return start
}

// Each of these once had a sentence that was false by itself.
func TestASentenceSaysWhatItRestsOn(t *testing.T) {
	const cut = "x' = -x|y' = 3x - y|x in [-1, 1]|y in [-4, 4]|find: max y|horizon: 5|degree: 6|start: y = 0, x in "
	expectIn(t, mustSolve(t, cut+"[0, 3]").Sentence, "from the part of the start set in the box")
	expectIn(t, mustSolve(t, cut+"[0, 1]").Sentence, "from the start set,")

	slow := mustSolve(t, "x+ = 1.00001x|x in [-1, 1]|degree: 4")
	expectIn(t, slow.Advice, "for as long as they were followed")

	relabelled := tampered(t, fileOf(t, slow),
		func(r *Result, _ *proof.Certificate) { r.Status, *r.Bound = Numerical, 0.001 })
	opened, err := Read(bytes.NewReader(relabelled))
	if err != nil || opened.Theorem != nil || opened.Claims != nil {
		t.Fatal(opened, err)
	}
	expectIn(t, opened.Caption, "The file claims this, and holds no proof of it")
}

func TestAdviceIsNeverAStepThatWouldBeRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const text = "x' = -2y|y' = 0.8x + 10(x^2 - 0.21) y|x, y in [-1.1, 1.1]|degree: 4"
	plan, err := Inspect(lines(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := Solve(lines(text), Options{Memory: int64(plan.Bytes) + 1})
	if err != nil || r.Advice == "" || strings.Contains(r.Advice, "degree: ") {
		t.Error(r.Advice, err)
	}
}

// The map jumps from X straight into the unsafe set, so a bound that holds in X says nothing of safety.
func TestAMapThatJumpsOutOfXIsNotSafe(t *testing.T) {
	const jump = "x+ = 3x|x in [-1, 1]|start: x in [0.4, 0.5]|degree: 4|find: "
	expectIn(t, mustSolve(t, jump+"max x").Sentence, "until the trajectory first leaves")
	if r := mustSolve(t, jump+"safety|unsafe: x >= 1.1"); r.Status != Failed || r.Verdict != "" {
		t.Error(r.Sentence)
	}
}
