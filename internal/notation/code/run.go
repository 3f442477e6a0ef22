package code

import (
	"slices"
	"strings"
)

// The limits on running a program, in steps of about one operation.
const (
	MaxSteps     = 1_000_000
	loopSteps    = 20_000 // after these, what a loop of the script changes is unknown
	maxCalls     = 60     // inside one another
	maxRecursion = 3
	maxCells     = 20_000 // of an array
)

// A machine runs a program on symbols. Where it cannot tell which way the program goes, it runs each way, and
// what they change becomes unknown.
type machine struct {
	*Program
	own     Own
	globals *scope
	symbols map[string]*term
	journal []change
	active  map[*node]int // the calls in hand of each function

	steps, deadline, calls, depth int
	frame                         *frame
	ends                          []int // the length that "end" stands for, in each index that is being read
	doubts                        int   // the branches in hand that may not be taken

	findings
}

// A change is what a cell, or the shape of an array, was before.
type change struct {
	cell  *value
	old   value
	array *array
	shape array
}

// A frame is a call in hand.
type frame struct {
	jump    string // "return", "break" or "continue", until it has arrived
	result  value
	doubt   *unknown // why a jump may or may not have been made
	doubted int      // the length of the journal at that time
	returns bool     // that jump is a return
}

func (m *machine) set(cell *value, v value) {
	m.journal = append(m.journal, change{cell: cell, old: *cell})
	*cell = v
}

// reshape gives an array other cells.
func (m *machine) reshape(a, b *array) {
	m.journal = append(m.journal, change{array: a, shape: *a})
	*a = *b
}

func (m *machine) undo(mark int) {
	for _, c := range slices.Backward(m.journal[mark:]) {
		if c.array != nil {
			*c.array = c.shape
		} else {
			*c.cell = c.old
		}
	}
	m.journal = m.journal[:mark]
}

// forget makes all unknown that has changed since a mark, but for new functions and modules.
func (m *machine) forget(mark int, why *unknown) {
	m.steps += (len(m.journal) - mark) / 8
	for _, c := range m.journal[mark:] {
		if c.array != nil {
			c.array.lost = why
			continue
		}
		switch now := (*c.cell).(type) {
		case *function, *library, *class:
			if c.old == nil {
				continue
			}
		case *term:
			if old, ok := c.old.(*term); ok && old.hash == now.hash {
				continue
			}
		}
		*c.cell = why
	}
}

// spoil makes the contents of a container unknown, through every name that it has.
func (m *machine) spoil(v value, why *unknown) {
	var cells []*value
	switch container := v.(type) {
	case *array:
		if container.lost == nil {
			m.set(&container.lost, why)
			cells = container.cells
		}
	case *object:
		if container.lost == nil {
			m.set(&container.lost, why)
			for _, name := range container.order {
				cells = append(cells, container.cells[name])
			}
		}
	}
	for _, cell := range cells {
		m.steps++
		m.spoil(*cell, why)
		m.set(cell, why)
	}
}

// eval returns the value of an expression, or runs a statement.
func (m *machine) eval(n *node, in *scope) value {
	if m.steps++; m.steps > MaxSteps || m.depth > maxDepth {
		m.steps = MaxSteps
		return m.tooLong(n.place)
	}
	m.depth++
	v := m.evalKind(n, in)
	m.depth--
	if outputs, ok := v.(several); ok {
		v = outputs[0]
	}
	if t, ok := v.(*term); ok && t.depth > maxDepth {
		return unknownAt(n.place, "", "This value is built in more than %d steps.", maxDepth)
	} else if ok && t.at == n.place && t.op != namedOp {
		t.isTyped = true
	}
	return v
}

func (m *machine) tooLong(at place) *unknown {
	return unknownAt(at, "Paste only the system and its parameters.",
		"Following this program takes more than the limit of %d steps.", MaxSteps)
}

func (m *machine) evalKind(n *node, in *scope) value {
	switch n.kind {
	case numberNode:
		return literal(n.place, n.text)
	case stringNode:
		return n.text
	case nameNode:
		return m.lookUp(n, in)
	case operatorNode:
		return m.operate(n, in)
	case callNode:
		return m.evalCall(n, in)
	case indexNode:
		return m.index(n, m.eval(n.kids[0], in), in)
	case fieldNode:
		return m.field(n.place, m.eval(n.kids[0], in), n.text)
	case listNode, tupleNode:
		return m.sequence(n, in)
	case tableNode:
		return m.table(n, in)
	case rowsNode:
		return m.rows(n, in)
	case rangeNode:
		return m.span(n, in)
	case generatorNode:
		return m.generate(n, in)
	case functionNode:
		return m.define(n, in)
	case classNode:
		return m.defineClass(n, in)
	case assignNode:
		return m.assignment(n, in)
	case blockNode:
		return m.block(n, in)
	case ifNode:
		return m.branch(n, in)
	case loopNode:
		m.loop(n, in)
	case jumpNode:
		m.jump(n, in)
	case declarationNode:
		return m.declare(n, in)
	case opaqueNode:
		return m.opaque(n, in)
	default:
		return unknownAt(n.place, "", "This has no meaning here in %s.", m.Language)
	}
	return nothing{}
}

func (m *machine) block(n *node, in *scope) (last value) {
	if strings.HasPrefix(n.text, "scope") {
		in = newScope(in)
		in.isBlock = m.Language == Mathematica
		in.isInner = true
	}
	last = nothing{}
	for _, statement := range n.kids {
		if m.Language == MATLAB && statement.kind == functionNode && statement.text != "" {
			m.define(statement, in) // a function may be called above itself
		}
	}
	for _, statement := range n.kids {
		if m.frame.jump != "" {
			break
		} else if m.Language == MATLAB && statement.kind == functionNode && statement.text != "" {
			continue
		}
		last = m.eval(statement, in)
		if t, ok := last.(*term); ok && m.Language == MATLAB && statement.kind == nameNode && t.op == symbolOp &&
			!idleCommands[t.text] && in.find(t.text) == nil && m.text[n.Start] != '(' {
			m.runsScript(statement.place, in)
		}
		if m.trial == nil && in == m.globals {
			m.noteEquations(last)
		}
	}
	return last
}

// runsScript notes that code which is not in the text may have changed every variable.
func (m *machine) runsScript(at place, in *scope) *unknown {
	why := unknownAt(at, "Delete this line, and write out the values that the system needs.",
		"This runs code or loads data that is not in the text, and may change the system.")
	for _, name := range in.order {
		if _, isFunction := (*in.cells[name]).(*function); !isFunction {
			m.spoil(*in.cells[name], why)
			m.set(in.cells[name], why)
		}
	}
	m.steps += len(in.order)
	return why
}

// opaque makes unknown what a statement that is not followed may change.
func (m *machine) opaque(n *node, in *scope) value {
	why := unknownAt(n.place, "", "%s", n.text)
	for _, name := range n.kids {
		if m.Language != MATLAB {
			m.spoil(in.get(name.text), why)
		}
		if _, isModule := in.get(name.text).(*library); !isModule && !modules[name.text] {
			m.set(in.cellToAssign(name.text), why)
		}
	}
	for _, name := range n.mentions {
		if m.noteEscape(in.get(name), why); solvers[name] != nil {
			m.foreign = why
		}
	}
	if m.calls > 0 && slices.ContainsFunc(n.mentions,
		func(name string) bool { return name == "return" || name == "yield" }) ||
		m.trial != nil && m.Language == Julia && n.mentions != nil {
		m.doubtJump(why, true)
	}
	return why
}

func (m *machine) jump(n *node, in *scope) {
	var result value
	if len(n.kids) > 0 && n.text != "raise" {
		result = m.eval(n.kids[0], in)
	}
	switch {
	case n.text == "raise" && m.doubts > 0: // a guard
	case n.text == "raise" && m.calls > 0:
		m.frame.jump, m.frame.result = "return", unknownAt(n.place, "", "This raises an error.")
	case n.text == "return" && m.calls == 0 && m.doubts == 0:
		m.returned = result
	case n.text != "raise":
		m.frame.jump, m.frame.result = n.text, result
	}
}

// doubtJump notes a jump that may not be made. All that is changed after it is unknown where it would arrive.
func (m *machine) doubtJump(why *unknown, returns bool) {
	if m.frame.doubt == nil {
		m.frame.doubt, m.frame.doubted = why, len(m.journal)
	}
	m.frame.returns, m.frame.jump = m.frame.returns || returns, ""
}

// perhaps runs what may or may not be run.
func (m *machine) perhaps(why *unknown, run func()) {
	mark := len(m.journal)
	m.doubts++
	run()
	if m.doubts--; m.frame.jump != "" {
		m.doubtJump(why, m.frame.jump == "return")
	}
	m.forget(mark, why)
}

// decide returns whether a condition holds, or why that cannot be told.
func (m *machine) decide(at place, condition value) (bool, *unknown) {
	switch c := condition.(type) {
	case *unknown:
		return false, c
	case nothing:
		return false, nil
	case string:
		return c != "", nil
	case *function:
		return true, nil
	case *term:
		if c.isKnown {
			return c.value != 0, nil
		}
	}
	return false, unknownAt(at, "Keep the equations of one case.",
		"The system depends on this condition, and it is not a constant.")
}

func (m *machine) branch(n *node, in *scope) value {
	why := unknownAt(n.place, "Keep the lines that are meant.", "It cannot be told whether these lines are run.")
	if n.kids[0] != nil {
		var holds bool
		switch holds, why = m.decide(n.kids[0].place, m.eval(n.kids[0], in)); {
		case why != nil:
		case holds:
			return m.eval(n.kids[1], in)
		case len(n.kids) > 2:
			return m.eval(n.kids[2], in)
		default:
			return nothing{}
		}
	}
	for _, branch := range n.kids[1:] {
		m.perhaps(why, func() { m.eval(branch, in) })
	}
	return why
}

func (m *machine) loop(n *node, in *scope) {
	index, body, mark := n.kids[0], n.kids[2], len(m.journal)
	if index != nil && m.own.HasMotion { // an equation in Corral's notation is not repeated by it
		defer m.assign(index, unknownAt(n.place, "Write it as a family: x[i]' = ... for i in 1..N.",
			"A line in Corral's notation depends on the index of this loop."), in)
	} else if m.trial == nil {
		m.noteRecurrence(n, in)
	}
	if m.deadline == 0 {
		m.deadline = m.steps + loopSteps
		defer func() { m.deadline = 0 }()
	}
	if m.Language == Julia && in == m.globals && !body.holds(func(n *node) bool { return n.text == "global" }) {
		defer m.forgetAssigned(body, in, unknownAt(n.place, "Write global before it.",
			"The system depends on a variable that this loop changes at Julia's prompt, but not in a file."))
	}
	if m.Language == Julia && index != nil { // its index and its new names are its own
		in = newScope(in)
		in.isBlock = true
		index.walk(func(name *node) bool { in.own(name.text); return true })
	}
	why := m.repeat(n, in)
	if why != nil {
		m.forgetAssigned(body, in, why)
		for range 2 { // the second time with what the first has changed
			m.perhaps(why, func() {
				if index != nil {
					m.assign(index, why, in)
				}
				m.eval(body, in)
			})
		}
	}
	if f := m.frame; f.doubt != nil && !f.returns && f.doubted >= mark {
		m.forget(f.doubted, f.doubt)
		f.doubt = nil
	}
}

// forgetAssigned makes unknown the variables that some statements give other values.
func (m *machine) forgetAssigned(body *node, in *scope, why *unknown) {
	body.walk(func(n *node) bool {
		if m.steps++; n.kind == assignNode && n.text != "." && n.kids[0].kind == nameNode &&
			in.find(n.kids[0].text) != nil {
			m.set(in.cellToAssign(n.kids[0].text), why)
		}
		return n.kind != functionNode
	})
}

// repeat runs a loop for as long as it can be followed, and says why if that is not to its end.
func (m *machine) repeat(n *node, in *scope) *unknown {
	index, source := n.kids[0], n.kids[1]
	var count int
	var item func(int) value
	var why *unknown
	if index != nil {
		count, item, why = m.iterate(source.place, m.eval(source, in))
	}
	for i := 0; why == nil && (index == nil || i < count); i++ {
		if m.steps > m.deadline {
			return unknownAt(source.place, "",
				"The system depends on what this loop changes, and it is too long to follow.")
		} else if index != nil {
			m.assign(index, item(i), in)
		} else if holds, why := m.decide(source.place, m.eval(source, in)); !holds {
			return why
		}
		m.eval(n.kids[2], in)
		jump := m.frame.jump
		if jump != "return" {
			m.frame.jump = ""
		}
		if jump == "return" || jump == "break" {
			break
		}
	}
	return why
}

// iterate returns what a loop over a value takes in turn.
func (m *machine) iterate(at place, v value) (count int, item func(int) value, why *unknown) {
	if why = firstUnknown(v); why != nil {
		return 0, nil, why
	}
	switch v := v.(type) {
	case several:
		return len(v), func(i int) value { return v[i] }, nil
	case *span:
		return v.count, func(i int) value { return integer(at, v.first+i*v.step) }, nil
	case *array:
		if m.Language == MATLAB && v.rows > 1 || !v.isVector() && m.Language != Python {
			break
		} else if v.isFlat || m.Language != Python || v.form == matrix && v.isVector() {
			return len(v.cells), func(i int) value { return *v.cells[i] }, nil
		}
		return v.rows, func(i int) value { return m.flat(v.cells[i*v.columns:][:v.columns], numeric) }, nil
	case *object:
		if m.Language == Julia || v.class != nil {
			fields := v.order
			return len(fields), func(i int) value { return v.get(fields[i]) }, nil
		}
	case *term:
		if m.Language == MATLAB {
			return 1, func(int) value { return v }, nil
		}
		return 0, nil, m.misfit(at, "This is a single value, and several are needed.")
	}
	return 0, nil, unknownAt(at, "", "Corral cannot tell which values this has.")
}

// listed returns all that a loop over a value would take.
func (m *machine) listed(at place, v value) ([]value, *unknown) {
	count, item, why := m.iterate(at, v)
	if m.steps += min(count, maxCells) / 4; count > maxCells {
		return nil, m.tooLarge(at)
	}
	values := make([]value, count)
	for i := range values {
		values[i] = item(i)
	}
	return values, why
}

func (m *machine) generate(n *node, outer *scope) value {
	values, why := m.listed(n.kids[2].place, m.eval(n.kids[2], outer))
	in, deadline := newScope(outer), m.steps+loopSteps
	var items []value
	for _, v := range values {
		if m.trial == nil && m.steps > deadline {
			why = m.tooLarge(n.place)
			break
		}
		m.assign(n.kids[1], v, in)
		if condition := n.kids[3]; condition != nil {
			if holds, doubt := m.decide(condition.place, m.eval(condition, in)); doubt != nil {
				why = doubt
			} else if !holds {
				continue
			}
		}
		if item := m.eval(n.kids[0], in); n.text == "" {
			items = append(items, item)
		} else if inner, doubt := m.listed(n.place, item); doubt == nil {
			items = append(items, inner...)
		} else {
			why = doubt
		}
	}
	if why != nil {
		m.perhaps(why, func() { m.assign(n.kids[1], why, in); m.eval(n.kids[0], in) })
		return why
	}
	return m.listOf(n.place, items)
}
