package orbit

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/model"
)

// A Best is the trajectory that came nearest to the answer of a question about an observable.
type Best struct {
	Value float64 // its extreme value, or its mean
	// Doubt is about how far Value may lie from the trajectory's true value.
	Doubt    float64
	Start    []float64
	Time     float64 // when it takes its extreme value, or how long it was followed for its mean
	Strategy Strategy

	score float64 // what the search makes large
}

func (s *System) sense() float64 { return s.Problem.Question.Sense() }

// Search looks for the best trajectory, with about budget multiplications. It returns nil where it finds none.
func (s *System) Search(budget int64) *Best {
	switch p := s.Problem; {
	case p.Question.Traits().Answer == model.AMean:
		return s.searchMean(budget)
	case p.IsStatic:
		return s.BestPoint(budget)
	case p.OverAttractor:
		return s.searchAttractor(budget)
	}
	return s.searchPeak(budget)
}

// searchPeak tries starts spread over the start set, then climbs from the best few.
func (s *System) searchPeak(budget int64) *Best {
	const starts, leastStarts, climbs = 64, 8, 2
	var tried []Best
	began := s.work
	for k, start := range s.Sample(s.Start, starts) {
		if k >= leastStarts && s.work-began > budget/2 {
			break
		}
		course := Course{Strategy: Strategy(k % s.Strategies()), Steps: 300, Tolerance: 1e-5, Spacing: 0.05}
		tried = append(tried, s.peak(start, course))
	}
	if len(tried) == 0 {
		return nil
	}
	slices.SortStableFunc(tried, byScore)
	tried = tried[:min(climbs, len(tried))]
	for k := range tried {
		tried[k] = s.climb(tried[k], s.Start, budget/2/climbs, func(start []float64, best Best) Best {
			return s.peak(start, Course{Strategy: best.Strategy, Steps: 300, Spacing: 0.01, Duration: s.past(best)})
		})
	}
	best := slices.MinFunc(tried, byScore)
	coarse := s.peak(best.Start, Course{Strategy: best.Strategy, Steps: 1000, Tolerance: 1e-7, Spacing: 1e-3,
		Duration: s.past(best)})
	best = s.peak(best.Start, Course{Strategy: best.Strategy, Steps: 3000, Tolerance: 1e-9, Spacing: 1e-3,
		Duration: s.past(best)})
	best.Doubt = math.Abs(best.Value - coarse.Value)
	return &best
}

func byScore(a, b Best) int { return cmp.Compare(b.score, a.score) }

// past returns a duration that takes a trajectory near best's well past its peak.
func (s *System) past(best Best) float64 { return 1.5*best.Time + s.Pace() }

// peak follows one trajectory for its extreme value.
func (s *System) peak(start []float64, course Course) Best {
	// Where the observable only falls, and is level on the start set, every start has the same
	// peak. A little of the first fall in the score leads the search to where it rises instead.
	const hint = 1e-3
	sense := s.sense()
	best, firstFall := Best{Start: start, Strategy: course.Strategy, score: math.Inf(-1)}, 0.0
	visited := 0
	s.Follow(start, course, func(elapsed float64, point []float64) bool {
		value := s.Observe(point)
		if sense*value > best.score {
			best.Value, best.Time, best.score = value, elapsed, sense*value
		} else if visited == 1 && elapsed > 0 {
			firstFall = (sense*value - best.score) * s.pace / elapsed
		}
		visited++
		return true
	})
	if best.Time == 0 {
		best.score += hint * firstFall
	}
	return best
}

// climb improves a start by random steps within a set, which grow after a gain and shrink after a loss.
// rate scores a start, and is told of the best so far.
func (s *System) climb(best Best, set *Set, budget int64, rate func(start []float64, best Best) Best) Best {
	const firstStride, lastStride, grow, shrink, mostTries = 0.1, 1e-5, 1.5, 0.9, 5000
	random, began := newRandom(), s.work
	best = rate(best.Start, best)
	for stride, tries := firstStride, 0; stride > lastStride && tries < mostTries && s.work-began < budget; tries++ {
		start := slices.Clone(best.Start)
		for i := range s.States {
			start[i] += stride * random.NormFloat64()
		}
		stride *= shrink
		if !s.project(start, set) {
			continue
		}
		if next := rate(start, best); next.score > best.score {
			best, stride = next, min(1, stride*grow/shrink)
		}
	}
	return best
}

// BestPoint looks for the point of X with the largest value of the observable, or the smallest if that is what the
// question asks for. A bound has to beat that to say anything of the dynamics. It is nil where X has no sample.
func (s *System) BestPoint(budget int64) *Best {
	const starts = 32
	rate := func(point []float64, _ Best) Best {
		value := s.Observe(point)
		return Best{Value: value, Start: point, score: s.sense() * value}
	}
	var tried []Best
	for k, point := range s.Sample(s.X, starts) {
		s.setInput(point, k%len(s.choices))
		s.setTime(point, s.Horizon*float64(k)/(starts-1))
		tried = append(tried, rate(point, Best{}))
	}
	if len(tried) == 0 {
		return nil
	}
	// Random steps are slow to reach a corner of many dimensions, and never move time.
	best, began := slices.MinFunc(tried, byScore), s.work
	for i := len(best.Start) - 1; i >= 0 && s.work-began < budget; i-- {
		if slices.Contains(s.inputs, i) {
			continue
		}
		for _, y := range [...]float64{-1, -0.5, 0, 0.5, 1} {
			point := slices.Clone(best.Start)
			if point[i] = y; s.project(point, s.X) {
				best = slices.MinFunc([]Best{best, rate(point, best)}, byScore)
			}
		}
	}
	return new(s.climb(best, s.X, budget, rate))
}
