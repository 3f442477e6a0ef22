package search

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/relax"
)

// relaxationLadders climbs the question's own relaxation: in each sparsity mode that may pay, unless the text
// states one.
func (j *job) relaxationLadders() (ladders []*ladder) {
	const fewStates = 4
	p := j.Problem
	modes := []model.Sparsity{p.Settings.Sparsity}
	if !p.Stated("sparsity") && len(p.Dynamics) > fewStates {
		// A mode that was too dear to begin with is not planned again.
		modes = []model.Sparsity{model.Symmetry, model.Cliques, model.Term}
		modes = modes[slices.Index(modes, p.Settings.Sparsity):]
	}
	isDiscounted := j.isDiscounted()
	owners := map[[2]float64]model.Sparsity{}
	for _, mode := range modes {
		l := &ladder{
			degree: j.Plan.Degree, setting: -0.5, fixed: !isDiscounted || p.Stated("discount"),
			gap: j.gap, gain: j.gainOf,
		}
		l.task = func(degree int, setting float64) *task {
			problem, aim := *j.chain.Domain, relax.Aim{}
			if problem.Settings.Sparsity = mode; isDiscounted {
				aim.Step.Discount = j.discount(setting)
			}
			t := cancellingTask(problem, aim, degree)
			if t == nil {
				return nil
			}
			// A mode that splits nothing further repeats another's program.
			shape := [2]float64{float64(degree), t.plan.Cost.Flops}
			if owners[shape] = cmp.Or(owners[shape], mode); owners[shape] != mode {
				return nil
			}
			return t
		}
		isPlanned := l.task(l.degree, l.setting) != nil // which also claims its shape
		if isPlanned && mode == p.Settings.Sparsity && l.fixed && j.chain.Domain == j.firstDomain {
			l.degree = j.degreeAfter(l.degree, 1) // the first relaxation was that rung
		}
		l.finished = l.degree == 0
		ladders = append(ladders, l)
	}
	return ladders
}

// cancellingTask gives v the full degree where some of its top terms cancel in Lv, as an energy's do. The
// blocks are the same.
func cancellingTask(p model.Problem, aim relax.Aim, degree int) *task {
	if !p.Stated("auxiliary") && !p.IsMap && !p.IsStatic {
		full := p
		full.Settings.Auxiliary = degree
		if t := newTask(&full, aim, degree); t != nil && t.plan.Cancels() {
			return t
		}
	}
	return newTask(&p, aim, degree)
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
