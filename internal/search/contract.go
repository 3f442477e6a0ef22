package search

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/relax"
)

// contractTowards narrows the domain by bounds on each state, while it is much wider than a simulated hull.
func (j *job) contractTowards(hull box) {
	const wide, mostRounds, slightGain = 0.6, 14, 0.9
	// A side may be left far more slowly than the set is crossed, so each miss tries another discount.
	settings := []float64{0, -2, -4}
	degree, misses := j.firstDegree()-2, 0
	for round := 0; round < mostRounds && misses < 2*len(settings) && j.shareOf(hull, j.provedBox()) < wide; round++ {
		before := j.provedBox()
		if !j.contract(hull, degree, settings[misses%len(settings)], -1) {
			return
		}
		if j.shareOf(j.provedBox(), before) < slightGain {
			continue
		}
		if misses++; misses%len(settings) == 0 {
			degree = cmp.Or(j.degreeAfter(degree, 0), degree)
		}
	}
}

// contract bounds the distance of each state from the middle of a hull, and narrows the domain to that. Each v holds
// the states within so many hops of its own, or all for −1. It reports whether the effort allowed that.
func (j *job) contract(hull box, degree int, setting float64, hops int) bool {
	var tasks []*task
	var useless []float64 // the bound that would cut nothing off
	proved := j.provedBox()
	domain, err := frame.AnalyzeAt(j.chain.Domain, degree)
	if err != nil {
		return false
	}
	for i, r := range hull {
		const loose = 0.75
		if j.Problem.Variables[i].Role != model.State || r[1]-r[0] > loose*(proved[i][1]-proved[i][0]) {
			continue
		}
		radius, centre := short(proved[i][1]-proved[i][0], 1)/2, 0.0
		if !j.isSymmetric[i] {
			centre = math.Round((r[0]+r[1])/radius*32) * radius / 64
		}
		aim := j.extentAim(j.scaled(i, centre, radius).Pow(2), setting)
		if hops >= 0 {
			aim.Local = j.neighbourhood(i, hops)
		}
		if t := newTaskIn(domain, j.chain.Domain, aim, degree); t != nil {
			reach := max(proved[i][1]-centre, centre-proved[i][0]) / radius
			tasks, useless = append(tasks, t), append(useless, 0.98*reach*reach)
		}
	}
	if len(tasks) == 0 || !j.affords(tasks) {
		return false
	}
	j.solveAll(tasks, nil)
	var steps []check.Step // one for each basis and λ, which the parts of a step share
	for k, t := range tasks {
		if t.step == nil || t.objective > useless[k] {
			continue
		}
		if last := len(steps) - 1; last >= 0 && steps[last].Basis == t.step.Basis &&
			steps[last].Lambda == t.step.Lambda {
			steps[last].Parts = append(steps[last].Parts, t.step.Parts...)
			steps[last].Polynomials = append(steps[last].Polynomials, t.step.Polynomials...)
		} else {
			steps = append(steps, *t.step)
		}
	}
	// Only the first is laid out for the domain as it then is.
	if len(steps) > 0 && j.accept(&steps[0]) {
		j.measure()
		j.publish()
	}
	return true
}

// extentAim asks for a bound on g over the trajectories in question.
func (j *job) extentAim(g poly.Poly, setting float64) relax.Aim {
	step := check.Step{Argument: check.ByExtent, Polynomials: []string{g.Text(j.Problem.Names())},
		Discount: j.discount(setting)}
	return relax.Aim{Step: step, Polynomial: &g}
}

// neighbourhood returns a state, and those that it reads within so many hops. An angle comes whole.
func (j *job) neighbourhood(state, hops int) []int {
	near := []int{state}
	for range hops {
		for _, i := range near {
			near = append(near, frame.Reads(j.Problem, j.Problem.Dynamics[i])...)
		}
		near = slices.DeleteFunc(near, func(i int) bool { return i >= len(j.Problem.Dynamics) })
		for _, i := range near {
			if role := j.Problem.Variables[i].Role; role == model.Sine {
				near = append(near, i+1)
			} else if role == model.Cosine {
				near = append(near, i-1)
			}
		}
		slices.Sort(near)
		near = slices.Compact(near)
	}
	return near
}
