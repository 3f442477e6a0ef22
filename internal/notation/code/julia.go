package code

import "strings"

// until reads statements up to one of the words, or an "end".
func (p *parser) until(words ...string) *node {
	return p.block(func() bool { return isEnd(p.peek()) || p.peek().is(words...) })
}

// toEnd reads statements and their "end". A pasted piece may stop short of it.
func (p *parser) toEnd() *node {
	body := p.until()
	p.take()
	return body
}

// branches reads the rest of Julia's or MATLAB's "if".
func (p *parser) branches(start place) *node {
	p.descend()
	defer func() { p.nesting-- }()
	kids := []*node{p.within(context{}, p.expression), p.until("else", "elseif")}
	if t := p.take(); t.is("elseif") {
		kids = append(kids, p.branches(t.place))
	} else if t.is("else") {
		kids = append(kids, p.toEnd())
	}
	return p.made(start, ifNode, "", kids...)
}

// control reads the blocks and jumps that Julia and MATLAB write alike.
func (p *parser) control() *node {
	switch t := p.peek(); {
	case p.accept("if"):
		return p.branches(t.place)
	case p.accept("for", "parfor"):
		return p.within(context{}, func() *node { return p.loops(t.place) })
	case p.accept("while"):
		return p.made(t.place, loopNode, "", nil, p.within(context{}, p.expression), p.toEnd())
	case p.accept("try"):
		kids := []*node{p.until("catch", "finally")}
		if !isEnd(p.take()) {
			kids = append(kids, p.made(t.place, ifNode, "", nil, p.toEnd()))
		}
		return p.made(t.place, blockNode, "", kids...)
	case p.accept("return", "break", "continue"):
		if p.atEnd() || p.Language == MATLAB || p.peek().is("end", ")") {
			return p.made(t.place, jumpNode, t.text)
		}
		return p.made(t.place, jumpNode, t.text, p.assignment())
	}
	return nil
}

func (p *parser) loops(start place) *node {
	isBracketed := p.Language == MATLAB && p.accept("(")
	index, values := p.loopHead()
	if isBracketed {
		p.expect(")")
	}
	if p.Language == Julia && p.accept(",") {
		return p.made(start, loopNode, "", index, values, p.within(p.context, func() *node { return p.loops(start) }))
	}
	return p.made(start, loopNode, "", index, values, p.toEnd())
}

func (p *parser) juliaStatement() *node {
	switch t := p.peek(); {
	case t.is("abstract"):
		return p.skipStatement()
	case p.accept("using", "import", "export"):
		for p.peek().kind == nameToken || p.peek().is(".", "..", ",", ":", "@") {
			if p.take().is(",", ":") {
				p.skipLines()
			}
		}
		return p.made(t.place, blockNode, "")
	case t.kind == stringToken:
		return p.primary()
	case p.accept("const", "local", "mutable"):
		return p.within(p.context, p.juliaStatement)
	case p.accept("global"):
		n, names := p.assignment(), &node{place: t.place, kind: declarationNode, text: "global"}
		target := n
		if n.kind == assignNode {
			target = n.kids[0]
		}
		if names.kids = target.kids; target.kind == nameNode {
			names.kids = []*node{target}
		}
		return p.made(t.place, blockNode, "", names, n)
	case p.accept("module"):
		p.name()
		return p.toEnd()
	case p.accept("struct"):
		name := p.name()
		for !p.atEnd() {
			p.at++
		}
		body := p.toEnd()
		for i, field := range body.kids {
			if field.kind == nameNode {
				body.kids[i] = &node{place: field.place, kind: declarationNode, text: "field", kids: []*node{field}}
			}
		}
		return p.made(t.place, classNode, name.text, body)
	}
	return p.assignment()
}

func (p *parser) juliaPrimary() *node {
	switch t := p.peek(); {
	case p.accept("["):
		return p.rows(t.place, "]")
	case t.is(":") && p.ahead(1).kind == nameToken:
		p.at++
		return p.made(t.place, stringNode, p.take().text)
	case t.kind == nameToken && p.ahead(1).kind == stringToken && !p.ahead(1).spaced:
		p.at += 2
		return p.made(t.place, opaqueNode, "Corral does not read this kind of string.")
	case p.accept("√"):
		return p.made(t.place, callNode, "", &node{place: t.place, kind: nameNode, text: "sqrt"},
			p.within(p.context, p.power))
	case p.accept("function"):
		head := p.within(context{}, p.postfix)
		if head.kind == tupleNode {
			return p.made(t.place, functionNode, "", head, p.toEnd())
		} else if head.kind != callNode {
			p.unexpected()
		}
		return p.shortFunction(head, p.toEnd())
	case t.is("begin") && !p.ahead(1).is("]", ":", ",", "+"):
		p.at++
		return p.toEnd()
	case p.accept("let"):
		var statements []*node
		for ; !p.atEnd(); p.accept(",") {
			name := p.name()
			p.expect("=")
			statements = append(statements, p.made(name.place, assignNode, "local", name, p.expression()))
		}
		return p.made(t.place, blockNode, "scope", append(statements, p.toEnd())...)
	case p.accept("@."):
		n := p.assignment()
		n.walk(addDot)
		return n
	case t.is("@") || t.is("Base", "Threads") && p.ahead(2).is("@"):
		for !p.take().is("@") {
		}
		return p.macro(t.place, p.name().text)
	}
	return p.control()
}

// addDot does the work of "@.".
func addDot(n *node) bool {
	switch isArithmetic := len(n.kids) == 2 && len(n.text) == 1 && strings.Contains(`+-*/^\`, n.text); {
	case n.kind == operatorNode && isArithmetic, n.kind == assignNode && !strings.HasPrefix(n.text, "."):
		n.text = "." + n.text
	case n.kind == callNode:
		n.text = "."
	case n.kind == indexNode:
		return false
	}
	return true
}

// juliaList reads the rest of [a, b] or [a for i in I], or returns nil where the brackets hold rows.
func (p *parser) juliaList(start place, first *node) *node {
	at := p.at
	p.skipLines()
	switch {
	case p.peek().is("for"):
		n := p.within(context{inRound: true}, func() *node { defer p.expect("]"); return p.generator(first) })
		return p.made(start, blockNode, "", n)
	case p.accept(","), p.peek().is("]"):
		return p.made(start, listNode, "", append([]*node{first}, p.items("]")...)...)
	}
	p.at = at
	return nil
}

var (
	// plainMacros leave the value of their statement as it is.
	plainMacros = setOf(`inbounds fastmath simd inline noinline muladd time btime benchmark elapsed show named mtkbuild
		mtkcompile taylorize kwdef with_kw SVector SMatrix SArray MVector threads animate gif everywhere equations`)
	idleMacros = setOf("assert info warn debug printf test derivatives register register_symbolic")
	// declaringMacros list symbols, which may have a value each.
	declaringMacros = setOf("polyvar var variables syms parameters constants independent_variables " +
		"structural_parameters")
)

func (p *parser) macro(start place, name string) *node {
	switch {
	case plainMacros[name]:
		if p.inRound || p.inRow || name[0] == 'S' {
			return p.expression()
		}
		return p.within(p.context, p.juliaStatement)
	case name == "view" || name == "views":
		n := p.postfix
		if name == "views" {
			n = p.assignment
		}
		return asViews(p.within(p.context, n))
	case idleMacros[name]:
		p.at--
		return p.skipStatement()
	case declaringMacros[name]:
		return p.symbols(start, name)
	case name == "unpack":
		n := p.assignment()
		if n.kind != assignNode {
			p.unexpected()
		}
		if n.kids[0].kind == nameNode {
			n.kids[0] = &node{place: n.place, kind: tupleNode, kids: []*node{n.kids[0]}}
		}
		for _, name := range n.kids[0].kids {
			name.kind = keywordNode
		}
		return n
	case name == "mtkmodel":
		p.name()
		return p.primary()
	case name == "ode_def" || name == "ode_def_bare":
		if !p.peek().is("begin") {
			p.name()
		}
		return p.made(start, declarationNode, "ode_def", p.primary(), p.symbols(start, "parameters"))
	case name == "reaction_network":
		p.fail("Corral does not read a network of reactions, only the equations of its rates.")
	case p.peek().is("(") && !p.peek().spaced && name != "eval":
		p.at++
		return p.skipBraces(token{place: start,
			depth: p.tokens[p.at-1].depth}).because("Corral does not know this macro.")
	}
	p.fail("Corral does not know the macro @%s.", name)
	return nil
}

func (n *node) because(cause string) *node {
	n.text = cause
	return n
}

func asViews(n *node) *node {
	n.walk(func(n *node) bool {
		if n.kind == indexNode {
			n.text = "view"
		}
		return true
	})
	return n
}

// symbols reads a list such as "x(t) y[1:2] a = 1", on one line or between begin and end.
func (p *parser) symbols(start place, macro string) *node {
	n := &node{kind: declarationNode, text: "symbols"}
	if strings.HasSuffix(macro, "parameters") || macro == "constants" {
		n.text = "parameters"
	}
	closer := ""
	if p.accept("begin") {
		closer = "end"
	} else if p.accept("(") {
		closer = ")"
	}
	return p.within(context{inRow: true}, func() *node {
		for closer == "" && !p.atEnd() || closer != "" && !p.accept(closer) {
			if t := p.peek(); t.kind == lineToken || t.is(",", ";") {
				p.at++
			} else if t.is("[") { // what is said about the one before
				p.at++
				p.skipBraces(t)
			} else if symbol := p.postfix(); p.accept("=", "=>") {
				n.kids = append(n.kids, p.made(symbol.place, assignNode, "", symbol, p.expression()))
			} else {
				n.kids = append(n.kids, symbol)
			}
		}
		n.place = p.made(start, 0, "").place
		return n
	})
}
