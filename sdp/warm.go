package sdp

import (
	"slices"

	"corral/sdp/internal/dense"
)

// A WarmStart carries an iterate from one solve to the next, for problems whose blocks and
// rows agree and whose numbers differ a little. The zero value holds none. It serves one solve at a time.
type WarmStart struct {
	shape   []int
	scaling []float64 // G and Λ, and so X
	slack   []float64 // S
	y       []float64
}

const (
	// warmGap is the least relative ⟨X, S⟩ of an iterate that is kept. One nearer to the boundary would jam on other data.
	warmGap = 1e-3
	// heldGap is what a warm solve aims at until its residuals have fallen to heldShare,
	// so that it has an iterate to keep.
	heldGap, heldShare = 1.5 * warmGap, 0.1
	// warmIterations is how long that may take, before a cold start is the shorter way.
	warmIterations = 10
)

// scalingParts lists the storage of the scaling.
func (c *cone) scalingParts() [][]float64 {
	parts := [][]float64{c.weights, c.lambda}
	for _, b := range c.blocks {
		parts = append(parts, b.scaling.Data, b.lambda)
	}
	return parts
}

func (s *solver) shape() []int {
	shape := []int{len(s.problem.RHS)}
	for _, part := range s.scalingParts() {
		shape = append(shape, len(part))
	}
	return shape
}

// startWarm moves to the X and S of w, if they fit. What they miss of the new equations becomes the residuals.
func (s *solver) startWarm(w *WarmStart) {
	if s.warm = w != nil && slices.Equal(w.shape, s.shape()); !s.warm {
		return
	}
	rest := w.scaling
	for _, part := range s.scalingParts() {
		rest = rest[copy(part, rest):]
	}
	for k, row := range s.space.ownRows {
		s.t[k] = w.y[row]
	}
	s.space.at(s.iterate.y, s.t)
	s.slackAt(s.firstDualResidual, s.iterate.y)
	dense.Axpy(-1, w.slack, s.firstDualResidual)
	s.firstDualSize = norm(s.firstDualResidual)
}

// keepWarm stores the iterate in w, unless it is too near the boundary.
func (s *solver) keepWarm(w *WarmStart) {
	if w == nil || !(s.product >= warmGap*s.objectiveSize) {
		return
	}
	w.shape, w.scaling, w.y = s.shape(), w.scaling[:0], append(w.y[:0], s.iterate.y...)
	for _, part := range s.scalingParts() {
		w.scaling = append(w.scaling, part...)
	}
	w.slack = slices.Grow(w.slack[:0], s.length())[:s.length()]
	s.slackAt(w.slack, w.y)
	dense.Axpy(-s.dualShare, s.firstDualResidual, w.slack)
}

func (s *solver) isHeld() bool { return max(s.primalShare, s.dualShare) > heldShare }

// leastSigma is the least share of μ that the next step may aim at.
func (s *solver) leastSigma() float64 {
	if s.warm && s.isHeld() {
		return heldGap * s.objectiveSize / s.product
	}
	return 0
}
