package search

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
)

// A ladder is a line of programs of rising degree, which one number tunes: a discount, or the size of a weight.
type ladder struct {
	name string
	// task returns the program of a rung, or nil. The setting counts factors of 3 from the natural one.
	task func(degree int, setting float64) *task
	// gap is the share of the answer that the ladder may yet gain.
	gap func() float64
	// gain is the share of that which a chain closes.
	gain  func(*check.Chain) float64
	fixed bool // it has no setting
	// own, if not nil, climbs a rung in the place of task and gain.
	own      func(degree int) *check.Chain
	isNeeded bool // there is no answer without it
	isAlone  bool // no other ladder can stand in for it
	decides  bool // for a barrier: it answers the question

	degree     int
	setting    float64
	hasSolved  bool
	solvedAt   float64 // the last setting that had a solution
	lastGain   float64
	move       float64 // the last change of its setting
	wasRetuned bool    // its last rung is tried again
	misses     int     // rungs in a row that gained little
	seconds    float64 // of its next program, once that is priced
	finished   bool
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
	share := usualGain
	if l.hasSolved {
		share = max(2*slightGain, min(l.lastGain, usualGain))
	}
	return share * l.gap() / math.Sqrt(l.seconds+taskSeconds) / math.Pow(2, float64(l.misses))
}

// climb spends the effort on the ladders, the most promising first, until their gaps are below enough.
// It calls adopted after each gain.
func (j *job) climb(ladders []*ladder, enough float64, adopted func()) {
	for !j.stopped && !j.exhausted {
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
	if !l.fixed && !l.hasSolved {
		best = j.scan(l, best)
	}
	isRetuned, isFirst := false, !l.hasSolved
	if best.task != nil {
		l.setting, l.solvedAt, l.hasSolved = best.setting, best.setting, true
		// A loss is flat far from its least, and has a sharp notch there. So a steep slope asks for a short move.
		const flat, reach, longestMove, farMove = 0.01, 0.6, 0.8, 0.7
		slope := best.task.slope
		move := -math.Copysign(min(longestMove, reach/math.Abs(slope)), slope)
		if best.task.aim.Samples == nil {
			move = -math.Copysign(longestMove/3, slope) // a bound has no natural zero, so only the sign tells
		}
		if best.task.aim.Samples != nil && math.Abs(slope) < flat || slope == 0 {
			move = 0
		} else if move*l.move < 0 {
			move = math.Copysign(min(math.Abs(move), math.Abs(l.move)/2), move)
		}
		l.move = move
		if !l.fixed && j.Region.Time < 0 && isFinite(move) {
			l.setting, isRetuned = l.setting+move, math.Abs(move) > farMove && !l.wasRetuned && best.gain < 0.3 && !isFirst
		}
	} else if l.hasSolved {
		l.setting = l.solvedAt
	}
	switch l.lastGain = best.gain; {
	case best.gain > slightGain:
		l.misses = 0
	case best.task == nil || best.gain > 0 && best.gain < slightGain/30: // it has no solution, or has converged
		l.misses += 2
	case !isRetuned:
		l.misses++
	}
	if l.wasRetuned = isRetuned; !isRetuned {
		l.degree = j.degreeAfter(l.degree, first.seconds(typicalIterations))
	}
	l.seconds, l.finished = 0, l.misses >= mostMisses && !l.isNeeded || l.degree == 0
	if best.gain > 0 {
		return best.chain
	}
	return nil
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
			debug("   ", l.name, "degree", l.degree, "setting", settings[k], "none; its", tasks[k].iterations)
			continue
		}
		own := try{tasks[k], chain, settings[k], max(0, l.gain(chain))}
		debug("   ", l.name, "degree", l.degree, "setting", settings[k], "gain", own.gain, "obj", tasks[k].objective, "slope", tasks[k].slope, "its", tasks[k].iterations, "cost", tasks[k].seconds(25))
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
