package sdp

import (
	"slices"

	"corral/sdp/internal/dense"
)

// A block is a matrix variable of size 2 or more: its part of 𝒜, and its part of the iterate.
type block struct {
	given        Block
	size, offset int

	// The block's own slots are those of its unit in which it has entries.
	firstSlot int     // of the unit
	slots     []int32 // their numbers within the unit, rising
	// entries has one row for each own slot. Its columns are places i·size + j
	// with i ≥ j, and its values count both triangles, so that ⟨A, X⟩ is a dot product.
	entries sparse
	sums    []float64 // ⟨A, X⟩ for each own slot

	// The iterate is X = GᵀΛG and S = G⁻¹ΛG⁻ᵀ, with Λ diagonal.
	scaling, nextScaling dense.Matrix // G
	lambda, nextLambda   []float64
	cost                 float64 // ⟨C, X⟩
	passed               bool    // the outcome of the last task that tests
}

// arrange sorts the block's entries by the slots of its unit.
func (b *block) arrange(u *unit, slots *numbering) {
	b.firstSlot = u.firstSlot
	next := make([]int32, u.slots+1)
	for _, e := range b.given.Entries {
		if e.Value != 0 {
			next[slots.number(e.Slot)+1]++
		}
	}
	b.entries = newSparse()
	for slot := range u.slots {
		if next[slot+1] > 0 {
			b.slots = append(b.slots, int32(slot))
			b.entries.Starts = append(b.entries.Starts, next[slot]+next[slot+1])
		}
		next[slot+1] += next[slot]
	}
	b.slots = slices.Clip(b.slots)
	b.entries.Columns, b.entries.Values = make([]int32, next[u.slots]), make([]float64, next[u.slots])
	for _, e := range b.given.Entries {
		if e.Value == 0 {
			continue
		}
		at := &next[slots.number(e.Slot)]
		b.entries.Columns[*at] = max(e.I, e.J)*int32(b.size) + min(e.I, e.J)
		b.entries.Values[*at] = e.Value
		if e.I != e.J {
			b.entries.Values[*at] *= 2
		}
		*at++
	}
}

// in returns the block's part of a point of the cone.
func (b *block) in(x []float64) dense.Matrix {
	return dense.Over(x[b.offset:b.offset+b.size*b.size], b.size, b.size)
}

// measure sets sums to ⟨A, x⟩ for each slot. It reads the lower triangle of x.
func (b *block) measure(x dense.Matrix) { b.entries.multiply(b.sums, x.Data) }

// combine sets x = Σ A·value over the slots, with the values of all units' slots given.
func (b *block) combine(x dense.Matrix, values []float64) {
	for k, slot := range b.slots {
		b.sums[k] = values[b.firstSlot+int(slot)] / 2
	}
	b.entries.multiplyTransposed(x.Data, b.sums)
	for i := range b.size {
		x.Data[i*(b.size+1)] *= 2
	}
	x.MirrorLower()
}
