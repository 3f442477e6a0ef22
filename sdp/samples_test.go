package sdp

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// withHinge adds the mean of max(0, 1 − a·u) + a·u/2 over random vectors a, which are zero after their first entries.
func withHinge(p *Problem, samples, entries int) *Problem {
	random := rand.New(rand.NewPCG(7, 7))
	var losses Group
	for range samples {
		row := int32(len(p.RHS))
		p.RHS = append(p.RHS, 1)
		for k := range p.Free[:entries] {
			a := random.NormFloat64()
			p.Free[k].Column = append(p.Free[k].Column, Weight{row, a})
			p.Free[k].Cost += a / float64(2*samples)
		}
		losses.Blocks = append(losses.Blocks,
			Block{Size: 1, Entries: []Entry{{Slot: row, Value: 1}}, Cost: []Entry{{Value: 1 / float64(samples)}}},
			Block{Size: 1, Entries: []Entry{{Slot: row, Value: -1}}})
	}
	p.Groups = append(p.Groups, losses)
	return p
}

// withTwin adds a free variable that repeats the first, at a multiple of its cost.
func withTwin(p *Problem, multiple float64) *Problem {
	p.Free = append(p.Free, FreeVariable{p.Free[0].Column, multiple * p.Free[0].Cost})
	return p
}

func TestSamplesStayOutOfTheSchurMatrix(t *testing.T) {
	base := func(free, bareRows int) *Problem {
		return randomProblem(3, shape{sizes: []int{9, 6, 1, 1}, rows: 40, free: free, perSlot: 2, bareRows: bareRows})
	}
	for name, p := range map[string]*Problem{
		"all free variables":      withHinge(base(12, 0), 300, 12),
		"some of them":            withHinge(base(12, 0), 300, 5),
		"rows that no cone feeds": withHinge(base(12, 3), 300, 12),
		"fewer than variables":    withHinge(base(30, 0), 26, 30),
		"a dependent variable":    withTwin(withHinge(base(12, 0), 100, 12), 1),
		"no other rows":           withHinge(&Problem{Free: make([]FreeVariable, 8)}, 200, 8),
		"every sample a pivot":    withHinge(&Problem{Free: make([]FreeVariable, 30)}, 25, 30),
	} {
		t.Run(name, func(t *testing.T) {
			result := solved(t, p, Options{Threads: 1})
			checkResult(t, p, result, Optimal)
			if !reflect.DeepEqual(result, solved(t, p, Options{Threads: 3})) {
				t.Error("the result depends on the threads")
			}
			if s := movedSolver(p); s.normal.compressor == nil || s.space.size-s.space.samples > 40+30 {
				t.Errorf("the Schur matrix has order %d", s.space.size-s.space.samples)
			}
		})
	}
	p := withTwin(withHinge(base(12, 0), 100, 12), 2)
	checkResult(t, p, solved(t, p, Options{}), DualInfeasible)
}

// A Gram matrix of the samples would lose what the small weights say.
func TestSamplesKeepTheirDigits(t *testing.T) {
	p := withHinge(&Problem{Free: make([]FreeVariable, 8)}, 200, 8)
	want := solved(t, p, Options{}).PrimalObjective
	if got := solved(t, p, Options{Tolerance: 1e-12}); got.Status != Optimal || math.Abs(got.PrimalObjective-want) > 1e-7 {
		t.Errorf("%s at %+v, want optimal at %g", got.Status, got.Progress, want)
	}
}
