package relax

import (
	"slices"

	"corral/internal/sparsity"
)

// maxOverflow bounds the terms of Lv above the degree, counted once for each monomial of v that gives them.
const maxOverflow = 1_000_000

// An overflow holds the terms of Lv above the degree, which arise where the degree of v is given, and must cancel.
type overflow struct {
	terms   sparsity.Index
	termsOf [][]int32 // for each monomial of v, places in terms
	givers  [][]int   // for each term, places in v
}

// cancelOverflow removes each monomial of v that alone gives some term above the degree, until there is none.
// This is exact, where the solver's elimination of thousands of such rows can round away the few that cancel.
// It counts what is left, and reports false if the work would be too much.
func (part *Part) cancelOverflow() bool {
	o, ok := part.findOverflow()
	if !ok {
		return false
	}
	var lone []int32
	for term, givers := range o.givers {
		if len(givers) == 1 {
			lone = append(lone, int32(term))
		}
	}
	removed := make([]bool, len(o.termsOf))
	for ; len(lone) > 0; lone = lone[1:] {
		if len(o.givers[lone[0]]) == 0 {
			continue
		}
		k := o.givers[lone[0]][0]
		removed[k] = true
		for _, term := range o.termsOf[k] {
			if o.givers[term] = slices.DeleteFunc(o.givers[term],
				func(giver int) bool { return giver == k }); len(o.givers[term]) == 1 {
				lone = append(lone, term)
			}
		}
	}
	var kept []sparsity.ID
	for k, v := range part.Pattern.V {
		if !removed[k] {
			kept, part.overflowing = append(kept, v), part.overflowing+min(1, len(o.termsOf[k]))
		}
	}
	for _, givers := range o.givers {
		part.overflowRows += min(1, len(givers))
	}
	part.Pattern.V = kept
	return true
}

func (part *Part) findOverflow() (*overflow, bool) {
	plan, o := part.plan, &overflow{termsOf: make([][]int32, len(part.Pattern.V))}
	natural, work := plan.statement.naturalDegree(plan.Degree), 0
	for k, v := range part.Pattern.V {
		if plan.table.Degree(v) <= natural && !plan.statement.aim.ForEach {
			continue
		}
		image := plan.powers.image(v)
		if work += len(image); work > maxOverflow {
			return nil, false
		}
		for _, t := range image {
			if _, lifted := plan.statement.liftedDegrees(plan.table.Monomial(t.id)); plan.table.Degree(t.id) <= plan.Degree &&
				(part.Model.Weights == nil || lifted <= 2*part.Model.LiftedDegree) {
				continue
			}
			term := o.terms.Add(t.id)
			if int(term) == len(o.givers) {
				o.givers = append(o.givers, nil)
			}
			o.termsOf[k], o.givers[term] = append(o.termsOf[k], term), append(o.givers[term], k)
		}
	}
	return o, true
}
