package notation

import (
	"cmp"
	"slices"

	"corral/internal/model"
	"corral/internal/notation/code"
	"corral/internal/notation/syntax"
)

// An Outline is what an editor needs of a text, which may have faults.
type Outline struct {
	Tokens []Token `json:"tokens"` // in reading order, and not overlapping
	Names  []Name  `json:"names"`  // what the text defines
}

// A Token is a stretch of the text to highlight. Its Kind is one of a Name's, or
// "comment", "title", "key", "keyword" or "number".
type Token struct {
	model.Span
	Kind string `json:"kind"`
}

// A Name is offered for completion. Its Kind is "state", "input", "parameter" or "function".
type Name struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
}

var kindNames = map[kind]string{stateKind: "state", inputKind: "input", definitionKind: "parameter",
	vectorKind: "parameter", functionKind: "function"}

// OutlineOf returns the tokens and the names of a text.
func OutlineOf(text string) Outline {
	outline := Outline{Tokens: []Token{}, Names: []Name{}}
	if len(text) > MaxBytes {
		return outline
	}
	r := newReader(text, cmp.Or(code.Detect(text).Language, code.Corral))
	for _, s := range slices.Concat(r.states, r.inputs, r.definitions) {
		if r.symbols[s.name] == s {
			outline.Names = append(outline.Names, Name{s.name, kindNames[s.kind]})
		}
	}
	marks := r.marks()
	slices.SortStableFunc(marks, func(a, b change) int { return a.Start - b.Start })
	end := 0
	for _, mark := range marks {
		if mark.text != "" && mark.Start >= end && mark.End <= len(text) {
			outline.Tokens, end = append(outline.Tokens, Token{r.lines.span(mark.place), mark.text}), mark.End
		}
	}
	return outline
}

// marks gives each comment and token its kind, or "" to leave it plain.
func (r *reader) marks() (marks []change) {
	for _, comment := range r.file.Comments {
		marks = append(marks, change{comment, "comment"})
	}
	if r.program != nil {
		for _, comment := range r.program.Comments {
			marks = append(marks, change{comment, "comment"})
		}
	}
	for _, heading := range r.file.Headings {
		marks = append(marks, change{heading.Range, "title"})
	}
	for _, s := range r.file.Statements {
		words := 0
		if key := s.Key.Text; slices.Contains(syntax.Keys, key) {
			marks = append(marks, change{s.Key.Range, "key"})
			if len(valuesOf(key)) > 1 {
				words = syntax.QuestionWords(s.Tokens)
			}
		}
		for i, t := range s.Tokens {
			kind := r.kindOf(t)
			if i < words || kind == "" && s.Key.Text != "" && (t.Text == automatic || t.Text == none) {
				kind = "keyword"
			}
			marks = append(marks, change{t.Range, kind})
		}
	}
	return marks
}

func (r *reader) kindOf(t syntax.Token) string {
	base, _, _ := cutSubscript(t.Text)
	switch {
	case t.Kind == syntax.Number || t.Text == "pi":
		return "number"
	case t.Kind == syntax.Prose:
		return "title"
	case t.Kind == syntax.Symbol && (t.Text == "in" || t.Text == "for"):
		return "keyword"
	case t.Kind != syntax.Name:
		return ""
	case r.symbols[t.Text] != nil:
		return kindNames[r.symbols[t.Text].kind]
	case arities[t.Text] > 0:
		return "function"
	}
	for _, name := range []string{t.Text, base} {
		if f := r.families[name]; f != nil && len(f.variables) > 0 {
			return kindNames[f.variables[f.low].kind]
		}
	}
	return ""
}
