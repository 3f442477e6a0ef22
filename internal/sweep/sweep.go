// Package sweep compares variants of one problem. It lists them and formats their
// results, and leaves solving them to the caller, which may have many workers.
package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"corral/engine"
	"corral/internal/notation"
	"corral/sdp"
)

// MostVariants is the limit on one sweep.
const MostVariants = 200

var errTooMany = fmt.Errorf("a sweep may have at most %d variants", MostVariants)

// A Table has a row for each combination of the values of some axes. The last axis changes fastest.
type Table struct {
	Title    string   `json:"title,omitempty"`
	Question string   `json:"question"`
	IsLower  bool     `json:"isLower,omitempty"` // its bounds are lower ones
	Keys     []string `json:"keys"`
	Rows     []Row    `json:"rows"`
}

// A Row is one variant and, once it is solved, its answer.
type Row struct {
	Values []string `json:"values"` // one for each key
	// Text is the variant's problem, and Estimate the seconds that it may take. A refused variant has neither.
	Text     string      `json:"text,omitempty"`
	Estimate float64     `json:"estimate"`
	Size     engine.Size `json:"size"`

	Status  string   `json:"status"` // Waiting, Refused, or the status of its result
	Bound   *float64 `json:"bound"`
	Inner   *float64 `json:"inner,omitempty"`
	Verdict string   `json:"verdict,omitempty"`
	Seconds float64  `json:"seconds"`
	Stopped bool     `json:"stopped,omitempty"` // its solve was cut short, so the bound is not its optimum
	Note    string   `json:"note,omitempty"`    // why it was refused, failed or was cut short
}

// The statuses of a row that has no result.
const (
	Waiting = "not run"
	Refused = "refused"
)

// New lists the variants of a text, each as one relaxation unless an effort is given or its question needs a
// search. Of the options it heeds Set and Memory. A variant that is bad
// input, or too large, becomes a refused row; only if all are refused is the first one's error returned.
func New(text []byte, options engine.Options, axes ...Axis) (*Table, error) {
	base, err := notation.Parse(text, options.Set...)
	if err != nil {
		return nil, err
	}
	t := &Table{Title: base.Title, Question: string(base.Question), IsLower: base.Question.Traits().IsLower}
	combinations, err := t.combine(axes)
	if err != nil {
		return nil, err
	}
	varies := func(key string) bool { return slices.ContainsFunc(axes, func(a Axis) bool { return a.is(key) }) }
	searches := base.Question.Traits().Searches || base.Stated("effort") && base.Settings.Effort > 0 || varies("effort")
	if !searches && base.Settings.Effort > 0 {
		options.Set = append(slices.Clone(options.Set), "effort=0")
	}
	err = t.fill(text, options, combinations)
	if base.Question.Traits().Searches || base.Stated("effort") && base.Settings.Effort > 0 {
		for _, i := range t.CheapestFirst() {
			t.Rows[i].Estimate = max(t.Rows[i].Estimate, base.Settings.Effort)
		}
		return t, err
	}
	// A default degree differs between variants, and a comparison needs one that all can afford.
	if degree := t.leastDegree(); err == nil && !searches && base.Settings.Degree == 0 && !varies("degree") {
		options.Set = append(slices.Clone(options.Set), "degree="+strconv.Itoa(degree))
		err = t.fill(text, options, combinations)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// combine sets the keys, and returns the values of each row.
func (t *Table) combine(axes []Axis) ([][]string, error) {
	combinations := [][]string{{}}
	for _, axis := range axes {
		switch {
		case axis.is("find"):
			return nil, errors.New("a sweep compares answers to one question, so it cannot vary find")
		case len(axis.Values) == 0 || slices.ContainsFunc(t.Keys, axis.is):
			return nil, fmt.Errorf("a sweep needs one list of values for %s", axis.Key)
		case len(combinations)*len(axis.Values) > MostVariants:
			return nil, errTooMany
		}
		var longer [][]string
		for _, values := range combinations {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clone(values), value))
			}
		}
		t.Keys, combinations = append(t.Keys, axis.Key), longer
	}
	return combinations, nil
}

func (t *Table) fill(text []byte, options engine.Options, combinations [][]string) error {
	var first error
	t.Rows = make([]Row, len(combinations))
	for i, values := range combinations {
		variant := engine.Options{Set: slices.Clone(options.Set), Memory: options.Memory}
		for k, value := range values {
			variant.Set = append(variant.Set, t.Keys[k]+"="+value)
		}
		t.Rows[i].Values = values
		plan, err := engine.Inspect(text, variant)
		if err != nil {
			first = cmp.Or(first, err)
			t.Rows[i].Refuse(err)
			continue
		}
		if k := slices.IndexFunc(t.Keys, Axis{Key: "degree"}.is); k >= 0 && plan.Size.Degree > 0 {
			values[k] = strconv.Itoa(plan.Size.Degree) // an odd one is rounded up
		}
		t.Rows[i] = Row{Values: values, Text: plan.Problem, Estimate: plan.Seconds, Size: plan.Size, Status: Waiting}
	}
	if len(t.CheapestFirst()) == 0 {
		return first
	}
	return nil
}

func (t *Table) leastDegree() int {
	least := 0
	for _, i := range t.CheapestFirst() {
		if degree := t.Rows[i].Size.Degree; least == 0 || degree < least {
			least = degree
		}
	}
	return least
}

// CheapestFirst returns the places of the rows that wait to be solved.
func (t *Table) CheapestFirst() []int {
	var order []int
	for i, row := range t.Rows {
		if row.Status == Waiting {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.Rows[i].Estimate, t.Rows[j].Estimate) })
	return order
}

// Record enters the result of solving the row's Text.
func (row *Row) Record(r *engine.Result) {
	row.Status, row.Bound, row.Seconds = string(r.Status), r.Bound, r.Times.Total
	row.Inner, row.Verdict = r.Inner, r.Verdict
	if r.Status == engine.Failed {
		row.Note = r.Reason
	} else if r.Solver.Status == string(sdp.Stopped) {
		row.Stopped, row.Note = true, "The solve was stopped early."
	}
}

// Refuse enters the error that the row's variant gave.
func (row *Row) Refuse(err error) {
	row.Status, row.Note = Refused, err.Error()
	if faults, ok := errors.AsType[engine.Faults](err); ok {
		row.Note = faults[0].Cause
	}
}
