package syntax

import "slices"

// rewriteMapping turns (x, y) ↦ (a, b) into (x+, y+) = (a, b).
func rewriteMapping(s *Statement) {
	arrow := slices.IndexFunc(s.Tokens, func(t Token) bool { return t.is("↦") })
	if arrow < 0 || s.Key.Text != "" {
		return
	}
	var out []Token
	for _, t := range s.Tokens[:arrow] {
		if out = append(out, t); t.Kind == Name {
			out = appendNext(out, t.Range)
		}
	}
	s.Tokens = append(append(out, Token{Range: s.Tokens[arrow].Range, Text: "="}), s.Tokens[arrow+1:]...)
}

// appendNext adds the ^{+} of a next value.
func appendNext(tokens []Token, at Range) []Token {
	for _, sign := range "^{+}" {
		tokens = append(tokens, Token{Range: at, Text: string(sign)})
	}
	return tokens
}
