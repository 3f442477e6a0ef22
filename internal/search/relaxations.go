package search

import (
	"cmp"
	"fmt"
	"math"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/relax"
)

// relaxationLadders climbs the question's own relaxation: in each sparsity mode that may pay, and with
// the degree of v at which the top terms of Lv must cancel, unless the text states these.
func (j *job) relaxationLadders() (ladders []*ladder) {
	const fewStates = 4
	p := j.Problem
	modes := []model.Sparsity{p.Settings.Sparsity}
	if !p.Stated("sparsity") && len(p.Dynamics) > fewStates {
		modes = []model.Sparsity{model.Symmetry, model.Cliques, model.Term}
	}
	isDiscounted := p.Question.AsksForSet() && j.Region.Time < 0 || p.OverAttractor
	for _, mode := range modes {
		for _, cancels := range []bool{true, false} {
			if cancels && (p.Stated("auxiliary") || p.IsMap || p.IsStatic) {
				continue
			}
			l := &ladder{
				name: fmt.Sprint(mode, cancels), degree: j.Plan.Degree, setting: -0.5, fixed: !isDiscounted || p.Stated("discount"),
				gap: j.gap, gain: j.gainOf,
			}
			if l.fixed && !cancels && mode == p.Settings.Sparsity && j.chain.Domain == j.firstDomain {
				l.degree = j.degreeAfter(l.degree, 1) // the first relaxation was that rung
			}
			l.task = func(degree int, setting float64) *task {
				problem, aim := *j.chain.Domain, relax.Aim{Holes: j.chain.Holes}
				if problem.Settings.Sparsity = mode; isDiscounted {
					aim.Step.Discount = j.discount(setting)
				}
				if cancels {
					problem.Settings.Auxiliary = degree
				}
				t := newTask(&problem, aim, degree)
				// A mode or an auxiliary degree that changes nothing is left to the plain ladder.
				if t == nil || cancels && !t.plan.Cancels() || mode == model.Cliques && len(modes) > 1 && len(t.plan.Parts[0].Pattern.Cliques) == 1 {
					return nil
				}
				return t
			}
			l.finished = l.degree == 0
			ladders = append(ladders, l)
		}
	}
	return ladders
}

// gap is the share of the bound that may yet be gained.
func (j *job) gap() float64 {
	if j.Problem.Question.AsksForSet() {
		return j.volumeGap()
	}
	if math.IsNaN(j.reached) {
		return 1
	}
	// A bound that is about zero is judged by the size of the observable.
	const negligible = 1e-3
	size := max(math.Abs(*j.chain.Bound), math.Abs(j.reached), negligible*j.observableSize())
	return min(1, j.Problem.Question.Sense()*(*j.chain.Bound-j.reached)/size)
}

// gainOf is the share of the gap that another chain closes.
func (j *job) gainOf(chain *check.Chain) float64 {
	goal := *cmp.Or(j.chain.Inner, new(0.0))
	if !j.Problem.Question.AsksForSet() {
		if goal = j.reached; math.IsNaN(goal) {
			goal = *j.chain.Bound - j.Problem.Question.Sense()*j.observableSize()
		}
	}
	return (*j.chain.Bound - *chain.Bound) / (*j.chain.Bound - goal)
}

// sharpGap is the share of a bound on an observable that the search leaves alone.
const sharpGap = 1e-5

// tightenBound climbs the relaxations of a mean, a static extreme or an extreme over the attractor.
func (j *job) tightenBound() {
	j.publish()
	if j.options.Draft == nil {
		j.reached = j.attained()
		j.climb(j.relaxationLadders(), sharpGap, j.publish)
	}
}
