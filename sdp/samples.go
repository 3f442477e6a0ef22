package sdp

import (
	"math"
	"slices"

	"corral/sdp/internal/dense"
)

// A sample is a row that only its own linear variables feed, and that holds many of the free ones, as does a loss on
// a polynomial's value at a point. The free variables of samples are eliminated densely, and
// the samples stay out of the Schur matrix, so the work is linear in their number.

const (
	fewestSamples = 24
	// sampleFill is the least share of the samples' free variables that each holds, in the mean.
	sampleFill = 0.25
)

// findSamples tells for each row whether it is a sample. None is, unless that pays.
func (l *layout) findSamples(free []FreeVariable, fed []bool) []bool {
	isSample := slices.Clone(fed)
	for slot := range l.spread.rows() {
		if rows, _ := l.spread.row(slot); slot < l.linearSlot || len(rows) > 1 {
			for _, row := range rows {
				isSample[row] = false
			}
		}
	}
	held, variables, entries := newNumbering(len(fed)), 0, 0
	for _, variable := range free {
		before := entries
		for _, w := range variable.Column {
			if isSample[w.Row] {
				held.number(w.Row)
				entries++
			}
		}
		if entries > before {
			variables++
		}
	}
	count := len(held.indices)
	pays := count >= fewestSamples && float64(entries) >= sampleFill*float64(count)*float64(variables)
	for row := range isSample {
		isSample[row] = pays && held.has(int32(row))
	}
	return isSample
}

// An echelon holds the equations of the samples' free variables, solved for their pivot rows.
type echelon struct {
	rows    *numbering   // gives each row its column
	pivots  []int32      // the pivot row of each equation
	weights dense.Matrix // 1 at an equation's own pivot, and 0 at the others
}

// pivotDensely closes the equations by Gauss–Jordan elimination. They keep their weights only on the pivot rows.
func (e *elimination) pivotDensely(equations []int32) {
	rows := newNumbering(len(e.fed))
	for _, k := range equations {
		for _, w := range e.equations[k].weights {
			rows.number(w.Row)
		}
	}
	all := dense.New(len(equations), len(rows.indices))
	var columns []int // of the pivots, whose equations are the first rows of all
	first := len(e.order)
	for _, k := range equations {
		q, weights := &e.equations[k], all.Row(len(columns))
		clear(weights)
		for _, w := range q.weights {
			weights[rows.number(w.Row)] = w.Value
		}
		for i, column := range columns {
			pivot := e.order[first+i]
			if factor := weights[column] / e.equations[pivot].pivot.Value; factor != 0 {
				dense.Axpy(-factor, all.Row(i), weights)
				weights[column] = 0
				e.recordSubtraction(k, pivot, factor)
			}
		}
		if column := placeOfLargest(weights); math.Abs(weights[column]) >= noisePivot*q.scale {
			q.pivot, q.closed = Weight{rows.indices[column], weights[column]}, true
			e.order, columns = append(e.order, k), append(columns, column)
		}
	}
	e.echelon = echelon{rows, make([]int32, len(columns)), all.View(0, 0, len(columns), all.Cols)}
	for i, k := range slices.Backward(e.order[first:]) {
		q, weights := &e.equations[k], all.Row(i)
		q.weights = append(q.weights[:0], q.pivot)
		for later := i + 1; later < len(columns); later++ {
			if value := weights[columns[later]]; value != 0 {
				q.weights = append(q.weights, Weight{e.echelon.pivots[later], value})
				dense.Axpy(-value, all.Row(later), weights)
			}
		}
		dense.Scale(1/q.pivot.Value, weights)
		weights[columns[i]], e.echelon.pivots[i] = 1, q.pivot.Row
	}
}

func placeOfLargest(x []float64) (place int) {
	largest := 0.0
	for i, v := range x {
		if v > largest || -v > largest {
			place, largest = i, math.Abs(v)
		}
	}
	return place
}

// arrange sorts the entries of t into the ordinary ones, the pivots and the other samples, and sets W.
func (e *elimination) arrange(z *nullSpace, columns *numbering) {
	pivots := e.echelon.pivots
	rank := make([]int32, len(e.fed))
	for row, isSample := range e.isSample {
		if isSample && len(pivots) > 0 {
			rank[row] = int32(len(pivots)) + 1
			z.samples++
		}
	}
	for i, row := range pivots {
		if rank[row] > 0 {
			z.samples--
		}
		rank[row] = int32(i) + 1
	}
	columns.sort(func(a, b int32) int {
		if rank[a] != rank[b] {
			return int(rank[a] - rank[b])
		}
		return int(a - b)
	})
	z.tied = dense.New(len(pivots), len(columns.indices))
	for i := range pivots {
		to := z.tied.Row(i)
		for k, value := range e.echelon.weights.Row(i) {
			to[columns.number(e.echelon.rows.indices[k])] = value
		}
	}
	e.echelon.weights = dense.Matrix{}
}
