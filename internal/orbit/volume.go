package orbit

import (
	"iter"
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// mostDraws limits a sampling, also where nearly every point is rejected.
const mostDraws = 100_000

// uniform yields points that are spread evenly over the enclosure, by its own measure. Each is valid until the next.
func (s *System) uniform(r *region.Region) iter.Seq[[]float64] {
	pieces := r.Enclosure.Pieces
	var solid []poly.Series
	for _, constraint := range r.Enclosing {
		if !constraint.IsEquation {
			solid = append(solid, constraint.Poly.Series())
		}
	}
	enclosing := &Set{compile(solid), len(solid), make([]float64, len(solid))}
	return func(yield func([]float64) bool) {
		spread, point := newLattice(s.States+len(pieces)), s.Origin()
		for range mostDraws {
			cube := spread.next()
			copy(point[:s.States], cube)
			for k, piece := range pieces {
				if piece.Shape == region.Sphere || piece.Shape == region.Angle {
					placeOnSphere(point, piece.Variables, 1)
				} else if piece.Shape == region.Ellipsoid && isUpright(r.X[piece.Constraint].Poly) {
					placeOnSphere(point, piece.Variables,
						math.Pow((1+cube[s.States+k])/2, 1/float64(len(piece.Variables))))
				}
			}
			s.work += int64(overheadPerState * s.States)
			if enclosing.Contains(point) && !yield(point) {
				return
			}
		}
	}
}

// isUpright reports whether an ellipsoid has only even terms, and so lies in the frame's unit ball.
func isUpright(ellipsoid poly.Poly) bool {
	return !slices.ContainsFunc(ellipsoid.Support(), func(m poly.Monomial) bool {
		for _, exponent := range m.Factors() {
			return exponent == 1
		}
		return false
	})
}

// placeOnSphere turns entries that are uniform on a cube into ones that are uniform on a sphere about 0.
func placeOnSphere(point []float64, variables []int, radius float64) {
	if len(variables) == 2 {
		sin, cos := math.Sincos(math.Pi * point[variables[0]])
		point[variables[0]], point[variables[1]] = radius*sin, radius*cos
		return
	}
	squares := 0.0
	for _, i := range variables {
		point[i] = math.Erfinv(point[i])
		squares += point[i] * point[i]
	}
	for _, i := range variables {
		point[i] *= radius / math.Sqrt(squares)
	}
}

// A Survey is what trajectories from sample points say of the set that a problem asks for.
type Survey struct {
	Samples int
	// Share estimates the set's part of the enclosure. With inputs it is low, since only a few are tried.
	Share float64
	// Known is false where simulation cannot tell: a map cannot be followed into the past,
	// and no trajectory is steered exactly onto a target that has an equation.
	Known bool
	// Leaving is the share of the trajectories from X that leave it.
	Leaving float64
}

// Survey follows trajectories from points of X, for about budget multiplications.
func (s *System) Survey(r *region.Region, budget int64) Survey {
	const leastTrajectories, mostTrajectories = 32, 20_000
	var survey Survey
	began, followed, members, leaving := s.work, 0, 0, 0
	for point := range s.uniform(r) {
		if survey.Samples++; !s.X.Contains(point) {
			continue
		}
		followed++
		switch {
		case !s.succeeds(point, false):
			leaving++
		case s.Problem.Question != model.Attractor || s.succeeds(point, true):
			members++
		}
		if followed >= mostTrajectories || followed >= leastTrajectories && s.work-began > budget {
			break
		}
	}
	if followed > 0 {
		survey.Share, survey.Leaving = float64(members)/float64(survey.Samples), float64(leaving)/float64(followed)
		survey.Known = !(s.Problem.IsMap && s.Problem.Question == model.Attractor) &&
			len(s.Problem.Target.Equations) == 0
	}
	return survey
}

// succeeds reports whether some strategy keeps the trajectory from a point in X and, for attraction, takes it to the
// target.
func (s *System) succeeds(start []float64, backward bool) bool {
	// "For ever" is this many steps: some dozens of turns of an oscillator.
	const stepsForEver, stepsToHorizon = 150, 2000
	attraction, anyTime := s.Problem.Question == model.Attraction, s.Problem.Settings.Arrival == model.AnyTime
	course := Course{Backward: backward, Steps: stepsForEver, Tolerance: 2e-4, Spacing: 0.15, roughExit: true}
	if attraction {
		course.Steps = stepsToHorizon
	}
	if attraction && anyTime {
		course.Spacing = 0.03 // a target may be small
	}
	for strategy := range min(s.Strategies(), len(lookaheads)) {
		arrived := false
		course.Strategy = Strategy(strategy)
		end := s.Follow(start, course, func(_ float64, point []float64) bool {
			arrived = attraction && s.Target.Contains(point)
			return !(arrived && anyTime)
		})
		if end != Left && end != Escaped && arrived == attraction {
			return true
		}
	}
	return false
}

// Shares are the parts of the enclosure that X and the two outer sets fill.
type Shares struct {
	X, V, W float64
	// True refines a survey's share, by its ratio to V on the survey's own points.
	True    float64
	Samples int
}

// Shares samples the sets where every v is at least 0 at time 0, and where every w is
// at least 1, with about budget multiplications.
func (s *System) Shares(r *region.Region, vs, ws []poly.Series, survey Survey, budget int64) Shares {
	const leastSamples = 256
	atLeast := func(level float64, list []poly.Series) func([]float64) float64 {
		evaluators, cost := make([]*poly.Evaluator, len(list)), 0
		for i, series := range list {
			evaluators[i] = series.Evaluator()
			cost += len(series.Monomials) * (2 + min(s.States, 4))
		}
		return func(point []float64) float64 {
			s.work += int64(cost)
			if slices.ContainsFunc(evaluators, func(e *poly.Evaluator) bool { return e.At(point) < level }) {
				return 0
			}
			return 1
		}
	}
	inV, inW, began := atLeast(0, vs), atLeast(1, ws), s.work
	x, v, w, surveyedV, samples := 0.0, 0.0, 0.0, 0.0, 0
	for point := range s.uniform(r) {
		if s.X.Contains(point) {
			x, v, w = x+1, v+inV(point), w+inW(point)
		}
		if samples++; samples == survey.Samples {
			surveyedV = v / float64(samples)
		}
		if samples >= leastSamples && s.work-began > budget {
			break
		}
	}
	count := float64(max(samples, 1))
	shares := Shares{X: x / count, V: v / count, W: w / count, True: survey.Share, Samples: samples}
	if surveyedV > 0 {
		shares.True *= shares.V / surveyedV
	}
	shares.True = min(shares.True, shares.V) // a trajectory outside the outer set leaves later than it was followed
	return shares
}
