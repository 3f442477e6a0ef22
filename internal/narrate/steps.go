package narrate

import (
	"cmp"
	"fmt"
	"strings"

	"corral/internal/check"
)

// arguments says what each kind of step does.
var arguments = map[check.Argument]string{
	check.ByRelaxation: "The question's own program",
}

// step tells one step of a proof.
func (n narrator) step(step check.Summary) string {
	parts := []string{cmp.Or(arguments[step.Argument], "A further step")}
	parts = append(parts, when(step.Degree > 0, fmt.Sprint("at degree ", step.Degree))...)
	parts = append(parts, when(step.Discount != "", "with discount "+step.Discount)...)
	parts = append(parts, when(step.Cells > 0, fmt.Sprintf("on %d cells", step.Cells))...)
	return strings.Join(parts, ", ") + "."
}
