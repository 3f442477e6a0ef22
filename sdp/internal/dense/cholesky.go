package dense

import "math"

// Cholesky replaces a by L, where a = LLᵀ, and reports whether a is positive definite;
// if not, a is left undefined. It reads only the lower triangle, and clears the upper.
func (w *Workspace) Cholesky(a Matrix) bool {
	mustFit(a.Rows == a.Cols)
	if !w.factor(a, nil) {
		return false
	}
	// The diagonal blocks are clear already.
	for j := panelCols; j < a.Cols; j += panelCols {
		a.View(0, j, j, min(panelCols, a.Cols-j)).Zero()
	}
	return true
}

// Definite reports whether the symmetric a, stored in full, is positive definite. It leaves a undefined.
func (w *Workspace) Definite(a Matrix) bool {
	mustFit(a.Rows == a.Cols)
	if a.Rows > panelCols {
		return w.factor(a, nil)
	}
	return factorUpper(&a, 0, nil)
}

// A Guard lets a factorisation go on past pivots that are too small. Such a pivot is replaced by
// its entry of Diagonal (or by 1, unless that is positive), and the column below it by zeros.
type Guard struct {
	Diagonal []float64 // by column
	Floor    float64   // a pivot is too small unless it is positive, and at least Floor times its entry of Diagonal
	Small    []int32   // the columns of those pivots are appended here
}

// FactorColumns replaces the first columns of a symmetric matrix, given as a, by those of
// its Cholesky factor. The entries above the diagonal are ignored, and left undefined.
func (w *Workspace) FactorColumns(a Matrix, guard *Guard) {
	mustFit(a.Rows >= a.Cols && len(guard.Diagonal) == a.Cols)
	w.factor(a, guard)
}

// factor works from the left, a panel at a time. With no guard, it stops at a bad pivot.
func (w *Workspace) factor(a Matrix, guard *Guard) bool {
	for j := 0; j < a.Cols; j += panelCols {
		size, known := min(panelCols, a.Cols-j), 0
		if guard != nil {
			known = len(guard.Small)
		}
		corner, next := a.View(j, j, size, size), j+size
		if !w.factorCorner(&corner, j, guard) {
			return false
		}
		if next == a.Rows {
			break
		}
		below := a.View(next, j, a.Rows-next, size)
		w.substitute(corner, below, Transposed)
		if guard != nil {
			for _, column := range guard.Small[known:] {
				below.View(0, int(column)-j, below.Rows, 1).Zero()
			}
		}
		rest := a.Cols - next
		w.MultiplyLower(
			a.View(next, next, below.Rows, rest),
			-1,
			below,
			Plain,
			Matrix{rest, size, a.Stride, below.Data},
			Transposed,
			1,
		)
	}
	return true
}

// factorCorner factors a diagonal block whose first column is the given one.
// It works on U = Lᵀ, whose rows are the vectors that the kernels combine.
func (w *Workspace) factorCorner(a *Matrix, column int, guard *Guard) bool {
	n := a.Rows
	u := w.own().chunk.matrix(n, n)
	transpose(n, n, a.first(), a.Stride, &u.Data[0], u.Stride)
	if !factorUpper(&u, column, guard) {
		return false
	}
	for i := range n {
		clear(u.Row(i)[:i])
	}
	transpose(n, n, &u.Data[0], u.Stride, &a.Data[0], a.Stride)
	return true
}

// factorUpper replaces the upper triangle of u by its factor, and leaves the lower undefined.
func factorUpper(u *Matrix, column int, guard *Guard) bool {
	n := u.Rows
	for top := 0; top < n; top += bandRows {
		rows := min(bandRows, n-top)
		if top > 0 {
			product(rows, n-top, top, &u.Data[top], 1, u.Stride, &u.Data[top], u.Stride, u.at(top, top), u.Stride, -1, 1)
		}
		for i := top; i < top+rows; i++ {
			pivot := u.at(i, i)
			if i > top {
				above := u.at(top, i)
				product(1, n-i, i-top, above, 0, u.Stride, above, u.Stride, pivot, 0, -1, 1)
			}
			switch {
			case *pivot > 0 && *pivot <= math.MaxFloat64 && (guard == nil || *pivot >= guard.Floor*guard.Diagonal[column+i]):
				root := math.Sqrt(*pivot)
				scale(n-i, 1/root, pivot)
				*pivot = root
			case guard == nil:
				return false
			default:
				clear(u.Row(i)[i:])
				*pivot = math.Sqrt(guard.replace(column + i))
			}
		}
	}
	return true
}

// replace records a small pivot, and returns its substitute.
func (g *Guard) replace(column int) float64 {
	g.Small = append(g.Small, int32(column))
	if original := g.Diagonal[column]; original > 0 {
		return original
	}
	return 1
}
