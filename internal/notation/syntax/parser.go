package syntax

import (
	"slices"
	"strings"
)

// The grammar, from the loosest binding to the tightest:
//
//	items    = item {("," | ";") item} {"for" name ("in" | "=") run}
//	item     = run {("=" | "<=" | ">=" | "<" | ">" | "in") run}
//	run      = sum [(".." | ":") sum]
//	sum      = ["+" | "-"] product {("+" | "-") product}
//	product  = power {["*" | "/"] power}
//	power    = primary ["^" exponent]
//	primary  = number | name {"'" | "_" subscript | list} | list | "|" sum "|" | function | fraction
//	list     = "(" items ")" | "[" items "]" | "{" items "}"
type parser struct {
	cursor
	statement *Statement
	log       *Log
	depth     int
	inBars    bool // a bar would close |…|
}

func parse(s *Statement, log *Log) {
	if len(s.Tokens) == 0 || isProse(s.Key.Text) {
		return
	}
	p := &parser{cursor: cursor{tokens: s.Tokens}, statement: s, log: log}
	if s.Key.Text == "find" {
		p.at = QuestionWords(s.Tokens)
		if p.done() {
			return
		}
	}
	if s.Items = p.items(true); !p.done() {
		p.unexpected()
	}
}

// QuestionWords counts the tokens of "find" that come before its observable.
func QuestionWords(tokens []Token) int {
	n := min(1, len(tokens))
	if len(tokens) > 2 && slices.Contains([]string{"mean", "Mean", "MEAN"}, tokens[1].Text) {
		n++
	}
	return n
}

func (p *parser) done() bool { return p.at >= len(p.tokens) }

// sign passes the next token if it is one of the symbols, and returns it.
func (p *parser) sign(symbols ...string) string {
	if !p.peek().is(symbols...) {
		return ""
	}
	p.at++
	return p.tokens[p.at-1].Text
}

// since returns the range from start to the last token passed.
func (p *parser) since(start Range) Range { return start.To(p.tokens[max(p.at, 1)-1].Range) }

// fail reports the statement's first fault, and gives the rest of it up.
func (p *parser) fail(at Range, mend, cause string, args ...any) *Node {
	if !p.statement.Broken && !slices.ContainsFunc(p.tokens, func(t Token) bool { return t.Kind == Invalid }) {
		p.log.Fault(at, mend, cause, args...)
	}
	p.statement.Broken, p.at = true, len(p.tokens)
	return &Node{Range: at}
}

func (p *parser) unexpected() *Node {
	switch t := p.peek(); {
	case slices.Contains([]string{"if", "elif", "else", "while"}, p.tokens[0].Text):
		return p.fail(p.tokens[0].Range, "Keep the equations of one case.", "A system has one right side, and no %s.",
			p.tokens[0].Text)
	case p.done():
		last := p.tokens[len(p.tokens)-1]
		return p.fail(last.Range, "", "Something is missing after %q.", last.Text)
	case t.closes():
		return p.fail(t.Range, "", "This %q closes no bracket, or something is missing before it.", t.Text)
	case t.is("'"):
		return p.fail(t.Range, "Put the prime on a name, as in x'.", "Only a state has a derivative.")
	case t.is("=>"):
		return p.fail(t.Range, "Write >= for a bound, and = for a value.", "An arrow has no meaning here.")
	case t.is("."):
		return p.fail(t.Range, "Write plain names, and * for a product.", "A point has no meaning here.")
	case t.is("..."):
		return p.fail(t.Range, "Write a sum as sum(x[i]^2 for i in 1..N).",
			"The terms that the dots stand for cannot be guessed.")
	default:
		return p.fail(t.Range, "", "%q is not expected here.", t.Text)
	}
}

// items parses a list. Those of a statement or a set may share a relation.
func (p *parser) items(share bool) []*Node {
	var items []*Node
	for join := ""; ; {
		item := p.item()
		item.Join = join
		items = append(items, item)
		p.checkDecimalComma()
		if join = p.sign(",", ";"); join == "" && p.startsAssignment() {
			join = ","
		}
		if join != "" && p.peek().is("...") {
			items = p.ellipsis(items)
			join = p.sign(",", ";")
		}
		for p.sign(",") != "" ||
			(tokenAt(p.tokens, p.at+1).closes() || tokenAt(p.tokens, p.at+1).is(",", "for")) && p.sign(".") != "" {
		}
		if p.peek().is("for") {
			items = append(items, p.loopClause())
			for p.peek().is("for") {
				items = append(items, p.loopClause())
			}
			join = p.sign(",", ";")
		}
		if join == "" || p.done() || p.peek().closes() {
			break
		}
	}
	if share {
		items = p.groupSubjects(items)
	}
	return applyLoops(items)
}

// checkDecimalComma refuses 0,8 outside brackets, where it cannot be a list.
func (p *parser) checkDecimalComma() {
	before, comma, after := tokenAt(p.tokens, p.at-1), p.peek(), tokenAt(p.tokens, p.at+1)
	if p.depth > 0 || p.statement.Key.Text == "steps" || !comma.is(",") || comma.Spaced || after.Spaced ||
		!isWhole(before.Text) || !isWhole(after.Text) {
		return
	}
	isTuple := p.statement.Key.Text == "" && p.tokens[0].Kind == Name && p.tokens[1].is(",")
	if !isTuple && !tokenAt(p.tokens, p.at+3).is("...") {
		p.fail(before.To(after.Range), "Write "+before.Text+"."+after.Text+" with a point, and thousands with no mark.",
			"A comma cannot stand inside a number.")
	}
}

func (p *parser) item() *Node {
	first := p.run()
	if !p.peek().relates() {
		return first
	}
	relation := &Node{Op: Relation, Kids: []*Node{first}}
	for p.peek().relates() {
		join := p.sign(p.peek().Text)
		side := p.run()
		side.Join = join
		relation.Kids = append(relation.Kids, side)
	}
	relation.Range = p.since(first.Range)
	return relation
}

func (p *parser) run() *Node {
	if run := p.enumeration(); run != nil {
		return run
	}
	first := p.sum()
	if p.sign("..", ":") == "" && (tokenAt(p.tokens, p.at+1).operates() || p.sign("...") == "") {
		return first
	}
	last := p.sum()
	return &Node{Op: Run, Range: p.since(first.Range), Kids: []*Node{first, last}}
}

func (p *parser) sum() *Node {
	start := p.peek().Range
	var terms []*Node
	for join := p.sign("+", "-"); len(terms) == 0 || join != ""; join = p.sign("+", "-") {
		term := p.product()
		term.Join = join
		terms = append(terms, term)
	}
	if len(terms) == 1 && terms[0].Join == "" {
		return terms[0]
	}
	return &Node{Op: Sum, Range: p.since(start), Kids: terms}
}

func (p *parser) product() *Node {
	factors := []*Node{p.signed(p.power)}
	for {
		join := strings.Replace(p.sign("*", "/", "%", "@"), "@", "*", 1)
		if join == "" {
			if !p.startsFactor() {
				break
			}
			if p.peek().Spaced {
				join = " "
			}
		}
		factor := p.signed(p.power)
		factor.Join = join
		factors = append(factors, factor)
		if join == "%" {
			return remainder(factors)
		}
	}
	return productOf(factors)
}

func productOf(factors []*Node) *Node {
	if len(factors) == 1 {
		return factors[0]
	}
	return &Node{Op: Product, Range: factors[0].To(factors[len(factors)-1].Range), Kids: factors}
}

// remainder turns a % b into mod(a, b).
func remainder(factors []*Node) *Node {
	left, right := productOf(factors[:len(factors)-1]), factors[len(factors)-1]
	return &Node{Op: Call, Text: "mod", Range: left.To(right.Range), Kids: []*Node{left, right}}
}

// startsFactor reports whether a product goes on with no sign.
func (p *parser) startsFactor() bool {
	t, before := p.peek(), tokenAt(p.tokens, p.at-1)
	switch {
	case p.startsAssignment():
		return false
	case t.Kind != Number:
		return t.Kind == Name || t.opens() || t.is("frac") || t.dots() > 0 || t.is("|", "‖") && !p.inBars
	case t.Text == "10" && tokenAt(p.tokens, p.at+1).is("^"): // Mathematica's 3 10^7
		return true
	case before.Kind == Number:
		p.fail(before.To(t.Range), "Write * between them, or close the gap.", "Two numbers stand side by side.")
		return false
	case before.Kind == Name && isDigit(before.Text[len(before.Text)-1]) && !before.Subscripted && len(t.Text) == 1:
		p.fail(before.To(t.Range), "Write a power as x1^2, and a product with *.",
			"This could be a product, or a power and an index that were copied from a PDF.")
		return false
	}
	p.log.Notice(t.Range, "Write ^"+t.Text+" for a power, or * to silence this.",
		"This %s is read as a factor.", t.Text)
	return true
}

// startsAssignment reports whether a definition follows another with no comma, as in "a = 1 b = 2" or "x' = y y' = -x".
func (p *parser) startsAssignment() bool {
	at := func(offset int) Token { return tokenAt(p.tokens, p.at+offset) }
	if p.depth == 0 && at(0).Spaced && p.tokens[p.at-1].endsOperand() && p.at > 2 && isRateHead(p.tokens, 0) &&
		isRateHead(p.tokens, p.at) {
		p.log.Notice(at(0).Range, "Put each equation on a line of its own.", "A new equation is read as starting here.")
		return true
	}
	return at(0).Kind == Name && at(0).Spaced && at(1).is("=") && at(-1).Kind == Number && at(-2).is("=", "/", "-") &&
		tokenAt(p.tokens, 1).is("=")
}

// isRateHead reports whether the tokens from i on are "x' =" or "\dot x =".
func isRateHead(tokens []Token, i int) bool {
	if tokenAt(tokens, i).dots() > 0 {
		return tokenAt(tokens, max(closing(tokens, i+1), i+2)).is("=")
	}
	return tokenAt(tokens, i).Kind == Name && tokenAt(tokens, i+1).is("'") && tokenAt(tokens, i+2).is("=")
}

// signed parses an operand with the signs that may stand before it, as in 2*-x.
func (p *parser) signed(operand func() *Node) *Node {
	start := p.peek().Range
	if p.depth++; p.depth > MaxNesting {
		p.fail(start, "Give the inner parts names.",
			"Brackets, signs and powers may be nested at most %d deep.", MaxNesting)
	}
	defer func() { p.depth-- }()
	join := p.sign("+", "-")
	if join == "" {
		return operand()
	}
	term := p.signed(operand)
	term.Join = join
	return &Node{Op: Sum, Range: p.since(start), Kids: []*Node{term}}
}

func (p *parser) power() *Node {
	base := p.primary()
	if p.sign("^") == "" {
		return base
	}
	exponent := p.exponent()
	if base.Op == Ref && p.sign("_") != "" {
		p.subscript(base)
	} else if base.Op == Call && base.Text == "norm" && tokenAt(p.tokens, p.at+1).Text == "2" && p.sign("_") != "" {
		p.at++
	}
	return &Node{Op: Power, Range: p.since(base.Range), Kids: []*Node{base, exponent}}
}

// exponent parses what follows "^". A bracket after a name there is the next factor, as in x^n(1 - x).
func (p *parser) exponent() *Node {
	return p.signed(func() *Node {
		if t := p.peek(); t.Kind == Name && tokenAt(p.tokens, p.at+1).is("(") &&
			!slices.Contains(functionCommands, t.Text) {
			p.at++
			return &Node{Op: Ref, Range: t.Range, Text: t.Text}
		}
		return p.power()
	})
}
