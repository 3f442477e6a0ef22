package syntax

// bars parses |x|, and the norms ‖x‖, ||x||_2 and ‖x‖_∞.
func (p *parser) bars() *Node {
	start, inBars := p.peek(), p.inBars
	p.at++
	doubled := start.is("|") && !p.peek().Spaced && p.sign("|") != ""
	p.inBars = true
	call := &Node{Op: Call, Text: "abs", Kids: []*Node{p.sum()}}
	p.inBars = inBars
	if p.sign(start.Text) == "" || doubled && p.sign("|") == "" {
		return p.fail(start.Range, "Add the missing bar.", "This bar is never closed.")
	}
	if doubled || start.is("‖") {
		call.Text = "norm"
	}
	if call.Text == "norm" && p.sign("_") != "" {
		kind := p.argument()
		if kind.Op == List {
			kind = kind.Kids[0]
		}
		switch kind.Text {
		case "2":
		case "inf":
			call.Text = "maxnorm"
		default:
			return p.fail(kind.Range, "Write its constraints out.", "Only the norms 2 and infinity are known.")
		}
	}
	call.Range = p.since(start.Range)
	return call
}
