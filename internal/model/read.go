package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corral/internal/poly"
)

// The limits on a canonical text.
const maxBytes, maxVariables = 1 << 25, 4096

var (
	errCanonical = errors.New("the canonical text is not as Corral writes it")

	functions = strings.Fields("abs exp log sin cos tan sinh cosh tanh atan")
	rank      = map[Role]int{Input: 1, Uncertain: 1, Time: 2, Lifted: 3}
)

// isName reports whether a text is a letter, then letters, digits and _, and then up to nine primes.
func isName(text string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	stem := strings.TrimRight(text, "'")
	return strings.IndexAny(stem, letters) == 0 && strings.Trim(stem, letters+"0123456789_") == "" &&
		len(stem) <= 71 && len(text) <= len(stem)+9
}

// A reader takes the variables from the lines first, and leaves the polynomials for later.
type reader struct {
	Problem
	poly.Reader
	angles map[string]bool
	later  []func()
}

// ReadCanonical returns the problem whose canonical text this is. It has no Source, and no names in LaTeX.
// The reading is strict because the problem is written again, and must give the same text.
func ReadCanonical(text string) (*Problem, error) {
	if len(text) > maxBytes {
		return nil, fmt.Errorf("the canonical text is longer than the limit of %d bytes", maxBytes)
	}
	r := &reader{Reader: poly.Reader{Variables: map[string]int{}}, angles: map[string]bool{}}
	r.Settings.Arrival = AtEnd
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for _, line := range lines {
		r.angles[strings.TrimPrefix(line, "angle: ")] = strings.HasPrefix(line, "angle: ")
	}
	for number, line := range lines {
		if r.read(line); r.Err != nil {
			return nil, fmt.Errorf("line %d: %w", number+1, errors.Join(errCanonical, r.Err))
		}
	}
	for _, finish := range r.later {
		finish()
	}
	for i, v := range r.Problem.Variables {
		if v.Role == Sine {
			circle := poly.Sum(poly.Variable(i).Pow(2), poly.Variable(i+1).Pow(2), poly.Constant(poly.Int(-1)))
			r.X.Equations = append(r.X.Equations, circle)
		}
	}
	if r.Err != nil || len(r.Dynamics) == 0 || r.Equilibrium != nil && len(r.Equilibrium) != len(r.Dynamics) ||
		r.Question.Traits().Answer == 0 || r.Canonical() != text {
		return nil, errors.Join(errCanonical, r.Err)
	}
	return &r.Problem, nil
}

func (r *reader) read(line string) {
	key, value, ok := strings.Cut(line, ": ")
	if !ok {
		key, value = "", line
	}
	left, right, _ := strings.Cut(value, " = ")
	set := r.sets()[strings.Replace(key, "uncertain", "input", 1)]
	switch name, declares := strings.CutSuffix(value, " in [-inf, inf]"); {
	case declares && key == "":
		r.IsStatic = true
		r.declareState(name)
	case declares && set == &r.Inputs:
		r.declare(Variable{Name: name, Role: Role(key)})
	case key == "" && strings.HasSuffix(left, "+"):
		r.readStep(strings.TrimSuffix(left, "+"), right)
	case key == "" && strings.HasSuffix(left, "'") && isName(left):
		r.readMotion(left, right)
	case key == "" && right != "" && right != "0":
		r.readLift(right)
	case set != nil && right == "0":
		set.Equations = append(set.Equations, r.Poly(left))
	case set != nil:
		set.Inequalities = append(set.Inequalities, r.Poly(strings.TrimSuffix(value, " >= 0")))
	case key == "equilibrium":
		r.Equilibrium = append(r.Equilibrium, r.Number(right))
	case key == "horizon" && r.Settings.Horizon.IsZero():
		if r.Settings.Horizon = r.Number(value); !r.Settings.Horizon.IsZero() {
			r.declare(Variable{Name: "t", Role: Time})
		}
	case key == "discount":
		r.Settings.Discount = r.Number(value)
	case key == "find":
		question, observable, _ := strings.Cut(value+" (0)", " (")
		r.Question = Question(question)
		r.Observable = r.Poly(strings.TrimSuffix(strings.TrimSuffix(observable, " (0)"), ")"))
	case key == "arrival":
		r.Settings.Arrival = AnyTime
	case key == "over":
		r.OverAttractor = true
	}
}

// declare adds a variable, which must have a name of its own and come in the order of the roles.
func (r *reader) declare(v Variable) {
	all := append(r.Problem.Variables, v)
	r.Problem.Variables = all
	last := len(all) - 1
	name := (&Problem{Variables: all[last:]}).Names()[0]
	if rank[v.Role] > 1 {
		name = r.Names()[last]
	}
	if v.Role == Time {
		all[last].Name = name
	}
	if _, taken := r.Reader.Variables[name]; taken || name == "pi" || last >= maxVariables ||
		v.Lift == nil && !isName(v.Name) || last > 0 && rank[v.Role] < rank[all[last-1].Role] {
		r.Err = errors.New("a variable is misnamed, out of place, or past the limit")
	}
	if r.Reader.Variables[name] = last; rank[v.Role] == 0 {
		r.Dynamics = append(r.Dynamics, poly.Poly{})
	}
}

func (r *reader) declareState(name string) {
	if r.angles[name] {
		r.declare(Variable{Name: name, Role: Sine})
		r.declare(Variable{Name: name, Role: Cosine})
	} else {
		r.declare(Variable{Name: name, Role: State})
	}
}

// readStep reads x+ = next, where x may be the sine or the cosine of an angle.
func (r *reader) readStep(left, next string) {
	if r.IsMap = true; !strings.HasPrefix(left, "cos(") {
		r.declareState(strings.TrimSuffix(strings.TrimPrefix(left, "sin("), ")"))
	}
	if i, ok := r.Reader.Variables[left]; ok && i < len(r.Dynamics) {
		r.later = append(r.later, func() { r.Dynamics[i] = r.Poly(next) })
	}
}

// readMotion reads x⁽ⁿ⁾ = rate, which declares x and its lower derivatives.
func (r *reader) readMotion(left, highest string) {
	for end := strings.Index(left, "'"); end < len(left); end++ {
		i, rate := len(r.Dynamics), left[:end+1]
		if r.declareState(left[:end]); rate == left {
			rate = highest
		}
		r.later = append(r.later, func() {
			f := r.Poly(rate)
			if r.Dynamics[i] = f; r.Problem.Variables[i].Role == Sine {
				r.Dynamics[i], r.Dynamics[i+1] = f.Times(poly.Variable(i+1)), f.Times(poly.Variable(i).Neg())
			}
		})
	}
}

// readLift reads a term, and names it by its text.
func (r *reader) readLift(text string) {
	function, argument, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	lift := &Lift{Function: function}
	if at := strings.LastIndex(argument, ")^("); function == "" && at >= 0 {
		top, bottom, _ := strings.Cut(argument[at+3:], "/")
		p, _ := strconv.ParseInt(top, 10, 21)
		q, _ := strconv.ParseUint(bottom, 10, 20)
		lift.Function, lift.Exponent, argument = "power", [2]int{int(p), int(q)}, argument[:at]
	}
	if lift.Argument = r.Poly(argument); lift.Exponent[1] == 0 && !slices.Contains(functions, function) {
		r.Err = poly.ErrText
	}
	r.declare(Variable{Name: text, Role: Lifted, Lift: lift})
}
