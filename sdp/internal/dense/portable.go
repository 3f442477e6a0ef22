//go:build purego || !(wasm && go1.27)

package dense

import "unsafe"

// These functions define the kernels, which package generate also writes in assembly.
// Every count is positive, and the callers have checked the bounds.

// span recovers the storage of a matrix from its first entry.
func span(first *float64, rows, rowStep, cols, colStep int) []float64 {
	return unsafe.Slice(first, (rows-1)*rowStep+(cols-1)*colStep+1)
}

func view(first *float64, rows, cols, stride int) Matrix {
	return Matrix{rows, cols, stride, span(first, rows, stride, cols, 1)}
}

// productPortable sets c to alpha a b + beta c, where entry (i, p) of a is at i*aRow + p*aStep.
func productPortable(
	rows, cols, depth int,
	a *float64,
	aRow, aStep int,
	b *float64,
	bStride int,
	c *float64,
	cStride int,
	alpha, beta float64,
) {
	left, right := span(a, rows, aRow, depth, aStep), span(b, depth, bStride, cols, 1)
	out := span(c, rows, cStride, cols, 1)
	for i := 0; i < rows; i += 2 {
		below := min(1, rows-1-i)
		for j := 0; j < cols; j += 4 {
			var tile [2][4]float64
			if j+4 <= cols {
				tile = fullTile(depth, left[i*aRow:], below*aRow, aStep, right[j:], bStride)
			} else {
				tile = edgeTile(depth, left[i*aRow:], below*aRow, aStep, right[j:], bStride, cols-j)
			}
			for r := range below + 1 {
				row := out[(i+r)*cStride+j:][:min(4, cols-j)]
				for k := range row {
					sum := float64(alpha * tile[r][k])
					if beta != 0 {
						sum += beta * row[k]
					}
					row[k] = sum
				}
			}
		}
	}
}

func fullTile(depth int, a []float64, aRow, aStep int, b []float64, bStride int) [2][4]float64 {
	var s0, s1, s2, s3, t0, t1, t2, t3 float64
	for i, j := 0, 0; depth > 0; i, j, depth = i+aStep, j+bStride, depth-1 {
		x, y, row := a[i], a[i+aRow], b[j:j+4:j+4]
		s0, t0 = s0+x*row[0], t0+y*row[0]
		s1, t1 = s1+x*row[1], t1+y*row[1]
		s2, t2 = s2+x*row[2], t2+y*row[2]
		s3, t3 = s3+x*row[3], t3+y*row[3]
	}
	return [2][4]float64{{s0, s1, s2, s3}, {t0, t1, t2, t3}}
}

func edgeTile(depth int, a []float64, aRow, aStep int, b []float64, bStride, cols int) (tile [2][4]float64) {
	for j := range cols {
		var s, t float64
		for p := range depth {
			v := b[p*bStride+j]
			s, t = s+a[p*aStep]*v, t+a[p*aStep+aRow]*v
		}
		tile[0][j], tile[1][j] = s, t
	}
	return tile
}

// dotsPortable sets out to a x.
func dotsPortable(rows, cols int, a *float64, stride int, x, out *float64) {
	m, xs, sums := view(a, rows, cols, stride), unsafe.Slice(x, cols), unsafe.Slice(out, rows)
	for i := range sums {
		sum := 0.0
		for j, v := range m.Row(i) {
			sum += v * xs[j]
		}
		sums[i] = sum
	}
}

func axpyPortable(n int, alpha float64, x, y *float64) {
	ys := unsafe.Slice(y, n)
	for i, v := range unsafe.Slice(x, n) {
		ys[i] += alpha * v
	}
}

func scalePortable(n int, alpha float64, x *float64) {
	xs := unsafe.Slice(x, n)
	for i := range xs {
		xs[i] *= alpha
	}
}

func multiplyEntriesPortable(n int, alpha float64, x, y, out *float64) {
	ys, products := unsafe.Slice(y, n), unsafe.Slice(out, n)
	for i, v := range unsafe.Slice(x, n) {
		products[i] = alpha * v * ys[i]
	}
}

func copyRowsPortable(rows, cols int, src *float64, srcStride int, dst *float64, dstStride int) {
	from, to := view(src, rows, cols, srcStride), view(dst, rows, cols, dstStride)
	for i := range rows {
		copy(to.Row(i), from.Row(i))
	}
}

// transposePortable sets dst to srcᵀ. The rows and columns are those of src.
func transposePortable(rows, cols int, src *float64, srcStride int, dst *float64, dstStride int) {
	from, to := view(src, rows, cols, srcStride), span(dst, cols, dstStride, rows, 1)
	for i := range rows {
		for j, v := range from.Row(i) {
			to[j*dstStride+i] = v
		}
	}
}

// mirrorPortable copies the lower triangle of a to the upper, for n ≥ 2.
func mirrorPortable(n int, a *float64, stride int) {
	m := view(a, n, n, stride)
	for i := range n {
		for j, v := range m.Row(i)[:i] {
			m.Data[j*stride+i] = v
		}
	}
}

// The assembly forms of the remaining kernels round cols up to whole vectors, so their rows must be padded.

// updateOnePortable subtracts xyᵀ from a, and then adds aᵀu to out.
func updateOnePortable(rows, cols int, a *float64, stride int, x, y, u, out *float64) {
	m, xs, ys, sums := view(a, rows, cols, stride), unsafe.Slice(x, rows), unsafe.Slice(y, cols), unsafe.Slice(out, cols)
	for i, ui := range unsafe.Slice(u, rows) {
		row, xi := m.Row(i), xs[i]
		for j, v := range row {
			v -= xi * ys[j]
			row[j] = v
			sums[j] += ui * v
		}
	}
}

// updateTwoPortable subtracts xyᵀ + yxᵀ from the square a, and then adds aᵀu to out.
func updateTwoPortable(rows, cols int, a *float64, stride int, x, y, u, out *float64) {
	m, xs, ys, sums := view(a, rows, cols, stride), unsafe.Slice(x, cols), unsafe.Slice(y, cols), unsafe.Slice(out, cols)
	for i, ui := range unsafe.Slice(u, rows) {
		row, xi, yi := m.Row(i), xs[i], ys[i]
		for j, v := range row {
			v = v - xi*ys[j] - yi*xs[j]
			row[j] = v
			sums[j] += ui * v
		}
	}
}

// rotatePortable replaces rows (p, q) = (i, i+1) of z by (cp + sq, cq − sp), for each pair (c, s) of turns in order.
func rotatePortable(count, cols int, z *float64, stride int, turns *float64) {
	m, pairs := view(z, count+1, cols, stride), unsafe.Slice(turns, 2*count)
	for i := range count {
		c, s, p, q := pairs[2*i], pairs[2*i+1], m.Row(i), m.Row(i+1)
		for j, v := range p {
			p[j], q[j] = c*v+s*q[j], c*q[j]-s*v
		}
	}
}
