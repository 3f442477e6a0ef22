package frame

import (
	"fmt"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

type keyedSet struct {
	key string
	set model.Set
}

// checkBounds refuses an open input, and an open X where the question has no answer over one.
func (c *chooser) checkBounds() error {
	p := c.problem
	for i, v := range p.Variables {
		if key := string(v.Role); (v.Role == model.Input || v.Role == model.Uncertain) && !c.hull[i].finite() {
			what := map[model.Role]string{model.Input: "input ", model.Uncertain: "uncertain parameter "}[v.Role]
			return fault(p, key, "The "+what+v.Name+" is not shown to be bounded.",
				"Give its range, such as "+key+": "+v.Name+" in [-1, 1].")
		}
	}
	if open := c.openStates(); p.Question.Traits().NeedsBoundedX && len(open) > 0 {
		return c.unboundedFault(open)
	}
	return nil
}

// namesInFault is how many variables a message lists.
const namesInFault = 6

func (c *chooser) unboundedFault(open []int) error {
	var names []string
	for _, i := range open[:min(len(open), namesInFault)] {
		names = append(names, c.problem.Variables[i].Name)
	}
	list := strings.Join(names, ", ")
	cause := "X is not shown to be bounded in " + list
	if more := len(open) - len(names); more > 0 {
		cause += fmt.Sprintf(" and %d more", more)
	}
	return fault(c.problem, "X", cause+", and "+string(c.problem.Question)+" needs a bounded X.",
		"Add a box, such as "+list+" in [-1, 1].")
}

// checkSets refuses sets that evidently make the question void.
func (c *chooser) checkSets() error {
	p := c.problem
	if p.Question.Measures() && c.isFlat() {
		return fault(p, "X", "X has no volume: its constraints leave no room between them.",
			"Widen X, or ask for max or a mean, which need no volume.")
	}
	for _, named := range []keyedSet{{"start", p.Start}, {"target", p.Target}} {
		if len(named.set.All()) == 0 || slices.Clone(c.hull).mayMeet(named.set.And(p.X)) {
			continue
		}
		if !make(box, len(c.hull)).mayMeet(named.set) {
			return fault(p, named.key, "The "+named.key+" set is empty: no state meets all of its constraints.",
				"Check the signs and numbers of "+named.key+".")
		}
		return fault(p, named.key, "The "+named.key+" set lies outside X.", "Move "+named.key+" into X, or widen X.")
	}
	return nil
}

// mayMeet reports whether a quick search leaves open that the set has a point in b, which it shrinks.
func (b box) mayMeet(set model.Set) bool {
	s, ok := b.narrow(set, nil)
	return ok && !s.refutesAll()
}

// isFlat reports whether X pins a state to one value, or has inequalities p ≥ 0 and −μp ≥ 0.
func (c *chooser) isFlat() bool {
	if slices.ContainsFunc(c.hull[:len(c.problem.Dynamics)], span.point) {
		return true
	}
	// The key of an inequality is its text with the leading coefficient made 1.
	names, signs := c.problem.Names(), map[string]bool{}
	for _, p := range c.problem.X.Inequalities {
		scale, err := poly.Int(1).Over(p.Coefficient(p.Leading()))
		key := p.Scale(scale).Text(names)
		if sign, seen := signs[key]; err == nil && seen && sign != region.IsPositive(scale) {
			return true
		}
		signs[key] = region.IsPositive(scale)
	}
	return false
}
