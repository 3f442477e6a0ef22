package syntax

import (
	"slices"
	"strings"
)

// units are those that a product of common parameters could be mistaken for.
var units = strings.Fields("m cm mm km kg s ms")

// doubt reports what the grammar would accept, but a paper or a PDF most likely means otherwise.
func doubt(source string, s *Statement, log *Log) {
	for i, t := range s.Tokens {
		at := func(offset int) Token { return tokenAt(s.Tokens, i+offset) }
		typed := func(offset int) string { return source[at(offset).Start:at(offset).End] }
		joinsDigits := !at(1).Spaced && !at(2).Spaced && isWhole(at(2).Text)
		switch {
		case t.Text == "10" && at(1).is("-") && joinsDigits && typed(1) != "-":
			log.Fault(t.To(at(2).Range), "Write 10^-"+at(2).Text+", or put spaces around the minus.",
				"This could be a difference, or a power of ten that lost its exponent when it was copied.")
		case isWhole(t.Text) && !at(-1).is("^") && typed(1) == "·" && joinsDigits && !at(3).is("^"):
			log.Fault(t.To(at(2).Range), "Write a decimal with a point, and a product with *.",
				"This could be a product or a decimal.")
		case t.Kind == Number && !at(-1).is("^") && at(1).is("frac") && !strings.HasPrefix(typed(1), `\`):
			log.Fault(t.To(at(1).Range), "Write + or * between them.", "This could be a product or a mixed number.")
		case t.Kind == Number && at(1).Text == "x" && at(2).Text == "10" && at(3).is("^"):
			log.Notice(at(1).Range, "Write * for a product.",
				"This x is read as a name, and not as the sign of a product.")
		case t.is("^") && at(1).is("{") && at(2).is("(") && isWhole(at(3).Text) && at(4).is(")") && at(5).is("}"):
			log.Fault(t.To(at(5).Range),
				"Write a derivative with primes, an index as x_1, and a power with no round brackets.",
				"This could be a derivative, an index or a power.")
		case t.is("^") && at(1).Text == "1" && at(2).is("/"):
			log.Notice(at(1).Range, "Write brackets around a fractional exponent.",
				"Only this 1 is read as the exponent.")
		case t.is("-") && at(1).is("-") && !at(1).Spaced:
			log.Notice(t.To(at(1).Range), "Write one minus for a dash, and # for a comment.",
				"These two minus signs are read as a plus.")
		case t.is("=") && at(1).Kind == Number && at(2).Spaced && slices.Contains(units, at(2).Text) && !at(-1).is("'"):
			log.Notice(at(2).Range, "Delete it if it is a unit, or write * to silence this.",
				"%s is read as a factor.", at(2).Text)
		}
	}
}
