package main

import (
	"errors"

	"corral/engine"
	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
)

func (b *bench) estimate() (string, error) {
	accuracy, err := b.accuracyOfEstimates()
	if err != nil && !errors.Is(err, noCase) {
		return "", err
	}
	growth, err := b.growthWithRows()
	if errors.Is(err, noCase) && accuracy != "" {
		return accuracy, nil
	}
	return accuracy + "\n" + growth, err
}

func (b *bench) accuracyOfEstimates() (string, error) {
	cases, err := referenceCases(shared, "hard", baselineCases())
	if err != nil {
		return "", err
	}
	all, err := b.solveAll(append(cases, longCases()...)...)
	if err != nil {
		return "", err
	}
	table := report.Table{
		{"Case", "Bound", "Iterations", "Time", "Estimate", "Their ratio", "Peak memory", "Estimate", "Their ratio"},
	}
	var timeOff, memoryOff float64
	for _, s := range all {
		plan, err := s.Plan(b.ctx)
		if err != nil {
			return "", err
		}
		table.Add(s.Name, s.Bound(6), s.Result.Solver.Iterations,
			s.Time(), decimal.Seconds(plan.Seconds), times(s.Seconds/plan.Seconds),
			s.Memory(), decimal.Bytes(plan.Bytes), times(s.Bytes/plan.Bytes))
		timeOff, memoryOff = max(timeOff, factorOff(plan.Seconds, s.Seconds)), max(memoryOff, 1-plan.Bytes/s.Bytes)
	}
	return report.Judged(
		table,
		report.Target{
			Demand:   "The estimate of memory is low by at most a third",
			Measured: percent(memoryOff) + " at worst", Met: memoryOff <= 1.0/3,
		},
		report.Target{
			Demand:   "That of time is within a factor of 3",
			Measured: times(timeOff) + " at worst",
			Met:      timeOff <= 3,
		},
	), nil
}

// longCases have many states and small blocks.
func longCases() []measure.Case {
	const apart = "x[i]' = -x[i] + 8x[i]^3 for i in 1..500\nx[1..500] in [-0.5, 0.5]\nsparsity: subsystems\n"
	return []measure.Case{chainOf(500), measure.Case{Name: "500 subsystems", Text: apart}.AtDegree(8)}
}

// demands returns what m rows and blocks of sizes n call for, whatever the solver:
// m³/3 + Σn⁴ operations an iteration, and m² + Σn² numbers in store.
func demands(size engine.Size) (work, store float64) {
	m := float64(size.Rows)
	work, store = m*m*m/3, m*m
	for _, blocks := range size.Blocks {
		entries := float64(blocks.Size * blocks.Size)
		work += float64(blocks.Count) * entries * entries
		store += float64(blocks.Count) * entries
	}
	return work, store
}

// usualAndLarge is a problem of the gallery, and the same with over ten times the rows.
func usualAndLarge() []measure.Case {
	system := measure.Example("quadratic-form", "quadratic-form", "sparsity=symmetry")
	return []measure.Case{system.AtDegree(6), system.AtDegree(12)}
}

func (b *bench) growthWithRows() (string, error) {
	all, err := b.solveAll(usualAndLarge()...)
	if err != nil {
		return "", err
	}
	if len(all) < 2 {
		return "", noCase
	}
	table := report.Table{{"Case", "Rows", "Work demanded", "Time", "Store demanded", "Peak memory"}}
	var work, store [2]float64
	for i, s := range all {
		work[i], store[i] = demands(s.Result.Size)
		table.Add(s.Name, s.Result.Size.Rows, decimal.Near(work[i], 2), s.Time(), decimal.Near(store[i], 2), s.Memory())
	}
	small, large := all[0], all[1]
	rows, time, memory := float64(
		large.Result.Size.Rows,
	)/float64(
		small.Result.Size.Rows,
	), large.Seconds/small.Seconds, large.Bytes/small.Bytes
	table.Add("Growth", times(rows), times(work[1]/work[0]), times(time), times(store[1]/store[0]), times(memory))
	return report.Judged(
		table,
		report.Target{Demand: "Time grows no faster than the work", Measured: times(time), Met: time <= work[1]/work[0]},
		report.Target{
			Demand:   "Memory grows no faster than the store",
			Measured: times(memory),
			Met:      memory <= store[1]/store[0],
		},
	), nil
}
