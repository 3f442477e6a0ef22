package orbit

import "math"

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// largest returns the largest magnitude in a, or NaN if a holds one.
func largest(a []float64) float64 {
	most := 0.0
	for _, x := range a {
		if x = math.Abs(x); x > most || math.IsNaN(x) {
			most = x
		}
	}
	return most
}

// distance returns the largest difference between entries of a and of b.
func distance(a, b []float64) float64 {
	most := 0.0
	for i, x := range a {
		if d := math.Abs(x - b[i]); d > most {
			most = d
		}
	}
	return most
}

// An lu factors a square matrix, stored by rows, with partial pivoting.
type lu struct {
	a      []float64
	pivots []int
}

func newLU(n int) lu { return lu{make([]float64, n*n), make([]int, n)} }

func (f lu) row(i int) []float64 { return f.a[i*len(f.pivots):][:len(f.pivots)] }

// factor overwrites the matrix with its factors. A singular matrix gives solutions that are not finite.
func (f lu) factor() {
	n := len(f.pivots)
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if math.Abs(f.a[i*n+k]) > math.Abs(f.a[pivot*n+k]) {
				pivot = i
			}
		}
		f.pivots[k] = pivot
		top, other := f.row(k), f.row(pivot)
		for j := k; j < n; j++ {
			top[j], other[j] = other[j], top[j]
		}
		for i := k + 1; i < n; i++ {
			row := f.row(i)
			if row[k] == 0 {
				continue
			}
			row[k] /= top[k]
			for j := k + 1; j < n; j++ {
				row[j] -= row[k] * top[j]
			}
		}
	}
}

// solve overwrites b with the solution of A x = b.
func (f lu) solve(b []float64) {
	n := len(f.pivots)
	for k, pivot := range f.pivots {
		b[k], b[pivot] = b[pivot], b[k]
		for i := k + 1; i < n; i++ {
			b[i] -= f.a[i*n+k] * b[k]
		}
	}
	for i := n - 1; i >= 0; i-- {
		row := f.row(i)
		b[i] = (b[i] - dot(row[i+1:], b[i+1:])) / row[i]
	}
}

// relativeDistance is distance, with each entry that is larger than 1 as its own unit.
func relativeDistance(a, b []float64) float64 {
	most := 0.0
	for i, x := range a {
		most = max(most, math.Abs(x-b[i])/max(1, math.Abs(x)))
	}
	return most
}
