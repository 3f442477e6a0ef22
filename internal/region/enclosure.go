package region

import (
	"errors"
	"fmt"
	"math"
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

var errEnclosure = errors.New("the enclosure is not shown to hold X and to lie in the frame")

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
	r.Enclosure = e
	hollow := 0
	for i, piece := range e.Pieces {
		f, ok := r.factorOf(piece, s)
		if !ok {
			return errEnclosure
		}
		e.Volume = e.Volume.Times(f.volume)
		for _, variable := range piece.Variables {
			e.rounds[variable] = f.round
		}
		isEquation := f.round != nil && f.round.hollow
		r.Enclosing = append(r.Enclosing, s.constraint(fmt.Sprint("enclosure ", i+1), f.poly, isEquation))
		if isEquation {
			hollow++
		}
	}
	// Each equation of X must give a piece, so that the measure is the one that X asks for. No two pieces share one.
	if hollow != len(r.Model.X.Equations) {
		return errEnclosure
	}
	e.IsX = sameSets(r.X, r.Enclosing, nearlyEqual)
	if sameSets(r.X, r.Enclosing, poly.Poly.Equal) {
		r.Enclosing = r.X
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
	x, k := r.Model.X, piece.Constraint
	switch {
	case piece.Shape == Interval && len(piece.Variables) == 1:
		return factor{unitBall(piece.Variables), poly.Int(2).Times(r.Frame[piece.Variables[0]].Radius), nil}, true
	case piece.Shape == Ellipsoid && 0 <= k && k < len(x.Inequalities):
		if e, ok := EllipsoidAround(x.Inequalities[k]); ok && slices.Equal(e.Variables, piece.Variables) &&
			e.Level.Sign() > 0 {
			return r.solidFactor(e, s)
		}
	case (piece.Shape == Sphere || piece.Shape == Angle) && 0 <= k && k < len(x.Equations):
		if sp, ok := SphereOf(x.Equations[k]); ok && slices.Equal(sp.Variables, piece.Variables) &&
			sp.Shape(r.Model) == piece.Shape {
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
func (r *Region) solidFactor(e Solid, s *scaler) (factor, bool) {
	n := len(e.Variables)
	shape, isBall := newRound(e.Variables, false), e.upright
	for i, variable := range e.Variables {
		if !r.Frame[variable].Span().Holds(e.Extent(i)) {
			return factor{}, false
		}
		shape.centre[i] = r.Frame[variable].place(poly.FromRat(e.centre[i]))
		isBall = isBall && shape.centre[i].IsZero()
	}
	if isBall {
		stretch := poly.Int(1)
		for i, variable := range e.Variables {
			shape.spread[i][i] = poly.Int(1)
			stretch = stretch.Times(r.Frame[variable].Radius)
		}
		return factor{unitBall(e.Variables), ballVolume(n).Times(stretch), shape}, true
	}
	for i, u := range e.Variables {
		for j, v := range e.Variables {
			spread := poly.FromRat(poly.Mul(e.Level, &e.inverse[i][j]))
			shape.spread[i][j] = spread.Times(r.Frame[u].perRadius()).Times(r.Frame[v].perRadius())
		}
	}
	stretch, err := poly.FromRat(poly.Quo(poly.Point(e.Level).Pow(n).Lo, e.Determinant)).Sqrt()
	return factor{s.inFrame(e.poly), ballVolume(n).Times(stretch), shape}, err == nil
}

func (r *Region) hollowFactor(sp Shell, equation poly.Poly) (factor, bool) {
	n := len(sp.Variables)
	shape := newRound(sp.Variables, true)
	for i, variable := range sp.Variables {
		axis := r.Frame[variable]
		if !axis.Span().Holds(sp.Extent(i)) {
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

// A Shell is the sphere |x − centre|² = radiusSquared > 0, in two or more variables.
type Shell struct {
	Variables     []int
	centre        []poly.Number
	radiusSquared poly.Number
}

// SphereOf returns the sphere {h = 0}, if it is one.
func SphereOf(h poly.Poly) (sp Shell, ok bool) {
	sp.Variables = h.Variables()
	if h.Degree() != 2 || len(sp.Variables) < 2 || len(sp.Variables) > maxRoundVariables {
		return sp, false
	}
	// h = a·(Σx² − 2·centre·x + |centre|² − radius²).
	a := h.Coefficient(poly.Power(sp.Variables[0], 2))
	perA, err := poly.Int(1).Over(a)
	if err != nil {
		return sp, false
	}
	if h.Minus(unitBall(sp.Variables).Scale(a.Neg())).Degree() > 1 {
		return sp, false
	}
	sp.radiusSquared = h.Coefficient(poly.One).Times(perA).Neg()
	for _, variable := range sp.Variables {
		centre := h.Coefficient(poly.Power(variable, 1)).Times(perA).Times(poly.Fraction(-1, 2))
		sp.centre = append(sp.centre, centre)
		sp.radiusSquared = sp.radiusSquared.Plus(centre.Times(centre))
	}
	return sp, IsPositive(sp.radiusSquared)
}

// Extent returns the values of the ith variable on the sphere.
func (sp Shell) Extent(i int) poly.Span {
	return within(sp.centre[i].Span(), sp.radiusSquared.Span().Hi)
}

// Shape tells the unit circle of a sine and its cosine from other spheres.
func (sp Shell) Shape(p *model.Problem) Shape {
	first := sp.Variables[0]
	if p.Variables[first].Role == model.Sine && slices.Equal(sp.Variables, []int{first, first + 1}) &&
		sp.centre[0].IsZero() && sp.centre[1].IsZero() && sp.radiusSquared.Equal(poly.Int(1)) {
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
		unmatched[c.Poly.Leading()] = c
	}
	for _, c := range x {
		match, ok := unmatched[c.Poly.Leading()]
		if !ok || match.IsEquation != c.IsEquation || !equal(c.Poly, match.Poly) {
			return false
		}
		delete(unmatched, c.Poly.Leading())
	}
	return true
}

// roundingOfEnds is more than a frame of thirteen digits changes a normalised constraint.
const roundingOfEnds = 1e-9

func nearlyEqual(p, q poly.Poly) bool {
	return p.Equal(q) || !slices.ContainsFunc(p.Minus(q).Terms(),
		func(t poly.Term) bool { return math.Abs(t.Coefficient.Float()) > roundingOfEnds })
}
