// Package figure turns a result into a scene: the outer set among the states, or a
// bound over the best trajectory. A picture never says "proved", which is for a check to say.
package figure

import (
	"math"
	"slices"
	"sync"

	"corral/engine"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/restore"
	"corral/internal/setup"
)

// A Figure is a result, prepared for drawing in any view. It serves one goroutine.
type Figure struct {
	result *engine.Result
	system *orbit.System
	states []state
	// framed says that X is known to lie in the frame. Otherwise the frame is only a guess at what matters.
	framed bool

	x, start, target set
	functions        []function // of every part; none for a failed result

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
func New(result *engine.Result) (*Figure, error) {
	system, bounded, err := systemOf(result)
	if err != nil {
		return nil, err
	}
	f := &Figure{result: result, system: system, framed: bounded || system.Problem.Question.AsksForSet()}
	p := system.Problem
	for i, variable := range p.Variables[:system.States] {
		switch variable.Role {
		case model.State:
			f.states = append(f.states, state{variable.Name, i, false, system.Centre[i], system.Radius[i]})
		case model.Sine:
			f.states = append(f.states, state{variable.Name, i, true, 0, 1})
		}
	}
	f.x, f.start, f.target = f.newSet(p.X), f.newSet(p.Start), f.newSet(p.Target)
	if f.hasBound() {
		if f.functions, err = readFunctions(result, len(p.Variables)); err != nil {
			return nil, err
		}
	}
	f.equilibria, f.best, f.anchor = sync.OnceValue(f.findEquilibria), sync.OnceValue(f.findBest), sync.OnceValue(f.findAnchor)
	return f, nil
}

// systemOf also takes a problem that is not yet solved, as a failed result with nothing but its text.
func systemOf(result *engine.Result) (system *orbit.System, bounded bool, err error) {
	if len(result.Variables) > 0 {
		system, err = restore.System(result)
		return system, result.Status == engine.Proved, err
	}
	s, err := setup.Prepare([]byte(result.Problem))
	if err != nil {
		return nil, false, err
	}
	return orbit.New(s.Problem, s.Region.Frame), s.Region.Bounded(), nil
}

// SVG returns the picture of a result in its first view.
func SVG(result *engine.Result, viewport scene.Viewport) (string, error) {
	f, err := New(result)
	if err != nil {
		return "", err
	}
	return svg.Render(f.Scene(View{}), viewport), nil
}

// Scene returns the picture in a view.
func (f *Figure) Scene(view View) scene.Scene { return Overlay([]Layer{{Figure: f}}, view) }

func (f *Figure) question() model.Question { return f.system.Problem.Question }
func (f *Figure) isMap() bool              { return f.system.Problem.IsMap }
func (f *Figure) hasBound() bool           { return f.result.Status != engine.Failed && f.result.Bound != nil }
func (f *Figure) hasSet() bool             { return f.question().AsksForSet() && len(f.functions) > 0 }

func (f *Figure) isMean() bool {
	return f.question() == model.MaxMean || f.question() == model.MinMean
}

func (f *Figure) isUpperBound() bool {
	return f.question() == model.Max || f.question() == model.MaxMean
}

func (f *Figure) showsTime(view View) bool {
	return !f.question().AsksForSet() && view.Show != "states"
}

func (f *Figure) findBest() *orbit.Best {
	const budget = 3e6 // multiplications, for a result that comes with no search
	if f.question().AsksForSet() {
		return nil
	}
	if e := f.result.Estimates; e != nil && e.Best != nil && len(e.Best.Start) == len(f.system.Centre) {
		return &orbit.Best{Value: e.Best.Value, Start: e.Best.Start, Time: e.Best.Time, Strategy: orbit.Strategy(e.Best.Strategy)}
	}
	return f.system.Search(budget)
}

// findAnchor returns the start of the best trajectory or, for a set, a point in it, and if possible the centre.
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
	outer := f.outerSet(View{})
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
