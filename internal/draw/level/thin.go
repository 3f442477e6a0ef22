package level

import (
	"math"
	"slices"
)

type move struct {
	node  int
	to    Point
	value float64
}

func (g *Grid) findThinParts(witnesses []Point) {
	var moves []move
	node := 0
	for k := range g.lines[2] {
		for j := range g.lines[1] {
			for i := range g.lines[0] {
				if g.values[node] < 0 {
					if ridges, rise := g.ridges(node, [3]int{i, j, k}); g.values[node]+rise >= 0 {
						moves = append(moves, g.climb(node, ridges))
					}
				}
				node++
			}
		}
	}
	for _, m := range moves {
		g.apply(m)
	}
	for _, a := range witnesses {
		if node, ok := g.nearest(a); ok && !g.touchesSet(node) {
			value, _ := g.at(a)
			g.apply(move{node, a, value})
		}
	}
}

func (g *Grid) apply(m move) {
	if m.value >= 0 {
		g.values[m.node], g.moved[m.node] = m.value, m.to
	}
}

// ridges returns the axes along which a node is as high as its neighbours, and how
// much higher g can be between them if it is concave there.
func (g *Grid) ridges(node int, indices [3]int) (ridges [3]bool, rise float64) {
	value := g.values[node]
	for axis, i := range indices {
		before, after := value, value
		if i > 0 {
			before = g.values[node-g.strides[axis]]
		}
		if i+1 < len(g.lines[axis]) {
			after = g.values[node+g.strides[axis]]
		}
		if before <= value && after <= value && before+after < 2*value {
			ridges[axis] = true
			rise += value - min(before, after)
		}
	}
	return ridges, rise
}

// climb looks for a point of the set in the cells around a node, along each of its ridges in turn.
func (g *Grid) climb(node int, ridges [3]bool) move {
	const mostRounds = 40
	best := move{node, g.place(node), g.values[node]}
	for round := range mostRounds {
		before, count := best.value, 0
		for axis, isRidge := range ridges {
			if isRidge && best.value < 0 {
				best, count = g.climbAlong(best, axis), count+1
			}
		}
		// Gains shrink from round to round, so one that is far short of zero is the end.
		if gain := best.value - before; best.value >= 0 || count == 1 || gain*float64(mostRounds-round) < -best.value {
			break
		}
	}
	return best
}

// climbAlong is a golden-section search, which ends at the first point of the set or once concavity rules one out.
func (g *Grid) climbAlong(best move, axis int) move {
	const golden, mostSteps = 0.382, 40
	low, high := g.around(best.node, axis)
	lowValue, highValue := math.Inf(-1), math.Inf(-1)
	for range mostSteps {
		middle, trial := best.to[axis], best
		if trial.to[axis] = middle + golden*(high-middle); middle-low > high-middle {
			trial.to[axis] = middle - golden*(middle-low)
		}
		if trial.value, _ = g.at(trial.to); trial.value > best.value {
			best, trial = trial, best
		}
		if trial.to[axis] < best.to[axis] {
			low, lowValue = trial.to[axis], trial.value
		} else {
			high, highValue = trial.to[axis], trial.value
		}
		left, right := best.to[axis]-low, high-best.to[axis]
		rise := max((best.value-lowValue)*right/left, (best.value-highValue)*left/right)
		if best.value >= 0 || best.value+2*rise < 0 {
			break
		}
	}
	return best
}

// nearest returns the node nearest to a point, if that is within the grid.
func (g *Grid) nearest(a Point) (node int, ok bool) {
	for axis, line := range g.lines {
		if !(a[axis] >= line[0] && a[axis] <= line[len(line)-1]) {
			return 0, false
		}
		i, _ := slices.BinarySearch(line, a[axis])
		if i > 0 && a[axis]-line[i-1] < line[i]-a[axis] {
			i--
		}
		node += i * g.strides[axis]
	}
	return node, true
}

// touchesSet reports whether a node or one beside it is in the set.
func (g *Grid) touchesSet(node int) bool {
	for axis, stride := range g.strides {
		if i := g.index(node, axis); i > 0 && g.inside(node-stride) ||
			i+1 < len(g.lines[axis]) && g.inside(node+stride) {
			return true
		}
	}
	return g.inside(node)
}
