package sdp

import (
	"math"
	"slices"

	"corral/sdp/internal/dense"
)

// A sparse is a matrix in compressed rows, built one row at a time.
type sparse struct{ dense.Sparse }

func newSparse() sparse { return sparse{dense.Sparse{Starts: []int32{0}}} }

func (a *sparse) rows() int { return len(a.Starts) - 1 }

func (a *sparse) row(i int) (columns []int32, values []float64) {
	from, to := a.Starts[i], a.Starts[i+1]
	return a.Columns[from:to], a.Values[from:to]
}

// add puts an entry in the open row.
func (a *sparse) add(column int32, value float64) {
	a.Columns = append(a.Columns, column)
	a.Values = append(a.Values, value)
}

func (a *sparse) endRow() { a.Starts = append(a.Starts, int32(len(a.Columns))) }

// addRow appends a whole row, without its zeros.
func (a *sparse) addRow(weights []Weight) {
	for _, w := range weights {
		if w.Value != 0 {
			a.add(w.Row, w.Value)
		}
	}
	a.endRow()
}

// slice returns the rows from first up to end, sharing their storage.
func (a *sparse) slice(first, end int) dense.Sparse {
	return dense.Sparse{Starts: a.Starts[first : end+1], Columns: a.Columns, Values: a.Values}
}

// multiply sets y = A x.
func (a *sparse) multiply(y, x []float64) {
	clear(y)
	a.AddApplied(y, x)
}

// multiplyTransposed sets y = Aᵀx.
func (a *sparse) multiplyTransposed(y, x []float64) {
	clear(y)
	a.AddTransposed(y, x)
}

// transposed returns Aᵀ, where A has the given number of columns.
func (a *sparse) transposed(width int) sparse {
	t := sparse{dense.Sparse{
		Starts:  make([]int32, width+1),
		Columns: make([]int32, len(a.Columns)),
		Values:  make([]float64, len(a.Values)),
	}}
	for _, j := range a.Columns {
		t.Starts[j+1]++
	}
	accumulate(t.Starts)
	next := slices.Clone(t.Starts)
	for i := range a.rows() {
		columns, values := a.row(i)
		for k, j := range columns {
			t.Columns[next[j]], t.Values[next[j]] = int32(i), values[k]
			next[j]++
		}
	}
	return t
}

// accumulate turns counts into their running sums.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// cancellation is the share of its summands below which a sum is taken for
// rounding noise. Kept, such noise would pose as a constraint or a pivot.
const cancellation = 1e-12

// A summer adds sparse vectors, in time proportional to their entries.
type summer struct {
	sums, sizes []float64
	touched     []int32
}

func newSummer(length int) *summer {
	return &summer{sums: make([]float64, length), sizes: make([]float64, length)}
}

func (s *summer) add(index int32, value float64) {
	if value == 0 {
		return
	}
	if s.sizes[index] == 0 {
		s.touched = append(s.touched, index)
	}
	s.sums[index] += value
	s.sizes[index] += math.Abs(value)
}

func (s *summer) addScaled(factor float64, weights []Weight) {
	for _, w := range weights {
		s.add(w.Row, factor*w.Value)
	}
}

func (s *summer) addRow(factor float64, a *sparse, i int32) {
	columns, values := a.row(int(i))
	for k, j := range columns {
		s.add(j, factor*values[k])
	}
}

// take appends the sum to dst, without the entries that cancelled, and starts a new sum.
func (s *summer) take(dst []Weight) []Weight {
	for _, index := range s.touched {
		if math.Abs(s.sums[index]) > cancellation*s.sizes[index] {
			dst = append(dst, Weight{index, s.sums[index]})
		}
		s.sums[index], s.sizes[index] = 0, 0
	}
	s.touched = s.touched[:0]
	return dst
}

// A numbering gives the indices that it meets the numbers 0, 1, 2, …
type numbering struct {
	numbers []int32 // one more than an index's number, or 0
	indices []int32
}

func newNumbering(length int) *numbering { return &numbering{numbers: make([]int32, length)} }

func (n *numbering) number(index int32) int32 {
	if n.numbers[index] == 0 {
		n.indices = append(n.indices, index)
		n.numbers[index] = int32(len(n.indices))
	}
	return n.numbers[index] - 1
}

func (n *numbering) has(index int32) bool { return n.numbers[index] != 0 }

// sort renumbers the indices in the given order.
func (n *numbering) sort(compare func(a, b int32) int) {
	slices.SortFunc(n.indices, compare)
	for k, index := range n.indices {
		n.numbers[index] = int32(k + 1)
	}
}

// take returns the indices by number, and starts a new numbering.
func (n *numbering) take() []int32 {
	indices := slices.Clone(n.indices)
	n.reset()
	return indices
}

func (n *numbering) reset() {
	for _, index := range n.indices {
		n.numbers[index] = 0
	}
	n.indices = n.indices[:0]
}
