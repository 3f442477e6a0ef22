package region

import (
	"math/big"
	"slices"

	"corral/internal/poly"
)

const (
	// maxWork bounds the products of intervals for one hull, to a few seconds. One of fractions costs rationalWork.
	maxWork, rationalWork = 200_000_000, 100
	// maxCells may go to a claim of the layout, and fewCells to one that may well be false.
	maxCells, fewCells = 100_000, 300
	maxWeight          = 120
)

// A quick polynomial has float64 intervals for its coefficients.
type quick []quickTerm

type quickTerm struct {
	coefficient poly.Interval
	monomial    poly.Monomial
	degree      int // by the weights of a Refuter
}

func newQuick(p poly.Poly) (q quick) {
	for _, t := range p.Terms() {
		q = append(q, quickTerm{coefficient: t.Coefficient.Span().Interval(), monomial: t.Monomial})
	}
	return q
}

// A Refuter shows that at each point of a cell one of some polynomials is negative. A nil one shows nothing.
type Refuter struct {
	Cell      []poly.Interval // in the frame, with τ last
	Narrowest float64         // where halving stops: so small a cell most likely holds a point of the set
	frame     []Axis
	polys     []quick
	degrees   []int // the top one of each
	work      *int
}

// Refuter scales polynomials to the box, or to the axes of far. It leaves out those with a variable that has neither.
func (b Box) Refuter(polys []poly.Poly, far []Reach, work *int) *Refuter {
	r := &Refuter{Cell: make([]poly.Interval, len(b)+1), Narrowest: 0x1p-30, frame: make([]Axis, len(b)), work: work}
	weights, s := map[int]int{}, &scaler{frame: r.frame}
	for _, reach := range far {
		i := reach.Variable
		axes, err := ReadFrame([]Scale{reach.Scale}, 1)
		if err != nil || i < 0 || i >= len(b) || reach.Weight < 1 || reach.Weight > maxWeight || weights[i] > 0 {
			return nil
		}
		r.frame[i], weights[i], r.Cell[i], r.Cell[len(b)].Hi = axes[0], reach.Weight, poly.Interval{Lo: -1, Hi: 1}, 1
		if centre := axes[0].Centre.Span().Lo; b[i][0] != nil && b[i][0].Cmp(centre) >= 0 {
			r.Cell[i].Lo = 0
		} else if b[i][1] != nil && b[i][1].Cmp(centre) <= 0 {
			r.Cell[i].Hi = 0
		}
	}
	for _, p := range polys {
		variables := slices.DeleteFunc(p.Variables(), func(i int) bool { return weights[i] > 0 })
		if slices.ContainsFunc(variables, b.isOpen) {
			continue
		}
		for _, i := range variables {
			values, _ := b.Span(i)
			r.frame[i] = Axis{poly.FromRat(values.Middle()), poly.FromRat(values.Radius())}
			r.Cell[i] = poly.Interval{Lo: -1, Hi: 1}
		}
		scaled, largest, top := s.inFrame(p), big.NewRat(0, 1), 0
		for _, t := range scaled.Terms() {
			largest = poly.Max(largest, t.Coefficient.Span().Abs().Hi)
		}
		if s.err != nil || largest.Sign() == 0 {
			continue
		}
		q := newQuick(scaled.Scale(poly.FromRat(new(big.Rat).Inv(largest))))
		for k := range q {
			for variable, exponent := range q[k].monomial.Factors() {
				q[k].degree += weights[variable] * exponent
			}
			top = max(top, q[k].degree)
		}
		r.polys, r.degrees = append(r.polys, q), append(r.degrees, top)
	}
	*work += s.expanded * rationalWork
	return r
}

// Refutes halves the cell until one polynomial is negative on each part, and gives up after so many parts.
func (r *Refuter) Refutes(cells int) bool { return r != nil && len(r.polys) > 0 && r.refutes(&cells) }

// RefutesFaces is Refutes on the faces of the cell where a variable is ±1.
func (r *Refuter) RefutesFaces(i, cells int) bool {
	whole := r.Cell[i]
	defer func() { r.Cell[i] = whole }()
	return !slices.ContainsFunc([]float64{whole.Lo, whole.Hi}, func(z float64) bool {
		r.Cell[i] = poly.At(z)
		return z != 0 && !r.Refutes(cells)
	})
}

func (r *Refuter) refutes(cells *int) bool {
	*cells--
	if *r.work += len(r.Cell); *cells < 0 || *r.work > maxWork {
		return false
	}
	for k, p := range r.polys {
		var sum poly.Interval
		for _, t := range p {
			value := t.coefficient
			for variable, exponent := range t.monomial.Factors() {
				value, *r.work = value.Times(r.Cell[variable].Pow(exponent)), *r.work+exponent
			}
			if t.degree < r.degrees[k] {
				value = value.Times(r.Cell[len(r.Cell)-1].Pow(r.degrees[k] - t.degree))
			}
			sum = sum.Plus(value)
		}
		if sum.Hi < 0 {
			return true
		}
	}
	widest := &r.Cell[0]
	for i, side := range r.Cell {
		if side.Hi-side.Lo > widest.Hi-widest.Lo {
			widest = &r.Cell[i]
		}
	}
	whole := *widest
	defer func() { *widest = whole }()
	if widest.Hi = (whole.Lo + whole.Hi) / 2; whole.Hi-whole.Lo < r.Narrowest || !r.refutes(cells) {
		return false
	}
	widest.Lo, widest.Hi = widest.Hi, whole.Hi
	return r.refutes(cells)
}
