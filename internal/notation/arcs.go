package notation

import "corral/internal/poly"

// isAngleBound reports whether p is linear in one angle of a set of states.
func (b *setBuilder) isAngleBound(p poly.Poly) bool {
	variables := p.Variables()
	return setNames[b.key] != "" && p.Degree() == 1 && len(variables) == 1 && b.angleAt(variables[0]) != nil
}

// fixAngle adds a = value, as the values of its sine and its cosine.
func (b *setBuilder) fixAngle(at place, angle *symbol, value poly.Number) {
	if b.key == "X" {
		b.initialValue(at)
	} else if fixed, ok := b.turnBy(at, poly.Constant(value)); ok {
		sine, cosine := poly.Variable(angle.variable), poly.Variable(angle.variable+1)
		b.set.Equations = append(b.set.Equations, sine.Minus(fixed[0]), cosine.Minus(fixed[1]))
	}
}

// arc returns the inequality of low ≤ a ≤ high, or zero where none is needed:
//
//	sin(a − low) + sin(high − a) − sin(high − low) = 2 sin(half) (cos(a − middle) − cos(half)) ≥ 0.
func (b *setBuilder) arc(known *bounds) poly.Poly {
	at, angle := known.at, b.angleAt(known.variable)
	if known.ends[0] == nil || known.ends[1] == nil {
		b.log.Fault(at, "Give both ends, as in "+angle.name+" in [0, pi].",
			"The angle %s goes round, so one bound alone says nothing.", angle.name)
		return poly.Poly{}
	}
	low, high := *known.ends[0], *known.ends[1]
	switch order := b.compare(at, low, high); {
	case order > 0:
		b.log.Fault(at, "Check the direction of each sign.",
			"The lower bound of %s lies above its upper bound, so the set is empty.", angle.name)
	case order == 0:
		b.fixAngle(at, angle, low)
	case b.compare(at, high.Minus(low), poly.Pi().Times(poly.Int(2))) >= 0:
		b.circling[angle.name] = b.circling[angle.name] || b.key == "X"
		b.log.Notice(at, "To keep it on this interval, take it off the key angle.",
			"This range covers the whole circle, so it does not restrict the angle %s.", angle.name)
	default:
		sine := func(p poly.Poly) poly.Poly {
			whole, _ := b.turnBy(at, p)
			return whole[0]
		}
		a, from, to := poly.Variable(known.variable), poly.Constant(low), poly.Constant(high)
		return poly.Sum(sine(a.Minus(from)), sine(to.Minus(a)), sine(from.Minus(to)))
	}
	return poly.Poly{}
}
