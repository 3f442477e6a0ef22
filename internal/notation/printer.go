package notation

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
)

// mostShown is how many terms, factors or entries the reading shows before it leaves out the middle.
const mostShown = 12

// A printer writes an expression in LaTeX as it was understood, with every fraction drawn.
// All that it copies from the text are names and numbers, which the lexer has checked.
type printer struct {
	scope *scope // the indices to write as their values
	whole bool   // leave nothing out
}

var relationsTeX = map[string]string{"=": "=", "<=": `\le`, "<": `\le`, ">=": `\ge`, ">": `\ge`, "in": `\in`}

func (p printer) print(n *node) string {
	switch n.Op {
	case syntax.Literal:
		return literalTeX(n.Text)
	case syntax.Ref, syntax.Var:
		return p.name(n)
	case syntax.Call:
		return p.call(n) + map[bool]string{true: "^{+}"}[n.Next]
	case syntax.Sum:
		return p.sum(n)
	case syntax.Product:
		return p.product(n)
	case syntax.Power:
		return p.power(n)
	case syntax.Fraction:
		return `\frac{` + p.bare(n.Kids[0]) + `}{` + p.bare(n.Kids[1]) + `}`
	case syntax.List:
		return p.list(n)
	case syntax.Relation:
		return p.joined(n.Kids, func(side *node) string { return " " + relationsTeX[side.Join] + " " }, p.print)
	case syntax.Run:
		return p.print(n.Kids[0]) + `, \dots, ` + p.print(n.Kids[1])
	case syntax.Loop:
		return p.print(n.Kids[0]) + `, \quad\allowbreak {` + nameTeX(n.Text) + " = " + p.print(n.Kids[1]) + "}"
	}
	return "?"
}

func literalTeX(text string) string {
	digits, exponent, scaled := strings.Cut(strings.ToLower(text), "e")
	if digits = strings.TrimSuffix(digits, "."); strings.HasPrefix(digits, ".") {
		digits = "0" + digits
	}
	if scaled {
		return digits + ` \cdot 10^{` + strings.TrimPrefix(exponent, "+") + `}`
	}
	return digits
}

// joined writes nodes with signs between, and dots for the middle of a long run.
func (p printer) joined(nodes []*node, sign func(*node) string, write func(*node) string) string {
	var text strings.Builder
	for i, n := range nodes {
		hidden := !p.whole && len(nodes) > mostShown && i >= mostShown/2 && i < len(nodes)-2
		if hidden && i > mostShown/2 {
			continue
		}
		if i > 0 {
			text.WriteString(sign(n))
		}
		if hidden {
			text.WriteString(`\cdots`)
		} else {
			text.WriteString(write(n))
		}
	}
	return text.String()
}

func (p printer) commas(nodes []*node) string {
	return p.joined(nodes, func(*node) string { return ", " }, p.print)
}

// inner strips the brackets that only group.
func inner(n *node) *node {
	for n.Op == syntax.List && len(n.Kids) == 1 && n.Kids[0].Op != syntax.Loop {
		n = n.Kids[0]
	}
	return n
}

// bare writes n with no brackets around it.
func (p printer) bare(n *node) string { return p.print(inner(n)) }

// operand writes n as a term or a factor.
func (p printer) operand(n *node) string {
	if n.Op == syntax.Sum {
		return bracketed("(", p.print(n), ")")
	}
	return p.print(n)
}

// bracketed uses stretched brackets only around what is tall.
func bracketed(open, inside, shut string) string {
	if strings.Contains(inside, `\frac`) || strings.Contains(inside, `\sum`) || strings.Contains(inside, `\prod`) {
		return `\left` + open + inside + `\right` + shut
	}
	return open + inside + shut
}

func (p printer) list(n *node) string {
	if n.Primes > 0 {
		plain := *n
		plain.Primes = 0
		return p.list(&plain) + "^{T}"
	}
	switch {
	case isMatrix(n) || len(n.Kids) > 1 && n.Kids[1].Join == ";" && n.Text == "[]":
		var rows []*node
		for _, row := range rowsOf(n) {
			rows = append(rows, &node{Kids: row})
		}
		writeRow := func(row *node) string { return p.joined(row.Kids, func(*node) string { return " & " }, p.print) }
		return `\begin{bmatrix} ` + p.joined(rows, func(*node) string { return ` \\ ` }, writeRow) + ` \end{bmatrix}`
	case n.Text == "" || n.Text == "{}" && len(n.Kids) == 1 && n.Kids[0].Op != syntax.Sum:
		return p.commas(n.Kids)
	case n.Text[0] == '[' && inner(n) == n, n.Text == "(]":
		return bracketed("[", p.commas(n.Kids), "]")
	}
	return bracketed("(", p.commas(n.Kids), ")")
}

func (p printer) sum(n *node) string {
	text := p.joined(n.Kids, func(term *node) string { return " " + term.Join + " " }, p.operand)
	if n.Kids[0].Join == "-" {
		return "-" + text
	}
	return text
}

// product draws a/b c as the fraction a over b, times c.
func (p printer) product(n *node) string {
	if isBox(n) {
		return p.joined(n.Kids, func(*node) string { return ` \times ` }, p.print)
	}
	text := ""
	for i, factor := range n.Kids {
		switch {
		case len(text) > mostBytes && !p.whole:
			return text + ` \cdots`
		case i == 0 && n.Kids[1].Join == "/":
			text = p.bare(factor)
		case i == 0:
			text = p.factor(factor, true)
		case factor.Join == "/":
			text = `\frac{` + text + `}{` + p.bare(factor) + `}`
		default:
			next := p.factor(factor, i+1 < len(n.Kids))
			if next[0] <= '9' && next[0] >= '0' || strings.HasPrefix(next, `\frac`) {
				text += ` \cdot ` + next
			} else {
				text += `\,` + next
			}
		}
	}
	return text
}

// factor closes a sum over an index in brackets, where another factor follows it.
func (p printer) factor(n *node, followed bool) string {
	if followed && n.Op == syntax.Call && n.Kids[0].Op == syntax.Loop {
		return bracketed("(", p.print(n), ")")
	}
	return p.operand(n)
}

func (p printer) power(n *node) string {
	base := n.Kids[0]
	isAtom := base.Op == syntax.Literal && !strings.ContainsAny(base.Text, "eE") ||
		base.Op == syntax.List && base.Text != "{}" || isNorm(base) || isCall(base, "abs") ||
		(base.Op == syntax.Var || base.Op == syntax.Ref) && !base.Next
	exponent := "^{" + p.bare(n.Kids[1]) + "}"
	if isAtom {
		return p.print(base) + exponent
	}
	return bracketed("(", p.bare(base), ")") + exponent
}

func (p printer) name(n *node) string {
	if bound := p.scope.find(n.Text); bound != nil && len(n.Kids) == 0 {
		if value, _ := wholeValue(bound.value); value >= 0 {
			return strconv.Itoa(value)
		}
		return "(" + NumberTeX(bound.value.Coefficient("")) + ")"
	}
	if n.Text == "inf" {
		return `\infty`
	}
	base, subscript := nameParts(n.Text)
	after := ""
	if n.Op == syntax.Ref {
		after = p.joined(n.Kids, func(*node) string { return "" }, p.print)
	} else if len(n.Kids) > 0 && subscript == "" {
		subscript = "_{" + p.commas(n.Kids) + "}"
	} else if len(n.Kids) > 0 {
		subscript = strings.TrimSuffix(subscript, "}") + "," + p.commas(n.Kids) + "}"
	}
	if n.Next {
		after = "^{+}" + after
	}
	return withDots(base, subscript, n.Primes) + after
}

var namedInTeX = strings.Fields("sin cos tan sinh cosh tanh exp log min max")

func (p printer) call(n *node) string {
	switch argument := n.Kids[0]; {
	case n.Text == component:
		return bracketed("(", p.bare(argument), ")") + "_{" + n.Kids[1].Text + "}"
	case argument.Op == syntax.Loop:
		var signs string
		for ; argument.Op == syntax.Loop; argument = argument.Kids[0] {
			ends := argument.Kids[1].Kids
			sign := map[bool]string{true: `\prod`, false: `\sum`}[n.Text == "prod"]
			signs += sign + `_{` + nameTeX(argument.Text) + "=" + p.bare(ends[0]) + "}^{" + p.bare(ends[1]) + "} "
		}
		return signs + p.operand(argument)
	case n.Text == "sqrt":
		return `\sqrt{` + p.bare(argument) + `}`
	case n.Text == "abs":
		return bracketed("|", p.bare(argument), "|")
	case isNorm(n):
		return bracketed(`\|`, " "+p.print(argument), `\|`)
	case n.Text == "maxnorm":
		return bracketed(`\|`, " "+p.print(argument), `\|`) + `_{\infty}`
	case slices.Contains(namedInTeX, n.Text):
		return `\` + n.Text + bracketed("(", p.commas(n.Kids), ")")
	case n.Text == "asin" || n.Text == "acos" || n.Text == "atan":
		return `\arc` + n.Text[1:] + bracketed("(", p.bare(argument), ")")
	}
	return nameTeX(n.Text) + bracketed("(", p.commas(n.Kids), ")")
}
