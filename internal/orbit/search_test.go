package orbit

import (
	"math"
	"reflect"
	"testing"

	"corral/internal/poly"
)

const (
	lorenz     = "x' = 10(y - x)|y' = x(28 - z) - y|z' = x y - 8/3 z"
	testBudget = 4e6
)

func TestSamplesLieInTheirSets(t *testing.T) {
	for _, start := range []string{"x^2 + y^2 = 0.25", "x = 0.3, y = -0.1", "(x - 0.5)^2 + y^2 <= 1e-8",
		"x + y >= 1.99"} {
		s, _ := load(t, "x' = y|y' = -x|x, y in [-1, 1]|find: max x|start: "+start)
		points := s.Sample(s.Start, 10)
		if len(points) != 10 {
			t.Errorf("%s gives %d points", start, len(points))
		}
		for _, point := range points {
			n := newton{to: 2, size: 2}
			if s.Start.violated(&n, point); largest(n.residuals) > 1e-12 || !s.X.Contains(point) {
				t.Errorf("%v is not in %s", point, start)
			}
		}
	}
}

func TestEquilibriaAndTheirStability(t *testing.T) {
	for text, want := range map[string][2]int{
		"x' = x(x^2 - 1/4)|x in [-1, 1]":                               {3, 1},
		lorenz + "|find: max mean z":                                   {3, 0},
		"angle: a|a' = w|w' = -sin(a) - 0.2w|w in [-1, 1]":             {2, 1},
		"x+ = 2.5x(1 - x)|x in [-1, 1]":                                {2, 1},
		"x' = 1 + x^2|x in [-1, 1]":                                    {0, 0},
		"x' = y|y' = -x|x, y in [-1, 1]":                               {1, 0},
		"x' = t - x|x in [-1, 1]|find: max x|start: x <= 0|horizon: 1": {0, 0},
	} {
		s, _ := load(t, text)
		var got [2]int
		for _, point := range s.Equilibria() {
			if got[0]++; s.Attracts(point) {
				got[1]++
			}
		}
		if got != want {
			t.Errorf("%s has %d equilibria of which %d attract, want %v", text, got[0], got[1], want)
		}
	}
}

func TestSearchFindsKnownValues(t *testing.T) {
	const spiral = "r = x^2 + y^2|x' = 0.2x + y - y r|y' = -0.4y + x r|find: max r|start: r = 0.25"
	for _, c := range []struct {
		text            string
		want, tolerance float64
	}{
		// Fantuzzi and Goluskin, "Bounding extreme events in nonlinear dynamics using convex optimization".
		{spiral + "|horizon: 2", 1.584055, 2e-5},
		{"x' = y|y' = (1 - 9x^2) y - x|find: max x^2 + y^2|start: x^2 + y^2 = 0.04", 0.88986, 1e-4},
		{"x' = -x + 8y|y' = -y|x, y in [-4, 4]|find: max x^2|start: x^2 + y^2 <= 1", 8.799, 1e-3},
		{"x' = y|y' = u|x, y in [-3, 3]|input: u in [-1, 1]|find: min x|start: x = 0, y = 0|horizon: 2", -2, 1e-4},
		{"x' = 1|x in [-1, 2]|find: max x|start: x <= 0", 2, 1e-5},
		{lorenz + "|find: max mean z", 27, 1e-9},
		{"x' = y + x(1 - x^2 - y^2)|y' = -x + y(1 - x^2 - y^2)|x, y in [-2, 2]|find: max mean x^2", 0.5, 1e-3},
		{"angle: a|a' = 1 + sin(a)/2|find: max mean sin(a)", math.Sqrt(3) - 2, 1e-4},
		{"x+ = 3.2x(1 - x)|x in [0.1, 1]|find: min mean x", 0.65625, 1e-4},
	} {
		s, _ := load(t, c.text)
		best := s.Search(testBudget)
		if best == nil {
			t.Errorf("%s: no trajectory", c.text)
			continue
		}
		expectNear(t, c.text, best.Value, c.want, c.tolerance)
		if again, _ := load(t, c.text); !reflect.DeepEqual(again.Search(testBudget), best) {
			t.Errorf("%s: a second search differs", c.text)
		}
	}
}

func TestNoMeanWhereEveryTrajectoryLeaves(t *testing.T) {
	s, _ := load(t, "x' = 1 + x^2|x in [-1, 2]|find: max mean x")
	if best := s.Search(testBudget); best != nil {
		t.Errorf("found %+v", best)
	}
	extreme := s.BestPoint(testBudget).Value
	expectNear(t, "the largest x", extreme, 2, 1e-9)
}

func TestSurveyEstimatesKnownShares(t *testing.T) {
	for text, want := range map[string]float64{
		"x' = x(x^2 - 1/4)|x in [-1, 1]": 0.5,
		"x' = y|y' = -x|x, y in [-1, 1]": math.Pi / 4,
		"x' = x|y' = -y|x, y in [-1, 1]": 0,
		// The swings below 60°, whose area is an elliptic integral.
		"angle: a|a' = w|w' = -sin(a)|w in [-1, 1]": 3.2504 / (4 * math.Pi),
		// Epidemics whose peak, S + I − (1 + ln 4S)/4, stays below 0.2. They all end on the wall I = 0.
		"S' = -0.4 S I|I' = 0.4 S I - 0.1 I|S in [0, 1]|I in [0, 0.2]": 0.5324,
		"x+ = 2x^2|x in [-1, 1]": 0.5,
		"q = x^2 + y^2 + z^2|x' = (4q - 1)x|y' = (4q - 1)y|z' = (4q - 1)z|q <= 1":       0.125,
		"x' = y|y' = -x|z' = 0|x^2 + y^2 + z^2 = 1|z >= 0.5":                            0.25,
		"x' = y|y' = u|x, y in [-1, 1]|input: u in [-0.5, 0.5]":                         5. / 6,
		"x' = -x|x in [-1, 1]|find: attraction|target: x^2 <= 0.01|horizon: 1":          math.E / 10,
		"x' = 1|x in [-1, 1]|find: attraction|target: x >= 0|horizon: 0.5|arrival: any": 0.75,
		"x' = x(1/4 - x^2)|x in [-1, 1]|find: attractor":                                0.5,
	} {
		s, r := load(t, text)
		expectNear(t, text, s.Survey(r, 5*testBudget).Share, want, 0.04)
	}
}

func TestNoShareIsGivenForATargetThatCannotBeHit(t *testing.T) {
	s, r := load(t, "x' = u|input: u in [-1, 1]|x in [-2, 2]|find: attraction|target: x = 0|horizon: 1")
	if survey := s.Survey(r, testBudget); survey.Known {
		t.Errorf("got the share %v", survey.Share)
	}
}

func TestExtremeReachesCornersAndTheHorizon(t *testing.T) {
	for text, want := range map[string]float64{
		"x' = -x|x in [-2, 2]|find: max t x|start: x = 1|horizon: 3":                                            6,
		"x[i]' = -x[i] for i in 1..20|x[i] in [-1, 1] for i in 1..20|find: max mean sum(x[i]^2 for i in 1..20)": 20,
	} {
		s, _ := load(t, text)
		got := s.BestPoint(testBudget).Value
		expectNear(t, text, got, want, 1e-6)
	}
}

func TestSharesOfKnownSets(t *testing.T) {
	s, r := load(t, "x' = x|y' = y|x, y in [-1, 1]|x + y <= 0")
	x, square := poly.Variable(0), poly.Variable(0).Pow(2).Plus(poly.Variable(1).Pow(2))
	shares := s.Shares(r, []poly.Series{x.Series()}, []poly.Series{square.Series()}, s.Survey(r, testBudget),
		testBudget)
	expectNear(t, "the invariant set", shares.True, 0, 0)
	expectNear(t, "X", shares.X, 0.5, 0.005)
	expectNear(t, "x ≥ 0", shares.V, 0.125, 0.005)
	expectNear(t, "x² + y² ≥ 1", shares.W, (1-math.Pi/4)/2, 0.005)
}

func TestGuessedFramesFitTheDynamics(t *testing.T) {
	for _, c := range []struct {
		text           string
		centre, radius float64 // of the first state; the radius within a factor of 2
	}{
		{lorenz + "|find: max mean z", 0, 20},
		{"x' = 1000y|y' = -x/1000|find: max x|start: x^2 + y^2 <= 1", 0, 1000},
		{"x' = -x|find: max x|start: x^2 <= 1e-12", 0, 1e-6},
		{"x' = 100 - x|find: max x|start: x in [99, 101]", 100, 1},
		{"x' = -x|find: max mean x", 0, 1},
		{"x' = x^2|find: max x|start: x in [0, 3]", 0, 3},
	} {
		s, _ := load(t, c.text)
		expectNear(t, c.text+": the centre", s.Centre[0], c.centre, 0)
		expectNear(t, c.text+": log₂ of the radius", math.Log2(s.Radius[0]), math.Log2(c.radius), 1)
	}
}
