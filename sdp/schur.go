package sdp

import (
	"corral/sdp/internal/cholesky"
	"corral/sdp/internal/dense"
)

// A schur builds the Schur matrix of the current iterate, by a schurPlan.
type schur struct {
	*schurPlan
	cone       *cone
	matrix     *cholesky.Matrix
	parts      map[*unit]*unitSchur
	compressor *compressor // nil without samples
	// Each stage writes to the buffer that the stage before it did not.
	buffers [2][]float64
	work    float64 // of one assembly, in flops

	// The operands of the parallel stages.
	part               *unitSchur
	from, to           dense.Matrix
	weights            *sparse
	addChunk, addPanel func(task, thread int)
}

// A unitSchur cuts the rows of a unit's matrix into chunks of about equal work.
type unitSchur struct {
	blocks []*blockSchur
	cuts   []int32
	work   float64
}

const (
	// chunkWork, in flops, is enough to pay for handing a chunk to a thread.
	chunkWork = 2e6
	// panelWidth keeps a panel of a congruence in the cache.
	panelWidth = 32
)

func newSchur(c *cone, plan *schurPlan) *schur {
	s := &schur{schurPlan: plan, cone: c, matrix: cholesky.New(plan.pattern), parts: map[*unit]*unitSchur{}}
	rows := newNumbering(c.largestSize)
	outer, inner := 0, 0
	for _, p := range plan.patches {
		for _, u := range p.units {
			s.parts[u] = newUnitSchur(u, rows, len(c.workers))
			for _, b := range s.parts[u].blocks {
				c.reserve(b.scratch())
			}
			outer = max(outer, u.slots)
			s.work += s.parts[u].work
		}
		if !p.direct {
			outer, inner = max(outer, len(p.columns)), max(inner, len(p.rows))
		}
	}
	s.buffers = [2][]float64{make([]float64, outer*outer), make([]float64, inner*inner)}
	c.reserve(2 * panelWidth * max(outer, inner))
	if c.space.tied.Rows > 0 {
		s.compressor = newCompressor(c)
		s.work += s.compressor.flops()
	}
	s.addChunk, s.addPanel = s.addChunkOfUnit, s.addPanelOfCongruence
	return s
}

func newUnitSchur(u *unit, rows *numbering, threads int) *unitSchur {
	part := &unitSchur{cuts: []int32{0}}
	work, total := make([]float64, u.slots), 0.0
	for _, b := range u.blocks {
		s := newBlockSchur(b, rows)
		part.blocks = append(part.blocks, s)
		for k, slot := range b.slots {
			work[slot] += s.work[k+1] - s.work[k]
		}
		total += s.work[len(b.slots)]
	}
	part.work = total
	share := total + 1
	if threads > 1 {
		share = max(chunkWork, total/float64(4*threads))
	}
	sum := 0.0
	for slot, cost := range work {
		if sum += cost; sum >= share || slot == len(work)-1 {
			part.cuts, sum = append(part.cuts, int32(slot+1)), 0
		}
	}
	return part
}

// storeWeight puts W = GᵀG in nextScaling, which is idle until the step.
func (b *block) storeWeight(w *worker, _ *task) {
	w.MultiplyLower(b.nextScaling, 1, b.scaling, dense.Transposed, b.scaling, dense.Plain, 0)
	b.nextScaling.MirrorLower()
}

// assemble sets matrix to Ã Ã*.
func (s *schur) assemble() {
	s.cone.eachBlock((*block).storeWeight, task{})
	s.matrix.Zero()
	for _, p := range s.patches {
		if p.direct {
			s.matrix.AddElement(p.columns, s.assembleUnit(p.units[0]))
			continue
		}
		onRows := s.zeroed(1, len(p.rows))
		for k, u := range p.units {
			s.addCongruence(onRows, &p.spreads[k], s.assembleUnit(u))
		}
		reduced := s.zeroed(0, len(p.columns))
		s.addCongruence(reduced, &p.reduce, onRows)
		s.matrix.AddElement(p.columns, reduced)
	}
	if s.compressor != nil {
		clear(s.compressor.diagonal)
	}
	s.addLinear()
	if s.compressor != nil {
		s.compressor.compress(s.matrix)
	}
}

// addLinear adds the parts of the linear variables. Those of samples go to the compressor.
func (s *schur) addLinear() {
	order := int32(s.cone.space.size - s.cone.space.samples)
	for i, weight := range s.cone.weights {
		indices, values := s.linear.row(i)
		for k, index := range indices {
			left := weight * weight * values[k]
			if index >= order {
				s.compressor.diagonal[index-order] += left * values[k]
				continue
			}
			for l := range k + 1 {
				s.matrix.Add(index, indices[l], left*values[l])
			}
		}
	}
}

// zeroed returns a matrix whose lower triangle is zero.
func (s *schur) zeroed(buffer, size int) dense.Matrix {
	m := dense.Over(s.buffers[buffer][:size*size], size, size)
	for i := range size {
		clear(m.Row(i)[:min(i+panelWidth, size)])
	}
	return m
}

// assembleUnit returns the lower triangle of a unit's matrix.
func (s *schur) assembleUnit(u *unit) dense.Matrix {
	s.part, s.to = s.parts[u], s.zeroed(0, u.slots)
	for _, b := range s.part.blocks {
		b.weight = b.nextScaling
	}
	s.cone.run(len(s.part.cuts)-1, s.addChunk)
	return s.to
}

func (s *schur) addChunkOfUnit(chunk, thread int) {
	for _, b := range s.part.blocks {
		b.addTo(s.to, s.part.cuts[chunk], s.part.cuts[chunk+1], s.cone.workers[thread])
	}
}

// addCongruence adds P·from·Pᵀ to the lower triangle of to, given the lower triangle of from.
func (s *schur) addCongruence(to dense.Matrix, p *sparse, from dense.Matrix) {
	from.MirrorLower()
	s.to, s.weights, s.from = to, p, from
	s.cone.run((to.Rows+panelWidth-1)/panelWidth, s.addPanel)
}

func (s *schur) addPanelOfCongruence(panel, thread int) {
	first := panel * panelWidth
	width, size := min(panelWidth, s.to.Rows-first), s.from.Rows
	if s.weights.Starts[first] == s.weights.Starts[first+width] {
		return
	}
	scratch := s.cone.workers[thread].scratch
	half, transposed := dense.Over(
		scratch[:width*size],
		width,
		size,
	), dense.Over(
		scratch[width*size:2*width*size],
		size,
		width,
	)
	clear(half.Data)
	dense.AddSparseProduct(half, s.weights.slice(first, first+width), s.from)
	transposed.TransposeFrom(half)
	dense.AddSparseProduct(s.to.View(first, first, s.to.Rows-first, width), s.weights.slice(first, s.to.Rows), transposed)
}
