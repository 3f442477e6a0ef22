package orbit

import (
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// Constraints are scaled so that their largest coefficient is 1.
const (
	// inequalitySlack admits a point that Newton's method put on the boundary.
	inequalitySlack = 1e-10
	// equationSlack admits the drift of a coarse integration from an invariant surface.
	equationSlack = 1e-3
)

// A Set is a compiled list of constraints. With none, it is the whole space.
type Set struct {
	constraints  *compiled // the inequalities, then the equations
	inequalities int
	values       []float64
}

func newSet(set model.Set, f frame) *Set {
	var list []poly.Series
	for _, constraint := range slices.Concat(set.Inequalities, set.Equations) {
		series := f.scale(constraint)
		list = append(list, divided(series, largest(series.Coefficients)))
	}
	return &Set{f.compile(list), len(set.Inequalities), make([]float64, len(list))}
}

// Contains reports whether the point is in the set, up to rounding and the drift of a simulation.
func (set *Set) Contains(point []float64) bool { return set.margin(point) >= 0 }

// margin is the slack of the tightest constraint, and negative outside the set.
func (set *Set) margin(point []float64) float64 {
	set.constraints.at(set.values, point)
	least := math.Inf(1)
	for i, value := range set.values {
		if i < set.inequalities {
			value += inequalitySlack
		} else {
			value = equationSlack - math.Abs(value)
		}
		if value < least || math.IsNaN(value) {
			least = value
		}
	}
	return least
}

// meetsInequalities reports whether the point that was last tested meets the set's inequalities.
func (set *Set) meetsInequalities() bool {
	return !slices.ContainsFunc(set.values[:set.inequalities], func(value float64) bool {
		return !(value >= -inequalitySlack)
	})
}

// violated adds the constraints that do not hold at the point to a Newton system.
func (set *Set) violated(n *newton, point []float64) {
	set.equations(n, point)
	for i, value := range set.values[:set.inequalities] {
		if !(value >= 0) {
			set.constraints.gradient(n.add(value), i, point)
		}
	}
}

// equations adds the set's equations at the point to a Newton system.
func (set *Set) equations(n *newton, point []float64) {
	set.constraints.at(set.values, point)
	for i := set.inequalities; i < len(set.values); i++ {
		set.constraints.gradient(n.add(set.values[i]), i, point)
	}
}
