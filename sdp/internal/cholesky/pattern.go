// Package cholesky factors a symmetric matrix that is a sum of dense elements,
// by the supernodal method on the kernels of package dense.
package cholesky

import "slices"

const (
	// widestNode cuts a large dense triangle into steps, so that little of the square is stored.
	widestNode = 768
	// denseShare is the part of the indices from which one clique leaves too little to gain by ordering.
	denseShare = 0.9
)

// A Pattern is an order of elimination, and the shape of the factor in that order.
type Pattern struct {
	positions, indices []int32 // each the inverse of the other
	nodes              []node
	nodeAt             []int32 // by position

	entries, largestUpdate int
}

// A node is a range of the factor's columns, stored by rows as one dense matrix.
type node struct {
	first, width int
	rows         []int32 // their positions, which rise from first
	offset       int     // of its entries
}

// Analyze returns the pattern of a matrix whose entries lie on the diagonal, or join two indices of a clique.
func Analyze(order int, cliques [][]int32) *Pattern {
	p := &Pattern{positions: make([]int32, order)}
	fronts := cheapestFronts(order, cliques)
	for _, f := range fronts {
		slices.Sort(f.own)
		p.indices = append(p.indices, f.own...)
	}
	for position, i := range p.indices {
		p.positions[i] = int32(position)
	}
	for _, f := range fronts {
		rows := slices.Concat(f.own, f.below)
		for k, i := range rows {
			rows[k] = p.positions[i]
		}
		slices.Sort(rows[len(f.own):])
		for k := 0; k < len(f.own); k += widestNode {
			p.addNode(rows[k:], min(widestNode, len(f.own)-k))
		}
	}
	for _, n := range p.nodes {
		for rows := n.rows[n.width:]; len(rows) > 0; {
			target, count := p.leading(rows)
			if _, whole := target.locateBlock(rows); !whole {
				p.largestUpdate = max(p.largestUpdate, len(rows)*count)
			}
			rows = rows[count:]
		}
	}
	return p
}

// cheapestFronts returns the fronts of a sparse factorisation, or a single one if that costs no more.
func cheapestFronts(order int, cliques [][]int32) []front {
	if order > 0 &&
		!slices.ContainsFunc(cliques, func(c []int32) bool { return float64(len(c)) >= denseShare*float64(order) }) {
		fronts, total := buildFronts(order, cliques, minimumDegree(order, cliques)), 0.0
		for _, f := range fronts {
			total += cost(len(f.own), len(f.below))
		}
		if total < cost(order, 0) {
			return fronts
		}
	}
	all := make([]int32, order)
	for i := range all {
		all[i] = int32(i)
	}
	return []front{{own: all}}
}

func (p *Pattern) addNode(rows []int32, width int) {
	for range width {
		p.nodeAt = append(p.nodeAt, int32(len(p.nodes)))
	}
	p.nodes = append(p.nodes, node{int(rows[0]), width, rows, p.entries})
	p.entries += width * len(rows)
}

// Flops counts the operations of Factor.
func (p *Pattern) Flops() (total float64) {
	for _, n := range p.nodes {
		total += flops(n.width, len(n.rows)-n.width)
	}
	return total
}

// Bytes is the size of a Matrix.
func (p *Pattern) Bytes() float64 {
	return 8 * float64(p.entries+p.largestUpdate+5*len(p.indices))
}

// Position returns the place of index i in the order of elimination.
func (p *Pattern) Position(i int32) int32 { return p.positions[i] }

// leading returns the node that has the first of some rising positions as a column, and how many of them it has.
func (p *Pattern) leading(positions []int32) (n *node, count int) {
	n = &p.nodes[p.nodeAt[positions[0]]]
	count, _ = slices.BinarySearch(positions, int32(n.first+n.width))
	return n, count
}

// locate returns the row with the given position.
func (n *node) locate(position int32) int {
	if row := int(position) - n.first; row < n.width {
		return row
	}
	row, found := slices.BinarySearch(n.rows, position)
	if !found {
		panic("cholesky: an entry lies outside the pattern")
	}
	return row
}

// locateBlock returns the row of the first of some rising positions, which is a column
// of n, and reports whether the others follow it without a gap.
func (n *node) locateBlock(positions []int32) (row int, whole bool) {
	row = int(positions[0]) - n.first
	last := len(positions) - 1
	return row, n.rows[row+last] == positions[last]
}
