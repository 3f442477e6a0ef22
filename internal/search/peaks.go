package search

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/orbit"
	"corral/internal/region"
	"corral/internal/relax"
)

// A bundle is what simulation shows of the trajectories from the start set, in the search's frame.
type bundle struct {
	points, ends [][]float64
	leaves       bool // some trajectory leaves X
}

func (j *job) simulateStarts() (b bundle) {
	const starts = 60
	for k, start := range j.system.Sample(j.system.Start, starts) {
		course := orbit.Course{Strategy: orbit.Strategy(k % j.system.Strategies()), Steps: 300, Tolerance: 1e-5,
			Spacing: 0.1}
		path := j.system.Trace(start, course)
		if b.points = append(b.points, path.Points...); path.End == orbit.Left || path.End == orbit.Escaped {
			b.leaves = true
		} else {
			b.ends = append(b.ends, path.Points[len(path.Points)-1])
		}
	}
	j.spent += 4 * starts * trialSeconds * float64(len(j.Problem.Dynamics))
	return b
}

// tightenExtreme closes in on the largest value along the trajectories from a start set.
func (j *job) tightenExtreme() {
	if p := j.Problem; p.IsStatic || p.OverAttractor {
		j.tightenBound()
		return
	}
	if j.publish(); j.options.Draft != nil {
		return
	}
	j.reached = j.attained()
	b := j.simulateStarts()
	j.containInX(b)
	if j.gap() > sharpGap {
		j.cutByIntegrals(b)
	}
	if hull := j.hullOf(b.points); hull != nil && j.gap() > closedGap {
		j.measure()
		j.contractTowards(hull)
		j.rate = j.rateIn(hull.widened(0.1, 0.01))
	}
	ladders := j.relaxationLadders()
	if j.Region.Time < 0 {
		// The relaxation's bound covers every equilibrium in X. A barrier's need not.
		for _, s := range j.sinksOf(slices.Clone(b.ends)) {
			ladders = append(ladders, j.barrierLadder(s, nil, j.gap, j.gainOf))
		}
	}
	j.climb(ladders, sharpGap, j.publish)
}

// cutByIntegrals confines each conserved quantity to its values on the start set. That may shut X too.
func (j *job) cutByIntegrals(b bundle) {
	signed := j.signedIntegrals()
	for _, h := range signed {
		if j.mayStayInX(b) {
			shut := check.Step{Argument: check.ByBarrier, Within: &check.Within{}}
			j.chain = cmp.Or(j.levelSet(h, j.chain.Problem, shut), j.chain)
		}
	}
	for _, h := range signed {
		j.chain = cmp.Or(j.levelSet(h, j.chain.Domain, check.Step{Argument: check.ByBarrier}), j.chain)
	}
}

// mayStayInX reports whether it is worth trying to show that no trajectory from the start set leaves X.
func (j *job) mayStayInX(b bundle) bool { return !b.leaves && !j.chain.Contained && j.Region.StartInX }

// containInX tries to show that no trajectory from the start set leaves X, where none seems to.
func (j *job) containInX(b bundle) {
	if !j.mayStayInX(b) {
		return
	}
	const rungs, mostSeconds = 2, 0.3
	isContained := func(chain *check.Chain) float64 { return 1 }
	for _, s := range append([]*sink{nil}, j.sinksOf(slices.Clone(b.ends))...) {
		l := j.barrierLadder(s, &check.Within{}, nil, isContained)
		l.degree = min(l.degree, 6)
		for range rungs {
			if t := l.task(l.degree, l.setting); t == nil || l.finished || t.seconds(typicalIterations) > mostSeconds {
				break
			}
			if chain := j.rung(l); chain != nil {
				j.chain, j.firstDomain = chain, chain.Domain
				return
			}
		}
		if j.Region.Time >= 0 {
			return
		}
	}
}

// barrierLadder seeks a barrier whose weight suits a sink. It answers the question or, with a within, shuts
// the exits of X.
func (j *job) barrierLadder(s *sink, within *check.Within, gap func() float64,
	gain func(*check.Chain) float64) *ladder {
	l := &ladder{degree: j.firstDegree() - 2, setting: -1, gap: gap, gain: gain}
	l.task = func(degree int, setting float64) *task {
		p := j.chain.Domain
		if within != nil {
			p = j.chain.Problem
		}
		return newFramedTask(p, max(degree, 4), func(frame []region.Axis) (relax.Aim, bool) {
			step := check.Step{Argument: check.ByBarrier, Within: within}
			if j.weight(&step, s, frame, j.rate*math.Pow(3, setting)); j.Region.Time >= 0 {
				step.Lambda, step.Weight = max(-1, (setting+1)*2/j.system.Horizon), nil
			}
			return relax.Aim{Step: step, Decides: within == nil}, true
		})
	}
	return l
}
