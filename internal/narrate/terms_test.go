package narrate

import (
	"slices"
	"strings"
	"testing"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/region"
)

func TestEachEnclosureIsTold(t *testing.T) {
	p, err := notation.Parse([]byte("x' = sin(x) + abs(x); x in [-1, 1]"))
	if err != nil {
		t.Fatal(err)
	}
	sine := 1 + slices.IndexFunc(p.Variables[1:], func(v model.Variable) bool { return v.Lift.Function == "sin" })
	claim := &check.Claim{Problem: p, Steps: []check.Summary{
		{Terms: []region.Enclosed{{Variable: sine, Degree: 3, Remainder: 0.00051}, {Variable: 3 - sine, Degree: 2}}},
		{Terms: []region.Enclosed{{Variable: sine, Degree: 7, Remainder: 1.01e-8}}},
	}}
	told := strings.Join(narrator{Claim: claim}.terms(), "\n")
	for _, want := range []string{
		"sin(x) is enclosed by a polynomial of degree 3 to 7, with a proved remainder of 1.1e-8 to 0.0005",
		"up to 6 of",
		"is a variable of its own, with a proved range and an exact equation of degree 2",
	} {
		if !strings.Contains(told, want) {
			t.Errorf("%q lacks %q", told, want)
		}
	}
}
