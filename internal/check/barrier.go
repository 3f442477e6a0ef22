package check

import (
	"errors"
	"fmt"
	"slices"

	"corral/internal/model"
	"corral/internal/region"
)

// barrier shows that the start set lies in {v < 0}. Its trajectories then keep v ≤ 0 while they are in the domain,
// which they are until they leave X. Each of these may follow:
//
//   - With step.Within, v > 0 at the exits of X so cut, which holds the start set. So no trajectory leaves that.
//   - v > 0 on the unsafe set and, for a map, wherever the next state is unsafe.
//   - Φ ≤ c + v, so that Φ ≤ c.
func (c *Chain) barrier(step *Step) (err error) {
	question, problem := c.Problem.Question, c.Domain
	if question.Traits().Start != model.Must || problem.OverAttractor || problem.IsStatic {
		return fmt.Errorf("a barrier needs a start set, and %s has none", question)
	}
	if step.Within != nil {
		if problem, err = step.Within.Of(c.Problem); err != nil {
			return err
		}
	}
	var v fence
	p, err := c.argue(problem, step, func(p *prover) {
		v = p.fence()
		p.positive("start", p.minus(integer(0), p.atBegin(v.ball)), p.Start, p.X, p.U)
		if step.Within != nil {
			p.shut(v.ball)
		}
		if question == model.Safety && p.offers("unsafe") {
			p.positive("unsafe", v.ball, p.Unsafe, p.X, p.U, p.Times)
			c.missesUnsafe = true
			if next := p.unsafeNext(p.Region); next != nil {
				p.positive("unsafe next", v.ball, next, p.X, p.U, p.Steps)
			} else if problem.IsMap && step.Within == nil {
				p.shut(v.ball)
			}
		}
		if question != model.Safety && p.offers("observable") {
			top := p.function("c", ofNothing)
			e := p.nonnegative("observable", p.minus(p.plus(top.ball, v.ball), p.observable), p.X, p.U, p.Times)
			c.improve(question.Sense()*p.printableAbove(top.bound(e).repaired) + 0)
		}
	})
	if err != nil {
		return err
	}
	if step.Within != nil {
		if !p.StartInX {
			return errors.New("the start set is not shown to lie in the set that holds its trajectories")
		}
		c.StartInX, c.Contained, c.Unbounded = true, true, false
	}
	c.restrict(withX(problem, with(problem.X.Inequalities, v.Cuts...)))
	if p.Time < 0 {
		c.Outer.Conditions = with(c.Outer.Conditions, v.Conditions...)
	}
	if c.missesUnsafe || c.Verdict == SafeInX {
		if c.Verdict = SafeInX; c.Contained && c.StartInX {
			c.Verdict = Safe
		}
	}
	return nil
}

// UnsafeNext is where a map's next state is unsafe. It is nil if the unsafe set holds a lifted term,
// which is enclosed only on X: the next state must then stay there.
func UnsafeNext(r *region.Region) region.Set { return new(meter).unsafeNext(r) }

func (m *meter) unsafeNext(r *region.Region) (next region.Set) {
	for _, c := range r.Unsafe {
		if !r.Model.IsMap || slices.ContainsFunc(r.Inputs, c.Poly.Holds) {
			return nil
		}
		next = append(next, region.Constraint{Name: "next " + c.Name, Poly: m.moved(c.Poly, r.Dynamics, true),
			IsEquation: c.IsEquation})
	}
	return next
}
