package relax

import (
	"slices"

	"corral/sdp"
)

// PenalizeTrace adds a small multiple of the trace of each Gram matrix to the objective. The dual then has
// an interior, which it lacks where the moments are those of one point or one trajectory, as for
// a linear system. Without one the Gram matrices grow until rounding ends the solve.
func (p *Program) PenalizeTrace(weight float64) {
	for g := range len(p.SDP.Groups) - min(1, len(p.part.plan.statement.aim.Samples)) {
		blocks := slices.Clone(p.SDP.Groups[g].Blocks) // groups share them
		for k := range blocks {
			for i := range int32(blocks[k].Size) {
				blocks[k].Cost = append(blocks[k].Cost, sdp.Entry{I: i, J: i, Value: weight})
			}
		}
		p.SDP.Groups[g].Blocks = blocks
	}
}
