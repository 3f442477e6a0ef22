package main

// A rowWalker emits loops over a matrix in compressed rows, with the parameters rows, starts and values.
type rowWalker struct {
	machine
	rows, starts, values integer
	k, count             integer // the current entry, and how many are left in its row
}

func newRowWalker(m machine) rowWalker {
	return rowWalker{m, m.variable(), m.variable(), m.parameter("values"), m.variable(), m.variable()}
}

func (w rowWalker) eachRow(body func()) {
	w.reload(w.rows, "rows")
	w.reload(w.starts, "starts")
	w.loadIndex(w.k, at(w.starts, 0))
	w.countDown(w.rows, func() {
		w.addConstant(w.starts, indexBytes)
		w.loadIndex(w.count, at(w.starts, 0))
		w.subtract(w.count, w.k)
		body()
	})
}

// eachEntry visits the entries of a row, with each value in the given register. Unless
// the row is empty, the first registers are loaded before, and stored after.
func (w rowWalker) eachEntry(value vector, vectors int, place func(v int) address, body func()) {
	w.ifAtLeast(w.count, 1, func() {
		for v := range vectors {
			w.load(vector(v), place(v))
		}
		w.countDown(w.count, func() {
			w.splat(value, address{w.values, w.k, word, 0})
			body()
			w.addConstant(w.k, 1)
		})
		for v := range vectors {
			w.store(place(v), vector(v))
		}
	})
}

// index loads the current entry's number from a list.
func (w rowWalker) index(dst, list integer) { w.loadIndex(dst, address{list, w.k, indexBytes, 0}) }

// sparseProduct keeps a strip of one row of c in registers.
func sparseProduct(m machine, t target) {
	const widest, value, term = 8, 8, 9
	w, columns, bStride, cStride := newRowWalker(m), m.parameter("columns"), m.step("bStride"), m.step("cStride")
	b, c, row := m.variable(), m.variable(), m.variable()
	eachStrip(m, t, widest, func(s strip) {
		s.top(b, "b")
		s.top(c, "c")
		w.eachRow(func() {
			w.eachEntry(value, s.vectors, func(v int) address { return s.part(c, v) }, func() {
				w.index(row, columns)
				m.times(row, bStride)
				m.add(row, b)
				for v := range s.vectors {
					m.load(term, s.part(row, v))
					m.multiplyAdd(vector(v), value, term, vector(v))
				}
			})
			m.add(c, cStride)
		})
	})
}

func sparseTransposed(m machine, _ target) {
	const factor, value, sum = 0, 1, 2
	w, columns, x, y, j := newRowWalker(m), m.parameter("columns"), m.parameter("x"), m.parameter("y"), m.variable()
	m.setLanes(1)
	w.eachRow(func() {
		m.load(factor, at(x, 0))
		w.eachEntry(value, 0, nil, func() {
			w.index(j, columns)
			m.load(sum, address{y, j, word, 0})
			m.multiplyAdd(sum, value, factor, sum)
			m.store(address{y, j, word, 0}, sum)
		})
		m.addConstant(x, word)
	})
}

// pairLanes is dense.PairLanes.
const pairLanes = 16

func pairProduct(m machine, t target) {
	const value, left, right, term = 8, 9, 10, 11
	w, firsts, seconds := newRowWalker(m), m.parameter("firsts"), m.parameter("seconds")
	pq, c, rowBytes, k, l := m.parameter("pq"), m.parameter("c"), m.variable(), m.variable(), m.variable()
	m.setConstant(rowBytes, 2*pairLanes*word)
	m.setLanes(t.lanes)
	p := func(row integer, v int) address { return at(row, v*t.lanes*word) }
	q := func(row integer, v int) address { return at(row, (pairLanes+v*t.lanes)*word) }
	w.eachRow(func() {
		w.eachEntry(value, pairLanes/t.lanes, func(v int) address { return p(c, v) }, func() {
			w.index(k, firsts)
			w.index(l, seconds)
			for _, row := range []integer{k, l} {
				m.times(row, rowBytes)
				m.add(row, pq)
			}
			for v := range pairLanes / t.lanes {
				m.load(left, p(k, v))
				m.load(right, q(l, v))
				m.multiply(term, left, right)
				m.load(left, p(l, v))
				m.load(right, q(k, v))
				m.multiplyAdd(term, left, right, term)
				m.multiplyAdd(vector(v), value, term, vector(v))
			}
		})
		m.addConstant(c, pairLanes*word)
	})
}

func addAt(m machine, _ target) {
	n, indices, x, y, step, j := m.parameter(
		"n",
	), m.parameter(
		"indices",
	), m.parameter(
		"x",
	), m.parameter(
		"y",
	), m.step(
		"step",
	), m.variable()
	m.setLanes(1)
	m.countDown(n, func() {
		m.loadIndex(j, at(indices, 0))
		m.load(0, address{y, j, word, 0})
		m.load(1, at(x, 0))
		m.sum(0, 0, 1)
		m.store(address{y, j, word, 0}, 0)
		m.addConstant(indices, indexBytes)
		m.add(x, step)
	})
}
