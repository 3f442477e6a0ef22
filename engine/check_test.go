package engine

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"corral/engine/proof"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/result"
	"corral/internal/result/resulttest"
)

// kinds has each question on a bounded X, for a flow and for a map. Each has a parameter a, and x in [-1, 1].
var kinds = map[string]string{
	"invariant flow":    "x' = x(x^2 - a)|y' = x - y|y in [-2, 2]|discount: 0.5",
	"invariant map":     "x+ = 2x^2 + a x|discount: 0.5",
	"attractor flow":    "x' = x(a - x^2)|find: attractor|discount: 0.5",
	"attractor map":     "x+ = a x + 0.1|find: attractor|discount: 0.5",
	"attraction flow":   "x' = -a x + u/10|input: u in [-1, 1]|find: attraction|target: x^2 <= 0.04|horizon: 1",
	"attraction map":    "x+ = x - a x|find: attraction|target: x^2 <= 0.04|horizon: 2|arrival: any",
	"max flow":          "x' = a - x|find: max x|start: x <= 0|horizon: 1",
	"max map":           "x+ = x/2 + a + t/10|find: max x|start: x <= 0|horizon: 2",
	"min flow":          "x' = -a - x|find: min x|start: x >= 0",
	"angle":             "x' = -x + a sin(p)|p' = sqrt(2)|angle: p|find: max mean x^2",
	"cliques on a ring": "x' = a x - y|y' = x|1/4 <= x^2 + y^2 <= pi|sparsity: cliques|discount: 0.5",
	"min map":           "x+ = x/2 - a|find: min x|start: x >= 0",
	"max mean flow":     "x' = x(a - x^2)|find: max mean x^2",
	"min mean map":      "x+ = x/2 + a|find: min mean x",
	"subsystems":        "x' = x(x^2 - a)|y' = y|y in [-1, 1]|sparsity: subsystems|discount: 0.5",
}

func solveKind(t testing.TB, kind string) *Result {
	return mustSolve(t, "a = 0.25|x in [-1, 1]|degree: 6|"+kinds[kind])
}

// A tampering changes a result or its certificate. One that does not apply to a kind changes neither.
type tampering func(r *Result, c *proof.Certificate)

func rewriting(old, new string) tampering {
	return func(r *Result, _ *proof.Certificate) { r.Problem = strings.Replace(r.Problem, old, new, 1) }
}

func withSets(change func(*Sets)) tampering {
	return func(r *Result, _ *proof.Certificate) {
		if r.Sets != nil {
			change(r.Sets)
		}
	}
}

func largestSquares(c *proof.Certificate) (most *proof.Squares) {
	weight := 0.0
	for _, identity := range c.Parts[0].Identities {
		for _, multiplier := range identity.Multipliers {
			for i, squares := range multiplier.Squares {
				if entry := squares.Factor[0][0]; entry*entry >= weight {
					most, weight = &multiplier.Squares[i], entry*entry
				}
			}
		}
	}
	return most
}

var tamperings = map[string]tampering{
	"a better bound":     func(r *Result, _ *proof.Certificate) { *r.Bound -= model.Question(r.Question).Sense() * 1e-13 },
	"another system":     rewriting("a = 0.25", "a = 0.26"),
	"a larger X":         rewriting("x in [-1, 1]", "x in [-1, 1.01]"),
	"another discount":   rewriting("discount: 0.5", "discount: 0.4"),
	"another horizon":    rewriting("horizon: ", "horizon: 1"),
	"a larger start set": rewriting("x <= 0\n", "x <= 0.5\n"),
	"a larger target":    rewriting("0.04", "0.05"),
	"a larger input":     rewriting("u in [-1, 1]", "u in [-2, 2]"),
	"another question":   rewriting("find: max", "find: min"),
	"another degree":     rewriting("degree: 6", "degree: 4"),
	"a lower degree throughout": func(r *Result, c *proof.Certificate) {
		rewriting("degree: 6", "degree: 4")(r, c)
		r.Size.Degree = 4
	},
	"a coefficient of v": func(r *Result, _ *proof.Certificate) { r.Parts[0].Functions[0].Coefficients[0] -= 1e-9 },
	"a coefficient of w": func(r *Result, _ *proof.Certificate) {
		functions := r.Parts[len(r.Parts)-1].Functions
		functions[len(functions)-1].Coefficients[1] += 1e-9
	},
	"v in both places": func(r *Result, c *proof.Certificate) {
		r.Parts[0].Functions[0].Coefficients[1] += 1e-3
		c.Parts[0].Functions[0].Coefficients[1] += 1e-3
	},
	"an exponent":        func(r *Result, _ *proof.Certificate) { r.Parts[0].Functions[0].Exponents[1][0] += 2 },
	"the basis":          func(r *Result, _ *proof.Certificate) { r.Parts[0].Functions[0].Basis = "legendre" },
	"a radius":           func(r *Result, _ *proof.Certificate) { r.Variables[0].Radius = "1/2" },
	"a smaller frame":    func(r *Result, c *proof.Certificate) { r.Variables[0].Radius, c.Layout.Frame[0].Radius = "1/2", "1/2" },
	"a residual":         func(r *Result, _ *proof.Certificate) { r.Parts[0].Residuals[0].Norm = 0 },
	"a missing block":    func(_ *Result, c *proof.Certificate) { *largestSquares(c) = proof.Squares{} },
	"a changed factor":   func(_ *Result, c *proof.Certificate) { largestSquares(c).Factor[0][0] *= 1.001 },
	"a missing identity": func(_ *Result, c *proof.Certificate) { c.Parts[0].Identities = c.Parts[0].Identities[1:] },
	"an extra part":      func(r *Result, _ *proof.Certificate) { r.Parts = append(r.Parts, r.Parts[0]) },
	"no parts":           func(r *Result, c *proof.Certificate) { r.Parts, c.Parts = nil, nil },
	"smaller blocks":     func(r *Result, _ *proof.Certificate) { r.Size.Blocks = []Blocks{{Size: 1, Count: 9}} },
	"the measure of X":   func(r *Result, _ *proof.Certificate) { r.Whole++ },
	"an inner bound":     func(r *Result, _ *proof.Certificate) { r.Inner = new(0.001) },
	"a verdict":          func(r *Result, _ *proof.Certificate) { r.Verdict = "invariant" },
	"the optimum":        func(r *Result, _ *proof.Certificate) { r.Optimum = new(0.5) },
	"a global claim":     func(r *Result, _ *proof.Certificate) { r.Scope.Global = true },
	"containment":        func(r *Result, _ *proof.Certificate) { r.Scope.Contained = true },
	"a chosen X":         func(r *Result, _ *proof.Certificate) { r.Scope.ChosenX = []string{"4 - x^2"} },
	"a step":             func(r *Result, _ *proof.Certificate) { r.Steps[0].Degree++ },
	"the canonical text": func(r *Result, _ *proof.Certificate) {
		r.Canonical = strings.Replace(r.Canonical, "0.25", "0.26", 1)
	},
	"both texts": func(r *Result, c *proof.Certificate) {
		rewriting("a = 0.25", "a = 0.26")(r, c)
		p, _ := notation.Parse([]byte(r.Problem))
		r.Canonical = p.Canonical()
	},
	"a cut":         withSets(func(s *Sets) { s.Outer.Cuts = []string{"x"} }),
	"an inner set":  withSets(func(s *Sets) { s.Inner = []Set{s.Outer} }),
	"the outer set": withSets(func(s *Sets) { s.Outer.Conditions[0].Function.Coefficients[0] -= 1e-9 }),
	"a set's frame": withSets(func(s *Sets) { s.Frames[0][0].Radius = "1/2" }),
	"no trajectory": func(r *Result, _ *proof.Certificate) { r.NoTrajectory = true },
	"the status":    func(r *Result, _ *proof.Certificate) { r.Status = Numerical },
}

func tampered(t *testing.T, file []byte, tamper tampering) []byte {
	var r Result
	var certificate proof.Certificate
	if err := cmp.Or(json.Unmarshal(file, &r), json.Unmarshal(r.Certificate, &certificate)); err != nil {
		t.Fatal(err)
	}
	tamper(&r, &certificate)
	r.Certificate, _ = json.Marshal(certificate)
	return fileOf(t, &r)
}

func TestNoTamperedResultIsAccepted(t *testing.T) {
	applied := map[string]bool{}
	for kind := range kinds {
		if testing.Short() && !slices.Contains([]string{"invariant flow", "attraction flow", "max flow"}, kind) {
			continue
		}
		t.Run(kind, func(t *testing.T) {
			r := solveKind(t, kind)
			expectProved(t, r)
			file := fileOf(t, r)
			for name, tamper := range tamperings {
				changed := tampered(t, file, tamper)
				if bytes.Equal(changed, file) {
					continue
				}
				applied[name] = true
				if _, err := checkFile(changed); err == nil {
					t.Errorf("accepted with %s", name)
				}
			}
		})
	}
	for name := range tamperings {
		if !applied[name] {
			t.Errorf("%s applies to no kind", name)
		}
	}
}

// searched has a result of each kind whose proof is more than one relaxation.
var searched = map[string]string{
	"two-sided": "x' = x(x^2 - 1/4)|x in [-1, 1]|effort: 0.3",
	"basin":     "x' = x(x^2 - 1/4)|find: basin|effort: 0.3",
	"stability": "x' = x^3 - x|y' = x - y|find: stability",
	"safety":    "x' = sin(x) - 2x|x in [-2, 2]|find: safety|start: x in [0, 1]|unsafe: x >= 1.5|effort: 0.3",
	"no X":      "x' = x - x^3|find: max mean x^2|effort: 0.3",
}

// leaves visits each number, text and truth in decoded JSON, with a function that replaces it.
func leaves(path string, value any, set func(any), visit func(path string, value any, set func(any))) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			leaves(path+"."+key, inner, func(other any) { value[key] = other }, visit)
		}
	case []any:
		for i, inner := range value[:min(len(value), 2)] {
			leaves(path, inner, func(other any) { value[i] = other }, visit)
		}
	default:
		visit(path, value, set)
	}
}

func TestNoPartOfASearchedClaimCanBeChanged(t *testing.T) {
	claimed := regexp.MustCompile(`^\.(bound|inner|optimum|verdict|whole|equilibrium|lyapunov|auxiliary|steps|sets|scope\.(cho|abs))`)
	for kind, text := range searched {
		r := mustSolve(t, text)
		expectProved(t, r)
		var fields any
		if err := json.Unmarshal(fileOf(t, r), &fields); err != nil {
			t.Fatal(err)
		}
		tried := 0
		leaves("", fields, nil, func(path string, value any, set func(any)) {
			if !claimed.MatchString(path) || value == nil {
				return
			}
			defer set(value)
			switch value := value.(type) {
			case float64:
				set(value + 1)
			case string:
				set(value + " + 1")
			case bool:
				set(!value)
			}
			tried++
			if file, _ := json.Marshal(fields); !testing.Short() || tried < 4 {
				if _, err := checkFile(file); err == nil {
					t.Errorf("%s: accepted with another %s", kind, path)
				}
			}
		})
		if tried < 3 {
			t.Errorf("%s has only %d claims", kind, tried)
		}
	}
}

func TestASearchReportsEachBetterAnswer(t *testing.T) {
	var bounds []float64
	r, err := Solve(lines(searched["two-sided"]), Options{Improved: func(better *Result) {
		expectProved(t, better)
		bounds = append(bounds, -*better.Bound)
	}})
	if err != nil || len(bounds) < 2 || !slices.IsSorted(append(bounds, -*r.Bound)) {
		t.Error(bounds, err)
	}
}

func TestRewordingFailsNoProof(t *testing.T) {
	r := solveKind(t, "max flow")
	proved, err := checkFile(tampered(t, fileOf(t, r), func(r *Result, _ *proof.Certificate) {
		r.Sentence, r.Caption = strings.Replace(r.Sentence, "at most", "at least", 1), ""
		r.Theorem, r.Claims = r.Theorem[1:], []string{"The bound is attained."}
	}))
	if err != nil || !reflect.DeepEqual(proved.Statement, r.Statement) {
		t.Errorf("got %+v, %v", proved, err)
	}
}

func TestACheckSaysWhereTheTypedTextDisagrees(t *testing.T) {
	good := fileOf(t, solveKind(t, "max flow"))
	for typed, want := range map[string]string{"a = 0.5": `"x' = 0.25 - x" where the typed one gives "x' = 0.5 - x"`, "a = )": "line 1"} {
		opened, err := Read(bytes.NewReader(tampered(t, good, rewriting("a = 0.25", typed))))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Check(opened); err == nil || strings.Contains(opened.Sentence, "a = ") {
			t.Fatalf("with %s, the file says %q and the check %v", typed, opened.Sentence, err)
		} else {
			expectIn(t, err.Error(), "typed text does not describe", want)
		}
	}
}

func TestAFilesOwnWordsAreNeverShown(t *testing.T) {
	file := tampered(t, fileOf(t, solveKind(t, "invariant flow")), func(r *Result, _ *proof.Certificate) {
		r.Sentence = strings.Replace(r.Sentence, "every", "FORGED", 1)
		r.Theorem[0], r.Claims[0], r.Title, r.Advice, r.Reason, r.Warnings = "FORGED", "FORGED", "FORGED", "FORGED",
			"FORGED", []string{"FORGED"}
	})
	read, err := Read(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(fileOf(t, read), []byte("FORGED")) {
		t.Error("forged words survive")
	}
}

func TestUnreadableFiles(t *testing.T) {
	good := string(fileOf(t, solveKind(t, "max flow")))
	replaced := func(old, new string) string { return strings.Replace(good, old, new, 1) }
	for _, c := range [][2]string{
		{"", "not a result file"},
		{"x' = y", "not a result file"},
		{"{}", `no "format"`},
		{good[:len(good)/2], "cut off"},
		{`{"format": 3, "bound": {"new": "shape"}}`, "newer release"},
		{replaced(`"bound": `, `"bound": NaN, "was": `), "damaged at byte"},
		{replaced(`"bound": `, `"bound": 1e999, "was": `), `"bound"`},
		{replaced(`"bound": `, `"bound": null, "was": `), "does not go with"},
		{replaced(`"bound": `, `"bound": 0, "BOUND": `), "differ only in case"},
		{replaced(`"bound": `, `"bound": 0, "bound": `), "names are the same"},
		{replaced(`"status": "proved"`, `"status": "certain"`), "its status"},
		{replaced(`"canonical": "`, `"canonical": ")`), "canonical text is malformed"},
		{replaced(`"canonical": "`, `"was": "`), "no canonical text"},
		{replaced(`"exponents":[`, `"monomials":[[]],"exponents":[`), "both exponents and monomials"},
		{replaced(`"exponents":[[0,0]`, `"exponents":[[0,-1]`), "terms of a function"},
		{replaced(`"radius": "1"`, `"radius": "1e999999999"`), "positive radius"},
		{`{"format": 1, "parts": [` + strings.Repeat("{},", 2_000_000) + "{}]}", "the limits"},
	} {
		if _, err := Read(strings.NewReader(c[0])); err == nil {
			t.Errorf("read a file that should give %q", c[1])
		} else {
			expectIn(t, err.Error(), c[1])
		}
	}
}

var update = flag.Bool("update", false, "write the samples of the current format again")

// The samples are checked natively and under js/wasm, so this also shows that the platforms agree.
func TestSamplesOfEveryFormatStillHold(t *testing.T) {
	for kind, text := range searched {
		if path := fmt.Sprintf("testdata/format%d-%s.json", Format, strings.ReplaceAll(kind, " ", "-")); *update {
			if err := os.WriteFile(path, fileOf(t, mustSolve(t, text)), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	paths, _ := filepath.Glob("testdata/format*.json")
	if len(paths) < 4+len(searched) {
		t.Errorf("found only %v", paths)
	}
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err == nil {
			_, err = checkFile(file)
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, kind := range []string{"invariant map", "max flow"} {
		f.Add(fileOf(f, mustSolve(f, "a = 0.25|x in [-1, 1]|degree: 2|"+kinds[kind])))
	}
	f.Add(fileOf(f, mustSolve(f, "x' = 1|x in [-1, 1]|find: max mean x|degree: 2")))
	for _, sample := range resulttest.Samples {
		f.Add(fileOf(f, sample.Result(f)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := Read(bytes.NewReader(file))
		if err != nil {
			return
		}
		if _, err := Read(bytes.NewReader(fileOf(t, r))); err != nil {
			t.Fatalf("a result that was read cannot be read again: %v", err)
		}
		if _, _, err := result.ClaimOf(r); err != nil {
			t.Fatal(err)
		}
		if proved, err := Check(r); err == nil && proved.Digits(17) != r.Digits(17) {
			t.Fatalf("accepted %v for %v", r.Digits(17), proved.Digits(17))
		}
	})
}
