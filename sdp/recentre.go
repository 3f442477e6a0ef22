package sdp

import "corral/sdp/internal/dense"

// A pull draws the eigenvalues v of a block's product towards μ, by
//
//	f(v) = ½ (rest − v)(rest + pole)/(v + pole).
//
// Like towardsCentre, it lifts a small one and only nudges a large one. But it takes an inverse, and no eigenvectors.
type pull struct{ mu, pole float64 }

// newPull aims at μ from an iterate at muNow. A block moves the pole further out if its eigenvalues come near.
func newPull(mu, muNow float64) pull { return pull{mu, 4*mu + muNow/5} }

func (p pull) rest() float64 { return 0.8 * p.mu }

// recentre sets k to Gondzio's correction, for a trial step that should end near μ.
func (c *cone) recentre(k []float64, primal float64, dx []float64, dual float64, ds []float64, p pull) {
	c.eachBlock((*block).recentre, task{x: dx, y: ds, z: k, a: primal, b: dual, pull: p})
	for i, lambda := range c.lambda {
		at := c.linearAt + i
		k[at] = towardsCentre((lambda+primal*dx[at])*(lambda+dual*ds[at]), p.mu) / lambda
	}
}

// neighbourhood is the factor by which a product xs may differ from μ and count as central.
const neighbourhood = 3

// towardsCentre returns what brings a product into the neighbourhood of μ.
// A large one is only nudged, since it does not block the step.
func towardsCentre(value, mu float64) float64 {
	return max(mu/neighbourhood-value, 0) - min(max(value-neighbourhood*mu, 0), neighbourhood*mu)
}

// recentre sets t.z to the K for which Λ∘K is the pull on V = (Λ + t.a·t.x) ∘ (Λ + t.b·t.y).
func (b *block) recentre(w *worker, t *task) {
	v, l, k := w.square(0, b.size), w.square(1, b.size), b.in(t.z)
	b.stepTo(k, t.a, t.x)
	b.stepTo(l, t.b, t.y)
	jordanProduct(w, v, 1, k, l)
	shifted := func(shift float64) dense.Matrix {
		copy(l.Data, v.Data)
		l.AddToDiagonal(shift)
		return l
	}
	p := t.pull
	for tries := 0; tries < 60 && !w.Definite(shifted(p.pole/2)); tries++ {
		p.pole *= 2
	}
	w.Cholesky(shifted(p.pole))
	v.Zero()
	v.AddToDiagonal(1)
	w.SolveLower(l, v)
	span := p.rest() + p.pole
	w.MultiplyLower(k, span*span/2, v, dense.Transposed, v, dense.Plain, 0)
	k.AddToDiagonal(-span / 2)
	b.divideByLambda(k)
}
