package check_test

import (
	"fmt"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/notation"
)

// exactStep reads "name = text" for a function, and "name: weight, root, inequalities…" for a square of an
// identity, or "name: multiple text" for a multiple of its next equation.
func exactStep(argument check.Argument, evidence string) check.Step {
	e := &check.Exact{Functions: map[string]string{}, Identities: map[string]check.ExactIdentity{}}
	for part := range strings.SplitSeq(evidence, "; ") {
		name, text, isSquare := strings.Cut(part, ": ")
		if !isSquare {
			name, text, _ = strings.Cut(part, " = ")
			e.Functions[name] = text
			continue
		}
		identity := e.Identities[name]
		if multiple, ok := strings.CutPrefix(text, "multiple "); ok {
			identity.Multiples = append(identity.Multiples, multiple)
		} else if fields := strings.Split(text, ", "); len(fields) > 1 {
			square := check.Square{Weight: fields[0], Root: fields[1], Times: make([]int, len(fields)-2)}
			for k := range square.Times {
				fmt.Sscan(fields[k+2], &square.Times[k])
			}
			identity.Squares = append(identity.Squares, square)
		}
		e.Identities[name] = identity
	}
	return check.Step{Argument: argument, Exact: e}
}

func argueExactly(t *testing.T, text string, argument check.Argument, evidence string) (*check.Chain, error) {
	t.Helper()
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, "|", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return check.Begin(p).With(exactStep(argument, evidence))
}

// told sums a claim up.
func told(c *check.Chain) string {
	words := []string{string(c.Verdict)}
	if c.Bound != nil {
		words = append(words, fmt.Sprintf("%.6g", *c.Bound))
	}
	flags := []bool{c.Global, c.Contained, c.Unbounded, c.NoTrajectory, c.Domain != c.Problem}
	for k, name := range []string{"global", "contained", "unbounded", "none", "cut"} {
		if flags[k] {
			words = append(words, name)
		}
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

const (
	absorbed = "g = 1 - x^2; cut = 1 - x^2; top = 1; lambda = 1"
	halving  = "x[k+1] = x[k]/2"
	duffing  = "x' = y|y' = -x - x^3 - y|find: stability"
	energy   = "within = 1; V = 2*x^2 + 2*y^2 + x^4"
	// The equations are LV, y, their derivatives in turn, and so on.
	rests = "; rests: multiple 0; rests: multiple x - y; rests: multiple 0; rests: multiple x"
)

func TestExactArgumentsProveTheirClaims(t *testing.T) {
	for _, c := range []struct {
		text           string
		argument       check.Argument
		evidence, want string
	}{
		{"x' = x - x^2|find: max mean x", check.ByExactBound, "c = 1; v = x; mean: 1, 1 - x", "1 unbounded"},
		{"x' = x - x^2|find: min mean x", check.ByExactBound, "v = x", "0 unbounded"},
		{"x' = 1|find: max mean x", check.ByExactBound, "v = -x; none: ", "0 unbounded none"},
		{"x' = -x|find: max x|start: x <= 2", check.ByExactBound, "c = 2; g = 2 - x; lambda = 1; start: 1, 1, 0",
			"2 contained unbounded"},
		{"x' = 1|find: max x|start: x = 0|horizon: 3", check.ByExactBound,
			"c = 3; g = t - x; start: multiple -1; observable: 1/3, 1, 0; observable: 1/3, 3 - t",
			"3 contained unbounded"},
		{"x' = -x|find: attractor", check.ByAbsorbingSet, absorbed, "global cut"},
		{"x' = -x|x >= -3|find: attractor", check.ByAbsorbingSet, absorbed, "unbounded cut"},
		{"x' = -x|x in [-2, 2]|find: attractor", check.ByAbsorbingSet, absorbed + "; weight 0 = 1", "global cut"},
		{halving + "|find: max mean x", check.ByAbsorbingSet, "g = 1 - x^2; cut = 1 - x^2; top = 1; lambda = 1/2",
			"global cut"},
		{"x' = -x|find: max x|start: x^2 <= 1", check.ByAbsorbingSet, absorbed + "; start: 1, 1, 0", "contained cut"},
		{"x' = -x|find: safety|start: x^2 <= 1|unsafe: x^2 >= 2", check.ByExactBarrier,
			"g = 1 - x^2; start: 1, 1, 0; unsafe: 1, 1, 0", "safe contained unbounded"},
		{"x' = -x^3|find: stability", check.ByLyapunov, "within = 1; V = x^2", "globally asymptotically stable"},
		{"x' = 2 - x|find: stability", check.ByLyapunov, "within = 1; V = x^2; at x = 2",
			"globally asymptotically stable"},
		{"x' = -x + x^3|find: stability", check.ByLyapunov, "within = 1; V = x^2; level = 1/2; falls: 2, x, 1",
			"asymptotically stable"},
		{duffing, check.ByLyapunov, energy, "stable"},
		{duffing, check.ByLyapunov, energy + rests, "globally asymptotically stable"},
		{"x' = x^2|find: stability", check.ByChetaev, "within = 1; V = x; along x = 1", "unstable"},
	} {
		if chain, err := argueExactly(t, c.text, c.argument, c.evidence); err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if told(chain) != c.want {
			t.Errorf("%s: got %q, want %q", c.text, told(chain), c.want)
		}
	}
}

// Each of these would prove something false if the checker lacked one of its tests.
func TestExactArgumentsRefuseFalseClaims(t *testing.T) {
	const logistic = "x' = x - x^2|find: max mean x"
	for _, c := range []struct {
		text           string
		argument       check.Argument
		evidence, want string
	}{
		{logistic, check.ByExactBound, "c = 0.999999999999999999999999999999; v = x; mean: 1, 1 - x", "does not hold"},
		{logistic, check.ByExactBound, "c = 0", "does not hold"},
		{logistic, check.ByExactBound, "c = 0; v = x; mean: 1, 1 - x; mean: -1, 1", "not positive"},
		{logistic, check.ByExactBound, "c = 0; mean: 1, 1, 0", "no such inequality"},
		{logistic, check.ByExactBound, "c = 0; mean: multiple -x", "no such equation"},
		{logistic, check.ByExactBound, "none: ", "no margin"},
		{logistic, check.ByExactBound, "c = 1; v = x^120; mean: 1, x^120 + y", ""},
		{"x' = u|input: u in [1, 2]|find: max mean x", check.ByExactBound, "v = -u*x; none: ", "depends on an input"},
		{"x' = 1|find: max x|start: x = 0", check.ByExactBound, "v = -x; none: ", "does not hold"},
		{"x' = -x|find: max x|start: x <= 3", check.ByExactBound, "c = 2; g = 2 - x; lambda = 1; start: 1, 1, 0",
			"start does not hold"},
		{"x[k+1] = -3 x[k]|find: max x|start: x <= 0", check.ByExactBound, "g = -x; lambda = 4; start: 1, 1, 0",
			"above 1"},
		{"x' = x|find: attractor", check.ByAbsorbingSet, "g = -1 - x^2; cut = -1 - x^2; top = 1; lambda = -2",
			"lambda is not positive"},
		{"x' = -x|x >= 1|find: max mean x", check.ByAbsorbingSet, "g = -x^2; cut = -x^2; top = 1; lambda = 1",
			"no margin"},
		{"x' = -x|y' = y|find: attractor", check.ByAbsorbingSet, absorbed, "not bounded"},
		{"x' = -x|x in [-9, 9]|find: invariant", check.ByAbsorbingSet, absorbed, "says nothing"},
		{"x' = -x|x >= 3|find: attractor", check.ByAbsorbingSet, absorbed + "; weight 0 = 1", "inside 0"},
		{"x' = -x|x^2 >= 4|find: attractor", check.ByAbsorbingSet, absorbed + "; weight 0 = -1", "not positive"},
		{"x' = -x|find: max x|start: x^2 <= 4", check.ByAbsorbingSet, absorbed + "; start: 1, 1, 0",
			"start does not hold"},
		{"x' = -x|find: safety|start: x^2 <= 1|unsafe: x^2 >= 1", check.ByExactBarrier,
			"g = 1 - x^2; start: 1, 1, 0; unsafe: 1, 1, 0", "no margin"},
		{"x' = 1e-30 - x^3|find: stability", check.ByLyapunov, "within = 1; V = x^2", "no equilibrium"},
		{"x' = u - x|input: u in [0, 1]|find: stability", check.ByLyapunov, "within = 1", "no equilibrium"},
		{"x' = -x|y' = y|find: stability", check.ByLyapunov, "within = 1; V = x^2", "not shown to be positive"},
		{"x' = x|find: stability", check.ByLyapunov, "within = -1; V = x^2; falls: 2, x, 0", "V is not 0 inside"},
		{"x' = x|find: stability", check.ByLyapunov, "within = 1; V = x^2; level = -1; falls: 2, 1, 1",
			"level is not positive"},
		{"x' = -x + x^3|find: stability", check.ByLyapunov,
			"within = 1/2 - x^2; V = x^2; level = 9; falls: 2, x, 0; sides: multiple -1", "sides"},
		{"x' = x|find: stability", check.ByChetaev, "within = 1; V = x^2", "positive nearby"},
		{"x' = -x|find: stability", check.ByChetaev, "within = 1; V = -x^2; along x = 1", "positive nearby"},
		{"x' = 0|y' = -y|find: stability", check.ByChetaev, "within = 1; V = x^2 - y^2; along x = 1",
			"not shown to rise"},
		{"angle: a|a' = -sin(a)|find: stability", check.ByChetaev,
			"at cos(a) = 1; within = 1; V = cos(a); along cos(a) = 1; rises: multiple 1/2; rises: 1, 1, 1", ""},
	} {
		if chain, err := argueExactly(t, c.text, c.argument, c.evidence); err == nil {
			t.Errorf("%s: %q proves %q", c.text, c.evidence, told(chain))
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %q is refused with %q, want %q", c.text, c.evidence, err, c.want)
		}
	}
}

func TestAShortExactCertificateCannotAskForVastWork(t *testing.T) {
	const text = "x[k+1] = x[k]^3 + y[k]|y[k+1] = x[k]^3|find: max mean x"
	if _, err := argueExactly(t, text, check.ByExactBound, "v = x^120"); err == nil ||
		!strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}
