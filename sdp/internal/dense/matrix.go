// Package dense holds the solver's dense linear algebra, on row-major views.
//
// A result depends on the processor's kernel, but never on the number of threads.
// Shapes that do not fit are a bug in the caller, and panic.
package dense

// A Matrix is a view of Data, with entry (i, j) at i*Stride + j.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// An Op says how a factor enters a product.
type Op bool

const (
	Plain      Op = false
	Transposed Op = true
)

// New returns a matrix of zeros.
func New(rows, cols int) Matrix {
	return Over(make([]float64, rows*cols), rows, cols)
}

// Over views the start of data as a matrix with no gaps between its rows.
func Over(data []float64, rows, cols int) Matrix {
	return Matrix{rows, cols, cols, data[:rows*cols]}
}

// Row returns row i, which shares the matrix's storage.
func (m Matrix) Row(i int) []float64 {
	return m.Data[i*m.Stride:][:m.Cols]
}

// View returns the part of m whose first entry is (i, j).
func (m Matrix) View(i, j, rows, cols int) Matrix {
	if rows == 0 || cols == 0 {
		return Matrix{Rows: rows, Cols: cols}
	}
	return Matrix{rows, cols, m.Stride, m.Data[i*m.Stride+j:]}
}

// Zero sets every entry to zero.
func (m Matrix) Zero() {
	if m.Stride == m.Cols {
		clear(m.Data[:m.Rows*m.Cols])
		return
	}
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// AddToDiagonal adds x to each entry on the diagonal of a square matrix.
func (m Matrix) AddToDiagonal(x float64) {
	for i := range m.Rows {
		m.Data[i*(m.Stride+1)] += x
	}
}

// CopyFrom sets m to src, which has the same shape.
func (m Matrix) CopyFrom(src Matrix) {
	mustFit(m.Rows == src.Rows && m.Cols == src.Cols)
	if m.Rows > 0 && m.Cols > 0 {
		copyRows(m.Rows, m.Cols, src.first(), src.Stride, m.first(), m.Stride)
	}
}

// TransposeFrom sets m to srcᵀ. The two must not overlap.
func (m Matrix) TransposeFrom(src Matrix) {
	mustFit(m.Rows == src.Cols && m.Cols == src.Rows)
	if m.Rows > 0 && m.Cols > 0 {
		transpose(src.Rows, src.Cols, src.first(), src.Stride, m.first(), m.Stride)
	}
}

// MirrorLower copies the lower triangle of a square matrix to the upper.
func (m Matrix) MirrorLower() {
	mustFit(m.Rows == m.Cols)
	// Off the diagonal blocks, the faster transposition serves. Wide panels suit memory, and narrow ones the cache.
	panel := (2 + m.Rows/128) * lineEntries
	for j := 0; j+1 < m.Rows; j += panel {
		size, corner := min(panel, m.Rows-j), m.at(j, j)
		m.first()
		mirror(size, corner, m.Stride)
		if next := j + size; next < m.Rows {
			transpose(m.Rows-next, size, m.at(next, j), m.Stride, m.at(j, next), m.Stride)
		}
	}
}

// first checks that Data holds all of a matrix that is not empty, and returns its first entry for a kernel.
func (m *Matrix) first() *float64 {
	_ = m.Data[(m.Rows-1)*m.Stride+m.Cols-1]
	return &m.Data[0]
}

// at points to entry (i, j).
func (m *Matrix) at(i, j int) *float64 { return &m.Data[i*m.Stride+j] }

func mustFit(ok bool) {
	if !ok {
		panic("dense: shapes do not fit")
	}
}
