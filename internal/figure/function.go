package figure

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/result"
)

// A function is a polynomial in the variables of a frame.
type function struct {
	name      string
	series    poly.Series
	evaluator *poly.Evaluator
	// moves gives each of its own variables from that of the figure. It is nil where the frames are the same.
	moves []move
	// lifted evaluates one that holds a term that is not a polynomial. It is nil for the others.
	lifted func(point []float64) float64
}

// A move is the map t ↦ shift + stretch·t.
type move struct{ shift, stretch float64 }

func (m move) of(t float64) float64 { return m.shift + m.stretch*t }

func newFunction(name string, series poly.Series) function {
	return function{name: name, series: series, evaluator: series.Evaluator()}
}

func (fn function) move(variable int) move {
	if fn.moves == nil {
		return move{0, 1}
	}
	return fn.moves[variable]
}

// At returns the value at a point of the figure's system.
func (fn function) At(point []float64) float64 {
	if fn.lifted != nil {
		return fn.lifted(point)
	}
	if fn.moves != nil {
		point = slices.Clone(point)
		for i, m := range fn.moves {
			point[i] = m.of(point[i])
		}
	}
	return fn.evaluator.At(point)
}

// size is the largest coefficient.
func (fn function) size() (size float64) {
	for _, coefficient := range fn.series.Coefficients {
		size = max(size, math.Abs(coefficient))
	}
	return size
}

// plus returns the function moved up by a constant.
func (fn function) plus(constant float64) function {
	s := &fn.series
	s.Monomials, s.Coefficients = append(slices.Clip(s.Monomials), poly.One),
		append(slices.Clip(s.Coefficients), constant)
	fn.evaluator = s.Evaluator()
	return fn
}

// inFrame prepares a function of a claim, which has a frame of its own.
func (f *Figure) inFrame(terms check.Function, basis poly.Basis, frame []region.Axis) function {
	fn := newFunction(terms.Name, result.Series(terms, basis))
	if !result.SameFrame(frame, f.system.Axes) {
		for i, axis := range f.system.Axes {
			radius := frame[i].Radius.Float()
			fn.moves = append(fn.moves, move{axis.Centre.Minus(frame[i].Centre).Float() / radius,
				f.system.Radius[i] / radius})
		}
	}
	return fn
}

func (f *Figure) provedSet(proved check.Set) (s set) {
	for _, cut := range proved.Cuts {
		s.inequalities = append(s.inequalities, f.scaled(cut))
	}
	for _, c := range proved.Conditions {
		s.inequalities = append(s.inequalities, f.inFrame(c.Function, c.Basis, c.Frame))
	}
	return s
}

// readClaim prepares the sets of the claim, and the functions that are worth showing.
func (f *Figure) readClaim() {
	claim := f.claim
	f.outer = f.provedSet(claim.Outer)
	if narrate.HasInner(claim) {
		for _, inner := range claim.InnerSets {
			f.inner = append(f.inner, f.provedSet(inner))
		}
	}
	if l := claim.Lyapunov; l != nil {
		v, change := f.scaled(l.V), f.scaled(l.Derivative)
		v.name = narrate.LyapunovLetter(claim.Problem)
		if change.name = "d" + v.name + "/dt"; f.isMap() {
			change.name = v.name + "⁺ − " + v.name
		}
		f.functions = []function{v, change}
		if sides := narrate.Neighbourhood(l); len(sides) > 0 && len(f.inner) == 0 && claim.Verdict != check.Unstable {
			f.inner = []set{f.provedSet(check.Set{Cuts: sides})}
		}
	} else if narrate.IsOneRelaxation(claim) {
		f.outer = f.provedSet(check.Set{Conditions: claim.Outer.Conditions}) // as the theorem has it
		for _, part := range claim.Relaxation.Parts {
			for _, terms := range part.Functions {
				f.functions = append(f.functions, f.inFrame(terms, claim.Relaxation.Basis, claim.Relaxation.Frame))
			}
		}
	}
}

// A set is where its inequalities are at least zero and its equations vanish.
type set struct{ inequalities, equations []function }

func (s set) isEverything() bool { return len(s.inequalities)+len(s.equations) == 0 }

func (s set) and(t set) set {
	return set{slices.Concat(s.inequalities, t.inequalities), slices.Concat(s.equations, t.equations)}
}

// margin is the least of the inequalities at a point.
func (s set) margin(point []float64) float64 {
	least := math.Inf(1)
	for _, fn := range s.inequalities {
		least = min(least, fn.At(point))
	}
	return least
}

// newSet scales a set of the problem. It leaves out sin² + cos² = 1, which holds on an angle's axis.
func (f *Figure) newSet(given model.Set) (s set) {
	for _, p := range given.Inequalities {
		s.inequalities = append(s.inequalities, f.scaled(p))
	}
	for _, p := range given.Equations {
		if !slices.ContainsFunc(f.states, func(a state) bool { return a.isAngle && narrate.IsCircle(p, a.variable) }) {
			s.equations = append(s.equations, f.scaled(p))
		}
	}
	return s
}

// scaled writes p in the scaled variables. It does so exactly, since a shift cancels digits.
func (f *Figure) scaled(p poly.Poly) function {
	images := make([]poly.Poly, len(f.system.Centre))
	for _, i := range p.Variables() {
		centre, radius := poly.FromFloat(f.system.Centre[i]), poly.FromFloat(f.system.Radius[i])
		images[i] = poly.Variable(i).Scale(radius).Plus(poly.Constant(centre))
	}
	fn := newFunction("", p.Compose(images).Series())
	if slices.ContainsFunc(p.Variables(), func(i int) bool { return i >= f.system.Problem.Unlifted() }) {
		fn.lifted = f.system.Evaluator(p)
	}
	return fn
}

// outerSet returns the claim's own or else {w ≥ 1}, not yet cut to X.
func (f *Figure) outerSet(view View) (s set) {
	if view.Set != "w" || !f.hasW() {
		return f.outer
	}
	for _, fn := range f.functions {
		if fn.name == "w" {
			s.inequalities = append(s.inequalities, fn.plus(-1))
		}
	}
	return s
}

func (f *Figure) hasW() bool { return f.hasSet() && narrate.IsOneRelaxation(f.claim) }

func (f *Figure) isInInner(point []float64) bool {
	return slices.ContainsFunc(f.inner, func(s set) bool { return s.margin(point) >= 0 })
}

func (f *Figure) outerName(view View) string {
	if !f.hasW() {
		return "outer set"
	}
	return "outer set, " + f.condition(view)
}

// condition says in symbols what the outer set of one relaxation is.
func (f *Figure) condition(view View) string {
	switch {
	case view.Set == "w":
		return "w ≥ 1"
	case f.question() == model.Attractor:
		return "v₁, v₂ ≥ 0"
	case f.question() == model.Attraction:
		return "v ≥ 0 at t = 0"
	}
	return "v ≥ 0"
}
