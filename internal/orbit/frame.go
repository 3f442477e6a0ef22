package orbit

import (
	"math"
	"slices"

	framing "corral/internal/frame"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// GuessRanges returns, in the user's units, a range for each state that X does not bound.
// It takes them from the start set, the equilibria and a short simulation.
func GuessRanges(p *model.Problem, r *region.Region) [][2]float64 {
	const rounds = 2 // the second looks at the scale that the first found
	start := extent(framing.Ranges(r, p.Start))
	for i, ends := range start {
		if math.IsInf(ends[1]-ends[0], 0) {
			start[i] = [2]float64{math.Inf(1), math.Inf(-1)}
		}
	}
	ranges := start.tidied(r.Open)
	for range rounds {
		frame := slices.Clone(r.Frame)
		for _, i := range r.Open {
			low, high := ranges[i][0], ranges[i][1]
			frame[i] = region.Axis{Centre: poly.FromFloat(low/2 + high/2), Radius: poly.FromFloat(high/2 - low/2)}
		}
		seen := slices.Clone(start)
		New(p, frame).explore(seen)
		ranges = seen.tidied(r.Open)
	}
	return ranges
}

// An extent is the range of each variable over some points, in the user's units. An empty one has its ends reversed.
type extent [][2]float64

func (e extent) include(s *System, point []float64) {
	for i, y := range point[:s.States] {
		if x := s.Centre[i] + s.Radius[i]*y; !math.IsInf(x, 0) && !math.IsNaN(x) {
			e[i] = [2]float64{min(e[i][0], x), max(e[i][1], x)}
		}
	}
}

// explore widens e to the states that matter to the question.
func (s *System) explore(e extent) {
	const trajectories, steps = 12, 200
	fromStart := s.Problem.Question == model.Max || s.Problem.Question == model.Min
	if !fromStart {
		for _, point := range s.Equilibria() {
			e.include(s, point)
		}
	}
	for k, start := range s.Sample(s.Start, trajectories) {
		path := s.Trace(start, Course{Strategy: Strategy(k % s.Strategies()), Steps: steps, Tolerance: 1e-4,
			Spacing: 1})
		points := path.Points
		switch {
		case len(points) == 0 || path.End == Escaped || isRunningAway(path):
			continue
		case !fromStart && path.End == Settled:
			points = points[len(points)-1:]
		case !fromStart:
			points = points[len(points)/2:]
		}
		for _, point := range points {
			e.include(s, point)
		}
	}
}

// isRunningAway reports whether a path with no end in time is still growing by orders of magnitude.
func isRunningAway(path Path) bool {
	const growth = 100
	count := len(path.Points)
	return path.End == Exhausted && largest(path.Points[count-1]) > growth*max(1, largest(path.Points[count/2]))
}

// tidied returns a proper range for each of the given states. It is symmetric about 0 unless the
// state stays far from 0, since a shift can hide a symmetry and fills in sparse polynomials.
func (e extent) tidied(states []int) extent {
	const (
		offCentre  = 3    // radii from 0
		negligible = 1e-5 // as a share of the widest reach, or of the distance from 0
		noise      = 1e-8 // what is left of a state that settles at 0
	)
	reach := func(i int) float64 { return max(0, -e[i][0], e[i][1]) }
	widest := 0.0
	for _, i := range states {
		widest = max(widest, reach(i))
	}
	if widest < noise {
		widest = 1
	}
	ranges := make(extent, len(e))
	for _, i := range states {
		switch half := e[i][1]/2 - e[i][0]/2; {
		case reach(i) < max(noise, negligible*widest):
			ranges[i] = [2]float64{-widest, widest}
		case half > negligible*reach(i) && reach(i) > (offCentre+1)*half:
			ranges[i] = e[i]
		default:
			ranges[i] = [2]float64{-reach(i), reach(i)}
		}
	}
	return ranges
}
