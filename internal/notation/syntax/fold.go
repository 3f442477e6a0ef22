package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	dotAbove       = "\u0307"
	twoDotsAbove   = "\u0308"
	threeDotsAbove = "\u20db"
)

// spellings gives the plain form of the signs that word processors and PDFs use.
var spellings = map[rune]string{
	'−': "-", '–': "-", '—': "-", '‐': "-", '‑': "-", '‒': "-", '﹣': "-",
	'·': "*", '⋅': "*", '∙': "*", '•': "*", '×': "*", '∗': "*", '⨯': "*", '\u2062': " ", '\u2061': " ",
	'÷': "/", '∕': "/", '⁄': "/", 'ˆ': "^", '∣': "|", '∧': "&&", '⊤': "T", '⟼': "↦",
	'’': "'", '‘': "'", '′': "'", '´': "'", 'ʹ': "'", 'ʼ': "'", '″': "''", '”': "''", '‴': "'''",
	'≤': "<=", '⩽': "<=", '≦': "<=", '≥': ">=", '⩾': ">=", '≧': ">=", '≔': "=", '≠': "!=",
	'∈': `\in `, '∊': `\in `, '∀': `\forall `, '√': `\sqrt `, '∑': `\sum `, '∏': `\prod `, '∞': `\infty `,
	'…': "...", '⋯': "...", '∂': "d", 'ⅆ': "d", 'ℎ': "h", 'ℓ': "l", 'ℝ': "R",
	'½': `\frac12 `, '⅓': `\frac13 `, '⅔': `\frac23 `, '¼': `\frac14 `, '¾': `\frac34 `,
	'µ': "μ", 'ϵ': "ε", 'ϕ': "φ", 'ϑ': "θ", 'ϱ': "ρ", '\u2126': "Ω", '∆': "Δ",
	'\u2028': "\n", '\u2029': "\n", '\u0085': "\n", '\r': "\n", '\v': "\n", '\f': "\n",
	'⎧': " ", '⎨': " ", '⎩': " ", '⎪': " ",
}

// An alphabet pairs each rune of one string with the ASCII letter at the same place in another.
type alphabet struct{ runes, plain, prefix, suffix string }

var (
	scripts = []alphabet{
		{"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱ⁽⁾ᵀ", "0123456789+-ni()T", "^{", "}"},
		{"₀₁₂₃₄₅₆₇₈₉₊₋ₙₖᵢⱼₜₘ", "0123456789+-nkijtm", "_{", "}"},
	}
	accented = []alphabet{
		{"ȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏżȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻ", "abcdefghmnoprstwxyzABCDEFGHIMNOPRSTWXYZ", "", dotAbove},
		{"äëḧöẗüẅẍÿÄËḦÖÜẄẌŸ", "aehotuwxyAEHOUWXY", "", twoDotsAbove},
	}
)

func (a alphabet) letter(r rune) (string, bool) {
	at := strings.IndexRune(a.runes, r)
	if at < 0 {
		return "", false
	}
	i := utf8.RuneCountInString(a.runes[:at])
	return a.plain[i : i+1], true
}

// A folded text has each sign in its plain form, and knows where each of its bytes came from.
type folded struct {
	text         string
	starts, ends []int32
}

func fold(source string) folded {
	var text strings.Builder
	f := folded{starts: make([]int32, 0, len(source)), ends: make([]int32, 0, len(source))}
	for at := 0; at < len(source); {
		plain, size := foldNext(source[at:])
		text.WriteString(plain)
		for range len(plain) {
			f.starts, f.ends = append(f.starts, int32(at)), append(f.ends, int32(at+size))
		}
		at += size
	}
	f.text = text.String()
	return f
}

// foldNext returns the plain form of what rest begins with, and how many bytes that takes.
func foldNext(rest string) (plain string, size int) {
	r, size := utf8.DecodeRuneInString(rest)
	if r == '\n' || ' ' <= r && r <= '~' {
		return rest[:1], 1
	}
	if strings.HasPrefix(rest, "\r\n") {
		return "\n", 2
	}
	for _, script := range scripts {
		if plain, size := foldScript(script, rest); size > 0 {
			return plain, size
		}
	}
	for _, accent := range accented {
		if letter, ok := accent.letter(r); ok {
			return letter + accent.suffix, size
		}
	}
	r = upright(r)
	switch plain, ok := spellings[r]; {
	case ok:
		return plain, size
	case unicode.IsSpace(r):
		return " ", size
	case isInvisible(r):
		return "", size
	}
	return string(r), size
}

func foldScript(script alphabet, rest string) (plain string, size int) {
	var letters strings.Builder
	for _, r := range rest {
		letter, ok := script.letter(r)
		if !ok {
			break
		}
		letters.WriteString(letter)
		size += utf8.RuneLen(r)
	}
	return script.prefix + letters.String() + script.suffix, size
}

// isInvisible leaves out the marks that reorder text, since they could show one formula and mean another.
func isInvisible(r rune) bool {
	return strings.ContainsRune("\u200b\u200c\u200d\u200e\u2060\ufeff\u00ad", r)
}

// upright maps full-width forms, and the styled letters of equation editors, to the usual ones.
func upright(r rune) rune {
	const (
		latin    = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
		hellenic = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρϖ"
	)
	switch {
	case 0xFF01 <= r && r <= 0xFF5E:
		return r - 0xFF01 + '!'
	case 0x1D400 <= r && r <= 0x1D6A3:
		return rune(latin[(r-0x1D400)%52])
	case 0x1D6A8 <= r && r <= 0x1D7C9:
		return []rune(hellenic)[(r-0x1D6A8)%58]
	case 0x1D7CE <= r && r <= 0x1D7FF:
		return '0' + (r-0x1D7CE)%10
	}
	return r
}
