package main

import (
	"cmp"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
)

func (b *bench) burgers() (string, error) {
	if err := needPeers(); err != nil {
		return "", err
	}
	all, err := b.solveAll(measure.Burgers().With("sparsity=term"))
	if err != nil {
		return "", err
	}
	ours := all[0]
	file, err := b.export(ours.Case)
	if err != nil {
		return "", err
	}
	peers, err := b.solveByPeers(file, b.patience*ours.Seconds)
	if err != nil {
		return "", err
	}
	table := report.Table{{"Solver", "Answer", "Time", "Peak memory"}}
	table.Add("Corral", ours.Bound(6), ours.Time(), ours.Memory())
	for i, solve := range peers {
		table.Add(withThreads(measure.Peers[i], solve), cmp.Or(solve.Status, "none yet"), solve.Time(), solve.Memory())
	}
	ratio := peers.faster().Seconds / ours.Seconds
	target := report.Target{
		Demand:   "Burgers' equation is proved at twice the faster peer's speed",
		Measured: times(ratio),
		Met:      ratio >= 2 && ours.Proved(),
	}
	if peers.faster().CutOff {
		target.Measured = "over " + target.Measured
	}
	return report.Judged(table, target), nil
}
