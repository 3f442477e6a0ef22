package narrate

import (
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

// longestFormula is the most characters of a polynomial that plain words quote.
const longestFormula = 70

// LyapunovLetter names the Lyapunov function in plain text.
func LyapunovLetter(p *model.Problem) string {
	if Symbol(p, "V") != "V" {
		return "Ṽ"
	}
	return "V"
}

func (n narrator) lyapunovName() string {
	if n.Verdict == check.Unstable {
		return "Chetaev function"
	}
	return "Lyapunov function"
}

// LyapunovText writes V in powers of the distances from the equilibrium, where that is the shorter way.
func LyapunovText(claim *check.Claim) string {
	l, names := claim.Lyapunov, claim.Problem.Names()
	text := l.V.Text(names)
	for i, value := range l.Point {
		if !value.IsZero() {
			offset := poly.Constant(value.Neg()).Text(nil)
			names[i] = "(" + names[i] + strings.Replace(" + "+offset, "+ -", "- ", 1) + ")"
		}
	}
	if centred := l.Centred.Text(names); !l.Centred.IsZero() && len(l.Centred.Terms()) < len(l.V.Terms()) {
		return centred
	}
	return text
}

func (n narrator) shortLyapunov() []string {
	if n.Lyapunov == nil {
		return nil
	}
	text := LyapunovText(n.Claim)
	ending := "."
	if n.Lyapunov.ByInvariance {
		ending = ", by LaSalle's principle."
	}
	return when(len(text) <= longestFormula, "A "+n.lyapunovName()+" is "+LyapunovLetter(n.Problem)+" = "+text+ending)
}

// limits says where a Lyapunov function serves, and is "" for everywhere.
func (n narrator) limits() string {
	var limits []string
	if l := n.Lyapunov; l != nil && l.Level != nil {
		limits = append(limits, LyapunovLetter(n.Problem)+" < "+notation.NumberText(*l.Level))
	}
	if l := n.Lyapunov; l != nil && l.Within.Degree() > 0 {
		limits = append(limits, l.Within.Text(n.Problem.Names())+" ≥ 0")
	}
	return strings.Join(limits, " and ")
}

func (n narrator) lyapunovClaims() []string {
	l := n.Lyapunov
	if l == nil {
		return nil
	}
	v := LyapunovLetter(n.Problem)
	does := v + " does not rise along trajectories"
	switch {
	case n.Verdict == check.Unstable:
		does = v + " is positive at states as near to the equilibrium as one likes, and rises where it is positive"
	case n.Verdict != check.Stable && !l.ByInvariance:
		does = v + " falls along every trajectory but the equilibrium itself"
	}
	if limits := n.limits(); limits != "" {
		does += ", in the set where " + limits
	}
	return slices.Concat([]string{"The " + n.lyapunovName() + " " + does + "."},
		when(l.ByInvariance, "No other trajectory keeps "+v+" constant there, so LaSalle's principle applies."))
}

func (n narrator) lyapunovTeX() []string {
	l := n.Lyapunov
	if l == nil {
		return nil
	}
	v := Symbol(n.Problem, "V")
	change := `\dot{` + v + `} = `
	if n.Problem.IsMap {
		change = v + "^{+} - " + v + " = "
	}
	lines := slices.Concat([]string{`\text{The ` + n.lyapunovName() + ` is}`},
		broken(v+" = ", n.termsTeX(l.V), " ", ","), broken(change, n.termsTeX(l.Derivative), " ", "."))
	if l.Level == nil && l.Within.Degree() == 0 {
		return lines
	}
	lines = append(lines, `\text{It serves in the set where}`)
	if l.Level != nil {
		lines = append(lines, `\quad `+v+" < "+numberTeX(*l.Level))
	}
	if l.Within.Degree() > 0 {
		lines = append(lines, n.constraintTeX(l.Within, ` \ge `, ` \le `)...)
	}
	return lines
}

// Neighbourhood returns the polynomials that are positive on the set where a Lyapunov function serves.
func Neighbourhood(l *check.Lyapunov) (sides []poly.Poly) {
	if l.Level != nil {
		sides = append(sides, poly.Constant(*l.Level).Minus(l.V))
	}
	if l.Within.Degree() > 0 {
		sides = append(sides, l.Within)
	}
	return sides
}
