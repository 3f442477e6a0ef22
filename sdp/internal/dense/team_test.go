package dense

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
)

func TestTeamRunsEachTaskOnce(t *testing.T) {
	for _, team := range []*Team{nil, NewTeam(1), NewTeam(4)} {
		occupied := make([]atomic.Bool, team.Size())
		for round := range 300 {
			counts := make([]int, round%20)
			team.Run(len(counts), func(task, worker int) {
				if occupied[worker].Swap(true) {
					t.Errorf("worker %d has two tasks", worker)
				}
				team.Run(2, func(_, _ int) { counts[task]++ })
				occupied[worker].Store(false)
			})
			if slices.ContainsFunc(counts, func(n int) bool { return n != 2 }) {
				t.Fatalf("%d workers: counts %v", team.Size(), counts)
			}
		}
		team.Close()
	}
}

// exercise returns a function that runs every operation, and the matrix that they all feed.
func exercise(w *Workspace, n int) (run func(), result Matrix) {
	random := rand.New(rand.NewPCG(3, 4))
	a, l, values := randomSymmetric(random, n, float64(n)), New(n, n), make([]float64, n)
	result = New(n, n)
	return func() {
		w.MultiplyLower(l, 1, a, Transposed, a, Plain, 0)
		w.Cholesky(l)
		w.Multiply(result, 1, l, Plain, l, Transposed, 0)
		least := w.LeastEigenvalue(result)
		w.Eigen(result, values)
		w.SolveLower(l, result)
		Scale(least, result.Data)
	}, result
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	withKernels(t, func(t *testing.T, serial *Workspace, _ *rand.Rand) {
		const n = panelCols + chunkSize + 11
		run, want := exercise(serial, n)
		run()
		for _, threads := range []int{2, 7} {
			w := Workspace{Team: NewTeam(threads)}
			run, got := exercise(&w, n)
			run()
			w.Team.Close()
			expect(t, "with a team", got, want, 0)
		}
	})
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	var w Workspace
	for _, n := range []int{20, panelCols + 11} {
		run, _ := exercise(&w, n)
		if count := testing.AllocsPerRun(2, run); count > 0 {
			t.Errorf("order %d: %g allocations", n, count)
		}
	}
}
