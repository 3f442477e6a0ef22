package frame

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// preciseValues returns every variable at a rational point, with its terms to 192 bits and then rounded to 150.
func preciseValues(t *testing.T, p *model.Problem, point []poly.Number) []poly.Number {
	for _, v := range p.Variables[len(point):] {
		l, value := v.Lift, valueAt(v.Lift.Argument, point)
		var err error
		switch l.Function {
		case "abs":
			value = poly.FromRat(value.Span().Abs().Lo)
		case "power":
			value, err = value.Power(l.Exponent[0], l.Exponent[1])
		default:
			value, err = poly.Elementary(l.Function, value)
		}
		if err != nil {
			t.Fatal(v.Name, point, err)
		}
		point = append(point, poly.FromRat(value.Span().Rounded().Lo))
	}
	return point
}

func valueAt(p poly.Poly, point []poly.Number) poly.Number {
	var images []poly.Poly
	for _, x := range point {
		images = append(images, poly.Constant(x))
	}
	return p.Compose(images).Coefficient(poly.One)
}

// holdsAt checks that some value of the region's lifted variables meets U, and gives the true system at a point.
func holdsAt(t *testing.T, text string, r *region.Region, states []poly.Number) {
	p := r.Model
	x := preciseValues(t, p, states)
	y := make([]poly.Number, len(x))
	for i, axis := range r.Frame {
		y[i], _ = x[i].Minus(axis.Centre).Over(axis.Radius)
		if fit := r.Layout.Terms[i].Fit; fit != nil && !fit.Banded {
			base, sum := x[fit.Over], poly.Number{}
			if l := p.Variables[fit.Over].Lift; l != nil {
				base = valueAt(l.Argument, x)
			}
			for _, c := range slices.Backward(fit.Coefficients) {
				s := base.Minus(poly.FromFloat(fit.Centre)).Times(poly.FromFloat(fit.Stretch))
				sum = sum.Times(s).Plus(poly.FromFloat(c))
			}
			y[i], _ = x[i].Minus(sum).Over(poly.FromFloat(fit.Remainder))
		}
	}
	const rounding = 1e-40
	for _, c := range r.U {
		if value := valueAt(c.Poly, y).Float(); value < -rounding || c.IsEquation && value > rounding {
			t.Fatalf("%s: at %v, %q is %g", text, states, c.Name, value)
		}
	}
	for i, f := range p.Dynamics {
		got := valueAt(r.Dynamics[i], y).Times(r.Frame[i].Radius)
		if p.IsMap {
			got = got.Plus(r.Frame[i].Centre)
		}
		if off := got.Minus(valueAt(f, x)).Float(); math.Abs(off) > rounding {
			t.Fatalf("%s: at %v, equation %d is off by %g", text, states, i+1, off)
		}
	}
}

var enclosed = []string{
	"sin(x) | x in [-4, 4]", "cos(3x + 1) | x in [0, 5]", "tan(x) | x in [-1.3, 1.2]", "exp(-x^2) | x in [-3, 3]",
	"log(x) | x in [0.01, 7]", "tanh(2x) | x in [-3, 3]", "sinh(x) + cosh(x/2) | x in [-2, 5]",
	"atan(3x) | x in [-2, 2]",
	"sqrt(x) | x in [0, 4]", "sqrt(x) | x in [1, 4]", "x^0.33 | x in [0, 10]", "x^(-1.5) | x in [0.5, 2]",
	"1/(1 + x^2) | x in [-4, 4]", "1/(x^2 - x + 0.3) | x in [-1, 2]", "1/(1 + x^2.5) | x in [0, 5]",
	"1/(1 + exp(-4x)) | x in [-3, 3]", "exp(sin(2x)) | x in [-2, 2]", "max(-1, min(1, 2x)) | x in [-2, 2]",
	"sqrt(max(x, 0)) | x in [-1, 1]", "exp(-abs(x)) | x in [-1, 2]", "sqrt(1 - x^2) | x in [-1, 1]",
	"sqrt(x^2 - 2x + 1) | x in [0, 3]", "exp(x) | x in [1e-9, 2e-9]", "sin(x) | x in [1000, 1003]",
}

func TestEnclosuresHoldThePreciseValues(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for k, term := range enclosed {
		text := []string{"x' = ", "x+ = "}[k%3/2] + term + " | find: max mean x | degree: " + []string{"8", "14"}[k%2]
		r := analyze(t, text)
		values, _ := r.Hull.Span(0)
		// The ends, the centre, and the extrema of a Chebyshev series' error are where an enclosure is tightest.
		places := []float64{-1, 0, 1, 2*random.Float64() - 1, 2*random.Float64() - 1}
		for _, term := range r.Terms {
			for j := 1; j <= term.Degree && !testing.Short(); j++ {
				places = append(places, short(math.Cos(math.Pi*float64(j)/float64(term.Degree+1)), 1))
			}
		}
		for _, y := range places {
			holdsAt(t, text, r, []poly.Number{poly.FromRat(poly.Add(values.Middle(),
				poly.Mul(values.Radius(), poly.Exactly(y))))})
		}
	}
}

func TestEnclosuresInThePlane(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	random := rand.New(rand.NewPCG(7, 8))
	for _, text := range []string{
		"x' = sin(x - y) cos(y) | y' = tanh(x + 2y)/(2 + sin(x y)) | x, y in [-1, 1]",
		"x' = 1/(1.5 + x + y) | y' = sqrt(1 - x^2 - y^2) | x^2 + y^2 <= 1",
		"x' = 1/(1 + exp(3x - 2y)) | y' = log(x^2 + y^2 - x y + 0.1) | x, y in [-1, 1]",
	} {
		r := analyze(t, text)
		for range 4 {
			holdsAt(t, text, r, []poly.Number{poly.Fraction(random.Int64N(141)-70, 100),
				poly.Fraction(random.Int64N(141)-70, 100)})
		}
	}
}

// No node or probe meets these bumps, so only the proof of the remainder can find them.
func TestNarrowBumpsLieWithinTheRemainder(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a few seconds")
	}
	for _, bump := range []string{"exp(x + exp(-1e12 (x - 0.3137)^2))", "sin(x + 1/(1 + 1e10 (x - 0.3137)^2))"} {
		text := "x' = " + bump + " | x in [0, 1]"
		r, err := Analyze(parse(t, text))
		if err == nil {
			holdsAt(t, text, r, []poly.Number{poly.Fraction(3137, 10000)})
		} else if !strings.Contains(err.Error(), "wildly") && !strings.Contains(err.Error(), "not shown") {
			t.Errorf("%s: %v", text, err)
		}
		// The fit of the same term with no bump must not pass for it.
		p, hull := parse(t, text), (*region.Hull)(nil)
		smooth := analyze(t, "x' = "+bump[:4]+"x) | x in [0, 1]").Layout.Terms[1].Fit
		if hull, err = region.NewHull(p); err != nil || hull.Fits(p, len(p.Variables)-1, smooth) {
			t.Errorf("%s: a fit that misses the bump is accepted: %v", text, err)
		}
	}
}

func TestADivisorIsBoundedInItsOwnVariables(t *testing.T) {
	analyze(t, "x[i]' = 1/(x[i]^2 - x[i] + x[i]^3/10 + 0.3) for i in 1..12 | x in [-1, 2]")
}

func TestTamperedTermsAreRejected(t *testing.T) {
	const text = "x' = sin(x) + 1/(x^2 - x + 0.3) + log(y) | y' = 0 | x in [-1, 2] | y in [1, 3]"
	p, right := parse(t, text), analyze(t, text).Layout
	sine := slices.IndexFunc(p.Variables, func(v model.Variable) bool { return v.Name == "sin(x)" })
	quotient := slices.IndexFunc(p.Variables,
		func(v model.Variable) bool { return v.Lift != nil && v.Lift.Function == "power" })
	for name, alter := range map[string]func(fit *region.Fit, terms map[int]region.Term){
		"smaller remainder":  func(f *region.Fit, _ map[int]region.Term) { f.Remainder *= 0.8 },
		"no remainder":       func(f *region.Fit, _ map[int]region.Term) { f.Remainder = 0 },
		"endless remainder":  func(f *region.Fit, _ map[int]region.Term) { f.Remainder = math.Inf(1) },
		"moved coefficient":  func(f *region.Fit, _ map[int]region.Term) { f.Coefficients[2] += f.Remainder },
		"unknown number":     func(f *region.Fit, _ map[int]region.Term) { f.Coefficients[2] = math.NaN() },
		"moved centre":       func(f *region.Fit, _ map[int]region.Term) { f.Centre += 2 * f.Remainder },
		"another variable":   func(f *region.Fit, _ map[int]region.Term) { f.Over = 1 },
		"no such variable":   func(f *region.Fit, _ map[int]region.Term) { f.Over = 99 },
		"no range":           func(_ *region.Fit, terms map[int]region.Term) { delete(terms, quotient) },
		"narrower range":     func(_ *region.Fit, terms map[int]region.Term) { terms[quotient] = argument(0.06, 100) },
		"range from nowhere": func(_ *region.Fit, terms map[int]region.Term) { terms[quotient] = argument(math.Inf(1), 1) },
	} {
		wrong, fit := right, *right.Terms[sine].Fit
		wrong.Terms, fit.Coefficients = maps.Clone(right.Terms), slices.Clone(fit.Coefficients)
		wrong.Terms[sine] = region.Term{Fit: &fit}
		if _, err := region.Verify(p, wrong); err != nil {
			t.Fatal(err)
		}
		alter(&fit, wrong.Terms)
		if _, err := region.Verify(p, wrong); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func argument(lo, hi float64) region.Term { return region.Term{Argument: &[2]float64{lo, hi}} }

func TestUndefinedTermsAreFaults(t *testing.T) {
	for text, want := range map[string]string{
		"x' = 1/x - x | x in [-1, 2]":                                            "has a pole at x = 0,",
		"x' = 1/(x - 0.3)^2 | x in [-1, 2]":                                      "pole at x = 0.3,",
		"x' = -x | y' = 1/((x - 0.5)^2 + y^2) | x, y in [-1, 1]":                 "pole at x = 0.5, y = 0,",
		"x' = 1/x | x in [0, 2]":                                                 "pole at x = 0,",
		"x' = tan(x) | x in [0, 2]":                                              "pole at x = 1.571,",
		"a' = 1/cos(a) | angle: a":                                               "1.571,",
		"x' = sqrt(x) - x | x in [-1, 2]":                                        "1:6: The term sqrt(x) is a root of a negative number at x = -1,",
		"x' = log(x) | x in [0, 2]":                                              "logarithm of zero or less, to within rounding, at x = 0,",
		"x' = 1/(x - m) | x in [1, 2] | uncertain: m in [0, 1.5]":                "pole at x = ",
		"x' = 1/x | x in [-2, 2] | x^2 >= 1":                                     "pole between",
		"x' = 1/(1 + x) | find: max mean x":                                      "pole at x = -1,",
		"x' = sin(100x) | x in [-3, 3]":                                          "too wildly",
		"x' = exp(x) | x in [0, 1000]":                                           "too wildly",
		"x' = 1/(t - 1) | x in [0, 1] | horizon: 2 | start: x = 0 | find: max x": "pole at t = 1,",
	} {
		_, err := Analyze(parse(t, text))
		if faults, ok := errors.AsType[model.Faults](err); !ok || !strings.Contains(err.Error(), want) ||
			faults[0].Mend == "" {
			t.Errorf("%s: got %v, want a fault with %q and a mend", text, err, want)
		}
	}
}

func TestFitsKeepParity(t *testing.T) {
	for term, parity := range map[string]int{"sin(x)": 1, "tanh(x + y)": 1, "cos(x)": 0, "atan(x^3 + y)": 1, "exp(-x^2)": 0} {
		r := analyze(t, "x' = "+term+" | y' = 0 | x^2 + y^2 <= 2")
		for _, term := range r.Dynamics[0].Terms() {
			if m := term.Monomial; m.Exponent(2) == 0 && m.Degree()%2 != parity || m.Exponent(2) > 0 && m.Degree() > 1 {
				t.Errorf("%s has the monomial %v", r.Model.Variables[2].Name, m.Exponents(3))
			}
		}
	}
}

func TestFieldHoldsTheValuesAndSlopes(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for _, term := range enclosed[:20] {
		p := parse(t, "x' = "+term)
		ends := Ranges(analyze(t, "x' = "+term), model.Set{})[0]
		field, at := region.NewField(p, p.Dynamics), func(x float64) poly.Number {
			return valueAt(p.Dynamics[0], preciseValues(t, p, []poly.Number{poly.FromFloat(x)}))
		}
		lo := short(ends[0]+(0.55+0.4*random.Float64())*(ends[1]-ends[0]), 1)
		values, slopes, ok := field.Enclose([]poly.Interval{{Lo: lo, Hi: lo + 0x1p-10}})
		value, slope := at(lo).Float(), at(lo+0x1p-10).Minus(at(lo)).Float()*0x1p10
		for want, got := range map[float64]poly.Interval{value: values[0], slope: slopes[0][0]} {
			if !ok || want < got.Lo || want > got.Hi || got.Hi-got.Lo > 0.1*(1+math.Abs(want)) {
				t.Errorf("%s at %v: %v is enclosed in %v", term, lo, want, got)
			}
		}
	}
	for term, isSmooth := range map[string]bool{"abs(x)": true, "x^1.7": false, "1/x": false, "tanh(1/x)": false, "log(x)": false} {
		p := parse(t, "x' = "+term)
		if _, slopes, ok := region.NewField(p, p.Dynamics).Enclose([]poly.Interval{{Lo: -1, Hi: 1}}); ok != isSmooth ||
			ok && (slopes[0][0].Lo > -1 || slopes[0][0].Hi < 1) {
			t.Errorf("%s round 0: %v, %v", term, slopes, ok)
		}
	}
}
