package poly

import (
	"cmp"
	"errors"
	"math/big"

	"strconv"
	"strings"
)

// Text writes p exactly and expanded, such as "1/3 - 0.5*pi*x^2*y". Variable i is called names[i].
func (p Poly) Text(names []string) string {
	var parts []string
	for _, t := range p.terms {
		for _, m := range t.Coefficient.multiples() {
			text := m.weight.RatString()
			if places, exact := m.weight.FloatPrec(); exact && places <= 12 {
				text = m.weight.FloatString(places)
			}
			if m.of.key != "" {
				text += "*" + m.of.key
			}
			for variable, exponent := range t.Monomial.Factors() {
				text += "*" + names[variable] + strings.TrimSuffix("^"+strconv.Itoa(exponent), "^1")
			}
			if rest, ok := strings.CutPrefix(text, "-1*"); ok {
				text = "-" + rest
			}
			parts = append(parts, strings.TrimPrefix(text, "1*"))
		}
	}
	return cmp.Or(strings.ReplaceAll(strings.Join(parts, " + "), "+ -", "- "), "0")
}

// The limits on a stranger's text: of a degree, of the bits and characters of a number, and of different constants.
const maxDegree, maxBits, maxLength, maxConstants = 120, 1 << 15, 10_000, 5000

// ErrText is returned for a text that neither Poly.Text nor Number.String writes, or that is past a limit.
var ErrText = errors.New("this is not an expanded polynomial within the limits")

// A Reader reads what Poly.Text and Number.String write. It keeps its first error in Err.
type Reader struct {
	Variables map[string]int
	Err       error
	constants map[string]Number
}

// ReadNumber reads one number.
func ReadNumber(text string) (Number, error) {
	var r Reader
	return r.Number(text), r.Err
}

// Number reads a polynomial with no variable.
func (r *Reader) Number(text string) Number {
	p := r.Poly(text)
	r.require(p.Degree() == 0)
	return p.Coefficient(One)
}

func (r *Reader) require(holds bool) bool {
	if !holds && r.Err == nil {
		r.Err = ErrText
	}
	return r.Err == nil
}

func (r *Reader) fits(a Number, power int) bool {
	bits, symbols := a.Size()
	return r.require((bits+a.Height())*power <= maxBits && symbols <= maxLength)
}

// Poly reads a sum of products.
func (r *Reader) Poly(text string) Poly {
	sums := map[Monomial]Number{}
	for _, term := range outsideBrackets(strings.ReplaceAll(text, " - ", " + -"), " + ") {
		t := Term{Coefficient: Int(1)}
		if rest, negative := strings.CutPrefix(term, "-"); negative {
			term, t.Coefficient = rest, minusOne
		}
		for _, factor := range outsideBrackets(term, "*") {
			if !r.multiply(&t, outsideBrackets(factor, "^")) {
				return Poly{}
			}
		}
		if sums[t.Monomial] = sums[t.Monomial].Plus(t.Coefficient); !r.fits(sums[t.Monomial], 1) {
			return Poly{}
		}
	}
	return fromSums(sums)
}

// multiply takes into t a factor, which is a base with perhaps an exponent.
func (r *Reader) multiply(t *Term, factor []string) bool {
	power, err := strconv.ParseInt(strings.Trim(append(factor, "1")[1], "()"), 10, 15)
	if !r.require(err == nil && len(factor) <= 2) {
		return false
	}
	n := int(power)
	if variable, ok := r.Variables[factor[0]]; ok && r.require(n > 0 && t.Monomial.Degree()+n <= maxDegree) {
		t.Monomial = t.Monomial.Times(Power(variable, n))
	} else if base := r.constant(factor[0]); r.fits(base, max(n, -n)) {
		base, r.Err = base.Power(n, 1)
		t.Coefficient = t.Coefficient.Times(base)
	}
	return r.fits(t.Coefficient, 1)
}

func (r *Reader) constant(text string) (a Number) {
	name, argument, isCall := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	switch known, ok := r.constants[text]; {
	case ok || !r.require(len(text) <= maxLength && len(r.constants) < maxConstants):
		return known
	case text == "pi":
		return Pi()
	case !isCall:
		// SetString also takes exponents, with which a short text is a huge number.
		if r.require(strings.Trim(text, "0123456789./") == "") {
			if value, ok := new(big.Rat).SetString(text); r.require(ok) {
				return ownRat(value)
			}
		}
		return a
	}
	switch a = r.Number(argument); {
	case r.Err != nil:
	case name == "sqrt":
		a, r.Err = a.Sqrt()
	case name != "":
		a, r.Err = Elementary(name, a)
	default: // a sum that is an atom
		a = atomNumber("("+a.String()+")", a.Span().Rounded(), 1)
	}
	if r.constants == nil {
		r.constants = map[string]Number{}
	}
	r.constants[text] = a
	return a
}

// outsideBrackets splits a text at each separator that no bracket holds.
func outsideBrackets(text, separator string) (parts []string) {
	start, depth := 0, 0
	for i := range len(text) {
		if depth += strings.Count(text[i:i+1], "(") - strings.Count(text[i:i+1], ")"); depth == 0 && i >= start &&
			strings.HasPrefix(text[i:], separator) {
			parts, start = append(parts, text[start:i]), i+len(separator)
		}
	}
	return append(parts, text[start:])
}
