package notation

import (
	"fmt"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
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

// A need is a key that only some questions take.
type need struct {
	key, what string
	of        func(model.Traits) model.Need
}

var needs = []need{
	{"start", "a start set", func(t model.Traits) model.Need { return t.Start }},
	{"target", "a target", func(t model.Traits) model.Need { return t.Target }},
	{"unsafe", "an unsafe set", func(t model.Traits) model.Need { return t.Unsafe }},
	{"horizon", "a horizon", func(t model.Traits) model.Need { return t.Horizon }},
	{"equilibrium", "an equilibrium", func(t model.Traits) model.Need { return t.Equilibrium }},
	{"over", "", func(t model.Traits) model.Need {
		return map[model.Answer]model.Need{model.AnExtreme: model.May}[t.Answer]
	}},
}

// checkNeeds asks for the keys that the question must have, and refuses those that it does not take.
func (r *reader) checkNeeds() {
	p, q := r.problem, r.problem.Question
	samples := map[string]string{
		"start": r.sampleBall("<= 1"), "target": r.sampleBall("<= 0.01"), "unsafe": r.sampleBall(">= 4"),
		"horizon": "10",
	}
	var missing, lines []string
	for _, n := range needs {
		isWaived := (p.OverAttractor || p.IsStatic) && q.Traits().Answer == model.AnExtreme && n.key != "over"
		switch has := r.has(n.key); {
		case has && n.of(q.Traits()) == model.Never:
			takers := slices.DeleteFunc(questionNames(), func(name string) bool {
				return n.of(model.Question(name).Traits()) == model.Never
			})
			mend := "Delete it, or ask for " + syntax.Listed(takers, "or") + " under find."
			r.log.Fault(r.at(n.key), mend, "The key %s does not apply to the question %s.", n.key, q)
			r.log.Offer(r.at(n.key), model.Fix{Label: "Delete the key " + n.key, Set: []string{n.key + "="}})
		case has && isWaived:
			what := map[bool]string{false: "a bound over the attractor", true: "a text with no equation of motion"}
			r.log.Fault(r.at(n.key), "Delete it.", "The key %s does not apply to %s.", n.key, what[p.IsStatic])
		case !has && !isWaived && n.of(q.Traits()) == model.Must:
			missing, lines = append(missing, n.what), append(lines, n.key+": "+samples[n.key])
		}
	}
	if len(missing) == 0 {
		return
	}
	mend := map[bool]string{false: "Add a line such as ", true: "Add the lines "}[len(lines) > 1] +
		syntax.Listed(lines, "and") + "."
	fixes := []model.Fix{{Label: "Add " + syntax.Listed(missing, "and"), Append: lines}}
	switch {
	case q.Traits().Target == model.Must:
		mend += " For the states that tend to an equilibrium, write find: basin."
		if !r.has("target") {
			fixes = append(fixes, model.Fix{Label: "Find the basin", Set: []string{"find=basin", "horizon="}})
		}
	case q.Traits().Answer == model.AnExtreme:
		mend += " For the long run, write over: attractor, or find: " + string(q) + " mean."
		fixes = append(fixes,
			model.Fix{Label: "Bound it over the attractor", Set: []string{"over=attractor", "horizon="}})
	}
	r.log.Fault(r.at("find"), mend, "The question %s needs %s.", q, syntax.Listed(missing, "and"))
	r.log.Offer(r.at("find"), fixes...)
}

// sampleBall writes a ball in the first states, for a message.
func (r *reader) sampleBall(bound string) string {
	var squares []string
	for _, v := range r.problem.Variables {
		if v.Role == model.State {
			squares = append(squares, v.Name+"^2")
		}
	}
	if len(squares) == 0 {
		squares = []string{"x^2"}
	}
	return strings.Join(squares[:min(len(squares), 4)], " + ") + " " + bound
}

// checkKeysApply refuses a key that would seem to change the claim, and notes one that only has no effect.
func (r *reader) checkKeysApply() {
	p := r.problem
	q, s := p.Question, p.Settings
	if s.Sparsity == model.Subsystems && !q.AsksForSet() {
		r.log.Fault(r.at("sparsity"), "Use cliques, term or symmetry.",
			"The sparsity subsystems serves only the questions that ask for a set.")
	}
	idle := func(key string, isIdle bool, needs string) {
		if isIdle {
			r.log.Notice(r.at(key), "", "The key %s has an effect only with %s.", key, needs)
		}
	}
	idle("discount", !q.Traits().Discounted &&
		!s.Discount.Equal(defaultDiscount(p.IsMap)), "the questions invariant and attractor")
	idle("arrival", q.Traits().Target == model.Never && s.Arrival != model.AtEnd, "the question attraction")
	idle("steps", s.Sparsity != model.Term && s.Steps != [2]int{1, 1}, "sparsity: term")
	idle("rule", s.Sparsity != model.Term && s.Rule != model.Lean, "sparsity: term")
	idle("chordal", s.Sparsity != model.Term && s.Sparsity != model.Cliques &&
		s.Chordal != model.Maximal, "sparsity: term")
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
	least, what := highest(p.Dynamics), "the equations"
	if p.IsMap && s.Auxiliary*least > poly.MaxExponent {
		r.log.Fault(r.at("auxiliary"), "Lower it.", "With this map, v(f) has degree %d, and the limit is %d.",
			s.Auxiliary*least, poly.MaxExponent)
	}
	if p.Observable.Degree() > least {
		least, what = p.Observable.Degree(), "the expression to bound"
	}
	for _, set := range []model.Set{p.X, p.Start, p.Target, p.Unsafe, p.Inputs} {
		if degree := highest(set.Inequalities, set.Equations); degree > least {
			least, what = degree, "a constraint"
		}
	}
	switch {
	case s.Degree == 0:
	case s.Degree < least:
		r.log.Fault(at, fmt.Sprintf("Write degree: %d or more.", least+least%2),
			"The degree %d is below that of %s, which is %d.", s.Degree, what, least)
	case s.Auxiliary > s.Degree:
		r.log.Fault(r.at("auxiliary"), "Lower it, or raise the degree.", "The degree of v, %d, is above the degree %d.",
			s.Auxiliary, s.Degree)
	}
}
