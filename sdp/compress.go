package sdp

import (
	"math"

	"corral/sdp/internal/cholesky"
	"corral/sdp/internal/dense"
)

// A compressor stands between the normal equations and a Schur matrix that leaves out the samples.
//
// Split t into the ordinary entries o and the samples s, and W likewise. The samples have a diagonal D of their own,
// and act on the rest only through W_s s. Let W_s D^−½ = L Q, where Q has orthonormal rows. Then the least sᵀD s
// with W_s s = L a is |a|². So a, which is as long as the pivots, takes the place of s, and they are −W_o o − L a.
type compressor struct {
	cone            *cone
	ordinary        int
	diagonal, roots []float64    // D and D^−½
	q, last         dense.Matrix // Q is last⁻¹ q
	pivots          dense.Matrix // [W_o L]

	gram, half, whole dense.Matrix
	all               []int32
	coordinates       []float64
}

func newCompressor(c *cone) *compressor {
	z := c.space
	kept, pivots := z.size-z.samples, z.tied.Rows
	p := &compressor{
		cone: c, ordinary: kept - pivots, diagonal: make([]float64, z.samples), roots: make([]float64, z.samples),
		q: dense.New(pivots, z.samples), last: dense.New(pivots, pivots), pivots: dense.New(pivots, kept),
		gram: dense.New(pivots, pivots), half: dense.New(pivots, kept), whole: dense.New(kept, kept),
		all: upTo(kept), coordinates: make([]float64, pivots),
	}
	p.pivots.CopyFrom(z.tied.View(0, 0, pivots, kept))
	return p
}

func (p *compressor) flops() float64 {
	pivots, kept := float64(p.q.Rows), float64(len(p.all))
	return pivots * (pivots*(2*float64(p.q.Cols)+2*kept) + 2*kept*kept)
}

// orthogonalize finds L and Q by repeated Cholesky factorisations (Fukaya and others, "Shifted Cholesky QR").
// One squares the condition, and serves only until D spreads over many orders of magnitude.
func (p *compressor) orthogonalize(w *worker) {
	const (
		mostPasses = 4
		// leastPivot, as a share of its entry, leaves the rows of Q orthonormal to about half the digits.
		leastPivot = 1e-6
	)
	n := p.q.Rows
	l, product := p.pivots.View(0, p.ordinary, n, n), p.half.View(0, 0, n, n)
	for k, d := range p.diagonal {
		p.roots[k] = 1 / math.Sqrt(d)
	}
	for i := range n {
		dense.MultiplyEntries(p.q.Row(i), 1, p.cone.space.tied.Row(i)[len(p.all):], p.roots)
	}
	for pass := 1; ; pass++ {
		w.MultiplyLower(p.gram, 1, p.q, dense.Plain, p.q, dense.Transposed, 0)
		if shiftedCholesky(w, p.last, p.gram); pass == 1 {
			l.CopyFrom(p.last)
		} else {
			w.Multiply(product, 1, l, dense.Plain, p.last, dense.Plain, 0)
			l.CopyFrom(product)
		}
		accurate := true
		for i := range n {
			root := p.last.Row(i)[i]
			accurate = accurate && root*root > leastPivot*p.gram.Row(i)[i]
		}
		if accurate || pass == mostPasses {
			return
		}
		w.SolveLower(p.last, p.q)
	}
}

// shiftedCholesky factors a Gram matrix that may be singular, with the least shift of its diagonal that serves.
func shiftedCholesky(w *worker, factor, gram dense.Matrix) {
	const tiny = 1e-60 // for a row of zeros
	for shift := leastShift; shift < 1; shift *= 16 {
		factor.CopyFrom(gram)
		for i := range factor.Rows {
			factor.Row(i)[i] += shift*gram.Row(i)[i] + tiny
		}
		if w.Cholesky(factor) {
			return
		}
	}
}

// compress turns the matrix [A Bᵀ; B C] of the ordinary entries and the pivots into that of o and a.
// With X = [W_o L] and Y = ½CX − [B 0], that is diag(A, I) + XᵀY + YᵀX.
func (p *compressor) compress(m *cholesky.Matrix) {
	w, n, pivots := p.cone.together(), p.ordinary, p.q.Rows
	p.orthogonalize(w)
	m.CopyLowerTo(p.whole)
	b, c := p.whole.View(n, 0, pivots, n), p.whole.View(n, n, pivots, pivots)
	c.MirrorLower()
	p.half.Zero()
	p.half.View(0, 0, pivots, n).CopyFrom(b)
	w.Multiply(p.half, 0.5, c, dense.Plain, p.pivots, dense.Plain, -1)
	p.whole.View(n, 0, pivots, n+pivots).Zero()
	for i := range pivots {
		c.Row(i)[i] = 1
	}
	w.MultiplyLower(p.whole, 1, p.pivots, dense.Transposed, p.half, dense.Plain, 1)
	w.MultiplyLower(p.whole, 1, p.half, dense.Transposed, p.pivots, dense.Plain, 1)
	m.Zero()
	m.AddElement(p.all, p.whole)
}

// lift turns o and a into o and s.
func (p *compressor) lift(t []float64) {
	a, s := t[p.ordinary:len(p.all)], t[len(p.all):]
	clear(s)
	p.addLifted(s, 1, a)
	dense.MultiplyEntries(s, 1, s, p.roots)
	clear(a)
}

// project sets a = Q s.
func (p *compressor) project(a, s []float64) {
	p.q.Apply(a, s)
	p.last.SolveVector(dense.Plain, a)
}

// addLifted adds factor·Qᵀa to s.
func (p *compressor) addLifted(s []float64, factor float64, a []float64) {
	copy(p.coordinates, a)
	p.last.SolveVector(dense.Transposed, p.coordinates)
	p.q.AddTransposed(s, factor, p.coordinates)
}

// solve replaces r by M⁻¹r. The right side for a is Q D^−½ r_s, and D^½ s is nearest to D^−½ r_s with Q D^½ s = a.
func (p *compressor) solve(m inverse, r []float64) {
	kept := len(p.all)
	a, s := r[p.ordinary:kept], r[kept:]
	dense.MultiplyEntries(s, 1, s, p.roots)
	p.project(a, s)
	p.addLifted(s, -1, a)
	m.Solve(r[:kept])
	// What the projection left of Q s is rounding error, but may be as large as a.
	p.project(p.coordinates, s)
	dense.Axpy(-1, p.coordinates, a)
	p.addLifted(s, 1, a)
	dense.MultiplyEntries(s, 1, s, p.roots)
	clear(a)
}
