package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// greek names the letters that LaTeX has a command for.
var greek = map[rune]string{
	'α': "alpha", 'β': "beta", 'γ': "gamma", 'δ': "delta", 'ε': "epsilon", 'ζ': "zeta", 'η': "eta", 'θ': "theta",
	'ι': "iota", 'κ': "kappa", 'λ': "lambda", 'μ': "mu", 'ν': "nu", 'ξ': "xi", 'π': "pi", 'ρ': "rho",
	'σ': "sigma", 'τ': "tau", 'υ': "upsilon", 'φ': "phi", 'χ': "chi", 'ψ': "psi", 'ω': "omega",
	'Γ': "Gamma", 'Δ': "Delta", 'Θ': "Theta", 'Λ': "Lambda", 'Ξ': "Xi", 'Π': "Pi", 'Σ': "Sigma",
	'Υ': "Upsilon", 'Φ': "Phi", 'Ψ': "Psi", 'Ω': "Omega",
}

var greekByName = func() map[string]rune {
	letters := make(map[string]rune, len(greek))
	for letter, name := range greek {
		letters[name] = letter
	}
	return letters
}()

// GreekLetter returns the letter that name spells, such as μ for "mu".
func GreekLetter(name string) (letter rune, ok bool) {
	letter, ok = greekByName[name]
	return letter, ok
}

// Keys are the keys of the format.
var Keys = []string{
	"title", "find", "effort", "degree", "auxiliary", "sparsity", "steps", "rule", "chordal",
	"discount", "horizon", "arrival", "start", "target", "unsafe", "over", "equilibrium",
	"input", "uncertain", "angle", "periodic", "time", "language", "system",
}

// IsListKey reports whether a key's value is a list, which may be given in several parts.
func IsListKey(key string) bool {
	return slices.Contains([]string{"start", "target", "unsafe", "equilibrium", "input", "uncertain", "angle",
		"periodic"}, key)
}

// synonyms are other languages' names for our functions.
var synonyms = map[string]string{
	"Sin": "sin", "Cos": "cos", "Sqrt": "sqrt", "Abs": "abs", "fabs": "abs", "Sum": "sum", "Mod": "mod",
	"Infinity": "inf", "Inf": "inf", "ln": "log", "arctan": "atan", "arcsin": "asin", "arccos": "acos",
	"Exp": "exp", "Log": "log", "Tan": "tan", "Tanh": "tanh", "Sinh": "sinh", "Cosh": "cosh", "ArcTan": "atan",
}

// elementary are the functions, beside sin, cos and sqrt, whose argument needs no brackets.
var elementary = strings.Fields("exp log tan sinh cosh tanh atan asin acos")

// markNames and accentCommands give the suffix of an accented name: x̂ is xhat.
var (
	markNames      = map[rune]string{'\u0302': "hat", '\u0303': "tilde", '\u0304': "bar"}
	accentCommands = map[string]string{"hat": "hat", "widehat": "hat", "tilde": "tilde", "widetilde": "tilde",
		"bar": "bar", "overline": "bar"}
)

// connectives are the words that act as signs.
var connectives = map[string]string{"in": "in", "for": "for", "and": ",", "where": ",", "with": ","}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// leading returns the bytes at the start of s that pass the test.
func leading(s string, test func(byte) bool) string {
	n := 0
	for n < len(s) && test(s[n]) {
		n++
	}
	return s[:n]
}

func isWhole(s string) bool { return s != "" && leading(s, isDigit) == s }

// Subscript returns the one name for base with a subscript: x and 1 give x1, but k and p give k_p.
func Subscript(base, subscript string) string {
	if isDigit(subscript[0]) && !isDigit(base[len(base)-1]) {
		return base + subscript
	}
	return base + "_" + subscript
}

// Nearest returns the candidate that word is most likely a slip for, or "".
func Nearest(word string, candidates []string) string {
	best, least := "", min(len(word)/3, 2)+1
	for _, candidate := range candidates {
		if max(len(word)-len(candidate), len(candidate)-len(word)) >= least {
			continue
		}
		if d := distance(strings.ToLower(word), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = old[j-1]
			if a[i-1] != b[j-1] {
				row[j] = 1 + min(old[j-1], old[j], row[j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

// Listed joins names for a sentence, and leaves out the middle of a long list.
func Listed(names []string, conjunction string) string {
	last := len(names) - 1
	switch {
	case last <= 0:
		return strings.Join(names, "")
	case last > 7:
		return names[0] + ", " + names[1] + ", …, " + names[last]
	}
	return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
}

// IsSynonym reports whether a name is read as another.
func IsSynonym(name string) bool { return synonyms[name] != "" }

// Plain returns a name of a program as Corral's notation reads it: σ is sigma, and x₁ and x_1 are x1.
func Plain(typed string) string {
	if typed == "" || leading(typed, isLetter) == typed && len(typed) < MaxNameLength-8 {
		return typed
	}
	spelt := strings.NewReplacer(dotAbove, "dot", twoDotsAbove, "ddot", "'", "prime", "{", "", "}", "", "^",
		"").Replace(fold(typed).text)
	var name string
	for spelt != "" && len(name) < MaxNameLength-8 {
		part, n := word(spelt)
		if n == 0 && isDigit(spelt[0]) && name != "" {
			part = leading(spelt, isDigit)
			n = len(part)
		}
		name, spelt = name+part, spelt[max(n, 1):]
	}
	return cmp.Or(strings.TrimRight(name[:min(len(name), MaxNameLength-8)], "_"), "v")
}
