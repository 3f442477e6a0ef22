package relax

import (
	"math"
	"os"
	"testing"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/notation"
	"corral/sdp"
)

func load(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// openRange is the scale given to a state that X does not bound.
var openRange = map[bool][2]float64{false: {-1, 1}, true: {-30, 30}}

func tryPlan(t testing.TB, text string, overrides ...string) (*Plan, error) {
	t.Helper()
	p, err := notation.Parse([]byte(text), overrides...)
	if err != nil {
		return nil, err
	}
	r, err := frame.Analyze(p)
	if err == nil && !r.Bounded() {
		wide := openRange[len(r.States) == 3]
		r, err = frame.Reframe(r, [][2]float64{wide, wide, wide})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return NewPlan(p, r)
}

func planOf(t testing.TB, text string, overrides ...string) *Plan {
	t.Helper()
	plan, err := tryPlan(t, text, overrides...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return plan
}

// solve returns the point with the best estimate, and that estimate.
func solve(t testing.TB, program *Program) (*sdp.Point, float64) {
	t.Helper()
	best, point := math.Inf(1), &sdp.Point{}
	keepBest := func(it *sdp.Iterate) bool {
		if estimate := program.Estimate(it); estimate < best {
			best = estimate
			it.CopyTo(point)
		}
		return true
	}
	if _, err := sdp.Solve(program.SDP, sdp.Options{Observe: keepBest}); err != nil {
		t.Fatal(err)
	}
	return point, program.Objective(best)
}

// bound returns what the checker makes of a plan's solution, which the estimate must foretell.
func bound(t testing.TB, plan *Plan) float64 {
	t.Helper()
	if !plan.statement.region.Bounded() {
		program := plan.Parts[0].Build()
		result, err := sdp.Solve(program.SDP, sdp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return program.Objective(result.PrimalObjective)
	}
	var parts []check.Part
	var estimates []float64
	for _, part := range plan.Parts {
		program := part.Build()
		point, estimate := solve(t, program)
		parts, estimates = append(parts, program.Evidence(point)), append(estimates, estimate)
	}
	verdict, err := check.Check(plan.statement.problem, &check.Certificate{Step: plan.Step(parts...)})
	if err != nil {
		t.Fatal(err)
	}
	if estimate := estimates[verdict.Relaxation.Best]; !near(estimate, *verdict.Bound, accuracyOf(plan)) {
		t.Errorf("estimated %.9g, proved %.9g\n%s", estimate, *verdict.Bound, plan.statement.problem.Text)
	}
	return *verdict.Bound
}

// accuracyOf is how near a bound comes to the optimum. A peak with no horizon divides its
// residual by λ or, on an unbounded X, has no interior for the solver to follow.
func accuracyOf(plan *Plan) float64 {
	if s := plan.statement; len(s.problem.Start.Inequalities)+len(s.problem.Start.Equations) > 0 && s.horizon == 0 {
		return 1e-3
	}
	return 1e-4
}

func near(a, b, relative float64) bool { return math.Abs(a-b) <= relative*math.Abs(b)+1e-7 }
