package level

import "math"

// A Point has three coordinates. Those past the dimension of a grid are 0.
type Point [3]float64

func (a Point) towards(b Point, t float64) Point {
	return Point{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1]), a[2] + t*(b[2]-a[2])}
}

func (a Point) dot(b Point) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// Lines are the rising coordinates of a grid along each axis. An axis that is not used has one.
type Lines [3][]float64

// A Grid holds samples of g = min gᵢ, whose set is where every gᵢ ≥ 0.
type Grid struct {
	lines   Lines
	strides [3]int
	values  []float64
	parts   []Function
	moved   map[int]Point // nodes that were moved into a thin part of the set
}

// A Function is one gᵢ. The sizes of those of one set should be alike.
type Function interface {
	At(Point) float64
	// Sample returns the values on a grid, with the first axis running fastest.
	Sample(Lines) []float64
}

// rounding is how far below zero a function may be on a boundary that the grid lies along.
const rounding = 1e-11

// CutsNothing reports whether a function with these samples leaves every node in the set.
func CutsNothing(values []float64) bool {
	for _, x := range values {
		if !(x >= -rounding) {
			return false
		}
	}
	return true
}

// NewGrid samples a set. Where it is too thin to hold a node, nodes are moved into it:
// to the witnesses that lie in it, and to the top of each ridge of g that rises above zero.
func NewGrid(lines Lines, parts []Function, witnesses []Point) *Grid {
	nx, ny, nz := len(lines[0]), len(lines[1]), len(lines[2])
	g := &Grid{lines: lines, strides: [3]int{1, nx, nx * ny}, moved: map[int]Point{}}
	for _, part := range parts {
		values := part.Sample(lines)
		if CutsNothing(values) {
			continue
		}
		if g.parts = append(g.parts, part); g.values == nil {
			g.values = values
		}
		for k, value := range values {
			if value < g.values[k] {
				g.values[k] = value
			}
		}
	}
	if g.values == nil {
		g.values = make([]float64, nx*ny*nz)
		return g
	}
	g.findThinParts(witnesses)
	return g
}

// Whole reports whether every node is in the set.
func (g *Grid) Whole() bool { return len(g.parts) == 0 }

// at returns g at a point, and the part that is least there.
func (g *Grid) at(a Point) (value float64, least int) {
	value = math.Inf(1)
	for i, part := range g.parts {
		if v := part.At(a); v < value {
			value, least = v, i
		}
	}
	return value, least
}

func (g *Grid) inside(node int) bool { return g.values[node] >= 0 }

func (g *Grid) index(node, axis int) int { return node / g.strides[axis] % len(g.lines[axis]) }

func (g *Grid) place(node int) Point {
	if a, moved := g.moved[node]; moved {
		return a
	}
	return Point{g.lines[0][g.index(node, 0)], g.lines[1][g.index(node, 1)], g.lines[2][g.index(node, 2)]}
}

// around returns the coordinates of the lines on either side of a node, or its own at the border.
func (g *Grid) around(node, axis int) (low, high float64) {
	line, i := g.lines[axis], g.index(node, axis)
	return line[max(i-1, 0)], line[min(i+1, len(line)-1)]
}

// cross returns where an edge leaves the set.
func (g *Grid) cross(c Crossing) Point {
	if c.In == c.Out {
		return g.place(c.In)
	}
	return g.root(g.place(c.In), g.place(c.Out), g.values[c.In], g.values[c.Out])
}

// root returns where g vanishes between two points, by the Illinois form of regula falsi.
func (g *Grid) root(in, out Point, inValue, outValue float64) Point {
	const tolerance, mostSteps = 2e-3, 20 // as a share of the way there
	ends, values := [2]float64{0, 1}, [2]float64{inValue, outValue}
	t, lastSide := 0.5, -1
	for step := range mostSteps {
		previous := t
		t = ends[0] + (ends[1]-ends[0])*values[0]/(values[0]-values[1])
		if math.IsNaN(t) {
			return in
		}
		if step > 0 && math.Abs(t-previous) < tolerance*t {
			break
		}
		value, _ := g.at(in.towards(out, t))
		side := 1
		if value >= 0 {
			side = 0
		}
		if side == lastSide {
			values[1-side] /= 2
		}
		ends[side], values[side], lastSide = t, value, side
	}
	return in.towards(out, t)
}

// Loops returns the boundary of a set in a plane. In one dimension each loop spans an interval.
func (g *Grid) Loops() (loops [][]Point) {
	for _, crossings := range Trace(g.values, len(g.lines[0]), 0) {
		points, parts := make([]Point, len(crossings)), make([]int, len(crossings))
		for i, c := range crossings {
			if points[i], parts[i] = g.cross(c), -1; len(g.parts) > 1 && c.In != c.Out {
				_, parts[i] = g.at(points[i])
			}
		}
		var loop []Point
		for i, a := range points {
			loop = append(loop, a)
			if p, q := parts[i], parts[(i+1)%len(parts)]; p != q && min(p, q) >= 0 {
				if corner, found := g.meet(a, p, q, g.cell(crossings[i].In)); found {
					loop = append(loop, corner)
				}
			}
		}
		loops = append(loops, loop)
	}
	return loops
}

// meet looks near a point for one of the set's boundary where two parts vanish, by
// Newton's method with the shortest steps. If there is none, it returns the start.
func (g *Grid) meet(start Point, p, q int, cell Point) (a Point, found bool) {
	const steps, farthest, slack = 5, 4, 1e-7 // farthest is in cells
	a = start
	for range steps {
		u, v := g.parts[p].At(a), g.parts[q].At(a)
		du, dv := gradient(g.parts[p], a, u, cell), gradient(g.parts[q], a, v, cell)
		uu, uv, vv := du.dot(du), du.dot(dv), dv.dot(dv)
		for axis := range a {
			a[axis] -= ((u*vv-v*uv)*du[axis] + (v*uu-u*uv)*dv[axis]) / (uu*vv - uv*uv)
		}
	}
	for axis, line := range g.lines {
		if !(math.Abs(a[axis]-start[axis]) <= farthest*cell[axis] && a[axis] >= line[0] &&
			a[axis] <= line[len(line)-1]) {
			return start, false
		}
	}
	if value, _ := g.at(a); math.Abs(value) > slack {
		return start, false
	}
	return a, true
}

// cell returns the size of the cells around a node.
func (g *Grid) cell(node int) (size Point) {
	for axis := range size {
		low, high := g.around(node, axis)
		size[axis] = (high - low) / 2
	}
	return size
}

// gradient takes forward differences over a small share of a cell.
func gradient(f Function, a Point, value float64, cell Point) (slope Point) {
	for axis, size := range cell {
		if b, step := a, 1e-4*size; step > 0 {
			b[axis] += step
			slope[axis] = (f.At(b) - value) / step
		}
	}
	return slope
}
