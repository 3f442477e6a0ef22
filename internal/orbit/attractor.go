package orbit

import (
	"math"
	"slices"
)

// searchAttractor looks for the extreme value of the observable at the equilibria, and on the late parts of
// trajectories that stay in X. It returns nil where it finds neither.
func (s *System) searchAttractor(budget int64) *Best {
	const starts, leastStarts = 32, 4
	var tried []Best
	for _, point := range s.equilibria(0) {
		value := s.Observe(point)
		tried = append(tried, Best{Value: value, Start: point, Strategy: s.holding(0), score: s.sense() * value})
	}
	began := s.work
	for k, start := range s.Sample(s.X, starts) {
		if k >= leastStarts && s.work-began > budget {
			break
		}
		course := Course{Strategy: Strategy(k % s.Strategies()), Steps: 600, Tolerance: 1e-7, Spacing: 1}
		late, stays := s.settle(start, course)
		later, staysOn := s.settle(late, course)
		if stays && staysOn {
			course.Spacing = 0.005
			best := s.summit(later, course)
			best.Doubt = math.Abs(best.Value - s.summit(late, course).Value)
			tried = append(tried, best)
		}
	}
	if len(tried) == 0 {
		return nil
	}
	return new(slices.MinFunc(tried, byScore))
}

// summit returns the best point of a course itself, since a chaotic trajectory cannot be followed there again.
func (s *System) summit(start []float64, course Course) Best {
	best := Best{Start: slices.Clone(start), Strategy: course.Strategy, score: math.Inf(-1)}
	s.Follow(start, course, func(_ float64, point []float64) bool {
		if value := s.Observe(point); s.sense()*value > best.score {
			best.Value, best.score = value, s.sense()*value
			copy(best.Start, point)
		}
		return true
	})
	return best
}

// settle returns the last point of a course, and reports whether the trajectory stayed in X.
func (s *System) settle(start []float64, course Course) (last []float64, stays bool) {
	last = slices.Clone(start)
	end := s.Follow(start, course, func(_ float64, point []float64) bool {
		copy(last, point)
		return true
	})
	return last, end != Left && end != Escaped
}
