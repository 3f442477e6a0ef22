package relax

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A system is a problem in its frame, rounded to float64, with the sets that questions speak of.
type system struct {
	problem *model.Problem
	region  *region.Region
	isMap   bool
	aim     Aim
	weight  poly.Series  // s, where the aim has one
	passive map[int]bool // the states that count as inputs

	dynamics   []poly.Series // by variable
	observable poly.Series   // less its constant term, which is offset
	offset     float64

	discount, horizon float64
	fastest           float64 // the largest coefficient of a flow, and 1 for a map

	// flow is where Lv is taken, and observed where the observable is.
	flow, observed, x, enclosure, start, target *set
}

// A set is where an identity holds.
type set struct {
	name                    string
	variables               []int
	inequalities, equations []constraint
}

type constraint struct {
	name string
	poly.Series
	divisor float64 // of the checker's constraint of that name
}

func newSystem(p *model.Problem, r *region.Region, aim Aim) *system {
	sys := &system{problem: p, region: r, isMap: p.IsMap, discount: p.Settings.Discount.Float(),
		horizon: p.Settings.Horizon.Float()}
	observable := r.Observable
	if aim.Step.Argument == check.ByExtent {
		observable = sys.inFrame(*aim.Polynomial)
	}
	offset := observable.Coefficient(poly.One)
	sys.observable, sys.offset = sys.rounded(observable.Minus(poly.Constant(offset))), offset.Float()
	for i, f := range r.Dynamics {
		sys.dynamics = append(sys.dynamics, sys.rounded(f))
		sys.fastest = max(sys.fastest, sys.sizeOf(sys.dynamics[i]))
	}
	if sys.fastest == 0 || p.IsMap {
		sys.fastest = 1
	}
	sys.makeSets()
	sys.adopt(aim)
	return sys
}

func (sys *system) makeSets() {
	r := sys.region
	var time []int
	if r.Time >= 0 {
		time = []int{r.Time}
	}
	timed, all := slices.Concat(r.States, time), slices.Concat(r.States, r.Inputs, time)
	sys.flow = sys.newSet("X", all, r.X, r.U, r.Steps)
	sys.x = sys.newSet("X", r.States, r.X)
	sys.start = sys.newSet("start", r.States, r.Start)
	sys.observed = sys.newSet("X", timed, r.X, r.Times)
	if slices.ContainsFunc(r.Observable.Variables(), func(i int) bool { return slices.Contains(r.Inputs, i) }) {
		sys.observed = sys.newSet("X", all, r.X, r.U, r.Times)
	}
	sys.target = sys.newSet("target", r.States, r.Target)
	if sys.problem.Settings.Arrival == model.AnyTime {
		sys.target = sys.newSet("target", timed, r.Target, r.Times)
	}
	sys.enclosure = sys.x
	if !slices.EqualFunc(r.X, r.Enclosing, func(a, b region.Constraint) bool { return a.Name == b.Name }) {
		sys.enclosure = sys.newSet("enclosure", r.States, r.Enclosing)
	}
}

func (sys *system) newSet(name string, variables []int, parts ...region.Set) *set {
	s := &set{name: name, variables: variables}
	for _, c := range slices.Concat(parts...) {
		switch rounded := (constraint{c.Name, sys.rounded(c.Poly), 1}); {
		case c.Poly.IsZero():
		case c.IsEquation:
			s.equations = append(s.equations, rounded)
		default:
			s.inequalities = append(s.inequalities, rounded)
		}
	}
	return sys.withLifts(s)
}

// restrictedTo returns the part of s that speaks only of the sorted variables.
func (s *set) restrictedTo(variables []int) *set { return s.restrictor()(variables) }

// restrictor returns restrictedTo for many calls, each in time that does not grow with the rest of s.
func (s *set) restrictor() func(variables []int) *set {
	inequalities, equations := constraintsWithin(s.inequalities), constraintsWithin(s.equations)
	return func(variables []int) *set {
		own := slices.DeleteFunc(slices.Clone(variables), func(i int) bool { return !holds(s.variables, i) })
		return &set{name: s.name, variables: own, inequalities: inequalities(variables),
			equations: equations(variables)}
	}
}

// constraintsWithin returns a function that picks, in their order, the constraints in some sorted variables alone.
func constraintsWithin(all []constraint) func(variables []int) []constraint {
	const none = -1
	used, byVariable := make([][]int, len(all)), map[int][]int{}
	for j, c := range all {
		last := none
		for _, m := range c.Monomials {
			for variable := range m.Factors() {
				used[j], last = append(used[j], variable), variable
			}
		}
		byVariable[last] = append(byVariable[last], j)
	}
	return func(variables []int) (picked []constraint) {
		places := slices.Clone(byVariable[none])
		for _, variable := range variables {
			places = append(places, byVariable[variable]...)
		}
		slices.Sort(places)
		for _, j := range places {
			if !slices.ContainsFunc(used[j], func(i int) bool { return !holds(variables, i) }) {
				picked = append(picked, all[j])
			}
		}
		return picked
	}
}

func holds(sorted []int, variable int) bool {
	_, found := slices.BinarySearch(sorted, variable)
	return found
}

// largest returns the largest magnitude of a coefficient.
func largest(p poly.Series) float64 {
	largest := 0.0
	for _, c := range p.Coefficients {
		largest = max(largest, math.Abs(c))
	}
	return largest
}

// degreeOf returns the degree of the highest of some series, which are sorted as a poly.Poly is.
func degreeOf(all ...poly.Series) int {
	degree := 0
	for _, p := range all {
		if len(p.Monomials) > 0 {
			degree = max(degree, p.Monomials[len(p.Monomials)-1].Degree())
		}
	}
	return degree
}

// powerOfFour returns the power of 4 nearest to x > 0, and 1 for 0.
// Scaling by it, or by its root, rounds nothing.
func powerOfFour(x float64) float64 {
	if x == 0 {
		return 1
	}
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent&^1)
}
