package syntax

import "slices"

func (p *parser) primary() *Node {
	t := p.peek()
	switch {
	case t.Kind == Number:
		p.at++
		return &Node{Op: Literal, Range: t.Range, Text: t.Text}
	case t.Kind == Name && (slices.Contains([]string{"sin", "cos", "sqrt"}, t.Text) || p.isFunction()):
		return p.function()
	case t.Kind == Name && (t.Text == "sum" || t.Text == "prod") && tokenAt(p.tokens, p.at+1).is("(", "[", "_"):
		return p.series()
	case t.Kind == Name && t.Text == "Interval" && tokenAt(p.tokens, p.at+1).is("("):
		p.at++
		list := p.list()
		list.Text = "[]"
		return list
	case t.Kind == Name || t.dots() > 0:
		return p.suffixes(p.dotted())
	case t.opens():
		list := p.list()
		if list.Text == "{}" && len(list.Kids) == 1 && list.Kids[0].Op == Ref &&
			(p.peek().is("_", "'") || p.hasRaisedPrime()) {
			return p.suffixes(list.Kids[0]) // {x}_1, {x}'
		}
		for p.sign("'") != "" {
			list.Primes++
		}
		if len(list.Kids) > 1 && !slices.ContainsFunc(list.Kids[1:],
			func(kid *Node) bool { return kid.Join != "," || kid.Op == List }) && p.raised("T") {
			for _, kid := range list.Kids[1:] {
				kid.Join = ";"
			}
			list.Text = "[]"
		}
		return list
	case t.is("|", "‖"):
		return p.bars()
	case t.is("frac"):
		p.at++
		top, bottom := p.argument(), p.argument()
		return &Node{Op: Fraction, Range: p.since(t.Range), Kids: []*Node{top, bottom}}
	}
	return p.unexpected()
}

// argument parses one number, name or bracket, as a LaTeX command takes it.
func (p *parser) argument() *Node {
	switch t := p.peek(); {
	case t.opens():
		return p.list()
	case t.Kind == Name:
		p.at++
		return &Node{Op: Ref, Range: t.Range, Text: t.Text, Subscripted: t.Subscripted}
	case t.Kind == Number:
		return p.primary()
	}
	return p.unexpected()
}

// dotted parses a name, with the \dot that may stand before it.
func (p *parser) dotted() *Node {
	start := p.peek().Range
	dots := p.peek().dots()
	p.at += min(dots, 1)
	name := p.argument()
	if name.Op == List && len(name.Kids) == 1 {
		name = name.Kids[0]
	}
	if name.Op != Ref {
		return p.fail(p.since(start), `Put the dot on a name, as in \dot{x}.`, "Only a state has a derivative.")
	}
	name.Primes += dots
	name.Range = p.since(start)
	return name
}

// suffixes adds to a name its primes, subscripts and brackets, and the + of a map.
func (p *parser) suffixes(name *Node) *Node {
	for ; name.Op == Ref; name.Range = p.since(name.Range) {
		switch t := p.peek(); {
		case t.is("'") || p.raised("'"):
			if t.is("'") {
				p.at++
			}
			name.Primes++
			if len(name.Kids) > 0 {
				name.Kids[len(name.Kids)-1].Primes++
			}
		case p.sign("_") != "":
			p.subscript(name)
		case t.is("(", "["):
			name.Kids = append(name.Kids, p.list())
		case p.raised("+"):
			name.Next = true
		case t.is("+") && tokenAt(p.tokens, p.at+1).is("="):
			if t.Spaced && !p.tokens[p.at+1].Spaced {
				p.log.Fault(t.Range, "For a map, write the whole next value, as in x+ = x + y.",
					"+= could mean the next value, or what is added to it.")
			}
			p.at++
			name.Next = true
		default:
			return name
		}
	}
	return name
}

func (p *parser) hasRaisedPrime() bool {
	ahead := *p
	return ahead.raised("'")
}

// raised passes ^{sign}, or ^sign where that cannot begin an exponent.
func (p *parser) raised(sign string) bool {
	c := p.cursor
	if !c.accept("^") {
		return false
	}
	braced := c.accept("{")
	if !c.accept(sign) || braced && !c.accept("}") || !braced && sign == "+" && !c.peek().is("=", "_") {
		return false
	}
	p.cursor = c
	return true
}

// subscript parses what follows "_". A plain one becomes part of the name.
func (p *parser) subscript(name *Node) {
	index := p.argument()
	if index.Op != List {
		index = &Node{Op: List, Range: index.Range, Kids: []*Node{index}}
	}
	name.Subscripted = true
	if only := index.Kids[0]; len(index.Kids) == 1 && len(name.Kids) == 0 && (only.IsName() || isWhole(only.Text)) {
		if name.Text = Subscript(name.Text, only.Text); len(name.Text) > MaxNameLength {
			p.fail(name.Range, "", "A name may have at most %d letters.", MaxNameLength)
		}
		return
	}
	index.Text = "_"
	name.Kids = append(name.Kids, index)
}

// list parses brackets. It has at least one kid.
func (p *parser) list() *Node {
	opener := p.peek()
	if !opener.opens() {
		return &Node{Op: List, Kids: []*Node{p.unexpected()}}
	}
	p.at++
	inBars := p.inBars
	p.inBars = false
	if opener.is("{") {
		p.skipSetBuilder()
	}
	list := &Node{Op: List, Kids: p.items(opener.is("{"))}
	p.inBars = inBars
	list.Text = opener.Text + p.sign(")", "]", "}")
	list.Range = p.since(opener.Range)
	isInterval := len(list.Kids) == 2 && (list.Text == "[)" || list.Text == "(]")
	switch {
	case len(list.Text) == 1 && !p.done():
		p.unexpected()
	case !isInterval && !slices.Contains([]string{"()", "[]", "{}"}, list.Text):
		closer := map[string]string{"(": ")", "[": "]", "{": "}"}[opener.Text]
		p.fail(opener.Range, "Add the missing "+closer+".", "This bracket is never closed.")
	}
	return list
}

// skipSetBuilder passes the "x in R^2 :" of {x in R^2 : x1^2 + x2^2 <= 1}.
func (p *parser) skipSetBuilder() {
	c := p.cursor
	if end := closing(c.tokens, c.at); end > c.at {
		c.at = end
	} else if c.operand() == nil {
		return
	}
	if c.accept("in") && c.accept("R") && c.accept("^") {
		c.at = max(closing(c.tokens, c.at), c.at+1)
	}
	if c.accept(":") || c.at > p.at+1 && c.accept("|") {
		p.cursor = c
	}
}

// isFunction reports whether a name such as log or tanh has an argument after it, and so is not a parameter.
func (p *parser) isFunction() bool {
	next := tokenAt(p.tokens, p.at+1)
	return slices.Contains(elementary, p.peek().Text) &&
		(next.Kind == Name || next.Kind == Number || next.is("{", "^", "frac"))
}

// function parses sin(x), sin^2(x), sin x, sin 2x and \sqrt{2}.
func (p *parser) function() *Node {
	name := p.peek()
	p.at++
	var exponent *Node
	if p.sign("^") != "" {
		if exponent = p.argument(); exponent.Op == List && exponent.Kids[0].Op == Sum {
			return p.fail(p.since(name.Range), "", "The power of a function must be a plain number.")
		}
	}
	call := &Node{Op: Call, Text: name.Text}
	if p.peek().opens() {
		list := p.list()
		if call.Kids = list.Kids; name.Text == "sqrt" && list.Text == "[]" && p.peek().is("{") {
			return p.fail(list.Range, "Write its value as a decimal.", "Only square roots are known.")
		}
	} else {
		call.Kids = []*Node{p.bareArgument(name.Text)}
	}
	if p.peek().is("+") && tokenAt(p.tokens, p.at+1).is("=") && exponent == nil {
		p.at, call.Next = p.at+1, true
	}
	call.Range = p.since(name.Range)
	if exponent != nil {
		return &Node{Op: Power, Range: call.Range, Kids: []*Node{call, exponent}}
	}
	return call
}

// bareArgument parses the x of "sin x", or the 2x of "sin 2x".
func (p *parser) bareArgument(function string) *Node {
	factors := []*Node{p.argument()}
	if factors[0].Op == Literal && function != "sqrt" && p.peek().Kind == Name {
		factors = append(factors, p.argument())
	}
	if last := factors[len(factors)-1]; last.Op == Ref && p.sign("_") != "" {
		p.subscript(last)
	}
	argument := productOf(factors)
	switch next := p.peek(); {
	case next.is("^", "[") || next.is("(") && !next.Spaced && tokenAt(p.tokens, p.at+1).Text == "t" ||
		next.is("/") && function != "sqrt":
		return p.fail(argument.Range, "Write its argument in brackets.",
			"It is not clear how far this %s reaches.", function)
	case next.Kind == Name && !slices.Contains(functionCommands, next.Text):
		p.log.Notice(argument.Range, "Write brackets to say otherwise.",
			"Only this is read as the argument of %s.", function)
	}
	return argument
}
