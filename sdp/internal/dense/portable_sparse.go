//go:build purego || !(wasm && go1.27)

package dense

import "unsafe"

func compressed(rows int, starts, columns *int32, values *float64) Sparse {
	bounds := unsafe.Slice(starts, rows+1)
	return Sparse{bounds, unsafe.Slice(columns, bounds[rows]), unsafe.Slice(values, bounds[rows])}
}

// sparseProductPortable adds a b to c, where a is in compressed rows.
func sparseProductPortable(
	rows, cols int,
	starts, columns *int32,
	values, b *float64,
	bRows, bStride int,
	c *float64,
	cStride int,
) {
	a, right, out := compressed(rows, starts, columns, values), view(b, bRows, cols, bStride), view(c, rows, cols, cStride)
	for i := range rows {
		sums := out.Row(i)
		for k := a.Starts[i]; k < a.Starts[i+1]; k++ {
			for j, v := range right.Row(int(a.Columns[k])) {
				sums[j] += a.Values[k] * v
			}
		}
	}
}

// sparseTransposedPortable adds aᵀx to y.
func sparseTransposedPortable(rows int, starts, columns *int32, values, x, y *float64, cols int) {
	a, sums := compressed(rows, starts, columns, values), unsafe.Slice(y, cols)
	for i, factor := range unsafe.Slice(x, rows) {
		for k := a.Starts[i]; k < a.Starts[i+1]; k++ {
			sums[a.Columns[k]] += a.Values[k] * factor
		}
	}
}

func pairProductPortable(rows int, starts, firsts, seconds *int32, values, pq *float64, pqRows int, c *float64) {
	type pair struct{ p, q [PairLanes]float64 }
	a, pairs := compressed(rows, starts, firsts, values), unsafe.Slice((*pair)(unsafe.Pointer(pq)), pqRows)
	others, out := unsafe.Slice(seconds, len(a.Columns)), view(c, rows, PairLanes, PairLanes)
	for i := range rows {
		sums := (*[PairLanes]float64)(out.Row(i))
		for e := a.Starts[i]; e < a.Starts[i+1]; e++ {
			k, l, value := &pairs[a.Columns[e]], &pairs[others[e]], a.Values[e]
			for lane := range sums {
				sums[lane] += value * (k.p[lane]*l.q[lane] + l.p[lane]*k.q[lane])
			}
		}
	}
}

func addAtPortable(n int, indices *int32, x *float64, step int, y *float64, length int) {
	terms, sums := span(x, n, step, 1, 1), unsafe.Slice(y, length)
	for k, j := range unsafe.Slice(indices, n) {
		sums[j] += terms[k*step]
	}
}
