package notation

import (
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
)

const (
	mostLines = 10   // of each part of the reading
	mostBytes = 2000 // of one line of it
)

// reading writes the problem back as it was understood, in the user's own form.
func (r *reader) reading() []string {
	return slices.Concat(
		r.readingOfMotion(),
		r.readingOfDefinitions(),
		r.readingOfX(),
		r.readingOfKey("angle", "angles"),
		r.phases,
		r.readingOfKey("periodic", "periodic"),
		r.readingOfKey("input", "input"),
		r.readingOfKey("uncertain", "uncertain"),
		r.readingOfKey("equilibrium", "equilibrium near"),
		r.readingOfKey("start", "start"),
		r.readingOfKey("target", "target"),
		r.readingOfKey("unsafe", "unsafe"),
		[]string{r.readingOfQuestion()},
	)
}

// abridged writes a line for each item, and leaves out the middle of a long list.
func abridged[T any](items []T, write func(T) string) (lines []string) {
	for i, item := range items {
		if len(items) <= mostLines || i < 3 || i == len(items)-1 {
			lines = append(lines, capped(write(item)))
		} else if i == 3 {
			lines = append(lines, `\vdots`)
		}
	}
	return lines
}

func capped(line string) string {
	if len(line) > 2*mostBytes {
		return `\text{(too long to show)}`
	}
	return line
}

func writeClause(c clause) string { return printer{scope: c.scope}.print(c.node) }

func (r *reader) readingOfMotion() []string {
	entries := slices.DeleteFunc(slices.Clone(r.states), func(s *symbol) bool { return !s.member })
	return append(abridged(r.equations, writeClause), abridged(entries, func(s *symbol) string {
		head := &node{Op: syntax.Var, Text: s.name, Next: r.problem.IsMap}
		if !head.Next {
			head.Primes = s.derivatives
		}
		return printer{}.print(head) + " = " + writeClause(s.clause)
	})...)
}

// readingOfDefinitions gives an abbreviation a line, and puts a few plain values on one.
func (r *reader) readingOfDefinitions() []string {
	const valuesPerLine = 3
	var long []*symbol
	var values []string
	seen := map[*node]bool{}
	for _, s := range r.definitions {
		switch {
		case r.symbols[s.name] != s || s == r.order || s.kind == vectorKind || s.member && seen[s.node]:
		case s.kind == definitionKind && !s.member && s.value.Degree() == 0 && s.body.End-s.body.Start <= 16:
			values = append(values, writeDefinition(s))
		default:
			long, seen[s.node] = append(long, s), true
		}
	}
	rows := slices.Collect(slices.Chunk(values, valuesPerLine))
	return append(abridged(long, writeDefinition),
		abridged(rows, func(row []string) string { return strings.Join(row, `, \quad `) })...)
}

func writeDefinition(s *symbol) string {
	if s.member {
		return printer{}.print(s.node)
	}
	head := nameTeX(s.name)
	for i, name := range s.formal {
		head += []string{"(", ", "}[min(i, 1)] + nameTeX(name)
	}
	if len(s.formal) > 0 {
		head += ")"
	}
	return head + " = " + printer{}.print(s.body)
}

// readingOfX leaves out the range of an angle that covers its circle.
func (r *reader) readingOfX() []string {
	isCircling := func(n *node) bool {
		return n.IsName() && r.circling[n.Text] || isCall(n, "abs") && n.Kids[0].IsName() && r.circling[n.Kids[0].Text]
	}
	lines := abridged(slices.DeleteFunc(slices.Clone(r.constraints), func(c clause) bool {
		return c.node.Op == syntax.Relation && slices.ContainsFunc(c.node.Kids, func(side *node) bool {
			if side.Op == syntax.List && side.Text == "" {
				side.Kids = slices.DeleteFunc(side.Kids, isCircling)
				return len(side.Kids) == 0
			}
			return isCircling(side)
		})
	}), writeClause)
	for _, s := range r.sets {
		if isStateBox(s) {
			lines = append(lines, capped("X = "+printer{}.print(s.body)))
			continue
		}
		lines = append(lines,
			abridged(s.body.Kids, func(entry *node) string { return `0 \le ` + printer{}.print(entry) })...)
	}
	return lines
}

func (r *reader) readingOfKey(key, label string) []string {
	var items []*node
	for _, c := range r.clausesOf(key) {
		items = append(items, c.node)
	}
	if len(items) == 0 {
		return nil
	}
	return []string{capped(`\text{` + label + `: } ` + printer{}.commas(items))}
}

func (r *reader) readingOfQuestion() string {
	p := r.problem
	line := `\text{find: ` + map[model.Question]string{
		model.Invariant: "the states that stay in ", model.Attractor: "the attractor in ",
		model.Attraction: "the states that reach the target",
		model.Max:        "the largest ", model.Min: "the smallest ", model.MaxMean: "the largest mean of ",
		model.MinMean: "the smallest mean of ",
		model.Basin:   "the states that tend to the equilibrium", model.Stability: "whether the equilibrium is stable",
		model.Safety: "whether the unsafe set is avoided", model.Cycle: "whether there is a periodic orbit",
	}[p.Question] + `}`
	switch {
	case p.Question.Traits().Discounted:
		line += " X"
	case hasObservable(p.Question):
		line += " " + p.ObservableTeX
	}
	if p.OverAttractor {
		line += ` \text{ on the attractor}`
	}
	if r.hasHorizon() {
		when := map[bool]string{true: "at", false: "by"}[p.Question == model.Attraction &&
			p.Settings.Arrival == model.AtEnd]
		line += ` \text{ ` + when + ` time } ` + capped(NumberTeX(p.Settings.Horizon))
	}
	return line
}
