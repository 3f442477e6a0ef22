package main

import (
	"errors"
	"flag"
	"fmt"
	"time"

	"corral/engine"
	"corral/internal/cost"
	"corral/internal/decimal"
	"corral/sdp"
	"corral/sdp/sdpa"
)

var sdpCommand = command{
	name: "sdp", operand: "FILE",
	summary: "solve a semidefinite program in SDPA's sparse format",
	help: `
Solves "minimise c'x with sum x_i F_i - F_0 positive semidefinite", from a .dat-s file, plain or
gzipped. The status is optimal, inaccurate, primal infeasible, dual infeasible or failed, and the
exit status is 1 for failed. Nothing is proved.`,
	define: func(flags *flag.FlagSet) action {
		var machine engine.Options
		solverFlags(flags, &machine)
		asJSON := flags.Bool("json", false, "print JSON")
		return func(c *console, path string) error {
			p, err := c.readSDP(path, machine.Memory)
			if err != nil {
				return err
			}
			report, err := c.solveSDP(p, machine.Threads)
			if err != nil {
				return err
			}
			return c.printSDP(report, *asJSON)
		}
	},
}

func (c *console) readSDP(path string, memory int64) (*sdp.Problem, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	p, err := sdpa.Read(file)
	if err != nil {
		return nil, c.explainSDPA(path, err)
	}
	if need := sizeOf(p).Cost().Bytes; need > float64(memory) {
		cause := fmt.Sprintf("the problem needs about %s of memory, and %s is at hand", decimal.Bytes(need),
			decimal.Bytes(float64(memory)))
		return nil, c.explainSDPA(path, &sdpa.Error{Cause: cause})
	}
	return p, nil
}

// sizeOf describes a problem that was read from a file, taking each constraint to meet as few others as its
// blocks allow.
func sizeOf(p *sdp.Problem) cost.Size {
	size := cost.Size{Rows: len(p.RHS), Bandwidth: 1}
	for _, block := range p.Groups[0].Blocks {
		rows := map[int32]bool{}
		for _, entry := range block.Entries {
			rows[entry.Slot] = true
		}
		size.Bandwidth = max(size.Bandwidth, len(rows))
		size.Groups = append(size.Groups, cost.Group{Blocks: []int{block.Size}, Slots: len(rows),
			Entries: len(block.Entries)})
	}
	return size
}

// explainSDPA prints a fault in an SDPA file at its place, and passes any other error on.
func (c *console) explainSDPA(path string, err error) error {
	fault, ok := errors.AsType[*sdpa.Error](err)
	if !ok {
		return err
	}
	c.warn("%s:%d:%d: %s", displayName(path), max(fault.Line, 1), max(fault.Column, 1), fault.Cause)
	return exitBadInput
}

// An sdpReport is the outcome of a solve in SDPA's convention, whose primal is the dual of package sdp.
type sdpReport struct {
	Status sdp.Status `json:"status"`
	// The objectives and the errors are nil unless the status is optimal or inaccurate.
	Objective      *float64 `json:"objective"`
	DualObjective  *float64 `json:"dualObjective"`
	Gap            *float64 `json:"gap"`
	PrimalResidual *float64 `json:"primalResidual"`
	DualResidual   *float64 `json:"dualResidual"`
	Iterations     int      `json:"iterations"`
	Seconds        float64  `json:"seconds"`
}

func (c *console) solveSDP(p *sdp.Problem, threads int) (sdpReport, error) {
	ctx, stop := c.interruptible()
	defer stop()
	ticker, began := c.newTicker(), time.Now()
	defer ticker.clear()
	var report sdpReport
	follow := ticker.follow(ctx, "")
	result, err := sdp.Solve(p, sdp.Options{Threads: threads, Observe: func(it *sdp.Iterate) bool {
		report.Iterations = it.Iteration
		return follow(engine.Progress{
			Iteration: it.Iteration, Gap: it.Gap, PrimalResidual: it.DualResidual, DualResidual: it.PrimalResidual,
			Seconds: time.Since(began).Seconds(),
		})
	}})
	if err != nil {
		return report, err
	}
	report.Seconds = time.Since(began).Seconds()
	switch result.Status {
	case sdp.Optimal, sdp.Inaccurate:
		report.Status, report.Gap = result.Status, &result.Gap
		report.Objective, report.DualObjective = new(0-result.DualObjective), new(0-result.PrimalObjective)
		report.PrimalResidual, report.DualResidual = &result.DualResidual, &result.PrimalResidual
	case sdp.PrimalInfeasible:
		report.Status = sdp.DualInfeasible
	case sdp.DualInfeasible:
		report.Status = sdp.PrimalInfeasible
	default:
		report.Status = sdp.Failed
	}
	return report, nil
}

func (c *console) printSDP(report sdpReport, asJSON bool) error {
	if asJSON {
		if err := c.sayJSON(report); err != nil {
			return err
		}
	} else {
		c.field("status", string(report.Status))
		if report.Objective != nil {
			c.field("objective", fmt.Sprintf("%.10g", *report.Objective))
			c.field("dual", fmt.Sprintf("%.10g", *report.DualObjective))
			c.field("errors", fmt.Sprintf("gap %.0e, primal residual %.0e, dual residual %.0e", *report.Gap,
				*report.PrimalResidual, *report.DualResidual))
		}
		c.field("time", fmt.Sprintf("%s for %d iterations", decimal.Seconds(report.Seconds), report.Iterations))
	}
	if report.Status == sdp.Failed {
		return exitNoBound
	}
	return nil
}
