package narrate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/decimal"
)

// arguments says what each kind of step does.
var arguments = map[check.Argument]string{
	check.ByRelaxation:   "The question's own program",
	check.ByExtent:       "Bounds that cut X down to where the trajectories in question are",
	check.ByMeasure:      "The measure of the sets so far",
	check.ByInner:        "An inner set, below a level that no trajectory crosses",
	check.ByTrap:         "A box or an ellipsoid that no trajectory leaves",
	check.ByBarrier:      "A barrier round the start set",
	check.ByChoice:       "The choice of a box, since the text has none",
	check.ByAbsorbingSet: "A bounded set that takes in the trajectories, by exact identities",
	check.ByExactBound:   "The bound, by exact identities",
	check.ByExactBarrier: "A barrier round the start set, by exact identities",
	check.ByLyapunov:     "A Lyapunov function, by exact identities",
	check.ByChetaev:      "A Chetaev function, by exact identities",
	check.ByExclusion:    "A level set that misses the basin",
	check.ByCore:         "An ellipsoid in which every trajectory converges to one equilibrium",
	check.ByLinearPart:   "The equilibrium and its linear part, in interval arithmetic",
	check.ByDescent:      "A function that falls along every trajectory, by exact identities",
}

// steps tell the proof, each with what it gained.
func (n narrator) steps() (lines []string) {
	const digits = 5
	var before check.Summary
	for _, step := range n.Steps {
		parts := slices.Concat([]string{cmp.Or(arguments[step.Argument], "A further step")},
			when(step.Degree > 0, fmt.Sprint("at degree ", step.Degree)),
			when(step.Discount != "", "with discount "+step.Discount),
			when(step.Cells > 0, fmt.Sprintf("on %d cells", step.Cells)))
		var gains []string
		if isNew(step.Bound, before.Bound) {
			gains = append(gains, "the bound "+Digits(n.Problem.Question, *step.Bound, digits))
		}
		if isNew(step.Inner, before.Inner) && *step.Inner > 0 {
			gains = append(gains, "the inner bound "+decimal.Down(*step.Inner, digits))
		}
		line := strings.Join(parts, ", ") + "."
		if before = step; gains != nil {
			line += " It gives " + listed(gains) + "."
		}
		lines = append(lines, line)
	}
	return lines
}

func isNew(now, before *float64) bool { return now != nil && (before == nil || *now != *before) }
