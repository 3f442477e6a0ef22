package code

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

func (m *machine) symbol(at place, name string) *term {
	if m.symbols[name] == nil {
		m.symbols[name] = newTerm(at, symbolOp, name)
	}
	t := *m.symbols[name]
	t.at = at
	return &t
}

// member returns the symbol for one entry of a vector.
func (m *machine) member(at place, family string, index int) *term {
	name := family + "_" + strconv.Itoa(index)
	if t := m.symbol(at, name); t.family == "" {
		m.symbols[name].family, m.symbols[name].index = family, index
	}
	return m.symbol(at, name)
}

// origin is the first index of an array.
func (m *machine) origin() int { return map[Language]int{Python: -1}[m.Language] + 1 }

func (m *machine) vectorOfSymbols(at place, family string, n int) value {
	if m.steps += min(n, maxCells); n > maxCells {
		return m.tooLarge(at)
	}
	values := make([]value, max(n, 0))
	for i := range values {
		values[i] = m.member(at, family, m.origin()+i)
	}
	return m.column(values)
}

func (m *machine) lookUp(n *node, in *scope) value {
	switch v := in.get(n.text); {
	case v != nil:
		if f, ok := v.(*function); ok && f.text == n.text && len(f.kids[0].kids) == 0 &&
			(m.Language == MATLAB || m.Language == Mathematica) {
			return m.call(n.place, f, arguments{})
		}
		return v
	case n.text == "end" && len(m.ends) > 0:
		return integer(n.place, m.ends[len(m.ends)-1])
	case n.text == "t_nounits":
		return m.symbol(n.place, "t")
	case n.text == "__name__":
		return "__main__"
	case modules[n.text] && m.Language == Python && n.text != "time" && !m.own.Mentioned[n.text]:
		return &library{n.text}
	}
	isConstant := map[Language]bool{Python: n.text == "e" && m.hasConstants, Mathematica: n.text == "E" ||
		n.text == "Degree"}
	if constants[n.text] || isConstant[m.Language] {
		return m.fromLibrary(n.place, n.text)
	}
	return m.symbol(n.place, n.text)
}

var constants = setOf("pi π Pi ℯ True False true false None nothing undef Inf inf Infinity NaN nan")

func (m *machine) fromLibrary(at place, name string) value {
	switch name {
	case "pi", "π", "Pi":
		t := literal(at, "3.141592653589793")
		t.text, t.spelling = "pi", hashOf("pi")
		return t
	case "Degree":
		return m.binary(at, "/", m.fromLibrary(at, "pi"), integer(at, 180))
	case "e", "E", "ℯ":
		return combined(at, "exp", integer(at, 1))
	case "True", "true", "False", "false":
		return truth(at, name[0]|0x20 == 't')
	case "None", "nothing", "undef":
		return nothing{}
	case "Inf", "inf", "Infinity", "NaN", "nan":
		return unknownAt(at, "", "This is not a finite number.")
	}
	return &library{name}
}

// misfit is unknown because a shape is wrong. It may be right with another number of states.
func (m *machine) misfit(at place, cause string, args ...any) *unknown {
	if m.trial != nil {
		m.trial.misfits = true
	}
	return unknownAt(at, "", cause, args...)
}

func (m *machine) jumps(at place) *unknown {
	return unknownAt(at,
		"Use a steep function that does not, such as tanh(20x) for sign(x), or put a bounded input in its place.",
		"%s jumps, and Corral's proofs need a continuous system.", quote(m.text[at.Start:at.End]))
}

// scalar returns v if it is a term, and otherwise why it is not.
func (m *machine) scalar(at place, v value) value {
	switch v := v.(type) {
	case *term, *unknown:
		return v
	case *array:
		if why := firstUnknown(v); why != nil {
			return why
		} else if len(v.cells) == 1 && !isList(*v.cells[0]) {
			return m.scalar(at, *v.cells[0])
		}
		return m.misfit(at, "A single value is needed here, and this has %d entries.", len(v.cells))
	case *library:
		return unknownAt(at, writeItOut, "Corral does not know the value of %s.", v.name)
	}
	return unknownAt(at, "", "A number is needed here.")
}

func (m *machine) operate(n *node, in *scope) value {
	if n.text == "@" && len(n.kids) == 1 { // MATLAB's handle
		if f := in.get(n.kids[0].text); f != nil {
			return f
		}
		return &library{n.kids[0].text}
	}
	left := m.eval(n.kids[0], in)
	switch sign := n.text; {
	case len(n.kids) == 1:
		return m.unary(n.place, sign, left)
	case sign == "&&" && m.Language == Mathematica && !isKnown(left):
		return m.listOf(n.place, []value{left, m.eval(n.kids[1], in)})
	case sign == "&&" || sign == "and" || sign == "||" || sign == "or":
		holds, why := m.decide(n.kids[0].place, left)
		right := left
		if why != nil {
			m.perhaps(why, func() { m.eval(n.kids[1], in) })
			return why
		} else if holds == (sign == "&&" || sign == "and") {
			right = m.eval(n.kids[1], in)
		}
		if m.Language == MATLAB {
			return m.unary(n.place, "!", m.unary(n.place, "!", right))
		}
		return right
	}
	return m.binary(n.place, n.text, left, m.eval(n.kids[1], in))
}

func (m *machine) unary(at place, sign string, v value) value {
	switch {
	case sign == "+":
		return v
	case sign == "-":
		return m.each(at, func(t ...*term) value { return combined(at, "-", t[0]) }, v)
	case sign == "!":
		holds, why := m.decide(at, v)
		if why != nil {
			return why
		}
		return truth(at, !holds)
	case sign == "'" && (m.Language == MATLAB || m.Language == Julia):
		return m.transposed(at, v)
	case sign == "'":
		return m.rate(at, v)
	}
	return unknownAt(at, "", "Corral does not read the operator %s.", sign)
}

// rate returns the derivative in time of a symbol, or of each in a vector.
func (m *machine) rate(at place, v value) value {
	return m.each(at, func(t ...*term) value {
		if op := t[0].bare().op; op != symbolOp && op != rateOp || m.trial != nil {
			return unknownAt(at, "Write the derivative out.", "Only a state has a derivative.")
		}
		return combined(at, rateOp, t[0].bare())
	}, v)
}

func (m *machine) binary(at place, sign string, a, b value) value {
	isDotted := len(sign) > 1 && sign[0] == '.' && sign != ".."
	if isDotted {
		sign = sign[1:]
	}
	switch isSymbolic := m.Language == Mathematica || m.Language == XPPAUT; {
	case sign == "~", sign == "==" &&
		(isSymbolic && !(isKnown(a) && isKnown(b)) || m.Language == MATLAB && holdsRate(a, b)):
		return m.equation(at, a, b)
	case sign == "=>" || sign == "->" || sign == ":>":
		return m.noteRule(&relation{at, a, b, true})
	case sign == "/." || sign == "//.":
		return m.substitute(at, a, b)
	case sign == "|>" || sign == "//" && m.Language == Mathematica:
		return m.call(at, b, arguments{listed: []value{a}})
	case sign == "@" && m.Language == Mathematica:
		return m.call(at, a, arguments{listed: []value{b}})
	case levels[m.Language][sign] == comparisonLevel || sign == "is not":
		return m.compare(at, sign, a, b)
	case firstUnknown(a, b) != nil:
		return firstUnknown(a, b)
	case m.Language == Python && (isPlainList(a) || isPlainList(b)) && !isNumeric(a) && !isNumeric(b):
		return m.joinLists(at, sign, a, b)
	}
	a, b = m.numeric(at, a), m.numeric(at, b)
	x, _ := a.(*array)
	y, _ := b.(*array)
	isAlgebra := !isDotted &&
		(m.Language == MATLAB || m.Language == Julia || x != nil && x.form == matrix || y != nil && y.form == matrix)
	switch {
	case sign == "@" || sign == ".":
		return m.product(at, a, b)
	case sign == "⋅" || sign == "×":
		return m.builtin(at, map[string]string{"⋅": "dot", "×": "cross"}[sign], arguments{listed: []value{a, b}})
	case !isAlgebra:
	case sign == "*" && x != nil && (y != nil || m.wantsVector(x, b)):
		return m.product(at, a, b)
	case sign == `\` && x != nil:
		return m.product(at, m.inverse(at, x), b)
	case sign == "/" && y != nil:
		return m.product(at, a, m.inverse(at, y))
	case (sign == "^" || sign == "**") && (x != nil || y != nil):
		return m.matrixPower(at, x, b)
	}
	return m.each(at, func(t ...*term) value { return m.arithmetic(at, sign, t[0], t[1]) }, a, b)
}

func isKnown(v value) bool {
	t, ok := v.(*term)
	return ok && t.isKnown
}

func isPlainList(v value) bool {
	a, ok := v.(*array)
	return ok && a.form == list
}

func isNumeric(v value) bool { return isList(v) && !isPlainList(v) }

func (m *machine) arithmetic(at place, sign string, a, b *term) value {
	isPython := m.Language == Python
	switch {
	case sign == "^" && isPython && a.isKnown:
		return unknownAt(at, "Write ** for a power.", "In Python, ^ is not a power.")
	case sign == "/" && m.floors && a.isWhole && b.isWhole && math.Mod(a.value, b.value) != 0:
		return unknownAt(at, "Write one of them with a point.",
			"Python 2 rounds this quotient of integers down, and Python 3 does not.")
	case sign == "%" || sign == "//" && isPython || sign == "÷":
		name := map[string]string{"%": "rem", "//": "fld", "÷": "div"}[sign]
		if sign == "%" && isPython {
			name = "mod"
		}
		return m.divided(at, name, a, b)
	case sign == `\`:
		sign, a, b = "/", b, a
	case sign == "**" || sign == "//":
		sign = map[string]string{"**": "^", "//": "/"}[sign]
	case len(sign) > 1 || !strings.Contains("+-*/^", sign):
		return unknownAt(at, "", "Corral does not read the operator %s.", sign)
	}
	t := combined(at, sign, a, b)
	if m.Language == Julia && t.isWhole && math.Abs(t.value) >= 1<<63 {
		return unknownAt(at, "Write it with a point.", "This integer overflows in Julia.")
	}
	return t
}

// divided returns a whole quotient or a remainder of constants.
func (m *machine) divided(at place, name string, a, b *term) value {
	if !a.isKnown || !b.isKnown {
		return m.jumps(at)
	}
	ratio := a.value / b.value
	_, aWhole := whole(a)
	_, bWhole := whole(b)
	if !(math.Abs(ratio) < 1e9) || !(aWhole && bWhole) && math.Abs(ratio-math.Round(ratio)) < 1e-6 {
		return unknownAt(at, writeItOut, "The whole part of this quotient is not certain.")
	}
	quotient := integer(at, int(map[string]float64{
		"mod": math.Floor(ratio), "fld": math.Floor(ratio), "rem": math.Trunc(ratio), "div": math.Trunc(ratio),
		"mod1": math.Ceil(ratio) - 1,
	}[name]))
	if name != "fld" && name != "div" {
		if quotient = combined(at, "-", a, combined(at, "*", quotient, b)); aWhole && bWhole {
			quotient = integer(at, int(quotient.value))
		}
	}
	quotient.isWhole = a.isWhole && b.isWhole
	return quotient
}

func (m *machine) compare(at place, sign string, a, b value) value {
	if why := firstUnknown(a, b); why != nil {
		return why
	}
	x, _ := a.(*term)
	y, _ := b.(*term)
	_, aIsText := a.(string)
	_, bIsText := b.(string)
	isEqual, isUnequal := slices.Contains([]string{"==", "===", "is"}, sign),
		slices.Contains([]string{"!=", "~=", "!==", "is not"}, sign)
	switch {
	case (isEqual || isUnequal) && (aIsText && bIsText || a == nothing{} || b == nothing{}):
		return truth(at, (a == b) == isEqual)
	case x == nil || y == nil || sign == "in" || sign == "isa":
	case !x.isKnown || !y.isKnown:
		if free := m.firstFree(x, y); free != nil {
			return unknownAt(free.at, "Give it a value above this line.", "%s is not defined.", free.text)
		}
		return m.jumps(at)
	case isEqual || isUnequal:
		return truth(at, (x.value == y.value) == isEqual)
	case sign[0] == '<' && sign != "<:" || sign[0] == '>':
		return truth(at, x.value == y.value && len(sign) == 2 ||
			x.value != y.value && (x.value < y.value) == (sign[0] == '<'))
	}
	return unknownAt(at, "Keep the equations of one case.", "Corral cannot tell whether this holds.")
}

// firstFree returns a symbol of the terms that has no meaning, if they are in a system with no state in them.
func (m *machine) firstFree(terms ...*term) (free *term) {
	isState, seen := m.trial == nil, map[*term]bool{}
	for _, t := range terms {
		t.walk(seen, func(t *term) {
			if m.steps++; t.op == symbolOp {
				free, isState = t, isState || m.trial.isState(t) || t.text == "t" || m.own.Inputs[plain(t.text)]
			}
		})
	}
	if isState {
		return nil
	}
	return free
}

// joinLists does Python's + and * of lists.
func (m *machine) joinLists(at place, sign string, a, b value) value {
	if sign == "*" && !isPlainList(a) {
		a, b = b, a
	}
	count, isWhole := whole(b)
	switch {
	case sign == "+" && isPlainList(a) && isPlainList(b):
		return m.listOf(at, slices.Concat(a.(*array).values(), b.(*array).values()))
	case sign == "*" && isWhole && b.(*term).isWhole:
		if values := a.(*array).values(); max(count, 0) <= maxCells/max(len(values), 1) {
			return m.listOf(at, slices.Repeat(values, max(count, 0)))
		}
		return m.tooLarge(at)
	}
	return m.misfit(at, "In Python, a list is not a vector, and %s does not work on its entries.", sign)
}

const noField = "This has no field "

func (m *machine) field(at place, of value, name string) value {
	if why := firstUnknown(of); why != nil {
		return why
	}
	switch of := of.(type) {
	case *library:
		return m.fromLibrary(at, name)
	case *class:
		return m.attribute(at, of.scope, of, nil, name)
	case *object:
		if name == "__dict__" {
			return &object{scope: of.scope}
		} else if of.class == nil && m.Language == Python && of.find(name) == nil {
			return &method{of, name}
		}
		return m.attribute(at, of.scope, of.class, of, name)
	case *term:
		if of.bare().op == symbolOp && !m.trial.isState(of) && name != "diff" { // its value may stand elsewhere
			return m.symbol(at, name)
		}
		return m.property(at, of, name)
	case *array:
		return m.property(at, of, name)
	}
	return unknownAt(at, "", "Corral does not know the field %s of this.", name)
}

func (m *machine) attribute(at place, fields *scope, c *class, self *object, name string) value {
	v := fields.get(name)
	f, isFunction := v.(*function)
	switch {
	case v == nil && c != nil && (c.isForeign || len(c.instances) == 0):
		return m.symbol(at, name)
	case v == nil:
		return unknownAt(at, "", noField+"%s.", name)
	case !isFunction || f.class == nil || f.binding == "staticmethod" || self == nil && f.binding == "" ||
		len(f.bound.listed) > 0:
		return v
	}
	bound := *f
	if bound.bound = (arguments{listed: []value{self}}); f.binding == "classmethod" || self == nil {
		bound.bound.listed[0] = c
	} else if f.binding == "property" {
		return m.call(at, &bound, arguments{})
	}
	return &bound
}

// property returns x.T or x.shape, or else a method.
func (m *machine) property(at place, of value, name string) value {
	a, isArray := of.(*array)
	switch {
	case name == "T":
		return m.transposed(at, of)
	case name == "size":
		return m.builtin(at, "numel", arguments{listed: []value{of}})
	case name == "shape" && isArray && a.isFlat:
		return m.listOf(at, []value{integer(at, len(a.cells))})
	case name == "shape" && isArray:
		return m.listOf(at, []value{integer(at, a.rows), integer(at, a.columns)})
	case !isArray && !pureMethods[name] && name != "dtype":
		return m.misfit(at, "This is a single value, and has no %s.", name)
	}
	return &method{of, name}
}
