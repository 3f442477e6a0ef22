package layout

import (
	"cmp"
	"math"

	"corral/internal/draw/scene"
)

const (
	// NodeHeight is that of the frame of a node, in units of the size of its type.
	NodeHeight = 1.8
	// LeastNodeType is the smallest type, in pixels, that can be read. Below it a node is a dot.
	LeastNodeType = 9
)

// NodeWidth returns the width of the frame around a text, in units of the size of its type.
func NodeWidth(text string) float64 {
	width := widthOf(text)
	for _, run := range runsOf(text, true) {
		width -= run.Overlap()
	}
	return max(NodeHeight, 1.1*width+0.85)
}

// halfCircle holds the points of the right end of a frame of radius 1.
var halfCircle = func() (points [11]Point) {
	for k := range points {
		sin, cos := math.Sincos(math.Pi * float64(k) / float64(len(points)-1))
		points[k] = Point{sin, -cos}
	}
	return points
}()

// frameOf returns a rectangle with round ends.
func frameOf(centre Point, width, height float64) []Point {
	loop, shift := make([]Point, 0, 2*len(halfCircle)), Point{X: max(width-height, 0.5) / 2}
	for _, side := range [...]float64{1, -1} {
		for _, a := range halfCircle {
			loop = append(loop, centre.plus(a.times(height/2).plus(shift).times(side)))
		}
	}
	return loop
}

// nodes paints the nodes of a graph, in type no larger than room pixels.
func (p *page) nodes(item scene.Item, points []Point, room float64) {
	size, bounds := min(p.scaled(item.Size, typeSize), cmp.Or(room, math.Inf(1))), p.Frame.Rect
	if size < LeastNodeType || p.view.Thumbnail {
		p.markers(scene.Item{Color: item.Color, Size: min(max(0.7*size, 1.2), 4.5) / p.scale}, points, bounds)
		return
	}
	var frames [][]Point
	var texts []Text
	for i, text := range item.Texts[:min(len(item.Texts), len(points))] {
		frame := frameOf(points[i], NodeWidth(text)*size, NodeHeight*size)
		if frame = bounds.clipLoop(frame); len(frame) > 2 {
			frames = append(frames, frame)
		}
		if bounds.grown(2).holdsAll(boxOf(text, points[i], size).corners()) {
			t := p.text(text, points[i].minus(Point{Y: 0.06 * size}), 0.5, size, scene.Ink)
			t.Runs = runsOf(text, true)
			texts = append(texts, t)
		}
	}
	p.shapes(frames, scene.Item{Color: scene.Paper})
	p.shapes(frames, scene.Item{Color: item.Color, Opacity: cmp.Or(item.Opacity, 0.1)})
	outlines := make([][]Point, len(frames))
	for i, frame := range frames {
		outlines[i] = closed(frame)
	}
	if len(outlines) > 0 {
		p.add(Stroke{Paths: outlines, Width: cmp.Or(item.Width, lineWidth) * size / 14, Color: p.color(item.Color, 1)})
	}
	for _, t := range texts {
		p.add(t)
	}
}
