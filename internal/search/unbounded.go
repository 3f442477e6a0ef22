package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/exact"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/region"
)

// On an unbounded X a small residual means nothing. So an answer there comes from exact identities, or from
// the usual search on a bounded set that is proved to hold every trajectory in question.

const (
	// highestExactDegree is about where float64 no longer finds a margin to round within.
	highestExactDegree = 12
	// statedSeconds stands in for the effort where a text asks for one degree.
	statedSeconds = 20
	// The shares of the effort for an absorbing set, and for a bound by exact identities where there is such a set.
	absorbingShare, exactShare = 0.15, 0.4
	// simulationWork is in multiplications.
	simulationWork = 4e6
)

// onUnboundedX answers a question about an observable, an attractor or safety.
func (j *job) onUnboundedX() (*Outcome, error) {
	p, scales := j.Problem, j.scales()
	var absorbing, barrier *check.Step
	if !p.IsStatic && isPolynomial(p) {
		absorbing = j.absorbingSet(scales, absorbingShare*j.effort(), false)
	}
	share := 1.0
	if absorbing != nil || j.mayContain() {
		share = exactShare
	}
	isSettled, reached, attained := false, 0, math.NaN()
	switch answer := p.Question.Traits().Answer; {
	case !isPolynomial(p):
	case answer == model.AnExtreme || answer == model.AMean:
		attained = j.attained()
		isSettled, reached = j.boundExactly(scales, share, absorbing, attained)
	case answer == model.AVerdict:
		barrier, reached = j.fenceExactly(scales, share)
		isSettled = barrier != nil
	}
	isBounded := j.accept(absorbing)
	if j.mayContain() && (!j.chain.Contained || j.chain.Unbounded) {
		// With an answer in hand, a box only frees it of "until it leaves X" and "as long as it exists".
		isBounded = j.contain(isSettled || isBounded) || isBounded
	}
	j.accept(barrier)
	if isBounded && !isSettled && !(j.stopped && j.chain.Answers()) {
		before := j.chain
		outcome, err := j.from(j.chain)
		if !before.Answers() || err == nil && outcome.Failure == nil {
			return outcome, err
		}
		j.chain, j.failure = before, nil
	}
	if !j.chain.Answers() {
		j.failUnbounded(reached, attained)
	}
	return j.outcome(), nil
}

// isPolynomial reports whether p has no lifted term, as an exact identity needs.
func isPolynomial(p *model.Problem) bool { return p.Unlifted() == len(p.Variables) }

func (j *job) effort() float64 { return cmp.Or(j.Problem.Settings.Effort, statedSeconds) }

// highestDegree is the stated one, or else a default.
func (j *job) highestDegree(otherwise int) int {
	return cmp.Or(j.Problem.Settings.Auxiliary, j.Problem.Settings.Degree, otherwise)
}

// exactly runs a search for exact identities on a budget, and counts its work.
func (j *job) exactly(seconds float64, work func(*exact.Budget)) {
	budget := &exact.Budget{Seconds: seconds, Continue: j.goesOn}
	timed(&j.times.Solve, func() { work(budget) })
	j.spent += seconds - budget.Seconds
}

// goesOn tells the user of the best so far, and returns whether to go on.
func (j *job) goesOn() bool {
	if j.options.Progress != nil && !j.stopped {
		j.stopped = !j.options.Progress(Progress{Program: 1, Programs: 1, Bound: j.chain.Bound, Seconds: j.elapsed()})
	}
	return !j.stopped
}

func scaleOf(frame []region.Axis) exact.Scale {
	var sizes []float64
	for _, axis := range frame {
		sizes = append(sizes, math.Abs(axis.Centre.Float())+axis.Radius.Float())
	}
	return exact.ScaleOf(sizes)
}

// scales returns that of the frame, which simulation chose, and that of the coefficients if it is another.
func (j *job) scales() []exact.Scale {
	framed := scaleOf(j.Region.Frame)
	balanced := exact.Search{Problem: j.Problem, Scale: framed}.Balanced()
	if slices.EqualFunc(framed, balanced, func(a, b int) bool { return max(a-b, b-a) <= 1 }) {
		return []exact.Scale{framed}
	}
	return []exact.Scale{framed, balanced}
}

// absorbingSet returns a step that the checker accepts, of the least degree, or nil.
func (j *job) absorbingSet(scales []exact.Scale, seconds float64, isGlobal bool) (step *check.Step) {
	const highest, mostSeconds = 6, 3
	j.exactly(min(seconds, mostSeconds), func(budget *exact.Budget) {
		for degree := 2; degree <= highest && !budget.Refused; degree += 2 {
			for _, scale := range scales {
				found := exact.Search{Problem: j.Problem, Scale: scale, Budget: budget}.AbsorbingSet(degree, isGlobal)
				if j.extended(j.chain, found) != nil {
					step = found
					return
				}
			}
		}
	})
	return step
}

// boundExactly climbs the degrees of a bound by exact identities. It reports whether a further search
// has little to gain, and the last degree that it tried in full. The absorbing step only goes into what is published.
func (j *job) boundExactly(scales []exact.Scale, share float64, absorbing *check.Step,
	attained float64) (isSettled bool, reached int) {
	// A bound is settled within sharp of a simulated value, or within near if a degree gains less than slight.
	const near, slight = 2e-2, 1e-3
	p, begin, sense := j.Problem, j.chain, j.Problem.Question.Sense()
	sharp, least, highest := 2e-4, 2, j.highestDegree(highestExactDegree)
	if p.Settings.Effort == 0 {
		sharp = 1e-7
	}
	if p.IsStatic {
		least = max(least, (p.Observable.Degree()+1)/2*2)
		highest = max(highest, least)
	}
	j.exactly(share*j.effort(), func(budget *exact.Budget) {
		for degree := least; degree <= highest+1 && !isSettled; degree += 2 {
			before, winner := j.chain.Bound, -1
			for k, scale := range scales {
				search := exact.Search{Problem: p, Scale: scale, Budget: budget}
				if math.IsNaN(attained) && asksOfLateStates(p) && j.accept(search.NoTrajectory(degree)) {
					isSettled = true
					return
				}
				step := search.Bound(min(degree, highest))
				if chain := j.extended(begin, step); chain != nil &&
					(j.chain.Bound == nil || sense**chain.Bound < sense**j.chain.Bound) {
					j.chain, winner = chain, k
				}
			}
			if bound := j.chain.Bound; winner >= 0 {
				size := max(math.Abs(*bound), slight*j.observableSize())
				gap := sense * (*bound - attained) / size
				isSettled = gap < sharp || gap < near && before != nil && sense*(*before-*bound) < slight*size &&
					p.Settings.Effort > 0
				if degree > least {
					scales = scales[winner : winner+1]
				}
				best := j.chain
				j.accept(absorbing)
				j.publish()
				j.chain = best
			}
			if budget.Refused {
				return
			}
			reached = min(degree, highest)
			isSettled = isSettled || p.Settings.Effort == 0 && reached == highest && winner >= 0
		}
	})
	return isSettled, reached
}

// attained returns the best value that simulation finds, or NaN.
func (j *job) attained() float64 {
	system := orbit.New(j.Problem, j.Region.Frame)
	if best := system.Search(simulationWork); best != nil {
		return best.Value
	}
	return math.NaN()
}

// observableSize is the largest coefficient of the observable in the frame.
func (j *job) observableSize() (size float64) {
	for _, term := range j.Region.Observable.Terms() {
		size = max(size, math.Abs(term.Coefficient.Float()))
	}
	return size
}

// fenceExactly climbs the degrees of a barrier by exact identities, up to one that the checker accepts.
func (j *job) fenceExactly(scales []exact.Scale, share float64) (step *check.Step, reached int) {
	const highest = 8
	j.exactly(share*j.effort(), func(budget *exact.Budget) {
		for degree := 2; degree <= j.highestDegree(highest) && !budget.Refused; degree += 2 {
			for _, scale := range scales {
				found := exact.Search{Problem: j.Problem, Scale: scale, Budget: budget}.Barrier(degree)
				if j.extended(j.chain, found) != nil {
					step = found
					return
				}
			}
			if !budget.Refused {
				reached = degree
			}
		}
	})
	return step, reached
}

// failUnbounded says what was tried, and offers the frame as a box.
func (j *job) failUnbounded(reached int, attained float64) {
	where := "the whole space"
	if len(j.Problem.X.Inequalities) > 0 {
		where = "this unbounded X"
	}
	reason := fmt.Sprintf("Corral found no certificate of degree up to %d that holds on %s.", reached, where)
	switch {
	case j.stopped:
		reason = "The search was stopped before it found a certificate that holds on " + where + "."
	case !isPolynomial(j.Problem) && !j.mayContain():
		reason = "On " + where + ", Corral can answer this only for polynomial equations."
	case j.Problem.Question == model.Attractor:
		reason = "Corral found no bounded set that it could prove every trajectory to enter."
	case reached == 0:
		reason = "Corral found no certificate that holds on " + where + ", within its effort."
	}
	// runaway is the multiple of its size in the frame at which a value is worth telling.
	if runaway := 1e6; math.Abs(attained) > runaway*j.observableSize() && isFinite(attained) {
		reason += fmt.Sprintf(" There may be no bound: a search in floating point reaches %s.",
			decimal.Near(attained, 2))
	}
	advice := "Add a box or a ball as X. The answer is then about the trajectories while they stay in it."
	if j.Problem.IsStatic {
		advice = "Add a box or a ball as X. The answer is then about the points in it."
	}
	j.fail(reason, advice)
	const room, digits = 2, 2
	for _, i := range j.openStates() {
		centre, radius := j.Region.Frame[i].Centre.Float(), room*j.Region.Frame[i].Radius.Float()
		name, low, high := j.Problem.Variables[i].Name, decimal.Down(centre-radius, digits),
			decimal.Up(centre+radius, digits)
		j.failure.Add = append(j.failure.Add, fmt.Sprintf("%s in [%s, %s]", name, low, high))
	}
}

// openStates lists the states that X does not bound.
func (j *job) openStates() []int {
	return slices.DeleteFunc(slices.Clone(j.Region.Open), func(i int) bool { return i >= len(j.Problem.Dynamics) })
}

// asksOfLateStates reports whether only the states that trajectories end up in matter to a question.
func asksOfLateStates(p *model.Problem) bool {
	return p.Question == model.Attractor || p.OverAttractor || p.Question.Traits().Answer == model.AMean
}

// makeGlobal tries to show that every trajectory of the whole space ends up in a bounded X.
func (j *job) makeGlobal() {
	const seconds, probes, distance = 0.5, 6, 3 // the last is in radii
	p := j.Problem
	if !asksOfLateStates(p) || !isPolynomial(p) || j.chain.Global || j.chain.NoTrajectory || j.options.Draft != nil ||
		j.stopped {
		return
	}
	system := orbit.New(p, j.Region.Frame)
	for _, start := range system.Sample(system.X, probes) {
		for i := range p.Dynamics {
			if p.Variables[i].Role == model.State {
				start[i] *= distance
			}
		}
		path := system.Trace(start, orbit.Course{PastX: true, Steps: 400, Tolerance: 1e-4, Spacing: 1})
		if !system.X.Contains(path.Points[len(path.Points)-1]) {
			return
		}
	}
	j.accept(j.absorbingSet([]exact.Scale{scaleOf(j.Region.Frame)}, seconds, true))
}
