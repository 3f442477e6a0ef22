package sparsity

import (
	"container/heap"
	"slices"
)

// components is a union-find forest. Completing each tree gives the maximal chordal extension.
type components []int

func newComponents(nodes int) components {
	parents := make(components, nodes)
	for i := range parents {
		parents[i] = i
	}
	return parents
}

// root returns the least node of the component of i.
func (parents components) root(i int) int {
	for parents[i] != i {
		parents[i] = parents[parents[i]]
		i = parents[i]
	}
	return i
}

func (parents components) join(i, j int) {
	i, j = parents.root(i), parents.root(j)
	parents[max(i, j)] = min(i, j)
}

// cliques returns the components, each sorted, in the order of their least nodes.
func (parents components) cliques() [][]int {
	var cliques [][]int
	places := make([]int, len(parents))
	for i := range parents {
		root := parents.root(i)
		if root == i {
			places[i], cliques = len(cliques), append(cliques, nil)
		}
		cliques[places[root]] = append(cliques[places[root]], i)
	}
	return cliques
}

// An adjacency lists the neighbours of each node, in any order and perhaps more than once.
type adjacency [][]int

func newAdjacency(nodes int) adjacency { return make(adjacency, nodes) }

func (a adjacency) join(i, j int) { a[i], a[j] = append(a[i], j), append(a[j], i) }

// joinAll joins every two members of a group, which does not repeat a node.
func (a adjacency) joinAll(group []int) {
	sorted := slices.Sorted(slices.Values(group))
	for _, i := range group {
		slices.Sort(a[i])
		a[i] = union(slices.Compact(a[i]), sorted, i, i)
	}
}

// union merges two sorted lists, and leaves out two nodes.
func union(a, b []int, omit, omitToo int) []int {
	merged := make([]int, 0, max(len(a), len(b)))
	for len(a)+len(b) > 0 {
		var next int
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0] < a[0]:
			next, b = b[0], b[1:]
		default:
			next, a, b = a[0], a[1:], b[1:]
		}
		if next != omit && next != omitToo {
			merged = append(merged, next)
		}
	}
	return merged
}

// worthMerging reports whether one block costs less than the two that it would replace.
func worthMerging(a, b, merged int) bool { return merged*merged*merged < a*a*a+b*b*b }

// eliminate returns the maximal cliques of a chordal extension, sorted. It eliminates a node
// of least degree at each turn, the last such first. Neighbouring cliques become one where merge
// accepts their sizes and that of their union. It uses up a.
func (a adjacency) eliminate(merge func(a, b, merged int) bool) [][]int {
	order := a.minimumDegree()
	turn := make([]int, len(a))
	for k, node := range order {
		turn[node] = k
	}
	// The clique of a node is the node and its later neighbours. The first of those is its
	// parent, whose clique holds them all.
	cliques := make([][]int, len(a))
	children := make([][]int, len(a))
	for _, node := range order {
		clique := union(a[node], []int{node}, -1, -1)
		for _, child := range children[node] {
			merged := len(clique) + len(cliques[child]) - len(a[child])
			if merged == len(cliques[child]) || merge(len(clique), len(cliques[child]), merged) {
				clique, cliques[child] = union(clique, cliques[child], -1, -1), nil
			}
		}
		cliques[node] = clique
		if len(a[node]) > 0 {
			parent := slices.MinFunc(a[node], func(i, j int) int { return turn[i] - turn[j] })
			children[parent] = append(children[parent], node)
		}
	}
	cliques = slices.DeleteFunc(cliques, func(clique []int) bool { return clique == nil })
	slices.SortFunc(cliques, slices.Compare)
	return cliques
}

// minimumDegree returns the order of elimination, and leaves each node its later neighbours in the filled graph.
func (a adjacency) minimumDegree() []int {
	queue := &degreeQueue{}
	for i := range a {
		slices.Sort(a[i])
		a[i] = slices.Compact(a[i])
		heap.Push(queue, nodeDegree{i, len(a[i])})
	}
	var order []int
	done := make([]bool, len(a))
	for queue.Len() > 0 {
		next := heap.Pop(queue).(nodeDegree)
		if done[next.node] || next.degree != len(a[next.node]) {
			continue
		}
		later := a[next.node]
		order, done[next.node] = append(order, next.node), true
		for _, i := range later {
			a[i] = union(a[i], later, i, next.node)
		}
		// A neighbour that now touches only the others adds no fill, and has the least degree.
		var twins, rest []int
		for _, i := range later {
			if len(a[i]) == len(later)-1 {
				twins = append(twins, i)
			} else {
				rest = append(rest, i)
			}
		}
		for k, i := range twins {
			order, done[i], a[i] = append(order, i), true, union(rest, twins[k+1:], -1, -1)
		}
		for _, i := range rest {
			a[i] = slices.DeleteFunc(a[i], func(j int) bool { return done[j] })
			heap.Push(queue, nodeDegree{i, len(a[i])})
		}
	}
	return order
}

type nodeDegree struct{ node, degree int }

type degreeQueue []nodeDegree

func (q degreeQueue) Len() int      { return len(q) }
func (q degreeQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *degreeQueue) Push(x any)   { *q = append(*q, x.(nodeDegree)) }

func (q degreeQueue) Less(i, j int) bool {
	return q[i].degree < q[j].degree || q[i].degree == q[j].degree && q[i].node > q[j].node
}

func (q *degreeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
