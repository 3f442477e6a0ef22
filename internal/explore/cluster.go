package explore

import (
	"math"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

// A point is in units of the size of the type of a node, with y downwards.
type point struct{ x, y float64 }

func (a point) plus(b point) point    { return point{a.x + b.x, a.y + b.y} }
func (a point) minus(b point) point   { return point{a.x - b.x, a.y - b.y} }
func (a point) times(k float64) point { return point{k * a.x, k * a.y} }
func (a point) dot(b point) float64   { return a.x*b.x + a.y*b.y }

// path gives points to a scene, whose y goes upwards.
func path(points ...point) scene.Floats {
	floats := make(scene.Floats, 0, 2*len(points))
	for _, a := range points {
		floats = append(floats, a.x, -a.y)
	}
	return floats
}

// A form is the way in which the nodes of a cluster stand.
type form int

const (
	ring  form = iota // no edge meets a third node
	disc              // rows that fill a circle, which take far less room
	prose             // lines as of text, which take least: for nodes whose edges are not drawn
)

// A cluster has the places for the nodes of one component.
type cluster struct {
	form
	members []int
	widths  []float64 // of their frames
	slots   []point   // around the origin
	node    point     // the size of the largest node
	size    point     // of the box around all nodes
	scale   float64   // of its type
	centre  point     // in the whole picture
}

const (
	ringSpacing = 1.45 // between neighbours, in nodes
	nodeGap     = 0.5
)

// place makes the slots. The rows of a disc are parted by rowGap, and prose is about oblong times as wide as high.
func (c *cluster) place(f form, rowGap, oblong float64) {
	switch c.form = f; f {
	case ring:
		c.slots = ringSlots(len(c.members), c.node)
	case disc:
		c.slots = discSlots(len(c.members), c.node.plus(point{nodeGap, nodeGap}), c.node.y+rowGap)
	case prose:
		c.slots = proseSlots(c.widths, oblong)
	}
	low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	for i, a := range c.slots {
		half := c.frame(i).times(0.5)
		low, high = point{min(low.x, a.x-half.x), min(low.y, a.y-half.y)},
			point{max(high.x, a.x+half.x), max(high.y, a.y+half.y)}
	}
	for i := range c.slots {
		c.slots[i] = c.slots[i].minus(low.plus(high).times(0.5)).times(c.scale)
	}
	c.size = high.minus(low).times(c.scale)
}

// frame returns the room that a slot keeps. Outside prose, any member may come to stand there.
func (c *cluster) frame(slot int) point {
	if c.form == prose {
		return point{c.widths[slot], c.node.y}
	}
	return c.node
}

// ringSlots goes clockwise round a regular polygon with a level base, stretched as the nodes are.
func ringSlots(count int, node point) []point {
	slots := make([]point, count)
	if count == 1 {
		return slots
	}
	step := 2 * math.Pi / float64(count)
	radius := ringSpacing / (2 * math.Sin(step/2))
	if count < 8 {
		radius *= 1.25 // room for diagonals and arrows
	}
	for k := range slots {
		sin, cos := math.Sincos(step * (float64(k) - float64(1-count%2)/2))
		if count == 2 {
			sin, cos = cos, -sin // one above the other
		}
		slots[k] = point{radius * sin * node.x, -radius * cos * node.y}
	}
	return slots
}

// discSlots shares out cells among centred rows, by the chords of a circle, and then sets the rows at a pitch.
func discSlots(count int, cell point, pitch float64) (slots []point) {
	rows := max(int(math.Round(2*math.Sqrt(float64(count)*cell.x/cell.y/math.Pi))), 1)
	for row := range rows {
		// The share of the unit circle above the height y is ½ + (y√(1 − y²) + arcsin y)/π.
		y := 2*float64(row+1)/float64(rows) - 1
		length := int(math.Round(float64(count)*(0.5+(y*math.Sqrt(1-y*y)+math.Asin(y))/math.Pi))) - len(slots)
		for k := range length {
			slots = append(slots, point{(float64(k) - float64(length-1)/2) * cell.x, float64(row) * pitch})
		}
	}
	return slots
}

// proseSlots breaks frames of the given widths into centred lines of about equal length.
func proseSlots(widths []float64, oblong float64) []point {
	const gap, pitch = 0.7 * nodeGap, layout.NodeHeight + 0.7*nodeGap
	total := 0.0
	for _, width := range widths {
		total += width + gap
	}
	length := total / math.Ceil(math.Sqrt(total/pitch/oblong))
	slots := make([]point, len(widths))
	for next, line, used := 0, 0.0, 0.0; next < len(widths); line++ {
		first, start := next, used
		for ; next < len(widths) && (next == first || used+widths[next]/2 < (line+1)*length); next++ {
			slots[next] = point{used + (widths[next]+gap)/2, line * pitch}
			used += widths[next] + gap
		}
		for k := first; k < next; k++ {
			slots[k].x -= (start + used) / 2
		}
	}
	return slots
}

// untangle swaps the places of two members for as long as that lowers Σ|pₐ − p_b|² over the edges.
// With degrees d and sums S of the neighbours' places, a swap from p and q changes that by
//
//	(dₐ − d_b)(|q|² − |p|²) − 2(Sₐ − S_b)·(q − p), and by 2|q − p|² more if a and b are joined.
func untangle(members []int, neighbours [][]int, at []point) {
	const mostTrials, leastGain = 4_000_000, 1e-6
	sums, joined := make([]point, len(at)), make([]int, len(at))
	shift := func(node int, by point) {
		for _, other := range neighbours[node] {
			sums[other] = sums[other].plus(by)
		}
	}
	for _, node := range members {
		shift(node, at[node])
	}
	for trials, swapped := 0, true; swapped && trials < mostTrials; trials += len(members) * len(members) / 2 {
		swapped = false
		for i, a := range members {
			for _, other := range neighbours[a] {
				joined[other] = a + 1
			}
			for _, b := range members[i+1:] {
				p, q := at[a], at[b]
				dx, dy := q.x-p.x, q.y-p.y
				change := dx*(float64(len(neighbours[a])-len(neighbours[b]))*(q.x+p.x)-2*(sums[a].x-sums[b].x)) +
					dy*(float64(len(neighbours[a])-len(neighbours[b]))*(q.y+p.y)-2*(sums[a].y-sums[b].y))
				if joined[b] == a+1 {
					change += 2 * (dx*dx + dy*dy)
				}
				if change < -leastGain {
					at[a], at[b], swapped = q, p, true
					shift(a, point{dx, dy})
					shift(b, point{-dx, -dy})
				}
			}
		}
	}
}

// route returns the path of an edge. It is straight, unless that would take it under the nodes between its ends.
func (c *cluster) route(a, b point) scene.Floats {
	const clearance, pieces = 0.72, 8 // in nodes
	middle := a.plus(b).times(0.5)
	var bend point
	if c.form != ring {
		if math.Abs(a.y-b.y) < nodeGap && math.Abs(a.x-b.x) > 1.5*(c.node.x+nodeGap) {
			bend.y = -clearance * c.node.y
		}
	} else if n := float64(len(c.slots)); n > 5 {
		// On the ring before it was stretched, a chord lies radius − |m| from the arc that it cuts off.
		round := func(a point) point { return point{(a.x - c.centre.x) / c.node.x, (a.y - c.centre.y) / c.node.y} }
		m, chord, side := round(middle), round(a).minus(round(b)),
			round(c.slots[0].plus(c.centre)).minus(round(c.slots[1].plus(c.centre)))
		radius := math.Sqrt(side.dot(side)) / (2 * math.Sin(math.Pi/n))
		depth := radius - math.Sqrt(max(radius*radius-chord.dot(chord)/4, 0))
		if chord.dot(chord) > 1.1*side.dot(side) && depth < clearance {
			bend = point{m.x * c.node.x, m.y * c.node.y}.times((depth - clearance) / math.Sqrt(m.dot(m)))
		}
	}
	if bend == (point{}) {
		return path(a, b)
	}
	curve := make([]point, pieces+1)
	for k := range curve {
		t := float64(k) / pieces
		curve[k] = a.plus(b.minus(a).times(t)).plus(bend.times(4 * t * (1 - t)))
	}
	return path(curve...)
}

// outline returns a rectangle with round corners around the nodes.
func (c *cluster) outline() scene.Floats {
	const pieces, margin, radius = 8, 0.45, 1.3
	inner := c.size.times(0.5).plus(point{margin - radius, margin - radius})
	var loop []point
	for quarter, side := range []point{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}} {
		for k := range pieces + 1 {
			sin, cos := math.Sincos(math.Pi / 2 * (float64(quarter) + float64(k)/pieces))
			loop = append(loop, c.centre.plus(point{side.x*inner.x + radius*cos, side.y*inner.y + radius*sin}))
		}
	}
	return path(loop...)
}
