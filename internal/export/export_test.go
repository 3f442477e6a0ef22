package export

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"corral/engine"
	"corral/internal/escape/textest"
	"corral/internal/poly"
	"corral/internal/result"
	"corral/internal/result/resulttest"
)

const hostileTitle = `=1+1 </script> "a" \input{secret} $&_^~ } coding: utf-7 θ 中`

// A sample is a problem, the arguments that its functions must have, and a point to try them at.
type sample struct {
	text, arguments string
	point           []float64 // the arguments
	variables       []float64 // the same point in the engine's variables, not yet scaled
}

var samples = map[string]sample{
	"far from the origin": {
		"title: " + hostileTitle + "\nx' = 2(y + 3)\ny' = -0.8(x - 10) - 10((x - 10)^2 - 0.21)(y + 3)\nx in [9, 11]\ny in [-4, -2]\ndegree: 12",
		"x, y", []float64{10.3, -3.7}, []float64{10.3, -3.7},
	},
	"an angle, and a state named like a function": {
		"angle: θ\nθ' = w\nw' = -sin(θ) - 0.2 w\nw in [-pi/2, sqrt(2)]\ndegree: 4",
		"theta, w_1", []float64{2, 0.4}, []float64{math.Sin(2), math.Cos(2), 0.4},
	},
	"time, an input and a keyword": {
		"λ' = u + λ/2\nλ in [-1, 2]\ninput: u in [-0.1, 0.1]\nfind: attraction\ntarget: λ^2 <= 0.04\nhorizon: 3/2\ndegree: 4\nsparsity: term",
		"lambda_1, t", []float64{0.3, 0.7}, []float64{0.3, 0, 0.7},
	},
	"subsystems of an attractor": {
		"x' = -x\ny' = x - y\nz' = x - 2z\nx, y, z in [-1, 1]\nfind: attractor\ndegree: 4\nsparsity: subsystems",
		"x, y, z", []float64{0.1, -0.5, 0.9}, []float64{0.1, -0.5, 0.9},
	},
	"a high degree": {
		"x' = x(x^2 - 1/4)\nx in [-1, 2]\ndegree: 24",
		"x", []float64{0.4}, []float64{0.4},
	},
	"a mean": {
		"x' = x - x^3\nx in [-2, 2]\nfind: max mean x^2\ndegree: 4",
		"x", []float64{0.8}, []float64{0.8},
	},
}

var solved sync.Map

func (s sample) result(t *testing.T) *engine.Result {
	t.Helper()
	if r, ok := solved.Load(s.text); ok {
		return r.(*engine.Result)
	}
	r, err := engine.Solve([]byte(s.text), engine.Options{SkipEstimates: true})
	if err != nil || r.Status == engine.Failed {
		t.Fatalf("no bound: %v %+v", err, r)
	}
	solved.Store(s.text, r)
	return r
}

func mustWrite(t *testing.T, r *engine.Result, format Format) File {
	t.Helper()
	file, err := Write(r, format, "https://example.org/a{b}/#s=1")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// A runner evaluates the named functions of an exported file at a point, and prints one value a line.
type runner struct {
	format  Format
	command []string
	program func(functions []string, point string) string
}

var runners = []runner{
	{Python, []string{"python3", "-c"}, func(functions []string, point string) string {
		return fmt.Sprintf("from corral_functions import *\nfor f in [%s]: print(f(%s))",
			strings.Join(functions, ", "), point)
	}},
	{Julia, []string{"julia", "--startup-file=no", "--compile=min", "-e"},
		func(functions []string, point string) string {
			return fmt.Sprintf(`include("corral_functions.jl"); for f in [%s] println(f(%s)) end`,
				strings.Join(functions, ", "), point)
		}},
	{MATLAB, []string{"octave-cli", "--norc", "--eval"}, func(functions []string, point string) string {
		return fmt.Sprintf(`[%[1]s] = corral_functions(%[2]s); fprintf('%%.17g\n', %[1]s)`,
			strings.Join(functions, ", "), point)
	}},
}

func (r runner) run(t *testing.T, solved *engine.Result, point []float64) []string {
	t.Helper()
	if _, err := exec.LookPath(r.command[0]); err != nil {
		t.Skip(r.command[0], "is not installed")
	}
	file, folder := mustWrite(t, solved, r.format), t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, file.Name), []byte(file.Text), 0o600); err != nil {
		t.Fatal(err)
	}
	a, _ := newAnswer(solved)
	arguments := strings.ReplaceAll(strings.Trim(fmt.Sprint(point), "[]"), " ", ", ")
	command := exec.CommandContext(t.Context(), r.command[0],
		append(r.command[1:], r.program(a.outputs(), arguments))...)
	var complaints strings.Builder
	command.Dir, command.Stderr = folder, &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s\n%s", err, &complaints, file.Text)
	}
	return strings.Fields(string(output))
}

// values returns what the engine gives for each function, and the rounding error to allow it.
func (s sample) values(t *testing.T) (values, tolerances []float64) {
	claim, frame, err := result.ClaimOf(s.result(t))
	if err != nil {
		t.Fatal(err)
	}
	scaled := slices.Clone(s.variables)
	for i := range scaled {
		scaled[i] = (scaled[i] - frame[i].Centre.Float()) / frame[i].Radius.Float()
	}
	for _, part := range claim.Relaxation.Parts {
		for _, f := range part.Functions {
			norm := 0.0
			for _, c := range f.Coefficients {
				norm += math.Abs(c)
			}
			values, tolerances = append(values, result.Series(f, claim.Relaxation.Basis).Evaluator().At(scaled)),
				append(tolerances, 1e-13*norm)
		}
	}
	return values, tolerances
}

func TestFunctionsAgreeWithTheEngine(t *testing.T) {
	for name, s := range samples {
		for _, r := range runners {
			t.Run(name+"/"+string(r.format), func(t *testing.T) {
				printed := r.run(t, s.result(t), s.point)
				values, tolerances := s.values(t)
				if len(printed) != len(values) {
					t.Fatalf("got %v, want %v", printed, values)
				}
				for i, want := range values {
					if got, err := strconv.ParseFloat(printed[i], 64); err != nil ||
						!(math.Abs(got-want) <= tolerances[i]) {
						t.Errorf("function %d: got %s, want %v", i, printed[i], want)
					}
				}
			})
		}
	}
}

func TestCodeTestsBothSets(t *testing.T) {
	twoSided := resulttest.Samples["invariant"].Result(t)
	for _, r := range runners {
		t.Run(string(r.format), func(t *testing.T) {
			truths := strings.NewReplacer("True", "1", "true", "1", "False", "0", "false", "0")
			for x, want := range map[float64]string{0.4: "1 1", 0.5: "1 0", 0.6: "0 0"} {
				if got := truths.Replace(strings.Join(r.run(t, twoSided, []float64{x, 0.1})[:2], " ")); got != want {
					t.Errorf("at x = %v the outer and inner tests give %s", x, got)
				}
				if r.format != Python {
					break // the others are slow to start
				}
			}
		})
	}
}

func TestEveryKindOfClaimIsExported(t *testing.T) {
	var documents []string
	for name, sample := range resulttest.Samples {
		r := sample.Result(t)
		_, body, _ := strings.Cut(mustWrite(t, r, LaTeX).Text, preamble)
		documents = append(documents, strings.TrimSuffix(body, "\\end{document}\n"))
		if _, err := Write(r, Python, ""); (err == nil) != (r.Sets != nil || r.Lyapunov != nil) {
			t.Errorf("%s in Python: %v", name, err)
		}
	}
	printed := textest.Compile(t, preamble+strings.Join(documents, "")+"\\end{document}\n")
	if got := strings.Count(printed, "Theorem"); got != len(documents) {
		t.Errorf("%d theorems for %d claims", got, len(documents))
	}
}

func TestTheSamplesHaveBothBases(t *testing.T) {
	bases := map[poly.Basis]bool{}
	for _, s := range samples {
		bases[poly.Basis(s.result(t).Parts[0].Functions[0].Basis)] = true
	}
	if !bases[poly.Powers] || !bases[poly.Chebyshev] {
		t.Errorf("only %v", bases)
	}
}

func TestFormulas(t *testing.T) {
	r := *samples["far from the origin"].result(t)
	r.Parts = []engine.Part{{Functions: []engine.Function{
		{Name: "v", Basis: "chebyshev", Exponents: [][]int{{0, 0}, {1, 1}}, Coefficients: []float64{-1.23456789e-7, 2}},
		{Name: "w", Basis: "chebyshev", Exponents: [][]int{{1, 0}, {0, 3}, {4, 0}},
			Coefficients: []float64{1, -0.5, 7}},
	}}}
	want := []string{
		`v = - {1.23457 \times 10^{-7}} + {2\,\hat z_{1}\,\hat z_{2}}`,
		`w = {1\,\hat z_{1}} - {0.5\,\mathrm{T}_{3}(\hat z_{2})} + \cdots`,
		`\text{where } {\hat z_{1} = x - 10},\quad\allowbreak {\hat z_{2} = y + 3}`,
	}
	if got, err := Formulas(&r, 2); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormulasKeepTheNamesOfUnscaledStates(t *testing.T) {
	r, err := engine.Solve([]byte("x' = -x\ny' = y\nx in [-1, 1]\ny in [0, 4]\ndegree: 2"),
		engine.Options{SkipEstimates: true})
	if err != nil {
		t.Fatal(err)
	}
	r.Parts = []engine.Part{{Functions: []engine.Function{{Name: "v", Basis: "monomial", Exponents: [][]int{{2, 0}},
		Coefficients: []float64{3}}}}}
	if got, err := Formulas(r, 2); err != nil || !slices.Equal(got, []string{`v = {3\,x^{2}}`}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestArgumentsAreTheStatesAndTime(t *testing.T) {
	for name, s := range samples {
		first, _, _ := strings.Cut(mustWrite(t, s.result(t), MATLAB).Text, "\n")
		if !strings.HasSuffix(first, "("+s.arguments+")") {
			t.Errorf("%s: got %s, want (%s)", name, first, s.arguments)
		}
	}
}

func TestIdentifiers(t *testing.T) {
	var taken []string
	for _, c := range [][2]string{
		{"x₁", "x1"}, {"x1", "x1_1"}, {"x'", "x_dot"}, {"Ω", "Omega"}, {"end", "end_1"}, {"λ", "lambda_1"},
		{"lambda", "lambda_2"}, {"q[3]", "q_3"}, {"ж", "x"}, {"_2", "x2"}, {"a);evil(", "a__evil"},
	} {
		got := identifier(c[0], taken)
		if got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
		taken = append(taken, got)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			r := s.result(t)
			printed := textest.Compile(t, mustWrite(t, r, LaTeX).Text)
			if isTheorem := strings.Contains(printed, "Theorem"); isTheorem != (r.Status == engine.Proved) {
				t.Errorf("status %s, and the document says:\n%.600s", r.Status, printed)
			}
			if r.Title != "" && !strings.Contains(printed, `=1+1 </script> "a" \input{secret}`) {
				t.Errorf("the title is not text:\n%.300s", printed)
			}
		})
	}
}

func TestTheCitationKeepsItsBracesBalanced(t *testing.T) {
	text := mustWrite(t, samples["far from the origin"].result(t), BibTeX).Text
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, " ") && strings.Count(line, "{") != strings.Count(line, "}") {
			t.Errorf("unbalanced: %s", line)
		}
	}
	for _, want := range []string{"Schlosser", `\textbackslash{}input`, "{https://example.org/a%7Bb%7D/#s=1}"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestAFailedResultHasNoFunctions(t *testing.T) {
	failed := *samples["a mean"].result(t)
	failed.Status = engine.Failed
	for format := range printers {
		if _, err := Write(&failed, format, ""); err == nil {
			t.Errorf("%s was written", format)
		}
	}
}
