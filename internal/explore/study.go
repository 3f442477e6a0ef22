package explore

import (
	"cmp"
	"fmt"
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/model"
	"corral/internal/setup"
	"corral/internal/sparsity"
)

const (
	// mostProbed is the largest basis whose chain is followed to its end unasked.
	mostProbed = 700
	mostSteps  = 12
)

// A study is one problem, with the steps of its chain that have been made so far.
type study struct {
	*setup.Setup
	text  string
	whole *sparsity.Model
	chain *sparsity.Chain
	ends  map[int]int // the last l for each s, and at 0 the last s; 0 where that is not known
	last  *multiplier
}

func newStudy(text string) (*study, error) {
	prepared, err := setup.Prepare([]byte(text))
	if err != nil {
		return nil, err
	}
	whole := prepared.Plan.Whole
	return &study{Setup: prepared, text: text, whole: whole, chain: whole.Chain(), ends: map[int]int{}}, nil
}

// end returns the step at which the chain in l stops at a given s, or for 0 that in s. It is 0 where that
// costs too much.
func (s *study) end(step int) int {
	if last, known := s.ends[step]; known || s.whole.DenseSize(0, sparsity.Unit) > mostProbed {
		return last
	}
	var err error
	if step == 0 {
		s.ends[step], err = s.chain.LastS()
	} else {
		s.ends[step], err = s.chain.LastL(step)
	}
	if err != nil {
		s.chain = s.whole.Chain() // the other has spent its budget
	}
	return s.ends[step]
}

// stepWithin returns a step and the last that is offered: the end of its chain or, where that is not known, one more.
func stepWithin(step, end int) (reached, offered int) {
	step = max(step, 1)
	if end > 0 {
		return min(step, end), end
	}
	return min(step, mostSteps), min(step+1, mostSteps)
}

// choices fits a view to the problem, and lists what else may be chosen.
func (s *study) choices(view View) *Response {
	settings := s.Problem.Settings
	r := &Response{Degree: s.Plan.Degree, Own: View{Mode: settings.Sparsity, S: settings.Steps[0],
		L: settings.Steps[1]}}
	if settings.Sparsity == model.Term {
		reached := s.Plan.Parts[0].Pattern.Steps
		r.Own.S, r.Own.L = reached[0], reached[1]
	}
	if view.Mode != model.Term && view.Mode != model.Symmetry && view.Mode != model.Dense {
		view.Mode = settings.Sparsity
	}
	for _, variables := range s.parts(view.Mode) {
		r.Parts = append(r.Parts, s.listVariables(variables))
	}
	if view.Part < 0 || view.Part >= len(r.Parts) {
		view.Part = 0
	}
	r.Multipliers = s.multipliers(view)
	// Only the graphs H depend on l, so a text that raises l is about them.
	if view.Multiplier == "" && settings.Sparsity == model.Term && settings.Steps[1] > 1 {
		view.Multiplier = multiplierID(1, sparsity.Unit)
	}
	r.Shown = view
	chosen := r.chosen()
	r.Shown.Multiplier = chosen.ID
	r.Shown.S, r.LastS = stepWithin(cmp.Or(view.S, r.Own.S), s.end(0))
	r.Shown.L = max(cmp.Or(view.L, r.Own.L), 1)
	if view.Mode == model.Term && chosen.domain > 0 {
		r.Shown.L, r.LastL = stepWithin(r.Shown.L, s.end(r.Shown.S))
	}
	return r
}

// parts returns the variables of each clique or subsystem, in the modes that have them.
func (s *study) parts(mode model.Sparsity) (parts [][]int) {
	switch mode {
	case model.Cliques:
		return s.Plan.Parts[0].Pattern.Cliques
	case model.Subsystems:
		for _, part := range s.Plan.Parts {
			parts = append(parts, part.Variables)
		}
	}
	return parts
}

func (s *study) modelOf(view View) *sparsity.Model {
	if view.Mode == model.Subsystems {
		return s.Plan.Parts[view.Part].Model
	}
	return s.whole
}

func multiplierID(domain, constraint int) string { return fmt.Sprintf("%d.%d", domain, constraint+1) }

// graphName is as in the paper: G where Lv occurs, and H elsewhere, with the number of the constraint.
func graphName(domain, constraint int) string {
	return layout.Name(fmt.Sprint([]string{"G", "H"}[min(domain, 1)], constraint+1))
}

func (s *study) multipliers(view View) (options []Option) {
	supports := s.modelOf(view)
	for d := range supports.Domains {
		domain := &supports.Domains[d]
		var constraints []int
		if view.Mode == model.Cliques {
			for _, square := range s.Plan.Parts[0].Pattern.Layouts[d].Squares {
				if square.Clique == view.Part {
					constraints = append(constraints, square.Constraint)
				}
			}
		} else {
			for j := sparsity.Unit; j < domain.Constraints(); j++ {
				// Outside the chain, the multiplier of an equation has no graph.
				if j < len(domain.Inequalities) || view.Mode == model.Term {
					constraints = append(constraints, j)
				}
			}
		}
		for _, j := range constraints {
			label := graphName(d, j) + ": " + s.describeConstraint(domain, j)
			options = append(options, Option{multiplierID(d, j), label, describeDomain(domain), d, j})
		}
	}
	return options
}

func (s *study) describeConstraint(domain *sparsity.Domain, j int) string {
	if j == sparsity.Unit {
		return describeDomain(domain)
	}
	var variables []int
	for _, id := range domain.Constraint(j) {
		for variable := range s.whole.Table.Monomial(id).Factors() {
			variables = append(variables, variable)
		}
	}
	slices.Sort(variables)
	kind := "constraint on "
	if j >= len(domain.Inequalities) {
		kind = "equation in "
	}
	return kind + s.listVariables(slices.Compact(variables))
}

func describeDomain(domain *sparsity.Domain) string {
	switch first := domain.Identities[0]; {
	case first == "target":
		return "v on the target"
	case first == "start":
		return "v on the start set"
	case first == "observable":
		return "the observable"
	case domain.Name == "enclosure":
		return "w around X"
	case domain.Indicator:
		return "w on X"
	}
	return "Lv on X"
}
