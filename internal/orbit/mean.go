package orbit

import (
	"math"
	"slices"
)

// searchMean compares the equilibria with the trajectories that stay in X.
func (s *System) searchMean(budget int64) *Best {
	const starts, leastStarts, coarseSpacing, fineSpacing = 64, 4, 0.2, 0.03
	var tried []Best
	began := s.work
	for choice := range s.choices {
		for _, point := range s.equilibria(choice) {
			value := s.Observe(point)
			tried = append(tried, Best{Value: value, Start: point, Strategy: s.holding(choice),
				score: s.sense() * value})
		}
	}
	for k, start := range s.Sample(s.X, starts) {
		if k >= leastStarts && s.work-began > budget {
			break
		}
		if mean, stays := s.mean(start, Strategy(k%s.Strategies()), coarseSpacing); stays {
			tried = append(tried, mean)
		}
	}
	slices.SortStableFunc(tried, byScore)
	for _, best := range tried {
		if best.Time == 0 {
			return &best
		}
		if fine, stays := s.mean(best.Start, best.Strategy, fineSpacing); stays {
			fine.Doubt += math.Abs(fine.Value - best.Value)
			return &fine
		}
	}
	return nil
}

// holding returns the strategy that holds one of the inputs.
func (s *System) holding(choice int) Strategy {
	return Strategy(min(len(lookaheads)+choice, s.Strategies()-1))
}

// mean follows one trajectory until its mean stops drifting, and reports whether it does so in X.
// The mean of a transient says nothing of any long-time mean.
func (s *System) mean(start []float64, strategy Strategy, spacing float64) (best Best, settles bool) {
	const legs, firstSteps, drift = 3, 1200, 0.1 // the last is a share of the observable's range
	for leg := range legs {
		var times, values []float64
		last := slices.Clone(start)
		course := Course{Strategy: strategy, Steps: firstSteps << leg, Spacing: spacing}
		end := s.Follow(start, course, func(elapsed float64, point []float64) bool {
			times, values = append(times, elapsed), append(values, s.Observe(point))
			copy(last, point)
			return true
		})
		if end == Left || end == Escaped {
			break
		}
		total := times[len(times)-1]
		best = Best{Start: start, Time: total, Strategy: strategy, Value: values[len(values)-1]}
		best.Doubt = math.Abs(best.Value - values[len(values)*9/10])
		if end != Settled {
			best.Value = windowedMean(times, values, total/4, total)
			early := windowedMean(times, values, total/4, total*5/8)
			best.Doubt = math.Abs(early - windowedMean(times, values, total*5/8, total))
		}
		best.score = s.sense()*best.Value - best.Doubt
		from, _ := slices.BinarySearch(times, total*5/8)
		swing := slices.Max(values[from:]) - slices.Min(values[from:])
		if end == Settled || best.Doubt <= drift*swing+stillShare*math.Abs(best.Value) {
			return best, !math.IsNaN(best.score)
		}
		start = last
	}
	return Best{}, false
}

// stillShare is the drift, beside its size, of an observable that counts as constant.
const stillShare = 1e-6

// windowedMean averages under a smooth window, which converges much faster than a plain mean on a periodic orbit.
func windowedMean(times, values []float64, from, to float64) float64 {
	sum, weights := 0.0, 0.0
	for k := 1; k+1 < len(times); k++ {
		if x := (times[k] - from) / (to - from); x > 0 && x < 1 {
			weight := x * x * (1 - x) * (1 - x) * (times[k+1] - times[k-1])
			sum, weights = sum+weight*values[k], weights+weight
		}
	}
	return sum / weights
}
