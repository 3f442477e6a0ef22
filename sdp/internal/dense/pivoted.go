package dense

import "math"

// pivotCols is the width of a panel whose columns are found one by one.
const pivotCols = 64

// PivotedCholesky takes the largest pivot that is left, as long as it exceeds floor, and returns how many it took.
// It replaces that many columns of the lower triangle of a by those of L, where L Lᵀ is a with its rows and columns
// rearranged, and rearranges order alike. The rest of a is left undefined.
func (w *Workspace) PivotedCholesky(a Matrix, floor float64, order []int32) (rank int) {
	n := a.Rows
	mustFit(a.Cols == n && len(order) == n)
	panel, left := w.basis.matrix(pivotCols, n), w.vectors.take(n) // columns of L as rows, and the pivots to be
	for i := range left {
		left[i] = *a.at(i, i)
	}
	for exhausted := n == 0; !exhausted; {
		first := rank
		for ; rank < min(n, first+pivotCols); rank++ {
			best := rank
			for i := rank + 1; i < n; i++ {
				if left[i] > left[best] {
					best = i
				}
			}
			if exhausted = !(left[best] > floor); exhausted {
				break
			}
			done, column := panel.View(0, 0, rank-first, n), panel.Row(rank-first)
			a.takeColumn(column, rank, best, first)
			for k := range done.Rows {
				row := done.Row(k)
				row[rank], row[best] = row[best], row[rank]
			}
			order[rank], order[best], left[rank], left[best] = order[best], order[rank], left[best], left[rank]
			if done.Rows > 0 {
				above := done.at(0, rank)
				product(1, n-rank, done.Rows, above, 0, done.Stride, above, done.Stride, &column[rank], 0, -1, 1)
			}
			root := math.Sqrt(left[rank])
			Scale(1/root, column[rank:])
			column[rank] = root
			for i := rank + 1; i < n; i++ {
				left[i] -= column[i] * column[i]
			}
		}
		width := rank - first
		if width > 0 {
			a.View(first, first, n-first, width).TransposeFrom(panel.View(0, first, width, n-first))
		}
		if exhausted = exhausted || rank == n; !exhausted {
			rest := n - rank
			below, beside := a.View(rank, first, rest, width), panel.View(0, rank, width, rest)
			w.MultiplyLower(a.View(rank, rank, rest, rest), -1, below, Plain, beside, Plain, 1)
		}
	}
	return rank
}

// takeColumn exchanges the indices i ≤ j of a symmetric matrix, given by its lower triangle, and moves what is then
// below (i, i) to column. It leaves out the diagonal, and the columns from first up to i.
func (m Matrix) takeColumn(column []float64, i, j, first int) {
	upper, lower := m.Row(i), m.Row(j)
	for k := range first {
		upper[k], lower[k] = lower[k], upper[k]
	}
	column[i], column[j] = 0, lower[i]
	for k := i + 1; k < j; k++ {
		column[k], lower[k] = lower[k], m.Data[k*m.Stride+i]
	}
	for k := j + 1; k < m.Rows; k++ {
		row := m.Data[k*m.Stride:]
		column[k], row[j] = row[j], row[i]
	}
}

// DivideByLower sets b to b L⁻¹. It reads only the lower triangle of l.
func (w *Workspace) DivideByLower(l, b Matrix) {
	mustFit(l.Rows == l.Cols && (b.Rows == 0 || b.Cols == l.Rows))
	for end := l.Rows; end > 0 && b.Rows > 0; end -= 2 * bandRows {
		first := max(0, end-2*bandRows)
		corner, part := l.View(first, first, end-first, end-first), b.View(0, first, b.Rows, end-first)
		for i := range b.Rows {
			corner.SolveVector(Transposed, part.Row(i))
		}
		if first > 0 {
			w.Multiply(b.View(0, 0, b.Rows, first), -1, part, Plain, l.View(first, 0, end-first, first), Plain, 1)
		}
	}
}
