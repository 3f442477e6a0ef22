// Package orbit simulates a problem's system in float64: it follows trajectories, samples
// sets, finds equilibria, and searches for extreme values. It proves nothing.
//
// A point has one entry for each of the problem's variables (states, inputs, time), scaled
// to (x − centre)/radius, so it is what v and w take. Durations are in the user's units.
// Random numbers are seeded and work is counted, so no outcome depends on timing.
package orbit

import (
	"math"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A System is a problem, compiled for simulation. It serves one goroutine.
type System struct {
	Problem        *model.Problem
	Axes           []region.Axis // the frame, exactly
	Centre, Radius []float64     // of each variable
	States         int           // the states are the first entries of a point
	Horizon        float64       // 0 for none

	X, Start, Target, Unsafe *Set

	field      *compiled
	observable *compiled
	sines      []int // where each angle's (sin, cos) begins
	inputs     []int
	clock      int         // the place of time in a point, or −1
	choices    [][]float64 // the inputs that strategies choose from, the most central first
	pace       float64
	stepper    stepper
	work       int64 // multiplications so far, roughly
}

// New compiles p, in the frame that has the given axis for each variable.
func New(p *model.Problem, axes []region.Axis) *System {
	f := newFrame(p, axes)
	s := &System{
		Problem: p, Axes: axes, Centre: f.centre, Radius: f.radius, States: len(p.Dynamics),
		Horizon: p.Settings.Horizon.Float(), clock: -1,
	}
	for i, variable := range p.Variables {
		switch variable.Role {
		case model.Sine:
			s.sines = append(s.sines, i)
		case model.Input:
			s.inputs = append(s.inputs, i)
		case model.Time:
			s.clock = i
		}
	}
	field := make([]poly.Series, s.States)
	for i, rate := range p.Dynamics {
		if p.IsMap {
			rate = rate.Minus(poly.Constant(axes[i].Centre))
		}
		field[i] = divided(f.scale(rate), f.radius[i])
	}
	s.field = f.compile(field)
	s.observable = f.compile([]poly.Series{f.scale(p.Observable)})
	s.X, s.Start, s.Target = newSet(p.X, f), newSet(p.Start, f), newSet(p.Target, f)
	s.Unsafe = newSet(p.Unsafe, f)
	s.choices = s.inputChoices(newSet(p.Inputs, f))
	s.stepper = newStepper(s)
	return s
}

// Origin returns a new point: the centre of the frame at time 0, with a central input.
func (s *System) Origin() []float64 {
	point := make([]float64, len(s.Centre))
	s.setTime(point, 0)
	s.setInput(point, 0)
	return point
}

// Field sets dst[:States] to the rate of the scaled states at a point or, for a map, to their next values.
func (s *System) Field(dst, point []float64) {
	s.work += int64(s.field.cost() + overheadPerState*s.States + overheadPerCall)
	s.field.at(dst, point)
}

// An integrator spends about this much, in multiplications, around each evaluation of the field.
const overheadPerState, overheadPerCall = 8, 20

// Observe returns the observable at a point, in the user's units.
func (s *System) Observe(point []float64) float64 {
	var value [1]float64
	s.observable.at(value[:], point)
	return value[0]
}

// Pace returns a typical time in which a trajectory moves one radius of the frame. It is 1 for a map.
func (s *System) Pace() float64 {
	if s.pace == 0 {
		s.pace = s.measurePace()
	}
	return s.pace
}

func (s *System) measurePace() float64 {
	const probes = 16
	if s.Problem.IsMap {
		return 1
	}
	rate, squares := make([]float64, s.States), 0.0
	points := s.Sample(s.X, probes)
	for k, point := range points {
		s.setInput(point, k%len(s.choices))
		s.setTime(point, s.Horizon*float64(k)/probes)
		s.Field(rate, point)
		squares += dot(rate, rate)
	}
	if pace := math.Sqrt(float64(len(points)) / squares); pace > 0 && !math.IsInf(pace, 0) {
		return pace
	}
	return 1
}

func (s *System) setTime(point []float64, t float64) {
	if s.clock >= 0 {
		point[s.clock] = (t - s.Centre[s.clock]) / s.Radius[s.clock]
	}
}

func (s *System) timeOf(point []float64) float64 {
	if s.clock < 0 {
		return 0
	}
	return s.Centre[s.clock] + s.Radius[s.clock]*point[s.clock]
}

// A frame turns polynomials in x into series in (x − centre)/radius.
type frame struct {
	variables      []model.Variable
	centre, radius []float64
	shifts         []poly.Poly // x + centre; nil where every centre is 0
}

func newFrame(p *model.Problem, axes []region.Axis) frame {
	f := frame{variables: p.Variables}
	shifts, shifted := make([]poly.Poly, len(axes)), false
	for i, axis := range axes {
		if p.Variables[i].Lift != nil {
			axis = region.Axis{Radius: poly.Int(1)}
		}
		f.centre, f.radius = append(f.centre, axis.Centre.Float()), append(f.radius, axis.Radius.Float())
		shifts[i] = poly.Variable(i).Plus(poly.Constant(axis.Centre))
		shifted = shifted || !axis.Centre.IsZero()
	}
	if shifted {
		f.shifts = shifts
	}
	return f
}

// scale shifts exactly, since a shift cancels digits, and stretches in float64.
func (f frame) scale(p poly.Poly) poly.Series {
	if f.shifts != nil {
		p = p.Compose(f.shifts)
	}
	series := p.Series()
	for k, m := range series.Monomials {
		for variable, exponent := range m.Factors() {
			series.Coefficients[k] *= math.Pow(f.radius[variable], float64(exponent))
		}
	}
	return series
}

func divided(series poly.Series, divisor float64) poly.Series {
	for k := range series.Coefficients {
		series.Coefficients[k] /= divisor
	}
	return series
}
