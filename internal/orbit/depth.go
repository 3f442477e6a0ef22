package orbit

import (
	"math"
	"slices"
)

// DepthIn returns how far into a set a trajectory gets while it is in X, by the slack of the set's tightest
// constraint. That is negative if it stays outside. For a map, the first state outside X counts too.
func (s *System) DepthIn(set *Set, start []float64, strategy Strategy) float64 {
	depth, last := math.Inf(-1), slices.Clone(start)
	course := Course{Strategy: strategy, Steps: 300, Tolerance: 1e-7, Spacing: 0.01}
	end := s.Follow(start, course, func(_ float64, point []float64) bool {
		depth = max(depth, set.margin(point))
		copy(last, point)
		return true
	})
	if end == Left && s.Problem.IsMap {
		next := slices.Clone(last)
		s.Field(next, last)
		depth = max(depth, set.margin(next))
	}
	return depth
}

// Project moves a point onto the part of a set that is in X, and reports whether it got there.
func (s *System) Project(point []float64, set *Set) bool { return s.project(point, set) }
