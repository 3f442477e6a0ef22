package notation

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"corral/internal/model"
	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

type kind uint8

const (
	definitionKind kind = iota // a parameter or an abbreviation
	functionKind
	vectorKind
	stateKind
	inputKind
)

// A symbol is a name that the text defines.
type symbol struct {
	name   string
	kind   kind
	at     place
	clause       // the statement that defines it
	body   *node // its value or its rate; nil for a state whose equation must be solved for its rate
	slider *node
	formal []string // a function's arguments

	role        model.Role // of an input: Input or Uncertain
	isMatrix    bool       // a vector with several rows and columns
	derivatives int        // the order of a state's equation
	variable    int        // its first variable
	angle       int        // the variable that stands for an angle itself until a sine takes it; 0 for none
	rate        int        // the passing variable of its highest derivative; 0 for none
	turned      *[2]*node  // the right sides of sin(a)+ and cos(a)+, where those give its motion
	member      bool       // it is one of a family or a vector, and has no text of its own

	used, busy, done, failed bool
	value                    poly.Poly
}

func (s *symbol) varies() bool { return s != nil && (s.kind == stateKind || s.kind == inputKind) }

// A clause is one equation or constraint, with the values of the indices around it.
type clause struct {
	node      *node
	scope     *scope
	statement *syntax.Statement
}

// A scope binds an index or an argument, inside those of outer.
type scope struct {
	name  string
	value poly.Poly
	outer *scope
}

func (s *scope) find(name string) *scope {
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

// A family is the names that differ only in their index, such as x1, x2 and x3.
type family struct {
	variables map[int]*symbol // those that are states or inputs
	low, high int             // the indices of those
	periodic  bool
}

func (f *family) members() []*symbol {
	var members []*symbol
	for _, index := range slices.Sorted(maps.Keys(f.variables)) {
		members = append(members, f.variables[index])
	}
	return members
}

// A table holds the names of a text.
type table struct {
	symbols        map[string]*symbol
	families       map[string]*family
	definitions    []*symbol // in reading order, with functions and vectors
	states, inputs []*symbol
	mentions       map[string]int          // how often each name is written
	lost           map[string]bool         // the names that a statement with a fault may have defined
	written        map[string]map[int]bool // the plain indices that are written after each name
	withIndex      map[string]bool         // the names that are written somewhere with an index
	unpacked       []string                // the names of "x = [x1; x2]"
	fields         map[*node]*matrix       // the right sides of vector equations, once evaluated
	unprimed       map[string]bool         // the names that are written somewhere with no prime

	numbered bool // the variables have been assigned
	time     int  // the variable of time, which the problem has only where there is a horizon
	passing  []passing
	lifts    map[string]int       // the variable of each term
	divisors map[string]poly.Poly // each as it was first typed, by its multiple that begins with 1
	limited  map[string]limited
}

func newTable() table {
	return table{
		symbols: map[string]*symbol{}, families: map[string]*family{}, mentions: map[string]int{},
		lost: map[string]bool{}, fields: map[*node]*matrix{},
		lifts: map[string]int{}, divisors: map[string]poly.Poly{}, limited: map[string]limited{},
	}
}

// memberName returns x3 for x[3], x1_2 for x[1, 2] and x_m1 for x[-1].
func memberName(base string, indices ...int) string {
	for _, index := range indices {
		base = syntax.Subscript(base, strings.Replace(strconv.Itoa(index), "-", "m", 1))
	}
	return base
}

// splitIndex undoes memberName for the last index.
func splitIndex(name string) (base string, index int, ok bool) {
	base = strings.TrimRight(name, "0123456789")
	index, err := strconv.Atoi(name[len(base):])
	if rest, negative := strings.CutSuffix(base, "_m"); negative {
		base, index = rest, -index
	}
	base = strings.TrimSuffix(base, "_")
	return base, index, err == nil && base != "" && memberName(base, index) == name
}

// define adds s to the table. A definition gives way to a state of its name, and becomes a constraint.
func (r *reader) define(s *symbol) bool {
	switch old := r.symbols[s.name]; {
	case r.stopped():
		return false
	case s.name == "pi":
		r.log.Fault(s.at, "Choose another name, or delete this.", "pi is the constant 3.14159…, and cannot be defined.")
		return false
	case old != nil && s.kind == stateKind && old.kind != stateKind && old.kind != inputKind:
		r.constraints, old.done, old.failed, old.used = append(r.constraints, old.clause), true, true, true
	case old != nil:
		line := r.span(old.at).Line
		r.log.Fault(s.at, "Delete one of the two, or rename it.",
			"%s is defined twice: here, and on line %d.", s.name, line)
		return false
	case s.varies() && len(r.states)+len(r.inputs) >= MaxStates:
		r.refuse(s.at, "", "A system may have at most %d states and inputs.", MaxStates)
		return false
	}
	r.symbols[s.name] = s
	switch s.kind {
	case stateKind:
		r.states = append(r.states, s)
	case inputKind:
		r.inputs = append(r.inputs, s)
	default:
		r.definitions = append(r.definitions, s)
	}
	r.enrol(s)
	return true
}

// enrol adds s to the family that its name belongs to.
func (t *table) enrol(s *symbol) {
	base, index, ok := splitIndex(s.name)
	if !ok {
		return
	}
	if outer, _, nested := splitIndex(base); nested {
		t.familyOf(outer)
	}
	if f := t.familyOf(base); s.varies() {
		if len(f.variables) == 0 {
			f.low, f.high = index, index
		}
		f.variables[index], f.low, f.high = s, min(f.low, index), max(f.high, index)
	}
}

func (t *table) familyOf(base string) *family {
	if t.families[base] == nil {
		t.families[base] = &family{variables: map[int]*symbol{}}
	}
	return t.families[base]
}

// isScalar reports whether name alone has a value.
func (t *table) isScalar(name string, in *scope) bool {
	s := t.symbols[name]
	return s != nil && s.kind != vectorKind || in.find(name) != nil || name == "pi"
}

// isVariables reports whether name alone stands for a whole family of states or inputs.
func (t *table) isVariables(name string, in *scope) bool {
	return t.families[name] != nil && len(t.families[name].variables) > 0 && !t.isScalar(name, in)
}

// assignVariables numbers the states, the inputs and time, and after them the passing variables.
func (r *reader) assignVariables() {
	p, angles := r.problem, r.angles()
	add := func(name string, primes int, role model.Role) {
		p.Variables = append(p.Variables,
			model.Variable{Name: name + strings.Repeat("'", primes), TeX: dotted(name, primes), Role: role})
	}
	for _, s := range r.states {
		if s.variable = len(p.Variables); angles[s] {
			add(s.name, 0, model.Sine)
			add(s.name, 0, model.Cosine)
		} else {
			add(s.name, 0, model.State)
		}
		for primes := 1; primes < s.derivatives; primes++ {
			add(s.name, primes, model.State)
		}
		if len(p.Variables)+len(r.inputs) > MaxStates {
			r.refuse(s.at, "", "A system may have at most %d states and inputs.", MaxStates)
		}
	}
	for _, s := range r.inputs {
		s.variable = len(p.Variables)
		add(s.name, 0, s.role)
	}
	r.time, r.numbered = len(p.Variables), true
	if r.hasHorizon() {
		name := "t"
		for r.symbols[name] != nil {
			name += "t"
		}
		add(name, 0, model.Time)
	}
	for _, s := range r.states {
		if angles[s] {
			s.angle = r.pass(passing{angle: s})
		}
	}
}

// angles reads the key "angle".
func (r *reader) angles() map[*symbol]bool {
	angles := map[*symbol]bool{}
	for _, c := range r.clausesOf("angle") {
		r.expand(c, func(c clause) {
			for _, s := range r.named(c.node, c.scope) {
				if angles[s] = true; s.kind != stateKind {
					r.log.Fault(c.node.Range, "Give it an equation, or take it off this list.",
						"An angle must be a state, and %s is not.", s.name)
				}
			}
		})
	}
	return angles
}

// readPeriodic reads the key "periodic".
func (r *reader) readPeriodic() {
	for _, c := range r.clausesOf("periodic") {
		if c.node.IsName() && r.isVariables(c.node.Text, nil) {
			r.families[c.node.Text].periodic = true
		} else if c.node.Op != syntax.Bad {
			r.log.Fault(c.node.Range, "For the states x[1] to x[N], write periodic: x.",
				"This is not the name of a family of states.")
		}
	}
}
