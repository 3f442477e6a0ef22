package check_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/search"
	"corral/internal/setup"
)

// A truth is the answer to a problem, in closed form.
type truth struct {
	// depth is positive inside the set that is asked for, and negative outside it.
	depth func(x []float64) float64
	// value is the volume of that set, or the extreme that is asked for.
	value    float64
	verdicts []check.Verdict
}

func ball(radius, volume float64) truth {
	return truth{value: volume, depth: func(x []float64) (depth float64) {
		for _, xi := range x {
			depth -= xi * xi
		}
		return depth + radius*radius
	}}
}

func interval(k float64) truth { return ball(k, 2*k) }

func either(holds bool, then []check.Verdict, otherwise ...check.Verdict) truth {
	if holds {
		return truth{verdicts: then}
	}
	return truth{verdicts: otherwise}
}

var (
	safe   = []check.Verdict{check.Safe, check.SafeInX}
	stable = []check.Verdict{check.Stable, check.AsymptoticallyStable, check.GloballyStable}
)

// A family has a problem for each k. The certificate is found for the first, and also tried on the others.
var families = []struct {
	text  string
	ks    []float64
	truth func(k float64) truth
}{
	{"x' = x (x^2 - k^2)|x in [-1, 1]", []float64{0.5, 0.49, 0.51}, interval},
	{"x+ = x^3/k^2|x in [-1, 1]", []float64{0.8, 0.79, 0.81}, interval},
	{"x' = x (x^2 - a)|x in [-1, 1]|uncertain: a in [k^2, 0.5]", []float64{0.5, 0.49, 0.51}, interval},
	{"x' = x - tanh(x) k/tanh(k)|x in [-2, 2]", []float64{1, 0.98, 1.02}, interval},
	{"x' = x (k^2 - x^2)|x in [-1, 1]|find: attractor", []float64{0.5, 0.49, 0.51}, interval},
	{"x' = -x|x in [-2, 2]|find: attraction|target: x^2 <= k^2|horizon: 1", []float64{0.3, 0.29, 0.31},
		func(k float64) truth { return interval(k * math.E) }},
	{"x' = (k - x)(x - 0.8)(x + 0.5)|x in [-1, 1]|find: basin|equilibrium: x = 0.8", []float64{0.1, 0.09, 0.11},
		func(k float64) truth {
			return truth{value: 1 - k, depth: func(x []float64) float64 { return x[0] - k }}
		}},
	{"x' = x (x^2 - k^2)|find: basin", []float64{0.5, 0.49, 0.51}, interval},
	{"x' = y|y' = -x|x in [-k, k]|y in [-1, 1]", []float64{0.5, 0.49, 0.51},
		func(k float64) truth { return ball(k, math.Pi*k*k) }},
	{"x_i' = x_i (x_1^2 + x_2^2 + x_3^2 + x_4^2 + x_5^2 - k^2) for i in 1..5|x_i in [-1, 1] for i in 1..5",
		[]float64{0.9, 0.85, 0.95}, func(k float64) truth { return ball(k, 8*math.Pi*math.Pi/15*math.Pow(k, 5)) }},
	{"x' = k - x|x in [-1, 1]|find: max x|start: x^2 <= 0.01", []float64{0.5, 0.51},
		func(k float64) truth { return truth{value: k} }},
	{"x' = k - x|x in [-1, 1]|find: min -x|start: x = 0|horizon: 1", []float64{0.5, 0.51},
		func(k float64) truth { return truth{value: k/math.E - k} }},
	{"x' = k x - x^3|find: max mean x^2", []float64{0.5, 0.51}, func(k float64) truth { return truth{value: k} }},
	{"x' = k - x|x in [-1, 1]|find: safety|start: x^2 <= 0.01|unsafe: x >= 0.6", []float64{0.5, 0.61},
		func(k float64) truth { return either(k < 0.6, safe) }},
	{"x+ = k - x/2|x in [-1, 1]|find: safety|start: x^2 <= 0.01|unsafe: x >= 0.6", []float64{0.5, 0.56},
		func(k float64) truth { return either(k < 0.55, safe) }},
	{"x' = k - x|find: safety|start: x^2 <= 0.01|unsafe: x >= 0.6", []float64{0.5, 0.61},
		func(k float64) truth { return either(k < 0.6, safe) }},
	{"x' = x (k - x^2 - y^2) - y|y' = y (k - x^2 - y^2) + x|x, y in [-2, 2]|find: cycle", []float64{1, -0.01},
		func(k float64) truth { return either(k > 0, []check.Verdict{check.Cycle}) }},
	{"x' = x^3 - k x|find: stability", []float64{1, -0.01},
		func(k float64) truth { return either(k > 0, stable[:2], check.Unstable) }},
	{"x' = k x^3|find: stability", []float64{1, -1},
		func(k float64) truth { return either(k < 0, stable, check.Unstable) }},
	{"x' = k (1 - x - x^3)|find: stability", []float64{1, -1},
		func(k float64) truth { return either(k > 0, stable, check.Unstable) }},
	{"x' = k (x + x^3 - 1)|find: stability", []float64{1, -1},
		func(k float64) truth { return either(k < 0, stable, check.Unstable) }},
}

var allArguments = []check.Argument{
	check.ByRelaxation, check.ByExtent, check.ByMeasure, check.ByInner, check.ByTrap, check.ByBarrier, check.ByCore,
	check.ByExclusion, check.ByChoice, check.ByAbsorbingSet, check.ByExactBound, check.ByExactBarrier, check.ByLyapunov,
	check.ByLinearPart, check.ByDescent, check.ByChetaev,
}

// leastOf returns the least of the polynomials that define a set, at a state.
func leastOf(p *model.Problem, set check.Set) func(x []float64) float64 {
	var functions []func([]float64) float64
	for _, cut := range slices.Concat(set.Cuts, p.X.Inequalities) {
		functions = append(functions, cut.Series().Evaluator().At)
	}
	for _, c := range set.Conditions {
		e := poly.Series{Basis: c.Basis, Monomials: c.Monomials, Coefficients: c.Coefficients}.Evaluator()
		functions = append(functions, func(x []float64) float64 {
			y := make([]float64, len(c.Frame))
			copy(y, x)
			for i, axis := range c.Frame {
				y[i] = (y[i] - axis.Centre.Float()) / axis.Radius.Float()
			}
			return e.At(y)
		})
	}
	return func(x []float64) float64 {
		least := math.Inf(1)
		for _, f := range functions {
			least = min(least, f(x))
		}
		return least
	}
}

// falsehood says what is false of a claim, or returns "".
func (truth truth) falsehood(c *check.Claim) string {
	const rounding, samples = 1e-9, 300
	p := c.Problem
	switch {
	case c.NoTrajectory || c.Verdict != "" && !slices.Contains(truth.verdicts, c.Verdict):
		return fmt.Sprintf("the verdict %q, or that there is no trajectory", c.Verdict)
	case c.Verdict == check.Cycle && (leastOf(p, c.Outer)([]float64{0, 0}) >= 0 ||
		leastOf(p, c.Outer)([]float64{0.6, 0.8}) < 0):
		return "that the ring holds the origin, or misses the unit circle"
	case p.Question.Traits().Answer == model.AVerdict:
		return ""
	case c.Bound != nil && p.Question.Sense()*(*c.Bound-truth.value) < -rounding && !c.ChosenX:
		return fmt.Sprint("the bound ", *c.Bound)
	case c.Inner != nil && *c.Inner > truth.value+rounding:
		return fmt.Sprint("the inner bound ", *c.Inner)
	case truth.depth == nil:
		return ""
	}
	inX, outer := leastOf(p, check.Set{}), leastOf(p, c.Outer)
	var inner []func([]float64) float64
	for _, set := range c.InnerSets {
		inner = append(inner, leastOf(p, set))
	}
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, len(p.Dynamics))
	for range samples {
		for i := range x {
			x[i] = (2*random.Float64() - 1) * 1.2 / math.Sqrt(float64(len(x)))
		}
		depth := truth.depth(x)
		if depth > rounding && inX(x) > rounding && outer(x) < -rounding {
			return fmt.Sprint("that the outer set misses ", x)
		}
		if depth < -rounding && slices.ContainsFunc(inner,
			func(f func([]float64) float64) bool { return f(x) > rounding }) {
			return fmt.Sprint("that an inner set holds ", x)
		}
	}
	return ""
}

func copied(step check.Step) (again check.Step) {
	data, _ := json.Marshal(step)
	if err := json.Unmarshal(data, &again); err != nil {
		panic(err)
	}
	return again
}

// alterations returns ways to change one step, by their names.
func alterations(step check.Step) map[string]func(*check.Step) {
	all := map[string]func(*check.Step){
		"time reversed": func(s *check.Step) { s.Backward = !s.Backward },
		"no cut":        func(s *check.Step) { s.Within = nil },
		"an empty cut":  func(s *check.Step) { s.Within = &check.Within{} },
		"no weight":     func(s *check.Step) { s.Weight = nil },
		"no core":       func(s *check.Step) { s.Core = nil },
		"no parts":      func(s *check.Step) { s.Parts, s.Exact = nil, nil },
		"no layout":     func(s *check.Step) { s.Layout = region.Layout{} },
		"no values":     func(s *check.Step) { s.Values, s.Polynomials = nil, nil },
		"other values":  func(s *check.Step) { s.Values = []string{"1/100"} },
		"conserved x":   func(s *check.Step) { s.Polynomials = []string{"x"} },
		"discount":      func(s *check.Step) { s.Discount = "-1" },
		"other basis": func(s *check.Step) {
			s.Basis = map[bool]poly.Basis{true: poly.Powers, false: poly.Chebyshev}[s.Basis != poly.Powers]
		},
	}
	for _, argument := range allArguments {
		all["argument "+string(argument)] = func(s *check.Step) { s.Argument = argument }
	}
	for _, x := range []float64{0, -1, 0.9, 1.1, 1e300, math.NaN(), math.Inf(1)} {
		times := func(name string, numbers func(*check.Step) []float64) {
			all[fmt.Sprint(name, " times ", x)] = func(s *check.Step) {
				for i, list := 0, numbers(s); i < len(list); i++ {
					list[i] *= x
				}
			}
		}
		all[fmt.Sprint("λ = ", x)] = func(s *check.Step) { s.Lambda = x }
		if step.Core != nil {
			times("centre", func(s *check.Step) []float64 { return s.Core.Centre })
			times("radius", func(s *check.Step) []float64 { return s.Core.Radius })
			times("form", func(s *check.Step) []float64 { return s.Core.Form[0] })
			all[fmt.Sprint("rate times ", x)] = func(s *check.Step) { s.Core.Rate *= x }
			all[fmt.Sprint("radius over ", x)] = func(s *check.Step) { s.Core.Radius[0] /= x * x * 0.1 }
		}
		for k := 0; len(step.Parts) > 0 && k < len(step.Parts[0].Functions); k++ {
			times(fmt.Sprint("function ", k),
				func(s *check.Step) []float64 { return s.Parts[0].Functions[k].Coefficients })
			all[fmt.Sprint("function ", k, " plus ", x-1)] = func(s *check.Step) {
				f := &s.Parts[0].Functions[k]
				f.Monomials, f.Coefficients = append(f.Monomials, poly.One), append(f.Coefficients, x-1)
			}
		}
	}
	for k := 0; len(step.Parts) > 0 && k < len(step.Parts[0].Identities); k++ {
		all[fmt.Sprint("identity ", k, " dropped")] = func(s *check.Step) {
			s.Parts[0].Identities = slices.Delete(s.Parts[0].Identities, k, k+1)
		}
		all[fmt.Sprint("identity ", k, " emptied")] = func(s *check.Step) { s.Parts[0].Identities[k].Multipliers = nil }
	}
	for _, factor := range []int64{1, 9, 11, 20} {
		scale := func(text *string) {
			if a, err := poly.ReadNumber(*text); err == nil {
				*text = a.Times(poly.Fraction(factor, 10)).String()
			}
		}
		if len(step.Layout.Frame) > 0 {
			all[fmt.Sprint("frame times ", factor, "/10")] = func(s *check.Step) { scale(&s.Layout.Frame[0].Radius) }
		}
		if w := step.Within; w != nil && len(w.Box) > 0 {
			all[fmt.Sprint("box times ", factor, "/10")] = func(s *check.Step) { scale(&s.Within.Box[0].Radius) }
		} else if w != nil && len(w.Cuts) > 0 {
			all[fmt.Sprint("cut plus ", factor, "/10")] = func(s *check.Step) {
				s.Within.Cuts[0] += fmt.Sprint(" + ",
					factor, "/10")
			}
		}
	}
	all["a small box"] = func(s *check.Step) {
		s.Within = &check.Within{Box: []region.Scale{{Centre: "0",
			Radius: "1/5"}}}
	}
	if step.Exact != nil {
		for name := range step.Exact.Functions {
			for _, change := range []string{" - 1/100", " + 1/100", " + x", "*0"} {
				all[name+change] = func(s *check.Step) { s.Exact.Functions[name] += change }
			}
			all["no "+name] = func(s *check.Step) { delete(s.Exact.Functions, name) }
		}
		for name := range step.Exact.Identities {
			all["no identity "+name] = func(s *check.Step) { delete(s.Exact.Identities, name) }
		}
	}
	return all
}

// A trial follows altered certificates, and holds the claim after each step against the truth.
type trial struct {
	*testing.T
	truth  truth
	denied int
}

// follow passes over the steps that are refused, which lets more through than Check does.
func (t *trial) follow(how string, chain *check.Chain, steps ...check.Step) *check.Chain {
	for _, step := range steps {
		next, err := chain.With(step)
		if err != nil {
			t.denied++
			continue
		}
		if chain = next; t.truth.falsehood(&chain.Claim) != "" {
			t.Fatalf("%s: %q proves %s", how, step.Argument, t.truth.falsehood(&chain.Claim))
		}
	}
	return chain
}

func certificateOf(t *testing.T, text string) []check.Step {
	s, err := setup.Prepare([]byte(strings.ReplaceAll(text, "|", "\n") + "\neffort: 0.5"))
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := search.Solve(s, search.Options{})
	if err != nil || outcome.Failure != nil {
		t.Fatal(err, outcome.Failure)
	}
	return append([]check.Step{outcome.Certificate.Step}, outcome.Certificate.Then...)
}

func TestAnAlteredCertificateProvesNothingFalse(t *testing.T) {
	if testing.Short() {
		t.Skip("it searches for many certificates")
	}
	seen := map[check.Argument]bool{}
	for _, family := range families {
		textFor := func(k float64) string { return fmt.Sprint("k = ", k, "|", family.text) }
		t.Run(family.text, func(test *testing.T) {
			t := &trial{T: test, truth: family.truth(family.ks[0])}
			steps, begin := certificateOf(test, textFor(family.ks[0])), check.Begin(parsed(test, textFor(family.ks[0])))
			chain, altered := begin, map[check.Argument]bool{}
			for i, step := range steps {
				// One step of each argument is altered, and the next two show what that leads to.
				later := steps[i+1 : min(i+3, len(steps))]
				if all := alterations(step); !altered[step.Argument] {
					for _, name := range slices.Sorted(maps.Keys(all)) {
						other, how := copied(step), fmt.Sprint("step ", i+1, " with ", name)
						all[name](&other)
						if next := t.follow(how, chain, other); next != chain {
							t.follow(how, next, later...)
						}
					}
				}
				t.follow(fmt.Sprint("step ", i+1, " put off"), chain, append(slices.Clone(later), step)...)
				seen[step.Argument], altered[step.Argument] = true, true
				chain = t.follow("as found", chain, step)
			}
			if len(chain.Steps) != len(steps) || !chain.Answers() || t.denied == 0 {
				t.Errorf("%d of %d steps hold as found, and %d altered ones do not", len(chain.Steps), len(steps),
					t.denied)
			}
			t.follow("twice", chain, steps...)
			backward := slices.Clone(steps)
			slices.Reverse(backward)
			t.follow("backward", begin, backward...)
			for _, k := range family.ks[1:] {
				t.truth = family.truth(k)
				t.follow(fmt.Sprint("for k = ", k), check.Begin(parsed(test, textFor(k))), steps...)
			}
		})
	}
	for _, argument := range allArguments {
		if !seen[argument] {
			t.Errorf("no certificate has a step by %q", argument)
		}
	}
}
