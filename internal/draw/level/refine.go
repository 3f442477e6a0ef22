package level

import "math"

// refine splits the edges over which the surface turns sharply, as it does round the rim of a
// flat set, and moves each new point onto the surface.
func (m *mesher) refine(cell Point) {
	const rounds, mostTriangles = 3, 60_000
	for round := 0; round < rounds && len(m.Triangles) < mostTriangles; round++ {
		middles := map[[2]int]int{}
		old := m.Triangles
		m.Triangles = make([][3]int, 0, len(old))
		for _, triangle := range old {
			var halves [3]int // the middle of the edge after each corner, or −1
			for i, a := range triangle {
				b := triangle[(i+1)%3]
				if halves[i] = -1; m.bends(a, b) {
					edge := [2]int{min(a, b), max(a, b)}
					if _, known := middles[edge]; !known {
						middles[edge] = m.middle(edge[0], edge[1], cell)
					}
					halves[i] = middles[edge]
				}
			}
			m.split(triangle, halves)
		}
	}
}

// bends reports whether an edge should be split. One that is shared with a cap or another part must stay as it is.
func (m *mesher) bends(a, b int) bool {
	const flatEnough = 0.85 // the cosine of the angle between the normals
	return m.Normals[a].dot(m.Normals[b]) < flatEnough && !(m.onSeam[a] && m.onSeam[b])
}

// middle returns a new point of the surface over the middle of an edge, or −1 if none is near.
func (m *mesher) middle(a, b int, cell Point) int {
	const steps = 6
	from, outwards := m.Points[a].towards(m.Points[b], 0.5), m.Normals[a].towards(m.Normals[b], 0.5)
	value, _ := m.at(from)
	stride := math.Copysign(math.Sqrt(cell.dot(cell)/outwards.dot(outwards))/steps, value)
	for range steps {
		to := Point{from[0] + stride*outwards[0], from[1] + stride*outwards[1], from[2] + stride*outwards[2]}
		next, _ := m.at(to)
		if _, onGrid := m.nearest(to); !onGrid {
			break
		}
		if value >= 0 && next < 0 {
			return m.curvedPoint(m.root(from, to, value, next), m.owners[a], cell, false)
		} else if value < 0 && next >= 0 {
			return m.curvedPoint(m.root(to, from, next, value), m.owners[a], cell, false)
		}
		from, value = to, next
	}
	return -1
}

func (m *mesher) split(corners, halves [3]int) {
	if min(halves[0], halves[1], halves[2]) >= 0 {
		for i, corner := range corners {
			m.Triangles = append(m.Triangles, [3]int{corner, halves[i], halves[(i+2)%3]})
		}
		m.Triangles = append(m.Triangles, halves)
		return
	}
	// A fan from a middle, if there is one.
	first := 0
	for first < 2 && halves[first] < 0 {
		first++
	}
	polygon := make([]int, 0, 5)
	for i := first; i < first+3; i++ {
		if halves[i%3] >= 0 {
			polygon = append(polygon, halves[i%3])
		}
		polygon = append(polygon, corners[(i+1)%3])
	}
	m.fan(polygon)
}
