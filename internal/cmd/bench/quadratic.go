package main

import (
	"math"

	"corral/internal/poly"
)

// quadraticBasin estimates the area that the usual method gives for a polynomial flow in the plane: the largest level
// set of V = zᵀPz, z = x − centre, in which V falls. P solves AᵀP + PA = −I for the Jacobian A at the centre.
// Rays are sampled out to reach, so the area is not proved.
func quadraticBasin(field []poly.Poly, centre []float64, reach float64) float64 {
	const rays, steps = 720, 4000
	slope := func(i, j int) float64 { return field[i].Derivative(j).Series().Evaluator().At(centre) }
	a, b, c, d := slope(0, 0), slope(0, 1), slope(1, 0), slope(1, 1)
	// In the plane, P = −(det A · I + adj(A)ᵀ adj(A)) / (2 tr A det A).
	det := a*d - b*c
	scale := -1 / (2 * (a + d) * det)
	p, q, r := scale*(det+c*c+d*d), -scale*(a*c+b*d), scale*(det+a*a+b*b)

	f, g := field[0].Series().Evaluator(), field[1].Series().Evaluator()
	level := math.Inf(1)
	for ray := range rays {
		sin, cos := math.Sincos(2 * math.Pi * float64(ray) / rays)
		for step := 1; step <= steps; step++ {
			radius := reach * float64(step) / steps
			u, v := radius*cos, radius*sin
			x := []float64{centre[0] + u, centre[1] + v}
			pu, pv := p*u+q*v, q*u+r*v
			if step == steps || pu*f.At(x)+pv*g.At(x) >= 0 {
				level = min(level, pu*u+pv*v)
				break
			}
		}
	}
	return math.Pi * level / math.Sqrt(p*r-q*q)
}
