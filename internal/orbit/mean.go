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
			tried = append(tried, Best{Value: value, Start: point, Strategy: s.holding(choice), score: s.sense() * value})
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

// mean follows one trajectory for its long-time mean, and reports whether it stays in X.
func (s *System) mean(start []float64, strategy Strategy, spacing float64) (best Best, stays bool) {
	var times, values []float64
	end := s.Follow(start, Course{Strategy: strategy, Steps: 1200, Spacing: spacing}, func(elapsed float64, point []float64) bool {
		times, values = append(times, elapsed), append(values, s.Observe(point))
		return true
	})
	if end == Left || end == Escaped {
		return Best{}, false
	}
	total := times[len(times)-1]
	best = Best{Start: start, Time: total, Strategy: strategy, Value: values[len(values)-1]}
	best.Doubt = math.Abs(best.Value - values[len(values)*3/4])
	if end != Settled {
		best.Value = windowedMean(times, values, total/4, total)
		best.Doubt = math.Abs(windowedMean(times, values, total/4, total*5/8) - windowedMean(times, values, total*5/8, total))
	}
	best.score = s.sense()*best.Value - best.Doubt
	return best, !math.IsNaN(best.score)
}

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
