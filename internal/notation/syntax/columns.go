package syntax

// A row is what one pair of square brackets shows of how its entries are parted.
type row struct {
	hasComma, hasName, hasRows, hasSign bool
	isInterval                          bool // it follows "in"
	hasNumberPair                       bool // a number follows an operand after a space, as in [a 0]
	hasIndex                            bool // x(1), as only MATLAB writes it
	isValue                             bool // the brackets are a whole right side
}

// isSpaced reports whether spaces part the entries, as they do in MATLAB and Julia.
func (r *row) isSpaced() bool {
	return r != nil && !r.hasComma &&
		(!r.hasName || r.hasNumberPair || r.isInterval || r.isValue && !r.hasRows && (r.hasIndex || !r.hasSign))
}

// partColumns writes the commas of [0 1; -1 0] and [x(2) -x(1)].
func partColumns(tokens []Token) []Token {
	rows := rowsOf(tokens)
	if len(rows) == 0 {
		return tokens
	}
	var out []Token
	var open []*row
	for i, t := range tokens {
		begins := t.Kind == Name || t.Kind == Number || t.opens() || t.is("+", "-") && !tokenAt(tokens, i+1).Spaced
		if len(open) > 0 && open[len(open)-1].isSpaced() && begins && t.Spaced && tokens[i-1].endsOperand() {
			out = append(out, Token{Range: Range{tokens[i-1].End, t.Start}, Text: ",", Spaced: true})
		}
		if out = append(out, t); t.opens() {
			open = append(open, rows[i])
		} else if t.closes() && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	return out
}

// rowsOf describes each closed pair of square brackets that is not an index, by the place where it opens.
func rowsOf(tokens []Token) map[int]*row {
	type bracket struct {
		row
		at int
	}
	rows := map[int]*row{}
	open := []*bracket{{}}
	for i, t := range tokens {
		inner, before, after := open[len(open)-1], tokenAt(tokens, i-1), tokenAt(tokens, i+1)
		switch {
		case t.opens():
			inner.hasIndex = inner.hasIndex ||
				t.is("(") && !t.Spaced && before.Kind == Name && isWhole(after.Text) && tokenAt(tokens, i+2).is(")")
			open = append(open, &bracket{at: i})
		case t.closes() && len(open) > 1:
			open = open[:len(open)-1]
			open[len(open)-1].hasName = open[len(open)-1].hasName || inner.hasName
			opener, lead := tokens[inner.at], tokenAt(tokens, inner.at-1)
			if opener.is("[") && opener.End-opener.Start == 1 && (opener.Spaced || lead.Kind != Name) {
				inner.isValue = lead.is("=", ")") && (after.Kind == Break || after.is("'"))
				inner.isInterval = lead.is("in")
				rows[inner.at] = &inner.row
			}
		case t.is(",", "for") || t.relates():
			inner.hasComma = true
		case t.operates():
			inner.hasSign = true
		case t.is(";"):
			inner.hasRows = true
		case t.Kind == Name || t.is("frac"):
			inner.hasName = true
		case t.Kind == Number && t.Spaced && before.endsOperand():
			inner.hasNumberPair = inner.hasNumberPair || t.Text != "10" || !after.is("^")
		}
	}
	return rows
}
