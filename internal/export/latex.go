package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"corral/internal/decimal"
	"corral/internal/escape"
	"corral/internal/narrate"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/result"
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
\begin{document}
`

// latex writes a document with the system, the theorem and every digit of its polynomials.
func latex(a *answer) string {
	var out strings.Builder
	out.WriteString(preamble)
	if a.Title != "" {
		fmt.Fprintf(&out, "\\section*{%s}\n", escape.TeX(a.Title))
	}
	fmt.Fprintf(&out, "\n%s\n\n", escape.TeX(a.Sentence))
	if len(a.Theorem) > 0 {
		fmt.Fprintf(&out, "\\begin{theorem}\\leavevmode\n%s\\end{theorem}\n\n", displayed(a.Theorem))
	}
	for _, caveat := range a.Caveats {
		out.WriteString(escape.TeX(caveat) + "\n")
	}
	if len(a.Proof) > 1 {
		out.WriteString("\n\\subsection*{The steps of the proof}\n\\begin{enumerate}\n")
		for _, step := range a.Proof {
			out.WriteString("\\item " + escape.TeX(step) + "\n")
		}
		out.WriteString("\\end{enumerate}\n")
	}
	if len(a.unstated()) > 0 {
		out.WriteString("\n\\subsection*{The polynomials}\n" + a.polynomialsTeX())
	}
	out.WriteString("\\end{document}\n")
	return out.String()
}

// displayed sets formulas one below the other. One that is too long for the page is broken.
func displayed(lines []string) string {
	return "\\begin{flushleft}\\leftskip=2em\n$" + strings.Join(lines, "$\\par\\smallskip\n$") + "$\n\\end{flushleft}\n"
}

// unstated returns the functions that the theorem names and does not write out.
func (a *answer) unstated() []function {
	return slices.DeleteFunc(slices.Clone(a.functions),
		func(f function) bool { return f.letter == "V" || f.letter == "p" })
}

// Formulas returns lines of LaTeX for math mode: each function cut to its first terms,
// with a few digits of each, and then the scaled variables that those terms use.
func Formulas(r *result.Result, terms int) ([]string, error) {
	a, err := newAnswer(r)
	if err != nil {
		return nil, err
	}
	var lines, used []string
	for _, f := range a.unstated() {
		if f.exact != nil && len(f.exact.Terms()) <= terms {
			lines = append(lines, a.nameTeX(f)+" = "+narrate.PolyTeX(a.claim.Problem, *f.exact))
			continue
		}
		symbols, scalings, count := a.symbolsTeX(f.frame), a.scalingTeX(f.frame), min(terms, len(f.terms))
		for i, c := range a.coordinates {
			isUsed := slices.ContainsFunc(f.terms[:count], func(t term) bool { return t.degrees[i] > 0 })
			if scalings[i] == symbols[i]+" = "+c.TeX {
				symbols[i] = c.TeX
			} else if isUsed && !slices.Contains(used, "{"+scalings[i]+"}") {
				used = append(used, "{"+scalings[i]+"}")
			}
		}
		shown := f.termsTeX(count, shortDigits, symbols)
		if len(f.terms) > terms {
			shown = append(shown, `+ \cdots`)
		}
		lines = append(lines, a.nameTeX(f)+" = "+strings.Join(shown, " "))
	}
	if len(used) > 0 {
		lines = append(lines, `\text{where } `+strings.Join(used, `,\quad\allowbreak `))
	}
	return lines, nil
}

func (a *answer) polynomialsTeX() string {
	var scalings []string
	for k := range a.frames {
		scalings = append(scalings, a.scalingTeX(k)...)
	}
	text := "The polynomials are in the scaled variables\n" + displayed(scalings)
	if slices.ContainsFunc(a.functions, func(f function) bool { return f.series.Basis == poly.Chebyshev }) {
		text += "$\\mathrm{T}_k$ is the Chebyshev polynomial of the first kind and degree $k$.\n"
	}
	text += "There, each coefficient stands for the nearest IEEE 754 double-precision number.\n"
	for _, f := range a.unstated() {
		var paragraphs []string
		for terms := range slices.Chunk(f.termsTeX(len(f.terms), allDigits, a.symbolsTeX(f.frame)), termsPerParagraph) {
			paragraphs = append(paragraphs, strings.Join(terms, "\n  "))
		}
		if f.exact != nil {
			paragraphs = []string{narrate.PolyTeX(a.claim.Problem, *f.exact)}
		}
		paragraphs[0] = a.nameTeX(f) + " = " + paragraphs[0]
		text += "\n{\\small" + displayed(paragraphs) + "}\n"
	}
	return text
}

func (a *answer) scalingTeX(frame int) []string {
	lines := a.symbolsTeX(frame)
	for i, c := range a.coordinates {
		value, axis := c.TeX, a.frames[frame][c.index]
		if wrapper := wrappers[c.Role]; wrapper != "" {
			value = `\` + wrapper + " " + value
		}
		if centre, _ := axis.Centre.Rat(); centre.Sign() > 0 {
			value += " - " + notation.NumberTeX(axis.Centre)
		} else if centre.Sign() < 0 {
			value += " + " + notation.NumberTeX(axis.Centre.Neg())
		}
		if !axis.Radius.Equal(poly.Int(1)) {
			value = `\dfrac{` + value + "}{" + notation.NumberTeX(axis.Radius) + "}"
		}
		lines[i] += " = " + value
	}
	return lines
}

// symbolsTeX names the scaled variables of a frame.
func (a *answer) symbolsTeX(frame int) []string {
	symbols := make([]string, len(a.coordinates))
	for i := range symbols {
		if symbols[i] = `\hat z_{` + itoa(i+1) + `}`; frame > 0 {
			symbols[i] = `\hat z_{` + itoa(i+1) + "," + itoa(frame+1) + `}`
		}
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

func (a *answer) nameTeX(f function) string {
	tex := narrate.Symbol(a.claim.Problem, f.letter)
	if f.index != "" {
		tex += "_{" + f.index + "}"
	}
	if f.part != "" {
		tex += "^{(" + f.part + ")}"
	}
	return tex
}

func (f function) productTeX(degrees []int, symbols []string) (tex string) {
	for i, degree := range degrees {
		switch {
		case degree == 0:
		case degree == 1:
			tex += `\,` + symbols[i]
		case f.series.Basis == poly.Chebyshev:
			tex += `\,\mathrm{T}_{` + itoa(degree) + "}(" + symbols[i] + ")"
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
