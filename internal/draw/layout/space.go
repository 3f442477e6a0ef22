package layout

import (
	"cmp"
	"math"

	"corral/internal/draw/scene"
)

// A vector is a place in the cube [−1, 1]³ onto which the axes are mapped, or a direction there.
type vector [3]float64

func (a vector) dot(b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// A spot is a place on the page, with its distance behind the centre of the cube in pixels.
type spot struct {
	Point
	depth float64
}

func (a spot) towards(b spot, t float64) spot {
	return spot{a.Point.towards(b.Point, t), a.depth + t*(b.depth-a.depth)}
}

// The home direction of view, in degrees, and how far one may look from above or below.
const (
	homeTurn = -58
	homeTilt = 22
	mostTilt = 89
)

// An eye projects the cube onto the page, orthographically.
type eye struct {
	right, up, out vector // out points at the viewer
	rulers         [3]ruler
	centre         Point
	unit           float64 // pixels for half an edge of the cube
}

func (p *page) newEye(axes []scene.Axis) eye {
	camera := p.view.Camera
	sinTurn, cosTurn := math.Sincos((homeTurn + camera.Turn) * math.Pi / 180)
	sinTilt, cosTilt := math.Sincos(min(max(homeTilt+camera.Tilt, -mostTilt), mostTilt) * math.Pi / 180)
	e := eye{
		right:  vector{-sinTurn, cosTurn, 0},
		up:     vector{-sinTilt * cosTurn, -sinTilt * sinTurn, cosTilt},
		out:    vector{cosTilt * cosTurn, cosTilt * sinTurn, sinTilt},
		centre: p.free.centre(),
	}
	for i, axis := range axes {
		e.rulers[i] = newRuler(axis, axis.Min, axis.Max)
		e.rulers[i].from, e.rulers[i].to = -1, 1
	}
	room := 3.6 * typeSize * p.scale // for ticks and names
	if p.view.Thumbnail {
		room = 2
	} else {
		e.centre = e.centre.plus(Point{0.25 * room, -0.33 * room})
	}
	// The cube's reach over all turns, so that its size stays as it is turned.
	reach := max(cosTilt+math.Sqrt2*math.Abs(sinTilt), 1.45)
	e.unit = max(min((p.free.width()/2-0.9*room)/math.Sqrt2, (p.free.height()/2-0.42*room)/reach),
		1) * cmp.Or(camera.Zoom, 1)
	return e
}

func (e *eye) see(a vector) spot {
	return spot{Point{e.centre.X + e.unit*a.dot(e.right), e.centre.Y - e.unit*a.dot(e.up)}, -e.unit * a.dot(e.out)}
}

// spots projects the points of a path of the scene.
func (e *eye) spots(data []float64) []spot {
	spots := make([]spot, len(data)/3)
	for k := range spots {
		spots[k] = e.see(vector{e.rulers[0].place(data[3*k]), e.rulers[1].place(data[3*k+1]),
			e.rulers[2].place(data[3*k+2])})
	}
	return spots
}

func (p *page) space(s scene.Scene) {
	e := p.newEye(s.Axes)
	p.Frame = Frame{Rect: p.free}
	if !s.Bare {
		p.walls(&e, s.Axes)
	}
	cover := newCover(p.free)
	for _, item := range s.Items {
		if item.Kind == scene.Mesh && len(item.Paths) > 0 {
			p.mesh(item, &e, cover)
		}
	}
	for _, item := range s.Items {
		p.spaceItem(item, &e, cover)
	}
}

// seenThrough is the opacity of what lies inside a surface. What lies behind one is hidden.
const seenThrough = 0.5

func (p *page) spaceItem(item scene.Item, e *eye, cover *cover) {
	for _, level := range []sight{within, inFront} {
		styled := item
		if level == within {
			styled.Opacity = seenThrough * cmp.Or(item.Opacity, 1)
		}
		var paths [][]Point
		var points []Point
		styled.Texts = nil
		count := 0
		for _, data := range item.Paths {
			switch item.Kind {
			case scene.Lines:
				paths = cover.pieces(paths, e.spots(data), level)
			case scene.Markers, scene.Labels:
				for _, a := range e.spots(data) {
					if cover.sight(a) == level {
						points = append(points, a.Point)
						styled.Texts = append(styled.Texts,
							item.Texts[min(count, len(item.Texts)):min(count+1, len(item.Texts))]...)
					}
					count++
				}
			}
		}
		switch item.Kind {
		case scene.Lines:
			p.lines(styled, paths, p.free)
		case scene.Markers:
			p.markers(styled, points, p.free)
		case scene.Labels:
			p.label(styled, points, p.free)
		}
	}
}

// walls paints the three far faces of the cube with their grid, and ticks along three of its outer edges.
func (p *page) walls(e *eye, axes []scene.Axis) {
	var far vector
	for i := range far {
		far[i] = -math.Copysign(1, e.out[i])
	}
	size := typeSize * p.scale
	var grid, edges [][]Point
	// band runs across the two far faces that contain the direction of an axis.
	band := func(paths [][]Point, axis int, at float64) [][]Point {
		corner := far
		corner[axis] = at
		first, last := corner, corner
		first[(axis+1)%3] *= -1
		last[(axis+2)%3] *= -1
		return p.free.clipPath(paths, []Point{e.see(first).Point, e.see(corner).Point, e.see(last).Point})
	}
	var ticks [3][]tick
	for axis := range 3 {
		r := e.rulers[axis]
		length := 2 * e.unit * math.Sqrt(1-e.out[axis]*e.out[axis]) / size
		ticks[axis] = ticksOf(r.scale, r.lo, r.hi, min(0.9*length, 19), axis < 2)
		for _, t := range ticks[axis] {
			grid = band(grid, axis, r.place(t.value))
		}
		edges = band(band(edges, axis, -1), axis, 1)
	}
	p.rule(scene.Grid, grid...)
	p.rule(scene.Faint, edges...)
	if !p.view.Thumbnail {
		for _, axis := range []int{2, 0, 1} {
			p.edgeTicks(e, far, axis, axes[axis].Label, ticks[axis])
		}
	}
}

// edgeTicks labels an axis along the near edge of the floor or, for the upright one, along the leftmost edge.
func (p *page) edgeTicks(e *eye, far vector, axis int, name string, ticks []tick) {
	edge := vector{-far[0], -far[1], far[2]}
	if axis == 2 {
		edge = vector{-math.Copysign(1, e.right[0]), -math.Copysign(1, e.right[1]), 0}
	}
	place := func(at float64) Point {
		edge[axis] = at
		return e.see(edge).Point
	}
	size, run := typeSize*p.scale, place(1).minus(place(-1))
	if run.length() < 3*size {
		return // seen end on
	}
	outwards := run.across().times(1 / run.length())
	if outwards.dot(place(0).minus(e.centre)) < 0 {
		outwards = outwards.times(-1)
	}
	write := func(text string, at Point, gap, size float64, c scene.Color) {
		centre := beyond(text, at, outwards, gap, size)
		if box := boxOf(text, centre, size); p.free.grown(size/2).holdsAll(box.corners()) && p.claim(box.grown(1)) {
			p.add(p.text(text, centre, 0.5, size, c))
		}
	}
	widest, _ := widestLabel(ticks)
	write(name, place(0), (0.8+widest*math.Abs(outwards.X)+1.1*math.Abs(outwards.Y))*size, 1.1*size, scene.Ink)
	var marks [][]Point
	for _, t := range ticks {
		at := place(e.rulers[axis].place(t.value))
		marks = p.free.clipPath(marks, []Point{at, at.plus(outwards.times(0.3 * size))})
		write(t.label, at, 0.5*size, size, scene.Muted)
	}
	p.rule(scene.Faint, marks...)
}
