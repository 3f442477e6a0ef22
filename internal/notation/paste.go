package notation

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/code"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// read reads a text in its language. Where nothing shows which that is, it reads it in each that writes vectors
// so, and they must agree.
func read(text string) *reader {
	evidence := code.Detect(text)
	if evidence.Language != "" {
		r := readAs(text, evidence.Language)
		if r.program != nil && !r.has("language") && (r.failed() || r.givesMotion && len(r.program.Strange) > 0) {
			if own := readAs(text, code.Corral); !own.failed() &&
				spellsMotion(own.file) { // a title or a name only looked like code
				return own
			}
		}
		return r
	}
	own := readAs(text, code.Corral)
	isDoubt := func(fault syntax.Remark) bool { return strings.Contains(fault.Cause, " could ") }
	isOwn := spellsMotion(own.file) || slices.ContainsFunc(own.log.Faults, isDoubt)
	if isOwn && !(own.failed() && evidence.IsProgram) || own.refused && !evidence.IsProgram {
		return own
	}
	readings := []*reader{own}
	for _, language := range evidence.Rivals {
		if r := readAs(text, language); evidence.IsProgram || r.usesAll() {
			readings = append(readings, r)
		}
	}
	good := slices.DeleteFunc(slices.Clone(readings), (*reader).failed)
	if len(good) == 0 && evidence.IsProgram {
		return slices.MinFunc(readings[1:], func(a, b *reader) int { return a.distance() - b.distance() })
	} else if len(good) == 0 {
		return own
	}
	for _, other := range good[1:] {
		good[0].checkAgrees(other)
	}
	return good[0]
}

func (r *reader) failed() bool { return len(r.log.Faults) > 0 }

// distance says how far a program with faults is from being in its language.
func (r *reader) distance() int {
	if r.translation != nil || len(r.log.Faults[0].Fixes) > 0 {
		return 2 * len(r.program.Strange)
	}
	return 2*len(r.program.Strange) + 1
}

// usesAll reports whether the system depends on every line of the program, so that nothing typed is left out.
func (r *reader) usesAll() bool {
	if r.translation == nil || len(r.program.Strange) > 0 {
		return false
	}
	used := r.usedLines()
	return !slices.ContainsFunc(r.program.Statements(), func(at place) bool {
		_, isUsed := slices.BinarySearch(used, r.span(at).Line)
		return !isUsed
	})
}

// checkAgrees refuses a text that two languages read differently.
func (r *reader) checkAgrees(other *reader) {
	ours, theirs := equationsOf(r.problem), equationsOf(other.problem)
	if slices.Equal(ours, theirs) {
		return
	}
	i := 0
	for i+1 < min(len(ours), len(theirs)) && ours[i] == theirs[i] {
		i++
	}
	at := r.states[0].at
	r.log.Fault(at, "Add the line language: "+string(r.language)+" or language: "+string(other.language)+".",
		"Nothing shows the language, and it matters: %s has %s, and %s has %s.",
		r.language, shorten(ours[i], 80), other.language, shorten(theirs[i], 80))
	var fixes []model.Fix
	for _, language := range []code.Language{r.language, other.language} {
		fixes = append(fixes,
			model.Fix{Label: "It is " + string(language), Set: []string{"language=" + string(language)}})
	}
	r.log.Offer(at, fixes...)
}

// equationsOf writes the dynamics in a form that does not depend on the order of the variables.
func equationsOf(p *model.Problem) (equations []string) {
	names := p.Names()
	for i, v := range p.Variables {
		if v.Lift != nil {
			names[i] = "(" + v.Name + ")"
		}
	}
	for i, rate := range p.Dynamics {
		var terms []string
		for _, term := range rate.Terms() {
			factors := strings.Split(poly.New(poly.Term{Monomial: term.Monomial, Coefficient: poly.Int(1)}).Text(names),
				"*")
			slices.Sort(factors)
			terms = append(terms, strings.TrimSuffix(NumberText(term.Coefficient)+"*"+strings.Join(factors, "*"), "*1"))
		}
		slices.Sort(terms)
		sign := map[bool]string{false: "' = ", true: "+ = "}[p.IsMap]
		equations = append(equations, names[i]+sign+strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- "))
	}
	slices.Sort(equations)
	return equations
}

// translate makes the text to be read of a program: its lines in Corral's notation, each at its place, and after
// them the translation of the rest.
func (r *reader) translate() {
	text := r.problem.Text
	r.program = code.Parse(text, r.language)
	blanked := []byte(text)
	for i, c := range blanked {
		if c != '\n' {
			blanked[i] = ' '
		}
	}
	for _, at := range r.program.Own {
		copy(blanked[at.Start:], text[at.Start:at.End])
	}
	r.text = string(blanked)
	r.file = syntax.Parse(r.text+"\n", &syntax.Log{})
	own := r.ownLines()
	r.givesMotion = own.HasMotion
	if r.translation = r.program.Translate(own, r.log); r.translation != nil {
		r.text += "\n;\n" + r.translation.Text
	}
}

// spellsMotion reports whether a file has an equation with a prime, a dot or the + of a map.
func spellsMotion(file *syntax.File) (found bool) {
	for _, s := range file.Statements {
		for _, item := range s.Items {
			if equation, _ := core(item); s.Key.Text == "" && equation.Op == syntax.Relation &&
				equation.Kids[1].Join == "=" {
				equation.Kids[0].Walk(func(n *node) {
					found = found ||
						n.Op != syntax.List && (n.Primes > 0 || n.Next)
				})
			}
		}
	}
	return found && !file.SpeltOut
}

// ownLines gathers what the lines in Corral's notation say about names.
func (r *reader) ownLines() code.Own {
	own := code.Own{
		Mentioned: map[string]bool{}, Indexed: map[string]bool{}, Ranged: map[string]bool{}, Inputs: map[string]bool{},
		Defined: map[string]bool{}, HasMotion: spellsMotion(r.file),
	}
	for _, s := range r.file.Statements {
		switch key := s.Key.Text; {
		case len(s.Tokens) == 0:
		case key == "time":
			own.Time, own.TimeAt = strings.ToLower(s.Tokens[0].Text), s.Range
		case key == "system":
			own.System, own.SystemAt = s.Tokens[0].Text, s.Range
		case key == "find" || len(valuesOf(key)) < 2:
			for _, item := range s.Items {
				noteNames(&own, key, item)
			}
		}
	}
	return own
}

func noteNames(own *code.Own, key string, item *node) {
	indices := map[string]bool{}
	item.Walk(func(n *node) {
		if n.Op == syntax.Loop {
			indices[n.Text] = true
		} else if n.Op == syntax.Ref && !indices[n.Text] && arities[n.Text] == 0 {
			own.Mentioned[n.Text], own.Indexed[n.Text] = true, own.Indexed[n.Text] || len(n.Kids) > 0
		}
	})
	relation, _ := core(item)
	if left, _, isEquation := sides(relation); isEquation && key == "" && left.Op == syntax.Ref {
		own.Defined[left.Text] = true
		return
	} else if relation.Op == syntax.Relation && relation.Kids[1].Join == "in" {
		relation = relation.Kids[0]
	}
	names := map[string]map[string]bool{"": own.Ranged, "input": own.Inputs, "uncertain": own.Inputs}[key]
	relation.Walk(func(n *node) {
		if names == nil || n.Op != syntax.Ref || indices[n.Text] || arities[n.Text] > 0 || n.Text == "pi" {
			return
		}
		names[n.Text] = true
		for _, list := range n.Kids {
			list.Walk(func(index *node) {
				if last, err := strconv.Atoi(index.Text); err == nil && key == "" && last <= MaxStates {
					own.Last = max(own.Last, last)
				}
			})
		}
	})
}

// isTranslated reports whether a place lies in the translation, and not in the text as typed.
func (r *reader) isTranslated(at place) bool { return at.Start > len(r.problem.Text) }

// typed returns the place in the text as typed that a place comes from.
func (r *reader) typed(at place) place {
	if !r.isTranslated(at) {
		return place{Start: at.Start, End: min(at.End, len(r.problem.Text))}
	}
	offset := len(r.text) - len(r.translation.Text)
	return r.translation.Source(place{Start: at.Start - offset, End: at.End - offset})
}

func (r *reader) span(at place) model.Span { return r.lines.span(r.typed(at)) }

// valuePlace returns where the value of a definition was typed, alone or with its slider. It is empty for one
// that the program computes.
func (r *reader) valuePlace(s *symbol, withSlider bool) place {
	switch {
	case r.isTranslated(s.at):
		return r.translation.Values[s.name][map[bool]int{true: 1}[withSlider]]
	case withSlider && s.slider != nil:
		return s.body.To(s.slider.Range)
	}
	return s.body.Range
}

func (r *reader) usedLines() []int {
	lines := map[int]bool{}
	for _, at := range slices.Concat(r.translation.Used, r.program.Own) {
		first, _ := slices.BinarySearch(r.lines.starts, at.Start+1)
		last, _ := slices.BinarySearch(r.lines.starts, max(at.Start+1, at.End))
		for line := first; line <= min(last, first+mostLines) && at.End > 0; line++ {
			lines[line] = true
		}
	}
	return slices.Sorted(maps.Keys(lines))
}

// OwnText returns pasted code as the same problem in Corral's notation. It is "" for a text that is that already.
func (p *Document) OwnText() string {
	r := p.reader
	if r.translation == nil {
		return ""
	}
	text := r.translation.Text
	if r.order != nil {
		text = text[:r.order.at.Start-len(r.text)+len(text)] + "degree: " + strconv.Itoa(p.typedDegree) + "\n"
	}
	for _, s := range r.file.Statements {
		if !r.isTranslated(s.Range) && !slices.Contains([]string{"language", "system", "time"}, s.Key.Text) {
			text += r.text[s.Start:s.End] + "\n"
		}
	}
	return text
}
