package level

import (
	"math"
	"slices"
)

// A Mesh is the closed surface of a set in space.
type Mesh struct {
	Points, Normals []Point
	Triangles       [][3]int   // anticlockwise from outside
	Creases         [][2]Point // its sharp edges
}

// faces lists the corners of each face of a cube, anticlockwise from outside. Bit i of a
// corner is its side along axis i. Face 2i is the low one along axis i, and 2i + 1 the high one.
var faces = [6][4]int{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}

type mesher struct {
	*Grid
	Mesh
	points map[meshPoint]int
	owners []int  // for each point, the part that vanishes there
	onSeam []bool // and whether it has a twin on a cap or across a crease
}

// A meshPoint lies on a crossing, as part of the curved surface or of the cap on one face of the grid.
type meshPoint struct {
	Crossing
	face int
}

const curved = -1

// Mesh marches over the cubes of a grid. It follows the boundary around the faces of each, and so needs no
// table of cases.
func (g *Grid) Mesh() Mesh {
	m := mesher{Grid: g, points: map[meshPoint]int{}}
	nx, ny, nz := len(g.lines[0]), len(g.lines[1]), len(g.lines[2])
	var offsets [8]int
	for corner := range offsets {
		offsets[corner] = corner&1 + corner>>1&1*nx + corner>>2*nx*ny
	}
	for k := range nz - 1 {
		for j := range ny - 1 {
			for i := range nx - 1 {
				nodes, count := offsets, 0
				for corner := range nodes {
					if nodes[corner] += (k*ny+j)*nx + i; g.inside(nodes[corner]) {
						count++
					}
				}
				if count == 0 {
					continue
				}
				if count < len(nodes) {
					m.cube(nodes)
				}
				for face, atBorder := range [...]bool{i == 0, i == nx-2, j == 0, j == ny-2, k == 0, k == nz-2} {
					if atBorder {
						m.cap(nodes, face)
					}
				}
			}
		}
	}
	m.refine(g.cell(len(g.values) / 2))
	return m.Mesh
}

// outline walks round the part of a face that is in the set. A corner is a crossing from a node to itself.
func (m *mesher) outline(steps []Crossing, nodes [8]int, face int) []Crossing {
	for i, corner := range faces[face] {
		a, b := nodes[corner], nodes[faces[face][(i+1)%4]]
		if m.inside(a) {
			steps = append(steps, Crossing{a, a})
		}
		if m.inside(a) && !m.inside(b) {
			steps = append(steps, Crossing{a, b})
		} else if m.inside(b) && !m.inside(a) {
			steps = append(steps, Crossing{b, a})
		}
	}
	return steps
}

func (c Crossing) isCorner() bool { return c.In == c.Out }

func (m *mesher) cube(nodes [8]int) {
	links := make([][2]int, 0, 12) // the sides of the polygons
	for face := range faces {
		steps := m.outline(make([]Crossing, 0, 6), nodes, face)
		for i, a := range steps {
			if b := steps[(i+1)%len(steps)]; !a.isCorner() && !b.isCorner() {
				links = append(links, [2]int{m.point(b, curved), m.point(a, curved)})
			}
		}
	}
	for len(links) > 0 {
		polygon := append(make([]int, 0, 12), links[0][0])
		for i := 0; i < len(links); i++ {
			if link := links[i]; link[0] == polygon[len(polygon)-1] {
				polygon = append(polygon, link[1])
				links[i] = links[len(links)-1]
				links, i = links[:len(links)-1], -1
			}
		}
		m.patch(polygon[:len(polygon)-1], m.cell(nodes[0]))
	}
}

func (m *mesher) cap(nodes [8]int, face int) {
	steps := m.outline(make([]Crossing, 0, 6), nodes, face)
	polygon := make([]int, len(steps))
	for i, step := range steps {
		polygon[i] = m.point(step, face)
	}
	m.fan(polygon)
	for i, a := range steps {
		next := (i + 1) % len(steps)
		from, to := m.Points[polygon[i]], m.Points[polygon[next]]
		if !a.isCorner() && !steps[next].isCorner() || m.onEdge(from, to, face/2) {
			m.Creases = append(m.Creases, [2]Point{from, to})
		}
	}
}

// onEdge reports whether a segment of the border across one axis also lies on the border across a later one.
func (m *mesher) onEdge(a, b Point, axis int) bool {
	for other := axis + 1; other < len(a); other++ {
		if line := m.lines[other]; a[other] == b[other] && (a[other] == line[0] || a[other] == line[len(line)-1]) {
			return true
		}
	}
	return false
}

func (m *Mesh) fan(polygon []int) {
	for i := 2; i < len(polygon); i++ {
		m.Triangles = append(m.Triangles, [3]int{polygon[0], polygon[i-1], polygon[i]})
	}
}

func (m *mesher) point(c Crossing, face int) int {
	if at, known := m.points[meshPoint{c, face}]; known {
		return at
	}
	place := m.cross(c)
	if m.points[meshPoint{c, face}] = len(m.Points); face == curved {
		least := 0
		if len(m.parts) > 1 {
			_, least = m.at(place)
		}
		return m.curvedPoint(place, least, m.cell(c.In), m.onBorder(c))
	}
	var normal Point
	normal[face/2] = float64(2*(face%2) - 1)
	return m.add(place, normal, -1, true)
}

func (m *mesher) onBorder(c Crossing) bool {
	for axis, line := range m.lines {
		if i := m.index(c.In, axis); i == m.index(c.Out, axis) && (i == 0 || i == len(line)-1) {
			return true
		}
	}
	return false
}

func (m *mesher) add(place, normal Point, owner int, onSeam bool) int {
	m.Points, m.Normals = append(m.Points, place), append(m.Normals, normal)
	m.owners, m.onSeam = append(m.owners, owner), append(m.onSeam, onSeam)
	return len(m.Points) - 1
}

// curvedPoint adds a point of the surface on which one part vanishes.
func (m *mesher) curvedPoint(place Point, part int, cell Point, onSeam bool) int {
	slope := gradient(m.parts[part], place, m.parts[part].At(place), cell)
	length := math.Sqrt(slope.dot(slope)) + math.SmallestNonzeroFloat64
	return m.add(place, Point{-slope[0] / length, -slope[1] / length, -slope[2] / length}, part, onSeam)
}

// patch covers a polygon. Where the surfaces of two parts meet in it, it is folded along their
// crease, which would otherwise be as ragged as the grid.
func (m *mesher) patch(polygon []int, cell Point) {
	if !slices.ContainsFunc(polygon, func(k int) bool { return m.owners[k] != m.owners[polygon[0]] }) {
		m.fan(polygon)
		return
	}
	var folded, folds []int
	for i, a := range polygon {
		folded = append(folded, a)
		if b := polygon[(i+1)%len(polygon)]; m.owners[a] != m.owners[b] {
			// The polygon on the other side must find the very same point.
			first, second := min(a, b), max(a, b)
			place, _ := m.meet(m.Points[first].towards(m.Points[second], 0.5), m.owners[first], m.owners[second], cell)
			folds = append(folds, len(m.Points))
			folded = append(folded, m.curvedPoint(place, m.owners[a], cell, true),
				m.curvedPoint(place, m.owners[b], cell, true))
		}
	}
	for part := range m.parts {
		m.fan(slices.DeleteFunc(slices.Clone(folded), func(k int) bool { return m.owners[k] != part }))
	}
	if m.fan(folds); len(folds) == 2 {
		m.Creases = append(m.Creases, [2]Point{m.Points[folds[0]], m.Points[folds[1]]})
	}
}
