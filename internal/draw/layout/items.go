package layout

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/draw/scene"
)

const (
	markerRadius = 4
	// unseen is how far, in pixels, a path may move as its points are thinned out.
	unseen = 0.06
	// leastArrowed is the length in pixels of the shortest line with room for a head midway.
	leastArrowed = 36
)

var dashPatterns = map[scene.Dash][]float64{
	scene.Dashed:  {6, 4},
	scene.Dotted:  {2, 3},
	scene.DashDot: {8, 3, 2, 3},
}

// scaled returns a size that an item states, or the usual one, on this page.
func (p *page) scaled(stated, usual float64) float64 { return cmp.Or(stated, usual) * p.scale }

// stroke paints paths in the style of an item, and returns the pieces inside bounds.
func (p *page) stroke(item scene.Item, paths [][]Point, bounds Rect) [][]Point {
	s := Stroke{Width: p.scaled(item.Width, lineWidth), Color: p.color(item.Color, item.Opacity)}
	for _, path := range paths {
		s.Paths = bounds.clipPath(s.Paths, path)
	}
	for i, path := range s.Paths {
		s.Paths[i] = simplify(path, unseen)
	}
	for _, length := range dashPatterns[item.Dash] {
		s.Dash = append(s.Dash, length*p.scale)
	}
	if len(s.Paths) > 0 {
		p.add(s)
	}
	return s.Paths
}

func (p *page) lines(item scene.Item, paths [][]Point, bounds Rect) {
	pieces := p.stroke(item, paths, bounds)
	if item.Arrow == "" {
		return
	}
	size := 2.2*p.scale + 1.1*p.scaled(item.Width, lineWidth)
	var heads [][]Point
	for _, piece := range pieces {
		length := pathLength(piece)
		if item.Arrow == scene.AtEnd {
			tip, direction := along(piece, length)
			heads = append(heads, head(tip, direction, size))
		} else if length >= leastArrowed {
			at, direction := along(piece, min(length/2, 3*leastArrowed))
			heads = append(heads, head(at.plus(direction.times(size)), direction, size))
		}
	}
	p.shapes(heads, item)
}

// head returns an arrow's head, twice size long.
func head(tip, direction Point, size float64) []Point {
	base, half := tip.minus(direction.times(2*size)), direction.across().times(0.72*size)
	return []Point{tip, base.plus(half), base.minus(half)}
}

// shapes paints small convex polygons.
func (p *page) shapes(loops [][]Point, item scene.Item) {
	if len(loops) > 0 {
		p.add(Fill{Loops: loops, Convex: true, Color: p.color(item.Color, item.Opacity)})
	}
}

func (p *page) region(item scene.Item, loops [][]Point, bounds Rect) {
	fill := Fill{Convex: item.Kind == scene.Tiles, Color: p.color(item.Color, item.Opacity)}
	var outlines [][]Point
	var specks []Point
	for _, loop := range loops {
		outline := closed(loop)
		if clipped := bounds.clipLoop(simplify(outline, unseen)); len(clipped) > 2 {
			fill.Loops = append(fill.Loops, clipped)
		}
		outlines = append(outlines, outline)
		if len(loop) > 0 && pathLength(outline) < 6 && bounds.holds(loop[0]) {
			specks = append(specks, loop[0])
		}
	}
	if len(fill.Loops) > 0 {
		p.add(fill)
	}
	if item.Width > 0 {
		item.Opacity = 1
		p.stroke(item, outlines, bounds)
		if len(specks) > 0 && item.Kind == scene.Region { // an outline too short to be seen
			p.add(Dots{specks, item.Width * p.scale, p.color(item.Color, 1)})
		}
	}
}

var outlinesOfShapes = map[scene.Shape][]Point{
	scene.Square:   {{-0.9, -0.9}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, 0.9}},
	scene.Diamond:  {{0, -1.3}, {1.3, 0}, {0, 1.3}, {-1.3, 0}},
	scene.Triangle: {{0, -1.35}, {1.2, 0.8}, {-1.2, 0.8}},
}

func (p *page) markers(item scene.Item, points []Point, bounds Rect) {
	points = slices.DeleteFunc(slices.Clone(points), func(a Point) bool { return !bounds.grown(0.5).holds(a) })
	if len(points) == 0 {
		return
	}
	radius := p.scaled(item.Size, markerRadius)
	copies := func(outline ...Point) (all [][]Point) {
		for _, centre := range points {
			moved := make([]Point, len(outline))
			for i, corner := range outline {
				moved[i] = centre.plus(corner.times(radius))
			}
			all = append(all, moved)
		}
		return all
	}
	switch outline := outlinesOfShapes[item.Shape]; {
	case outline != nil:
		p.shapes(copies(outline...), item)
		if item.Hollow {
			radius /= 2
			p.shapes(copies(outline...), scene.Item{Color: scene.Paper})
		}
	case item.Shape == scene.Cross:
		p.stroke(item, append(copies(Point{-1, -1}, Point{1, 1}), copies(Point{-1, 1}, Point{1, -1})...),
			bounds.grown(2*radius))
	default:
		p.add(Dots{points, radius, p.color(item.Color, item.Opacity)})
		if item.Shape == scene.Ring {
			p.add(Dots{points, max(radius-lineWidth*p.scale, radius/2), p.Paper})
		}
	}
}

// field paints an arrow of one length at each point, in its direction on the page.
func (p *page) field(item scene.Item, points, directions []Point, bounds Rect) {
	half := min(7*p.scale, bounds.width()/50)
	var shafts, heads [][]Point
	for i, at := range points {
		direction := directions[i].times(1 / math.Hypot(directions[i].X, directions[i].Y))
		if direction.finite() && bounds.grown(-half).holds(at) {
			reach := direction.times(half)
			shafts = append(shafts, []Point{at.minus(reach), at.plus(reach.times(0.4))})
			heads = append(heads, head(at.plus(reach), direction, 0.38*half))
		}
	}
	item.Width = cmp.Or(item.Width, 1)
	p.stroke(item, shafts, bounds)
	p.shapes(heads, item)
}

// highlight marks the selected path or point of an item, if it has one.
func (p *page) highlight(item scene.Item, paths [][]Point, bounds Rect) {
	at := slices.Index(item.IDs, p.view.Selected)
	if p.view.Selected == "" || at < 0 {
		return
	}
	switch points := slices.Concat(paths...); {
	case item.Kind == scene.Markers && at < len(points):
		p.markers(scene.Item{Color: scene.Ink, Shape: scene.Ring, Size: cmp.Or(item.Size, markerRadius) + 4},
			points[at:at+1], bounds)
		p.markers(item, points[at:at+1], bounds)
	case item.Kind == scene.Lines && at < len(paths):
		p.stroke(scene.Item{Color: scene.Ink, Width: cmp.Or(item.Width, lineWidth) + 2, Dash: item.Dash},
			paths[at:at+1], bounds)
	case item.Kind == scene.Tiles && at < len(paths):
		p.stroke(scene.Item{Color: scene.Ink, Width: 2}, [][]Point{closed(paths[at])}, bounds)
	}
}
