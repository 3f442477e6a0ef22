package notation

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/poly"
)

// A passing variable exists only while a text is read. It has one of its first three fields.
type passing struct {
	angle *symbol     // an angle itself, until a sine takes it
	rate  *symbol     // the highest derivative of a state, until its equation is solved
	lift  *model.Lift // a term that is not a polynomial
	uses  []int       // of a lift: an input, an uncertain parameter and time, where it depends on them
}

// pass adds a passing variable. They are numbered after time.
func (t *table) pass(v passing) int {
	t.passing = append(t.passing, v)
	return t.time + len(t.passing)
}

// passingAt returns what a variable stands for, which is nothing if it is the problem's own.
func (t *table) passingAt(variable int) passing {
	if variable <= t.time {
		return passing{}
	}
	return t.passing[variable-t.time-1]
}

func (t *table) angleAt(variable int) *symbol { return t.passingAt(variable).angle }

// parities has 1 for an even function, and −1 for an odd one.
var parities = map[string]int{"abs": 1, "cos": 1, "cosh": 1, "sin": -1, "tan": -1, "sinh": -1, "tanh": -1, "atan": -1}

// apply returns a function of p, by its name in model.Lift or poly.Elementary.
func (r *reader) apply(at place, function string, p poly.Poly) (poly.Poly, bool) {
	c := p.Coefficient(poly.One)
	switch {
	case p.Degree() > 0 && (function == "asin" || function == "acos"):
		r.log.Fault(at, "Where |x| < 1, write asin(x) as atan(x/sqrt(1 - x^2)).",
			"Corral takes asin and acos only of constants.")
		return poly.Poly{}, false
	case p.Degree() > 0:
		if parities[function] == 0 || r.compare(at, p.Terms()[0].Coefficient, poly.Number{}) >= 0 {
			return r.lifted(at, model.Lift{Function: function, Argument: p})
		}
		term, ok := r.lifted(at, model.Lift{Function: function, Argument: p.Neg()})
		return term.Scale(poly.Int(int64(parities[function]))), ok
	case function == "abs" && r.compare(at, c, poly.Number{}) < 0:
		return p.Neg(), true
	case function == "abs" && (c.IsZero() || r.compare(at, c, poly.Number{}) > 0):
		return p, true
	case function == "abs":
		r.log.Fault(at, "Simplify it.", "This constant is too close to 0 to tell its sign.")
		return poly.Poly{}, false
	case !r.spend(at, 4*enclosingWork*weight(c)):
		return poly.Poly{}, false
	}
	value, err := poly.Elementary(function, c)
	if errors.Is(err, poly.ErrTooLarge) {
		r.log.Fault(at, "Change the units.", "The argument of this %s is too large.", function)
	} else if err != nil {
		r.log.Fault(at, "", "%s is not defined at %s.", function, shorten(NumberText(c), 40))
	}
	return poly.Constant(value), err == nil && r.fits(at, value)
}

// raiseTo returns base^exponent, for any exponent.
func (r *reader) raiseTo(at place, base, exponent poly.Poly) (poly.Poly, bool) {
	const mostDenominator = 1000
	ratio, isRational := exponent.Coefficient(poly.One).Rat()
	if exponent.Degree() > 0 || !isRational || ratio.Denom().Cmp(big.NewInt(mostDenominator)) > 0 {
		logarithm, ok := r.apply(at, "log", base)
		if ok {
			exponent, ok = r.times(at, exponent, logarithm)
		}
		if !ok {
			return poly.Poly{}, false
		}
		return r.apply(at, "exp", exponent)
	}
	p, ok := wholeValue(poly.Constant(poly.FromRat(new(big.Rat).SetInt(ratio.Num()))))
	q := int(ratio.Denom().Int64())
	switch {
	case !ok:
		r.log.Fault(at, "", "An exponent may have at most nine digits.")
	case q == 1 && p < 0:
		base, ok = r.invert(at, base)
	case q == 1:
	case base.Degree() == 0:
		if base, ok = r.root(at, base.Coefficient(poly.One), q); ok && p < 0 {
			base, ok = r.invert(at, base)
		}
	case max(p, -p) > q*MaxDegree:
		ok = r.allowsDegree(at, max(p, -p)/q+1)
	case q > 2:
		return r.lifted(at, model.Lift{Function: "power", Argument: base, Exponent: [2]int{p, q}})
	default: // the odd powers of a square root share it
		base, ok = r.lifted(at, model.Lift{Function: "power", Argument: base, Exponent: [2]int{p / max(p, -p), 2}})
	}
	if !ok {
		return poly.Poly{}, false
	}
	return r.raise(at, base, max(p, -p))
}

var half = poly.Constant(poly.Fraction(1, 2))

// root returns the q-th root of c.
func (r *reader) root(at place, c poly.Number, q int) (poly.Poly, bool) {
	if !r.spend(at, enclosingWork*weight(c)) {
		return poly.Poly{}, false
	}
	root, err := c.Power(1, q)
	if err != nil {
		r.log.Fault(at, "", "This is %s root of a negative number.",
			map[bool]string{true: "the square", false: "a"}[q == 2])
	}
	return poly.Constant(root), err == nil && r.fits(at, root)
}

// invert returns 1/p. The rational multiples of one divisor share a lift.
func (r *reader) invert(at place, p poly.Poly) (poly.Poly, bool) {
	if p.Degree() == 0 {
		return r.inverse(at, p.Coefficient(poly.One))
	}
	lead := p.Terms()[0].Coefficient
	if _, isRational := lead.Rat(); !isRational {
		return r.lifted(at, model.Lift{Function: "power", Argument: p, Exponent: [2]int{-1, 1}})
	}
	scale, _ := poly.Int(1).Over(lead)
	key := keyOf(p.Scale(scale))
	if _, known := r.divisors[key]; !known {
		r.divisors[key] = p
	}
	first := r.divisors[key]
	term, ok := r.lifted(at, model.Lift{Function: "power", Argument: first, Exponent: [2]int{-1, 1}})
	return term.Scale(first.Terms()[0].Coefficient.Times(scale)), ok
}

// extremeOf returns the largest or the least argument of a call, by max(a, b) = (a + b + |a − b|)/2.
func (r *reader) extremeOf(call *node, arguments []poly.Poly) (poly.Poly, bool) {
	at, sense := call.Range, map[string]int64{"min": -1, "max": 1}[call.Text]
	extreme := arguments[0]
	for _, next := range arguments[1:] {
		if clamped, ok := r.secondLimit(at, sense, extreme, next); ok {
			extreme = clamped
			continue
		}
		before := extreme
		gap, ok := r.minus(at, before, next)
		if ok {
			gap, ok = r.apply(at, "abs", gap)
		}
		if ok {
			extreme, ok = r.times(at, half, poly.Sum(before, next, gap.Scale(poly.Int(sense))))
		}
		if !ok {
			return poly.Poly{}, false
		}
		if value, limit, ok := partLimit(before, next); ok {
			r.limited[keyOf(extreme)] = limited{value, limit, sense}
		}
	}
	return extreme, true
}

// limited is max(value, limit), or with the sense −1, the least of the two.
type limited struct {
	value poly.Poly
	limit poly.Number
	sense int64
}

// partLimit tells a and b apart, where just one is a constant.
func partLimit(a, b poly.Poly) (value poly.Poly, limit poly.Number, ok bool) {
	if a.Degree() == 0 {
		a, b = b, a
	}
	return a, b.Coefficient(poly.One), a.Degree() > 0 && b.Degree() == 0
}

// secondLimit takes max(low, min(high, x)) as a clamp, so that no absolute value lies inside another.
func (r *reader) secondLimit(at place, sense int64, a, b poly.Poly) (poly.Poly, bool) {
	value, low, ok := partLimit(a, b)
	first := r.limited[keyOf(value)]
	high := first.limit
	if sense < 0 {
		low, high = high, low
	}
	if !ok || first.sense != -sense || r.compare(at, low, high) >= 0 {
		return poly.Poly{}, false
	}
	return r.clamp(at, first.value, low, high)
}

// clamp holds x between two limits: (low + high + |x − low| − |x − high|)/2.
func (r *reader) clamp(at place, x poly.Poly, low, high poly.Number) (poly.Poly, bool) {
	above, aboveOK := r.apply(at, "abs", x.Minus(poly.Constant(low)))
	below, belowOK := r.apply(at, "abs", x.Minus(poly.Constant(high)))
	return half.Times(poly.Sum(poly.Constant(low.Plus(high)), above, below.Neg())), aboveOK && belowOK
}

func keyOf(p poly.Poly) string {
	var key []byte
	for _, term := range p.Terms() {
		key = fmt.Appendf(key, "%x %s;", string(term.Monomial), term.Coefficient)
	}
	return string(key)
}

func liftKey(lift model.Lift) string {
	return fmt.Sprint(lift.Function, lift.Exponent, keyOf(lift.Argument))
}

// lifted returns the variable of a term. Equal terms share one.
func (r *reader) lifted(at place, lift model.Lift) (poly.Poly, bool) {
	if !r.spend(at, 4*totalWeight(lift.Argument)) || !r.inScale(at, lift.Argument) {
		return poly.Poly{}, false
	}
	key := liftKey(lift)
	if variable, known := r.lifts[key]; known {
		return poly.Variable(variable), true
	}
	var uses []int
	for _, variable := range lift.Argument.Variables() {
		v := r.passingAt(variable)
		switch {
		case v.angle != nil:
			return poly.Poly{}, r.bareAngle(at, v.angle)
		case v.rate != nil:
			return poly.Poly{}, r.notLinear(at, v.rate)
		case variable == r.time && !r.hasHorizon() && !r.isForcing(&lift):
			return poly.Poly{}, r.timeless()
		case v.lift == nil:
			v.uses = []int{variable}
		}
		for _, used := range v.uses {
			role := r.roleOf(used)
			if boundedBy[role] != "" && !slices.ContainsFunc(uses, func(u int) bool { return r.roleOf(u) == role }) {
				uses = append(uses, used)
			}
		}
	}
	if len(r.lifts) >= maxLifts {
		return poly.Poly{}, r.refuse(at, "", "A text may have at most %d terms that are not polynomials.", maxLifts)
	}
	lift.At = r.span(at)
	r.lifts[key] = r.pass(passing{lift: &lift, uses: uses})
	return poly.Variable(r.lifts[key]), true
}

// roleOf returns the role of one of the problem's own variables. Time has its role with no horizon too.
func (r *reader) roleOf(variable int) model.Role {
	if variable == r.time {
		return model.Time
	}
	return r.problem.Variables[variable].Role
}

// polynomials returns the places of all polynomials of a problem.
func polynomials(p *model.Problem) []*poly.Poly {
	all := []*poly.Poly{&p.Observable}
	lists := [][]poly.Poly{p.Dynamics}
	for _, set := range []model.Set{p.X, p.Start, p.Target, p.Unsafe, p.Inputs} {
		lists = append(lists, set.Inequalities, set.Equations)
	}
	for _, list := range lists {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	return all
}

// placeLifts gives the problem the lifts that it uses, and the phases of its periodic forcing.
func (r *reader) placeLifts() {
	if len(r.lifts) == 0 {
		return
	}
	p, all := r.problem, polynomials(r.problem)
	isUsed := make([]bool, r.time+1+len(r.passing))
	use := func(q poly.Poly) {
		for _, variable := range q.Variables() {
			isUsed[variable] = true
		}
	}
	for _, q := range all {
		use(*q)
	}
	var terms, forcings []int
	for variable := len(isUsed) - 1; variable > r.time; variable-- {
		if lift := r.passingAt(variable).lift; isUsed[variable] && r.isForcing(lift) {
			forcings = append(forcings, variable)
		} else if isUsed[variable] {
			use(lift.Argument)
			terms = append(terms, variable)
		}
	}
	slices.Reverse(forcings)
	phases, states := r.phasesOf(forcings), len(p.Dynamics)
	images := make([]poly.Poly, len(isUsed))
	for variable := range p.Variables {
		if images[variable] = poly.Variable(variable); variable >= states {
			images[variable] = poly.Variable(variable + 2*len(phases))
		}
	}
	for i, phase := range phases {
		r.putPhase(phase, states+2*i, images)
	}
	for i, variable := range slices.Backward(terms) {
		images[variable] = poly.Variable(len(p.Variables) + 2*len(phases) + len(terms) - 1 - i)
	}
	for _, q := range all {
		*q = r.substituted(r.at("find"), *q, func(variable int) poly.Poly { return images[variable] })
	}
	for _, phase := range phases {
		r.addPhase(phase)
	}
	for _, variable := range slices.Backward(terms) {
		lift := r.passingAt(variable).lift
		lift.Argument = r.substituted(r.at("find"), lift.Argument,
			func(variable int) poly.Poly { return images[variable] })
		p.Variables = append(p.Variables, model.Variable{Role: model.Lifted, Lift: lift})
	}
	r.nameLifts()
}

// substituted returns p with an image in place of each variable.
func (r *reader) substituted(at place, p poly.Poly, image func(variable int) poly.Poly) poly.Poly {
	sum := r.newTotal(at)
	for _, term := range p.Terms() {
		product := poly.Constant(term.Coefficient)
		for variable, exponent := range term.Monomial.Factors() {
			power, _ := r.raise(at, image(variable), exponent)
			product, _ = r.times(at, product, power)
		}
		sum.addAll(product, false)
	}
	return sum.poly()
}

// nameLifts names each lift by its formula, or by its number where that is long.
func (r *reader) nameLifts() {
	const longest = 80
	p := r.problem
	names := p.Names()
	for i := range p.Variables {
		if v := &p.Variables[i]; v.Lift != nil {
			if formula := liftText(v.Lift, names); len(formula) <= longest {
				names[i] = formula
			}
			v.Name, v.TeX = names[i], formulaTeX(names[i])
			if v.Lift.Exponent[1] > 0 {
				names[i] = "(" + names[i] + ")"
			}
		}
	}
}

func liftText(lift *model.Lift, names []string) string {
	switch lift.Exponent {
	case [2]int{-1, 1}:
		if divisor := lift.Argument.Text(names); !strings.ContainsAny(divisor, " */-") {
			return "1/" + divisor
		}
		return "1/(" + lift.Argument.Text(names) + ")"
	case [2]int{1, 2}:
		return "sqrt(" + lift.Argument.Text(names) + ")"
	}
	return lift.Text(names)
}
