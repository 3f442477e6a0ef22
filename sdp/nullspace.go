package sdp

import (
	"math"
	"slices"

	"corral/sdp/internal/dense"
)

// A nullSpace writes every solution of Fᵀy = f as y = origin + Z t. The solver
// works in t, so its constraints are Zᵀ𝒜(X) = Zᵀb, with no free variables.
type nullSpace struct {
	origin []float64
	basis  sparse // Z, with one row for each row of the problem
	size   int    // the length of t
	// If there are samples, t ends with the pivots of their echelon and then the other samples. Z is then
	// basis·(I − E W), where E puts a vector at the pivots, so the entries of t at those count for nothing.
	tied            dense.Matrix // W
	samples         int
	scratch, pivots []float64
	// ownRows has, for each entry of t, the entry of y that equals it.
	ownRows []int32
	// twin[i] is a row, perhaps i itself, and a factor, such that row i of Z is
	// that multiple of the twin's. Twins share one row of a Schur patch.
	twin []Weight
	// ray, if not nil, has 𝒜*(y) = 0, Fᵀy = 0 and b·y > 0: no X and u give b.
	ray []float64
}

// at sets y = origin + Z t.
func (z *nullSpace) at(y, t []float64) {
	z.expand(y, t)
	dense.Axpy(1, z.origin, y)
}

func (z *nullSpace) pivotsIn(t []float64) []float64 {
	return t[z.size-z.samples-z.tied.Rows:][:z.tied.Rows]
}

// expand sets y = Z t.
func (z *nullSpace) expand(y, t []float64) {
	if z.tied.Rows > 0 {
		copy(z.scratch, t)
		t = z.scratch
		clear(z.pivotsIn(t))
		z.tied.Apply(z.pivots, t)
		dense.Axpy(-1, z.pivots, z.pivotsIn(t))
	}
	z.basis.multiply(y, t)
}

// reduce sets t = Zᵀy.
func (z *nullSpace) reduce(t, y []float64) {
	z.basis.multiplyTransposed(t, y)
	copy(z.pivots, z.pivotsIn(t))
	z.tied.AddTransposed(t, -1, z.pivots)
}

// backSubstitute fills in the origin and the twins, and returns Z with its columns named by their own rows.
func (e *elimination) backSubstitute(z *nullSpace) [][]Weight {
	rows := len(z.origin)
	byRow := make([][]Weight, rows)
	own := make([]Weight, rows)
	for row := range byRow {
		own[row] = Weight{int32(row), 1}
		z.twin[row], byRow[row] = own[row], own[row:row+1]
	}
	for place, k := range slices.Backward(e.order) {
		q, isDense := &e.equations[k], place >= len(e.order)-len(e.echelon.pivots)
		row := q.pivot.Row
		z.origin[row] = q.cost / q.pivot.Value
		for _, w := range q.weights {
			if w.Row == row {
				continue
			}
			factor := -w.Value / q.pivot.Value
			z.origin[row] += factor * z.origin[w.Row]
			if isDense {
				continue
			}
			e.summer.addScaled(factor, byRow[w.Row])
			if len(q.weights) == 2 {
				z.twin[row] = Weight{z.twin[w.Row].Row, factor * z.twin[w.Row].Value}
			}
		}
		if !isDense {
			byRow[row] = e.summer.take(nil)
		}
	}
	return byRow
}

func (e *elimination) nullSpace(rhs []float64, fed []bool) *nullSpace {
	rows := len(rhs)
	z := &nullSpace{origin: make([]float64, rows), twin: make([]Weight, rows), basis: newSparse()}
	byRow := e.backSubstitute(z)

	// A column that meets no cone constrains b alone.
	columns := newNumbering(rows)
	for row, weights := range byRow {
		if fed[row] {
			for _, w := range weights {
				columns.number(w.Row)
			}
		}
	}
	e.arrange(z, columns)
	z.size, z.ownRows = len(columns.indices), columns.indices
	z.scratch, z.pivots = make([]float64, z.size), make([]float64, z.tied.Rows)
	for row, weights := range byRow {
		for _, w := range weights {
			if columns.has(w.Row) {
				z.basis.add(columns.number(w.Row), w.Value)
			} else {
				e.summer.add(w.Row, w.Value*rhs[row])
			}
		}
		z.basis.endRow()
	}
	for _, miss := range e.summer.take(nil) {
		if math.Abs(miss.Value) > noisePivot*largestMagnitude(rhs) {
			z.ray = column(byRow, miss.Row, 1/miss.Value)
			break
		}
	}
	return z
}

// column returns a multiple of one column of a matrix that is given by rows.
func column(byRow [][]Weight, index int32, factor float64) []float64 {
	values := make([]float64, len(byRow))
	for row, weights := range byRow {
		for _, w := range weights {
			if w.Row == index {
				values[row] = factor * w.Value
			}
		}
	}
	return values
}

func largestMagnitude(x []float64) (largest float64) {
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	return largest
}
