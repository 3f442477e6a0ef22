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
	// base, if not nil, is the chain that each of its steps follows, in the place of the search's.
	base *check.Chain
	// own, if not nil, climbs a rung in the place of task and gain.
	own     func(degree int) *check.Chain
	isAlone bool // no other ladder can stand in for it
	decides bool // for a barrier: it answers the question

	degree   int
	setting  float64
	rungs    int
	misses   int     // rungs in a row that gained little
	seconds  float64 // of its last program
	finished bool
}

const (
	// highestDegree is where float64 gains little more.
	highestDegree = 32
	// slightGain is the share of its gap below which a rung has gained nothing.
	slightGain = 0.03
	mostMisses = 4
)

// promise is about what the next rung gains for its cost. The root keeps cheap ladders from starving the widest gap.
func (l *ladder) promise() float64 {
	if l.finished {
		return 0
	}
	return l.gap() / math.Sqrt(l.seconds+taskSeconds) / math.Pow(2, float64(l.misses))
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

// rung tries a ladder's next degree. While that is cheap it tries the neighbouring
// settings too, and goes on in the direction that gains. It returns the best chain, or nil.
func (j *job) rung(l *ladder) (best *check.Chain) {
	const cheap, mostMoves = 0.08, 3 // in seconds; in one direction
	if l.own != nil {
		spent := j.spent
		best = l.own(l.degree)
		l.seconds, l.degree = j.spent-spent, j.degreeAfter(l.degree, 1)
		if l.misses += 2; best != nil {
			l.misses = 0
		}
		l.finished = l.misses >= mostMisses || l.degree == 0
		return best
	}
	first := l.task(l.degree, l.setting)
	if first == nil {
		l.finished = true
		return nil
	}
	l.degree, l.seconds = first.plan.Degree, first.seconds(typicalIterations)
	tasks, settings, stride := []*task{first}, []float64{l.setting}, 1.0
	if l.rungs > 0 && l.misses == 0 {
		stride = 0.5
	}
	if !l.fixed && (l.rungs == 0 || l.seconds < tune("CHEAP", cheap)) {
		for _, setting := range []float64{l.setting - stride, l.setting + stride} {
			if t := l.task(l.degree, setting); t != nil {
				tasks, settings = append(tasks, t), append(settings, setting)
			}
		}
	}
	centre, gain, objective := l.setting, 0.0, math.Inf(1)
	for move := 0; j.affords(tasks); move++ {
		moved := false
		for k, chain := range j.attemptFrom(cmp.Or(l.base, j.chain), tasks) {
			if chain == nil {
				debug("   ", l.name, "degree", l.degree, "setting", settings[k], "none; its", tasks[k].iterations)
				continue
			}
			g := l.gain(chain)
			debug("   ", l.name, "degree", l.degree, "setting", settings[k], "gain", g, "obj", tasks[k].objective, "its", tasks[k].iterations, "cost", l.seconds)
			// Where nothing is gained yet, the objective still tells which way to go.
			if own := tasks[k].problem.Question.Sense() * tasks[k].objective; g > gain || gain == 0 && own < objective-1e-3*math.Abs(own) {
				l.setting, gain, objective, moved = settings[k], max(g, 0), own, true
				if g > 0 {
					best = chain
				}
			}
		}
		if math.IsInf(objective, 1) && move == 0 && len(tasks) > 1 {
			// With no solution to steer by, the settings further out are tried.
			settings = []float64{centre - 3*stride, centre - 2*stride, centre + 2*stride}
			if tasks = []*task{l.task(l.degree, settings[0]), l.task(l.degree, settings[1]), l.task(l.degree, settings[2])}; l.isAlone && !slices.Contains(tasks, nil) {
				continue
			}
		}
		if !moved || l.setting == centre || move == mostMoves || l.seconds > cheap && l.rungs > 0 {
			break
		}
		settings = []float64{l.setting + math.Copysign(stride, l.setting-centre)}
		if tasks = []*task{l.task(l.degree, settings[0])}; slices.Contains(tasks, nil) {
			break
		}
	}
	if l.misses++; gain > slightGain {
		l.misses = 0
	} else if best != nil && gain < slightGain/30 {
		l.misses++ // it has converged
	}
	l.rungs, l.degree = l.rungs+1, j.degreeAfter(l.degree, l.seconds)
	l.seconds = 0
	l.finished = l.misses == mostMisses || l.degree == 0
	if math.IsInf(objective, 1) {
		l.misses = min(l.misses+2, mostMisses-1) // no program had a solution
	}
	return best
}

// degreeAfter returns the next degree to try, or 0 past the highest. Cheap degrees are taken two at a time.
func (j *job) degreeAfter(degree int, seconds float64) int {
	highest := cmp.Or(j.Problem.Settings.Degree, highestDegree)
	switch {
	case degree >= highest:
		return 0
	case len(j.Problem.Dynamics) <= 2 && j.Region.Time < 0 || seconds < 2*taskSeconds && degree >= 8:
		return min(degree+4, highest)
	}
	return degree + 2
}
