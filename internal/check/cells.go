package check

import (
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

const mostAxes = 4

// CellAxes returns the variable of each axis of a problem's cells: a state, or the sine of an angle.
// It returns nil where there are too many, or X has an equation besides those of its angles.
func CellAxes(p *model.Problem) (axes []int) {
	for i, v := range p.Variables {
		if v.Role == model.State || v.Role == model.Sine {
			axes = append(axes, i)
		}
	}
	if len(axes) > mostAxes || len(p.X.Equations) != len(p.Dynamics)-len(axes) {
		return nil
	}
	return axes
}

// A mesh measures an outer set and a union of inner ones, by halving the box of a frame.
type mesh struct {
	*prover
	axes      []int
	tolerance float64 // the volume that one cell may leave in doubt, as a share of the box
	upper     []curve // Tₖ((u + 1)/2), each with k + 1 coefficients

	cell [][2]float64 // in hand, in the frame's variables
	hull [][2]float64 // of the cells that may meet the outer set
}

func newMesh(p *prover, tolerance float64) *mesh {
	return &mesh{
		prover: p, axes: CellAxes(p.problem), tolerance: tolerance,
		cell: slices.Repeat([][2]float64{{-1, 1}}, mostAxes), hull: slices.Repeat([][2]float64{{1, -1}}, mostAxes),
	}
}

// patches encloses what defines a set, on the whole box. It leaves out the cuts that hold on all of it.
func (m *mesh) patches(set Set) (patches []patch) {
	for _, cut := range set.Cuts {
		if scaled := m.inFrame(cut, m.Frame); !nonnegativeOnFrame(scaled) {
			var coefficients []curve
			for _, t := range scaled.Terms() {
				coefficients = append(coefficients, near(t.Coefficient))
			}
			patches = append(patches, m.patch(scaled.Support(), coefficients, poly.Powers, m.Frame))
		}
	}
	for _, condition := range set.Conditions {
		var coefficients []curve
		for _, x := range condition.Coefficients {
			coefficients = append(coefficients, curve{c: []float64{x}})
		}
		patches = append(patches, m.patch(condition.Monomials, coefficients, condition.Basis, condition.Frame))
	}
	return patches
}

// patch encloses a polynomial in the variables of another frame, at time 0.
func (m *mesh) patch(monomials []poly.Monomial, coefficients []curve, basis poly.Basis, frame []region.Axis) patch {
	tables, axisOf := map[int]table{}, map[int]int{}
	place := func(variable, axis int, centre, radius poly.Number, u curve) {
		own := frame[variable]
		shift, _ := centre.Minus(own.Centre).Over(own.Radius)
		stretch, _ := radius.Over(own.Radius)
		tables[variable], axisOf[variable] = newTable(basis, u.timesPlus(near(stretch), near(shift))), axis
	}
	for axis, i := range m.axes {
		if m.problem.Variables[i].Role == model.State {
			place(i, axis, m.Frame[i].Centre, m.Frame[i].Radius, identity)
			continue
		}
		sine, cosine := circle()
		place(i, axis, poly.Number{}, poly.Int(1), sine)
		place(i+1, axis, poly.Number{}, poly.Int(1), cosine)
	}
	if m.Time >= 0 {
		place(m.Time, 0, poly.Number{}, poly.Number{}, unit)
	}
	p, terms := patch{size: [mostAxes]int{1, 1, 1, 1}}, make([][mostAxes]curve, len(monomials))
	for k, monomial := range monomials {
		terms[k] = [mostAxes]curve{coefficients[k], unit, unit, unit}
		for variable, n := range monomial.Factors() {
			axis := axisOf[variable]
			terms[k][axis] = terms[k][axis].timesPlus(tables[variable].at(n), curve{})
			p.size[axis] = max(p.size[axis], len(terms[k][axis].c))
		}
		if cells := float64(p.size[0] * p.stride(0)); !m.work(cells/wordsPerStep + 100) {
			return patch{}
		}
	}
	for upper := newTable(poly.Chebyshev, curve{c: []float64{0.5, 0.5}}); len(m.upper) < slices.Max(p.size[:]); {
		column := upper.at(len(m.upper))
		m.upper = append(m.upper, curve{append(make([]float64, 0, len(m.upper)+1), column.c...)[:len(m.upper)+1],
			column.slack})
	}
	if !m.room(float64(p.size[0]) * float64(p.stride(0))) {
		return patch{}
	}
	p.c = make([]float64, p.size[0]*p.stride(0))
	for _, term := range terms {
		p.add(term, len(terms))
	}
	return p
}

// measure returns the most of the cell in hand that sets[0] fills, and the least that the others fill together.
// The others lie in the first.
func (m *mesh) measure(sets [][]patch, depth int) (outer, inner float64) {
	var open [][]patch
	var doubt, innerAtMost float64
	for k, set := range sets {
		least, most := 1.0, 1.0
		set = slices.DeleteFunc(set, func(p patch) bool {
			lo, hi, isBlurred := p.share()
			if isBlurred { // which leaves an outer set wider, and an inner one empty
				lo = float64(1 - min(k, 1))
				hi = lo
			}
			least, most = least-inflated(1-lo), min(most, hi)
			m.work(20 + float64(len(p.c)*p.size[depth%len(m.axes)])/wordsPerStep)
			return lo == 1
		})
		switch {
		case k == 0 && most == 0:
			return 0, 0
		case k == 0:
			outer, doubt, open = most, most-max(least, 0), append(open, set)
		case most > 0:
			inner, innerAtMost, open = max(inner, least), min(1, innerAtMost+most), append(open, set)
		}
	}
	if doubt += innerAtMost - inner; doubt <= m.tolerance*float64(int64(1)<<depth) || depth == maxHalvings ||
		m.err != nil {
		m.summary.Cells++
		for axis, ends := range m.cell {
			m.hull[axis] = [2]float64{min(m.hull[axis][0], ends[0]), max(m.hull[axis][1], ends[1])}
		}
		return outer, inner
	}
	return m.measureHalves(open, depth)
}

// maxHalvings keeps the ends of a cell exact.
const maxHalvings = 40

func (m *mesh) measureHalves(sets [][]patch, depth int) (outer, inner float64) {
	axis, halves := depth%len(m.axes), [2][][]patch{make([][]patch, len(sets)), make([][]patch, len(sets))}
	// What is dropped stays in the slack of all smaller cells, so a large cell may drop less.
	negligible := min(1e-3, m.tolerance/8*float64(int64(1)<<(3*depth/len(m.axes))))
	defer func(words float64) { m.words = words }(m.words) // the halves are free again once they are measured
	for k, set := range sets {
		for _, p := range set {
			if !m.room(2 * float64(len(p.c))) {
				return 1, 0
			}
			for side, half := range p.halves(axis, m.upper, negligible) {
				halves[side][k] = append(halves[side][k], half)
			}
		}
	}
	ends := m.cell[axis]
	for side, half := range halves {
		m.cell[axis] = ends
		m.cell[axis][1-side] = (ends[0] + ends[1]) / 2
		o, i := m.measure(half, depth+1)
		outer, inner = outer+float64(o/2), inner+float64(i/2)
	}
	m.cell[axis] = ends
	return outer, inner
}
