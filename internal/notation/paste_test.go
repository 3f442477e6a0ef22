package notation

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
)

func TestPrograms(t *testing.T) {
	for name, texts := range sections(t, "programs") {
		got, err := Parse([]byte(texts[0]))
		if words, isRefused := strings.CutPrefix(strings.TrimSpace(texts[1]), "refused: "); isRefused {
			if err == nil || !strings.Contains(strings.SplitN(err.Error(), "\n", 2)[0], words) {
				t.Errorf("%s: got %v, want %s", name, err, words)
			}
		} else if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if want := mustParse(t, texts[1]); got.IsMap != want.IsMap || !slices.EqualFunc(got.Dynamics, want.Dynamics, poly.Poly.Equal) {
			t.Errorf("%s\ngot  %s\nwant %s", name, summary(got), summary(want))
		}
	}
}

func TestAProgramsOwnTextIsTheSameProblem(t *testing.T) {
	count := 0
	for _, text := range goodTexts(t) {
		document, err := Read([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if own := document.OwnText(); own != "" {
			count++
			again, err := Read([]byte(own))
			if err != nil || again.Language != "Corral" || again.Canonical() != document.Canonical() || again.Settings.Degree != document.Settings.Degree {
				t.Errorf("%s\nis written as\n%s\n%v", text, own, err)
			}
		}
	}
	if count < 50 {
		t.Errorf("only %d programs were tried", count)
	}
}

func TestEachChoiceIsOneClick(t *testing.T) {
	for text, want := range map[string][]string{
		"def f(x): return x/2\n":                                {"x' = 0.5*x", "x+ = 0.5*x"},
		"def slow(t, x): return -x\ndef f(t, x): return -9*x\n": {"x' = -x", "x' = -9*x"},
		"dx(1) = 2^3^2 - x(1)":                                  {"x1' = 512 - x1", "x1' = 64 - x1"},
	} {
		var got []string
		for _, fix := range faultsOf(t, text)[0].Fixes {
			mended, _ := Apply(text, fix)
			got = append(got, summary(mustParse(t, mended)))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngives %q", text, got)
		}
	}
}

const script = `import numpy as np
gain = 2 in [0, 5]  # a slider
shift = 1/gain
def f(t, x, k):
    return shift - k*x
plt.figure()
solve_ivp(f, (0, 1), [1.0], args=(3,))
x in [-1, 1]
`

func TestAProgramShowsItsLinesAndIsEditedInPlace(t *testing.T) {
	document, err := Read([]byte(script), "gain=4", "k=-7")
	if err != nil {
		t.Fatal(err)
	}
	if want := strings.NewReplacer("= 2 in", "= 4 in", "(3,)", "(-7,)").Replace(script); document.Text != want {
		t.Errorf("it is edited to\n%s", document.Text)
	}
	if got := summary(document.Problem); got != "x' = 0.25 + 7*x; 1 - x^2 >= 0" || document.Parameters[0].Range == nil {
		t.Errorf("it is read as %s, with %+v", got, document.Parameters)
	}
	if document.Language != "Python" || !slices.Equal(document.UsedLines, []int{2, 3, 4, 5, 7, 8}) {
		t.Errorf("it is %s, and uses the lines %v", document.Language, document.UsedLines)
	}
}

func TestAFaultOfAProgramHasItsPlaceThere(t *testing.T) {
	_, err := Parse([]byte(strings.Replace(script, "k*x", "log(1 - k)", 1)))
	var faults model.Faults
	if !errors.As(err, &faults) || faults[0].Span != (model.Span{Line: 5, Column: 20, EndLine: 5, EndColumn: 30}) {
		t.Errorf("got %v", err)
	}
}

func TestALongProgramIsRefusedOrReadInStepWithItsLength(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const system = "def f(t, x): return -x\n"
	for name, text := range map[string]func(n int) string{
		"assignments": func(n int) string { return system + lines("a@ = np.array([@, §])\n", n) },
		"functions":   func(n int) string { return lines("def g@(a, b): plt.plot(a, b)\n", n) + system },
		"loops":       func(n int) string { return lines("for i in range(3): s@ = i\n", n) + system },
		"mistakes":    func(n int) string { return lines("a@ = $\n", n) + system },
		"MATLAB":      func(n int) string { return "f = @(t, x) -x;\n" + lines("s.a = §; disp(s)\n", n) },
	} {
		small, large := text(200), text(2000)
		if ratio := allocated(func() { mustParse(t, large) }) / allocated(func() { mustParse(t, small) }); ratio > 15 {
			t.Errorf("%s: ten times the text allocates %.1f times as much", name, ratio)
		}
	}
	endless := "k = 0\nwhile True:\n    for i in range(10**9): k += 1\ndef f(t, x): return -k*x\n"
	if got := faultsOf(t, endless).Error(); !strings.Contains(got, "too long to follow") {
		t.Errorf("got %s", got)
	}
}

// These also run in WebAssembly, whose stack is the smallest.
func TestADeepProgramFitsTheStack(t *testing.T) {
	const head = "def f(t, x):\n"
	mustParse(t, head+"  return x"+strings.Repeat(" + x", 490))
	mustParse(t, head+"  return sum(x*i for i in range(700))")
	mustParse(t, head+"  return "+strings.Repeat("(", 60)+"x"+strings.Repeat(")", 60))
	for _, body := range []string{
		"  return " + strings.Repeat("(", 5000) + "x" + strings.Repeat(")", 5000),
		"  return " + strings.Repeat("-", 5000) + "x",
		"  return x" + strings.Repeat(".T", 5000),
		"  for i in range(5000): x = 2*x\n  return x",
		"  return f(t, x) + f(t, x)",
	} {
		faultsOf(t, head+body)
	}
}
