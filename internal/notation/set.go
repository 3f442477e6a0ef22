package notation

import (
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A setBuilder collects the constraints of one set, and pairs each variable's lower and upper bound.
type setBuilder struct {
	*reader
	key    string // "X", or the key that gives it
	set    model.Set
	ranges map[int]*bounds
	paired []*bounds
}

// bounds are the tightest lower and upper bound on one variable.
type bounds struct {
	variable, position int // position is their place among the inequalities
	ends               [2]*poly.Number
	at                 place
}

// setNames names the sets of states in a message.
var setNames = map[string]string{"X": "X", "start": "The start set", "target": "The target", "unsafe": "The unsafe set"}

// admits checks that a constraint is about the right variables.
func (b *setBuilder) admits(at place, p poly.Poly) bool {
	if what := setNames[b.key]; what != "" {
		if p.Degree() == 0 {
			b.log.Fault(at, "To give a parameter a slider, write it as mu = 1 in [0, 2].",
				"This constraint has no state in it.")
			return false
		}
		if b.key == "X" && slices.ContainsFunc(p.Variables(), func(v int) bool { return b.passingAt(v).lift != nil }) {
			b.log.Fault(at, "Use a box or a ball. The start, target and unsafe sets may hold any function.",
				"The constraints of X must be polynomials.")
			return false
		}
		return b.checkVariables(at, p, what)
	}
	isOther := func(v int) bool { return v >= b.time || b.problem.Variables[v].Role != model.Role(b.key) }
	if p.Degree() == 0 || slices.ContainsFunc(p.Variables(), isOther) {
		what := map[string]string{"input": "inputs", "uncertain": "uncertain parameters"}[b.key]
		mend := "Write it as " + b.key + ": u in [-1, 1], with a name that has no other meaning."
		b.log.Fault(at, mend, "A constraint on the %s must have %[1]s in it, and no states or time.", what)
		return false
	}
	return b.inScale(at, p)
}

// asBound writes a·x + c as a(x − end).
func (b *setBuilder) asBound(at place, p poly.Poly) (variable int, end poly.Number, isLower, ok bool) {
	variables := p.Variables()
	if p.Degree() != 1 || len(variables) != 1 || b.passingAt(variables[0]).lift != nil {
		return 0, end, false, false
	}
	slope := p.Coefficient(poly.Power(variables[0], 1))
	sign := b.compare(at, slope, poly.Number{})
	if sign == 0 {
		return 0, end, false, false
	}
	end, err := p.Coefficient(poly.One).Neg().Over(slope)
	return variables[0], end, sign > 0, err == nil
}

func (b *setBuilder) addEquation(at place, p poly.Poly) {
	if b.isAngleBound(p) {
		if variable, value, _, ok := b.asBound(at, p); ok {
			b.fixAngle(at, b.angleAt(variable), value)
			b.count(at)
			return
		}
	}
	if !b.admits(at, p) {
		return
	}
	if variable, _, _, ok := b.asBound(at, p); ok && b.key == "X" && b.problem.Variables[variable].Role == model.State {
		b.initialValue(at)
		return
	}
	b.set.Equations = append(b.set.Equations, p)
	b.count(at)
}

func (b *setBuilder) count(at place) {
	if len(b.set.Equations)+len(b.set.Inequalities) > MaxRepeats {
		b.refuse(at, "", "A set may have at most %d constraints.", MaxRepeats)
	}
}

// addInequality adds p ≥ 0.
func (b *setBuilder) addInequality(at place, p poly.Poly) {
	variable, end, isLower, ok := b.asBound(at, p)
	if !(ok && b.isAngleBound(p)) && !b.admits(at, p) {
		return
	}
	known := b.ranges[variable]
	if !ok || known == nil {
		b.set.Inequalities = append(b.set.Inequalities, p)
		b.count(at)
	}
	if !ok {
		return
	}
	if known == nil {
		known = &bounds{variable: variable, position: len(b.set.Inequalities) - 1}
		b.ranges[variable], b.paired = known, append(b.paired, known)
	}
	side, tighter := 1, -1
	if isLower {
		side, tighter = 0, 1
	}
	if old := known.ends[side]; old == nil || b.compare(at, end, *old) == tighter {
		known.ends[side], known.at = &end, at
		b.set.Inequalities[known.position] = p
	} else if !end.Equal(*old) && b.compare(at, end, *old) == 0 && b.admits(at, p) {
		b.set.Inequalities = append(b.set.Inequalities, p) // too close to tell which is tighter
	}
}

// finish turns each pair of bounds into (x − a)(b − x) ≥ 0.
func (b *setBuilder) finish() model.Set {
	for _, known := range b.paired {
		if b.angleAt(known.variable) != nil {
			b.set.Inequalities[known.position] = b.arc(known)
			continue
		}
		low, high := known.ends[0], known.ends[1]
		if low == nil || high == nil {
			continue
		}
		x, name := poly.Variable(known.variable), b.problem.Variables[known.variable].Name
		above := x.Minus(poly.Constant(*low))
		switch order := b.compare(known.at, *low, *high); {
		case order > 0:
			b.log.Fault(known.at, "Check the direction of each sign.",
				"The lower bound of %s lies above its upper bound, so the set is empty.", name)
		case order < 0:
			b.set.Inequalities[known.position], _ = b.times(known.at, above, poly.Constant(*high).Minus(x))
		case b.key == "X" || !low.Equal(*high):
			b.log.Fault(known.at, "Widen the interval, or make "+name+" a parameter.",
				"The bounds of %s leave it a single value.", name)
		default:
			b.set.Inequalities[known.position], b.set.Equations = poly.Poly{}, append(b.set.Equations, above)
		}
	}
	b.set.Inequalities = slices.DeleteFunc(b.set.Inequalities, poly.Poly.IsZero)
	return b.set
}
