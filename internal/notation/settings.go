package notation

import (
	"slices"
	"strings"

	"corral/internal/escape"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// A Key describes one key of the format.
type Key struct {
	Name   string   `json:"name"`
	Values []string `json:"values,omitempty"` // the words that its value may be, or begin with
	Help   string   `json:"help"`
}

// Keys describes every key, for completion and for messages.
var Keys = []Key{
	{"title", nil, "A name for the problem."},
	{"find", []string{"invariant", "attraction", "attractor", "max", "min", "max mean", "min mean"}, "The question; max and min take an expression."},
	{"degree", []string{automatic}, "The degree 2d of the certificate: higher is tighter and slower."},
	{"auxiliary", []string{automatic}, "The degree of v."},
	{"sparsity", []string{"symmetry", "term", "dense", "subsystems", "cliques"}, "How the matrices are split into blocks."},
	{"steps", nil, "The steps s, l of term sparsity."},
	{"rule", []string{"lean", "paper"}, "The supports of term sparsity: as in the paper's tables, or its text."},
	{"chordal", []string{"maximal", "smallest"}, "The chordal extension of term sparsity."},
	{"discount", nil, "The discount: above 0 for a flow, between 0 and 1 for a map."},
	{"horizon", []string{none}, "The time T up to which trajectories are followed."},
	{"arrival", []string{"end", "any"}, "Whether the target is met at the horizon, or at any time up to it."},
	{"start", nil, "The constraints of the set of initial states."},
	{"target", nil, "The constraints of the target set."},
	{"input", nil, "The inputs and their bounds, as in u in [-1, 1]."},
	{"angle", nil, "The states that are angles."},
	{"periodic", nil, "The families whose indices wrap round."},
}

const (
	automatic = "auto"
	none      = "none"
)

func valuesOf(key string) []string {
	return Keys[slices.IndexFunc(Keys, func(k Key) bool { return k.Name == key })].Values
}

func (r *reader) collectSettings() {
	for _, s := range r.file.Statements {
		switch key := s.Key.Text; {
		case key == "":
		case !slices.Contains(syntax.Keys, key):
			r.log.Fault(s.Key.Range, keyMend(key), "%s is not a key.", key)
		case len(r.settings[key]) > 0 && !syntax.IsListKey(key):
			line, _ := r.lines.position(r.settings[key][0].Start)
			r.log.Fault(s.Key.Range, "Delete one of the two.", "The key %s is given twice: here, and on line %d.", key, line)
			r.settings[key] = append(r.settings[key], s)
		default:
			if r.settings[key] = append(r.settings[key], s); len(r.settings[key]) == 1 {
				r.problem.Places[key] = r.lines.span(s.Range)
			}
			if len(s.Tokens) == 0 && key != "title" {
				r.log.Fault(s.Range, "Write its value on the same line.", "The key %s has no value.", key)
			}
		}
	}
}

func keyMend(key string) string {
	meant := map[string]string{"order": "degree", "deg": "degree", "time": "horizon", "initial": "start", "init": "start", "control": "input", "beta": "discount"}[key]
	if meant == "" {
		meant = syntax.Nearest(key, syntax.Keys)
	}
	if meant != "" {
		return "Did you mean " + meant + "?"
	}
	return "The keys are " + strings.Join(syntax.Keys, ", ") + ". A title goes after title:, and a comment after #."
}

func (r *reader) clausesOf(key string) (clauses []clause) {
	for _, s := range r.settings[key] {
		for _, item := range s.Items {
			clauses = append(clauses, clause{node: item, statement: s})
		}
	}
	return clauses
}

// setting returns the statement of a key that has a value, or nil.
func (r *reader) setting(key string) *syntax.Statement {
	if all := r.settings[key]; len(all) > 0 && len(all[0].Tokens) > 0 && !all[0].Broken {
		return all[0]
	}
	return nil
}

// says reports whether a key is absent, or has just the given word.
func (r *reader) says(key, word string) bool {
	all := r.settings[key]
	return len(all) == 0 || len(all[0].Tokens) == 1 && strings.EqualFold(all[0].Tokens[0].Text, word)
}

func (r *reader) hasHorizon() bool { return !r.says("horizon", none) }

// single returns the one expression of a key, or nil.
func (r *reader) single(key string) *node {
	s := r.setting(key)
	if s == nil {
		return nil
	}
	if len(s.Items) != 1 {
		r.log.Fault(s.Value, "Put anything else on a line of its own.", "The key %s takes one value.", key)
		return nil
	}
	return s.Items[0]
}

// choice returns the word that a key gives. The first of its values is the default.
func (r *reader) choice(key string) string {
	values := valuesOf(key)
	for _, value := range values {
		if r.says(key, value) {
			return value
		}
	}
	if s := r.setting(key); s != nil {
		r.wrongWord(s, values)
	}
	return values[0]
}

func (r *reader) wrongWord(s *syntax.Statement, values []string) {
	mend := "Write " + listed(values, "or") + "."
	if near := syntax.Nearest(s.Tokens[0].Text, values); near != "" && near != s.Tokens[0].Text {
		mend = "Did you mean " + near + "?"
	}
	r.log.Fault(s.Value, mend, "%q is not a value of the key %s.", r.quote(s.Value), s.Key.Text)
}

func (r *reader) readSettings() {
	s := &r.problem.Settings
	s.Sparsity, s.Rule = Sparsity(r.choice("sparsity")), Rule(r.choice("rule"))
	s.Chordal, s.Arrival = Chordal(r.choice("chordal")), Arrival(r.choice("arrival"))
	r.readQuestion()
	r.readSteps()
	r.readDiscount()
	r.readHorizon()
	if !r.says("auxiliary", automatic) {
		s.Auxiliary = r.count(r.single("auxiliary"), "The degree of v", 1, MaxDegree)
	}
}

// count reads a whole number within its range, and gives 0 after a fault.
func (r *reader) count(n *node, what string, least, most int) int {
	if n == nil {
		return 0
	}
	value, ok := r.whole(n, nil, what)
	if ok && (value < least || value > most) {
		r.log.Fault(n.Range, "", "%s must lie between %d and %d.", what, least, most)
	} else if ok {
		return value
	}
	return 0
}

func (r *reader) readQuestion() {
	p, s := r.problem, r.setting("find")
	if len(r.settings["find"]) == 0 {
		p.Question = Invariant
	}
	if s == nil {
		return
	}
	word := strings.ToLower(s.Tokens[0].Text)
	if slices.Contains([]string{"imum", "imize", "imise"}, word[min(3, len(word)):]) {
		word = word[:3]
	}
	words := syntax.QuestionWords(s.Tokens)
	question := Question(word + strings.Repeat(" mean", words-1))
	switch {
	case !slices.Contains(valuesOf("find"), string(question)) || question.AsksForSet() && len(s.Items) > 0 && r.source(s.Items[0].Range) != "set":
		r.wrongWord(s, valuesOf("find"))
	case question.AsksForSet():
		p.Question = question
	case len(s.Items) == 0 || strings.EqualFold(r.source(s.Items[0].Range), "mean") && r.symbols["mean"] == nil:
		r.log.Fault(s.Value, "Write it as find: "+r.quote(s.Value)+" x^2.", "This question needs an expression to bound.")
	case r.single("find") != nil:
		p.Question, p.ObservableText = question, escape.Line(r.source(place{Start: s.Tokens[words].Start, End: s.End}))
		r.readObservable(s.Items[0])
	}
}

func (r *reader) readObservable(n *node) {
	p, ok := r.problem, false
	if p.Observable, ok = r.evaluate(n, nil); !ok {
		return
	}
	p.ObservableTeX = capped(printer{}.bare(n))
	if p.Observable.Degree() == 0 {
		r.log.Fault(n.Range, "", "The expression to bound has no state in it.")
	} else if p.Question == Max || p.Question == Min {
		r.checkVariables(n.Range, p.Observable, "The expression to bound", Time)
	} else {
		r.checkVariables(n.Range, p.Observable, "The expression to bound", Input, Time)
	}
}

func (r *reader) readSteps() {
	steps, s := &r.problem.Settings.Steps, r.setting("steps")
	if *steps = [2]int{1, 1}; s == nil {
		return
	}
	items := s.Items
	if len(items) == 1 && items[0].Op == syntax.List {
		items = items[0].Kids
	}
	if len(items) > 2 {
		r.log.Fault(s.Value, "Write it as steps: 2, 1.", "The key steps takes the two numbers s and l.")
		return
	}
	for i, item := range items {
		steps[i] = r.count(item, "A number of steps", 1, maxSteps)
	}
}

// positive reads the value of a key that must be above zero.
func (r *reader) positive(key string) (value poly.Number, n *node) {
	if n = r.single(key); n == nil {
		return value, nil
	}
	value, ok := r.constant(n, nil, "The "+key)
	if ok && r.compare(n.Range, value, poly.Number{}) <= 0 {
		r.log.Fault(n.Range, "Write it as "+key+": "+map[string]string{"discount": "0.5", "horizon": "10"}[key]+".", "The %s must be above 0.", key)
	} else if ok && r.inScale(n.Range, poly.Constant(value)) {
		return value, n
	}
	return poly.Number{}, nil
}

func defaultDiscount(isMap bool) poly.Number {
	if isMap {
		return poly.Fraction(9, 10)
	}
	return poly.Int(1)
}

func (r *reader) readDiscount() {
	p := r.problem
	p.Settings.Discount = defaultDiscount(p.IsMap)
	if discount, n := r.positive("discount"); n != nil {
		if p.Settings.Discount = discount; p.IsMap && r.compare(n.Range, discount, poly.Int(1)) >= 0 {
			r.log.Fault(n.Range, "Write it as discount: 0.9.", "The discount of a map must lie strictly between 0 and 1.")
		}
	}
}

func (r *reader) readHorizon() {
	if !r.hasHorizon() {
		return
	}
	horizon, n := r.positive("horizon")
	if _, isWhole := wholeValue(poly.Constant(horizon)); r.problem.IsMap && !isWhole {
		r.log.Fault(n.Range, "Write it as horizon: 5.", "The horizon of a map counts its steps, so it must be a whole number.")
	}
	r.problem.Settings.Horizon = horizon
}

// readDegree comes after all uses of names, because d = 6 gives the degree only where d has none.
func (r *reader) readDegree() {
	p, d := r.problem, r.symbols["d"]
	switch {
	case !r.says("degree", automatic):
		p.Settings.Degree = r.count(r.single("degree"), "The degree", 1, MaxDegree)
		if p.Settings.Degree%2 == 1 {
			p.Settings.Degree++
			r.log.Notice(r.setting("degree").Value, "", "The degree must be even, and is raised to %d.", p.Settings.Degree)
		}
	case len(r.settings["degree"]) == 0 && r.indexed && d != nil && d.kind == definitionKind && !d.used && r.mentions["d"] == 1:
		r.order, p.Places["degree"] = d, r.lines.span(d.node.Range)
		p.Settings.Degree = 2 * r.count(d.body, "The order d", 1, MaxDegree/2)
		p.Parameters = slices.DeleteFunc(p.Parameters, func(p Parameter) bool { return p.Name == "d" })
		r.log.Notice(d.at, "", "d is read as the order of the relaxation, so the degree is %d.", p.Settings.Degree)
	}
}

// readTitle takes the key, or else the first heading. A heading made of the problem's own names is a slip.
func (r *reader) readTitle() {
	title := ""
	for i, heading := range r.file.Headings {
		words := strings.FieldsFunc(heading.Text, func(c rune) bool { return strings.ContainsRune(" \t-(),.:;/", c) })
		givesValue := len(words) > 0 && r.symbols[words[0]] != nil && strings.ContainsAny(heading.Text[len(words[0]):], "0123456789")
		if givesValue || !slices.ContainsFunc(words, func(word string) bool { return r.isProse(word, heading.Range) }) {
			r.log.Fault(heading.Range, "It needs one of =, <=, >= and in. A title goes after title:.", "This is not an equation, a constraint or a setting.")
		} else if i == 0 {
			title = heading.Text
		} else {
			r.log.Notice(heading.Range, "Begin it with # to silence this.", "This line is read as a comment.")
		}
	}
	if s := r.setting("title"); s != nil {
		title = s.Tokens[0].Text
	}
	r.problem.Title = shorten(strings.TrimSpace(escape.Line(title)), maxTitle)
}

func (r *reader) isProse(word string, at place) bool {
	if len(word) > syntax.MaxNameLength {
		return true
	}
	_, ways := r.split(&node{Range: at, Text: word}, nil)
	return len(word) > 2 && ways == 0 && r.symbols[word] == nil && arities[word] == 0 && (word[0] < '0' || word[0] > '9') && word != "and"
}
