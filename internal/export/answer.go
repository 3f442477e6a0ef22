package export

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"corral/internal/check"
	"corral/internal/escape"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/result"
)

// An answer is a result with the polynomials of its claim laid out for printing.
type answer struct {
	*result.Result
	claim       *check.Claim
	arguments   []string // of each function, as identifiers: the states, with an angle as one, then time
	coordinates []coordinate
	frames      [][]region.Axis // the first is that of the result's Variables
	functions   []function
	// tests say which functions make up the sets, where one relaxation's v does not.
	tests []test
}

// A coordinate is one variable of the functions.
type coordinate struct {
	model.Variable
	index    int // in the problem's Variables
	argument string
}

type function struct {
	// letter and index name it in a formula, and part is its subsystem, where there are several.
	letter, index, part string
	id                  string
	frame               int
	series              poly.Series
	exact               *poly.Poly // in the user's units, where the claim has it so
	terms               []term     // never empty
}

type term struct {
	coefficient float64
	degrees     []int // one for each coordinate
}

// A test holds where, for one of its alternatives, every function named is at least zero.
type test struct {
	id           string
	alternatives [][]string
}

// wrappers names the function that turns an angle into a variable.
var wrappers = map[model.Role]string{model.Sine: "sin", model.Cosine: "cos"}

func newAnswer(r *result.Result) (*answer, error) {
	if r.Status == result.Failed {
		return nil, errors.New("this result has no bound and no verdict, and so nothing to export")
	}
	claim, frame, err := result.ClaimOf(r)
	if err != nil {
		return nil, err
	}
	a := &answer{Result: r, claim: claim, frames: [][]region.Axis{frame}}
	switch l := claim.Lyapunov; {
	case l != nil:
		a.addExact(function{letter: "V", id: "V"}, l.V)
		if !a.usesLifts(l.Derivative) {
			a.addExact(function{letter: "V", id: "V_change"}, l.Derivative)
		}
	case narrate.IsOneRelaxation(claim):
		a.addRelaxation(claim.Relaxation)
	case !claim.Auxiliary.IsZero():
		a.addExact(function{letter: "v", id: "v"}, claim.Auxiliary)
	case claim.Relaxation != nil && !claim.Problem.Question.AsksForSet():
		a.addRelaxation(claim.Relaxation)
	default:
		a.addSets()
	}
	a.layOut()
	return a, nil
}

func (a *answer) usesLifts(p poly.Poly) bool {
	return slices.ContainsFunc(p.Variables(),
		func(i int) bool { return a.claim.Problem.Variables[i].Role == model.Lifted })
}

func (a *answer) addRelaxation(relaxation *check.Relaxation) {
	for i, part := range relaxation.Parts {
		for _, source := range part.Functions {
			f := function{letter: source.Name[:1], index: source.Name[1:], id: source.Name}
			if len(relaxation.Parts) > 1 {
				f.part = itoa(i + 1)
				f.id += "_" + f.part
			}
			a.add(f, result.Series(source, relaxation.Basis), relaxation.Frame)
		}
	}
}

// addSets names the functions as the theorem does: g for the outer set, and h for the inner ones.
func (a *answer) addSets() {
	outer := a.addSet("g", "", a.claim.Outer)
	var inner [][]string
	for j, set := range a.claim.InnerSets {
		inner = append(inner, a.addSet("h", itoa(j+1)+",", set))
	}
	if len(a.functions) == 0 {
		return
	}
	x := a.addSet("p", "", check.Set{Cuts: a.claim.Problem.X.Inequalities})
	if len(outer) > 0 {
		a.tests = append(a.tests, test{"in_outer", [][]string{slices.Concat(x, outer)}})
	}
	for j := range inner {
		inner[j] = slices.Concat(x, inner[j])
	}
	if len(inner) > 0 {
		a.tests = append(a.tests, test{"in_inner", inner})
	}
}

func (a *answer) addSet(letter, prefix string, set check.Set) (ids []string) {
	next := func() function {
		index := prefix + itoa(len(ids)+1)
		ids = append(ids, letter+strings.ReplaceAll(index, ",", "_"))
		return function{letter: letter, index: index, id: ids[len(ids)-1]}
	}
	for _, cut := range set.Cuts {
		a.addExact(next(), cut)
	}
	for _, c := range set.Conditions {
		a.add(next(), result.Series(c.Function, c.Basis), c.Frame)
	}
	return ids
}

// addExact moves a polynomial to the first frame before it rounds it, since a shift cancels digits.
func (a *answer) addExact(f function, p poly.Poly) {
	images := make([]poly.Poly, len(a.frames[0]))
	for _, i := range p.Variables() {
		images[i] = poly.Variable(i).Scale(a.frames[0][i].Radius).Plus(poly.Constant(a.frames[0][i].Centre))
	}
	f.exact = &p
	a.add(f, p.Compose(images).Series(), a.frames[0])
}

func (a *answer) add(f function, series poly.Series, frame []region.Axis) {
	f.series, f.frame = series, slices.IndexFunc(a.frames,
		func(known []region.Axis) bool { return result.SameFrame(known, frame) })
	if f.frame < 0 {
		f.frame, a.frames = len(a.frames), append(a.frames, frame)
	}
	a.functions = append(a.functions, f)
}

// layOut chooses the coordinates, which leave out the inputs that no function has, and lists the terms.
func (a *answer) layOut() {
	used := map[int]bool{}
	for _, f := range a.functions {
		for _, m := range f.series.Monomials {
			for variable := range m.Factors() {
				used[variable] = true
			}
		}
	}
	for i, variable := range a.claim.Problem.Variables {
		if i < len(a.claim.Problem.Dynamics) || variable.Role == model.Time || used[i] {
			a.coordinates = append(a.coordinates, coordinate{Variable: variable, index: i})
		}
	}
	for at := range a.functions {
		f := &a.functions[at]
		for k, m := range f.series.Monomials {
			if f.series.Coefficients[k] != 0 {
				f.terms = append(f.terms, term{f.series.Coefficients[k], a.degreesOf(m)})
			}
		}
		if len(f.terms) == 0 {
			f.terms = []term{{degrees: a.degreesOf(poly.One)}}
		}
	}
	a.nameArguments()
}

func (a *answer) degreesOf(m poly.Monomial) []int {
	degrees := make([]int, len(a.coordinates))
	for i, c := range a.coordinates {
		degrees[i] = m.Exponent(c.index)
	}
	return degrees
}

func (a *answer) nameArguments() {
	taken := append(a.outputs(), matlabName)
	for _, f := range a.functions {
		taken = append(taken, f.table(), scaler(f.frame))
	}
	for i, c := range a.coordinates {
		if c.Role != model.Cosine { // which shares the argument of its sine
			a.arguments = append(a.arguments, identifier(c.Name, slices.Concat(taken, a.arguments)))
		}
		a.coordinates[i].argument = a.arguments[len(a.arguments)-1]
	}
}

// outputs names the tests, and then the functions.
func (a *answer) outputs() (ids []string) {
	for _, t := range a.tests {
		ids = append(ids, t.id)
	}
	for _, f := range a.functions {
		ids = append(ids, f.id)
	}
	return ids
}

func (a *answer) hasTime() bool { return a.coordinates[len(a.coordinates)-1].Role == model.Time }

func (a *answer) hasAngles() bool {
	return slices.ContainsFunc(a.coordinates, func(c coordinate) bool { return c.Role == model.Sine })
}

// comment heads a file of code with the problem and the claim.
func (a *answer) comment(marker string) string {
	// Python reads an encoding from the first two lines, so the user's text begins below them.
	lines := []string{"The functions that Corral found for this problem:", ""}
	for line := range strings.Lines(a.Problem) {
		lines = append(lines, "| "+line)
	}
	lines = append(lines, "", a.Sentence+map[bool]string{true: " Proved."}[a.Status == result.Proved])
	lines = append(append(lines, a.meaning()...), "",
		"Each row of a table is one term: its coefficient, then its degree in each scaled variable.",
		"Keep them in this form. Expanded in the states, they can lose every digit.")
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.TrimSpace(marker+escape.Line(line)) + "\n")
	}
	return out.String()
}

// meaning says what the functions have to do with the claim.
func (a *answer) meaning() []string {
	at := map[bool]string{true: " at time 0"}[a.hasTime()]
	switch {
	case a.Lyapunov != nil:
		return []string{"Exactly, V = " + Pasteable(a.Lyapunov.V),
			"and its change along the dynamics is " + Pasteable(a.Lyapunov.Derivative)}
	case len(a.tests) > 0:
		return []string{"The functions g give the outer set, h the inner sets, and p the inequalities of X" + at + ".",
			"The tests that join them are in floating point, and take any equation of X to hold.",
			`"corral locate" is exact.`}
	case !a.claim.Problem.Question.AsksForSet() && !narrate.IsOneRelaxation(a.claim):
		return []string{"v is that of one step of the proof. Another step may have bettered its bound."}
	case !a.claim.Problem.Question.AsksForSet():
		return nil
	}
	var conditions []string
	for _, f := range a.functions {
		if f.letter != "w" {
			conditions = append(conditions, f.id+" >= 0")
		}
	}
	return []string{"The set holds the points of X where " + strings.Join(conditions, " and ") + at + "."}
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
