package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"corral/engine"
	"corral/internal/decimal"
	"corral/internal/escape"
	"corral/internal/notation"
	"corral/internal/poly"
)

const (
	// termsPerParagraph keeps a polynomial of any length within TeX's memory.
	termsPerParagraph = 300

	shortDigits = 6
	allDigits   = -1 // as many as tell one float64 from the next
)

const preamble = `\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath, amssymb, amsthm}
\newtheorem*{theorem}{Theorem}
\newtheorem*{numerical}{Numerical result, not proved}
\begin{document}
`

// latex writes a document with the system, the theorem and every digit of its polynomials.
func latex(a *answer) string {
	var out strings.Builder
	out.WriteString(preamble)
	if a.parsed.Title != "" {
		fmt.Fprintf(&out, "\\section*{%s}\n", escape.TeX(a.parsed.Title))
	}
	environment := "numerical"
	if a.Status == engine.Proved {
		environment = "theorem"
	}
	fmt.Fprintf(&out, "\n%s\n\n\\begin{%s}\\leavevmode\n%s\\end{%[2]s}\n\n", escape.TeX(a.Sentence), environment, displayed(a.Theorem))
	for _, caveat := range a.Caveats {
		out.WriteString(escape.TeX(caveat) + "\n")
	}
	out.WriteString("\n\\subsection*{The polynomials}\n" + a.polynomialsTeX())
	out.WriteString("\\end{document}\n")
	return out.String()
}

// displayed sets formulas one below the other. One that is too long for the page is broken.
func displayed(lines []string) string {
	return "\\begin{flushleft}\\leftskip=2em\n$" + strings.Join(lines, "$\\par\\smallskip\n$") + "$\n\\end{flushleft}\n"
}

// Formulas returns lines of LaTeX for math mode: each function cut to its first terms,
// with a few digits of each, and then the scaled variables that those terms use.
func Formulas(r *engine.Result, terms int) ([]string, error) {
	a, err := newAnswer(r)
	if err != nil {
		return nil, err
	}
	var lines, used []string
	symbols, scalings := a.symbolsTeX(), a.scalingTeX()
	for i, c := range a.coordinates {
		namesFunction := slices.ContainsFunc(a.functions, func(f function) bool { return f.name == c.Name })
		if scalings[i] == symbols[i]+" = "+c.TeX && !namesFunction {
			symbols[i], scalings[i] = c.TeX, ""
		}
	}
	for _, f := range a.functions {
		count := min(terms, len(f.terms))
		shown := f.termsTeX(count, shortDigits, symbols)
		if len(f.terms) > terms {
			shown = append(shown, `+ \cdots`)
		}
		lines = append(lines, f.nameTeX()+" = "+strings.Join(shown, " "))
	}
	for i, scaling := range scalings {
		uses := func(f function) bool {
			return slices.ContainsFunc(f.terms[:min(terms, len(f.terms))], func(t term) bool { return t.degrees[i] > 0 })
		}
		if scaling != "" && slices.ContainsFunc(a.functions, uses) {
			used = append(used, "{"+scaling+"}")
		}
	}
	if len(used) > 0 {
		lines = append(lines, `\text{where } `+strings.Join(used, `,\quad\allowbreak `))
	}
	return lines, nil
}

func (a *answer) polynomialsTeX() string {
	text := "The polynomials are in the scaled variables\n" + displayed(a.scalingTeX())
	if slices.ContainsFunc(a.functions, func(f function) bool { return f.basis == poly.Chebyshev }) {
		text += "$T_k$ is the Chebyshev polynomial of the first kind and degree $k$.\n"
	}
	text += "Each coefficient stands for the nearest IEEE 754 double-precision number.\n"
	for _, f := range a.functions {
		var paragraphs []string
		for terms := range slices.Chunk(f.termsTeX(len(f.terms), allDigits, a.symbolsTeX()), termsPerParagraph) {
			paragraphs = append(paragraphs, strings.Join(terms, "\n  "))
		}
		paragraphs[0] = f.nameTeX() + " = " + paragraphs[0]
		text += "\n{\\small" + displayed(paragraphs) + "}\n"
	}
	return text
}

func (a *answer) scalingTeX() []string {
	lines := a.symbolsTeX()
	for i, c := range a.coordinates {
		value := c.TeX
		if wrapper := wrappers[c.Role]; wrapper != "" {
			value = `\` + wrapper + " " + value
		}
		if centre, _ := c.Centre.Rat(); centre.Sign() > 0 {
			value += " - " + notation.NumberTeX(c.Centre)
		} else if centre.Sign() < 0 {
			value += " + " + notation.NumberTeX(c.Centre.Neg())
		}
		if !c.Radius.Equal(poly.Int(1)) {
			value = `\dfrac{` + value + "}{" + notation.NumberTeX(c.Radius) + "}"
		}
		lines[i] += " = " + value
	}
	return lines
}

// symbolsTeX names the scaled variables.
func (a *answer) symbolsTeX() []string {
	symbols := make([]string, len(a.coordinates))
	for i := range symbols {
		symbols[i] = `\hat z_{` + itoa(i+1) + `}`
	}
	return symbols
}

// termsTeX returns the first terms with their signs. A line can break between them, and not inside one.
func (f function) termsTeX(count, digits int, symbols []string) []string {
	terms := make([]string, count)
	for k, t := range f.terms[:count] {
		terms[k] = "{" + floatTeX(math.Abs(t.coefficient), digits) + f.productTeX(t.degrees, symbols) + "}"
		if t.coefficient < 0 {
			terms[k] = "- " + terms[k]
		} else if k > 0 {
			terms[k] = "+ " + terms[k]
		}
	}
	return terms
}

func (f function) nameTeX() string {
	tex := f.name[:1]
	if len(f.name) > 1 {
		tex += "_{" + escape.TeX(f.name[1:]) + "}"
	}
	if f.part > 0 {
		tex += "^{(" + itoa(f.part) + ")}"
	}
	return tex
}

func (f function) productTeX(degrees []int, symbols []string) (tex string) {
	for i, degree := range degrees {
		switch {
		case degree == 0:
		case degree == 1:
			tex += `\,` + symbols[i]
		case f.basis == poly.Chebyshev:
			tex += `\,T_{` + itoa(degree) + "}(" + symbols[i] + ")"
		default:
			tex += `\,` + symbols[i] + "^{" + itoa(degree) + "}"
		}
	}
	return tex
}

var plainExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

func floatTeX(x float64, digits int) string {
	return decimal.TeX(plainExponent.Replace(strconv.FormatFloat(x, 'g', digits, 64)))
}
