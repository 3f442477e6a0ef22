package explore

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
)

const (
	// More lines than these are a blot, and slow to draw. The components with the most are shaded in their place.
	mostEdges = 1500
	mostFill  = 300
	// mostNodes are drawn, from the largest components down.
	mostNodes = 2000
	nodeType  = 19
)

func pairID(a, b int) string { return fmt.Sprintf("%d-%d", min(a, b), max(a, b)) }

// termScene draws the graph, with a cluster for each component and a colour for each block.
func (m *multiplier) termScene(selected []int, pane Pane) scene.Scene {
	if len(m.groups[0]) > mostNodes {
		return notice(fmt.Sprintf("A component of %d is too large to draw.", len(m.groups[0])))
	}
	groups, alone, count := m.largestComponents()
	if pane = pane.usable(); pane != m.pane {
		m.pane, m.arranged = pane, plan{m.labels, groups, alone, m.guide, !m.isTerm() || !m.listed}.arrange(pane)
	}
	s := m.arranged.scene()
	s.Title, s.Description = m.title(), m.title()+". "+m.summary()+" "+m.blocksInWords()
	if count < len(m.nodes) {
		s.Notes = []string{fmt.Sprintf("The largest components, with %d of the %d monomials.", count, len(m.nodes))}
	}

	shaded, leftOut := make([]bool, len(m.arranged.clusters)), "edges left out"
	for k := range groups {
		shaded[k] = !m.listed || m.arranged.clusters[k].form == prose
	}
	edges := m.lines(m.edges, mostEdges, scene.Item{Kind: scene.Lines}, shaded)
	if !m.isTerm() {
		leftOut = "every pair is joined"
	} else if m.listed && !slices.Contains(shaded, true) {
		leftOut = "chordal edges left out"
	}
	fill := m.lines(m.fill, mostFill, scene.Item{Kind: scene.Lines, Dash: scene.Dashed}, shaded)
	shades := layer{style: scene.Item{Kind: scene.Region, Opacity: 0.13}}
	nodes := layer{style: scene.Item{Kind: scene.Nodes, Size: nodeType}}
	for k, c := range m.arranged.clusters {
		if shaded[k] {
			shades.add(m.colorOf(c.members[0]), c.outline(), "", "")
		}
		for _, node := range c.members {
			nodes.style.Room = c.scale // lone nodes have a colour, and so an item, of their own
			nodes.add(m.colorOf(node), path(m.arranged.at[node]), strconv.Itoa(node), m.labels[node])
		}
	}
	var legend []scene.Item
	for _, entry := range []struct {
		layer
		name string
	}{{edges, "edge"}, {fill, "chordal edge"}, {shades, leftOut}} {
		if entry.items != nil {
			legend = append(legend, scene.Item{Kind: entry.style.Kind, Color: scene.Muted, Dash: entry.style.Dash,
				Legend: entry.name})
		}
	}
	if shades.items != nil {
		legend[len(legend)-1].Opacity = 0.2
	}
	if s.Items = legend; typeSizeOf(s, pane) < layout.LeastNodeType {
		legend = append(legend, scene.Item{Kind: scene.Markers, Color: scene.Muted,
			Legend: "monomial (zoom in to read)"})
	} else if m.arranged.clusters[len(shaded)-1].scale < 1 {
		legend = append(legend, scene.Item{Kind: scene.Markers, Color: scene.Muted,
			Legend: "no edge (zoom in to read)"})
	}
	s.Items = slices.Concat(legend, shades.items, edges.items, fill.items, nodes.items, m.highlights(selected))
	return s
}

// largestComponents returns those that fit in mostNodes, with the lone nodes apart, and how many nodes they have.
func (m *multiplier) largestComponents() (groups [][]int, alone []int, count int) {
	for _, group := range m.groups {
		if count+len(group) > mostNodes {
			break
		}
		if count += len(group); len(group) > 1 {
			groups = append(groups, group)
		} else {
			alone = append(alone, group[0])
		}
	}
	return groups, alone, count
}

// typeSizeOf returns the pixels in a unit of a scene, at home in a pane.
func typeSizeOf(s scene.Scene, pane Pane) float64 {
	frame := layout.Lay(s, scene.Viewport{Width: pane[0], Height: pane[1]}).Frame
	return (frame.Right - frame.Left) / (frame.Window[1] - frame.Window[0])
}

func (m *multiplier) colorOf(node int) scene.Color { return m.colors[m.blocksOf[node][0]] }

// lines draws the pairs of as many components as a budget allows, and marks the others as shaded.
// Components of one size fare alike, and the more lines there are the lighter they get.
func (m *multiplier) lines(pairs [][2]int, budget int, style scene.Item, shaded []bool) layer {
	a := m.arranged
	counts := make([]int, len(a.clusters))
	for _, pair := range pairs {
		if k := a.clusterOf[pair[0]]; k >= 0 && !shaded[k] {
			counts[k]++
		}
	}
	sorted := slices.Clone(counts)
	slices.Sort(sorted)
	most, spent := 0, 0
	for i, count := range sorted {
		if spent += count; spent <= budget && (i+1 == len(sorted) || sorted[i+1] > count) {
			most = count
		}
	}
	lightness := math.Sqrt(min(24/float64(max(most, 1)), 1))
	if style.Width, style.Opacity = 0.7+1.1*lightness, 0.2+0.8*lightness; style.Dash != "" {
		style.Width, style.Opacity = 0.7*style.Width, 0.8*style.Opacity
	}
	drawn := layer{style: style}
	for _, pair := range pairs {
		k := a.clusterOf[pair[0]]
		if k >= 0 && counts[k] > most {
			shaded[k] = true
		} else if k >= 0 && !shaded[k] {
			drawn.add(m.colors[m.blockWith(pair[0], pair[1])], a.route(pair[0], pair[1]), pairID(pair[0], pair[1]), "")
		}
	}
	return drawn
}

// highlights draws the selected nodes, with the edge between two or all the edges of one, even in a shaded component.
func (m *multiplier) highlights(selected []int) []scene.Item {
	a := m.arranged
	if selected == nil || slices.ContainsFunc(selected, func(node int) bool { return a.clusterOf[node] < 0 }) {
		return nil
	}
	own := layer{style: scene.Item{Kind: scene.Lines, Width: 1.2}}
	added := layer{style: scene.Item{Kind: scene.Lines, Width: 0.9, Dash: scene.Dashed}}
	others := selected[1:]
	if len(others) == 0 && a.clusters[a.clusterOf[selected[0]]].form != prose {
		others = a.clusters[a.clusterOf[selected[0]]].members
	}
	for _, other := range others {
		from, to := min(selected[0], other), max(selected[0], other)
		switch {
		case from == to || m.blockWith(from, to) < 0:
		case !holdsPair(m.fill, from, to):
			own.add(scene.Ink, a.route(from, to), pairID(from, to), "")
		case len(others) <= mostFill/2:
			added.add(scene.Ink, a.route(from, to), pairID(from, to), "")
		}
	}
	for _, l := range []layer{own, added} {
		if l.items != nil {
			l.items[0].Opacity = max(math.Sqrt(20/float64(len(l.items[0].Paths))), 0.2)
		}
	}
	// Where the others are dots, these have their labels all the same.
	ends := layer{style: scene.Item{Kind: scene.Nodes, Size: nodeType, Room: max(1, fairType/a.typeSize), Width: 3,
		Opacity: 0.08}}
	for _, node := range selected {
		ends.add(scene.Ink, path(a.at[node]), "", m.labels[node])
	}
	return slices.Concat(added.items, own.items, ends.items)
}
