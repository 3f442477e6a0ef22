package main

import (
	"fmt"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
)

// aboutLinear is how far the cost of one state may grow from the shortest chain to the longest.
const aboutLinear = 1.5

func chainOf(states int) measure.Case {
	return measure.Example("cubic-chain", "cubic-chain").With(fmt.Sprint("N=", states), "degree=6")
}

func (b *bench) chain() (string, error) {
	all, err := b.solveAll(chainOf(10), chainOf(20), chainOf(50), chainOf(100))
	if err != nil {
		return "", err
	}
	table := report.Table{{"Case", "Bound", "Rows", "Iterations", "Time", "Peak memory"}}
	add := func(name string, s measure.Solve) {
		table.Add(name, s.Bound(4), s.Result.Size.Rows, s.Result.Solver.Iterations, s.Time(), s.Memory())
	}
	for _, s := range all {
		add(s.Name, s.Solve)
	}
	short, long := all[0], all[len(all)-1]
	states := float64(len(long.Result.Variables)) / float64(len(short.Result.Variables))
	linear := func(cost string, growth float64) report.Target {
		demand := fmt.Sprintf("A chain's %s grows at most %g times for %g times the states", cost, aboutLinear*states, states)
		return report.Target{Demand: demand, Measured: times(growth), Met: growth <= aboutLinear*states}
	}
	targets := []report.Target{linear("time", long.Seconds/short.Seconds), linear("memory", long.Bytes/short.Bytes)}
	if name := chainOf(50).Name + ", in Chromium"; !measure.CPUTime && b.wants(name) {
		browser, err := chainOf(50).SolveInChromium(b.ctx)
		if err != nil {
			return "", err
		}
		add(name, browser.Solve)
		targets = append(
			targets,
			report.Target{
				Demand:   "50 states are proved in Chromium",
				Measured: string(browser.Result.Status),
				Met:      browser.Proved(),
			},
		)
	}
	return report.Judged(table, targets...), nil
}
