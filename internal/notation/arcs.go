package notation

import "corral/internal/poly"

// isAngleBound reports whether p is linear in one angle of a set of states.
func (b *setBuilder) isAngleBound(p poly.Poly) bool {
	variables := p.Variables()
	return setNames[b.key] != "" && p.Degree() == 1 && len(variables) == 1 && b.angleAt(variables[0]) != nil
}

// isExactAngle checks that the sine and the cosine of a bound on an angle are known.
func (b *setBuilder) isExactAngle(at place, angle *symbol, value poly.Number) bool {
	_, ok := twelfthsOf(value)
	if !ok {
		b.log.Fault(at, "Bound its sine and cosine with decimals, as in cos("+angle.name+") >= 0.9.", "The angle %s can be compared only with multiples of pi/12.", angle.name)
	}
	return ok
}

// fixAngle adds a = value, as the values of its sine and its cosine.
func (b *setBuilder) fixAngle(at place, angle *symbol, value poly.Number) {
	if b.key == "X" {
		b.initialValue(at)
	} else if b.isExactAngle(at, angle, value) {
		sine, cosine, _ := b.sineAndCosine(at, poly.Constant(value))
		b.set.Equations = append(b.set.Equations, poly.Variable(angle.variable).Minus(sine), poly.Variable(angle.variable+1).Minus(cosine))
	}
}

// arc returns the inequality of low ≤ a ≤ high, or zero where none is needed:
//
//	sin(a − low) + sin(high − a) − sin(high − low) = 2 sin(half) (cos(a − middle) − cos(half)) ≥ 0.
func (b *setBuilder) arc(known *bounds) poly.Poly {
	at, angle := known.at, b.angleAt(known.variable)
	if known.ends[0] == nil || known.ends[1] == nil {
		b.log.Fault(at, "Give both ends, as in "+angle.name+" in [0, pi].", "The angle %s goes round, so one bound alone says nothing.", angle.name)
		return poly.Poly{}
	}
	low, high := *known.ends[0], *known.ends[1]
	switch order := b.compare(at, low, high); {
	case order > 0:
		b.log.Fault(at, "Check the direction of each sign.", "The lower bound of %s lies above its upper bound, so the set is empty.", angle.name)
	case order == 0:
		b.fixAngle(at, angle, low)
	case b.compare(at, high.Minus(low), poly.Pi().Times(poly.Int(2))) >= 0:
		b.log.Notice(at, "To keep it on this interval, take it off the key angle.",
			"This range covers the whole circle, so it does not restrict the angle %s.", angle.name)
	case b.isExactAngle(at, angle, low) && b.isExactAngle(at, angle, high):
		sine := func(p poly.Poly) poly.Poly {
			sine, _, _ := b.sineAndCosine(at, p)
			return sine
		}
		a, from, to := poly.Variable(known.variable), poly.Constant(low), poly.Constant(high)
		return poly.Sum(sine(a.Minus(from)), sine(to.Minus(a)), sine(from.Minus(to)))
	}
	return poly.Poly{}
}
