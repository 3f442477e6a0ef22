package search

import (
	"slices"

	"corral/internal/frame"
	"corral/internal/poly"
	"corral/internal/region"
)

// coarsestFit is the share of a term's swing beyond which its error hides where trajectories settle.
const coarsestFit = 0.08

// fittable shrinks a box towards a point, in the states behind each coarse fit, until the fits of a degree are close.
func (j *job) fittable(b box, centre []float64, degree int) box {
	const shrinking, mostRounds = 0.85, 12
	b = slices.Clone(b)
	for round := 0; round < mostRounds && !isPolynomial(j.Problem); round++ {
		p, err := j.within(b).Of(j.chain.Problem)
		var r *region.Region
		if err == nil {
			r, err = frame.AnalyzeAt(p, degree)
		}
		if err != nil {
			break
		}
		var coarse []poly.Poly
		for _, term := range r.Terms {
			if term.Remainder > coarsestFit*r.Frame[term.Variable].Radius.Float() {
				coarse = append(coarse, poly.Variable(term.Variable))
			}
		}
		states := slices.DeleteFunc(frame.Reads(p, coarse...), func(i int) bool { return i >= len(b) })
		if len(states) == 0 {
			break
		}
		for _, i := range states {
			b[i] = [2]float64{centre[i] + shrinking*(b[i][0]-centre[i]), centre[i] + shrinking*(b[i][1]-centre[i])}
		}
	}
	return b
}
