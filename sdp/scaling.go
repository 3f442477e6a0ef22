package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

// The Nesterov–Todd scaling of one block. X and S are never stored: their
// eigenvalues may span twenty orders of magnitude, while those of Λ stay near
// √μ. A tilde marks the scaled space: X̃ = G⁻ᵀX G⁻¹ and S̃ = G S Gᵀ.
//
// Each method here is a blockTask.

// start sets X = t.a·S₀⁻¹ and S = t.b·S₀, and subtracts S from t.x.
func (b *block) start(w *worker, t *task) {
	slack, factor := b.in(t.x), w.square(0, b.size)
	b.scaling.Zero()
	for i := range b.size {
		b.lambda[i], b.scaling.Row(i)[i] = math.Sqrt(t.a*t.b), math.Sqrt(math.Sqrt(t.a/t.b))
	}
	if copy(factor.Data, b.given.Start); b.given.Start != nil && w.Cholesky(factor) {
		w.SolveLower(factor, b.scaling)
		dense.Axpy(-t.b, b.given.Start, slack.Data)
		return
	}
	for i := range b.size {
		slack.Row(i)[i] -= t.b
	}
}

// unscaleAndMeasure measures GᵀX̃G, where X̃ is in t.x.
func (b *block) unscaleAndMeasure(w *worker, t *task) {
	half, x := w.square(0, b.size), w.square(1, b.size)
	w.Multiply(half, 1, b.in(t.x), dense.Plain, b.scaling, dense.Plain, 0)
	w.MultiplyLower(x, 1, b.scaling, dense.Transposed, half, dense.Plain, 0)
	b.measure(x)
}

// measurePrimal measures X, and its cost.
func (b *block) measurePrimal(w *worker, _ *task) {
	factor, x := w.square(0, b.size), w.square(1, b.size)
	b.factorTo(factor)
	w.MultiplyLower(x, 1, factor, dense.Transposed, factor, dense.Plain, 0)
	b.measure(x)
	b.cost = 0
	for _, e := range b.given.Cost {
		product := e.Value * x.Data[int(max(e.I, e.J))*b.size+int(min(e.I, e.J))]
		if e.I != e.J {
			product *= 2
		}
		b.cost += product
	}
}

// factorTo sets r = √Λ G, so that X = rᵀr.
func (b *block) factorTo(r dense.Matrix) {
	r.CopyFrom(b.scaling)
	for i, lambda := range b.lambda {
		dense.Scale(math.Sqrt(lambda), r.Row(i))
	}
}

// combineAndScale sets t.y to G(Σ A·value)Gᵀ, with the slots' values in t.x.
func (b *block) combineAndScale(w *worker, t *task) {
	s := w.square(1, b.size)
	b.combine(s, t.x)
	b.scaleDual(w, b.in(t.y), s)
}

// scale sets t.y to G S Gᵀ, where S is in t.x.
func (b *block) scale(w *worker, t *task) { b.scaleDual(w, b.in(t.y), b.in(t.x)) }

func (b *block) scaleDual(w *worker, scaled, s dense.Matrix) {
	half, transposed := w.square(0, b.size), w.square(2, b.size)
	transposed.TransposeFrom(b.scaling)
	w.Multiply(half, 1, b.scaling, dense.Plain, s, dense.Plain, 0)
	w.MultiplyLower(scaled, 1, half, dense.Plain, transposed, dense.Plain, 0)
	scaled.MirrorLower()
}

// secondOrder sets t.z to the K with Λ∘K = −t.a·(t.x ∘ t.y), where D∘E = (DE + ED)/2.
func (b *block) secondOrder(w *worker, t *task) {
	jordanProduct(w, b.in(t.z), -t.a, b.in(t.x), b.in(t.y))
	b.divideByLambda(b.in(t.z))
}

// jordanProduct sets product = factor·(d∘e).
func jordanProduct(w *worker, product dense.Matrix, factor float64, d, e dense.Matrix) {
	half := w.square(2, d.Rows)
	w.Multiply(half, factor/2, d, dense.Plain, e, dense.Plain, 0)
	product.TransposeFrom(half)
	dense.Axpy(1, half.Data, product.Data)
}

// divideByLambda replaces m, of which it reads the lower triangle, by the K with Λ∘K = m.
func (b *block) divideByLambda(m dense.Matrix) {
	for i, lambda := range b.lambda {
		row := m.Row(i)[:i+1]
		for j, other := range b.lambda[:len(row)] {
			row[j] *= 2 / (lambda + other)
		}
	}
	m.MirrorLower()
}

// tryStep finds the scaling of X̃ = Λ + t.a·t.x and S̃ = Λ + t.b·t.y. It
// passes if both are positive definite.
func (b *block) tryStep(w *worker, t *task) {
	// With X̃ = LLᵀ and LᵀS̃L = QᵀΛ₊²Q, the new scaling is Λ₊^−½ Q Lᵀ G.
	l, s, half := w.square(0, b.size), w.square(1, b.size), w.square(2, b.size)
	b.stepTo(l, t.a, t.x)
	b.stepTo(s, t.b, t.y)
	b.passed = false
	if !w.Cholesky(l) {
		return
	}
	w.Multiply(half, 1, s, dense.Plain, l, dense.Plain, 0)
	w.MultiplyLower(s, 1, l, dense.Transposed, half, dense.Plain, 0)
	s.MirrorLower()
	if !w.Eigen(s, b.nextLambda) {
		return
	}
	for i, square := range b.nextLambda {
		if !(square > 0) {
			return
		}
		b.nextLambda[i] = math.Sqrt(square)
		dense.Scale(1/math.Sqrt(b.nextLambda[i]), s.Row(i))
	}
	w.Multiply(half, 1, l, dense.Transposed, b.scaling, dense.Plain, 0)
	w.Multiply(b.nextScaling, 1, s, dense.Plain, half, dense.Plain, 0)
	b.passed = true
}

// stepTo sets m = Λ + length·direction.
func (b *block) stepTo(m dense.Matrix, length float64, direction []float64) {
	m.CopyFrom(b.in(direction))
	dense.Scale(length, m.Data)
	for i, lambda := range b.lambda {
		m.Data[i*(b.size+1)] += lambda
	}
}
