package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

// A direction solves, in the scaled space,
//
//	Ã(dx) = rp,   Ã*(dt) + ds = rd,   dx + ds = K,
//
// where rp and rd are the residuals that a full step removes, and Λ∘K is the
// change that is wanted of X̃∘S̃. So M dt = rp + Ã(rd − K), with M = Ã Ã*.
type direction struct {
	dx, ds, dt []float64
	// primal and dual are the steps along dx and ds that reach the boundary of the cone.
	primal, dual float64
}

// A newton finds the direction of one iterate.
type newton struct {
	*cone
	normal *normalEquations

	primalResidual []float64 // rp
	dualResidual   []float64 // rd
	product        float64   // ⟨X, S⟩
	miss           []float64 // rp − Ã(dx)
	correctors     int       // the most centrality correctors that are worth their cost

	primalBlocker, dualBlocker *block // those that last ended a step

	direction
	trial direction // its dx holds K while a direction is being found
}

const (
	// trustedStep is the affine step from which its second-order term is taken in full.
	trustedStep = 0.2
	// aspiration is how much longer a step each centrality corrector aims at.
	aspiration = 0.3
	// leastGain is the factor by which a corrector must lengthen the steps, to be followed by another.
	leastGain      = 1.02
	mostCorrectors = 4
)

func newNewton(c *cone) *newton {
	vector := func() []float64 { return make([]float64, c.space.size) }
	n := &newton{
		cone: c, normal: newNormalEquations(c),
		primalResidual: vector(), miss: vector(), dualResidual: c.newPoint(),
		direction: direction{dx: c.newPoint(), ds: c.newPoint(), dt: vector()},
		trial:     direction{dx: c.newPoint(), ds: c.newPoint(), dt: vector()},
	}
	// In the time of one flop of a matrix product: reading the factor twice, and a few factorisations for each block.
	corrector := 3 * n.normal.pattern.Bytes()
	for _, b := range c.blocks {
		corrector += 2e4 + 500*float64(b.size*b.size) + 12*cube(b.size)
	}
	// Correctors may cost as much as building and factoring the Schur matrix, and one is always worth it.
	schur := n.normal.work + n.normal.pattern.Flops() + 1e4*float64(len(c.lambda))
	n.correctors = int(min(mostCorrectors, 1+schur/(corrector+1)))
	return n
}

func (n *newton) mu() float64 { return n.product / float64(n.order) }

// solveFor finds the direction for K, which is in trial.dx.
func (n *newton) solveFor() {
	copy(n.dx, n.trial.dx)
	dense.Axpy(-1, n.dualResidual, n.dx)
	copy(n.ds, n.dualResidual)
	clear(n.dt)
	n.findMiss(&n.direction)
	n.normal.correct(&n.direction, n.miss)
}

func (n *newton) findMiss(d *direction) {
	n.apply(n.miss, d.dx)
	dense.Scale(-1, n.miss)
	dense.Axpy(1, n.primalResidual, n.miss)
}

// predict finds the affine direction, for K = −Λ.
func (n *newton) predict() {
	clear(n.trial.dx)
	n.addDiagonal(n.trial.dx, -1, 0)
	n.solveFor()
	n.findSteps(&n.direction)
}

func (n *newton) findSteps(d *direction) {
	d.primal, d.dual = n.longestStep(d.dx, &n.primalBlocker), n.longestStep(d.ds, &n.dualBlocker)
}

// correct turns the affine direction into one that aims at σμ, and returns σ. The
// better the affine direction does, the lower is σ, and the more is its second-order term trusted.
func (n *newton) correct(leastSigma float64) (sigma float64) {
	primal, dual := min(n.primal, 1), min(n.dual, 1)
	reached := n.product + primal*n.dotLambda(n.dx) + dual*n.dotLambda(n.ds) + primal*dual*dense.Dot(n.dx, n.ds)
	shorter := min(primal, dual)
	sigma = math.Pow(min(1, max(0, reached/n.product)), max(min(2, 1+float64(n.correctors)/2), 3*shorter*shorter))
	sigma = max(sigma, leastSigma)
	n.secondOrder(n.trial.dx, min(1, shorter/trustedStep), n.dx, n.ds)
	n.addDiagonal(n.trial.dx, -1, sigma*n.mu())
	n.solveFor()
	return sigma
}

// refine improves the direction until Ã(dx) misses rp by at most tolerance, if it can.
// It returns how many steps that took.
func (n *newton) refine(tolerance float64) int {
	n.findMiss(&n.direction)
	return n.normal.refine(&n.direction, &n.trial, n.miss, tolerance)
}

// lengthen adds centrality correctors (Gondzio) while they lengthen the steps.
// It reports whether it changed the direction.
func (n *newton) lengthen(sigma float64) (changed bool) {
	for range n.correctors {
		if min(n.primal, n.dual) >= farStep {
			break
		}
		primal, dual := min(farStep, n.primal+aspiration), min(farStep, n.dual+aspiration)
		t := &n.trial
		mu := n.mu() * (1 - min(1, (primal+dual)/2)*(1-sigma))
		n.recentre(t.dx, primal, n.dx, dual, n.ds, newPull(mu, n.mu()))
		dense.Scale(1/math.Sqrt(primal*dual), t.dx)
		dense.Axpy(1, n.dx, t.dx)
		copy(t.ds, n.ds)
		copy(t.dt, n.dt)
		n.findMiss(t)
		n.normal.correct(t, n.miss)
		n.findSteps(t)

		before := n.primal * n.dual
		if t.primal*t.dual > before {
			n.direction, n.trial, changed = n.trial, n.direction, true
		}
		if !(n.primal*n.dual > leastGain*before) {
			break
		}
	}
	return changed
}
