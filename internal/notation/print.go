package notation

import (
	"math/big"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// nameTeX writes a name, which holds only letters, digits and "_", in LaTeX.
func nameTeX(name string) string {
	base, subscript := nameParts(name)
	return base + subscript
}

// nameParts writes x1_2 as x and _{1,2}.
func nameParts(name string) (base, subscript string) {
	parts := strings.FieldsFunc(name, func(c rune) bool { return c == '_' })
	if stem := strings.TrimRight(parts[0], "0123456789"); stem != parts[0] && stem != "" {
		parts = append([]string{stem, parts[0][len(stem):]}, parts[1:]...)
	}
	for i, part := range parts {
		_, isGreek := syntax.GreekLetter(part)
		_, err := strconv.Atoi(strings.TrimPrefix(part, "m"))
		switch {
		case isGreek:
			parts[i] = `\` + part
		case err == nil && i > 0:
			parts[i] = strings.Replace(part, "m", "-", 1)
		case len(part) > 1:
			parts[i] = `\mathrm{` + part + `}`
		}
	}
	if len(parts) > 1 {
		subscript = "_{" + strings.Join(parts[1:], ",") + "}"
	}
	return parts[0], subscript
}

// dotted writes a derivative of a name in LaTeX.
func dotted(name string, primes int) string {
	base, subscript := nameParts(name)
	return withDots(base, subscript, primes)
}

func withDots(base, subscript string, primes int) string {
	switch primes {
	case 0:
		return base + subscript
	case 1:
		return `\dot{` + base + `}` + subscript
	case 2:
		return `\ddot{` + base + `}` + subscript
	}
	return `{` + base + subscript + `^{(` + strconv.Itoa(primes) + `)}}`
}

// decimal writes r exactly as a short decimal, if it is one.
func decimal(r *big.Rat) (string, bool) {
	const mostPlaces = 12
	places, exact := r.FloatPrec()
	if !exact || places > mostPlaces {
		return "", false
	}
	return r.FloatString(places), true
}

// NumberText writes c exactly, in the syntax of a problem: 0.9, 8/3 or 2*pi.
func NumberText(c poly.Number) string {
	if r, ok := c.Rat(); ok {
		if text, ok := decimal(r); ok {
			return text
		}
	}
	return strings.NewReplacer("-1*", "-", "- 1*", "- ").Replace(c.String())
}

// NumberTeX writes c exactly, in LaTeX.
func NumberTeX(c poly.Number) string { return formulaTeX(NumberText(c)) }

// formulaTeX typesets an expression that Corral itself wrote.
func formulaTeX(text string) string {
	statement := syntax.Parse("discount: "+text, &syntax.Log{}).Statements[0]
	return printer{whole: true}.print(statement.Items[0])
}
