package code

import (
	"fmt"
	"maps"
	"slices"
)

// A value is a *term, a string, nothing, or a pointer to one of the types in this file.
type value any

type nothing struct{}

// An unknown stands for what could not be followed, and says why.
type unknown struct {
	at          place
	cause, mend string
	isInitial   bool // it is a state's value at one time
	isLibrary   bool // a library made it, so its methods change nothing of the program's
}

func unknownAt(at place, mend, cause string, args ...any) *unknown {
	return &unknown{at: at, cause: fmt.Sprintf(cause, args...), mend: mend}
}

const writeItOut = "Write the value out, with numbers and elementary functions."

// A form says what the operators do with an array.
type form uint8

const (
	numeric form = iota
	list         // Python's, and any tuple or cell array: + joins and * repeats
	matrix       // NumPy's and SymPy's, whose * is the matrix product
)

// An array has its entries row by row. Its views share their cells.
type array struct {
	cells         []*value
	rows, columns int
	isFlat        bool // it has one index. It is then a column in Julia, and a row elsewhere.
	isWhole       bool // it can hold only integers
	form          form
	lost          value // an unknown, once a change to it could not be followed
}

func (a *array) at(row, column int) value { return *a.cells[row*a.columns+column] }

func (a *array) values() []value {
	values := make([]value, len(a.cells))
	for i, cell := range a.cells {
		values[i] = *cell
	}
	return values
}

func (a *array) isVector() bool { return a.rows == 1 || a.columns == 1 }

// like returns an array of a's shape with other entries.
func (a *array) like(values []value) *array {
	b := *a
	b.cells = cellsOf(values)
	return &b
}

func cellsOf(values []value) []*value {
	cells := make([]*value, len(values))
	for i := range values {
		cells[i] = &values[i]
	}
	return cells
}

// A scope holds variables, the fields of an object, or the entries of a dictionary.
type scope struct {
	cells   map[string]*value
	order   []string
	outer   *scope
	shared  map[string]*scope // the names declared global or nonlocal
	isInner bool              // to assign a name that an outer function has, changes that one
	isBlock bool              // the same holds for a global name
}

func newScope(outer *scope) *scope {
	return &scope{cells: map[string]*value{}, outer: outer}
}

func (s *scope) find(name string) *value {
	for ; s != nil; s = s.outer {
		if owner := s.shared[name]; owner != nil {
			return owner.find(name)
		} else if cell := s.cells[name]; cell != nil && *cell != nil {
			return cell
		}
	}
	return nil
}

func (s *scope) get(name string) value {
	if cell := s.find(name); cell != nil {
		return *cell
	}
	return nil
}

// own returns the cell of a name in s itself.
func (s *scope) own(name string) *value {
	if s.cells[name] == nil {
		s.cells[name], s.order = new(value), append(s.order, name)
	}
	return s.cells[name]
}

// cellToAssign returns the cell that an assignment in s changes.
func (s *scope) cellToAssign(name string) *value {
	for at := s; at != nil; at = at.outer {
		if owner := at.shared[name]; owner != nil {
			return owner.cellToAssign(name)
		} else if at.cells[name] != nil {
			return at.cells[name]
		} else if !at.isBlock && (!at.isInner || at.outer.outer == nil) {
			break
		}
	}
	return s.own(name)
}

// An object is an instance, a struct, a named tuple or a dictionary.
type object struct {
	*scope // its outer one is its class's
	class  *class
	lost   value
}

func (o *object) copied() *object {
	c := &object{scope: newScope(o.outer), class: o.class, lost: o.lost}
	for _, name := range o.order {
		*c.own(name) = *o.cells[name]
	}
	return c
}

type class struct {
	*scope
	node      *node
	fields    []string // those that its constructor takes, where it has no __init__
	instances []*object
	isForeign bool // a base is in another file
}

type function struct {
	*node
	scope    *scope
	defaults map[string]value
	class    *class
	bound    arguments // its object, and what partial has given it
	other    *function // an earlier method of Julia's
	binding  string    // the decorator: "staticmethod", "classmethod" or "property"
	name     string
	mass     value // the matrix on its left side
}

type arguments struct {
	listed []value
	named  map[string]value
}

func (a arguments) then(b arguments) arguments {
	named := map[string]value{}
	maps.Copy(named, a.named)
	maps.Copy(named, b.named)
	return arguments{slices.Concat(a.listed, b.listed), named}
}

// get returns an argument by its position or its name, or nil.
func (a arguments) get(position int, name string) value {
	if 0 <= position && position < len(a.listed) {
		return a.listed[position]
	}
	return a.named[name]
}

func (a arguments) all() []value {
	all := slices.Clone(a.listed)
	for _, name := range slices.Sorted(maps.Keys(a.named)) {
		all = append(all, a.named[name])
	}
	return all
}

// A library is a module, or a name in one.
type library struct{ name string }

// A method is one of an array, a dictionary or a term, before it is called.
type method struct {
	of   value
	name string
}

// A relation is an equation or a rule between two values.
type relation struct {
	at          place
	left, right value
	isRule      bool
}

// A span is a range of whole numbers.
type span struct{ first, step, count int }

// A problem is what Julia's solve takes: the arguments of ODEProblem.
type problem struct {
	maker string
	arguments
}

// firstUnknown returns the first of the values that is unknown, or that is a container whose contents are.
func firstUnknown(values ...value) *unknown {
	for _, v := range values {
		switch container := v.(type) {
		case *array:
			v = container.lost
		case *object:
			v = container.lost
		}
		if u, ok := v.(*unknown); ok {
			return u
		}
	}
	return nil
}
