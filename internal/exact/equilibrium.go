package exact

import (
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// Equilibrium returns an exact equilibrium beside a computed one, if its coordinates are simple fractions
// or the roots of such. It rests under every input.
func (s Search) Equilibrium(near []float64) []poly.Number {
	// Newton's method finds a multiple root only to a few digits.
	for _, accuracy := range []float64{1e-14, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2} {
		for _, withRoots := range []bool{false, true} {
			point := make([]poly.Number, len(s.Problem.Dynamics))
			for i := range point {
				x, unit := near[i], math.Pow10(int(math.Round(float64(s.Scale[i])*math.Log10(2))))
				units := recognise(x/unit, accuracy*max(1, math.Abs(x/unit)), withRoots)
				point[i] = units.Times(short(unit, 1, math.Round))
			}
			if s.IsEquilibrium(point) {
				return point
			}
		}
	}
	return nil
}

// recognise returns the simplest fraction near x, or the root of one if that is simpler.
func recognise(x, distance float64, withRoots bool) poly.Number {
	fraction, square := simplest(x, distance), simplest(x*x, 2*distance*math.Abs(x))
	fractionBits, _ := fraction.Size()
	if squareBits, _ := square.Size(); withRoots && squareBits < fractionBits {
		if root, err := square.Sqrt(); err == nil {
			return root.Times(poly.FromFloat(math.Copysign(1, x)))
		}
	}
	return fraction
}

// IsEquilibrium reports whether the system rests at a point exactly, under every input.
func (s Search) IsEquilibrium(point []poly.Number) bool {
	moved := s.about(point)
	return !slices.ContainsFunc(slices.Concat(moved.Dynamics, moved.X.Equations), func(f poly.Poly) bool {
		return slices.ContainsFunc(f.Support(), func(m poly.Monomial) bool {
			return m == poly.One || monomial(m).Variables()[0] >= len(point)
		})
	})
}

// about returns the problem with its origin at a point, and with only the circles of its angles as X.
func (s Search) about(point []poly.Number) *model.Problem {
	moved, images := *s.Problem, coordinates(s.Problem)
	for i, x := range point {
		images[i] = images[i].Plus(poly.Constant(x))
	}
	moved.Dynamics, moved.X = nil, s.circles()
	for i, f := range s.Problem.Dynamics {
		if f = f.Compose(images); moved.IsMap {
			f = f.Minus(poly.Constant(point[i]))
		}
		moved.Dynamics = append(moved.Dynamics, f)
	}
	for k, circle := range moved.X.Equations {
		moved.X.Equations[k] = circle.Compose(images)
	}
	return &moved
}
