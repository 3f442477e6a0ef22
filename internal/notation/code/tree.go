package code

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"corral/internal/notation/syntax"
)

type kind uint8

// The kinds of nodes, with what their text and their kids hold.
const (
	numberNode      kind = iota // its digits
	nameNode                    // its name
	stringNode                  // its contents
	operatorNode                // the sign; one or two operands
	callNode                    // "." if it is broadcast; the function and its arguments
	indexNode                   // "view" if it shares its entries; the array and its subscripts
	fieldNode                   // the field's name; the object
	keywordNode                 // its name; the value, or the default of a parameter
	splatNode                   // "*" or "**"; what is spread or gathered
	listNode                    // the items
	tupleNode                   // the items
	tableNode                   // keys and values in turn
	rowsNode                    // a list for each row of [a b; c d]
	rangeNode                   // first, last and step, each nil where it is left out
	generatorNode               // an item, or a generator of items; the index; its values; maybe a condition
	functionNode                // its name; the parameters, the body and, in MATLAB, the outputs
	assignNode                  // "" or the sign before the "="; the target and the value
	blockNode                   // "scope" if its names are its own; the statements
	ifNode                      // the condition, or nil where it cannot be told; one or two branches
	loopNode                    // the index, or nil for "while"; its values or the condition; the body
	jumpNode                    // "return", "break", "continue" or "raise"; maybe a value
	classNode                   // its name; the body and the bases
	declarationNode             // what is declared; the names
	opaqueNode                  // why it is not followed; the names that it may change
)

type node struct {
	place
	kind       kind
	text       string
	kids       []*node
	decorators []*node
	mentions   []string // of an opaque node: all its names
}

// walk visits n and all below it, for as long as visit allows.
func (n *node) walk(visit func(*node) bool) {
	if n != nil && visit(n) {
		for _, kid := range n.kids {
			kid.walk(visit)
		}
	}
}

func (n *node) holds(test func(*node) bool) (found bool) {
	n.walk(func(n *node) bool { found = found || test(n); return !found })
	return found
}

// A Program is a text as its language reads it.
type Program struct {
	Language Language
	Own      []place // the statements in Corral's notation
	Comments []place
	Strange  []place // the statements that are not in the language, as far as Corral knows it

	text      string
	body      *node
	unclosed  *unknown
	isTooLong bool
	isMap     bool // XPPAUT's equations are those of a map
	floors    bool // it is Python 2, whose 8/3 is 2
}

// Parse reads a text in a language other than Corral's.
func Parse(text string, language Language) *Program {
	program := &Program{Language: language, text: text}
	p := &parser{Program: program, tokens: program.lex()}
	if program.isTooLong = len(p.tokens) > syntax.MaxTokens; program.isTooLong {
		p.tokens = p.tokens[len(p.tokens)-2:]
	}
	p.grammar = map[Language]func() *node{
		Python: p.pythonStatement, Julia: p.juliaStatement, MATLAB: p.matlabStatement,
		Mathematica: p.assignment, XPPAUT: p.xppStatement,
	}[language]
	program.body = p.block(func() bool { return false })
	switch language {
	case MATLAB:
		p.closeFunctions()
	case XPPAUT:
		p.orderXPP()
	}
	p.returnStrays()
	return program
}

// returnStrays gives Corral's reader the lines that are not in the language, and that stand next to one of its own
// or begin with a key's name. They were added by hand, so they must not be left out.
func (p *parser) returnStrays() {
	isEdge := map[int]bool{}
	edgesOf := func(at place) (before, after int) {
		return len(strings.TrimRight(p.text[:at.Start], " \t\n")), len(strings.TrimRight(p.text[:at.End], " \t\n"))
	}
	for _, at := range p.Own {
		before, after := edgesOf(at)
		isEdge[before] = isEdge[before] ||
			before > 0 && !startsWithKey(p.text[at.Start:]) // adding a key changes nothing
		isEdge[after] = true
	}
	for _, at := range p.Strange {
		line, _, isBlock := strings.Cut(p.text[at.Start:at.End], "\n")
		word := wordAt(line)
		isKey := hasPrefix(line[len(word):], " ") && slices.Contains(syntax.Keys, strings.ToLower(word))
		if before, after := edgesOf(at); (isKey || isEdge[before] ||
			isEdge[after] && !strings.Contains(line, "(")) && !isBlock {
			p.Own, isEdge[after] = append(p.Own, at), true
		}
	}
	slices.SortFunc(p.Own, func(a, b place) int { return a.Start - b.Start })
	p.Strange = slices.DeleteFunc(p.Strange, func(at place) bool {
		_, isOwn := slices.BinarySearchFunc(p.Own, at, func(a, b place) int { return a.Start - b.Start })
		return isOwn
	})
}

type parser struct {
	*Program
	tokens  []token
	grammar func() *node // reads one statement
	at      int
	nesting int
	context
}

// A context says what blank space and line ends mean between the brackets in hand.
type context struct {
	inRow    bool // a space parts two entries
	inRound  bool // the end of a line means nothing
	inChoice bool // a colon ends the first value of a ? b : c
}

// A mistake ends the reading of one statement.
type mistake string

func (p *parser) fail(cause string, args ...any) { panic(mistake(fmt.Sprintf(cause, args...))) }

func (p *parser) unexpected() {
	switch t := p.peek(); {
	case t.kind >= lineToken:
		p.fail("Something is missing at the end of this %s statement.", p.Language)
	case t.text == string(utf8.RuneError):
		p.fail("A character here is not UTF-8, or was lost in copying.")
	default:
		p.fail("%s has no meaning here in %s, as far as Corral knows it.", quote(p.text[t.Start:t.End]), p.Language)
	}
}

func quote(text string) string {
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > 30 {
		text = string(runes[:29]) + "…"
	}
	return `"` + text + `"`
}

func (p *parser) peek() token {
	for p.inRound && p.tokens[p.at].kind == lineToken && p.tokens[p.at].depth > 0 {
		p.at++
	}
	return p.tokens[p.at]
}

func (p *parser) ahead(n int) token { return p.tokens[min(p.at+n, len(p.tokens)-1)] }

func (p *parser) take() token {
	t := p.peek()
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

func (p *parser) accept(texts ...string) bool {
	found := p.peek().is(texts...)
	if found {
		p.at++
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected()
	}
}

func (p *parser) name() *node {
	if p.peek().kind != nameToken {
		p.unexpected()
	}
	t := p.take()
	return &node{place: t.place, kind: nameNode, text: t.text}
}

func (p *parser) skipLines() {
	for p.peek().kind == lineToken {
		p.at++
	}
}

func (p *parser) atEnd() bool { return p.peek().kind >= lineToken || p.peek().is(";") }

// made returns a node that reaches from start to the last token taken.
func (p *parser) made(start place, kind kind, text string, kids ...*node) *node {
	return &node{place: start.To(p.tokens[max(p.at, 1)-1].place), kind: kind, text: text, kids: kids}
}

// within reads something in another context.
func (p *parser) within(c context, read func() *node) *node {
	outer := p.context
	p.context = c
	p.descend()
	n := read()
	p.context, p.nesting = outer, p.nesting-1
	return n
}

func (p *parser) descend() {
	if p.nesting++; p.nesting > syntax.MaxNesting {
		p.fail("Brackets, signs and blocks may be nested at most %d deep.", syntax.MaxNesting)
	}
}

// block reads statements until isOver says so.
func (p *parser) block(isOver func() bool) *node {
	block := &node{place: p.peek().place, kind: blockNode}
	var signed []int
	return p.within(context{}, func() *node {
		for {
			for p.peek().kind == lineToken || p.peek().is(";") || p.Language == MATLAB && p.peek().is(",") {
				p.at++
			}
			if p.peek().kind == lastToken || isOver() {
				break
			}
			if t := p.peek(); t.is("+", "-", "*", "/") && t.column >= 0 && len(block.kids) > 0 {
				signed = append(signed, len(block.kids))
			}
			block.kids = append(block.kids, p.statement())
			block.place = block.To(block.kids[len(block.kids)-1].place)
		}
		for _, i := range signed {
			isResult := p.Language == Julia && i == len(block.kids)-1 && p.text[block.kids[i].Start] == '-'
			if before := block.kids[i-1]; before.kind == assignNode &&
				(!isResult || before.kids[0].kind == indexNode) ||
				before.kind == jumpNode && len(before.kids) > 0 {
				last := len(before.kids) - 1
				cause := fmt.Sprintf("This looks like the rest of the line above, but %s ends the statement there.",
					p.Language)
				before.kids[last] = &node{place: block.kids[i].place, kind: opaqueNode, text: cause}
			}
		}
		return block
	})
}

// statement reads one statement, or passes over it and notes what it may change.
func (p *parser) statement() (n *node) {
	start, nesting, strange := p.at, p.nesting, len(p.Strange)
	defer func() {
		if failure := recover(); failure != nil {
			cause, isMistake := failure.(mistake)
			if !isMistake {
				panic(failure)
			}
			reached := p.at
			p.at, p.nesting, p.context = start, nesting, context{}
			n = p.opaque(string(cause), reached)
			p.Strange = append(p.Strange[:strange], n.place)
		}
	}()
	n = p.grammar()
	isClosed := p.tokens[p.at-1].kind == lineToken ||
		p.peek().is("end", "else", "elseif", "catch") && p.Language != Python
	if !p.atEnd() && !isClosed && !(p.Language == MATLAB && p.peek().is(",")) {
		p.unexpected()
	}
	return n
}

var (
	blockOpeners = map[Language]set{
		Julia:  setOf("function if for while begin let do try struct quote macro module"),
		MATLAB: setOf("function if for parfor while switch try"),
	}
	assignments = setOf("= := += -= *= /= ^= %= @= //= **= .= .+= .-= .*= ./= ++ --")
)

// opaque passes a statement with all its blocks, at least as far as the token reached.
func (p *parser) opaque(cause string, reached int) *node {
	first := p.peek()
	n := &node{place: first.place, kind: opaqueNode, text: cause}
	var names []*node
	for open := 0; p.peek().kind != lastToken; {
		t := p.peek()
		isOuter := t.depth <= first.depth
		isIndented := p.Language == Python && (p.ahead(1).column > max(first.column, 0) || p.ahead(1).kind == lineToken)
		isOver := t.kind == lineToken && !isIndented || t.is(";") && p.Language != Python
		if isOuter && open <= 0 && isOver && p.at >= reached && t.Start > first.Start {
			break
		}
		switch p.at++; {
		case t.kind == lineToken:
			names = nil
			continue
		case isOuter && t.kind == nameToken && blockOpeners[p.Language][t.text]:
			open++
		case isOuter && t.kind == nameToken && isEnd(t):
			open--
		case t.kind == nameToken:
			name := &node{place: t.place, kind: nameNode, text: t.text}
			names, n.mentions = append(names, name), append(n.mentions, t.text)
			if before := p.tokens[max(p.at, 2)-2]; before.is("def", "function", "class", "del", "as", "for") ||
				p.Language == Python && p.peek().is(".") ||
				p.Language == Julia && strings.HasSuffix(p.tokens[max(p.at, 3)-3].text, "!") {
				n.kids = append(n.kids, name)
			}
		case t.kind == signToken && assignments[t.text] && (isOuter || t.text == ":=" || p.Language == Mathematica):
			for _, name := range names {
				if at := name.Start - 1; p.Language == Mathematica || at < 0 ||
					strings.IndexByte("([.", p.text[at]) < 0 || at <= first.Start {
					n.kids = append(n.kids, name)
				}
			}
			names = nil
		}
		n.place = n.To(t.place)
	}
	return n
}

func isEnd(t token) bool {
	return t.is("end", "endif", "endfor", "endwhile", "endfunction", "endswitch", "end_try_catch")
}

// Statements returns the places of the statements at the top of the program.
func (p *Program) Statements() (places []place) {
	for _, statement := range p.body.kids {
		places = append(places, statement.place)
	}
	return places
}
