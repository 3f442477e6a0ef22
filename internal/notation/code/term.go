package code

import (
	"hash/fnv"
	"math"
	"strconv"
	"strings"
)

// A term is a scalar, as an expression in numbers and symbols that means the same in every language.
type term struct {
	// op is one of the constants below, a sign + − * / ^, or a function of Corral's notation.
	op   string
	text string // the digits, or the name
	kids []*term
	at   place

	hash     uint64 // equal for equal expressions, whatever their parts are named
	spelling uint64 // equal only where their names are too
	depth    int
	value    float64 // as the language computes it, where it is known
	isKnown  bool
	isWhole  bool // the language holds it as an integer
	isTruth  bool

	isTyped bool   // at is just this value, so that another can be written there
	slider  *place // of a named value: its range

	family string // of a symbol: the vector that it is an entry of
	index  int
}

const (
	numberOp = "number"
	symbolOp = "symbol"
	namedOp  = "named" // its kid has been given a name
	rateOp   = "rate"  // the derivative of its kid
)

// maxDepth keeps a term shallow enough for a browser's stack.
const maxDepth = 800

func hashOf(text string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(text))
	return h.Sum64()
}

func mixed(a, b uint64) uint64 {
	x := (a*0x9E3779B97F4A7C15 + b) * 0xBF58476D1CE4E5B9
	return x ^ x>>31
}

func newTerm(at place, op, text string, kids ...*term) *term {
	t := &term{op: op, text: text, kids: kids, at: at, isKnown: len(kids) > 0, isWhole: len(kids) > 0}
	t.hash = hashOf(op + " " + text)
	t.spelling = t.hash
	for _, kid := range kids {
		t.hash, t.spelling = mixed(t.hash, kid.hash), mixed(t.spelling, kid.spelling)
		t.depth, t.isKnown, t.isWhole = max(t.depth, kid.depth+1), t.isKnown && kid.isKnown, t.isWhole && kid.isWhole
	}
	return t
}

func literal(at place, digits string) *term {
	value, _ := strconv.ParseFloat(digits, 64)
	t := newTerm(at, numberOp, strconv.FormatFloat(value, 'g', -1, 64))
	t.spelling = hashOf(digits)
	t.text, t.value, t.isKnown, t.isWhole = digits, value, true, !strings.ContainsAny(digits, ".e")
	return t
}

func integer(at place, n int) *term {
	if n < 0 {
		return combined(at, "-", integer(at, -n))
	}
	return literal(at, strconv.Itoa(n))
}

func truth(at place, holds bool) *term {
	t := integer(at, map[bool]int{true: 1}[holds])
	t.isTruth = true
	return t
}

func named(at place, name string, t *term) *term {
	n := *t
	n.op, n.text, n.kids, n.at, n.depth, n.slider, n.family = namedOp, name, []*term{t}, at, t.depth+1, nil, ""
	if t.op != namedOp || t.text != name {
		n.spelling = mixed(hashOf(name), t.spelling)
	}
	return &n
}

// bare returns t without the names that it has been given.
func (t *term) bare() *term {
	for t.op == namedOp {
		t = t.kids[0]
	}
	return t
}

// functions are those of Corral's notation with one argument.
var functions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	"asin": math.Asin, "acos": math.Acos, "atan": math.Atan, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
	"log2": math.Log2, "sqrt": math.Sqrt, "cbrt": math.Cbrt, "abs": math.Abs,
}

// combined applies a sign or a function.
func combined(at place, op string, kids ...*term) *term {
	t := newTerm(at, op, "", kids...)
	a, b := kids[0].value, kids[len(kids)-1].value
	switch {
	case op == "-" && len(kids) == 1:
		t.value = -a
	case op == "+":
		t.value = a + b
	case op == "-":
		t.value = a - b
	case op == "*":
		t.value = a * b
	case op == "/":
		t.value, t.isWhole = a/b, false
	case op == "^":
		t.value, t.isWhole = math.Pow(a, b), t.isWhole && b >= 0
	case op == "min":
		t.value = min(a, b)
	case op == "max":
		t.value = max(a, b)
	case op == rateOp:
		t.isKnown, t.isWhole = false, false
	default:
		t.value, t.isWhole = functions[op](a), t.isWhole && op == "abs"
	}
	return t
}

// whole returns the value of a term that is known to be a whole number of moderate size.
func whole(v value) (int, bool) {
	t, ok := v.(*term)
	if !ok || !t.isKnown || t.value != math.Round(t.value) || math.Abs(t.value) > 1e9 {
		return 0, false
	}
	return int(t.value), true
}

// walk visits each term below t once.
func (t *term) walk(seen map[*term]bool, visit func(*term)) {
	if !seen[t] {
		seen[t] = true
		visit(t)
		for _, kid := range t.kids {
			kid.walk(seen, visit)
		}
	}
}

func (t *term) holds(test func(*term) bool) (found bool) {
	t.walk(map[*term]bool{}, func(t *term) { found = found || test(t) })
	return found
}
