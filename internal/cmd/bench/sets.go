package main

import (
	"fmt"
	"slices"

	"corral/examples"
	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/notation"
)

// setExamples returns those that ask for the volume of a set, and have at most so many states. The tour repeats others.
func setExamples(mostStates int) (cases []measure.Case, err error) {
	for _, example := range examples.All() {
		p, err := notation.Parse([]byte(example.Text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", example.Name, err)
		}
		if example.Tab == "" && p.Question.AsksForSet() && len(p.Dynamics) <= mostStates {
			cases = append(cases, measure.Case{Name: example.Name, Text: example.Text})
		}
	}
	return cases, nil
}

// searched leaves the degree to the search, under the case's own name.
func searched(c measure.Case) measure.Case {
	return measure.Case{Name: c.Name, Text: c.Text, Set: []string{"degree=auto"}}
}

func digits(x *float64, round func(float64, int) string) string {
	if x == nil {
		return ""
	}
	return round(*x, 4)
}

// usualBasin is the example on which methods for basins are compared.
const usualBasin = "vanderpol-basin"

// sets takes no times, so a busy machine serves.
func (b *bench) sets() (string, error) {
	const anyStates = 1 << 30
	cases, err := setExamples(anyStates)
	if err != nil {
		return "", err
	}
	table := report.Table{{"Example", "States", "Inner", "Simulated", "Outer", "The paper's relaxation", "Its degree"}}
	var gains []float64
	var targets []report.Target
	for _, c := range cases {
		if !b.wants(c.Name) {
			continue
		}
		search, err := searched(c).Solve(b.ctx)
		if err != nil {
			return "", err
		}
		r, paper, degree := search.Result, "", ""
		if !search.Proved() {
			return "", fmt.Errorf("%s is not proved: %s", c.Name, r.Reason)
		}
		var truth *float64
		if r.Estimates != nil && r.Estimates.Volumes != nil {
			truth = r.Estimates.Volumes.True
		}
		if model.Question(r.Question) != model.Basin { // which has no relaxation of its own
			one, err := c.With("effort=0").Solve(b.ctx)
			if err != nil {
				return "", err
			}
			if paper, degree = one.Bound(4), fmt.Sprint(one.Result.Size.Degree); one.Proved() {
				gains = append(gains, *r.Bound / *one.Result.Bound)
			}
		}
		p, _ := notation.Parse([]byte(c.Text))
		if c.Name == usualBasin && r.Inner != nil {
			const reach = 3 // the half-width of its box
			quadratic := quadraticBasin(p.Dynamics, []float64{r.Equilibrium[0][0], r.Equilibrium[1][0]}, reach)
			targets = append(targets, report.Target{
				Demand:   "Van der Pol's proved basin is larger than the quadratic one",
				Measured: fmt.Sprintf("%.1f%% of the outer area against %.1f%%", 100**r.Inner / *r.Bound, 100*quadratic / *r.Bound),
				Met:      *r.Inner > quadratic,
			})
		}
		inner, simulated := digits(r.Inner, decimal.Down), digits(truth, decimal.Near)
		table.Add(c.Name, len(p.Dynamics), inner, simulated, search.Bound(4), paper, degree)
	}
	if gains == nil {
		return "", noCase
	}
	worst := slices.Max(gains)
	return report.Judged(table, slices.Insert(targets, 0, report.Target{
		Demand:   "The search's outer volume is below the relaxation's",
		Measured: times(median(gains)) + " in the median, " + times(worst) + " at worst", Met: worst <= 1,
	})...), nil
}

func (b *bench) search() (string, error) {
	if err := needWallTime(); err != nil {
		return "", err
	}
	cases, err := setExamples(2)
	if err != nil {
		return "", err
	}
	table := report.Table{{"Example", "Natively", "In Chromium", "Its first proved answer"}}
	var ends, firsts []float64
	for _, c := range cases {
		if !b.wants(c.Name) {
			continue
		}
		native, err := searched(c).Solve(b.ctx)
		if err != nil {
			return "", err
		}
		browser, err := searched(c).SolveOnceInChromium(b.ctx)
		if err != nil {
			return "", err
		}
		table.Add(c.Name, native.Time(), browser.Time(), decimal.Seconds(browser.FirstAnswer))
		ends, firsts = append(ends, browser.Seconds), append(firsts, browser.FirstAnswer)
	}
	if ends == nil {
		return "", noCase
	}
	within := func(demand string, seconds []float64, limit float64) report.Target {
		measured := decimal.Seconds(median(seconds)) + " in the median, " + decimal.Seconds(slices.Max(seconds)) + " at worst"
		return report.Target{Demand: demand, Measured: measured, Met: slices.Max(seconds) <= limit}
	}
	return report.Judged(table,
		within("A search in the plane ends within 10 s in Chromium", ends, 10),
		within("It has a proved answer within 1 s", firsts, 1),
	), nil
}
