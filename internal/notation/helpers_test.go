package notation

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
)

func mustParse(t *testing.T, text string, overrides ...string) *model.Problem {
	t.Helper()
	p, err := Parse([]byte(text), overrides...)
	if err != nil {
		t.Fatalf("%s\nis refused: %v", text, err)
	}
	return p
}

func faultsOf(t *testing.T, text string, overrides ...string) model.Faults {
	t.Helper()
	p, err := Parse([]byte(text), overrides...)
	var faults model.Faults
	if !errors.As(err, &faults) {
		t.Fatalf("%s\nis accepted, as %s", shorten(text, 200), summary(p))
	}
	return faults
}

// summary writes the polynomials of a problem on one line.
func summary(p *model.Problem) string {
	var parts []string
	for i, f := range p.Dynamics {
		parts = append(parts, polyText(p, poly.Variable(i))+map[bool]string{false: "' = ", true: "+ = "}[p.IsMap]+polyText(p, f))
	}
	for i, set := range []model.Set{p.X, p.Start, p.Target, p.Inputs} {
		label := []string{"", "start: ", "target: ", "input: "}[i]
		for _, q := range set.Inequalities {
			parts = append(parts, label+polyText(p, q)+" >= 0")
		}
		for _, q := range set.Equations {
			parts = append(parts, label+polyText(p, q)+" = 0")
		}
	}
	return strings.Join(parts, "; ")
}

// samePolynomials compares two problems, whatever their variables are called.
func samePolynomials(p, q *model.Problem) bool {
	all := func(p *model.Problem) []poly.Poly {
		polys := append(slices.Clone(p.Dynamics), p.Observable)
		for _, set := range []model.Set{p.X, p.Start, p.Target, p.Inputs} {
			polys = slices.Concat(polys, set.Inequalities, []poly.Poly{{}}, set.Equations, []poly.Poly{{}})
		}
		return polys
	}
	return p.IsMap == q.IsMap && slices.EqualFunc(all(p), all(q), poly.Poly.Equal)
}

// samples returns the contents of the files that match a pattern, by name.
func samples(t testing.TB, pattern string) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[strings.TrimSuffix(filepath.Base(path), ".txt")] = string(data)
	}
	return texts
}

// polyText writes q with the names of p, in the syntax of a problem.
func polyText(p *model.Problem, q poly.Poly) string {
	if q.IsZero() {
		return "0"
	}
	var text strings.Builder
	for i, term := range q.Terms() {
		c, signs := term.Coefficient, [2]string{"", " + "}
		if strings.HasPrefix(c.String(), "-") {
			c, signs = c.Neg(), [2]string{"-", " - "}
		}
		var factors []string
		if strings.Contains(c.String(), " ") {
			factors = append(factors, "("+NumberText(c)+")")
		} else if term.Monomial == poly.One || !c.Equal(poly.Int(1)) {
			factors = append(factors, NumberText(c))
		}
		for variable, exponent := range term.Monomial.Factors() {
			factors = append(factors, powerText(p.Variables[variable], exponent))
		}
		text.WriteString(signs[min(i, 1)] + strings.Join(factors, "*"))
	}
	return text.String()
}

func powerText(v model.Variable, exponent int) string {
	name := v.Name
	if function := map[model.Role]string{model.Sine: "sin", model.Cosine: "cos"}[v.Role]; function != "" {
		name = function + "(" + name + ")"
	}
	if v.Lift != nil {
		name = "[" + name + "]"
	}
	if exponent > 1 {
		name += "^" + strconv.Itoa(exponent)
	}
	return name
}
