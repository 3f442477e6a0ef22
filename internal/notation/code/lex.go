package code

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"corral/internal/notation/syntax"
)

type place = syntax.Range

type tokenKind uint8

const (
	signToken tokenKind = iota
	nameToken
	numberToken
	stringToken
	lineToken // the end of a line
	lastToken // the end of the text
)

type token struct {
	place
	kind   tokenKind
	text   string
	spaced bool
	column int // in blanks, if it begins its line; otherwise −1
	depth  int // of the brackets around it
}

func (t token) is(texts ...string) bool { return t.kind <= nameToken && slices.Contains(texts, t.text) }

func (t token) endsOperand() bool {
	isWord := t.kind == nameToken && (!keywords[t.text] || t.text == "end")
	return isWord || t.kind == numberToken || t.kind == stringToken || t.is(")", "]", "}", "'", ".'")
}

type lexer struct {
	*Program
	at, depth, column int
	opener            int // where the outermost bracket is
	spaced            bool
	tokens            []token
}

func (p *Program) lex() []token {
	l := &lexer{Program: p}
	for l.at < len(p.text) && len(l.tokens) <= syntax.MaxTokens {
		l.next()
	}
	l.at = len(p.text)
	l.closeBrackets()
	l.emit(lineToken, "", 0)
	l.emit(lastToken, "", 0)
	return l.tokens
}

func startsWithKey(line string) bool { return slices.Contains(syntax.Keys, keyOf(line)) }

func (l *lexer) closeBrackets() {
	if l.depth > 0 {
		l.neverClosed(l.opener, "bracket")
	}
	l.depth = 0
}

// neverClosed notes what may have swallowed lines in Corral's notation.
func (l *lexer) neverClosed(start int, what string) {
	if l.unclosed == nil {
		l.unclosed = unknownAt(place{Start: start, End: start + 1}, "Close it, or delete it.",
			"This %s is never closed.", what)
	}
}

func (l *lexer) last() token {
	if len(l.tokens) == 0 {
		return token{kind: lineToken}
	}
	return l.tokens[len(l.tokens)-1]
}

func (l *lexer) emit(kind tokenKind, text string, n int) {
	l.tokens = append(l.tokens, token{place{Start: l.at, End: l.at + n}, kind, text, l.spaced, l.column, l.depth})
	l.at, l.spaced, l.column = l.at+n, false, -1
}

func (l *lexer) comment(n int) {
	l.Comments = append(l.Comments, place{Start: l.at, End: l.at + n})
	l.at, l.spaced = l.at+n, true
}

func lineOf(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return line
}

func (l *lexer) next() {
	rest := l.text[l.at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		if startsWithKey(rest[1:]) { // no bracket holds a key
			l.closeBrackets()
		}
		if l.Language == Python && l.depth > 0 {
			l.at++
		} else {
			l.emit(lineToken, "", 1)
		}
		l.column, l.spaced = 0, true
	case unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff':
		if l.at, l.spaced = l.at+size, true; l.column >= 0 && r == '\t' {
			l.column += 8 - l.column%8
		} else if l.column >= 0 {
			l.column++
		}
	case l.skipComment(rest) || l.opening(rest):
	case isDigit(rest[0]) || r == '.' && len(rest) > 1 && isDigit(rest[1]) && (l.spaced || !l.last().endsOperand()):
		l.number(rest)
	case l.quoted(rest) || l.name(rest):
	default:
		l.sign(rest, r, size)
	}
}

var blockComments = map[Language][2]string{Julia: {"#=", "=#"}, MATLAB: {"%{", "%}"}, Mathematica: {"(*", "*)"}}

func (l *lexer) skipComment(rest string) bool {
	marks, isMATLAB := blockComments[l.Language], l.Language == MATLAB
	if isMATLAB && rest[0] == '#' {
		marks = [2]string{"#{", "#}"}
	}
	isMark := func(at int, mark string) bool { // MATLAB's stand alone on their lines
		if mark == "" || !strings.HasPrefix(rest[at:], mark) {
			return false
		}
		before := strings.TrimRight(l.text[:l.at+at], " \t")
		return !isMATLAB ||
			(before == "" || before[len(before)-1] == '\n') && strings.TrimSpace(lineOf(rest[at:])) == mark
	}
	switch {
	case isMark(0, marks[0]):
		n, depth := 2, 1
		for ; depth > 0 && n < len(rest); n++ {
			if isMark(n, marks[0]) {
				depth, n = depth+1, n+1
			} else if isMark(n, marks[1]) {
				depth, n = depth-1, n+1
			}
		}
		if depth > 0 {
			l.neverClosed(l.at, "comment")
		}
		l.comment(min(n, len(rest)))
	case rest[0] == '#' && (l.Language != Mathematica || l.column >= 0 && l.depth == 0), rest[0] == '%' && isMATLAB,
		l.column >= 0 && l.depth == 0 && (hasPrefix(rest, "```") || l.Language == Python && hasPrefix(rest, "%", "!")),
		l.column >= 0 && l.Language == XPPAUT && hasPrefix(rest, `"`, "%"):
		isAlone := l.column >= 0 && l.depth > 0 && isMATLAB // such a line ends no row
		l.comment(len(lineOf(rest)))
		if isAlone && l.at < len(l.text) && !startsWithKey(l.text[l.at+1:]) {
			l.at, l.column = l.at+1, 0
		}
	case isMATLAB && hasPrefix(rest, "..."), rest[0] == '\\' && !isMATLAB && hasPrefix(rest[1:], "\n", " \n"):
		if l.comment(len(lineOf(rest))); l.at < len(l.text) && !startsWithKey(l.text[l.at+1:]) {
			l.at++
		}
		l.column = -1
	default:
		return false
	}
	return true
}

// opening passes a prompt, or a statement in Corral's notation.
func (l *lexer) opening(rest string) bool {
	if l.depth > 0 || l.last().kind != lineToken && !l.last().is(";") {
		return false
	}
	for _, prompt := range [][2]string{{">>>", " "}, {">>", " "}, {"julia>", " "}, {"In [", "]: "}, {"In[", "]:="}} {
		after, ok := strings.CutPrefix(rest, prompt[0])
		if after = strings.TrimLeft(after, "0123456789"); ok && strings.HasPrefix(after, prompt[1]) {
			l.comment(len(rest) - len(after) + len(prompt[1]))
			return true
		}
	}
	const longest = 2000 // so that many statements on one line take linear time
	isContinued := len(l.tokens) > 1 && l.Language != Python && l.tokens[len(l.tokens)-2].is("&&", "||", "=", "+", "-", "*", "?")
	if isContinued && !startsWithKey(rest) || !l.Language.isCorrals(lineOf(rest[:min(len(rest), longest)]), l.column > 0) {
		return false
	}
	n, depth := 0, 0
	for line := range strings.Lines(rest) {
		if n > 0 && startsWithKey(line) {
			break
		}
		n += len(line)
		line, _, _ = strings.Cut(line, "#")
		line, _, _ = strings.Cut(line, "%")
		line = strings.TrimSpace(line)
		depth += strings.Count(line, "(") + strings.Count(line, "[") - strings.Count(line, ")") - strings.Count(line, "]")
		if line == "" || keyOf(line) == "title" || depth <= 0 && strings.IndexByte(",+-*/=", line[len(line)-1]) < 0 {
			break
		}
	}
	n = len(strings.TrimSuffix(rest[:n], "\n"))
	l.Own, l.at = append(l.Own, place{Start: l.at, End: l.at + n}), l.at+n
	return true
}

func (l *lexer) number(rest string) {
	digits := func(s string) int {
		n := 0
		for n < len(s) && (isDigit(s[n]) || n > 0 && s[n] == '_' && n+1 < len(s) && isDigit(s[n+1])) {
			n++
		}
		return n
	}
	n := digits(rest)
	if hasPrefix(rest[n:], ".") && !hasPrefix(rest[n:], "..") && !(l.Language == MATLAB && hasPrefix(rest[n+1:], "*", "/", "^", `\`, "'")) {
		n += 1 + digits(rest[n+1:])
	}
	text := rest[:n]
	exponents := map[Language][]string{Julia: {"e", "E", "f"}, MATLAB: {"e", "E", "d", "D"}, Mathematica: {"*^"}}[l.Language]
	if exponents == nil {
		exponents = []string{"e", "E"}
	}
	for _, mark := range exponents {
		after, ok := strings.CutPrefix(rest[n:], mark)
		sign := len(after) - len(strings.TrimPrefix(strings.TrimPrefix(after, "+"), "-"))
		if size := digits(after[sign:]); ok && size > 0 && sign < 2 {
			text, n = text+"e"+after[:sign+size], n+len(mark)+sign+size
			break
		}
	}
	if isOtherBase := text == "0" && hasPrefix(rest[n:], "x", "b", "o") && len(wordAt(rest)) > 2; isOtherBase && l.Language != Mathematica {
		l.emit(signToken, wordAt(rest), len(wordAt(rest)))
		return
	}
	l.emit(numberToken, strings.ReplaceAll(text, "_", ""), n)
}

func (l *lexer) quoted(rest string) bool {
	start := 0
	if word := wordAt(rest[:min(len(rest), 3)]); l.Language == Python && strings.Trim(word, "rRfFbBuU") == "" {
		start = len(word)
	}
	if !hasPrefix(rest[start:], `"`, "'") {
		return false
	}
	mark := rest[start : start+1]
	if mark == "'" && l.Language != Python &&
		(l.last().endsOperand() && !l.spaced || l.Language == Mathematica || l.Language == XPPAUT) {
		return false
	}
	if triple := strings.Repeat(mark, 3); hasPrefix(rest[start:], triple) && l.Language != MATLAB {
		mark = triple
	}
	spansLines := len(mark) == 3 || mark == `"` && (l.Language == Julia || l.Language == Mathematica)
	start += len(mark)
	n, depth := start, 0
	for ; n < len(rest) && (spansLines || rest[n] != '\n'); n++ {
		switch after := rest[n:]; {
		case rest[n] == '\\' && l.Language != MATLAB, l.Language == MATLAB && hasPrefix(after, mark+mark):
			n++
		case l.Language == Julia && rest[n] == '(' && (depth > 0 || rest[n-1] == '$' && l.last().text != "L"):
			depth++
		case depth > 0 && (rest[n] == ')' || rest[n] == '\n'):
			depth--
		case depth == 0 && hasPrefix(after, mark):
			l.emit(stringToken, rest[start:n], n+len(mark))
			return true
		}
	}
	if n >= len(rest) && spansLines || strings.Contains(rest[:min(n, len(rest))], "\n") ||
		hasSuffix(rest, `\`) && n >= len(rest) {
		l.neverClosed(l.at, "quotation")
	}
	l.emit(signToken, mark, min(n, len(rest)))
	return true
}

func (l *lexer) name(rest string) bool {
	var name strings.Builder
	n := 0
	for n < len(rest) {
		r, size := utf8.DecodeRuneInString(rest[n:])
		switch {
		case l.Language == Mathematica && hasPrefix(rest[n:], `\[`) &&
			hasPrefix(rest[n+2+len(wordAt(rest[n+2:])):], "]"):
			spelt := wordAt(rest[n+2:])
			letter, isCapital := strings.CutPrefix(strings.TrimPrefix(spelt, "Curly"), "Capital")
			if size = len(spelt) + 3; !isCapital {
				letter = strings.ToLower(letter)
			}
			if greek, ok := syntax.GreekLetter(letter); ok {
				letter = string(greek)
			}
			name.WriteString(letter)
		case unicode.IsLetter(r) || r == '∂' || r == '_' && l.Language != Mathematica,
			n > 0 && (unicode.IsNumber(r) || unicode.IsMark(r) || r == '′'),
			n > 0 && r == '!' && l.Language == Julia && !hasPrefix(rest[n:], "!="):
			name.WriteRune(r)
		default:
			rest = rest[:n]
			continue
		}
		n += size
	}
	if n > 0 {
		l.emit(nameToken, name.String(), n)
	}
	return n > 0
}

// longSigns are those of several characters, longest first.
var longSigns = map[Language][]string{
	Python: strings.Fields("**= //= ... ** // == != <= >= += -= *= /= %= @= -> << >> :="),
	Julia: strings.Fields(`.+= .-= .*= ./= === !== ... .// .== .<= .>= // == != <= >= += -= *= /= ^= -> => && || |>
		:: <: .. .+ .- .* ./ .^ .\ .= .< .> .% @. <<`),
	MATLAB:      strings.Fields(`.** == ~= != <= >= += -= *= /= && || .* ./ .^ .\ .' ** ++ --`),
	Mathematica: strings.Fields("//. === := == != <= >= += -= *= /= -> :> /. /@ @@ // && || <> ;; ++ --"),
	XPPAUT:      strings.Fields("** == != <= >= .."),
}

// spellings are the signs that a word processor or the language itself also writes otherwise.
var spellings = map[rune]string{'−': "-", '–': "-", '≤': "<=", '≥': ">=", '≠': "!=", '∈': "in", '→': "->"}

func (l *lexer) sign(rest string, r rune, size int) {
	text := string(r)
	if i := slices.IndexFunc(longSigns[l.Language], func(s string) bool { return strings.HasPrefix(rest, s) }); i >= 0 {
		text, size = longSigns[l.Language][i], len(longSigns[l.Language][i])
	} else if plain, ok := spellings[r]; ok {
		text = plain
	}
	if strings.ContainsRune(")]}", r) {
		l.depth = max(l.depth-1, 0)
	}
	if l.emit(signToken, text, size); strings.ContainsRune("([{", r) {
		if l.depth++; l.depth == 1 {
			l.opener = l.at - size
		}
	}
}
