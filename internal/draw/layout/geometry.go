package layout

import "math"

func (a Point) plus(b Point) Point    { return Point{a.X + b.X, a.Y + b.Y} }
func (a Point) minus(b Point) Point   { return Point{a.X - b.X, a.Y - b.Y} }
func (a Point) times(k float64) Point { return Point{k * a.X, k * a.Y} }
func (a Point) dot(b Point) float64   { return a.X*b.X + a.Y*b.Y }
func (a Point) length() float64       { return math.Sqrt(a.dot(a)) }
func (a Point) across() Point         { return Point{-a.Y, a.X} }
func (a Point) finite() bool          { return a.X-a.X == 0 && a.Y-a.Y == 0 }

func (a Point) towards(b Point, t float64) Point { return a.plus(b.minus(a).times(t)) }

func (r Rect) width() float64  { return r.Right - r.Left }
func (r Rect) height() float64 { return r.Bottom - r.Top }
func (r Rect) centre() Point   { return Point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

func (r Rect) grown(by float64) Rect {
	return Rect{r.Left - by, r.Top - by, r.Right + by, r.Bottom + by}
}

func (r Rect) holds(a Point) bool {
	return a.X >= r.Left && a.X <= r.Right && a.Y >= r.Top && a.Y <= r.Bottom
}

func (r Rect) meets(s Rect) bool {
	return r.Left < s.Right && s.Left < r.Right && r.Top < s.Bottom && s.Top < r.Bottom
}

func (r Rect) corners() []Point {
	return []Point{{r.Left, r.Top}, {r.Right, r.Top}, {r.Right, r.Bottom}, {r.Left, r.Bottom}}
}

// depths returns how far a lies inside each side of r.
func (r Rect) depths(a Point) [4]float64 {
	return [4]float64{a.X - r.Left, r.Right - a.X, a.Y - r.Top, r.Bottom - a.Y}
}

func (r Rect) holdsAll(path []Point) bool {
	for _, a := range path {
		if !r.holds(a) {
			return false
		}
	}
	return true
}

func closed(loop []Point) []Point {
	if len(loop) == 0 {
		return nil
	}
	return append(loop[:len(loop):len(loop)], loop[0])
}

// clipLoop returns the part of a loop's inside that lies in r (Sutherland and Hodgman).
func (r Rect) clipLoop(loop []Point) []Point {
	for side := 0; side < 4 && !r.holdsAll(loop); side++ {
		var kept []Point
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			da, db := r.depths(a)[side], r.depths(b)[side]
			if da >= 0 && a.finite() {
				kept = append(kept, a)
			}
			if cut := a.towards(b, da/(da-db)); (da < 0) != (db < 0) && cut.finite() {
				kept = append(kept, cut)
			}
		}
		loop = kept
	}
	return loop
}

// clipPath appends the pieces of a path that lie in r (Liang and Barsky). A point that is not finite breaks the path.
func (r Rect) clipPath(pieces [][]Point, path []Point) [][]Point {
	if len(path) > 1 && r.holdsAll(path) {
		return append(pieces, path)
	}
	joined := false
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		from, to := 0.0, 1.0
		for side, da := range r.depths(a) {
			switch db := r.depths(b)[side]; {
			case da < 0 && db < 0:
				to = -1
			case da < 0:
				from = max(from, da/(da-db))
			case db < 0:
				to = min(to, da/(da-db))
			}
		}
		if from >= to || !a.finite() || !b.finite() {
			joined = false
			continue
		}
		if !joined {
			pieces = append(pieces, []Point{a.towards(b, from)})
		}
		last := &pieces[len(pieces)-1]
		*last, joined = append(*last, a.towards(b, to)), to == 1
	}
	return pieces
}

// simplify drops the points of a path that lie within tolerance of what is left (Douglas and Peucker).
func simplify(path []Point, tolerance float64) []Point {
	if len(path) < 3 {
		return path
	}
	kept := []Point{path[0]}
	var split func(first, last int)
	split = func(first, last int) {
		chord := path[last].minus(path[first])
		worst, at := tolerance*tolerance, -1
		for i := first + 1; i < last; i++ {
			off := path[i].minus(path[first])
			if along := off.dot(chord); along > 0 {
				off = off.minus(chord.times(min(along/chord.dot(chord), 1)))
			}
			if distance := off.dot(off); distance > worst {
				worst, at = distance, i
			}
		}
		if at < 0 {
			kept = append(kept, path[last])
			return
		}
		split(first, at)
		split(at, last)
	}
	split(0, len(path)-1)
	return kept
}

// along returns the point of a path at a distance from its start, and the direction there.
func along(path []Point, distance float64) (at, direction Point) {
	for i := 1; i < len(path); i++ {
		step := path[i].minus(path[i-1])
		length := step.length()
		if length == 0 {
			continue
		}
		at, direction = path[i], step.times(1/length)
		if distance <= length {
			return path[i-1].plus(direction.times(distance)), direction
		}
		distance -= length
	}
	return at, direction
}

func pathLength(path []Point) (length float64) {
	for i := 1; i < len(path); i++ {
		length += path[i].minus(path[i-1]).length()
	}
	return length
}

// Dashes returns the pieces of s that its pattern leaves, for a back end with no dashes of its own.
func (s Stroke) Dashes() [][]Point {
	if len(s.Dash) == 0 {
		return s.Paths
	}
	var pieces [][]Point
	for _, path := range s.Paths {
		phase, left, piece := 0, s.Dash[0], []Point{path[0]}
		for _, b := range path[1:] {
			a := piece[len(piece)-1]
			for length := b.minus(a).length(); length > left; length = b.minus(a).length() {
				a = a.towards(b, left/length)
				if phase%2 == 0 {
					pieces = append(pieces, append(piece, a))
				}
				phase++
				left, piece = s.Dash[phase%len(s.Dash)], []Point{a}
			}
			left -= b.minus(a).length()
			piece = append(piece, b)
		}
		if phase%2 == 0 {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}
