package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

// A narrator puts one result into words.
type narrator struct {
	*Result
	problem *model.Problem
	region  *region.Region
}

// describe writes the Statement of a result and, where it has a bound, its Reason, Advice and Warnings.
func (r *Result) describe(p *model.Problem, area *region.Region) {
	n := narrator{r, p, area}
	r.Statement = Statement{Title: p.Title, Question: string(p.Question)}
	if p.Question.AsksForSet() {
		r.Measure, r.Whole = n.measure(), area.Enclosure.Volume.Float()
	}
	r.Sentence, r.Caption = n.sentence("the outer set"), n.sentence("the blue set")
	if r.Status == Failed {
		return
	}
	r.Theorem, r.Claims, r.Caveats = n.theorem(), n.claims(), n.caveats()
	r.Reason, r.Advice, r.Warnings = n.whyNotProved(), n.advice(), n.warnings()
}

// sentence states the answer. set is how it refers to the outer set.
func (n narrator) sentence(set string) string {
	switch {
	case n.Status != Failed && n.problem.Question.AsksForSet():
		return n.qualified(n.membership(set)) + " " + n.volume()
	case n.Status != Failed:
		return n.qualified(n.inequality())
	case n.NoTrajectory && n.region.Bounded():
		return n.qualified("no trajectory stays in " + n.place() + " for ever, so there is no mean to bound.")
	case n.NoTrajectory:
		return n.qualified("no trajectory appears to " + n.staying("stay") + ", so there is no mean to bound.")
	}
	return "No bound was found."
}

// qualified starts a claim with the parameter values and inputs that it holds for.
func (n narrator) qualified(claim string) string {
	const mostNamed = 6 // the claims name them all
	if len(n.region.Inputs) > 0 {
		claim = "whatever the input does, " + claim
	}
	if values := n.parameterValues(); len(values) > mostNamed {
		claim = fmt.Sprintf("for %s and the %d other parameters as given, %s", strings.Join(values[:mostNamed-1], ", "), len(values)-mostNamed+1, claim)
	} else if len(values) > 0 {
		claim = "for " + listed(values) + ", " + claim
	}
	return strings.ToUpper(claim[:1]) + claim[1:]
}

func (n narrator) parameterValues() []string {
	values := make([]string, len(n.problem.Parameters))
	for i, parameter := range n.problem.Parameters {
		values[i] = parameter.Name + " = " + notation.NumberText(parameter.Value)
	}
	return values
}

func listed(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func (n narrator) membership(set string) string {
	staying := "every trajectory that stays in " + n.place()
	switch {
	case n.problem.Question == model.Invariant:
		return staying + " starts in " + set + "."
	case n.problem.Question == model.Attractor:
		return staying + " for all past and future time lies in " + set + "."
	case n.problem.Settings.Arrival == model.AnyTime:
		return staying + " and reaches the target by " + n.horizon() + " starts in " + set + "."
	}
	return staying + " and is in the target at " + n.horizon() + " starts in " + set + "."
}

func (n narrator) volume() string {
	const fewestDigits, mostDigits = 3, 6
	whole := decimal.Near(n.Whole, fewestDigits)
	switch {
	case !n.region.Enclosure.IsX:
		return fmt.Sprintf("Its %s is at most %s.", n.Measure, n.Digits(fewestDigits))
	case n.fillsEnclosure():
		return fmt.Sprintf("The bound on its %s is no better than the whole of %s, %s.", n.Measure, n.place(), whole)
	}
	digits := fewestDigits
	for digits < mostDigits && n.Whole-*n.Bound < n.Whole*math.Pow10(1-digits) {
		digits++ // enough to tell the two numbers apart
	}
	return fmt.Sprintf("Its %s is at most %s of %s.", n.Measure, n.Digits(digits), decimal.Near(n.Whole, digits))
}

// slightGain is the share by which a bound must beat the trivial one to count as better.
const slightGain = 1e-4

func (n narrator) fillsEnclosure() bool { return *n.Bound >= n.Whole*(1-slightGain) }

func (n narrator) inequality() string {
	const digits = 5
	verb, side := " is", " at most "
	if n.Status == Numerical {
		verb = " appears to be"
	}
	if isLower(n.problem.Question) {
		side = " at least "
	}
	claim := n.problem.ObservableText + verb + side + n.Digits(digits)
	if isMean(n.problem.Question) {
		return "the long-time mean of " + claim + " on every trajectory that " + n.staying("stays") + "."
	}
	var limits []string
	if n.hasHorizon() {
		limits = append(limits, "up to "+n.horizon())
	}
	if n.hasX() {
		limits = append(limits, "until the trajectory first leaves "+n.place())
	}
	if limits == nil {
		return "along every trajectory from the start set, " + claim + " at all times."
	}
	return "along every trajectory from the start set, " + claim + ", " + listed(limits) + "."
}

// staying says what a trajectory must do for its mean to be bounded.
func (n narrator) staying(verb string) string {
	switch {
	case n.region.Bounded():
		return verb + " in " + n.place() + " for ever"
	case n.hasX():
		return verb + " bounded and in X for ever"
	}
	return verb + " bounded"
}

func (n narrator) hasHorizon() bool { return n.region.Time >= 0 }

// hasX reports whether the text restricts the states at all. The circle of an angle does not.
func (n narrator) hasX() bool {
	return len(n.problem.X.Inequalities) > 0 || len(n.problem.X.Equations) > n.angles()
}

func (n narrator) angles() int {
	count := 0
	for _, variable := range n.problem.Variables {
		if variable.Role == model.Sine {
			count++
		}
	}
	return count
}

func (n narrator) horizon() string {
	if n.problem.IsMap {
		return "step " + notation.NumberText(n.problem.Settings.Horizon)
	}
	return "time " + notation.NumberText(n.problem.Settings.Horizon)
}

// place names X by its shape, where it has a plain one.
func (n narrator) place() string {
	x, states := n.problem.X, len(n.region.States)
	isInterval := func(c region.Constraint) bool { return len(c.Poly.Variables()) == 1 && c.Poly.Degree() == 2 }
	switch {
	case !n.region.Bounded() || len(x.Equations) > 0:
	case len(x.Inequalities) == states && !slices.ContainsFunc(n.region.X, func(c region.Constraint) bool { return !isInterval(c) }):
		if states == 1 {
			return "the interval"
		}
		return "the box"
	case len(x.Inequalities) == 1 && isRound(x.Inequalities[0]):
		if states == 2 {
			return "the disc"
		}
		return "the ball"
	}
	return "X"
}

// measure names the measure of X by its dimension. An angle, a circle or a sphere has one dimension less than variables.
func (n narrator) measure() string {
	dimension := len(n.region.States) - len(n.problem.X.Equations)
	isCurved := len(n.problem.X.Equations) > n.angles()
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

// isRound reports whether p is a quadratic whose terms of degree 2 are a multiple of Σx².
func isRound(p poly.Poly) bool {
	if p.Degree() != 2 {
		return false
	}
	variables := p.Variables()
	weight := p.Coefficient(poly.Power(variables[0], 2))
	for _, variable := range variables {
		p = p.Minus(poly.New(poly.Term{Monomial: poly.Power(variable, 2), Coefficient: weight}))
	}
	return p.Degree() < 2
}
