// Package setup takes a text as far as the plan of its relaxation, which is cheap.
package setup

import (
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/orbit"
	"corral/internal/region"
	"corral/internal/relax"
)

// A Setup is a problem that is ready to be built and solved.
type Setup struct {
	Document *notation.Document
	Problem  *model.Problem // with no effort, its degree is the one that Plan has
	Region   *region.Region
	Plan     *relax.Plan
}

// Prepare parses a text with its overrides, frames it and plans it. The error is model.Faults.
func Prepare(text []byte, overrides ...string) (*Setup, error) {
	document, err := notation.Read(text, overrides...)
	if err != nil {
		return nil, err
	}
	p := document.Problem
	r, err := frame.Analyze(p)
	if err == nil && !r.Bounded() {
		r, err = frame.Reframe(r, orbit.GuessRanges(p, r))
	}
	if err != nil {
		return nil, err
	}
	planned := p
	if p.Question == model.Stability { // it solves no relaxation, so none may be too large for it
		planned = new(*p)
		planned.Settings.Sparsity = model.Cliques
	}
	plan, err := relax.NewPlan(planned, r)
	if p.Settings.Effort > 0 && !p.Stated("sparsity") && planned == p {
		plan, err = sparsest(p, r, plan, err)
	}
	if err != nil {
		return nil, err
	}
	if p.Settings.Effort == 0 {
		p.Settings.Degree = plan.Degree
	}
	return &Setup{document, p, r, plan}, nil
}

// sparsest gives a search the cheapest sparsity mode to begin with, where the default one is dear even at its
// least degree.
func sparsest(p *model.Problem, r *region.Region, plan *relax.Plan, err error) (*relax.Plan, error) {
	for _, mode := range []model.Sparsity{model.Cliques, model.Term} {
		if err == nil && plan.IsAffordable() {
			break
		}
		sparse := *p
		sparse.Settings.Sparsity = mode
		if other, otherErr := relax.NewPlan(&sparse, r); otherErr == nil &&
			(err != nil || other.Cost.Flops < plan.Cost.Flops) {
			plan, err, p.Settings.Sparsity = other, nil, mode
		}
	}
	return plan, err
}
