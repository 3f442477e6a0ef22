package code

import (
	"slices"
	"strings"
)

func (m *machine) assignment(n *node, in *scope) value {
	target, source := n.kids[0], n.kids[1]
	var slider *place
	if source.kind == operatorNode && source.text == "in" && m.text[source.kids[1].Start] == '[' {
		source, slider = source.kids[0], &source.kids[1].place
	}
	if target.kind == rowsNode && source.kind == callNode { // [a, b] = f(x) takes more than the first output
		v := m.evalCall(source, in)
		m.assign(target, v, in)
		return nothing{}
	}
	v := m.eval(source, in)
	switch sign := n.text; {
	case sign == "local":
		in.own(target.text)
	case sign == "default": // of an argument that the call has left out
		if old := m.eval(target, in); !isSymbol(old) && firstUnknown(old) == nil || m.trial.isState(old) {
			return old
		} else if why := firstUnknown(old); why != nil && !strings.HasPrefix(why.cause, noField) {
			return old
		}
	case sign == "":
	case sign != ".":
		old := m.eval(target, in)
		v = m.binary(n.place, sign, old, v)
		if a, ok := old.(*array); ok && m.Language == Python && a.form == list {
			return m.replaceList(n.place, a, v)
		} else if ok && (m.Language == Python || sign[0] == '.') {
			return m.fill(n.place, a, v)
		}
	case target.kind != indexNode: // Julia's .=
		if a, ok := m.eval(target, in).(*array); ok {
			return m.fill(n.place, a, v)
		} else if m.trial != nil {
			v = m.misfit(n.place, "This is a single value, and an array is needed.")
		}
	}
	t, isScalar := v.(*term)
	if target.kind != nameNode && target.kind != fieldNode || !isScalar ||
		n.text != "" && n.text != "local" && n.text != "default" {
		m.assign(target, v, in)
		return v
	}
	t = named(source.place, target.text, t)
	t.slider = slider
	t.isTyped = !source.holds(func(n *node) bool { return n.kind == assignNode || n.kind == ifNode })
	m.assign(target, t, in)
	return t
}

// naming returns a value under the name of its variable. One that the text declares an input is no constant.
func (m *machine) naming(at place, name string, v value) value {
	t, isScalar := v.(*term)
	if _, isUnknown := v.(*unknown); isUnknown && m.own.Inputs[plain(name)] {
		return m.symbol(at, name)
	} else if !isScalar || name == "" {
		return v
	}
	if t.op != namedOp || t.text != name && (!t.isKnown || m.own.Mentioned[plain(name)]) {
		inner := t
		if t = named(t.at, name, t); inner.op == namedOp || inner.op == symbolOp {
			t.at, t.isTyped = at, false
		}
	}
	if m.own.Inputs[plain(name)] && t.isKnown {
		varying := *t
		varying.isKnown, varying.isWhole = false, false
		return &varying
	}
	return t
}

func (m *machine) assign(target *node, v value, in *scope) {
	switch target.kind {
	case nameNode:
		if f, ok := v.(*function); ok && f.name == "" {
			f.name = target.text
		}
		m.trial.noteName(target.text, v, true)
		m.set(in.cellToAssign(target.text), m.naming(target.place, target.text, v))
	case tupleNode, listNode:
		m.unpack(target, target.kids, v, in)
	case rowsNode:
		if _, isSeveral := v.(several); len(target.kids) == 1 && len(target.kids[0].kids) == 1 && !isSeveral {
			m.assign(target.kids[0].kids[0], v, in)
		} else if len(target.kids) == 1 {
			m.unpack(target, target.kids[0].kids, v, in)
		}
	case blockNode:
		for _, inner := range target.kids {
			m.assign(inner, v, in)
		}
	case fieldNode:
		m.assignField(target, target.text, v, in)
	case indexNode, callNode:
		m.assignIndex(target, v, in)
	default:
		why := unknownAt(target.place, "", "This cannot be given a value in %s.", m.Language)
		target.walk(func(n *node) bool {
			if n.kind == nameNode {
				m.set(in.cellToAssign(n.text), why)
			}
			return true
		})
	}
}

// unpack takes x, y = v.
func (m *machine) unpack(all *node, targets []*node, v value, in *scope) {
	t, _ := v.(*term)
	isFree := t != nil && t.bare().op == symbolOp && t.bare().family == "" && !m.trial.isState(t)
	rest := slices.IndexFunc(targets, func(n *node) bool { return n.kind == splatNode })
	var values []value
	var why *unknown
	switch {
	case len(targets) > 0 && targets[0].kind == keywordNode: // by name
		for _, target := range targets {
			m.assign(&node{place: target.place, kind: nameNode, text: target.text},
				m.field(target.place, v, target.text), in)
		}
		return
	case isFree && rest < 0: // each name stands for itself, and may have its value elsewhere
		for _, target := range targets {
			values = append(values, m.symbol(target.place, target.text))
		}
		m.noteOrder(values)
	default:
		values, why = m.listed(all.place, v)
	}
	if after := len(targets) - rest - 1; rest >= 0 && len(values) >= rest+after {
		values = slices.Concat(values[:rest], []value{m.listOf(all.place, values[rest:len(values)-after])},
			values[len(values)-after:])
	}
	mayHaveMore := m.Language == Julia || m.Language == MATLAB
	if why == nil && (len(values) < len(targets) || len(values) > len(targets) && !mayHaveMore) {
		why = m.misfit(all.place, "Here %d names are given %d values.", len(targets), len(values))
	}
	for i, target := range targets {
		if target.kind == splatNode {
			target = target.kids[0]
		}
		if why != nil {
			m.assign(target, why, in)
		} else {
			m.assign(target, values[i], in)
		}
	}
}

// container returns what a target such as a.b or a[1] is part of. It is nil where that has no value yet.
// MATLAB's are values, so there it is a copy, which takes the place of the original.
func (m *machine) container(target *node, in *scope) value {
	if root := target.kids[0]; m.Language == MATLAB && root.kind == nameNode && *in.cellToAssign(root.text) == nil {
		return nil
	}
	whole := m.eval(target.kids[0], in)
	switch c := whole.(type) {
	case *term:
		if c.bare().op == symbolOp && !m.trial.isState(c) {
			return nil
		}
	case *unknown:
		if m.Language == MATLAB && strings.HasPrefix(c.cause, noField) {
			return nil
		}
	case *array:
		if m.Language == MATLAB || m.Language == Mathematica {
			m.steps += len(c.cells) / 32
			whole = c.like(c.values())
			m.assign(target.kids[0], whole, in)
		}
	case *object:
		if m.Language == MATLAB {
			m.steps += len(c.order)
			whole = c.copied()
			m.assign(target.kids[0], whole, in)
		}
	}
	return whole
}

func (m *machine) assignField(target *node, name string, v value, in *scope) {
	whole := m.container(target, in)
	if whole == nil {
		whole = &object{scope: newScope(nil)}
		m.assign(target.kids[0], whole, in)
	}
	if o, ok := whole.(*object); ok {
		m.trial.noteName(name, v, true)
		m.set(o.own(name), m.naming(target.place, name, v))
	} else {
		m.spoil(whole, unknownAt(target.place, "", "Corral does not follow this change."))
	}
}

func (m *machine) assignIndex(target *node, v value, in *scope) {
	if len(target.kids) == 2 && target.kids[1].kind == stringNode {
		m.assignField(target, target.kids[1].text, v, in)
		return
	} else if target.kind == callNode && m.Language != MATLAB && m.Language != Mathematica {
		m.assign(&node{place: target.place, kind: opaqueNode, kids: target.kids[:1]}, v, in)
		return
	}
	whole, grows := m.container(target, in), m.Language == MATLAB
	switch c := whole.(type) {
	case *recurrence:
		c.assign(m, target, v)
		return
	case *object:
		if key, ok := m.eval(target.kids[len(target.kids)-1], in).(string); ok {
			m.set(c.own(key), m.naming(target.place, key, v))
			return
		}
	case *term:
		if grows {
			whole = m.grid(1, 1, []value{c})
			m.assign(target.kids[0], whole, in)
		}
	case nil:
		whole = m.flat(nil, numeric)
		m.assign(target.kids[0], whole, in)
		m.growing[whole.(*array)] = true
	}
	a, ok := whole.(*array)
	if !ok {
		why := firstUnknown(whole)
		if why == nil {
			why = m.misfit(target.place, "Corral does not follow this change.")
		}
		if m.spoil(whole, why); rootOf(target) == target.kids[0] {
			m.assign(target.kids[0], why, in)
		}
		return
	}
	part, why := m.part(target, a, in, grows || m.growing[a])
	switch {
	case why != nil:
		m.spoil(a, why)
	case m.Language == Mathematica && len(target.kids) > 2:
		m.spoil(a, unknownAt(target.place, "Write the matrix out.", "Corral does not follow this change."))
	case part.isEntry && (a.form == list || m.Language == Mathematica || m.Language == Julia && isList(v)):
		m.set(part.cells[0], v)
	default:
		m.fill(target.place, part.array, v)
		if why := firstUnknown(part.array); why != nil {
			m.spoil(a, why)
		}
	}
}

func isList(v value) bool {
	_, ok := v.(*array)
	return ok
}

// fill writes v into the cells of a.
func (m *machine) fill(at place, a *array, v value) value {
	b, isArray := m.numeric(at, v).(*array)
	var values []value
	switch {
	case !isArray:
		values = slices.Repeat([]value{m.scalar(at, v)}, len(a.cells))
	case firstUnknown(b) != nil:
		m.spoil(a, firstUnknown(b))
	case len(b.cells) == len(a.cells) && (a.isVector() && b.isVector() || a.rows == b.rows):
		values = b.values()
	case len(b.cells) == 1:
		values = slices.Repeat(b.values(), len(a.cells))
	default:
		m.spoil(a, m.misfit(at, "Here %d entries are given %d values.", len(a.cells), len(b.cells)))
	}
	m.steps += len(values) / 4
	for i, v := range values {
		if t, ok := v.(*term); ok && a.isWhole && !t.isWhole {
			v = unknownAt(at, "Make it an array of floats.",
				"This array holds integers, so %s would round or refuse this value.", m.Language)
		}
		m.set(a.cells[i], v)
	}
	return a
}

// replaceList gives one of Python's lists the items of another.
func (m *machine) replaceList(at place, a *array, v value) value {
	if values, why := m.listed(at, v); why != nil {
		m.spoil(a, why)
	} else {
		m.reshape(a, m.flat(cellsOf(values), a.form))
	}
	return a
}

func (m *machine) declare(n *node, in *scope) value {
	switch n.text {
	case "import":
		for _, name := range n.kids {
			m.importName(name, in)
		}
	case "global", "nonlocal":
		owner := m.globals
		if n.text == "nonlocal" {
			owner = in.outer
		}
		for _, name := range n.kids {
			if in.shared == nil {
				in.shared = map[string]*scope{}
			}
			if in != m.globals && owner != nil {
				in.shared[name.text] = owner
			}
		}
	case "persistent":
		for _, name := range n.kids {
			m.assign(name, unknownAt(name.place, "", "A persistent variable changes from call to call."), in)
		}
	case "symbols", "parameters":
		var symbols []value
		for _, item := range n.kids {
			symbols = append(symbols, m.declareSymbol(item, n.text == "parameters", in)...)
		}
		if n.text == "symbols" {
			m.noteOrder(symbols)
		}
	case "ode_def":
		return m.defineByRates(n, in)
	}
	return nothing{}
}

// declareSymbol takes x, x(t), x[1:2] and a = 1. Only a parameter keeps such a value.
func (m *machine) declareSymbol(item *node, isParameter bool, in *scope) []value {
	var given value
	if item.kind == assignNode {
		item, given = item.kids[0], m.eval(item.kids[1], in)
	}
	var indices []*node
	for item.kind != nameNode && len(item.kids) > 0 {
		if item.kind == indexNode {
			indices = item.kids[1:]
		}
		item = item.kids[0]
	}
	symbol := m.symbol(item.place, item.text)
	if len(indices) == 0 {
		if m.set(in.own(item.text), symbol); isParameter {
			m.defaults[item.text] = given
		}
		return []value{symbol}
	}
	r, ok := m.eval(indices[0], in).(*span)
	if !ok || len(indices) > 1 || r.first != 1 || r.step != 1 || given != nil && isParameter {
		m.assign(item, unknownAt(item.place, "",
			"Corral reads only the vectors of symbols that are declared as x[1:n]."), in)
		return nil
	}
	vector := m.vectorOfSymbols(item.place, item.text, r.count)
	m.assign(item, vector, in)
	if a, ok := vector.(*array); ok {
		return a.values()
	}
	return nil
}

// modules are the libraries that Corral knows by name, with their usual abbreviations.
var modules = setOf(`numpy np math cmath scipy sp spi integrate sympy sym sy jax jnp torch torchdiffeq diffeqpy casadi
		casos autograd mpmath
	matplotlib plt pl pylab mpl_toolkits seaborn sns pandas plotly numba functools copy dataclasses typing collections
	types time os sys warnings abc tqdm IPython ipywidgets __future__ itertools random Base LinearAlgebra Plots Math`)

func (m *machine) importName(name *node, in *scope) {
	path := strings.Split(name.kids[0].text, ".")
	switch {
	case modules[path[0]] && name.text == "*":
		m.hasConstants = true
	case name.text == "*":
		for _, earlier := range in.order {
			if _, ok := (*in.cells[earlier]).(*term); ok {
				m.runsScript(name.place, in)
				break
			}
		}
	case modules[path[0]]:
		m.set(in.cellToAssign(name.text), m.fromLibrary(name.place, path[len(path)-1]))
	default:
		why := unknownAt(name.place, "Paste what the system needs from there.",
			"%s comes from another file.", name.text)
		m.set(in.cellToAssign(name.text), why)
	}
}
