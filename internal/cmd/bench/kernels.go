package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
)

// A timing is a line of the JSON of sdp/internal/dense/speed, which lists the solver's own kernel first.
type timing struct {
	Library string
	Order   int
	GFLOPS  float64
}

type timings []timing

// rate returns the GFLOP/s of the first library whose name begins so, and 0 if there is none.
func (all timings) rate(library string, order int) float64 {
	at := slices.IndexFunc(all, func(t timing) bool { return t.Order == order && strings.HasPrefix(t.Library, library) })
	if at < 0 {
		return 0
	}
	return all[at].GFLOPS
}

func (b *bench) kernels() (string, error) {
	if err := needWallTime(); err != nil {
		return "", err
	}
	arguments := []string{"-json", "-only", "product", "-orders", "256,512", "-time", "500ms"}
	command := exec.CommandContext(b.ctx, "build/speed", arguments...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", err
	}
	var native, browser timings
	if err := json.Unmarshal(output, &native); err != nil {
		return "", err
	}
	if err := measure.InChromium(b.ctx, "kernels", arguments, &browser); err != nil {
		return "", err
	}

	table := report.Table{{"Where", "Kernel", "GFLOP/s, n = 256", "n = 512"}}
	list := func(where string, all timings) {
		for i, t := range all {
			if name := t.Library; t.Order == 256 {
				if i == 0 {
					name += ", which the solver uses"
				}
				table.Add(where, name, fmt.Sprintf("%.1f", t.GFLOPS), fmt.Sprintf("%.1f", all.rate(t.Library, 512)))
			}
		}
	}
	list("native", native)
	list("Chromium", browser)

	overGonum := func(where string, all timings, least float64) report.Target {
		ratio := all.rate("Corral", 256) / all.rate("gonum", 256)
		return report.Target{
			Demand:   fmt.Sprintf("%s, %g times gonum at n = 256", where, least),
			Measured: times(ratio),
			Met:      ratio >= least,
		}
	}
	targets := []report.Target{overGonum("In Chromium", browser, 10), overGonum("Natively", native, 3)}
	for _, kernel := range slices.Compact([]string{native[0].Library, "Corral AVX2"}) {
		target := report.Target{
			Demand:   kernel + " at 70% of OpenBLAS's AVX2 kernel, at n = 512",
			Measured: "one of them cannot run here",
		}
		if ours, theirs := native.rate(kernel, 512), native.rate("OpenBLAS Haswell", 512); ours*theirs > 0 {
			target.Measured, target.Met = percent(ours/theirs), ours >= 0.7*theirs
		}
		targets = append(targets, target)
	}
	return report.Judged(table, targets...), nil
}
