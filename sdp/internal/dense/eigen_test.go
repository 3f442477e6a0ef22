package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// spectra returns symmetric matrices of the kinds that trouble eigensolvers.
func spectra(random *rand.Rand, n int) map[string]Matrix {
	base, column := randomSymmetric(random, n, 0), randomMatrix(random, n, 1)
	one := func(condition bool) float64 { return map[bool]float64{true: 1}[condition] }
	kinds := map[string]Matrix{}
	for name, entry := range map[string]func(i, j int) float64{
		"random":    func(i, j int) float64 { return *base.at(i, j) },
		"zero":      func(i, j int) float64 { return 0 },
		"huge":      func(i, j int) float64 { return 1e200 * *base.at(i, j) },
		"tiny":      func(i, j int) float64 { return 1e-200 * *base.at(i, j) },
		"cluster":   func(i, j int) float64 { return one(i == j) + 1e-13**base.at(i, j) },
		"rank one":  func(i, j int) float64 { return -*column.at(i, 0) * *column.at(j, 0) },
		"outlier":   func(i, j int) float64 { return 1e6*(*column.at(i, 0)**column.at(j, 0)) + *base.at(i, j) },
		"graded":    func(i, j int) float64 { return *base.at(i, j) * math.Pow(0.3, float64(i+j)) },
		"rising":    func(i, j int) float64 { return *base.at(i, j) * math.Pow(0.3, float64(2*n-i-j)) },
		"path":      func(i, j int) float64 { return one(i-j == 1 || j-i == 1) },
		"Wilkinson": func(i, j int) float64 { return one(i-j == 1 || j-i == 1) + one(i == j)*math.Abs(float64(i%21-10)) },
	} {
		kinds[name] = New(n, n)
		kinds[name].fill(entry)
	}
	return kinds
}

func TestEigen(t *testing.T) {
	withKernels(t, func(t *testing.T, w *Workspace, random *rand.Rand) {
		for _, n := range append([]int{2*rotationCols + 5}, edgeSizes...) {
			for name, a := range spectra(random, n) {
				z, values := randomMatrix(random, n, n), make([]float64, n)
				z.CopyFrom(a)
				if !w.Eigen(z, values) {
					t.Fatalf("%s, order %d: failed", name, n)
				}
				tolerance := 5e-16 * float64(n+4)
				expect(t, name+": ZZᵀ", oracle(z, Plain, z, Transposed), identity(n), tolerance)
				scaled := z.clone()
				scaled.fill(func(i, j int) float64 { return values[i] * *z.at(i, j) })
				norm := max(slices.Max(values), -slices.Min(values))
				expect(t, name+": ZᵀΛZ", oracle(z, Transposed, scaled, Plain), a, tolerance*norm)
			}
		}
	})
}

func TestLeastEigenvalue(t *testing.T) {
	withKernels(t, func(t *testing.T, w *Workspace, random *rand.Rand) {
		for _, n := range []int{1, 2, 3, 9, 30, lanczosSize - 1, lanczosSize} {
			for name, a := range spectra(random, n) {
				var reference mat.EigenSym
				if !reference.Factorize(mat.NewSymDense(n, a.Data), true) {
					t.Fatalf("%s, order %d: gonum failed", name, n)
				}
				values := reference.Values(nil)
				rounding := 1e-13 * max(-values[0], values[n-1])
				justBelow := func(got, want float64) bool {
					return got <= want+rounding && got >= want-rounding-extremeTolerance*max(1, math.Abs(want))
				}
				if low := w.LeastEigenvalue(a); !justBelow(low, values[0]) {
					t.Errorf("%s, order %d: got %g, want %g", name, n, low, values[0])
				}
			}
		}
	})
}

func TestEigenRefusesWhatIsNotFinite(t *testing.T) {
	var w Workspace
	for _, n := range []int{1, 5, lanczosSize} {
		for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
			a := identity(n)
			*a.at(n/2, n/2) = bad
			if smallest := w.LeastEigenvalue(a); w.Eigen(a.clone(), make([]float64, n)) || !math.IsNaN(smallest) {
				t.Errorf("order %d: accepted %g", n, bad)
			}
		}
	}
}
