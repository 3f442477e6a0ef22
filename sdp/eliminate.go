package sdp

import (
	"cmp"
	"math"
	"slices"
)

// Thresholds on a pivot, as a share of the largest entry that could serve.
const (
	stablePivot = 0.3  // bounds the growth of Gaussian elimination
	lonePivot   = 1e-4 // for a row in no other equation, whose entry is never multiplied up
	noisePivot  = 1e-11
)

// An elimination is a sparse LU factorisation of the equations Fᵀy = f, one
// for each free variable. Each equation fixes one entry of y, its pivot row.
type elimination struct {
	equations []equation
	order     []int32       // the equations that have a pivot, as they were taken
	steps     []subtraction // L
	holders   [][]int32     // for each row, the equations that have held it, perhaps more than once; none for a sample
	open      []int32       // for each row, how many equations without a pivot hold it
	depth     []int32       // for each row, the longest chain of pivots that depend on it
	fed       []bool        // for each row, whether a cone feeds it
	isSample  []bool        // by row
	echelon   echelon       // of the last equations in order
	summer    *summer
	held      *numbering
}

// An equation is Σ weights·y = cost: a row of U once it has its pivot.
type equation struct {
	weights  []Weight
	cost     float64
	costSize float64 // the sum of the magnitudes that made cost
	scale    float64 // the largest weight that it has held
	pivot    Weight
	closed   bool
}

// A subtraction records equations[from] −= factor·equations[pivot].
type subtraction struct {
	from, pivot int32
	factor      float64
}

// eliminate factors the equations. Rows that no cone feeds are taken as pivots
// first, so that the free variables meet them exactly. Equations that hold samples come last.
func eliminate(free []FreeVariable, fed, isSample []bool) *elimination {
	rows := len(fed)
	e := &elimination{
		equations: make([]equation, len(free)),
		holders:   make([][]int32, rows),
		open:      make([]int32, rows),
		depth:     make([]int32, rows),
		fed:       fed,
		isSample:  isSample,
		summer:    newSummer(rows),
		held:      newNumbering(rows),
	}
	for k, variable := range free {
		e.summer.addScaled(1, variable.Column)
		e.equations[k] = equation{cost: variable.Cost, costSize: math.Abs(variable.Cost)}
		e.replaceWeights(int32(k), e.summer.take(make([]Weight, 0, len(variable.Column))))
	}
	for _, row := range sortedBy(rows, func(row int32) int { return int(e.open[row]) }) {
		if !fed[row] && e.open[row] > 0 {
			e.pivotOnRow(row)
		}
	}
	var sampled []int32
	for _, k := range sortedBy(len(free), func(k int32) int { return len(e.equations[k].weights) }) {
		switch q := &e.equations[k]; {
		case q.closed || len(q.weights) == 0:
		case slices.ContainsFunc(q.weights, func(w Weight) bool { return isSample[w.Row] }):
			sampled = append(sampled, k)
		default:
			e.pivot(k, e.choosePivot(q.weights))
		}
	}
	e.pivotDensely(slices.DeleteFunc(sampled, func(k int32) bool { return len(e.equations[k].weights) == 0 }))
	return e
}

// upTo returns 0, …, n−1.
func upTo(n int) []int32 {
	indices := make([]int32, n)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}

// sortedBy returns 0, …, n−1 in rising order of key.
func sortedBy(n int, key func(int32) int) []int32 {
	indices := upTo(n)
	slices.SortFunc(indices, func(a, b int32) int { return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(a, b)) })
	return indices
}

func (e *elimination) replaceWeights(k int32, weights []Weight) {
	q := &e.equations[k]
	for _, w := range q.weights {
		e.open[w.Row]--
		e.held.number(w.Row)
	}
	defer e.held.reset()
	// Noise must not become a pivot, as it would in a dependent equation or in a row that no cone feeds.
	// Elsewhere a small weight stays: a column may span fifteen orders of magnitude and mean them all.
	largest := largestWeight(weights)
	q.scale = max(q.scale, largest)
	noise := noisePivot * q.scale
	q.weights = slices.DeleteFunc(weights, func(w Weight) bool {
		return largest < noise || !e.fed[w.Row] && math.Abs(w.Value) < noise
	})
	for _, w := range q.weights {
		e.open[w.Row]++
		if !e.held.has(w.Row) && !e.isSample[w.Row] {
			e.holders[w.Row] = append(e.holders[w.Row], k)
		}
	}
}

func largestWeight(weights []Weight) (largest float64) {
	for _, w := range weights {
		largest = max(largest, math.Abs(w.Value))
	}
	return largest
}

// weightAt returns an open equation's weight on a row, and 0 for a closed one.
func (q *equation) weightAt(row int32) float64 {
	if !q.closed {
		for _, w := range q.weights {
			if w.Row == row {
				return w.Value
			}
		}
	}
	return 0
}

// pivotOnRow takes the shortest equation that holds the row with a large weight.
func (e *elimination) pivotOnRow(row int32) {
	share := func(k int32) float64 { return math.Abs(e.equations[k].weightAt(row)) / e.equations[k].scale }
	largest := 0.0
	for _, k := range e.holders[row] {
		largest = max(largest, share(k))
	}
	best := int32(-1)
	for _, k := range e.holders[row] {
		if share(k) >= stablePivot*largest && (best < 0 || len(e.equations[k].weights) < len(e.equations[best].weights)) {
			best = k
		}
	}
	e.pivot(best, Weight{row, e.equations[best].weightAt(row)})
}

// choosePivot prefers, among the stable weights, the least fill, then the shortest chain.
func (e *elimination) choosePivot(weights []Weight) Weight {
	largest := largestWeight(weights)
	best := Weight{Row: -1}
	for _, w := range weights {
		threshold := stablePivot
		if e.open[w.Row] == 1 && e.depth[w.Row] <= 1 {
			threshold = lonePivot
		}
		if math.Abs(w.Value) < threshold*largest {
			continue
		}
		if best.Row < 0 || cmp.Or(
			cmp.Compare(e.open[w.Row], e.open[best.Row]),
			cmp.Compare(e.depth[w.Row], e.depth[best.Row]),
			cmp.Compare(math.Abs(best.Value), math.Abs(w.Value))) < 0 {
			best = w
		}
	}
	return best
}

// pivot closes equation k, and removes its pivot row from the open equations.
func (e *elimination) pivot(k int32, pivot Weight) {
	p := &e.equations[k]
	p.pivot, p.closed = pivot, true
	e.order = append(e.order, k)
	depth := e.depth[pivot.Row] + 1
	for _, w := range p.weights {
		e.open[w.Row]--
		e.depth[w.Row] = max(e.depth[w.Row], depth)
	}
	for _, from := range e.holders[pivot.Row] {
		q := &e.equations[from]
		factor := q.weightAt(pivot.Row) / pivot.Value
		if factor == 0 {
			continue
		}
		e.summer.addScaled(1, q.weights)
		e.summer.addScaled(-factor, p.weights)
		e.replaceWeights(from, e.summer.take(make([]Weight, 0, len(q.weights)+len(p.weights))))
		e.recordSubtraction(from, k, factor)
	}
}

func (e *elimination) recordSubtraction(from, pivot int32, factor float64) {
	q, p := &e.equations[from], &e.equations[pivot]
	q.cost -= factor * p.cost
	q.costSize += math.Abs(factor) * p.costSize
	e.steps = append(e.steps, subtraction{from, pivot, factor})
}

// recoverFree sets u so that F u equals the given vector in every pivot row.
// It overwrites the vector.
func (e *elimination) recoverFree(u, vector []float64) {
	clear(u)
	for _, k := range e.order {
		q := &e.equations[k]
		u[k] = vector[q.pivot.Row] / q.pivot.Value
		for _, w := range q.weights {
			vector[w.Row] -= u[k] * w.Value
		}
	}
	e.undoSteps(u)
}

// undoSteps turns multiples of the factored equations into multiples of the given ones.
func (e *elimination) undoSteps(u []float64) {
	for _, step := range slices.Backward(e.steps) {
		u[step.pivot] -= step.factor * u[step.from]
	}
}

// contradiction returns u with F u = 0 and f·u = −1 if Fᵀy = f has no solution, and otherwise nil.
func (e *elimination) contradiction() []float64 {
	for k, q := range e.equations {
		if !q.closed && math.Abs(q.cost) > noisePivot*q.costSize {
			u := make([]float64, len(e.equations))
			u[k] = -1 / q.cost
			e.undoSteps(u)
			return u
		}
	}
	return nil
}
