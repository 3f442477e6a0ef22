package dense

import "math"

const (
	// extremeTolerance bounds the errors of LeastEigenvalue, relative to max(1, |value|).
	extremeTolerance = 1e-3
	// lanczosSize is the order from which Lanczos' method is cheaper than a full reduction.
	lanczosSize = 80
	// lanczosStride is the number of its steps between looks at the estimates.
	lanczosStride = 5
)

// LeastEigenvalue bounds the spectrum of the symmetric a, stored in full and not empty, from below. Rounding errors
// apart, it is within 10⁻³ max(1, |λ|) of the eigenvalue λ. It is NaN if a is not finite.
func (w *Workspace) LeastEigenvalue(a Matrix) float64 {
	mustFit(a.Rows == a.Cols && a.Rows > 0)
	if a.Rows >= lanczosSize {
		if low, ok := w.lanczos(a); ok {
			shifted := w.square.matrix(a.Rows, a.Rows)
			shifted.CopyFrom(a)
			if shifted.AddToDiagonal(-low); w.Definite(shifted) {
				return low
			}
		}
	}
	var r reduction
	if !w.reduce(&r, &a) {
		return math.NaN()
	}
	return r.unit * bisect(r.diagonal, r.off, 1/r.unit, extremeTolerance/2)
}

// lanczos guesses a bound, a little below its estimates, if they settle. These lie
// within the spectrum even as the vectors lose their orthogonality, but may miss its end.
func (w *Workspace) lanczos(a Matrix) (low float64, ok bool) {
	n := a.Rows
	v := w.vectors.matrix(5, n)
	d, e, previous, q, next := v.Row(0), v.Row(1), v.Row(2), v.Row(3), v.Row(4)
	clear(previous)
	for i := range q {
		// Any fixed vector with no pattern will do.
		q[i] = float64(int32(uint32(i+1) * uint32(i+7) * 2654435761))
	}
	Scale(1/math.Sqrt(Dot(q, q)), q)
	low = math.Inf(1)
	beta := 0.0
	for k := range n / 2 {
		a.Apply(next, q)
		Axpy(-beta, previous, next)
		d[k] = Dot(q, next)
		Axpy(-d[k], q, next)
		beta = math.Sqrt(Dot(next, next))
		if !(beta < 1e30) {
			break
		}
		exhausted := beta < extremeTolerance*extremeTolerance
		if e[k] = beta; exhausted || (k+1)%lanczosStride == 0 {
			least := bisect(d[:k+1], e, 1, extremeTolerance/64)
			if margin := extremeTolerance * max(1, math.Abs(least)); exhausted || low-least < margin/8 {
				return least - 0.9*margin, true
			}
			low = least
		}
		Scale(1/beta, next)
		previous, q, next = q, next, previous
	}
	return 0, false
}

// bisect returns a lower bound on the least eigenvalue λ of the tridiagonal matrix (d, e),
// within tolerance · max(floor, |λ|).
func bisect(d, e []float64, floor, tolerance float64) float64 {
	// Gershgorin's discs give one end, and the diagonal the other.
	low, high, above := math.Inf(1), math.Inf(1), 0.0
	for i, v := range d {
		below := 0.0
		if i+1 < len(d) {
			below = math.Abs(e[i])
		}
		if v-above-below < low {
			low = v - above - below
		}
		if v < high {
			high = v
		}
		above = below
	}
	for high-low > tolerance*floor && high-low > tolerance*math.Abs(high) {
		middle := (low + high) / 2
		if !(low < middle && middle < high) {
			break
		}
		if definite(d, e, middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// definite reports whether all leading minors of the tridiagonal (d − shift, e) are positive.
func definite(d, e []float64, shift float64) bool {
	minor, before := d[0]-shift, 1.0
	for i, v := range d[1:] {
		if !(minor > 0x1p-400 && minor < 0x1p400) {
			if minor <= 0 {
				return false
			}
			minor, before = 1, before/minor
		}
		minor, before = (v-shift)*minor-e[i]*e[i]*before, minor
	}
	return minor > 0
}
