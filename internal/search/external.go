package search

import (
	"io"
	"math"
	"slices"

	"corral/internal/relax"
	"corral/internal/setup"
	"corral/sdp"
	"corral/sdp/sdpa"
)

// imported is the status of a solve that another program did.
const imported sdp.Status = "imported"

// Export writes the problem's semidefinite program in SDPA's sparse format.
// Subsystems give one program, which is theirs side by side.
func Export(w io.Writer, s *setup.Setup) error {
	return sdpa.Write(w, sideBySide(newJob(s, Options{}).buildAll()))
}

// Import repairs and proves the solution that CSDP or SDPA wrote for the problem's Export.
func Import(s *setup.Setup, solution io.Reader) (*Outcome, error) {
	j := newJob(s, Options{})
	programs := j.buildAll()
	rest, err := sdpa.ReadSolution(solution, sideBySide(programs))
	if err != nil {
		return nil, err
	}
	if !j.Region.Bounded() {
		j.fail("Another solver's answer has small residuals, and on an unbounded X those leave nothing proved.",
			"Use corral solve, which looks for an exact identity. Or add a box or a ball as X.")
		return j.outcome(), nil
	}
	attempts := make([]attempt, len(programs))
	for i, program := range programs {
		point := takePoint(rest, program.SDP)
		attempts[i] = attempt{evidence: program.Evidence(point), status: imported,
			progress: sdp.Progress{Gap: gapAt(point, program.SDP)}}
	}
	j.take(&run{plan: j.Plan, attempts: attempts})
	return j.outcome(), nil
}

func (j *job) buildAll() []*relax.Program {
	var programs []*relax.Program
	timed(&j.times.Build, func() {
		for _, part := range j.Plan.Parts {
			programs = append(programs, part.Build())
		}
	})
	return programs
}

// sideBySide returns the problem whose variables and rows are those of each program in turn.
func sideBySide(programs []*relax.Program) *sdp.Problem {
	if len(programs) == 1 {
		return programs[0].SDP
	}
	sum := &sdp.Problem{}
	for _, program := range programs {
		p, offset := program.SDP, int32(len(sum.RHS))
		sum.RHS = append(sum.RHS, p.RHS...)
		for _, group := range p.Groups {
			spread := slices.Clone(group.Spread)
			for row := 0; group.Spread == nil && row < len(p.RHS); row++ {
				spread = append(spread, []sdp.Weight{{Row: int32(row), Value: 1}})
			}
			for slot, column := range spread {
				spread[slot] = shifted(column, offset)
			}
			sum.Groups = append(sum.Groups, sdp.Group{Blocks: group.Blocks, Spread: spread})
		}
		for _, variable := range p.Free {
			sum.Free = append(sum.Free, sdp.FreeVariable{Column: shifted(variable.Column, offset), Cost: variable.Cost})
		}
	}
	return sum
}

func shifted(column []sdp.Weight, offset int32) []sdp.Weight {
	column = slices.Clone(column)
	for i := range column {
		column[i].Row += offset
	}
	return column
}

// takePoint removes the variables of p from the front of a point, and returns them.
func takePoint(rest *sdp.Point, p *sdp.Problem) *sdp.Point {
	blocks := 0
	for _, group := range p.Groups {
		blocks += len(group.Blocks)
	}
	own := &sdp.Point{Factors: rest.Factors[:blocks], Free: rest.Free[:len(p.Free)], Y: rest.Y[:len(p.RHS)]}
	*rest = sdp.Point{Factors: rest.Factors[blocks:], Free: rest.Free[len(p.Free):], Y: rest.Y[len(p.RHS):]}
	return own
}

// gapAt returns the relative gap of a relaxation, in which only the free variables have a cost.
func gapAt(point *sdp.Point, p *sdp.Problem) float64 {
	primal, dual := 0.0, 0.0
	for i, variable := range p.Free {
		primal += variable.Cost * point.Free[i]
	}
	for row, b := range p.RHS {
		dual += b * point.Y[row]
	}
	return math.Abs(primal-dual) / (1 + math.Abs(primal) + math.Abs(dual))
}
