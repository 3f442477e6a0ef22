package region

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A Box has the lower and the upper end of each variable. A nil end is infinite.
type Box [][2]*big.Rat

// Span returns the values of a variable. If they are not closed, it returns a part with the same signs.
func (b Box) Span(i int) (values poly.Span, closed bool) {
	lo, hi, one := b[i][0], b[i][1], big.NewRat(1, 1)
	if lo == nil {
		lo = poly.Sub(poly.Min(cmp.Or(hi, one), new(big.Rat)), one)
	}
	if hi == nil {
		hi = poly.Add(poly.Max(lo, new(big.Rat)), one)
	}
	return poly.Span{Lo: lo, Hi: hi}, b[i][0] != nil && b[i][1] != nil
}

// top returns the sum of the suprema of the terms of p, or nil if one is too long to form or is infinite.
// It is infinite where the term can be positive with a variable towards an open end.
func (b Box) top(p poly.Poly) *big.Rat {
	sum := new(big.Rat)
	for _, t := range p.Terms() {
		highest := func(pinned int, at int64) *big.Rat {
			values := t.Coefficient.Span()
			for i, exponent := range t.Monomial.Factors() {
				span, _ := b.Span(i)
				if i == pinned {
					span = poly.Point(big.NewRat(at, 1))
				}
				values = values.Times(span.Pow(exponent))
			}
			return values.Hi
		}
		bits := 0
		for i, exponent := range t.Monomial.Factors() {
			values, _ := b.Span(i)
			bits += exponent * max(length(values.Lo), length(values.Hi))
		}
		for i := range t.Monomial.Factors() {
			if bits > maxTermBits || b[i][0] == nil && highest(i, -1).Sign() > 0 ||
				b[i][1] == nil && highest(i, 1).Sign() > 0 {
				return nil
			}
		}
		sum.Add(sum, highest(-1, 0))
	}
	return sum
}

const maxTermBits = 1 << 15

func length(a *big.Rat) int { return a.Num().BitLen() + a.Denom().BitLen() }

// topSign returns the sign of top.
func (b Box) topSign(p poly.Poly) int { return cmp.Or(b.top(p), big.NewRat(1, 1)).Sign() }

// Side returns x − lo or hi − x, for a finite end.
func (b Box) Side(i, side int) poly.Poly {
	return poly.Variable(i).Minus(poly.Constant(poly.FromRat(b[i][side]))).Scale(poly.Int(int64(1 - 2*side)))
}

// confine moves the lower end (side 0) or the upper end (side 1) of a variable inward.
func (b Box) confine(i, side int, end *big.Rat) {
	if b[i][side] == nil || b[i][side].Cmp(end) == 2*side-1 {
		b[i][side] = end
	}
}

// A Hull is a box that is proved to hold a set.
type Hull struct {
	Box
	Set       model.Set
	Work      int
	arguments map[int]poly.Interval // of the lifted terms
}

// ErrTilted is the error for a problem that is past the limit on ellipsoids with cross terms.
var ErrTilted = errors.New("it is past the limit on quadratic constraints that couple many variables")

// NewHull returns the box around X, U and time that needs no Cut.
func NewHull(p *model.Problem) (*Hull, error) {
	cost := 0.0
	for _, q := range slices.Concat(p.X.All(), p.Inputs.All(), p.Start.All(), p.Target.All()) {
		if own := tiltCost(q); own <= maxTiltCost {
			cost += own
		}
	}
	if cost > maxTilts*maxTiltCost {
		return nil, ErrTilted
	}
	h := around(p.X.And(p.Inputs), len(p.Variables))
	if time := slices.IndexFunc(p.Variables, func(v model.Variable) bool { return v.Role == model.Time }); time >= 0 {
		h.Box[time] = [2]*big.Rat{new(big.Rat), p.Settings.Horizon.Span().Hi}
	}
	return h, checkRoles(p)
}

// sides returns the polynomials that are at least zero on a set: its constraints, then its equations negated.
func sides(set model.Set) []poly.Poly {
	all := set.All()
	for _, h := range set.Equations {
		all = append(all, h.Neg())
	}
	return all
}

// around confines a box to each ellipsoid of a set, intervals among them, and to each bound on one variable.
func around(set model.Set, variables int) *Hull {
	h := &Hull{Box: make(Box, variables), Set: set, arguments: map[int]poly.Interval{}}
	for _, p := range sides(set) {
		if e, ok := EllipsoidAround(p); ok && e.Level.Sign() >= 0 {
			for place, i := range e.Variables {
				extent := e.Extent(place)
				h.confine(i, 0, extent.Lo)
				h.confine(i, 1, extent.Hi)
			}
		} else if variables := p.Variables(); p.Degree() == 1 && len(variables) == 1 {
			slope := p.Coefficient(p.Leading())
			if root, err := p.Coefficient(poly.One).Neg().Over(slope); err == nil && IsPositive(slope) {
				h.confine(variables[0], 0, root.Span().Lo)
			} else if err == nil {
				h.confine(variables[0], 1, root.Span().Hi)
			}
		}
	}
	return h
}

// Cut narrows the box, and reports whether the cut is shown to lose no point of the set.
func (h *Hull) Cut(c Cut) bool {
	all, sums := sides(h.Set), make([]poly.Poly, len(c.Sums))
	for k, multipliers := range c.Sums {
		var parts []poly.Poly
		for j, text := range multipliers {
			multiplier, ok := readPositive(text)
			var p poly.Poly
			switch i, side := (-1-j)/2, (-1-j)%2; {
			case !ok || h.Work > maxWork || j >= len(all) || i >= len(h.Box) || j < 0 && h.Box[i][side] == nil:
				return false
			case j >= 0:
				p = all[j]
			default:
				p = h.Side(i, side)
			}
			parts, h.Work = append(parts, p.Scale(multiplier)), h.Work+rationalWork*len(p.Terms())
		}
		sums[k] = poly.Sum(parts...)
	}
	if h.Work += len(all) + len(sums)*len(c.Ends); h.Work > maxWork {
		return false
	}
	if len(c.Far) > 0 {
		return h.close(sums, c.Far)
	}
	narrowed := slices.Clone(h.Box)
	for _, end := range c.Ends {
		at, ok := readNumber(end.At)
		i, side := end.Variable, end.Side
		own := slices.DeleteFunc(slices.Clone(sums), func(p poly.Poly) bool { return !p.Holds(i) })
		if h.Work += len(h.Box) + rationalWork*len(poly.Sum(own...).Terms()); h.Work > maxWork || !ok ||
			i < 0 || i >= len(h.Box) || side != 0 && side != 1 || !h.isEmptyBeyond(own, i, side, at.Span().Lo) {
			return false
		}
		narrowed.confine(i, side, at.Span().Lo)
	}
	h.Box = narrowed
	return true
}

// isEmptyBeyond reports whether some sum is negative at each point of the box past an end. A top of zero
// is enough if it falls as the end moves on: while a variable keeps its sign, a term's top that falls does so at once.
func (h *Hull) isEmptyBeyond(sums []poly.Poly, i, side int, end *big.Rat) bool {
	slab, further, step := slices.Clone(h.Box), slices.Clone(h.Box), new(big.Rat).Abs(end)
	if last := h.Box[i][side]; last != nil && last.Cmp(end) != 2*side-1 {
		return true
	} else if step.Sign() == 0 {
		step.SetInt64(1)
	}
	further.confine(i, side, poly.Add(end, poly.Mul(step, big.NewRat(int64(2*side-1), 2))))
	slab[i][1-side], further[i] = end, [2]*big.Rat{further[i][side], further[i][side]}
	further[i][side] = slab[i][side]
	if slices.ContainsFunc(sums, func(p poly.Poly) bool { return slab.topSign(p) <= 0 && further.topSign(p) < 0 }) {
		return true
	}
	r := h.Refuter(sums, nil, &h.Work)
	if IsPositive(r.frame[i].Radius) {
		r.Cell[i] = r.frame[i].place(poly.FromRat(end)).Span().Interval().Join(poly.At(float64(2*side - 1)))
	}
	return r.Refutes(maxCells)
}

// close bounds open variables. Outside their axes x = centre + radius·z/τʷ, with max |z| = 1 and 0 < τ ≤ 1.
// A sum times the top power of τ is a polynomial in z and τ, and one of them must be negative on each face z = ±1.
func (h *Hull) close(sums []poly.Poly, far []Reach) bool {
	r := h.Refuter(sums, far, &h.Work)
	for _, reach := range far {
		if r == nil || !r.RefutesFaces(reach.Variable, maxCells) {
			return false
		}
	}
	for _, reach := range far {
		h.confine(reach.Variable, 0, r.frame[reach.Variable].Span().Lo)
		h.confine(reach.Variable, 1, r.frame[reach.Variable].Span().Hi)
	}
	return true
}

// Shows reports whether p ≥ 0 is shown on the set: by the box or its ends, by completing the square, by
// taking away a multiple of one constraint, or by refuting the opposite in at most so many cells.
func (h *Hull) Shows(p poly.Poly, cells int) bool {
	if h.topSign(p.Neg()) <= 0 {
		return true
	}
	if e, ok := EllipsoidAround(p.Neg()); ok && e.Level.Sign() <= 0 {
		return true
	}
	variables := p.Variables()
	near := slices.DeleteFunc(sides(h.Set), func(q poly.Poly) bool { return !slices.ContainsFunc(variables, q.Holds) })
	for _, q := range near {
		for _, m := range []poly.Monomial{poly.One, p.Leading()} {
			mu, err := p.Coefficient(m).Over(q.Coefficient(m))
			if q.Leading() == p.Leading() && err == nil && IsPositive(mu) && h.topSign(q.Scale(mu).Minus(p)) <= 0 {
				return true
			}
		}
	}
	if len(variables) == 1 && p.Degree() == 2 && IsPositive(p.Coefficient(p.Leading()).Neg()) {
		// A concave function is least at an end.
		ends, b := h.Box[variables[0]], slices.Clone(h.Box)
		return !slices.ContainsFunc(ends[:], func(end *big.Rat) bool {
			b[variables[0]] = [2]*big.Rat{end, end}
			return b.topSign(p.Neg()) > 0
		})
	}
	return h.Refuter(append(near, p.Neg()), nil, &h.Work).Refutes(cells)
}

func (b Box) isOpen(i int) bool { return b[i][0] == nil || b[i][1] == nil }
