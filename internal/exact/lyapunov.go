package exact

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
)

// stable looks for a Lyapunov function: on the whole space, and then on ever smaller balls.
func (t *study) stable(degree int, mayBeGlobal, linearPartDecays bool) (best *finding) {
	// A function that is conserved rules out attraction.
	isFinal := func(f *finding) bool { return f.settles() || f != nil && f.claim.Lyapunov.Derivative.IsZero() }
	try := func(f family, r reach) bool {
		if found := t.best(t.falling, t.lyapunov, f, r); found.strength() > best.strength() {
			best = found
		}
		return isFinal(best)
	}
	// A ball ties all the states together. With many, the Jacobians give the verdict near by far more cheaply.
	const mostForBall = 8
	if linearPartDecays && len(t.states) <= mostForBall {
		t.nearby(degree, true, try, &best)
	}
	if mayBeGlobal {
		// Half of the budget is kept for a verdict near by, and for shortening.
		local, kept := best, t.Budget.Seconds/2
		best, t.Budget.Seconds = nil, kept
		for f := range t.families(degree) {
			if try(f, everywhere) {
				break
			}
		}
		if t.Budget.Seconds += kept; local.strength() > best.strength() {
			best = local
		}
	}
	if !linearPartDecays && !isFinal(best) {
		t.nearby(degree, false, try, &best)
	}
	if best == nil {
		return nil
	}
	return t.widened(t.shortened(t.falling, t.lyapunov, best))
}

// nearby tries each family on ever smaller balls. Where the linear part decays, a quadratic is sure to work on one.
func (t *study) nearby(degree int, linearPartDecays bool, try func(family, reach) bool, best **finding) {
	reaches := []reach{-1, -3, -6}
	if linearPartDecays {
		degree, reaches = 2, []reach{0, -2, -4, -7, -11}
	}
	for f := range t.families(degree) {
		if slices.ContainsFunc(reaches, func(r reach) bool { return try(f, r) }) {
			return
		}
	}
	if found := onSomeBall(t.lyapunov, t.quadratic(poly.Number{}, -1)); found != nil {
		*best = found
	}
}

// falling asks for V ≥ 0 and LV ≤ 0. A solution of the greatest rank is as strict as any.
func (t *study) falling(f family, r reach) (*program, form) {
	s, within := t.on(r)
	p := s.program(s.Problem.X.Equations...)
	v := p.function(f, 0)
	p.nonnegative("positive", v, 0, where(within), s.Problem.X)
	p.nonnegative("falls", s.lie(v).neg(), 0, where(within), s.Problem.X, s.Problem.Inputs)
	return p, v
}

// lyapunov is the judge of a Lyapunov function. On a ball, it finds a level below which no trajectory leaves.
func (t *study) lyapunov(v poly.Poly, r reach) *finding {
	const halvings = 12
	s, within := t.on(r)
	functions := map[string]poly.Poly{"V": v, "within": within}
	identities := s.decrease(v, where(within, one))
	if identities == nil {
		return nil
	}
	if r == everywhere {
		return t.checked(check.ByLyapunov, r, functions, identities)
	}
	sphere := model.Set{Equations: []poly.Poly{within}}
	p := s.program(v, poly.Sum(s.Problem.X.Equations...))
	c := p.constant(s.Scale.size(v))
	p.nonnegative("sides", known(v).plus(c), 0, s.Problem.X, sphere)
	least := math.Ldexp(1, s.Scale.size(v))
	if trial := minimise(p, c, nil); trial != nil && trial.least < 0 {
		least = -trial.least
	}
	for k := range halvings {
		functions["level"] = poly.Constant(short(0.95*math.Ldexp(least, -k*k), 2, math.Floor))
		room, holds := functions["level"].Minus(v), false
		if s.Problem.IsMap {
			next := within.Plus(lie(s.Problem, within))
			identities["sides"], holds = s.nonnegative(next, 0, where(within, room), s.Problem.X, s.Problem.Inputs)
		} else {
			identities["sides"], holds = s.nonnegative(room.Neg(), 0, s.Problem.X, sphere)
		}
		if holds {
			return t.checked(check.ByLyapunov, r, functions, identities)
		}
	}
	return nil
}

// decrease proves that V is positive and does not rise on a set, and if it can that only the origin keeps it level.
func (s Search) decrease(v poly.Poly, near model.Set) map[string]identity {
	near.Equations = s.Problem.X.Equations
	states, falls := statesOf(s.Problem), lie(s.Problem, v).Neg()
	positive, holds := s.nonnegative(v, 0, near)
	if !holds || !isDefinite(positive.floor, states) {
		return nil
	}
	fall, holds := s.nonnegative(falls, 0, near, s.Problem.Inputs)
	if !holds {
		return nil
	}
	identities := map[string]identity{"positive": positive, "falls": fall}
	if !isDefinite(fall.floor, states) && !falls.IsZero() && len(s.Problem.Variables) == len(states) {
		if rests, holds := s.rests(falls, fall, near); holds {
			identities["rests"] = rests
		}
	}
	return identities
}

// rests proves that LV, the terms of its floor and their derivatives are all zero only at the origin.
func (s Search) rests(falls poly.Poly, fall identity, near model.Set) (identity, bool) {
	const mostDerivatives, highestDegree = 4, 10
	// The checker numbers every equation. One that adds nothing is left as 0.
	last := []poly.Poly{{}}
	if len(fall.squares) > 0 {
		last[0] = falls
	}
	for _, m := range fall.floor {
		radical := monomial(check.Radical(m))
		if slices.ContainsFunc(last, radical.Equal) {
			radical = poly.Poly{}
		}
		last = append(last, radical)
	}
	zeros, states := slices.Clone(last), statesOf(s.Problem)
	for range min(mostDerivatives, len(states)) {
		for k, h := range last {
			if last[k] = (poly.Poly{}); h.Degree() <= highestDegree/2 || !s.Problem.IsMap {
				last[k] = lie(s.Problem, h)
			}
			if last[k].Degree() > highestDegree {
				last[k] = poly.Poly{}
			}
		}
		zeros = append(zeros, last...)
		for power := 2; power <= 6; power += 2 {
			if id, holds := s.nonnegative(s.powers(states, power).Neg(), 0, near, model.Set{Equations: zeros}); holds {
				return id, true
			}
		}
	}
	return identity{}, false
}

// widened gives up the ball of a finding for the largest set {V < level} that it can prove, or for the whole space.
func (t *study) widened(found *finding) *finding {
	const widenings, refinements, factor = 12, 5, 4
	if found.reach == everywhere {
		return found
	}
	if global := t.lyapunov(found.v, everywhere); global.strength() >= found.strength() {
		return global
	}
	s, _ := t.on(found.reach)
	low, high := found.claim.Lyapunov.Level.Float(), math.Inf(1)
	holds := func(level float64) bool {
		functions := map[string]poly.Poly{"V": found.v, "within": one,
			"level": poly.Constant(short(level, 2, math.Round))}
		for s.Scale.size(found.v) < exponentOf(level)-2 {
			s.Scale = slices.Clone(s.Scale)
			for _, i := range t.states {
				s.Scale[i]++
			}
		}
		identities := s.decrease(found.v, where(one, functions["level"].Minus(found.v)))
		if identities == nil {
			return false
		}
		next := t.checked(check.ByLyapunov, found.reach, functions, identities)
		if next.strength() < found.strength() {
			return false
		}
		found = next
		return true
	}
	if !holds(low) {
		return found
	}
	for k := 0; k < widenings && math.IsInf(high, 1); k++ {
		if holds(factor * low) {
			low *= factor
		} else {
			high = factor * low
		}
	}
	for k := 0; k < refinements && !math.IsInf(high, 1); k++ {
		if middle := math.Sqrt(low * high); holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return found
}
