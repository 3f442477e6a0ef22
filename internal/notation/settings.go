package notation

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"corral/internal/escape"
	"corral/internal/model"
	"corral/internal/notation/code"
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
	{"find", questionNames(), "The question; max and min take an expression."},
	{"effort", nil, "The seconds to spend on tightening the answer; 0 solves one relaxation."},
	{"degree", []string{automatic}, "The degree 2d of the certificate: higher is tighter and slower."},
	{"auxiliary", []string{automatic}, "The degree of v."},
	{"sparsity", []string{"symmetry", "term", "dense", "subsystems", "cliques"},
		"How the matrices are split into blocks."},
	{"steps", nil, "The steps s, l of term sparsity."},
	{"rule", []string{"lean", "paper"}, "The supports of term sparsity: as in the paper's tables, or its text."},
	{"chordal", []string{"maximal", "smallest"}, "The chordal extension of term sparsity."},
	{"discount", nil, "The discount: above 0 for a flow, between 0 and 1 for a map."},
	{"horizon", []string{none}, "The time T up to which trajectories are followed."},
	{"arrival", []string{"end", "any"}, "Whether the target is met at the horizon, or at any time up to it."},
	{"start", nil, "The constraints of the set of initial states."},
	{"target", nil, "The constraints of the target set."},
	{"unsafe", nil, "The constraints of the set that no trajectory is to enter."},
	{"over", []string{"attractor"}, "Lets max or min range over the attractor, with no start set."},
	{"equilibrium", nil, "A point near the equilibrium that is meant, as in x = 1, y = 0."},
	{"input", nil, "The inputs and their bounds, as in u in [-1, 1]."},
	{"uncertain", nil, "The constant parameters that are known only by a range, as in mu in [0.5, 1.5]."},
	{"angle", nil, "The states that are angles."},
	{"periodic", nil, "The families whose indices wrap round."},
	{"time", []string{"continuous", discrete}, "Whether a pasted function or vector is a flow or a map."},
	{"language", languageNames(), "The language of the text, where nothing in it shows that."},
	{"system", nil, "Which of the systems of a pasted program is meant: its name or its number."},
}

const (
	automatic = "auto"
	discrete  = "discrete"
	none      = "none"
	lyapunov  = "lyapunov" // another name of the question stability

	defaultEffort = 5
)

func languageNames() (names []string) {
	for _, language := range code.Languages {
		names = append(names, string(language))
	}
	return names
}

// questionNames lists the questions by the kind of their answer.
func questionNames() (names []string) {
	questions := slices.Sorted(maps.Keys(model.Questions))
	slices.SortStableFunc(questions,
		func(p, q model.Question) int { return int(p.Traits().Answer - q.Traits().Answer) })
	for _, q := range questions {
		names = append(names, string(q))
	}
	return append(names, lyapunov)
}

func valuesOf(key string) []string {
	if i := slices.IndexFunc(Keys, func(k Key) bool { return k.Name == key }); i >= 0 {
		return Keys[i].Values
	}
	return nil
}

func (r *reader) collectSettings() {
	for _, s := range r.file.Statements {
		switch key := s.Key.Text; {
		case key == "":
		case !slices.Contains(syntax.Keys, key):
			r.unknownKey(s.Key)
		case len(r.settings[key]) > 0 && !syntax.IsListKey(key):
			line := r.span(r.settings[key][0].Range).Line
			r.log.Fault(s.Key.Range, "Delete one of the two.",
				"The key %s is given twice: here, and on line %d.", key, line)
			r.settings[key] = append(r.settings[key], s)
		default:
			if r.settings[key] = append(r.settings[key], s); len(r.settings[key]) == 1 && !r.says(key, automatic) {
				r.problem.Places[key] = r.span(s.Range)
			}
			if len(s.Tokens) == 0 && key != "title" {
				r.log.Fault(s.Range, "Write its value on the same line.", "The key %s has no value.", key)
			}
		}
	}
}

// otherKeys gives the key that another word is likely to mean.
var otherKeys = map[string]string{
	"order": "degree", "deg": "degree", "initial": "start", "init": "start", "control": "input",
	"beta": "discount", "avoid": "unsafe",
}

func (r *reader) unknownKey(key syntax.Token) {
	if meant := cmp.Or(otherKeys[key.Text], syntax.Nearest(key.Text, syntax.Keys)); meant != "" {
		r.log.Fault(key.Range, "Did you mean "+meant+"?", "%s is not a key.", key.Text)
		r.log.Offer(key.Range, r.replacing(key.Range, meant+":"))
		return
	}
	mend := "The keys are " + strings.Join(syntax.Keys, ", ") + ". A title goes after title:, and a comment after #."
	r.log.Fault(key.Range, mend, "%s is not a key.", key.Text)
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
	mend := "Write " + syntax.Listed(values, "or") + "."
	if near := syntax.Nearest(s.Tokens[0].Text, values); near != "" && near != s.Tokens[0].Text {
		mend = "Did you mean " + near + "?"
		defer r.log.Offer(s.Value, r.replacing(s.Tokens[0].Range, near))
	}
	r.log.Fault(s.Value, mend, "%q is not a value of the key %s.", r.quote(s.Value), s.Key.Text)
}

// replacing is the fix that writes a text in the place of another.
func (r *reader) replacing(at place, text string) model.Fix {
	return model.Fix{Label: "Write " + text, Replace: &model.Replacement{Span: r.span(at), Text: text}}
}

func (r *reader) readSettings() {
	s := &r.problem.Settings
	s.Sparsity, s.Rule = model.Sparsity(r.choice("sparsity")), model.Rule(r.choice("rule"))
	s.Chordal, s.Arrival = model.Chordal(r.choice("chordal")), model.Arrival(r.choice("arrival"))
	r.problem.OverAttractor = r.has("over") && r.choice("over") == "attractor"
	r.readQuestion()
	r.checkPasteKeys()
	r.readSteps()
	r.readDiscount()
	if !r.says("auxiliary", automatic) {
		s.Auxiliary = r.count(r.single("auxiliary"), "The degree of v", 1, MaxDegree)
	}
}

func (r *reader) checkPasteKeys() {
	r.choice("language")
	switch s := r.setting("time"); {
	case s != nil && s.Tokens[0].Kind == syntax.Number:
		r.log.Fault(s.Key.Range, "Did you mean horizon?", "The key time takes continuous or discrete.")
		r.log.Offer(s.Key.Range, r.replacing(s.Key.Range, "horizon:"))
	case s != nil && (r.choice("time") == discrete) != r.problem.IsMap:
		r.log.Fault(s.Value, "Delete this key, or write x' = for a flow and x+ = for a map.",
			"The equations say otherwise.")
	}
	if r.has("system") && r.program == nil {
		r.log.Fault(r.at("system"), "A title goes after title:.", "The key system applies only to a pasted program.")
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

// askedQuestion returns the words of "find" that name the question, which may be none of model.Questions.
func (r *reader) askedQuestion() model.Question {
	s := r.setting("find")
	if len(r.settings["find"]) == 0 {
		return model.Invariant
	} else if s == nil {
		return ""
	}
	word := strings.ToLower(s.Tokens[0].Text)
	if word == lyapunov {
		return model.Stability
	} else if slices.Contains([]string{"imum", "imize", "imise"}, word[min(3, len(word)):]) {
		word = word[:3]
	}
	return model.Question(word + strings.Repeat(" mean", syntax.QuestionWords(s.Tokens)-1))
}

func hasObservable(q model.Question) bool {
	return q.Traits().Answer == model.AnExtreme || q.Traits().Answer == model.AMean
}

func (r *reader) readQuestion() {
	p, s, question := r.problem, r.setting("find"), r.askedQuestion()
	if s == nil {
		p.Question = question
		return
	}
	_, isKnown := model.Questions[question]
	isPlain := len(s.Items) == 0 || question.AsksForSet() && len(s.Items) == 1 && r.source(s.Items[0].Range) == "set"
	switch words := syntax.QuestionWords(s.Tokens); {
	case !isKnown || !hasObservable(question) && !isPlain:
		r.wrongWord(s, valuesOf("find"))
	case !hasObservable(question):
		p.Question = question
	case len(s.Items) == 0 || strings.EqualFold(r.source(s.Items[0].Range), "mean") && r.symbols["mean"] == nil:
		r.log.Fault(s.Value, "Write it as find: "+r.quote(s.Value)+" x^2.",
			"This question needs an expression to bound.")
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
	} else if p.Question.Traits().Answer == model.AnExtreme {
		r.checkVariables(n.Range, p.Observable, "The expression to bound", model.Time, model.Uncertain)
	} else {
		r.checkVariables(n.Range, p.Observable, "The expression to bound", model.Input, model.Time, model.Uncertain)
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
		r.log.Fault(n.Range, "Write it as "+key+": "+map[string]string{"discount": "0.5", "horizon": "10"}[key]+".",
			"The %s must be above 0.", key)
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
			r.log.Fault(n.Range, "Write it as discount: 0.9.",
				"The discount of a map must lie strictly between 0 and 1.")
		}
	}
}

func (r *reader) readHorizon() {
	if !r.hasHorizon() {
		return
	}
	horizon, n := r.positive("horizon")
	if _, isWhole := wholeValue(poly.Constant(horizon)); r.problem.IsMap && !isWhole {
		r.log.Fault(n.Range, "Write it as horizon: 5.",
			"The horizon of a map counts its steps, so it must be a whole number.")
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
			r.log.Notice(r.setting("degree").Value, "", "The degree must be even, and is raised to %d.",
				p.Settings.Degree)
		}
	case len(r.settings["degree"]) == 0 && d != nil && (r.indexed || r.isTranslated(d.at)) &&
		d.kind == definitionKind && !d.used && r.mentions["d"] == 1:
		r.order, p.Places["degree"] = d, r.span(d.node.Range)
		p.Settings.Degree = 2 * r.count(d.body, "The order d", 1, MaxDegree/2)
		p.Parameters = slices.DeleteFunc(p.Parameters, func(p model.Parameter) bool { return p.Name == "d" })
		r.log.Notice(d.at, "", "d is read as the order of the relaxation, so the degree is %d.", p.Settings.Degree)
	}
}

// readEffort comes after the degree, since a text that states one asks for that one relaxation.
func (r *reader) readEffort() {
	p := r.problem
	searches := p.Question.Traits().Searches
	if p.Settings.Degree == 0 || searches {
		p.Settings.Effort = defaultEffort
	}
	if r.says("effort", automatic) || r.single("effort") == nil {
		return
	}
	n := r.single("effort")
	effort, ok := r.constant(n, nil, "The effort")
	switch seconds := effort.Float(); {
	case !ok:
	case seconds < 0 || seconds > maxEffort:
		r.log.Fault(n.Range, "", "The effort must lie between 0 and %d seconds.", maxEffort)
	case seconds == 0 && searches:
		r.log.Notice(n.Range, "", "The question %s always searches, so the effort is %d.", p.Question, defaultEffort)
	default:
		p.Settings.Effort = seconds
	}
}

// readTitle takes the key, or else the first heading. A heading made of the problem's own names is a slip.
func (r *reader) readTitle() {
	title := ""
	for i, heading := range r.file.Headings {
		words := strings.FieldsFunc(heading.Text, func(c rune) bool { return strings.ContainsRune(" \t-(),.:;/", c) })
		givesValue := len(words) > 0 && r.symbols[words[0]] != nil &&
			strings.ContainsAny(heading.Text[len(words[0]):], "0123456789")
		if givesValue || r.program != nil ||
			!slices.ContainsFunc(words, func(word string) bool { return r.isProse(word, heading.Range) }) {
			r.log.Fault(heading.Range, "It needs one of =, <=, >= and in. A title goes after title:.",
				"This is not an equation, a constraint or a setting.")
		} else if question := questionIn(words); question != "" && !r.has("find") {
			r.log.Fault(heading.Range, "Write find: "+question+" to ask it, or put it after title:.",
				"This could be a title or the question.")
			r.log.Offer(heading.Range, r.replacing(heading.Range, "find: "+question),
				r.replacing(heading.Range, "title: "+heading.Text))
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

// questionWords gives the question that each word of its usual names points to, or "".
var questionWords = map[string]model.Question{
	"attractor": model.Attractor, "attraction": model.Basin, "basin": model.Basin, "roa": model.Basin,
	"invariant": model.Invariant, "mpi": model.Invariant, "stability": model.Stability, "stable": model.Stability,
	"lyapunov": model.Stability, "safety": model.Safety, "safe": model.Safety, "barrier": model.Safety,
	"cycle": model.Cycle, "orbit": model.Cycle,
	"global": "", "region": "", "domain": "", "of": "", "the": "", "a": "", "set": "", "maximum": "", "maximal": "",
	"positively": "", "function": "", "limit": "", "periodic": "", "find": "", "compute": "", "origin": "",
}

// questionIn returns the question that a heading names, if it says nothing else.
func questionIn(words []string) (question string) {
	for _, word := range words {
		q, ok := questionWords[strings.ToLower(word)]
		if !ok {
			return ""
		}
		question = cmp.Or(question, string(q))
	}
	return question
}

func (r *reader) isProse(word string, at place) bool {
	if len(word) > syntax.MaxNameLength {
		return true
	}
	_, ways := r.split(&node{Range: at, Text: word}, nil)
	return len(word) > 2 && ways == 0 && r.symbols[word] == nil && arities[word] == 0 &&
		(word[0] < '0' || word[0] > '9') && word != "and"
}
