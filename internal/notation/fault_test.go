package notation

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"corral/internal/model"
)

const flow = "x' = y; y' = -x\n"

// mistakes pairs a text with the start of its one fault.
var mistakes = map[string]string{
	"x' = sigam x; sigma = 1":            "1:6: sigam is not defined. Did you mean sigma?",
	"x' = -sign(x)":                      "1:7: sign jumps",
	"x' = log(0)":                        "1:6: log is not defined at 0.",
	"x' = asin(x)":                       "1:6: Corral takes asin and acos only of constants.",
	"x' = exp(x); angle: x":              "1:6: The angle x may appear only",
	"x' = exp(-t)":                       "1:11: Time may appear only",
	"abs(x') = 1":                        "1:1: This equation cannot be solved",
	"x' = y; y' = -x +\nx, y in [-1, 1]": "1:17: Something is missing after",
	"x' = y; y' = -x +\nx^2 + y^2 <= 1":  "1:17: Something is missing after",
	"x' = u; input: |u| <= 1; find: max x; start: exp(u) <= x": "1:46: The start set cannot depend on the input u.",
	"x' = x2":                                         "1:6: x2 is not defined. For a power, write x^2.",
	"x' = abx; a = 1; ab = 2; bx = 3":                 "1:6: abx can be split into known names in more than one way.",
	"x' = x/RC; R = 1; C = 2":                         "1:8: It is not clear how much of this is the divisor.",
	"x' = x^ab; a = 1; b = 2":                         "1:8: It is not clear how much of this is the exponent.",
	"e1' = -2e1":                                      "1:8: 2e1 could be a number, or a multiple of e1.",
	"x' = 1 000 x":                                    "1:6: Two numbers stand side by side.",
	"x' = (0,8) x":                                    "1:6: A comma cannot stand inside a number.",
	"f = [x(2), -0,8*x(1)]":                           "1:13: This comma could part two entries",
	"x' = x (2)":                                      "1:8: This could be a factor or the number of the equation.",
	"- x' = x":                                        "1:1: This could be a minus sign or the bullet of a list.",
	"x' = x (1a); a = 2":                              "1:8: This could be a factor or the number of the equation.",
	`- \dot x = x`:                                    "1:1: This could be a minus sign or the bullet of a list.",
	"x^{(3)} + x'' = 0":                               "1:2: This could be a derivative, an index or a power.",
	"x' = 1 -\n - x":                                  "2:2: This minus could repeat the one that ends the line above",
	"x' = 0·5 x":                                      "1:6: This could be a product or a decimal.",
	"x' = 5 × 10−3":                                   "1:10: This could be a difference, or a power of ten",
	"x' = 1½ x":                                       "1:6: This could be a product or a mixed number.",
	"x2' = x2 1":                                      "1:7: This could be a product, or a power and an index",
	"f = x - x^3; x' = f(x)":                          "1:19: This could be the value of f, or its product with x.",
	"f = [x(2), 1; x(1), 2]":                          "1:5: A vector is needed here, and this is a matrix.",
	"A = [0 1 2; 3 4 5]; x' = A x":                    "1:28: This factor is 2 by 1, and cannot multiply one that is 2 by 3.",
	"A = [0 1; 3]; x' = A x":                          "1:5: The rows of this matrix differ in length.",
	"A = [0 1; 3 4]; x' = A x + 1":                    "1:28: This term is 1 by 1, and those before it are 2 by 1.",
	"x1' = x2; x2' = x1; 2x <= 1":                     "1:21: A single value is needed here, and this is 2 by 1.",
	"x between -1 and 1\nx' = x":                      "1:1: This is not an equation",
	"degree should be 6\nx' = x":                      "1:1: This is not an equation",
	"for x in [-1, 1]\nx' = x":                        "1:1: This loop has nothing in it.",
	flow + "x => 1":                                   "2:3: An arrow has no meaning here. Write >=",
	"dx = [x(1)^4]":                                   "1:7: This could be a power of 1, or of x as a vector of one entry.",
	"a' = 1; angle: a; a >= 0":                        "1:19: The angle a goes round, so one bound alone says nothing.",
	flow + "if x > 0:":                                "2:1: A system has one right side, and no if.",
	"x += 1":                                          "1:3: += could mean the next value",
	"x' = x; angle: x":                                "1:1: The angle x may appear only inside a sine or a cosine.",
	"x' = sin(x/2); angle: x":                         "1:6: A sine or a cosine must be of a whole-number combination",
	"x' = sqrt(1 - 2)":                                "1:6: This is the square root of a negative number.",
	"x' = y; y' = x; sqrt(xy^2) <= 1":                 "1:17: The constraints of X must be polynomials.",
	"x' = y; y' = x; sqrt(x^2 - y^2) <= 1":            "1:17: The constraints of X must be polynomials.",
	"x' = y; y' = x; sqrt(-x^2) <= 1":                 "1:17: The constraints of X must be polynomials.",
	"x' = y; y' = x; |x| + y >= 1":                    "1:17: The constraints of X must be polynomials.",
	"x' = y; y' = x; x - |y| <= 1":                    "1:17: The constraints of X must be polynomials.",
	"x1' = x2; x2' = x1; |1| + |2| <= ‖x‖_∞":          "1:21: The largest entry of a vector can only be bounded from above.",
	"x'(t) = -x(t - 1)":                               "1:10: Corral cannot take a delay",
	"x[n+1] = x[n-1]":                                 "1:10: A map may look back one step only.",
	"x' = y; y+ = x":                                  "1:9: The system mixes a flow and a map.",
	"x'^2 = 1":                                        "1:1: This equation cannot be solved",
	"x' = y'; y' = x'":                                "1:1: The equations do not determine the motion of x.",
	"x' = a; a = b; b = a":                            "1:20: a is defined in terms of itself.",
	"x' = t":                                          "1:6: Time may appear only where there is a horizon",
	"x[i]' = x[i+1] for i in 1..3":                    "1:9: x[4] is not defined: the indices of x run from 1 to 3.",
	"f = [y, -x]":                                     "1:1: It is not clear which state each entry",
	"x1' = x2; x2' = x1; |x| <= 1":                    "1:21: Bars around a vector could mean",
	"x' = 11 + ... + 19":                              "1:11: The terms that the dots stand for",
	"x' = \\boom x":                                   `1:6: The command \boom is not known.`,
	"μ = 1; x' = μ\u202ex":                            "1:14: The character U+202E has no meaning here.",
	"degree 6\n" + flow:                               "1:1: This is not an equation, a constraint or a setting. Write a setting with a colon",
	"theta in 0 to 1\ntheta' = 1":                     "1:1: This is not an equation",
	flow + "x = 1":                                    "2:1: This looks like an initial condition",
	flow + "2y = 1":                                   "2:1: This looks like an initial condition",
	flow + "x[0] = 1":                                 "2:1: This looks like an initial condition",
	"x'' = x; x'(0) = 1":                              "1:10: This looks like an initial condition",
	flow + "x'(0) = 1":                                "2:1: This looks like an initial condition",
	flow + "0,5 <= x <= 9":                            "2:1: A comma cannot stand inside a number.",
	flow + "y = [-1, 1]":                              "2:1: y is a state, and cannot equal a list. For a range, write y in [-1, 1].",
	flow + "1 <= 2":                                   "2:1: This constraint has no state in it.",
	flow + "a = 1; a in [0, 2]":                       "2:8: This constraint has no state in it.",
	flow + "x >= 2; x <= 1":                           "2:9: The lower bound of x lies above its upper bound",
	flow + "x in [1, 1]":                              "2:1: The bounds of x leave it a single value.",
	flow + "0 <= x >= 1":                              "2:1: The signs of a chain must all point the same way.",
	flow + "X = [-1, 1]^2":                            "2:1: X is the set only where the states come from a vector or from indices.",
	flow + "x, y in [0, 1]^3":                         "2:1: One side of this has 2 entries, and the other has 3.",
	flow + "input: u in [0, 1]; u <= x":               "2:21: X cannot depend on the input u.",
	flow + "input: x in [0, 1]":                       "2:8: A constraint on the inputs must have inputs in it",
	flow + "r = x^2 in [0, 1]":                        "2:12: Only a constant can have a slider",
	flow + "sparsity: trem":                           `2:11: "trem" is not a value of the key sparsity. Did you mean term?`,
	flow + "degree: 4\nDegree: 6":                     "3:1: The key degree is given twice: here, and on line 2.",
	flow + "degree:":                                  "2:1: The key degree has no value.",
	flow + "degree: 4; auxiliary: 5":                  "2:12: The degree of v, 5, is above the degree 4.",
	flow + "degree: 2; x^4 <= 1":                      "2:1: The degree 2 is below that of a constraint, which is 4.",
	flow + "degree: 2; find: max mean x^3":            "2:1: The degree 2 is below that of the expression to bound, which is 3. Write degree: 4 or more.",
	flow + "discount: 0":                              "2:11: The discount must be above 0.",
	"x+ = x; discount: 1":                             "1:19: The discount of a map must lie strictly between 0 and 1.",
	flow + "steps: 0, 1":                              "2:8: A number of steps must lie between 1 and 1000.",
	flow + "find: attraction":                         "2:1: The question attraction needs a target and a horizon. Add the lines target:",
	flow + "find: attraction; horizon: 1":             "2:1: The question attraction needs a target.",
	flow + "find: max x":                              "2:1: The question max needs a start set.",
	flow + "find: max mean":                           "2:7: This question needs an expression to bound.",
	flow + "horizon: 1":                               "2:1: The key horizon does not apply to the question invariant.",
	flow + "start: x = 1":                             "2:1: The key start does not apply to the question invariant.",
	flow + "find: min mean x; sparsity: subsystems":   "2:19: The sparsity subsystems serves only",
	"x+ = x; find: max x; start: x = 1; horizon: 1.5": "1:45: The horizon of a map counts its steps",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		var faults model.Faults
		if _, err := Parse([]byte(text)); !errors.As(err, &faults) || len(faults) != 1 || !strings.HasPrefix(faults.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, faults, want)
		}
	}
}

func TestSampleMistakes(t *testing.T) {
	want := map[string]string{
		"decimal-comma": "2:7: A comma", "degree-too-low": "4:1: The degree 2 is below",
		"divides-by-zero": "1:8: This divides by zero", "empty-interval": "3:9: This interval is empty", "empty": "1:1: The text has no equation",
		"huge-degree": "4:9: The degree must lie", "huge-power": "1:6: This has degree 99999", "initial-condition": "3:1: This looks like",
		"misspelt-key":    "4:1: degre is not a key. Did you mean degree?",
		"parameter-twice": "4:1: mu is defined twice", "twice": "2:1: x is defined twice", "unbalanced": "2:7: This bracket is never closed",
		"unknown-name": "2:7: k is not defined",
	}
	for name, text := range samples(t, "testdata/bad/*.txt") {
		if faults := faultsOf(t, text); len(faults) != 1 || want[name] == "" || !strings.HasPrefix(faults.Error(), want[name]) {
			t.Errorf("%s: %v", name, faults)
		}
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	var places []string
	for _, f := range faultsOf(t, "x' = y +\ny' = -k*x + sgn(y)\nz' = (z\nx, y, z in [1, -1]\nsparsty: term") {
		places = append(places, fmt.Sprintf("%d:%d-%d", f.Line, f.Column, f.EndColumn))
	}
	if got, want := strings.Join(places, " "), "1:8-9 2:7-8 2:13-19 3:6-7 4:12-19 5:1-9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// lines repeats a format, which may use i and i + 1.
func lines(format string, n int) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("@", fmt.Sprint(i), "§", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

// excesses pairs a text that is past a limit with words of its fault.
func excesses() map[string][2]string {
	return map[string][2]string{
		"size":         {flow + strings.Repeat("#", MaxBytes), "longer than the limit"},
		"tokens":       {"x' = x" + strings.Repeat("+x", 200_000), "words and signs"},
		"loop bodies":  {"for i in 1..1" + strings.Repeat("+0", 15) + "\n" + strings.Repeat(" x\n", 90_000), "words and signs"},
		"brackets":     {"x' = " + strings.Repeat("(", 100_000), "nested at most"},
		"signs":        {"x' = " + strings.Repeat("-", 100_000) + "x", "nested at most"},
		"towers":       {"x' = " + strings.Repeat("x^", 90_000) + "x", "nested at most"},
		"definitions":  {"x' = a0\n" + lines("a@ = a§\n", 5000), "nested at most"},
		"recursion":    {"x' = f(x); f(s) = f(s)", "nested at most"},
		"name":         {"x' = " + strings.Repeat("x", 65), "at most 64 letters"},
		"states":       {"x[i]' = 1 for i in 1..2001", "at most 2000 states"},
		"index":        {"x' = sum(x for i in 1..999999999)", "at most 20000 values"},
		"loops":        {"x' = sum(sum(x for i in 1..20000) for j in 1..20000)", "operations"},
		"calls":        {"x' = f0(x); f40(s) = s\n" + lines("f@(s) = f§(s) + f§(s)\n", 40), "operations"},
		"constraints":  {"x' = 1; x^2 <= i + j for i in 1..20000, j in 1..20000", "at most 20000 constraints"},
		"matrices":     {"A = [" + strings.Repeat(strings.Repeat("1 ", 100)+";", 100) + "]; x' = A A A x", "operations"},
		"entries":      {"A = [" + strings.Repeat(strings.Repeat("1 ", 150)+";", 150) + "]; x' = A x", "at most 20000 entries"},
		"vectors":      {"x' = v^T v; v = [v^T v; 1]", "nested at most"},
		"exponent":     {"x' = (x^100)^100", "degree 10000"},
		"angle":        {"x' = sin(999999999 x); angle: x", "the limit is 120"},
		"terms":        {"x[i]' = 1 for i in 1..400; y' = sum(x[i] for i in 1..400)^2", "50000 terms"},
		"expansion":    {flow + "z' = (1 + x + y + z)^120", "operations"},
		"digits":       {"x' = 0." + strings.Repeat("1", 101), "at most 100 digits"},
		"scale":        {"x' = 1e999999999999", "between 1e-100 and 1e100"},
		"coefficient":  {"x' = 1e60 * 1e60", "between 1e-100 and 1e100"},
		"power":        {"x' = 3^999999999", "8192 bits"},
		"pi":           {"x' = pi^999999999", "8192 bits"},
		"fractions":    {"x' = sum(1/i for i in 1..20000)", "8192 bits"},
		"roots":        {"x' = prod(1 + sqrt(i) for i in 1..1000)", "characters of pi and roots"},
		"nested roots": {"x' = a0; a99 = 2\n" + lines("a@ = sqrt(1 + a§) + 1/(1 + a§)\n", 99), "characters of pi and roots"},
	}
}

// allocated returns the bytes that run allocates, which bounds both its memory and its work.
func allocated(run func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestLimits(t *testing.T) {
	for name, c := range excesses() {
		if testing.Short() && c[1] == "operations" {
			continue
		}
		if got := faultsOf(t, c[0]).Error(); !strings.Contains(got, c[1]) {
			t.Errorf("%s: got %s, want %s", name, got, c[1])
		}
	}
}

func BenchmarkLimits(b *testing.B) {
	for name, c := range excesses() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = Parse([]byte(c[0]))
			}
		})
	}
}

func TestRealUseIsWithinTheLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	mustParse(t, "x[i]' = (x[i]^2 + x[i+1]^2 - 1/4) x[i] for i in 1..2000; periodic: x; x in [-1, 1]")
	mustParse(t, flow+"z' = (1 + x/3 + y)^30; degree: 120")
	mustParse(t, samples(t, "../../examples/burgers.txt")["burgers"], "N=64")
}

// Each of these repeats something that a careless reader would scan the rest of the text for.
func TestRepetitiveTextsAreReadOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const n = 20_000
	for _, filler := range []string{`\,`, `\\`, "$", ";", "& ", "\n", "plot(x)\n", "def f(a)\n", "/**/", "Some words\n"} {
		mustParse(t, strings.Repeat(filler, n)+"\n"+flow)
	}
	mustParse(t, "x' = "+strings.Repeat("(", 90)+"x"+strings.Repeat(")/1", 90))
	mustParse(t, "x' = "+strings.Repeat("{", 90)+"x"+strings.Repeat("}^1", 90))
}

func TestCostGrowsInStepWithTheText(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	for name, text := range map[string]func(n int) string{
		"equations": func(n int) string {
			return lines("x@' = (x@^2 + x§^2 - 1/4) x@x§\nx@ in [-1, 1]\n", n) + fmt.Sprintf("x%d' = 1", n)
		},
		"family": func(n int) string {
			return fmt.Sprintf("x[i]' = x[i+1]^2 for i in 1..%d; periodic: x; x in [-1, 1]", n)
		},
		"one sum":     func(n int) string { return flow + "z' = 1" + lines(" + @ x^2 y", 10*n) },
		"definitions": func(n int) string { return fmt.Sprintf("x' = a%d; a0 = 1\n", n) + lines("a§ = a@ + 1\n", n) },
	} {
		small, large := text(100), text(1000)
		ratio := allocated(func() { mustParse(t, large) }) / allocated(func() { mustParse(t, small) })
		if ratio > 15 {
			t.Errorf("%s: ten times the text allocates %.1f times as much", name, ratio)
		}
	}
}

func TestASumOfAbsolutesIsBoundedOnlyFromAbove(t *testing.T) {
	for _, constraint := range []string{"|x| + |y| >= 1", "|x| + |y| = 1", "|x| - |y| <= 1", "-|x| + |y| <= 1"} {
		if faults := faultsOf(t, "x' = y; y' = x; "+constraint); !strings.Contains(faults.Error(), "The constraints of X must be polynomials.") {
			t.Errorf("%s: got %v", constraint, faults)
		}
	}
}
