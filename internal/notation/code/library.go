package code

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// otherNames gives the name in builtin of each function that has another in some library.
var otherNames = func() map[string]string {
	names := map[string]string{}
	for name, others := range map[string]string{
		"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log": "ln", "abs": "fabs absolute", "pow": "power",
		"clamp": "clip", "roll": "circshift", "sum": "total fsum", "deg2rad": "radians",

		"eye": "identity identitymatrix", "inv": "inverse", "same": "float float64 double n evaluate simplify expand " +
			"fullsimplify vpa real sympify s rationalize jit njit structural_simplify complete mtkcompile squeeze item",
		"copy": "deepcopy collect", "array": "asarray tensor", "tuple": "list tolist", "similar": "empty_like",
		"zero": "zeros_like", "vec": "flatten ravel", "concatenate": "hstack join", "vcat": "vertcat",
		"hcat": "horzcat", "dot": "inner", "svector": "mvector", "rational": "fraction", "length": "len",
		"diff": "derivative d der d_nounits", "symbols": "symbol var function dynamicsymbols sym",
		"dict": "simplenamespace componentarray componentvector lvector",
	} {
		for other := range strings.FieldsSeq(others) {
			names[other] = name
		}
	}
	return names
}()

var (
	builtins = setOf(`pow square abs2 clamp roll sum prod mean norm dot cross deg2rad eye inv same copy array matrix
		tuple similar zero vec concatenate vcat hcat stack namedtuple svector rational length numel size diff
		symbols dict struct zeros ones empty vector min max minimum maximum mod mod1 rem div fld floor ceil round
		int fix sign heaviside heav unitstep range arange eachindex enumerate zip transpose reshape diag diagm
		diagonal matmul solve linearsolve hypot sind cosd cot sec csc sech expm1 log1p expit partial eq differential
		subscript deal isempty strcmp exist astype push! append! mul! fill! copyto! append thread rand randn feval
		multiply divide add subtract setattr`)
	// idle functions draw or print. In Julia some end in "!", though they change no data.
	idle = setOf(`print println printf display disp show plot plot! plot3 scatter scatter! lines! quiver! contour!
		hline! vline! annotate! savefig title xlabel ylabel legend isinstance type str repr format error open
		linspace meshgrid sorted reversed any all set set_data set_xdata set_ydata set_3d_properties quiver
		streamplot text annotate`)
	// mutators are the functions of NumPy that change their first argument.
	mutators = setOf("fill_diagonal put copyto place putmask shuffle at setattr")
)

// canonical returns the name of a function in builtin, where it has one. The names are in lower case, but for those
// of Mathematica and XPPAUT, and for types.
func (m *machine) canonical(name string) string {
	lower := strings.ToLower(name)
	isLetter := len(name) == 1 &&
		!(m.Language == Mathematica && (name == "D" || name == "N") || m.Language == Julia && name == "D")
	if isLetter || lower != name && m.Language == MATLAB || lower == name && m.Language == Mathematica {
		return name
	}
	return cmp.Or(otherNames[lower], lower)
}

func (m *machine) isBuiltin(name string) bool {
	c := m.canonical(name)
	if m.Language == MATLAB {
		return inMATLAB[name] || functions[name] != nil || idle[name] || solvers[name] != nil || name == "odeset"
	}
	return builtins[c] || functions[c] != nil || idle[c] || solvers[name] != nil || options[name] ||
		strings.HasSuffix(name, "!")
}

func (m *machine) unknownUse(at place, name string) *unknown {
	why := unknownAt(at, writeItOut, "Corral does not follow this use of %s.", name)
	why.isLibrary = true
	return why
}

// isNamesake reports whether a call is of another function than the one that has its name here: the square wave,
// NumPy's max along an axis, or Julia's identity.
func (m *machine) isNamesake(at place, name string, given arguments) bool {
	call := m.text[at.Start:at.End]
	switch name {
	case "square":
		return !hasPrefix(call, "np.", "numpy.", "jnp.", "torch.")
	case "min", "max":
		return m.Language == Python && len(given.listed) > 1 &&
			!hasPrefix(strings.ToLower(call), name+"(", "sp.m", "sympy.m")
	case "eye":
		return m.Language == Julia && hasPrefix(call, "identity")
	}
	return false
}

// inMATLAB are the functions of MATLAB and Octave among those here. Any other is in another file.
var inMATLAB = setOf(`power clip circshift sum prod mean norm dot cross deg2rad eye inv double vpa simplify expand
		real vertcat horzcat length numel size diff sym struct zeros ones min max mod rem floor ceil round fix sign
		heaviside transpose reshape diag hypot sind cosd cot sec csc sech expm1 log1p deal isempty strcmp rand randn
		feval`)

// builtin calls a function of a library.
func (m *machine) builtin(at place, typed string, given arguments) value {
	if v := m.solverCall(at, typed, given); v != nil {
		return v
	}
	name := m.canonical(typed)
	if m.isNamesake(at, name, given) {
		return m.unknownUse(at, typed)
	} else if typed == "diff" && m.trial != nil && len(given.all()) == 1 {
		return m.onVectors(at, "diff", given.listed)
	}
	var v value
	if first := given.get(0, ""); typed == "asarray" && isNumeric(first) && !first.(*array).isWhole &&
		first.(*array).form == numeric {
		return first
	} else if name == "copy" && (typed == "deepcopy" || isPlainList(first)) && len(given.all()) == 1 {
		return m.copied(first, map[bool]int{true: maxCalls}[typed == "deepcopy"])
	}
	if isPlain := len(given.named) == 0 ||
		len(given.named) == 1 && isType(given.named["dtype"]); isPlain && len(given.listed) > 0 {
		v = cmp.Or(m.elementary(at, name, given.listed), m.arrayFunction(at, name, given))
	}
	if v == nil {
		v = m.otherFunction(at, name, given)
	}
	if v != nil {
		return v
	}
	why := m.unknownUse(at, typed)
	if m.spoil(given.named["out"], why); mutators[name] {
		m.spoil(given.get(0, ""), why)
	} else if strings.HasSuffix(name, "!") && !idle[name] &&
		!hasWord(name, "plot", "scatter", "line", "arrow", "heat") {
		for _, v := range given.all() {
			m.spoil(v, why)
		}
	}
	if !idle[name] {
		m.unknownCall(at, why, given)
	}
	return why
}

// formulas gives the functions that are written with others, in postfix form. x and y are the arguments.
var formulas = map[string]string{
	"square": "x 2 ^", "abs2": "x 2 ^", "deg2rad": "x pi * 180 /", "sind": "x pi * 180 / sin",
	"cosd": "x pi * 180 / cos",
	"cot":  "x cos x sin /", "sec": "1 x cos /", "csc": "1 x sin /", "sech": "1 x cosh /", "expm1": "x exp 1 -",
	"log1p": "1 x + log", "expit": "1 1 0 x - exp + /", "hypot": "x 2 ^ y 2 ^ + sqrt", "pow": "x y ^",
	"rational": "x y /",
	"multiply": "x y *", "divide": "x y /", "add": "x y +", "subtract": "x y -", "clamp": "x y max z min",
	"min": "x y min", "max": "x y max", "minimum": "x y min", "maximum": "x y max",
}

func (m *machine) formula(at place, formula string, given []*term) value {
	var stack []*term
	for word := range strings.FieldsSeq(formula) {
		top := len(stack) - 1
		switch {
		case strings.Contains("xyz", word):
			stack = append(stack, given[word[0]-'x'])
		case isDigit(word[0]):
			stack = append(stack, literal(at, word))
		case word == "pi":
			stack = append(stack, m.fromLibrary(at, word).(*term))
		case functions[word] != nil:
			stack[top] = combined(at, word, stack[top])
		default:
			stack = append(stack[:top-1], combined(at, word, stack[top-1], stack[top]))
		}
	}
	return stack[0]
}

// elementary does the functions of numbers, or returns nil.
func (m *machine) elementary(at place, name string, given []value) value {
	formula := formulas[name]
	if functions[name] != nil {
		formula = "x " + name
	}
	arity := 1 + min(strings.Count(formula, "y"), 1) + strings.Count(formula, "z")
	isExtreme := hasPrefix(name, "min", "max")
	switch {
	case isExtreme && len(given) == 1:
		return m.onVectors(at, name[:3], given)
	case m.Language != MATLAB && (name == "min" || name == "max") && slices.ContainsFunc(given, isList),
		m.Language == Julia && formula != "" && slices.ContainsFunc(given, isList):
		return m.misfit(at, "Here %s does not work entry by entry.", name)
	case (name == "min" || name == "max") && len(given) > 2 && m.Language != MATLAB:
		return m.fold(at, name, 0, given)
	case formula != "" && len(given) == arity:
		return m.each(at, func(terms ...*term) value { return m.formula(at, formula, terms) }, given...)
	case len(given) == 2 && slices.Contains([]string{"mod", "mod1", "rem", "div", "fld"}, name):
		return m.each(at, func(t ...*term) value { return m.divided(at, name, t[0], t[1]) }, given...)
	case name == "heaviside" || name == "heav" || name == "unitstep":
		return m.jumps(at)
	case name == "rand" || name == "randn":
		return unknownAt(at, "Give it a value, or a range under the key uncertain.", "This is a random number.")
	}
	round := map[string]func(float64) float64{
		"floor": math.Floor, "ceil": math.Ceil, "int": math.Trunc, "fix": math.Trunc, "round": math.Round,
		"sign": func(x float64) float64 { return float64(cmp.Compare(x, 0)) },
	}[name]
	if round == nil || len(given) > 1 {
		return nil
	}
	return m.each(at, func(t ...*term) value {
		isTie := name == "round" && math.Abs(math.Mod(t[0].value, 1)) == 0.5
		if !t[0].isKnown || isTie || !(math.Abs(t[0].value) < 1e9) {
			return m.jumps(at)
		}
		return integer(at, int(round(t[0].value)))
	}, given...)
}

// arrayFunction does the functions that make or take arrays, or returns nil.
func (m *machine) arrayFunction(at place, name string, all arguments) value {
	given := all.listed
	if len(given) == 2 && isType(given[1]) && (name == "array" || name == "astype") {
		given, all.named = given[:1], map[string]value{"dtype": given[1]}
	}
	x, isSingle := given[0], len(given) == 1
	_, isScalar := x.(*term)
	a, isArray := m.numeric(at, x).(*array)
	switch name {
	case "zeros", "ones", "eye", "empty":
		return m.filled(at, name, all)
	case "sum", "prod", "mean", "norm", "roll", "cross":
		return m.onVectors(at, name, given)
	case "vcat", "hcat":
		return map[string]func(place, []value) value{"vcat": m.stack, "hcat": m.beside}[name](at, given)
	case "svector":
		if !isArray {
			return m.listOf(at, given)
		}
		name = "copy"
	case "vector":
		if x == (nothing{}) {
			return m.filled(at, "empty", all)
		}
	case "reshape":
		return m.reshaped(at, x, given[1:])
	case "deal":
		return several(given)
	}
	switch why := firstUnknown(x); {
	case len(given) == 2:
		return m.ofTwoArrays(at, name, x, given[1])
	case !isSingle:
		return nil
	case why != nil && builtins[name]:
		return why
	case name == "same":
		if t, ok := x.(*term); ok && t.isWhole {
			float := *t
			float.isWhole, float.isTyped = false, false
			return &float
		}
		return x
	case name == "inv":
		return m.inverse(at, x)
	case name == "transpose":
		return m.transposed(at, x)
	case name == "tuple":
		if values, why := m.listed(at, x); why == nil {
			return m.listOf(at, values)
		}
	case name == "length" && isPlainList(x):
		return integer(at, len(x.(*array).cells))
	case name == "concatenate" && m.Language == Python, name == "vec" && m.Language == Mathematica:
		return m.joined(at, x)
	case name == "isempty":
		return truth(at, isArray && len(a.cells) == 0)
	case isArray:
		return m.ofArray(at, name, a, len(all.named) > 0)
	case name == "copy" || name == "array":
		if o, ok := x.(*object); ok {
			return o.copied()
		}
		return m.numeric(at, x)
	case isScalar && slices.Contains([]string{"length", "numel", "size", "zero", "similar", "eachindex", "vec"}, name):
		return m.misfit(at, "This is a single value, and an array is needed.")
	}
	return nil
}

// copied returns a container with cells of its own, and so are those within it to some depth.
func (m *machine) copied(v value, depth int) value {
	var cells []*value
	switch container := v.(type) {
	case *array:
		a := container.like(container.values())
		v, cells = a, a.cells
	case *object:
		o := container.copied()
		v, cells = o, slices.Collect(maps.Values(o.cells))
	}
	for _, cell := range cells {
		if m.steps++; depth > 0 && m.steps < MaxSteps {
			*cell = m.copied(*cell, depth-1)
		}
	}
	return v
}

// joined puts the entries of lists in one.
func (m *machine) joined(at place, lists value) value {
	parts, why := m.listed(at, lists)
	var values []value
	for _, part := range parts {
		inner, doubt := []value{part}, firstUnknown(part)
		if a, ok := part.(*array); ok && m.Language == Mathematica {
			part = m.joined(at, a)
		}
		if a, ok := part.(*array); ok && a.isFlat {
			inner = a.values()
		} else if ok {
			doubt = m.unknownUse(at, "a matrix")
		}
		values, why = append(values, inner...), cmp.Or(why, doubt)
	}
	if why != nil {
		return why
	}
	return m.numeric(at, m.listOf(at, values))
}

func (m *machine) ofArray(at place, name string, a *array, isFloat bool) value {
	switch m.steps += len(a.cells) / 8; name {
	case "copy", "array", "astype", "matrix":
		b := a.like(a.values())
		if name == "array" || name == "astype" {
			b.form, b.isWhole = numeric, !isFloat && holdsIntegers(b)
		} else if name == "matrix" && m.Language == Python {
			if b.form, b.isFlat = matrix, false; a.isFlat &&
				m.text[at.Start:at.End] != strings.Replace(m.text[at.Start:at.End], "Matrix", "", 1) {
				b.rows, b.columns = b.columns, 1 // SymPy's is a column, and NumPy's a row
			}
		}
		return b
	case "zero", "similar":
		b := a.like(slices.Repeat([]value{map[string]value{"zero": literal(at, "0.0"), "similar": unset(at)}[name]},
			len(a.cells)))
		b.isWhole = a.isWhole && !isFloat
		return b
	case "length":
		if m.Language == MATLAB {
			return integer(at, min(max(a.rows, a.columns), len(a.cells)))
		} else if !a.isFlat && m.Language != Julia && a.form != matrix {
			return integer(at, a.rows)
		}
		fallthrough
	case "numel":
		return integer(at, len(a.cells))
	case "size":
		if m.Language == Python {
			return integer(at, len(a.cells))
		} else if m.Language == MATLAB {
			return m.grid(1, 2, []value{integer(at, a.rows), integer(at, a.columns)})
		}
		return m.property(at, a, "shape")
	case "eachindex":
		return &span{1, 1, len(a.cells)}
	case "vec":
		if v := m.reshaped(at, a, []value{integer(at, -1)}); m.Language == Julia ||
			!strings.Contains(m.text[at.Start:at.End], "flatten") {
			return v
		}
		return m.flat(cellsOf(a.values()), numeric)
	case "diag", "diagm", "diagonal":
		if n := len(a.cells); a.isVector() && (a.isFlat || m.Language == MATLAB) &&
			(m.Language != Python || name == "diag") {
			return m.tabulate(at, n, n, func(i, j int) value {
				return map[bool]value{true: *a.cells[i], false: integer(at, 0)}[i == j]
			})
		}
	}
	return nil
}

func (m *machine) ofTwoArrays(at place, name string, x, y value) value {
	a, isArray := m.numeric(at, x).(*array)
	switch axis, _ := whole(y); {
	case name == "dot" && m.Language == Python && (!isArray || !isList(y)) && !(isArray && m.wantsVector(a, y)):
		return m.binary(at, "*", m.numeric(at, x), m.numeric(at, y))
	case name == "dot" &&
		(m.Language == MATLAB || m.Language == Julia || strings.Contains(m.text[at.Start:at.End], "inner")):
		return m.onVectors(at, name, []value{x, y})
	case name == "dot" || name == "matmul":
		return m.product(at, x, y)
	case (name == "solve" && m.Language == Python || name == "linearsolve") && isArray && !a.isVector():
		return m.product(at, m.inverse(at, a), y)
	case name == "size" && isArray && m.Language != Python && (axis == 1 || axis == 2):
		return integer(at, []int{a.rows, a.columns}[axis-1])
	case name == "append" && m.Language == Python, name == "concatenate" && m.Language == Mathematica:
		return m.joined(at, m.listOf(at, []value{x, y}))
	case name == "strcmp":
		return m.compare(at, "==", x, y)
	case !isArray || a.lost != nil || m.Language != Julia:
	case name == "fill!" || name == "copyto!":
		return m.fill(at, a, y)
	case name == "push!" && a.isFlat:
		m.steps += len(a.cells) / 32
		m.reshape(a, m.flat(slices.Concat(a.cells, cellsOf([]value{y})), a.form))
		return a
	}
	return nil
}

// otherFunction does the functions of the language itself, and of symbols, or returns nil.
func (m *machine) otherFunction(at place, name string, given arguments) value {
	first, count := given.get(0, ""), len(given.listed)
	switch f, isFunction := first.(*function); {
	case name == "partial" && isFunction:
		bound := *f
		bound.bound = f.bound.then(arguments{given.listed[1:], given.named})
		m.noteFunction(&bound)
		return &bound
	case name == "stack" && count == 1 && isPlainList(first) && !slices.ContainsFunc(first.(*array).values(), isList):
		return m.numeric(at, first)
	case name == "namedtuple" && count == 2 && len(given.named) == 0:
		c := &class{scope: newScope(nil)}
		for _, field := range m.leaves(given.listed[1]) {
			text, _ := field.(string)
			c.fields = append(c.fields, strings.Fields(strings.ReplaceAll(text, ",", " "))...)
		}
		return c
	case name == "feval" && count > 0:
		return m.call(at, first, arguments{listed: given.listed[1:]})
	case name == "mul!" && count == 3 && isList(first):
		return m.fill(at, first.(*array), m.product(at, given.listed[1], given.listed[2]))
	case (name == "range" || name == "arange") && m.Language == Python && count > 0 && count <= 3:
		ends := []int{0, 0, 1}
		for i, end := range given.listed {
			var ok bool
			if ends[i+max(2-count, 0)], ok = whole(end); !ok || ends[2] == 0 {
				return cmp.Or(firstUnknown(end), unknownAt(at, "", "Corral reads a range only of known whole numbers."))
			}
		}
		return spanOf(ends[0], ends[1], ends[2])
	case name == "enumerate" && count == 1 && len(given.named) == 0:
		n, _, _ := m.iterate(at, first)
		return m.zipped(at, &span{m.origin(), 1, n}, first)
	case name == "zip" && count > 0:
		return m.zipped(at, given.listed...)
	case name == "dict" || name == "struct":
		entries := given.listed
		if name == "struct" {
			entries = nil
			for pair := range slices.Chunk(given.listed, 2) {
				entries = append(entries, &relation{at, pair[0], pair[len(pair)-1], true})
			}
		} else if count == 1 && isList(first) {
			entries = first.(*array).values()
		}
		for _, key := range m.inOrder(at, given.named) {
			entries = append(entries, &relation{at, key, given.named[key], true})
		}
		return m.dictionary(at, entries)
	}
	return m.symbolic(at, name, given)
}

// inOrder returns the names of a call's arguments as they stand in its text.
func (m *machine) inOrder(at place, named map[string]value) []string {
	names, text := slices.Sorted(maps.Keys(named)), ","+strings.Join(strings.Fields(m.text[at.Start:at.End]), "")
	position := func(name string) int {
		return max(strings.Index(text, ","+name+"="), strings.Index(text, "("+name+"="),
			strings.Index(text, ";"+name+"="))
	}
	slices.SortStableFunc(names, func(a, b string) int { return position(a) - position(b) })
	return names
}

func (m *machine) zipped(at place, lists ...value) value {
	var columns [][]value
	for _, list := range lists {
		values, why := m.listed(at, list)
		if why != nil {
			return why
		}
		columns = append(columns, values)
	}
	rows := make([]value, len(slices.MinFunc(columns, func(a, b []value) int { return len(a) - len(b) })))
	for i := range rows {
		var row []value
		for _, column := range columns {
			row = append(row, column[i])
		}
		rows[i] = m.listOf(at, row)
	}
	return m.flat(cellsOf(rows), list)
}
