package region

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// Nothing in this file is trusted: Verify checks what it chooses.

const (
	// frameDigits are kept of a radius that is not a plain number. The volume then grows by about 10⁻¹².
	frameDigits = 13
	// plainBits is the size up to which the ends of a span are used as they are.
	plainBits = 90
	// roughDigits are kept of a radius that is only a guess.
	roughDigits = 2
)

// choosePieces takes every sphere of X, the ellipsoids that are smaller than the box, and intervals for the rest.
func (r *Region) choosePieces() ([]Piece, error) {
	p := r.problem
	if !r.measures() {
		return nil, nil
	}
	var pieces []Piece
	taken := make([]bool, len(p.Variables))
	take := func(piece Piece) bool {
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
		if sp, ok := sphereOf(h); !ok || !take(Piece{r.shapeOf(sp), sp.variables, k}) {
			return nil, fault(p, "X", "X has no volume: it has an equation that is not a circle or a sphere in variables of its own.",
				"Use the equation to remove a variable, or ask for max or a mean, which need no volume.")
		}
	}
	for _, piece := range r.savingEllipsoids() {
		take(piece)
	}
	for _, i := range r.States {
		take(Piece{Shape: Interval, Variables: []int{i}})
	}
	slices.SortFunc(pieces, func(a, b Piece) int { return a.Variables[0] - b.Variables[0] })
	return pieces, nil
}

// savingEllipsoids returns the ellipsoids of X that are smaller than its box, the best first.
func (r *Region) savingEllipsoids() []Piece {
	var pieces []Piece
	share := map[int]float64{} // the logarithm of the ratio of the volumes
	for k, p := range r.problem.X.Inequalities {
		if len(p.Variables()) < 2 {
			continue
		}
		e, ok := ellipsoidAround(p)
		if !ok || e.level.Sign() <= 0 {
			continue
		}
		n := float64(len(e.variables))
		gamma, _ := math.Lgamma(n/2 + 1)
		share[k] = (n*(math.Log(math.Pi)+logOf(e.level))-logOf(e.determinant))/2 - gamma
		for _, i := range e.variables {
			share[k] -= logOf(sub(r.hull[i].hi, r.hull[i].lo))
		}
		// Rounding makes equal shares equal on every machine.
		if share[k] = math.Round(share[k] * 1e6); share[k] < 0 {
			pieces = append(pieces, Piece{Ellipsoid, e.variables, k})
		}
	}
	slices.SortStableFunc(pieces, func(a, b Piece) int { return cmp.Compare(share[a.Constraint], share[b.Constraint]) })
	return pieces
}

func logOf(a *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(a).MantExp(mantissa)
	x, _ := mantissa.Float64()
	return math.Log(x) + float64(exponent)*math.Ln2
}

// chooseFrame fits each axis to its piece, or else to the box.
func (r *Region) chooseFrame(pieces []Piece) []Axis {
	extents := slices.Clone(r.hull)
	for _, piece := range pieces {
		var extent func(int) span
		switch piece.Shape {
		case Interval:
			continue
		case Ellipsoid:
			e, _ := ellipsoidAround(r.problem.X.Inequalities[piece.Constraint])
			extent = e.extent
		default:
			sp, _ := sphereOf(r.problem.X.Equations[piece.Constraint])
			extent = sp.extent
		}
		for i, variable := range piece.Variables {
			own := extent(i)
			extents[variable] = span{lesser(own.lo, r.hull[variable].lo), greater(own.hi, r.hull[variable].hi)}
		}
	}
	frame := make([]Axis, len(extents))
	for i, extent := range extents {
		frame[i] = axisAround(extent)
	}
	if r.Time >= 0 {
		frame[r.Time].Centre = frame[r.Time].Radius // time begins at exactly −1
	}
	return frame
}

// axisAround returns an axis that holds a finite span, and that is centred at 0 if the span is.
func axisAround(s span) Axis {
	if !s.finite() {
		return Axis{Radius: poly.Int(1)}
	}
	centre, radius := s.middle(), s.radius()
	if s.point() {
		radius = big.NewRat(1, 1)
	}
	if bitSize(centre) > plainBits {
		step := decimalStep(radius, frameDigits)
		centre = roundDown(add(centre, half(step)), step)
		radius = add(radius, abs(sub(centre, s.middle())))
	}
	if bitSize(radius) > plainBits {
		radius = roundUp(radius, decimalStep(radius, frameDigits))
	}
	return Axis{poly.FromRat(centre), poly.FromRat(radius)}
}

// roughAxis returns an axis with few digits for about [lo, hi], or the unit axis if that is no range.
func roughAxis(lo, hi float64) Axis {
	if !(lo < hi) || math.IsInf(lo, 0) || math.IsInf(hi, 0) {
		return Axis{Radius: poly.Int(1)}
	}
	s := span{new(big.Rat).SetFloat64(lo), new(big.Rat).SetFloat64(hi)}
	step := decimalStep(s.radius(), roughDigits)
	return Axis{poly.FromRat(roundDown(add(s.middle(), half(step)), step)), poly.FromRat(roundUp(s.radius(), step))}
}

// Ranges returns a box around the part of a set that lies in X, U and time, in the user's units.
// An end that is not shown to be finite is infinite. It serves sampling, and is not rounded outward.
func (r *Region) Ranges(set model.Set) [][2]float64 {
	hull := slices.Clone(r.hull)
	if !isWholeSpace(set) && !hull.fit(r.andX(set)) {
		hull = r.hull
	}
	ranges := make([][2]float64, len(hull))
	for i, s := range hull {
		ranges[i] = [2]float64{math.Inf(-1), math.Inf(1)}
		for side, value := range []*big.Rat{s.lo, s.hi} {
			if value != nil {
				ranges[i][side] = toFloat(value)
			}
		}
	}
	return ranges
}

func (r *Region) andX(set model.Set) model.Set {
	x := r.problem.X
	return model.Set{Inequalities: slices.Concat(set.Inequalities, x.Inequalities), Equations: slices.Concat(set.Equations, x.Equations)}
}

func isWholeSpace(set model.Set) bool { return len(set.Inequalities)+len(set.Equations) == 0 }

// insideX appends to a scaled set the constraints of X that it does not evidently imply.
func (r *Region) insideX(scaled Set, set model.Set) Set {
	if isWholeSpace(set) {
		return nil
	}
	hull, x := make(box, len(r.hull)), r.problem.X
	hull.narrow(set)
	for k, p := range x.Inequalities {
		if !hull.implies(set, p) {
			scaled = append(scaled, r.X[k])
		}
	}
	return append(scaled, r.X[len(x.Inequalities):]...)
}

// implies reports whether p ≥ 0 is evident on a set that lies in this box: p ≥ 0 on
// the box, or p − μq is, for a constraint q of the set and the μ that cancels the constant.
func (b box) implies(set model.Set, p poly.Poly) bool {
	nonnegative := span{lo: new(big.Rat)}
	if variables := p.Variables(); len(variables) == 1 {
		if e, ok := ellipsoidAround(p); ok && e.level.Sign() >= 0 {
			return e.extent(0).holds(b[variables[0]])
		}
	}
	for k, q := range slices.Concat(set.Inequalities, set.Equations) {
		mu, err := p.Coefficient(poly.One).Over(q.Coefficient(poly.One))
		if err == nil && (isPositive(mu) || k >= len(set.Inequalities)) && lastMonomial(p) == lastMonomial(q) &&
			nonnegative.holds(b.values(p.Minus(q.Scale(mu)))) {
			return true
		}
	}
	return nonnegative.holds(b.values(p))
}
