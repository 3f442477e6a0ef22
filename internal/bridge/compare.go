package bridge

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"corral/engine"
	"corral/internal/decimal"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/figure"
	"corral/internal/figure/trade"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/sweep"
)

func init() {
	handle("offers", offers)
	handle("sweep", planSweep)
	handle("tabulate", tabulate)
}

// An offer is something to vary, with values worth trying.
type offer struct {
	Key    string `json:"key"`
	Label  string `json:"label"`
	Values string `json:"values"`
}

func offers(_ *Call, params struct{ Text string }) ([]offer, error) {
	p, err := notation.Read([]byte(params.Text))
	if err != nil {
		return nil, err
	}
	modes := "term, symmetry, dense"
	if own := p.Settings.Sparsity; own == model.Cliques || own == model.Subsystems {
		modes = string(own) + ", " + modes
	}
	degree := p.Settings.Degree
	if plan, err := engine.Inspect([]byte(params.Text), engine.Options{}); err == nil {
		degree = max(degree, plan.Size.Degree)
	}
	all := []offer{
		{"sparsity", "Modes", modes},
		{"degree", "Degree", fmt.Sprintf("%d..%d", max(degree-6, 4), max(degree, 8))},
		{"steps", "Steps", "1/1, 1/2, 2/1, 2/2"},
	}
	if p.Question == model.Invariant || p.Question == model.Attractor {
		discounts := spread(0, p.Settings.Discount.Float(), 0.25, 0.5, 1, 2, 4)
		if p.IsMap {
			discounts = "0.3, 0.5, 0.7, 0.9, 0.99"
		}
		all = append(all, offer{"discount", "Discount", discounts})
	}
	if places := equilibriaOf(p.Problem); len(places) > 1 {
		all = slices.Insert(all, 0, offer{equilibriumKey, "Equilibria", strings.Join(places, "; ")})
	}
	for _, given := range describe(p, p.Text).Parameters {
		all = append(all, offer{given.Name, layout.Name(given.Name), valuesFor(given)})
	}
	return all, nil
}

// The values of this key have commas, so semicolons part them.
const equilibriumKey = "equilibrium"

// equilibriaOf returns the equilibria whose sets can be drawn side by side.
func equilibriaOf(p *model.Problem) []string {
	if traits := p.Question.Traits(); traits.Equilibrium == model.Never || traits.Answer != model.ASet {
		return nil
	}
	f, err := figure.New(&engine.Result{Status: engine.Failed, Problem: p.Text})
	if err != nil {
		return nil
	}
	return f.Choices()
}

// spread lists base + k·unit for each k.
func spread(base, unit float64, ks ...float64) string {
	var values []string
	for _, k := range ks {
		values = append(values, decimal.Near(base+k*unit, 6))
	}
	return strings.Join(values, ", ")
}

func valuesFor(given parameter) string {
	switch {
	case given.Range != nil && given.Whole:
		low := int(given.Range[0])
		return fmt.Sprintf("%d..%d:%d", low, max(int(given.Value), low+1), max((int(given.Value)-low)/4, 1))
	case given.Range != nil && given.Range[0] < given.Range[1]:
		return spread(given.Range[0], (given.Range[1]-given.Range[0])/4, 0, 1, 2, 3, 4)
	case given.Value == 0:
		return "-1, 0, 1"
	}
	return spread(0, given.Value, 0.5, 1, 1.5, 2)
}

type sweepParams struct {
	Text, Key, Values string
	// Modes repeats each value in the three modes of the paper's tables.
	Modes bool
}

type plannedSweep struct {
	Table *sweep.Table `json:"table"`
	Order []int        `json:"order"` // of the rows to solve, cheapest first
}

func planSweep(_ *Call, params sweepParams) (plannedSweep, error) {
	axis, err := sweep.ParseAxis(params.Key + "=" + params.Values)
	if err != nil {
		return plannedSweep{}, err
	}
	if axis.Key == equilibriumKey {
		axis.Values = strings.Split(params.Values, ";")
		for i, value := range axis.Values {
			axis.Values[i] = strings.TrimSpace(value)
		}
	}
	axes := []sweep.Axis{axis}
	if axis.Key == "steps" { // they mean nothing in another mode
		axes = append(axes, sweep.Axis{Key: sweep.Modes.Key, Values: []string{string(model.Term)}})
	} else if params.Modes && axis.Key != sweep.Modes.Key {
		axes = append(axes, sweep.Modes)
	}
	table, err := sweep.New([]byte(params.Text), engine.Options{Memory: Memory}, axes...)
	if faults, ok := errors.AsType[model.Faults](err); ok { // their places are in no text that the user sees
		return plannedSweep{}, errors.New(strings.TrimSpace(faults[0].Cause + " " + faults[0].Mend))
	} else if err != nil {
		return plannedSweep{}, err
	}
	return plannedSweep{table, table.CheapestFirst()}, nil
}

type tabulateParams struct {
	Table sweep.Table
	// Outcomes has, for each row, its result, why it has none, or neither.
	Outcomes []struct {
		Result *engine.Result
		Error  string
	}
	Overlaid []int
	ByValue  bool
}

type tabulated struct {
	Rows      []tabulatedRow `json:"rows"`
	Plot      scene.Scene    `json:"plot"`
	HasValues bool           `json:"hasValues"`
	CSV       string         `json:"csv"`
	LaTeX     string         `json:"latex"`
}

type tabulatedRow struct {
	Label  string `json:"label"`
	Bound  string `json:"bound"` // rounded outward
	Status string `json:"status"`
	Note   string `json:"note"`
	Drawn  bool   `json:"drawn"`
}

func tabulate(_ *Call, params tabulateParams) (tabulated, error) {
	t := &params.Table
	rows := make([]tabulatedRow, len(t.Rows))
	for i, outcome := range params.Outcomes {
		row := &t.Rows[i]
		if outcome.Result != nil {
			row.Record(outcome.Result)
		} else if outcome.Error != "" {
			row.Refuse(errors.New(outcome.Error))
		}
		rows[i] = tabulatedRow{trade.Label(t, i), t.Digits(*row, 6), row.Status, row.Note,
			slices.Contains(params.Overlaid, i)}
	}
	return tabulated{rows, trade.Plot(t, params.Overlaid, params.ByValue), trade.HasValues(t), t.CSV(), t.LaTeX()}, nil
}
