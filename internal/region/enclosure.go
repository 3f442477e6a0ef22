package region

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"corral/internal/model"
	"corral/internal/poly"
)

// An Enclosure is a product of pieces that holds X and lies in [−1, 1]ⁿ, with its measure.
type Enclosure struct {
	Pieces []Piece
	Volume poly.Number // in the user's units
	// IsX reports whether it is X, but for the rounding of irrational ends. No proof rests on this.
	IsX bool

	rounds []*round // by variable; nil for an interval
	lock   sync.Mutex
}

var errEnclosure = errors.New("the enclosure is not a product of pieces that is shown to hold X and to lie in the frame")

// enclose checks the pieces of the layout, and fills in Enclosure and Enclosing.
func (r *Region) enclose(s *scaler) error {
	var covered []int
	for _, piece := range r.Layout.Enclosure {
		covered = append(covered, piece.Variables...)
	}
	if slices.Sort(covered); !slices.Equal(covered, r.States) {
		return errEnclosure
	}
	e := &Enclosure{Pieces: r.Layout.Enclosure, Volume: poly.Int(1), rounds: make([]*round, len(r.Frame))}
	r.Enclosure, r.Enclosing = e, nil
	for i, piece := range e.Pieces {
		f, ok := r.factorOf(piece, s)
		if !ok {
			return errEnclosure
		}
		e.Volume = e.Volume.Times(f.volume)
		for _, variable := range piece.Variables {
			e.rounds[variable] = f.round
		}
		r.Enclosing = append(r.Enclosing, s.constraint(fmt.Sprint("enclosure ", i+1), f.poly, f.round != nil && f.round.hollow))
	}
	if err := r.checkMeasure(); err != nil {
		return err
	}
	e.IsX = sameSets(r.X, r.Enclosing, nearlyEqual)
	if sameSets(r.X, r.Enclosing, poly.Poly.Equal) {
		r.Enclosing = r.X
	}
	return nil
}

// checkMeasure makes sure that the measure is the one that X asks for: each of its equations gives a piece.
func (r *Region) checkMeasure() error {
	for k := range r.problem.X.Equations {
		if !slices.ContainsFunc(r.Layout.Enclosure, func(piece Piece) bool {
			return piece.Constraint == k && (piece.Shape == Sphere || piece.Shape == Angle)
		}) {
			return errEnclosure
		}
	}
	return nil
}

// A factor is a checked Piece.
type factor struct {
	poly   poly.Poly // its constraint, in the frame
	volume poly.Number
	round  *round
}

func (r *Region) factorOf(piece Piece, s *scaler) (factor, bool) {
	x, k := r.problem.X, piece.Constraint
	switch {
	case piece.Shape == Interval && len(piece.Variables) == 1:
		return factor{poly: unitBall(piece.Variables), volume: poly.Int(2).Times(r.Frame[piece.Variables[0]].Radius)}, true
	case piece.Shape == Ellipsoid && 0 <= k && k < len(x.Inequalities):
		if e, ok := ellipsoidAround(x.Inequalities[k]); ok && slices.Equal(e.variables, piece.Variables) && e.level.Sign() > 0 {
			return r.solidFactor(e, s)
		}
	case (piece.Shape == Sphere || piece.Shape == Angle) && 0 <= k && k < len(x.Equations):
		if sp, ok := sphereOf(x.Equations[k]); ok && slices.Equal(sp.variables, piece.Variables) && r.shapeOf(sp) == piece.Shape {
			return r.hollowFactor(sp, s.inFrame(x.Equations[k]))
		}
	}
	return factor{}, false
}

// unitBall returns 1 − Σy².
func unitBall(variables []int) poly.Poly {
	terms := []poly.Term{{Coefficient: poly.Int(1)}}
	for _, variable := range variables {
		terms = append(terms, poly.Term{Monomial: poly.Power(variable, 2), Coefficient: poly.Int(-1)})
	}
	return poly.New(terms...)
}

// solidFactor gives the ellipsoid itself or, if it is upright and has the frame's
// centre, the frame's unit ball, whose axes are no shorter and are rational.
func (r *Region) solidFactor(e ellipsoid, s *scaler) (factor, bool) {
	n := len(e.variables)
	shape, isBall := newRound(e.variables, false), e.upright
	for i, variable := range e.variables {
		if !r.Frame[variable].span().holds(e.extent(i)) {
			return factor{}, false
		}
		shape.centre[i] = r.Frame[variable].place(poly.FromRat(e.centre[i]))
		isBall = isBall && shape.centre[i].IsZero()
	}
	if isBall {
		stretch := poly.Int(1)
		for i, variable := range e.variables {
			shape.spread[i][i] = poly.Int(1)
			stretch = stretch.Times(r.Frame[variable].Radius)
		}
		return factor{unitBall(e.variables), ballVolume(n).Times(stretch), shape}, true
	}
	for i, u := range e.variables {
		for j, v := range e.variables {
			shape.spread[i][j] = poly.FromRat(mul(e.level, &e.inverse[i][j])).Times(r.Frame[u].perRadius()).Times(r.Frame[v].perRadius())
		}
	}
	stretch, err := poly.FromRat(quo(pow(e.level, n), e.determinant)).Sqrt()
	return factor{s.inFrame(e.poly), ballVolume(n).Times(stretch), shape}, err == nil
}

func (r *Region) hollowFactor(sp sphere, equation poly.Poly) (factor, bool) {
	n := len(sp.variables)
	shape := newRound(sp.variables, true)
	for i, variable := range sp.variables {
		axis := r.Frame[variable]
		if !axis.span().holds(sp.extent(i)) {
			return factor{}, false
		}
		shape.centre[i] = axis.place(sp.centre[i])
		shape.spread[i][i] = sp.radiusSquared.Times(axis.perRadius().Pow(2))
	}
	stretch, err := sp.radiusSquared.Pow(n - 1).Sqrt()
	return factor{equation, ballVolume(n).Times(poly.Int(int64(n))).Times(stretch), shape}, err == nil
}

// ballVolume returns the volume of the unit ball: V₀ = 1, V₁ = 2, Vₙ = 2π/n · Vₙ₋₂.
func ballVolume(n int) poly.Number {
	if n < 2 {
		return poly.Int(int64(n + 1))
	}
	return poly.Pi().Times(poly.Fraction(2, int64(n))).Times(ballVolume(n - 2))
}

// A sphere is |x − centre|² = radiusSquared > 0, in two or more variables.
type sphere struct {
	variables     []int
	centre        []poly.Number
	radiusSquared poly.Number
}

// sphereOf returns the sphere {h = 0}, if it is one.
func sphereOf(h poly.Poly) (sp sphere, ok bool) {
	sp.variables = h.Variables()
	if h.Degree() != 2 || len(sp.variables) < 2 || len(sp.variables) > maxRoundVariables {
		return sp, false
	}
	// h = a·(Σx² − 2·centre·x + |centre|² − radius²).
	a := h.Coefficient(poly.Power(sp.variables[0], 2))
	perA, err := poly.Int(1).Over(a)
	if err != nil {
		return sp, false
	}
	if h.Minus(unitBall(sp.variables).Scale(a.Neg())).Degree() > 1 {
		return sp, false
	}
	sp.radiusSquared = h.Coefficient(poly.One).Times(perA).Neg()
	for _, variable := range sp.variables {
		centre := h.Coefficient(poly.Power(variable, 1)).Times(perA).Times(poly.Fraction(-1, 2))
		sp.centre = append(sp.centre, centre)
		sp.radiusSquared = sp.radiusSquared.Plus(centre.Times(centre))
	}
	return sp, isPositive(sp.radiusSquared)
}

func (sp sphere) extent(i int) span {
	centre, reach := spanOf(sp.centre[i]), root(spanOf(sp.radiusSquared).hi, 2).hi
	return span{sub(centre.lo, reach), add(centre.hi, reach)}
}

// shapeOf tells the unit circle of a sine and its cosine from other spheres.
func (r *Region) shapeOf(sp sphere) Shape {
	first := sp.variables[0]
	if r.problem.Variables[first].Role == model.Sine && slices.Equal(sp.variables, []int{first, first + 1}) &&
		sp.centre[0].IsZero() && sp.centre[1].IsZero() && spanOf(sp.radiusSquared).holds(span{big.NewRat(1, 1), big.NewRat(1, 1)}) {
		return Angle
	}
	return Sphere
}

// sameSets reports whether x has just the constraints of the enclosure, whose variables are disjoint.
func sameSets(x, enclosing Set, equal func(p, q poly.Poly) bool) bool {
	if len(x) != len(enclosing) {
		return false
	}
	unmatched := map[poly.Monomial]Constraint{}
	for _, c := range enclosing {
		unmatched[lastMonomial(c.Poly)] = c
	}
	for _, c := range x {
		match, ok := unmatched[lastMonomial(c.Poly)]
		if !ok || match.IsEquation != c.IsEquation || !equal(c.Poly, match.Poly) {
			return false
		}
		delete(unmatched, lastMonomial(c.Poly))
	}
	return true
}

func lastMonomial(p poly.Poly) poly.Monomial {
	if p.IsZero() {
		return poly.One
	}
	return p.Terms()[len(p.Terms())-1].Monomial
}

// roundingOfEnds is more than a frame of frameDigits digits changes a normalised constraint.
const roundingOfEnds = 1e-9

func nearlyEqual(p, q poly.Poly) bool {
	return p.Equal(q) || !slices.ContainsFunc(p.Minus(q).Terms(), func(t poly.Term) bool { return math.Abs(t.Coefficient.Float()) > roundingOfEnds })
}
