package frame

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

const (
	// frameDigits are kept of a radius that is not a plain number. The volume then grows by about 10⁻¹².
	frameDigits = 13
	// plainBits is the size up to which the ends of a span are used as they are.
	plainBits = 90
	// roughDigits are kept of a radius that is only a guess.
	roughDigits = 2
)

// choosePieces takes every sphere of X, the ellipsoids that are smaller than the box, and intervals for the rest.
func (c *chooser) choosePieces() ([]region.Piece, error) {
	p := c.problem
	if !p.Question.Measures() || len(c.openStates()) > 0 {
		return nil, nil
	}
	var pieces []region.Piece
	taken := make([]bool, len(p.Variables))
	take := func(piece region.Piece) bool {
		if slices.ContainsFunc(piece.Variables, func(i int) bool { return taken[i] }) {
			return false
		}
		for _, i := range piece.Variables {
			taken[i] = true
		}
		pieces = append(pieces, piece)
		return true
	}
	for k, h := range p.X.Equations {
		if sp, ok := region.SphereOf(h); !ok ||
			!take(region.Piece{Shape: sp.Shape(p), Variables: sp.Variables, Constraint: k}) {
			return nil, fault(p, "X",
				"X has no volume: it has an equation that is not a circle or a sphere in variables of its own.",
				"Use the equation to remove a variable, or ask for max or a mean, which need no volume.")
		}
	}
	for _, piece := range c.savingEllipsoids() {
		take(piece)
	}
	for i := range p.Dynamics {
		take(region.Piece{Shape: region.Interval, Variables: []int{i}})
	}
	slices.SortFunc(pieces, func(a, b region.Piece) int { return a.Variables[0] - b.Variables[0] })
	return pieces, nil
}

// savingEllipsoids returns the ellipsoids of X that are smaller than its box, the best first.
func (c *chooser) savingEllipsoids() []region.Piece {
	var pieces []region.Piece
	share := map[int]float64{} // the logarithm of the ratio of the volumes
	for k, p := range c.problem.X.Inequalities {
		if len(p.Variables()) < 2 {
			continue
		}
		e, ok := region.EllipsoidAround(p)
		if !ok || e.Level.Sign() <= 0 {
			continue
		}
		n := float64(len(e.Variables))
		gamma, _ := math.Lgamma(n/2 + 1)
		share[k] = (n*(math.Log(math.Pi)+logOf(e.Level))-logOf(e.Determinant))/2 - gamma
		for _, i := range e.Variables {
			share[k] -= logOf(poly.Sub(c.hull[i].hi, c.hull[i].lo))
		}
		// Rounding makes equal shares equal on every machine.
		if share[k] = math.Round(share[k] * 1e6); share[k] < 0 {
			pieces = append(pieces, region.Piece{Shape: region.Ellipsoid, Variables: e.Variables, Constraint: k})
		}
	}
	slices.SortStableFunc(pieces, func(a, b region.Piece) int {
		return cmp.Compare(share[a.Constraint], share[b.Constraint])
	})
	return pieces
}

func logOf(a *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(a).MantExp(mantissa)
	x, _ := mantissa.Float64()
	return math.Log(x) + float64(exponent)*math.Ln2
}

// chooseFrame fits each axis to its piece, or else to the box.
func (c *chooser) chooseFrame() []region.Axis {
	extents := slices.Clone(c.hull)
	for _, piece := range c.layout.Enclosure {
		var extent func(int) poly.Span
		switch piece.Shape {
		case region.Interval:
			continue
		case region.Ellipsoid:
			e, _ := region.EllipsoidAround(c.problem.X.Inequalities[piece.Constraint])
			extent = e.Extent
		default:
			sp, _ := region.SphereOf(c.problem.X.Equations[piece.Constraint])
			extent = sp.Extent
		}
		for i, variable := range piece.Variables {
			own := closed(extent(i))
			extents[variable] = span{lesser(own.lo, c.hull[variable].lo), greater(own.hi, c.hull[variable].hi)}
		}
	}
	frame := make([]region.Axis, len(extents))
	for i, extent := range extents {
		switch frame[i] = axisAround(extent); c.problem.Variables[i].Role {
		case model.Time:
			frame[i].Centre = frame[i].Radius // time begins at exactly −1
		case model.Lifted:
			frame[i] = axisAround(extent.loosened())
		}
	}
	return frame
}

// axisAround returns an axis that holds a finite span, and that is centred at 0 if the span is.
func axisAround(s span) region.Axis {
	if !s.finite() {
		return region.Axis{Radius: poly.Int(1)}
	}
	centre, radius := s.middle(), s.radius()
	if s.point() {
		radius = big.NewRat(1, 1)
	}
	if bitSize(centre) > plainBits {
		step := decimalStep(radius, frameDigits)
		centre = roundDown(add(centre, half(step)), step)
		radius = add(radius, abs(poly.Sub(centre, s.middle())))
	}
	if bitSize(radius) > plainBits {
		radius = roundUp(radius, decimalStep(radius, frameDigits))
	}
	return region.Axis{Centre: poly.FromRat(centre), Radius: poly.FromRat(radius)}
}

// roughAxis returns an axis with few digits for about [lo, hi], or the unit axis if that is no range.
func roughAxis(lo, hi float64) region.Axis {
	if !(lo < hi) || math.IsInf(lo, 0) || math.IsInf(hi, 0) {
		return region.Axis{Radius: poly.Int(1)}
	}
	s := span{new(big.Rat).SetFloat64(lo), new(big.Rat).SetFloat64(hi)}
	step := decimalStep(s.radius(), roughDigits)
	return region.Axis{Centre: poly.FromRat(roundDown(add(s.middle(), half(step)), step)),
		Radius: poly.FromRat(roundUp(s.radius(), step))}
}

// loosened rounds the ends of a outward to a few digits of its width.
func (a span) loosened() span {
	if !a.finite() || a.point() {
		return a
	}
	step := decimalStep(a.radius(), shavedDigits)
	return span{roundDown(a.lo, step), roundUp(a.hi, step)}
}
