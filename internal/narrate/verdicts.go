package narrate

import (
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/model"
)

// verdicts has each verdict as a sentence, and as lines of a theorem.
var verdicts = map[check.Verdict]struct {
	sentence func(narrator) string
	theorem  func(narrator) []string
}{
	check.Stable: {
		func(n narrator) string {
			return n.equilibrium() + " is stable: a trajectory that starts near it stays near it."
		},
		fixed(`@x* \text{ is stable in Lyapunov's sense.}`),
	},
	check.Unstable: {
		func(n narrator) string { return n.equilibrium() + " is unstable." },
		fixed(`@x* \text{ is unstable in Lyapunov's sense.}`),
	},
	check.AsymptoticallyStable: {
		func(n narrator) string { return n.equilibrium() + " is asymptotically stable." },
		fixed(`@x* \text{ is asymptotically stable.}`),
	},
	check.GloballyStable: {
		func(n narrator) string {
			return n.equilibrium() + " is globally asymptotically stable: every trajectory converges to it."
		},
		fixed(`@x* \text{ is stable, and } @x(t) \to @x*`, `\text{for every } @x(0).`),
	},
	check.Safe: {
		func(n narrator) string {
			if n.hasHorizon() {
				return "no trajectory from " + n.startSet() + " meets the unsafe set up to " + n.horizon() + "."
			}
			return "no trajectory from " + n.startSet() + " ever meets the unsafe set."
		},
		func(n narrator) []string { return append(n.startTeX(), n.safeTeX()...) },
	},
	check.SafeInX: {
		func(n narrator) string {
			sentence := "no trajectory from " + n.startSet() + " meets the unsafe set"
			if n.hasHorizon() {
				sentence += " up to " + n.horizon() + ","
			}
			return sentence + " unless it has left " + n.place() + " before."
		},
		func(n narrator) []string {
			return slices.Concat(n.startTeX(), []string{`\text{and } @x(s) \in @X \text{ for } 0 \le @s < @t,`},
				n.safeTeX())
		},
	},
	check.Cycle: {
		func(n narrator) string {
			if n.isPictured {
				return "no trajectory leaves the blue ring, and it holds no equilibrium. So it holds a periodic orbit."
			}
			return "there is a ring that no trajectory leaves, and that holds no equilibrium. " +
				"So it holds a periodic orbit."
		},
		fixed(`\text{If } @x(0) \in @S, \text{ then } @x(t) \in @S \text{ for all } @t \ge 0.`,
			`@S \text{ holds no equilibrium, and holds a periodic orbit, where}`),
	},
	check.Invariant: {
		func(n narrator) string { return "no trajectory leaves " + n.place() + "." },
		fixed(`\text{If } @x(0) \in @X, \text{ then } @x(t) \in @X \text{ for all } @t \ge 0.`),
	},
}

func fixed(lines ...string) func(narrator) []string {
	return func(narrator) []string { return slices.Clone(lines) }
}

func (n narrator) safeTeX() []string {
	return []string{`\text{then at time } ` + n.timesTeX() + ",", `@x(t) \text{ is not in the unsafe set.}`}
}

func (n narrator) verdict() string      { return verdicts[n.Verdict].sentence(n) }
func (n narrator) verdictTeX() []string { return verdicts[n.Verdict].theorem(n) }

// sideVerdict states a verdict that came with a bound.
func (n narrator) sideVerdict() []string {
	if n.Verdict == "" || n.Problem.Question.Traits().Answer == model.AVerdict || n.isAllOfX() {
		return nil
	}
	return []string{capital(n.verdict())}
}

// absorption states the set that keeps a claim from needing X.
func (n narrator) absorption() []string {
	if len(n.Absorbing) == 0 {
		return nil
	}
	set := "a bounded set"
	if text := n.Absorbing[0].Text(n.Problem.Names()); len(n.Absorbing) == 1 && len(text) <= longestFormula {
		set = "the set where " + text + " ≥ 0"
	}
	which := map[bool]string{true: " that stays in X"}[n.hasX() && !n.Global]
	return []string{"Every trajectory" + which + " ends up in " + set + "."}
}

var stability = wording{
	sentence: func(n narrator) string {
		function, where := n.shortLyapunov(), "in "+n.inner
		if limits := n.limits(); function != nil && !n.isPictured && limits != "" && len(limits) <= longestFormula {
			where = "with " + limits
		} else if !n.isPictured {
			where = "in the neighbourhood that the theorem states"
		}
		converges := when(n.hasNeighbourhood(), "Every state "+where+" converges to it.")
		return strings.Join(slices.Concat([]string{n.verdict()}, function, converges), " ")
	},
	theorem: func(n narrator) []string {
		lines := n.verdictTeX()
		if n.hasNeighbourhood() && len(n.InnerSets) > 0 {
			lines = slices.Concat(lines, []string{`\text{If } @x(0) \in @I, \text{ then } @x(t) \to @x*.`},
				n.innerLines())
		}
		return append(n.written(lines...), n.lyapunovTeX()...)
	},
	claims: narrator.lyapunovClaims,
	caveats: func(n narrator) []string {
		return slices.Concat(
			when(n.Verdict == check.Stable, "Nothing is said of whether trajectories converge to it."),
			when(n.Verdict == check.AsymptoticallyStable,
				"Its basin may be much larger than what is proved of it here."),
			when(n.Verdict == check.Unstable, "Some trajectories may converge to it all the same."),
			when(n.Verdict == check.Unstable &&
				n.hasX(), "X plays no part: the trajectories that go away may start outside it."),
			when(n.Verdict != check.GloballyStable, "Nothing is said of any other equilibrium."))
	},
}

func (n narrator) hasNeighbourhood() bool {
	return n.Verdict == check.AsymptoticallyStable && (HasInner(n.Claim) || n.Lyapunov != nil)
}

var safety = wording{
	sentence: narrator.verdict,
	theorem:  func(n narrator) []string { return n.written(n.verdictTeX()...) },
	claims:   narrator.containment,
	caveats: func(n narrator) []string {
		claim := *n.Claim
		claim.Contained, n.Claim = n.Verdict == check.Safe, &claim // a safe trajectory is safe wherever it goes
		return n.limitsFromStart()
	},
}

var cycle = wording{
	sentence: func(n narrator) string {
		if n.Bound == nil {
			return n.verdict()
		}
		return n.verdict() + " The area of the ring is at most " + n.bound(fewestDigits) + "."
	},
	theorem: func(n narrator) []string { return n.written(append(n.verdictTeX(), n.outerLines()...)...) },
	claims:  nothing,
	caveats: fixed("Nothing is said of how many periodic orbits the ring holds, or of any outside it."),
}
