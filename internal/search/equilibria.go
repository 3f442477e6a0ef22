package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
)

// wantedEquilibrium returns the point that the text names, or else the centre of X or the origin, with each angle at 0.
func (j *job) wantedEquilibrium() []poly.Number {
	if j.Problem.Equilibrium != nil {
		return j.Problem.Equilibrium
	}
	point := make([]poly.Number, len(j.Problem.Dynamics))
	for i := range point {
		if j.Problem.Variables[i].Role == model.Cosine {
			point[i] = poly.Int(1)
		} else if !slices.Contains(j.Region.Open, i) {
			point[i] = j.Region.Frame[i].Centre
		}
	}
	return point
}

// equilibria returns those that Newton's method finds in X, in the user's units and the nearest to the wanted
// point first. isAlone says that it finds only one in the whole space, and no curve of them.
func (j *job) equilibria() (found [][]float64, isAlone bool) {
	p, wanted := j.Problem, j.wantedEquilibrium()
	// A frame that holds a far equilibrium is too coarse to part the near ones.
	frames := [][]region.Axis{j.Region.Frame, slices.Clone(j.Region.Frame)}
	for _, i := range j.openStates() {
		frames[1][i] = region.Axis{Centre: wanted[i], Radius: poly.FromFloat(min(1, frames[0][i].Radius.Float()))}
	}
	free := *p
	free.X.Inequalities, isAlone = nil, true
	var all [][]float64
	for k, frame := range slices.Backward(frames) {
		inX, system := orbit.New(p, frame), orbit.New(&free, frame)
		points, start := slices.Concat(inX.Equilibria(), system.Equilibria()), system.Origin()
		for i, x := range wanted {
			start[i] = (x.Float() - system.Centre[i]) / system.Radius[i]
		}
		if system.RestNear(start) {
			points = slices.Insert(points, 0, start)
		}
		for _, point := range points {
			x := make([]float64, len(wanted))
			for i := range x {
				x[i] = system.Centre[i] + system.Radius[i]*point[i]
			}
			isSame := func(other []float64) bool {
				const sameAs = 1e-3 // a multiple root is found to few digits
				for i := range x {
					if math.Abs(x[i]-other[i]) > sameAs*max(system.Radius[i], math.Abs(x[i])) {
						return false
					}
				}
				return true
			}
			if slices.ContainsFunc(all, isSame) {
				continue
			}
			if all, isAlone = append(all, x), len(all) == 0 && system.Isolated(point); inX.X.Contains(point) {
				found = append(found, x)
			}
		}
		if k > 0 && j.Region.Bounded() {
			break
		}
	}
	distance := func(x []float64) (sum float64) {
		for i := range x {
			sum += math.Pow((x[i]-wanted[i].Float())/j.Region.Frame[i].Radius.Float(), 2)
		}
		return short(sum, 20) // so that a symmetry is not broken by rounding
	}
	slices.SortStableFunc(found, func(a, b []float64) int { return cmp.Compare(distance(a), distance(b)) })
	return found, isAlone
}

// noteChoice gives a notice where the text names none of several equilibria, and the first is taken.
func (j *job) noteChoice(found [][]float64, kind string) {
	if p := j.Problem; len(found) > 1 && p.Equilibrium == nil {
		line := "equilibrium: " + j.placeOf(found[1])
		taken, mend := "the one at "+j.placeOf(found[0]), "as in "+line
		if mostSpelt := 6; len(found[0]) > mostSpelt {
			taken, mend = "the one nearest the centre of X or the origin", "with the key equilibrium"
		}
		p.Notices = append(slices.Clip(p.Notices), model.Fault{
			Span:  p.PlaceOf("find"),
			Cause: fmt.Sprintf("There are several %s, and %s is taken.", kind, taken),
			Mend:  "To choose another, name it roughly, " + mend + ".",
			Fixes: []model.Fix{{Label: "Take the next nearest", Append: []string{line}}},
		})
	}
}

// placeOf writes a point in the user's units as the key equilibrium takes it.
func (j *job) placeOf(point []float64) string {
	const digits, negligible = 4, 1e-9
	var parts []string
	for i, x := range point {
		variable := j.Problem.Variables[i]
		if variable.Role == model.Sine {
			x = math.Atan2(x, point[i+1])
		}
		if math.Abs(x) < negligible*min(1, j.Region.Frame[i].Radius.Float()) {
			x = 0
		}
		if variable.Role != model.Cosine {
			parts = append(parts, variable.Name+" = "+decimal.Near(x, digits))
		}
	}
	return strings.Join(parts, ", ")
}
