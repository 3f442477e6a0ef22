package search

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
)

// A ladder is a line of programs of rising degree, which one rate tunes: a discount, or the size of a weight.
type ladder struct {
	// task returns the program of a rung, or nil. The setting counts factors of 3 from the natural rate.
	task func(degree int, setting float64) *task
	// gap is the share of the answer that the ladder may yet gain, and gain the share of that which a chain closes.
	gap  func() float64
	gain func(*check.Chain) float64
	// own, if not nil, climbs a rung in the place of task and gain.
	own func(degree int) *check.Chain

	fixed    bool // it has no setting
	isAlone  bool // no other ladder can stand in for it
	isNeeded bool // there is no answer without it

	degree        int
	setting, move float64
	last          try     // the last that had a solution
	expected      float64 // the gain of its next rung
	seconds       float64 // the cost of that, once it is priced
	misses        int     // rungs in a row that gained little
	isRepeating   bool
	finished      bool
}

const (
	// highestDegree is where float64 gains little more.
	highestDegree = 32
	// slightGain is the share of its gap below which a rung has gained nothing.
	slightGain = 0.03
	usualGain  = 0.4
	mostMisses = 4
)

// promise is about what the next rung gains for its cost. The root keeps cheap ladders from starving the widest gap.
func (l *ladder) promise() float64 {
	if l.finished {
		return 0
	}
	return cmp.Or(l.expected, usualGain) * l.gap() / math.Sqrt(l.seconds+taskSeconds) / math.Pow(2, float64(l.misses))
}

// climb spends the effort on the ladders, the most promising first, until their gaps are below enough.
// It calls adopted after each gain.
func (j *job) climb(ladders []*ladder, enough float64, adopted func()) {
	for j.mayGoOn() {
		var next *ladder
		best := 0.0
		for _, l := range ladders {
			// An untried ladder is priced first, since modes differ in cost by orders of magnitude.
			if l.seconds == 0 && l.task != nil && !l.finished && l.gap() > enough {
				if t := l.task(l.degree, l.setting); t != nil {
					l.seconds = t.seconds(typicalIterations)
				}
			}
			if promise := l.promise(); promise > best && l.gap() > enough {
				next, best = l, promise
			}
		}
		if next == nil {
			return
		}
		if chain := j.rung(next); chain != nil {
			j.chain = chain
			adopted()
		}
	}
}

// rung tries a ladder's next degree, and returns the best chain that gains, or nil.
func (j *job) rung(l *ladder) *check.Chain {
	if l.own != nil {
		return j.ownRung(l)
	}
	first := l.task(l.degree, l.setting)
	if first == nil {
		l.finished = true
		return nil
	}
	l.degree = first.plan.Degree
	best := j.try(l, []float64{l.setting}, []*task{first})
	// The first solution is sought among settings that lie far apart. From there the slope shows the way.
	if !l.fixed && l.last.task == nil {
		best = j.scan(l, best)
	}
	if !l.learn(best, j.Region.Time < 0) {
		l.degree = j.degreeAfter(l.degree, first.seconds(typicalIterations))
	}
	l.seconds, l.finished = 0, l.misses >= mostMisses && !l.isNeeded || l.degree == 0
	if best.gain > 0 {
		return best.chain
	}
	return nil
}

// learn takes note of the best try of a rung. It reports whether the rung is worth another, at the new setting.
func (l *ladder) learn(best try, hasSlope bool) (again bool) {
	if best.task == nil {
		if l.misses += 2; l.last.task != nil {
			l.setting = l.last.setting
		}
		return false
	}
	const nearing, farMove, poorGain = 0.6, 0.5, 0.3
	before := l.last
	if l.last, l.setting = best, best.setting; !l.fixed && hasSlope {
		l.move = l.nextMove(best.task, before.task == nil)
		l.setting += l.move
		again = math.Abs(l.move) > farMove && best.gain < poorGain && !l.isRepeating
	}
	l.isRepeating, l.expected = again, max(2*slightGain, min(best.gain, usualGain))
	switch loss := best.task.objective; {
	case before.task != nil && best.task.aim.Samples != nil && 1 < loss && loss < nearing*before.task.objective:
		l.misses, l.expected = 0, usualGain // its loss is falling fast towards where it gains
	case best.gain > slightGain:
		l.misses = 0
	case best.gain > 0 && best.gain < slightGain/30: // it has converged
		l.misses += 2
	case !again:
		l.misses++
	}
	return again
}

// nextMove returns the change of the setting that a task's slope asks for. A loss is flat far from its least, and has
// a sharp notch there, so a steep slope asks for a short move. A bound has no natural zero, so only its sign tells.
func (l *ladder) nextMove(t *task, isFirst bool) float64 {
	const flat, reach, longest = 0.01, 0.6, 0.7
	length := min(longest, reach/math.Abs(t.slope), 2*math.Abs(t.slope))
	switch {
	case !isFinite(t.slope) || t.slope == 0 || t.aim.Samples != nil && math.Abs(t.slope) < flat:
		return 0
	case t.aim.Samples == nil:
		length = longest / 3
	case isFirst:
		length = min(length, longest/2) // the scan has bracketed it
	}
	if t.slope*l.move > 0 {
		length = min(length, math.Abs(l.move)/2)
	}
	return -math.Copysign(length, t.slope)
}

func (j *job) ownRung(l *ladder) *check.Chain {
	spent := j.spent
	chain := l.own(l.degree)
	if l.misses += 2; chain != nil {
		l.misses = 0
	}
	l.seconds, l.degree = j.spent-spent, j.degreeAfter(l.degree, 1)
	l.finished = l.misses >= mostMisses || l.degree == 0
	return chain
}

// A try is what came of one setting. Its task is nil if that was nothing.
type try struct {
	task          *task
	chain         *check.Chain
	setting, gain float64
}

// beats prefers the greater gain. Where there is none yet, the objective still tells which way to go.
func (t try) beats(other try) bool {
	if t.task == nil || other.task == nil || t.gain != other.gain {
		return t.task != nil && (other.task == nil || t.gain > other.gain)
	}
	sense := t.task.problem.Question.Sense()
	return sense*t.task.objective < sense*other.task.objective-1e-3*math.Abs(other.task.objective)
}

// try solves a ladder's tasks for some settings, planning them if they are not given, and returns the best.
func (j *job) try(l *ladder, settings []float64, tasks []*task) (best try) {
	for _, setting := range settings[len(tasks):] {
		tasks = append(tasks, l.task(l.degree, setting))
	}
	if slices.Contains(tasks, nil) || !j.affords(tasks) {
		return best
	}
	for k, chain := range j.attempt(tasks) {
		if chain == nil {
			continue
		}
		own := try{tasks[k], chain, settings[k], max(0, l.gain(chain))}
		if own.beats(best) {
			best = own
		}
	}
	return best
}

// scan tries the settings on both sides of a first one, and goes on in the direction that gains.
func (j *job) scan(l *ladder, best try) try {
	const mostMoves, enough = 3, 0.99
	centre, settings := l.setting, []float64{l.setting - 1, l.setting + 1}
	for move := 0; move <= mostMoves && best.gain < enough; move++ {
		switch next := j.try(l, settings, nil); {
		case next.beats(best):
			best, settings = next, []float64{next.setting + math.Copysign(1, next.setting-centre)}
		case best.task == nil && move == 0 && l.isAlone && l.misses == 0:
			settings = []float64{centre - 3, centre - 2, centre + 2}
		default:
			return best
		}
	}
	return best
}

// degreeAfter returns the next degree to try, or 0 past the highest. Cheap degrees are taken two at a time.
func (j *job) degreeAfter(degree int, seconds float64) int {
	highest := cmp.Or(j.Problem.Settings.Degree, highestDegree)
	switch {
	case degree >= highest:
		return 0
	case len(j.Problem.Dynamics) <= 2 && j.Region.Time < 0 || seconds < 3*taskSeconds && degree >= 8:
		return min(degree+4, highest)
	}
	return degree + 2
}
