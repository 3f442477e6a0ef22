package narrate

import (
	"cmp"
	"fmt"
	"strings"

	"corral/internal/check"
)

// arguments says what each kind of step does.
var arguments = map[check.Argument]string{
	check.ByRelaxation:   "The question's own program",
	check.ByExtent:       "Bounds that cut X down to where the trajectories in question are",
	check.ByMeasure:      "The measure of the sets so far, and a narrower box round the outer one",
	check.ByInner:        "An inner set, below a level that no trajectory crosses",
	check.ByTrap:         "A box or an ellipsoid that no trajectory leaves",
	check.ByBarrier:      "A barrier round the start set",
	check.ByChoice:       "The choice of a box, since the text has none",
	check.ByAbsorbingSet: "A bounded set that takes in the trajectories, by exact identities",
	check.ByExactBound:   "The bound, by exact identities",
	check.ByExactBarrier: "A barrier round the start set, by exact identities",
	check.ByLyapunov:     "A Lyapunov function, by exact identities",
	check.ByChetaev:      "A Chetaev function, by exact identities",
}

// step tells one step of a proof.
func (n narrator) step(step check.Summary) string {
	parts := []string{cmp.Or(arguments[step.Argument], "A further step")}
	parts = append(parts, when(step.Degree > 0, fmt.Sprint("at degree ", step.Degree))...)
	parts = append(parts, when(step.Discount != "", "with discount "+step.Discount)...)
	parts = append(parts, when(step.Cells > 0, fmt.Sprintf("on %d cells", step.Cells))...)
	return strings.Join(parts, ", ") + "."
}
