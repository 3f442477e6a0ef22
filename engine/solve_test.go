package engine

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strings"
	"testing"
)

// lines turns a text whose lines are parted by "|" into a problem file.
func lines(text string) []byte { return []byte(strings.ReplaceAll(text, "|", "\n")) }

func mustSolve(t testing.TB, text string, set ...string) *Result {
	t.Helper()
	r, err := Solve(lines(text), Options{Set: set})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return r
}

func fileOf(t testing.TB, r *Result) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := r.Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func checkFile(file []byte) (*Result, error) {
	r, err := Read(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	return Check(r)
}

func expectProved(t *testing.T, r *Result) {
	t.Helper()
	if r.Status != Proved {
		t.Fatalf("the status is %s: %s", r.Status, r.Reason)
	}
	if again, err := checkFile(fileOf(t, r)); err != nil {
		t.Errorf("the saved result is rejected: %v", err)
	} else if again.Sentence != r.Sentence || again.Warnings != nil {
		t.Errorf("the check says %q %q, and the solve %q", again.Sentence, again.Warnings, r.Sentence)
	}
}

func expectIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
}

const (
	vanDerPol = "mu = 10|x' = 2y|y' = -0.8x - mu (x^2 - 0.21) y|x, y in [-1.1, 1.1]|degree: 12"
	twoParts  = "x' = (x^2 + y^2 - 1/4) x|y' = y|z' = (y^2 + z^2 - 1/4) z|x, y, z in [-1, 1]|degree: 6|sparsity: subsystems"
	lorenz    = "x' = 10(y - x)|y' = x(28 - z) - y|z' = x y - 8/3 z"
)

func TestSentences(t *testing.T) {
	for text, want := range map[string]string{
		vanDerPol: "For mu = 10, every trajectory that stays in the box starts in the blue set. Its area is at most 4.74 of 4.84.",
		"x' = -2y|y' = 0.8x + 10(x^2 - 0.21) y|x^2 + y^2 <= 1|degree: 8":                  "Every trajectory that stays in the disc starts in the blue set. Its area is at most 2.99 of 3.14.",
		"x' = -x|x in [-1, 1]|degree: 4":                                                  "Every trajectory that stays in the interval starts in the blue set. The bound on its length is no better than the whole of the interval, 2.",
		"x' = y|y' = u|x, y in [-1, 1]|input: u in [-0.5, 0.5]|degree: 8":                 "Whatever the input does, every trajectory that stays in the box starts in the blue set. Its area is at most 3.93 of 4.",
		"x' = y|y' = 0.2 - x - y(x^2 - 1/4)|x, y in [-1, 1]|find: min mean x^2|degree: 6": "The long-time mean of x^2 is at least 0.039999 on every trajectory that stays in the box for ever.",
		"x' = 1|x in [-1, 1]|find: max mean x|degree: 2":                                  "No trajectory stays in the interval for ever, so there is no mean to bound.",
		"x' = 1 + x^2|find: min mean x|degree: 4":                                         "No trajectory stays bounded for ever, so there is no mean to bound.",
	} {
		if got := mustSolve(t, text).Caption; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAWeakBoundComesWithAdvice(t *testing.T) {
	expectIn(t, mustSolve(t, "x' = -2y|y' = 0.8x + 10(x^2 - 0.21) y|x, y in [-1.1, 1.1]|degree: 4").Advice,
		"no better than X", "degree: 6")
	expectIn(t, mustSolve(t, "x' = -x|x in [-1, 1]|degree: 4").Advice, "as long as they were followed")
	expectIn(t, mustSolve(t, "x' = -x + 8y|y' = -y|x, y in [-4, 4]|find: max x^2|start: x^2 + y^2 <= 1|degree: 2").Advice, "no better than X")
	expectIn(t, mustSolve(t, "x' = x - x^3|x in [-2, 2]|find: max x|start: x <= -0.5|degree: 6").Advice, "far from",
		"A horizon")
	expectIn(t, mustSolve(t, "x' = 1e-6 x(x^2 - 1/4)|x in [-1, 1]|degree: 8").Advice, "no better than X",
		"discount: 1e-7")
	for _, text := range []string{vanDerPol, "x' = -x|x in [-1, 1]|find: min mean x^2|degree: 4"} {
		if advice := mustSolve(t, text).Advice; advice != "" {
			t.Errorf("a useful bound has the advice %q", advice)
		}
	}
}

// Their only invariant measure is a point, so the dual has no interior.
func TestLinearSystemsGetTheirExactAnswers(t *testing.T) {
	for text, want := range map[string]float64{
		"x' = -x|x^2 <= 2|find: min mean x":                                   0,
		"x+ = x/2 + 0.2|x in [-1, 1]|find: max mean x":                        0.4,
		"x' = y|y' = 1 - x - y|x, y in [-2, 2]|find: max mean x^2":            1,
		"x' = y|y' = -x - y|x, y in [-2, 2]|find: max y|start: x = -1, y = 0": math.Exp(-math.Pi / math.Sqrt(27)),
	} {
		r := mustSolve(t, text)
		if expectProved(t, r); math.Abs(*r.Bound-want) > 1e-4 {
			t.Errorf("%s gives %v, want %v", text, *r.Bound, want)
		}
		withoutX := regexp.MustCompile(`\|[^|]*\|find`).ReplaceAllString(text, "|find")
		if r := mustSolve(t, withoutX); r.Status != Proved || math.Abs(*r.Bound-want) > 1e-4 {
			t.Errorf("%s is %s with %q, want %v", withoutX, r.Status, r.Digits(8), want)
		}
	}
}

// A map that throws most of X far away, and a box a hundred times too wide, both stall the solver at high degrees.
func TestAStalledSolveIsNoWorseThanALowDegree(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	retreats := 0
	for _, text := range []string{
		"x+ = 2x + u|input: u in [-1, 1]|x in [-3, 3]",
		"x' = y|y' = (1 - x^2) y - x|x, y in [-100, 100]|find: max mean x^2",
		"x' = x - x^3|x in [-1000, 1000]|find: max mean x^2",
	} {
		low, high := mustSolve(t, text, "degree=8"), mustSolve(t, text, "degree=16")
		expectProved(t, high)
		if *high.Bound > *low.Bound*(1+1e-2) {
			t.Errorf("%s has %v at degree 8, and %v at degree 16", text, *low.Bound, *high.Bound)
		}
		if best := high.Estimates.Best; best != nil && best.Value > *high.Bound {
			t.Errorf("%s has the bound %v beside the estimate %v", text, *high.Bound, best.Value)
		}
		if high.Solver.Degree > 0 {
			retreats++
			expectIn(t, high.Advice, "stalled the solver at degree 16")
		}
	}
	if retreats == 0 {
		t.Error("no problem stalled, so this test needs harder ones")
	}
}

func TestAnAttractorWarnsOnlyWhereTrajectoriesLeave(t *testing.T) {
	const bistable = "x' = x(1/4 - x^2)|find: attractor|degree: 6|x in "
	if r := mustSolve(t, bistable+"[-1, 1]"); r.Warnings != nil {
		t.Errorf("warned %q", r.Warnings)
	}
	expectIn(t, strings.Join(mustSolve(t, bistable+"[-1, 0.4]").Warnings, ""), "leave X")
}

func TestAMeanWithNoXIsProved(t *testing.T) {
	r := mustSolve(t, lorenz+"|find: max mean z|degree: 4")
	if expectProved(t, r); *r.Bound < 27 || *r.Bound > 27.0001 || !r.Scope.Global || r.Scope.Unbounded {
		t.Errorf("got %s for %+v", r.Digits(12), r.Scope)
	}
	if _, err := checkFile(fileOf(t, r)); err != nil {
		t.Error(err)
	}
}

func TestAMeanWithNoXCoversADistantEquilibrium(t *testing.T) {
	for text, truth := range map[string]float64{
		"x' = -x(x - 1)(x - 1000)":      1000,
		"x' = -x + x^2/5000|y' = x - y": 5000,
	} {
		if r := mustSolve(t, text+"|find: max mean x|degree: 4"); r.Bound == nil || *r.Bound < truth*(1-1e-9) ||
			*r.Bound > truth*1.001 {
			t.Errorf("%s is %s with %q", text, r.Status, r.Digits(8))
		}
	}
}

// Fantuzzi and Goluskin show that the first has no polynomial certificate. The second has no bound at all.
func TestNoCertificateGivesNoFalseNumber(t *testing.T) {
	for text, truth := range map[string]float64{
		"x' = y|y' = (1 - 9x^2) y - x|find: max x^2 + y^2|start: x^2 + y^2 = 0.04": 0.88985,
		"x' = x/100|find: max x^2|start: x^2 <= 1":                                 math.Inf(1),
	} {
		for _, degree := range []string{"4", "8", "12"} {
			r := mustSolve(t, text, "degree="+degree)
			if r.Status == Proved || r.Bound != nil && *r.Bound < truth ||
				r.Status == Failed && (r.Bound != nil || r.Parts != nil || r.Advice == "") {
				t.Errorf("%s at degree %s is %s with %q", text, degree, r.Status, r.Digits(8))
			}
		}
	}
}

func TestABlowUpIsNamed(t *testing.T) {
	expectIn(t, mustSolve(t, "x' = x^2|find: max x|start: x in [0, 1]|horizon: 2|degree: 4").Reason, "may be no bound")
}

func TestAStoppedSolveGivesItsBestBound(t *testing.T) {
	const text, whole = "x' = x(x^2 - 1/4)|x in [-1, 1]|degree: 10", 2
	full, previous := mustSolve(t, text), whole*1.01
	for stop := 0; stop < full.Solver.Iterations; stop += 2 {
		var last Progress
		r, err := Solve(lines(text), Options{SkipEstimates: true,
			Progress: func(p Progress) bool { last = p; return p.Iteration < stop }})
		if err != nil {
			t.Fatal(err)
		}
		expectProved(t, r)
		if last.Iteration != stop || *r.Bound > previous || *r.Bound < *full.Bound-1e-6 ||
			math.Abs(*r.Bound-*last.Bound) > 1e-6 {
			t.Errorf("stopped at %d with %v, after %v; progress promised %v", last.Iteration, *r.Bound, previous,
				*last.Bound)
		}
		expectIn(t, r.Advice, "stopped")
		previous = *r.Bound
	}
	if previous > *full.Bound*1.001 {
		t.Errorf("the last stop gives %v, and the whole solve %v", previous, *full.Bound)
	}
}

func TestAnEarlyStopIsNoWorseThanTheSizeOfTheObservable(t *testing.T) {
	for _, question := range []string{"min mean x", "min x|start: x = 0", "min x|start: x = 0|horizon: 3"} {
		var promised float64
		stop := func(p Progress) bool { promised = *p.Bound; return false }
		r, err := Solve(lines("x' = x - x^3 - 1|x in [-2, 4]|degree: 6|find: "+question), Options{Progress: stop})
		if err != nil {
			t.Fatal(err)
		}
		if expectProved(t, r); *r.Bound < -2.001 || math.Abs(promised-*r.Bound) > 1e-6 {
			t.Errorf("%s gives %v, after a promise of %v", question, *r.Bound, promised)
		}
	}
}

func TestStopInTheFirstOfSeveralPrograms(t *testing.T) {
	r, err := Solve(lines(twoParts), Options{Progress: func(p Progress) bool { return p.Iteration < 6 }})
	if err != nil {
		t.Fatal(err)
	}
	expectProved(t, r)
	if whole := mustSolve(t, twoParts); len(r.Parts) != 1 || len(whole.Parts) != 2 || *whole.Bound > *r.Bound {
		t.Errorf("got %d and %d parts, with %v and %v", len(r.Parts), len(whole.Parts), *r.Bound, *whole.Bound)
	}
}

func TestAStoppedSolveWithNoXFails(t *testing.T) {
	r, err := Solve(lines(lorenz+"|find: max mean z|degree: 4"),
		Options{Progress: func(Progress) bool { return false }})
	if err != nil || r.Status != Failed || r.Bound != nil {
		t.Fatalf("got %+v, %v", r, err)
	}
	expectIn(t, r.Reason, "stopped")
}

func TestBadInputIsPlaced(t *testing.T) {
	for text, want := range map[string]struct {
		line  int
		cause string
	}{
		lorenz + "|x, y, z in [-1, 1]|degree: 20":                                          {5, "of memory, and 50 MB is at hand"},
		"x' = y|y' = x|x, y in [-1, 1]|find: max x|start: x y >= 0.5, x + y = 0|degree: 4": {5, "start set"},
	} {
		_, err := Solve(lines(text), Options{Memory: 50e6, Set: []string{"sparsity=dense"}})
		faults, ok := errors.AsType[Faults](err)
		if !ok || faults[0].Line != want.line || faults[0].Mend == "" {
			t.Fatalf("%s gives %v", text, err)
		}
		expectIn(t, faults[0].Cause, want.cause)
	}
}

func TestAResultDependsOnNeitherThreadsNorTiming(t *testing.T) {
	var files [2][]byte
	for i := range files {
		r, err := Solve(lines(vanDerPol), Options{Threads: 1 + 2*i})
		if err != nil {
			t.Fatal(err)
		}
		r.Times = Times{}
		files[i] = fileOf(t, r)
	}
	if !bytes.Equal(files[0], files[1]) {
		t.Error("the files differ")
	}
}

func TestTheEstimatesLieUnderTheBound(t *testing.T) {
	r := mustSolve(t, vanDerPol)
	if got := r.Estimates.Volumes; *got.True > got.V+0.3 || got.V > got.W || got.W > *r.Bound {
		t.Errorf("got %+v with %v, under the bound %v", got, *got.True, *r.Bound)
	}
	if skipped, err := Solve(lines(vanDerPol), Options{SkipEstimates: true}); err != nil || skipped.Estimates != nil {
		t.Error(skipped, err)
	}
}

func TestTheFullTextMeansTheSame(t *testing.T) {
	plan, err := Inspect(lines("a = 1|x' = x(x^2 - a/4)|x in [-1, 1]"),
		Options{Set: []string{"a=2", "discount=0.5", "effort=0"}})
	if err != nil {
		t.Fatal(err)
	}
	again, err := Inspect([]byte(plan.Problem), Options{})
	if err != nil || again.Problem != plan.Problem || again.Size.Degree != plan.Size.Degree || plan.Seconds <= 0 {
		t.Errorf("got %+v, %v, from %+v", again, err, plan)
	}
	expectIn(t, plan.Problem, "a = 2", "degree: ", "sparsity: symmetry")
}
