package search

import (
	"math"
	"math/big"
	"slices"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
)

// The search keeps all its points in one frame, that of the problem's first domain. Nothing here is trusted.

// A box has a range for each state variable, in that frame.
type box [][2]float64

// A transfer takes points from the search's frame to another.
type transfer struct{ shift, stretch []float64 }

func newTransfer(from, to []region.Axis) (t transfer) {
	for i, axis := range to {
		shift, _ := from[i].Centre.Minus(axis.Centre).Over(axis.Radius)
		stretch, _ := from[i].Radius.Over(axis.Radius)
		t.shift, t.stretch = append(t.shift, shift.Float()), append(t.stretch, stretch.Float())
	}
	return t
}

func (t transfer) to(moved, point []float64) []float64 {
	moved = moved[:0]
	for i, y := range point {
		moved = append(moved, t.shift[i]+t.stretch[i]*y)
	}
	return moved
}

// A membership tests points against a set of a claim, in floating point. It serves one goroutine.
type membership []func(point []float64) float64

func (j *job) membership(set check.Set) (m membership) {
	for _, cut := range set.Cuts {
		m = append(m, check.InFrame(cut, j.frame).Series().Evaluator().At)
	}
	for _, c := range slices.Backward(set.Conditions) {
		value := poly.Series{Basis: c.Basis, Monomials: c.Monomials, Coefficients: c.Coefficients}.Evaluator()
		t, moved := newTransfer(j.frame, c.Frame), []float64{}
		m = append(m, func(point []float64) float64 {
			moved = t.to(moved, point)
			return value.At(moved)
		})
	}
	return m
}

func (m membership) holds(point []float64) bool {
	return !slices.ContainsFunc(m, func(value func([]float64) float64) bool { return value(point) < 0 })
}

// inUnion returns the test for any of some sets.
func (j *job) inUnion(sets []check.Set) func(point []float64) bool {
	var all []membership
	for _, set := range slices.Backward(sets) {
		all = append(all, j.membership(set))
	}
	return func(point []float64) bool {
		return slices.ContainsFunc(all, func(m membership) bool { return m.holds(point) })
	}
}

// hullOf returns the box round some points, or nil if there are none.
func (j *job) hullOf(points [][]float64) (b box) {
	for _, point := range points {
		for i, y := range point[:len(j.Problem.Dynamics)] {
			if i == len(b) {
				b = append(b, [2]float64{y, y})
			}
			b[i] = [2]float64{min(b[i][0], y), max(b[i][1], y)}
		}
	}
	return b
}

// boxOf returns the box of another frame.
func (j *job) boxOf(frame []region.Axis) (b box) {
	t := newTransfer(frame, j.frame)
	for i := range j.Problem.Dynamics {
		b = append(b, [2]float64{t.shift[i] - t.stretch[i], t.shift[i] + t.stretch[i]})
	}
	return b
}

// provedBox returns the ranges that the chain has measured.
func (j *job) provedBox() (b box) {
	for i, r := range j.chain.Ranges {
		place := func(x poly.Number) float64 { return x.Minus(j.frame[i].Centre).Float() / j.frame[i].Radius.Float() }
		b = append(b, [2]float64{place(poly.FromRat(r.Lo)), place(poly.FromRat(r.Hi))})
	}
	return b
}

// widened returns b with each radius grown by a share, and to at least a least one.
func (b box) widened(share, least float64) (wide box) {
	for _, r := range b {
		centre, radius := (r[0]+r[1])/2, max(least, (1+share)*(r[1]-r[0])/2)
		wide = append(wide, [2]float64{centre - radius, centre + radius})
	}
	return wide
}

// meet returns the part of b in another box.
func (b box) meet(other box) (both box) {
	for i, r := range b {
		both = append(both, [2]float64{max(r[0], other[i][0]), min(r[1], other[i][1])})
	}
	return both
}

// shareOf returns the mean ratio of the widths of b to those of another box, angles aside.
func (j *job) shareOf(b, other box) float64 {
	sum, count := 0.0, 0.0
	for i, r := range b {
		if j.Problem.Variables[i].Role == model.State {
			sum, count = sum+math.Log(min(1, max(1e-9, (r[1]-r[0])/(other[i][1]-other[i][0])))), count+1
		}
	}
	return math.Exp(sum / max(count, 1))
}

// within returns a box with short numbers that holds the part of b in the frame. It keeps the sign symmetries.
func (j *job) within(b box) *check.Within {
	w := &check.Within{Box: make([]region.Scale, len(b))}
	for i, r := range b {
		if j.isSymmetric[i] {
			reach := max(-r[0], r[1])
			r = [2]float64{-reach, reach}
		}
		_, exponent := math.Frexp(max(r[1]-r[0], 1e-9))
		step := math.Ldexp(1, exponent-7)
		lo, hi := max(-1, math.Floor(r[0]/step)*step), min(1, math.Ceil(r[1]/step)*step)
		if j.Problem.Variables[i].Role == model.State && lo < hi && hi-lo < 2 {
			axis := j.frame[i]
			w.Box[i] = region.Scale{
				Centre: j.inUnits(i, (lo+hi)/2).String(),
				Radius: axis.Radius.Times(poly.FromFloat((hi - lo) / 2)).String(),
			}
		}
	}
	return w
}

// inUserUnits returns the states of a point.
func (j *job) inUserUnits(point []float64) []float64 {
	x := make([]float64, len(j.Problem.Dynamics))
	for i := range x {
		x[i] = j.system.Centre[i] + j.system.Radius[i]*point[i]
	}
	return x
}

// inUnits returns the value of a variable at a place of the frame.
func (j *job) inUnits(variable int, y float64) poly.Number {
	return j.frame[variable].Centre.Plus(j.frame[variable].Radius.Times(poly.FromFloat(y)))
}

// scaled returns (y − centre)/radius, for a variable y of the frame, as a polynomial in the user's units.
func (j *job) scaled(variable int, centre, radius float64) poly.Poly {
	perRadius, _ := poly.Int(1).Over(j.frame[variable].Radius.Times(poly.FromFloat(radius)))
	return poly.Variable(variable).Minus(poly.Constant(j.inUnits(variable, centre))).Scale(perRadius)
}

// short rounds x to so many bits, since long numbers slow exact arithmetic.
func short(x float64, bits int) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits)
}

// rateIn returns how fast trajectories typically cross a box. Every rate of the search is a multiple of it.
func (j *job) rateIn(b box) float64 {
	p, err := j.within(b).Of(j.chain.Domain)
	if err != nil || p.IsMap {
		return 1
	}
	r, err := frame.Analyze(p)
	if err != nil {
		return 1 / j.system.Pace()
	}
	return 1 / orbit.New(p, r.Frame).Pace()
}

// discount returns the discount of a setting, as text. It is "" where the problem states its own.
func (j *job) discount(setting float64) string {
	rate := j.rate * math.Pow(3, setting)
	if j.Problem.IsMap {
		rate = math.Exp(-min(rate/2, 8))
	}
	discount, ok := new(big.Rat).SetString(decimal.Near(rate, 3))
	if !ok || j.Problem.Stated("discount") {
		return ""
	}
	return poly.FromRat(discount).String()
}
