package level

// Where returns the part of a surface on which g ≥ 0.
func (m Mesh) Where(g func(Point) float64) Mesh {
	count := len(m.Points)
	kept, values := Mesh{Points: m.Points[:count:count], Normals: m.Normals[:count:count]}, make([]float64, count)
	for k, a := range m.Points {
		values[k] = g(a)
	}
	for _, triangle := range m.Triangles {
		var polygon []int
		var cut []Point
		for i, a := range triangle {
			if values[a] >= 0 {
				polygon = append(polygon, a)
			}
			if b := triangle[(i+1)%3]; (values[a] >= 0) != (values[b] >= 0) {
				t := values[a] / (values[a] - values[b])
				polygon, cut = append(polygon, len(kept.Points)), append(cut, m.Points[a].towards(m.Points[b], t))
				kept.Points, kept.Normals = append(kept.Points, cut[len(cut)-1]),
					append(kept.Normals, m.Normals[a].towards(m.Normals[b], t))
			}
		}
		if kept.fan(polygon); len(cut) == 2 {
			kept.Creases = append(kept.Creases, [2]Point(cut))
		}
	}
	return kept
}

// Where returns the pieces of loops on which g ≥ 0.
func Where(loops [][]Point, g func(Point) float64) (pieces [][]Point) {
	for _, loop := range loops {
		a := loop[len(loop)-1]
		before := g(a)
		if before >= 0 {
			pieces = append(pieces, []Point{a})
		}
		for _, b := range loop {
			value := g(b)
			if before < 0 && value >= 0 {
				pieces = append(pieces, nil)
			}
			if last := len(pieces) - 1; (before >= 0) != (value >= 0) {
				pieces[last] = append(pieces[last], a.towards(b, before/(before-value)))
			}
			if last := len(pieces) - 1; value >= 0 {
				pieces[last] = append(pieces[last], b)
			}
			a, before = b, value
		}
	}
	return pieces
}
