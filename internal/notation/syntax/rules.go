package syntax

import "slices"

// rewriteRules turns the arrows of other languages into equations.
func rewriteRules(statements []*Statement, primed map[string]bool, log *Log) (rewritten []*Statement) {
	for _, s := range statements {
		arrow := slices.IndexFunc(s.Tokens, func(t Token) bool { return t.is("=>", "↦") })
		switch {
		case arrow < 0 || arrow > maxDeclared || s.Key.Text != "":
			rewritten = append(rewritten, s)
		case s.Tokens[arrow].is("↦"):
			s.Tokens = mapping(s.Tokens, arrow)
			rewritten = append(rewritten, s)
		default:
			rewritten = append(rewritten, substitutions(s, arrow, primed, log)...)
		}
	}
	return rewritten
}

// mapping turns (x, y) ↦ (a, b) into (x+, y+) = (a, b).
func mapping(tokens []Token, arrow int) (out []Token) {
	for _, t := range tokens[:arrow] {
		if out = append(out, t); t.Kind == Name {
			out = appendNext(out, t.Range)
		}
	}
	return append(append(out, Token{Range: tokens[arrow].Range, Text: "="}), tokens[arrow+1:]...)
}

// appendNext adds the ^{+} of a next value.
func appendNext(tokens []Token, at Range) []Token {
	for _, sign := range "^{+}" {
		tokens = append(tokens, Token{Range: at, Text: string(sign)})
	}
	return tokens
}

// substitutions turns p = [a => 1, b => 2] and {a -> 1} into definitions. A value for a state is an initial one.
func substitutions(s *Statement, arrow int, primed map[string]bool, log *Log) (definitions []*Statement) {
	tokens := s.Tokens
	opener := slices.IndexFunc(tokens[:arrow], Token.opens)
	isList := opener >= 0 && tokens[len(tokens)-1].closes() && !tokens[arrow-1].closes()
	if isList {
		tokens = tokens[opener+1 : len(tokens)-1]
		if last := len(tokens) - 1; tokens[0].is("[") && tokens[last].is("]") {
			tokens = tokens[1:last] // Dict([...])
		}
	}
	for _, entry := range entriesOf(tokens) {
		if entry[0].is(":") {
			entry = entry[1:]
		}
		sign := slices.IndexFunc(entry, func(t Token) bool { return t.is("=>", "=") })
		if sign < 1 || entry[0].Kind != Name || slices.ContainsFunc(entry[min(operandEnd(entry, 0), sign):sign], func(t Token) bool { return !t.is("'") }) {
			return []*Statement{s}
		}
		whole := entry[0].To(entry[len(entry)-1].Range)
		switch {
		case !primed[entry[0].Text]:
			entry = slices.Clone(entry)
			entry[sign].Text = "="
			definitions = append(definitions, &Statement{Range: whole, Value: whole, Tokens: entry})
		case isList:
			log.Notice(s.Range, "A set of initial states goes under the key start.", "The initial values here are left out.")
		default:
			return []*Statement{s}
		}
	}
	return definitions
}

// entriesOf cuts a list at its commas, and before each further name that is given a value.
func entriesOf(tokens []Token) (entries [][]Token) {
	depth, start := 0, 0
	for i := range len(tokens) + 1 {
		switch t := tokenAt(tokens, i); {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case i == len(tokens) || depth == 0 && t.is(",", ";"):
			if i > start {
				entries = append(entries, tokens[start:i])
			}
			start = i + 1
		case depth == 0 && i > start+2 && t.Kind == Name && t.Spaced && tokenAt(tokens, i+1).is("=>", "="):
			entries, start = append(entries, tokens[start:i]), i
		}
	}
	return entries
}
