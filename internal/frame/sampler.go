package frame

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"corral/internal/model"
	"corral/internal/poly"
)

// A sampler looks for the points of X, U and time at which the argument of one term is extreme.
// It moves only the variables that matter, and an angle by its sine's entry of a place.
type sampler struct {
	problem   *model.Problem
	term      *term
	variables []int
	ranges    [][2]float64
	sides     []func([]float64) float64
	starts    [][]float64 // places in the set
}

const (
	samples = 400
	// openReach stands for an open end.
	openReach = 100
)

// linked returns some variables with all that the constraints tie them to.
func (c *chooser) linked(variables []int) []int {
	variables = slices.Clone(variables)
	for count := 0; count < len(variables); {
		count = len(variables)
		for _, q := range c.problem.X.And(c.problem.Inputs).All() {
			if slices.ContainsFunc(variables, q.Holds) {
				variables = slices.Compact(slices.Sorted(slices.Values(append(variables, q.Variables()...))))
			}
		}
	}
	return variables
}

// newSampler finds no start where the variables obey an equation other than an angle's.
func (c *chooser) newSampler(t *term) *sampler {
	p := c.problem
	s := &sampler{problem: p, term: t, variables: c.linked(t.plain)}
	set, equations := p.X.And(p.Inputs), 0
	for k, q := range set.All() {
		if isLinked := slices.ContainsFunc(s.variables, q.Holds); isLinked && k < len(set.Inequalities) {
			s.sides = append(s.sides, withSlack(q.Series()))
		} else if isLinked {
			equations++
		}
	}
	for _, i := range s.variables {
		values, _ := c.proved.Span(i)
		ends := [2]float64{toFloat(values.Lo), toFloat(values.Hi)}
		for side, end := range c.proved.Box[i] {
			if end == nil {
				ends[side] += float64(2*side-1) * openReach
			}
		}
		if p.Variables[i].Role == model.Sine {
			ends, equations = [2]float64{-math.Pi, math.Pi}, equations-1
		}
		s.ranges = append(s.ranges, ends)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range samples * (1 - min(equations, 1)) {
		var place []float64
		for _, ends := range s.ranges {
			place = append(place, ends[0]+random.Float64()*(ends[1]-ends[0]))
		}
		if s.holds(s.pointOf(place)) {
			s.starts = append(s.starts, place)
		}
	}
	return s
}

// withSlack evaluates a constraint so that rounding does not put a point of its edge outside.
func withSlack(q poly.Series) func([]float64) float64 {
	at, slack := q.Evaluator().At, 1e-14*max(slices.Max(q.Coefficients), -slices.Min(q.Coefficients))
	return func(point []float64) float64 { return at(point) + slack }
}

func (s *sampler) pointOf(place []float64) []float64 {
	point := make([]float64, len(s.problem.Variables))
	for k, i := range s.variables {
		switch s.problem.Variables[i].Role {
		case model.Sine:
			point[i], point[i+1] = math.Sincos(place[k])
		case model.Cosine:
		default:
			point[i] = place[k]
		}
	}
	return point
}

func (s *sampler) holds(point []float64) bool {
	return !slices.ContainsFunc(s.sides, func(side func([]float64) float64) bool { return side(point) < 0 })
}

// extreme returns a point at which sign times the argument is about greatest, or nil. It climbs from the best start.
func (s *sampler) extreme(sign float64) []float64 {
	const finest, mostMoves = 1e-12, 2000
	var best []float64
	highest := math.Inf(-1)
	try := func(place []float64) bool {
		point := s.pointOf(place)
		height := sign * s.term.argumentAt(point)
		if !(height > highest) || !s.holds(point) {
			return false
		}
		best, highest = place, height
		return true
	}
	for _, place := range s.starts {
		try(place)
	}
	if best == nil {
		return nil
	}
	for step, moves := 0.125, 0; step > finest && moves < mostMoves; {
		moved := false
		for k, ends := range s.ranges {
			for _, direction := range []float64{-1, 1} {
				place := slices.Clone(best)
				place[k] = max(ends[0], min(ends[1], place[k]+direction*step*(ends[1]-ends[0])))
				moved, moves = try(place) || moved, moves+1
			}
		}
		if !moved {
			step /= 2
		}
	}
	return s.pointOf(best)
}

// where returns a point of the set at which the argument has about a value, or nil.
// It halves the way between two points whose arguments lie on either side of that.
func (s *sampler) where(value float64, below, above []float64) []float64 {
	var middle []float64
	for range 60 {
		middle = slices.Clone(below)
		for _, i := range s.variables {
			if middle[i] = (below[i] + above[i]) / 2; s.problem.Variables[i].Role == model.Cosine {
				middle[i-1], middle[i] = math.Sincos(math.Atan2(middle[i-1], middle[i]))
			}
		}
		if s.term.argumentAt(middle) < value {
			below = middle
		} else {
			above = middle
		}
	}
	if !s.holds(middle) {
		return nil
	}
	return middle
}

// place writes a point, with what is negligible in its range as zero.
func (s *sampler) place(point []float64) string {
	const negligible = 1e-7
	var parts []string
	for k, i := range s.variables {
		v, x := s.problem.Variables[i], point[i]
		if v.Role == model.Sine {
			x = math.Atan2(x, point[i+1])
		}
		if math.Abs(x) < negligible*(s.ranges[k][1]-s.ranges[k][0]) {
			x = 0
		}
		if v.Role != model.Cosine {
			parts = append(parts, v.Name+" = "+shown(x))
		}
	}
	return strings.Join(parts, ", ")
}
