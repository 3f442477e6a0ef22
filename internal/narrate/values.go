package narrate

import (
	"slices"

	"corral/internal/decimal"
	"corral/internal/model"
)

// extreme words max and min: from a start set, over the attractor or, with no dynamics, over X.
var extreme = wording{
	sentence: func(n narrator) string {
		switch {
		case n.Problem.IsStatic && n.hasX():
			return "at every point of " + n.place() + ", " + n.inequality() + "."
		case n.Problem.IsStatic:
			return "at every point, " + n.inequality() + "."
		case n.Problem.OverAttractor && n.Global:
			return "on the global attractor, " + n.inequality() + "."
		case n.Problem.OverAttractor:
			return "along every trajectory" + n.everInX() + ", " + n.inequality() + "."
		}
		opening := "along every trajectory from " + n.startSet() + ", " + n.inequality()
		limits := slices.Concat(when(n.hasHorizon(), "up to "+n.horizon()),
			when(n.mayLeave(), "until the trajectory first leaves "+n.place()))
		if limits == nil && n.Unbounded {
			return opening + " for as long as the trajectory exists."
		} else if limits == nil {
			return opening + " at all times."
		}
		return opening + ", " + listed(limits) + "."
	},
	theorem: func(n narrator) []string {
		var lines []string
		switch {
		case n.Problem.IsStatic:
			lines = []string{`\text{For every } @x \in @X,`}
		case n.Problem.OverAttractor:
			lines = []string{`\text{If } ` + n.everInXTeX() + ",", `\text{then at every time } @t,`}
		default:
			lines = slices.Concat(n.startTeX(),
				when(n.mayLeave(), `\text{and } @x(s) \in @X \text{ for } 0 \le @s \le @t,`),
				[]string{`\text{then at time } ` + n.timesTeX() + ","})
		}
		return append(n.written(lines...), n.polyTeX(n.Problem.Observable)+n.relation()+".")
	},
	claims: func(n narrator) []string { return n.containment() },
	caveats: func(n narrator) []string {
		switch {
		case n.Problem.IsStatic:
			return []string{"No point need come near the bound."}
		case n.Problem.OverAttractor:
			return slices.Concat([]string{notAttained, "Nothing is said of a trajectory on its way to the attractor."},
				attractor.caveats(n))
		}
		return append([]string{notAttained}, n.limitsFromStart()...)
	},
}

const notAttained = "No trajectory need come near the bound."

var mean = wording{
	sentence: func(n narrator) string {
		sentence, staying := "the long-time mean of "+n.inequality()+" on every trajectory", n.staying("stays")
		switch {
		case n.Global || staying == "":
			return sentence + "."
		case n.hasX():
			return sentence + " that " + staying + " for ever."
		}
		return sentence + " that " + staying + "."
	},
	theorem: func(n narrator) []string {
		condition := `\text{If } @x(t) \in @X \text{ for all } @t \ge 0, \text{ then}`
		switch {
		case n.Global || n.staying("stays") == "":
			condition = `\text{For every trajectory,}`
		case !n.hasX():
			condition = `\text{If } @x(t) \text{ is bounded for } @t \ge 0, \text{ then}`
		case n.Unbounded:
			condition = `\text{If } @x(t) \in @X \text{ is bounded for } @t \ge 0, \text{ then}`
		}
		limit, observable := `\limsup`, `\left(`+n.polyTeX(n.Problem.Observable)+`\right)`
		if n.Problem.Question.Traits().IsLower {
			limit = `\liminf`
		}
		total := `\int_0^{@T} ` + observable + `\, d@t`
		if n.Problem.IsMap {
			total = `\sum_{@t=0}^{@T-1} ` + observable
		}
		return n.written(condition, limit+`_{@T \to \infty} \frac{1}{@T} `+total+n.relation()+".")
	},
	claims: nothing,
	caveats: func(n narrator) []string {
		staying := n.staying("stays")
		return slices.Concat([]string{notAttained, "Nothing is said of a mean over a finite time."},
			when(!n.Global && staying != "", "Nothing is said of whether any trajectory "+staying+"."))
	},
}

// noTrajectory is the sentence of a claim about none.
func (n narrator) noTrajectory() string {
	lacking := "attractor"
	if n.Problem.Question.Traits().Answer == model.AMean {
		lacking = "mean"
	}
	return "no trajectory " + n.staying("stays") + " for ever, so there is no " + lacking + " to bound."
}

func (n narrator) inequality() string {
	const digits = 5
	if n.Problem.Question.Traits().IsLower {
		return n.Problem.ObservableText + " is at least " + n.bound(digits)
	}
	return n.Problem.ObservableText + " is at most " + n.bound(digits)
}

// relation is the right-hand side of the claim about an observable.
func (n narrator) relation() string {
	if n.Problem.Question.Traits().IsLower {
		return ` \ge ` + decimal.TeX(n.bound(theoremDigits))
	}
	return ` \le ` + decimal.TeX(n.bound(theoremDigits))
}

// mayLeave reports whether a claim about the trajectories from the start set ends where they leave X.
func (n narrator) mayLeave() bool { return n.hasX() && !n.Contained }

func (n narrator) startTeX() []string {
	if n.StartInX || !n.hasX() {
		return []string{`\text{If } @x(0) \text{ is in the start set,}`}
	}
	return []string{`\text{If } @x(0) \text{ is in the start set and in } @X,`}
}

func (n narrator) timesTeX() string {
	if n.hasHorizon() {
		return `0 \le @t \le @H`
	}
	return `@t \ge 0`
}

func (n narrator) containment() []string {
	claim := "No trajectory from " + n.startSet() + " leaves " + n.place()
	if n.hasHorizon() {
		claim += " by " + n.horizon()
	}
	return when(n.hasX() && n.Contained, capital(claim)+".")
}

func (n narrator) limitsFromStart() []string {
	return slices.Concat(
		when(n.hasX() && !n.StartInX, "Nothing is said of a trajectory that starts outside X."),
		when(n.mayLeave(), "Nothing is said of a trajectory once it has left X."),
		when(n.hasHorizon(), "Nothing is said of times past the horizon."))
}
