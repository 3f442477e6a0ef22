package explore

import (
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

const (
	// finestGrid and mostTiles bound the work of drawing. Past them, one cell stands for several entries.
	finestGrid = 600
	mostTiles  = 2500
	// Cells of so many pixels are ruled, and their rows are named.
	ruledCell, namedCell = 6, 15
	rowType              = 12
)

// gramScene draws the Gram matrix, with its rows in the order of the blocks, over the square of the dense one.
// The entry in row i and column j covers [j, j + 1] × [−i − 1, −i].
func (m *multiplier) gramScene(selected []int, pane Pane) scene.Scene {
	pane = pane.usable()
	n := float64(len(m.nodes))
	rowOf := make([]int, len(m.nodes))
	widest := 0.0
	for row, node := range m.rows {
		rowOf[node], widest = row, max(widest, layout.NodeWidth(m.labels[node]))
	}
	s := scene.Scene{Title: "Gram matrix: " + m.title(), Bare: true, Aspect: 1, Axes: []scene.Axis{{Max: n}, {Min: -n}}}
	s.Description = "The pattern of the Gram matrix, in the order of its blocks. " + m.summary()
	dense := scene.Item{Kind: scene.Tiles, Paths: []scene.Floats{{0, 0, n, -n}}, Color: scene.Grid}

	blocks := layer{style: scene.Item{Kind: scene.Tiles}}
	for span := (len(m.nodes) + finestGrid - 1) / finestGrid; !m.blockGrid(rowOf, span).tile(&blocks, m.colors); {
		span *= 2
	}
	edges := layer{style: scene.Item{Kind: scene.Tiles}}
	if len(m.fill) > 0 && len(m.nodes) <= finestGrid && m.edgeGrid(rowOf).tile(&edges, m.colors) {
		for k := range blocks.items {
			blocks.items[k].Opacity = 0.3
		}
		s.Items = []scene.Item{{Kind: scene.Tiles, Color: scene.Blue, Legend: "edge"},
			{Kind: scene.Tiles, Color: scene.Blue, Opacity: 0.3, Legend: "chordal"}}
	} else {
		s.Items = []scene.Item{{Kind: scene.Tiles, Color: m.colors[0], Legend: "block"}}
	}
	if len(m.blocks) > 1 {
		dense.Legend = "dense"
	}
	s.Items = slices.Concat(s.Items, []scene.Item{dense}, blocks.items, edges.items)

	side := min(pane[0]-legendHeight/2, pane[1]-legendHeight)
	if side/n >= ruledCell {
		rules := scene.Item{Kind: scene.Lines, Color: scene.Paper, Width: 1}
		for k := 1.0; k < n; k++ {
			rules.Paths = append(rules.Paths, scene.Floats{k, 0, k, -n}, scene.Floats{0, -k, n, -k})
		}
		s.Items = append(s.Items, rules)
	}
	margin := 1.3 * rowType * widest // as type grows with the pane
	if cell := min(side, pane[0]-legendHeight/2-margin) / n; cell >= namedCell {
		names := layer{style: scene.Item{Kind: scene.Labels, Anchor: scene.Left, Math: true, Size: rowType}}
		for row, node := range m.rows {
			names.add(scene.Ink, scene.Floats{0, -float64(row) - 0.5}, "", m.labels[node])
		}
		s.Items, s.Axes[0].Min = append(s.Items, names.items...), -margin/cell
	}
	if selected != nil {
		s.Items = append(s.Items, markEntry(rowOf[selected[0]], rowOf[selected[len(selected)-1]], max(0.5, 3*n/side)))
	}
	return s
}

// markEntry frames an entry and its mirror image.
func markEntry(row, column int, reach float64) scene.Item {
	frame := func(i, j int) scene.Floats {
		left, right, top, bottom := float64(j)+0.5-reach, float64(j)+0.5+reach, -float64(i)-0.5+reach,
			-float64(i)-0.5-reach
		return scene.Floats{left, top, right, top, right, bottom, left, bottom, left, top}
	}
	return scene.Item{Kind: scene.Lines, Color: scene.Ink, Width: 2.5,
		Paths: []scene.Floats{frame(row, column), frame(column, row)}}
}

// A grid has, for each square of span × span entries, the number of a block plus 1, or 0.
type grid struct {
	entries, span, side int
	cells               []int32
}

func newGrid(entries, span int) grid {
	side := (entries + span - 1) / span
	return grid{entries, span, side, make([]int32, side*side)}
}

func (m *multiplier) blockGrid(rowOf []int, span int) grid {
	g := newGrid(len(rowOf), span)
	for k := len(m.blocks) - 1; k >= 0; k-- { // where blocks overlap, the first is seen
		var lines []int
		for _, node := range m.blocks[k] {
			lines = append(lines, rowOf[node]/span)
		}
		slices.Sort(lines)
		lines = slices.Compact(lines)
		for _, i := range lines {
			for _, j := range lines {
				g.cells[i*g.side+j] = int32(k + 1)
			}
		}
	}
	return g
}

func (m *multiplier) edgeGrid(rowOf []int) grid {
	g := newGrid(len(rowOf), 1)
	mark := func(a, b int) {
		block := int32(m.blockWith(a, b) + 1)
		g.cells[rowOf[a]*g.side+rowOf[b]], g.cells[rowOf[b]*g.side+rowOf[a]] = block, block
	}
	for node := range rowOf {
		mark(node, node)
	}
	for _, e := range m.edges {
		mark(e[0], e[1])
	}
	return g
}

// tile covers the cells with rectangles, each as wide and then as high as it can be. It uses up the grid.
// If that takes more than mostTiles, it leaves the layer empty and returns false.
func (g grid) tile(l *layer, colors []scene.Color) bool {
	tiles := 0
	for at, block := range g.cells {
		if block == 0 {
			continue
		}
		if tiles++; tiles > mostTiles {
			l.items = nil
			return false
		}
		top, left := at/g.side, at%g.side
		bottom, right := top, left
		for right < g.side && g.cells[top*g.side+right] == block {
			right++
		}
		for ; bottom < g.side; bottom++ {
			run := g.cells[bottom*g.side+left : bottom*g.side+right]
			if slices.ContainsFunc(run, func(other int32) bool { return other != block }) {
				break
			}
			clear(run)
		}
		edge := func(line int) float64 { return float64(min(line*g.span, g.entries)) }
		l.add(colors[block-1], scene.Floats{edge(left), -edge(top), edge(right), -edge(bottom)}, "", "")
	}
	return true
}
