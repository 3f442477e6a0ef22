package engine

import (
	"slices"
	"strings"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/notation"
)

// theoremDigits are the significant digits of the bound in the theorem.
const theoremDigits = 7

// theorem returns the problem as it was read, and then the claim, in lines short enough for a phone.
func (n narrator) theorem() []string {
	lines := slices.Clone(n.problem.Reading[:len(n.problem.Reading)-1]) // the last line is the question
	if n.hasX() || n.region.Bounded() {
		lines = append(lines, `\text{Let } X \text{ be the states that are allowed above.}`)
	}
	if len(n.region.Inputs) > 0 {
		lines = append(lines, `\text{For every admissible input:}`)
	}
	if n.problem.Question.AsksForSet() {
		return slices.Concat(lines, n.membershipLines(), n.outerSetLines())
	}
	if isMean(n.problem.Question) {
		return append(lines, n.meanLines()...)
	}
	return append(lines, n.peakLines()...)
}

// notation returns a replacer that writes the state at a time, such as "@t", for a flow or a map.
func (n narrator) notation() *strings.Replacer {
	horizon := notation.NumberTeX(n.problem.Settings.Horizon)
	if n.problem.IsMap {
		return strings.NewReplacer("@t", `\mathbf{x}_t`, "@s", `\mathbf{x}_s`, "@0", `\mathbf{x}_0`, "@T", `\mathbf{x}_{`+horizon+`}`, "#T", horizon, "#R", `\mathbb{Z}`)
	}
	return strings.NewReplacer("@t", `\mathbf{x}(t)`, "@s", `\mathbf{x}(s)`, "@0", `\mathbf{x}(0)`, "@T", `\mathbf{x}(`+horizon+`)`, "#T", horizon, "#R", `\mathbb{R}`)
}

func (n narrator) written(lines ...string) []string {
	notation := n.notation()
	for i, line := range lines {
		lines[i] = notation.Replace(line)
	}
	return lines
}

func (n narrator) membershipLines() []string {
	switch {
	case n.problem.Question == model.Invariant:
		return n.written(`\text{If } @t \in X \text{ for all } t \ge 0,`, `\text{then } @0 \in S, \text{ where}`)
	case n.problem.Question == model.Attractor:
		return n.written(`\text{If } @t \in X \text{ for all } t \in #R,`, `\text{then every } @t \in S, \text{ where}`)
	case n.problem.Settings.Arrival == model.AnyTime:
		return n.written(`\text{If } @s \text{ is in the target for some } s \le #T,`,
			`\text{and } @t \in X \text{ for } 0 \le t \le s,`, `\text{then } @0 \in S, \text{ where}`)
	}
	return n.written(`\text{If } @T \text{ is in the target,}`,
		`\text{and } @t \in X \text{ for } 0 \le t \le #T,`, `\text{then } @0 \in S, \text{ where}`)
}

func (n narrator) outerSetLines() []string {
	mark, every := "", ""
	if len(n.Parts) > 1 {
		mark, every = "^{(k)}", `\text{ for all } k`
	}
	condition := `v` + mark + `(\mathbf{x}) \ge 0`
	switch n.problem.Question {
	case model.Attractor:
		condition = `v_1` + mark + `(\mathbf{x}) \ge 0,\ v_2` + mark + `(\mathbf{x}) \ge 0`
	case model.Attraction:
		condition = `v` + mark + `(0, \mathbf{x}) \ge 0`
	}
	measure := `\operatorname{` + strings.ReplaceAll(n.Measure, " ", `\,`) + `}`
	return []string{
		`S = \{\mathbf{x} \in X : ` + condition + every + `\},`,
		`S \subseteq W = \{\mathbf{x} \in X : w` + mark + `(\mathbf{x}) \ge 1` + every + `\},`,
		measure + `(S) \le ` + measure + `(W) \le ` + decimal.TeX(n.Digits(theoremDigits)) + `.`,
	}
}

// relation is the right-hand side of the claim about an observable.
func (n narrator) relation() string {
	relation := ` \le `
	if isLower(n.problem.Question) {
		relation = ` \ge `
	}
	return relation + decimal.TeX(n.Digits(theoremDigits))
}

func (n narrator) peakLines() []string {
	lines := n.written(`\text{If } @0 \text{ is in the start set,}`)
	if n.hasX() {
		lines = append(lines, n.written(`\text{and } @s \in X \text{ for } 0 \le s \le t,`)...)
	}
	if n.hasHorizon() {
		lines = append(lines, n.written(`\text{then at time } t \le #T,`)...)
	} else {
		lines = append(lines, `\text{then at time } t \ge 0,`)
	}
	return append(lines, n.problem.ObservableTeX+n.relation()+".")
}

func (n narrator) meanLines() []string {
	condition := `\text{If } @t \in X \text{ for all } t \ge 0, \text{ then}`
	switch {
	case !n.hasX() && !n.region.Bounded():
		condition = `\text{If } @t \text{ is bounded for } t \ge 0, \text{ then}`
	case !n.region.Bounded():
		condition = `\text{If } @t \in X \text{ is bounded for } t \ge 0, \text{ then}`
	}
	limit, observable := `\limsup`, `\left(`+n.problem.ObservableTeX+`\right)`
	if isLower(n.problem.Question) {
		limit = `\liminf`
	}
	total := `\int_0^T ` + observable + `\, dt`
	if n.problem.IsMap {
		total = `\sum_{t=0}^{T-1} ` + observable
	}
	return append(n.written(condition), limit+`_{T \to \infty} \frac{1}{T} `+total+n.relation()+".")
}
