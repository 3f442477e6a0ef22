package code

import "slices"

func (m *machine) tooLarge(at place) *unknown {
	return unknownAt(at, "", "An array may have at most %d entries.", maxCells)
}

// flat returns an array with one index.
func (m *machine) flat(cells []*value, f form) *array {
	if m.Language == Julia {
		return &array{cells: cells, rows: len(cells), columns: 1, isFlat: true, form: f}
	}
	return &array{cells: cells, rows: 1, columns: len(cells), isFlat: m.Language != MATLAB || f == list, form: f}
}

func (m *machine) grid(rows, columns int, values []value) *array {
	return &array{cells: cellsOf(values), rows: rows, columns: columns}
}

// column returns a vector as a solver passes it.
func (m *machine) column(values []value) *array {
	if m.Language == MATLAB {
		return m.grid(len(values), 1, values)
	}
	return m.flat(cellsOf(values), numeric)
}

// listOf returns what the language makes of [a, b].
func (m *machine) listOf(at place, values []value) value {
	if m.steps += len(values) / 4; len(values) > maxCells {
		return m.tooLarge(at)
	}
	if m.Language == Python {
		return m.flat(cellsOf(values), list)
	}
	return m.flat(cellsOf(values), numeric)
}

// sequence evaluates a list or a tuple. One with names is an object.
func (m *machine) sequence(n *node, in *scope) value {
	if len(n.kids) > 0 && n.kids[0].kind == keywordNode {
		o := &object{scope: newScope(nil)}
		for _, item := range n.kids {
			if item.kind != keywordNode {
				return unknownAt(n.place, "", "Corral does not read this tuple.")
			}
			*o.own(item.text) = m.naming(item.place, item.text, m.eval(item.kids[0], in))
		}
		return o
	}
	items, why := m.arguments(n.kids, in)
	if why != nil {
		return why
	}
	return m.listOf(n.place, items.listed)
}

func (m *machine) table(n *node, in *scope) value {
	var entries []value
	for pair := range slices.Chunk(n.kids, 2) {
		entries = append(entries, &relation{n.place, m.eval(pair[0], in), m.eval(pair[1], in), true})
	}
	return m.dictionary(n.place, entries)
}

// dictionary makes an object of rules whose left sides are words.
func (m *machine) dictionary(at place, entries []value) value {
	o := &object{scope: newScope(nil)}
	for _, entry := range entries {
		rule, _ := entry.(*relation)
		if rule == nil {
			return unknownAt(at, "", "Corral reads a dictionary only where its entries are written out.")
		} else if key, isWord := rule.left.(string); isWord {
			*o.own(key) = m.naming(at, key, rule.right)
		} else {
			return m.listOf(at, entries)
		}
	}
	return o
}

// span evaluates first:step:last.
func (m *machine) span(n *node, in *scope) value {
	ends := [3]int{2: 1}
	for i, kid := range n.kids {
		if kid == nil && i == 2 {
			continue
		} else if kid == nil {
			return unknownAt(n.place, "", "This range has no ends.")
		}
		v, ok := m.eval(kid, in), false
		if why := firstUnknown(v); why != nil {
			return why
		} else if ends[i], ok = whole(v); !ok || ends[2] == 0 {
			return unknownAt(n.place, "", "Corral reads a range only of known whole numbers.")
		}
	}
	return spanOf(ends[0], ends[1]+ends[2]/max(ends[2], -ends[2]), ends[2])
}

// spanOf returns the numbers from first up to, and without, stop.
func spanOf(first, stop, step int) *span {
	size := max(step, -step)
	return &span{first, step, max(((stop-first)*(step/size)+size-1)/size, 0)}
}

// numeric returns a list, a list of lists or a range as an array of numbers, and anything else as it is.
func (m *machine) numeric(at place, v value) value {
	if r, ok := v.(*span); ok {
		values, why := m.listed(at, r)
		if why != nil {
			return why
		}
		a := m.flat(cellsOf(values), numeric)
		a.isWhole = m.Language != MATLAB
		return a
	}
	a, ok := v.(*array)
	if !ok || !a.isFlat || a.lost != nil || m.Language != Python && m.Language != Mathematica {
		return v
	}
	values := a.values()
	if !slices.ContainsFunc(values, isList) {
		if a.form == list {
			return m.flat(cellsOf(values), numeric)
		}
		return a
	}
	var entries []value
	for _, item := range values {
		row, ok := item.(*array)
		if why := firstUnknown(item); why != nil {
			return why
		} else if !ok || !row.isFlat || len(row.cells) != len(values[0].(*array).cells) || len(entries) > maxCells {
			return m.misfit(at, "The rows of this matrix differ in length, or it has more than two indices.")
		}
		entries = append(entries, row.values()...)
	}
	m.steps += len(entries) / 4
	return m.grid(len(values), len(entries)/len(values), entries)
}

// each applies a function entry by entry. A single value, a row or a column is repeated as far as the others reach.
func (m *machine) each(at place, apply func(...*term) value, operands ...value) value {
	var shape *array
	operands = slices.Clone(operands)
	for i, operand := range operands {
		operands[i] = m.numeric(at, operand)
		if why := firstUnknown(operands[i]); why != nil {
			return why
		}
		a, ok := operands[i].(*array)
		switch fits := func(p, q int) bool { return p == q || p == 1 || q == 1 }; {
		case !ok:
		case shape == nil:
			shape = &array{rows: a.rows, columns: a.columns, isFlat: a.isFlat, form: a.form & matrix}
		case !fits(a.rows, shape.rows) || !fits(a.columns, shape.columns) ||
			m.Language == Mathematica && a.rows != shape.rows:
			return m.misfit(at, "One side of this is %d by %d, and the other is %d by %d.", shape.rows, shape.columns,
				a.rows, a.columns)
		case len(a.cells) == 0 || shape.rows*shape.columns == 0:
			return m.misfit(at, "This array is empty.")
		default:
			shape.rows, shape.columns = max(a.rows, shape.rows), max(a.columns, shape.columns)
			shape.isFlat, shape.form = shape.isFlat && a.isFlat, shape.form|a.form&matrix
		}
	}
	entry := func(row, column int) value {
		terms := make([]*term, len(operands))
		for i, v := range operands {
			if a, ok := v.(*array); ok {
				v = a.at(row%a.rows, column%a.columns)
			}
			if v = m.scalar(at, v); firstUnknown(v) != nil {
				return v
			}
			terms[i] = v.(*term)
		}
		return apply(terms...)
	}
	if shape == nil {
		return entry(0, 0)
	}
	a := m.tabulate(at, shape.rows, shape.columns, entry)
	if a, ok := a.(*array); ok {
		a.isFlat, a.form = shape.isFlat, shape.form
		a.isWhole = m.Language == Python && holdsIntegers(a)
	}
	return a
}

func holdsIntegers(a *array) bool {
	return len(a.cells) > 0 && !slices.ContainsFunc(a.cells, func(cell *value) bool {
		t, ok := (*cell).(*term)
		return !ok || !t.isWhole
	})
}

func (m *machine) tabulate(at place, rows, columns int, entry func(row, column int) value) value {
	if rows < 0 || columns < 0 || max(rows, columns) > maxCells || rows*columns > maxCells {
		return m.tooLarge(at)
	} else if m.steps += rows * columns / 2; m.steps > MaxSteps {
		return m.tooLong(at)
	}
	values := make([]value, rows*columns)
	for k := range values {
		values[k] = entry(k/columns, k%columns)
	}
	return m.single(m.grid(rows, columns, values))
}

// single returns the entry of MATLAB's matrix of one.
func (m *machine) single(a *array) value {
	if m.Language == MATLAB && len(a.cells) == 1 && a.form != list {
		return *a.cells[0]
	}
	return a
}

// transposed shares the cells of its operand.
func (m *machine) transposed(at place, v value) value {
	v = m.numeric(at, v)
	a, ok := v.(*array)
	if !ok || a.isFlat && m.Language != Julia {
		return v
	}
	b := *a
	b.rows, b.columns, b.cells = a.columns, a.rows, make([]*value, len(a.cells))
	b.isFlat = m.Language == Julia && a.rows == 1 && !a.isFlat
	for k := range b.cells {
		b.cells[k] = a.cells[k%a.rows*a.columns+k/a.rows]
	}
	m.steps += len(a.cells) / 8
	return &b
}

// rows evaluates [a b; c d], whose entries may be blocks.
func (m *machine) rows(n *node, in *scope) value {
	var rows, items []value
	for _, row := range n.kids {
		entries, why := m.arguments(row.kids, in)
		if why != nil {
			return why
		}
		items = append(items, entries.listed...)
		if len(entries.listed) == 1 {
			rows = append(rows, entries.listed[0])
		} else if n.text != "}" {
			rows = append(rows, m.beside(n.place, entries.listed))
		}
	}
	if n.text == "}" {
		return m.flat(cellsOf(items), list)
	}
	return m.stack(n.place, rows)
}

func (m *machine) beside(at place, blocks []value) value {
	turned := make([]value, len(blocks))
	for i, block := range blocks {
		turned[i] = m.transposed(at, block)
	}
	whole := m.stack(at, turned)
	if a, ok := whole.(*array); ok {
		a.isFlat = false
		if whole = m.transposed(at, a); m.Language == Julia {
			whole.(*array).isFlat = false
		}
	}
	return whole
}

// stack puts blocks one below another.
func (m *machine) stack(at place, blocks []value) value {
	whole := &array{isFlat: m.Language == Julia}
	var values []value
	for _, block := range blocks {
		block = m.numeric(at, block)
		a, isArray := block.(*array)
		if why := firstUnknown(block); why != nil && (isArray || !why.isInitial) {
			return why // its size is not known
		} else if !isArray {
			a = &array{cells: cellsOf([]value{block}), rows: 1, columns: 1, isFlat: true}
		}
		switch {
		case len(a.cells) == 0:
			continue
		case whole.rows > 0 && a.columns != whole.columns:
			return m.misfit(at, "The rows of this matrix differ in length.")
		case len(values) > maxCells:
			return m.tooLarge(at)
		}
		values = append(values, a.values()...)
		whole.rows, whole.columns, whole.isFlat = whole.rows+a.rows, a.columns, whole.isFlat && a.isFlat
	}
	m.steps += len(values) / 4
	whole.cells = cellsOf(values)
	return m.single(whole)
}

// A part is what subscripts pick from an array.
type part struct {
	*array
	isEntry bool
	isView  bool // the language lets it share its cells
}

func (m *machine) index(n *node, of value, in *scope) value {
	if why := firstUnknown(of); why != nil {
		return why
	}
	switch v := of.(type) {
	case *recurrence:
		return v.read(m, n)
	case *object:
		key := m.eval(n.kids[len(n.kids)-1], in)
		if name, ok := key.(string); ok {
			return m.attribute(n.place, v.scope, nil, v, name)
		} else if values, why := m.listed(n.place, v); why == nil {
			of = m.listOf(n.place, values)
		}
	case *library:
		if v.name == "r_" {
			items, _ := m.arguments(n.kids[1:], in)
			return m.builtin(n.place, "concatenate", arguments{listed: []value{m.listOf(n.place, items.listed)}})
		}
	case *term:
		return m.indexScalar(n, v, in)
	case *span:
		of = m.numeric(n.place, v)
	}
	a, ok := of.(*array)
	if !ok {
		return unknownAt(n.place, "", "Corral cannot tell which entry this is.")
	}
	p, why := m.part(n, a, in, false)
	switch {
	case why != nil:
		return why
	case p.isEntry && (m.Language != MATLAB || a.form != list || n.kind == indexNode):
		return *p.cells[0]
	case m.Language == MATLAB && n.kind == indexNode:
		return unknownAt(n.place, "", "Corral takes one cell at a time.")
	case p.isView || n.text == "view":
		return p.array
	}
	return m.single(p.like(p.values()))
}

// indexScalar makes x[1] a symbol of its own, where x is a name with no value.
func (m *machine) indexScalar(n *node, t *term, in *scope) value {
	symbol := t.bare()
	if m.trial.isState(t) || symbol.op != symbolOp || symbol.family != "" || len(n.kids) < 2 {
		return m.misfit(n.place, "This is a single value, and takes no index or argument.")
	}
	subscript := m.eval(n.kids[1], in)
	isColumn := len(n.kids) == 3 && m.Language == MATLAB && n.kids[2].text == "1"
	if key, ok := subscript.(string); ok {
		return m.symbol(n.place, key)
	} else if i, ok := whole(subscript); ok && i >= 0 && (len(n.kids) == 2 || isColumn) {
		return m.member(n.place, symbol.text, i)
	} else if why := firstUnknown(subscript); why != nil {
		return why
	}
	return unknownAt(n.kids[0].place, "Give it a value.", "%s is not defined.", symbol.text)
}

// part picks from an array. It first enlarges one that may grow.
func (m *machine) part(n *node, a *array, in *scope, grows bool) (p part, why *unknown) {
	subscripts := n.kids[1:]
	if len(subscripts) == 2 && subscripts[0].text == "..." && a.isFlat {
		subscripts = subscripts[1:]
	}
	if len(subscripts) == 2 && a.isFlat && m.Language == Mathematica {
		a, _ = m.numeric(n.place, a).(*array)
	}
	if a == nil || len(subscripts) == 0 || len(subscripts) > 2 ||
		len(subscripts) == 2 && a.isFlat && m.Language == Python {
		return p, m.misfit(n.place, "This array does not have %d indices.", len(subscripts))
	}
	isRow := len(subscripts) == 1 && m.Language == Python && !a.isFlat && !(a.form == matrix && a.isVector())
	if isRow {
		subscripts = append(subscripts[:1:1], &node{kind: rangeNode, kids: make([]*node, 3)})
	}
	lengths := [][]int{{len(a.cells)}, {a.rows, a.columns}}[len(subscripts)-1]
	var picks [2]pick
	for i, subscript := range subscripts {
		if picks[i], why = m.pick(subscript, lengths[i], in, grows); why != nil {
			return p, why
		}
	}
	if why = m.enlarge(n.place, a, picks[:len(subscripts)]); why != nil {
		return p, why
	}
	rows, columns := picks[0], picks[1]
	b := &array{isWhole: a.isWhole, form: a.form}
	p = part{b, rows.isSingle, m.Language == Python && a.form != list && !rows.isListed && !columns.isListed}
	if len(subscripts) == 1 {
		for _, k := range rows.indices { // by columns
			b.cells = append(b.cells, a.cells[k%a.rows*a.columns+k/a.rows])
		}
		isColumn := m.Language == Julia || a.rows > 1 && a.columns == 1 || m.Language == MATLAB && rows.isAll
		if m.Language == MATLAB && (!a.isVector() || len(a.cells) == 1) && !rows.isAll {
			isColumn = rows.isColumn
		}
		if b.rows, b.columns, b.isFlat = 1, len(b.cells), a.isFlat || m.Language == Julia; isColumn {
			b.rows, b.columns = b.columns, 1
		}
		return p, nil
	} else if m.Language == Python && rows.isListed && columns.isListed ||
		len(rows.indices)*len(columns.indices) > maxCells {
		return p, unknownAt(n.place, "", "Corral does not read this index.")
	}
	for _, row := range rows.indices {
		for _, column := range columns.indices {
			b.cells = append(b.cells, a.cells[row*a.columns+column])
		}
	}
	m.steps += len(b.cells) / 8
	b.rows, b.columns, p.isEntry = len(rows.indices), len(columns.indices), rows.isSingle && columns.isSingle
	if m.Language != MATLAB && a.form != matrix && (rows.isSingle || columns.isSingle) {
		p.array = m.flat(b.cells, numeric)
		p.isWhole = a.isWhole
	}
	return p, nil
}

// A pick is one subscript, counted from 0.
type pick struct {
	indices                             []int
	isSingle, isListed, isAll, isColumn bool
}

func (m *machine) pick(n *node, length int, in *scope, grows bool) (p pick, why *unknown) {
	m.ends = append(m.ends, length)
	defer func() { m.ends = m.ends[:len(m.ends)-1] }()
	var v value
	if n.kind == rangeNode && (m.Language == Python || n.kids[0] == nil) {
		v, p.isAll = m.slice(n, max(length, map[bool]int{true: 1}[grows]), in), true
	} else {
		v = m.eval(n, in)
	}
	values := []value{v}
	switch v := v.(type) {
	case *term:
		p.isSingle = true
	case *array:
		if p.isListed, p.isColumn, values = true, v.rows > 1, v.values(); !v.isVector() || v.lost != nil {
			return p, unknownAt(n.place, "", "Corral does not read this index.")
		}
	default:
		if values, why = m.listed(n.place, v); why != nil {
			return p, why
		}
	}
	for _, v := range values {
		i, ok := whole(v)
		if why = firstUnknown(v); why != nil {
			return p, why
		} else if !ok || v.(*term).isTruth {
			return p, unknownAt(n.place, "", "An index must be a known whole number.")
		} else if i < 0 && (m.Language == Python || m.Language == Mathematica) {
			i += length + m.origin()
		}
		if i -= m.origin(); i < 0 || i >= length && !grows {
			return p, m.misfit(n.place, "This index lies outside its array, which has %d entries that way.", length)
		}
		p.indices = append(p.indices, i)
	}
	return p, nil
}

// slice evaluates Python's a:b:c, or the colon that stands for all.
func (m *machine) slice(n *node, length int, in *scope) value {
	var ends [3]int
	for i, kid := range slices.Backward(n.kids) {
		ends[i] = [][3]int{{0, length, 1}, {length - 1, -1, 1}}[map[bool]int{true: 1}[ends[2] < 0]][i]
		if kid == nil {
			continue
		}
		end, ok := whole(m.eval(kid, in))
		if !ok || i == 2 && end == 0 {
			return unknownAt(kid.place, "", "The ends of a slice must be known whole numbers.")
		}
		if ends[i] = end; i < 2 {
			if end < 0 {
				end += length
			}
			shift := map[bool]int{true: -1}[ends[2] < 0]
			ends[i] = min(max(end, shift), length+shift)
		}
	}
	return spanOf(ends[0]+m.origin(), ends[1]+m.origin(), ends[2])
}

// enlarge makes room for the entries that are picked. MATLAB fills it with zeros.
func (m *machine) enlarge(at place, a *array, picks []pick) *unknown {
	var needs [2]int
	for i, p := range picks {
		needs[i] = slices.Max(append(p.indices[:len(p.indices):len(p.indices)], -1)) + 1
	}
	rows, columns := max(a.rows, needs[0]), max(a.columns, needs[1])
	switch {
	case len(picks) == 2:
	case needs[0] <= len(a.cells):
		return nil
	case a.rows > 1 && a.columns > 1:
		return m.misfit(at, "This index lies outside its matrix.")
	case a.rows > 1 || m.Language == Julia:
		columns = 1
	default:
		rows, columns = 1, needs[0]
	}
	if rows == a.rows && columns == a.columns {
		return nil
	} else if m.steps += len(a.cells) / 32; max(rows, columns) > maxCells || rows*columns > maxCells {
		return m.tooLarge(at)
	}
	b := *a
	b.rows, b.columns, b.cells, b.isFlat = rows, columns, make([]*value, rows*columns), a.isFlat && len(picks) == 1
	for k := range b.cells {
		if row, column := k/columns, k%columns; row < a.rows && column < a.columns {
			b.cells[k] = a.cells[row*a.columns+column]
		} else if b.cells[k] = new(value); m.Language == MATLAB {
			*b.cells[k] = integer(at, 0)
		} else {
			*b.cells[k] = unset(at)
		}
	}
	m.reshape(a, &b)
	return nil
}

const isUnset = "An entry of this array is never given a value."

func unset(at place) *unknown { return unknownAt(at, "", isUnset) }
