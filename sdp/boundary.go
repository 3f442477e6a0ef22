package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

// farStep stands for any step that is long enough to be taken in full.
const farStep = 1.1

// longestStep returns how far Λ can go along d within the cone, up to farStep.
//
// That is 1/reach, where −reach is the least eigenvalue of Λ^−½ d Λ^−½. One block decides it, and often the same as
// before, which is in blocking. For the others it is far cheaper to see that reach·Λ + d has a Cholesky factor.
func (c *cone) longestStep(d []float64, blocking **block) float64 {
	reach := 1 / farStep
	for i, lambda := range c.lambda {
		if x := -d[c.linearAt+i]; x > reach*lambda {
			reach = x / lambda
		}
	}
	first := *blocking
	if first != nil {
		reach = max(reach, first.reach(c.together(), d))
	}
	tested := reach
	c.eachBlock((*block).testReach, task{x: d, a: tested, skip: first})
	for _, b := range c.blocks {
		if b.passed || reach > tested && b.isWithin(c.together(), d, reach) {
			continue
		}
		if own := b.reach(c.together(), d); !(own <= reach) {
			reach, *blocking = own, b
		}
	}
	return 1 / reach
}

func (b *block) testReach(w *worker, t *task) { b.passed = b == t.skip || b.isWithin(w, t.x, t.a) }

// isWithin reports whether reach·Λ + d is positive definite.
func (b *block) isWithin(w *worker, d []float64, reach float64) bool {
	m := w.square(0, b.size)
	copy(m.Data, d[b.offset:])
	for i, lambda := range b.lambda {
		m.Data[i*(b.size+1)] += reach * lambda
	}
	return w.Definite(m)
}

// reach returns minus the least eigenvalue of Λ^−½ d Λ^−½, or a little more.
func (b *block) reach(w *worker, d []float64) float64 {
	relative, own, inverseRoots := w.square(0, b.size), b.in(d), w.square(1, b.size).Row(0)
	for i, lambda := range b.lambda {
		inverseRoots[i] = 1 / math.Sqrt(lambda)
	}
	for i, left := range inverseRoots {
		dense.MultiplyEntries(relative.Row(i), left, own.Row(i), inverseRoots)
	}
	return -w.LeastEigenvalue(relative)
}
