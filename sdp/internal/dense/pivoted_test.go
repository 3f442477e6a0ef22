package dense

import (
	"math"
	"math/rand/v2"
	"testing"
)

func normal(random *rand.Rand, rows, cols int) Matrix {
	m := New(rows, cols)
	for i := range m.Data {
		m.Data[i] = random.NormFloat64()
	}
	return m
}

func TestPivotedCholeskyFindsTheRank(t *testing.T) {
	withKernels(t, func(t *testing.T, w *Workspace, random *rand.Rand) {
		for _, size := range [][2]int{{1, 1}, {7, 3}, {pivotCols, pivotCols}, {100, pivotCols}, {150, 131}} {
			n, rank := size[0], size[1]
			root, a, order := normal(random, n, rank), New(n, n), make([]int32, n)
			w.Multiply(a, 1, root, Plain, root, Transposed, 0)
			for i := range order {
				order[i] = int32(i)
			}
			l := a.clone()
			if got := w.PivotedCholesky(l, 1e-9, order); got != rank {
				t.Fatalf("order %d: found rank %d, want %d", n, got, rank)
			}
			for i := range n {
				for j := range i + 1 {
					if miss := Dot(l.Row(j)[:min(j+1, rank)], l.Row(i)) - *a.at(int(order[i]), int(order[j])); math.Abs(miss) > 1e-9 {
						t.Fatalf("order %d: L Lᵀ misses (%d, %d) by %g", n, i, j, miss)
					}
				}
			}
		}
	})
}

func TestDefiniteAndDivideByLower(t *testing.T) {
	withKernels(t, func(t *testing.T, w *Workspace, random *rand.Rand) {
		for _, n := range []int{1, 5, 2*bandRows + 1, panelCols + 1} {
			root, a := normal(random, n, 2*n), New(n, n)
			w.Multiply(a, 1, root, Plain, root, Transposed, 0)
			for shift, want := range map[float64]bool{0: true, w.LeastEigenvalue(a)*1.01 + 0.01: false} {
				shifted := a.clone()
				if shifted.AddToDiagonal(-shift); w.Definite(shifted) != want {
					t.Errorf("order %d, less %g: Definite is not %v", n, shift, want)
				}
			}
			w.Cholesky(a)
			b := normal(random, 3, n)
			x := b.clone()
			w.DivideByLower(a, x)
			if w.Multiply(b, 1, x, Plain, a, Plain, -1); !(Dot(b.Data, b.Data) < 1e-20) {
				t.Errorf("order %d: x L misses b by %g", n, math.Sqrt(Dot(b.Data, b.Data)))
			}
		}
	})
}
