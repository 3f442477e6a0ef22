package exact

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
)

// The programs here are the twins of the arguments in check/unbounded.go, which derives them.

func (s Search) hasStart() bool {
	return s.Problem.Question.Traits().Start == model.Must && !s.Problem.OverAttractor
}

func (s Search) hasHorizon() bool { return len(withRole(s.Problem, model.Time)) > 0 }

// barrier asks that g be at least zero along the trajectories in question, while they are in a set.
func (s Search) barrier(p *program, g form, lambda poly.Number, in model.Set) {
	const margin = -24 // the exponent of ε/λ, beside g
	forward := s.lie(g).plus(g.times(poly.Constant(lambda)))
	if !s.hasStart() {
		epsilon := lambda.Times(powerOfTwo(margin + s.Scale.size(g.parts()...)))
		p.nonnegative("forward", forward.minus(known(poly.Constant(epsilon))), 0, in, s.Problem.Inputs)
		return
	}
	_, steps := s.times()
	p.nonnegative("forward", forward, 0, in, s.Problem.Inputs, steps)
	images := coordinates(s.Problem)
	for _, t := range withRole(s.Problem, model.Time) {
		images[t] = poly.Poly{}
	}
	p.nonnegative("start", g.apply(func(q poly.Poly) poly.Poly { return q.Compose(images) }), 0, s.Problem.Start,
		s.Problem.X)
}

// AbsorbingSet looks for a small ellipsoid that every trajectory in X enters or, from a start set, never leaves.
// If isGlobal, it asks this of those outside X too, and that they come into X.
func (s Search) AbsorbingSet(degree int, isGlobal bool) *check.Step {
	const (
		gain = 0.05 // of the squared radius, for which another λ is tried
		room = 1.04 // the ellipsoid is so much wider than the least, to leave a margin
	)
	states := withRole(s.Problem, model.State)
	trials := s.overRates(gain, 0, func(lambda poly.Number) *trial {
		p := s.program(slices.Concat(s.Problem.X.All(), s.Problem.Start.All())...)
		cut, top := p.function(poly.Monomials(states, 1), 0).minus(known(s.powers(states, 2))), p.constant(0)
		p.nonnegative("bounded", top.minus(cut), 0)
		return minimise(p, top, s.absorb(p, degree, lambda, cut, isGlobal))
	})
	for _, t := range trials[:min(len(trials), 2)] {
		// The cut is top − |y − centre|². One that is far smaller than the scale would only be harder to solve on.
		radius, found := math.Sqrt(max(t.least, 0.25)), valuesOf(t.functions, t.roughly(t.best))
		cut, size := one, exponentOf(radius)
		wider := Search{s.Problem, slices.Clone(s.Scale), s.Budget}
		for _, i := range states {
			r := math.Ldexp(room*radius, s.Scale[i])
			centre := math.Ldexp(found["cut"].Coefficient(poly.Power(i, 1)).Float(), 2*s.Scale[i]-1)
			grid := int(math.Floor(math.Log10(r))) - 2
			offset := poly.Variable(i).Minus(poly.Constant(onDecimalGrid(centre, grid, math.Round)))
			perRadius, _ := poly.Int(1).Over(short(r, 2, math.Ceil))
			cut, wider.Scale[i] = cut.Minus(offset.Scale(perRadius).Pow(2)), s.Scale[i]+max(size-1, 0)
		}
		p := wider.program(slices.Concat(s.Problem.X.All(), s.Problem.Start.All())...)
		functions := wider.absorb(p, degree, found["lambda"].Coefficient(poly.One), known(cut), isGlobal)
		// Only the ellipsoid's distance from the origin could make this too low.
		top := poly.Constant(powerOfTwo(8))
		floor := wider.powers(statesOf(s.Problem), 2).Scale(powerOfTwo(-8))
		p.nonnegative("bounded", known(top.Minus(cut).Minus(floor)), 0, wider.within(isGlobal))
		if solution := p.prove(); solution != nil {
			functions["top"] = known(top)
			return s.step(check.ByAbsorbingSet, solution, functions)
		}
	}
	return nil
}

func (s Search) within(isGlobal bool) model.Set {
	if isGlobal || len(s.Problem.X.All()) == len(s.circles().Equations) {
		return s.circles()
	}
	return s.Problem.X
}

// absorb asks for a barrier g under a cut, and returns the functions.
func (s Search) absorb(p *program, degree int, lambda poly.Number, cut form, isGlobal bool) map[string]form {
	g, in := s.function(p, degree, 0), s.within(isGlobal)
	times, _ := s.times()
	functions := map[string]form{"g": g, "cut": cut, "lambda": known(poly.Constant(lambda))}
	s.barrier(p, g, lambda, in)
	p.nonnegative("within", cut.minus(g), 0, in, times)
	for j := 0; isGlobal && j < len(s.Problem.X.Inequalities); j++ {
		side := s.Problem.X.Inequalities[j]
		weight := p.constant(-s.Scale.size(side))
		p.nonnegative("", weight, 0)
		p.nonnegative(numbered("inside", j), weight.times(side).minus(g), 0, in, times)
		functions[numbered("weight", j)] = weight
	}
	return functions
}

func (s Search) step(argument check.Argument, solution *solution, functions map[string]form) *check.Step {
	return new(solution.step(argument, s.Problem.Names(), valuesOf(functions, solution.values)))
}

// Bound looks for the best bound on the observable that a function of some degree gives, on any X.
func (s Search) Bound(degree int) *check.Step {
	const gain, halvings, mostProofs = 1e-5, 4, 3
	problem := s.Problem
	observable := problem.Observable.Scale(poly.FromFloat(problem.Question.Sense()))
	size := s.Scale.size(observable)
	times, _ := s.times()
	try := func(lambda poly.Number) *trial {
		p := s.program(slices.Concat(problem.X.All(), problem.Start.All(), []poly.Poly{observable})...)
		c := p.constant(size)
		slack, functions := c.minus(known(observable)), map[string]form{"c": c}
		switch {
		case problem.IsStatic:
			// With no constraint, a higher degree gains nothing by itself. A positive factor does (Reznick).
			factor := one
			if spare := (degree - observable.Degree()) / 2; spare > 0 && len(problem.X.All()) == 0 {
				factor = one.Plus(s.powers(statesOf(problem), 2)).Pow(spare)
			}
			functions["factor"] = known(factor)
			p.nonnegative("observable", slack.times(factor), degree, problem.X, problem.Inputs)
		case problem.Question.Traits().Answer == model.AMean:
			functions["v"] = s.function(p, degree, size-s.rate())
			p.nonnegative("mean", slack.minus(s.lie(functions["v"])), 0, problem.X, problem.Inputs)
		default:
			functions["g"], functions["lambda"] = s.function(p, degree, size), known(poly.Constant(lambda))
			s.barrier(p, functions["g"], lambda, problem.X)
			p.nonnegative("observable", slack.minus(functions["g"]), 0, problem.X, problem.Inputs, times)
		}
		return minimise(p, c, functions)
	}
	var trials []*trial
	if !problem.IsStatic && !s.hasHorizon() && problem.Question.Traits().Answer == model.AnExtreme {
		trials = s.overRates(gain, halvings, try)
	}
	if !problem.OverAttractor {
		if t := try(poly.Number{}); t != nil && (len(trials) == 0 || t.least < trials[0].least) {
			trials = slices.Insert(trials, 0, t)
		}
	}
	// A trial with little margin pays for its proof, so the next may prove more.
	var step *check.Step
	proved := math.Inf(1)
	for _, t := range trials[:min(len(trials), mostProofs)] {
		if !(t.least < proved-gain*math.Abs(t.least)) {
			break
		}
		if solution := t.proveNear(t.best, t.interior); solution != nil {
			if c := t.functions["c"].at(solution.values).Coefficient(poly.One).Float(); c < proved {
				step, proved = s.step(check.ByExactBound, solution, t.functions), c
			}
		}
	}
	return step
}

// NoTrajectory looks for a function of some degree that falls at a steady rate, so that no trajectory is bounded.
func (s Search) NoTrajectory(degree int) *check.Step {
	const margin = -10 // the exponent of that rate
	p := s.program(s.Problem.X.All()...)
	v := s.function(p, degree, -s.rate())
	p.nonnegative("none", s.lie(v).neg().minus(known(poly.Constant(powerOfTwo(margin)))), 0, s.Problem.X,
		s.Problem.Inputs)
	if solution := p.prove(); solution != nil {
		return s.step(check.ByExactBound, solution, map[string]form{"v": v})
	}
	return nil
}

// Barrier looks for a polynomial of some degree that parts the trajectories from the unsafe set, on any X.
func (s Search) Barrier(degree int) *check.Step {
	const margin = -10 // the exponent of −g on the unsafe set
	problem := s.Problem
	times, _ := s.times()
	lambdas := []poly.Number{{}}
	for _, slower := range []int{3, 1, 6} {
		lambdas = append(lambdas, powerOfTwo(s.rate()-slower), powerOfTwo(s.rate()-slower).Neg())
	}
	for _, lambda := range lambdas {
		p := s.program(slices.Concat(problem.X.All(), problem.Start.All(), problem.Unsafe.All())...)
		g := s.function(p, degree, 0)
		s.barrier(p, g, lambda, problem.X)
		p.nonnegative("unsafe", g.neg().minus(known(poly.Constant(powerOfTwo(margin)))), 0, problem.Unsafe, s.circles(),
			times)
		if solution := p.prove(); solution != nil {
			return s.step(check.ByExactBarrier, solution,
				map[string]form{"g": g, "lambda": known(poly.Constant(lambda))})
		}
	}
	return nil
}
