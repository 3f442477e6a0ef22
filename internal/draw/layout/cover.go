package layout

import "math"

// A raster holds a value for each cell of a rectangle of the page.
type raster struct {
	origin Point
	cell   float64 // in pixels
	nx, ny int
	values []float64
}

func newRaster(bounds Rect, cell, initial float64) *raster {
	r := &raster{origin: Point{bounds.Left, bounds.Top}, cell: cell}
	r.nx, r.ny = max(int(bounds.width()/cell), 0)+1, max(int(bounds.height()/cell), 0)+1
	r.values = make([]float64, r.nx*r.ny)
	for i := range r.values {
		r.values[i] = initial
	}
	return r
}

func (r *raster) local(a Point) Point { return a.minus(r.origin).times(1 / r.cell) }

func (r *raster) node(at int) Point {
	return r.origin.plus(Point{float64(at % r.nx), float64(at / r.nx)}.times(r.cell))
}

// paint interpolates values over a triangle. If least is set, a node keeps a value that is lower.
func (r *raster) paint(corners [3]Point, values [3]float64, least bool) {
	a, b, c := r.local(corners[0]), r.local(corners[1]), r.local(corners[2])
	ab, ac := b.minus(a), c.minus(a)
	area := ab.X*ac.Y - ab.Y*ac.X
	if area == 0 {
		return
	}
	ab, ac = ab.times(1/area), ac.times(1/area)
	const seam = -1e-9 // a node on an edge belongs to both triangles
	left, right := max(int(math.Ceil(min(a.X, b.X, c.X))), 0), min(int(math.Floor(max(a.X, b.X, c.X))), r.nx-1)
	top, bottom := max(int(math.Ceil(min(a.Y, b.Y, c.Y))), 0), min(int(math.Floor(max(a.Y, b.Y, c.Y))), r.ny-1)
	for j := top; j <= bottom; j++ {
		for i := left; i <= right; i++ {
			x, y := float64(i)-a.X, float64(j)-a.Y
			s, t := x*ac.Y-y*ac.X, y*ab.X-x*ab.Y
			if s < seam || t < seam || 1-s-t < seam {
				continue
			}
			value := values[0] + s*(values[1]-values[0]) + t*(values[2]-values[0])
			if at := &r.values[j*r.nx+i]; !least || value < *at {
				*at = value
			}
		}
	}
}

// around returns the greatest value of the four nodes around a point.
func (r *raster) around(a Point) float64 {
	at := r.local(a)
	if !(at.X >= 0 && at.Y >= 0 && at.X < float64(r.nx-1) && at.Y < float64(r.ny-1)) {
		return math.Inf(1)
	}
	k := int(at.Y)*r.nx + int(at.X)
	return max(r.values[k], r.values[k+1], r.values[k+r.nx], r.values[k+r.nx+1])
}

// A cover knows how deep the nearest surface lies at each place: where a line of sight enters it, and where it leaves.
type cover struct{ enters, leaves *raster }

const (
	coverCell = 2 // pixels
	// onSurface is the depth in pixels within which a point counts as lying on a surface.
	onSurface = 1.5
)

// A sight says where a point lies, as seen through the surfaces.
type sight int

const (
	inFront sight = iota
	within
	behind
)

func newCover(bounds Rect) *cover {
	return &cover{newRaster(bounds, coverCell, math.Inf(1)), newRaster(bounds, coverCell, math.Inf(1))}
}

func (c *cover) sight(a spot) sight {
	switch depth := a.depth - onSurface; {
	case depth <= c.enters.around(a.Point):
		return inFront
	case depth <= c.leaves.around(a.Point):
		return within
	}
	return behind
}

// pieces appends the parts of a path that are seen in one way.
func (c *cover) pieces(pieces [][]Point, path []spot, wanted sight) [][]Point {
	const mostSteps = 2000 // for a segment that runs far off the page
	joined := false
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		steps := math.Ceil(min(b.minus(a.Point).length()/coverCell, mostSteps))
		for k := 0.0; k < steps; k++ {
			seen := c.sight(a.towards(b, (k+0.5)/steps)) == wanted
			if seen && !joined {
				pieces = append(pieces, []Point{a.towards(b, k/steps).Point})
			}
			if joined = seen; seen {
				last := &pieces[len(pieces)-1]
				if end := a.towards(b, (k+1)/steps).Point; k > 0 && len(*last) > 1 {
					(*last)[len(*last)-1] = end
				} else {
					*last = append(*last, end)
				}
			}
		}
	}
	return pieces
}
