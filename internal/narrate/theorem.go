package narrate

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

const (
	// theoremDigits are the significant digits of a bound in the theorem.
	theoremDigits = 7
	// termsPerLine keeps a line within what a page can typeset.
	termsPerLine = 40
)

// premises state the problem from its model, so that the theorem needs nothing else.
func (n narrator) premises() []string {
	p := n.Problem
	var states []string
	for _, variable := range p.Variables[:len(p.Dynamics)] {
		if variable.Role != model.Cosine {
			states = append(states, variable.TeX)
		}
	}
	lines := append(n.motion(), broken(`\mathbf{x} = (`, states, ", ", ")")...)
	if angles := n.texOf(model.Sine); len(angles) > 0 {
		lines = append(lines, broken("", angles, ", ", ` \text{ modulo } 2\pi`)...)
	}
	x := model.Set{Inequalities: p.X.Inequalities,
		Equations: slices.DeleteFunc(slices.Clone(p.X.Equations), n.isCircle)}
	if n.hasX() {
		lines = append(lines, n.setTeX(Symbol(p, "X"), x)...)
	} else {
		lines = append(lines, Symbol(p, "X")+`\text{ is the whole space}`)
	}
	label := `\text{inputs}`
	if n.has(model.Uncertain) {
		label = map[bool]string{true: `\text{inputs and constants}`, false: `\text{constants}`}[n.has(model.Input)]
	}
	return slices.Concat(lines, n.setTeX(label, p.Inputs), n.setTeX(`\text{start set}`, p.Start),
		n.setTeX(`\text{target}`, p.Target), n.setTeX(`\text{unsafe set}`, p.Unsafe), n.equilibriumTeX())
}

func (n narrator) texOf(role model.Role) (names []string) {
	for _, variable := range n.Problem.Variables {
		if variable.Role == role {
			names = append(names, variable.TeX)
		}
	}
	return names
}

// isCircle reports whether an equation is the sin² + cos² = 1 of an angle.
func (n narrator) isCircle(h poly.Poly) bool {
	variables := h.Variables()
	return len(variables) == 2 && n.Problem.Variables[variables[0]].Role == model.Sine && IsCircle(h, variables[0])
}

// IsCircle reports whether an equation is sin² + cos² = 1, for the angle that has this sine.
func IsCircle(h poly.Poly, sine int) bool {
	circle := poly.Sum(poly.Variable(sine).Pow(2), poly.Variable(sine+1).Pow(2), poly.Constant(poly.Int(-1)))
	return h.Equal(circle) || h.Equal(circle.Neg())
}

// motion has one equation for each state.
func (n narrator) motion() (lines []string) {
	p := n.Problem
	for i, rate := range p.Dynamics {
		variable := p.Variables[i]
		head := n.derivativeTeX(variable.TeX)
		switch {
		case p.IsStatic, variable.Role == model.Cosine && !p.IsMap:
			continue
		case p.IsMap && variable.Role == model.State:
			head = "{" + variable.TeX + "}^{+}"
		case p.IsMap:
			head = "(" + n.variableTeX(i) + ")^{+}"
		case variable.Role == model.Sine:
			rate = dividedBy(rate, i+1) // the sine's derivative is the cosine times the angle's
		}
		if terms := n.termsTeX(rate); len(terms) > 1 || terms[0] != head { // a derivative may be a state itself
			lines = append(lines, broken(head+" = ", terms, " ", "")...)
		}
	}
	return lines
}

// derivativeTeX puts a dot on a name, unless that is a derivative itself.
func (n narrator) derivativeTeX(name string) string {
	if strings.Contains(name, "dot{") || strings.Contains(name, "^") {
		return `\frac{d}{d` + n.time() + `}` + name
	}
	base, _, _ := strings.Cut(name, "_")
	return `\dot{` + base + `}` + name[len(base):]
}

func dividedBy(p poly.Poly, variable int) poly.Poly {
	terms := slices.Clone(p.Terms())
	for k, t := range terms {
		terms[k].Monomial = t.Monomial.WithExponent(variable, t.Monomial.Exponent(variable)-1)
	}
	return poly.New(terms...)
}

// broken joins items into as many lines as they need.
func broken(opening string, items []string, separator, closing string) (lines []string) {
	for chunk := range slices.Chunk(items, termsPerLine) {
		lines = append(lines, `\quad `+strings.Join(chunk, separator)+strings.TrimSpace(separator))
	}
	last := len(lines) - 1
	lines[0] = opening + strings.TrimPrefix(lines[0], `\quad `)
	lines[last] = strings.TrimSuffix(lines[last], strings.TrimSpace(separator)) + closing
	return lines
}

// setTeX lists the constraints of a set after its label. Neighbours that share an interval share a line.
func (n narrator) setTeX(label string, set model.Set) (lines []string) {
	var names []string
	var shared interval
	flush := func() {
		if names != nil {
			ends := ` \in [` + numberTeX(shared.low) + ", " + numberTeX(shared.high) + "]"
			lines, names = append(lines, broken("", names, ", ", ends)...), nil
		}
	}
	for _, g := range set.Inequalities {
		side, isInterval := intervalOf(g)
		if !isInterval || !side.low.Equal(shared.low) || !side.high.Equal(shared.high) {
			flush()
		}
		if isInterval {
			names, shared = append(names, n.variableTeX(side.variable)), side
		} else {
			lines = append(lines, n.constraintTeX(g, ` \ge `, ` \le `)...)
		}
	}
	flush()
	for _, h := range set.Equations {
		lines = append(lines, n.constraintTeX(h, " = ", " = ")...)
	}
	for i := range lines {
		if i == 0 {
			lines[i] = label + `\text{: } ` + lines[i]
		} else if !strings.HasPrefix(lines[i], `\quad`) {
			lines[i] = `\quad \text{and } ` + lines[i]
		}
	}
	return lines
}

// constraintTeX moves the constant of g to the right, and turns the relation so that the highest term is positive.
func (n narrator) constraintTeX(g poly.Poly, relation, turned string) []string {
	if terms := g.Terms(); len(terms) > 0 && terms[len(terms)-1].Coefficient.Float() < 0 {
		g, relation = g.Neg(), turned
	}
	constant := g.Coefficient(poly.One)
	return broken("", n.termsTeX(g.Minus(poly.Constant(constant))), " ", relation+numberTeX(constant.Neg()))
}

func (n narrator) equilibriumTeX() (lines []string) {
	for i, ends := range n.Equilibrium {
		low, high := decimal.TeX(decimal.Down(ends[0], theoremDigits)), decimal.TeX(decimal.Up(ends[1], theoremDigits))
		place := ` \in [` + low + ", " + high + "]"
		if low == high {
			place = " = " + low
		}
		lines = append(lines, `\quad `+n.variableTeX(i)+place)
	}
	if lines == nil {
		return nil
	}
	name := map[bool]string{false: "an equilibrium", true: "a fixed point"}[n.Problem.IsMap]
	return append(n.written(`@x* \text{ is `+name+` with}`), lines...)
}

func (n narrator) quantifiers() []string {
	return slices.Concat(
		when(n.has(model.Uncertain) && !n.Problem.Question.AsksForSet(), `\text{For all values of the constants:}`),
		when(n.has(model.Input), `\text{For every admissible input:}`))
}

// Symbol returns a letter for one of a theorem's own objects. It has a tilde where the problem uses that letter.
func Symbol(p *model.Problem, letter string) string {
	uses := func(tex string) bool {
		tex = strings.NewReplacer(`\ddot{`, "", `\dot{`, "").Replace(strings.TrimPrefix(tex, "{"))
		return strings.HasPrefix(tex, letter)
	}
	if slices.ContainsFunc(p.Variables, func(v model.Variable) bool {
		return v.Role != model.Time && v.Lift == nil &&
			uses(v.TeX)
	}) ||
		slices.ContainsFunc(p.Parameters, func(v model.Parameter) bool { return uses(v.TeX) }) {
		return `\tilde{` + letter + `}`
	}
	return letter
}

func (n narrator) time() string { return Symbol(n.Problem, "t") }

// written fills in the marks of lines: @x(t) is the state at a time, @x* the equilibrium, @H the horizon,
// @R the times, and any other @ with a letter is that Symbol.
func (n narrator) written(lines ...string) []string {
	horizon, times, at := numberTeX(n.Problem.Settings.Horizon), `\mathbb{R}`, [2]string{`\mathbf{x}(`, ")"}
	if n.Problem.IsMap {
		times, at = `\mathbb{Z}`, [2]string{`\mathbf{x}_{`, "}"}
	}
	pairs := []string{"@x*", `\mathbf{x}^{*}`, "@H", horizon, "@R", times}
	for _, time := range [][2]string{{"t", n.time()}, {"s", Symbol(n.Problem, "s")}, {"0", "0"}, {"H", horizon}} {
		pairs = append(pairs, "@x("+time[0]+")", at[0]+time[1]+at[1])
	}
	pairs = append(pairs, "@x", `\mathbf{x}`)
	for _, letter := range strings.Fields("t s j k g h v w I S T V W X") {
		pairs = append(pairs, "@"+letter, Symbol(n.Problem, letter))
	}
	marks := strings.NewReplacer(pairs...)
	for i, line := range lines {
		lines[i] = marks.Replace(line)
	}
	return lines
}

// PolyTeX writes a polynomial of a problem's variables, exactly.
func PolyTeX(p *model.Problem, q poly.Poly) string {
	return narrator{Claim: &check.Claim{Problem: p}}.polyTeX(q)
}

func (n narrator) polyTeX(q poly.Poly) string { return strings.Join(n.termsTeX(q), " ") }

// termsTeX returns the terms of a polynomial with their signs. There is at least one.
func (n narrator) termsTeX(q poly.Poly) (terms []string) {
	for k, t := range q.Terms() {
		sign, size := map[bool]string{true: "+ "}[k > 0], t.Coefficient
		if size.Float() < 0 {
			sign, size = map[bool]string{true: "- ", false: "-"}[k > 0], size.Neg()
		}
		var factors []string
		if text := numberTeX(size); strings.ContainsAny(notation.NumberText(size), "+-") {
			factors = []string{`\left(` + text + `\right)`}
		} else if text != "1" || t.Monomial == poly.One {
			factors = []string{text}
		}
		for variable, exponent := range t.Monomial.Factors() {
			factors = append(factors, n.powerTeX(variable, exponent))
		}
		terms = append(terms, sign+strings.Join(factors, `\,`))
	}
	if terms == nil {
		return []string{"0"}
	}
	return terms
}

func (n narrator) powerTeX(variable, exponent int) string {
	base := n.variableTeX(variable)
	switch role := n.Problem.Variables[variable].Role; {
	case exponent == 1:
		return base
	case role == model.Sine || role == model.Cosine || role == model.Lifted:
		base = `\left(` + base + `\right)`
	}
	return base + "^{" + strconv.Itoa(exponent) + "}"
}

func (n narrator) variableTeX(i int) string {
	switch variable := n.Problem.Variables[i]; variable.Role {
	case model.Sine:
		return `\sin(` + variable.TeX + ")"
	case model.Cosine:
		return `\cos(` + variable.TeX + ")"
	case model.Time:
		return n.time()
	case model.Lifted:
		return n.liftTeX(variable.Lift)
	default:
		return variable.TeX
	}
}

func (n narrator) liftTeX(lift *model.Lift) string {
	argument := n.polyTeX(lift.Argument)
	switch {
	case lift.Function == "abs":
		return `\left|` + argument + `\right|`
	case lift.Function != "power":
		return `\` + strings.Replace(lift.Function, "atan", "arctan", 1) + `\left(` + argument + `\right)`
	case lift.Exponent == [2]int{-1, 1}:
		return `\frac{1}{` + argument + "}"
	case lift.Exponent == [2]int{1, 2}:
		return `\sqrt{` + argument + "}"
	}
	return `\left(` + argument + `\right)^{` +
		strings.TrimSuffix(strconv.Itoa(lift.Exponent[0])+"/"+strconv.Itoa(lift.Exponent[1]), "/1") + "}"
}

// numberTeX spares a plain number the reader of the notation.
func numberTeX(c poly.Number) string {
	if text := notation.NumberText(c); strings.Trim(text, "-.0123456789") == "" {
		return text
	}
	return notation.NumberTeX(c)
}
