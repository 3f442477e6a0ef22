package bridge

import (
	"fmt"
	"math"
	"strings"

	"corral/internal/decimal"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/orbit"
)

// boxFor returns lines that bound the states which X leaves open, with room around the equilibria and
// around where trajectories settle. It returns none where X is bounded.
func boxFor(p *model.Problem) (lines []string) {
	p = withoutNeeds(p)
	r, err := frame.Analyze(p)
	if err != nil || r.Bounded() {
		return nil
	}
	ranges := orbit.GuessRanges(p, r)
	var names []string
	for k, i := range r.Open {
		names = append(names, p.Variables[i].Name)
		if interval := roomy(ranges[i]); k+1 == len(r.Open) || roomy(ranges[r.Open[k+1]]) != interval {
			lines, names = append(lines, strings.Join(names, ", ")+" in "+interval), nil
		}
	}
	return lines
}

// roomy writes an interval that is half as wide again as a range, with round ends.
func roomy(ends [2]float64) string {
	const room, digits = 1.5, 12
	middle, half := (ends[0]+ends[1])/2, room*(ends[1]-ends[0])/2
	unit := math.Pow(10, math.Floor(math.Log10(half)))
	if half < 3*unit {
		unit /= 2
	}
	const slack = 0.02 // of the unit, so that a range of 1.00001 is taken for 1
	low, high := math.Floor((middle-half)/unit+slack)*unit, math.Ceil((middle+half)/unit-slack)*unit
	return fmt.Sprintf("[%s, %s]", decimal.Near(low, digits), decimal.Near(high, digits))
}
