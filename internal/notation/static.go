package notation

import (
	"slices"

	"corral/internal/model"
	"corral/internal/notation/syntax"
)

// declareStatic takes a text with no dynamics that asks for max E or min E. Its states are the names with no other
// meaning: first those that are given a range, and then the rest, where a word such as xy is a product.
func (r *reader) declareStatic() {
	q := r.askedQuestion()
	if q.Traits().Answer != model.AnExtreme || r.has("start") || r.has("over") || len(r.log.Faults) > 0 {
		return
	}
	declare := func(name string, at place) {
		rest := clause{node: &node{Op: syntax.Literal, Range: at, Text: "0"}, statement: &syntax.Statement{}}
		r.define(&symbol{name: name, kind: stateKind, at: at, clause: rest, body: rest.node, derivatives: 1})
	}
	isRange := func(c clause) bool {
		n, _ := core(c.node)
		return n.Op == syntax.Relation && n.Kids[1].Join == "in"
	}
	for _, c := range r.constraints {
		if isRange(c) {
			r.declareNames(c.node, c.scope, declare)
		}
	}
	clauses := slices.Concat(slices.DeleteFunc(slices.Clone(r.constraints), isRange), r.clausesOf("find"))
	for _, s := range r.definitions {
		if s.kind == definitionKind {
			clauses = append(clauses, clause{node: s.body, scope: s.scope})
		}
	}
	for _, longest := range []int{1, syntax.MaxNameLength} {
		for _, c := range clauses {
			r.declareNames(c.node, c.scope, func(name string, at place) {
				if _, ways := r.split(&node{Range: at, Text: name}, nil); ways == 0 && len(name) <= longest {
					declare(name, at)
				}
			})
		}
	}
	if r.problem.IsStatic = len(r.states) > 0; r.problem.IsStatic {
		var names []string
		for _, s := range r.states {
			names = append(names, s.name)
		}
		r.log.Notice(r.at("find"), "", "The text has no equation of motion, so this ranges over %s.",
			syntax.Listed(names, "and"))
	}
}
