package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
)

// isRight compares an answer with a row of optimal.tsv, whose optimum is a number or a status.
func isRight(answer measure.Answer, optimum, tolerance string) bool {
	value, err := strconv.ParseFloat(optimum, 64)
	if err != nil {
		return answer.Status == optimum
	}
	relative, _ := strconv.ParseFloat(tolerance, 64)
	return math.Abs(answer.Objective-value) <= relative*math.Abs(value)
}

func (b *bench) sdplib() (string, error) {
	folder := cmp.Or(os.Getenv("SDPLIB"), filepath.Join(shared, "sdplib"))
	optima, err := os.ReadFile(filepath.Join(folder, "optimal.tsv"))
	if errors.Is(err, fs.ErrNotExist) {
		return "", skip("set SDPLIB to a folder with the problems and their optimal.tsv")
	}
	if err := cmp.Or(err, needPeers()); err != nil {
		return "", err
	}
	table := report.Table{{"Problem", "Corral's answer", "Right", "Corral", "CSDP", "SDPA", "Time over the faster peer's"}}
	var ratios []float64
	right := 0
	for _, row := range rowsOf(string(optima), 3) {
		if !b.wants(row[0]) {
			continue
		}
		file := filepath.Join(folder, row[0]+".dat-s")
		ours, err := measure.SolveSDP(b.ctx, file)
		if err != nil {
			return "", err
		}
		peers, err := b.solveByPeers(file, math.Inf(1))
		if err != nil {
			return "", err
		}
		answer, holds := ours.Status, isRight(ours.Answer, row[1], row[2])
		if !math.IsNaN(ours.Objective) {
			answer = decimal.Near(ours.Objective, 9) + " " + answer
		}
		if holds {
			right++
		}
		marked := func(solve measure.SDPSolve) string {
			if isRight(solve.Answer, row[1], row[2]) {
				return solve.Time()
			}
			return solve.Time() + " †"
		}
		ratio := ours.Seconds / peers.faster().Seconds
		ratios = append(ratios, ratio)
		table.Add(row[0], answer, report.YesOrNo(holds), ours.Time(), marked(peers[0]), marked(peers[1]), times(ratio))
	}
	if ratios == nil {
		return "", noCase
	}
	return report.Judged(
		table,
		report.Target{
			Demand:   "SDPLIB takes 0.6 of the faster peer's time",
			Measured: times(geometricMean(ratios)) + " in the geometric mean", Met: geometricMean(ratios) <= 0.6,
		},
		report.Target{
			Demand:   "None takes over 1.5 times",
			Measured: times(slices.Max(ratios)),
			Met:      slices.Max(ratios) <= 1.5,
		},
		report.Target{
			Demand:   "Every answer is right",
			Measured: fmt.Sprint(right, " of ", len(ratios)),
			Met:      right == len(ratios),
		},
	), nil
}
