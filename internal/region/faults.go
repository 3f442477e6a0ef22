package region

import (
	"fmt"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/poly"
)

// checkRoles makes sure of what the proofs assume: X, start and target hold
// only states, and only the questions that have a horizon are given one.
func (r *Region) checkRoles() error {
	p := r.problem
	for _, named := range []keyedSet{{"X", p.X}, {"start", p.Start}, {"target", p.Target}, {"unsafe", p.Unsafe}} {
		for _, q := range slices.Concat(named.set.Inequalities, named.set.Equations) {
			if variables := q.Variables(); len(variables) > 0 && variables[len(variables)-1] >= len(r.States) {
				name := p.Variables[variables[len(variables)-1]].Name
				return fault(p, named.key, named.key+" may depend only on the states, and "+name+" is not one.", "")
			}
		}
	}
	horizon := p.Question.Traits().Horizon
	switch steps, rational := p.Settings.Horizon.Rat(); {
	case r.Time < 0 && horizon == model.Must:
		return fault(p, "find", string(p.Question)+" needs a horizon.", "Add one, such as horizon: 1.")
	case r.Time < 0:
		return nil
	case horizon == model.Never:
		return fault(p, "horizon", string(p.Question)+" takes no horizon.", "Remove it.")
	case !isPositive(p.Settings.Horizon) || p.IsMap && !(rational && steps.IsInt()):
		return fault(p, "horizon", "The horizon must be positive, and a whole number for a map.", "")
	}
	return nil
}

// maxTilts is how many of the dearest ellipsoids one problem may have.
const maxTilts = 4

func (r *Region) checkCost() error {
	p, total := r.problem, 0.0
	for _, named := range []keyedSet{{"X", p.X}, {"input", p.Inputs}, {"start", p.Start}, {"target", p.Target}, {"unsafe", p.Unsafe}} {
		for _, q := range slices.Concat(named.set.Inequalities, named.set.Equations) {
			if cost := tiltCost(q); cost <= maxTiltCost {
				total += cost
			}
		}
		if total > maxTilts*maxTiltCost {
			return fault(p, named.key, named.key+" is past the limit on quadratic constraints that couple many variables.", "Use fewer of them, or plainer numbers.")
		}
	}
	return nil
}

type keyedSet struct {
	key string
	set model.Set
}

// namesInFault is how many variables a message lists.
const namesInFault = 6

func (r *Region) unboundedFault() error {
	var names []string
	for _, i := range r.Open[:min(len(r.Open), namesInFault)] {
		names = append(names, r.problem.Variables[i].Name)
	}
	list := strings.Join(names, ", ")
	cause := "X is not shown to be bounded in " + list
	if more := len(r.Open) - len(names); more > 0 {
		cause += fmt.Sprintf(" and %d more", more)
	}
	return fault(r.problem, "X", cause+", and "+string(r.problem.Question)+" needs a bounded X.",
		"Add a box, such as "+list+" in [-1, 1].")
}

// checkSets refuses sets that evidently make the question void.
func (r *Region) checkSets() error {
	p := r.problem
	if p.Question.Measures() && r.isFlat() {
		return fault(p, "X", "X has no volume: its constraints leave no room between them.",
			"Widen X, or ask for max or a mean, which need no volume.")
	}
	for _, named := range []keyedSet{{"start", p.Start}, {"target", p.Target}} {
		if isWholeSpace(named.set) || slices.Clone(r.hull).mayMeet(r.andX(named.set)) {
			continue
		}
		if !make(box, len(r.hull)).mayMeet(named.set) {
			return fault(p, named.key, "The "+named.key+" set is empty: no state meets all of its constraints.", "Check the signs and numbers of "+named.key+".")
		}
		return fault(p, named.key, "The "+named.key+" set lies outside X.", "Move "+named.key+" into X, or widen X.")
	}
	return nil
}

// mayMeet reports whether a quick search leaves open that the set has a point in b, which it shrinks.
func (b box) mayMeet(set model.Set) bool {
	sides, ok := b.narrowExactly(set)
	return ok && !(&search{hull: b, sides: sides}).refutesAll()
}

// isFlat reports whether X pins a state to one value, or has inequalities p ≥ 0 and −μp ≥ 0.
func (r *Region) isFlat() bool {
	if slices.ContainsFunc(r.States, func(i int) bool { return r.hull[i].point() }) {
		return true
	}
	earlier := map[poly.Monomial][]poly.Poly{}
	for _, p := range r.problem.X.Inequalities {
		last := lastMonomial(p)
		for _, q := range earlier[last] {
			a, b := p.Coefficient(last), q.Coefficient(last)
			if isPositive(a.Times(b).Neg()) && p.Scale(b).Equal(q.Scale(a)) {
				return true
			}
		}
		earlier[last] = append(earlier[last], p)
	}
	return false
}
