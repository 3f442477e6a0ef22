package code

import "slices"

var (
	// idleCommands change no variable.
	idleCommands = setOf(`clc clf cla clear clearvars close figure hold grid box axis format echo warning tic toc
		pause drawnow shg legend colorbar colormap shading lighting camlight zoom rotate3d view disp title xlabel
		ylabel pkg more diary mset beep print save addpath rng who whos type help graphics_toolkit subplot nexttile`)
	declaringCommands = setOf("syms sdpvar pvar mpol")
)

func (p *parser) matlabStatement() *node {
	t, next := p.peek(), p.ahead(1)
	isCommand := t.kind == nameToken && next.spaced && next.kind != signToken && next.kind < lineToken
	switch {
	case p.accept("function"):
		return p.matlabFunction(t.place)
	case t.is("arguments") && next.kind == lineToken:
		return p.matlabArguments()
	case p.accept("switch"):
		return p.matlabSwitch(t.place)
	case t.is("global", "persistent") && isCommand:
		return p.names(p.take())
	case declaringCommands[t.text] && isCommand:
		p.at++
		n := p.symbols(t.place, t.text)
		n.kids = slices.DeleteFunc(n.kids, func(n *node) bool { return n.text == "real" || n.text == "positive" })
		if last := len(n.kids) - 1; last == 1 && n.kids[last].kind == numberNode { // mpol x 2
			return p.made(t.place, callNode, "", &node{kind: nameNode, text: t.text},
				&node{kind: stringNode, text: n.kids[0].text}, n.kids[1])
		}
		return n
	case idleCommands[t.text] && (isCommand || next.is("-") && next.spaced):
		for !p.atEnd() && !p.peek().is(",") {
			p.at++
		}
		return p.made(t.place, blockNode, "")
	case t.is("load", "run") && isCommand:
		p.skipStatement()
		return p.made(t.place, callNode, "", &node{place: t.place, kind: nameNode, text: t.text})
	}
	if n := p.control(); n != nil {
		return n
	}
	return p.assignment()
}

// matlabFunction reads "function [a, b] = f(x, y)". One with no "end" has the text "open" in its outputs.
func (p *parser) matlabFunction(start place) *node {
	outputs := &node{kind: tupleNode}
	if p.accept("[") {
		for ; !p.accept("]"); p.accept(",") {
			outputs.kids = append(outputs.kids, p.name())
		}
		p.expect("=")
	} else if p.ahead(1).is("=") {
		outputs.kids = []*node{p.name()}
		p.at++
	}
	name, parameters := p.name(), p.made(start, tupleNode, "")
	if p.accept("(") {
		parameters.kids = p.items(")")
	}
	body := p.until()
	if !isEnd(p.take()) {
		outputs.text = "open"
	}
	return p.made(start, functionNode, name.text, parameters, body, outputs)
}

// matlabArguments reads a block of "arguments" for its defaults.
func (p *parser) matlabArguments() *node {
	block := &node{place: p.take().place, kind: blockNode}
	for p.skipLines(); !isEnd(p.peek()) && p.peek().kind != lastToken; p.skipLines() {
		target := p.name()
		if p.accept(".") {
			target = p.made(target.place, fieldNode, p.name().text, target)
		}
		for p.peek().kind < lineToken && !(p.peek().is("=") && p.peek().depth == 0) {
			p.at++
		}
		if p.accept("=") {
			block.kids = append(block.kids, p.made(target.place, assignNode, "default", target, p.expression()))
			p.accept(";")
		}
	}
	p.take()
	return block
}

// closeFunctions ends each function with no "end" at the next one. The last one ends before the values that were
// added below it.
func (p *parser) closeFunctions() {
	for i := 0; i < len(p.body.kids); i++ {
		f := p.body.kids[i]
		if f.kind != functionNode || len(f.kids) < 3 || f.kids[2].text != "open" {
			continue
		}
		body := f.kids[1]
		end := slices.IndexFunc(body.kids, func(n *node) bool { return n.kind == functionNode && len(n.kids) == 3 })
		if end < 0 {
			assigned := map[string]int{}
			f.walk(func(n *node) bool {
				if n.kind == assignNode {
					assigned[rootOf(n.kids[0]).text]++
				}
				return true
			})
			for _, output := range f.kids[2].kids {
				assigned[output.text]++
			}
			for end = len(body.kids); end > 0; end-- {
				if n := body.kids[end-1]; n.kind != assignNode || assigned[n.kids[0].text] != 1 ||
					n.kids[0].kind != nameNode ||
					n.kids[1].holds(func(n *node) bool { return n.kind == nameNode && n.text != "pi" }) {
					break
				}
			}
		}
		p.body.kids, body.kids = append(p.body.kids, body.kids[end:]...), body.kids[:end]
	}
}

// rootOf returns the name that a target such as a.b(1) begins with.
func rootOf(n *node) *node {
	for n.kind == callNode || n.kind == indexNode || n.kind == fieldNode {
		n = n.kids[0]
	}
	return n
}

func (p *parser) matlabSwitch(start place) *node {
	subject := p.expression()
	p.until("case", "otherwise")
	whole := &node{kind: blockNode}
	for last := whole; ; {
		p.descend()
		defer func() { p.nesting-- }()
		switch t := p.take(); {
		case t.is("case"):
			condition := p.made(t.place, operatorNode, "==", subject, p.expression())
			branch := p.made(t.place, ifNode, "", condition, p.until("case", "otherwise"))
			last.kids, last = append(last.kids, branch), branch
		case t.is("otherwise"):
			last.kids, last = append(last.kids, p.until()), &node{}
		default:
			return p.made(start, blockNode, "", whole)
		}
	}
}

func (p *parser) matlabPrimary() *node {
	switch t := p.peek(); {
	case p.accept("["):
		return p.rows(t.place, "]")
	case p.accept("{"):
		return p.rows(t.place, "}")
	case !p.accept("@"):
		return nil
	case p.accept("("):
		parameters := p.made(t.place, tupleNode, "", p.items(")")...)
		return p.made(t.place, functionNode, "", parameters, p.expression())
	default:
		return p.made(t.place, operatorNode, "@", p.postfix())
	}
}
