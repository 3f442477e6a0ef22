package code

import "strings"

// suite reads the statements after a colon: the rest of the line, or those indented further than the head.
func (p *parser) suite(head token) *node {
	p.expect(":")
	if p.peek().kind != lineToken {
		return p.block(func() bool { return p.peek().column >= 0 })
	}
	return p.block(func() bool { return p.peek().column >= 0 && p.peek().column <= head.column })
}

// follows takes a word that goes on with the statement of head, such as its "else".
func (p *parser) follows(head token, words ...string) bool {
	return p.peek().column == head.column && p.accept(words...)
}

func (p *parser) pythonStatement() *node {
	head := p.peek()
	switch {
	case p.accept("@"):
		decorator := p.expression()
		p.skipLines()
		n := p.within(p.context, p.pythonStatement)
		n.decorators = append(n.decorators, decorator)
		return n
	case p.accept("def"):
		name := p.name()
		p.expect("(")
		parameters := p.pythonParameters(")")
		if p.expect(")"); p.accept("->") {
			p.expression()
		}
		return p.made(head.place, functionNode, name.text, parameters, p.suite(head))
	case p.accept("class"):
		name := p.name()
		var bases []*node
		if p.accept("(") {
			bases = p.items(")")
		}
		return p.made(head.place, classNode, name.text, append([]*node{p.suite(head)}, bases...)...)
	case p.accept("if"):
		return p.pythonIf(head)
	case p.accept("for"):
		index, values := p.loopHead()
		for p.accept(",") {
			values = p.made(values.place, opaqueNode, "Corral reads the values of a loop only between brackets.")
			p.expression()
		}
		return p.made(head.place, loopNode, "", index, values, p.suite(head))
	case p.accept("while"):
		return p.made(head.place, loopNode, "", nil, p.expression(), p.suite(head))
	case p.accept("try", "else", "finally", "except"):
		for !p.peek().is(":") && p.peek().kind < lineToken {
			p.at++
		}
		if body := p.suite(head); head.is("try", "finally") {
			return body
		} else {
			return p.made(head.place, ifNode, "", nil, body)
		}
	case p.accept("with"):
		var statements []*node
		for ok := true; ok; ok = p.accept(",") {
			if statements = append(statements, p.expression()); p.accept("as") {
				statements = append(statements,
					p.made(head.place, opaqueNode, "Corral does not follow this.", p.name()))
			}
		}
		return p.made(head.place, blockNode, "", append(statements, p.suite(head))...)
	case p.accept("return", "raise", "break", "continue"):
		if p.atEnd() {
			return p.made(head.place, jumpNode, head.text)
		}
		return p.made(head.place, jumpNode, head.text, p.tuple())
	case p.accept("import", "from"):
		return p.pythonImport(head)
	case p.accept("global", "nonlocal"):
		return p.names(head)
	case head.is("pass", "assert", "del"), head.is("print") && !p.ahead(1).is("(", "="):
		p.floors = p.floors || head.is("print") && !strings.Contains(p.text, "import division")
		return p.skipStatement()
	case head.kind == nameToken:
		start := p.at
		if target := p.postfix(); p.accept(":") { // a name with its type
			if p.expression(); !p.accept("=") {
				return p.made(head.place, declarationNode, "field", target)
			}
			return p.made(head.place, assignNode, "", target, p.tuple())
		}
		p.at = start
	}
	return p.assignment()
}

// skipStatement passes a statement that has no effect on any value.
func (p *parser) skipStatement() *node {
	start := p.take()
	for t := p.peek(); t.kind != lastToken && (t.depth > start.depth || !p.atEnd()); t = p.peek() {
		p.at++
	}
	return p.made(start.place, blockNode, "")
}

// names reads the names that follow a word such as "global".
func (p *parser) names(head token) *node {
	n := &node{kind: declarationNode, text: head.text}
	for !p.atEnd() && !p.peek().is(",") {
		if n.kids = append(n.kids, p.name()); p.Language != MATLAB {
			p.accept(",")
		}
	}
	n.place = p.made(head.place, 0, "").place
	return n
}

func (p *parser) pythonIf(head token) *node {
	p.descend()
	defer func() { p.nesting-- }()
	kids := []*node{p.expression(), p.suite(head)}
	if p.follows(head, "elif") {
		kids = append(kids, p.pythonIf(head))
	} else if p.follows(head, "else") {
		kids = append(kids, p.suite(head))
	}
	return p.made(head.place, ifNode, "", kids...)
}

// pythonImport gives a keyword node for each name, whose value is the whole path.
func (p *parser) pythonImport(head token) *node {
	path := func() (path string) {
		for p.peek().is(".", "...", "*") || p.peek().kind == nameToken && !p.peek().is("import", "as") {
			path += p.take().text
		}
		return path
	}
	module := ""
	if head.is("from") {
		module = path() + "."
		p.expect("import")
	}
	var names []*node
	for p.accept("("); !p.atEnd() && !p.accept(")"); p.accept(",") {
		start, whole := p.peek(), path()
		name, _, _ := strings.Cut(whole, ".")
		if whole == "" {
			p.unexpected()
		} else if p.accept("as") {
			name = p.name().text
		}
		names = append(names, p.made(start.place, keywordNode, name, p.made(start.place, stringNode, module+whole)))
	}
	return p.made(head.place, declarationNode, "import", names...)
}

func (p *parser) pythonParameters(closer string) *node {
	list := p.made(p.peek().place, tupleNode, "")
	for ; !p.peek().is(closer); p.accept(",") {
		t := p.peek()
		if p.accept("*", "**", "/") && p.peek().kind != nameToken {
			continue
		}
		parameter := p.primary()
		if closer == ")" && p.accept(":") {
			p.expression()
		}
		if t.is("*", "**") {
			parameter = p.made(t.place, splatNode, t.text, parameter)
		} else if p.accept("=") {
			parameter = p.made(t.place, keywordNode, parameter.text, p.expression())
		}
		list.kids = append(list.kids, parameter)
	}
	return list
}

func (p *parser) pythonPrimary() *node {
	switch t := p.peek(); {
	case p.accept("lambda"):
		parameters := p.pythonParameters(":")
		p.expect(":")
		return p.made(t.place, functionNode, "", parameters, p.expression())
	case p.accept("["):
		items := p.items("]")
		if len(items) == 1 && items[0].kind == generatorNode {
			return p.made(t.place, blockNode, "", items[0])
		}
		return p.made(t.place, listNode, "", items...)
	case p.accept("..."):
		return p.made(t.place, nameNode, "...")
	case p.accept("{"):
		var entries []*node
		for ; !p.accept("}"); p.accept(",") {
			key := p.expression()
			if !p.accept(":") || p.peek().is("for") {
				return p.skipBraces(t)
			}
			if entries = append(entries, key, p.expression()); p.peek().is("for") {
				return p.skipBraces(t)
			}
		}
		return p.made(t.place, tableNode, "", entries...)
	}
	return nil
}

func (p *parser) skipBraces(opener token) *node {
	for t := p.take(); t.kind != lastToken && t.depth > opener.depth; {
		t = p.take()
	}
	return p.made(opener.place, opaqueNode, "Corral reads a dictionary only where its entries are written out.")
}
