package syntax

import (
	"slices"
	"strings"
)

// maxLoops limits the indices of one statement.
const maxLoops = 8

// loopClause parses "for i in 1..N" into the relation i in 1..N.
func (p *parser) loopClause() *Node {
	start := p.peek().Range
	p.at++
	p.accept("all", "each")
	clause := p.item()
	if tokenAt(p.tokens, p.at+1).is("...") || tokenAt(p.tokens, p.at+3).is("...") {
		items := []*Node{clause}
		for p.sign(",") != "" && !p.peek().is("...") {
			items = append(items, p.item())
		}
		clause = p.ellipsis(items)[0]
	}
	if !isLoopClause(clause) {
		return p.fail(p.since(start), "Write it as: for i in 1..N.", "This does not give an index and its range.")
	}
	clause.Text = "for"
	return clause
}

// ellipsis parses the "..., N" of "1, ..., N" or "1, 2, ..., N", and joins it to the items before.
func (p *parser) ellipsis(items []*Node) []*Node {
	dots := p.peek().Range
	p.sign("...")
	p.sign(",")
	last := p.item()
	if n := len(items); n > 1 && follows(lastSide(items[n-2]), items[n-1]) {
		items = items[:n-1]
	} else if n > 1 && items[n-1].Op == Literal {
		p.fail(dots, "Write it as 1..N.", "An index must rise in steps of one.")
	}
	before := items[len(items)-1]
	first, end := lastSide(before), last
	if last.Op == Relation {
		end = last.Kids[0]
	}
	if first.Op == Run || before.Op == Relation && last.Op == Relation {
		p.fail(dots, "Write a family, as in x[i]' = -x[i] for i in 1..N.",
			"The statements that the dots stand for cannot be guessed.")
		return items
	}
	copied := *first
	*first = Node{Op: Run, Range: first.To(end.Range), Join: first.Join, Kids: []*Node{&copied, end}}
	before.Range = before.To(last.Range)
	if last.Op == Relation {
		last.Kids[0], last.Range = first, before.Range
		items[len(items)-1] = last
	}
	return items
}

// enumeration parses the "1, 2, 3" of ", i = 1, 2, 3".
func (p *parser) enumeration() *Node {
	at := func(offset int) Token { return tokenAt(p.tokens, p.at+offset) }
	literal := func(offset int) *Node { return &Node{Op: Literal, Range: at(offset).Range, Text: at(offset).Text} }
	if !at(-1).is("=") || len(at(-2).Text) != 1 || !strings.Contains("ijkn", at(-2).Text) || !at(-3).is(",", "for") ||
		p.tokens[1].is(",") {
		return nil
	}
	n := 0
	for isWhole(at(n).Text) && at(n+1).is(",") && follows(literal(n), literal(n+2)) {
		n += 2
	}
	if n == 0 || at(n+1).Kind != Break && !at(n+1).closes() {
		return nil
	}
	run := &Node{Op: Run, Range: at(0).To(at(n).Range), Kids: []*Node{literal(0), literal(n)}}
	p.at += n + 1
	return run
}

func lastSide(item *Node) *Node {
	if item.Op == Relation {
		return item.Kids[len(item.Kids)-1]
	}
	return item
}

// follows reports whether b is a with its last digit one higher, as in 1, 2 or x1, x2.
func follows(a, b *Node) bool {
	n := len(a.Text) - 1
	return a.Op == b.Op && n >= 0 && len(b.Text) == n+1 && a.Text[:n] == b.Text[:n] && isDigit(a.Text[n]) &&
		a.Text[n]+1 == b.Text[n]
}

// isLoopClause reports whether n is i = 1..N or i in {1, ..., N}.
func isLoopClause(n *Node) bool {
	if n.Op != Relation || len(n.Kids) != 2 || !n.Kids[0].IsName() || n.Kids[1].Join != "=" && n.Kids[1].Join != "in" {
		return false
	}
	return runOf(n.Kids[1]) != nil
}

func runOf(n *Node) *Node {
	switch {
	case n.Op == Run:
		return n
	case n.Op == List && len(n.Kids) == 1:
		return runOf(n.Kids[0])
	}
	return nil
}

// applyLoops wraps the items in the loop clauses that follow them. Of several items,
// only those that use the index are repeated.
func applyLoops(items []*Node) []*Node {
	for i := 1; i < len(items); i++ {
		items[i] = asLoopClause(items[i], items[i-1])
	}
	var done, pending []*Node
	for i := 0; i < len(items); {
		end := i
		for len(pending) > 0 && end < min(len(items), i+maxLoops) && isLoopClause(items[end]) &&
			(items[end].Text == "for" || end > i || anyUses(pending, items[end])) {
			end++
		}
		if end == i {
			pending, i = append(pending, items[i]), i+1
			continue
		}
		for _, item := range pending {
			for _, clause := range slices.Backward(items[i:end]) {
				if index := clause.Kids[0].Text; len(pending) == 1 || uses(item, index) {
					item = &Node{Op: Loop, Range: item.To(clause.Range), Text: index, Join: item.Join,
						Kids: []*Node{item, runOf(clause.Kids[1])}}
				}
			}
			done = append(done, item)
		}
		pending, i = nil, end
	}
	return append(done, pending...)
}

// asLoopClause turns 1 <= i <= N into i in 1..N, where i is an index in the item before.
func asLoopClause(n, before *Node) *Node {
	if n.Op != Relation || len(n.Kids) != 3 || n.Kids[1].Join != "<=" || n.Kids[2].Join != "<=" || !n.Kids[1].IsName() {
		return n
	}
	index, isIndex := n.Kids[1], false
	before.Walk(func(ref *Node) {
		isIndex = isIndex || ref.Op == Ref && (strings.HasSuffix(ref.Text, "_"+index.Text) ||
			len(ref.Kids) > 0 && ref.Kids[0].Text != "()" && uses(ref.Kids[0], index.Text))
	})
	if !isIndex || !slices.Contains([]string{"i", "j", "k", "n"}, index.Text) {
		return n
	}
	run := &Node{Op: Run, Range: n.Range, Join: "in", Kids: []*Node{n.Kids[0], n.Kids[2]}}
	return &Node{Op: Relation, Range: n.Range, Join: n.Join, Kids: []*Node{index, run}}
}

func anyUses(items []*Node, clause *Node) bool { return uses(items[len(items)-1], clause.Kids[0].Text) }

func uses(n *Node, index string) bool {
	if n.Op == Ref && (n.Text == index || strings.Contains(n.Text, "_"+index)) {
		return true
	}
	return slices.ContainsFunc(n.Kids, func(kid *Node) bool { return uses(kid, index) })
}

// series parses sum(E for i in 1..N) and \sum_{i=1}^{N} E, and the same for prod.
// The result is a Call whose one argument is a Loop, or else the vector of sum(v).
func (p *parser) series() *Node {
	name := p.peek()
	p.at++
	var loop *Node
	if p.sign("_") != "" {
		loop = p.sigma()
	} else {
		arguments := p.list().Kids
		if loop = seriesLoop(arguments); loop == nil && len(arguments) == 1 && name.Text == "sum" {
			loop = arguments[0] // a vector
		}
	}
	if loop == nil {
		return p.fail(p.since(name.Range), "Write it as "+name.Text+"(x[i]^2 for i in 1..N).",
			"This %s lacks its index or its range.", name.Text)
	}
	return &Node{Op: Call, Text: name.Text, Range: p.since(name.Range), Kids: []*Node{loop}}
}

func seriesLoop(arguments []*Node) *Node {
	switch body := arguments[0]; {
	case len(arguments) == 1 && body.Op == Loop:
		return body
	case len(arguments) == 1 && body.Op == List:
		return seriesLoop(body.Kids)
	}
	return nil
}

// sigma parses {i=1}^{N} and the product after it.
func (p *parser) sigma() *Node {
	below := p.list().Kids
	if len(below) != 1 || below[0].Op != Relation || len(below[0].Kids) != 2 || !below[0].Kids[0].IsName() ||
		below[0].Kids[1].Join != "=" || p.sign("^") == "" {
		return nil
	}
	last := p.argument()
	return loopOver(p.product(), below[0].Kids[0], below[0].Kids[1], last)
}

func loopOver(body, index, first, last *Node) *Node {
	run := &Node{Op: Run, Range: first.To(last.Range), Kids: []*Node{first, last}}
	return &Node{Op: Loop, Range: body.Range, Text: index.Text, Kids: []*Node{body, run}}
}
