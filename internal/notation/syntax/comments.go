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
		l.doubtComment(rest[:n])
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

// endlessSteps returns the length of the ", n = 0, 1, 2, ..." that s begins with, if that ends its line. It says only that a map goes on.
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
	isEllipsis := strings.HasSuffix(steps, "...") && dots == "" || slices.Contains([]string{"dots", "ldots", "cdots"}, dots)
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
	return !l.spaced && l.last().endsOperand() && after != "" && (isDigit(after[0]) || isLetter(after[0]) || after[0] == '(')
}

// doubtComment reports a comment that another language would read as a quotient or a remainder.
func (l *lexer) doubtComment(comment string) {
	words := strings.TrimLeft(comment, "/% ")
	at := Range{int(l.starts[l.at]), int(l.ends[l.at])}
	switch {
	case comment[0] == '#' || !l.last().endsOperand():
	case comment[0] == '%' && l.last().Kind == Number && !l.spaced:
		l.log.Notice(at, "Write a percentage as a decimal.", "The rest of this line, from the %% on, is read as a comment.")
	case words != "" && (isDigit(words[0]) || len(words) == 1 || !l.spaced && len(words) == len(comment)-1):
		l.log.Notice(at, "Write / to divide.", "The rest of this line is read as a comment.")
	}
}
