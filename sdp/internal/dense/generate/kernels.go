package main

import "strings"

// A kernel does what the function of its name in the portable files does.
type kernel struct {
	name, signature string
	body            func(machine, target)
}

const updateSignature = "rows, cols int, a *float64, stride int, x, y, u, out *float64"

var kernels = []kernel{
	{
		"product",
		"rows, cols, depth int, a *float64, aRow, aStep int, b *float64, bStride int, c *float64, cStride int, alpha, beta float64",
		product,
	},
	{
		"sparseProduct",
		"rows, cols int, starts, columns *int32, values, b *float64, bRows, bStride int, c *float64, cStride int",
		sparseProduct,
	},
	{"sparseTransposed", "rows int, starts, columns *int32, values, x, y *float64, cols int", sparseTransposed},
	{"pairProduct", "rows int, starts, firsts, seconds *int32, values, pq *float64, pqRows int, c *float64", pairProduct},
	{"addAt", "n int, indices *int32, x *float64, step int, y *float64, length int", addAt},
	{"dots", "rows, cols int, a *float64, stride int, x, out *float64", dots},
	{"axpy", "n int, alpha float64, x, y *float64", axpy},
	{"scale", "n int, alpha float64, x *float64", scale},
	{"multiplyEntries", "n int, alpha float64, x, y, out *float64", multiplyEntries},
	{"copyRows", "rows, cols int, src *float64, srcStride int, dst *float64, dstStride int", copyRows},
	{"transpose", "rows, cols int, src *float64, srcStride int, dst *float64, dstStride int", transpose},
	{"mirror", "n int, a *float64, stride int", mirror},
	{"updateOne", updateSignature, func(m machine, t target) { update(m, t, 1) }},
	{"updateTwo", updateSignature, func(m machine, t target) { update(m, t, 2) }},
	{"rotate", "count, cols int, z *float64, stride int, turns *float64", rotate},
}

func (k kernel) parameters() (names []string) {
	for part := range strings.SplitSeq(k.signature, ", ") {
		names = append(names, strings.Fields(part)[0])
	}
	return names
}

// unrolled is the number of vectors in a step of a loop along a row: enough to hide an addition's latency.
const unrolled = 4

// along emits loops that consume n entries, widest vectors first, and moves the pointers on.
// start precedes the loops of each width, and body handles vector v at the offset.
func along(m machine, t target, n integer, pointers []integer, start func(lanes int), body func(v vector, offset int)) {
	advance := func(lanes, vectors int) func() {
		return func() {
			for v := range vectors {
				body(vector(v), v*lanes*word)
			}
			for _, p := range pointers {
				m.addConstant(p, vectors*lanes*word)
			}
			m.addConstant(n, -vectors*lanes)
		}
	}
	start(t.lanes)
	m.whileAtLeast(n, unrolled*t.lanes, advance(t.lanes, unrolled))
	m.whileAtLeast(n, t.lanes, advance(t.lanes, 1))
	for lanes := t.lanes / 2; lanes > 0; lanes /= 2 {
		start(lanes)
		m.ifAtLeast(n, lanes, advance(lanes, 1))
	}
}

func dots(m machine, t target) {
	const left, right = unrolled, unrolled + 1
	rows, a, out, stride := m.parameter("rows"), m.parameter("a"), m.parameter("out"), m.step("stride")
	n, row, x := m.variable(), m.variable(), m.variable()
	m.countDown(rows, func() {
		m.reload(n, "cols")
		m.reload(x, "x")
		m.set(row, a)
		along(m, t, n, []integer{row, x}, func(lanes int) {
			if lanes == t.lanes {
				m.setLanes(lanes)
				for v := range vector(unrolled) {
					m.zero(v)
				}
				return
			}
			if 2*lanes == t.lanes {
				m.sum(0, 0, 1)
				m.sum(2, 2, 3)
				m.sum(0, 0, 2)
			}
			m.fold(0, left)
		}, func(v vector, offset int) {
			m.load(left, at(row, offset))
			m.load(right, at(x, offset))
			m.multiplyAdd(v, left, right, v)
		})
		m.store(at(out, 0), 0)
		m.addConstant(out, word)
		m.add(a, stride)
	})
}

// splatAlpha returns a start for along that puts alpha in the register.
func splatAlpha(m machine, alpha vector) func(int) {
	return func(lanes int) {
		m.setLanes(lanes)
		m.splatParameter(alpha, "alpha")
	}
}

func axpy(m machine, t target) {
	const alpha, term = unrolled, unrolled + 1
	n, x, y := m.parameter("n"), m.parameter("x"), m.parameter("y")
	along(m, t, n, []integer{x, y}, splatAlpha(m, alpha), func(v vector, offset int) {
		m.load(term, at(x, offset))
		m.load(v, at(y, offset))
		m.multiplyAdd(v, alpha, term, v)
		m.store(at(y, offset), v)
	})
}

func scale(m machine, t target) {
	const alpha = unrolled
	n, x := m.parameter("n"), m.parameter("x")
	along(m, t, n, []integer{x}, splatAlpha(m, alpha), func(v vector, offset int) {
		m.load(v, at(x, offset))
		m.multiply(v, v, alpha)
		m.store(at(x, offset), v)
	})
}

func multiplyEntries(m machine, t target) {
	const alpha, factor = unrolled, unrolled + 1
	n, x, y, out := m.parameter("n"), m.parameter("x"), m.parameter("y"), m.parameter("out")
	along(m, t, n, []integer{x, y, out}, splatAlpha(m, alpha), func(v vector, offset int) {
		m.load(v, at(x, offset))
		m.load(factor, at(y, offset))
		m.multiply(v, v, alpha)
		m.multiply(v, v, factor)
		m.store(at(out, offset), v)
	})
}

func copyRows(m machine, t target) {
	rows, src, dst := m.parameter("rows"), m.parameter("src"), m.parameter("dst")
	srcStride, dstStride := m.step("srcStride"), m.step("dstStride")
	n, from, to := m.variable(), m.variable(), m.variable()
	m.countDown(rows, func() {
		m.reload(n, "cols")
		m.set(from, src)
		m.set(to, dst)
		along(m, t, n, []integer{from, to}, m.setLanes, func(v vector, offset int) {
			m.load(v, at(from, offset))
			m.store(at(to, offset), v)
		})
		m.add(src, srcStride)
		m.add(dst, dstStride)
	})
}

// transpose reads several rows of src side by side, so that it writes whole cache lines.
func transpose(m machine, _ target) {
	rows, src, dst := m.parameter("rows"), m.parameter("src"), m.parameter("dst")
	source, dstStride := newRowGroup(m, "srcStride"), m.step("dstStride")
	n, to, second := m.variable(), m.variable(), m.variable()
	for height := groupRows; height > 0; height /= 2 {
		advance := func(cols int) {
			for _, p := range source.pointers(height) {
				m.addConstant(p, cols*word)
			}
			for range cols {
				m.add(to, dstStride)
			}
			m.addConstant(n, -cols)
		}
		m.whileAtLeast(rows, height, func() {
			source.take(src, height)
			m.reload(n, "cols")
			m.set(to, dst)
			if s, ok := m.(shuffler); ok && height >= 4 {
				m.setLanes(4)
				m.whileAtLeast(n, 2, func() {
					m.set(second, to)
					m.add(second, dstStride)
					for i := 0; i < height; i += 4 {
						s.loadColumns([4]address{source.row(i), source.row(i + 1), source.row(i + 2), source.row(i + 3)})
						m.store(at(to, i*word), 0)
						m.store(at(second, i*word), 1)
					}
					advance(2)
				})
			}
			m.setLanes(1)
			m.whileAtLeast(n, 1, func() {
				for i := range height {
					m.load(vector(i), source.row(i))
					m.store(at(to, i*word), vector(i))
				}
				advance(1)
			})
			m.addConstant(dst, height*word)
			m.addConstant(rows, -height)
		})
	}
}

// mirror copies the column below each diagonal entry to the row beside it.
func mirror(m machine, _ target) {
	n, diagonal, stride := m.parameter("n"), m.parameter("a"), m.step("stride")
	count, from, to := m.variable(), m.variable(), m.variable()
	m.setLanes(1)
	m.addConstant(n, -1)
	m.countDown(n, func() {
		m.set(count, n)
		m.set(from, diagonal)
		m.set(to, diagonal)
		m.countDown(count, func() {
			m.add(from, stride)
			m.addConstant(to, word)
			m.load(0, at(from, 0))
			m.store(at(to, 0), 0)
		})
		m.add(diagonal, stride)
		m.addConstant(diagonal, word)
	})
}

// paddedStrips emits loops over strips of at most the given number of vectors, which
// cover cols rounded up to whole vectors. It moves the column, a distance in bytes, on.
func paddedStrips(m machine, t target, cols, column integer, widest int, body func(vectors vector)) {
	m.setLanes(t.lanes)
	for vectors := widest; vectors > 0; vectors-- {
		m.whileAtLeast(cols, (vectors-1)*t.lanes+1, func() {
			body(vector(vectors))
			m.addConstant(column, vectors*t.lanes*word)
			m.addConstant(cols, -vectors*t.lanes)
		})
	}
}

// update walks down each strip of a with that strip of x, y and out in registers.
func update(m machine, t target, rank int) {
	const (
		widest            = 3
		xs, ys, sums      = 0, widest, 2 * widest
		entry, xi, yi, ui = 3 * widest, 3*widest + 1, 3*widest + 2, 3*widest + 3
	)
	cols, stride := m.parameter("cols"), m.step("stride")
	x, y, u, out := m.parameter("x"), m.parameter("y"), m.parameter("u"), m.parameter("out")
	n, row, i, j := m.variable(), m.variable(), m.variable(), m.variable()
	offset := func(v vector) int { return int(v) * t.lanes * word }
	m.setConstant(j, 0)
	paddedStrips(m, t, cols, j, widest, func(vectors vector) {
		for v := range vectors {
			m.load(sums+v, address{out, j, 1, offset(v)})
			m.load(ys+v, address{y, j, 1, offset(v)})
			if rank == 2 {
				m.load(xs+v, address{x, j, 1, offset(v)})
			}
		}
		m.reload(n, "rows")
		m.reload(row, "a")
		m.add(row, j)
		m.setConstant(i, 0)
		m.countDown(n, func() {
			m.splat(xi, address{x, i, 1, 0})
			m.splat(ui, address{u, i, 1, 0})
			if rank == 2 {
				m.splat(yi, address{y, i, 1, 0})
			}
			for v := range vectors {
				m.load(entry, at(row, offset(v)))
				m.multiplySubtract(entry, xi, ys+v, entry)
				if rank == 2 {
					m.multiplySubtract(entry, yi, xs+v, entry)
				}
				m.store(at(row, offset(v)), entry)
				m.multiplyAdd(sums+v, ui, entry, sums+v)
			}
			m.add(row, stride)
			m.addConstant(i, word)
		})
		for v := range vectors {
			m.store(address{out, j, 1, offset(v)}, sums+v)
		}
	})
}

// rotate carries the row that two successive rotations share in registers.
func rotate(m machine, t target) {
	const (
		widest                   = 6
		cosine, sine, next, done = widest, widest + 1, widest + 2, widest + 3
	)
	cols, z, stride := m.parameter("cols"), m.parameter("z"), m.step("stride")
	n, row, below, turns := m.variable(), m.variable(), m.variable(), m.variable()
	offset := func(v vector) int { return int(v) * t.lanes * word }
	paddedStrips(m, t, cols, z, widest, func(vectors vector) {
		m.reload(n, "count")
		m.reload(turns, "turns")
		m.set(row, z)
		for v := range vectors {
			m.load(v, at(row, offset(v)))
		}
		m.countDown(n, func() {
			m.splat(cosine, at(turns, 0))
			m.splat(sine, at(turns, word))
			m.set(below, row)
			m.add(below, stride)
			for v := range vectors {
				m.load(next, at(below, offset(v)))
				m.multiply(done, sine, next)
				m.multiplyAdd(done, cosine, v, done)
				m.store(at(row, offset(v)), done)
				m.multiply(next, cosine, next)
				m.multiplySubtract(v, v, sine, next)
			}
			m.set(row, below)
			m.addConstant(turns, 2*word)
		})
		for v := range vectors {
			m.store(at(row, offset(v)), v)
		}
	})
}
