// Package syntax reads a problem text into statements, in Corral's notation, which takes in LaTeX and print.
// It knows nothing of what the names mean. The stages are:
//
//	fold → lex → split into statements → rewrite derivatives and arrows → parse
//
// Each keeps the place in the source of all that it passes on.
package syntax

import (
	"fmt"
	"slices"

	"corral/internal/model"
)

const (
	// MaxTokens limits the words, signs and line ends of a text, and with them the size of its tree.
	MaxTokens = 200_000
	// MaxNesting limits brackets, signs and powers inside one another.
	MaxNesting = 200
	// MaxNameLength limits a name, and with it the cost of splitting and of suggesting one.
	MaxNameLength = 64
	// maxRemarks is as many faults, and as many notices, as anyone reads.
	maxRemarks = 50
)

// A Range is a stretch of the source, in bytes.
type Range struct{ Start, End int }

// To returns the range from the start of r to the end of last.
func (r Range) To(last Range) Range { return Range{r.Start, max(r.End, last.End)} }

// A Kind is a class of tokens.
type Kind uint8

const (
	Symbol Kind = iota
	Name
	Number
	Key     // with its colon
	Prose   // the value of "title"
	Heading // a line of words above the equations
	Break   // a line's end
	Invalid // already reported
)

// A Token is one word or sign. Its Text is the same however it was spelt.
type Token struct {
	Range
	Text        string
	Kind        Kind
	Spaced      bool // blank space stands before it
	Subscripted bool // a name whose digits were written as a subscript
}

func (t Token) is(symbols ...string) bool {
	return t.Kind == Symbol && slices.Contains(symbols, t.Text)
}
func (t Token) opens() bool    { return t.is("(", "[", "{") }
func (t Token) closes() bool   { return t.is(")", "]", "}") }
func (t Token) relates() bool  { return t.is("=", "<=", ">=", "<", ">", "in") }
func (t Token) operates() bool { return t.is("+", "-", "*", "/", "^") }

// dots gives the order of the derivative that \dot, \ddot or \dddot puts on the name after it, or 0.
func (t Token) dots() int {
	if t.Kind != Symbol {
		return 0
	}
	return 1 + slices.Index([]string{"˙", "¨", "⋯"}, t.Text)
}

func (t Token) endsOperand() bool {
	return t.Kind == Name || t.Kind == Number || t.closes() || t.is("'", "|", "‖")
}

// tokenAt returns tokens[i], or a line's end outside them.
func tokenAt(tokens []Token, i int) Token {
	if i < 0 || i >= len(tokens) {
		return Token{Kind: Break}
	}
	return tokens[i]
}

// An Op is the shape of a Node.
type Op uint8

const (
	Bad      Op = iota // already reported
	Literal            // Text is a decimal number
	Ref                // Text is a name, and Kids are the Lists after it: indices, arguments or factors
	Var                // a Ref whose meaning is settled: Kids are its indices
	Call               // Text is a function, and Kids are its arguments
	Sum                // Kids are joined by "+" and "-"
	Product            // Kids are joined by "*", "/", " " (a space) and "" (nothing)
	Power              // base and exponent
	Fraction           // numerator and denominator
	List               // Text is its brackets, "_" for a subscript, or "" for a whole statement
	Relation           // Kids are joined by "=", "<=", ">=", "<", ">" and "in"
	Run                // first and last, of whole numbers or of indexed names
	Loop               // Kids[0] for each value of the index Text in Kids[1]
)

// A Node is a piece of an expression.
type Node struct {
	Range
	Text        string
	Join        string // the sign between this node and its elder sibling
	Kids        []*Node
	Primes      int
	Op          Op
	Next        bool // x+
	Subscripted bool
}

// Walk visits n and all below it, in reading order.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, kid := range n.Kids {
		kid.Walk(visit)
	}
}

// IsName reports whether n is a name with nothing attached.
func (n *Node) IsName() bool {
	return (n.Op == Ref || n.Op == Var) && len(n.Kids) == 0 && n.Primes == 0 && !n.Next
}

// A Statement is a setting, or a line of equations and constraints with commas between.
type Statement struct {
	Range
	Key    Token // its Text is "" where there is none
	Value  Range // all after the key
	Tokens []Token
	Items  []*Node
	Broken bool // it has a fault, and Items hold only what came before that
}

// A File is a whole text.
type File struct {
	Statements []*Statement
	Headings   []Token
	SpeltOut   bool // its derivatives have names such as dx
	Tokens     []Token
	Comments   []Range
}

// Parse reads source, and reports its faults to log.
func Parse(source string, log *Log) *File {
	file := lex(source, log)
	file.Statements = unfoldBlocks(source, split(source, file, log), log)
	readKeysAfterEquals(file, log)
	file.SpeltOut = rewriteDerivatives(file.Statements, log)
	for _, statement := range file.Statements {
		rewriteMapping(statement)
		doubt(source, statement, log)
		statement.Tokens = partColumns(statement.Tokens)
		parse(statement, log)
	}
	return file
}

// A Remark is a fault or a notice.
type Remark struct {
	Range
	Cause, Mend string
	Fixes       []model.Fix
}

// A Log keeps the first remark on each place.
type Log struct{ Faults, Notices []Remark }

// Fault reports an error. Its cause is a format for args.
func (l *Log) Fault(at Range, mend, cause string, args ...any) { add(&l.Faults, at, mend, cause, args) }

// Notice reports a guess, or something that has no effect.
func (l *Log) Notice(at Range, mend, cause string, args ...any) {
	add(&l.Notices, at, mend, cause, args)
}

// Offer gives its fixes to the fault at a place.
func (l *Log) Offer(at Range, fixes ...model.Fix) {
	if i := slices.IndexFunc(l.Faults, func(r Remark) bool { return r.Range == at }); i >= 0 &&
		l.Faults[i].Fixes == nil {
		l.Faults[i].Fixes = fixes
	}
}

// TooManyTokens reports a text that is past MaxTokens.
func (l *Log) TooManyTokens(at Range) {
	l.Fault(at, "Write repeated equations as a family.",
		"The text has more than the limit of %d words and signs.", MaxTokens)
}

// Full reports whether further faults would be dropped.
func (l *Log) Full() bool { return len(l.Faults) >= maxRemarks }

func add(remarks *[]Remark, at Range, mend, cause string, args []any) {
	if len(*remarks) < maxRemarks && !slices.ContainsFunc(*remarks, func(r Remark) bool { return r.Range == at }) {
		*remarks = append(*remarks, Remark{Range: at, Cause: fmt.Sprintf(cause, args...), Mend: mend})
	}
}

// AskForTime reports a right side that could be that of a flow or of a map.
func AskForTime(log *Log, at Range, name string) {
	log.Fault(at, "Add the line time: continuous for a flow, or time: discrete for a map.",
		"Nothing says whether %s gives the derivatives of the states, or their next values.", name)
	log.Offer(at,
		model.Fix{Label: "It is a flow", Set: []string{"time=continuous"}},
		model.Fix{Label: "It is a map", Set: []string{"time=discrete"}})
}
