// Package code translates a pasted program into Corral's own notation, by the rules of its language.
// The stages are:
//
//	Detect     the language, from what only it has
//	Parse      a tree for that language, and the lines that are Corral's
//	run        the program on symbols, to one tree of terms for each right side
//	Translate  the system that is meant, and write what it depends on
//
// What cannot be followed has an unknown value. That is a fault only where the system depends on it.
package code

import (
	"slices"
	"strings"

	"corral/internal/notation/syntax"
)

// A Language is named as its users write it.
type Language string

const (
	Corral      Language = "Corral"
	Python      Language = "Python"
	Julia       Language = "Julia"
	MATLAB      Language = "MATLAB"
	Mathematica Language = "Mathematica"
	XPPAUT      Language = "XPPAUT"
)

// Languages are the values of the key "language".
var Languages = []Language{Corral, Python, Julia, MATLAB, Mathematica, XPPAUT}

// marks are what a line shows of its language. "…" stands for any text, and "^" for the start of the line.
var marks = map[Language][]string{
	Python: {
		"^def …(", "^import numpy", "^import scipy", "^import math", "^import sympy", "^import matplotlib",
		"^from … import ", "^class …:", "^if __name__", "^for … in …):", "= lambda …:", "np.", "numpy.", "plt.", "sp.",
		"math.", "self.", "odeint(", "solve_ivp(", "= symbols(", " in range(", ".diff(t", "Eq(Derivative(", "^>>> ",
	},
	Julia: {
		"^using ", "^@polyvar", "^@var", "^@parameters", "^@mtkmodel", "^function …!(", "^const …=", "^julia> ",
		"@ode_def", "Problem(", "Differential(", "SVector", "@reaction_network", "::", "@.", "@inbounds", "Dict(",
	},
	MATLAB: {
		"^function …=…(", "^function[", "@(", "ode45(", "ode23", "ode15", "ode113(", "lsode(", "^syms ",
		"sdpvar", "^mpol",
		"^pvar ", "^clc", "^clear;", "^clear all", "^close all", "^hold on", "casos.", "^endfunction",
	},
	Mathematica: {"DSolve[", "DSolveValue[", "[t]…==", "[t],…==", "_] :=", "_]:=", "Plot[", "Manipulate["},
	XPPAUT: {"^par …=", "^p …=…,…=", "^param …=", "^params …=", "^parameter …=", "^init …=", "^aux …=", "^@ …=",
		"^number …="},
}

// sharedMarks show a program, but not its language.
var sharedMarks = []string{"^function ", "^return ", "^plot(", "^print", "^disp(", "= zeros(", "=zeros(", "^global …;"}

func shows(line, mark string) bool {
	mark, isAnchored := strings.CutPrefix(mark, "^")
	for part := range strings.SplitSeq(mark, "…") {
		at := strings.Index(line, part)
		isInWord := at > 0 && strings.HasSuffix(part, ".") && isNameByte(part[0]) && isNameByte(line[at-1])
		if at < 0 || isAnchored && at > 0 || isInWord {
			return false
		}
		line, isAnchored = line[at+len(part):], false
	}
	return true
}

// Evidence is what a text shows of its language.
type Evidence struct {
	Language  Language   // "" where no line has what only one language has
	IsProgram bool       // some line is not Corral's notation, whatever it is
	Rivals    []Language // those that write vectors as the text does
}

// Detect takes the key "language", or else the language that most lines show.
func Detect(text string) (e Evidence) {
	counts, code := map[Language]int{}, strings.Builder{}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if stated, ok := statedLanguage(line); ok {
			return Evidence{Language: stated}
		}
		line, _, _ = strings.Cut(line, "#")
		line, _, _ = strings.Cut(line, "%")
		if line == "" || strings.HasPrefix(line, "//") || keyOf(line) == "title" {
			continue
		}
		code.WriteString(line + "\n")
		isShown := func(mark string) bool { return shows(line, mark) }
		for language, all := range marks {
			if slices.ContainsFunc(all, isShown) && (language != MATLAB || !hasDefaults(line)) {
				counts[language]++
			}
		}
		if line == "done" || line == "d" {
			counts[XPPAUT]++
		}
		e.IsProgram = e.IsProgram || line == "end" || slices.ContainsFunc(sharedMarks, isShown)
	}
	for _, language := range Languages {
		if counts[language] > counts[e.Language] {
			e.Language = language
		}
	}
	e.Rivals = rivalsOf(code.String(), e.IsProgram)
	return e
}

func statedLanguage(line string) (Language, bool) {
	for statement := range strings.SplitSeq(line, ";") {
		if statement = strings.TrimSpace(statement); keyOf(statement) == "language" {
			_, value, _ := strings.Cut(statement, ":")
			for _, language := range Languages {
				if strings.EqualFold(wordAt(strings.TrimSpace(value)), string(language)) {
					return language, true
				}
			}
		}
		if strings.ContainsAny(statement, "#%") {
			break
		}
	}
	return "", false
}

// hasDefaults tells Julia's "function f(x, a=g(1))" from MATLAB's "function y = f(x)".
func hasDefaults(line string) bool {
	head, _, _ := strings.Cut(line, "=")
	return strings.HasPrefix(line, "function") && strings.Contains(head, "(")
}

func rivalsOf(text string, isProgram bool) (rivals []Language) {
	square, round := isProgram || strings.Contains(text, "**") || strings.Contains(text, "//"), isProgram
	for i := 1; i+2 < len(text); i++ {
		square = square || text[i] == '[' && isNameByte(text[i-1])
		round = round || text[i] == '(' && isNameByte(text[i-1]) && isDigit(text[i+1]) && text[i+2] == ')' ||
			text[i] == '.' && strings.IndexByte("^*/", text[i+1]) >= 0
	}
	if round {
		rivals = append(rivals, MATLAB)
	}
	if square {
		rivals = append(rivals, Julia, Python)
	}
	return rivals
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isNameByte(c byte) bool { return isDigit(c) || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func wordAt(s string) string {
	n := 0
	for n < len(s) && isNameByte(s[n]) {
		n++
	}
	return s[:n]
}

// keyOf returns the word before the colon that a line begins with, in lower case.
func keyOf(line string) string {
	word := wordAt(line)
	after := strings.TrimLeft(line[len(word):], " ")
	if !strings.HasPrefix(after, ":") || strings.HasPrefix(after, "::") || strings.HasPrefix(after, ":=") {
		return ""
	}
	return strings.ToLower(word)
}

// A set holds the words of a table.
type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

var (
	keywords = setOf(`if elif elseif else for parfor while do def class function return import from using try except
		catch finally with assert raise print lambda del global const local struct case switch end begin let not`)
	typeNames = setOf("float int str bool list tuple dict np jnp Optional List Tuple Callable Any Sequence")
)

// isCorrals reports whether a statement is a key, a constraint or an equation of motion in Corral's notation.
// None of those is a statement with an effect in any of the languages.
func (language Language) isCorrals(line string, isIndented bool) bool {
	first := wordAt(line)
	if key := keyOf(line); key != "" && !keywords[key] {
		_, value, _ := strings.Cut(line, ":")
		isKey := slices.Contains(syntax.Keys, key) || !isIndented && syntax.Nearest(key, syntax.Keys) != ""
		return isKey && (language != Python || !typeNames[wordAt(strings.TrimSpace(value))])
	}
	if keywords[first] || line == "" || strings.IndexByte("@*!", line[0]) >= 0 {
		return false
	}
	depth, isFormula := 0, false
	for i := range len(line) {
		switch c, rest := line[i], line[i:]; {
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth--
		case c == '"' || c == '\'' && (i == 0 || strings.IndexByte(" (,=[", line[i-1]) >= 0):
			return false
		case depth > 0:
		case strings.IndexByte(";#%?", c) >= 0 ||
			hasPrefix(rest, "->", "=>", "|>", "<:", "<<", ">>", "<>", "<|", "==", "&&"):
			return false
		case hasPrefix(rest, " in ", "∈", "≤", "≥", "<", ">"):
			isValue := strings.Contains(rest, "?") || strings.Contains(rest, "&&") || strings.Contains(rest, "||")
			return language != Julia || !isValue && (!isIndented || hasPrefix(rest, " in ["))
		case c == '=' && i > 0 && first == "X" && !isFormula:
			return strings.Contains(rest, "]^") || strings.Contains(rest, "]²") || strings.Contains(rest, "×")
		case c == '=':
			return isFormula && language != XPPAUT
		case strings.IndexByte("'^+-*/", c) >= 0 && !hasPrefix(rest[1:], "=", "*=", "/=") &&
			!strings.HasSuffix(strings.TrimRight(line[:i], " "), ","):
			isFormula = true
		}
	}
	return false
}

func hasPrefix(s string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}
