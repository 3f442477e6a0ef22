package check

import (
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Lyapunov function V proves a verdict of stability. It is 0 at the equilibrium. X plays no part, but for the angles.
type Lyapunov struct {
	Point         []poly.Number // the equilibrium
	V, Derivative poly.Poly     // in the user's variables; for a map, the derivative is V(f) − V
	Centred       poly.Poly     // V, with each variable standing for its distance from Point
	// Where V < Level and Within ≥ 0, V is positive but at the equilibrium, its derivative is at most zero, and no
	// trajectory leaves. For an asymptotic verdict they all converge. Level is nil for none, and Within 1.
	// For "unstable", V is positive at points as near as one likes, and rises where V > 0 and Within ≥ 0.
	Within poly.Poly
	Level  *poly.Number
	// ByInvariance says that the derivative is 0 at other points too, but along no other whole trajectory.
	ByInvariance bool
}

// aboutEquilibrium moves the origin to the point whose coordinates are the functions "at x", one for each state x.
// It checks that the system rests there under every input, and returns "V" and "within" in the new variables.
func (e *exactProver) aboutEquilibrium() (v, within poly.Poly) {
	e.require(e.Problem.Question == model.Stability && len(e.Steps) == 1, "no verdict of stability is asked for")
	point := make([]poly.Number, len(e.motion))
	for i, name := range e.Problem.Names()[:e.states] {
		point[i] = e.number("at " + name)
	}
	forth := func(i int) poly.Poly { return poly.Variable(i).Plus(poly.Constant(point[i])) }
	back := func(i int) poly.Poly { return poly.Variable(i).Minus(poly.Constant(point[i])) }
	v, within = e.function("V"), e.function("within")
	e.Lyapunov = &Lyapunov{Point: point[:e.states], V: e.compose(v, back), Centred: v, Within: e.compose(within, back)}
	e.Lyapunov.Derivative = e.lie(e.Lyapunov.V)
	for i, f := range e.motion[:e.states] {
		ends := point[i].Span().Interval()
		e.Equilibrium = append(e.Equilibrium, [2]float64{ends.Lo, ends.Hi})
		if e.motion[i] = e.compose(f, forth); e.Problem.IsMap {
			e.motion[i] = e.motion[i].Minus(poly.Constant(point[i]))
		}
	}
	for k, circle := range e.circles.Equations {
		e.circles.Equations[k] = e.compose(circle, forth)
	}
	for _, f := range with(e.motion, e.circles.Equations...) {
		e.require(e.vanishesAtRest(f), "the point is no equilibrium")
	}
	e.require(e.vanishesAtRest(v) && region.IsPositive(within.Coefficient(poly.One)),
		"V is not 0 inside its neighbourhood")
	return v, within
}

// vanishesAtRest reports whether each term of f holds a state. The states are the first variables.
func (e *exactProver) vanishesAtRest(f poly.Poly) bool {
	return !slices.ContainsFunc(f.Support(), func(m poly.Monomial) bool {
		return m == poly.One || monomialOf(m).Variables()[0] >= e.states
	})
}

// lyapunov proves stability. On N = {V ≤ level, within ≥ 0}, "positive" puts V above a definite floor, and "falls"
// gives LV ≤ 0. By "sides", V ≥ level where within = 0 or, for a map, the next state has within ≥ 0. So a trajectory
// that starts in N below the level stays there, as near to 0 as V is small: that is stability.
//
// V tends to a limit, so the trajectory's limit set is invariant and has LV = 0. If −LV has a definite floor, that set
// is the origin. If not, and there is no input, LV and each monomial of the floor vanish along it, with all their
// derivatives. "rests" shows that only the origin does so (LaSalle). With no level and no sides, N is the whole space.
func (e *exactProver) lyapunov() {
	v, within := e.aboutEquilibrium()
	near, room := where(within), one
	if level := e.number("level"); !level.IsZero() || within.Degree() > 0 {
		e.require(region.IsPositive(level), "the level is not positive")
		e.Lyapunov.Level, room = &level, poly.Constant(level).Minus(v)
	}
	near.Inequalities, near.Equations = with(near.Inequalities, room), e.circles.Equations
	e.require(e.isDefinite(e.floor("positive", v, near)), "V is not shown to be positive")
	if within.Degree() > 0 && e.Problem.IsMap {
		e.floor("sides", within.Plus(e.lie(within)), near, e.Problem.Inputs)
	} else if within.Degree() > 0 {
		e.floor("sides", room.Neg(), e.circles, model.Set{Equations: []poly.Poly{within}})
	}
	falls := e.lie(v).Neg()
	floor := e.floor("falls", falls, near, e.Problem.Inputs)
	if rests, isGiven := e.Identities["rests"]; isGiven {
		e.require(len(e.motion) == e.states, "an input has no derivative")
		zeros := []poly.Poly{falls}
		for _, m := range floor.Support() {
			zeros = append(zeros, monomialOf(Radical(m)))
		}
		for k := 0; len(zeros) < len(rests.Multiples) && e.err == nil; k++ {
			zeros = append(zeros, e.lie(zeros[k]))
		}
		floor = e.floor("rests", poly.Poly{}, near, model.Set{Equations: zeros})
		e.Lyapunov.ByInvariance = e.isDefinite(floor)
	}
	if e.Verdict = Stable; e.isDefinite(floor) && e.Lyapunov.Level == nil {
		e.Verdict = GloballyStable
	} else if e.isDefinite(floor) {
		e.Verdict = AsymptoticallyStable
	}
}

// Radical returns the product of the variables of m, which is zero just where m is.
func Radical(m poly.Monomial) (radical poly.Monomial) {
	for i := range m.Factors() {
		radical += poly.Power(i, 1)
	}
	return radical
}

// chetaev proves instability. Where V ≥ 0 and within ≥ 0, "rises" puts LV above a floor that is zero only where V is:
// each term of V holds all the variables of some term of the floor. Near 0, V is bounded, and LV has a positive least
// value where V is at least as large as at the start. So a trajectory that starts with V > 0 goes away.
//
// There are such starts as near as one likes: V begins with a positive term on the line of the functions "along x".
// With angles, that line is tangent to their circles, and the term is of V's lowest degree, so no bend undoes it.
func (e *exactProver) chetaev() {
	v, within := e.aboutEquilibrium()
	floor := e.floor("rises", e.lie(v), where(within, v), e.circles, e.Problem.Inputs)
	for _, m := range v.Support() {
		isWithin := func(t poly.Term) bool { return Radical(Radical(m).Times(Radical(t.Monomial))) == Radical(m) }
		isPaid := e.work(float64(len(floor.Terms())))
		e.require(isPaid && slices.ContainsFunc(floor.Terms(), isWithin), "V is not shown to rise")
	}
	names := e.Problem.Names()
	along := func(i int) poly.Poly { return poly.Variable(0).Scale(e.number("along " + names[i])) }
	line := e.compose(v, along).Terms()
	e.require(len(line) > 0 && region.IsPositive(line[0].Coefficient), "V is not shown to be positive nearby")
	for _, circle := range e.circles.Equations {
		isTangent := e.compose(circle, along).Coefficient(poly.Power(0, 1)).IsZero()
		e.require(isTangent && len(line) > 0 && line[0].Monomial.Degree() == v.Terms()[0].Monomial.Degree(),
			"the line leaves the circle of an angle")
	}
	e.Verdict = Unstable
}
