package syntax

import (
	"slices"
	"strings"
)

// A bracket is what is known of one opening bracket.
type bracket struct {
	closed, hasComma, hasRelation bool
}

// A splitter cuts the tokens into statements, and joins the lines of one that is wrapped.
type splitter struct {
	source   string
	tokens   []Token
	log      *Log
	brackets map[int]*bracket
	open     []int // the brackets around the place, leaving out those that are never closed

	current     []Token
	hasRelation bool
	isEquation  bool
	statements  []*Statement
}

func split(source string, file *File, log *Log) []*Statement {
	s := &splitter{source: source, tokens: file.Tokens, log: log, brackets: matchBrackets(file.Tokens)}
	for i := 0; i < len(s.tokens); i++ {
		switch t := s.tokens[i]; {
		case t.Kind == Heading:
			file.Headings = append(file.Headings, t)
		case t.Kind == Break || t.is("&"):
			i = s.gap(i) - 1
		case t.is(";") && len(s.open) == 0:
			s.finish()
		case t.Kind == Key:
			s.finish()
			s.add(t)
		default:
			if t.opens() && s.brackets[i].closed {
				s.open = append(s.open, i)
			} else if t.closes() && len(s.open) > 0 {
				s.open = s.open[:len(s.open)-1]
			}
			s.add(t)
		}
	}
	s.finish()
	return s.statements
}

// matchBrackets pairs brackets of any shape, so that [0, 1) is a pair. No pair holds a key.
func matchBrackets(tokens []Token) map[int]*bracket {
	brackets := map[int]*bracket{}
	var open []*bracket
	for i, t := range tokens {
		switch {
		case t.opens():
			brackets[i] = &bracket{}
			open = append(open, brackets[i])
		case t.Kind == Key:
			open = nil
		case len(open) == 0:
		case t.closes():
			open[len(open)-1].closed = true
			open = open[:len(open)-1]
		case t.is(","):
			open[len(open)-1].hasComma = true
		case t.relates():
			open[len(open)-1].hasRelation = true
		}
	}
	return brackets
}

func (s *splitter) add(t Token) {
	s.current = append(s.current, t)
	s.isEquation = t.is("=") || s.isEquation && !t.is(",")
	s.hasRelation = s.hasRelation || t.relates() || t.Kind == Key
}

// gap decides what the line ends and alignment marks from start on mean, and returns where they end.
func (s *splitter) gap(start int) (end int) {
	breaks := false
	for end = start; end < len(s.tokens) && (s.tokens[end].Kind == Break || s.tokens[end].is("&")); end++ {
		breaks = breaks || s.tokens[end].Kind == Break
	}
	if end == len(s.tokens) || len(s.current) == 0 {
		return end
	}
	s.tokens[end].Spaced = true
	last, next := s.current[len(s.current)-1], s.tokens[end]
	comma := Token{Range: s.tokens[start].Range, Text: ",", Spaced: true}
	if breaks && last.is("-") && next.is("-") && !s.lineHas(end, Token.relates) {
		s.log.Fault(next.Range, "Delete one of the two, or write brackets.",
			"This minus could repeat the one that ends the line above, or cancel it.")
	}
	switch {
	case len(s.open) > 0 && breaks:
		if s.partsRows(last, start, end) {
			comma.Text = ";"
			s.add(comma)
		}
	case last.is(".") && len(s.open) == 0:
		s.finish()
	case !breaks:
		if last.endsOperand() && !next.closes() && !next.relates() && !next.is(",", ";", ".", "for") &&
			(s.inMatrix() || !s.continues(end)) {
			s.add(comma)
		}
	case !s.wraps(last, end):
		s.doubtEnd(end)
		s.finish()
	default:
		s.current = s.withoutLabel(s.current)
	}
	return end
}

func (s *splitter) inMatrix() bool {
	n := len(s.open) - 1
	return n >= 0 && s.tokens[s.open[n]].is("[") && !s.brackets[s.open[n]].hasRelation
}

// doubtEnd points out an indented "- y^2 <= 1" that could be the rest of the inequality above it.
func (s *splitter) doubtEnd(next int) {
	t := s.tokens[next]
	if t.is("+", "-") && tokenAt(s.tokens, next+1).Spaced &&
		indentOf(s.source, t.Start) > max(indentOf(s.source, s.current[0].Start), 0) {
		s.log.Notice(t.Range, "To continue the line above, end that one with this sign.",
			"This line is read as a statement of its own.")
	}
}

// partsRows reports whether a line's end inside brackets parts two entries.
func (s *splitter) partsRows(last Token, start, end int) bool {
	opener, next := s.open[len(s.open)-1], s.tokens[end]
	around := s.brackets[opener]
	switch {
	case !last.endsOperand() || next.closes() || next.is(",", ";", "for") || s.tokens[opener].is("("):
		return false
	case next.is("+", "-") && s.tokens[opener].is("[") && !around.hasComma && !around.hasRelation:
		if s.tokens[start].Text == "\n" {
			s.log.Notice(next.Range, "End the line above with ... to continue it.",
				"This line is read as a new entry of the vector.")
		}
		return true
	}
	return !s.continues(end)
}

// wraps reports whether the statement goes on after a line's end.
func (s *splitter) wraps(last Token, next int) bool {
	key := s.current[0]
	switch {
	case key.Kind == Key && isProse(key.Text), key.is("for") && last.endsOperand(), s.beginsBlock(next):
		return false
	case last.operates() && s.beginsConstraint(next):
		return false
	case last.operates() || last.relates() || last.is("for"):
		return !s.lineHas(next, func(t Token) bool { return t.is("=", "in") }) || !s.hasRelation || last.is("for")
	case last.is(","):
		return !s.hasRelation || key.Kind == Key && IsListKey(key.Text) || s.tokens[next].is("for")
	case s.tokens[next].is("for"):
		return true
	}
	return last.Kind != Key && s.continues(next)
}

// beginsConstraint reports whether the line from token i on is "x, y in [a, b]", or an inequality below an equation.
func (s *splitter) beginsConstraint(i int) bool {
	for s.hasRelation && s.tokens[i].Kind == Name {
		end := operandEnd(s.tokens, i)
		for tokenAt(s.tokens, end).is("'") {
			end++
		}
		if !tokenAt(s.tokens, end).is(",") || end+1 == len(s.tokens) {
			break
		}
		i = end + 1
	}
	return s.hasRelation &&
		s.lineHas(i, func(t Token) bool { return t.is("in") || s.isEquation && t.relates() && !t.is("=") })
}

// beginsBlock reports whether token i is the "for" of a loop whose body is indented below it.
func (s *splitter) beginsBlock(i int) bool {
	if !s.tokens[i].is("for") {
		return false
	}
	body := i
	for body < len(s.tokens) && (s.tokens[body].Kind != Break || tokenAt(s.tokens, body+1).Kind == Break) {
		body++
	}
	indent := indentOf(s.source, s.tokens[i].Start)
	return body+1 < len(s.tokens) && indent >= 0 && indentOf(s.source, s.tokens[body+1].Start) > indent
}

// continues reports whether the tokens from i on can only be the rest of an expression.
// "- y" is, but "-1 <= y" is a statement of its own, unless the one before lacks its relation.
func (s *splitter) continues(i int) bool {
	if s.tokens[i].is("-", "+") {
		return !s.hasRelation || !s.lineHas(i, Token.relates)
	}
	return s.tokens[i].operates() || s.tokens[i].relates()
}

// lineHas reports whether a token from i to the next separator, outside brackets and loops, passes the test.
func (s *splitter) lineHas(i int, test func(Token) bool) bool {
	depth := 0
	for ; i < len(s.tokens) && depth >= 0; i++ {
		switch t := s.tokens[i]; {
		case t.Kind == Break || t.is("&") && !tokenAt(s.tokens, i+1).relates() || depth == 0 && t.is(";", ",", "for"):
			return false
		case t.opens():
			depth++
		case t.closes():
			depth--
		case depth == 0 && test(t):
			return true
		}
	}
	return false
}

func (s *splitter) finish() {
	tokens := s.trimmed(s.current)
	s.current, s.open, s.hasRelation, s.isEquation = nil, nil, false, false
	if len(tokens) == 0 {
		return
	}
	whole := tokens[0].To(tokens[len(tokens)-1].Range)
	statement := &Statement{Range: whole, Value: whole, Tokens: tokens}
	if tokens[0].Kind == Key {
		statement.Key, statement.Tokens = tokens[0], tokens[1:]
		statement.Value.Start = whole.End
		if len(tokens) > 1 {
			statement.Value.Start = tokens[1].Start
		}
	}
	s.statements = append(s.statements, statement)
}

// trimmed drops the punctuation of a sentence, and an equation's number, from around a statement.
func (s *splitter) trimmed(tokens []Token) []Token {
	for len(tokens) > 0 && tokens[0].is(",") {
		tokens = tokens[1:]
	}
	tokens = s.withoutLabel(s.withoutBullet(tokens))
	for len(tokens) > 0 && tokens[len(tokens)-1].is(",", ".") {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

// withoutLabel drops the (2) or (2a) at the end of a line.
func (s *splitter) withoutLabel(tokens []Token) []Token {
	last := len(tokens) - 1
	n := last - 2
	if letter := tokenAt(tokens, last-1); letter.Kind == Name && !letter.Spaced && len(letter.Text) == 1 &&
		strings.Contains("abcd", letter.Text) {
		n--
	}
	if n < 0 || !tokens[n].is("(") || !tokens[n].Spaced || tokens[n+1].Kind != Number || !tokens[last].is(")") {
		return tokens
	}
	before, label := tokenAt(tokens, n-1), tokens[n].To(tokens[last].Range)
	switch {
	case slices.Contains(functionCommands, before.Text):
	case n == 0 || before.is(",", ".") || before.endsOperand() && label.Start-before.End > 1:
		s.log.Notice(label, "", "This is read as the number of the equation, and left out.")
		return tokens[:n]
	case before.endsOperand():
		s.log.Fault(label, "Delete it, or write * before it.", "This could be a factor or the number of the equation.")
	}
	return tokens
}

// withoutBullet drops the "2." or "(2)" of a numbered list, which would be read as a factor.
func (s *splitter) withoutBullet(tokens []Token) []Token {
	at := func(i int) Token { return tokenAt(tokens, i) }
	n := 0
	switch {
	case at(0).Kind == Number && strings.HasSuffix(at(0).Text, "."):
		n = 1
	case at(0).Kind == Number && at(1).is(")"):
		n = 2
	case at(0).is("(") && at(1).Kind == Number && at(2).is(")"):
		n = 3
	case at(0).is("-") && at(1).Spaced &&
		(at(1).Kind == Name && at(2).Kind != Name || at(1).is("frac") || at(1).dots() > 0):
		if end := slices.IndexFunc(tokens, Token.relates); end > 0 && at(end).is("=", "in") &&
			!slices.ContainsFunc(tokens[1:end], func(t Token) bool { return t.is("+", "-", "^", "*") }) {
			s.log.Fault(at(0).Range, "Delete it, or close the gap after it.",
				"This could be a minus sign or the bullet of a list.")
		}
	}
	if n == 0 || !at(n).Spaced || at(n).Kind != Name && !at(n).is("frac") && at(n).dots() == 0 {
		return tokens
	}
	s.log.Notice(at(0).To(at(n-1).Range), "Write * after it if it is a factor.",
		"This is read as the number of the equation, and left out.")
	return tokens[n:]
}
