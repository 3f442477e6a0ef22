//go:build js && wasm

package main

import (
	"math"
	"slices"

	"corral/internal/draw/layout"
)

// normal returns the vector of length 1 across the step from a to b, or zero for no step.
func normal(a, b layout.Point) layout.Point {
	dx, dy := b.X-a.X, b.Y-a.Y
	length := math.Sqrt(dx*dx+dy*dy) + math.SmallestNonzeroFloat64
	return layout.Point{X: -dy / length, Y: dx / length}
}

// mitre returns the offset at a corner that is 1 from both its sides, and whether the corner is too sharp for one.
func mitre(m, n layout.Point) (offset layout.Point, sharp bool) {
	const sharpest = 0.4 // 1 + the cosine of the turn
	share := 1 + m.X*n.X + m.Y*n.Y
	return layout.Point{X: (m.X + n.X) / max(share, sharpest), Y: (m.Y + n.Y) / max(share, sharpest)}, share < sharpest
}

// line adds a strip along a path. Its pieces do not overlap, so a translucent line is even.
func (p *painter) line(path []layout.Point, half float64) {
	const longest = mostVertices / 8
	for ; len(path) > longest; path = path[longest-1:] {
		p.line(path[:longest], half)
	}
	p.reserve(4 * len(path))
	reach := half + 0.5
	rung := func(at, offset layout.Point) uint16 {
		first := p.vertex(at, reach*offset.X, reach*offset.Y, reach, 0, half)
		p.vertex(at, -reach*offset.X, -reach*offset.Y, -reach, 0, half)
		return first
	}
	last := len(path) - 1
	before, end := normal(path[0], path[1]), normal(path[last-1], path[last])
	start := before
	if offset, sharp := mitre(end, start); path[0] == path[last] && !sharp {
		start, end = offset, offset
	}
	previous := rung(path[0], start)
	for i := 1; i < last; i++ {
		after := normal(path[i], path[i+1])
		offset, sharp := mitre(before, after)
		if sharp {
			offset = before
		}
		next := rung(path[i], offset)
		p.quad(previous, next)
		if previous, before = next, after; sharp {
			previous = rung(path[i], after)
		}
	}
	p.quad(previous, rung(path[last], end))
}

func (p *painter) disc(centre layout.Point, radius float64) {
	p.reserve(4)
	first, reach := uint16(len(p.vertices)), radius+0.5
	for _, dy := range [...]float64{-reach, reach} {
		for _, dx := range [...]float64{-reach, reach} {
			p.vertex(centre, dx, dy, dx, dy, radius)
		}
	}
	p.quad(first, first+2)
}

// convex adds a convex polygon, with a fringe one pixel wide in which it fades.
func (p *painter) convex(loop []layout.Point) {
	if n := len(loop); loop[0] == loop[n-1] {
		loop = loop[:n-1]
	}
	n := len(loop)
	if n < 3 {
		return
	}
	p.reserve(2 * n)
	if a, b, c := loop[0], loop[1], loop[2]; n == 4 && a.Y == b.Y && b.X == c.X &&
		loop[3] == (layout.Point{X: a.X, Y: c.Y}) {
		p.rectangle(a, c)
		return
	}
	inwards := normal(loop[0], loop[1])
	half := math.Copysign(0.5, inwards.X*(loop[2].X-loop[1].X)+inwards.Y*(loop[2].Y-loop[1].Y))
	first := uint16(len(p.vertices))
	for i, at := range loop {
		offset, _ := mitre(normal(loop[(i+n-1)%n], at), normal(at, loop[(i+1)%n]))
		inner := p.vertex(at, half*offset.X, half*offset.Y, 0, 0, 0.5)
		p.vertex(at, -half*offset.X, -half*offset.Y, 1, 0, 0.5)
		p.quad(inner, first+uint16(2*((i+1)%n)))
		if i >= 2 {
			p.indices = append(p.indices, first, inner-2, inner)
		}
	}
}

// rectangle adds an upright rectangle on whole pixels, at least one, so that tiles meet with no seam.
func (p *painter) rectangle(a, b layout.Point) {
	ends := func(a, b float64) [2]float64 {
		low := math.Round(min(a, b) * p.density)
		return [2]float64{low, max(math.Round(max(a, b)*p.density), low+1)}
	}
	p.box(ends(a.X, b.X), ends(a.Y, b.Y))
}

// box adds the rectangle between two columns and two rows of the device.
func (p *painter) box(columns, rows [2]float64) {
	p.reserve(4)
	first := uint16(len(p.vertices))
	for _, y := range rows {
		for _, x := range columns {
			p.vertex(layout.Point{}, x, y, 0, 0, 1)
		}
	}
	p.quad(first, first+2)
}

// evenOdd adds the inside of loops, a row of pixels at a time. Ebiten's own
// fill rules paint some pixels more than once, which shows in a translucent colour.
func (p *painter) evenOdd(loops [][]layout.Point) {
	height := p.target.Bounds().Dy()
	p.rows = slices.Grow(p.rows[:0], height)[:height]
	for row := range p.rows {
		p.rows[row] = p.rows[row][:0]
	}
	for _, loop := range loops {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			from, to := a.Y*p.density-0.5, b.Y*p.density-0.5
			for row := max(int(math.Ceil(min(from, to))), 0); row < height && float64(row) < max(from, to); row++ {
				p.rows[row] = append(p.rows[row], (a.X+(b.X-a.X)*(float64(row)-from)/(to-from))*p.density)
			}
		}
	}
	for row, crossings := range p.rows {
		slices.Sort(crossings)
		for k := 1; k < len(crossings); k += 2 {
			p.box([2]float64(crossings[k-1:]), [2]float64{float64(row), float64(row + 1)})
		}
	}
}
