package engine

import (
	"math"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// frameOf returns the frame of a result's Variables: one that shows what the claim is about.
func (j *job) frameOf(claim *check.Claim) []region.Axis {
	switch {
	case claim.Relaxation != nil:
		return claim.Relaxation.Frame
	case claim.ChosenX:
		if chosen, err := frame.Analyze(claim.Problem); err == nil {
			return chosen.Frame
		}
	}
	return j.wideFrame()
}

// wideFrame widens the guess at an unbounded X until it shows the sets of a question about safety,
// or enough of the states round an equilibrium for the terms that are not linear to matter.
func (j *job) wideFrame() []region.Axis {
	const margin = 0.15
	if j.Region.Bounded() || j.Problem.Question.Traits().Answer != model.AVerdict {
		return j.Region.Frame
	}
	widening := 1.0
	if j.Problem.Question == model.Stability {
		widening = max(1, balance(j.Region.Dynamics))
	}
	ranges := make([][2]float64, len(j.Region.Frame))
	for i, axis := range j.Region.Frame {
		centre, radius := axis.Centre.Float(), axis.Radius.Float()*widening
		ranges[i] = [2]float64{centre - radius, centre + radius}
	}
	for _, set := range []model.Set{j.Problem.Start, j.Problem.Unsafe} {
		for i, ends := range frame.Ranges(j.Region, set) {
			for _, end := range ends {
				if room := margin * (ranges[i][1] - ranges[i][0]); !math.IsInf(end, 0) {
					ranges[i] = [2]float64{min(ranges[i][0], end-room), max(ranges[i][1], end+room)}
				}
			}
		}
	}
	wide, err := frame.Reframe(j.Region, ranges)
	if err != nil {
		return j.Region.Frame
	}
	return wide.Frame
}

// balance returns the least stretch of the frame at which a higher term of the dynamics is as large as the linear ones.
func balance(dynamics []poly.Poly) float64 {
	sizes := map[int]float64{}
	for _, f := range dynamics {
		for _, t := range f.Terms() {
			sizes[t.Monomial.Degree()] = max(sizes[t.Monomial.Degree()], math.Abs(t.Coefficient.Float()))
		}
	}
	least := math.Inf(1)
	for degree, size := range sizes {
		if degree > 1 {
			least = min(least, math.Pow(sizes[1]/size, 1/float64(degree-1)))
		}
	}
	if math.IsInf(least, 0) {
		return 1
	}
	return least
}
