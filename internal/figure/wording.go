package figure

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"corral/internal/draw/layout"
	"corral/internal/narrate"
)

// boundText writes the bound, rounded so that it stays one.
func (f *Figure) boundText() string {
	const digits = 5
	rounded, _ := strconv.ParseFloat(narrate.Digits(f.question(), f.bound(), digits), 64)
	return layout.Number(rounded, digits)
}

// relation is that of the observable to its bound.
func (f *Figure) relation() string {
	if f.isUpperBound() {
		return " ≤ "
	}
	return " ≥ "
}

// observableName is the observable as the user wrote it, if that is short.
func (f *Figure) observableName() string {
	const longestName = 32
	if name := Typeset(f.system.Problem.ObservableText); utf8.RuneCountInString(name) <= longestName {
		return name
	}
	return "Φ"
}

// Typeset sets the formulas in a line of plain text as print would: it lifts whole
// exponents, lowers the digits that end names, and writes Greek letters and minus signs.
func Typeset(text string) string {
	var out strings.Builder
	previous := ""
	for text != "" {
		piece, set := firstPiece(text)
		text = text[len(piece):]
		if next, _ := firstPiece(text); piece == "-" && isWord(previous) && isWord(next) {
			set = piece // a hyphen
		}
		out.WriteString(set)
		previous = piece
	}
	return out.String()
}

// firstPiece returns the number, name, exponent or sign that a text starts with, as it is and as it is set.
func firstPiece(text string) (piece, set string) {
	const digits = "0123456789"
	first, size := utf8.DecodeRuneInString(text)
	rest := text[size:]
	upTo := func(rest string) string { return text[:len(text)-len(rest)] }
	switch {
	case unicode.IsLetter(first):
		piece = upTo(strings.TrimLeftFunc(rest,
			func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }))
		return piece, layout.Name(piece)
	case unicode.IsDigit(first):
		rest = strings.TrimLeft(rest, digits)
		if signed, found := strings.CutPrefix(rest, "e"); found {
			after := strings.TrimLeft(strings.TrimLeft(signed, "+-"), digits)
			if power, err := strconv.Atoi(signed[:len(signed)-len(after)]); err == nil {
				return upTo(after), upTo(rest) + "×10" + layout.Superscript(power)
			}
		}
		return upTo(rest), upTo(rest)
	case first == '^':
		piece = upTo(strings.TrimLeft(rest, digits))
		if power, err := strconv.Atoi(piece[1:]); err == nil {
			return piece, layout.Superscript(power)
		}
	case first == '-':
		return "-", "−"
	case first == '*':
		return "*", "·"
	}
	return upTo(rest), upTo(rest)
}

func isWord(piece string) bool {
	return len(piece) > 2 && piece == layout.Name(piece) && strings.TrimFunc(piece, unicode.IsLetter) == ""
}
