package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type lexer struct {
	folded
	*File
	source  string
	log     *Log
	at      int
	spaced  bool
	begun   bool // a statement has been seen, so no line is a heading any more
	braces  []brace
	indices int // square brackets that follow a name and are still open on this line

	doubts   []Range // the comments, in the folded text, that follow an operand
	inArray  bool    // the round bracket around an array has been made square
	bulleted bool    // the first statement has a bullet
	quoted   bool    // inside backticks
	inString bool    // inside double quotes
	isLaTeX  bool    // so ~ is a space
}

func lex(source string, log *Log) *File {
	l := &lexer{folded: fold(source), File: &File{}, source: source, log: log}
	l.isLaTeX = strings.Contains(source, `\dot`) || strings.Contains(source, `\frac`) ||
		strings.Contains(source, `\begin`)
	for l.at < len(l.text) && !log.Full() {
		if l.next(); len(l.Tokens) > MaxTokens {
			log.TooManyTokens(l.last().Range)
			return &File{}
		}
	}
	l.doubtComments()
	return l.File
}

func (l *lexer) rest() string { return l.text[l.at:] }
func (l *lexer) last() Token  { return tokenAt(l.Tokens, len(l.Tokens)-1) }

// line returns what is left of the line.
func (l *lexer) line() string {
	line, _, _ := strings.Cut(l.rest(), "\n")
	return line
}

// take passes n bytes, and returns their place in the source.
func (l *lexer) take(n int) Range {
	l.at += n
	return Range{int(l.starts[l.at-n]), int(l.ends[l.at-1])}
}

func (l *lexer) skip(n int) { l.at, l.spaced = l.at+n, true }

func (l *lexer) emit(kind Kind, text string, n int) {
	l.Tokens = append(l.Tokens, Token{Range: l.take(n), Text: text, Kind: kind, Spaced: l.spaced})
	l.spaced = false
	l.begun = l.begun || kind != Break && kind != Heading && kind != Prose && text != "title"
}

func (l *lexer) refuse(n int, mend, cause string, args ...any) {
	l.emit(Invalid, "", n)
	l.log.Fault(l.last().Range, mend, cause, args...)
}

func (l *lexer) next() {
	switch rest := l.rest(); {
	case l.partsFormulas():
	case strings.HasPrefix(rest, `{\rm d}`):
		l.emit(Name, "d", len(`{\rm d}`))
	case rest[0] == ' ' || rest[0] == '$' || rest[0] == '~' && l.isLaTeX:
		l.skip(1)
	case rest[0] == '"' && !strings.HasPrefix(rest, `"""`) && (l.inString || l.spaced || !l.last().endsOperand()):
		l.inString = !l.inString // a formula between quotes
		l.at++
	case rest[0] == '`' && !strings.HasPrefix(rest, "```"):
		l.backtick()
	case rest[0] == '\n':
		l.quoted, l.inString, l.indices = false, false, 0
		l.emit(Break, "\n", 1)
	case l.comment() || l.opening():
	case isDigit(rest[0]) || rest[0] == '.' && len(rest) > 1 && isDigit(rest[1]):
		l.number()
	case rest[0] == '\\':
		l.command()
	case l.name():
	default:
		l.symbol()
	}
}

// backtick reads a prime where it follows a name, and otherwise passes Markdown's quotes.
func (l *lexer) backtick() {
	if last := l.last(); !l.quoted && !l.spaced && (last.Kind == Name || last.is("'", "]")) {
		l.emit(Symbol, "'", 1)
		return
	}
	l.quoted = !l.quoted
	l.skip(1)
}

// partsFormulas reads the end of one formula and the start of the next as a gap, and passes Wikipedia's tags.
func (l *lexer) partsFormulas() bool {
	rest := l.rest()
	if c := rest[0]; c != '$' && c != '\\' && c != '<' {
		return false
	}
	for _, marks := range []string{"$ $", "$$ $$", `\] \[`, `\]\[`, `\) \(`, "<math>",
		`<math display="block">`, "</math>"} {
		if strings.HasPrefix(rest, marks) {
			if l.last().Kind == Break {
				l.skip(len(marks))
			} else {
				l.emit(Symbol, "&", len(marks))
			}
			return true
		}
	}
	return false
}

func (l *lexer) number() {
	rest := l.rest()
	n := len(leading(rest, isDigit))
	for n > 0 && strings.HasPrefix(rest[n:], "_") && len(leading(rest[n+1:], isDigit)) == 3 &&
		!l.last().is("^") { // 1_000
		n += 4
	}
	if strings.HasPrefix(rest[n:], ".") && !strings.HasPrefix(rest[n:], "..") {
		n += 1 + len(leading(rest[n+1:], isDigit))
	}
	text := strings.ReplaceAll(rest[:n], "_", "")
	for _, mark := range []string{"e", "E"} {
		after, marked := strings.CutPrefix(rest[n:], mark)
		sign := leading(after[:min(1, len(after))], func(c byte) bool { return c == '+' || c == '-' })
		if digits := leading(after[len(sign):], isDigit); marked && digits != "" {
			text += mark + sign + digits
			n += len(mark) + len(sign) + len(digits)
			break
		}
	}
	l.emit(Number, text, n)
}

// word returns the name that s begins with, in ASCII, and its length in s.
// A letter with a dot above it begins a name of its own.
func word(s string) (name string, n int) {
	var letters []byte
	for n < len(s) {
		r, size := utf8.DecodeRuneInString(s[n:])
		spelt, isGreek := greek[r]
		switch {
		case n > 0 && dotsAbove(s[n+size:]) > 0 && (isGreek || isLetter(s[n])) && s[n-1] != '_':
			return string(letters), n
		case isGreek && (string(letters) == "sin" || string(letters) == "cos"):
			return string(letters), n
		case n > 0 && markNames[r] != "":
			letters = append(letters, markNames[r]...)
		case isGreek:
			letters = append(letters, spelt...)
		case isLetter(s[n]) || n > 0 && isDigit(s[n]):
			letters = append(letters, s[n])
		case n > 0 && s[n] == '_' && n+1 < len(s) && (isLetter(s[n+1]) || isDigit(s[n+1])):
			if !isDigit(s[n+1]) || isDigit(s[n-1]) {
				letters = append(letters, '_')
			}
		default:
			return string(letters), n
		}
		n += size
	}
	return string(letters), n
}

// dotsAbove counts the dots that s puts on the letter before it.
func dotsAbove(s string) int {
	switch {
	case strings.HasPrefix(s, dotAbove):
		return 1
	case strings.HasPrefix(s, twoDotsAbove):
		return 2
	case strings.HasPrefix(s, threeDotsAbove):
		return 3
	}
	return 0
}

var modules = []string{"np", "numpy", "math", "Math", "linalg"}

func (l *lexer) name() bool {
	name, n := word(l.rest())
	switch after := l.rest()[n:]; {
	case n == 0:
		return false
	case slices.Contains(modules, name) && len(after) > 1 && after[0] == '.' && isLetter(after[1]):
		l.skip(n + 1)
	case l.last().is("^") && n > 1 && name[0] == 'T' && l.rest()[0] == 'T' &&
		(name[1] == 'x' || unicode.IsUpper(rune(name[1]))): // x^TPx
		l.emit(Name, "T", 1)
	case connectives[name] != "":
		l.emit(Symbol, connectives[name], n)
	case synonyms[name] != "":
		l.emit(Name, synonyms[name], n)
	default:
		l.emitName(name, n)
	}
	return true
}

// emitName emits a name of n bytes, with the plain subscript that may follow it.
func (l *lexer) emitName(name string, n int) {
	for _, star := range []string{"^*", "^{*}", `^\ast`, `^{\ast}`, `^\star`, `^{\star}`} {
		if strings.HasPrefix(l.rest()[n:], star) {
			name, n = name+"star", n+len(star)
		}
	}
	subscript, size := plainSubscript(l.rest()[n:])
	if size > 0 {
		name, n = Subscript(name, subscript), n+size
	}
	if len(name) > MaxNameLength {
		l.refuse(n, "", "A name may have at most %d letters.", MaxNameLength)
		return
	}
	subscripted := strings.Contains(l.rest()[:n], "_")
	l.emit(Name, name, n)
	l.Tokens[len(l.Tokens)-1].Subscripted = subscripted
}

// plainSubscript reads _1, _{12} or _{max} at the start of s.
func plainSubscript(s string) (subscript string, n int) {
	if inside, ok := strings.CutPrefix(s, "_{"); ok {
		if subscript = leading(inside, isDigit); subscript == "" {
			subscript = leading(inside, isLetter)
		}
		if subscript != "" && strings.HasPrefix(inside[len(subscript):], "}") {
			return subscript, len(subscript) + 3
		}
	}
	return "", 0
}

// signs are the symbols of several characters, longest first, with their one spelling.
var signs = [][2]string{
	{"...", "..."}, {".**", "^"}, {"..", ".."}, {"**", "^"}, {".^", "^"}, {".*", "*"}, {"./", "/"},
	{".+", "+"}, {".-", "-"},
	{".=", "="}, {".'", "'"}, {"//", "/"}, {"==", "="}, {":=", "="}, {"<=", "<="}, {">=", ">="}, {"=<", "<="},
	{"=>", "=>"}, {"->", "=>"}, {"→", "=>"}, {"↦", "↦"}, {"&&", "&"}, {"~", "="}, {"‖", "‖"}, {"∥", "‖"},
}

func (l *lexer) symbol() {
	rest := l.rest()
	if l.dots() {
		return
	}
	if rest[0] == '"' && l.last().Kind == Name && !l.spaced {
		l.emit(Symbol, "'", 1)
		l.Tokens = append(l.Tokens, l.last())
		return
	}
	for _, sign := range signs {
		if strings.HasPrefix(rest, sign[0]) {
			l.emit(Symbol, sign[1], len(sign[0]))
			return
		}
	}
	switch c := rest[0]; {
	case c == '{':
		l.braces = append(l.braces, brace{opener: len(l.Tokens)})
	case c == '}' && len(l.braces) > 0:
		l.closeBrace()
		return
	case c == '[' && (l.indices > 0 || l.last().Kind == Name && !l.spaced):
		l.indices++
	case c == ']' && l.indices > 0:
		l.indices--
	case !strings.ContainsRune("+-*/^()[]},;:=<>|'_.&%@", rune(c)):
		l.refuseCharacter()
		return
	}
	l.emit(Symbol, rest[:1], 1)
}

// dots reads the dots above a letter. A PDF gives them as signs of their own, before or after it.
func (l *lexer) dots() bool {
	mark, size := utf8.DecodeRuneInString(l.rest())
	count, stands := dotsAbove(l.rest()), mark == '˙' || mark == '¨'
	after := l.rest()[size:]
	_, next := word(after)
	follows := l.last().Kind == Name && !l.spaced
	switch {
	case !stands && count == 0:
		return false
	case stands && follows && next > 0:
		l.refuse(size, "Write a prime, as in x'.", "It is not clear which letter this dot belongs to.")
		return true
	case stands && !follows:
		l.emit(Symbol, string(mark), size)
		return true
	case stands:
		count, after = map[rune]int{'˙': 1, '¨': 2}[mark], strings.TrimPrefix(after, " ")
	}
	// The digits of ẋ1 are an index.
	if digits := leading(after, isDigit); follows && digits != "" && len(digits) < 9 {
		name := &l.Tokens[len(l.Tokens)-1]
		name.Text, name.Subscripted, size = Subscript(name.Text, digits), true, len(l.rest())-len(after)+len(digits)
	}
	l.emit(Symbol, "'", size)
	l.Tokens = append(l.Tokens, slices.Repeat([]Token{l.last()}, count-1)...)
	return true
}

func (l *lexer) refuseCharacter() {
	switch r, size := utf8.DecodeRuneInString(l.rest()); {
	case strings.HasPrefix(l.rest(), "!="):
		l.refuse(2, "Use <=, >= or =.", "A constraint cannot say that two things differ.")
	case r == utf8.RuneError:
		l.refuse(size, "Type it again, or save the file as UTF-8.",
			"A character here is not UTF-8, or was lost in copying.")
	case r == 0:
		l.refuse(len(l.rest()), "Save the file as UTF-8.",
			"The text has zero bytes, as UTF-16 with no byte order mark does.")
	case unicode.IsLetter(r):
		l.refuse(size, "Names use Latin and Greek letters, digits and _.",
			"The letter %q (%U) cannot stand in a name.", string(r), r)
	case unicode.IsGraphic(r) && !unicode.IsMark(r):
		l.refuse(size, "", "The sign %q has no meaning here.", string(r))
	default:
		l.refuse(size, "Delete it.", "The character %U has no meaning here.", r)
	}
}
