package main

import (
	"fmt"

	"corral/examples"
	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
)

func (b *bench) proof() (string, error) {
	if err := needWallTime(); err != nil {
		return "", err
	}
	var gallery []measure.Case
	for _, example := range examples.All() {
		gallery = append(gallery, measure.Case{Name: example.Name, Text: example.Text, Set: []string{"effort=0"}})
	}
	cases, err := referenceCases(shared, "core", gallery)
	if err != nil {
		return "", err
	}
	all, err := b.solveAll(cases...)
	if err != nil {
		return "", err
	}
	table := report.Table{{"Case", "Bound", "Build", "Solve", "Proof", "Its share", "Peak memory"}}
	var proof, total, bytes float64
	proved := 0
	for _, s := range all {
		t := s.Result.Times
		table.Add(
			s.Name,
			s.Bound(6),
			decimal.Seconds(t.Build),
			decimal.Seconds(t.Solve),
			decimal.Seconds(t.Proof),
			percent(t.Proof/t.Total),
			s.Memory(),
		)
		if proof, total, bytes = proof+t.Proof, total+t.Total, max(bytes, s.Bytes); s.Proved() {
			proved++
		}
	}
	return report.Judged(
		table,
		report.Target{
			Demand:   "Proving takes at most a fifth of a relaxation's time",
			Measured: percent(proof/total) + " of " + decimal.Seconds(total),
			Met:      proof <= total/5,
		},
		report.Target{Demand: "No case needs more than 300 MB", Measured: decimal.Bytes(bytes), Met: bytes <= 300e6},
	) + fmt.Sprintf("\nProved: %d of %d.\n", proved, len(all)), nil
}
