package relax

import (
	"slices"

	"corral/internal/sparsity"
	"corral/sdp"
)

// On an unbounded set the terms of highest degree must often cancel. Some rows of the Gram matrices
// are then zero at every feasible point, and an interior-point method has no interior to follow.
// For the programs that are exported to other solvers, this file finds them
// by partial facial reduction (Permenter and Parrilo). A probe keeps some rows
// of the program, and the principal submatrices Q that alone feed those rows, and solves
//
//	minimise t  subject to  𝒜(Q − tI) + Fu = τb,  trace Q = n,  Q ⪰ 0,  t ≥ 0.
//
// If t > 0, all of Q must be zero. Otherwise the solver ends at a Q of the greatest
// rank, whose zero diagonal entries are zero in every solution of the program.

const (
	// probeTolerance is about the best that float64 allows.
	probeTolerance = 1e-12
	// vanishing is the size, beside a mean of 1, below which t or a diagonal entry of Q is taken for zero.
	vanishing = 1e-8
)

// withoutForcedZeros builds the program, less the basis elements that no solution can use.
func (b *builder) withoutForcedZeros(layouts []sparsity.Layout) *Program {
	for {
		program := b.assemble(layouts)
		unused := program.probeDiagonal().unused()
		if len(unused) == 0 {
			unused = program.probeTop().unused()
		}
		if len(unused) == 0 {
			return program
		}
		number := 0
		for i := range layouts {
			layouts[i] = mapBlocks(layouts[i], func(_ sparsity.Square, block []sparsity.ID) (kept []sparsity.ID) {
				for place, id := range block {
					if !unused[element{number, place}] {
						kept = append(kept, id)
					}
				}
				number++
				return kept
			})
		}
	}
}

// An element is a place in a block. Blocks are numbered through all groups.
type element struct{ block, place int }

// A probe is the problem above. Its row 0 is the trace.
type probe struct {
	program *sdp.Problem
	rows    []int32 // for each row of the program, its own or 0
	count   int32   // of its rows
	blocks  []sdp.Block
	corners []element   // where each of blocks begins in the program
	shift   []sdp.Entry // −𝒜(I)
	order   int         // n
}

func newProbe(p *sdp.Problem, keep []bool) *probe {
	probe := &probe{program: p, rows: make([]int32, len(keep)), count: 1}
	for row, kept := range keep {
		if kept {
			probe.rows[row] = probe.count
			probe.count++
		}
	}
	return probe
}

// fed returns the rows that an entry of a group feeds.
func fed(group sdp.Group, e sdp.Entry) []sdp.Weight {
	if group.Spread == nil {
		return []sdp.Weight{{Row: e.Slot, Value: 1}}
	}
	return group.Spread[e.Slot]
}

// probeDiagonal keeps the rows that only diagonal entries feed, such as the vertices of a Newton polytope. It
// is a linear program.
func (p *Program) probeDiagonal() *probe {
	keep := slices.Repeat([]bool{true}, len(p.SDP.RHS))
	for _, group := range p.SDP.Groups {
		for _, block := range group.Blocks {
			for _, e := range block.Entries {
				for _, w := range fed(group, e) {
					keep[w.Row] = keep[w.Row] && e.I == e.J
				}
			}
		}
	}
	probe, number := newProbe(p.SDP, keep), 0
	for _, group := range p.SDP.Groups {
		for _, block := range group.Blocks {
			for _, e := range block.Entries {
				if e.I == e.J {
					probe.addBlock(group, []sdp.Entry{e}, element{number, int(e.I)}, 1)
				}
			}
			number++
		}
	}
	return probe
}

// probeTop keeps, of each identity, the rows from the highest degree that its squares reach.
func (p *Program) probeTop() *probe {
	table, keep := p.part.plan.table, make([]bool, len(p.SDP.RHS))
	var starts []int // for each block, the first place that reaches the top, or −1
	for _, id := range p.identities {
		reach := func(square sparsity.Square, m sparsity.ID) int {
			if square.Constraint == sparsity.Unit {
				return 2 * table.Degree(m)
			}
			return 2*table.Degree(m) + degreeOf(id.set.inequalities[square.Constraint].Series)
		}
		top := 0
		for _, square := range id.layout.Squares {
			for _, block := range square.Blocks {
				top = max(top, reach(square, block[len(block)-1]))
			}
		}
		for k, term := range id.terms {
			keep[id.firstRow+k] = table.Degree(term) >= top
		}
		for _, square := range id.layout.Squares {
			for _, block := range square.Blocks {
				starts = append(starts, slices.IndexFunc(block,
					func(m sparsity.ID) bool { return reach(square, m) == top }))
			}
		}
	}
	probe, number := newProbe(p.SDP, keep), 0
	for _, group := range p.SDP.Groups {
		for _, block := range group.Blocks {
			if start := starts[number]; start >= 0 {
				probe.addBlock(group, block.Entries, element{number, start}, block.Size-start)
			}
			number++
		}
	}
	return probe
}

// cut returns the weights that fall on rows of the probe.
func (p *probe) cut(weights []sdp.Weight) []sdp.Weight {
	var kept []sdp.Weight
	for _, w := range weights {
		if p.rows[w.Row] > 0 && w.Value != 0 {
			kept = append(kept, sdp.Weight{Row: p.rows[w.Row], Value: w.Value})
		}
	}
	return kept
}

// addBlock adds the submatrix that has the entries from a corner on.
func (p *probe) addBlock(group sdp.Group, entries []sdp.Entry, corner element, size int) {
	block, start := sdp.Block{Size: size}, int32(corner.place)
	for i := range int32(size) {
		block.Entries = append(block.Entries, sdp.Entry{I: i, J: i, Value: 1})
	}
	for _, e := range entries {
		if min(e.I, e.J) < start {
			continue
		}
		for _, w := range p.cut(fed(group, e)) {
			block.Entries = append(block.Entries,
				sdp.Entry{Slot: w.Row, I: e.I - start, J: e.J - start, Value: e.Value * w.Value})
			if e.I == e.J {
				p.shift = append(p.shift, sdp.Entry{Slot: w.Row, Value: -e.Value * w.Value})
			}
		}
	}
	p.blocks, p.corners, p.order = append(p.blocks, block), append(p.corners, corner), p.order+size
}

func (p *probe) problem() *sdp.Problem {
	shift := sdp.Block{Size: 1, Entries: p.shift, Cost: []sdp.Entry{{Value: 1}}}
	problem := &sdp.Problem{RHS: make([]float64, p.count), Groups: []sdp.Group{{Blocks: append(p.blocks, shift)}}}
	problem.RHS[0] = float64(p.order)
	tau := sdp.FreeVariable{Column: make([]sdp.Weight, len(p.rows))}
	for row, value := range p.program.RHS {
		tau.Column[row] = sdp.Weight{Row: int32(row), Value: value}
	}
	for _, variable := range append(slices.Clip(p.program.Free), tau) {
		if column := p.cut(variable.Column); len(column) > 0 {
			problem.Free = append(problem.Free, sdp.FreeVariable{Column: column})
		}
	}
	return problem
}

// unused returns the elements that must be zero. It finds none where the solve is too inaccurate to tell.
func (p *probe) unused() map[element]bool {
	if p.order == 0 {
		return nil
	}
	result, err := sdp.Solve(p.problem(), sdp.Options{Tolerance: probeTolerance, Threads: 1})
	if err != nil || !(max(result.Gap, result.PrimalResidual, result.DualResidual) < vanishing) {
		return nil
	}
	unused := map[element]bool{}
	for k, corner := range p.corners {
		n := p.blocks[k].Size
		for i := range n {
			diagonal := 0.0
			for row := range n {
				diagonal += result.Factors[k][row*n+i] * result.Factors[k][row*n+i]
			}
			if diagonal < vanishing || result.DualObjective > vanishing {
				unused[element{corner.block, corner.place + i}] = true
			}
		}
	}
	return unused
}
