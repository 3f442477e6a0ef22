package sdp

import (
	"math"

	"corral/internal/cost"
	"corral/sdp/internal/dense"
)

// normalEquations solves M t = r. The Cholesky factor of the assembled M gives a
// first answer. Forming M squares the condition of Ã, so where that answer is
// poor, conjugate gradients on Ã and Ã* themselves refine it.
type normalEquations struct {
	*schur
	orthogonal           *orthogonalizer // takes the place of the factor, if not nil
	shift                float64         // the share of its diagonal that is added to M
	search, guess, image []float64
	lifted               []float64 // Ã*(search)
}

const (
	// leastShift is the smallest that survives rounding. The smaller the shift,
	// the fewer directions are left to conjugate gradients.
	leastShift = 0x1p-52
	mostShift  = 1e-9
	// mostRefinements costs about as much as two more factorisations.
	mostRefinements = 40
)

func newNormalEquations(c *cone) *normalEquations {
	vector := func() []float64 { return make([]float64, c.space.size) }
	return &normalEquations{
		schur: newSchur(c, newSchurPlan(c.layout, c.space)), shift: leastShift,
		search: vector(), guess: vector(), image: vector(), lifted: c.newPoint(),
	}
}

// factor assembles and factors M, and raises the shift until rounding spoils no pivot.
func (n *normalEquations) factor() {
	if n.orthogonal != nil {
		n.assemble()
		n.orthogonal.update()
		return
	}
	for growth := 4.0; ; growth *= 2 {
		n.assemble()
		diagonal, empty := n.image[:len(n.image)-n.cone.space.samples], 0
		n.matrix.Diagonal(diagonal)
		for i, d := range diagonal {
			n.matrix.Add(int32(i), int32(i), n.shift*d)
			if d == 0 {
				empty++
			}
		}
		if n.matrix.Factor(&n.cone.together().Workspace, n.shift/4) <= empty || n.shift > mostShift {
			return
		}
		n.shift *= growth
	}
}

// An inverse replaces r by M⁻¹r, where M leaves out the samples.
type inverse interface{ Solve(r []float64) }

func (n *normalEquations) solve(r []float64) {
	var m inverse = n.matrix
	if n.orthogonal != nil {
		m = n.orthogonal
	}
	if n.compressor != nil {
		n.compressor.solve(m, r)
	} else {
		m.Solve(r)
	}
}

// orthogonalBudget returns the flops for each iteration that closing a gap is worth.
func orthogonalBudget(gap float64) float64 {
	switch {
	case gap > 1e-3:
		return cost.MostOrthogonalFlops
	case gap > 1e-6:
		return 6e9 // about half a second in a browser
	}
	return 3e8
}

// sharpen makes the factor more accurate, if it can be and that is affordable.
func (n *normalEquations) sharpen(gap float64) bool {
	o := n.orthogonal
	weak := (n.cone.space.size - n.cone.space.samples) / 8
	if o != nil {
		weak = o.weak.Rows * 5 / 4
	}
	switch {
	case orthogonalFlops(n.cone, weak) > orthogonalBudget(gap):
		return false
	case o == nil:
		n.orthogonal = newOrthogonalizer(n.schur)
	case o.floor < lastFloor:
		o.floor *= floorGrowth
	default:
		return false
	}
	return true
}

// correct changes d so that Ã(dx) gains r, while dx + ds and Ã*(dt) + ds stay. It overwrites r.
func (n *normalEquations) correct(d *direction, r []float64) {
	n.solve(r)
	n.cone.applyAdjoint(n.lifted, r)
	d.add(r, n.lifted)
}

func (d *direction) add(dt, lifted []float64) {
	dense.Axpy(1, dt, d.dt)
	dense.Axpy(1, lifted, d.dx)
	dense.Axpy(-1, lifted, d.ds)
}

// refine is correct by preconditioned conjugate gradients, until what is left of
// r is within tolerance. It returns the number of steps. The residual of such steps
// may rise, so they gather in pending, and reach d whenever they make a new low.
func (n *normalEquations) refine(d, pending *direction, r []float64, tolerance float64) (steps int) {
	previous, lowest := math.Inf(1), norm(r)
	for fresh := true; steps < mostRefinements && lowest > tolerance; steps++ {
		if fresh {
			clear(pending.dt)
			clear(pending.dx)
		}
		copy(n.guess, r)
		n.solve(n.guess)
		size := dense.Dot(r, n.guess)
		if steps > 0 {
			dense.Axpy(size/previous, n.search, n.guess)
		}
		n.search, n.guess, previous = n.guess, n.search, size
		n.cone.applyAdjoint(n.lifted, n.search)
		n.cone.apply(n.image, n.lifted)
		length := size / dense.Dot(n.lifted, n.lifted)
		dense.Axpy(length, n.search, pending.dt)
		dense.Axpy(length, n.lifted, pending.dx)
		dense.Axpy(-length, n.image, r)
		left := norm(r)
		if math.IsNaN(left) {
			break
		}
		if fresh = left < lowest; fresh {
			d.add(pending.dt, pending.dx)
			lowest = left
		}
	}
	return steps
}

func norm(x []float64) float64 { return math.Sqrt(dense.Dot(x, x)) }
