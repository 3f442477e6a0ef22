package cholesky

import (
	"cmp"
	"math"
	"slices"
)

// A graph runs the approximate minimum degree method of Amestoy, Davis and Duff. Its edges
// all lie within elements, and eliminating a variable joins its elements into one.
type graph struct {
	variables []variable
	elements  []element
	queue     degreeQueue
	remaining int // indices not yet eliminated
	stamp     int // marks what the current step has seen
}

// A variable stands for indices that lie in the same elements.
type variable struct {
	indices  []int32 // nil once it is eliminated or merged
	elements []int32
	degree   int // a bound on the other indices that share an element with it
	hash     int
	seen     int
}

type element struct {
	variables []int32 // nil once it is absorbed; may list variables that are gone
	size      int     // in indices
	outside   int     // those not in the newest element
	seen      int
}

// minimumDegree returns all indices in an order of elimination, in runs that are eliminated together.
func minimumDegree(order int, cliques [][]int32) (runs [][]int32) {
	g, hubs := newGraph(order, cliques)
	for g.remaining > 0 {
		runs = append(runs, g.eliminate(g.queue.pop()))
	}
	if len(hubs) > 0 {
		runs = append(runs, hubs)
	}
	return runs
}

// newGraph leaves out the hubs: indices in so many cliques that visiting them at each step would take quadratic time.
func newGraph(order int, cliques [][]int32) (g *graph, hubs []int32) {
	g = &graph{variables: make([]variable, order), elements: make([]element, len(cliques)), queue: newDegreeQueue(order)}
	memberships := 0
	for e, clique := range cliques {
		memberships += len(clique)
		for _, i := range clique {
			if v := &g.variables[i]; len(v.elements) == 0 || v.elements[len(v.elements)-1] != int32(e) {
				v.elements, v.hash = append(v.elements, int32(e)), v.hash+e
			}
		}
	}
	crowd := max(16+2*int(math.Sqrt(float64(len(cliques)))), 10*memberships/order)
	var kept []int32
	for i := range int32(order) {
		v := &g.variables[i]
		if len(v.elements) > crowd {
			hubs = append(hubs, i)
			continue
		}
		v.indices, kept = []int32{i}, append(kept, i)
	}
	g.remaining = len(kept)
	kept = g.mergeAlike(kept)
	for _, i := range kept {
		v := &g.variables[i]
		for _, e := range v.elements {
			g.elements[e].variables = append(g.elements[e].variables, i)
			g.elements[e].size += len(v.indices)
		}
	}
	var around []int32
	for _, i := range kept {
		around, g.variables[i].degree = g.neighbours(around[:0], i)
		g.queue.push(i, g.variables[i].degree)
	}
	return g, hubs
}

// neighbours appends the variables that share an element with i, and counts their indices.
func (g *graph) neighbours(found []int32, i int32) (_ []int32, size int) {
	g.stamp++
	g.variables[i].seen = g.stamp
	for _, e := range g.variables[i].elements {
		for _, j := range g.elements[e].variables {
			if v := &g.variables[j]; v.seen != g.stamp && v.indices != nil {
				v.seen, found, size = g.stamp, append(found, j), size+len(v.indices)
			}
		}
	}
	return found, size
}

// eliminate removes the pivot, and the neighbours that then cause no more fill, and returns their indices.
func (g *graph) eliminate(pivot int32) []int32 {
	around, size := g.neighbours(nil, pivot)
	run := g.variables[pivot].indices
	for _, e := range g.variables[pivot].elements {
		g.elements[e].variables = nil
	}
	g.variables[pivot] = variable{}
	g.measureOutside(around)

	joined := int32(len(g.elements))
	around = slices.DeleteFunc(around, func(i int32) bool {
		v := &g.variables[i]
		g.queue.remove(i, v.degree)
		if g.prune(v); len(v.elements) > 0 {
			v.elements = append(v.elements, joined)
			return false
		}
		run, size = append(run, v.indices...), size-len(v.indices)
		*v = variable{}
		return true
	})
	g.remaining -= len(run)
	around = g.mergeAlike(around)
	g.elements = append(g.elements, element{variables: around, size: size})
	for _, i := range around {
		v := &g.variables[i]
		v.degree = min(v.degree+size, g.remaining) - len(v.indices)
		g.queue.push(i, v.degree)
	}
	return run
}

// measureOutside finds how much of each element of these variables lies outside them.
func (g *graph) measureOutside(around []int32) {
	for _, i := range around {
		for _, k := range g.variables[i].elements {
			e := &g.elements[k]
			if e.seen != g.stamp {
				e.seen, e.outside = g.stamp, e.size
			}
			e.outside -= len(g.variables[i].indices)
		}
	}
}

// prune drops the elements that the newest covers, and sets the degree to a bound on the neighbours outside that.
func (g *graph) prune(v *variable) {
	outside, kept := 0, v.elements[:0]
	v.hash = 0
	for _, k := range v.elements {
		if e := &g.elements[k]; e.variables == nil || e.outside == 0 {
			e.variables = nil
		} else {
			kept, outside, v.hash = append(kept, k), outside+e.outside, v.hash+int(k)
		}
	}
	v.elements, v.degree = kept, min(v.degree, outside)
}

// mergeAlike joins those of the variables that lie in the same elements, and returns the ones that are left.
func (g *graph) mergeAlike(among []int32) []int32 {
	compare := func(i, j int32) int {
		u, v := &g.variables[i], &g.variables[j]
		if u.hash != v.hash {
			return cmp.Compare(u.hash, v.hash)
		}
		return slices.Compare(u.elements, v.elements)
	}
	slices.SortFunc(among, func(i, j int32) int { return cmp.Or(compare(i, j), cmp.Compare(i, j)) })
	kept := among[:0]
	for _, i := range among {
		v := &g.variables[i]
		if len(kept) == 0 || len(v.elements) == 0 || compare(kept[len(kept)-1], i) != 0 {
			kept = append(kept, i)
			continue
		}
		twin := &g.variables[kept[len(kept)-1]]
		twin.indices = append(twin.indices, v.indices...)
		*v = variable{}
	}
	return kept
}

// A degreeQueue keeps a linked list of variables for each degree.
type degreeQueue struct {
	heads, next, previous []int32
	least                 int // no list below it has a member
}

const none = -1

func newDegreeQueue(order int) degreeQueue {
	return degreeQueue{
		heads:    slices.Repeat([]int32{none}, order),
		next:     make([]int32, order),
		previous: make([]int32, order),
	}
}

func (q *degreeQueue) push(i int32, degree int) {
	head := q.heads[degree]
	if head != none {
		q.previous[head] = i
	}
	q.heads[degree], q.next[i], q.previous[i], q.least = i, head, none, min(q.least, degree)
}

func (q *degreeQueue) remove(i int32, degree int) {
	before, after := q.previous[i], q.next[i]
	if after != none {
		q.previous[after] = before
	}
	if before != none {
		q.next[before] = after
	} else {
		q.heads[degree] = after
	}
}

func (q *degreeQueue) pop() int32 {
	for q.heads[q.least] == none {
		q.least++
	}
	i := q.heads[q.least]
	q.remove(i, q.least)
	return i
}
