package relax

import (
	"corral/internal/poly"
	"corral/sdp"
)

// addHinge makes the objective the mean of max(0, 1 + Sign·v) over the samples, for the first unknown v.
// Each sample has the row  loss − spare − Sign·v = 1, in two nonnegative variables of its own.
func (b *builder) addHinge() {
	p, problem := b.part.plan.statement, b.program.SDP
	v, total := p.unknowns[0], 0.0
	for _, sample := range p.aim.Samples {
		if sample.Depth == 0 {
			total += sample.Weight
		}
	}
	var group sdp.Group
	monomials := b.table.Monomials(b.part.support(v))
	values := make([][]float64, len(p.region.Frame))
	for _, sample := range p.aim.Samples {
		row, share := int32(len(problem.RHS)), sample.Weight/total
		problem.RHS = append(problem.RHS, 1+sample.Depth)
		group.Blocks = append(group.Blocks,
			sdp.Block{Size: 1, Entries: []sdp.Entry{{Slot: row, Value: 1}}, Cost: []sdp.Entry{{Value: share}},
				Start: []float64{share}},
			sdp.Block{Size: 1, Entries: []sdp.Entry{{Slot: row, Value: -1}}, Start: []float64{share}})
		for i, y := range sample.Point {
			values[i] = basisValues(values[i][:0], y, b.part.plan.Auxiliary, b.basis)
		}
		for k, m := range monomials {
			value := -sample.Sign * v.scale
			for variable, exponent := range m.Factors() {
				value *= values[variable][exponent]
			}
			free := &problem.Free[b.program.columns[v]+k]
			free.Column = append(free.Column, sdp.Weight{Row: row, Value: value})
		}
	}
	problem.Groups = append(problem.Groups, group)
}

// basisValues appends yᵏ or Tₖ(y), for k up to a degree.
func basisValues(values []float64, y float64, degree int, basis poly.Basis) []float64 {
	values = append(values, 1, y)
	for k := 2; k <= degree; k++ {
		if values = append(values, y*values[k-1]); basis == poly.Chebyshev {
			values[k] = 2*values[k] - values[k-2]
		}
	}
	return values
}
