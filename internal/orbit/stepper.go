package orbit

import "math"

// The Dormand–Prince pair of orders 5 and 4. The last row gives the new point, so its rate is the next step's first.
var (
	stageTimes   = [...]float64{1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1}
	stageWeights = [...][6]float64{
		{1. / 5},
		{3. / 40, 9. / 40},
		{44. / 45, -56. / 15, 32. / 9},
		{19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
		{9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
		{35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
	}
	errorWeights = [...]float64{71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40}
)

const (
	// stabilityEdge is just inside where the pair's stability region meets the negative axis, at hλ = −3.3.
	stabilityEdge = 2.8
	// stiffSteps near that edge show that stability limits the step, and not accuracy.
	stiffSteps = 12
)

// A stepper takes steps of a flow. It starts explicit, and turns to a Rosenbrock method while the flow is stiff.
type stepper struct {
	system      *System
	point, next []float64    // before and after the step that was last tried
	trial       []float64    // room for a stage
	rates       [7][]float64 // rates[0] is at point, and rates[6] at next
	matrix      lu
	stiffness   int // how many recent steps were limited by stability
}

func newStepper(s *System) stepper {
	size := len(s.Centre)
	st := stepper{system: s, point: make([]float64, size), next: make([]float64, size), trial: make([]float64, size)}
	for k := range st.rates {
		st.rates[k] = make([]float64, s.States)
	}
	return st
}

func (st *stepper) isStiff() bool { return st.stiffness >= stiffSteps }

// try steps by h from time t, and returns the error, relative to the larger of 1 and the point's size, and its order.
// If isFine, the error of a state whose frame begins at 0 is relative to that state: a concentration
// of a thousandth of its range can still set off the next spike.
func (st *stepper) try(t, h float64, isFine bool) (estimate, order float64) {
	const least = 1e-3 // radii
	copy(st.next, st.point)
	var errors []float64
	if st.isStiff() {
		errors, order = st.implicit(t, h), 3
	} else {
		errors, order = st.explicit(t, h), 5
	}
	for i := 0; isFine && i < len(errors); i++ {
		if st.system.Centre[i] == st.system.Radius[i] {
			errors[i] /= min(1, max(least, st.point[i]+1))
		}
	}
	return largest(errors) / max(1, largest(st.point)), order
}

// accept makes the step's end the current point.
func (st *stepper) accept() {
	st.point, st.next = st.next, st.point
	st.rates[0], st.rates[6] = st.rates[6], st.rates[0]
}

func (st *stepper) explicit(t, h float64) []float64 {
	s := st.system
	for stage := range stageWeights {
		if stage == len(stageWeights)-1 {
			copy(st.trial, st.next)
		}
		for i, x := range st.point[:s.States] {
			sum := 0.0
			for k, weight := range stageWeights[stage][:stage+1] {
				sum += weight * st.rates[k][i]
			}
			st.next[i] = x + h*sum
		}
		s.setTime(st.next, t+h*stageTimes[stage])
		s.Field(st.rates[stage+1], st.next)
	}
	// The last two stages share their time, so the ratio of their differences estimates |λ|.
	change, apart := math.Abs(h)*distance(st.rates[6], st.rates[5]), distance(st.next[:s.States], st.trial)
	if change > stabilityEdge*apart {
		st.stiffness++
	} else if st.stiffness > 0 && change < apart {
		st.stiffness--
	}
	errors := st.trial[:s.States]
	for i := range errors {
		errors[i] = 0
		for k, weight := range errorWeights {
			errors[i] += h * weight * st.rates[k][i]
		}
	}
	return errors
}

// implicit is the L-stable Rosenbrock pair of Shampine and Reichelt, "The MATLAB ODE Suite".
func (st *stepper) implicit(t, h float64) []float64 {
	const d, e = 1 / (2 + math.Sqrt2), 6 + math.Sqrt2
	s := st.system
	f0, f1, f2 := st.rates[0], st.rates[5], st.rates[6]
	k1, k2, k3, drift := st.rates[1], st.rates[2], st.rates[3], st.rates[4]
	st.linearise(h*d, drift)
	for i := range k1 {
		k1[i] = f0[i] + drift[i]
	}
	st.matrix.solve(k1)
	st.advance(f1, t, h/2, k1)
	for i := range k2 {
		k2[i] = f1[i] - k1[i]
	}
	st.matrix.solve(k2)
	for i := range k2 {
		k2[i] += k1[i]
	}
	st.advance(f2, t, h, k2)
	for i := range k3 {
		k3[i] = f2[i] - e*(k2[i]-f1[i]) - 2*(k1[i]-f0[i]) + drift[i]
	}
	st.matrix.solve(k3)
	for i := range k3 {
		k3[i] = h / 6 * (k1[i] - 2*k2[i] + k3[i])
	}
	s.work += int64(s.States * s.States * (4 + s.States/3))
	return k3
}

// linearise factors I − γJ, and sets drift to γ ∂f/∂t. Where γJ is small, the next step is explicit again.
func (st *stepper) linearise(gamma float64, drift []float64) {
	s := st.system
	if st.matrix.a == nil {
		st.matrix = newLU(s.States)
	}
	s.Field(drift, st.point)
	for i := range drift {
		s.field.gradient(st.trial, i, st.point)
		for j, slope := range st.trial[:s.States] {
			st.matrix.row(i)[j] = -gamma * slope
		}
		if drift[i] = 0; s.clock >= 0 {
			drift[i] = gamma * st.trial[s.clock] / s.Radius[s.clock]
		}
	}
	const small = 0.1
	if largest(st.matrix.a) < small {
		st.stiffness = 0
	}
	for i := range drift {
		st.matrix.row(i)[i]++
	}
	st.matrix.factor()
}

// advance sets next to point + h·slope, and rate to the field there.
func (st *stepper) advance(rate []float64, t, h float64, slope []float64) {
	for i, r := range slope {
		st.next[i] = st.point[i] + h*r
	}
	st.system.setTime(st.next, t+h)
	st.system.Field(rate, st.next)
}

// between returns the point at the fraction θ of the last step h, by cubic Hermite interpolation.
// It is valid until the next call on st.
func (st *stepper) between(theta, h float64) []float64 {
	if theta == 1 {
		return st.next
	}
	if st.isStiff() {
		h = 0 // the rates of a stiff flow are too rough to bend the chord by
	}
	for i, x := range st.point {
		chord := st.next[i] - x
		st.trial[i] = x + theta*chord
		if i < st.system.States && h != 0 {
			st.trial[i] += theta * (1 - theta) * ((1-theta)*(h*st.rates[0][i]-chord) + theta*(chord-h*st.rates[6][i]))
		}
	}
	return st.trial
}
