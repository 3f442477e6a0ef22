package search

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/locate"
	"corral/internal/setup"
)

func searched(t *testing.T, text string, options Options) *Outcome {
	t.Helper()
	s, err := setup.Prepare([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	o, err := Solve(s, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return o
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
}

// sidesOf returns the inner and the outer bound of a problem that must be answered.
func sidesOf(t *testing.T, text string) (inner, outer float64) {
	t.Helper()
	o := answered(t, text)
	if o.Failure != nil {
		t.Fatalf("%s: %s", text, o.Failure.Reason)
	}
	if o.Claim.Inner != nil {
		inner = *o.Claim.Inner
	}
	return inner, *o.Claim.Bound
}

func TestSetsKnownInClosedFormLieBetweenCloseBounds(t *testing.T) {
	skipIfShort(t)
	// Each system is written in u and w, which are x and y moved and scaled.
	for _, c := range []struct {
		text         string
		truth, slack float64
	}{
		{"x' = S (u^2 + w^2 - 1) u|y' = S (u^2 + w^2 - 1) w", math.Pi, 0.03},
		{"x' = S (u - w - u (u^2 + w^2))|y' = S (u + w - w (u^2 + w^2))|find: attractor", math.Pi, 0.03},
		{"x' = S (u^3 - u)|y' = -S w|find: basin", 8, 0.03},
		{"x+ = C + S u^2|y+ = S w/2|find: basin", 8, 0.05},
		{"x' = S w|y' = -S u", 4 * math.Pi, 0.08},
		{"x' = -S u|y' = -S w|find: attraction|horizon: 1|target: u^2 + w^2 <= 0.25", math.Pi / 4 * math.Exp(2), 0.08},
	} {
		for _, place := range [][2]float64{{0, 1}, {1e6, 1}, {0, 1e-6}} {
			text := fmt.Sprintf("C = %g|S = %g|u = (x - C)/S|w = y/S|x in [C - 2S, C + 2S]|y in [-2S, 2S]|effort: 1|%s",
				place[0], place[1], c.text)
			inner, outer := sidesOf(t, text)
			truth := c.truth * place[1] * place[1]
			if !(inner <= truth && truth <= outer && outer-inner < c.slack*truth) {
				t.Errorf("%s: between %v and %v, and truly %v", text, inner, outer, truth)
			}
		}
	}
}

func TestSetsInOtherShapes(t *testing.T) {
	skipIfShort(t)
	const chain = "N = 6|x[i]' = (x[i]^2 + x[i+1]^2 - 1/4) x[i] for i in 1..N|x[N+1] = 0|x[1..N] in [-1, 1]"
	for _, c := range []struct {
		text        string
		truth       [2]float64 // a range that holds it
		least, most float64
	}{
		{"x' = x - x^3|x in [-2, 2]|find: attractor", [2]float64{2, 2}, 1.95, 2.05},
		{"x+ = 0.8x (1 - x)|x in [0, 2]|find: basin", [2]float64{1, 1}, 0.98, 1.02},
		{"x+ = 3.5x (1 - x)|x in [0, 1]", [2]float64{1, 1}, 0.999, 1.001},
		{"x' = a - x|uncertain: a in [-0.2, 0.2]|x in [-1, 1]|find: basin", [2]float64{2, 2}, 1.9, 2.1},
		{"a' = -sin(a)|angle: a|find: basin", [2]float64{2 * math.Pi, 2 * math.Pi}, 5, 6.3},
		{"x[i]' = (sum(x[k]^2 for k in 1..5) - 1/4) x[i] for i in 1..5|x in [-1, 1]", [2]float64{0.16449, 0.1645},
			0.13, 0.2},
		{chain, [2]float64{0.12, 1}, 0.1, 1.5},
		// For a = 1 the basin is (−1, 1), and for a = 4 it is wider.
		{"x' = x^3 - a x|uncertain: a in [1, 4]|x in [-3, 3]|find: basin", [2]float64{2, 2}, 1.9, 2.1},
		// These are discs whose centres part with a, so the trajectories of one leave what they have in common.
		{"u = x - a|r = u^2 + y^2 - 1|x' = r u - 3y|y' = r y + 3u|uncertain: a in [-0.3, 0.3]|x, y in [-2, 2]",
			[2]float64{1.9598, 1.9600}, 0, 2.2},
	} {
		inner, outer := sidesOf(t, c.text+"|effort: 2")
		if inner > c.truth[1] || outer < c.truth[0] || inner < c.least || outer > c.most {
			t.Errorf("%s: between %v and %v", c.text, inner, outer)
		}
	}
}

func TestNothingLeavesASquareWhoseSidesPointInward(t *testing.T) {
	const text = "a' = a - b - a^3|b' = a + b - b^3|a, b in "
	if c := answered(t, text+"[-2, 2]").Claim; c.Verdict != check.Invariant || *c.Inner < 16-1e-9 || *c.Inner > 16 {
		t.Errorf("the verdict is %q, with an inner area of %v", c.Verdict, *c.Inner)
	}
	if c := answered(t, text+"[-1.4, 1.4]|effort: 0.2").Claim; c.Verdict != "" {
		t.Errorf("trajectories leave at the corners, and the verdict is %q", c.Verdict)
	}
}

func TestAnInputLeavesNoInnerSet(t *testing.T) {
	c := answered(t, "x' = y|y' = u|input: u in [-0.5, 0.5]|x, y in [-1, 1]|effort: 0.5").Claim
	if truth := 10.0 / 3; c.Inner != nil || *c.Bound < truth || *c.Bound > 1.15*truth {
		t.Errorf("the bound is %v, and the inner one %v", *c.Bound, c.Inner)
	}
}

// A planar is a random system with a stable origin, and a simulation that shares no code with the search.
type planar struct {
	coefficients [2][7]float64
	isMap        bool
}

var planarTerms = [7]string{"x", "y", "x^2", "x y", "y^2", "x^3", "y^3"}

func newPlanar(random *rand.Rand, isMap bool) planar {
	s := planar{isMap: isMap}
	for i := range s.coefficients {
		for k := range planarTerms[:7-2*len(map[bool]string{true: "."}[isMap])] {
			s.coefficients[i][k] = math.Round(100*random.NormFloat64()) / 100
		}
	}
	turn, linear := math.Round(60*random.Float64())/100, -0.7
	if isMap {
		linear = 0.5
	}
	s.coefficients[0][0], s.coefficients[0][1], s.coefficients[1][0], s.coefficients[1][1] = linear, turn, -turn, linear
	return s
}

func (s planar) text() (text string) {
	for i, name := range []string{"x", "y"} {
		text += name + map[bool]string{true: "+", false: "'"}[s.isMap] + " = 0"
		for k, term := range planarTerms {
			text += fmt.Sprintf(" + (%v) %s", s.coefficients[i][k], term)
		}
		text += "|"
	}
	return text + "x, y in [-1.5, 1.5]"
}

func (s planar) field(p [2]float64) (f [2]float64) {
	x, y := p[0], p[1]
	for k, term := range [7]float64{x, y, x * x, x * y, y * y, x * x * x, y * y * y} {
		f[0], f[1] = f[0]+s.coefficients[0][k]*term, f[1]+s.coefficients[1][k]*term
	}
	return f
}

// follow visits a trajectory while it is in X, and returns its last point and whether it stayed.
func (s planar) follow(p [2]float64, duration float64, visit func([2]float64)) (last [2]float64, stays bool) {
	const h = 0.01
	ahead := func(rate [2]float64, by float64) [2]float64 { return [2]float64{p[0] + by*rate[0], p[1] + by*rate[1]} }
	for elapsed := 0.0; max(math.Abs(p[0]), math.Abs(p[1])) <= 1.5; {
		if visit(p); elapsed > duration-h/2 {
			return p, true
		}
		a := s.field(p)
		if s.isMap {
			p, elapsed = a, elapsed+1
			continue
		}
		b := s.field(ahead(a, h/2))
		c := s.field(ahead(b, h/2))
		d := s.field(ahead(c, h))
		p, elapsed = ahead([2]float64{a[0] + 2*(b[0]+c[0]) + d[0], a[1] + 2*(b[1]+c[1]) + d[1]}, h/6), elapsed+h
	}
	return p, false
}

func TestNoTrajectoryContradictsWhereAStateIsLocated(t *testing.T) {
	skipIfShort(t)
	random, counts := rand.New(rand.NewPCG(3, 4)), map[locate.Side]int{}
	questions := []string{"invariant", "basin|equilibrium: x = 0, y = 0",
		"attraction|horizon: 2|target: x^2 + y^2 <= 0.09"}
	for k := range 12 {
		s, question := newPlanar(random, k%4 == 3), k%3
		text := s.text() + "|effort: 0.6|find: " + questions[question]
		claim := answered(t, text).Claim
		if claim.Inner != nil && *claim.Inner > *claim.Bound {
			t.Errorf("%s: the inner volume %v is above the outer %v", text, *claim.Inner, *claim.Bound)
		}
		locator, err := locate.New(claim)
		if err != nil {
			t.Fatal(err)
		}
		for range 150 {
			start := [2]float64{3*random.Float64() - 1.5, 3*random.Float64() - 1.5}
			last, isIn := s.follow(start, [3]float64{60, 60, 2}[question], func([2]float64) {})
			isIn = isIn && math.Hypot(last[0], last[1]) <= [3]float64{9, 1e-3, 0.3}[question]
			side := locator.Locate([]*big.Rat{new(big.Rat).SetFloat64(start[0]), new(big.Rat).SetFloat64(start[1])})
			if counts[side]++; side == locate.In && !isIn || side == locate.Out && isIn {
				t.Errorf("%s: %v is located as %s", text, start, side)
			}
		}
	}
	if counts[locate.In] < 300 || counts[locate.Out] < 300 || counts[locate.Unknown] > 550 {
		t.Errorf("too few states are decided: %v", counts)
	}
}

func TestMoreEffortIsNeverWorse(t *testing.T) {
	skipIfShort(t)
	random := rand.New(rand.NewPCG(5, 6))
	for k := range 3 {
		text := newPlanar(random, k == 2).text()
		var widths []float64
		least, most := 0.0, math.Inf(1)
		for _, effort := range []float64{0.1, 0.5, 1.2} {
			inner, outer := sidesOf(t, fmt.Sprint(text, "|effort: ", effort))
			if inner < least || outer > most {
				t.Errorf("%s: between %v and %v at effort %v, after %v and %v", text, inner, outer, effort, least, most)
			}
			least, most, widths = inner, outer, append(widths, outer-inner)
		}
		if widths[2] >= widths[0] {
			t.Errorf("%s: the effort gains nothing: %v", text, widths)
		}
	}
}

const reversedVanDerPol = "x' = -2y|y' = 0.8x + 10 (x^2 - 0.21) y|x, y in [-1.1, 1.1]"

func TestTheUnitOfTimeHardlyMatters(t *testing.T) {
	skipIfShort(t)
	inner, outer := sidesOf(t, reversedVanDerPol+"|effort: 1")
	slowInner, slowOuter := sidesOf(t, "x' = -0.002y|y' = 0.0008x + 0.01 (x^2 - 0.21) y|x, y in [-1.1, 1.1]|effort: 1")
	if math.Abs(slowInner/inner-1) > 0.01 || math.Abs(slowOuter/outer-1) > 0.01 {
		t.Errorf("between %v and %v, and slowed between %v and %v", inner, outer, slowInner, slowOuter)
	}
}

func TestACertificateDoesNotDependOnTheThreads(t *testing.T) {
	var first []byte
	for _, threads := range []int{1, 3} {
		encoded, _ := json.Marshal(searched(t, reversedVanDerPol+"|effort: 0.5", Options{Threads: threads}).Certificate)
		if first != nil && string(encoded) != string(first) {
			t.Errorf("%d threads give another certificate", threads)
		}
		first = encoded
	}
}

func TestAStopKeepsTheBestThatWasShown(t *testing.T) {
	var shown []*check.Claim
	o := searched(t, reversedVanDerPol+"|effort: 100", Options{
		Improved: func(o *Outcome) { shown = append(shown, o.Claim) },
		Progress: func(Progress) bool { return len(shown) < 2 },
	})
	if last := shown[len(shown)-1]; !o.Stopped || len(shown) > 3 || *o.Claim.Bound > *last.Bound ||
		*last.Bound > *shown[0].Bound {
		t.Errorf("stopped: %v, at %v, after %d answers", o.Stopped, *o.Claim.Bound, len(shown))
	}
}

func TestTheSearchObeysWhatTheTextStates(t *testing.T) {
	for _, step := range answered(t, reversedVanDerPol+"|effort: 2|degree: 8|discount: 3").Claim.Steps {
		if step.Degree > 8 || step.Discount != "" {
			t.Errorf("a step has the degree %d and the discount %q", step.Degree, step.Discount)
		}
	}
}

func TestADraftTakesTheDiscountOfAnEarlierSearch(t *testing.T) {
	steps := searched(t, reversedVanDerPol, Options{Draft: &Draft{Discount: "7/4"}}).Claim.Steps
	if steps[0].Discount != "7/4" || len(steps) > 3 {
		t.Errorf("%+v", steps)
	}
}
