package check

import (
	"fmt"
	"math"

	"corral/internal/poly"
)

// relaxation checks the question's own program on the domain. Every trajectory that the
// question is about lies there, so what holds of all those in the domain holds of them.
func (c *Chain) relaxation(step *Step) error {
	question := c.Domain.Question
	if questions[question] == nil {
		return fmt.Errorf("no relaxation answers the question %q", question)
	}
	if len(step.Parts) == 0 {
		return errEmpty
	}
	problem, err := c.Domain, error(nil)
	if step.Values != nil {
		c.isFixed = true
		if problem, err = Fixed(problem, step.Values); err != nil {
			return err
		}
	}
	p, err := c.proverFor(problem, step)
	if err != nil {
		return err
	}
	r := &Relaxation{Frame: p.Frame, Basis: step.Basis}
	for i, part := range step.Parts {
		if r.Parts = append(r.Parts, p.prove(part, questions[question])); r.Parts[i].Bound < r.Parts[r.Best].Bound {
			r.Best = i
		}
	}
	if p.err != nil {
		return p.err
	}
	if question.AsksForSet() {
		if !c.addOuter(p, r) {
			return nil
		}
	} else if p.ObservableExceeds(poly.Exactly(r.Parts[r.Best].Bound)) {
		c.NoTrajectory = true
	}
	for i := range r.Parts {
		// Subtracting from 0 makes no −0.
		if part := &r.Parts[i]; question.Traits().IsLower {
			part.Bound, part.Unrepaired = 0-part.Bound, 0-part.Unrepaired
		}
	}
	if best := r.Parts[r.Best]; c.improve(best.Bound) {
		c.Repair = math.Abs(best.Bound - best.Unrepaired)
	}
	if c.Relaxation == nil {
		c.Relaxation = r
	}
	return nil
}

// addOuter adds v ≥ 0 for each v of a relaxation, and reports whether each part has a w to bound the volume.
func (c *Chain) addOuter(p *prover, r *Relaxation) (hasVolume bool) {
	var conditions []Condition
	volumes := 0
	for _, part := range r.Parts {
		for _, f := range part.Functions {
			if f.Name == "w" {
				volumes++
			} else {
				conditions = append(conditions, Condition{f, r.Basis, r.Frame})
			}
		}
	}
	// A state that stays in X has an image that does.
	if len(conditions) == 1 && conditions[0].Name != "v2" && volumes == 0 && p.problem.IsMap &&
		len(p.Frame) == len(p.States) {
		v := conditions[0]
		v.Function = Function{v.Name + "(f)", p.above(p.step.in(p.given(v.Polynomial, len(p.Frame))))}
		conditions = append(conditions, v)
	}
	c.Outer.Conditions = with(c.Outer.Conditions, conditions...)
	return volumes == len(r.Parts)
}

// improve takes a bound if it is better than the claim's.
func (c *Chain) improve(bound float64) bool {
	sense := c.Problem.Question.Sense()
	if c.Bound != nil && sense**c.Bound <= sense*bound {
		return false
	}
	c.Bound, c.Repair = &bound, 0
	return true
}
