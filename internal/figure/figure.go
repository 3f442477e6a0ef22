// Package figure turns a result into a scene: the sets of its claim among the states, or a
// bound over the best trajectory. A picture never says "proved", which is for a check to say.
package figure

import (
	"math"
	"slices"
	"sync"

	"corral/internal/check"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/orbit"
	"corral/internal/region"
	"corral/internal/result"
	"corral/internal/setup"
)

// A Figure is a result, prepared for drawing in any view. It serves one goroutine.
type Figure struct {
	result  *result.Result
	claim   *check.Claim
	picture picture
	system  *orbit.System
	states  []state
	// framed says that X is known to lie in the frame. Otherwise the frame is only a guess at what matters.
	framed bool

	x, start, target, unsafe set
	outer                    set
	inner                    []set      // their union
	functions                []function // v and w of a single relaxation, or a Lyapunov function and its derivative

	equilibria func() []equilibrium
	best       func() *orbit.Best // for an observable; nil if none was found
	anchor     func() []float64   // the point that slices pass through unless the user moves them
	sampled    sampled
}

// A state is what can go on an axis. An angle is one state, though it is two variables.
// Its coordinate is the angle itself, and that of any other state is its scaled variable.
type state struct {
	name           string
	variable       int
	isAngle        bool
	centre, radius float64 // the user's value is centre + radius·coordinate
}

func (s state) label() string { return layout.Name(s.name) }

// reach is the largest coordinate in the frame.
func (s state) reach() float64 {
	if s.isAngle {
		return math.Pi
	}
	return 1
}

func (s state) value(coordinate float64) float64 { return s.centre + s.radius*coordinate }
func (s state) coordinate(value float64) float64 { return (value - s.centre) / s.radius }

// read returns the state's coordinate at a point of the system, and write sets it.
func (s state) read(point []float64) float64 {
	if s.isAngle {
		return math.Atan2(point[s.variable], point[s.variable+1])
	}
	return point[s.variable]
}

func (s state) write(point []float64, coordinate float64) {
	if point[s.variable] = coordinate; s.isAngle {
		point[s.variable], point[s.variable+1] = math.Sincos(coordinate)
	}
}

// New prepares a result. For one that failed, the pictures have the system but no set or bound.
func New(r *result.Result) (*Figure, error) {
	claim, axes, err := result.ClaimOf(r)
	if err != nil {
		return nil, err
	}
	if axes == nil { // a problem that is not yet solved comes as a failed result with nothing but its text
		s, err := setup.Prepare([]byte(r.Problem))
		if err != nil {
			return nil, err
		}
		axes = s.Region.Frame
	}
	system := orbit.New(claim.Problem, axes)
	f := &Figure{result: r, claim: claim, picture: pictureOf(claim.Problem), system: system,
		framed: isFramed(claim, axes)}
	p := system.Problem
	for i, variable := range p.Variables[:system.States] {
		switch variable.Role {
		case model.State:
			f.states = append(f.states, state{variable.Name, i, false, system.Centre[i], system.Radius[i]})
		case model.Sine:
			f.states = append(f.states, state{variable.Name, i, true, 0, 1})
		}
	}
	f.x, f.start, f.target, f.unsafe = f.newSet(p.X), f.newSet(p.Start), f.newSet(p.Target), f.newSet(p.Unsafe)
	f.readClaim()
	f.equilibria, f.best, f.anchor = sync.OnceValue(f.findEquilibria), sync.OnceValue(f.findBest),
		sync.OnceValue(f.findAnchor)
	return f, nil
}

// isFramed reports whether a frame holds all that there is to draw: X, or else the set that was asked for.
func isFramed(claim *check.Claim, axes []region.Axis) bool {
	if narrate.IsOneRelaxation(claim) && !claim.Unbounded || claim.Problem.Question.AsksForSet() && claim.Answers() {
		return true
	}
	around, err := frame.Analyze(claim.Problem)
	return err == nil && around.Bounded() && result.SameFrame(around.Frame, axes)
}

// Scene returns the picture in a view.
func (f *Figure) Scene(view View) scene.Scene { return Overlay([]Layer{{Figure: f}}, view) }

func (f *Figure) question() model.Question { return f.system.Problem.Question }
func (f *Figure) isMap() bool              { return f.system.Problem.IsMap }
func (f *Figure) hasBound() bool           { return f.claim.Bound != nil }
func (f *Figure) hasAnswer() bool          { return f.claim.Answers() }
func (f *Figure) hasInner() bool           { return len(f.inner) > 0 }
func (f *Figure) hasSet() bool             { return f.question().AsksForSet() && f.hasAnswer() }

func (f *Figure) isMean() bool { return f.question().Traits().Answer == model.AMean }

func (f *Figure) isUpperBound() bool { return !f.question().Traits().IsLower }

func (f *Figure) hasObservable() bool {
	return f.isMean() || f.question().Traits().Answer == model.AnExtreme
}

func (f *Figure) showsTime(view View) bool {
	return f.picture.overTime && view.Show != "states"
}

func (f *Figure) findBest() *orbit.Best {
	const budget = 3e6 // multiplications, for a result that comes with no search
	if !f.hasObservable() {
		return nil
	}
	if e := f.result.Estimates; e != nil && e.Best != nil && len(e.Best.Start) == len(f.system.Centre) {
		return &orbit.Best{Value: e.Best.Value, Start: e.Best.Start, Time: e.Best.Time,
			Strategy: orbit.Strategy(e.Best.Strategy)}
	}
	return f.system.Search(budget)
}

// pointOf returns the point of the system that has these states, in the user's units.
func (f *Figure) pointOf(states []float64) []float64 {
	point := f.system.Origin()
	for i, value := range states[:min(len(states), len(point))] {
		if f.claim.Problem.Variables[i].Role != model.Time {
			point[i] = (value - f.system.Centre[i]) / f.system.Radius[i]
		}
	}
	return point
}

// equilibrium returns the one that the claim is about, or nil.
func (f *Figure) equilibrium() []float64 {
	var states []float64
	for _, ends := range f.claim.Equilibrium {
		states = append(states, ends[0]/2+ends[1]/2)
	}
	if states == nil {
		return nil
	}
	return f.pointOf(states)
}

// findAnchor returns the point of most interest, such as the start of the best trajectory.
// For a set that is a point in it, and if possible the centre.
func (f *Figure) findAnchor() []float64 {
	const tries = 200
	centre := f.system.Origin()
	for _, s := range f.states {
		s.write(centre, 0)
	}
	if best := f.best(); best != nil {
		copy(centre, best.Start[:f.system.States])
		return centre
	}
	if point := f.equilibrium(); point != nil {
		return point
	}
	if f.result.Witness != nil {
		return f.pointOf(f.result.Witness)
	}
	if starts := f.system.Sample(f.system.Start, 1); f.question() == model.Safety && len(starts) > 0 {
		return starts[0]
	}
	outer := f.outer
	if f.system.X.Contains(centre) && outer.margin(centre) >= 0 {
		return centre
	}
	var candidates [][]float64
	for _, e := range f.equilibria() {
		candidates = append(candidates, e.point)
	}
	best, depth := centre, math.Inf(-1)
	for _, point := range slices.Concat(candidates, f.system.Sample(f.system.Target, tries)) {
		if margin := outer.margin(point); margin > depth && depth < 0 {
			best, depth = point, margin
		}
	}
	return best
}

func (f *Figure) hasRole(role model.Role) bool {
	return slices.ContainsFunc(f.system.Problem.Variables, func(v model.Variable) bool { return v.Role == role })
}
