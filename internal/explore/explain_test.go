package explore

import (
	"fmt"
	"strings"
	"testing"
)

func TestACauseNamesOnlyWhatWasTyped(t *testing.T) {
	const system = "x' = y\ny' = -x^3\ndegree: 6\nsparsity: term\n"
	for lines, want := range map[string]string{
		"x in [0, 2]\ny in [-1, 1]": "that the equation of y gains once",
		"x, y in [-1, 1]\nfind: attraction\ntarget: x^2 + y^2 <= 0.1\nhorizon: 1": "through its derivative in time",
	} {
		var service Service
		var causes []string
		for a := range 10 {
			for b := a + 1; b < 10; b++ {
				view := View{Selected: fmt.Sprint(a, "-", b)}
				causes = append(causes, answer(t, &service, system+lines, view, laptop).Selection)
			}
		}
		for _, cause := range causes {
			isTyped := strings.Contains(cause, "term y in the equation of x") ||
				strings.Contains(cause, "term x³ in the equation of y")
			if strings.Contains(cause, " in the equation of ") && !isTyped {
				t.Error(cause)
			}
		}
		if all := strings.Join(causes, "\n"); !strings.Contains(all, want) &&
			!strings.Contains(all, "the horizon brings in") {
			t.Errorf("no cause has %q:\n%s", want, all)
		}
	}
}

func TestTheChainOfAMapIsNotSaidToReachTheSymmetricBlocks(t *testing.T) {
	const julia = "x+ = x^2 - y^2 - 0.7\ny+ = 2 x y + 0.2\nx, y in [-1.6, 1.6]\ndegree: 18\nsparsity: term\nsteps: 9, 9"
	r := answer(t, &Service{}, julia, View{}, laptop)
	if !strings.Contains(r.Summary, "sizes 30, 25") || !strings.Contains(r.Summary, "may end short") || r.Degree != 18 {
		t.Error(r.Summary)
	}
}
