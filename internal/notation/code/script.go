package code

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// The systems that a script gives with no function: equations, rates by name, and vectors.

func isDifferential(v value) bool {
	r, ok := v.(*relation)
	return ok && !r.isRule && holdsRate(r.left, r.right)
}

// noteEquations looks at the value of a statement.
func (m *machine) noteEquations(v value) {
	if isDifferential(v) && !slices.Contains(m.equations, v) {
		m.equations, m.steps = append(m.equations, v), m.steps+len(m.equations)/16
	} else if a, ok := v.(*array); ok && len(a.cells) > 0 && !isKnown(*a.cells[0]) {
		if leaves := m.leaves(a); slices.ContainsFunc(leaves, isDifferential) {
			m.noteList(system{rank: namedRank, name: "the equations", motion: isFlow}, a)
			m.listedEquations = append(m.listedEquations, leaves...)
		} else if why := firstUnknown(leaves...); why != nil && m.Language == XPPAUT {
			m.note(&system{why: why})
		}
	}
}

// noteList reads a list of differential equations. It may hold initial conditions, and values of other symbols.
func (m *machine) noteList(s system, list value) {
	leaves := m.leaves(list)
	if m.isMap {
		s.motion = isMap
	}
	s.aliases = map[string]*term{}
	var others []*relation
	for _, leaf := range leaves {
		r, _ := leaf.(*relation)
		if r == nil || r.isRule {
			s.why = cmp.Or(s.why, firstUnknown(leaf), unknownAt(s.at, "", "Not all of these are equations."))
			continue
		}
		left, _ := r.left.(*term)
		right, _ := r.right.(*term)
		switch why := firstUnknown(r.left, r.right); {
		case why != nil && why.isInitial && !isDifferential(r):
		case left == nil || right == nil:
			s.why = cmp.Or(s.why, why, unknownAt(r.at, "Write an equation for each state.",
				"The sides of this equation are not single values."))
		case isDifferential(r):
			s.equations, s.at = append(s.equations, [2]*term{left, right}), cmp.Or(s.at, r.at)
		default:
			others = append(others, r)
		}
	}
	s.holds(func(t *term) bool {
		if t.op == rateOp && t.kids[0].op == symbolOp && !s.hasState(t.kids[0].text) {
			s.states = append(s.states, ownState(t.kids[0]))
		}
		return false
	})
	for _, r := range others {
		switch left := r.left.(*term).bare(); {
		case left.op == symbolOp && s.hasState(left.family): // x[1] == 0, at time 1
		case left.op == symbolOp && !s.hasState(left.text) && s.aliases[left.text] == nil:
			s.aliases[left.text] = r.right.(*term)
		default:
			s.why = cmp.Or(s.why, unknownAt(r.at, "Solve it for one of its symbols.",
				"Corral cannot take an algebraic equation among the differential ones."))
		}
	}
	if slices.ContainsFunc(leaves, isDifferential) || s.why != nil && m.Language == Mathematica {
		m.note(&s)
	}
}

func (s *system) hasState(symbol string) bool {
	return slices.ContainsFunc(s.states, func(other state) bool { return other.symbol.text == symbol })
}

func ownState(symbol *term) state { return state{symbol, []string{plain(symbol.text)}} }

// readScript notes the systems that the variables hold when the script ends.
func (m *machine) readScript() {
	if alone := slices.DeleteFunc(m.equations,
		func(v value) bool { return slices.Contains(m.listedEquations, v) }); len(alone) > 0 {
		m.noteList(system{rank: namedRank, name: "the equations", motion: isFlow}, m.flat(cellsOf(alone), list))
	}
	type variable struct {
		name string
		value
	}
	var variables []variable
	for _, name := range m.globals.order {
		variables = append(variables, variable{name, *m.globals.cells[name]})
		if o, ok := (*m.globals.cells[name]).(*object); ok {
			for _, field := range o.order {
				variables = append(variables, variable{field, *o.cells[field]})
			}
		}
	}
	rates := map[motion]*system{isFlow: {motion: isFlow}, isMap: {motion: isMap}}
	for _, v := range variables {
		entries, why := m.vector(place{}, v.value)
		if base, is := rateBase(v.name); why != nil && is != 0 {
			m.addRate(rates[is], base, v.value)
		} else if why == nil && len(entries) > 0 &&
			!slices.ContainsFunc(entries, func(v value) bool { return !isSymbol(v) }) && v.name != "f" && is == 0 {
			m.orders = slices.Insert(m.orders, 0, termsOf(entries))
		}
	}
	if m.returned != nil {
		m.readVector("the returned vector", m.returned)
		return
	}
	for _, v := range variables {
		if m.steps += 4; m.steps < MaxSteps {
			m.readVector(v.name, v.value)
		}
	}
	for _, s := range []*system{rates[isFlow], rates[isMap]} {
		isUsed := func(x state) bool {
			return m.own.Ranged[x.names[0]] || slices.ContainsFunc(s.rates, func(rate *term) bool {
				return rate.holds(func(t *term) bool { return t.op == symbolOp && t.text == x.symbol.text })
			})
		}
		if s.rank, s.name = namedRank, "the equations"; s.why != nil {
			m.lastResort = cmp.Or(m.lastResort, s.why)
		} else if slices.ContainsFunc(s.states, isUsed) {
			s.setRates(s.rates)
			m.note(s)
		}
	}
}

func termsOf(values []value) (terms []*term) {
	for _, v := range values {
		if t, ok := v.(*term); ok {
			terms = append(terms, t)
		}
	}
	return terms
}

// addRate takes dx = ..., where x is a symbol.
func (m *machine) addRate(s *system, base string, v value) {
	var symbol *term
	for _, t := range m.sortedSymbols() {
		if plain(t.text) == base && m.isFree(t) {
			symbol = t
		}
	}
	if symbol == nil && m.own.Ranged[base] && m.globals.get(base) == nil {
		symbol = m.symbol(place{}, base)
	}
	if rate, ok := v.(*term); symbol != nil && ok {
		s.states, s.rates, s.at = append(s.states, ownState(symbol)), append(s.rates, rate), cmp.Or(s.at, rate.at)
	} else if why := firstUnknown(v); symbol != nil && why != nil {
		s.states, s.rates, s.why = append(s.states, ownState(symbol)), append(s.rates, symbol), why
	}
}

func (m *machine) sortedSymbols() (symbols []*term) {
	for _, t := range m.symbols {
		symbols = append(symbols, t)
	}
	m.steps += len(symbols)
	slices.SortFunc(symbols,
		func(a, b *term) int { return cmp.Or(a.at.Start-b.at.Start, strings.Compare(a.text, b.text)) })
	return symbols
}

func (m *machine) isFree(symbol *term) bool {
	name := plain(symbol.text)
	return name != "t" && !m.own.Inputs[name] && !m.own.Defined[name] &&
		(m.own.Ranged[name] || m.meaning(symbol) == nil)
}

// meaning returns the value that the program gives a symbol elsewhere, or nil.
func (m *machine) meaning(symbol *term) value {
	if symbol.family != "" {
		a, ok := cmp.Or(m.ruled[symbol.family], m.globals.get(symbol.family)).(*array)
		if i := symbol.index - m.origin(); ok && a.isVector() && 0 <= i && i < len(a.cells) && !isSymbol(*a.cells[i]) {
			return cmp.Or(a.lost, *a.cells[i])
		}
	}
	global := cmp.Or(m.globals.get(symbol.text), m.globals.get(plain(symbol.text)))
	if isSymbol(global) && global.(*term).bare().text == symbol.text {
		global = nil
	}
	if rule, ok := m.ruled[symbol.text].(*term); ok && isKnown(global) && global.(*term).hash != rule.hash {
		return unknownAt(rule.at, "Delete one of the two.",
			"%s has this value in a rule, and another outside it.", symbol.text)
	}
	return cmp.Or(m.ruled[symbol.text], global, m.defaults[symbol.text])
}

// NamesFlow reports whether the name of a vector is the paper's f, or that of a derivative.
func NamesFlow(name string) bool {
	base, is := rateBase(name)
	return name == "f" || is == isFlow && len(base) <= 2 || saysFlow(name, nil)
}

// readVector takes a vector of expressions in symbols as a right side.
func (m *machine) readVector(name string, v value) {
	base, is := rateBase(name)
	s := &system{name: name, isVector: true}
	if NamesFlow(name) {
		s.rank, s.motion = namedRank, isFlow
	} else if is == isMap {
		s.rank, s.motion = namedRank, isMap
	}
	entries, _ := m.vector(place{}, v)
	why := cmp.Or(firstUnknown(v), firstUnknown(entries...))
	if why != nil && s.rank == namedRank {
		m.lastResort = cmp.Or(m.lastResort, why)
	}
	rates := termsOf(entries)
	if why != nil || len(rates) == 0 || len(rates) < len(entries) || name == "g" || holdsRate(v) ||
		s.rank == guessRank && m.returned == nil &&
			!slices.ContainsFunc(entries, func(v value) bool { return !isSymbol(v) }) {
		return
	}
	var free []*term
	seen := map[*term]bool{}
	for _, rate := range rates {
		s.at = cmp.Or(s.at, rate.at)
		rate.walk(seen, func(t *term) {
			if m.steps++; t.op == symbolOp && m.isFree(t) {
				free = append(free, t)
			}
		})
	}
	if len(free) == 0 {
		return
	}
	for _, symbol := range m.statesOf(free, len(rates), base) {
		s.states = append(s.states, ownState(symbol))
	}
	if len(s.states) == 0 {
		s.isMisfit = true
		s.why = unknownAt(s.at, "Index the states as one vector, or give each an equation such as x' = y.",
			"It is not clear which state each entry of this vector belongs to.")
	} else if s.setRates(rates); m.namesRates(s) {
		s.rank, s.motion = namedRank, isFlow
	}
	m.note(s)
}

// statesOf finds the n states among the symbols of a vector: a list that the program has made, or one family.
func (m *machine) statesOf(free []*term, n int, base string) []*term {
	isAmong := func(order []*term) bool {
		return slices.ContainsFunc(order, func(t *term) bool {
			return slices.ContainsFunc(free, func(f *term) bool { return f.text == t.bare().text })
		})
	}
	for _, order := range append(slices.Clone(m.orders), slices.Concat(m.orders...)) {
		var states []*term
		for _, t := range order {
			if m.steps += len(free)/16 + 1; m.isFree(t.bare()) && m.steps < MaxSteps {
				states = append(states, t.bare())
			}
		}
		if len(states) == n && isAmong(states) {
			return states
		}
	}
	families := map[string][]*term{}
	for _, t := range free {
		if stem := strings.TrimRight(t.text, "0123456789"); stem != t.text {
			families[stem] = append(families[stem], t)
		}
	}
	for stem, members := range families {
		if len(families) > 1 && strings.TrimSuffix(stem, "_") != base {
			continue
		}
		origin := m.origin()
		if members[0].family == "" { // x1, x2 or x0, x1
			origin = map[bool]int{false: 1}[slices.ContainsFunc(members,
				func(t *term) bool { return t.text == stem+"0" })]
		}
		var states []*term
		for i := origin; i < origin+n; i++ {
			if states = append(states, m.symbol(members[0].at, stem+strconv.Itoa(i))); members[0].family != "" {
				states[i-origin] = m.member(members[0].at, members[0].family, i)
			}
		}
		if !slices.ContainsFunc(members, func(t *term) bool {
			return !slices.ContainsFunc(states, func(s *term) bool { return s.text == t.text })
		}) {
			return states
		}
	}
	return nil
}
