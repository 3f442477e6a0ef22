package narrate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
)

// A property is what the states of a set question do.
type property struct {
	// does says what such a state does, after "every state in the inner set".
	does func(narrator) string
	// outerOnly is the sentence where there is no inner set.
	outerOnly func(narrator) string
	// condition gives the same in symbols, as lines of a theorem.
	condition func(narrator) []string
	claims    func(narrator) []string
	caveats   func(narrator) []string
}

var invariant = property{
	does:      func(n narrator) string { return "stays in " + n.place() + " for ever" },
	outerOnly: func(n narrator) string { return n.startsInOuter("stays in " + n.place()) },
	condition: func(narrator) []string { return []string{`@x(t) \in @X \text{ for all } @t \ge 0`} },
	claims:    nothing,
	caveats:   nothing,
}

var attractor = property{
	does: func(n narrator) string { return "lies on " + n.attractor() },
	outerOnly: func(n narrator) string {
		if n.Global {
			return "the global attractor, which every trajectory approaches, lies in " + n.outer + "."
		}
		return "every trajectory" + n.everInX() + " lies in " + n.outer + "."
	},
	condition: func(n narrator) []string { return []string{n.everInXTeX()} },
	claims: func(n narrator) []string {
		return when(n.Global, "Every trajectory, wherever it starts, approaches the attractor.")
	},
	caveats: func(n narrator) []string {
		return when(!n.Global && n.hasX(), "Nothing is said of an attractor that X cuts, or that lies outside X.")
	},
}

var attraction = property{
	does:      narrator.arrives,
	outerOnly: func(n narrator) string { return n.startsInOuter(n.arrives()) },
	condition: func(n narrator) []string {
		if n.Problem.Settings.Arrival == model.AnyTime {
			return []string{`@x(s) \text{ is in the target for some } 0 \le @s \le @H,`,
				`\text{and } @x(t) \in @X \text{ for } 0 \le @t \le @s`}
		}
		return []string{`@x(H) \text{ is in the target,}`, `\text{and } @x(t) \in @X \text{ for } 0 \le @t \le @H`}
	},
	claims: nothing,
	caveats: func(narrator) []string {
		return []string{"The set is not a basin of attraction: nothing is said of later times."}
	},
}

var basin = property{
	does:      narrator.converges,
	outerOnly: func(n narrator) string { return n.startsInOuter(n.converges()) },
	condition: func(narrator) []string {
		return []string{`@x(t) \in @X \text{ for all } @t \ge 0,`, `\text{and } @x(t) \to @x*`}
	},
	claims: nothing,
	caveats: func(n narrator) []string {
		return when(n.Verdict != check.Invariant,
			"A trajectory that leaves X does not count, even if it returns and converges.")
	},
}

func (n narrator) startsInOuter(does string) string {
	return "every trajectory that " + does + " starts in " + n.outer + "."
}

func (n narrator) arrives() string {
	if n.Problem.Settings.Arrival == model.AnyTime {
		return "reaches the target by " + n.horizon() + " without leaving " + n.place()
	}
	return "is in the target at " + n.horizon() + " without having left " + n.place()
}

func (n narrator) converges() string {
	return "stays in " + n.place() + " and converges to " + n.equilibrium()
}

// everInX restricts a trajectory to those that make up the attractor.
func (n narrator) everInX() string {
	if staying := n.staying("stays"); staying != "" {
		return " that " + staying + " for all past and future time"
	}
	return " that exists for all past and future time"
}

func (n narrator) everInXTeX() string {
	if n.Global || !n.hasX() {
		return `@x(t) \text{ is bounded for } @t \in @R`
	}
	if n.Unbounded {
		return `@x(t) \in @X \text{ is bounded for } @t \in @R`
	}
	return `@x(t) \in @X \text{ for all } @t \in @R`
}

func (n narrator) attractor() string {
	if n.Global {
		return "the global attractor"
	}
	return "a trajectory" + n.everInX()
}

func (p property) wording() wording {
	return wording{sentence: p.sentence, theorem: p.theorem, claims: p.allClaims, caveats: p.allCaveats}
}

// sentence takes care with uncertain parameters. A set holds the states that do what is asked for
// all their values, so a state outside the outer set may well do it for some.
func (p property) sentence(n narrator) string {
	does, again := p.does(n), " does. "
	if n.has(model.Uncertain) {
		does, again = does+" for "+n.everyValue(), " does so for them all. "
	}
	switch {
	case n.isAllOfX():
		return "no trajectory leaves " + n.place() + ", so every state in it " + does + "."
	case HasInner(n.Claim):
		return "every state in " + n.inner + " " + does + ", and none outside " + n.outer + again + n.between()
	case n.has(model.Uncertain):
		return "every state that " + does + " is in " + n.outer + ". " + n.atMost()
	case n.has(model.Input) && n.Problem.Settings.Effort > 0:
		return p.outerOnly(n) + " " + n.atMost() + " " + noInnerYet
	}
	return p.outerOnly(n) + " " + n.atMost()
}

const noInnerYet = "With an input there is no inner set yet."

func (n narrator) isAllOfX() bool {
	return n.Problem.Question == model.Invariant && n.Verdict == check.Invariant
}

const fewestDigits, mostDigits = 3, 6

// digitsBetween are enough to tell two numbers apart.
func digitsBetween(low, high float64) int {
	digits := fewestDigits
	for digits < mostDigits && high-low < high*math.Pow10(1-digits) {
		digits++
	}
	return digits
}

func (n narrator) between() string {
	if n.Inner == nil {
		return fmt.Sprintf("The %s is at most %s.", measure(n.Problem), n.bound(fewestDigits))
	}
	digits := digitsBetween(*n.Inner, *n.Bound)
	low, high := decimal.Down(*n.Inner, digits), n.bound(digits)
	if low == high {
		return fmt.Sprintf("The %s is %s.", measure(n.Problem), low)
	}
	return fmt.Sprintf("The %s is between %s and %s.", measure(n.Problem), low, high)
}

// SlightGain is the share by which a bound must beat the trivial one to count as better.
const SlightGain = 1e-4

// atMost sets the bound on the outer set beside the measure of X.
func (n narrator) atMost() string {
	name, digits := measure(n.Problem), digitsBetween(*n.Bound, n.Whole)
	switch fills := *n.Bound >= n.Whole*(1-SlightGain); {
	case n.Whole == 0:
		return fmt.Sprintf("Its %s is at most %s.", name, n.bound(fewestDigits))
	case fills && n.WholeIsX:
		return fmt.Sprintf("The bound on its %s is no better than the whole of %s, %s.",
			name, n.place(), decimal.Near(n.Whole, fewestDigits))
	case fills:
		return fmt.Sprintf("The bound on its %s is no better than the whole of a set that encloses X, %s.",
			name, decimal.Near(n.Whole, fewestDigits))
	case n.WholeIsX:
		return fmt.Sprintf("Its %s is at most %s of %s.", name, n.bound(digits), decimal.Near(n.Whole, digits))
	}
	return fmt.Sprintf("Its %s is at most %s of the %s of a set that encloses X.",
		name, n.bound(digits), decimal.Near(n.Whole, digits))
}

func (p property) allClaims(n narrator) []string {
	name := measure(n.Problem)
	claims := []string{fmt.Sprintf("The %s of the outer set is at most %s.", name, n.bound(theoremDigits))}
	if IsOneRelaxation(n.Claim) {
		claims[0] += " All this holds for the larger set {w ≥ 1} too."
		claims = append(claims, when(len(n.Relaxation.Parts) > 1, fmt.Sprintf(
			"The set is the intersection of %d sets, one for each subsystem, and the bound is the least of theirs.",
			len(n.Relaxation.Parts)))...)
	}
	if HasInner(n.Claim) && n.Inner != nil {
		claims = append(claims,
			fmt.Sprintf("The %s of the inner set is at least %s.", name, decimal.Down(*n.Inner, theoremDigits)))
	}
	return append(claims, p.claims(n)...)
}

func (p property) allCaveats(n narrator) []string {
	own := append(p.caveats(n), when(n.has(model.Uncertain) && !n.isAllOfX(),
		"A state outside the outer set may do what is asked for some values of the uncertain parameters.")...)
	switch {
	case n.isAllOfX():
		return own
	case HasInner(n.Claim):
		return append([]string{"Of a state between the two sets, nothing is promised."}, own...)
	}
	return slices.Concat([]string{
		"Of a state inside the outer set, nothing is promised.",
		"The bound is an upper bound, and not the " + measure(n.Problem) + " of the true set.",
	}, when(n.has(model.Input), noInnerYet), own)
}

func (p property) theorem(n narrator) []string {
	condition := p.condition(n)
	always := when(n.has(model.Uncertain), `\text{for all values of the constants,}`)
	if condition = slices.Concat(always, condition); always == nil {
		condition[0] = `\text{If } ` + condition[0]
	} else {
		condition[0] = `\text{If, } ` + condition[0]
	}
	condition[len(condition)-1] += ","
	lines := slices.Concat(condition, []string{`\text{then } @x(0) \in @S, \text{ where}`}, n.outerLines())
	if HasInner(n.Claim) {
		converse := slices.Concat(always, p.condition(n))
		converse[len(converse)-1] += "."
		opening := `\text{If } @x(0) \in @I, \text{ then}`
		if n.Problem.Question == model.Attractor {
			opening = `\text{Each point of } @I \text{ is } @x(0) \text{ where}`
		}
		lines = slices.Concat(lines, []string{opening}, converse, n.innerLines())
	}
	return n.written(lines...)
}

func (n narrator) measureTeX() string {
	return `\operatorname{` + strings.ReplaceAll(measure(n.Problem), " ", `\,`) + `}`
}

// outerLines define the outer set, and bound its measure.
func (n narrator) outerLines() []string {
	bound := ""
	if n.Bound != nil {
		bound = ` \le ` + decimal.TeX(n.bound(theoremDigits)) + "."
	}
	if !IsOneRelaxation(n.Claim) {
		return append([]string{n.outerTeX()}, when(bound != "", n.measureTeX()+"(@S)"+bound)...)
	}
	mark, every, arguments := "", "", "(@x)"
	if len(n.Relaxation.Parts) > 1 {
		mark, every = "^{(@k)}", `\text{ for all } @k`
	}
	if n.hasHorizon() {
		arguments = "(0, @x)"
	}
	condition := "@v" + mark + arguments + ` \ge 0`
	if n.Problem.Question == model.Attractor {
		condition = "@v_1" + mark + `(@x) \ge 0,\ @v_2` + mark + `(@x) \ge 0`
	}
	return []string{
		`@S = \{@x \in @X : ` + condition + every + `\},`,
		`@S \subseteq @W = \{@x \in @X : @w` + mark + `(@x) \ge 1` + every + `\},`,
		n.measureTeX() + `(@S) \le ` + n.measureTeX() + "(@W)" + bound,
	}
}

func (n narrator) outerTeX() string {
	if len(n.Outer.Cuts)+len(n.Outer.Conditions) == 0 {
		return `@S = @X,`
	}
	return `@S = \{@x \in @X : @g_{@k}(@x) \ge 0 \text{ for all } @k\},`
}

func (n narrator) innerLines() []string {
	lines := []string{`\text{Here } @I = \bigcup_{@j} \{@x \in @X : @h_{@j,@k}(@x) \ge 0 \text{ for all } @k\}.`}
	if n.Inner != nil {
		lines = append(lines, n.measureTeX()+`(@I) \ge `+decimal.TeX(decimal.Down(*n.Inner, theoremDigits))+".")
	}
	return lines
}
