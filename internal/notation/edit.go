package notation

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"corral/internal/model"
	"corral/internal/notation/syntax"
)

// Edit returns the text with a parameter or a key changed in place, or with the key added.
// A parameter keeps its slider, and an empty value removes a key. The text may have faults.
func Edit(text, key, value string) (string, error) {
	return override(text, []string{key + "=" + value})
}

// Apply returns the text with one of its faults' fixes made.
func Apply(text string, fix model.Fix) (string, error) {
	if at := fix.Replace; at != nil {
		lines := newLocator(text)
		start := lines.offsetOf(at.Line, at.Column)
		text = text[:start] + at.Text + text[max(start, lines.offsetOf(at.EndLine, at.EndColumn)):]
	}
	return override(withLines(text, fix.Append), fix.Set)
}

func withLines(text string, lines []string) string {
	if len(lines) == 0 {
		return text
	}
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text + strings.Join(lines, "\n") + "\n"
}

// Statements returns where a text gives a key: the first byte of each statement, and the one past its last.
func Statements(text, key string) (places [][2]int) {
	for _, s := range read(text).settings[key] {
		places = append(places, [2]int{s.Range.Start, s.Range.End})
	}
	return places
}

// ValuePlace returns the bytes of p.Text that Edit replaces by a parameter's new value, if that is all it does.
func (p *Document) ValuePlace(parameter string) (start, end int, ok bool) {
	s := p.reader.parameter(parameter)
	if s == nil || isChained(s) {
		return 0, 0, false
	}
	at := p.reader.valuePlace(s, false)
	return at.Start, at.End, true
}

// A change puts text in the place of a stretch of the source.
type change struct {
	place
	text string
}

// An editor gathers the changes to one text.
type editor struct {
	*reader
	changes []change
	added   []string
	values  map[*symbol]string // of the parameters that have been set
}

// override applies changes of the form "key=value". The last one of a key counts.
func override(text string, overrides []string) (string, error) {
	if len(overrides) == 0 {
		return text, nil
	}
	if len(text) > MaxBytes {
		return "", tooLong()
	}
	e := editor{reader: read(text), values: map[*symbol]string{}}
	var faults model.Faults
	seen := map[string]bool{}
	for _, assignment := range slices.Backward(overrides) {
		key, value, hasValue := strings.Cut(assignment, "=")
		key, value = e.canonical(key), strings.TrimSpace(value)
		quoted := strconv.Quote(shorten(assignment, 40))
		switch parameter := e.parameter(key); {
		case !hasValue:
			faults = append(faults, faultAtStart("Write it as key=value.", "The setting %s has no value.", quoted)...)
		case parameter == nil && !slices.Contains(syntax.Keys, key):
			faults = append(faults,
				faultAtStart(e.overrideMend(key), "The setting %s names neither a key nor a parameter.", quoted)...)
		case !isOneValue(key, value, parameter != nil):
			faults = append(faults, faultAtStart("", "The setting %s does not give one value on one line.", quoted)...)
		case seen[key]:
		case parameter != nil && isChained(parameter):
			e.values[parameter] = value
			e.unchain(parameter)
		case parameter != nil:
			e.setParameter(parameter, value)
		default:
			e.setKey(key, value)
		}
		seen[key] = true
	}
	if slices.Reverse(faults); len(faults) > 0 {
		return "", faults
	}
	slices.Reverse(e.added)
	return e.result(), nil
}

// canonical returns the name of the parameter or the key that was typed, as μ for mu or Degree for degree.
func (r *reader) canonical(typed string) string {
	typed = strings.TrimSpace(typed)
	if len(typed) <= 2*syntax.MaxNameLength {
		if tokens := syntax.Parse("_ "+typed, &syntax.Log{}).Tokens; len(tokens) == 2 &&
			r.parameter(tokens[1].Text) != nil {
			return tokens[1].Text
		}
	}
	return strings.ToLower(typed)
}

// parameter returns the definition of a name that has a value of its own in the text, or nil.
func (r *reader) parameter(name string) *symbol {
	if s := r.symbols[name]; s != nil && s.kind == definitionKind && !s.member && s.body.Op != syntax.Bad &&
		(s.body.Op != syntax.Var || s.body.Join != "") && r.valuePlace(s, false).End > 0 {
		return s
	}
	return nil
}

func (r *reader) overrideMend(key string) string {
	names := slices.Clone(syntax.Keys)
	for _, p := range r.problem.Parameters {
		names = append(names, p.Name)
	}
	if near := syntax.Nearest(key, names); near != "" {
		return "Did you mean " + near + "?"
	}
	if parameters := names[len(syntax.Keys):]; len(parameters) > 0 {
		return "The parameters are " + syntax.Listed(parameters, "and") + "."
	}
	return "The keys are " + strings.Join(syntax.Keys, ", ") + "."
}

// isOneValue reports whether a value stays within its statement, whatever follows it.
func isOneValue(key, value string, isParameter bool) bool {
	if len(value) > MaxBytes ||
		strings.ContainsFunc(value, func(c rune) bool { return unicode.IsControl(c) && c != '\t' }) {
		return false
	}
	if isParameter {
		key = "discount"
	}
	file := syntax.Parse(key+": "+value+"\nx = 1", &syntax.Log{})
	if len(file.Statements) != 2 || len(file.Comments) > 0 {
		return false
	}
	items := file.Statements[0].Items
	return !isParameter || len(items) == 1 && (items[0].Op != syntax.Relation || items[0].Kids[1].Join == "in")
}

func (e *editor) setParameter(s *symbol, value string) {
	e.changes = append(e.changes, change{e.valuePlace(s, strings.Contains(value, " in ")), value})
}

// isChained reports whether a parameter shares its value, as in a = b = 1.
func isChained(s *symbol) bool { return len(s.node.Kids) > 2 && s.node.Kids[2].Join == "=" }

// unchain writes a = b = 1 as a = 2, b = 1, so that each can change alone.
func (e *editor) unchain(s *symbol) {
	var parts []string
	for _, other := range e.definitions {
		if other.node != s.node {
			continue
		}
		value := cmp.Or(e.values[other], e.source(s.body.Range))
		if s.slider != nil && !strings.Contains(value, " in ") {
			value += " in " + e.source(s.slider.Range)
		}
		parts = append(parts, e.source(other.at)+" = "+value)
	}
	e.changes = slices.DeleteFunc(e.changes, func(c change) bool { return c.place == s.node.Range })
	e.changes = append(e.changes, change{s.node.Range, strings.Join(parts, ", ")})
}

func (e *editor) setKey(key, value string) {
	statements := e.settings[key]
	switch degree, err := strconv.Atoi(value); {
	case key == "degree" && e.order != nil && err == nil && degree%2 == 0:
		e.setParameter(e.order, strconv.Itoa(degree/2))
	case key == "degree" && e.order != nil && value != "":
		e.changes = append(e.changes, change{e.orderPlace(), "degree: " + value})
	case key == "degree" && e.order != nil:
		e.remove(e.orderPlace())
	case value == "":
	case len(statements) == 0:
		e.added = append(e.added, key+": "+value)
	case len(statements[0].Tokens) == 0:
		e.changes, statements = append(e.changes, change{statements[0].Value, " " + value}), statements[1:]
	default:
		e.changes, statements = append(e.changes, change{statements[0].Value, value}), statements[1:]
	}
	for _, s := range statements {
		e.remove(s.Range)
	}
}

// orderPlace returns where the whole of d = 6 was typed.
func (e *editor) orderPlace() place {
	at := e.valuePlace(e.order, false)
	return place{Start: strings.LastIndexByte(e.problem.Text[:at.Start], 'd'), End: at.End}
}

// remove deletes a statement, and its line if it has one to itself.
func (e *editor) remove(at place) {
	before, after := strings.TrimRight(e.problem.Text[:at.Start], " \t"),
		strings.TrimLeft(e.problem.Text[at.End:], " \t\r")
	if strings.HasPrefix(after, ";") ||
		strings.HasPrefix(after, "\n") && (before == "" || strings.HasSuffix(before, "\n")) {
		at = place{Start: len(before), End: len(e.problem.Text) - len(after) + 1}
	}
	e.changes = append(e.changes, change{at, ""})
}

func (e *editor) result() string {
	slices.SortStableFunc(e.changes, func(a, b change) int { return a.Start - b.Start })
	var text strings.Builder
	done := 0
	for _, c := range e.changes {
		if c.Start >= done || c.text == "" {
			text.WriteString(e.problem.Text[done:max(done, c.Start)] + c.text)
			done = max(done, c.End)
		}
	}
	text.WriteString(e.problem.Text[done:])
	return withLines(text.String(), e.added)
}

// blameOverrides names the override in each fault that lies in its value, since the file does not show it.
func (r *reader) blameOverrides(overrides []string) {
	for _, assignment := range overrides {
		key, _, _ := strings.Cut(assignment, "=")
		key = r.canonical(key)
		at := r.at(key)
		if s := r.parameter(key); s != nil {
			at = s.body.Range
		} else if len(r.settings[key]) == 0 {
			continue
		}
		for i, fault := range r.log.Faults {
			if at.Start <= fault.Start && fault.End <= at.End && !strings.HasPrefix(fault.Cause, "With ") {
				r.log.Faults[i].Cause = "With " + shorten(assignment, 40) + ": " + fault.Cause
			}
		}
	}
}

// FullText returns the text with every setting stated, defaults too, and with the degree of p.Settings.
// It parses to the same problem, whatever the defaults of a later release. A search obeys every stated setting,
// so with an effort it adds only the question and the effort.
func (p *Document) FullText() string {
	e, s := editor{reader: p.reader}, p.Settings
	count := func(n int) string {
		if n == 0 {
			return automatic
		}
		return strconv.Itoa(n)
	}
	state := func(key, value string, applies bool) {
		if applies && len(e.settings[key]) == 0 {
			e.setKey(key, value)
		}
	}
	state("find", string(p.Question), true)
	if s.Effort > 0 {
		state("effort", strconv.FormatFloat(s.Effort, 'f', -1, 64), true)
		return e.result()
	}
	if s.Degree != p.typedDegree || e.order == nil && len(e.settings["degree"]) == 0 {
		e.setKey("degree", count(s.Degree))
	}
	state("auxiliary", count(s.Auxiliary), true)
	state("sparsity", string(s.Sparsity), true)
	state("steps", count(s.Steps[0])+", "+count(s.Steps[1]), true)
	state("rule", string(s.Rule), true)
	state("chordal", string(s.Chordal), true)
	state("discount", NumberText(s.Discount), p.Question.Traits().Discounted)
	state("horizon", none, p.Question == model.Max || p.Question == model.Min)
	state("arrival", string(s.Arrival), p.Question == model.Attraction)
	return e.result()
}
