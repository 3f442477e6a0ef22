package notation

import (
	"math"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
)

// ratesAt evaluates the dynamics where the variables that are not lifted have the given values.
func ratesAt(p *model.Problem, point ...float64) (rates []float64) {
	functions := map[string]func(float64) float64{
		"abs": math.Abs, "exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan,
		"tanh": math.Tanh, "sinh": math.Sinh, "cosh": math.Cosh, "atan": math.Atan,
	}
	values := make([]float64, len(p.Variables))
	copy(values, point)
	for i, v := range p.Variables {
		if v.Lift == nil {
			continue
		}
		x := v.Lift.Argument.Series().Evaluator().At(values)
		if values[i] = math.Pow(x, float64(v.Lift.Exponent[0])/float64(v.Lift.Exponent[1])); v.Lift.Function != "power" {
			values[i] = functions[v.Lift.Function](x)
		}
	}
	for _, f := range p.Dynamics {
		rates = append(rates, f.Series().Evaluator().At(values))
	}
	return rates
}

func isClose(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestTermsKeepTheirValuesAndShareTheirLifts(t *testing.T) {
	const x, y = 0.7, 1.3
	for _, c := range []struct {
		text  string
		lifts int
		want  float64
	}{
		{"1/(1 + x) + y/(2 + 2x) - 1/(1 + x)^2", 1, 1/(1+x) + y/(2+2*x) - 1/(1+x)/(1+x)},
		{"sin(x - y) + 2sin(y - x) + |x - y| + abs(y - x)", 2, math.Sin(y-x) + 2*(y-x)},
		{"sqrt(x) + x^1.5 + y^(-2/3)", 2, math.Sqrt(x) + math.Pow(x, 1.5) + math.Pow(y, -2./3)},
		{"2^x + x^pi + e^(-y) + xe^y", 5, math.Pow(2, x) + math.Pow(x, math.Pi) + math.Exp(-y) + x*math.Exp(y)},
		{"max(-1, min(1, 2x)) + sat(2x) + min(x, y, 0.9)", 4, 2 + x},
		{"min(max(x, 1), 0.5)", 2, 0.5},
		{`\tanh x + \ln y + log10(y) + \arctan(-x) + \exp{x}`, 4, math.Tanh(x) + math.Log(y) + math.Log10(y) - math.Atan(x) + math.Exp(x)},
		{"asin(0.09) + exp(1) + 2^(1/3) + 0 log(x)", 0, math.Asin(0.09) + math.E + math.Cbrt(2)},
		{"1/(1 + exp(-x)) + norm([x, y])", 3, 1/(1+math.Exp(-x)) + math.Hypot(x, y)},
	} {
		p := mustParse(t, "x' = "+c.text+"\ny' = 0")
		if got := ratesAt(p, x, y)[0]; !isClose(got, c.want) || len(p.Variables) != 2+c.lifts {
			t.Errorf("%s is read as %s, which is %g and not %g", c.text, summary(p), got, c.want)
		}
		if q := mustParse(t, p.Canonical()); q.Canonical() != p.Canonical() {
			t.Errorf("the canonical text\n%sis read as\n%s", p.Canonical(), q.Canonical())
		}
	}
}

func TestAMassMatrixIsSolved(t *testing.T) {
	p := mustParse(t, "3x'' + cos(a) a'' - a'^2 sin(a) = 1\ncos(a) x'' + 2a'' = 9 sin(a)")
	const a, spin = 0.4, 1.5
	point := map[string]float64{"a": a, "a'": spin}
	var values []float64
	for _, v := range p.Variables[:4] {
		values = append(values, point[v.Name])
	}
	rates := ratesAt(p, values...)
	cart, pole := rates[1], rates[3]
	if !isClose(3*cart+math.Cos(a)*pole-spin*spin*math.Sin(a), 1) || !isClose(math.Cos(a)*cart+2*pole, 9*math.Sin(a)) {
		t.Errorf("it is read as %s", summary(p))
	}
	if got := summary(mustParse(t, "x' = y'^2 + z'; y' = x; z' + x' = 0")); got != "x' = 0.5*x^2; y' = x; z' = -0.5*x^2" {
		t.Errorf("got %s", got)
	}
}

func TestAPeriodicForcingGetsOnePhase(t *testing.T) {
	const x, time = 0.3, 2.1
	p := mustParse(t, "x' = u + cos(1.2t) + sin(x + 1.8t + 0.1); input: |u| <= 1; find: max x; start: x = 0")
	got := ratesAt(p, x, math.Sin(0.6*time), math.Cos(0.6*time), 5)
	want := []float64{5 + math.Cos(1.2*time) + math.Sin(x+1.8*time+0.1), 0.6 * math.Cos(0.6*time), -0.6 * math.Sin(0.6*time)}
	if !slices.EqualFunc(got, want, isClose) || !strings.Contains(summary(p), "start: sin(phase) = 0; start: -1 + cos(phase) = 0") {
		t.Errorf("it is read as %s", summary(p))
	}
	for _, text := range []string{p.Text, "x+ = x cos(t); find: max mean x", "a' = sin(a - 0.12); angle: a; find: basin; equilibrium: a = 3"} {
		if canonical := mustParse(t, text).Canonical(); mustParse(t, canonical).Canonical() != canonical {
			t.Errorf("this is read back otherwise:\n%s", canonical)
		}
	}
}

func TestTheReadingShowsColumnsAndNoRangeOfAWholeCircle(t *testing.T) {
	p := mustParse(t, "B = [0; 1]; x' = [x2; -sin(x1)] + B; angle: x1; x1, x2 in [-2pi, 2pi]")
	reading := strings.Join(p.Reading, "\n")
	if !strings.Contains(reading, `\begin{bmatrix} 0 \\ 1 \end{bmatrix}`) || !strings.Contains(reading, "\nx_{2} \\in") || len(p.Notices) != 1 {
		t.Errorf("got %s\n%v", reading, p.Notices)
	}
}

func TestAForcingThatTurnsOftenBeforeTheHorizonGetsAPhase(t *testing.T) {
	for keys, want := range map[string]string{
		"horizon: 3; find: max x; start: x = 0":        "x t sin(3*t)",
		"horizon: 30; find: max x; start: x = 0":       "x phase phase t",
		"horizon: 30; find: attraction; target: x = 0": "x t sin(3*t)",
	} {
		var names []string
		for _, v := range mustParse(t, "x' = sin(3t) - x; "+keys).Variables {
			names = append(names, v.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("with %s the variables are %s", keys, got)
		}
	}
}
