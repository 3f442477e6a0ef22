package code

import (
	"slices"
	"strings"
)

// xppStatement reads one line of an .ode file. XPPAUT knows its commands by their first letters.
func (p *parser) xppStatement() *node {
	t, next := p.peek(), p.ahead(1)
	word := strings.ToLower(t.text)
	isCommand := t.kind == nameToken && next.spaced &&
		(next.kind == nameToken || next.kind == numberToken || next.is("+", "-"))
	switch {
	case t.is("@"):
		options := strings.ToLower(strings.ReplaceAll(lineOf(p.text[t.Start:]), " ", ""))
		p.isMap = p.isMap || strings.Contains(options, "meth=d") || strings.Contains(options, "method=d")
		return p.skipLine()
	case isCommand && (word[0] == 'p' || word[0] == 'n'):
		p.at++
		list := &node{place: t.place, kind: blockNode, text: "parameters"}
		for ; !p.atEnd(); p.accept(",") {
			name := p.name()
			p.expect("=")
			value := p.within(context{inRow: true}, p.expression)
			if value.holds(func(n *node) bool { return len(n.kids) > 1 && n.text != "in" || n.kind == nameNode }) {
				value = &node{place: value.place, kind: opaqueNode,
					text: "XPPAUT takes only a plain number as a parameter."}
			}
			list.kids = append(list.kids, p.made(name.place, assignNode, "", name, value))
		}
		return list
	case isCommand && hasPrefix(word, "i", "a", "b", "on", "se"), next.kind == lineToken &&
		hasPrefix("done", word) && word != "":
		return p.skipLine() // initial values, outputs, boundary conditions, named sets
	case isCommand && hasPrefix(word, "w", "t", "sp", "m"):
		p.at++
		cause := "Corral does not read XPPAUT's noise, tables, chains and special sums."
		n := &node{place: t.place, kind: opaqueNode, text: cause}
		for p.peek().kind < lineToken {
			if name := p.take(); name.kind == nameToken && (word[0] == 'w' || len(n.kids) == 0) {
				n.kids = append(n.kids, &node{place: name.place, kind: nameNode, text: name.text})
			}
		}
		return n
	case isCommand && word[0] == 'g':
		p.fail("A global flag makes the states jump, and Corral's proofs need a continuous system.")
	case next.is("(") && p.ahead(2).text == "0" && p.ahead(3).is(")"):
		return p.skipLine()
	}
	p.accept("!")
	left := p.expression()
	p.expect("=")
	right := p.expression()
	rateOf := func(name string) *node {
		state := &node{place: left.place, kind: nameNode, text: name}
		return p.made(t.place, operatorNode, "==", p.made(t.place, operatorNode, "'", state), right)
	}
	switch typed := strings.ToLower(strings.ReplaceAll(p.text[left.Start:left.End], " ", "")); {
	case typed == word:
		return p.made(t.place, assignNode, "", left, right)
	case typed == word+"'":
		return rateOf(t.text)
	case typed == word+"/dt" && len(word) > 1 && word[0] == 'd':
		return rateOf(t.text[1:])
	case typed == word+"(t+1)":
		p.isMap = true
		return rateOf(t.text)
	case left.kind != callNode || typed == word+"(t)":
		p.fail("Corral does not read XPPAUT's arrays, algebraic equations and integral equations.")
	}
	return p.shortFunction(left, right)
}

func (p *parser) skipLine() *node {
	start := p.take()
	for t := p.peek(); t.kind != lastToken && (t.kind != lineToken || t.depth > 0); t = p.peek() {
		p.at++
	}
	return p.made(start.place, blockNode, "")
}

// orderXPP puts parameters and functions first and the equations last, in one list. Names have no case.
func (p *parser) orderXPP() {
	spellings := map[string]string{"t": "t", "pi": "pi"}
	isEquation := func(n *node) bool { return n.kind == operatorNode }
	rank := func(n *node) int {
		if n.kind == assignNode {
			return 1
		}
		return 0
	}
	equations := &node{place: p.body.place, kind: listNode}
	for _, n := range p.body.kids {
		// A line that is not understood may be an equation.
		if isEquation(n) || n.kind == opaqueNode && slices.Contains(p.Strange, n.place) && len(n.mentions) > 0 {
			equations.kids = append(equations.kids, n)
		}
	}
	p.body.kids = slices.DeleteFunc(p.body.kids, isEquation)
	slices.SortStableFunc(p.body.kids, func(a, b *node) int { return rank(a) - rank(b) })
	p.body.kids = append(p.body.kids, equations)
	respell := func(n *node) bool {
		if lower := strings.ToLower(n.text); n.kind == nameNode || n.kind == functionNode {
			if spellings[lower] == "" {
				spellings[lower] = n.text
			}
			n.text = spellings[lower]
		}
		return true
	}
	for _, equation := range equations.kids {
		if isEquation(equation) {
			equation.kids[0].walk(respell)
		}
	}
	p.body.walk(respell)
}
