package main

import (
	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
)

func (b *bench) large() (string, error) {
	if err := needWallTime(); err != nil {
		return "", err
	}
	c := measure.Lorenz5().AtDegree(12)
	if !b.wants(c.Name) {
		return "", noCase
	}
	s, err := c.SolveInChromium(b.ctx)
	if err != nil {
		return "", err
	}
	table := report.Table{{"Case", "Bound", "Rows", "Iterations", "Time", "Peak memory"}}
	table.Add(c.Name, s.Bound(6), s.Result.Size.Rows, s.Result.Solver.Iterations, s.Time(), s.Memory())
	return report.Judged(
		table,
		report.Target{
			Demand:   "Table III at degree 12 is proved in Chromium within 2 GB",
			Measured: s.Memory(),
			Met:      s.Proved() && s.Bytes <= 2e9,
		},
	), nil
}
