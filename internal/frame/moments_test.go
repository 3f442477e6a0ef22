package frame

import (
	"math"
	"testing"

	"corral/internal/poly"
	"corral/internal/region"
)

// A chart maps the unit square onto an enclosure, in the user's units, and gives the density of its measure.
type chart func(s, t float64) (point []float64, density float64)

func TestMomentsAgreeWithQuadrature(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const turn = 2 * math.Pi
	ellipse := func(x, y, a, b, shear float64) chart {
		return func(r, t float64) ([]float64, float64) {
			sin, cos := math.Sincos(turn * t)
			return []float64{x + a*r*cos + shear*b*r*sin, y + b*r*sin}, turn * a * b * r
		}
	}
	for _, c := range []struct {
		text  string
		isX   bool
		chart chart
	}{
		{plane + "x in [1, 3] | y in [-pi, pi]", true, func(s, t float64) ([]float64, float64) {
			return []float64{1 + 2*s, turn * (t - 0.5)}, 2 * turn
		}},
		{plane + "x >= 0 | y >= 0 | x + y <= 1", false,
			func(s, t float64) ([]float64, float64) { return []float64{s, t}, 1 }},
		{plane + "x^2 + y^2 <= 1 | x >= 0", false,
			func(s, t float64) ([]float64, float64) { return []float64{s, 2*t - 1}, 2 }},
		{plane + "(x - 1)^2/2 + 9y^2 <= 1", true, ellipse(1, 0, math.Sqrt2, 1.0/3, 0)},
		{plane + "(x - pi)^2 + y^2 <= 1", true, ellipse(math.Pi, 0, 1, 1, 0)},
		{plane + "x^2 + y^2 <= 4 | x^2 + y^2 >= 1", false, ellipse(0, 0, 2, 2, 0)},
		{plane + "(x - 2y - 1)^2 + 4y^2 <= 1", true, ellipse(1, 0, 1, 0.5, 2)},
		{plane + "(x - 1)^2 + y^2 = 3", true, func(_, t float64) ([]float64, float64) {
			point, _ := ellipse(1, 0, 1, 1, 0)(math.Sqrt(3), t)
			return point, turn * math.Sqrt(3)
		}},
		{space + "x^2 + y^2 + z^2 = 2", true, func(s, t float64) ([]float64, float64) {
			z := math.Sqrt2 * (2*s - 1)
			point, _ := ellipse(0, 0, 1, 1, 0)(math.Sqrt(2-z*z), t)
			return append(point, z), 4 * turn
		}},
		{"angle: a | a' = w | w' = -sin(a) | w in [0, 3]", true, func(s, t float64) ([]float64, float64) {
			return []float64{math.Sin(turn * t), math.Cos(turn * t), 3 * s}, 3 * turn
		}},
	} {
		r := analyze(t, c.text)
		if r.Enclosure.IsX != c.isX {
			t.Errorf("%s: IsX is %v", c.text, r.Enclosure.IsX)
		}
		points, weights := quadrature(c.chart, r.Frame)
		for _, basis := range []poly.Basis{poly.Powers, poly.Chebyshev} {
			for _, m := range poly.Monomials(r.States, 6) {
				evaluator, want := poly.Series{Basis: basis, Monomials: []poly.Monomial{m},
					Coefficients: []float64{1}}.Evaluator(), 0.0
				for k, point := range points {
					want += weights[k] * evaluator.At(point)
				}
				exact := r.Enclosure.Mean(basis, m).Times(r.Enclosure.Volume).Float()
				if math.Abs(exact-want) > 1e-8 {
					t.Fatalf("%s: the %s integral of %v is %v, want %v", c.text, basis, m.Exponents(len(r.States)),
						exact, want)
				}
			}
		}
	}
}

// quadrature returns Fejér's first rule on the square, carried into the frame.
func quadrature(c chart, frame []region.Axis) (points [][]float64, weights []float64) {
	const n = 48
	var nodes, rule [n]float64
	for k := range n {
		angle := math.Pi * (float64(k) + 0.5) / n
		nodes[k], rule[k] = (1+math.Cos(angle))/2, 1.0/n
		for j := 1.0; j <= n/2; j++ {
			rule[k] -= 2 * math.Cos(2*j*angle) / (4*j*j - 1) / n
		}
	}
	for k := range n * n {
		point, density := c(nodes[k/n], nodes[k%n])
		for i := range point {
			point[i] = (point[i] - frame[i].Centre.Float()) / frame[i].Radius.Float()
		}
		points, weights = append(points, point), append(weights, density*rule[k/n]*rule[k%n])
	}
	return points, weights
}

func TestVolumeOfABallIsExact(t *testing.T) {
	r := analyze(t, space+"x^2 + y^2 + z^2 <= 9")
	if want := poly.Pi().Times(poly.Int(36)); !r.Enclosure.Volume.Equal(want) || r.Enclosing[0].Name != "X 1" {
		t.Errorf("volume %v over %q, want %v over X itself", r.Enclosure.Volume, r.Enclosing[0].Name, want)
	}
	if got := r.Enclosure.Mean(poly.Powers, poly.Power(2, 2)); !got.Equal(poly.Fraction(1, 5)) {
		t.Errorf("the mean of z² is %v", got)
	}
}
