package code

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
)

// A Translation is a system in Corral's notation, with the places in the program that it came from.
type Translation struct {
	Text   string
	Values map[string][2]place // of each parameter that can be edited: its value, and that with its slider
	Used   []place
	links  []link // by their ends
}

type link struct{ written, source place }

// Source returns the place in the program of a stretch of the text.
func (t *Translation) Source(at place) place {
	first := sort.Search(len(t.links), func(i int) bool { return t.links[i].written.End >= at.End })
	for _, l := range t.links[first:] {
		if l.written.Start <= at.Start {
			return l.source
		}
	}
	return place{}
}

type writer struct {
	*machine
	*Translation
	system *system
	log    *syntax.Log
	text   strings.Builder

	names    map[string]string // of the states and the other free symbols
	taken    map[string]bool
	meanings map[string]*term // of the symbols that have a value elsewhere
	uses     map[uint64]int   // by spelling
	versions map[string]int   // of each name
	visiting map[string]bool
	found    []*term // each after all that it depends on
	defined  map[uint64]string
}

// reserved are the words that Corral's notation has a use for.
var reserved = setOf(`t pi inf in for and where with sum prod min max sat norm abs mod mod1 pow power float der dot diff
	frac range sign sgn floor ceil round heav ln Eq`)

func (m *machine) write(s *system, log *syntax.Log) *Translation {
	w := &writer{
		machine: m, Translation: &Translation{Values: map[string][2]place{}, Used: []place{s.at}}, system: s, log: log,
		names: map[string]string{}, taken: map[string]bool{}, meanings: map[string]*term{}, uses: map[uint64]int{},
		versions: map[string]int{}, visiting: map[string]bool{}, defined: map[uint64]string{},
	}
	w.nameStates()
	constraints, order := w.paperSet()
	for _, t := range constraints {
		w.visit(t)
	}
	for _, equation := range s.equations {
		w.visit(equation[0])
		w.visit(equation[1])
	}
	exported := w.export()
	if len(log.Faults) > 0 {
		return nil
	}
	w.nameDefinitions()
	for _, equation := range s.equations {
		w.line(equation[1].at, func() { w.term(equation[0], 0); w.text.WriteString(" = "); w.term(equation[1], 0) })
	}
	for _, t := range w.found {
		if name := w.defined[t.spelling]; name != "" && !w.own.Inputs[name] {
			w.definition(name, t)
		}
	}
	for _, write := range exported {
		write()
	}
	for _, t := range constraints {
		w.line(t.at, func() { w.term(t, 0); w.text.WriteString(" >= 0") })
	}
	if order != nil && !w.taken["d"] {
		w.taken["d"] = true
		w.definition("d", order)
	}
	w.Text = w.text.String()
	return w.Translation
}

func (w *writer) fault(why *unknown) { w.log.Fault(why.at, why.mend, "%s", why.cause) }

// fresh returns a name that nothing else has.
func (w *writer) fresh(wish string) string {
	name := wish
	isUsable := func() bool {
		return !w.taken[name] && !reserved[name] && functions[name] == nil && !syntax.IsSynonym(name) &&
			(name == wish || !w.own.Mentioned[name])
	}
	for i := 2; !isUsable(); i++ {
		name = wish + "_v" + strconv.Itoa(i)
	}
	w.taken[name] = true
	return name
}

// nameStates calls the states as the constraints do: by their own names, or as entries of their vector.
func (w *writer) nameStates() {
	s, own := w.system, w.own
	var aliases, names []string
	for _, state := range s.states {
		if i := slices.IndexFunc(state.names,
			func(name string) bool { return own.Mentioned[name] }); len(state.names) > 0 {
			names, aliases = append(names, state.names[max(i, 0)]), append(aliases, state.names...)
		}
	}
	membersOf := func(vector string) (members []string) {
		for i := range s.states {
			members = append(members, syntax.Subscript(vector, strconv.Itoa(i+w.origin())))
		}
		return members
	}
	i := slices.IndexFunc(s.vectors, func(vector string) bool {
		isFamily := len(names) == len(s.states) && strings.TrimRight(names[0], "0123456789") == vector
		return own.Indexed[vector] || own.Mentioned[vector] && !slices.Contains(aliases, vector) && !isFamily ||
			slices.ContainsFunc(membersOf(vector),
				func(name string) bool { return own.Mentioned[name] && !slices.Contains(aliases, name) })
	})
	if i >= 0 || len(names) < len(s.states) {
		vector := "x"
		if i >= 0 {
			vector = s.vectors[i]
		} else if len(s.vectors) > 0 {
			vector = s.vectors[len(s.vectors)-1]
		}
		names, w.taken[vector] = membersOf(vector), true
	}
	for i, state := range s.states {
		w.names[state.symbol.text] = w.fresh(names[i])
		w.taken[plain(state.symbol.family)] = true
	}
	for i, state := range s.states {
		for _, alias := range state.names {
			if w.taken[alias] && alias != names[i] && own.Mentioned[alias] &&
				(slices.Contains(names, alias) || own.Indexed[alias]) {
				w.log.Fault(s.at, "Call the states by one kind of name throughout.",
					"In the constraints, %s could be the program's variable of that name, or come from the "+
						"vector of the states.", alias)
			}
		}
		names[i] = w.names[state.symbol.text]
	}
	if what := map[motion]string{isFlow: "derivatives", isMap: "next values"}[s.motion]; s.rates != nil {
		w.log.Notice(s.at, "", "By the rules of %s, %s is read as the %s of %s.", w.Language, s.name, what,
			syntax.Listed(names, "and"))
	}
}

// paperSet returns the g = [...] and d = 6 that stand beside a vector f, where no other value depends on them.
func (w *writer) paperSet() (constraints []*term, order *term) {
	if !w.system.isVector {
		return nil, nil
	}
	mentions, passed := map[string]int{}, map[string]int{}
	w.body.walk(func(n *node) bool {
		for _, kid := range n.kids {
			if kid != nil && kid.kind == nameNode {
				mentions[kid.text]++
				if n.kind == callNode && kid != n.kids[0] {
					passed[kid.text]++
				}
			}
		}
		return true
	})
	isMeant := func(name string) bool {
		return !w.own.Mentioned[name] &&
			(mentions[name] == 1 || mentions[name] == passed[name]+1 && len(w.own.Ranged) == 0)
	}
	if entries, why := w.vector(place{}, w.globals.get("g")); isMeant("g") && w.globals.get("g") != nil {
		if _, isScalar := w.globals.get("g").(*term); !isScalar && cmp.Or(why, firstUnknown(entries...)) != nil {
			w.fault(cmp.Or(why, firstUnknown(entries...)))
		} else if constraints = termsOf(entries); len(constraints) > 0 {
			w.log.Notice(constraints[0].at, "", "g is read as the set of states: each entry is at least 0.")
		}
	}
	if d, _ := w.globals.get("d").(*term); isMeant("d") && isKnown(w.globals.get("d")) && d.op == namedOp {
		order = d
	}
	return constraints, order
}

// resolved returns the value that a symbol has elsewhere, under its name, or nil if it is free.
func (w *writer) resolved(symbol *term) *term {
	name := plain(symbol.text)
	if _, isKnown := w.names[symbol.text]; isKnown || w.meanings[symbol.text] != nil {
		return w.meanings[symbol.text]
	}
	v := w.meaning(symbol)
	if alias := w.system.aliases[symbol.text]; alias != nil {
		v = alias
	}
	switch {
	case name == "t" && w.system.motion == isMap:
		w.log.Fault(symbol.at, "Make it a state, with t+ = t + 1.", "This map depends on the number of its step.")
	case name == "t" || w.own.Inputs[name] || w.own.Defined[name]:
	case v == nil:
		if isState := slices.Contains(slices.Collect(maps.Values(w.names)), name); !isState && !w.own.HasMotion &&
			!w.taken[symbol.family+" "] {
			w.taken[symbol.family+" "] = symbol.family != "" // one fault for a whole vector
			w.log.Fault(symbol.at, "Give it a value on a line of its own, or a range under the key input or uncertain.",
				"%s is not defined.", cmp.Or(symbol.family, symbol.text))
		}
	default:
		t, ok := w.scalar(symbol.at, v).(*term)
		if ok {
			w.meanings[symbol.text] = w.naming(t.at, symbol.text, t).(*term)
			return w.meanings[symbol.text]
		}
		w.fault(w.scalar(symbol.at, v).(*unknown))
	}
	w.names[symbol.text], w.taken[name] = name, true
	return nil
}

// unwrapped passes the names that say nothing: that of a state, of an index, and one that is given twice.
func (w *writer) unwrapped(t *term) *term {
	for t.op == namedOp && !w.own.Inputs[plain(t.text)] {
		if kid := t.kids[0]; kid.op == symbolOp || kid.op == namedOp && kid.text == t.text ||
			kid.op == numberOp && !t.isTyped ||
			t.bare().op == symbolOp && w.names[t.bare().text] != "" {
			t = kid
		} else {
			break
		}
	}
	return t
}

// visit counts the uses of a term and of all that it depends on.
func (w *writer) visit(t *term) {
	w.Used = append(w.Used, t.at)
	t = w.unwrapped(t)
	if t.op == symbolOp {
		if w.visiting[t.text] || len(w.visiting) > syntax.MaxNesting {
			w.log.Fault(t.at, "", "%s is defined in terms of itself, or of too long a chain of names.", t.text)
		} else if meaning := w.resolved(t); meaning != nil {
			w.visiting[t.text] = true
			w.visit(meaning)
			delete(w.visiting, t.text)
		}
		return
	}
	if w.uses[t.spelling]++; w.uses[t.spelling] > 1 {
		return
	}
	if t.op == namedOp {
		w.versions[plain(t.text)]++
	}
	if t.op != namedOp || !w.own.Inputs[plain(t.text)] {
		for _, kid := range t.kids {
			w.visit(kid)
		}
	}
	w.found = append(w.found, t)
}

// export visits the program's values that the lines in Corral's notation speak of, and returns how to write those
// that are not written anyway.
func (w *writer) export() (writes []func()) {
	globals := map[string]value{}
	for _, name := range w.globals.order {
		globals[plain(name)] = *w.globals.cells[name]
	}
	for _, name := range slices.Sorted(maps.Keys(w.own.Mentioned)) {
		v := globals[name]
		if local := cmp.Or(w.system.aliases[name], w.system.locals[name]); local != nil {
			v = local
		}
		for _, state := range w.system.states {
			if slices.Contains(state.names, name) {
				v = state.symbol
			}
		}
		if isSymbol(v) && plain(v.(*term).bare().text) == name {
			v = w.meaning(v.(*term).bare())
		}
		if w.taken[name] || w.own.Inputs[name] || w.own.Defined[name] ||
			reserved[name] && !(w.own.HasMotion && isKnown(v)) || w.versions[name] == 1 {
			continue
		}
		switch v := w.numeric(place{}, v).(type) {
		case *term:
			if v.op == namedOp && plain(v.text) == name && w.unwrapped(v) == v {
				w.visit(v)
				w.defined[v.spelling], w.taken[name] = name, true
				continue
			}
			w.visit(v)
			w.taken[name] = true
			writes = append(writes, func() { w.line(v.at, func() { w.text.WriteString(name + " = "); w.term(v, 0) }) })
		case *array:
			if entries := termsOf(v.values()); v.lost == nil && len(entries) == len(v.cells) && len(entries) > 0 &&
				!w.own.Indexed[name] {
				for _, entry := range entries {
					w.visit(entry)
				}
				w.taken[name] = true
				writes = append(writes, func() { w.matrix(name, v, entries) })
			}
		case *unknown:
			if w.own.HasMotion {
				w.fault(v)
			}
		}
	}
	return writes
}

// nameDefinitions decides which terms get a line of their own: those with a name that has one value, and the long
// ones that are used more than once.
func (w *writer) nameDefinitions() {
	for _, t := range w.found {
		k, name := t.spelling, ""
		if t.op == namedOp {
			name = plain(t.text)
		}
		_, isRate := rateBase(name)
		switch isShared := w.uses[k] > 1 && t.depth > 3 || t.depth%100 == 99 && t.op != "+" && t.op != "-"; {
		case w.defined[k] != "":
		case w.own.Inputs[name] && w.versions[name] > 1:
			w.log.Fault(t.at, "Rename one of them.",
				"The program gives %s several values, so it cannot be an input or uncertain.", name)
		case w.own.Inputs[name]:
			w.defined[k] = name
			w.log.Notice(t.at, "", "%s takes every value in its range, so this one is not used.", name)
		case w.versions[name] == 1 && (t.isKnown || isRate == 0 && !w.taken[name] ||
			w.own.Mentioned[name] && !w.taken[name]) && !w.own.Defined[name]:
			w.defined[k] = w.fresh(name)
			w.noteLaterValue(t)
		case w.own.Defined[name] && w.versions[name] > 0:
			w.log.Fault(t.at, "Delete one of the two, or rename it.",
				"%s is defined twice: here, and in a line of Corral's notation.", name)
		case isShared && t.op != rateOp:
			w.defined[k] = w.fresh("w" + strconv.Itoa(len(w.defined)+1) + "v")
		}
	}
}

func (w *writer) noteLaterValue(t *term) {
	if last, ok := w.globals.get(t.text).(*term); ok && t.isKnown && last.isKnown && last.value != t.value &&
		last.at.Start > max(t.at.Start, w.system.at.Start) {
		w.log.Notice(last.at, "Change it there.", "The system takes %s from line %d, and not from here.", t.text,
			w.lineOf(t.at))
	}
}

// linked writes something, and notes where it came from.
func (w *writer) linked(source place, write func()) {
	start := w.text.Len()
	write()
	w.links = append(w.links, link{place{Start: start, End: w.text.Len()}, source})
}

func (w *writer) line(source place, write func()) {
	w.linked(source, write)
	w.text.WriteByte('\n')
}

func (w *writer) definition(name string, t *term) {
	w.Used = append(w.Used, t.at)
	w.line(t.at, func() {
		if w.text.WriteString(name + " = "); t.op != namedOp {
			w.operation(t, 0)
			return
		}
		w.term(t.kids[0], 0)
		if t.isTyped {
			w.Values[name] = [2]place{t.at, t.at}
		}
		if t.slider != nil {
			w.Values[name] = [2]place{t.at, t.at.To(*t.slider)}
			w.text.WriteString(" in " + strings.Join(strings.Fields(w.machine.text[t.slider.Start:t.slider.End]), " "))
		}
	})
}

func (w *writer) matrix(name string, a *array, entries []*term) {
	w.line(entries[0].at, func() {
		w.text.WriteString(name + " = [")
		for i, entry := range entries {
			if i > 0 {
				w.text.WriteString(map[bool]string{true: "; ", false: ", "}[a.isFlat || i%a.columns == 0])
			}
			w.term(entry, 0)
		}
		w.text.WriteString("]")
	})
}

// The levels of Corral's notation. A term is bracketed where its own is below the one that is asked for.
const (
	sums = iota + 1
	products
	powers
	atoms
)

func (w *writer) term(t *term, least int) {
	t = w.unwrapped(t)
	switch name := w.defined[t.spelling]; {
	case w.text.Len() > 4*syntax.MaxTokens:
	case name != "":
		w.linked(t.at, func() { w.text.WriteString(name) })
	case t.op == namedOp:
		w.term(t.kids[0], least)
	case t.op == symbolOp && w.meanings[t.text] != nil:
		w.term(w.meanings[t.text], least)
	default:
		w.linked(t.at, func() { w.operation(t, least) })
	}
}

func (w *writer) operation(t *term, least int) {
	level := map[string]int{"+": sums, "-": sums, "*": products, "/": products, "^": powers}[t.op]
	if level != 0 && level < least || level == 0 && least == atoms && len(t.kids) > 0 && t.op != rateOp {
		w.text.WriteByte('(')
		defer w.text.WriteByte(')')
	}
	switch {
	case t.op == numberOp:
		w.text.WriteString(strings.Replace(strings.TrimSuffix(t.text, "."), ".e", "e", 1))
	case t.op == symbolOp:
		w.text.WriteString(w.names[t.text])
	case t.op == rateOp:
		w.term(t.kids[0], atoms)
		w.text.WriteString(map[bool]string{true: "+", false: "'"}[w.system.motion == isMap])
	case level == 0:
		for i, kid := range t.kids {
			w.text.WriteString([]string{t.op + "(", ", "}[i])
			w.term(kid, 0)
		}
		w.text.WriteByte(')')
	case len(t.kids) == 1:
		w.text.WriteByte('-')
		w.term(t.kids[0], products)
	default:
		first := level + level/powers
		if op := t.kids[0].op; level == products && least <= sums &&
			(op == "*" || op == "/" || op == "-" && len(t.kids[0].kids) == 1) {
			first = sums // −a·b needs no brackets
		}
		w.term(t.kids[0], first)
		w.text.WriteString(map[int]string{sums: " " + t.op + " ", products: t.op, powers: t.op}[level])
		w.term(t.kids[1], level+1)
	}
}
