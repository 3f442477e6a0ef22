package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

// An orthogonalizer stands in for the Schur factor once M is too ill-conditioned for float64.
//
// Rounding spoils M only along its small eigenvalues. So a pivoted Cholesky factorisation takes the part M₁₁ whose
// pivots are above a floor, and leaves a few weak vectors T = [−M₁₁⁻¹M₁₂; I], which are M-orthogonal to that part.
// TᵀM T is then the Gram matrix of their images Ã*(T), and never sees the rounding of M:
//
//	M⁻¹ = diag(M₁₁⁻¹, 0) + T (TᵀM T)⁻¹ Tᵀ.
//
// This reaches eigenvalues of ε²/floor, by matrix products only.
type orthogonalizer struct {
	*schur
	floor float64

	strong dense.Matrix // the factor of M₁₁, for M scaled to a unit diagonal
	rank   int
	order  []int32   // the entry of t at each of its rows
	scales []float64 // by Position

	weak         dense.Matrix // Tᵀ
	gram, factor dense.Matrix // TᵀM T, and its Cholesky factor
	byRow        dense.Matrix // Z T
	bySlot       dense.Matrix // what each slot of one unit, or each linear variable, sees of T
	images       dense.Matrix // one block's part of Ã*(T): a row for each entry of its lower triangle
	byPlace      []sparse     // for each block, the slots of each entry of its square
	room         []float64    // for those matrices
	vector, part []float64

	block    *block
	places   *sparse
	addPanel func(panel, thread int)
}

const (
	// The floor starts as low as rounding allows, which leaves the fewest weak vectors, and rises as they need.
	firstFloor, floorGrowth, lastFloor = 1e-12, 32, 1e-9
	// ridge is above the rounding errors of a weak vector's image, squared.
	ridge = 1e-28
)

// orthogonalFlops returns the cost of an update with so many weak vectors.
func orthogonalFlops(c *cone, weak int) float64 {
	m, k, flops := float64(c.space.size-c.space.samples), float64(weak), 0.0
	for _, b := range c.blocks {
		flops += k * (4*cube(b.size) + k*float64(b.size*(b.size+1)/2))
	}
	return flops + m*m*(m/2+k) + k*k*float64(len(c.lambda))
}

func newOrthogonalizer(s *schur) *orthogonalizer {
	c := s.cone
	m := c.space.size - c.space.samples
	o := &orthogonalizer{
		schur: s, floor: firstFloor, strong: dense.New(m, m), order: make([]int32, m), scales: make([]float64, m),
		vector: make([]float64, c.space.size), part: make([]float64, m),
	}
	for _, u := range c.units {
		for _, b := range u.blocks {
			o.byPlace = append(o.byPlace, b.slotsByPlace())
		}
	}
	c.reserve(2 * c.largestSize * c.largestSize * panelWidth)
	o.addPanel = o.imagesOfPanel
	return o
}

// slotsByPlace returns 𝒜* on the block: for each entry of its square, its weight for each slot of its unit.
func (b *block) slotsByPlace() sparse {
	bySlot, size := newSparse(), int32(b.size)
	bySlot.Columns, bySlot.Values = make([]int32, 0, 2*len(b.entries.Values)), make([]float64, 0, 2*len(b.entries.Values))
	for k, slot := range b.slots {
		for bySlot.rows() < int(slot) {
			bySlot.endRow()
		}
		places, values := b.entries.row(k)
		for e, place := range places {
			bySlot.add(place, values[e]/2)
			bySlot.add(place%size*size+place/size, values[e]/2)
		}
		bySlot.endRow()
	}
	return bySlot.transposed(b.size * b.size)
}

// update factors the matrix that has just been assembled.
func (o *orthogonalizer) update() {
	w, m := o.cone.together(), o.strong.Rows
	o.matrix.CopyLowerTo(o.strong)
	for i := range int32(m) {
		position := o.matrix.Position(i)
		o.order[position], o.scales[position] = i, 0
		if d := o.strong.Row(int(position))[position]; d > 0 {
			o.scales[position] = 1 / math.Sqrt(d)
		}
	}
	for i, scale := range o.scales {
		row := o.strong.Row(i)[:i+1]
		dense.MultiplyEntries(row, scale, row, o.scales[:i+1])
	}
	o.rank = w.PivotedCholesky(o.strong, o.floor, o.order)
	if o.makeRoom(m - o.rank); o.rank == m {
		return
	}
	o.findWeak(w)
	o.findGram()
	shiftedCholesky(o.cone.together(), o.factor, o.gram)
}

// makeRoom shapes the matrices for so many weak vectors.
func (o *orthogonalizer) makeRoom(weak int) {
	c, slots := o.cone, len(o.cone.lambda)
	for _, u := range c.units {
		slots = max(slots, u.slots)
	}
	m, rows, area := o.strong.Rows, len(c.rowValues), c.largestSize*(c.largestSize+1)/2
	if need := weak * (m + 2*weak + rows + slots + area); need > len(o.room) {
		o.room = make([]float64, need+need/2)
	}
	room := o.room
	take := func(rows, cols int) (matrix dense.Matrix) {
		matrix, room = dense.Over(room, rows, cols), room[rows*cols:]
		return matrix
	}
	o.weak, o.gram, o.factor = take(weak, m), take(weak, weak), take(weak, weak)
	o.byRow, o.bySlot, o.images = take(rows, weak), take(slots, weak), take(area, weak)
}

func (o *orthogonalizer) scaleOf(i int32) float64 { return o.scales[o.matrix.Position(i)] }

// findWeak sets T and Z T.
func (o *orthogonalizer) findWeak(w *worker) {
	below := o.strong.View(o.rank, 0, o.weak.Rows, o.rank)
	if o.rank > 0 {
		w.DivideByLower(o.strong.View(0, 0, o.rank, o.rank), below)
	}
	o.weak.Zero()
	for k, own := range o.order[o.rank:] {
		t, solved := o.weak.Row(k), o.strong.Row(o.rank+k)
		t[own] = o.scaleOf(own)
		for j, i := range o.order[:o.rank] {
			t[i] = -solved[j] * o.scaleOf(i)
		}
		if copy(o.vector, t); o.compressor != nil {
			o.compressor.lift(o.vector)
		}
		o.cone.space.expand(o.cone.rowValues, o.vector)
		for row, value := range o.cone.rowValues {
			o.byRow.Row(row)[k] = value
		}
	}
}

func (o *orthogonalizer) findGram() {
	c, weak, places := o.cone, o.weak.Rows, o.byPlace
	o.gram.Zero()
	for _, u := range c.units {
		o.spreadTo(u.firstSlot, u.slots)
		for _, o.block = range u.blocks {
			o.places, places = &places[0], places[1:]
			c.run((weak+panelWidth-1)/panelWidth, o.addPanel)
			o.addGram(2, o.images.View(0, 0, o.block.size*(o.block.size+1)/2, weak))
		}
	}
	linear := o.spreadTo(c.linearSlot, len(c.weights))
	for i, weight := range c.weights {
		dense.Scale(weight, linear.Row(i))
	}
	o.addGram(1, linear)
	// A vector with no image, from dependent rows, must not be blown up.
	o.gram.AddToDiagonal(ridge)
}

func (o *orthogonalizer) spreadTo(firstSlot, slots int) dense.Matrix {
	values := o.bySlot.View(0, 0, slots, o.bySlot.Cols)
	values.Zero()
	dense.AddSparseProduct(values, o.cone.spread.slice(firstSlot, firstSlot+slots), o.byRow)
	return values
}

func (o *orthogonalizer) addGram(weight float64, images dense.Matrix) {
	o.cone.together().MultiplyLower(o.gram, weight, images, dense.Transposed, images, dense.Plain, 1)
}

// imagesOfPanel finds G 𝒜*(Z t) Gᵀ for a panel of vectors t at once, with the vector as the innermost index.
func (o *orthogonalizer) imagesOfPanel(panel, thread int) {
	w, g, n := o.cone.workers[thread], o.block.scaling, o.block.size
	first := panel * panelWidth
	width := min(panelWidth, o.images.Cols-first)
	slack, half := w.scratch[:n*n*width], w.scratch[n*n*width:2*n*n*width]
	clear(slack)
	dense.AddSparseProduct(dense.Over(slack, n*n, width), o.places.Sparse, o.bySlot.View(0, first, o.bySlot.Rows, width))
	w.Multiply(dense.Over(half, n, n*width), 1, g, dense.Plain, dense.Over(slack, n, n*width), dense.Plain, 0)
	for i := range n {
		row := o.images.View(i*(i+1)/2, first, i+1, width)
		w.Multiply(row, 1, g.View(0, 0, i+1, n), dense.Plain, dense.Over(half[i*n*width:], n, width), dense.Plain, 0)
		dense.Scale(math.Sqrt2/2, row.Row(i)) // the diagonal counts once, the rest twice
	}
}

// Solve replaces r by M⁻¹r.
func (o *orthogonalizer) Solve(r []float64) {
	strong, weak := o.part[:o.rank], o.part[o.rank:]
	for j, i := range o.order[:o.rank] {
		strong[j] = r[i] * o.scaleOf(i)
	}
	o.weak.Apply(weak, r)
	for _, op := range [...]dense.Op{dense.Plain, dense.Transposed} {
		o.strong.View(0, 0, o.rank, o.rank).SolveVector(op, strong)
		o.factor.SolveVector(op, weak)
	}
	clear(r)
	for j, i := range o.order[:o.rank] {
		r[i] = strong[j] * o.scaleOf(i)
	}
	o.weak.AddTransposed(r, 1, weak)
}
