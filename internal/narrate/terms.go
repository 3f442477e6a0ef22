package narrate

import (
	"fmt"
	"math"
	"slices"

	"corral/internal/decimal"
)

// terms says how each term that is not a polynomial was enclosed, and what that cost.
func (n narrator) terms() (lines []string) {
	for i, v := range n.Problem.Variables {
		var degrees, remainders []float64
		isVariable, tie := false, "with a proved range"
		for _, step := range n.Steps {
			for _, term := range step.Terms {
				if term.Variable == i && term.Remainder > 0 {
					degrees, remainders = append(degrees, float64(term.Degree)), append(remainders, term.Remainder)
				} else if term.Variable == i {
					if isVariable = true; term.Degree > 0 {
						tie = fmt.Sprint("with a proved range and an exact equation of degree ", term.Degree)
					}
				}
			}
		}
		subject := "The term " + v.Name
		if isVariable && degrees != nil {
			subject = "In some steps the term " + v.Name
		}
		if v.Lift != nil && degrees != nil {
			lines = append(lines, fmt.Sprintf("%s is enclosed by a polynomial of degree %s, "+
				"with a proved remainder of %s. Each inequality holds for every error within that. %s",
				subject, extremes(degrees, decimal.Near), extremes(remainders, decimal.Up),
				n.costOfFit(slices.Max(degrees))))
		}
		if v.Lift != nil && isVariable {
			lines = append(lines, subject+" is a variable of its own, "+tie+". That costs larger matrices.")
		}
	}
	return lines
}

// extremes writes the least and the greatest of some numbers.
func extremes(all []float64, write func(float64, int) string) string {
	const digits = 2
	least, most := write(slices.Min(all), digits), write(slices.Max(all), digits)
	if least == most {
		return least
	}
	return least + " to " + most
}

func (n narrator) costOfFit(degree float64) string {
	if n.Problem.IsMap {
		return "That costs one more variable."
	}
	return fmt.Sprintf("Where it drives the system, that costs the proof's functions up to %.0f of their degrees.",
		math.Max(degree-1, 0))
}
