package notation

import (
	"fmt"
	"slices"
	"strings"

	"corral/internal/poly"
)

// at returns where a key was given, or else the question, or else the start of the text.
func (r *reader) at(key string) place {
	for _, key := range []string{key, "find"} {
		if all := r.settings[key]; len(all) > 0 {
			return all[0].Range
		}
	}
	return place{}
}

func (r *reader) has(key string) bool {
	return len(r.settings[key]) > 0 && (key != "horizon" || r.hasHorizon())
}

// checkCombination refuses the settings that mean nothing together.
func (r *reader) checkCombination() {
	if r.problem.Question == "" || r.stopped() {
		return
	}
	r.checkNeeds()
	r.checkKeysApply()
	r.checkDegree()
}

func (r *reader) checkNeeds() {
	const teaching = "Corral does not find the basin of an equilibrium: it bounds, from outside, the states that reach a target set in a finite time. "
	const otherwise = " For the states that stay in X for ever, write find: invariant."
	target := "target: " + r.sampleConstraint("0.01")
	switch q := r.problem.Question; {
	case q == Attraction && !r.has("target") && !r.has("horizon"):
		r.log.Fault(r.at("find"), teaching+"Add the lines "+target+" and horizon: 10."+otherwise, "The question attraction needs a target and a horizon.")
	case q == Attraction && !r.has("target"):
		r.log.Fault(r.at("find"), teaching+"Add a line such as "+target+"."+otherwise, "The question attraction needs a target.")
	case q == Attraction && !r.has("horizon"):
		r.log.Fault(r.at("find"), teaching+"Add a line such as horizon: 10."+otherwise, "The question attraction needs a horizon.")
	case (q == Max || q == Min) && !r.has("start"):
		r.log.Fault(r.at("find"), "Add a line such as start: "+r.sampleConstraint("1")+". For long-time means, write find: "+string(q)+" mean.",
			"The question %s needs a start set.", q)
	}
}

// sampleConstraint writes a ball in the first states, for a message.
func (r *reader) sampleConstraint(size string) string {
	var squares []string
	for _, v := range r.problem.Variables {
		if v.Role == State {
			squares = append(squares, v.Name+"^2")
		}
	}
	if len(squares) == 0 {
		squares = []string{"x^2"}
	}
	return strings.Join(squares[:min(len(squares), 4)], " + ") + " <= " + size
}

// checkKeysApply refuses a key that would seem to change the claim, and notes one that only has no effect.
func (r *reader) checkKeysApply() {
	p := r.problem
	q, s := p.Question, p.Settings
	for _, key := range []struct {
		name      string
		questions []Question
		asks      string
	}{
		{"start", []Question{Max, Min}, "max or min"},
		{"target", []Question{Attraction}, "attraction"},
		{"horizon", []Question{Attraction, Max, Min}, "attraction, max or min"},
	} {
		if r.has(key.name) && !slices.Contains(key.questions, q) {
			r.log.Fault(r.at(key.name), "Delete it, or ask for "+key.asks+" under find.", "The key %s does not apply to the question %s.", key.name, q)
		}
	}
	if s.Sparsity == Subsystems && !q.AsksForSet() {
		r.log.Fault(r.at("sparsity"), "Use cliques, term or symmetry.", "The sparsity subsystems serves only the questions invariant, attraction and attractor.")
	}
	idle := func(key string, isIdle bool, needs string) {
		if isIdle {
			r.log.Notice(r.at(key), "", "The key %s has an effect only with %s.", key, needs)
		}
	}
	idle("discount", !q.Traits().Discounted && !s.Discount.Equal(defaultDiscount(p.IsMap)), "the questions invariant and attractor")
	idle("arrival", q != Attraction && s.Arrival != AtEnd, "the question attraction")
	idle("steps", s.Sparsity != Term && s.Steps != [2]int{1, 1}, "sparsity: term")
	idle("rule", s.Sparsity != Term && s.Rule != Lean, "sparsity: term")
	idle("chordal", s.Sparsity != Term && s.Sparsity != Cliques && s.Chordal != Maximal, "sparsity: term")
}

func highest(polys ...[]poly.Poly) (degree int) {
	for _, p := range slices.Concat(polys...) {
		degree = max(degree, p.Degree())
	}
	return degree
}

func (r *reader) checkDegree() {
	p := r.problem
	s, at := p.Settings, r.at("degree")
	if r.order != nil {
		at = r.order.node.Range
	}
	needs, what := highest(p.Dynamics), "the equations"
	if p.IsMap && s.Auxiliary*needs > poly.MaxExponent {
		r.log.Fault(r.at("auxiliary"), "Lower it.", "With this map, v(f) has degree %d, and the limit is %d.", s.Auxiliary*needs, poly.MaxExponent)
	}
	if p.Observable.Degree() > needs {
		needs, what = p.Observable.Degree(), "the expression to bound"
	}
	for _, set := range []Set{p.X, p.Start, p.Target, p.Inputs} {
		if degree := highest(set.Inequalities, set.Equations); degree > needs {
			needs, what = degree, "a constraint"
		}
	}
	switch {
	case s.Degree == 0:
	case s.Degree < needs:
		r.log.Fault(at, fmt.Sprintf("Write degree: %d or more.", needs+needs%2), "The degree %d is below that of %s, which is %d.", s.Degree, what, needs)
	case s.Auxiliary > s.Degree:
		r.log.Fault(r.at("auxiliary"), "Lower it, or raise the degree.", "The degree of v, %d, is above the degree %d.", s.Auxiliary, s.Degree)
	}
}
