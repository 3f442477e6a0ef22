package bridge

import (
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/notation"
)

func edited(t *testing.T, text, key string, values ...string) string {
	t.Helper()
	for _, value := range values {
		text, _ = ask[string](t, "edit", editParams{text, key, value})
	}
	return text
}

const spring = "x' = y\ny' = -x - y\nx, y in [-3, 3]\n"

func TestEveryQuestionCanFollowEveryOther(t *testing.T) {
	for _, first := range questionMenu() {
		for _, second := range questionMenu() {
			text := edited(t, spring, "find", string(first.Value), string(second.Value))
			if p, err := notation.Parse([]byte(text)); err != nil || p.Question != second.Value {
				t.Errorf("%s, then %s: %v in\n%s", first.Value, second.Value, err, text)
			}
			if strings.Contains(text, asideMark) {
				t.Errorf("a guess was kept:\n%s", text)
			}
		}
	}
}

func TestTheQuestionMenuGivesBackWhatWasTyped(t *testing.T) {
	for lines, own := range map[string]model.Question{
		"find: max x^2 + y\nstart: x = 0, y in [0.9, 1]\nhorizon: 3  # seconds\ndegree: 8\n": model.Max,
		"find: min y\nstart: x = 0,\n  y = 1\n":                                              model.Min,
		"find: max x\nover: attractor\n":                                                     model.Max,
		"find: attraction\nhorizon: 1\ntarget: x^2 + y^2 <= 0.1\n":                           model.Attraction,
		"find: safety\nstart: x = 0, y = 1\nunsafe: x >= 2\n":                                model.Safety,
		"find: basin\nequilibrium: x = 0, y = 0\n":                                           model.Basin,
	} {
		for _, other := range questionMenu() {
			away := edited(t, spring+lines, "find", string(other.Value))
			if _, err := notation.Parse([]byte(away)); err != nil {
				t.Errorf("%v in\n%s", err, away)
			}
			if back := edited(t, away, "find", string(own)); back != spring+lines {
				t.Errorf("by way of\n%s\n%q became %q", away, lines, strings.TrimPrefix(back, spring))
			}
		}
	}
}

func TestAStatementIsSetAsideWithoutItsNeighbours(t *testing.T) {
	const text = spring + "find: max x; start: x = 0, y = 1; degree: 6; horizon: 2"
	back := edited(t, text, "find", "invariant", "max")
	if before, after := Read(text).Problem, Read(back).Problem; after == nil || after.Identity != before.Identity {
		t.Errorf("it became\n%s", back)
	}
}

func TestTheDegreeControlKeepsTheEffort(t *testing.T) {
	for text, want := range map[string]float64{spring: 5, spring + "effort: 20": 20, spring + "degree: 4": 0} {
		if p, err := notation.Parse([]byte(edited(t, text, "degree", "8"))); err != nil || p.Settings.Effort != want {
			t.Errorf("%q: %v, %+v", text, err, p)
		}
	}
}

func TestEquationsAloneAreOfferedABox(t *testing.T) {
	for system, want := range map[string]string{
		"x' = y\ny' = -x - y + x^3":             "Add x, y in [-1.5, 1.5]",
		"x' = y\ny' = (1 - x^2) y - x":          "Add x in [-3, 3] and y in [-4, 4]",
		"x' = 1000 - x\ny' = y^3 - y\ny^2 <= 4": "Add x in [-1500, 1500]",
	} {
		reading := Read(system)
		if len(reading.Faults) != 1 || len(reading.Faults[0].Fixes) != 1 || reading.Faults[0].Fixes[0].Label != want {
			t.Errorf("%q: %+v", system, reading.Faults)
			continue
		}
		fixed, _ := ask[string](t, "fix", fixParams{system, reading.Faults[0].Fixes[0]})
		if fixed != reading.Boxed || Read(fixed).Cost == nil {
			t.Errorf("the box gives %q, and %q is drawn", fixed, reading.Boxed)
		}
	}
}

func TestAnIdentityFollowsTheProblemAndNotItsWriting(t *testing.T) {
	const text = "c = 1\nx' = y\ny' = -x - c y\nx, y in [-3, 3]\ndegree: 6\n"
	base := Read(text).Problem.Identity
	for other, want := range map[string][3]bool{
		"\n# Mine\ntitle: T\n" + strings.Replace(text, "c y", "y*c", 1): {true, true, true},
		text + "discount: 2":                    {false, true, true},
		strings.Replace(text, "6", "8", 1):      {false, true, true},
		strings.Replace(text, "1", "1.0001", 1): {false, false, true},
		text + "find: attractor":                {false, false, true},
		text + "x + y <= 1":                     {false, false, false},
	} {
		id := Read(other).Problem.Identity
		if got := [3]bool{id.Solve == base.Solve, id.Question == base.Question, id.Frame == base.Frame}; got != want {
			t.Errorf("%q shares %v", other, got)
		}
	}
}

func TestPastedCodeTakesEveryControl(t *testing.T) {
	for _, code := range []string{
		"import numpy as np\nc = 0.5\ndef f(t, z):\n    x, y = z\n    return [y, -x - c*y]\nprint('é😀')\n",
		"c = 0.5;\nf = @(t, z) [z(2); -z(1) - c*z(2)];\n[t, z] = ode45(f, [0 1], [1 0]);\nplot(t, z)\n",
		"c = 0.5;\nNDSolve[{x'[t] == y[t], y'[t] == -x[t] - c y[t], x[0] == 1, y[0] == 0}, {x, y}, {t, 0, 1}]\n",
	} {
		boxed := Read(code).Boxed
		text := edited(t, boxed, "find", "max", "max mean", "safety", "invariant")
		reading := Read(text)
		if reading.Cost == nil || len(reading.Notices) == 0 || len(reading.UsedLines) == 0 {
			t.Errorf("%q became %q: %+v", code, text, reading.Faults)
			continue
		}
		offer := reading.Notices[len(reading.Notices)-1]
		if len(offer.Fixes) != 1 {
			t.Fatalf("%q: %+v", text, offer)
		}
		own, _ := ask[string](t, "fix", fixParams{text, offer.Fixes[0]})
		if again := Read(own); again.UsedLines != nil ||
			again.Problem.Identity.Solve != reading.Problem.Identity.Solve {
			t.Errorf("%q became %q", text, own)
		}
	}
}
