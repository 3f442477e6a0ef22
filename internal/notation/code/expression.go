package code

import (
	"slices"
	"strings"
)

// The levels of the binary operators, from the loosest.
const (
	ruleLevel = iota + 1
	pairLevel
	orLevel
	andLevel
	comparisonLevel
	bitLevel
	rangeLevel
	sumLevel
	productLevel
	rationalLevel
)

func levelsOf(signs ...string) map[string]int {
	levels := map[string]int{}
	for i, row := range signs {
		for sign := range strings.FieldsSeq(row) {
			levels[sign] = i + 1
		}
	}
	return levels
}

// levels follows each language's manual. Powers and signs bind more tightly than all of these.
var levels = map[Language]map[string]int{
	Python: levelsOf("", "", "or", "and", "< > <= >= == != in is", "| & << >>", "", "+ -", "* / // % @"),
	Julia: levelsOf("~", "=>", "||", "&&", "< > <= >= == != === !== in isa <: .< .> .<= .>= .==", "|>", ": ..",
		"+ - .+ .- |", `* / \ % ÷ ⋅ × & .* ./ .\ .%`, "// .// <<"),
	MATLAB: levelsOf("", "", "|| |", "&& &", "< > <= >= == ~= != in", "", ":", "+ -", `* / \ .* ./ .\`),
	Mathematica: levelsOf("/. //. //", "-> :>", "||", "&&", "< > <= >= == != === in", ";;", "", "+ -", "* /",
		". <> /@ @@ @"),
	XPPAUT: levelsOf("", "", "", "", "< > <= >= == != in", "", "", "+ - |", "* / &"),
}

// assignment reads a, b = c = d, e or a lone expression.
func (p *parser) assignment() *node {
	left := p.tuple()
	if t := p.peek(); t.kind == signToken && assignments[t.text] && !t.is("++", "--") {
		p.at++
		if p.Language == Julia || p.Language == Mathematica {
			p.skipLines()
		}
		right := p.within(p.context, p.assignment)
		if left.kind == nameNode && t.is(":=") && p.Language == Mathematica { // it is evaluated at each use
			return p.made(left.place, functionNode, left.text, p.made(left.place, tupleNode, ""), right)
		} else if left.kind == callNode && (p.Language == Julia || p.Language == Mathematica && left.holds(isPattern)) {
			return p.shortFunction(left, right)
		}
		return p.made(left.place, assignNode, strings.TrimSuffix(strings.TrimPrefix(t.text, ":"), "="), left, right)
	}
	return left
}

func isPattern(n *node) bool { return n.kind == operatorNode && n.text == "_" }

// shortFunction makes a function of f(x) = E.
func (p *parser) shortFunction(head, body *node) *node {
	if head.kids[0].kind != nameNode {
		p.fail("Corral reads only the functions that have a plain name.")
	}
	parameters := &node{place: head.place, kind: tupleNode}
	for _, parameter := range head.kids[1:] {
		parameter.walk(func(n *node) bool {
			if isPattern(n) {
				*n = *n.kids[0]
			}
			return true
		})
		if parameter.kind == numberNode || parameter.kind == operatorNode {
			p.fail("Corral reads only the functions whose parameters are names.")
		}
		parameters.kids = append(parameters.kids, parameter)
	}
	return p.made(head.place, functionNode, head.kids[0].text, parameters, body)
}

// tuple reads a, b with no brackets.
func (p *parser) tuple() *node {
	first := p.expression()
	if p.Language != Python && p.Language != Julia || !p.peek().is(",") {
		return first
	}
	items := []*node{first}
	for p.accept(",") {
		if p.Language == Julia {
			p.skipLines()
		}
		if p.atEnd() || p.peek().is("=", ":", "in") {
			break
		}
		items = append(items, p.expression())
	}
	return p.made(first.place, tupleNode, "", items...)
}

func (p *parser) expression() *node {
	p.descend()
	defer func() { p.nesting-- }()
	n := p.binary(ruleLevel)
	switch {
	case p.Language == Python && p.accept("if"):
		condition := p.binary(ruleLevel)
		p.expect("else")
		return p.made(n.place, ifNode, "", condition, n, p.expression())
	case p.Language == Julia && p.accept("?"):
		p.skipLines()
		first := p.within(context{inRound: p.inRound, inChoice: true}, p.expression)
		p.expect(":")
		p.skipLines()
		return p.made(n.place, ifNode, "", n, first, p.expression())
	case p.Language == Julia && p.accept("->"):
		if n.kind != tupleNode {
			n = &node{place: n.place, kind: tupleNode, kids: []*node{n}}
		}
		p.skipLines()
		return p.made(n.place, functionNode, "", n, p.expression())
	case p.Language == Julia && p.accept("..."):
		return p.made(n.place, splatNode, "*", n)
	case p.Language == Mathematica && p.accept("&"):
		if p.accept("/@", "@@", "@") {
			p.expression()
		} else if p.accept("[") {
			p.items("]")
		}
		return p.made(n.place, opaqueNode, "Corral does not read pure functions.")
	}
	return n
}

// maxOperands keeps a tree shallow enough for a browser's stack.
const maxOperands = 500

func (p *parser) binary(least int) *node {
	left := p.unary()
	for count := 0; ; count++ {
		t := p.peek()
		if p.Language == Python && t.is("not") && p.ahead(1).is("in") && least <= comparisonLevel {
			t, p.at = p.ahead(1), p.at+1
		}
		sign, level := t.text, levels[p.Language][t.text]
		isJuxtaposed := p.Language == Mathematica && level == 0 &&
			(t.kind == nameToken || t.kind == numberToken || t.is("(", "{"))
		if isJuxtaposed {
			sign, level = "*", productLevel
		}
		isEntry := p.inRow && t.is("+", "-") && t.spaced && !p.ahead(1).spaced
		if t.kind > nameToken && !isJuxtaposed || level < least || isEntry || p.inChoice && t.is(":") {
			return left
		}
		if count > maxOperands {
			p.fail("A sum or a product in code may have at most %d operands.", maxOperands)
		}
		if !isJuxtaposed {
			p.at++
		}
		if p.Language == Julia || p.Language == Mathematica {
			p.skipLines()
		}
		if sign == "is" && p.accept("not") {
			sign = "is not"
		}
		right := p.binary(level + 1)
		switch isChained := count > 0 && left.kind == operatorNode && levels[p.Language][left.text] == level; {
		case sign == ":" && p.accept(":"):
			left = p.made(left.place, rangeNode, "", left, p.binary(level+1), right)
		case sign == ":":
			left = p.made(left.place, rangeNode, "", left, right, nil)
		case level == comparisonLevel && isChained && p.Language != MATLAB: // a < b < c
			left = p.made(left.place, operatorNode, "&&", left,
				p.made(right.place, operatorNode, sign, left.kids[1], right))
		default:
			left = p.made(left.place, operatorNode, sign, left, right)
		}
	}
}

func (p *parser) unary() *node {
	p.descend()
	defer func() { p.nesting-- }()
	switch t := p.peek(); {
	case p.Language == Python && p.accept("not"):
		return p.made(t.place, operatorNode, "!", p.binary(comparisonLevel))
	case p.Language == Python && p.accept("*", "**"):
		return p.made(t.place, splatNode, t.text, p.binary(bitLevel))
	case p.Language == MATLAB && t.is("~") && p.ahead(1).is(",", ")", "]"):
		p.at++
		return p.made(t.place, nameNode, "~")
	case p.accept("+", "-", ".-"):
		return p.made(t.place, operatorNode, t.text[len(t.text)-1:], p.unary())
	case p.accept("!", "~"):
		return p.made(t.place, operatorNode, map[bool]string{true: "~", false: "!"}[p.Language == Python], p.unary())
	}
	n := p.power()
	// Julia's 2x binds more tightly than any product, and lies whole in an exponent.
	for t := p.peek(); p.Language == Julia && !t.spaced && p.tokens[p.at-1].kind != nameToken; t = p.peek() {
		if t.kind != nameToken && !t.is("√") && !(t.is("(") && p.tokens[p.at-1].kind == numberToken) ||
			keywords[t.text] {
			break
		}
		n = p.made(n.place, operatorNode, "*", n, p.within(p.context, p.unary))
	}
	return n
}

func (p *parser) power() *node {
	n := p.postfix()
	if p.Language != MATLAB && p.Language != XPPAUT { // from the right
		if t := p.peek(); p.accept("^", ".^") || p.Language == Python && p.accept("**") {
			return p.made(n.place, operatorNode, t.text, n, p.unary())
		}
		return n
	}
	for isDoubtful := false; ; p.descend() { // from the left, and with the transposes
		t := p.peek()
		if p.Language == MATLAB && !t.spaced && p.accept("'", ".'") {
			n = p.made(n.place, operatorNode, "'", n)
		} else if !p.accept("^", ".^", "**", ".**") {
			return n
		} else if isDoubtful {
			p.fail("The order of these powers is not certain in %s, and needs brackets.", p.Language)
		} else {
			isDoubtful = p.peek().is("+", "-") || p.Language == XPPAUT
			n = p.made(n.place, operatorNode, strings.Replace(t.text, "**", "^", 1), n, p.signedExponent())
		}
		defer func() { p.nesting-- }()
	}
}

func (p *parser) signedExponent() *node {
	if t := p.peek(); p.accept("+", "-") {
		return p.made(t.place, operatorNode, t.text, p.within(p.context, p.signedExponent))
	}
	return p.postfix()
}

func (p *parser) postfix() *node {
	n, nesting := p.primary(), p.nesting
	defer func() { p.nesting = nesting }()
	for isWolfram := p.Language == Mathematica; ; p.descend() {
		t := p.peek()
		switch {
		case t.spaced && (p.inRow || p.Language == Julia && !t.is("::", "do", "where")),
			n.kind == numberNode && !t.is("::"):
			return n
		case isWolfram && t.is("[") && p.ahead(1).is("["):
			p.at += 2
			subscripts := p.items("]")
			p.expect("]")
			n = p.made(n.place, indexNode, "", append([]*node{n}, subscripts...)...)
		case isWolfram && p.accept("["):
			n = p.made(n.place, callNode, "", append([]*node{n}, p.items("]")...)...)
		case isWolfram && p.accept("_"):
			if p.accept("?"); p.peek().kind == nameToken && !p.peek().spaced {
				p.at++
			}
			n = p.made(n.place, operatorNode, "_", n)
		case (isWolfram || p.Language == Julia || p.Language == XPPAUT) && p.accept("'"):
			n = p.made(n.place, operatorNode, "'", n)
		case isWolfram:
			return n
		case p.accept("("):
			n = p.made(n.place, callNode, "", append([]*node{n}, p.items(")")...)...)
		case p.Language == Julia && t.is("[") && n.kind == nameNode && elementTypes[n.text]:
			n = p.primary()
		case p.Language != MATLAB && p.accept("["):
			n = p.made(n.place, indexNode, "", append([]*node{n}, p.items("]")...)...)
		case p.Language == MATLAB && p.accept("{"):
			n = p.made(n.place, indexNode, "", append([]*node{n}, p.items("}")...)...)
		case p.Language == Julia && t.is(".") && p.ahead(1).is("("):
			p.at += 2
			n = p.made(n.place, callNode, ".", append([]*node{n}, p.items(")")...)...)
		case p.accept("."):
			n = p.made(n.place, fieldNode, p.name().text, n)
		case p.Language != Julia:
			return n
		case p.accept("{"):
			if types := p.items("}"); slices.ContainsFunc(types,
				func(n *node) bool { return hasPrefix(n.text, "Int") }) {
				n = p.made(n.place, opaqueNode, "Corral does not read arrays of whole numbers.")
			}
		case p.accept("::"):
			p.within(p.context, p.postfix)
		case p.accept("where"):
			if p.accept("{") {
				p.items("}")
			} else {
				p.binary(comparisonLevel)
			}
		case n.kind == callNode && p.accept("do"):
			parameters := p.made(t.place, tupleNode, "")
			for !p.atEnd() {
				parameters.kids = append(parameters.kids, p.expression())
				p.accept(",")
			}
			n.kids = slices.Insert(n.kids, 1, p.made(t.place, functionNode, "", parameters, p.toEnd()))
		default:
			return n
		}
	}
}

var elementTypes = setOf("Float64 Float32 Any Real Num SA SA_F64")

// items reads what stands between brackets, and the closing one.
func (p *parser) items(closer string) []*node {
	return p.within(context{inRound: true}, func() *node {
		list, isNamed := &node{}, false
		for {
			if p.Language == Julia && p.accept(";") {
				isNamed = true
			}
			if p.accept(closer) {
				return list
			}
			item := p.item(closer)
			if isNamed && item.kind == nameNode { // f(; a) is f(; a = a)
				item = &node{place: item.place, kind: keywordNode, text: item.text, kids: []*node{item}}
			}
			if isNamed && item.kind == keywordNode {
				item.kids = append(item.kids, nil) // it cannot be given by position
			} else if isNamed && item.kind == splatNode {
				item.text = "**"
			} else if isNamed {
				p.fail("Corral does not read a block between brackets.")
			}
			if list.kids = append(list.kids, item); !p.accept(",") && !p.peek().is(closer) &&
				!(p.Language == Julia && p.peek().is(";")) {
				p.unexpected()
			}
		}
	}).kids
}

func (p *parser) item(closer string) *node {
	start := p.peek().place
	switch {
	case p.Language == Mathematica:
		return p.wolframSequence()
	case p.Language != Python && p.peek().is(":") && p.ahead(1).is(",", closer):
		p.at++
		return p.made(start, rangeNode, "", nil, nil, nil)
	case p.Language == Python && closer == "]":
		var parts [3]*node
		for i := range parts {
			if !p.peek().is(":", ",", "]") || i == 0 && !p.peek().is(":") {
				parts[i] = p.expression()
			}
			if isSlice := p.accept(":"); !isSlice && i == 0 {
				return p.generator(parts[0])
			} else if !isSlice {
				break
			}
		}
		return p.made(start, rangeNode, "", parts[:]...)
	}
	n := p.expression()
	if n.kind == nameNode && p.accept("=") {
		return p.made(start, keywordNode, n.text, p.expression())
	}
	return p.generator(n)
}

// generator reads the "for i in I if C" that may follow an item.
func (p *parser) generator(item *node) *node {
	if !p.accept("for") {
		return item
	}
	p.descend()
	defer func() { p.nesting-- }()
	index, values := p.loopHead()
	var condition *node
	if p.accept("if") {
		condition = p.binary(ruleLevel)
	}
	if p.Language == Julia && p.peek().is(",") {
		p.fail("Corral does not read a comprehension over two indices.")
	}
	isNested := p.peek().is("for")
	return p.made(item.place, generatorNode, map[bool]string{true: "nested"}[isNested], p.generator(item), index,
		values, condition)
}

// loopHead reads "i in I" or "i = I".
func (p *parser) loopHead() (index, values *node) {
	index = p.postfix()
	if p.Language == Python && p.peek().is(",") {
		index = p.made(index.place, tupleNode, "", index)
		for p.accept(",") {
			index.kids = append(index.kids, p.postfix())
		}
	}
	if !p.accept("in", "=") {
		p.unexpected()
	}
	return index, p.binary(ruleLevel)
}

func (p *parser) primary() *node {
	t := p.peek()
	var special *node
	switch p.Language {
	case Python:
		special = p.pythonPrimary()
	case Julia:
		special = p.juliaPrimary()
	case MATLAB:
		special = p.matlabPrimary()
	case Mathematica:
		special = p.wolframPrimary()
	}
	switch {
	case special != nil:
		return special
	case t.kind == numberToken:
		return p.made(t.place, numberNode, p.take().text)
	case t.kind == stringToken:
		for p.at++; p.Language == Python && p.peek().kind == stringToken; p.at++ {
			t.text += p.peek().text[:min(len(p.peek().text), 1)]
		}
		return p.made(t.place, stringNode, t.text)
	case t.kind == nameToken && !(t.is("end", "else", "elseif", "for", "in") && t.depth == 0):
		return p.name()
	case !p.accept("("):
		p.unexpected()
	}
	items := p.items(")")
	isGroup := len(items) == 1 && !p.tokens[p.at-2].is(",") && items[0].kind != keywordNode &&
		items[0].kind != splatNode
	if isGroup { // a block of one keeps the brackets in its place
		return p.made(t.place, blockNode, "", items[0])
	} else if p.Language != Python && p.Language != Julia && len(items) > 0 {
		p.fail("A comma has no meaning between these brackets.")
	}
	return p.made(t.place, tupleNode, "", items...)
}

// rows reads MATLAB's and Julia's [a b; c d], after its opening bracket.
func (p *parser) rows(start place, closer string) *node {
	return p.within(context{inRow: true}, func() *node {
		var rows []*node
		for isNew := true; !p.accept(closer); {
			switch t := p.peek(); {
			case t.is(";") && p.Language == Julia && p.ahead(1).is(";"), t.kind >= lineToken && t.depth == 0:
				p.unexpected()
			case t.is(";") || t.kind == lineToken:
				p.at, isNew = p.at+1, true
			case p.Language == MATLAB && p.accept(","):
			default:
				if isNew {
					rows = append(rows, &node{kind: listNode})
				} else if !t.spaced && !p.tokens[p.at-1].is(",") {
					p.unexpected()
				}
				last := rows[len(rows)-1]
				last.kids, isNew = append(last.kids, p.expression()), false
				if p.Language == Julia && len(rows) == 1 && len(last.kids) == 1 {
					if list := p.juliaList(start, last.kids[0]); list != nil {
						return list
					}
				}
			}
		}
		return p.made(start, rowsNode, closer, rows...)
	})
}
