package frame

import (
	"math/big"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

const (
	// spareRounds are allowed beyond one for each side, which carries a bound along any chain.
	spareRounds = 16
	// maxPropagation bounds the terms that propagation visits, to about a second.
	maxPropagation = 100_000
	// endBits is the precision to which a long end is rounded outward: well past frameDigits,
	// even where a set is 10²⁰ times as far from the origin as it is wide.
	endBits = 128
)

// propagate bounds each term of each side by the other terms, and each variable by
// its terms. A round reads only the box of the round before, so it keeps every symmetry.
func (s *search) propagate(sides []side) bool {
	b := s.hull
	var earlier box
	visited := 0
	for range len(sides) + spareRounds {
		before := slices.Clone(b)
		for _, one := range sides {
			if earlier != nil && !slices.ContainsFunc(one.variables,
				func(i int) bool { return before[i] != earlier[i] }) {
				continue
			}
			var was []span
			for _, i := range one.variables {
				was = append(was, b[i])
			}
			if visited += len(one.poly.Terms()); visited <= maxPropagation && !b.cutByTerms(one.poly, before) {
				return false
			}
			var cut region.Cut
			for k, i := range one.variables {
				cut.Ends = append(cut.Ends, s.movedEnds(i, was[k])...)
			}
			s.note(cut, one)
		}
		if earlier = before; !b.gainsOn(before, big.NewRat(1, 100)) {
			break
		}
	}
	return true
}

// gainsOn reports whether b has closed an end of before, or lost more than a share of some width.
func (b box) gainsOn(before box, share *big.Rat) bool {
	for i, old := range before {
		now := b[i]
		switch {
		case now == old:
		case (now.lo == nil) != (old.lo == nil) || (now.hi == nil) != (old.hi == nil):
			return true
		case old.finite() && poly.Sub(old.radius(), now.radius()).Cmp(poly.Mul(share, old.radius())) > 0:
			return true
		}
	}
	return false
}

// cutByTerms uses that p ≥ 0 makes each term at least minus the most that the others can add.
func (b box) cutByTerms(p poly.Poly, known box) bool {
	tops, total, unbounded := make([]*big.Rat, len(p.Terms())), new(big.Rat), 0
	for i, t := range p.Terms() {
		if tops[i] = known.term(t).hi; tops[i] == nil {
			unbounded++
		} else {
			total.Add(total, tops[i])
		}
	}
	if unbounded == 0 && total.Sign() < 0 {
		return false
	}
	for i, t := range p.Terms() {
		var least *big.Rat
		switch {
		case unbounded == 0:
			least = poly.Sub(tops[i], total)
		case unbounded == 1 && tops[i] == nil:
			least = neg(total)
		default:
			continue
		}
		for variable, exponent := range t.Monomial.Factors() {
			cofactor := known.term(poly.Term{Monomial: t.Monomial.WithExponent(variable, 0),
				Coefficient: t.Coefficient})
			if inverse, ok := cofactor.inverse(); ok &&
				!b.cutPower(variable, exponent, span{lo: least}.times(inverse).shortened(), known[variable]) {
				return false
			}
		}
	}
	return true
}

// cutPower confines xⁿ to a span, where x is known to lie in another.
func (b box) cutPower(variable, n int, power, known span) bool {
	if power.holds(known.pow(n)) {
		return true
	}
	if n%2 == 1 {
		return b.cut(variable, span{neg(oddRootAbove(neg(power.lo), n)), oddRootAbove(power.hi, n)})
	}
	var outer *big.Rat
	if power.hi != nil {
		if power.hi.Sign() < 0 {
			return false
		}
		outer = root(power.hi, n).hi
	}
	roots := span{neg(outer), outer}
	if power.lo != nil && power.lo.Sign() > 0 {
		// |x| ≥ inner, which tells something if one sign is ruled out.
		if inner := root(power.lo, n).lo; known.lo != nil && known.lo.Cmp(neg(inner)) > 0 {
			roots.lo = inner
		} else if known.hi != nil && known.hi.Cmp(inner) < 0 {
			roots.hi = neg(inner)
		}
	}
	return b.cut(variable, roots)
}

func oddRootAbove(a *big.Rat, n int) *big.Rat {
	switch {
	case a == nil:
		return nil
	case a.Sign() < 0:
		return neg(root(neg(a), n).lo)
	}
	return root(a, n).hi
}

// inverse encloses 1/x, if a keeps clear of zero.
func (a span) inverse() (span, bool) {
	if ends := a.ends(); ends[0].sign*ends[1].sign <= 0 {
		return span{}, false
	}
	invert := func(x *big.Rat) *big.Rat {
		if x == nil {
			return new(big.Rat)
		}
		return new(big.Rat).Inv(x)
	}
	return span{invert(a.hi), invert(a.lo)}, true
}

// maxExponent is past the size of any end worth having. Repeated powers could otherwise grow without limit.
const maxExponent = 4096

// shortened rounds long ends outward.
func (a span) shortened() span { return span{neg(shortAbove(neg(a.lo))), shortAbove(a.hi)} }

func shortAbove(x *big.Rat) *big.Rat {
	if x == nil || bitSize(x) <= 2*endBits {
		return x
	}
	rounded := new(big.Float).SetPrec(endBits).SetMode(big.ToPositiveInf).SetRat(x)
	switch exponent := rounded.MantExp(nil); {
	case exponent > maxExponent && x.Sign() > 0:
		return nil
	case exponent > maxExponent:
		rounded.SetMantExp(big.NewFloat(-1), maxExponent-1)
	case exponent < -maxExponent:
		rounded.SetMantExp(big.NewFloat(1), -maxExponent)
	}
	short, _ := rounded.Rat(nil)
	return short
}
