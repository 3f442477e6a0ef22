package sdp

import (
	"math"
	"slices"

	"corral/sdp/internal/dense"
)

// startingScales returns the multiples of S₀⁻¹ and S₀ that the solve starts from.
// The method is at its best where they somewhat exceed the solution. A problem with a
// guess at S has said how large that is; for the others, the rule is that of SDPT3
// (Toh, Todd and Tütüncü), from the norms of the data.
func (s *solver) startingScales() (primal, dual float64) {
	guessed := func(g Group) bool { return len(g.Blocks) > 0 && g.Blocks[0].Start != nil }
	if slices.ContainsFunc(s.problem.Groups, guessed) {
		return 1, 3
	}
	root := math.Sqrt(float64(max(s.largestSize, 1)))
	primal, dual = max(10, root), max(10, root, s.costSize)
	for row, size := range s.rowSizes(len(s.problem.RHS)) {
		primal = max(primal, root*(1+math.Abs(s.problem.RHS[row]))/(1+size))
		dual = max(dual, size)
		if size > 0 {
			primal = max(primal, math.Abs(s.problem.RHS[row])/size)
		}
	}
	return primal, dual
}

// rowSizes returns about the Frobenius norm of each row of 𝒜.
func (l *layout) rowSizes(rows int) []float64 {
	squares := make([]float64, l.spread.rows())
	for _, b := range l.blocks {
		for k, slot := range b.slots {
			_, values := b.entries.row(k)
			squares[b.firstSlot+int(slot)] += dense.Dot(values, values)
		}
	}
	sizes := make([]float64, rows)
	for slot, square := range squares {
		if slot >= l.linearSlot {
			square = 1
		}
		targets, weights := l.spread.row(slot)
		for k, row := range targets {
			sizes[row] += square * weights[k] * weights[k]
		}
	}
	for row := range sizes {
		sizes[row] = math.Sqrt(sizes[row])
	}
	return sizes
}

// restartGrowth is how much larger each new starting point is than the one that jammed.
const restartGrowth = 1e3

// restart puts the iterate at the starting point.
func (s *solver) restart() {
	clear(s.t)
	s.slackAt(s.firstDualResidual, s.space.origin)
	s.costSize = 1 + norm(s.firstDualResidual)
	primal, dual := s.startingScales()
	growth := math.Pow(restartGrowth, float64(s.restarts))
	s.start(growth*primal, growth*dual, s.firstDualResidual)
	s.firstDualSize, s.primalShare, s.dualShare = norm(s.firstDualResidual), 1, 1
	s.strained, s.settled, s.warm = false, false, false
	s.forgetProgress()
}
