package export

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"corral/engine"
	"corral/internal/escape"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/restore"
)

// An answer is a result with its polynomials laid out for printing.
type answer struct {
	*engine.Result
	parsed      *model.Problem
	arguments   []string // of each function, as identifiers: the states, with an angle as one, then time
	coordinates []coordinate
	functions   []function
}

// A coordinate is one scaled variable of the functions. Inputs are none.
type coordinate struct {
	model.Variable
	region.Axis
	index    int // in the result's Variables
	argument string
}

type function struct {
	name  string // v, v1, v2 or w
	part  int    // its subsystem, counted from 1, or 0 where there is only one
	id    string
	basis poly.Basis
	terms []term // never empty
}

type term struct {
	coefficient float64
	degrees     []int // one for each coordinate
}

// wrappers names the function that turns an angle into a variable.
var wrappers = map[model.Role]string{model.Sine: "sin", model.Cosine: "cos"}

func newAnswer(r *engine.Result) (*answer, error) {
	if r.Status == engine.Failed || len(r.Parts) == 0 {
		return nil, errors.New("this result has no bound, and so no functions to export")
	}
	system, err := restore.System(r)
	if err != nil {
		return nil, err
	}
	a := &answer{Result: r, parsed: system.Problem}
	for i, variable := range a.parsed.Variables {
		if variable.Role != model.Input {
			a.coordinates = append(a.coordinates, coordinate{Variable: variable, Axis: system.Axes[i], index: i})
		}
	}
	for i, part := range r.Parts {
		for _, f := range part.Functions {
			a.addFunction(f, i)
		}
	}
	a.nameArguments()
	return a, nil
}

func (a *answer) addFunction(source engine.Function, part int) {
	f := function{name: identifier(source.Name, nil), basis: poly.Basis(source.Basis)}
	f.id = f.name
	if len(a.Parts) > 1 {
		f.part = part + 1
		f.id += "_" + itoa(f.part)
	}
	for k, coefficient := range source.Coefficients {
		if coefficient == 0 {
			continue
		}
		degrees := make([]int, len(a.coordinates))
		for i, c := range a.coordinates {
			degrees[i] = source.Exponents[k][c.index]
		}
		f.terms = append(f.terms, term{coefficient, degrees})
	}
	if len(f.terms) == 0 {
		f.terms = []term{{degrees: make([]int, len(a.coordinates))}}
	}
	a.functions = append(a.functions, f)
}

func (a *answer) nameArguments() {
	taken := append(a.functionIDs(), matlabName)
	for _, f := range a.functions {
		taken = append(taken, f.table())
	}
	for i, c := range a.coordinates {
		if c.Role != model.Cosine { // which shares the argument of its sine
			a.arguments = append(a.arguments, identifier(c.Name, slices.Concat(taken, a.arguments)))
		}
		a.coordinates[i].argument = a.arguments[len(a.arguments)-1]
	}
}

func (a *answer) functionIDs() []string {
	ids := make([]string, len(a.functions))
	for i, f := range a.functions {
		ids[i] = f.id
	}
	return ids
}

func (a *answer) hasTime() bool { return a.coordinates[len(a.coordinates)-1].Role == model.Time }

func (a *answer) hasAngles() bool {
	return slices.ContainsFunc(a.coordinates, func(c coordinate) bool { return c.Role == model.Sine })
}

// verdict says how far the bound can be trusted.
func (a *answer) verdict() string {
	if a.Status == engine.Proved {
		return "Proved."
	}
	return "Numerical, and not proved."
}

// comment heads a file of code with the problem and the claim.
func (a *answer) comment(marker string) string {
	// Python reads an encoding from the first two lines, so the user's text begins below them.
	lines := []string{"The functions that Corral found for this problem:", ""}
	for line := range strings.Lines(a.Problem) {
		lines = append(lines, "| "+line)
	}
	lines = append(lines, "", a.Sentence+" "+a.verdict())
	if a.parsed.Question.AsksForSet() {
		lines = append(lines, "The set holds the points of X where "+a.setCondition()+".")
	}
	lines = append(lines, "",
		"Each row of a table is one term: its coefficient, then its degree in each scaled variable.",
		"Keep them in this form. Expanded in the states, they can lose every digit.")
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.TrimSpace(marker+escape.Line(line)) + "\n")
	}
	return out.String()
}

func (a *answer) setCondition() string {
	var conditions []string
	for _, f := range a.functions {
		if f.name != "w" {
			conditions = append(conditions, f.id+" >= 0")
		}
	}
	condition := strings.Join(conditions, " and ")
	if a.hasTime() {
		condition += " at time 0"
	}
	return condition
}

var itoa = strconv.Itoa

// float prints x in the fewest digits that read back as x, and never as an integer.
func float(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}
