// Package trade plots the bounds of a sweep against what they cost, or against what was varied.
package trade

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"corral/engine"
	"corral/internal/decimal"
	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/sweep"
)

// shortest is the time at which a quicker solve is plotted, since a browser's clock may give 0.
const shortest = 1e-3

// Label names a row by the values that set it apart.
func Label(t *sweep.Table, row int) string {
	var words []string
	for k, value := range t.Rows[row].Values {
		if k > 0 && !slices.ContainsFunc(t.Rows, func(other sweep.Row) bool { return other.Values[k] != value }) {
			continue
		}
		switch key := t.Keys[k]; key {
		case "sparsity", "equilibrium":
			words = append(words, value)
		case "degree", "steps", "discount":
			words = append(words, key+" "+value)
		default:
			words = append(words, layout.Name(key)+" = "+value)
		}
	}
	if t.Rows[row].Stopped {
		words = append(words, "stopped early")
	}
	return strings.Join(words, ", ")
}

// HasValues reports whether the first key takes numbers, against which bounds can be plotted.
func HasValues(t *sweep.Table) bool {
	return !slices.ContainsFunc(t.Rows, func(row sweep.Row) bool { return math.IsNaN(valueOf(row)) })
}

func valueOf(row sweep.Row) float64 {
	above, below, isFraction := strings.Cut(row.Values[0], "/")
	if !isFraction {
		below = "1"
	}
	a, errA := strconv.ParseFloat(strings.TrimSpace(above), 64)
	b, errB := strconv.ParseFloat(strings.TrimSpace(below), 64)
	if errA != nil || errB != nil || math.IsInf(a/b, 0) {
		return math.NaN()
	}
	return a / b
}

// abscissa is a row's value, or its time.
func abscissa(row sweep.Row, byValue bool) float64 {
	if byValue {
		return valueOf(row)
	}
	return max(row.Seconds, shortest)
}

// rising returns the places of the rows from left to right, so that a line through them is no zigzag.
func rising(t *sweep.Table, byValue bool) []int {
	order := make([]int, len(t.Rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(abscissa(t.Rows[i], byValue), abscissa(t.Rows[j], byValue))
	})
	return order
}

// Plot has a mark for each bound, and a line through those that differ in the first key alone.
// The rows in overlaid have the colours of their sets. A bound that is not proved is a cross,
// and one whose solve was stopped is a ring that no line joins.
func Plot(t *sweep.Table, overlaid []int, byValue bool) scene.Scene {
	byValue = byValue && HasValues(t)
	x, y := axes(t, byValue)
	var lines, marks []scene.Item
	var names, sentences []string
	var xs, ys []float64
	// Neighbours take turns above and below their marks, so that equal bounds both keep their labels.
	labels := []scene.Item{{Kind: scene.Labels, Anchor: scene.Above, Color: scene.Ink},
		{Kind: scene.Labels, Anchor: scene.Below, Color: scene.Ink}}
	for _, i := range rising(t, byValue) {
		row := t.Rows[i]
		if row.Bound == nil {
			continue
		}
		at := scene.Floats{abscissa(row, byValue), *row.Bound}
		xs, ys = append(xs, at[0]), append(ys, at[1])
		name := strings.Join(row.Values[1:], ", ")
		if !slices.Contains(names, name) {
			_, dash, _ := scene.Series(len(names))
			names, lines = append(names, name),
				append(lines, scene.Item{Kind: scene.Lines, Color: scene.Faint, Dash: dash, Legend: name,
					Paths: []scene.Floats{nil}})
		}
		line := &lines[slices.Index(names, name)].Paths[0]
		if !row.Stopped {
			*line = append(*line, at...)
		}
		mark := scene.Item{Kind: scene.Markers, Color: scene.Muted, Size: 3, Paths: []scene.Floats{at}}
		if layer := slices.Index(overlaid, i); layer >= 0 {
			mark.Size = 4.5
			mark.Color, _, _ = scene.Series(layer)
		}
		if row.Status != string(engine.Proved) {
			mark.Shape, mark.Legend = scene.Cross, "not proved"
		} else if row.Stopped {
			mark.Shape, mark.Legend = scene.Ring, "stopped early"
		}
		marks = append(marks, mark)
		if !byValue {
			side := &labels[i%2]
			if len(t.Keys) > 1 {
				side = &labels[0]
			}
			side.Paths, side.Texts = append(side.Paths, at), append(side.Texts, row.Values[0])
		}
		sentences = append(sentences, fmt.Sprintf("%s: %s in %s, %s", Label(t, i), t.Digits(row, 4),
			decimal.Seconds(row.Seconds), row.Status))
	}
	if len(lines) == 1 {
		if lines[0].Legend = ""; t.Keys[0] == "sparsity" || t.Keys[0] == "equilibrium" {
			lines = nil // these have no order
		}
	}
	s := scene.Scene{Title: t.Title, Axes: []scene.Axis{around(x, xs), around(y, ys)},
		Items: slices.Concat(lines, marks, labels)}
	s.Description = "The " + y.Label + " against " + x.Label + ". " + strings.Join(sentences, "; ") + "."
	if marks == nil {
		s.Notes, s.Description = []string{"No bound yet."}, "An empty plot: there is no bound yet."
	}
	return s
}

func axes(t *sweep.Table, byValue bool) (x, y scene.Axis) {
	x, y = scene.Axis{Label: "time in seconds", Scale: scene.Logarithmic}, scene.Axis{Label: "upper bound"}
	if byValue {
		if x = (scene.Axis{Label: layout.Name(t.Keys[0])}); t.Keys[0] == "degree" {
			x.Scale = scene.Whole
		}
	}
	if t.IsLower {
		y.Label = "lower bound"
	}
	return x, y
}

// around gives an axis a range that holds the values, with room for their labels.
// It is never so narrow that the last digits of equal bounds would look like a difference.
func around(axis scene.Axis, values []float64) scene.Axis {
	if values == nil {
		return scene.Axis{Label: axis.Label, Max: 1, Scale: scene.Unmarked}
	}
	low, high := slices.Min(values), slices.Max(values)
	if axis.Scale == scene.Logarithmic {
		margin := max(math.Pow(high/low, 0.15), math.Sqrt(12*low/high))
		axis.Min, axis.Max = low/margin, high*margin
		return axis
	}
	margin := max(0.16*(high-low), 0.01*max(-low, high), 1e-9)
	axis.Min, axis.Max = low-margin, high+margin
	return axis
}
