package syntax

import (
	"slices"
	"strings"
)

// lookahead bounds the search for a closing bracket around an index, so that reading stays linear.
const lookahead = 40

// usage is what the statements show of each name before they are parsed.
type usage struct {
	assigned  map[string]bool // stands alone before "="
	mentioned map[string]bool // also without the digits at its end
	primed    map[string]bool
	operatorD bool // a statement begins with D(x) =
}

// rewriteDerivatives turns every way to write a derivative into a name with primes, and reports whether
// one was spelt out as a name of its own.
func rewriteDerivatives(statements []*Statement, log *Log) bool {
	u := usageOf(statements)
	for _, s := range statements {
		s.Tokens = u.rewrite(s.Tokens)
	}
	u = usageOf(statements)
	spelt := map[string]bool{}
	for _, s := range statements {
		for _, head := range heads(s) {
			if base, order := u.speltOut(head.Text); order != 0 {
				if head.Text == "d"+base && len(spelt) == 0 {
					log.Notice(head.Range, "", "%s is read as the derivative of %s.", head.Text, base)
				}
				spelt[stem(base)] = true
			}
		}
	}
	for _, s := range statements {
		s.Tokens = u.respell(s.Tokens, spelt)
	}
	return len(spelt) > 0
}

func stem(name string) string { return strings.TrimRight(name, "0123456789") }

func usageOf(statements []*Statement) usage {
	u := usage{assigned: map[string]bool{}, mentioned: map[string]bool{}, primed: map[string]bool{}}
	for _, s := range statements {
		for i, t := range s.Tokens {
			if t.Kind != Name {
				continue
			}
			end := operandEnd(s.Tokens, i)
			after, first := tokenAt(s.Tokens, end), s.Key.Text == "" && (i == 0 || s.Tokens[i-1].is(",", ";", "[", "{"))
			u.mentioned[t.Text], u.mentioned[stem(t.Text)] = true, true
			isPrime := after.is("'") && !tokenAt(s.Tokens, end+1).is("*") // x'*P*x transposes
			if isPrime || tokenAt(s.Tokens, i-1).dots() > 0 || tokenAt(s.Tokens, i-2).dots() > 0 ||
				after.is("+") && tokenAt(s.Tokens, end+1).is("=") {
				u.primed[t.Text] = true
			}
			if first && end == i+1 && after.is("=") {
				u.assign(s.Tokens, i)
			}
			u.operatorD = u.operatorD || first && t.Text == "D" && end > i+1 && after.is("=")
		}
	}
	return u
}

// assign notes the name at i, and those before it in "a, b = 1, 2".
func (u usage) assign(tokens []Token, i int) {
	isListed := func(i int) bool {
		before := tokenAt(tokens, i-3)
		return tokenAt(tokens, i-1).is(",") && tokenAt(tokens, i-2).Kind == Name &&
			(before.Kind == Break || before.is(","))
	}
	for u.assigned[tokens[i].Text] = true; isListed(i); i -= 2 {
		u.assigned[tokens[i-2].Text] = true
	}
}

// heads returns the names that begin an equation of the statement.
func heads(s *Statement) (names []Token) {
	for i, t := range s.Tokens {
		if t.Kind == Name && s.Key.Text == "" && (i == 0 || s.Tokens[i-1].is(",")) &&
			tokenAt(s.Tokens, operandEnd(s.Tokens, i)).is("=") {
			names = append(names, t)
		}
	}
	return names
}

// closing returns the place after the bracket that closes tokens[i], or i if none is near.
func closing(tokens []Token, i int) int {
	depth := 0
	for j := i; j < min(len(tokens), i+lookahead) && tokens[i].opens(); j++ {
		if tokens[j].opens() {
			depth++
		} else if tokens[j].closes() {
			if depth--; depth == 0 {
				return j + 1
			}
		}
	}
	return i
}

// operandEnd returns the place after the name at i with its indices and its argument.
func operandEnd(tokens []Token, i int) int {
	for i++; ; {
		from := i
		switch t := tokenAt(tokens, i); {
		case t.is("_"):
			from++
			if !tokenAt(tokens, from).opens() {
				return min(from+1, len(tokens))
			}
		case t.Spaced || !t.is("(", "["):
			return i
		}
		end := closing(tokens, from)
		if end == from {
			return i
		}
		i = end
	}
}

func (u usage) rewrite(tokens []Token) []Token {
	var out []Token
	for i := 0; i < len(tokens); {
		operand, order, end := u.derivativeAt(tokens, i)
		if order == 0 {
			out, i = append(out, tokens[i]), i+1
			continue
		}
		first := len(out)
		out = append(out, operand...)
		out[first].Start, out[first].Spaced = tokens[i].Start, tokens[i].Spaced
		out, i = appendPrimes(out, order, tokens[end-1].Range), end
	}
	return out
}

func appendPrimes(tokens []Token, order int, at Range) []Token {
	return append(tokens, slices.Repeat([]Token{{Range: at, Text: "'"}}, order)...)
}

// derivativeAt returns what the derivative at i is taken of, its order (0 for none), and where it ends.
func (u usage) derivativeAt(tokens []Token, i int) (operand []Token, order, end int) {
	for _, form := range []func(usage, *cursor) ([]Token, int){usage.leibniz, usage.operator} {
		c := cursor{tokens, i}
		if operand, order := form(u, &c); order > 0 && len(operand) > 0 {
			return operand, order, c.at
		}
	}
	return nil, 0, i
}

// leibniz matches dx/dt, d^2x/dt^2, \frac{dx}{dt} and d/dt x.
func (u usage) leibniz(c *cursor) (operand []Token, order int) {
	stacked := c.accept("frac") && c.accept("{")
	switch d := c.peek(); {
	case d.Kind != Name || d.Text[0] != 'd':
		return nil, 0
	case d.Text == "d_t" && !stacked && !u.assigned[d.Text] && !u.primed[d.Text]: // ∂ₜx
		c.at++
		return c.operand(), 1
	case d.Text == "d":
		c.at++
		order, operand = c.order(), c.operand()
	case isLetter(d.Text[1]):
		order, operand = 1, slices.Clone(c.operand())
		operand[0].Text = d.Text[1:]
	}
	parted := !stacked && c.accept("/") || stacked && c.accept("}") && c.accept("{")
	if !parted || u.isQuotient(operand) || !c.accept("dt", "dtau") && !(c.accept("d") && c.accept("t", "tau")) {
		return nil, 0
	}
	if c.order() != order || stacked && !c.accept("}") {
		return nil, 0
	}
	if end := closing(c.tokens, c.at); operand == nil && c.peek().is("[") && end > c.at {
		operand, c.at = c.tokens[c.at:end], end
	} else if operand == nil {
		bracketed := c.accept("(")
		if operand = c.operand(); bracketed && !c.accept(")") {
			return nil, 0
		}
	}
	return operand, order
}

// isQuotient reports whether dx/dt divides two parameters.
func (u usage) isQuotient(operand []Token) bool {
	if operand == nil {
		return u.assigned["dt"] && u.assigned["d"]
	}
	return u.assigned["dt"] && (u.assigned["d"+operand[0].Text] || u.assigned["d"])
}

// operator matches D(x), D(D(x)), der(x) and diff(x, t, 2).
func (u usage) operator(c *cursor) (operand []Token, order int) {
	name := c.peek().Text
	if name == "D" && !u.operatorD || u.assigned[name] || u.primed[name] || closing(c.tokens, c.at+1) == c.at+1 {
		return nil, 0
	}
	if !c.accept("D", "der", "dot", "diff") || !c.accept("(") {
		return nil, 0
	}
	inner := *c
	if operand, order = u.operator(&inner); order > 0 {
		*c = inner
	} else if operand = c.operand(); len(operand) == 0 || slices.Contains([]string{"t", "n", "k"}, operand[0].Text) {
		return nil, 0
	}
	if more := c.differentials(); more > 0 {
		return operand, order + more
	}
	return nil, 0
}

// nextValue stands in the place of a derivative's order.
const nextValue = -1

// speltOut reads xdot, x_dot, xdot1, xddot, dxdt and dx as derivatives, and x_new as x+, where x has no other
// definition.
func (u usage) speltOut(name string) (base string, order int) {
	letters := stem(name)
	digits := name[len(letters):]
	forms := []struct {
		prefix, suffix string
		order          int
	}{
		{"", "_new", nextValue}, {"", "new", nextValue}, {"new_", "", nextValue}, {"", "_next", nextValue},
		{"", "next", nextValue}, {"next_", "", nextValue},
		{"", "_ddot", 2}, {"", "ddot", 2}, {"", "dotdot", 2}, {"", "_dot", 1}, {"", "dot", 1},
		{"", "_prime", 1}, {"", "prime", 1}, {"d", "_dt", 1}, {"d", "dt", 1}, {"d", "", 1},
	}
	for _, form := range forms {
		base, hasPrefix := strings.CutPrefix(letters, form.prefix)
		base, hasSuffix := strings.CutSuffix(base, form.suffix)
		if !hasPrefix || !hasSuffix || base == "" || !isLetter(base[0]) ||
			(form.suffix == "" || form.order == nextValue) && len(u.primed) > 0 {
			continue
		}
		if base += digits; u.mentioned[stem(base)] && !u.assigned[base] && !u.primed[base] &&
			!u.primed[name] && base != "t" {
			return base, form.order
		}
	}
	return "", 0
}

func (u usage) respell(tokens []Token, spelt map[string]bool) []Token {
	if len(spelt) == 0 {
		return tokens
	}
	var out []Token
	for _, t := range tokens {
		base, order := "", 0
		if t.Kind == Name {
			base, order = u.speltOut(t.Text)
		}
		if !spelt[stem(base)] {
			out = append(out, t)
			continue
		}
		t.Text = base
		if out = append(out, t); order == nextValue {
			out = appendNext(out, t.Range)
		} else {
			out = appendPrimes(out, order, t.Range)
		}
	}
	return out
}
