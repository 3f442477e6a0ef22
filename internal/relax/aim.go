package relax

import (
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// An Aim says which program to state for a problem. The zero value is the question's own relaxation.
type Aim struct {
	// Step has the argument and its choices. The solve adds the layout and the evidence.
	Step check.Step
	// Samples, in the place of w, are where v should have a sign.
	Samples []Sample
	// Backward asks only for v2 of an attractor's outer set. With Samples and without it, only v1 is sought.
	Backward bool
	// Core is that of a basin's chain.
	Core *poly.Poly
	// Polynomial is what an extent bounds, or what a fence conserves. It is in the user's units.
	Polynomial *poly.Poly
	// Local, if not nil, has the only states that v may hold. Those that they read then count as inputs.
	Local []int
	// Side is the one side that a trap's program is about. With none, it is about the fall of v.
	Side *check.Side
	// ForEach lets the v of an inner set hold the uncertain parameters. Otherwise they count as inputs.
	ForEach bool
	// Decides asks a barrier to miss the unsafe set, or to bound the observable.
	Decides bool
}

// A Sample is a point of the frame at which Sign·v should be at most −1 − Depth. The weights of those with no
// depth are made to add up to 1.
type Sample struct {
	Point               []float64
	Sign, Weight, Depth float64
}

// programs has the declaration of each argument that needs a solve.
var programs = map[check.Argument]func(*statement){
	check.ByRelaxation: func(p *statement) { questions[p.problem.Question](p) },
	check.ByExtent:     extent,
	check.ByInner:      inner,
	check.ByExclusion:  func(p *statement) { p.fence() },
	check.ByTrap:       trap,
	check.ByBarrier:    barrier,
}

// PlanFor plans the program of an aim, at the degree of the problem's settings. The error is model.Faults.
func PlanFor(p *model.Problem, r *region.Region, aim Aim) (*Plan, error) {
	s := newStatement(p, r, aim)
	if s.err != nil {
		return nil, s.err
	}
	least, _ := s.leastDegree()
	return s.plan(max(least, p.Settings.Degree))
}

func (sys *system) inFrame(q poly.Poly) poly.Poly { return check.InFrame(q, sys.region.Frame) }

// adopt narrows the system to what its aim needs.
func (sys *system) adopt(aim Aim) {
	sys.aim = aim
	if aim.Step.Discount != "" {
		discount, _ := poly.ReadNumber(aim.Step.Discount)
		sys.discount = discount.Float()
	}
	kept := slices.DeleteFunc(slices.Clone(sys.flow.variables), func(i int) bool {
		return aim.Step.Values != nil && sys.problem.Variables[i].Role == model.Uncertain
	})
	if aim.Local != nil || aim.Side != nil {
		kept = sys.localize(aim)
	}
	if len(kept) < len(sys.flow.variables) {
		for _, s := range []**set{&sys.flow, &sys.x, &sys.observed, &sys.start} {
			*s = (*s).restrictedTo(kept)
		}
	}
}

// localize forgets the equations of the states that v may not hold, and returns the variables that are still needed.
func (sys *system) localize(aim Aim) []int {
	r, kept := sys.region, slices.Clone(aim.Local)
	if aim.Side != nil {
		kept = slices.Concat(aim.Side.Poly.Variables(), aim.Side.Moved.Variables())
	}
	sys.passive = map[int]bool{}
	for _, i := range r.States {
		if slices.Contains(aim.Local, i) {
			kept = append(kept, r.Dynamics[i].Variables()...)
		} else {
			sys.dynamics[i], sys.passive[i] = poly.Series{}, true
		}
	}
	if r.Time >= 0 {
		kept = append(kept, r.Time)
	}
	// A variable's range may stand only in a constraint that it shares with others.
	for _, c := range slices.Concat(r.X, r.U) {
		shares := func(i int) bool { return slices.Contains(kept, i) }
		variables := c.Poly.Variables()
		if slices.ContainsFunc(variables, shares) && (c.IsEquation || variables[len(variables)-1] >= len(r.States)) {
			kept = append(kept, variables...)
		}
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// and returns s with more constraints, each brought to order 1.
func (s *set) and(more region.Set) *set {
	both := &set{s.name, s.variables, slices.Clone(s.inequalities), slices.Clone(s.equations)}
	for _, c := range more {
		rounded := constraint{name: c.Name, Series: c.Poly.Series()}
		rounded.divisor = powerOfFour(largest(rounded.Series))
		rounded.Coefficients = scaled(rounded.Coefficients, 1/rounded.divisor)
		switch {
		case c.Poly.IsZero():
		case c.IsEquation:
			both.equations = append(both.equations, rounded)
		default:
			both.inequalities = append(both.inequalities, rounded)
		}
	}
	return both
}

// without returns s less one of its inequalities.
func (s *set) without(name string) *set {
	rest := *s
	rest.inequalities = slices.DeleteFunc(slices.Clone(s.inequalities),
		func(c constraint) bool { return c.name == name })
	return &rest
}
