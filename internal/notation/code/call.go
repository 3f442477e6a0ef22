package code

import (
	"cmp"
	"maps"
	"slices"
)

func (m *machine) define(n *node, in *scope) value {
	f := &function{node: n, scope: in, name: n.text, defaults: map[string]value{}}
	for _, parameter := range n.kids[0].kids {
		if parameter.kind == keywordNode && m.Language == Python {
			f.defaults[parameter.text] = m.eval(parameter.kids[0], in)
		}
	}
	if m.Language == MATLAB && n.text == "" { // it keeps the values of the time when it was made
		f.scope = newScope(in)
		n.kids[1].walk(func(name *node) bool {
			if m.steps++; name.kind == nameNode && in.get(name.text) != nil {
				*f.scope.own(name.text) = in.get(name.text)
			}
			return true
		})
	}
	var v value = f
	for _, decorator := range n.decorators {
		if wrapper, ok := m.eval(decorator, in).(*function); ok {
			v = m.call(decorator.place, wrapper, arguments{listed: []value{v}})
		} else if slices.Contains([]string{"staticmethod", "classmethod", "property"}, decorator.text) {
			f.binding = decorator.text
		}
	}
	m.noteFunction(f)
	if n.text != "" {
		if earlier, ok := (*in.own(n.text)).(*function); ok && m.Language == Julia && earlier.node != n {
			f.other = earlier
		}
		m.set(in.own(n.text), v)
	}
	return v
}

func (m *machine) defineClass(n *node, in *scope) value {
	c := &class{scope: newScope(in), node: n}
	var inherited *scope
	for _, base := range n.kids[1:] {
		if parent, ok := m.eval(base, in).(*class); ok && inherited == nil {
			inherited, c.fields, c.isForeign = parent.scope, slices.Clone(parent.fields), parent.isForeign
		} else if !slices.Contains([]string{"object", "ABC", "NamedTuple"}, base.text) {
			c.isForeign = true
		}
	}
	for _, statement := range n.kids[0].kids {
		isField := statement.kind == assignNode || statement.kind == declarationNode && statement.text == "field"
		if isField && !slices.Contains(c.fields, statement.kids[0].text) {
			c.fields = append(c.fields, statement.kids[0].text)
		}
		if f, ok := m.eval(statement, c.scope).(*function); ok && statement.kind == functionNode {
			f.scope, f.class = in, c
			c.isForeign = c.isForeign || m.Language == Julia
		}
	}
	c.outer, m.classes = inherited, append(m.classes, c)
	m.set(in.own(n.text), c)
	return c
}

func (m *machine) instantiate(at place, c *class, given arguments) value {
	o := &object{scope: newScope(c.scope), class: c}
	if m.trial == nil && len(c.instances) < mostSystems {
		c.instances = append(c.instances, o)
	}
	if c.get("__init__") != nil {
		m.call(at, m.attribute(at, o.scope, c, o, "__init__"), given)
		return o
	} else if c.isForeign && len(given.all()) > 0 || len(given.listed) > len(c.fields) {
		return unknownAt(at, "", "Corral cannot tell what this constructor does with its arguments.")
	}
	for i, name := range c.fields {
		if v := cmp.Or(given.get(i, name), c.get(name)); v != nil {
			*o.own(name) = m.naming(at, name, v)
		}
	}
	if c.get("__post_init__") != nil {
		m.call(at, m.attribute(at, o.scope, c, o, "__post_init__"), arguments{})
	}
	return o
}

func (m *machine) arguments(nodes []*node, in *scope) (given arguments, why *unknown) {
	given.named = map[string]value{}
	for _, n := range nodes {
		switch {
		case n.kind == keywordNode:
			given.named[n.text] = m.eval(n.kids[0], in)
		case n.kind == splatNode && n.text == "*":
			values, doubt := m.listed(n.place, m.eval(n.kids[0], in))
			given.listed, why = append(given.listed, values...), cmp.Or(why, doubt)
		case n.kind == splatNode:
			v := m.eval(n.kids[0], in)
			if o, ok := v.(*object); ok && o.lost == nil {
				for _, name := range o.order {
					given.named[name] = o.get(name)
				}
			} else {
				why = cmp.Or(why, firstUnknown(v),
					unknownAt(n.place, "", "Corral cannot tell which arguments these are."))
			}
		case m.Language == MATLAB && n.kind == indexNode && len(n.kids) == 2 && n.kids[1].kind == rangeNode &&
			n.kids[1].kids[0] == nil:
			values, doubt := m.listed(n.place, m.eval(n.kids[0], in)) // c{:}
			given.listed, why = append(given.listed, values...), cmp.Or(why, doubt)
		default:
			given.listed = append(given.listed, m.eval(n, in))
		}
	}
	return given, why
}

func (m *machine) evalCall(n *node, in *scope) value {
	var callee value
	switch head := n.kids[0]; {
	case head.kind == nameNode && in.get(head.text) != nil:
		callee = in.get(head.text)
	case head.kind == fieldNode && head.kids[0].kind == callNode && head.kids[0].kids[0].text == "super":
		return m.callSuper(n, in)
	default:
		callee = m.eval(head, in)
	}
	symbol, _ := callee.(*term)
	switch callee.(type) {
	case *array, *span, *recurrence:
		if m.Language == MATLAB {
			return m.index(n, callee, in)
		}
	case *term:
		if m.Language == MATLAB && (symbol.op != symbolOp || m.trial.isState(symbol)) {
			return m.indexScalar(n, symbol, in)
		}
	}
	given, why := m.arguments(n.kids[1:], in)
	if m.Language == Mathematica && solvers[n.kids[0].text] != nil && len(given.listed) > 0 {
		given.listed[0] = m.evaluatedAgain(n.place, given.listed[0], in)
	}
	isLibrary := symbol != nil && symbol.op == symbolOp && (n.kids[0].kind == fieldNode || in.get(symbol.text) == nil)
	switch {
	case n.kids[0].kind == fieldNode && idle[n.kids[0].text] && firstUnknown(callee) != nil:
		return m.unknownUse(n.place, n.kids[0].text)
	case why != nil:
		m.unknownCall(n.place, why, given)
		return why
	case isLibrary && m.Language == MATLAB && scripts[symbol.text], isLibrary && symbol.text == "exec":
		return m.runsScript(n.place, in)
	case isLibrary && (symbol.text == "include" || symbol.text == "globals" || symbol.text == "Get"):
		return m.runsScript(n.place, in)
	case isLibrary && declaringCommands[symbol.text] || isLibrary && symbol.text == "PS":
		return m.declareByCall(n.place, given, in)
	case n.text == ".":
		return m.each(n.place, func(terms ...*term) value {
			values := make([]value, len(terms))
			for i, t := range terms {
				values[i] = t
			}
			return m.call(n.place, callee, arguments{values, given.named})
		}, given.listed...)
	}
	return m.call(n.place, callee, given)
}

var scripts = setOf("load run eval evalin assignin")

func (m *machine) callSuper(n *node, in *scope) value {
	self, _ := in.get("self").(*object)
	c, _ := in.get(" class").(*class)
	given, why := m.arguments(n.kids[1:], in)
	switch name := n.kids[0].text; {
	case why != nil:
	case self != nil && c != nil && c.outer.get(name) != nil:
		return m.call(n.place, m.attribute(n.place, c.outer, c, self, name), given)
	case len(given.all()) == 0:
		return unknownAt(n.place, "Paste what the system needs from there.",
			"The base of this class comes from another file.")
	}
	why = unknownAt(n.place, "", "Corral cannot tell what the base of this class does with these arguments.")
	if self != nil {
		m.spoil(self, why)
	}
	return why
}

func (m *machine) call(at place, callee value, given arguments) value {
	switch c := callee.(type) {
	case *function:
		c = c.methodFor(len(given.listed))
		m.observe(at, c, given)
		return m.invoke(at, c, given)
	case *class:
		return m.instantiate(at, c, given)
	case *object:
		if f := m.callable(at, c); f != nil {
			return m.call(at, f, given)
		}
	case *library:
		return m.builtin(at, c.name, given)
	case *method:
		return m.callMethod(at, c, given)
	case *term:
		return m.callSymbol(at, c, given)
	case *array:
		if len(given.listed) == 1 && isTime(given.listed[0]) { // (x[1:2])(t)
			return c
		}
	case *unknown:
		m.unknownCall(at, c, given)
		return c
	}
	return unknownAt(at, "", "This is not a function.")
}

// callable returns the method that a call of an object runs, or nil. That of PyTorch's modules is "forward".
func (m *machine) callable(at place, o *object) value {
	for _, name := range []string{"__call__", "forward"} {
		if _, ok := o.get(name).(*function); ok && o.class != nil {
			return m.attribute(at, o.scope, o.class, o, name)
		}
	}
	return nil
}

// methodFor returns the latest of Julia's methods that takes so many arguments.
func (f *function) methodFor(count int) *function {
	for g := f; g != nil; g = g.other {
		if len(g.formals()) >= count && len(g.formals()) <= count+g.optional() {
			return g
		}
	}
	return f
}

// formals returns the parameters that are still to be given by position.
func (f *function) formals() (formals []*node) {
	for i, parameter := range f.kids[0].kids {
		isNamedOnly := parameter.kind == keywordNode && len(parameter.kids) > 1
		if i >= len(f.bound.listed) && !isNamedOnly && parameter.kind != splatNode &&
			f.bound.named[parameter.text] == nil {
			formals = append(formals, parameter)
		}
	}
	return formals
}

func (f *function) optional() (count int) {
	for _, parameter := range f.formals() {
		if parameter.kind == keywordNode {
			count++
		}
	}
	return count
}

// invoke runs a function. An argument that is nil, or left out, takes its default, or else stands for its own name.
func (m *machine) invoke(at place, f *function, given arguments) value {
	if m.calls >= maxCalls || m.active[f.node] >= maxRecursion {
		return unknownAt(at, "", "Calls may be nested at most %d deep, and those of one function %d deep.",
			maxCalls, maxRecursion)
	}
	m.active[f.node]++
	defer func() { m.active[f.node]-- }()
	for g := f.other; g != nil; g = g.other {
		if len(g.formals()) == len(f.formals()) &&
			m.text[g.kids[0].Start:g.kids[0].End] != m.text[f.kids[0].Start:f.kids[0].End] {
			return unknownAt(f.kids[0].place, "Keep one of them.",
				"%s has several methods, and Corral does not follow types.", f.name)
		}
	}
	m.called[f.node] = true
	m.trial.enter(f, given)
	in := newScope(f.scope)
	in.isInner = m.Language == Julia || m.Language == MATLAB && f.text != ""
	in.isBlock = m.Language == Mathematica
	if f.class != nil {
		*in.own(" class") = f.class
	}
	outer, ends := m.frame, m.ends
	m.frame, m.ends, m.calls = &frame{}, nil, m.calls+1
	defer func() { m.frame, m.ends, m.calls = outer, ends, m.calls-1 }()
	if why := m.bind(at, f, f.bound.then(given), in); why != nil {
		return why
	}
	result := m.eval(f.kids[1], in)
	m.trial.leave(in)
	switch frame := m.frame; {
	case frame.doubt != nil:
		m.forget(frame.doubted, frame.doubt)
		return frame.doubt
	case len(f.kids) > 2:
		return m.output(at, f, in)
	case frame.result != nil:
		return frame.result
	case frame.jump != "" || m.Language == Python && f.text != "":
		return nothing{}
	}
	return result
}

// output returns the first of a MATLAB function's outputs.
func (m *machine) output(at place, f *function, in *scope) value {
	outputs := f.kids[2].kids
	if len(outputs) == 0 {
		return nothing{}
	}
	values := make([]value, len(outputs))
	for i, output := range outputs {
		values[i] = cmp.Or(*in.own(output.text),
			value(unknownAt(output.place, "", "%s is never given a value.", output.text)))
	}
	if len(values) == 1 {
		return values[0]
	}
	return several(values)
}

// several are the outputs of a MATLAB function. Any use but [a, b] = f(x) takes the first.
type several []value

func (m *machine) bind(at place, f *function, given arguments, in *scope) *unknown {
	listed, named := given.listed, maps.Clone(given.named)
	if len(f.kids) > 2 {
		*in.own("nargin") = integer(at, len(listed))
		for _, output := range f.kids[2].kids {
			in.own(output.text)
		}
	}
	for _, parameter := range f.kids[0].kids {
		v, name := named[parameter.text], parameter
		switch isNamedOnly := parameter.kind == keywordNode && len(parameter.kids) > 1; {
		case parameter.kind == splatNode && parameter.text == "**":
			o := &object{scope: newScope(nil)}
			for _, key := range slices.Sorted(maps.Keys(named)) {
				*o.own(key) = m.naming(at, key, named[key])
			}
			v, name, named = o, parameter.kids[0], nil
		case parameter.kind == splatNode:
			v, name, listed = m.flat(cellsOf(slices.Clone(listed)), list), parameter.kids[0], nil
		case parameter.text == "varargin":
			v, listed = m.flat(cellsOf(slices.Clone(listed)), list), nil
		case len(listed) > 0 && !isNamedOnly:
			v, listed = cmp.Or(listed[0], v), listed[1:]
		}
		delete(named, parameter.text)
		if parameter.kind == keywordNode {
			name = &node{place: parameter.place, kind: nameNode, text: parameter.text}
		}
		if v == nil {
			v = m.leftOut(f, parameter, in)
		}
		if name.kind != nameNode {
			name.walk(func(n *node) bool { in.own(n.text); return true })
			m.assign(name, v, in)
			continue
		}
		m.set(in.own(name.text), m.naming(name.place, name.text, v))
	}
	if len(listed) > 0 || len(named) > 0 {
		return unknownAt(at, "", "This call has more arguments than its function takes.")
	}
	return nil
}

// leftOut returns the value of a parameter that a call does not give.
func (m *machine) leftOut(f *function, parameter *node, in *scope) value {
	global := f.scope.get(parameter.text)
	if _, isFunction := global.(*function); global == nil || isFunction && m.Language == MATLAB {
		global = m.symbol(parameter.place, parameter.text)
	}
	if parameter.kind != keywordNode {
		return global
	}
	v := f.defaults[parameter.text]
	if v == nil {
		v = m.eval(parameter.kids[0], in)
	}
	if t, ok := v.(*term); ok && m.trial != nil && m.trial.isUncalled && isKnown(global) && t.isKnown &&
		global.(*term).value != t.value {
		return unknownAt(parameter.place, "Delete one of the two.",
			"%s has this default and another value outside, and no call says which is meant.", parameter.text)
	}
	return v
}

// callSymbol takes a name with no value that has arguments: a function of a library, x(t), or an entry x(1).
func (m *machine) callSymbol(at place, t *term, given arguments) value {
	symbol := t.bare()
	if symbol.op != symbolOp && symbol.op != rateOp || m.trial.isState(t) {
		return m.misfit(at, "This is a single value, and takes no index or argument. A product needs its *.")
	}
	isDeclared := m.isDeclared[symbol.text] || symbol.op == rateOp || symbol.family != "" || t.op == namedOp
	if !isDeclared && m.isBuiltin(symbol.text) {
		return m.builtin(at, symbol.text, given)
	}
	first := given.get(0, "")
	i, isIndex := whole(first)
	second, _ := whole(given.get(1, ""))
	switch isSingle := len(given.listed) == 1; {
	case isSingle && isTime(first):
		return t
	case isIndex && i >= 1 && symbol.family == "" && symbol.op == symbolOp &&
		(isSingle || len(given.listed) == 2 && second == 1) &&
		(m.Language == MATLAB && !m.isDeclared[symbol.text] || m.Language == Mathematica):
		return m.member(at, symbol.text, i)
	case isSingle && isKnown(first) && (isDeclared || m.Language == Mathematica):
		return &unknown{at: at, cause: "This is a value at one time.", isInitial: true}
	case isSingle && (isDeclared || m.Language == Mathematica) && isDelayed(first):
		return unknownAt(at, "", "Corral cannot take a delay: a state is known at the present time only.")
	}
	why := unknownAt(at, writeItOut, "%s is not defined in the text, and Corral does not know it.", symbol.text)
	m.unknownCall(at, why, given)
	return why
}

func isTime(v value) bool {
	t, ok := v.(*term)
	return ok && t.bare().op == symbolOp && t.bare().text == "t"
}

func isDelayed(v value) bool {
	t, ok := v.(*term)
	return ok && t.holds(func(t *term) bool { return isTime(t) })
}

// unknownCall notes what a function that is not followed may do with its arguments.
func (m *machine) unknownCall(at place, callee *unknown, given arguments) {
	why := unknownAt(at, "Delete this call, or paste its function.",
		"Corral does not know what this call does, and it may change the system.")
	for name, v := range given.named { // a model of ModelingToolkit takes its parameters so
		if _, isParameter := m.defaults[name]; isParameter {
			m.noteRule(&relation{at, name, v, true})
		}
	}
	for _, v := range given.all() {
		if m.noteEscape(v, why); m.Language == Python && !callee.isLibrary {
			m.spoil(v, why)
		}
	}
}

func (m *machine) callMethod(at place, c *method, given arguments) value {
	first := given.get(0, "")
	switch of := c.of.(type) {
	case *object:
		key, isKey := first.(string)
		switch other, _ := first.(*object); {
		case c.name == "get" && isKey:
			return cmp.Or(of.get(key), given.get(1, ""), value(nothing{}))
		case c.name == "copy":
			return of.copied()
		case c.name == "values":
			values, _ := m.listed(at, &object{scope: of.scope, class: &class{}})
			return m.listOf(at, values)
		case c.name == "items" || c.name == "keys":
			return m.unknownUse(at, c.name)
		case c.name == "update" && (first == nil || other != nil && other.lost == nil):
			if other != nil {
				for _, name := range other.order {
					m.set(of.own(name), other.get(name))
				}
			}
			for _, name := range slices.Sorted(maps.Keys(given.named)) {
				m.set(of.own(name), m.naming(at, name, given.named[name]))
			}
			return nothing{}
		}
	case *array:
		if of.form == list && (c.name == "append" || c.name == "extend") && first != nil {
			if c.name == "append" {
				first = m.listOf(at, []value{first})
			}
			values, why := m.listed(at, first)
			if why != nil {
				return m.replaceList(at, of, why)
			}
			m.steps += len(of.cells) / 32
			m.reshape(of, m.flat(slices.Concat(of.cells, cellsOf(values)), list))
			return nothing{}
		}
	}
	if _, isObject := c.of.(*object); !isObject && pureMethods[c.name] {
		return m.builtin(at, c.name, arguments{listed: []value{c.of}}.then(given))
	}
	why := m.unknownUse(at, c.name)
	m.spoil(c.of, why)
	return why
}

var pureMethods = setOf(`dot sum prod mean min max copy flatten ravel reshape transpose tolist astype squeeze item diff
		inv
	subs jacobian index count any all std round argmax argmin clip`)
