package code

import "slices"

// wantsVector reports whether the factor of a matrix is a name with no value that the constraints speak of.
// It is then the vector of the states, and the program is run again with that.
func (m *machine) wantsVector(a *array, factor value) bool {
	t, ok := factor.(*term)
	if !ok || m.trial != nil || t.op != symbolOp || t.family != "" || a.isVector() || m.own.Inputs[plain(t.text)] {
		return false
	}
	if m.own.Ranged[plain(t.text)] || m.own.Indexed[plain(t.text)] || t.text == "x" {
		m.wanted, m.wantedSize = t.text, a.columns
	}
	return m.wanted == t.text
}

// product is the matrix product. A vector with one index is a column on the right, and in Python a row on the left.
func (m *machine) product(at place, left, right value) value {
	left, right = m.numeric(at, left), m.numeric(at, right)
	if why := firstUnknown(left, right); why != nil {
		return why
	}
	a, _ := left.(*array)
	b, _ := right.(*array)
	if a == nil || b == nil {
		if a != nil {
			m.wantsVector(a, right)
		}
		return m.misfit(at, "A product of matrices has a single value as a factor.")
	}
	rows, columns := b.rows, b.columns
	if b.isFlat {
		rows, columns = len(b.cells), 1
	}
	if a.columns != rows || rows == 0 {
		return m.misfit(at, "A matrix of %d by %d cannot multiply one of %d by %d.", a.rows, a.columns, rows, columns)
	}
	m.steps += min(a.rows*rows*columns, MaxSteps)
	whole := m.tabulate(at, a.rows, columns, func(i, j int) value {
		var terms []value
		for k := range rows {
			if x, y := a.at(i, k), *b.cells[k*columns+j]; !isZero(x) && !isZero(y) {
				terms = append(terms, m.binary(at, "*", m.scalar(at, x), m.scalar(at, y)))
			}
		}
		return m.fold(at, "+", 0, terms)
	})
	c, ok := whole.(*array)
	switch isMatrix := (a.form|b.form)&matrix != 0; {
	case !ok:
	case isMatrix && b.isFlat:
		return unknownAt(at, "Use np.array.", "Corral does not read the product of a matrix object and a flat array.")
	case isMatrix:
		c.form = matrix
	case b.isFlat && (a.isFlat && m.Language != Julia || a.rows == 1 && m.Language == Julia):
		return *c.cells[0]
	case b.isFlat || a.isFlat && m.Language != Julia:
		return m.flat(c.cells, numeric)
	}
	return whole
}

func isZero(v value) bool {
	t, ok := v.(*term)
	return ok && t.op == numberOp && t.value == 0
}

// fold joins values by a sign, or by min or max.
func (m *machine) fold(at place, op string, empty int, values []value) value {
	if len(values) == 0 {
		return integer(at, empty)
	}
	total := values[0]
	for _, v := range values[1:] {
		m.steps++
		total = m.each(at, func(t ...*term) value { return combined(at, op, t...) }, total, v)
	}
	return total
}

// mostInverted is the size of the largest matrix that is inverted, by its cofactors.
const mostInverted = 6

func (m *machine) inverse(at place, v value) value {
	v = m.numeric(at, v)
	a, ok := v.(*array)
	switch {
	case !ok || a.lost != nil:
		return m.binary(at, "/", integer(at, 1), v)
	case a.rows != a.columns || a.rows == 0:
		return m.misfit(at, "This divides by a matrix of %d by %d, which is not square.", a.rows, a.columns)
	case a.rows > mostInverted:
		return unknownAt(at, "Write the equations with the matrix on the left.",
			"Corral inverts a matrix of at most %d rows.", mostInverted)
	}
	all, minors := 1<<a.rows-1, map[[2]int]value{}
	determinant := m.minor(at, a, all, all, minors)
	inverse := m.tabulate(at, a.rows, a.rows, func(i, j int) value {
		cofactor := m.minor(at, a, all&^(1<<j), all&^(1<<i), minors)
		if (i+j)%2 == 1 && !isZero(cofactor) {
			cofactor = m.unary(at, "-", cofactor)
		}
		return m.each(at, func(t ...*term) value { return combined(at, "/", t...) }, cofactor, determinant)
	})
	if b, ok := inverse.(*array); ok {
		b.form = a.form
	}
	return inverse
}

// minor returns the determinant of some rows and columns, which are given as sets of bits.
func (m *machine) minor(at place, a *array, rows, columns int, minors map[[2]int]value) value {
	if rows == 0 {
		return integer(at, 1)
	} else if known := minors[[2]int{rows, columns}]; known != nil {
		return known
	}
	row := 0
	for rows>>row&1 == 0 {
		row++
	}
	var terms []value
	isNegated := false
	for column := range a.columns {
		if columns>>column&1 == 0 {
			continue
		}
		if entry := a.at(row, column); !isZero(entry) {
			if rest := rows &^ (1 << row); rest != 0 {
				entry = m.binary(at, "*", entry, m.minor(at, a, rest, columns&^(1<<column), minors))
			}
			if isNegated {
				entry = m.unary(at, "-", entry)
			}
			terms = append(terms, entry)
		}
		isNegated = !isNegated
	}
	minors[[2]int{rows, columns}] = m.fold(at, "+", 0, terms)
	return minors[[2]int{rows, columns}]
}

func (m *machine) matrixPower(at place, a *array, exponent value) value {
	n, ok := whole(exponent)
	if a == nil || !ok || a.rows != a.columns || n == 0 || n < -1 || n > 8 {
		return m.misfit(at,
			"Corral reads the power of an array only for a square matrix, from -1 to 8. Entry by entry, it is .^.")
	} else if n < 0 {
		return m.inverse(at, a)
	}
	var power value = a
	for range n - 1 {
		power = m.product(at, power, a)
	}
	return power
}

// vector returns the entries of a vector.
func (m *machine) vector(at place, v value) ([]value, *unknown) {
	v = m.numeric(at, v)
	if why := firstUnknown(v); why != nil {
		return nil, why
	} else if a, ok := v.(*array); ok && a.isVector() {
		return a.values(), nil
	} else if ok {
		return nil, m.misfit(at, "A vector is needed here, and this is %d by %d.", a.rows, a.columns)
	}
	return nil, m.misfit(at, "A vector is needed here.")
}

// onVectors does the functions that take the entries of vectors.
func (m *machine) onVectors(at place, name string, given []value) value {
	x, why := m.vector(at, given[0])
	if why != nil {
		return why
	}
	times := func(a, b value) value { return m.binary(at, "*", m.scalar(at, a), m.scalar(at, b)) }
	second := arguments{listed: given}.get(1, "")
	shift, isShift := whole(second)
	switch {
	case len(x) == 0:
		return m.misfit(at, "This vector is empty.")
	case len(given) > 2:
	case second == nil && (name == "sum" || name == "prod"):
		return m.fold(at, map[string]string{"sum": "+", "prod": "*"}[name], 0, x)
	case second == nil && (name == "min" || name == "max"):
		return m.fold(at, name, 0, x)
	case second == nil && name == "diff" && len(x) > 1:
		a := *m.numeric(at, given[0]).(*array)
		a.rows, a.columns = max(a.rows-1, 1), max(a.columns-1, 1)
		return m.binary(at, "-", a.like(x[1:]), a.like(x[:len(x)-1]))
	case second == nil && name == "mean":
		return m.binary(at, "/", m.fold(at, "+", 0, x), literal(at, integer(at, len(x)).text+".0"))
	case name == "norm" && (second == nil || shift == 2):
		return m.builtin(at, "sqrt", arguments{listed: []value{m.onVectors(at, "dot", []value{given[0], given[0]})}})
	case name == "roll" && isShift && isNumeric(given[0]):
		cut := ((len(x)-shift)%len(x) + len(x)) % len(x)
		return given[0].(*array).like(slices.Concat(x[cut:], x[:cut]))
	case name == "dot" || name == "cross":
		y, why := m.vector(at, second)
		if why != nil {
			return why
		} else if len(y) != len(x) || name == "cross" && len(x) != 3 {
			return m.misfit(at, "These vectors have %d and %d entries.", len(x), len(y))
		}
		entries := make([]value, len(x))
		for i := range x {
			if j, k := (i+1)%3, (i+2)%3; name == "cross" {
				entries[i] = m.binary(at, "-", times(x[j], y[k]), times(x[k], y[j]))
			} else {
				entries[i] = times(x[i], y[i])
			}
		}
		if name == "cross" {
			return m.numeric(at, given[0]).(*array).like(entries)
		}
		return m.fold(at, "+", 0, entries)
	}
	return m.unknownUse(at, name)
}

// filled makes zeros(3), zeros(3, 1), ones((2, 2)), eye(2) and the like.
func (m *machine) filled(at place, name string, given arguments) value {
	var sizes []value
	for _, size := range given.listed {
		if a, ok := size.(*array); ok && a.lost == nil {
			sizes = append(sizes, a.values()...)
		} else if !isType(size) && size != (nothing{}) {
			sizes = append(sizes, size)
		}
	}
	var shape []int
	for _, size := range sizes {
		n, ok := whole(size)
		if why := firstUnknown(size); why != nil {
			return why
		} else if !ok {
			return m.misfit(at, "The size of this array is not a known whole number.")
		}
		shape = append(shape, n)
	}
	if len(shape) == 0 || len(shape) > 2 {
		return m.unknownUse(at, name)
	}
	isFlat := len(shape) == 1 && m.Language != MATLAB && name != "eye"
	if isFlat {
		shape = []int{shape[0], 1}
	}
	zero, one, none := literal(at, "0.0"), literal(at, "1.0"), unset(at)
	v := m.tabulate(at, shape[0], shape[len(shape)-1], func(row, column int) value {
		switch {
		case name == "ones" || name == "eye" && row == column:
			return one
		case name == "empty":
			return none
		}
		return zero
	})
	if a, ok := v.(*array); ok && isFlat {
		return m.flat(a.cells, numeric)
	}
	return v
}

var floatTypes = setOf("float float64 double float32 Float64 Float32 Any Real Number object d f8")

// isType reports whether an argument only says that the entries are floating-point numbers.
func isType(v value) bool {
	switch v := v.(type) {
	case *library:
		return floatTypes[v.name]
	case *term:
		return v.op == symbolOp && floatTypes[v.text] && v.text != "d"
	case *method:
		return v.name == "dtype"
	case string:
		return floatTypes[v]
	}
	return false
}

// reshaped shares the cells of its operand, in the order of the language.
func (m *machine) reshaped(at place, v value, sizes []value) value {
	if len(sizes) == 1 && isList(sizes[0]) {
		sizes = sizes[0].(*array).values()
	}
	byColumns := m.Language == MATLAB || m.Language == Julia
	if v = m.numeric(at, v); byColumns {
		v = m.transposed(at, v)
	}
	a, ok := v.(*array)
	if !ok || a.lost != nil || len(sizes) == 0 || len(sizes) > 2 {
		return m.misfit(at, "Corral cannot tell the shape of this.")
	}
	first, firstOK := whole(sizes[0])
	last, lastOK := whole(sizes[len(sizes)-1])
	b := m.flat(a.cells, numeric)
	if len(sizes) == 1 && (first == -1 || first == len(a.cells)) {
		b.isWhole = a.isWhole
		return b
	} else if first == -1 && last > 0 {
		first = len(a.cells) / last
	} else if last == -1 && first > 0 {
		last = len(a.cells) / first
	}
	if len(sizes) == 1 || !firstOK || !lastOK || min(first, last) < 1 || first*last != len(a.cells) {
		return m.misfit(at, "This shape does not fit %d entries.", len(a.cells))
	} else if !byColumns {
		return &array{cells: a.cells, rows: first, columns: last, isWhole: a.isWhole, form: a.form}
	}
	b = m.transposed(at, &array{cells: a.cells, rows: last, columns: first}).(*array)
	b.isFlat = false
	return b
}
