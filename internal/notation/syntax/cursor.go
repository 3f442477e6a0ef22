package syntax

import (
	"slices"
	"strconv"
)

// A cursor matches a pattern against tokens.
type cursor struct {
	tokens []Token
	at     int
}

func (c *cursor) peek() Token { return tokenAt(c.tokens, c.at) }

func (c *cursor) accept(texts ...string) bool {
	if c.at >= len(c.tokens) || !slices.Contains(texts, c.peek().Text) {
		return false
	}
	c.at++
	return true
}

// digit reads a small order of derivation.
func (c *cursor) digit() int {
	order, err := strconv.Atoi(c.peek().Text)
	if err != nil || order > 9 {
		return 0
	}
	c.at++
	return order
}

// order reads ^2 or ^{2}, and gives 1 where there is none.
func (c *cursor) order() int {
	if !c.accept("^") {
		return 1
	}
	braced := c.accept("{")
	if order := c.digit(); !braced || c.accept("}") {
		return order
	}
	return 0
}

func (c *cursor) operand() []Token {
	if c.peek().Kind != Name {
		return nil
	}
	start := c.at
	c.at = operandEnd(c.tokens, start)
	return c.tokens[start:c.at]
}

// differentials reads the ", t, 2)" that ends a call, and returns the order.
func (c *cursor) differentials() int {
	order := 1
	if tokenAt(c.tokens, c.at+1).Text == "t" && c.accept(",") {
		c.at++
	}
	if c.accept(",") {
		if order = c.digit(); order == 0 && c.accept("t") {
			order = 2
		}
	}
	if !c.accept(")") {
		return 0
	}
	return order
}
