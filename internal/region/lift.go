package region

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

const (
	maxFitDegree, maxRelationDegree = 64, 24
	// A remainder is bounded by Taylor's theorem of this order, on at most so many pieces of the base's range.
	taylorOrder, maxPieces = 6, 4000
)

var (
	errUndefined = errors.New("it is not shown to be defined and bounded on X")
	errFit       = errors.New("it is not shown to lie within its remainder")
)

// Lift adds the next lifted term to the box and the set, and returns a range of its argument. A claimed range must be
// shown. The term stays open if the box leaves its argument so, unless it is then defined and bounded all the same.
func (h *Hull) Lift(i int, l *model.Lift, claimed *[2]float64) (poly.Interval, error) {
	ends := [2]float64{math.Inf(1), math.Inf(1)} // of the argument negated, and of the argument
	for side, g := range []poly.Poly{l.Argument.Neg(), l.Argument} {
		if top := h.top(g); top != nil {
			ends[side] = poly.FloatAbove(top)
		}
		if claimed == nil {
			continue
		}
		if end := claimed[side] * float64(2*side-1); end < ends[side] {
			if ends[side] = end; !isFinite(end) || !h.Shows(poly.Constant(poly.FromFloat(end)).Minus(g), maxCells) {
				return poly.Reals, errors.New("its argument is not shown to lie in the range given")
			}
		}
	}
	a := poly.Interval{Lo: -ends[0], Hi: ends[1]}
	if values := image(a, l.Function, l.Exponent[0], l.Exponent[1]); isDefined(l, a) && isFinite(values.Size()) {
		h.Box[i] = [2]*big.Rat{poly.Exactly(values.Lo), poly.Exactly(values.Hi)}
		h.Set, h.arguments[i] = h.Set.And(relations(i, l)), a
	} else if !slices.ContainsFunc(l.Argument.Variables(), h.isOpen) {
		return a, errUndefined
	} else {
		h.Box[i] = [2]*big.Rat{}
	}
	return a, nil
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// relations returns what ties the variable z of a term to its argument g, where that is polynomial:
// z² = g² and z ≥ ±g for |g|, and z^q = g^p for a power, with z ≥ 0 for a root.
func relations(i int, l *model.Lift) (set model.Set) {
	z, g, p, q := poly.Variable(i), l.Argument, l.Exponent[0], l.Exponent[1]
	if l.Function == "abs" {
		p, q, set.Inequalities = 2, 2, []poly.Poly{z.Minus(g), z.Plus(g)}
	} else if q > 1 {
		set.Inequalities = []poly.Poly{z}
	}
	if n := max(p, -p); q == 0 || q+n*max(1, g.Degree()) > maxRelationDegree ||
		math.Pow(float64(len(g.Terms())), float64(n)) > 1e4 {
		return set
	}
	set.Equations = []poly.Poly{z.Pow(q).Times(g.Pow(max(-p, 0))).Minus(g.Pow(max(p, 0)))}
	return set
}

// Base returns the polynomial that a Fit over a variable is in, and its range.
func (h *Hull) Base(p *model.Problem, over int) (poly.Poly, poly.Interval) {
	if a, ok := h.arguments[over]; ok {
		return p.Variables[over].Lift.Argument, a
	}
	if values, closed := h.Span(over); closed {
		return poly.Variable(over), values.Interval()
	}
	return poly.Poly{}, poly.Reals
}

// Fits reports whether term i is shown to lie within the remainder of a fit, on the range of its base.
// On a piece m ± r the difference d is at most Σ |dₖ(m)|·rᵏ, where the last coefficient is taken over the piece.
func (h *Hull) Fits(p *model.Problem, i int, fit *Fit) bool {
	numbers := append([]float64{fit.Centre, fit.Stretch, fit.Remainder}, fit.Coefficients...)
	if fit.Over < 0 || fit.Over > i || len(fit.Coefficients) > maxFitDegree || !(fit.Remainder > 0) ||
		slices.ContainsFunc(numbers, func(x float64) bool { return !isFinite(x) }) {
		return false
	}
	base, whole := h.Base(p, fit.Over)
	field, pieces := NewField(p, nil), 0
	difference := func(b poly.Interval, length int) jet {
		jets := map[int]jet{}
		identity := append(constant(b, 1), constant(poly.At(1), length)...)[:length]
		var variable func(int) jet
		variable = func(k int) jet {
			switch l := p.Variables[k].Lift; {
			case jets[k] != nil:
			case l != nil && l.Argument.Equal(base):
				jets[k] = identity.apply(l.Function, l.Exponent[0], l.Exponent[1])
			case l != nil:
				jets[k] = field.arguments[k].on(variable, length).apply(l.Function, l.Exponent[0], l.Exponent[1])
				h.Work += len(field.arguments[k]) * length * length * length
			case k == fit.Over:
				jets[k] = identity
			default:
				jets[k] = slices.Repeat(jet{poly.Reals}, length)
			}
			return jets[k]
		}
		s := jet{b.Minus(poly.At(fit.Centre)), poly.At(1)}.times(poly.At(fit.Stretch))
		sum := make(jet, length)
		for _, c := range slices.Backward(fit.Coefficients) {
			sum = constant(poly.At(c), length).plusProduct(sum, s)
		}
		h.Work += (len(jets)*rationalWork + len(fit.Coefficients)) * length
		return sum.plusProduct(variable(i), jet{poly.At(-1)})
	}
	var holds func(poly.Interval) bool
	holds = func(piece poly.Interval) bool {
		m := (piece.Lo + piece.Hi) / 2
		if pieces++; pieces > maxPieces || h.Work > maxWork || !isFinite(m) {
			return false
		}
		over, atMiddle := difference(piece, taylorOrder+1), difference(poly.At(m), taylorOrder)
		bound := over[taylorOrder]
		for _, c := range slices.Backward(atMiddle) {
			bound = bound.Times(piece.Minus(poly.At(m))).Plus(c)
		}
		if bound.Size() <= fit.Remainder || over[0].Size() <= fit.Remainder {
			return true
		}
		return atMiddle[0].Size() <= fit.Remainder &&
			holds(poly.Interval{Lo: piece.Lo, Hi: m}) && holds(poly.Interval{Lo: m, Hi: piece.Hi})
	}
	return holds(whole)
}

// lift checks how the layout encloses term i, and gives the scaler its image and its constraints.
func (r *Region) lift(i int, h *Hull, s *scaler) error {
	l, term, name := r.Model.Variables[i].Lift, r.Layout.Terms[i], fmt.Sprint("term ", i+1)
	if _, err := h.Lift(i, l, term.Argument); err != nil || h.Box[i][0] == nil {
		return err
	}
	tie, enclosed := relations(i, l), Enclosed{Variable: i}
	enclosed.Degree = poly.Sum(tie.Equations...).Degree()
	if fit := term.Fit; fit != nil {
		if !h.Fits(r.Model, i, fit) {
			return errFit
		}
		base, _ := h.Base(r.Model, fit.Over)
		stretched := s.inFrame(base.Minus(poly.Constant(poly.FromFloat(fit.Centre))).Scale(poly.FromFloat(fit.Stretch)))
		var sum poly.Poly
		for _, c := range slices.Backward(fit.Coefficients) {
			sum = poly.New(append(s.product(sum.Terms(), stretched.Terms()),
				poly.Term{Coefficient: poly.FromFloat(c)})...)
		}
		remainder := poly.FromFloat(fit.Remainder)
		enclosed.Degree, enclosed.Remainder = sum.Degree(), fit.Remainder
		if tie = (model.Set{}); fit.Banded {
			off := s.inFrame(poly.Variable(i)).Minus(sum)
			s.lifts[i] = Set{
				s.constraint(name+" above", poly.Constant(remainder).Plus(off), false),
				s.constraint(name+" below", poly.Constant(remainder).Minus(off), false),
			}
		} else {
			s.images[i] = sum.Plus(poly.Variable(i).Scale(remainder))
		}
	}
	r.Terms = slices.Insert(r.Terms, 0, enclosed)
	s.lifts[i] = slices.Concat(s.lifts[i], s.set(name, tie), Set{{Name: name, Poly: unitBall([]int{i})}})
	return nil
}
