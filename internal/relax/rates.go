package relax

import (
	"math"

	"corral/internal/poly"
)

// The λ of a peak with no horizon makes v fall at the rate λ where v > c. That costs the bound little
// if the system settles much faster. But the repair divides a residual by λ.
const (
	lambdaShare      = 1.0 / 128 // of the slowest rate
	leastLambdaShare = 1e-5      // of the fastest
	leastDamping     = 1.0 / 16  // of the slowest rate, since a saddle may have no divergence
)

// peakLambda returns λ.
func (sys *system) peakLambda() float64 {
	return max(lambdaShare*sys.slowest(), leastLambdaShare*sys.fastest)
}

// slowest returns about the least rate of the system. The rates are the largest coefficient of each
// equation and, since a fast oscillation may be damped slowly, the divergence at the centre.
func (sys *system) slowest() float64 {
	slowest, divergence := sys.fastest, 0.0
	for _, i := range sys.region.States {
		change := sys.region.Dynamics[i]
		if sys.isMap {
			change = change.Minus(poly.Variable(i))
		}
		if rate := sys.sizeOf(change.Series()); rate > 0 {
			slowest = min(slowest, rate)
		}
		divergence += change.Coefficient(poly.Power(i, 1)).Float()
	}
	return min(slowest, max(math.Abs(divergence), leastDamping*slowest))
}
