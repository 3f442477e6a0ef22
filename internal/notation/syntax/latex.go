package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// commandSymbols are the LaTeX commands that are signs. "&" is a gap, which may part two statements.
var commandSymbols = map[string]string{
	"cdot": "*", "times": "*", "ast": "*", "div": "/", "in": "in", "forall": "for", "coloneqq": "=", "equiv": "=",
	"le": "<=", "leq": "<=", "leqslant": "<=", "ge": ">=", "geq": ">=", "geqslant": ">=", "lt": "<", "gt": ">",
	"dots": "...", "ldots": "...", "cdots": "...", "dotsc": "...", "quad": "&", "qquad": "&", "land": ",", "wedge": ",",
	"lvert": "|", "rvert": "|", "vert": "|", "mid": ":", "colon": ":", "lbrack": "[", "rbrack": "]", "lbrace": "{",
	"rbrace": "}",
	"dot":    "˙", "ddot": "¨", "dddot": "⋯", "mapsto": "↦", "longmapsto": "↦", "prime": "'", "|": "‖", "Vert": "‖",
	"lVert": "‖", "rVert": "‖", "{": "{", "}": "}", "frac": "frac", "dfrac": "frac", "tfrac": "frac",
}

// commandNames are the commands that are names, beside the Greek letters.
var commandNames = map[string]string{
	"varepsilon": "epsilon", "varphi": "phi", "vartheta": "theta", "varrho": "rho", "ell": "l", "partial": "d",
	"infty": "inf", "R": "R",
	"top": "T", "intercal": "T",
}

var (
	functionCommands = strings.Fields("sin cos tan sinh cosh tanh arctan arcsin arccos exp log ln sqrt sum " +
		"prod max min")
	layoutCommands = strings.Fields(`left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr
		displaystyle textstyle limits nonumber notag rm bf enspace thinspace , ; : ! [ ] ( )`)
	fontCommands = strings.Fields("mathrm mathbf mathit mathcal mathbb mathsf boldsymbol bm vec text textrm " +
		"mbox operatorname")
	markupCommands = strings.Fields("label tag hspace vspace phantom")
)

// command reads what begins with a backslash.
func (l *lexer) command() {
	rest := l.rest()[1:]
	name := leading(rest, isLetter)
	if name == "" && rest != "" {
		name = rest[:1]
	}
	n := 1 + len(name)
	after := rest[len(name):]
	gap := len(leading(after, func(c byte) bool { return c == ' ' }))
	_, isGreek := GreekLetter(name)
	switch {
	case name == `\`:
		l.emit(Break, name, n+rowSpacing(after))
	case strings.TrimSpace(name) == "":
		l.backslashSpace()
	case name == "[" && l.wolframLetter(after):
	case name == "begin" || name == "end":
		l.environment(name, after)
	case name == "right" && strings.HasPrefix(after, "."):
		l.emit(Symbol, "}", n+1)
	case commandSymbols[name] != "":
		l.emit(Symbol, commandSymbols[name], n)
		l.bareArguments()
	case accentCommands[name] != "" && l.accent(accentCommands[name], n+gap):
	case name == "partial" && strings.HasPrefix(after, "_t"):
		l.emit(Name, "d_t", n+2)
	case commandNames[name] != "":
		l.emitName(commandNames[name], n)
	case isGreek, len(name) == 1 && isLetter(name[0]) &&
		!strings.HasPrefix(after, "{"): // \x is a paper's own macro for the letter
		l.emitName(name, n)
	case slices.Contains(functionCommands, name):
		l.emit(Name, cmp.Or(synonyms[name], name), n)
	case slices.Contains(fontCommands, name) && strings.HasPrefix(after[gap:], "{"):
		l.braces = append(l.braces, brace{hidden: true})
		l.at += n + gap + 1
	case name == "over" && l.over():
	case slices.Contains(layoutCommands, name), slices.Contains(fontCommands, name):
		l.skip(n)
	case slices.Contains(markupCommands, name):
		l.skip(n + len(braced(after)))
	case isLetter(name[0]) && len(name) <= MaxNameLength:
		l.refuse(n, "Write it with plain names and signs.", `The command \%s is not known.`, name)
	default:
		l.refuse(1, "", "This backslash has no meaning here.")
	}
}

// A brace is a "{" that is still open.
type brace struct {
	opener int  // its token
	hidden bool // it only wraps the argument of a font command
	over   bool // it holds \over, whose denominator ends with it
}

func (l *lexer) closeBrace() {
	open := l.braces[len(l.braces)-1]
	l.braces = l.braces[:len(l.braces)-1]
	if open.hidden {
		l.at++
		return
	}
	if l.emit(Symbol, "}", 1); open.over {
		l.Tokens = append(l.Tokens, l.last())
	}
}

// over turns {a \over b} into {\frac{a}{b}}.
func (l *lexer) over() bool {
	if len(l.braces) == 0 {
		return false
	}
	open := &l.braces[len(l.braces)-1]
	if open.hidden || open.over || len(l.Tokens)-open.opener > 2*lookahead {
		return false
	}
	opener := l.Tokens[open.opener]
	l.Tokens = slices.Insert(l.Tokens, open.opener+1, Token{Range: opener.Range, Text: "frac"}, opener)
	l.emit(Symbol, "}", len(`\ove`))
	l.emit(Symbol, "{", 1)
	open.over = true
	return true
}

// backslashSpace passes LaTeX's "\ ", or Python's continuation with its line's end.
func (l *lexer) backslashSpace() {
	n := 1 + len(leading(l.rest()[1:], func(c byte) bool { return c == ' ' }))
	if continuesBelow(l.rest()[n:]) {
		n++
	}
	l.skip(n)
}

// rowSpacing returns the length of the [2pt] that may follow \\.
func rowSpacing(s string) int {
	inside, _, closed := strings.Cut(s[:min(len(s), 12)], "]")
	for _, unit := range []string{"pt", "mm", "ex", "em", "cm"} {
		if closed && strings.HasPrefix(inside, "[") && strings.HasSuffix(inside, unit) {
			return len(inside) + 1
		}
	}
	return 0
}

// braced returns the short {argument} that s begins with, braces and all, or "".
func braced(s string) string {
	end := strings.IndexAny(s[:min(len(s), 2*MaxNameLength)], "}\n")
	if end < 0 || s[0] != '{' || s[end] != '}' {
		return ""
	}
	return s[:end+1]
}

// wolframLetter reads the rest of Mathematica's \[Mu].
func (l *lexer) wolframLetter(after string) bool {
	spelt := leading(after, isLetter)
	name, capital := strings.CutPrefix(strings.TrimPrefix(spelt, "Curly"), "Capital")
	if !capital {
		name = strings.ToLower(name)
	}
	if spelt == "Infinity" {
		name = "inf"
	}
	if _, ok := GreekLetter(name); !ok && name != "inf" || !strings.HasPrefix(after[len(spelt):], "]") {
		return false
	}
	l.emitName(name, len(spelt)+3)
	return true
}

// environment turns a matrix into a list, and passes over any other \begin or \end.
func (l *lexer) environment(command, after string) {
	name := braced(after)
	n := 1 + len(command) + len(name)
	switch {
	case name == "{pmatrix}" || name == "{bmatrix}":
		l.emit(Symbol, map[string]string{"begin": "[", "end": "]"}[command], n)
	case command == "begin" && (name == "{array}" || name == "{matrix}") && l.last().is("("):
		l.Tokens[len(l.Tokens)-1].Text, l.inArray = "[", true
		l.environment(command, after)
	case command == "end" && l.inArray:
		closer := strings.TrimPrefix(strings.TrimLeft(after[len(name):], " \n"), `\right`)
		if l.inArray = false; strings.HasPrefix(closer, ")") {
			n = len(l.rest()) - len(closer) + 1
		}
		l.emit(Symbol, "]", n)
	case command == "begin" && (name == "{array}" || strings.HasPrefix(name, "{alignat")):
		l.skip(n + len(braced(after[len(name):])))
	default:
		l.skip(n)
	}
}

// accent reads the letter of \hat{x}, \hat x or \hat\theta, which stands n bytes on.
func (l *lexer) accent(suffix string, n int) bool {
	argument := braced(l.rest()[n:])
	name := strings.Trim(argument, `{\ }`)
	switch rest := l.rest()[n:]; {
	case argument != "" || rest == "":
	case rest[0] == '\\':
		name = leading(rest[1:], isLetter)
		argument = `\` + name
	default:
		name, argument = rest[:1], rest[:1]
	}
	base, size := word(name)
	if size == 0 || size < len(name) {
		return false
	}
	letters := stem(base)
	l.emitName(letters+suffix+base[len(letters):], n+len(argument))
	return true
}

// bareArguments parts \frac12, \frac ab and \dot xy, where LaTeX takes one character for an argument.
func (l *lexer) bareArguments() {
	isFraction := l.last().is("frac")
	for range map[string]int{"frac": 2, "˙": 1, "¨": 1, "⋯": 1}[l.last().Text] {
		l.at += len(leading(l.rest(), func(c byte) bool { return c == ' ' }))
		rest := l.rest()
		_, isGreek := GreekLetter(leading(rest, isLetter))
		switch {
		case rest == "" || isGreek:
			return
		case isFraction && isDigit(rest[0]):
			l.emit(Number, rest[:1], 1)
		case !isLetter(rest[0]):
			return
		case isFraction:
			l.emit(Name, rest[:1], 1)
		default:
			n := 1
			if len(rest) > 2 && rest[1] == '_' && isLetter(rest[2]) {
				n = 3
			} else if digits := strings.TrimPrefix(rest[1:], "_"); leading(digits, isDigit) != "" {
				n = len(rest) - len(digits) + len(leading(digits, isDigit))
			}
			name, _ := word(rest[:n])
			l.emitName(name, n)
		}
	}
}
