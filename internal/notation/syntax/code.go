package syntax

import (
	"slices"
	"strconv"
	"strings"
)

// maxDeclared is more variables than a system may have.
const maxDeclared = 4096

var (
	// scaffolding begins the lines of Julia, Python and MATLAB that say nothing of the system.
	scaffolding = strings.Fields(`using import from def class function end begin nothing global
		clear clc close figure hold grid format echo tic toc print @taylorize @derivatives @independent_variables @mtkmodel @equations`)
	// declarations begin a list of variables.
	declarations = strings.Fields("@polyvar @variables @syms @var syms pvar sdpvar")
	// makers give a variable or an empty vector, as in x = sdpvar(2, 1).
	makers = strings.Fields("symbols Symbol sym var Function dynamicsymbols sdpvar msspoly PS zeros zeros_like empty empty_like similar")
	// fillers stand before a statement, and add nothing to it.
	fillers = []string{"julia> ", ">>> ", ">> ", "const ", "let ", "Let ", "local ", "double ", "@inbounds ", "@named ", "@time ", "@mtkbuild ", "@mtkcompile "}
)

// code passes over scaffolding, and notes the variables of a declaration.
func (l *lexer) code() bool {
	rest := l.rest()
	for _, filler := range fillers {
		if after, ok := strings.CutPrefix(rest, filler); ok && after != "" && isLetter(after[0]) && !strings.HasPrefix(after, "in ") {
			l.skip(len(filler))
			return true
		}
	}
	if n := promptAt(rest); n > 0 {
		l.skip(n)
		return true
	}
	if l.sifted > len(l.Tokens) { // nothing has been read since the last look
		return false
	}
	statement := statementAt(rest)
	first := leading(statement, func(c byte) bool { return isLetter(c) || isDigit(c) || c == '@' || c == '_' })
	after := strings.TrimSpace(statement[len(first):])
	isCommand := after == "" || statement[len(first)] == ' ' && (isLetter(after[0]) || after[0] >= 0x80 || after[0] == '[') && !strings.HasPrefix(after, "in ")
	names, value, assigns := strings.Cut(statement, "=")
	switch {
	case after == "begin" && (first == "@parameters" || first == "@variables"):
		l.listing = first
	case l.listing != "" && first == "end":
		l.listing = ""
	case l.listing == "@variables" && statement != "":
		l.declare(names)
	case l.listing != "" && !assigns && statement != "":
	case first == "return" && after != "" && after[0] != '=' && (!isNameList(after) || strings.Contains(after, ",")):
		l.returned(after)
		return true
	case assigns && (first == "@parameters" || (first == "end" || first == "begin") && isCommand):
		l.skip(len(first))
		return true
	case first == "return" && isNameList(after), first == "@parameters", strings.HasPrefix(rest, "```"):
	case len(statement) >= 3 && strings.Trim(statement, "-=*_ ") == "" && statement[0] == statement[2]: // a ruled line
	case isCommand && (first == "def" || first == "function"):
		return l.signature(statement)
	case isCommand && slices.Contains(scaffolding, first) && !strings.ContainsAny(after, "<=>"), strings.HasPrefix(strings.TrimSpace(value), "@ode_def"):
	case strings.TrimSpace(value) == "Differential(t)":
		l.differentials = append(l.differentials[:min(len(l.differentials), 7)], strings.TrimSpace(names))
	case isCommand && slices.Contains(declarations, first):
		l.declare(after)
	case assigns && isNameList(names) && slices.Contains(makers, calledAt(value)):
		if strings.Contains(strings.ToLower(calledAt(value)), "sym") {
			l.declare(names)
		}
	case l.driver(statement):
		return true
	default:
		l.sifted = len(l.Tokens) + 1
		return false
	}
	l.Comments = append(l.Comments, l.take(len(statement)))
	return true
}

// promptAt returns the length of a notebook's "In [3]:" or "In[3]:=".
func promptAt(s string) int {
	for _, prompt := range [][2]string{{"In [", "]:"}, {"In[", "]:="}} {
		after, ok := strings.CutPrefix(s, prompt[0])
		if count := leading(after[:min(len(after), 9)], isDigit); ok && strings.HasPrefix(after[len(count):], prompt[1]) {
			return len(prompt[0]) + len(count) + len(prompt[1])
		}
	}
	return 0
}

// signature passes over the head of a function. It notes the arguments, and goes on to read their default values.
func (l *lexer) signature(statement string) bool {
	if head, _, ok := strings.Cut(statement, "):"); ok {
		statement = statement[:len(head)+2]
	}
	open, shut := strings.IndexByte(statement, '('), strings.LastIndexByte(statement, ')')
	if open < 0 || shut < open {
		l.Comments = append(l.Comments, l.take(len(statement)))
		return true
	}
	isFirst, start := l.Arguments == nil, open+1
	for argument := range strings.SplitSeq(statement[start:shut], ",") {
		if strings.Contains(argument, "=") {
			break
		}
		if name, n := word(strings.TrimSpace(argument)); isFirst && n > 0 && name != "self" && len(l.Arguments) < maxDeclared {
			l.Arguments = append(l.Arguments, name)
		}
		start += len(argument) + 1
	}
	if start > shut {
		l.Comments = append(l.Comments, l.take(len(statement)))
		return true
	}
	l.tail = Range{l.at + shut, l.at + len(statement)}
	l.Comments = append(l.Comments, l.take(start))
	return true
}

func statementAt(s string) string {
	if end := strings.IndexAny(s, ";\n#%\\"); end >= 0 {
		return s[:end]
	}
	return s
}

func isNameList(s string) bool {
	return !strings.ContainsAny(s, "+-*/^()[]{}<>'|\\")
}

// calledAt returns the f of "np.f(...)", where that call is all of s.
func calledAt(s string) string {
	name, arguments, _ := strings.Cut(strings.TrimSpace(s), "(")
	if !strings.HasSuffix(arguments, ")") || strings.ContainsAny(arguments, "+*/") {
		return ""
	}
	return name[strings.LastIndexByte(name, '.')+1:]
}

// returned reads "return [...]" and "return a, b" as the vector f.
func (l *lexer) returned(value string) {
	l.emit(Name, "f", len("retu"))
	l.emit(Symbol, "=", 1)
	name, _, _ := strings.Cut(value, "(")
	isWhole := value[0] == '[' || slices.ContainsFunc(containers, func(c string) bool { return strings.HasSuffix(name, c) }) || name == "" && closesAtEnd(value)
	if l.inReturn = !isWhole; l.inReturn {
		l.emit(Symbol, "[", 1)
	} else {
		l.skip(1)
	}
}

// closesAtEnd reports whether the bracket that begins s holds all of it.
func closesAtEnd(s string) bool {
	depth := 0
	for i := range len(s) - 1 {
		if depth += strings.Count(s[i:i+1], "(") - strings.Count(s[i:i+1], ")"); depth == 0 {
			return false
		}
	}
	return true
}

// endLine closes the vector of a bare "return a, b".
func (l *lexer) endLine() {
	if l.inReturn {
		l.Tokens = append(l.Tokens, Token{Range: l.last().Range, Text: "]"})
	}
	l.inReturn, l.indices = false, 0
}

// declare notes each name of a list such as "x y", "x(t) y(t)" or "x[1:2]". An indexed one stands for its first member.
func (l *lexer) declare(list string) {
	for _, item := range strings.FieldsFunc(list, func(r rune) bool { return r == ' ' || r == ',' }) {
		name, n := word(item)
		if n == 0 || name == "t" || name == "real" || len(name) > MaxNameLength || len(l.Declared) >= maxDeclared {
			continue
		}
		if index, indexed := strings.CutPrefix(item[n:], "["); indexed {
			first, _ := strconv.Atoi(leading(index, isDigit))
			name = Subscript(name, strconv.Itoa(first))
		}
		l.Declared = append(l.Declared, name)
	}
}
