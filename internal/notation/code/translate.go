package code

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
)

// Own is what the lines in Corral's notation say that bears on the program. Its names are plain.
type Own struct {
	Mentioned map[string]bool
	Indexed   map[string]bool // written with a bracket after them
	Ranged    map[string]bool // in the constraints of X
	Inputs    map[string]bool // and the uncertain parameters
	Defined   map[string]bool // given a value or an equation
	Last      int             // the highest index in the constraints of X
	HasMotion bool            // they give the system, and the program only its parameters

	Time, System     string // the values of those keys
	TimeAt, SystemAt place
}

func plain(name string) string { return syntax.Plain(name) }

func (p *Program) run(own Own, wanted string, size int) *machine {
	m := &machine{
		Program: p, own: own, globals: newScope(nil), symbols: map[string]*term{}, frame: &frame{},
		active: map[*node]int{},
	}
	m.findings = findings{
		called: map[*node]bool{}, ranks: map[*node]int{}, observed: map[*node]*system{}, escapes: map[*node]*unknown{},
		isDeclared: map[string]bool{}, defaults: map[string]value{}, ruled: map[string]value{},
		growing: map[*array]bool{},
	}
	if wanted != "" {
		*m.globals.own(wanted) = m.vectorOfSymbols(place{}, wanted, size)
	}
	m.eval(p.body, m.globals)
	if m.frame = (&frame{}); m.wanted != "" && wanted == "" {
		return p.run(own, m.wanted, m.wantedSize)
	}
	if own.HasMotion {
		return m
	}
	if m.runUncalled(); !m.hasRank(solverRank) || own.System != "" {
		m.readUncalled()
		m.readComponents()
		m.readScript()
	}
	return m
}

// Translate writes the system that the program holds in Corral's notation. It returns nil after a fault.
func (p *Program) Translate(own Own, log *syntax.Log) *Translation {
	if p.isTooLong {
		log.TooManyTokens(place{})
		return nil
	} else if why := p.unclosed; why != nil {
		log.Fault(why.at, why.mend, "%s", why.cause)
		return nil
	}
	m, s := p.run(own, "", 0), &system{}
	if !own.HasMotion {
		if s = m.choose(log); s == nil {
			return nil
		}
	}
	why := s.why
	if why == nil && m.steps >= MaxSteps {
		why = m.tooLong(place{})
	}
	if why != nil {
		log.Fault(why.at, why.mend, "%s", why.cause)
		return nil
	} else if !own.HasMotion && !m.decideMotion(s, log) {
		return nil
	}
	for _, at := range p.Strange {
		log.Notice(at, "Begin it with # to silence this.",
			"This is not %s, as far as Corral knows it. The system does not depend on it.", p.Language)
	}
	return m.write(s, log)
}

func (m *machine) lineOf(at place) int { return 1 + strings.Count(m.text[:at.Start], "\n") }

// contenders returns the systems that have an equal claim to be the one that is meant.
func (m *machine) contenders() []*system {
	all := slices.Clone(m.systems)
	keep := func(test func(*system) bool) {
		if slices.ContainsFunc(all, test) {
			all = slices.DeleteFunc(all, func(s *system) bool { return !test(s) })
		}
	}
	keep(func(s *system) bool { return s.name == m.own.System && s.name != "" })
	keep(func(s *system) bool { return !s.isMisfit || s.rank == solverRank })
	keep(func(s *system) bool { return m.fitsConstraints(s) || s.rank == solverRank })
	for rank := solverRank; rank > guessRank; rank-- {
		keep(func(s *system) bool { return s.rank >= rank })
	}
	keep(m.fitsConstraints)
	callers := slices.Clone(all)
	keep(func(s *system) bool { // a function that another one completes
		return s.rank == solverRank || !slices.ContainsFunc(callers, func(other *system) bool {
			isRival := s.why == nil && m.isComplete(s) && s.rank == namedRank && len(s.states) == len(other.states)
			return other.node != s.node && other.callees[s.node] && !isRival
		})
	})
	if !slices.ContainsFunc(all,
		func(s *system) bool { return s.why != nil || s.rank == solverRank || s.name != all[0].name }) {
		keep(m.isComplete)
	}
	return all
}

// fitsConstraints reports whether the constraints of X speak of the states of a system, and of nothing else that
// the program leaves open.
func (m *machine) fitsConstraints(s *system) bool {
	names := slices.Clone(s.vectors)
	for i, state := range s.states {
		names = append(names, state.names...)
		if names = append(names, plain(state.symbol.family)); len(s.states) <= mostTried {
			for _, vector := range s.vectors {
				names = append(names, syntax.Subscript(vector, strconv.Itoa(i+m.origin())))
			}
		}
	}
	fits := len(s.states) == 0
	for name := range m.own.Ranged {
		if isState := slices.Contains(names, name); !isState && s.locals[name] == nil && !m.own.Defined[name] &&
			!isKnown(m.globals.get(name)) && len(s.states) > 0 {
			return false
		} else if isState {
			fits = true
		}
	}
	return fits
}

func (m *machine) isComplete(s *system) bool {
	return !s.holds(func(t *term) bool {
		return t.op == symbolOp && !s.hasState(t.text) && s.aliases[t.text] == nil && m.isFree(t)
	})
}

func (m *machine) choose(log *syntax.Log) *system {
	all := m.contenders()
	read := slices.DeleteFunc(slices.Clone(all), func(s *system) bool { return s.why != nil })
	number, err := strconv.Atoi(m.own.System)
	isShapeless := len(all) == 0 || all[0].isMisfit && all[0].rank == guessRank
	isGuess := !isShapeless && all[0].rank == guessRank && (all[0].why != nil || all[0].node == nil)
	switch isWeak := isShapeless || isGuess || all[0].isMisfit && all[0].rank < solverRank; {
	case isWeak && cmp.Or(m.foreign, m.lastResort) != nil:
		return &system{why: cmp.Or(m.lastResort, m.foreign)}
	case isWeak && m.steps >= MaxSteps:
		return &system{}
	case isWeak && len(m.Strange) > 0 && m.firstMistake() != nil:
		return &system{why: m.firstMistake()}
	case isShapeless:
		log.Fault(place{},
			"Corral reads a function of time and the state, a vector f = [...], equations for derivatives, or a "+
				"loop over steps.",
			"The text is read as %s, and nothing in it gives the rates of all its states.", m.Language)
		return nil
	case len(read) == 0:
		return all[0]
	case err == nil && 1 <= number && number <= len(read):
		return read[number-1]
	case len(all) == 1 && (m.own.System == "" || m.own.System == all[0].name):
		return all[0]
	}
	var labels []string
	var fixes []model.Fix
	for i, s := range read[:min(len(read), mostSystems)] {
		label := fmt.Sprintf("%s on line %d%s", s.name, m.lineOf(s.at), differences(s, read))
		labels = append(labels, fmt.Sprintf("%d for %s", i+1, label))
		fixes = append(fixes, model.Fix{Label: "Take " + label, Set: []string{"system=" + strconv.Itoa(i+1)}})
	}
	at, cause := read[0].at, "The text has several systems."
	if i := slices.IndexFunc(all, func(s *system) bool { return s.why != nil }); i >= 0 {
		cause += fmt.Sprintf(" That on line %d cannot be read: %s", m.lineOf(all[i].at), all[i].why.cause)
	}
	if m.own.System != "" && !slices.ContainsFunc(all, func(s *system) bool { return s.name == m.own.System }) {
		at, cause = m.own.SystemAt, "The text has no such system."
	}
	log.Fault(at, "Choose one with the key system: "+strings.Join(labels, "; ")+".", "%s", cause)
	log.Offer(at, fixes...)
	return nil
}

// firstMistake returns why the first statement with a value in it could not be parsed.
func (m *machine) firstMistake() (why *unknown) {
	m.body.walk(func(n *node) bool {
		if why == nil && n.kind == opaqueNode && n.mentions != nil && strings.ContainsAny(m.text[n.Start:n.End], "=(") {
			why = unknownAt(n.place, "", "No system is found, and this line is not understood. %s", n.text)
		}
		return why == nil
	})
	return why
}

// differences names the constants in which a system differs from the others of its name.
func differences(s *system, all []*system) string {
	constants := func(s *system) (found []*term) {
		s.holds(func(t *term) bool {
			if t.op == namedOp && t.isKnown && len(found) < 50 &&
				!slices.ContainsFunc(found, func(u *term) bool { return u.text == t.text }) {
				found = append(found, t)
			}
			return false
		})
		return found
	}
	var parts []string
	for _, t := range constants(s) {
		if len(parts) < 3 && slices.ContainsFunc(all, func(other *system) bool {
			return other.name == s.name && slices.ContainsFunc(constants(other),
				func(u *term) bool { return u.text == t.text && u.value != t.value })
		}) {
			parts = append(parts, fmt.Sprintf("%s = %.6g", t.text, t.value))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " with " + strings.Join(parts, ", ")
}

// decideMotion takes the key "time", or asks for it.
func (m *machine) decideMotion(s *system, log *syntax.Log) bool {
	stated := map[string]motion{"continuous": isFlow, "discrete": isMap}[m.own.Time]
	switch isCertain := s.rank == solverRank || s.rank == loopRank && s.motion != 0 || s.rates == nil; {
	case stated != 0 && stated != s.motion && isCertain:
		log.Fault(m.own.TimeAt, "Delete this key.", "The program has a %s.",
			map[motion]string{isFlow: "flow", isMap: "map"}[s.motion])
		return false
	case stated != 0:
		s.motion = stated
	case s.motion == 0:
		syntax.AskForTime(log, s.at, s.name)
	}
	return s.motion != 0
}
