package sdp

import (
	"slices"

	"corral/sdp/internal/dense"
)

// A blockSchur adds one block's ⟨Aα, W Aβ W⟩, for β ≤ α, to the matrix of its unit.
//
// For a slot with few entries, each product is summed from the entries of W.
// For the others, W Aα W is formed as a matrix, from the rows in which Aα has entries.
type blockSchur struct {
	*block
	weight  dense.Matrix // W
	rowOf   []int32      // of each entry
	colOf   []int32      // of each entry
	formed  int          // the first own slot whose product is formed
	firstOf []int32      // for each formed slot, its first row in used
	used    []int32      // the rows in which a slot has entries
	full    sparse       // those rows of Aα
	work    []float64    // for each own slot, the cost of the slots before it
}

// The cost of the assembly's steps, in the time of one flop of a matrix product.
const (
	pairCost   = 14  // one pair of entries, summed from W
	gatherCost = 4   // one entry, read from a formed product
	rowCost    = 8   // one number of a row that is copied or combined
	areaCost   = 10  // one number of a formed product, stored and interleaved
	formCost   = 3e3 // the calls that form one product
)

// formedLanes is how many formed products are read in one pass over the entries.
const formedLanes = 8

// rowByRow is the size of block from which a call for each row costs less than moving the upper triangle.
const rowByRow = 48

func newBlockSchur(b *block, rows *numbering) *blockSchur {
	count := len(b.entries.Columns)
	s := &blockSchur{block: b, rowOf: make([]int32, count), colOf: make([]int32, count), full: newSparse()}
	for k, place := range b.entries.Columns {
		s.rowOf[k] = int32(uint32(place) / uint32(b.size))
		s.colOf[k] = place - s.rowOf[k]*int32(b.size)
	}
	s.chooseCut()
	s.listRows(rows)
	return s
}

// chooseCut sets formed and work. Slots rise in their entries, so one cut serves.
func (s *blockSchur) chooseCut() {
	n, starts := float64(s.size), s.entries.Starts
	entries := func(slot int) float64 { return float64(starts[slot+1] - starts[slot]) }
	formed := func(slot int) float64 {
		used := min(n, 2*entries(slot))
		return formCost + n*n*(used+areaCost) + rowCost*n*(2*entries(slot)+used) + gatherCost*float64(starts[slot+1])
	}
	s.work = make([]float64, len(s.slots)+1)
	rounds, allFormed, best := 0.0, 0.0, 0.0
	for slot := range s.slots {
		// A batch of summed slots takes as many rounds as the fullest has entries.
		first := slot - slot%dense.PairLanes
		if slot == first {
			rounds = 0
		}
		rounds = max(rounds, entries(slot))
		s.work[slot+1] = s.work[first] + rounds*dense.PairLanes*(pairCost*float64(starts[slot+1])+4*rowCost*n)
		if allFormed += formed(slot); allFormed-s.work[slot+1] > best {
			s.formed, best = slot+1, allFormed-s.work[slot+1]
		}
	}
	for slot := s.formed; slot < len(s.slots); slot++ {
		s.work[slot+1] = s.work[slot] + formed(slot)
	}
}

// listRows writes out both triangles of each formed slot, row by row.
func (s *blockSchur) listRows(rows *numbering) {
	room := 2 * int(s.entries.Starts[len(s.slots)]-s.entries.Starts[s.formed])
	s.full.Columns, s.full.Values = make([]int32, room), make([]float64, room)
	s.firstOf = append(make([]int32, 0, len(s.slots)-s.formed+1), 0)
	mostRows := min(room, s.size*(len(s.slots)-s.formed))
	s.used, s.full.Starts = make([]int32, 0, mostRows), slices.Grow(s.full.Starts, mostRows)
	next := make([]int32, s.size+1)
	for slot := s.formed; slot < len(s.slots); slot++ {
		from, to := s.entries.Starts[slot], s.entries.Starts[slot+1]
		for k := from; k < to; k++ {
			i, j := s.entryAt(k)
			if next[rows.number(i)+1]++; i != j {
				next[rows.number(j)+1]++
			}
		}
		count := len(rows.indices)
		next[0] = s.full.Starts[len(s.full.Starts)-1]
		accumulate(next[:count+1])
		s.full.Starts = append(s.full.Starts, next[1:count+1]...)
		put := func(i, j int32, value float64) {
			at := &next[rows.number(i)]
			s.full.Columns[*at], s.full.Values[*at] = j, value
			*at++
		}
		for k := from; k < to; k++ {
			if i, j := s.entryAt(k); i == j {
				put(i, j, s.entries.Values[k])
			} else {
				put(i, j, s.entries.Values[k]/2)
				put(j, i, s.entries.Values[k]/2)
			}
		}
		clear(next[:count+1])
		s.used = append(s.used, rows.indices...)
		s.firstOf = append(s.firstOf, int32(len(s.used)))
		rows.reset()
	}
}

func (s *blockSchur) entryAt(k int32) (i, j int32) { return s.rowOf[k], s.colOf[k] }

// scratch returns how many numbers addTo needs in a worker.
func (s *blockSchur) scratch() int {
	lanes := min(formedLanes, len(s.slots)-s.formed)
	return max(dense.PairLanes*(len(s.slots)+4*s.size), lanes*(len(s.slots)+2*s.size*s.size))
}

// ownRange returns the own slots that lie among the unit's slots from first up to end.
func (s *blockSchur) ownRange(first, end int32) (from, to int) {
	from, _ = slices.BinarySearch(s.slots, first)
	to, _ = slices.BinarySearch(s.slots, end)
	return from, to
}

// addTo adds to the rows of m from first up to end.
func (s *blockSchur) addTo(m dense.Matrix, first, end int32, w *worker) {
	slot, to := s.ownRange(first, end)
	for last := min(to, s.formed); slot < last; slot = min(last, slot+dense.PairLanes) {
		count := min(dense.PairLanes, last-slot)
		s.addLanes(m, slot, count, s.summed(slot, count, w))
	}
	for ; slot < to; slot += formedLanes {
		count := min(formedLanes, to-slot)
		s.addLanes(m, slot, count, s.measured(slot, count, w))
	}
}

// addLanes adds the first count columns of sums to the rows of the own slots from first on.
func (s *blockSchur) addLanes(m dense.Matrix, first, count int, sums dense.Matrix) {
	for lane := range count {
		dense.AddAt(m.Row(int(s.slots[first+lane])), s.slots[:first+lane+1], sums.Data[lane:], sums.Stride)
	}
}

// summed returns ⟨Aα, W Aβ W⟩, with a column for each of count slots α from first on, and a row for each β up
// to the last of them. That is ½ Σ a·b·(WᵢₖWⱼₗ + WᵢₗWⱼₖ), over the entries (i, j, a) and (k, l, b).
func (s *blockSchur) summed(first, count int, w *worker) dense.Matrix {
	const lanes = dense.PairLanes
	area, starts := 2*lanes*s.size, s.entries.Starts[first:first+count+1]
	picked, pairs := dense.Over(w.scratch, 2*lanes, s.size), dense.Over(w.scratch[area:], s.size, 2*lanes)
	sums := dense.Over(w.scratch[2*area:], first+count, lanes)
	sums.Zero()
	// Each round takes the next entry of every α, and picks the rows ½a·Wᵢ and Wⱼ.
	for round := int32(0); ; round++ {
		var rows [2 * lanes]int32
		var factors [2 * lanes]float64
		done := true
		for lane := range count {
			if e := starts[lane] + round; e < starts[lane+1] {
				rows[lane], rows[lanes+lane] = s.entryAt(e)
				factors[lane], factors[lanes+lane], done = s.entries.Values[e]/2, 1, false
			}
		}
		if done {
			return sums
		}
		picked.Zero()
		dense.AddSparseProduct(picked, dense.Sparse{Starts: oneEach, Columns: rows[:], Values: factors[:]}, s.weight)
		pairs.TransposeFrom(picked)
		dense.AddPairProducts(
			sums,
			dense.Sparse{Starts: s.entries.Starts, Columns: s.rowOf, Values: s.entries.Values},
			s.colOf,
			pairs,
		)
	}
}

// oneEach starts the rows of a sparse matrix that has one entry in each.
var oneEach = func() (starts []int32) {
	for k := range int32(2*dense.PairLanes + 1) {
		starts = append(starts, k)
	}
	return starts
}()

// form sets the lower triangle of product to W Aα W.
func (s *blockSchur) form(product dense.Matrix, slot int, w *worker) {
	first, end := int(s.firstOf[slot-s.formed]), int(s.firstOf[slot-s.formed+1])
	left := dense.Over(w.squares[0][:(end-first)*s.size], end-first, s.size)
	right := dense.Over(w.squares[1][:(end-first)*s.size], end-first, s.size)
	for k, row := range s.used[first:end] {
		copy(left.Data[k*s.size:], s.weight.Data[int(row)*s.size:][:s.size])
	}
	clear(right.Data)
	dense.AddSparseProduct(right, s.full.slice(first, end), s.weight)
	w.MultiplyLower(product, 1, left, dense.Transposed, right, dense.Plain, 0)
}

// measured returns the same as summed, by forming each W Aα W.
func (s *blockSchur) measured(first, count int, w *worker) dense.Matrix {
	area := s.size * s.size
	products, interleaved := dense.Over(w.scratch, count, area), dense.Over(w.scratch[count*area:], area, count)
	for lane := range count {
		s.form(dense.Over(products.Row(lane), s.size, s.size), first+lane, w)
	}
	// Only the lower triangles are read, so a large block moves no more.
	if s.size < rowByRow {
		interleaved.TransposeFrom(products)
	} else {
		for i := range s.size {
			interleaved.View(i*s.size, 0, i+1, count).TransposeFrom(products.View(0, i*s.size, count, i+1))
		}
	}
	sums := dense.Over(w.scratch[2*count*area:], first+count, count)
	sums.Zero()
	dense.AddSparseProduct(sums, s.entries.Sparse, interleaved)
	return sums
}
