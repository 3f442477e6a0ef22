package sdp

import (
	"cmp"
	"slices"
)

// A layout is the operator 𝒜 of a Problem, arranged for the solver.
//
// A point of the cone is one flat vector: each block as a full square by rows,
// then the linear variables. The slots of all units are numbered through, and
// each linear variable has one more slot.
type layout struct {
	blocks      []*block
	units       []*unit
	linearCost  []float64
	linearStart []float64
	linearAt    int    // where the linear variables start in a point
	linearSlot  int    // and their slots
	spread      sparse // from slots to rows
	homes       []home // for each Block of the Problem
	order       int    // the sum of the block sizes: the barrier parameter
	largestSize int
}

// A home is where a Block of the Problem went.
type home struct {
	block  *block // nil for a linear variable
	linear int
}

// A unit is a list of blocks that add up to one dense Schur matrix on their slots.
type unit struct {
	blocks           []*block
	firstSlot, slots int
}

func (l *layout) length() int { return l.linearAt + len(l.linearCost) }

func newLayout(p *Problem) *layout {
	l := &layout{spread: newSparse()}
	mostSlots := 0
	for _, group := range p.Groups {
		mostSlots = max(mostSlots, p.slots(group))
	}
	slots, counts := newNumbering(mostSlots), make([]int32, mostSlots)
	linear, sum := newSparse(), newSummer(len(p.RHS))
	var weights []Weight
	for _, group := range p.Groups {
		var matrices []*block
		for _, given := range group.Blocks {
			l.order += given.Size
			if given.Size > 1 {
				b := &block{given: given, size: given.Size, offset: l.linearAt}
				l.linearAt += b.size * b.size
				l.largestSize = max(l.largestSize, b.size)
				matrices = append(matrices, b)
				l.homes = append(l.homes, home{block: b})
				continue
			}
			for _, e := range given.Entries {
				if group.Spread == nil {
					sum.add(e.Slot, e.Value)
				} else {
					sum.addScaled(e.Value, group.Spread[e.Slot])
				}
			}
			weights = sum.take(weights[:0])
			linear.addRow(weights)
			l.addLinear(given)
		}
		l.blocks = append(l.blocks, matrices...)
		for _, members := range splitIntoUnits(matrices, slots) {
			l.addUnit(members, group.Spread, slots, counts)
		}
	}
	l.linearSlot = l.spread.rows()
	for i := range linear.rows() {
		rows, values := linear.row(i)
		for k, row := range rows {
			l.spread.add(row, values[k])
		}
		l.spread.endRow()
	}
	return l
}

// addLinear gives a block of size 1 its home, its cost and its start.
func (l *layout) addLinear(given Block) {
	cost := 0.0
	for _, e := range given.Cost {
		cost += e.Value
	}
	l.homes = append(l.homes, home{linear: len(l.linearCost)})
	start := 1.0
	if given.Start != nil && given.Start[0] > 0 {
		start = given.Start[0]
	}
	l.linearCost, l.linearStart = append(l.linearCost, cost), append(l.linearStart, start)
}

// sparseUnit is the fill below which the blocks of a group are better assembled apart.
const sparseUnit = 0.25

// splitIntoUnits keeps a group whole unless its Schur matrix would be mostly zero.
func splitIntoUnits(blocks []*block, slots *numbering) [][]*block {
	count := func(blocks ...*block) float64 {
		for _, b := range blocks {
			for _, e := range b.given.Entries {
				slots.number(e.Slot)
			}
		}
		return float64(len(slots.take()))
	}
	if len(blocks) > 1 {
		apart := 0.0
		for _, b := range blocks {
			n := count(b)
			apart += n * n
		}
		if whole := count(blocks...); apart >= sparseUnit*whole*whole {
			return [][]*block{blocks}
		}
	}
	return slices.Collect(slices.Chunk(blocks, 1))
}

// addUnit numbers the slots of the blocks by rising number of entries, so that
// the Schur assembly visits the crowded slots least often.
func (l *layout) addUnit(blocks []*block, spread [][]Weight, slots *numbering, counts []int32) {
	for _, b := range blocks {
		for _, e := range b.given.Entries {
			if e.Value != 0 {
				slots.number(e.Slot)
				counts[e.Slot]++
			}
		}
	}
	slots.sort(func(a, b int32) int { return cmp.Or(cmp.Compare(counts[a], counts[b]), cmp.Compare(a, b)) })
	u := &unit{blocks: blocks, firstSlot: l.spread.rows(), slots: len(slots.indices)}
	for _, b := range blocks {
		b.arrange(u, slots)
	}
	for _, slot := range slots.take() {
		counts[slot] = 0
		if spread == nil {
			l.spread.add(slot, 1)
			l.spread.endRow()
		} else {
			l.spread.addRow(spread[slot])
		}
	}
	l.units = append(l.units, u)
}

// fedRows tells for each row whether a cone feeds it.
func (l *layout) fedRows(rows int) []bool {
	fed := make([]bool, rows)
	for _, row := range l.spread.Columns {
		fed[row] = true
	}
	return fed
}

// addCost adds C to a point of the cone.
func (l *layout) addCost(x []float64) {
	for _, b := range l.blocks {
		for _, e := range b.given.Cost {
			x[b.offset+int(e.I)*b.size+int(e.J)] += e.Value
			if e.I != e.J {
				x[b.offset+int(e.J)*b.size+int(e.I)] += e.Value
			}
		}
	}
	for i, cost := range l.linearCost {
		x[l.linearAt+i] += cost
	}
}

// addIdentity adds a multiple of I to a point of the cone.
func (l *layout) addIdentity(x []float64, factor float64) {
	for _, b := range l.blocks {
		for i := range b.size {
			x[b.offset+i*(b.size+1)] += factor
		}
	}
	for i := l.linearAt; i < len(x); i++ {
		x[i] += factor
	}
}
