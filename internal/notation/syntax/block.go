package syntax

import (
	"slices"
	"strings"
)

// A block is a loop that stands on a line of its own. It repeats the statements that are indented below it.
type block struct {
	header []Token
	indent int
}

// indentOf returns the column of what begins a line at offset, or −1 if something stands before it.
func indentOf(source string, offset int) int {
	before := strings.TrimRight(source[:offset], " \t")
	if before != "" && !strings.HasSuffix(before, "\n") {
		return -1
	}
	return offset - len(before)
}

// unfoldBlocks writes the header of each loop after each statement of its body.
func unfoldBlocks(source string, statements []*Statement, log *Log) (unfolded []*Statement) {
	var open []block
	total := 0
	for i, s := range statements {
		indent := indentOf(source, s.Start)
		for len(open) > 0 && indent >= 0 && indent <= open[len(open)-1].indent {
			open = open[:len(open)-1]
		}
		if header := s.Tokens; s.Key.Text == "" && header[0].is("for") {
			if header[len(header)-1].is(":") {
				header = header[:len(header)-1]
			}
			if i+1 == len(statements) || indent >= 0 && indentOf(source, statements[i+1].Start) >= 0 &&
				indentOf(source, statements[i+1].Start) <= indent {
				log.Fault(s.Range, "Indent the lines that it repeats. A constraint needs no for.",
					"This loop has nothing in it.")
			} else if len(open) >= 2 || len(header) > lookahead {
				log.Fault(s.Range, "Write it as a family: x[i]' = ... for i in 1..N.",
					"This loop is too long, or lies too deep in others.")
			} else {
				open = append(open, block{header, indent})
			}
			continue
		}
		for _, b := range open {
			if s.Key.Text == "" {
				s.Tokens = slices.Concat(s.Tokens, b.header)
			}
		}
		if total += len(s.Tokens); total > MaxTokens {
			log.TooManyTokens(s.Range)
			return nil
		}
		unfolded = append(unfolded, s)
	}
	return unfolded
}
