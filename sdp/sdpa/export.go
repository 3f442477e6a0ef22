package sdpa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"corral/sdp"
)

// An export is a problem as its file states it.
type export struct {
	header
	rhs     []float64
	entries []entry // in order, with none repeated and none zero

	keptRows []int  // the problem's row for each constraint
	homes    []home // for each block of the problem, and then for u⁺ and u⁻ of each free variable
}

// A home is where a variable lies in the file: a block, and a place on its diagonal.
// The block is absent for a variable that appears nowhere.
type home struct{ block, offset int32 }

const absent = -1

func newExport(p *sdp.Problem) (*export, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	x := &export{}
	sizes := x.collect(p)
	x.merge()
	if slices.ContainsFunc(x.entries, func(e entry) bool { return math.IsInf(e.value, 0) || math.IsNaN(e.value) }) {
		return nil, errors.New("sdpa: an entry overflows")
	}
	if err := x.numberRows(p.RHS); err != nil {
		return nil, err
	}
	x.numberBlocks(sizes)
	return x, nil
}

// collect lists the entries with the problem's own rows and variables, and returns the sizes of those.
func (x *export) collect(p *sdp.Problem) (sizes []int) {
	put := func(matrix int32, e sdp.Entry, weight float64) {
		x.entries = append(
			x.entries,
			entry{matrix: matrix, block: int32(len(sizes)), i: min(e.I, e.J), j: max(e.I, e.J), value: weight * e.Value},
		)
	}
	for _, group := range p.Groups {
		for _, block := range group.Blocks {
			for _, e := range block.Cost {
				put(0, e, -1)
			}
			for _, e := range block.Entries {
				if group.Spread == nil {
					put(e.Slot+1, e, 1)
					continue
				}
				for _, w := range group.Spread[e.Slot] {
					put(w.Row+1, e, w.Value)
				}
			}
			sizes = append(sizes, block.Size)
		}
	}
	for _, variable := range p.Free {
		for _, half := range []sdp.Entry{{Value: 1}, {Value: -1}} {
			put(0, half, -variable.Cost)
			for _, w := range variable.Column {
				put(w.Row+1, half, w.Value)
			}
			sizes = append(sizes, 1)
		}
	}
	return sizes
}

// merge adds up repeated entries, in an order that their values fix, and drops zeros.
func (x *export) merge() {
	slices.SortFunc(x.entries, func(a, b entry) int {
		if order := comparePlaces(a, b); order != 0 {
			return order
		}
		return cmp.Compare(a.value, b.value)
	})
	merged := x.entries[:0]
	for _, e := range x.entries {
		if last := len(merged) - 1; last >= 0 && comparePlaces(merged[last], e) == 0 {
			merged[last].value += e.value
		} else {
			merged = append(merged, e)
		}
	}
	x.entries = slices.DeleteFunc(merged, func(e entry) bool { return e.value == 0 })
}

// numberRows leaves out the rows that say 0 = 0, for CSDP and SDPA refuse an empty matrix.
func (x *export) numberRows(rhs []float64) error {
	numbers := make([]int32, len(rhs)+1)
	for _, e := range x.entries {
		numbers[e.matrix] = min(e.matrix, 1)
	}
	for row, b := range rhs {
		if numbers[row+1] != 0 {
			x.keptRows, x.rhs = append(x.keptRows, row), append(x.rhs, b)
			numbers[row+1] = int32(len(x.rhs))
		} else if b != 0 {
			return fmt.Errorf("sdpa: the problem is infeasible, for its row %d says 0 = %g", row, b)
		}
	}
	if x.rows = len(x.rhs); x.rows == 0 {
		return errors.New("sdpa: the format cannot hold a problem with no constraint")
	}
	for k := range x.entries {
		x.entries[k].matrix = numbers[x.entries[k].matrix]
	}
	return nil
}

// numberBlocks gathers the scalars in a last, diagonal block. It leaves out the
// variables that appear nowhere, which would leave the dual with no interior.
func (x *export) numberBlocks(sizes []int) {
	used := make([]bool, len(sizes))
	for _, e := range x.entries {
		used[e.block] = true
	}
	x.homes = slices.Repeat([]home{{block: absent}}, len(sizes))
	for k, size := range sizes {
		if used[k] && size > 1 {
			x.homes[k], x.sizes = home{block: int32(len(x.sizes))}, append(x.sizes, size)
		}
	}
	scalars := 0
	for k, size := range sizes {
		if used[k] && size == 1 {
			x.homes[k], scalars = home{int32(len(x.sizes)), int32(scalars)}, scalars+1
		}
	}
	if scalars > 0 {
		x.sizes = append(x.sizes, -scalars)
	}
	for k := range x.entries {
		e := &x.entries[k]
		at := x.homes[e.block]
		e.block, e.i, e.j = at.block, e.i+at.offset, e.j+at.offset
	}
	slices.SortFunc(x.entries, comparePlaces)
}
