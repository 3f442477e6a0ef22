package code

import "slices"

// wolframSequence reads a; b; c between brackets.
func (p *parser) wolframSequence() *node {
	first := p.assignment()
	if !p.peek().is(";") {
		return first
	}
	statements := []*node{first}
	for p.accept(";") && !p.peek().is(",", "]", ")", "}") {
		statements = append(statements, p.assignment())
	}
	return p.made(first.place, blockNode, "", statements...)
}

// wolframPrimary reads lists, and the functions that hold their arguments, as the blocks that they are.
func (p *parser) wolframPrimary() *node {
	t := p.peek()
	switch {
	case p.accept("{"):
		return p.made(t.place, listNode, "", p.items("}")...)
	case p.accept("#", "%"):
		if p.peek().kind == numberToken && !p.peek().spaced {
			p.at++
		}
		return p.made(t.place, opaqueNode, "Corral does not read pure functions or earlier outputs.")
	case !t.is("Module", "Block", "With", "DynamicModule", "Manipulate", "Table", "Do", "Sum", "If") ||
		!p.ahead(1).is("["):
		return nil
	}
	p.at += 2
	arguments := p.items("]")
	if len(arguments) < 2 {
		p.fail("%s needs more arguments.", t.text)
	}
	switch t.text {
	case "If":
		return p.made(t.place, ifNode, "", arguments[:min(len(arguments), 3)]...)
	case "Manipulate":
		return p.made(t.place, blockNode, "scope", append(firstValues(arguments[1:]), arguments[0])...)
	case "Table", "Do", "Sum":
		return p.wolframTable(t, arguments)
	}
	locals := slices.DeleteFunc(slices.Clone(arguments[0].kids), func(n *node) bool { return n.kind != assignNode })
	for _, local := range locals {
		local.text = "local"
	}
	return p.made(t.place, blockNode, "scope "+t.text, append(locals, arguments[1])...)
}

// firstValues gives each control of Manipulate the value that it starts with: {a, first, …} or {{a, first}, …}.
func firstValues(controls []*node) (values []*node) {
	for _, control := range controls {
		if control.kind == listNode && len(control.kids) > 0 && control.kids[0].kind == listNode {
			control = control.kids[0]
		}
		if control.kind == listNode && len(control.kids) > 1 && control.kids[0].kind == nameNode {
			values = append(values,
				&node{place: control.place, kind: assignNode, text: "local", kids: control.kids[:2]})
		}
	}
	return values
}

func (p *parser) wolframTable(head token, arguments []*node) *node {
	item := arguments[0]
	for _, iterator := range slices.Backward(arguments[1:]) {
		p.descend()
		defer func() { p.nesting-- }()
		ends := iterator.kids
		if iterator.kind != listNode || len(ends) < 2 || len(ends) > 4 || ends[0].kind != nameNode {
			p.fail("Corral reads the range of %s only as {i, first, last}.", head.text)
		}
		values := &node{place: iterator.place, kind: rangeNode, kids: append(slices.Clone(ends[1:]), nil)}
		if len(ends) == 2 && ends[1].kind == listNode {
			values = ends[1]
		} else if len(ends) == 2 {
			values.kids = []*node{{place: iterator.place, kind: numberNode, text: "1"}, ends[1], nil}
		}
		item = p.made(head.place, generatorNode, "", item, ends[0], values, nil)
		if head.text == "Sum" {
			item = p.made(head.place, callNode, "", &node{place: head.place, kind: nameNode, text: "Total"}, item)
		}
	}
	return item
}
