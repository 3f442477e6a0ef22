package relax

import (
	"encoding/binary"
	"slices"

	"corral/internal/poly"
	"corral/internal/sparsity"
	"corral/sdp"
)

// A builder writes the identities of one part as rows:
//
//	s₀ + Σ sⱼpⱼ + Σ rₖhₖ − (the unknown parts of the expression) = its known parts.
type builder struct {
	*liouville
	part   *Part
	weight series
	grams  map[string]*gram // by their blocks, so that equal multipliers share entries

	slots   sparsity.Index // scratch
	entries []sdp.Entry    // scratch

	program *Program
	rows    sparsity.Index // of the identity in hand
	offset  int32          // its first row
}

// Build returns the semidefinite program of the part.
func (part *Part) Build() *Program {
	b := &builder{liouville: part.plan.powers, part: part, grams: map[string]*gram{}}
	p := part.plan.statement
	if part.plan.Basis != poly.Powers {
		b.liouville = newLiouville(p.system, part.plan.table, part.plan.Basis)
	}
	b.weight = b.convert(p.weight)
	layouts := make([]sparsity.Layout, len(p.identities))
	for i, id := range p.identities {
		domain := p.domainOf(id)
		layouts[i] = b.withoutMultiples(part.Pattern.Layouts[domain], &part.Model.Domains[domain])
	}
	if !p.region.Bounded() {
		return b.withoutForcedZeros(layouts)
	}
	return b.assemble(layouts)
}

// assemble builds the program in which each identity has the given multipliers.
func (b *builder) assemble(layouts []sparsity.Layout) *Program {
	p := b.part.plan.statement
	b.program = &Program{SDP: &sdp.Problem{}, part: b.part, columns: map[*unknown]int{}}
	for _, u := range p.unknowns {
		b.program.columns[u] = len(b.program.SDP.Free)
		b.program.SDP.Free = append(b.program.SDP.Free, make([]sdp.FreeVariable, len(b.part.support(u)))...)
	}
	b.addObjective()
	for i, id := range p.identities {
		b.addIdentity(id, layouts[i])
	}
	b.program.findLeverage()
	if p.aim.Samples != nil {
		b.addHinge()
	}
	return b.program
}

// addObjective gives the mean of w over the enclosure, or c, in units of order 1.
func (b *builder) addObjective() {
	p, program := b.part.plan.statement, b.program
	if program.volume = 1; p.objective == nil {
		return
	}
	free := program.SDP.Free[program.columns[p.objective]:]
	if p.objective.role == constant {
		if free[0].Cost = 1; p.maximizes {
			free[0].Cost = -1
		}
		return
	}
	enclosure := p.region.Enclosure
	program.volume = enclosure.Volume.Float()
	for k, id := range b.part.support(p.objective) {
		free[k].Cost = enclosure.Mean(b.basis, b.table.Monomial(id)).Float()
	}
}

func (b *builder) addIdentity(id identity, layout sparsity.Layout) {
	p, problem := b.part.plan.statement, b.program.SDP
	on := b.part.sets[p.domainOf(id)]
	built := builtIdentity{identity: id, set: on, layout: layout, scale: p.scaleOf(id.expression),
		firstMultiplier: len(problem.Free)}
	b.offset = int32(len(problem.RHS))
	for _, square := range layout.Squares {
		problem.Groups = append(problem.Groups, b.group(square, on))
	}
	for _, multiplier := range layout.Equations {
		h := b.convert(on.equations[multiplier.Constraint].Series)
		for _, m := range multiplier.Support {
			b.addProduct(1, m, h)
			problem.Free = append(problem.Free, sdp.FreeVariable{Column: b.takeColumn(nil)})
		}
	}
	for _, u := range p.unknowns {
		b.addColumns(u, id.expression.Times(-u.scale/built.scale))
	}
	known := b.knownColumn(id.expression.Times(1 / built.scale))
	problem.RHS = append(problem.RHS, make([]float64, len(b.rows.IDs))...)
	for _, w := range known {
		problem.RHS[w.Row] = w.Value
	}
	built.firstRow, built.terms = int(b.offset), b.rows.Take()
	built.norm = newResidualNorm(b.table, b.basis, built.terms, &b.rows)
	b.program.identities = append(b.program.identities, built)
}

func (b *builder) row(id sparsity.ID) int32 { return b.offset + b.rows.Add(id) }

// takeColumn appends the running sum to a column, as weights of rows.
func (b *builder) takeColumn(column []sdp.Weight) []sdp.Weight {
	sum := b.take()
	column = slices.Grow(column, len(sum))
	for _, t := range sum {
		column = append(column, sdp.Weight{Row: b.row(t.id), Value: t.value})
	}
	return column
}

// addColumns adds the parts of e in one unknown to the columns of its coefficients.
func (b *builder) addColumns(u *unknown, e expression) {
	e = slices.DeleteFunc(e, func(p part) bool { return p.unknown != u })
	if len(e) == 0 {
		return
	}
	free := b.program.SDP.Free[b.program.columns[u]:]
	images := make([]series, len(e))
	for k, id := range b.part.support(u) {
		for i, part := range e {
			images[i] = b.apply(part.operator, id)
		}
		for i, part := range e {
			b.addScaled(part.factor, images[i])
		}
		free[k].Column = b.takeColumn(free[k].Column)
		for i, part := range e {
			if part.tuning != 0 && b.part.plan.statement.problem.Settings.Effort > 0 {
				b.addScaled(part.factor*part.tuning, images[i])
				b.program.tuned = append(b.program.tuned, tunedColumn{b.program.columns[u] + k, b.takeColumn(nil)})
			}
		}
	}
}

func (b *builder) knownColumn(e expression) []sdp.Weight {
	known := make([]series, len(e))
	for i, part := range e {
		switch {
		case part.operator == observable:
			known[i] = b.convert(b.part.plan.statement.observable)
		case part.operator == given:
			known[i] = b.convert(*part.known)
		case part.unknown == nil:
			known[i] = unity
		}
	}
	for i, part := range e {
		b.addScaled(part.factor, known[i])
	}
	return b.takeColumn(nil)
}

// apply returns the image of a basis element.
func (b *builder) apply(op operator, id sparsity.ID) series {
	r := b.part.plan.statement.region
	switch op {
	case moved:
		return b.image(id)
	case weighted:
		return b.times(series{{id, 1}}, b.weight)
	case atBegin:
		return b.fix(id, r.Time, r.Begin.Float())
	case atEnd:
		return b.fix(id, r.Time, r.End.Float())
	}
	return series{{id, 1}}
}

// group returns the blocks of sⱼ, with the rows that sⱼ·pⱼ feeds.
func (b *builder) group(square sparsity.Square, on *set) sdp.Group {
	g := b.gramOf(square.Blocks)
	if square.Constraint == sparsity.Unit {
		return sdp.Group{Blocks: g.blocksFeeding(b.row)}
	}
	p := b.convert(on.inequalities[square.Constraint].Series)
	spread := make([][]sdp.Weight, len(g.slots))
	for slot, id := range g.slots {
		b.addProduct(1, id, p)
		spread[slot] = b.takeColumn(nil)
	}
	return sdp.Group{Blocks: g.blocks, Spread: spread}
}

// A gram is a sum of squares as a linear map, from the entries of its blocks to its coefficients.
type gram struct {
	blocks []sdp.Block
	slots  []sparsity.ID
}

func (b *builder) gramOf(blocks [][]sparsity.ID) *gram {
	var key []byte
	for _, block := range blocks {
		for _, id := range block {
			key = binary.AppendUvarint(key, uint64(id)+1)
		}
		key = append(key, 0)
	}
	if g, ok := b.grams[string(key)]; ok {
		return g
	}
	g := &gram{blocks: make([]sdp.Block, len(blocks))}
	for k, block := range blocks {
		b.entries = b.entries[:0]
		for i, x := range block {
			for j, y := range block[:i+1] {
				products := b.product(x, y)
				for _, id := range products {
					b.entries = append(b.entries,
						sdp.Entry{Slot: b.slots.Add(id), I: int32(j), J: int32(i), Value: 1 / float64(len(products))})
				}
			}
		}
		g.blocks[k] = sdp.Block{Size: len(block), Entries: slices.Clone(b.entries)}
	}
	g.slots = b.slots.Take()
	g.startFrom(b.table, b.part.plan.Basis)
	b.grams[string(key)] = g
	return g
}

// blocksFeeding returns a copy of the blocks, with a row in place of each slot.
func (g *gram) blocksFeeding(row func(sparsity.ID) int32) []sdp.Block {
	rows := make([]int32, len(g.slots))
	for slot, id := range g.slots {
		rows[slot] = row(id)
	}
	blocks := slices.Clone(g.blocks)
	for k := range blocks {
		entries := slices.Clone(blocks[k].Entries)
		for i := range entries {
			entries[i].Slot = rows[entries[i].Slot]
		}
		blocks[k].Entries = entries
	}
	return blocks
}
