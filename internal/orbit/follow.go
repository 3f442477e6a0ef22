package orbit

import (
	"cmp"
	"math"
	"slices"
)

// A Course says how to follow a trajectory. The zero value suits a picture.
type Course struct {
	Duration  float64 // 0 is for ever, or to the horizon
	Backward  bool    // flows only
	PastX     bool    // go on outside X
	Strategy  Strategy
	Steps     int     // the most steps to try; 2000 by default
	Tolerance float64 // on the error of a step; 1e-6 by default
	Spacing   float64 // the largest distance between points of a flow that are visited; 0.02 by default

	roughExit bool // do not look for the last point in X
}

func (c Course) direction() float64 {
	if c.Backward {
		return -1
	}
	return 1
}

// An End says why a trajectory was followed no further.
type End int

const (
	Finished  End = iota // its duration is over
	Left                 // it left X
	Escaped              // it blew up, or went far past the frame
	Settled              // it came to rest, with no end to its duration
	Exhausted            // its steps ran out
	Ended                // the visitor ended it
)

const (
	// farAway, in radii of the frame, counts as infinity.
	farAway = 1e14
	// timeResolution is the step, as a share of the time gone, below which a trajectory is blowing up.
	timeResolution = 1e-15
	// restingSpeed, in radii for each Pace, counts as rest if there is no further to go.
	restingSpeed = 1e-7
	// fineTolerance is the one from which a quantity that cannot be negative is followed to its own digits.
	fineTolerance = 1e-6
	// mostPieces limits the points visited in one step.
	mostPieces = 64
	// boundaryHalvings find where a step leaves X to about 1e-7 of its length.
	boundaryHalvings = 24
)

// A Visitor sees the points of a trajectory, with the time since its start, and ends it by
// returning false. It must not keep or change the point, nor follow another trajectory.
type Visitor func(elapsed float64, point []float64) bool

// Follow visits a trajectory, from its start to its last point in X.
func (s *System) Follow(start []float64, course Course, visit Visitor) End {
	course.Steps, course.Tolerance, course.Spacing = cmp.Or(course.Steps, 2000), cmp.Or(course.Tolerance, 1e-6),
		cmp.Or(course.Spacing, 0.02)
	course.Duration = cmp.Or(course.Duration, math.Inf(1))
	if s.clock >= 0 {
		left := s.Horizon - s.timeOf(start)
		if course.Backward {
			left = s.timeOf(start)
		}
		course.Duration = min(course.Duration, left)
	}
	s.Pace()
	w := walk{System: s, stepper: &s.stepper, course: course, visit: visit, startTime: s.timeOf(start)}
	copy(w.point, start)
	switch {
	case !w.allows(w.point):
		return Left
	case !visit(0, w.point):
		return Ended
	case s.Problem.IsMap:
		return w.iterate()
	}
	return w.flow()
}

// A Path is a trajectory's points, with the time since its start at each.
type Path struct {
	Times  []float64
	Points [][]float64
	End    End
}

// Trace returns the points that Follow visits, up to a number that a picture can hold.
func (s *System) Trace(start []float64, course Course) Path {
	const mostPoints = 50_000
	var path Path
	path.End = s.Follow(start, course, func(elapsed float64, point []float64) bool {
		path.Times, path.Points = append(path.Times, elapsed), append(path.Points, slices.Clone(point))
		return len(path.Points) < mostPoints
	})
	return path
}

// A walk is the state of one call of Follow.
type walk struct {
	*System
	*stepper
	course             Course
	visit              Visitor
	startTime, elapsed float64
}

func (w *walk) allows(point []float64) bool { return w.course.PastX || w.X.Contains(point) }

func (w *walk) isEndless() bool { return math.IsInf(w.course.Duration, 1) }

func (w *walk) iterate() End {
	if w.course.Backward {
		return Finished
	}
	const wholeStep = 0.5 // allows for rounding in a duration that is a whole number
	for range w.course.Steps {
		if w.course.Duration-w.elapsed < wholeStep {
			return Finished
		}
		w.steer(w.point, w.course, 1)
		copy(w.next, w.point)
		w.Field(w.next, w.point)
		w.elapsed++
		w.setTime(w.next, w.startTime+w.elapsed)
		w.accept()
		switch {
		case !(largest(w.point) < farAway):
			return Escaped
		case !w.allows(w.point):
			return Left
		case !w.visit(w.elapsed, w.point):
			return Ended
		case w.isEndless() && distance(w.point, w.next) < restingSpeed:
			return Settled
		}
	}
	return Exhausted
}

func (w *walk) flow() End {
	const firstStep = 0.1 // of the time to move one radius
	w.stiffness = 0
	w.Field(w.rates[0], w.point)
	step := firstStep * min(w.pace, 1/largest(w.rates[0]))
	for range w.course.Steps {
		left := w.course.Duration - w.elapsed
		if left <= 0 {
			return Finished
		}
		h := min(step, left, w.steer(w.point, w.course, left))
		if len(w.inputs) > 0 {
			w.Field(w.rates[0], w.point)
		}
		if w.isEndless() && largest(w.rates[0])*w.pace < restingSpeed*max(1, largest(w.point)) && w.isAtRest() {
			return Settled
		}
		estimate, order := w.try(w.startTime+w.course.direction()*w.elapsed, w.course.direction()*h,
			w.course.Tolerance <= fineTolerance)
		step = h * growth(estimate/w.course.Tolerance, order)
		if step < timeResolution*w.elapsed && h < left {
			return Escaped
		}
		if !(estimate <= w.course.Tolerance) {
			continue
		}
		if end, over := w.pass(h); over {
			return end
		}
		if w.elapsed += h; h == left {
			return Finished
		}
		w.accept()
	}
	return Exhausted
}

// isAtRest tells an equilibrium from the slow phase of a stiff flow, and from the slow start away from a repeller.
// One backward Euler step over a very long time must go almost nowhere, and not backward.
func (w *walk) isAtRest() bool {
	const paces, nowhere = 1e12, 1e-5
	gamma, way := w.course.direction()*paces*w.pace, w.rates[1]
	w.linearise(gamma, way)
	for i, rate := range w.rates[0] {
		way[i] = gamma * rate
	}
	w.matrix.solve(way)
	w.work += int64(w.States * w.States * (1 + w.States/3))
	const rounding = 1e-14
	return largest(w.rates[0])*w.pace < rounding && largest(way) < rounding ||
		!(largest(way) > nowhere*max(1, largest(w.point))) && !(gamma*dot(way, w.rates[0]) < 0)
}

// growth is the factor for the next step, from the last one's error in units of the tolerance.
func growth(relativeError, order float64) float64 {
	const safety, least, most = 0.85, 0.2, 5
	if math.IsNaN(relativeError) {
		return least
	}
	return min(most, max(least, safety*math.Exp(-math.Log(relativeError)/order)))
}

// pass visits the points of a step of length h, and reports whether the trajectory ends on it.
func (w *walk) pass(h float64) (end End, over bool) {
	size := largest(w.next)
	if !(size < farAway) {
		return Escaped, true
	}
	for _, i := range w.sines {
		length := math.Hypot(w.next[i], w.next[i+1])
		w.next[i], w.next[i+1] = w.next[i]/length, w.next[i+1]/length
	}
	if len(w.X.values) > w.X.inequalities+len(w.sines) && !w.undoDrift() && !w.course.PastX {
		return Left, true
	}
	pieces := min(mostPieces, 1+int(distance(w.point, w.next)/(w.course.Spacing*max(1, size))))
	w.work += int64(pieces * (w.X.constraints.cost() + w.observable.cost() + overheadPerState*w.States +
		overheadPerCall))
	signed, inside := w.course.direction()*h, 0.0
	for k := 1; k <= pieces; k++ {
		theta := float64(k) / float64(pieces)
		point := w.between(theta, signed)
		// Interpolation strays from a surface, so equations are tested only at the end of the step.
		if !w.allows(point) && (k == pieces || !w.X.meetsInequalities()) && !w.returnToWall(point) {
			if !w.course.roughExit {
				theta = w.lastInside(inside, theta, signed)
				w.visit(w.elapsed+theta*h, w.between(theta, signed))
			}
			return Left, true
		}
		if !w.visit(w.elapsed+theta*h, point) {
			return Ended, true
		}
		inside = theta
	}
	return 0, false
}

// undoDrift puts the step's end back on the surface of X. It reports false, and does
// nothing, if the step has gone farther off than its error explains.
func (w *walk) undoDrift() bool {
	const explained = 10 // times the tolerance
	n := newton{to: w.States, size: len(w.next)}
	w.X.equations(&n, w.point)
	before := largest(n.residuals)
	n.residuals, n.gradients = n.residuals[:0], n.gradients[:0]
	if w.X.equations(&n, w.next); !(largest(n.residuals) < before+explained*w.course.Tolerance) {
		return false
	}
	n.step(w.next[:w.States])
	w.work += n.work
	return true
}

// returnToWall puts a point back on the boundary of X, and reports true, if the step's error explains how far
// outside it is and the flow does not cross there. So a population that dies out never turns negative.
func (w *walk) returnToWall(point []float64) bool {
	if !(w.X.margin(point) > -w.course.Tolerance) {
		return false
	}
	walls := newton{size: len(point)}
	w.X.violated(&walls, point)
	onWall, rate := slices.Clone(point), make([]float64, len(point))
	if !w.project(onWall, w.X) {
		return false
	}
	w.Field(rate[:w.States], onWall)
	for i := len(w.X.values) - w.X.inequalities; i < len(walls.residuals); i++ {
		inward := dot(walls.gradients[i*walls.size:][:w.States], rate[:w.States])
		if w.course.direction()*inward*w.pace < -restingSpeed {
			return false
		}
	}
	copy(point, onWall)
	w.Field(w.rates[6], w.next) // the next step starts from this rate, and the point may be w.next
	return true
}

// lastInside bisects between two fractions of a step, one in X and one outside.
func (w *walk) lastInside(inside, outside, h float64) float64 {
	w.work += int64(boundaryHalvings * (w.X.constraints.cost() + overheadPerState*w.States))
	for range boundaryHalvings {
		if middle := (inside + outside) / 2; w.X.Contains(w.between(middle, h)) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside
}
