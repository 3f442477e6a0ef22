package exact

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
)

// A study looks for the verdict on one equilibrium. Its problem has that at the origin.
type study struct {
	Search
	typed  *model.Problem
	point  []poly.Number
	states []int
}

// A finding is a function V, with what the checker makes of it.
type finding struct {
	v     poly.Poly
	reach reach
	step  check.Step
	claim *check.Claim
}

// A reach is the ball, in the scaled variables, on which V is asked to work. Its radius is 2^reach.
type reach int

// everywhere is the reach of the whole space.
const everywhere reach = math.MaxInt

// strength orders findings by their verdicts, and then puts one that needs no invariance principle first.
func (f *finding) strength() int {
	if f == nil {
		return 0
	}
	order := []check.Verdict{"", check.Stable, check.AsymptoticallyStable, check.GloballyStable, check.Unstable}
	strength := 2 * slices.Index(order, f.claim.Verdict)
	if f.claim.Lyapunov.ByInvariance {
		strength--
	}
	return strength
}

func (f *finding) settles() bool { return f != nil && f.claim.Verdict != check.Stable }

// A judge returns what a function V proves on a ball, or nil.
type judge func(v poly.Poly, r reach) *finding

// A family has the monomials from which V is made.
type family []poly.Monomial

// Stability looks for the strongest verdict on an exact equilibrium, by a short function of at most some degree.
// isAlone says that no other equilibrium is known, which would rule out a global verdict.
func (s Search) Stability(point []poly.Number, degree int, isAlone bool) *check.Step {
	t := &study{Search{s.about(point), s.Scale, s.Budget}, s.Problem, point, statesOf(s.Problem)}
	t.Scale = t.Balanced()
	growth, noise := t.growth()
	var best *finding
	if growth <= noise {
		best = t.stable(degree, isAlone && len(t.Problem.X.Equations) == 0, growth < -noise)
	}
	if best == nil && growth >= -noise {
		best = t.unstable(degree, growth, growth > noise)
	}
	if best == nil {
		return nil
	}
	return &best.step
}

// growth returns the largest real part of an eigenvalue of L on linear functions, with how near to 0 says nothing.
// For a map it is the largest modulus, less 1. An input counts as 0, and an angle moves only along its circle.
func (t *study) growth() (growth, noise float64) {
	tangents := t.tangents()
	jacobian, size := mat.NewDense(len(tangents), len(tangents), nil), 0.0
	for a, row := range tangents {
		for b, column := range tangents {
			for _, i := range row.unknowns() {
				for _, j := range column.unknowns() {
					slope := t.Problem.Dynamics[i].Coefficient(poly.Power(j, 1)).Times(row[i]).Times(column[j]).Float()
					jacobian.Set(a, b, jacobian.At(a, b)+slope)
				}
			}
		}
	}
	var eigen mat.Eigen
	if len(t.Problem.Variables) > len(t.states) || !eigen.Factorize(jacobian, mat.EigenNone) {
		return 0, 0
	}
	growth = math.Inf(-1)
	for _, value := range eigen.Values(nil) {
		if size = max(size, cmplx.Abs(value)); t.Problem.IsMap {
			value = complex(cmplx.Abs(value)-1, 0)
		}
		growth = max(growth, real(value))
	}
	const rounding = 1e-14
	return growth, rounding * size
}

// tangents returns a unit vector for each way in which the states can move.
func (t *study) tangents() (tangents []vector) {
	for _, i := range t.states {
		switch t.Problem.Variables[i].Role {
		case model.State:
			tangents = append(tangents, vector{i: poly.Int(1)})
		case model.Sine:
			tangents = append(tangents, vector{i: t.point[i+1], i + 1: t.point[i].Neg()})
		}
	}
	return tangents
}

// families yields the families of V, the simplest first: at each degree the powers of single states, then all terms.
func (t *study) families(highest int) iter.Seq[family] {
	return func(yield func(family) bool) {
		for degree := 2; degree <= highest && countMonomials(len(t.states), degree/2) <= mostMonomials; degree += 2 {
			var powers family
			for _, i := range t.states {
				powers = append(powers, reducedMonomials(t.Problem, []int{i}, degree)[1:]...)
			}
			slices.SortFunc(powers, poly.Compare)
			if !yield(powers) {
				return
			}
			const stepsPerTerm = 100 // to state a program
			seconds := stepsPerTerm * countMonomials(len(t.states), degree) * exactSeconds
			if len(t.states) > 1 && t.Budget.spend(seconds) &&
				!yield(reducedMonomials(t.Problem, t.states, degree)[1:]) {
				return
			}
		}
	}
}

// on returns the search at the scale of a ball, and the polynomial that is at least zero in it.
func (t *study) on(r reach) (Search, poly.Poly) {
	if r == everywhere {
		return t.Search, one
	}
	s := Search{t.Problem, slices.Clone(t.Scale), t.Budget}
	for _, i := range t.states {
		s.Scale[i] += int(r)
	}
	within, _ := whole(one.Minus(s.powers(t.states, 2)))
	return s, within
}

// A proposer returns a program for a function V of a family, on a ball.
type proposer func(f family, r reach) (*program, form)

// best returns what the function of the greatest rank in a family proves.
func (t *study) best(propose proposer, judge judge, f family, r reach) *finding {
	p, v := propose(f, r)
	if solution := p.prove(); solution != nil && !v.at(solution.values).IsZero() {
		return judge(v.at(solution.values), r)
	}
	return nil
}

// shortened returns a finding as strong as the given one, with as few digits and terms as it finds.
func (t *study) shortened(propose proposer, judge judge, found *finding) *finding {
	const mostTerms = 16 // that are tried without
	found = t.withFewDigits(propose, judge, found)
	f, fewest := family(found.v.Support()), found
	for k := len(f) - 1; k >= 0 && len(f) > 1 && len(f) <= mostTerms; k-- {
		fewer := slices.Delete(slices.Clone(f), k, k+1)
		if next := t.best(propose, judge, fewer, found.reach); next.strength() >= found.strength() {
			f, fewest = fewer, next
		}
	}
	if fewest == found {
		return found
	}
	return t.withFewDigits(propose, judge, fewest)
}

func (t *study) withFewDigits(propose proposer, judge judge, found *finding) *finding {
	p, v := propose(found.v.Support(), found.reach)
	x := p.interior()
	for _, steps := range []float64{1, 2, 3, 4, 5, 6, 8, 10, 20, 50, 100, 1e3, 1e4, 1e6} {
		if x == nil || len(v) == 0 {
			break
		}
		if next := judge(p.coarsely(x, v, steps), found.reach); next.strength() >= found.strength() {
			return next
		}
	}
	return found
}

// coarsely rounds a function of a homogeneous program to whole numbers, of which the largest is about steps.
func (p *program) coarsely(x *point, v form, steps float64) poly.Poly {
	largest := 0
	unit := func(unknown int) poly.Number {
		if _, isOfV := v[unknown]; !isOfV {
			unknown = largest
		}
		return v[unknown].Terms()[0].Coefficient
	}
	for unknown := 1; unknown < len(x.values); unknown++ {
		_, isOfV := v[unknown]
		if isOfV && (largest == 0 || math.Abs(x.values[unknown]) > math.Abs(x.values[largest])) {
			largest = unknown
		}
	}
	values := vector{}
	for unknown := 1; unknown < len(x.values); unknown++ {
		ratio := unit(unknown).Float() / unit(largest).Float()
		coefficient := x.values[unknown] / math.Abs(x.values[largest]) * steps * ratio
		value, _ := onDecimalGrid(coefficient, int(math.Trunc(math.Log10(ratio))), math.Round).Over(unit(unknown))
		values.add(unknown, value)
	}
	p.solved.complete(values)
	short, _ := whole(v.at(values))
	return short
}

// quadratic solves LV − λV = ±|y|² exactly for the linear part, however near to singular that is. It is 0 if it cannot.
func (t *study) quadratic(lambda poly.Number, sign int64) poly.Poly {
	if len(t.Problem.X.Equations) > 0 || len(t.Problem.Variables) > len(t.states) {
		return poly.Poly{}
	}
	linear := *t.Problem
	linear.Dynamics = nil
	for _, f := range t.Problem.Dynamics {
		linear.Dynamics = append(linear.Dynamics, partOfDegree(f, 1))
	}
	v, equations, solved := form{}, rows{}, echelon{}
	for k, m := range poly.Monomials(t.states, 2)[1+len(t.states):] {
		v[k+1] = monomial(m)
		equations.add(k+1, lie(&linear, v[k+1]).Minus(v[k+1].Scale(lambda)))
	}
	equations.add(0, t.powers(t.states, 2).Scale(poly.Int(-sign)))
	for _, m := range equations.shortestFirst() {
		if !solved.add(equations[m], largestPivot, t.Budget) {
			return poly.Poly{}
		}
	}
	values := vector{0: poly.Int(1)}
	solved.complete(values)
	q, _ := whole(v.at(values))
	return q
}

func partOfDegree(q poly.Poly, degree int) poly.Poly {
	return poly.New(slices.DeleteFunc(slices.Clone(q.Terms()),
		func(t poly.Term) bool { return t.Monomial.Degree() != degree })...)
}

// onSomeBall returns what V proves on the first of ever smaller balls that settles the verdict.
func onSomeBall(judge judge, v poly.Poly) *finding {
	const smallest, stride = -120, 4
	for r := reach(0); r >= smallest && !v.IsZero(); r -= stride {
		if found := judge(v, r); found.settles() {
			return found
		}
	}
	return nil
}

// nonnegative proves that a known polynomial is at least zero on a set, with as many terms in its floor as it can have.
func (s Search) nonnegative(q poly.Poly, degree int, sets ...model.Set) (id identity, holds bool) {
	isFloor := !slices.ContainsFunc(q.Terms(), func(t poly.Term) bool {
		return t.Coefficient.Float() < 0 || !(symmetry{}).holds(t.Monomial)
	})
	evident := identity{floor: q.Support()}
	if isFloor && (q.IsZero() || isDefinite(evident.floor, statesOf(s.Problem))) {
		return evident, true
	}
	p := newProgram(s.Scale, symmetry{}.with(q).with(meet(sets...).Inequalities...), s.Budget)
	for _, h := range meet(sets...).Equations {
		if !h.IsZero() {
			p.symmetry = p.symmetry.with(h.Times(monomial(h.Support()[0])))
		}
	}
	p.nonnegative("q", known(q), degree, sets...)
	if solution := p.prove(); solution != nil {
		id = solution.identities["q"]
		if !isFloor || isDefinite(id.floor, statesOf(s.Problem)) {
			return id, true
		}
	}
	return evident, isFloor
}

func isDefinite(floor []poly.Monomial, states []int) bool {
	return !slices.ContainsFunc(states, func(i int) bool {
		return !slices.ContainsFunc(floor, func(m poly.Monomial) bool { return check.Radical(m) == poly.Power(i, 1) })
	})
}

// checked hands the checker a step about the equilibrium, and returns what it finds, or nil.
func (t *study) checked(argument check.Argument, r reach, functions map[string]poly.Poly,
	identities map[string]identity) *finding {
	names := t.Problem.Names()
	for i, x := range t.point {
		functions["at "+names[i]] = poly.Constant(x)
	}
	step := (&solution{identities: identities}).step(argument, names, functions)
	chain, err := check.Begin(t.typed).With(step)
	if err != nil {
		return nil
	}
	return &finding{functions["V"], r, step, &chain.Claim}
}
