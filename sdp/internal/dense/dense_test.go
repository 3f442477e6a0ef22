package dense

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

// edgeSizes lie on either side of the vectors, tiles and bands.
var edgeSizes = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 15, 16, 17, 23, 24, 25, 31, 33, 47, 49, 66}

// withKernels runs a test on each kernel, with a seeded generator.
func withKernels(t *testing.T, test func(t *testing.T, w *Workspace, random *rand.Rand)) {
	defer Use(Kernels()[0])
	for _, k := range Kernels() {
		Use(k)
		t.Run(k.String(), func(t *testing.T) { test(t, new(Workspace), rand.New(rand.NewPCG(1, 2))) })
	}
}

// fence surrounds every test matrix, and ruins any result that reads it.
const fence = 1e150

func randomMatrix(random *rand.Rand, rows, cols int) Matrix {
	all := New(rows+2, cols+3)
	for i := range all.Data {
		all.Data[i] = fence
	}
	m := all.View(1, 1, rows, cols)
	m.fill(func(_, _ int) float64 { return 2*random.Float64() - 1 })
	return m
}

func randomSymmetric(random *rand.Rand, n int, shift float64) Matrix {
	m := randomMatrix(random, n, n)
	m.fill(func(i, j int) float64 {
		if i == j {
			return *m.at(i, i) + shift
		}
		return *m.at(max(i, j), min(i, j))
	})
	return m
}

func (m Matrix) fill(entry func(i, j int) float64) {
	for i := range m.Rows {
		for j := range m.Cols {
			*m.at(i, j) = entry(i, j)
		}
	}
}

func (m Matrix) clone() Matrix {
	c := New(m.Rows, m.Cols)
	c.fill(func(i, j int) float64 { return *m.at(i, j) })
	return c
}

func (m Matrix) general() blas64.General {
	return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data}
}

func identity(n int) Matrix {
	m := New(n, n)
	for i := range n {
		*m.at(i, i) = 1
	}
	return m
}

// oracle returns op(a) op(b), by gonum.
func oracle(a Matrix, opA Op, b Matrix, opB Op) Matrix {
	ops := map[Op]blas.Transpose{Plain: blas.NoTrans, Transposed: blas.Trans}
	rows, _, _, _ := a.shape(opA)
	_, cols, _, _ := b.shape(opB)
	c := New(rows, cols)
	blas64.Gemm(ops[opA], ops[opB], 1, a.general(), b.general(), 0, c.general())
	return c
}

// expect compares two matrices, and checks that any fence after the rows of got still stands.
func expect(t *testing.T, what string, got, want Matrix, tolerance float64) {
	t.Helper()
	for i := range want.Rows {
		for j, v := range want.Row(i) {
			if !(math.Abs(*got.at(i, j)-v) <= tolerance) {
				t.Fatalf("%s, %d×%d: entry (%d, %d) is %g, want %g", what, want.Rows, want.Cols, i, j, *got.at(i, j), v)
			}
		}
	}
	for k, v := range got.Data {
		if got.Stride > got.Cols && (k%got.Stride >= got.Cols || k/got.Stride >= got.Rows) && v != fence {
			t.Fatalf("%s, %d×%d: wrote outside the matrix", what, want.Rows, want.Cols)
		}
	}
}

func TestCopies(t *testing.T) {
	withKernels(t, func(t *testing.T, _ *Workspace, random *rand.Rand) {
		for _, rows := range edgeSizes {
			cols := edgeSizes[random.IntN(len(edgeSizes))]
			a, same, flipped := randomMatrix(
				random,
				rows,
				cols,
			), randomMatrix(
				random,
				rows,
				cols,
			), randomMatrix(
				random,
				cols,
				rows,
			)
			same.CopyFrom(a)
			expect(t, "copy", same, a, 0)
			flipped.TransposeFrom(a)
			expect(t, "transpose", flipped, oracle(a, Transposed, identity(rows), Plain), 0)
			same.Zero()
			expect(t, "zero", same, New(rows, cols), 0)

			square, want := randomMatrix(random, rows, rows), New(rows, rows)
			want.fill(func(i, j int) float64 { return *square.at(max(i, j), min(i, j)) })
			square.MirrorLower()
			expect(t, "mirror", square, want, 0)
		}
	})
}

func TestVectors(t *testing.T) {
	withKernels(t, func(t *testing.T, _ *Workspace, random *rand.Rand) {
		for n := 1; n < 90; n++ {
			x, y := randomMatrix(random, 1, n), randomMatrix(random, 1, n)
			expect(t, "dot", Over([]float64{Dot(x.Row(0), y.Row(0))}, 1, 1), oracle(x, Plain, y, Transposed), 1e-13)

			want := New(1, n)
			want.fill(func(_, j int) float64 { return 3 * (y.Data[j] - 2*x.Data[j]) })
			Axpy(-2, x.Row(0), y.Row(0))
			Scale(3, y.Row(0))
			expect(t, "axpy and scale", y, want, 1e-14)

			want.fill(func(_, j int) float64 { return 3 * x.Data[j] * y.Data[j] })
			MultiplyEntries(y.Row(0), 3, x.Row(0), y.Row(0))
			expect(t, "entrywise product", y, want, 0)

			a, z := randomMatrix(random, 100-n, n), randomMatrix(random, 1, 100-n)
			a.Apply(z.Row(0), x.Row(0))
			expect(t, "apply", z, oracle(x, Plain, a, Transposed), 1e-13)
			y = oracle(z, Plain, a, Plain)
			a.AddTransposed(y.Data, -1, z.Row(0))
			expect(t, "add transposed", y, New(1, n), 1e-12)
		}
	})
}

func TestShortStoragePanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a matrix that runs past its storage reached a kernel")
		}
	}()
	new(Workspace).Multiply(Matrix{4, 4, 4, make([]float64, 15)}, 1, New(4, 4), Plain, New(4, 4), Plain, 0)
}
