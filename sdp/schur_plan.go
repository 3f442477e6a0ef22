package sdp

import (
	"cmp"
	"slices"

	"corral/sdp/internal/cholesky"
)

// The Schur matrix M = Ã Ã* is built in three stages. Each block adds
// ⟨Aα, W Aβ W⟩, with W = GᵀG, to the matrix of its unit. Each unit's matrix is
// spread over the rows of a patch. Each patch is reduced by Z and added to M.

// A schurPlan says how the Schur matrix is built. It depends on the pattern of the problem alone.
type schurPlan struct {
	patches []*patch
	linear  sparse // for each linear variable, its column of Zᵀ𝒜
	pattern *cholesky.Pattern
}

// A patch is a set of rows, without twins, on which some units add up to a dense matrix.
type patch struct {
	rows    []int32
	units   []*unit
	spreads []sparse // for each unit, the weights of its slots in each row
	columns []int32  // the entries of t that the rows depend on
	reduce  sparse   // for each of those, its weights in the rows
	// direct is set where slots, rows and columns match one to one, with weight 1.
	direct bool
}

// patchOverlap is the share of a unit's rows that a patch must have to take it in.
const patchOverlap = 0.8

func newSchurPlan(l *layout, space *nullSpace) *schurPlan {
	plan := &schurPlan{patches: groupIntoPatches(l, space), linear: newSparse()}
	var cliques [][]int32
	columns := newNumbering(space.size)
	for _, p := range plan.patches {
		for _, row := range p.rows {
			indices, _ := space.basis.row(int(row))
			for _, index := range indices {
				columns.number(index)
			}
		}
		p.columns = columns.take()
		cliques = append(cliques, p.columns)
	}
	sum := newSummer(space.size)
	var weights []Weight
	for slot := l.linearSlot; slot < l.spread.rows(); slot++ {
		rows, values := l.spread.row(slot)
		for k, row := range rows {
			sum.addRow(values[k], &space.basis, row)
		}
		weights = sum.take(weights[:0])
		plan.linear.addRow(weights)
	}
	for i := range plan.linear.rows() {
		if indices, _ := plan.linear.row(i); len(indices) > 1 {
			cliques = append(cliques, indices)
		}
	}
	order := space.size - space.samples
	if space.tied.Rows > 0 {
		cliques = [][]int32{upTo(order)}
	}
	plan.pattern = cholesky.Analyze(order, cliques)
	rows := newNumbering(len(space.origin))
	for _, p := range plan.patches {
		p.link(l, space, plan.pattern, rows, columns)
	}
	return plan
}

// groupIntoPatches lets each unit, from the largest down, join the patch that has most of its rows.
func groupIntoPatches(l *layout, space *nullSpace) []*patch {
	seen := newNumbering(len(space.origin))
	rowsOf := make([][]int32, len(l.units))
	for k, u := range l.units {
		for _, row := range l.spread.Columns[l.spread.Starts[u.firstSlot]:l.spread.Starts[u.firstSlot+u.slots]] {
			seen.number(space.twin[row].Row)
		}
		rowsOf[k] = seen.take()
	}
	var patches []*patch
	patchesOf := make([][]int32, len(space.origin))
	shared := make([]int, len(l.units))
	candidates := newNumbering(len(l.units))
	for _, k := range sortedBy(len(l.units), func(k int32) int { return -len(rowsOf[k]) }) {
		if len(rowsOf[k]) == 0 {
			continue
		}
		for _, row := range rowsOf[k] {
			// A row in very many patches, such as a constant term, says little.
			for _, index := range patchesOf[row][:min(len(patchesOf[row]), 8)] {
				candidates.number(index)
				shared[index]++
			}
		}
		best, most := int32(len(patches)), patchOverlap*float64(len(rowsOf[k]))
		for _, index := range candidates.take() {
			if float64(shared[index]) > most {
				best, most = index, float64(shared[index])
			}
			shared[index] = 0
		}
		if int(best) == len(patches) {
			patches = append(patches, &patch{})
		}
		p := patches[best]
		p.units = append(p.units, l.units[k])
		for _, row := range rowsOf[k] {
			if held := patchesOf[row]; len(p.units) == 1 || !slices.Contains(held, best) {
				patchesOf[row], p.rows = append(held, best), append(p.rows, row)
			}
		}
	}
	return patches
}

// link builds the two sparse maps of a patch.
func (p *patch) link(l *layout, space *nullSpace, pattern *cholesky.Pattern, rows, columns *numbering) {
	for _, row := range p.rows {
		rows.number(row)
	}
	for _, u := range p.units {
		bySlot := newSparse()
		for slot := range u.slots {
			targets, values := l.spread.row(u.firstSlot + slot)
			for k, row := range targets {
				bySlot.add(rows.number(space.twin[row].Row), values[k]*space.twin[row].Value)
			}
			bySlot.endRow()
		}
		p.spreads = append(p.spreads, bySlot.transposed(len(p.rows)))
	}
	rows.take()

	for _, index := range p.columns {
		columns.number(index)
	}
	columns.sort(func(a, b int32) int { return cmp.Compare(pattern.Position(a), pattern.Position(b)) })
	byRow := newSparse()
	for _, row := range p.rows {
		indices, values := space.basis.row(int(row))
		for k, index := range indices {
			byRow.add(columns.number(index), values[k])
		}
		byRow.endRow()
	}
	p.columns = columns.take()
	p.reduce = byRow.transposed(len(p.columns))
	p.direct = len(p.units) == 1 && p.spreads[0].isIdentity(p.units[0].slots) && p.reduce.isIdentity(len(p.rows))
}

func (a *sparse) isIdentity(width int) bool {
	for i := range a.rows() {
		if columns, values := a.row(i); len(columns) != 1 || int(columns[0]) != i || values[0] != 1 {
			return false
		}
	}
	return a.rows() == width
}
