package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
)

// pageFigures is the answer of web/bench/page.ts. Times are in seconds.
type pageFigures struct {
	// Solves gives the longest task of the page's thread, which is 0 if the browser reported none.
	Solves []struct{ Seconds, WhileSolving, WhileDrawing float64 }
	// Steps and Answers run from a slider's input, to the picture and to the proved bound.
	Steps, Answers []float64
	Frames         struct{ Idle, Sliding int }
	Memory         []struct {
		Solves, Nodes         int
		Heap, Workers, Viewer float64
	}
}

const (
	idleSeconds = 3
	// levelMemory is how far memory may grow from the end of the first quarter of the solves to the last.
	levelMemory = 1.1
)

func longestTask(seconds float64) string {
	if seconds == 0 {
		return "under 50 ms" // browsers report no shorter one
	}
	return decimal.Seconds(seconds)
}

func (b *bench) page() (string, error) {
	if err := cmp.Or(needPeers(), needWallTime()); err != nil {
		return "", err
	}
	slid, slow := vanDerPol().AtDegree(12), []measure.Case{vanDerPol().AtDegree(24), measure.CubicA().AtDegree(16)}
	var texts []string
	for _, c := range append([]measure.Case{slid}, slow...) {
		plan, err := c.Plan(b.ctx)
		if err != nil {
			return "", err
		}
		texts = append(texts, plan.Problem)
	}
	var f pageFigures
	request := map[string]any{"slid": texts[0], "slow": texts[1:], "steps": 200, "idleSeconds": idleSeconds}
	if err := measure.InChromium(b.ctx, "page", request, &f); err != nil {
		return "", err
	}
	file, err := b.export(slid)
	if err != nil {
		return "", err
	}
	csdp, err := measure.CSDP.Solve(b.ctx, file, math.Inf(1))
	if err != nil {
		return "", err
	}

	table, longest := report.Table{{"What", "Measured"}}, 0.0
	for i, solve := range f.Solves {
		table.Add(
			fmt.Sprintf("Longest task in the %s that %s takes", decimal.Seconds(solve.Seconds), slow[i].Name),
			longestTask(solve.WhileSolving),
		)
		table.Add("Longest task while its answer is drawn", longestTask(solve.WhileDrawing))
		longest = max(longest, solve.WhileSolving)
	}
	step := median(f.Steps)
	table.Add(fmt.Sprintf("A slider step on %s, the median of %d", slid.Name, len(f.Steps)), decimal.Seconds(step))
	table.Add("Of that, until the bound is proved", decimal.Seconds(median(f.Answers)))
	table.Add("The slowest step", decimal.Seconds(slices.Max(f.Steps)))
	table.Add(withThreads(measure.CSDP, csdp)+", on our export of that problem", csdp.Time())
	table.Add(fmt.Sprintf("Frames in %d idle seconds", idleSeconds), f.Frames.Idle)
	table.Add("Frames in one slider step, to show that they are counted", f.Frames.Sliding)

	memory := report.Table{{"After solves", "JavaScript heap", "Workers' modules", "Viewer's module", "DOM nodes"}}
	var totals []float64
	for _, m := range f.Memory {
		memory.Add(m.Solves, decimal.Bytes(m.Heap), decimal.Bytes(m.Workers), decimal.Bytes(m.Viewer), m.Nodes)
		totals = append(totals, m.Heap+m.Workers+m.Viewer)
	}
	growth := totals[len(totals)-1] / totals[0]
	return table.String() + "\n" + report.Judged(
		memory,
		report.Target{
			Demand:   "The page has no task over 100 ms during a solve",
			Measured: longestTask(longest),
			Met:      longest <= 0.1,
		},
		report.Target{
			Demand:   "A slider step takes less time than CSDP",
			Measured: times(step/csdp.Seconds) + " its time",
			Met:      step < csdp.Seconds,
		},
		report.Target{
			Demand:   "An idle page draws no frames",
			Measured: fmt.Sprint(f.Frames.Idle),
			Met:      f.Frames.Idle == 0 && f.Frames.Sliding > 0,
		},
		report.Target{
			Demand:   fmt.Sprintf("Memory is level: the last row is at most %g times the first", levelMemory),
			Measured: times(growth),
			Met:      growth <= levelMemory,
		},
	), nil
}
