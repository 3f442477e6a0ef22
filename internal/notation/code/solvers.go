package code

import (
	"cmp"
	"slices"
	"strings"
)

// A solver is a function of a library that is given a system.
type solver struct {
	signature string // of the right side: u is the state, t the time and p the parameters
	initial   int    // the position of the initial state among its arguments
	extra     int    // and of what it passes on
	motion    motion
	refusal   string // why Corral cannot take its systems
}

var solvers = func() map[string]*solver {
	solvers := map[string]*solver{}
	for names, s := range map[string]*solver{
		"odeint":    {signature: "ut", initial: 1, extra: 3},
		"solve_ivp": {signature: "tu", initial: 2, extra: 8},
		"lsode":     {signature: "ut", initial: 1, extra: 9},
		"ode45 ode23 ode113 ode15s ode23s ode23t ode23tb ode78 ode89": {signature: "tu", initial: 2, extra: 4},
		"ODEProblem":                            {signature: "upt", initial: 1, extra: 3},
		"CoupledODEs ContinuousDynamicalSystem": {signature: "upt", initial: 1, extra: 2},
		"DiscreteProblem":                       {signature: "upt", initial: 1, extra: 3, motion: isMap},
		"DeterministicIteratedMap DiscreteDynamicalSystem": {signature: "upt", initial: 1, extra: 2,
			motion: isMap},
		"NDSolve NDSolveValue ParametricNDSolve ParametricNDSolveValue": {},
		"DSolve DSolveValue dsolve ODESystem System odeToVectorField":   {},
		"SDEProblem sdeint itoint":                                      {refusal: "Corral cannot take noise."},
		"DDEProblem dde23 ddesd ddeint":                                 {refusal: "Corral cannot take a delay."},
		"DAEProblem ode15i SecondOrderODEProblem DynamicalODEProblem": {refusal: "Corral does not read the " +
			"systems of this solver."},
	} {
		for name := range strings.FieldsSeq(names) {
			s.motion = cmp.Or(s.motion, isFlow)
			solvers[name] = s
		}
	}
	return solvers
}()

// options are the functions that set up or run what a solver is given.
var options = setOf("odeset ODEFunction remake solve init")

// solverCall reads the system that a call gives to a solver. It returns nil for any other call.
func (m *machine) solverCall(at place, name string, given arguments) value {
	first := given.get(0, "")
	made, _ := first.(*problem)
	switch f, _ := first.(*function); {
	case name == "odeset":
		return m.odeset(at, given.listed)
	case name == "ODEFunction" && f != nil:
		weighted := *f
		weighted.mass = given.named["mass_matrix"]
		return &weighted
	case made != nil && options[name]:
		again := &problem{made.maker, made.then(arguments{named: given.named})}
		for position, key := range map[int]string{1: "u0", solvers[made.maker].extra: "p"} {
			if position < len(again.listed) && given.named[key] != nil {
				again.listed[position] = given.named[key]
			}
		}
		if m.noteSolver(at, again.maker, again.arguments); name == "remake" {
			return again
		}
	case made != nil && strings.HasPrefix(name, "set_param"):
		m.note(&system{rank: solverRank, at: at, why: unknownAt(at, "Give the parameters where the system is made.",
			"This changes a parameter, and Corral does not follow it.")})
	case solvers[name] == nil:
		return nil
	default:
		if m.noteSolver(at, name, given); solvers[name].signature == "upt" {
			return &problem{name, given}
		}
	}
	why := unknownAt(at, "", "This is a solution, and Corral solves nothing as it reads.")
	why.isLibrary = true
	return why
}

func (m *machine) odeset(at place, given []value) value {
	o := &object{scope: newScope(nil)}
	if earlier, ok := (arguments{listed: given}).get(0, "").(*object); ok {
		o, given = earlier.copied(), given[1:]
	}
	for pair := range slices.Chunk(given, 2) {
		key, ok := pair[0].(string)
		if !ok || len(pair) < 2 {
			return unknownAt(at, "", "Corral cannot tell which options these are, and one may be a mass matrix.")
		}
		if *o.own(key) = pair[1]; strings.EqualFold(key, "mass") {
			m.foreign = unknownAt(at, "Paste the call that solves the system.",
				"Corral cannot tell which system has this mass matrix.")
		}
	}
	return o
}

func (m *machine) noteSolver(at place, name string, given arguments) {
	s := solvers[name]
	base := system{rank: solverRank, name: name, at: at, motion: s.motion}
	first := cmp.Or(given.get(0, "fun"), given.named["func"])
	switch v := first.(type) {
	case string:
		first = cmp.Or(m.globals.get(v), first)
	case *object:
		first = cmp.Or(m.callable(at, v), first)
	}
	f, isFunction := first.(*function)
	switch {
	case m.trial != nil:
	case s.refusal != "":
		base.why = unknownAt(at, "", "%s", s.refusal)
		m.note(&base)
	case s.signature == "":
		m.noteList(base, first)
	case isFunction:
		m.note(m.readSolved(base, s, f, given))
	default:
		m.foreign = unknownAt(at, "Paste its function too.", "The right side that this call solves is not in the text.")
		if values := m.leaves(given.get(s.extra, "p")); slices.ContainsFunc(values, isKnown) {
			for name := range m.defaults {
				m.defaults[name] = unknownAt(at, "Give each by its name, as in [a => 1].",
					"This call gives the parameters by position, and their order is not certain.")
			}
		}
		if given.named["callback"] != nil {
			base.why = hasCallback(at)
		} else if m.Language != Julia && given.get(s.extra, "args") != nil || s.motion == isMap {
			base.why = m.foreign
		}
		if base.why != nil {
			m.note(&base)
		}
	}
}

func hasCallback(at place) *unknown {
	return unknownAt(at, "Delete it, if it does not.",
		"A callback may make the states jump, and Corral does not follow it.")
}

// readSolved reads a function as a solver calls it.
func (m *machine) readSolved(base system, s *solver, f *function, given arguments) *system {
	signature := s.signature
	if isFirst, _ := whole(given.named["tfirst"]); isFirst == 1 ||
		base.name == "odeint" && len(f.formals()) > 0 && f.formals()[0].text == "t" {
		signature = "tu"
	}
	if signature == "upt" {
		f = f.methodFor(4)
		if len(f.formals()) > 3 {
			signature = "o" + signature
		}
	}
	base.name, base.node, base.mass = cmp.Or(f.name, base.name), f.node, f.mass
	passed := arguments{listed: make([]value, len(signature))}
	switch extra := cmp.Or(given.get(s.extra, "args"), given.named["p"]); {
	case given.named["callback"] != nil:
		base.why = hasCallback(base.at)
	case extra == nil || extra == (nothing{}):
	case s.signature == "upt":
		passed.listed[strings.IndexByte(signature, 'p')] = extra
	case m.Language == Python && (isList(extra) || firstUnknown(extra) != nil):
		var values []value
		values, base.why = m.listed(base.at, extra)
		passed.listed = append(passed.listed, values...)
	case len(given.listed) > s.extra:
		passed.listed = append(passed.listed, given.listed[s.extra:]...)
	default:
		passed.listed = append(passed.listed, extra)
	}
	if m.Language == MATLAB && s.extra == 4 {
		m.readOptions(&base, given.get(3, ""))
		if len(f.formals()) > len(passed.listed) && len(passed.listed) > 2 && f.formals()[2].text == "flag" {
			passed.listed = slices.Insert(passed.listed, 2,
				value("")) // as it calls a function that is given by its name
		}
	}
	if base.why != nil {
		return &base
	}
	size := 0
	switch initial := m.numeric(base.at, cmp.Or(given.get(s.initial, "y0"), given.named["u0"])).(type) {
	case *array:
		if initial.lost == nil && initial.isVector() && !slices.ContainsFunc(initial.values(), isList) {
			size = len(initial.cells)
		}
	case *term:
		size = map[bool]int{true: 1}[initial.isKnown]
	}
	l := layout{states: []int{strings.IndexByte(signature, 'u')}, time: strings.IndexByte(signature, 't'),
		out: strings.IndexByte(signature, 'o')}
	return m.readFunction(base, f, []layout{l}, passed, size)
}

func (m *machine) readOptions(s *system, v value) {
	if s.why = firstUnknown(v); s.why != nil {
		return
	}
	if o, ok := v.(*object); ok {
		for _, key := range o.order {
			if strings.EqualFold(key, "mass") {
				s.mass = o.get(key)
			} else if strings.EqualFold(key, "nonnegative") {
				s.why = unknownAt(s.at, "Delete that option.",
					"The option NonNegative changes the system where a state is 0.")
			}
		}
	}
}
