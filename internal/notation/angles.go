package notation

import (
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A turn is the sine and the cosine of one argument.
type turn [2]poly.Poly

// turnBy expands the sine and the cosine of a sum by the addition formulas. It takes apart the whole multiples of
// the angles, a multiple of time that takes a phase, and the rest.
func (r *reader) turnBy(at place, argument poly.Poly) (sum turn, ok bool) {
	var parts, rest []poly.Term
	sum = turn{{}, one}
	for _, term := range argument.Terms() {
		variable := -1
		if term.Monomial.Degree() == 1 {
			variable, _, _ = term.Monomial.First()
		}
		turns, isWhole := wholeValue(poly.Constant(term.Coefficient))
		switch angle := r.angleAt(variable); {
		case angle != nil && !isWhole:
			r.log.Fault(at, "For sin(a/2), take a/2 as the angle, or take a off the key angle and give it a range.",
				"A sine or a cosine must be of a whole-number combination of angles, such as a - 2b.")
			return sum, false
		case angle != nil:
			sum = r.rotate(at, sum, turn{poly.Variable(angle.variable), poly.Variable(angle.variable + 1)}, turns)
		case variable == r.time && r.takesPhase(term.Coefficient):
			parts = append(parts, term)
		default:
			rest = append(rest, term)
		}
	}
	for _, part := range []poly.Poly{poly.New(parts...), poly.New(rest...)} {
		if part.IsZero() {
			continue
		}
		sine, sineOK := r.apply(at, "sin", part)
		cosine, cosineOK := r.apply(at, "cos", part)
		if !sineOK || !cosineOK {
			return sum, false
		}
		sum = r.rotate(at, sum, turn{sine, cosine}, 1)
	}
	return sum, !r.stopped()
}

// rotate returns the turn a + times·b.
func (r *reader) rotate(at place, a, b turn, times int) turn {
	if times < 0 {
		b[0], times = b[0].Neg(), -times
	}
	product := func(i, j int) poly.Poly {
		p, _ := r.times(at, a[i], b[j])
		return p
	}
	for r.allowsDegree(at, times); times > 0 && !r.stopped(); times-- {
		sine, _ := r.plus(at, product(0, 1), product(1, 0), false)
		cosine, _ := r.minus(at, product(1, 1), product(0, 0))
		a = turn{sine, cosine}
	}
	return a
}

// turning returns the motion of an angle's sine and cosine, from that of the angle.
func (r *reader) turning(angle *symbol, rate poly.Poly) (motion turn) {
	if r.problem.IsMap {
		motion, _ = r.turnBy(angle.node.Range, rate)
		return motion
	}
	motion[0], _ = r.times(angle.at, poly.Variable(angle.variable+1), rate)
	motion[1], _ = r.times(angle.at, poly.Variable(angle.variable).Neg(), rate)
	return motion
}

// circle returns sin² + cos² − 1.
func circle(sine int) poly.Poly {
	return poly.Sum(poly.Variable(sine).Pow(2), poly.Variable(sine+1).Pow(2), one.Neg())
}

// isTurn reports whether the squares of a typed sine and cosine add up to 1, given that those of every other pair do.
func (r *reader) isTurn(angle *symbol, next turn) bool {
	at, excess := angle.at, one.Neg()
	for _, p := range next {
		square, _ := r.times(at, p, p)
		excess, _ = r.plus(at, excess, square, false)
	}
	for _, cosine := range excess.Variables() {
		sine, ok := r.sineOf(cosine)
		if !ok {
			continue
		}
		reduced := r.newTotal(at)
		for _, term := range excess.Terms() {
			exponent := term.Monomial.Exponent(cosine)
			term.Monomial = term.Monomial.WithExponent(cosine, exponent%2)
			squares, _ := r.raise(at, one.Minus(poly.Variable(sine).Pow(2)), exponent/2)
			product, _ := r.times(at, poly.New(term), squares)
			reduced.addAll(product, false)
		}
		excess = reduced.poly()
	}
	// A constant such as sin(1)² + cos(1)² − 1 has no normal form, and shows as zero only by its enclosure.
	if slices.ContainsFunc(excess.Terms(), func(t poly.Term) bool { return t.Coefficient.Span().Sign() != 0 }) {
		r.log.Fault(at, "Give the angle itself, as in "+angle.name+"+ = 2"+angle.name+" + 1.",
			"The squares of sin(%s)+ and cos(%[1]s)+ do not add up to 1.", angle.name)
		return false
	}
	return !r.stopped()
}

// sineOf returns the variable that is the sine of the same argument, where a variable is a cosine.
func (r *reader) sineOf(variable int) (sine int, ok bool) {
	if lift := r.passingAt(variable).lift; lift != nil && lift.Function == "cos" {
		sine, ok = r.lifts[liftKey(model.Lift{Function: "sin", Argument: lift.Argument})]
		return sine, ok
	}
	return variable - 1, slices.ContainsFunc(r.states,
		func(s *symbol) bool { return s.angle > 0 && s.variable == variable-1 })
}

func (r *reader) bareAngle(at place, angle *symbol) bool {
	r.log.Fault(at, "To use "+angle.name+" itself, take it off the key angle and give it a range.",
		"The angle %s may appear only inside a sine or a cosine.", angle.name)
	return false
}

// timeless reports a use of time that needs a horizon.
func (r *reader) timeless() bool {
	r.log.Fault(r.timeAt, "Add a line such as horizon: 10, or make time a state with t' = 1.",
		"Time may appear only where there is a horizon, or in a periodic forcing such as cos(2t).")
	return false
}

// takesPhase reports whether a forcing of some frequency is followed by an angle of its own: where there is no
// horizon, or it turns too often before that for a polynomial in time, and a start set fixes the angle.
func (r *reader) takesPhase(frequency poly.Number) bool {
	const mostRadians = 10
	return !r.hasHorizon() ||
		r.has("start") && math.Abs(frequency.Float())*r.problem.Settings.Horizon.Float() > mostRadians
}

// isForcing reports whether a lift is sin(ωt) or cos(ωt), and takes a phase.
func (r *reader) isForcing(lift *model.Lift) bool {
	terms := lift.Argument.Terms()
	return (lift.Function == "sin" || lift.Function == "cos") &&
		len(terms) == 1 && terms[0].Monomial == poly.Power(r.time, 1) && r.takesPhase(terms[0].Coefficient)
}

// A phase is the angle ωt, of which the arguments of some forcing terms are whole multiples.
type phase struct {
	frequency poly.Number
	terms     []int
}

func (r *reader) frequencyOf(term int) poly.Number {
	return r.passingAt(term).lift.Argument.Terms()[0].Coefficient
}

// phasesOf gives one phase to the terms whose frequencies have rational ratios.
func (r *reader) phasesOf(terms []int) (phases []phase) {
next:
	for _, term := range terms {
		for i := range phases {
			ratio, _ := r.frequencyOf(term).Over(phases[i].frequency)
			if fraction, ok := ratio.Rat(); ok && r.spend(r.timeAt, enclosingWork) &&
				(!r.has("start") || isSimple(fraction)) {
				part := poly.FromRat(new(big.Rat).SetFrac(big.NewInt(1), fraction.Denom()))
				phases[i] = phase{phases[i].frequency.Times(part), append(phases[i].terms, term)}
				continue next
			}
		}
		if phases = append(phases, phase{r.frequencyOf(term), []int{term}}); len(phases) > maxPhases {
			r.refuse(r.timeAt, "", "A forcing may have at most %d frequencies that are unrelated.", maxPhases)
			return nil
		}
	}
	return phases
}

// isSimple reports whether two frequencies are cheaper with one phase than with two, where a start set fixes both.
func isSimple(ratio *big.Rat) bool { return max(ratio.Num().BitLen(), ratio.Denom().BitLen()) <= 2 }

// putPhase writes the terms of a phase in its sine, which is the given variable, and its cosine.
func (r *reader) putPhase(ph phase, sine int, images []poly.Poly) {
	for _, term := range ph.terms {
		ratio, _ := r.frequencyOf(term).Over(ph.frequency)
		turns, ok := wholeValue(poly.Constant(ratio))
		if !ok || max(turns, -turns) > MaxDegree {
			r.refuse(r.timeAt, "Add a horizon.",
				"The common period of this forcing is more than %d times one of its own.", MaxDegree)
			return
		}
		whole := r.rotate(r.timeAt, turn{{}, one}, turn{poly.Variable(sine), poly.Variable(sine + 1)}, turns)
		if images[term] = whole[0]; r.passingAt(term).lift.Function == "cos" {
			images[term] = whole[1]
		}
	}
}

// addPhase makes a phase the last state. It is an angle that starts at 0.
func (r *reader) addPhase(ph phase) {
	p, sine, name := r.problem, len(r.problem.Dynamics), "phase"
	for i := 2; r.symbols[name] != nil ||
		slices.ContainsFunc(p.Variables, func(v model.Variable) bool { return v.Name == name }); i++ {
		name = memberName("phase", i)
	}
	p.Variables = slices.Insert(p.Variables, sine,
		model.Variable{Name: name, TeX: nameTeX(name), Role: model.Sine},
		model.Variable{Name: name, TeX: nameTeX(name), Role: model.Cosine})
	s, c, rate := poly.Variable(sine), poly.Variable(sine+1), poly.Constant(ph.frequency)
	motion := turn{c.Times(rate), s.Neg().Times(rate)}
	if p.IsMap {
		step, _ := r.turnBy(r.timeAt, rate)
		motion = r.rotate(r.timeAt, turn{s, c}, step, 1)
	}
	p.Dynamics, p.X.Equations = append(p.Dynamics, motion[:]...), append(p.X.Equations, circle(sine))
	if r.has("start") {
		p.Start.Equations = append(p.Start.Equations, s, c.Minus(one))
	}
	if p.Equilibrium != nil {
		p.Equilibrium = append(p.Equilibrium, poly.Number{}, poly.Int(1))
	}
	r.phases = append(r.phases, nameTeX(name)+" = "+formulaTeX("("+NumberText(ph.frequency)+") t"))
	r.log.Notice(r.timeAt, "",
		"The forcing is periodic, so its phase is taken as one more state, the angle %s.", name)
}
