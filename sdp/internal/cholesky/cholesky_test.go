package cholesky

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"corral/sdp/internal/dense"
)

type structure struct {
	order   int
	cliques [][]int32
}

func interval(first, count int) (indices []int32) {
	for i := range count {
		indices = append(indices, int32(first+i))
	}
	return indices
}

// chain has cliques that overlap their neighbours by half, and all share the first three indices.
func chain(links, half int) structure {
	s := structure{order: 3 + (links+1)*half}
	for k := range links {
		s.cliques = append(s.cliques, append(interval(0, 3), interval(3+k*half, 2*half)...))
	}
	return s
}

func grid(side int) structure {
	s := structure{order: side * side}
	for k := range side * (side - 1) {
		if k%side > 0 {
			s.cliques = append(s.cliques, append(interval(k-1, 2), interval(k+side-1, 2)...))
		}
	}
	return s
}

func scattered(random *rand.Rand) structure {
	s, size := structure{order: 1 + random.IntN(300)}, 2+random.IntN(25)
	for range random.IntN(3*s.order/size + 1) {
		var clique []int32
		for range random.IntN(size + 1) {
			clique = append(clique, int32(random.IntN(s.order)))
		}
		slices.Sort(clique)
		s.cliques = append(s.cliques, slices.Compact(clique))
	}
	return s
}

// assemble sets m to the identity plus a random ggᵀ on each clique,
// and returns that matrix's diagonal and its product with x.
func assemble(m *Matrix, s structure, random *rand.Rand, x []float64) (diagonal, product []float64) {
	diagonal, product = slices.Repeat([]float64{1}, s.order), slices.Clone(x)
	m.Zero()
	for i := range int32(s.order) {
		m.Add(i, i, 1)
	}
	for k, clique := range s.cliques {
		if k%4 != 3 {
			clique = slices.SortedFunc(
				slices.Values(clique),
				func(i, j int32) int { return cmp.Compare(m.Position(i), m.Position(j)) },
			)
		}
		n, along := len(clique), 0.0
		g, element := make([]float64, n), dense.Over(slices.Repeat([]float64{math.NaN()}, n*n), n, n)
		for a, i := range clique {
			g[a] = random.NormFloat64()
			along += g[a] * x[i]
			for b := range a + 1 {
				element.Row(a)[b] = g[a] * g[b]
			}
		}
		for a, i := range clique {
			diagonal[i], product[i] = diagonal[i]+g[a]*g[a], product[i]+g[a]*along
		}
		m.AddElement(clique, element)
	}
	return diagonal, product
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestSolve(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	structures := []structure{
		{}, {order: 500}, chain(200, 3), chain(12, 40), grid(30),
		{widestNode + 30, [][]int32{interval(0, widestNode+30)}},
		{widestNode + 400, [][]int32{interval(0, widestNode+100), interval(widestNode+50, 350), {5, widestNode + 399}}},
	}
	for range 100 {
		structures = append(structures, scattered(random))
	}
	var w dense.Workspace
	for k, s := range structures {
		m, x, got := New(Analyze(s.order, s.cliques)), make([]float64, s.order), make([]float64, s.order)
		for i := range x {
			x[i] = random.NormFloat64()
		}
		for range 2 {
			diagonal, b := assemble(m, s, random, x)
			if m.Diagonal(got); !slices.EqualFunc(got, diagonal, near) {
				t.Fatalf("structure %d: wrong diagonal", k)
			}
			if small := m.Factor(&w, 1e-14); small != 0 {
				t.Fatalf("structure %d: %d small pivots", k, small)
			}
			if m.Solve(b); !slices.EqualFunc(b, x, near) {
				t.Fatalf("structure %d: wrong solution", k)
			}
		}
	}
}

func TestSmallPivots(t *testing.T) {
	s := chain(50, 10)
	m := New(Analyze(s.order, s.cliques))
	for i := range int32(s.order) {
		if i != 300 {
			m.Add(i, i, 4)
		}
	}
	m.Add(100, 101, 4)
	m.Add(200, 200, math.NaN())
	m.Factor(new(dense.Workspace), 1e-14)
	if got, want := slices.Sorted(slices.Values(m.Small())), []int32{101, 200, 300}; !slices.Equal(got, want) {
		t.Errorf("small pivots %v, want %v", got, want)
	}
	x := slices.Repeat([]float64{1}, s.order)
	if m.Solve(x); x[100] != 0.25 || x[101] != 0 || x[200] != 1 || x[300] != 1 {
		t.Errorf("got %g, %g, %g and %g", x[100], x[101], x[200], x[300])
	}
}

func TestFillIsSmall(t *testing.T) {
	const links, half = 1000, 30
	s, shuffle := chain(links, half), rand.New(rand.NewPCG(3, 4)).Perm(chain(links, half).order)
	for _, clique := range s.cliques {
		for k, i := range clique {
			clique[k] = int32(shuffle[i])
		}
	}
	if got, least := Analyze(s.order, s.cliques).Flops(), links*flops(half, half+3); got > 3*least {
		t.Errorf("a chain takes %g flops, and %g would do", got, least)
	}
	const side = 150
	if got, banded := Analyze(side*side, grid(side).cliques).Flops(), math.Pow(side, 4); got > banded/2 {
		t.Errorf("a grid takes %g flops, and %g as a band", got, banded)
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	s := grid(30)
	m, x, element := New(Analyze(s.order, s.cliques)), make([]float64, s.order), dense.New(4, 4)
	var w dense.Workspace
	count := testing.AllocsPerRun(2, func() {
		m.Zero()
		m.AddElement(s.cliques[0], element)
		m.Factor(&w, 0)
		m.Solve(x)
	})
	if count > 0 {
		t.Errorf("%g allocations", count)
	}
}
