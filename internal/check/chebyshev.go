package check

import (
	"math"
	"sync"

	"corral/internal/poly"
)

// Cells are measured in float64, with a bound on every rounding. Each product is converted
// explicitly, so that no platform fuses it with a sum, and all give the same bits.

// roundoff bounds the error of a sum of n products whose sizes add up to size. It is twice the usual γₙ₊₂.
func roundoff(n int, size float64) float64 { return float64(float64(n+2)*0x1p-52*size) + 0x1p-1000 }

// inflated covers the rounding of a short sum of error bounds.
func inflated(x float64) float64 { return x * (1 + 0x1p-30) }

func norm(c []float64) (sum float64) {
	for _, x := range c {
		sum += math.Abs(x)
	}
	return inflated(sum)
}

// A curve encloses a function on [−1, 1]: it lies within slack of Σ c[k]·Tₖ(u).
type curve struct {
	c     []float64
	slack float64
}

// near encloses a number.
func near(a poly.Number) curve {
	s := a.Span()
	lo, hi := poly.FloatBelow(s.Lo), poly.FloatAbove(s.Hi)
	return curve{[]float64{lo}, inflated(hi - lo)}
}

var unit, identity = curve{c: []float64{1}}, curve{c: []float64{0, 1}}

// timesPlus returns a·b + d, by 2·Tᵢ·Tⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ|, less a negligible tail.
func (a curve) timesPlus(b, d curve) curve {
	c := make([]float64, max(len(a.c)+len(b.c)-1, len(d.c)))
	copy(c, d.c)
	for i, x := range a.c {
		for j, y := range b.c {
			half := float64(x * y * 0.5)
			c[i+j] += half
			c[max(i-j, j-i)] += half
		}
	}
	na, nb := norm(a.c), norm(b.c)
	slack := float64((na+a.slack)*b.slack) + float64(nb*a.slack) + d.slack
	slack += roundoff(4*min(len(a.c), len(b.c)), float64(na*nb)+norm(d.c))
	for tail := slack / 16; len(c) > 1 && math.Abs(c[len(c)-1]) <= tail; c = c[:len(c)-1] {
		slack += math.Abs(c[len(c)-1])
	}
	return curve{c, inflated(slack)}
}

// A table has the basis polynomials of one curve, each made when it is first needed.
type table struct {
	basis  poly.Basis
	curves map[int]curve
}

func newTable(basis poly.Basis, of curve) table { return table{basis, map[int]curve{0: unit, 1: of}} }

// at returns gⁿ or Tₙ(g) = 2·Tᵢ·Tⱼ − Tⱼ₋ᵢ, from the halves i + j = n, so that errors grow slowly.
func (t table) at(n int) curve {
	if _, ok := t.curves[n]; !ok {
		low, less := t.at(n/2), curve{}
		if t.basis == poly.Chebyshev {
			low, less = low.timesPlus(curve{c: []float64{2}}, less), t.at(n%2).timesPlus(curve{c: []float64{-1}}, less)
		}
		t.curves[n] = low.timesPlus(t.at(n-n/2), less)
	}
	return t.curves[n]
}

// circle encloses sin(πu) and cos(πu), by their Taylor polynomials. The rest is below π³⁴/34! < 1e-20.
var circle = sync.OnceValues(func() (sine, cosine curve) {
	angle := identity.timesPlus(near(poly.Pi()), curve{})
	square, halves := angle.timesPlus(angle, curve{}), [2]curve{unit, unit}
	for k := int64(32); k > 0; k -= 2 {
		for odd, sum := range halves {
			n := k + int64(odd)
			halves[odd] = square.timesPlus(near(poly.Fraction(-1, n*(n-1))), curve{}).timesPlus(sum, unit)
		}
	}
	rest := curve{slack: 1e-20}
	return halves[1].timesPlus(angle, rest), halves[0].timesPlus(unit, rest)
})

// A patch encloses a function on a cell, in its own coordinates in [−1, 1]ⁿ: it lies within slack
// of Σ c·Tᵢ·Tⱼ·⋯, where c is stored with the last axis running fastest.
type patch struct {
	size  [mostAxes]int
	c     []float64
	slack float64
}

// add adds a product of one curve for each axis, which fits the size, to a sum of so many.
func (p *patch) add(factors [mostAxes]curve, terms int) {
	sizes, widened := 1.0, 1.0
	for _, f := range factors {
		sizes *= norm(f.c)
		widened *= norm(f.c) + f.slack
	}
	var spread func(axis, at int, x float64)
	spread = func(axis, at int, x float64) {
		for k, y := range factors[axis].c {
			if axis == mostAxes-1 {
				p.c[at*p.size[axis]+k] += float64(x * y)
			} else {
				spread(axis+1, at*p.size[axis]+k, x*y)
			}
		}
	}
	spread(0, 0, 1)
	p.slack = inflated(p.slack + (float64(widened) - float64(sizes)) + roundoff(terms+16, widened))
}

// stride is the distance in c between neighbours along an axis.
func (p *patch) stride(axis int) int {
	stride := 1
	for _, n := range p.size[axis+1:] {
		stride *= n
	}
	return stride
}

// halves returns p on the lower and the upper half of an axis, less the layers below a negligible share of its
// variation. upper has Tₖ((u + 1)/2). Its coefficient of Tⱼ serves the lower half too, with the sign of (−1)ʲ⁺ᵏ.
func (p *patch) halves(axis int, upper []curve, negligible float64) (halves [2]patch) {
	n, stride, slack := p.size[axis], p.stride(axis), p.slack
	layers, lines := make([]float64, n), len(p.c)/n/stride
	for row := range lines * n {
		layers[row%n] += norm(p.c[max(1, row*stride) : (row+1)*stride])
	}
	kept := n
	for tail := negligible * norm(layers); kept > 1 && layers[kept-1] <= tail; kept-- {
		slack += layers[kept-1]
	}
	layers[0] += math.Abs(p.c[0])
	for k, column := range upper[:kept] {
		slack += float64(layers[k] * (column.slack + roundoff(kept, norm(column.c))))
	}
	both := make([]float64, 2*lines*kept*stride)
	low, high := both[:len(both)/2], both[len(both)/2:]
	for line := range lines {
		for at := range stride {
			from, to := p.c[line*n*stride+at:], line*kept*stride+at
			for j := range kept {
				var sums [2]float64
				for k := j; k < kept; k++ {
					sums[(k-j)&1] += float64(upper[k].c[j] * from[k*stride])
				}
				low[to+j*stride], high[to+j*stride] = sums[0]-sums[1], sums[0]+sums[1]
			}
		}
	}
	size := p.size
	size[axis] = kept
	return [2]patch{{size, low, inflated(slack)}, {size, high, inflated(slack)}}
}

// share bounds the part of the cell on which p ≥ 0. It is exactly 0 or 1 only if that is so of every point.
// p lies between two parallel planes, whose distance is of second order in the size of the cell.
// It is blurred if it is mostly slack, which no halving mends.
func (p *patch) share() (least, most float64, isBlurred bool) {
	slopes, total := make([]float64, 0, mostAxes), norm(p.c[1:])
	curved := total + p.slack + roundoff(8, total+math.Abs(p.c[0]))
	if !(math.Abs(p.c[0]) <= inflated(curved)) && finite(curved) {
		return max(0, math.Copysign(1, p.c[0])), max(0, math.Copysign(1, p.c[0])), false
	}
	for axis, n := range p.size {
		// A slight slope counts as curvature, since the formula divides by it.
		if n > 1 && math.Abs(p.c[p.stride(axis)]) > total/256 {
			slopes = append(slopes, math.Abs(p.c[p.stride(axis)])/total)
			curved -= math.Abs(p.c[p.stride(axis)])
		}
	}
	if len(slopes) == 0 || !finite(curved) {
		return 0, 1, !(p.slack < 2*total)
	}
	const rounding = 1e-6 // far above 2⁻⁵⁰ times the terms of beneath, which are at most 2²⁴
	least, most = beneath(slopes, (p.c[0]-curved)/total), beneath(slopes, (p.c[0]+curved)/total)
	return max(0, least-rounding), min(1, most+rounding), !(p.slack < 2*total)
}

// beneath returns the part of [−1, 1]ⁿ on which Σ slopes·u ≤ level, by inclusion and exclusion of its corners.
func beneath(slopes []float64, level float64) float64 {
	reach, divisor, sum := 0.0, 1.0, 0.0
	for i, a := range slopes {
		reach, divisor = reach+a, divisor*2*a*float64(i+1)
	}
	level = min(level, reach)
	for corner := range 1 << len(slopes) {
		depth, term := level+reach, 1.0
		for i, a := range slopes {
			if corner>>i&1 == 1 {
				depth, term = depth-float64(2*a), -term
			}
		}
		for range slopes {
			term *= max(depth, 0)
		}
		sum += float64(term)
	}
	return sum / divisor
}
