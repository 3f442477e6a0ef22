package layout

import (
	"math"
	"slices"

	"corral/internal/draw/scene"
)

// A ruler maps one axis of a plane onto the page. Its ends are logarithms where the axis is logarithmic.
type ruler struct {
	scale    scene.Scale
	lo, hi   float64
	from, to float64 // in pixels
}

// finestWindow is the least width of a window, relative to its place, at which a float64 still tells pixels apart.
const finestWindow = 1e-12

func newRuler(axis scene.Axis, lo, hi float64) ruler {
	r := ruler{scale: axis.Scale}
	for _, ends := range [][2]float64{{lo, hi}, {axis.Min, axis.Max}, {axis.Min - 0.5, axis.Max + 0.5}, {1, 10}} {
		r.lo, r.hi = r.warp(ends[0]), r.warp(ends[1])
		if width := r.hi - r.lo; width > finestWindow*max(-r.lo, r.hi, 1e-280) &&
			r.unwarp(r.hi)-r.unwarp(r.lo) < 1e300 {
			break
		}
	}
	return r
}

func (r ruler) warp(x float64) float64 {
	if r.scale == scene.Logarithmic {
		return math.Log(x)
	}
	return x
}

func (r ruler) unwarp(x float64) float64 {
	if r.scale == scene.Logarithmic {
		return math.Exp(x)
	}
	return x
}

func (r ruler) unit() float64           { return (r.to - r.from) / (r.hi - r.lo) }
func (r ruler) place(x float64) float64 { return r.from + (r.warp(x)-r.lo)*r.unit() }

func (r *ruler) widen(factor float64) {
	more := (max(factor, 1) - 1) * (r.hi - r.lo) / 2
	r.lo, r.hi = r.lo-more, r.hi+more
}

func (r ruler) ticks(size float64, sideBySide bool) []tick {
	return ticksOf(r.scale, r.unwarp(r.lo), r.unwarp(r.hi), math.Abs(r.to-r.from)/size, sideBySide)
}

// fit returns the rulers that show the camera's window in a rectangle.
func (p *page) fit(s scene.Scene, plot Rect) (x, y ruler) {
	var window [4]float64
	if p.view.Camera.Window != nil {
		window = *p.view.Camera.Window
	}
	x, y = newRuler(s.Axes[0], window[0], window[1]), newRuler(s.Axes[1], window[2], window[3])
	x.from, x.to, y.from, y.to = plot.Left, max(plot.Right, plot.Left+1), max(plot.Bottom, plot.Top+1), plot.Top
	if s.Aspect > 0 {
		excess := -y.unit() / x.unit() / s.Aspect
		x.widen(1 / excess)
		y.widen(excess)
	}
	return x, y
}

func (p *page) plane(s scene.Scene) {
	plot, framed := p.free, !s.Bare && !p.view.Thumbnail
	if framed {
		plot = p.plotInside(s)
	}
	x, y := p.fit(s, plot)
	p.Frame = Frame{plot, [4]float64{x.unwarp(x.lo), x.unwarp(x.hi), y.unwarp(y.lo), y.unwarp(y.hi)}}
	if framed {
		p.axes(s, x, y)
	}
	placed := make([][][]Point, len(s.Items))
	for i, item := range s.Items {
		placed[i] = p.planeItem(item, x, y)
	}
	for i, item := range s.Items {
		p.highlight(item, placed[i], plot)
	}
	for i, item := range s.Items {
		if item.Kind == scene.Nodes {
			p.nodes(item, slices.Concat(placed[i]...), item.Room*x.unit())
		}
	}
	if framed {
		p.rule(scene.Faint, closed(plot.grown(0.5).corners()))
	}
}

// plotInside returns what the ticks and the names of the axes leave of the free part of the page.
func (p *page) plotInside(s scene.Scene) Rect {
	size, plot := typeSize*p.scale, p.free
	plot.Right -= 0.5 * size
	if s.Axes[0].Scale != scene.Unmarked {
		plot.Bottom -= 1.6 * size
	}
	if s.Axes[0].Label != "" {
		plot.Bottom -= 1.4 * size
	}
	if s.Axes[1].Label != "" {
		plot.Left += 1.5 * size
	}
	if _, y := p.fit(s, plot); y.scale != scene.Unmarked {
		// Whole steps, so that the plot does not jitter as it is dragged.
		widest, _ := widestLabel(y.ticks(size, false))
		plot.Left += (max(math.Ceil(widest/1.3), 2)*1.3 + 0.4) * size
	}
	return Rect{math.Round(plot.Left), math.Round(plot.Top), math.Round(plot.Right), math.Round(plot.Bottom)}
}

func (p *page) axes(s scene.Scene, x, y ruler) {
	size, plot := typeSize*p.scale, p.Frame.Rect
	crisp := func(at float64) float64 { return math.Floor(at) + 0.5 }
	var grid, marks [][]Point
	add := func(t tick, foot, end, outwards Point) {
		grid = append(grid, []Point{foot, end})
		if t.label == "" {
			return
		}
		marks = append(marks, []Point{foot, foot.plus(outwards.times(0.3 * size))})
		if outwards.X != 0 {
			p.add(p.text(t.label, foot.plus(outwards.times(0.55*size)), 1, size, scene.Muted))
		} else if box := boxOf(t.label, foot, size); box.Left >= 0 && box.Right <= p.Width {
			p.add(p.text(t.label, foot.plus(outwards.times(1.05*size)), 0.5, size, scene.Muted))
		}
	}
	for _, t := range x.ticks(size, true) {
		at := crisp(x.place(t.value))
		add(t, Point{at, plot.Bottom}, Point{at, plot.Top}, Point{0, 1})
	}
	for _, t := range y.ticks(size, false) {
		at := crisp(y.place(t.value))
		add(t, Point{plot.Left, at}, Point{plot.Right, at}, Point{-1, 0})
	}
	p.rule(scene.Grid, grid...)
	p.rule(scene.Faint, marks...)

	size *= 1.1
	if name := shortened(s.Axes[0].Label, plot.width()/size); name != "" {
		p.add(p.text(name, Point{plot.centre().X, p.free.Bottom - 0.6*size}, 0.5, size, scene.Ink))
	}
	if name := shortened(s.Axes[1].Label, plot.height()/size); name != "" {
		t := p.text(name, Point{p.free.Left + 0.65*size, plot.centre().Y}, 0.5, size, scene.Ink)
		if widthOf(name) > 1.5 {
			t.Upwards, t.At = true, Point{p.free.Left + 0.85*size, plot.centre().Y}
		}
		p.add(t)
	}
}

// planeItem paints an item, and returns its paths on the page.
func (p *page) planeItem(item scene.Item, x, y ruler) [][]Point {
	paths := make([][]Point, len(item.Paths))
	var directions []Point
	for i, data := range item.Paths {
		stride := 2
		if item.Kind == scene.Field {
			stride = 4
		}
		path := make([]Point, len(data)/stride)
		for k := range path {
			path[k] = Point{x.place(data[stride*k]), y.place(data[stride*k+1])}
			if item.Kind == scene.Field {
				directions = append(directions, Point{data[4*k+2] * x.unit(), data[4*k+3] * y.unit()})
			}
		}
		if item.Kind == scene.Tiles && len(path) == 2 {
			path = Rect{path[0].X, path[0].Y, path[1].X, path[1].Y}.corners()
		}
		paths[i] = path
	}
	switch plot := p.Frame.Rect; item.Kind {
	case scene.Region, scene.Tiles:
		p.region(item, paths, plot)
	case scene.Lines:
		p.lines(item, paths, plot)
	case scene.Markers:
		p.markers(item, slices.Concat(paths...), plot)
	case scene.Labels:
		p.label(item, slices.Concat(paths...), plot)
	case scene.Field:
		p.field(item, slices.Concat(paths...), directions, plot)
	}
	return paths
}
