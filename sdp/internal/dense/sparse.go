package dense

// streamCols is the width from which a sparse product goes a whole row at a time, to read memory in order.
const streamCols = 256

// A Sparse is a matrix in compressed rows: row i has the entries from Starts[i] up to Starts[i+1].
//
// The indices in this file must be in range. Only the portable kernels check them.
type Sparse struct {
	Starts, Columns []int32
	Values          []float64
}

// empty checks that the first rows are stored, and reports whether they have no entry.
func (a *Sparse) empty(rows int) bool {
	end := int(a.Starts[rows])
	mustFit(end <= len(a.Columns) && end <= len(a.Values))
	return end == int(a.Starts[0])
}

// AddApplied adds a x to y, for the first len(y) rows of a.
func (a *Sparse) AddApplied(y, x []float64) {
	if !a.empty(len(y)) {
		sparseProduct(len(y), 1, &a.Starts[0], &a.Columns[0], &a.Values[0], &x[0], len(x), 1, &y[0], 1)
	}
}

// AddTransposed adds aᵀx to y, for the first len(x) rows of a.
func (a *Sparse) AddTransposed(y, x []float64) {
	if !a.empty(len(x)) {
		sparseTransposed(len(x), &a.Starts[0], &a.Columns[0], &a.Values[0], &x[0], &y[0], len(y))
	}
}

// AddSparseProduct adds a b to c.
func AddSparseProduct(c Matrix, a Sparse, b Matrix) {
	mustFit(c.Cols == b.Cols)
	if c.Cols == 0 || a.empty(c.Rows) {
		return
	}
	right, band := b.first(), c.Rows
	c.first()
	if c.Cols >= streamCols {
		band = 1
	}
	for i := 0; i < c.Rows; i += band {
		sparseProduct(band, c.Cols, &a.Starts[i], &a.Columns[0], &a.Values[0], right, b.Rows, b.Stride, c.at(i, 0), c.Stride)
	}
}

// PairLanes is the number of pairs of vectors that AddPairProducts takes.
const PairLanes = 16

// AddPairProducts adds Σ v·(pₖqₗ + pₗqₖ) to entry (i, j) of c. The sum is over the entries of row i
// of a, with value v, column k and l from seconds; p and q are the columns j and PairLanes + j of pq.
// Neither matrix may have gaps between its rows.
func AddPairProducts(c Matrix, a Sparse, seconds []int32, pq Matrix) {
	mustFit(
		c.Cols == PairLanes && c.Stride == c.Cols && pq.Cols == 2*PairLanes && pq.Stride == pq.Cols &&
			len(seconds) == len(a.Columns),
	)
	if !a.empty(c.Rows) {
		pairProduct(c.Rows, &a.Starts[0], &a.Columns[0], &seconds[0], &a.Values[0], pq.first(), pq.Rows, c.first())
	}
}

// AddAt adds x[k*step] to y[indices[k]], for each k.
func AddAt(y []float64, indices []int32, x []float64, step int) {
	if n := len(indices); n > 0 {
		_ = x[(n-1)*step]
		addAt(n, &indices[0], &x[0], step, &y[0], len(y))
	}
}
