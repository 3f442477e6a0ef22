package main

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"

	"corral/sdp/internal/dense"
)

// An operation takes cubes·n³ floating-point operations.
type operation struct {
	name          string
	cubes         float64
	corral, gonum func(*operands)
}

var operations = []operation{
	{"product", 2,
		func(o *operands) { o.Multiply(o.c, 1, o.a, dense.Plain, o.b, dense.Plain, 0) },
		func(o *operands) {
			blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, general(o.a), general(o.b), 0, general(o.c))
		}},
	{"update", 1,
		func(o *operands) { o.MultiplyLower(o.c, 1, o.a, dense.Transposed, o.a, dense.Plain, 0) },
		func(o *operands) { blas64.Syrk(blas.Trans, 1, general(o.a), 0, symmetric(o.c)) }},
	{"solve", 1,
		func(o *operands) { o.SolveLower(o.a, o.copyOf(o.b)) },
		func(o *operands) { blas64.Trsm(blas.Left, blas.NoTrans, 1, lower(o.a), general(o.copyOf(o.b))) }},
	{"cholesky", 1.0 / 3,
		func(o *operands) { o.Cholesky(o.copyOf(o.a)) },
		func(o *operands) { lapack64.Potrf(symmetric(o.copyOf(o.a))) }},
	{"eigen", 9,
		func(o *operands) { o.Eigen(o.copyOf(o.b), o.values) },
		func(o *operands) {
			lapack64.Syev(lapack.EVCompute, symmetric(o.copyOf(o.b)), o.values, o.work, len(o.work))
		}},
	{"extremes", 4.0 / 3,
		func(o *operands) { o.LeastEigenvalue(o.copyOf(o.b)) },
		func(o *operands) {
			lapack64.Syev(lapack.EVNone, symmetric(o.copyOf(o.b)), o.values, o.work, len(o.work))
		}},
}

// operands holds a positive definite a, a symmetric b, and room for results.
type operands struct {
	dense.Workspace
	a, b, c      dense.Matrix
	values, work []float64
}

func newOperands(n int) *operands {
	o := &operands{
		a:      dense.New(n, n),
		b:      dense.New(n, n),
		c:      dense.New(n, n),
		values: make([]float64, n),
		work:   make([]float64, 66*n),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range o.b.Data {
		o.b.Data[i] = 2*random.Float64() - 1
	}
	o.b.MirrorLower()
	o.a.CopyFrom(o.b)
	for i := range n {
		o.a.Row(i)[i] = float64(n)
	}
	return o
}

func (o *operands) copyOf(m dense.Matrix) dense.Matrix {
	copy(o.c.Data, m.Data)
	return o.c
}

func general(m dense.Matrix) blas64.General {
	return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data}
}

func symmetric(m dense.Matrix) blas64.Symmetric {
	return blas64.Symmetric{N: m.Rows, Stride: m.Stride, Data: m.Data, Uplo: blas.Lower}
}

func lower(m dense.Matrix) blas64.Triangular {
	return blas64.Triangular{N: m.Rows, Stride: m.Stride, Data: m.Data, Uplo: blas.Lower, Diag: blas.NonUnit}
}
