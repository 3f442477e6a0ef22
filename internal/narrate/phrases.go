package narrate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

// mostNamed is how many parameters or states a sentence names. The theorem has them all.
const mostNamed = 6

// Digits returns a question's bound to so many significant digits, rounded outward.
func Digits(question model.Question, bound float64, significant int) string {
	if question.Traits().IsLower {
		return decimal.Down(bound, significant)
	}
	return decimal.Up(bound, significant)
}

func (n narrator) bound(digits int) string { return Digits(n.Problem.Question, *n.Bound, digits) }

// qualified starts a sentence with the parameter values and inputs that it holds for, and ends it with a chosen X.
func (n narrator) qualified(sentence string) string {
	if n.has(model.Input) {
		sentence = "whatever the input does, " + sentence
	}
	values := n.parameterValues()
	if len(values) > mostNamed {
		values = append(values[:mostNamed-1], fmt.Sprintf("the %d other parameters as given", len(values)-mostNamed+1))
	}
	if n.has(model.Uncertain) && !n.Problem.Question.AsksForSet() {
		values = append(values, n.everyValue())
	}
	if len(values) > 0 {
		sentence = "for " + listed(values) + ", " + sentence
	}
	if n.ChosenX && strings.Contains(sentence, n.place()) {
		sentence += " " + n.choice()
	}
	return capital(sentence)
}

func (n narrator) everyValue() string {
	names := n.namesOf(model.Uncertain)
	if len(names) == 1 {
		return "every value of " + names[0] + " in its range"
	}
	return "all values of " + listed(names) + " in their ranges"
}

func capital(sentence string) string { return strings.ToUpper(sentence[:1]) + sentence[1:] }

// choice names an X that is not in the text.
func (n narrator) choice() string {
	var sides []string
	for _, g := range n.Problem.X.Inequalities {
		if side, ok := intervalOf(g); ok {
			sides = append(sides, fmt.Sprintf("%s in [%s, %s]",
				n.Problem.Variables[side.variable].Name, notation.NumberText(side.low), notation.NumberText(side.high)))
		}
	}
	if len(sides) > mostNamed || len(sides) < len(n.Problem.X.Inequalities) {
		return "Corral chose " + n.place() + ", which the theorem states."
	}
	return "Corral chose " + n.place() + ": " + strings.Join(sides, ", ") + "."
}

func (n narrator) parameterValues() (values []string) {
	for _, parameter := range n.Problem.Parameters {
		values = append(values, parameter.Name+" = "+notation.NumberText(parameter.Value))
	}
	return values
}

func (n narrator) asTyped() string {
	const claim = "This is a claim about the problem exactly as it was typed"
	if values := n.parameterValues(); len(values) > 0 {
		return claim + ", with " + listed(values) + "."
	}
	return claim + "."
}

func listed(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func namesOf(p *model.Problem, role model.Role) (names []string) {
	for _, variable := range p.Variables {
		if variable.Role == role {
			names = append(names, variable.Name)
		}
	}
	return names
}

func (n narrator) namesOf(role model.Role) []string { return namesOf(n.Problem, role) }
func (n narrator) has(role model.Role) bool         { return len(n.namesOf(role)) > 0 }

// hasX reports whether the states are restricted at all. The circle of an angle does not restrict them.
func (n narrator) hasX() bool {
	return len(n.Problem.X.Inequalities) > 0 || len(n.Problem.X.Equations) > len(n.namesOf(model.Sine))
}

// staying says what a trajectory must do for a claim about its far future to hold, which is nothing where that is "".
func (n narrator) staying(verb string) string {
	switch {
	case !n.hasX() && !n.Unbounded:
		return ""
	case !n.hasX():
		return verb + " bounded"
	case !n.Unbounded:
		return verb + " in " + n.place()
	}
	return verb + " bounded and in X"
}

func (n narrator) hasHorizon() bool { return n.has(model.Time) }

func (n narrator) horizon() string {
	if n.Problem.IsMap {
		return "step " + notation.NumberText(n.Problem.Settings.Horizon)
	}
	return "time " + notation.NumberText(n.Problem.Settings.Horizon)
}

// startSet names the part of the start set that a claim is about.
func (n narrator) startSet() string {
	if n.StartInX || !n.hasX() {
		return "the start set"
	}
	return "the part of the start set in " + n.place()
}

// place names X by its shape, where it has a plain one.
func (n narrator) place() string {
	x, states := n.Problem.X, len(n.Problem.Dynamics)
	sides := map[int]bool{}
	for _, g := range x.Inequalities {
		if variables := g.Variables(); len(variables) == 1 && isRound(g) {
			sides[variables[0]] = true
		}
	}
	switch isBox, isBall := len(sides) == states && len(x.Inequalities) == states,
		len(x.Inequalities) == 1 && isRound(x.Inequalities[0]) && len(x.Inequalities[0].Variables()) == states; {
	case len(x.Equations) > 0:
	case isBox && states == 1:
		return "the interval"
	case isBox:
		return "the box"
	case isBall && states == 2:
		return "the disc"
	case isBall:
		return "the ball"
	}
	return "X"
}

// isRound reports whether p is a quadratic whose terms of degree 2 are a negative multiple of Σx².
func isRound(p poly.Poly) bool {
	if p.Degree() != 2 {
		return false
	}
	variables := p.Variables()
	weight := p.Coefficient(poly.Power(variables[0], 2))
	squares := slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool { return t.Monomial.Degree() < 2 })
	return weight.Float() < 0 && len(squares) == len(variables) &&
		!slices.ContainsFunc(squares, func(t poly.Term) bool {
			return t.Monomial.Breadth() > 1 || !t.Coefficient.Equal(weight)
		})
}

// An interval is the constraint (x − low)(high − x) ≥ 0.
type interval struct {
	variable  int
	low, high poly.Number
}

// intervalOf finds the ends of an interval, where they are as plain as its coefficients.
func intervalOf(g poly.Poly) (side interval, ok bool) {
	variables := g.Variables()
	if len(variables) != 1 || !isRound(g) {
		return side, false
	}
	at := func(degree int) poly.Number { return g.Coefficient(poly.One.WithExponent(variables[0], degree)) }
	scale, err := poly.Int(-1).Over(at(2))
	if err != nil {
		return side, false
	}
	centre := at(1).Times(scale).Times(poly.Fraction(1, 2))
	square := centre.Times(centre).Plus(at(0).Times(scale))
	radius, ok := plainRoot(square)
	return interval{variables[0], centre.Minus(radius), centre.Plus(radius)}, ok
}

// plainRoot returns a square root that is rational, or a rational multiple of π.
func plainRoot(square poly.Number) (poly.Number, bool) {
	for _, unit := range []poly.Number{poly.Int(1), poly.Pi()} {
		ratio, err := square.Over(unit.Times(unit))
		if _, isRational := ratio.Rat(); err != nil || !isRational {
			continue
		}
		root, err := ratio.Sqrt()
		if _, isRational := root.Rat(); err == nil && isRational {
			return root.Times(unit), true
		}
	}
	return poly.Number{}, false
}

// measure names the measure of X by its dimension. An angle, a circle or a sphere has one less than its variables.
func measure(p *model.Problem) string {
	dimension := len(p.Dynamics) - len(p.X.Equations)
	isCurved := len(p.X.Equations) > len(namesOf(p, model.Sine))
	switch {
	case isCurved && dimension == 1:
		return "arc length"
	case isCurved && dimension == 2:
		return "surface area"
	case isCurved:
		return "surface measure"
	case dimension == 1:
		return "length"
	case dimension == 2:
		return "area"
	}
	return "volume"
}

// equilibrium names the equilibrium by a few digits. The theorem has its exact ranges.
func (n narrator) equilibrium() string {
	const digits = 4
	name := "the equilibrium"
	if n.Problem.IsMap {
		name = "the fixed point"
	}
	var values []string
	isOrigin, isExact := true, true
	for i, ends := range n.Equilibrium {
		value := middle(ends)
		switch n.Problem.Variables[i].Role {
		case model.Cosine:
			continue
		case model.Sine:
			value = math.Atan2(value, middle(n.Equilibrium[i+1]))
		}
		text := decimal.Near(value, digits)
		isOrigin = isOrigin && value == 0
		isExact = isExact && ends[0] == ends[1] && decimal.Down(value, digits) == decimal.Up(value, digits)
		values = append(values, n.Problem.Variables[i].Name+" = "+text)
	}
	where := map[bool]string{true: " at ", false: " near "}[isExact]
	switch {
	case len(values) == 0:
		return name
	case isOrigin && len(values) > 1:
		return name + where + "the origin"
	case len(values) > mostNamed:
		return name + " that the theorem states"
	}
	return name + where + strings.Join(values, ", ")
}

// restsAtOrigin reports whether the origin is exactly an equilibrium, and so the only one in the claim's ranges.
func restsAtOrigin(claim *check.Claim) bool {
	p := claim.Problem
	lacksState := func(t poly.Term) bool {
		for variable := range t.Monomial.Factors() {
			return variable >= len(p.Dynamics)
		}
		return true
	}
	missesZero := func(ends [2]float64) bool { return ends[0] > 0 || ends[1] < 0 }
	return claim.Equilibrium != nil && len(namesOf(p, model.Sine)) == 0 &&
		!slices.ContainsFunc(claim.Equilibrium, missesZero) &&
		!slices.ContainsFunc(p.Dynamics, func(f poly.Poly) bool { return slices.ContainsFunc(f.Terms(), lacksState) })
}

// middle returns the middle of a range, or 0 where that is only rounding.
func middle(ends [2]float64) float64 {
	const noise = 1e-3
	if value := ends[0]/2 + ends[1]/2; math.Abs(value) > noise*(ends[1]-ends[0]) {
		return value
	}
	return 0
}

// Abridged joins lines of a problem's text, and leaves out the end of a long list.
func Abridged(lines []string) string {
	const most = 3
	if len(lines) > most {
		lines = append(slices.Clone(lines[:most-1]), "…")
	}
	return strings.Join(lines, "; ")
}
