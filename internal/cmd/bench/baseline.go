package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
)

// baselineCases are named as their plain SDPA files are.
func baselineCases() []measure.Case {
	relaxation := func(c measure.Case, degree int, sparsity string) measure.Case {
		name := fmt.Sprint(c.Name, "-", degree, "-", sparsity)
		c = c.AtDegree(degree).With("sparsity=" + sparsity)
		c.Name = name
		return c
	}
	return []measure.Case{
		relaxation(measure.CubicA(), 22, "term"),
		relaxation(measure.CubicA(), 18, "symmetry"),
		relaxation(measure.Lorenz5(), 6, "symmetry"),
		relaxation(measure.Lorenz5(), 8, "symmetry"),
		relaxation(vanDerPol(), 20, "symmetry"),
	}
}

// A contest is one problem, solved by everyone.
type contest struct {
	native  measure.Solve
	browser measure.BrowserSolve
	visit   float64 // seconds
	peers   peerSolves
	isPlain bool // the peers had the plain file, whose objective is minus the bound
}

func (b *bench) contest(c measure.Case) (result contest, err error) {
	file := filepath.Join(b.scratch, "plain.dat-s")
	err = gunzip(filepath.Join(shared, "baseline", c.Name+".dat-s.gz"), file)
	if result.isPlain = err == nil; errors.Is(err, fs.ErrNotExist) {
		file, err = b.export(c)
	}
	if err != nil {
		return result, err
	}
	if result.native, err = c.BestSolve(b.ctx); err != nil {
		return result, err
	}
	if !measure.CPUTime {
		if result.browser, err = c.SolveInChromium(b.ctx); err != nil {
			return result, err
		}
		if result.visit, err = c.Visit(b.ctx); err != nil {
			return result, err
		}
	}
	result.peers, err = b.solveByPeers(file, math.Inf(1))
	return result, err
}

func (b *bench) baseline() (string, error) {
	if err := needPeers(); err != nil {
		return "", err
	}
	table := report.Table{{"Problem", "Solver", "Bound", "Time", "Peak memory", "Speed over the faster peer"}}
	var native, browser, visits []float64
	proved := true
	for _, c := range baselineCases() {
		if !b.wants(c.Name) {
			continue
		}
		r, err := b.contest(c)
		if err != nil {
			return "", err
		}
		speed := func(ratios *[]float64, seconds float64) string {
			*ratios = append(*ratios, r.peers.faster().Seconds/seconds)
			return times(r.peers.faster().Seconds / seconds)
		}
		table.Add(c.Name, "Corral", r.native.Bound(6), r.native.Time(), r.native.Memory(), speed(&native, r.native.Seconds))
		if w := r.browser; !measure.CPUTime {
			table.Add("", "Corral in Chromium", w.Bound(6), w.Time(), w.Memory(), speed(&browser, w.Seconds))
			table.Add("", "Corral in the page", "", decimal.Seconds(r.visit), "", speed(&visits, r.visit))
		}
		for i, solve := range r.peers {
			answer := solve.Status + ", on our export"
			if r.isPlain && !math.IsNaN(solve.Objective) {
				answer = decimal.Near(-solve.Objective, 6) + " " + solve.Status
			}
			table.Add("", withThreads(measure.Peers[i], solve), answer, solve.Time(), solve.Memory())
		}
		proved = proved && r.native.Proved() && (measure.CPUTime || r.browser.Proved())
	}
	if native == nil {
		return "", noCase
	}
	faster := func(where string, ratios []float64, wanted float64) report.Target {
		mean, least := geometricMean(ratios), slices.Min(ratios)
		return report.Target{
			Demand:   fmt.Sprintf("%s, %g times as fast as the faster of CSDP and SDPA, and never slower", where, wanted),
			Measured: times(mean) + " in the geometric mean, " + times(least) + " at least", Met: mean >= wanted && least >= 1,
		}
	}
	targets := []report.Target{faster("Natively", native, 12)}
	if !measure.CPUTime {
		targets = append(targets, faster("In the page", visits, 3))
	}
	return report.Judged(table, append(targets, report.Target{Demand: "Every bound is proved", Met: proved})...), nil
}

func gunzip(from, to string) error {
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(packed)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}
