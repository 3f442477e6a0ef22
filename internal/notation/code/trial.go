package code

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// trialSteps is the work that the loops of one right side may take.
const trialSteps = 400_000

// A trial is one run of a right side on symbols for the states. All that it changes is undone.
type trial struct {
	*system
	vector     *array
	misfits    bool
	isUncalled bool
	claimed    map[string]bool
}

const stateMark = " state"

func (t *trial) isState(v value) bool { return t != nil && stateIndex(v) >= 0 }

func stateIndex(v value) int {
	if s, ok := v.(*term); ok && s.bare().op == symbolOp && strings.HasPrefix(s.bare().text, stateMark) {
		return s.bare().index
	}
	return -1
}

// noteName keeps the names that the program gives to the states, and to their vector.
func (t *trial) noteName(name string, v value, isAssigned bool) {
	if t == nil || name == "" {
		return
	}
	if a, ok := v.(*array); ok && len(a.cells) == len(t.states) && stateIndex(*a.cells[0]) == 0 &&
		stateIndex(*a.cells[len(a.cells)-1]) == len(a.cells)-1 {
		t.vectors = append(t.vectors, plain(name))
	} else if i := stateIndex(v); i >= 0 && isAssigned && !t.claimed[plain(name)] {
		t.states[i].names, t.claimed[plain(name)] = append(t.states[i].names, plain(name)), true
	}
}

// enter notes a call. Its parameters name the states only if it is given all of them.
func (t *trial) enter(f *function, given arguments) {
	if t == nil {
		return
	}
	t.callees[f.node] = true
	count := len(slices.DeleteFunc(given.all(), func(v value) bool { return stateIndex(v) < 0 }))
	for i, formal := range f.formals() {
		t.noteName(formal.text, given.get(i, formal.text), count == len(t.states) && t.vector == nil ||
			count == len(t.states) && count > 1)
	}
}

// leave keeps the variables of a call, for the constraints that speak of them.
func (t *trial) leave(in *scope) {
	if t == nil {
		return
	}
	for _, name := range in.order {
		if v, ok := (*in.cells[name]).(*term); ok && v.op == namedOp {
			t.locals[plain(name)] = v
		}
	}
}

// try runs a right side on so many states. run returns their rates, or their next values.
func (m *machine) try(s *system, count int, run func(states []value) value) (misfits bool) {
	mark, deadline, doubts, outer := len(m.journal), m.deadline, m.doubts, m.frame
	t := &trial{system: s, isUncalled: s.isUncalled, claimed: map[string]bool{}}
	m.trial, m.deadline, m.doubts, m.frame = t, m.steps+trialSteps, 0, &frame{}
	defer func() { m.undo(mark); m.trial, m.deadline, m.doubts, m.frame = nil, deadline, doubts, outer }()
	s.locals, s.callees, s.states = map[string]*term{}, map[*node]bool{}, make([]state, count)
	symbols := make([]value, count)
	for i := range symbols {
		symbol := newTerm(s.at, symbolOp, stateMark+strconv.Itoa(i))
		symbol.index = i
		symbols[i], s.states[i].symbol = symbol, symbol
	}
	rates := m.ratesOf(s, run(slices.Clone(symbols)))
	if s.why == nil { // one that remembers its earlier calls is no right side
		if again := m.ratesOf(s, run(slices.Clone(symbols))); !slices.EqualFunc(rates, again, isSame) {
			s.why = unknownAt(s.at, "Make each such variable a state.",
				"This system depends on a variable that changes from step to step, and is not a state.")
		}
	}
	s.setRates(rates)
	return t.misfits || s.why != nil && s.why.cause == isUnset
}

// ratesOf returns the terms of what a right side gives, or notes why it cannot.
func (m *machine) ratesOf(s *system, v value) (rates []*term) {
	if outputs, ok := v.(several); ok {
		v = outputs[0]
	}
	values := []value{v}
	if v == (nothing{}) {
		s.why = m.misfit(s.at, "This function returns nothing.")
		return nil
	} else if _, isScalar := v.(*term); !isScalar {
		if values, s.why = m.vector(s.at, v); s.why != nil {
			return nil
		}
	}
	if len(values) != len(s.states) {
		s.why = m.misfit(s.at, "This gives %d values for %d states.", len(values), len(s.states))
		return nil
	}
	for _, v := range values {
		rate, ok := m.scalar(s.at, v).(*term)
		if !ok {
			s.why = cmp.Or(s.why, firstUnknown(m.scalar(s.at, v)))
		}
		rates = append(rates, rate)
	}
	if s.why != nil {
		return nil
	}
	return rates
}

// A layout says which argument of a function is which. A position is −1 for none.
type layout struct {
	states    []int // one for a vector, or one for each scalar
	time, out int
	size      int // of the vector; 0 for scalars
}

// tryFunction reads a function in one layout. The other arguments are those given.
func (m *machine) tryFunction(base system, f *function, l layout, given arguments) (s *system, misfits bool) {
	s = &base
	s.layout = l
	return s, m.try(s, max(l.size, len(l.states)), func(states []value) value {
		given := arguments{slices.Clone(given.listed), maps.Clone(given.named)}
		formals := f.formals()
		put := func(position int, v value) {
			for len(given.listed) <= position {
				given.listed = append(given.listed, nil)
			}
			if position >= 0 {
				given.listed[position] = v
			}
			if position >= 0 && position < len(formals) {
				delete(given.named, formals[position].text)
			}
		}
		for i, position := range l.states {
			put(position, states[i])
		}
		var state value = states[0]
		if l.size > 0 {
			m.trial.vector = m.column(states)
			state = m.trial.vector
			put(l.states[0], state)
		}
		out := m.column(slices.Repeat([]value{unset(s.at)}, len(states)))
		put(l.out, out)
		put(l.time, m.symbol(s.at, "t"))
		if s.mass != nil {
			s.massValue = m.massAt(s, state)
		}
		result := m.invoke(s.at, f, given)
		if why, _ := result.(*unknown); l.out < 0 || why != nil && slices.Contains(out.values(), value(why)) {
			return result
		}
		return out
	})
}

func (m *machine) massAt(s *system, state value) value {
	mass := s.mass
	if f, ok := mass.(*function); ok {
		mass = m.invoke(s.at, f, arguments{listed: []value{m.symbol(s.at, "t"), state}[:min(len(f.formals()), 2)]})
	}
	if a, ok := mass.(*array); ok {
		return a.like(a.values())
	}
	return mass
}

// mostTried is the largest number of states that is tried with no hint of it.
const mostTried = 24

// readFunction finds the number of states for which a function is a right side. size is that of the initial
// state, or 0.
func (m *machine) readFunction(base system, f *function, layouts []layout, given arguments, size int) *system {
	var fallback *system // the best reading that has failed, or that has a line of the wrong shape
	attempt := func(l layout) *system {
		s, misfits := m.tryFunction(base, f, l, given)
		s.isMisfit = misfits && s.why != nil
		if fallback == nil ||
			fallback.why != nil && (s.why == nil || fallback.isMisfit && (!misfits || l.size == max(size, 2))) {
			fallback = s
		}
		if misfits {
			return nil
		}
		return s
	}
	for _, l := range layouts {
		isIndexed := l.states[0] < len(f.formals()) && m.own.Last > 0 &&
			m.own.Indexed[plain(f.formals()[l.states[0]].text)]
		if size <= 1 && !isIndexed || l.size > 0 {
			if s := attempt(l); s != nil && s.why == nil {
				return s
			}
		}
	}
	for _, l := range layouts {
		if len(l.states) > 1 || l.size > 0 {
			continue
		}
		for _, l.size = range m.sizes(size) {
			if s := attempt(l); s != nil && s.why == nil && size == 0 && m.takesMore(base, f, s, given) {
				return m.sizedByConstraints(base, f, l, given, s)
			} else if s != nil && s.why == nil {
				return s
			} else if s != nil {
				break
			}
		}
	}
	return fallback
}

// takesMore reports whether a function is also a right side for one more state, and does more than leave it at rest.
func (m *machine) takesMore(base system, f *function, s *system, given arguments) bool {
	l := s.layout
	l.size++
	more, _ := m.tryFunction(base, f, l, given)
	return more.why == nil &&
		!(isZero(more.rates[l.size-1].bare()) && slices.EqualFunc(s.rates, more.rates[:l.size-1], isSame))
}

func isSame(a, b *term) bool { return a.hash == b.hash }

// sizedByConstraints takes a function that works for any number of states.
func (m *machine) sizedByConstraints(base system, f *function, l layout, given arguments, least *system) *system {
	if l.size = m.own.Last + 1 - m.origin(); m.own.Last > 0 {
		s, _ := m.tryFunction(base, f, l, given)
		return s
	}
	least.why = unknownAt(least.at,
		"Bound the states up to the last, as in x[1..5] in [-1, 1], or paste the call that solves it.",
		"This function takes any number of states, and nothing says how many there are.")
	return least
}

// sizes returns the numbers of states to try: the small ones, and multiples of the program's whole constants.
func (m *machine) sizes(known int) (sizes []int) {
	if known > 0 {
		return []int{known}
	}
	for n := range mostTried {
		sizes = append(sizes, n+1)
	}
	for _, name := range []string{"N", "n", "K", "J", "dim"} {
		if n, ok := whole(m.globals.get(name)); ok && n > 0 && n <= 1000 {
			sizes = append(sizes, n, 2*n, 3*n)
		}
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

var timeNames = setOf("t time _t t_ tt ~ _")

// layoutsOf infers from the names of a function's parameters how it could be a right side.
func (m *machine) layoutsOf(f *function) (layouts []layout) {
	formals := f.formals()
	l := layout{time: slices.IndexFunc(formals, func(n *node) bool { return timeNames[n.text] }), out: -1}
	if t := slices.IndexFunc(formals, func(n *node) bool { return n.text == "t" }); t >= 0 {
		l.time = t
	}
	l.out = slices.IndexFunc(formals, func(out *node) bool {
		base, _ := rateBase(out.text)
		isWritten := f.kids[1].holds(func(n *node) bool {
			return n.kind == assignNode && rootOf(n.kids[0]).text == out.text &&
				(n.kids[0].kind == indexNode || n.text == ".")
		})
		return m.Language != MATLAB && isWritten &&
			slices.ContainsFunc(formals, func(n *node) bool { return n.text == base })
	})
	if m.Language == Julia && len(formals) > 1 &&
		(strings.HasSuffix(f.name, "!") || len(formals) == 4 && l.time == 3 && formals[2].text == "p") {
		l.out = 0
	}
	var free, ranged []int
	for i, formal := range formals {
		if i != l.time && i != l.out && formal.text != "self" && (formal.kind != keywordNode || len(free) == 0) {
			if free = append(free, i); m.own.Ranged[plain(formal.text)] && l.out < 0 {
				ranged = append(ranged, i)
			}
		}
	}
	if l.states = ranged; len(ranged) > 1 {
		return []layout{l}
	} else if len(ranged) == 1 && ranged[0] != free[0] {
		layouts = append(layouts, l)
	}
	for count := range min(len(free), mostTried) {
		l.states = free[:count+1]
		layouts = append(layouts, l)
	}
	return layouts
}

// A recurrence stands for an array that a loop fills step by step, as in x[i+1] = x[i]^2.
type recurrence struct {
	index     string
	lead      int // the offset of the entry that is filled
	now, next value
}

// offsetIn reads the subscript of x[i], x[i+1] or x[i-1].
func offsetIn(n *node, index string) (offset int, ok bool) {
	if n.kind != indexNode && n.kind != callNode || len(n.kids) != 2 || n.kids[0].kind != nameNode {
		return 0, false
	}
	i := n.kids[1]
	if i.kind == operatorNode && len(i.kids) == 2 && i.kids[0].kind == nameNode && i.kids[1].kind == numberNode {
		offset, err := strconv.Atoi(i.text + i.kids[1].text)
		return offset, err == nil && i.kids[0].text == index
	}
	return 0, i.kind == nameNode && i.text == index
}

func (r *recurrence) read(m *machine, n *node) value {
	switch offset, ok := offsetIn(n, r.index); {
	case ok && offset == r.lead-1:
		return r.now
	case ok && offset == r.lead && r.next != nil:
		return r.next
	}
	return unknownAt(n.place, "Give the older value a state of its own.", "A map may look back one step only.")
}

func (r *recurrence) assign(m *machine, target *node, v value) {
	if offset, ok := offsetIn(target, r.index); !ok || offset != r.lead {
		v = unknownAt(target.place, "Write every left side with the same index.",
			"This counts its steps differently from the first one.")
	}
	m.set(&r.next, v)
}

// carriedBy returns the names that a loop takes from one step to the next: the arrays that it fills from their
// last entries, with the offset at which it does, or else the variables that the constraints speak of.
func (m *machine) carriedBy(loop *node) (names []string, leads map[string]int) {
	index, body := loop.kids[0], loop.kids[2]
	var scalars []string
	leads = map[string]int{}
	looksBack := false
	body.walk(func(n *node) bool {
		if list := n.kids; n.kind == callNode && list[0].kind == fieldNode && list[0].text == "append" {
			if name := list[0].kids[0].text; m.own.Ranged[plain(name)] && !slices.Contains(scalars, name) {
				scalars = append(scalars, name)
			}
		}
		if m.steps++; n.kind != assignNode {
			return true
		}
		n.kids[0].walk(func(target *node) bool {
			if index != nil {
				if offset, ok := offsetIn(target, index.text); ok && !slices.Contains(names, target.kids[0].text) {
					names, leads[target.kids[0].text] = append(names, target.kids[0].text), offset
				}
			}
			if target.kind == nameNode && m.own.Ranged[plain(target.text)] && !slices.Contains(scalars, target.text) {
				scalars = append(scalars, target.text)
			}
			return target.kind == tupleNode
		})
		return true
	})
	body.walk(func(n *node) bool {
		if len(names) > 0 {
			offset, ok := offsetIn(n, index.text)
			looksBack = looksBack || ok && slices.Contains(names, n.kids[0].text) && offset == leads[n.kids[0].text]-1
		}
		return true
	})
	if looksBack {
		return names, leads
	}
	return scalars, nil
}

// noteRecurrence reads the body of a loop as one step of a map.
func (m *machine) noteRecurrence(loop *node, outer *scope) {
	body := loop.kids[2]
	if m.hasRank(namedRank) && m.own.System == "" || body.holds(func(n *node) bool { return n.kind == loopNode }) {
		return
	}
	names, leads := m.carriedBy(loop)
	if slices.ContainsFunc(names, func(name string) bool { return m.own.Ranged[plain(name)] }) {
		names = slices.DeleteFunc(names, func(name string) bool { return !m.own.Ranged[plain(name)] })
	}
	if len(names) == 0 {
		return
	}
	s := &system{rank: loopRank, name: "the loop", at: loop.kids[1].place, motion: isMap}
	isGrown := make([]bool, len(names)) // a list whose last item is the state
	for i, name := range names {
		isGrown[i] = body.holds(func(n *node) bool {
			return n.kind == fieldNode && n.text == "append" &&
				n.kids[0].text == name
		})
	}
	var rates []*term
	m.try(s, len(names), func(states []value) value {
		if loop.kids[0] != nil {
			m.assign(loop.kids[0],
				unknownAt(loop.kids[0].place, "", "This system depends on the index of its loop."), outer)
		}
		for i, name := range names {
			v := states[i]
			if m.trial.noteName(name, v, true); leads != nil {
				v = &recurrence{index: loop.kids[0].text, lead: leads[name], now: v}
			} else if isGrown[i] {
				v = m.listOf(s.at, []value{v})
			}
			m.set(outer.cellToAssign(name), v)
		}
		m.eval(body, outer)
		if m.frame.jump = ""; m.frame.doubt != nil && m.frame.returns {
			return m.frame.doubt
		}
		for i, name := range names {
			if states[i] = outer.get(name); leads != nil {
				r, _ := states[i].(*recurrence)
				states[i] = cmp.Or(cmp.Or(r, &recurrence{}).next, value(unset(s.at)))
			} else if a, ok := states[i].(*array); ok && isGrown[i] && len(a.cells) == 2 {
				states[i] = cmp.Or(a.lost, *a.cells[1])
			}
		}
		rates = m.eulerRates(names, outer)
		return m.column(states)
	})
	if s.why == nil && rates != nil {
		s.motion = isFlow
		s.setRates(rates)
	}
	m.note(s)
}

var stepNames = setOf("dt h step delta_t deltat Δt timestep dT")

// eulerRates returns the variables that are named as the derivatives of the states, if none holds the time step.
func (m *machine) eulerRates(names []string, in *scope) (rates []*term) {
	for _, name := range names {
		i := slices.IndexFunc(in.order, func(rate string) bool {
			base, motion := rateBase(rate)
			return base == name && motion == isFlow
		})
		if i < 0 {
			return nil
		}
		rate, ok := in.get(in.order[i]).(*term)
		if !ok || rate.holds(func(t *term) bool { return t.op == namedOp && stepNames[t.text] }) {
			return nil
		}
		rates = append(rates, rate)
	}
	if !slices.ContainsFunc(slices.Collect(maps.Keys(stepNames)),
		func(name string) bool { return isKnown(in.get(name)) }) {
		return nil
	}
	return rates
}
