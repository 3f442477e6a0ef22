package code

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

type motion uint8

const (
	isFlow motion = iota + 1
	isMap
)

// The ranks say how surely something is meant as the system. Only those of the highest compete.
const (
	guessRank  = iota // it has the shape of one
	loopRank          // a loop iterates it
	namedRank         // it has an argument for time, or the name of a derivative
	solverRank        // a solver is given it
)

// mostSystems is as many as a message can offer.
const mostSystems = 12

// A system is one reading of the program's dynamics, or the reason why it cannot be read.
type system struct {
	rank   int
	name   string
	at     place
	node   *node // its function
	motion motion
	why    *unknown

	states    []state
	vectors   []string // the names of the vector of the states
	rates     []*term
	equations [][2]*term
	aliases   map[string]*term // what algebraic equations give
	locals    map[string]*term
	callees   map[*node]bool

	layout          layout
	mass, massValue value
	isMisfit        bool // it is no right side for any number of states
	isUncalled      bool
	formals         int  // of its function
	isVector        bool // it is a variable such as f = [...]
}

type state struct {
	symbol *term
	names  []string
}

// setRates writes the equations x' = f, or M x' = f.
func (s *system) setRates(rates []*term) {
	s.rates, s.equations = rates, nil
	mass, _ := s.massValue.(*array)
	if factor, ok := s.massValue.(*term); ok {
		mass = &array{cells: cellsOf([]value{factor}), rows: 1, columns: 1}
	}
	if s.mass != nil && s.why == nil &&
		(mass == nil || mass.rows != len(rates) || mass.columns != len(rates) || mass.lost != nil) {
		s.why = cmp.Or(firstUnknown(s.massValue),
			unknownAt(s.at, "", "Corral cannot read the mass matrix of this call."))
	}
	for i := 0; i < len(rates) && s.why == nil; i++ {
		left := combined(s.at, rateOp, s.states[i].symbol)
		if mass != nil {
			left = s.weighted(mass, i)
		}
		s.equations = append(s.equations, [2]*term{left, rates[i]})
	}
}

func (s *system) weighted(mass *array, row int) (sum *term) {
	for j, state := range s.states {
		weight, ok := mass.at(row, j).(*term)
		if !ok {
			s.why = unknownAt(s.at, "", "Corral cannot read the mass matrix of this call.")
		} else if product := combined(s.at, "*", weight, combined(s.at, rateOp, state.symbol)); isZero(weight) {
			continue
		} else if sum == nil {
			sum = product
		} else {
			sum = combined(s.at, "+", sum, product)
		}
	}
	if sum == nil {
		s.why = unknownAt(s.at, "", "A row of this mass matrix is zero, and Corral cannot take an algebraic equation.")
	}
	return sum
}

func (s *system) isSame(other *system) bool {
	if s.why != nil || other.why != nil {
		return s.why != nil && other.why != nil && s.why.at == other.why.at
	}
	return (s.motion == other.motion || s.motion == 0 || other.motion == 0) &&
		slices.EqualFunc(s.equations, other.equations,
			func(a, b [2]*term) bool { return a[0].hash == b[0].hash && a[1].hash == b[1].hash })
}

// findings are what a run of the program has shown.
type findings struct {
	trial      *trial
	systems    []*system
	functions  []*function
	classes    []*class
	called     map[*node]bool
	ranks      map[*node]int // of each function; −1 for one that is no right side
	observed   map[*node]*system
	escapes    map[*node]*unknown // the calls that may give a function other arguments
	foreign    *unknown           // a solver has a system that could not be followed
	lastResort *unknown           // why a variable with the name of a right side has no value

	listedEquations []value
	equations       []value // those that stand alone
	returned        value   // by a "return" outside any function
	orders          [][]*term
	isDeclared      map[string]bool
	defaults, ruled map[string]value // of the declared parameters
	growing         map[*array]bool  // the arrays that were never made
	hasConstants    bool             // e is Euler's number

	wanted     string // a name that must be a vector
	wantedSize int
}

func (m *machine) hasRank(rank int) bool {
	return slices.ContainsFunc(m.systems, func(s *system) bool { return s.rank >= rank && s.why == nil })
}

func (m *machine) note(s *system) {
	count := 0
	for i, other := range m.systems {
		if other.isSame(s) {
			if s.rank > other.rank {
				m.systems[i] = s
			}
			return
		} else if other.rank == s.rank && other.node == s.node {
			count++
		}
	}
	if m.steps += len(m.systems); count < mostSystems {
		m.systems = append(m.systems, s)
	}
}

func (m *machine) noteFunction(f *function) {
	if m.trial == nil && len(m.functions) < maxCells {
		m.functions = append(m.functions, f)
	}
}

func (m *machine) noteEscape(v value, why *unknown) {
	if f, ok := v.(*function); ok && m.escapes[f.node] == nil {
		m.escapes[f.node] = why
	}
}

// rateBase reads dx, dxdt, xdot and the like as the derivative of x, and x_new as its next value.
func rateBase(name string) (base string, is motion) {
	name = plain(name)
	letters := strings.TrimRight(name, "0123456789")
	for i, form := range [][2]string{
		{"", "_new"}, {"", "new"}, {"new_", ""}, {"", "_next"}, {"", "next"}, {"next_", ""},
		{"d_", "_dt"}, {"d", "_dt"}, {"d", "dt"}, {"", "_dot"}, {"", "dot"}, {"dot_", ""}, {"dot", ""},
		{"", "_prime"}, {"", "prime"}, {"d_", ""}, {"d", ""},
	} {
		base, hasPrefix := strings.CutPrefix(letters, form[0])
		if base, hasSuffix := strings.CutSuffix(base, form[1]); hasPrefix && hasSuffix && base != "" && name != "dt" {
			return base + name[len(letters):], map[bool]motion{true: isMap, false: isFlow}[i < 6]
		}
	}
	return "", 0
}

func hasWord(name string, words ...string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(name),
		func(c rune) bool { return c == '_' || c == '!' }), func(part string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(part, word) })
	})
}

// saysFlow reports whether a name is that of a derivative of one of the given names, or of a right side.
func saysFlow(name string, states []string) bool {
	base, is := rateBase(name)
	lower := strings.ToLower(name)
	return is == isFlow && (slices.Contains(states, base) || hasSuffix(lower, "dt", "dot")) ||
		strings.Contains(lower, "prim") ||
		hasWord(name, "deriv", "rhs", "ode", "vectorfield", "field", "flow") ||
		hasSuffix(lower, "rhs", "deriv", "derivs")
}

func hasSuffix(s string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(s, suffix) })
}

// rankOf says from its text how surely a function that no solver is given is a right side.
func (m *machine) rankOf(f *function) int {
	if rank, known := m.ranks[f.node]; known {
		return rank
	}
	rank, layouts := guessRank, m.layoutsOf(f)
	var names []string
	for _, formal := range f.formals() {
		names = append(names, plain(formal.text))
	}
	isDriver := f.kids[1].holds(func(n *node) bool {
		m.steps++
		return n.kind == callNode &&
			(solvers[n.kids[0].text] != nil || hasPrefix(n.kids[0].text, "plot", "scatter", "figure", "subplot"))
	})
	switch {
	case len(layouts) == 0 || isDriver || hasPrefix(f.name, "__") && f.name != "__call__" ||
		hasWord(f.name, "jac", "event", "animat"):
		rank = -1
	case slices.ContainsFunc(names, func(name string) bool { return stepNames[name] && name != "h" }) ||
		hasWord(f.name, "rk", "euler", "runge"):
	case layouts[0].time >= 0 || saysFlow(f.name, names) || len(f.kids) > 2 && len(f.kids[2].kids) > 0 &&
		f.kids[2].kids[0].text != "f" && NamesFlow(f.kids[2].kids[0].text):
		rank = namedRank
	}
	m.ranks[f.node] = rank
	return rank
}

// observe reads a function that the program itself calls, with the parameters that it is given there.
func (m *machine) observe(at place, f *function, given arguments) {
	if m.trial != nil || m.own.System == "" && m.hasRank(solverRank) || m.rankOf(f) < 0 {
		return
	}
	layouts := m.layoutsOf(f)
	if earlier := m.observed[f.node]; earlier != nil && earlier.why != nil || len(layouts) == 0 {
		return
	} else if earlier != nil {
		layouts = []layout{earlier.layout}
	}
	size := 0
	if a, ok := given.get(layouts[0].states[0], "").(*array); ok && a.lost == nil && a.isVector() &&
		len(a.cells) <= 2000 {
		size = len(a.cells)
	}
	s := m.readUnsolved(system{at: f.place}, f, layouts, given, size)
	if s.isMisfit && size > 0 { // it may be called on many points at once
		s = m.readUnsolved(system{at: f.place}, f, layouts, given, 0)
	}
	m.observed[f.node] = s
	m.note(s)
}

func (m *machine) readUnsolved(base system, f *function, layouts []layout, given arguments, size int) *system {
	base.rank, base.name, base.node = m.rankOf(f), cmp.Or(f.name, "the function"), f.node
	base.formals = len(f.formals())
	base.at = place{Start: f.Start, End: max(f.kids[0].End, f.Start)}
	s := m.readFunction(base, f, layouts, given, size)
	isStep := hasWord(f.name, "step", "map", "next", "iter", "update", "discrete")
	if s.why == nil && s.namesNextValues() {
		s.rank, s.motion = namedRank, isMap
	} else if s.why == nil && m.namesRates(s) && s.rank == guessRank && !hasWord(f.name, "rk", "euler", "runge") {
		s.rank = namedRank
	}
	if s.rank == namedRank && s.motion == 0 && !isStep && !s.holds(func(t *term) bool {
		_, is := rateBase(t.text)
		return t.op == namedOp && (is == isMap || t.text == "dt")
	}) {
		s.motion = isFlow
	}
	return s
}

func (s *system) holds(test func(*term) bool) (found bool) {
	seen := map[*term]bool{}
	for _, equation := range s.equations {
		for _, side := range equation {
			side.walk(seen, func(t *term) { found = found || test(t) })
		}
	}
	return found
}

func (s *system) namesNextValues() bool {
	for i, rate := range s.rates {
		if base, is := rateBase(rate.text); rate.op != namedOp || is != isMap ||
			!slices.Contains(s.states[i].names, base) {
			return false
		}
	}
	return true
}

// namesRates reports whether the rates have the names of derivatives, and checks that they are in order.
func (m *machine) namesRates(s *system) (says bool) {
	for i, rate := range s.rates {
		for rate.op == "-" && len(rate.kids) == 1 {
			rate = rate.kids[0]
		}
		if rate.op != namedOp {
			continue
		}
		base, _ := rateBase(rate.text)
		says = says || saysFlow(rate.text, s.states[i].names)
		if !slices.Contains(s.states[i].names, base) &&
			slices.ContainsFunc(s.states, func(other state) bool { return slices.Contains(other.names, base) }) {
			s.why = unknownAt(rate.at, "Give the rates in the order of the states.",
				"%s stands in the place of another state's rate.", rate.text)
		}
	}
	return says
}

// runUncalled calls the functions that solve or make a system, where the program does not.
func (m *machine) runUncalled() {
	holdsSystem := func(n *node) bool {
		m.steps++
		return n.kind == callNode && solvers[n.kids[0].text] != nil || n.kind == functionNode ||
			n.kind == operatorNode && n.text == "~"
	}
	for _, isMain := range []bool{true, false} {
		for i := 0; i < len(m.functions) && !m.hasRank(solverRank); i++ {
			f := m.functions[i]
			if isMain && (len(f.formals()) > 0 || f.class != nil) || !isMain && !f.kids[1].holds(holdsSystem) ||
				m.called[f.node] {
				continue
			}
			// One system does not keep the other functions of its kind from having theirs.
			for _, g := range m.functions[i:] {
				if !m.called[g.node] && (g == f || g.kids[1].holds(holdsSystem) && isMain == (len(g.formals()) == 0)) {
					for _, bound := range m.withObjects(g) {
						m.invoke(g.place, bound, arguments{})
					}
				}
			}
		}
	}
}

// withObjects returns a method for each object of its class. It makes one where there is none.
func (m *machine) withObjects(f *function) (all []*function) {
	if f.class == nil || f.binding == "staticmethod" || len(f.bound.listed) > 0 {
		return []*function{f}
	}
	var objects []*object
	for _, c := range m.classes {
		if g, _ := c.get(f.text).(*function); g == f {
			objects = append(objects, c.instances...)
		}
	}
	if len(objects) == 0 {
		if o, ok := m.instantiate(f.place, f.class, arguments{}).(*object); ok {
			objects, f.class.instances = []*object{o}, nil
		}
	}
	for _, o := range objects {
		bound := *f
		bound.bound.listed = []value{o}
		all = append(all, &bound)
	}
	return all
}

// readUncalled reads each function that could be a right side, and that the program has not called.
func (m *machine) readUncalled() {
	for _, f := range slices.Clone(m.functions) {
		isPartial := len(f.bound.all()) > 0
		if m.observed[f.node] != nil && !isPartial || hasPrefix(f.name, "__") && f.name != "__call__" {
			continue
		}
		for _, bound := range m.withObjects(f) {
			if m.rankOf(bound) < 0 || len(m.layoutsOf(bound)) == 0 {
				continue
			}
			s := m.readUnsolved(system{isUncalled: true}, bound, m.layoutsOf(bound), arguments{}, 0)
			m.note(s)
		}
	}
	for _, s := range m.systems {
		taken := len(s.layout.states) + min(s.layout.time+1, 1) + min(s.layout.out+1, 1)
		if s.rank == solverRank || s.node == nil || s.why != nil {
			continue
		} else if why := m.escapes[s.node]; why != nil && s.isUncalled && s.formals > taken {
			s.why = unknownAt(why.at, "Delete this call, and give each parameter a line of its own.",
				"This may pass %s its parameters, and Corral does not follow it.", s.name)
		}
		s.why = cmp.Or(s.why, m.foreign)
	}
}

// readComponents takes one function for each state, such as dxdt(x, y) and dydt(x, y), or f(x, y) and g(x, y).
// They must have no other parameters than time.
func (m *machine) readComponents() {
	for _, name := range m.globals.order {
		first, ok := m.globals.get(name).(*function)
		if !ok || m.steps > MaxSteps {
			continue
		}
		states := slices.DeleteFunc(first.parameterNames(), func(name string) bool { return name == "t" })
		parts, motion := m.componentsFor(states)
		if len(parts) < 2 || parts[0] != first {
			continue
		}
		s := &system{rank: loopRank, name: "the list of " + first.name + " and the others", at: first.kids[0].place,
			motion: motion}
		m.try(s, len(states), func(values []value) value {
			rates := make([]value, len(parts))
			for i, part := range parts {
				var given arguments
				for _, formal := range part.parameterNames() {
					if at := slices.Index(states, formal); at >= 0 {
						given.listed = append(given.listed, values[at])
					} else {
						given.listed = append(given.listed, m.symbol(s.at, formal))
					}
				}
				rates[i] = m.invoke(s.at, part, given)
			}
			return m.column(rates)
		})
		if s.why == nil && motion != 0 {
			s.rank = namedRank
		}
		if s.why == nil {
			m.note(s)
		}
	}
}

func (f *function) parameterNames() (names []string) {
	for _, formal := range f.formals() {
		names = append(names, formal.text)
	}
	return names
}

// componentsFor finds the function of each state by its name.
func (m *machine) componentsFor(states []string) (parts []*function, is motion) {
	for _, pattern := range strings.Fields("d@dt d@_dt d@ @dot @_dot f@ f_@ f# F# fgh FGH PQR") {
		parts = nil
		for i, state := range states {
			name := strings.NewReplacer("@", state, "#", strconv.Itoa(i+1)).Replace(pattern)
			if name == pattern {
				name = pattern[min(i, 3):min(i+1, 3)]
			}
			f, ok := m.globals.get(name).(*function)
			if m.steps++; ok && !slices.ContainsFunc(f.parameterNames(),
				func(name string) bool { return name != "t" && !slices.Contains(states, name) }) {
				parts = append(parts, f)
			}
		}
		if len(parts) == len(states) && len(parts) > 0 {
			_, is = rateBase(parts[0].name)
			return parts, is
		}
	}
	return nil, 0
}
