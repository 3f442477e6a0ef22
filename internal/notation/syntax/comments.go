package syntax

import (
	"slices"
	"strings"
)

var blockComments = [][2]string{{"(*", "*)"}, {"/*", "*/"}, {"#=", "=#"}, {"%{", "%}"}, {`"""`, `"""`}, {"'''", "'''"}}

func (l *lexer) comment() bool {
	rest := l.rest()
	if !strings.ContainsRune(`(/#%".',`, rune(rest[0])) || rest[0] == '\'' && l.last().Kind != Break {
		return false
	}
	n := 0
	for _, marks := range blockComments {
		if !strings.HasPrefix(rest, marks[0]) || strings.HasPrefix(rest, "#==") {
			continue
		}
		inside, _, closed := strings.Cut(rest[len(marks[0]):], marks[1])
		if !closed {
			l.refuse(len(marks[0]), "End it with "+marks[1]+".", "This comment is never closed.")
			return true
		}
		n = len(marks[0]) + len(inside) + len(marks[1])
	}
	switch {
	case n > 0:
	case rest[0] == ',':
		if n = endlessSteps(rest); n == 0 {
			return false
		}
	case rest[0] == '#', rest[0] == '%' && l.indices == 0, strings.HasPrefix(rest, "//") && !l.isRational():
		n = len(l.line())
		if rest[0] != '#' && l.last().endsOperand() {
			l.doubts = append(l.doubts, Range{l.at, l.at + n})
		}
	case strings.HasPrefix(rest, "...") && endsLine(rest[3:]):
		if n = len(l.line()); continuesBelow(rest[n:]) { // MATLAB's continuation takes the line's end with it
			n++
		}
	default:
		return false
	}
	l.Comments, l.spaced = append(l.Comments, l.take(n)), true
	return true
}

// endlessSteps returns the length of the ", n = 0, 1, 2, ..." that s begins with, if that ends its line. It says only
// that a map goes on.
func endlessSteps(s string) (length int) {
	const longest = 48
	line, _, _ := strings.Cut(s[:min(len(s), longest+1)], "\n")
	if len(line) > longest {
		return 0
	}
	line = strings.TrimRight(line, " $")
	words := strings.ReplaceAll(line[1:], " ", "")
	for _, gap := range []string{`\qquad`, `\quad`, `\;`, `\`} {
		words = strings.TrimPrefix(words, gap)
	}
	index, steps, _ := strings.Cut(words, "=")
	counted, dots := steps, ""
	if at := strings.IndexAny(steps, `.\`); at >= 0 {
		counted, dots = steps[:at], strings.Trim(steps[at:], `.\`)
	}
	isCount := strings.HasPrefix("0,1,2,3,", counted) || strings.HasPrefix("1,2,3,", counted)
	isEllipsis := strings.HasSuffix(steps, "...") && dots == "" ||
		slices.Contains([]string{"dots", "ldots", "cdots"}, dots)
	if slices.Contains([]string{"n", "k", "t"}, index) && isCount && len(counted) > 2 && isEllipsis {
		return len(line)
	}
	return 0
}

// continuesBelow reports whether s begins with a line's end that no setting follows.
func continuesBelow(s string) bool {
	below, breaks := strings.CutPrefix(s, "\n")
	key, _ := keyAt(below)
	return breaks && !slices.Contains(Keys, key)
}

func endsLine(rest string) bool {
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || strings.ContainsRune("\n%#", rune(rest[0]))
}

// isRational reports whether the "//" ahead is Julia's, as in 8//3.
func (l *lexer) isRational() bool {
	after := l.rest()[2:]
	return !l.spaced && l.last().endsOperand() && after != "" &&
		(isDigit(after[0]) || isLetter(after[0]) || after[0] == '(')
}

// doubtComments refuses a comment that could be a percentage, a remainder or a quotient: the sign alone after a
// number, or before nothing but numbers and the names of the text.
func (l *lexer) doubtComments() {
	names := map[string]bool{}
	for _, t := range l.Tokens {
		names[t.Text] = names[t.Text] || t.Kind == Name
	}
	for _, at := range l.doubts {
		comment, before := l.text[at.Start:at.End], strings.TrimRight(l.text[:at.Start], " ")
		sign := comment[:1+strings.Count(comment[:1], "/")]
		after, subject := strings.TrimSpace(comment[len(sign):]), wordBefore(before)
		words := strings.FieldsFunc(after, func(c rune) bool { return strings.ContainsRune(" +-*/^().;0123456789", c) })
		isFormula := after != "" && after != subject && !strings.ContainsAny(after[:1], "*/^") &&
			strings.Trim(after, "-. ") != "" &&
			!slices.ContainsFunc(words, func(word string) bool { return !names[word] })
		where := Range{int(l.starts[at.Start]), int(l.ends[at.Start+len(sign)-1])}
		if sign == "%" && before != "" && isDigit(before[len(before)-1]) &&
			(after == "" || len(before) == at.Start && after[0] != '%') {
			l.log.Fault(where, "Write a percentage as a decimal, and a comment after #.",
				"This %% could be a percentage or begin a comment.")
		} else if isFormula {
			l.log.Fault(where, "Write / to divide, mod(a, b) for a remainder, and a comment after #.",
				"This %s could be an operator or begin a comment.", sign)
		}
	}
}

// wordBefore returns the first word of the last line of a text.
func wordBefore(text string) string {
	text = text[max(len(text)-maxHeading, 0):]
	name, _ := word(strings.TrimLeft(text[strings.LastIndexByte(text, '\n')+1:], " "))
	return name
}
