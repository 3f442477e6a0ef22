package syntax

import (
	"slices"
	"strings"
	"unicode"
)

// captions stand like keys before what says all that they mean.
var captions = strings.Fields("example exercise problem model system equations dynamics parameters constants " +
	"constraints domain where with")

// opening reads what can only begin a statement: a key, a heading, or what only lays the text out.
func (l *lexer) opening() bool {
	last := l.last()
	if last.Kind != Break && !last.is(";", ",") {
		return false
	}
	if last.Kind == Break && strings.HasPrefix(l.rest(), "* ") && (l.bulleted || !l.begun) {
		l.bulleted = true
		l.skip(2)
		return true
	}
	if key, n := keyAt(l.rest()); slices.Contains(captions, key) && last.Kind == Break && !l.choosesSystem(key, n) {
		if l.begun || !l.heading() {
			l.Comments = append(l.Comments, l.take(n))
		}
		return true
	} else if n > 0 && (slices.Contains(Keys, key) || last.Kind == Break || last.is(";")) {
		l.emit(Key, key, n)
		if isProse(key) {
			l.title()
		}
		return true
	}
	return !last.is(",") && l.layout() || last.Kind == Break && !l.begun && l.heading()
}

// isProse reports whether the value of a key is taken as it is typed.
func isProse(key string) bool { return key == "title" || key == "system" }

// choosesSystem tells the key "system", whose value is one word, from the caption.
func (l *lexer) choosesSystem(key string, n int) bool {
	value, _, _ := strings.Cut(l.rest()[n:min(len(l.rest()), n+2*MaxNameLength)], "\n")
	value, _, _ = strings.Cut(value, "#")
	value, _, _ = strings.Cut(value, ";")
	return key == "system" && len(strings.Fields(value)) == 1 && !strings.ContainsAny(value, "[=$\\") &&
		(l.begun || isDigit(strings.TrimSpace(value)[0]) || strings.HasPrefix(l.rest(), key))
}

// layout passes a "let", Markdown's fence, a ruled line, or the "end" of a loop.
func (l *lexer) layout() bool {
	rest := l.rest()
	line, _, _ := strings.Cut(rest[:min(len(rest), maxHeading)], "\n")
	isRuled := len(line) >= 3 && strings.Trim(line, "-=*_ ") == "" && line[0] == line[2]
	switch {
	case len(line) > 4 && strings.EqualFold(line[:4], "let ") && isLetter(line[4]) &&
		!strings.HasPrefix(line[4:], "in "):
		l.skip(4)
	case isRuled || strings.HasPrefix(line, "```") || strings.TrimRight(line, " ;") == "end":
		l.Comments = append(l.Comments, l.take(len(line)))
	default:
		return false
	}
	return true
}

// keyAt returns the key that s begins with, in lower case, and its length with the colon.
func keyAt(s string) (key string, n int) {
	key = leading(s, isLetter)
	after := strings.TrimLeft(s[len(key):], " ")
	if key == "" || len(key) > MaxNameLength || !strings.HasPrefix(after, ":") || strings.HasPrefix(after, ":=") {
		return "", 0
	}
	return strings.ToLower(key), len(s) - len(after) + 1
}

// title reads free text, up to the line's end, a comment " # ", or a semicolon before a statement.
func (l *lexer) title() {
	l.skip(len(leading(l.rest(), func(c byte) bool { return c == ' ' })))
	rest, n := l.rest(), 0
	for ; n < len(rest) && rest[n] != '\n'; n++ {
		if strings.HasPrefix(rest[n:], " # ") || rest[n] == ';' && beginsStatement(rest[n+1:]) {
			break
		}
	}
	if n = len(strings.TrimRight(rest[:n], " ")); n > 0 {
		l.emitSource(Prose, n)
	}
}

func (l *lexer) emitSource(kind Kind, n int) {
	l.emit(kind, "", n)
	token := &l.Tokens[len(l.Tokens)-1]
	token.Text = l.source[token.Start:token.End]
}

func beginsStatement(s string) bool {
	s = strings.TrimLeft(s, " ")
	if key, _ := keyAt(s); slices.Contains(Keys, key) {
		return true
	}
	_, n := word(s)
	after := strings.TrimLeft(strings.TrimPrefix(s[n:], "/dt"), "'+ "+dotAbove)
	return n > 0 && (strings.HasPrefix(after, "=") || strings.HasPrefix(after, "in ["))
}

// maxHeading is the length of the longest heading, in bytes.
const maxHeading = 400

// heading reads a line that cannot be a mistyped equation, constraint or setting.
func (l *lexer) heading() bool {
	line := l.rest()[:min(len(l.rest()), maxHeading)]
	end := strings.IndexAny(line, "\n#=<>~^*+|[]{}\\_@")
	if end < 0 || line[0] == ';' || line[end] != '\n' && line[end] != '#' {
		return false
	}
	line = strings.TrimRight(line[:end], " ")
	words := strings.FieldsFunc(line,
		func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) && r != '\'' })
	if len(words) == 0 || strings.Contains(line, "/d") || strings.Contains(line, " in (") {
		return false
	}
	hasWord := false
	for _, word := range words {
		hasWord = hasWord || len([]rune(word)) >= 3
		if strings.HasSuffix(word, "'") && !strings.HasSuffix(word, "s'") || strings.Contains(word, dotAbove) {
			return false
		}
	}
	if !hasWord || isSettingWord(words[0]) && (len(words) <= 2 || strings.ContainsAny(line, "0123456789") ||
		words[0] == "max" || words[0] == "min" || strings.EqualFold(words[0], "find")) {
		return false
	}
	l.emitSource(Heading, len(line))
	return true
}

// isSettingWord reports whether a word is near a key, or is one of the values that stand alone.
func isSettingWord(word string) bool {
	values := strings.Fields("invariant attraction attractor max min maximize maximise minimize minimise mean " +
		"dense term symmetry cliques subsystems order")
	return Nearest(word, Keys) != "" || slices.Contains(values, strings.ToLower(word))
}
