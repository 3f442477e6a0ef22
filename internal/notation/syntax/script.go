package syntax

import (
	"slices"
	"strings"
)

var (
	// drivers are the functions with which a script solves, draws or prints its system.
	drivers = strings.Fields(`ODEProblem ODEFunction CoupledODEs ContinuousDynamicalSystem solve trajectory
		structural_simplify mtkcompile complete ode_order_lowering equations
		odeint solve_ivp ode odeset linspace logspace arange meshgrid
		Model SOSModel optimizer_with_attributes optimize! monomials sdpsettings solvesos optimize findlyap
		MPI MPI_first MPI_higher! ROA ROA_first GA GA_first tssos_first cs_tssos_first
		figure subplot scatter quiver legend title xlabel ylabel zlabel xlim ylim axis savefig Show
		print println pprint disp display fprintf`)
	driverPrefixes = strings.Fields("plt. pl. pylab. ax. fig. Plots. JuMP. Pkg. plot sos ode1 ode2 ode4 ode7 ode8 @")
	// solvers may hold the equations in their first argument.
	solvers = strings.Fields("ODESystem System NDSolve NDSolveValue ParametricNDSolve DSolve dsolve")
	// iterators make a map of a function that would otherwise be read as a flow.
	iterators = strings.Fields("DiscreteProblem DeterministicIteratedMap DiscreteDynamicalSystem")
)

// A call is "targets = name(arguments)", with the offsets of its brackets.
type call struct {
	name      string
	arguments []string
	open, end int
}

// driver passes over a statement that only runs the system, and keeps any equations that it holds.
func (l *lexer) driver(statement string) bool {
	rest := l.rest()
	if name, value, _ := strings.Cut(statement, "="); isTimeSpan(strings.TrimSpace(name), strings.TrimSpace(value)) {
		l.leaveOut(len(statement))
		return true
	}
	c := callOf(statement)
	base := c.name[strings.LastIndexByte(c.name, '.')+1:]
	isSolver, isIterator := slices.Contains(solvers, base), slices.Contains(iterators, base)
	if !isSolver && !isIterator && !isDriver(c.name) && !isDriver(base) {
		return false
	}
	if c.arguments, c.end = argumentsAt(rest, c.open); c.end == 0 {
		l.skip(c.open)
		l.refuse(1, "Close it, or delete this call.", "This bracket is never closed.")
		return true
	}
	first := c.arguments[0]
	tail := Range{l.at + c.open + 1 + len(first), l.at + c.end}
	switch after := strings.TrimLeft(rest[c.end:], " "); {
	case after != "" && !strings.ContainsRune(";\n#%.", rune(after[0])) && !strings.HasPrefix(after, "(*"):
		return false
	case isIterator:
		l.refuse(c.end, "Write each equation as x+ = ..., and delete this call.", "This call iterates the function as a map, and a function is read as a flow.")
	case isSolver && (strings.Contains(first, "~") || strings.Contains(first, "==") || strings.Contains(first, "Eq(")):
		l.tail = tail
		l.Comments = append(l.Comments, l.take(c.open+1))
	case isIntegrator(base) && l.alters(base, c.arguments):
		l.refuse(c.end, "Give each parameter a line of its own, such as mu = 5, and delete this call.", "This call changes the system or passes it values, and calls are not run.")
	case isIntegrator(base) && strings.HasPrefix(bodyOf(first), "[") && c.open > 0:
		l.tail = tail
		l.emit(Name, "f", c.open)
		l.emit(Symbol, "=", 1)
	case strings.HasPrefix(after, "."):
		l.leaveOut(len(rest) - len(after) + len(statementAt(after)))
	default:
		l.leaveOut(c.end)
	}
	return true
}

// isIntegrator reports whether a driver takes the right side, the times, the initial state and then any parameters.
func isIntegrator(name string) bool {
	return name == "ODEProblem" || name == "odeint" || name == "solve_ivp" || strings.HasPrefix(name, "ode") && len(name) > 3 && isDigit(name[3])
}

// bodyOf returns what follows "@(t, x)", "lambda t, x:" or "(u, p, t) ->", or "".
func bodyOf(function string) (body string) {
	switch function = strings.TrimSpace(function); {
	case strings.HasPrefix(function, "@("):
		_, body, _ = strings.Cut(function, ")")
	case strings.HasPrefix(function, "lambda "):
		_, body, _ = strings.Cut(function, ":")
	default:
		_, body, _ = strings.Cut(function, "->")
	}
	return strings.TrimSpace(body)
}

// alters reports whether an integrator is given more than the function, and the parameters by the names that it has for them.
func (l *lexer) alters(integrator string, arguments []string) bool {
	var passed []string
	if body := bodyOf(arguments[0]); body != "" && body[0] != '[' {
		inner := callOf(body)
		if inner.name == "" {
			return true
		}
		if inner.arguments, inner.end = argumentsAt(body, inner.open); inner.end != len(body) {
			return true
		}
		passed = inner.arguments[min(2, len(inner.arguments)):]
	}
	for i, argument := range arguments {
		key, value, named := strings.Cut(argument, "=")
		if named && strings.TrimSpace(key) == "args" {
			argument = value
		} else if i != 3 || named && !strings.HasPrefix(value, ">") || integrator != "ODEProblem" && integrator != "odeint" {
			continue
		}
		passed = append(passed, strings.Split(strings.Trim(argument, "()[], "), ",")...)
	}
	for i, argument := range passed {
		argument = strings.TrimSpace(argument)
		name, n := word(argument)
		formal := len(l.Arguments) - len(passed) + i
		if n < len(argument) || integrator != "ODEProblem" && len(l.Arguments) > 0 && (formal < 0 || l.Arguments[formal] != name) {
			return true
		}
	}
	return false
}

func isTimeSpan(name, value string) bool {
	return (name == "tspan" || name == "t_span") && (strings.IndexAny(value, "([") == 0 || strings.Contains(value, ":"))
}

func isDriver(name string) bool {
	return slices.Contains(drivers, name) || strings.HasSuffix(name, "Plot") || strings.HasSuffix(name, "Plot3D") ||
		slices.ContainsFunc(driverPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

func (l *lexer) leaveOut(n int) {
	at := l.take(n)
	if l.Comments = append(l.Comments, at); !l.scripted {
		l.log.Notice(at, "", "This line, and any others that solve, draw or print, are left out.")
	}
	l.scripted = true
}

// callOf finds the name and the opening bracket of the call that a statement makes. Its name is "" if there is none.
func callOf(statement string) call {
	starts := []int{0}
	if targets, value, assigns := strings.Cut(statement, "="); assigns && isNameList(strings.Trim(targets, "[] ")) {
		starts = append(starts, len(statement)-len(strings.TrimLeft(value, " ")))
	}
	for _, start := range starts {
		name := leading(statement[start:], func(c byte) bool { return isLetter(c) || isDigit(c) || strings.IndexByte("_.!@", c) >= 0 })
		if open := start + len(name); name != "" && strings.IndexAny(statement[open:], "([") == 0 {
			return call{name: name, open: open}
		}
	}
	return call{}
}

// argumentsAt returns the arguments in the bracket at open, and where it ends, or 0 if it never does.
func argumentsAt(s string, open int) (arguments []string, end int) {
	depth, start, last := 0, open+1, byte(0)
	for i := open; i < len(s); i++ {
		switch c := s[i]; {
		case c == '"' || c == '\'' && strings.IndexByte("([{,=", last) >= 0:
			if n := strings.IndexAny(s[i+1:], string(c)+"\n"); n >= 0 && s[i+1+n] == c {
				i += 1 + n
			}
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == 'l' && i == start && strings.HasPrefix(s[i:], "lambda "): // its commas part no arguments
			i += max(strings.IndexByte(s[i:min(len(s), i+MaxNameLength)], ':'), 0)
		}
		if depth == 0 || depth == 1 && (s[i] == ',' || s[i] == ';') {
			arguments, start = append(arguments, s[start:i]), i+1
		}
		if depth == 0 {
			return arguments, i + 1
		}
		if s[i] != ' ' {
			last = s[i]
		}
	}
	return nil, 0
}
