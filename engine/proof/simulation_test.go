package proof_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/engine"
	"corral/engine/proof"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

// A simulator follows a problem in the user's units. It shares no code with the frame or the checker.
type simulator struct {
	*model.Problem
	random                   *rand.Rand
	field                    []*poly.Evaluator
	inX, inStart, inTarget   func([]float64) bool
	observable               *poly.Evaluator
	horizon, step, direction float64
}

func newSimulator(p *model.Problem, random *rand.Rand) *simulator {
	member := func(set model.Set) func([]float64) bool {
		var sides []*poly.Evaluator
		for _, q := range set.Inequalities {
			sides = append(sides, q.Series().Evaluator())
		}
		return func(x []float64) bool {
			return !slices.ContainsFunc(sides, func(e *poly.Evaluator) bool { return !(e.At(x) >= 0) })
		}
	}
	s := &simulator{
		Problem: p, random: random, inX: member(p.X), inStart: member(p.Start), inTarget: member(p.Target),
		observable: p.Observable.Series().Evaluator(), horizon: p.Settings.Horizon.Float(), step: 1.0 / 16, direction: 1,
	}
	for _, f := range p.Dynamics {
		s.field = append(s.field, f.Series().Evaluator())
	}
	if p.IsMap {
		s.step = 1
	}
	if strings.HasPrefix(string(p.Question), "min") {
		s.direction = -1
	}
	return s
}

// follow returns the points of a trajectory until it leaves X, and whether it lasted. Inputs switch at random.
func (s *simulator) follow(x []float64, duration float64) (path [][]float64, lasted bool) {
	for time := 0.0; s.inX(x); time += s.step {
		for i, v := range s.Variables {
			if v.Role == model.Time {
				x[i] = time
			} else if v.Role == model.Input && (time == 0 || s.random.Float64() < s.step) {
				x[i] = math.Copysign(inputSize, s.random.NormFloat64())
			}
		}
		if path = append(path, x); time >= duration {
			return path, true
		}
		x = s.next(x)
	}
	return path, false
}

// next takes one step of the map, or of the classical Runge–Kutta method.
func (s *simulator) next(x []float64) []float64 {
	next, stage := slices.Clone(x), slices.Clone(x)
	for k, weight := range []float64{1, 2, 2, 1} {
		at := slices.Clone(stage)
		for i, f := range s.field {
			rate := f.At(at)
			if next[i] += s.step * weight * rate / 6; s.IsMap {
				next[i] = rate
			}
			stage[i] = x[i] + s.step*rate*[]float64{0.5, 0.5, 1, 0}[k]
		}
		if s.IsMap {
			break
		}
	}
	return next
}

const (
	inputSize = 0.1
	// longTime stands for ever: with the discounts here, what is left after it is below the tolerance.
	longTime  = 32
	tolerance = 1e-4
)

// witnesses returns states that the proved set must hold, or values that the bound must hold.
func (s *simulator) witnesses() (states [][]float64, values []float64) {
	for range 100 {
		start := make([]float64, len(s.Variables))
		start[0], start[1] = 2.5*s.random.Float64()-1, 2*s.random.Float64()-1
		if !s.inStart(start) {
			continue
		}
		duration := s.horizon
		if s.Question == model.Attractor {
			duration = 2 * longTime
		} else if duration == 0 {
			duration = longTime
		}
		path, lasted := s.follow(start, duration)
		switch s.Question {
		case model.Max, model.Min:
			for _, x := range path {
				values = append(values, s.direction*s.observable.At(x))
			}
		case model.Attraction:
			if lasted && s.inTarget(path[len(path)-1]) || s.Settings.Arrival == model.AnyTime && slices.ContainsFunc(path, s.inTarget) {
				states = append(states, start)
			}
		case model.Invariant:
			if lasted {
				states = append(states, start)
			}
		default:
			if lasted {
				states, values = s.settled(path, states, values)
			}
		}
	}
	return states, values
}

// settled adds the middle of a long path, which has a long past and future, and the mean of a path that has come to rest.
func (s *simulator) settled(path, states [][]float64, values []float64) ([][]float64, []float64) {
	last, before := path[len(path)-1], path[len(path)-2]
	if s.Question == model.Attractor {
		return append(states, path[len(path)/2]), values
	}
	if math.Hypot(last[0]-before[0], last[1]-before[1]) < tolerance*s.step/10 {
		values = append(values, s.direction*s.observable.At(last))
	}
	return states, values
}

func randomSystem(random *rand.Rand, isMap, hasInput bool) string {
	sign, pull, text := "'", -1.0, "x in [-1, 1.5] | y in [-1, 1] | degree: 6"
	if isMap {
		sign, pull = "+", 0.2
	}
	for _, state := range []string{"x", "y"} {
		text += fmt.Sprintf(" | %s%s = %g %[1]s", state, sign, pull)
		for _, term := range []string{"0.3", "x", "y", "2 x^2", "2 x y", "2 y^2"} {
			text += fmt.Sprintf(" + (%.2f) * %s", 0.3*random.NormFloat64(), term)
		}
	}
	if hasInput {
		text += fmt.Sprintf(" + u | input: u in [-%g, %[1]g]", inputSize)
	}
	return text
}

// spoil makes a certificate wrong in the way that flatters it most, and roughens all its functions.
func spoil(c *proof.Certificate, random *rand.Rand) {
	for _, f := range c.Parts[0].Functions {
		for k, m := range f.Monomials {
			if f.Coefficients[k] += 1e-4 * random.NormFloat64(); m == poly.One {
				f.Coefficients[k] -= 3 * random.Float64()
			}
		}
	}
}

func TestNoTrajectoryContradictsAProof(t *testing.T) {
	random, trials := rand.New(rand.NewPCG(9, 10)), 6
	if testing.Short() {
		trials = 2
	}
	for _, question := range []string{
		"invariant | discount: 0.3", "attractor | discount: 0.5",
		"attraction | target: x^2 + y^2 <= 0.1 | horizon: 2", "attraction | target: x >= 0.5 | horizon: 1 | arrival: any",
		"max x - y | start: x^2 + y^2 <= 0.3 | horizon: 2", "min x y | start: x^2 + y^2 <= 0.3",
		"max mean x + y^2", "min mean y",
	} {
		tested := 0
		for trial := range trials {
			text := randomSystem(random, trial%2 == 1, trial >= 4) + " | find: " + question
			text += " | sparsity: " + []string{"symmetry", "term", "cliques"}[random.IntN(3)]
			result := attempt(t, text)
			p, err := notation.Parse([]byte(result.Problem))
			if err != nil {
				t.Fatal(err)
			}
			s := newSimulator(p, random)
			states, values := s.witnesses()
			tested += len(states) + len(values)
			if result.NoTrajectory && len(values) == 0 {
				continue
			}
			if result.Status != engine.Proved {
				t.Fatalf("%s: %s", text, result.Reason)
			}
			certificate := certificateOf(t, result)
			for round := range 3 {
				if err := s.contradiction(certificate, states, values); err != nil {
					t.Errorf("%s, spoilt %d times: %v", text, round, err)
				}
				spoil(certificate, random)
			}
		}
		if tested < 10 {
			t.Errorf("%s: only %d trajectories had anything to say", question, tested)
		}
	}
}

func (s *simulator) contradiction(c *proof.Certificate, states [][]float64, values []float64) error {
	verdict, err := proof.CheckText([]byte(s.Problem.Text), c)
	if err != nil {
		return err
	}
	if len(values) > 0 && slices.Max(values) > s.direction*verdict.Bound+tolerance {
		return fmt.Errorf("%v is past the bound %v", s.direction*slices.Max(values), verdict.Bound)
	}
	number := func(text string) float64 {
		exact, _ := new(big.Rat).SetString(text)
		x, _ := exact.Float64()
		return x
	}
	for _, f := range verdict.Parts[0].Functions {
		evaluator, least := poly.Series{Basis: c.Basis, Monomials: f.Monomials, Coefficients: f.Coefficients}.Evaluator(), 0.0
		if f.Name == "w" {
			least = 1
		}
		for _, x := range states {
			y := make([]float64, len(x))
			for i, axis := range c.Layout.Frame {
				y[i] = (x[i] - number(axis.Centre)) / number(axis.Radius)
			}
			if value := evaluator.At(y); value < least-tolerance {
				return fmt.Errorf("%s is %v at %v", f.Name, value, x)
			}
		}
	}
	return nil
}
