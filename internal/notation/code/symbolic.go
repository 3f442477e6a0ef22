package code

import (
	"slices"
	"strings"
)

// symbolic does the functions of computer algebra, or returns nil.
func (m *machine) symbolic(at place, name string, given arguments) value {
	first, count := given.get(0, ""), len(given.listed)
	names, isText := first.(string)
	index, isIndex := whole(given.get(1, ""))
	switch {
	case name == "symbols" && isText && !strings.ContainsAny(names, ":(["):
		var symbols []value
		for _, name := range strings.FieldsFunc(names, func(c rune) bool { return c == ' ' || c == ',' }) {
			symbols = append(symbols, m.symbol(at, strings.TrimLeft(name, `\`)))
		}
		if m.noteOrder(symbols); len(symbols) == 1 {
			return symbols[0]
		}
		return m.listOf(at, symbols)
	case name == "eq" && count == 2:
		return m.equation(at, first, given.listed[1])
	case name == "thread" && count == 1:
		return first
	case name == "subscript" && count == 2 && isSymbol(first) && isIndex && index >= 0:
		return m.member(at, first.(*term).text, index)
	case name == "subscript" && count == 2 && isSymbol(first) && isSymbol(given.listed[1]):
		return m.symbol(at, first.(*term).text+"_"+given.listed[1].(*term).text)
	case name == "differential" && count == 1 && isTime(first):
		return &library{"derivative"}
	case name != "diff" || count == 0:
		return nil
	}
	order := map[bool]int{true: 1}[count == 1 && (m.Language == Julia || isSymbol(first))]
	for i, by := range given.listed[1:] {
		if pair, ok := by.(*array); ok && len(pair.cells) == 2 && isTime(*pair.cells[0]) {
			by, order = *pair.cells[1], order+1
		} else if isTime(by) {
			order++
			continue
		} else if i == 0 && m.Language == MATLAB {
			order++
		}
		times, ok := whole(by)
		if order += times - 1; !ok || times < 1 || order > 9 {
			return nil
		}
	}
	if order == 0 {
		return nil
	}
	for range order {
		first = m.rate(at, first)
	}
	return first
}

func isSymbol(v value) bool {
	t, ok := v.(*term)
	return ok && t.bare().op == symbolOp
}

// declareByCall takes mpol('x', 2), x = sdpvar(2, 1) and casos.PS('x', 2, 1).
func (m *machine) declareByCall(at place, given arguments, in *scope) value {
	sizes := given.listed
	name, isNamed := given.get(0, "").(string)
	if isNamed {
		sizes = sizes[1:]
	} else { // the name that it is about to be given
		before := strings.TrimRight(m.text[max(at.Start-80, 0):at.Start], " =")
		name = before[strings.LastIndexFunc(before, func(c rune) bool { return c > 127 || !isNameByte(byte(c)) })+1:]
	}
	shape := []int{1, 1}
	for i, size := range sizes {
		var ok bool
		if shape[min(i, 1)], ok = whole(size); !ok || i > 1 {
			return m.unknownUse(at, "symbols")
		}
	}
	var v value = m.symbol(at, name)
	if name == "" || min(shape[0], shape[1]) != 1 || !isNamed && len(sizes) == 1 && shape[0] > 1 {
		return m.unknownUse(at, "a matrix of symbols")
	} else if n := shape[0] * shape[1]; n > 1 {
		if v = m.vectorOfSymbols(at, name, n); shape[1] > 1 {
			v = m.transposed(at, v)
		}
	}
	if values, why := m.vector(at, v); why == nil {
		m.noteOrder(values)
	} else {
		m.noteOrder([]value{v})
	}
	if isNamed {
		m.set(in.own(name), v)
	}
	return v
}

func holdsRate(values ...value) bool {
	return slices.ContainsFunc(values, func(v value) bool {
		switch v := v.(type) {
		case *term:
			return !v.isKnown && v.holds(func(t *term) bool { return t.op == rateOp })
		case *array:
			return !slices.ContainsFunc(v.values(), isList) && holdsRate(v.values()...)
		}
		return false
	})
}

// equation returns a = b, or a list of them for two vectors.
func (m *machine) equation(at place, a, b value) value {
	x, _ := a.(*array)
	y, _ := b.(*array)
	if x == nil || y == nil || len(x.cells) != len(y.cells) || firstUnknown(x, y) != nil {
		return &relation{at: at, left: a, right: b}
	}
	equations := make([]value, len(x.cells))
	for i := range equations {
		equations[i] = &relation{at: at, left: *x.cells[i], right: *y.cells[i]}
	}
	return m.listOf(at, equations)
}

// substitute does Mathematica's v /. rules.
func (m *machine) substitute(at place, v, rules value) value {
	images := map[string]*term{}
	for _, item := range m.leaves(rules) {
		rule, _ := item.(*relation)
		if rule == nil || !rule.isRule || !isSymbol(rule.left) {
			return m.unknownUse(at, "/.")
		}
		name := rule.left.(*term).bare().text
		if image, ok := rule.right.(*term); !ok {
			return m.unknownUse(at, "/.")
		} else if images[name] == nil {
			images[name] = m.naming(at, name, image).(*term)
		}
	}
	return m.replaced(at, v, func(name string) *term { return images[name] })
}

// evaluatedAgain gives the symbols of v the values that they have by now, as Mathematica does at each use.
func (m *machine) evaluatedAgain(at place, v value, in *scope) value {
	var why *unknown
	v = m.replaced(at, v, func(name string) *term {
		if in.find(name) != m.globals.find(name) {
			why = unknownAt(at, "Write the equations inside this block.",
				"Corral cannot tell whether this %s is that of the equations.", name)
		}
		t, _ := in.get(name).(*term)
		return t
	})
	if why != nil {
		return why
	}
	return v
}

// replaced returns v with an image in the place of each symbol that has one.
func (m *machine) replaced(at place, v value, image func(name string) *term) value {
	done := map[*term]*term{}
	var inTerm func(*term) *term
	inTerm = func(t *term) *term {
		if m.steps++; t.op == symbolOp && image(t.text) != nil {
			return image(t.text)
		} else if done[t] == nil && !t.isKnown && len(t.kids) > 0 {
			kids := make([]*term, len(t.kids))
			for i, kid := range t.kids {
				kids[i] = inTerm(kid)
			}
			if done[t] = named(t.at, t.text, kids[0]); t.op != namedOp {
				done[t] = combined(t.at, t.op, kids...)
			}
		} else if done[t] == nil {
			return t
		}
		return done[t]
	}
	var inValue func(value) value
	inValue = func(v value) value {
		if m.steps++; m.steps > MaxSteps {
			return m.tooLong(at)
		}
		switch v := v.(type) {
		case *term:
			return inTerm(v)
		case *relation:
			return &relation{v.at, inValue(v.left), inValue(v.right), v.isRule}
		case *array:
			values := v.values()
			for i := range values {
				values[i] = inValue(values[i])
			}
			return v.like(values)
		}
		return v
	}
	return inValue(v)
}

// leaves returns the items of lists within lists.
func (m *machine) leaves(v value) (leaves []value) {
	var gather func(value, int)
	gather = func(v value, depth int) {
		if a, ok := v.(*array); ok && a.lost == nil && depth < 4 && len(leaves) < maxCells {
			for _, cell := range a.cells {
				gather(*cell, depth+1)
			}
		} else {
			leaves = append(leaves, v)
		}
	}
	gather(v, 0)
	m.steps += len(leaves) / 16
	return leaves
}

// noteRule keeps the value that a rule such as a => 1 gives to a parameter.
func (m *machine) noteRule(rule *relation) value {
	name, _ := rule.left.(string)
	if isSymbol(rule.left) {
		name = rule.left.(*term).bare().text
	}
	old, _ := m.ruled[name].(*term)
	if now, _ := rule.right.(*term); m.ruled[name] == nil {
		m.ruled[name] = rule.right
	} else if old == nil || now == nil || old.hash != now.hash {
		m.ruled[name] = unknownAt(rule.at, "Delete one of the two.",
			"%s is given another value above, and Corral cannot tell which is meant.", name)
	}
	return rule
}

// noteOrder keeps a list of symbols, as the order that the states may have.
func (m *machine) noteOrder(symbols []value) {
	var order []*term
	for _, symbol := range symbols {
		if t, ok := symbol.(*term); ok {
			order, m.isDeclared[t.text] = append(order, t), true
		}
	}
	if m.trial == nil {
		m.orders = append(m.orders, order)
	}
}

// defineByRates makes a function of the block of @ode_def, whose lines are dx = ....
func (m *machine) defineByRates(n *node, in *scope) value {
	name := func(text string) *node { return &node{place: n.place, kind: nameNode, text: text} }
	states, rates, parameters := &node{place: n.place, kind: tupleNode}, &node{place: n.place, kind: listNode},
		&node{place: n.place, kind: tupleNode}
	for _, line := range n.kids[0].kids {
		if line.kind == opaqueNode {
			return m.opaque(line, in)
		} else if line.kind != assignNode || line.kids[0].kind != nameNode ||
			!strings.HasPrefix(line.kids[0].text, "d") {
			return unknownAt(line.place, "", "Each line of @ode_def must have the form dx = ....")
		}
		states.kids, rates.kids = append(states.kids, name(line.kids[0].text[1:])), append(rates.kids, line.kids[1])
	}
	for _, parameter := range n.kids[1].kids {
		if parameter.kind == assignNode {
			m.defaults[parameter.kids[0].text], parameter = m.eval(parameter.kids[1], in), parameter.kids[0]
		}
		parameters.kids = append(parameters.kids, parameter)
	}
	body := &node{place: n.place, kind: blockNode, kids: []*node{
		{place: n.place, kind: assignNode, kids: []*node{states, name("u ")}},
		{place: n.place, kind: assignNode, kids: []*node{parameters, name("p")}},
		rates,
	}}
	formals := &node{place: n.place, kind: tupleNode, kids: []*node{name("u "), name("p"), name("t")}}
	return m.define(&node{place: n.place, kind: functionNode, kids: []*node{formals, body}}, newScope(in))
}
