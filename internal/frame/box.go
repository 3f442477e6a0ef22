package frame

import (
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A side is one inequality poly ≥ 0. An equation gives two.
type side struct {
	poly      poly.Poly
	variables []int
	sum       map[int]string // how it is made of the set's constraints, as a region.Cut has it
	round     bool           // it is an ellipsoid, or the outside of one whose surface is the set
	mirror    bool           // it is the second side of an equation
}

// A search shrinks a box around some sides, keeping every point of them that it holds.
type search struct {
	hull  box
	sides []side
	cuts  *[]region.Cut // where it notes what it does, or nil
	work  int
}

// narrow shrinks b by the ellipsoids of a set, by propagation and by linear programming.
// It returns false if it finds that no point of the set is left.
func (b box) narrow(set model.Set, cuts *[]region.Cut) (*search, bool) {
	s := &search{hull: b, cuts: cuts}
	for k, p := range set.All() {
		polys, round := []poly.Poly{p}, false
		if k >= len(set.Inequalities) {
			polys = append(polys, p.Neg())
		}
		for _, q := range polys {
			if e, isEllipsoid := region.EllipsoidAround(q); isEllipsoid {
				if round = true; !b.cutByEllipsoid(e) {
					return s, false
				}
			}
		}
		if variables := p.Variables(); !round || len(variables) > 1 || len(polys) > 1 {
			for i, q := range polys {
				s.sides = append(s.sides, side{q, variables, map[int]string{k + i*len(set.Equations): "1"}, round,
					i > 0})
			}
		}
	}
	return s, len(s.sides) == 0 || s.propagate(s.sides) && s.cutByPolytope()
}

func (b box) cutByEllipsoid(e region.Solid) bool {
	for i, variable := range e.Variables {
		if e.Level.Sign() < 0 || !b.cut(variable, closed(e.Extent(i))) {
			return false
		}
	}
	return true
}

// fit is narrow, followed by the slower search that serves any polynomial.
func (b box) fit(set model.Set, cuts *[]region.Cut) bool {
	s, ok := b.narrow(set, cuts)
	for ok && s.closeOpenEnds() {
		ok = s.propagate(s.sides) && s.cutByPolytope()
	}
	return ok && s.shave()
}

// cut confines a variable to a span, and reports whether any value is left.
func (b box) cut(variable int, to span) bool {
	b[variable] = b[variable].meet(to)
	return !b[variable].empty()
}

// movedEnds returns the ends of a variable that are no longer where they were.
func (s *search) movedEnds(variable int, was span) (moved []region.End) {
	now := s.hull[variable]
	for side, ends := range [][2]*big.Rat{{was.lo, now.lo}, {was.hi, now.hi}} {
		if ends[0] != ends[1] {
			moved = append(moved, region.End{Variable: variable, Side: side, At: ends[1].RatString()})
		}
	}
	return moved
}

// noteFar bounds open variables, and notes it.
func (s *search) noteFar(far []region.Reach, sides ...side) {
	for _, reach := range far {
		if axes, err := region.ReadFrame([]region.Scale{reach.Scale}, 1); err == nil {
			s.hull.cut(reach.Variable, closed(axes[0].Span()))
		}
	}
	s.note(region.Cut{Far: far}, sides...)
}

func (s *search) note(cut region.Cut, sides ...side) {
	if s.cuts == nil || len(cut.Ends)+len(cut.Far) == 0 {
		return
	}
	for _, one := range sides {
		cut.Sums = append(cut.Sums, one.sum)
	}
	*s.cuts = append(*s.cuts, cut)
}

func polysOf(sides []side) (polys []poly.Poly) {
	for _, one := range sides {
		polys = append(polys, one.poly)
	}
	return polys
}

// Ranges returns a box around the part of a set that lies in X, U and time, in the user's units.
// An end that is not shown to be finite is infinite. It serves sampling, and is not rounded outward.
func Ranges(r *region.Region, set model.Set) [][2]float64 {
	hull := boxOf(r.Hull)
	if len(set.All()) > 0 && !hull.fit(set.And(r.Model.X), nil) {
		hull = boxOf(r.Hull)
	}
	ranges := slices.Repeat([][2]float64{{math.Inf(-1), math.Inf(1)}}, len(hull))
	for i, ends := range hull.ends() {
		for side, value := range ends {
			if value != nil {
				ranges[i][side] = toFloat(value)
			}
		}
	}
	return ranges
}
