package frame

import (
	"cmp"
	"math/big"
	"slices"

	"corral/internal/poly"
	"corral/internal/region"
)

const (
	// maxCells is how many cells one refutation may try.
	maxCells = 600
	// maxSearch bounds the products of intervals in all refutations for one set, to under a second.
	maxSearch = 10_000_000
	// maxWeight bounds the common multiple of the degrees of a side's variables.
	maxWeight = 120
	// maxDoublings bounds how far out a side is followed, and maxReach the bits of a radius.
	maxDoublings, maxReach = 256, 4096
)

// closeOpenEnds bounds open variables by the sides that are negative far out. It reports whether it bounded any.
func (s *search) closeOpenEnds() (closed bool) {
	for _, one := range s.sides {
		if one.poly.Degree() > 1 && slices.ContainsFunc(one.variables, s.isOpen) && s.closeBy(one) {
			closed = true
		}
	}
	return closed
}

func (s *search) isOpen(variable int) bool { return !s.hull[variable].finite() }

// closeBy tries the radii 2ᵏʷ for the open variables of a side, with weights w that level its highest pure powers.
func (s *search) closeBy(p side) bool {
	far, ok := s.levelPowers(p)
	for k := 1; ok && k <= maxDoublings && s.work <= maxSearch; k *= 2 {
		for i, reach := range far {
			far[i].Radius = poly.Int(2).Pow(min(k*reach.Weight, maxReach)).String()
		}
		refuter := s.refuter([]side{p}, far)
		stands := func(reach region.Reach) bool { return !refuter.RefutesFaces(reach.Variable, 4*maxCells) }
		if refuter != nil && !slices.ContainsFunc(far, stands) {
			s.noteFar(far, p)
			return true
		}
	}
	return false
}

// levelPowers returns a centre and a weight for each open variable of p. One with an end is
// centred there, and one with none so that its second highest pure power vanishes.
func (s *search) levelPowers(p side) (far []region.Reach, ok bool) {
	degrees, common := map[int]int{}, 1
	for _, t := range p.poly.Terms() {
		if t.Monomial.Breadth() == 1 {
			variable, exponent, _ := t.Monomial.First()
			degrees[variable] = exponent // terms come by rising degree
		}
	}
	for _, i := range p.variables {
		d := degrees[i]
		if !s.isOpen(i) {
			continue
		}
		for step := common; d > 0 && common%d != 0; {
			common += step
		}
		if d == 0 || common > maxWeight {
			return nil, false
		}
		top := p.poly.Coefficient(poly.Power(i, d)).Times(poly.Int(int64(-d)))
		shift, _ := p.poly.Coefficient(poly.Power(i, d-1)).Over(top)
		centre := cmp.Or(s.hull[i].lo, s.hull[i].hi, shift.Span().Middle())
		far = append(far, region.Reach{Variable: i, Scale: region.Scale{Centre: centre.RatString()}})
	}
	for k, reach := range far {
		far[k].Weight = common / degrees[reach.Variable]
	}
	return far, true
}

// refuter gives up far sooner than the one that checks a cut.
func (s *search) refuter(sides []side, far []region.Reach) *region.Refuter {
	r := s.hull.ends().Refuter(polysOf(sides), far, &s.work)
	if r != nil {
		r.Narrowest = 0x1p-14
	}
	return r
}

// refutesAll reports whether the box is shown to hold no point of the sides.
func (s *search) refutesAll() bool {
	return s.refuter(s.sides, nil).Refutes(maxCells)
}

const (
	// slabs is into how many slabs an axis is cut, at each zoom.
	slabs = 2048
	// maxZooms is enough to come down from 2^maxDoublings.
	maxZooms = 64
	// shavedDigits are kept of an end that was found by slabs.
	shavedDigits = 4
)

// shave cuts empty slabs off the box, and zooms in until little is gained. It returns false if nothing is left.
func (s *search) shave() bool {
	needy := s.needyVariables()
	for zoom := 0; len(needy) > 0 && zoom < maxZooms && s.work <= maxSearch; zoom++ {
		before, cuts := slices.Clone(s.hull), make([]span, len(needy))
		for k, variable := range needy {
			if !s.isOpen(variable) && !s.hull[variable].point() && s.work <= maxSearch {
				cuts[k] = s.shaved(variable)
			}
		}
		var cut region.Cut
		for k, variable := range needy {
			if !s.hull.cut(variable, cuts[k]) {
				return false
			}
			cut.Ends = append(cut.Ends, s.movedEnds(variable, before[variable])...)
		}
		s.note(cut, s.sides...)
		if !s.hull.gainsOn(before, big.NewRat(1, 10)) {
			break
		}
	}
	return true
}

// needyVariables returns those whose exact bounds may be loose: all but
// the variables of linear sides alone, and of one ellipsoid alone.
func (s *search) needyVariables() (needy []int) {
	for variable := range s.hull {
		var linear, rounds, others int
		for _, one := range s.sides {
			switch {
			case !slices.Contains(one.variables, variable):
			case one.poly.Degree() == 1:
				linear += min(len(one.variables)-1, 1)
			case !one.round:
				others++
			case !one.mirror:
				rounds++
			}
		}
		if others > 0 || rounds > 0 && rounds+linear > 1 {
			needy = append(needy, variable)
		}
	}
	return needy
}

// shaved returns a span that holds one variable on the set, and that is empty if there is shown to be no point.
func (s *search) shaved(variable int) span {
	refuter, values := s.refuter(s.sidesOf(variable), nil), s.hull[variable]
	// depth returns how far in from the end y = sign the box is empty.
	depth := func(sign float64) *big.Rat {
		done := 0
		for size := 1; size > 0 && done < slabs; {
			from, to := sign*(1-2*float64(done)/slabs), sign*(1-2*float64(min(done+size, slabs))/slabs)
			if refuter.Cell[variable] = poly.At(from).Join(poly.At(to)); s.work <= maxSearch &&
				refuter.Refutes(maxCells) {
				done, size = done+size, 2*size
			} else {
				size /= 4
			}
		}
		return poly.Mul(values.radius(), big.NewRat(int64(2*min(done, slabs)), slabs))
	}
	left := span{add(values.lo, depth(-1)), poly.Sub(values.hi, depth(1))}
	if left.empty() {
		return left
	}
	return left.loosened()
}

func (s *search) sidesOf(variable int) []side {
	return slices.DeleteFunc(slices.Clone(s.sides),
		func(one side) bool { return !slices.Contains(one.variables, variable) })
}
