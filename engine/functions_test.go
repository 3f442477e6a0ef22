package engine

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"corral/internal/locate"
	"corral/internal/poly"
	"corral/internal/result"
)

func TestSystemsWithFunctionsMeetTheirKnownAnswers(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	for text, truth := range map[string]float64{
		"s' = 0.5 - s/(0.5 + s)|s in [0, 2]|find: max mean s|degree: 8":                               0.5,
		"a' = -a + 2 sin(a)|a in [-3, 3]|find: max mean a|degree: 20":                                 1.895494267033981,
		"a' = -a + abs(a + 1) - abs(a - 1)|a in [-3, 3]|find: max mean a|degree: 6":                   2,
		"n+ = n exp(1.5 (1 - n))|n in [0.1, 3]|find: max mean n|degree: 14":                           1,
		"h' = -sqrt(h)|h in [0, 4]|find: max t h|start: h = 4|horizon: 3|degree: 8":                   64.0 / 27,
		"N' = -N log(N/10)|N in [2, 12]|find: max N|start: N = 2|horizon: 1|degree: 16":               10 * math.Pow(0.2, 1/math.E),
		"x' = -x + cos(t)|x in [-1, 1]|find: max mean x^2|degree: 4":                                  0.25,
		"x' = 1 - x/(k + x)/0.5|uncertain: k in [1, 2]|x in [0, 3]|find: max mean x|degree: 6":        2,
		"x' = -x|x in [-2, 2]|find: max exp(x)|start: sinh(x) <= 1|horizon: 1|degree: 12":             1 + math.Sqrt2,
		"x' = 2 tanh(x) - x|y' = x - y|x, y in [-3, 3]|find: max mean y|degree: 16|sparsity: cliques": 1.915008048154537,
		"x in [0, 3]|find: max x exp(-x)|degree: 12":                                                  1 / math.E,
	} {
		r := mustSolve(t, text)
		expectProved(t, r)
		if slack := *r.Bound/truth - 1; slack < -1e-15 || slack > 5e-3 {
			t.Errorf("%s gives %v, and the truth is %v", text, *r.Bound, truth)
		}
		if _, err := checkFile(fileOf(t, r)); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// These are written twice, so that the simulations below owe nothing to the reader or to the enclosures.
var nonlinearities = []struct {
	text string
	at   func(float64) float64
}{
	{"sin(2 S)", func(s float64) float64 { return math.Sin(2 * s) }},
	{"tanh(2 S)", func(s float64) float64 { return math.Tanh(2 * s) }},
	{"(exp(S) - 1)", math.Expm1},
	{"log(1 + S/3)", func(s float64) float64 { return math.Log1p(s / 3) }},
	{"S/(1 + S^2)", func(s float64) float64 { return s / (1 + s*s) }},
	{"abs(S)", math.Abs},
	{"(sqrt(S + 2) - 1.4)", func(s float64) float64 { return math.Sqrt(s+2) - 1.4 }},
	{"max(-0.5, min(0.5, S))", func(s float64) float64 { return max(-0.5, min(0.5, s)) }},
	{"atan(S) cos(S)", func(s float64) float64 { return math.Atan(s) * math.Cos(s) }},
}

// randomNonlinearSystem returns the text of a flow or a map on the unit square, and its step of at most 1/16.
func randomNonlinearSystem(random *rand.Rand, isMap bool) (text string, step func(x complex128) complex128) {
	var rates [2]func(x, y float64) float64
	text, number := "x, y in [-1, 1]", func() float64 { return float64(random.IntN(141)-70) / 100 }
	for i, state := range []string{"x", "y"} {
		f, a, b, c, d := nonlinearities[random.IntN(len(nonlinearities))], number(), number(), 2*number(), number()
		term := strings.ReplaceAll(f.text, "S", fmt.Sprintf("(%s + (%g) %s)", []string{"y", "x"}[i], d, state))
		text += fmt.Sprintf("|%s%s = (%g) x + (%g) y + (%g) * %s", state,
			map[bool]string{true: "+", false: "'"}[isMap], a, b, c, term)
		if !isMap {
			text += " - 0.6 " + state
		}
		rates[i] = func(x, y float64) float64 {
			own, other := []float64{x, y}[i], []float64{y, x}[i]
			return a*x + b*y + c*f.at(other+d*own) - map[bool]float64{false: 0.6}[isMap]*own
		}
	}
	f := func(z complex128) complex128 { return complex(rates[0](real(z), imag(z)), rates[1](real(z), imag(z))) }
	if isMap {
		return text, f
	}
	return text, func(z complex128) complex128 {
		const h = 1.0 / 16
		k1 := f(z)
		k2 := f(z + h/2*k1)
		k3 := f(z + h/2*k2)
		return z + h/6*(k1+2*k2+2*k3+f(z+h*k3))
	}
}

// follow returns the x at which a long trajectory comes to rest, or NaN, and how far out it gets.
func follow(step func(complex128) complex128, z complex128) (rest, reach float64) {
	const steps = 2000
	for k := 0; k < steps && reach <= 1.01; k++ {
		reach = max(reach, math.Abs(real(z)), math.Abs(imag(z)))
		z = step(z)
	}
	if cmplx.Abs(step(z)-z) > 1e-9 {
		return math.NaN(), reach
	}
	return real(z), reach
}

func TestTheTrueSystemNeverContradictsAProof(t *testing.T) {
	random, trials, witnesses := rand.New(rand.NewPCG(11, 12)), 8, map[locate.Side]int{}
	if testing.Short() {
		trials = 2
	}
	for trial := range trials {
		text, step := randomNonlinearSystem(random, trial%4 == 3)
		set, mean := mustSolve(t, text+"|effort: 0.6"), mustSolve(t, text+"|find: max mean x|degree: 6")
		expectProved(t, set)
		claim, _, _ := result.ClaimOf(set)
		locator, err := locate.New(claim)
		if err != nil {
			t.Fatal(err)
		}
		for range 150 {
			x, y := 2*random.Float64()-1, 2*random.Float64()-1
			side := locator.Locate([]*big.Rat{poly.Exactly(x), poly.Exactly(y)})
			rest, reach := follow(step, complex(x, y))
			stays := reach < 0.999 && !math.IsNaN(rest)
			if witnesses[side]++; side == locate.In && reach > 1.001 || side == locate.Out && stays {
				t.Errorf("%s: (%v, %v) is %v, and reaches %v", text, x, y, side, reach)
			}
			if stays && (mean.Bound == nil || rest > *mean.Bound+1e-3) {
				t.Errorf("%s: the mean from (%v, %v) is %v. %s", text, x, y, rest, mean.Sentence)
			}
		}
	}
	if !testing.Short() && min(witnesses[locate.In], witnesses[locate.Out]) < 50 {
		t.Errorf("too few points put the claims to the test: %v", witnesses)
	}
}

func TestAMapMayNotJumpIntoAnUnsafeSetWithAFunction(t *testing.T) {
	const rest = "|x in [-1, 1]|find: safety|start: x in [0, 0.5]|effort: 0.5|unsafe: exp(x) >= "
	if r := mustSolve(t, "x+ = x/2"+rest+"2"); r.Verdict != "safe" {
		t.Errorf("a contraction gives %q: %s", r.Verdict, r.Sentence)
	}
	if r := mustSolve(t, "x+ = 6x"+rest+"10"); r.Verdict != "" {
		t.Errorf("a jump from 0.5 to 3 gives %q", r.Verdict)
	}
}

// No polynomial of a low degree follows the sine over all of this box.
func TestAnInnerSetIsFoundWhereATermIsCoarseOnX(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	r := mustSolve(t, "x'' + 0.5 x' + sin(x) = 0|x in [-16, 16]|x' in [-3, 3]|find: basin|degree: 10|effort: 3")
	if expectProved(t, r); r.Inner == nil || *r.Inner < 20 {
		t.Error(r.Sentence)
	}
}
