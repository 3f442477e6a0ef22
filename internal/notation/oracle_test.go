package notation

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// An oracle writes random right sides in one language, and runs them there. In its patterns, E stands for any
// expression, A for one that needs no brackets, V for a vector of three entries and C for a comment. No pattern has
// brackets to keep its meaning: the language's own precedence decides that.
type oracle struct {
	name, extension string
	command         []string
	atoms           []string
	expressions     []string
	vectors         []string
	comments        []string
	statements      []string // they may change a, b, M and w
	results         []string
	function        string // with # for its number, and $ for its body
	call            string // prints its number and its value at oraclePoint, if it has one
	start, box      string
}

var oraclePoint = []float64{0.7, 1.3, 0.4}

var oracles = []oracle{
	{
		name: "Python", extension: ".py", command: []string{cmp.Or(os.Getenv("PYTHON"), "python3"), "-W", "ignore"},
		atoms: strings.Fields(`x[0] x[1] x[2] x[-1] x[-3] a b 2 3 7 0.5 1.5 2. 1e-1 1_0 M[1,2] M[0][1] M[-1,0] M.T[0,2] w[1] w[-1]
			x[1:][0] x[::-1][0] x[4%3] x[7//3] np.pi len(x) (E) (E) -A V[1] V[-1] np.sum(V) sum(V) np.dot(V,V) (V@V) np.sin(E)
			abs(E) np.exp(-A) np.tanh(E) max(E,E) min(E,E,E) np.maximum(E,E) np.clip(E,-1,1) pow(A,2) float(A) V.mean()`),
		expressions: []string{
			"A", "E + E", "E - E", "E*E", "E/A", "-E", "+E", "A**2", "A**-1", "-A**2", "2**A", "A**2**0.5", "E*-A", "E - -A", "7//2*A",
			"-7//2 + A", "-7 % 3*A", "A*7 % 4", "A//2", "A^2", "E + \\\n E", "(E C\n + E)", "A if b > 1 else A", "A if 1 < 3 < 2 else E",
			"sum(x[i]*i for i in range(1, 3))", "(lambda s, k=2: k*s)(E)", "A*(b >= 2)", "np.prod([x[i] for i in range(3) if i != 1])",
		},
		vectors: strings.Fields(`x w (M@x) (x@M) M.dot(V) (M.T@V) ((M*M)@x) M[1] M[:,1] x[::-1] np.roll(V,1) np.roll(x,-2) (V*V) (V+A)
			(A*V) (V/A) (V**2) np.array([E,E,E]) np.cross(V,V) np.concatenate((V[1:],V[:1])) np.sin(V) np.linalg.solve(M,V)
			(M+V)[2] M.reshape(9)[2:5] np.append(V[:2],A) np.diag(V)[1] np.ones(3) np.arange(3) x[[2,0,1]]`),
		comments: []string{"# b = 5", "#", "# ) % //"},
		statements: []string{
			"a = E C", "a += E", "a, b = b, a", "b *= 2", "w = V", "w[1] = E", "w[:2] = V[1:]", "M[0, 1] = 2.5", "v = w; v[0] = E",
			"v = w.copy(); v[0] = 9", "v = w[1:]; v[0] = E", "w += V", "v = w; v = v + 1", "v = M[1]; v *= 2", `"""a = 3"""`,
			"for i in range(2): a = a + x[i]", "if b == 2:\n        a = E\n    else:\n        a = E", "v = [1, 2]*2 + [3]; a = v[4]*len(v)",
			"w = np.array([1, 2, 3])", "a, *v = V", "for i, v in enumerate(w): a += i*v", "a = E\n    - A",
		},
		results:  []string{"return [E, E, E]", "return V", "return E, E, E", "return np.array([E, C\n E,\n E])", "return V - V"},
		function: "def f#(t, x):\n    a = 0.5; b = 2\n    M = np.array([[2., 1, 0], [3, 5, 1], [1, -2, 4]])\n    w = np.array([0.5, -1, 2])\n$\n",
		call:     "try: print(#, *[float(r) for r in f#(0, np.array([0.7, 1.3, 0.4]))])\nexcept Exception: pass\n",
		start:    "import numpy as np\n", box: "x[0..2]",
	},
	{
		name: "MATLAB", extension: ".m", command: []string{"octave-cli", "--quiet", "--no-init-file"},
		atoms: strings.Fields(`x(1) x(2) x(3) x(end) x(end-1) x(2,1) a b 2 3 7 0.5 1.5 2. 1e-1 1d0 M(2,3) M(4) M(end,1) M(end) w(2)
			x(mod(4,3)) pi numel(x) (E) (E) -A sum(V) dot(V,V) (V'*V) norm(V) sin(E) abs(E) exp(-A) tanh(E) max(E,E) min(V) A'
			power(A,2) size(M,2) mean(V) ([E,E]*[E;E]) ([A|-A]*[1;2]) ([A|-|A]) sum([A|+A|A]) sum([a|(2)]) sum([A'|A'])`),
		expressions: []string{
			"A", "E + E", "E - E", "E*E", "E/A", `A\E`, `A.\E`, "E./A", "E.*E", "-E", "+E", "A^2", "A.^2", "A^-1", "-A^2", "2^A", "A^2^2",
			"2^-1^2*A", "2.^A", "E*-A", "E - -A", "mod(-7, 3)*A", "rem(-7, 3)*A", "E + ... C\n E", "A*(b >= 2)", "A*~b", "A^2'", "sum(1:b+1)*A",
		},
		vectors: strings.Fields(`x w (M*x) (M'*V) (x'*M)' (M.*M*x) (M^2*x) M(:,2) M(2,:)' M(2:4)' x([3,1,2]) x(end:-1:1) circshift(V,1) (V.*V)
			(V+A) (A*V) (V/A) (V.^2) [E;E;E] [E,E,E]' cross(V,V) [x(2:3);A] sin(V) (M\V) (x'/M)' (inv(M)*V) ones(3,1) (1:3)' (diag(V)*w) w(:)`),
		comments: []string{"% b = 5", "%", "% ) '"},
		statements: []string{
			"a = E; C", "b = b*2;", "w = V;", "w(2) = E;", "w(1:2) = x(2:3);", "M(1, 2) = 2.5;", "M(:, 1) = V;", "v = w; v(1) = E;",
			"%{\n    a = 3;\n    %}", "for i = 1:2, a = a + x(i); end", "if b == 2, a = E; else a = E; end", "[a, b] = deal(b, a);",
			"v = []; v(3) = E; w = v';", "s.k = E; r = s; r.k = 1; a = s.k;", "g = @(s) a*s; a = 3; a = g(A);", "v = reshape(M, 1, 9); a = v(2);",
			"switch b, case 2, a = E; otherwise, a = 1; end", "v = 'a = 1; % '; a = E;", "a = E\n    - A;",
		},
		results:  []string{"r = [E; E; E];", "r = V;", "r = [E C\n E\n E];", "r = zeros(3, 1); r(1) = E; r(3) = E;", "r = V - V;"},
		function: "function r = f#(t, x)\n    a = 0.5; b = 2;\n    M = [2 1 0; 3 5 1; 1 -2 4];\n    w = [0.5; -1; 2];\n$\nend\n",
		call:     "try, evalc('r = f#(0, [0.7; 1.3; 0.4]);'); if isreal(r), printf('#%s\\n', sprintf(' %.17g', r)); end, catch, end\n",
		start:    "1;\n", box: "x[1..3]",
	},
	{
		name: "Julia", extension: ".jl", command: []string{"julia", "--startup-file=no", "--compile=min"},
		atoms: strings.Fields(`x[1] x[2] x[3] x[end] x[end-1] a b 2 3 7 0.5 1.5 1e-1 1_0 M[2,3] M[4] M[end,1] w[2] x[mod1(4,3)] π length(x)
			(E) (E) -A 2a 3x[1] 2(E) (E)a 2a^2 √b 2√b sum(V) dot(V,V) (V'*V) (V⋅V) norm(V) sin(E) abs(E) exp(-A) max(E,E,E) minimum(V)
			clamp(E,-1,1) sum([A|-A]) sum([A|-|A]) sum([1,A|-A])`),
		expressions: []string{
			"A", "E + E", "E - E", "E*E", "E/A", `A\E`, "-E", "A^2", "A^-1", "-A^2", "2.0^A", "A^2^2", "a^2b", "A/2b", "A/3//2", "A*7//2",
			"E*-A", "E - -A", "-7 % 3*A", "7 ÷ 2*A", "mod(-7, 3)*A", "E + C\n E", "(b > 1 ? A : A)", "(1 < 3 < 2 ? A : E)", "E #= c #= d =# =# + A",
			"sum(x[i]*i for i in 2:3)", "(s -> 2s)(E)", "A/-2a", "2^-b*1.0",
		},
		vectors: strings.Fields(`x w (M*x) (M'*V) (x'*M)' (M.*M*x) (M^2*x) M[:,2] M[2,:] M[2:4] x[[3,1,2]] x[end:-1:1] circshift(V,1) (V.*V)
			(V|.+|A) (A*V) (V/A) (V.^2) [E;E;E] [E,E,E] cross(V,V) [x[2:3];A] sin.(V) (M\V) ones(3) (@.|x*w+1) [x[i]^i|for|i|in|1:3]`),
		comments: []string{"# b = 5", "#", "# ) '"},
		statements: []string{
			"a = E C", "a += E", "a, b = b, a", "b *= 2", "w = 1.0*V", "w[2] = E", "w[1:2] = x[2:3]", "M[1, 2] = 2.5", "v = w; v[1] = E",
			"v = w[2:3]; v[1] = 9", "v = @view w[2:3]; v[1] = E", "v = w; v += V", "v = w; v .+= V", "w .= V", "for i in 1:2; a = a + x[i]; end",
			"if b == 2; a = E; else; a = E; end", "let a = 3; b = 2a; end", "b > 1 && (v = 1)", "a, = V", "a = E\n    - A",
		},
		results:  []string{"return [E, E, E]", "V", "[E; E; E]", "return [E C\n E\n E]", "V - V"},
		function: "function f#(x, p, t)\n    a = 0.5; b = 2\n    M = [2.0 1 0; 3 5 1; 1 -2 4]\n    w = [0.5, -1, 2]\n$\nend\n",
		call:     "try println(#, \" \", join(Float64.(f#([0.7, 1.3, 0.4], 0, 0)), \" \")) catch end\n",
		start:    "using LinearAlgebra\n", box: "x[1..3]",
	},
}

// expand fills a pattern in. "|" stands for a space in the lists that spaces part.
func (o oracle) expand(pattern string, depth int, random *rand.Rand) string {
	var text strings.Builder
	for _, c := range pattern {
		choices := map[rune][]string{'E': o.expressions, 'A': o.atoms, 'V': o.vectors, 'C': o.comments}[c]
		if choices == nil {
			text.WriteRune(c)
			continue
		}
		choice := choices[random.IntN(len(choices))]
		for depth <= 0 && c != 'C' && (strings.ContainsAny(choice, "EV") || c != 'E' && strings.Contains(choice, "A")) {
			choice = choices[random.IntN(len(choices))]
		}
		text.WriteString(o.expand(choice, depth-1-random.IntN(2), random))
	}
	return strings.ReplaceAll(text.String(), "|", " ")
}

func (o oracle) randomFunction(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 13))
	var lines []string
	for range random.IntN(3) {
		lines = append(lines, o.statements[random.IntN(len(o.statements))])
	}
	body := o.expand("    "+strings.Join(append(lines, o.results[random.IntN(len(o.results))]), "\n    "), 2, random)
	return strings.Replace(strings.Replace(o.function, "#", strconv.Itoa(seed), 1), "$", body, 1)
}

var withJulia = flag.Bool("julia", false, "run Julia, and keep its values in testdata")

// run returns a line for each function that the language accepts: its number and its value. Julia's are kept.
func (o oracle) run(t *testing.T, functions []string) string {
	if o.name == "Julia" && !*withJulia {
		return samples(t, "testdata/julia-values.txt")["julia-values"]
	} else if _, err := exec.LookPath(o.command[0]); testing.Short() || err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs " + o.command[0])
	}
	directory, script := t.TempDir(), o.start
	include := map[string]string{
		"Python": "try: exec(open('%s').read())\nexcept SyntaxError: pass\n",
		"MATLAB": "%.0s",
		"Julia":  "try include(\"%s\") catch end\n",
	}[o.name]
	for i, function := range functions {
		name := "f" + strconv.Itoa(i) + o.extension
		if err := os.WriteFile(filepath.Join(directory, name), []byte(function), 0o600); err != nil {
			t.Fatal(err)
		}
		script += fmt.Sprintf(include, name) + strings.ReplaceAll(o.call, "#", strconv.Itoa(i))
	}
	if err := os.WriteFile(filepath.Join(directory, "all"+o.extension+"x"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.Command(o.command[0], append(o.command[1:], "all"+o.extension+"x")...)
	command.Dir = directory
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v", o.command[0], err)
	}
	if o.name == "Julia" {
		if err := os.WriteFile("testdata/julia-values.txt", output, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return string(output)
}

func valuesIn(output string) map[int][]float64 {
	values := map[int][]float64{}
	for line := range strings.Lines(output) {
		var numbers []float64
		for field := range strings.FieldsSeq(line) {
			number, _ := strconv.ParseFloat(field, 64)
			numbers = append(numbers, number)
		}
		if len(numbers) == 4 && !slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) < 1e6) }) {
			values[int(numbers[0])] = numbers[1:]
		}
	}
	return values
}

// Corral may refuse a function, but where it reads one, it gets the language's value.
func TestTheLanguagesAgreeWithTheReading(t *testing.T) {
	const count = 500
	for _, o := range oracles {
		t.Run(o.name, func(t *testing.T) {
			functions := make([]string, count)
			for i := range functions {
				functions[i] = o.randomFunction(i)
			}
			values, read := valuesIn(o.run(t, functions)), 0
			for i, function := range functions {
				p, err := Parse([]byte(function + o.box + " in [0, 2]\nlanguage: " + o.name))
				if values[i] == nil || err != nil {
					continue
				}
				read++
				isNear := func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }
				if got := ratesAt(p, oraclePoint...); !slices.EqualFunc(got, values[i], isNear) {
					t.Errorf("%s\nis %v, and is read as %v", function, values[i], got)
				}
			}
			if t.Logf("%d of %d run, and %d of those are read", len(values), count, read); len(values) < count/2 || read < len(values)/2 {
				t.Error("too few are compared")
			}
		})
	}
}
