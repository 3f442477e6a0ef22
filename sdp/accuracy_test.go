package sdp

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// movedSolver returns a solver after a few iterations, where its scaling is nothing special.
func movedSolver(p *Problem) *solver {
	l := newLayout(p)
	fed := l.fedRows(len(p.RHS))
	free := eliminate(p.Free, fed, l.findSamples(p.Free, fed))
	s := newSolver(p, free, newCone(l, free.nullSpace(p.RHS, fed), 1), Options{Tolerance: 1e-8})
	for range 3 {
		s.measure()
		s.advance()
	}
	return s
}

// Refinement would hide a wrong Schur matrix, so this asks for M⁻¹ itself.
func TestBothFactorsInvertTheOperator(t *testing.T) {
	problems := map[string]*Problem{"samples": withHinge(randomProblem(2, shapes["spread and free"]), 100, 9)}
	for _, name := range []string{"one block", "crowded slots", "linear only", "spread and free", "wider than one panel"} {
		problems[name] = randomProblem(2, shapes[name])
	}
	for name, p := range problems {
		s := movedSolver(p)
		random := rand.New(rand.NewPCG(1, 2))
		want, got, lifted := make([]float64, s.space.size), make([]float64, s.space.size), s.newPoint()
		for i := range want {
			want[i] = random.NormFloat64()
		}
		clear(s.space.pivotsIn(want))
		for _, method := range []string{"Cholesky", "orthogonal"} {
			if method == "orthogonal" {
				s.measure()
				s.advance()
				s.normal.sharpen(1)
				s.normal.orthogonal.floor = 0.5 // so that there are weak vectors
			}
			s.normal.factor()
			s.applyAdjoint(lifted, want)
			s.apply(got, lifted)
			s.normal.solve(got)
			if miss := floats.Distance(got, want, math.Inf(1)); !(miss < 1e-7) {
				t.Errorf("%s, %s: M⁻¹M t misses t by %g", name, method, miss)
			}
		}
	}
}

// shiftedLegendre asks for the least integral over [0, 1] of a square p² of the given
// degree with p(1) = 1, in monomials. The cost is a Hilbert matrix, and the optimum is 1/n².
func shiftedLegendre(n int32) *Problem {
	gram := Block{Size: int(n)}
	p := &Problem{RHS: make([]float64, 2*n)}
	for i := range n {
		for j := range i + 1 {
			gram.Entries = append(gram.Entries, Entry{i + j, i, j, 1})
		}
	}
	for k := range 2*n - 1 {
		p.Free = append(p.Free, FreeVariable{Column: []Weight{{k, -1}, {2*n - 1, 1}}, Cost: 1 / float64(k+1)})
	}
	p.RHS[2*n-1], p.Groups = 1, []Group{{Blocks: []Block{gram}}}
	return p
}

func TestAnIllConditionedProblemReachesItsOptimum(t *testing.T) {
	result := solved(t, shiftedLegendre(8), Options{})
	if miss := math.Abs(result.PrimalObjective*64 - 1); miss > 1e-4 || result.Status == Failed {
		t.Errorf("status %q, with an objective that is off by %g", result.Status, miss)
	}
}

func TestAStartFarTooSmallIsLeft(t *testing.T) {
	p := randomProblem(1, shapes["spread and free"])
	for _, b := range allBlocks(p) {
		b.Start = make([]float64, b.Size*b.Size)
		for i := range b.Size {
			b.Start[i*(b.Size+1)] = 1
		}
		for k := range b.Cost {
			b.Cost[k].Value *= 1e7
		}
	}
	for k := range p.Free {
		p.Free[k].Cost *= 1e7
	}
	floats.Scale(1e7, p.RHS)
	if result := solved(t, p, Options{}); result.Status != Optimal {
		t.Errorf("status %q after %+v", result.Status, result.Progress)
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	var memory runtime.MemStats
	counts := make([]uint64, 0, 200)
	solved(t, randomProblem(1, shapes["wider than one panel"]), Options{Threads: 1, Observe: func(*Iterate) bool {
		runtime.ReadMemStats(&memory)
		counts = append(counts, memory.Mallocs)
		return true
	}})
	// The first iterations size the workspaces. The runtime may allocate now and then.
	quiet := 0
	for k := 3; k < len(counts); k++ {
		if counts[k] == counts[k-1] {
			quiet++
		}
	}
	if 2*quiet <= len(counts)-3 {
		t.Errorf("allocations so far, by iteration: %v", counts)
	}
}

func TestASmallWeightInAWideColumnIsKept(t *testing.T) {
	e := eliminate([]FreeVariable{{Column: []Weight{{0, 1e13}, {1, 1}}}}, []bool{true, true}, []bool{false, false})
	u, missed := make([]float64, 1), []float64{3e13, 3}
	if e.recoverFree(u, missed); u[0] != 3 || missed[1] != 0 {
		t.Errorf("u = %v misses %v", u, missed)
	}
}

// The least x with x = 10⁻⁶ + y, for x, y ≥ 0.
func TestASmallOptimumGetsDigitsOfItsOwn(t *testing.T) {
	p := &Problem{RHS: []float64{1e-6}, Groups: []Group{{Blocks: []Block{
		{Size: 1, Entries: []Entry{{Value: 1}}, Cost: []Entry{{Value: 1}}},
		{Size: 1, Entries: []Entry{{Value: -1}}},
	}}}}
	result := solved(t, p, Options{})
	if result.Status != Optimal || math.Abs(result.PrimalObjective/1e-6-1) > 2e-5 {
		t.Errorf("%s at %v", result.Status, result.PrimalObjective)
	}
}

// The least x with 10⁻¹²·x = 1 is large, and is no ray.
func TestATinyRowIsNotInfeasible(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		block := Block{Size: 1, Entries: []Entry{{Value: 1e-12}}, Cost: []Entry{{Value: sign}}}
		result := solved(t, &Problem{RHS: []float64{1}, Groups: []Group{{Blocks: []Block{block}}}}, Options{})
		if result.Status != Optimal || math.Abs(result.PrimalObjective/1e12-sign) > 1e-6 {
			t.Errorf("%s at %v", result.Status, result.PrimalObjective)
		}
	}
}
