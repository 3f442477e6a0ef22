package explore

import (
	"math"
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

const (
	// clusterGap parts two components, and half of it surrounds the picture.
	clusterGap = 1.5
	// fairType is the size in pixels that type should have before room is spent on rings.
	fairType = 12
	// legendHeight is what the margins and one row of a legend take of a pane, in pixels.
	legendHeight = 40
	// Where room is short, more than fewAlone nodes without an edge are shrunk, to leave it to the blocks.
	fewAlone, shrunk = 12, 0.4
)

// ringLimits are the sizes up to which a component is drawn as a ring, from the most generous down.
var ringLimits = []int{32, 20, 14, 10, 8, 6}

// rowGaps part the rows of a disc, from the least up. The wider they are, the more of the edges is seen.
var rowGaps = []float64{nodeGap, 1, 1.6, 2.4}

// oblongs are the shapes that are tried for prose.
var oblongs = []float64{1.5, 0.5, 0.75, 1, 2.2, 3, 4.5}

// A plan is a graph to arrange.
type plan struct {
	labels []string
	groups [][]int  // the components with more than one node, largest first
	alone  []int    // the other nodes
	guide  [][2]int // the edges to keep short
	// complete says that all pairs in a group are joined, so that a large one needs no lines.
	complete bool
}

// An arrangement has a place for each node of some components.
type arrangement struct {
	at        []point // by node
	clusters  []cluster
	clusterOf []int // by node, or −1 for one that has no place
	size      point
	typeSize  float64 // in pixels, at which it fills its pane
}

// arrange places labelled nodes so that no two labels meet, and as large as a pane allows.
func (p plan) arrange(pane Pane) *arrangement {
	a := &arrangement{at: make([]point, len(p.labels)), clusterOf: slices.Repeat([]int{-1}, len(p.labels))}
	for k, group := range append(slices.Clip(p.groups), p.alone) {
		c := cluster{members: slices.Clone(group), node: point{y: layout.NodeHeight}, scale: 1}
		slices.Sort(c.members)
		for _, node := range c.members {
			width := layout.NodeWidth(p.labels[node])
			c.widths, c.node.x, a.clusterOf[node] = append(c.widths, width), max(c.node.x, width), k
		}
		if group != nil {
			a.clusters = append(a.clusters, c)
		}
	}
	p.chooseForms(a, point{pane[0] - legendHeight/2, pane[1] - legendHeight})

	neighbours := make([][]int, len(p.labels))
	for _, e := range p.guide {
		if a.clusterOf[e[0]] == a.clusterOf[e[1]] {
			neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
		}
	}
	for _, c := range a.clusters {
		for i, node := range c.members {
			a.at[node] = c.centre.plus(c.slots[i])
		}
		if len(c.members) > 3 && c.form != prose {
			untangle(c.members, neighbours, a.at)
		}
	}
	return a
}

// chooseForms spends on rings, and then on gaps between rows, what room fair type leaves.
func (p plan) chooseForms(a *arrangement, room point) {
	try := func(ringLimit int, rowGap, oblong float64) float64 {
		for k := range a.clusters {
			c, f := &a.clusters[k], disc
			if k < len(p.groups) && len(c.members) <= ringLimit {
				f = ring
			} else if k == len(p.groups) || p.complete {
				f = prose
			}
			c.place(f, rowGap, oblong)
		}
		a.pack(room, len(p.groups))
		return a.typeSize
	}
	limit, gap, oblong := 0, rowGaps[0], oblongs[0]
	if len(p.alone) > fewAlone && p.groups != nil && try(0, gap, oblong) < fairType {
		a.clusters[len(p.groups)].scale = shrunk
	}
	for _, limit = range ringLimits {
		// A large rose beside a block with no lines would look as if the two differed in kind.
		if mixed := p.complete && limit > 10 && len(p.groups) > 0 && len(p.groups[0]) > limit; !mixed &&
			try(limit, gap, oblong) >= fairType {
			break
		}
	}
	best := a.typeSize
	for _, other := range oblongs[1:] {
		if try(limit, gap, other) > 1.03*best {
			best, oblong = a.typeSize, other
		}
	}
	for _, wider := range rowGaps[1:] {
		if try(limit, wider, oblong) >= 0.97*min(best, 1.2*fairType) {
			gap = wider
		}
	}
	try(limit, gap, oblong)
}

// pack shelves the clusters at the width that lets them be drawn largest in a room. The first so many go by height.
func (a *arrangement) pack(room point, sorted int) {
	area := 0.0
	for _, c := range a.clusters {
		area += (c.size.x + clusterGap) * (c.size.y + clusterGap)
	}
	order := upTo(len(a.clusters))
	slices.SortStableFunc(order[:sorted], func(i,
		j int) int {
		return int(a.clusters[j].size.y - a.clusters[i].size.y)
	})
	ideal, best := math.Sqrt(area*room.x/room.y), 0.0
	a.typeSize = 0
	for width := 0.7 * ideal; width < 2.5*ideal; width *= 1.04 {
		size := a.shelve(order, width)
		if typeSize := min(room.x/size.x, room.y/size.y); typeSize > a.typeSize {
			a.typeSize, best = typeSize, width
		}
	}
	a.size = a.shelve(order, best)
}

// shelve fills centred shelves of at most a width, stacking small clusters where a shelf is high. It returns
// their size.
func (a *arrangement) shelve(order []int, width float64) (size point) {
	box := func(k int) point { return a.clusters[order[k]].size.plus(point{clusterGap, clusterGap}) }
	for next := 0; next < len(a.clusters); {
		first, shelf := next, point{y: box(next).y}
		for next < len(a.clusters) && (next == first || shelf.x+box(next).x <= width) {
			top, stack := next, box(next)
			for next++; next < len(a.clusters) && stack.y+box(next).y <= shelf.y &&
				shelf.x+box(next).x <= width; next++ {
				stack = point{max(stack.x, box(next).x), stack.y + box(next).y}
			}
			for k, y := top, -stack.y/2; k < next; k++ {
				a.clusters[order[k]].centre = point{shelf.x + stack.x/2, y + box(k).y/2}
				y += box(k).y
			}
			shelf = point{shelf.x + stack.x, max(shelf.y, stack.y)}
		}
		for k := first; k < next; k++ {
			a.clusters[order[k]].centre = a.clusters[order[k]].centre.plus(point{-shelf.x / 2, size.y + shelf.y/2})
		}
		size = point{max(size.x, shelf.x), size.y + shelf.y}
	}
	return size
}

// scene returns an empty picture that holds the arrangement, and does not blow a small one up out of all measure.
func (a *arrangement) scene() scene.Scene {
	const leastSide = 11
	half := point{max(a.size.x, leastSide) / 2, max(a.size.y, leastSide/2) / 2}
	middle := -a.size.y / 2
	return scene.Scene{Bare: true, Aspect: 1,
		Axes: []scene.Axis{{Min: -half.x, Max: half.x}, {Min: middle - half.y, Max: middle + half.y}}}
}

func (a *arrangement) route(from, to int) scene.Floats {
	if a.clusterOf[from] != a.clusterOf[to] {
		return path(a.at[from], a.at[to])
	}
	return a.clusters[a.clusterOf[from]].route(a.at[from], a.at[to])
}

// A layer gathers things of one style, in an item for each colour.
type layer struct {
	style scene.Item
	items []scene.Item
}

// add appends a path. Within a layer, either all things have an ID or none; and so with texts.
func (l *layer) add(color scene.Color, path scene.Floats, id, text string) {
	at := slices.IndexFunc(l.items, func(item scene.Item) bool { return item.Color == color })
	if at < 0 {
		at, l.items = len(l.items), append(l.items, l.style)
	}
	item := &l.items[at]
	item.Color, item.Paths = color, append(item.Paths, path)
	if id != "" {
		item.IDs = append(item.IDs, id)
	}
	if text != "" {
		item.Texts = append(item.Texts, text)
	}
}
