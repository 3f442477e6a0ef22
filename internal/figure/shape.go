package figure

import (
	"math"
	"slices"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
)

// A shape is what a chart shows of a set. One of its fields is filled, or none where the chart misses the set.
type shape struct {
	loops  [][]level.Point // around a region of a line or a plane
	curves [][]level.Point // where an equation holds in a plane
	mesh   level.Mesh
	// whole is set where the set fills all of the chart.
	whole bool
}

func (s shape) isEmpty() bool { return len(s.loops)+len(s.curves)+len(s.mesh.Triangles) == 0 }

// normalised returns the section of a function, divided by about its largest value in its own frame.
func (c *chart) normalised(fn function) *section {
	size := math.SmallestNonzeroFloat64 * (1 << 60)
	s := c.section(fn)
	if s.isConstant() {
		return s.scale(1 / max(size, fn.size()))
	}
	probes := level.Lines{{0}, {0}, {0}}
	for axis, state := range c.axes {
		probes[axis] = []float64{-0.9, -0.6, -0.2, 0.1, 0.5, 0.8}
		for k, m := 0, fn.move(state.variable); k < len(probes[axis]) && !state.isAngle; k++ {
			probes[axis][k] = (probes[axis][k] - m.shift) / m.stretch
		}
	}
	for _, value := range s.Sample(probes) {
		if math.Abs(value) > size && !math.IsInf(value, 0) {
			size = math.Abs(value)
		}
	}
	return s.scale(1 / size)
}

// sections returns those of some inequalities that vary in the chart. It fails if one of the others does not
// hold there.
func (c *chart) sections(inequalities []function) (parts []level.Function, hold bool) {
	for _, fn := range inequalities {
		if part := c.normalised(fn); !part.isConstant() {
			parts = append(parts, part)
		} else if part.At(level.Point{}) < -1e-12 {
			return nil, false
		}
	}
	return parts, true
}

// cutEither returns the shape of the union of some sets, within another.
func (c *chart) cutEither(sets []set, within set, witnesses []level.Point) shape {
	var either union
	for _, s := range sets {
		if parts, hold := c.sections(s.inequalities); hold && len(parts) == 0 {
			return c.cut(within, witnesses)
		} else if hold {
			either = append(either, parts)
		}
	}
	switch len(either) {
	case 0:
		return shape{}
	case 1:
		return c.cut(within, witnesses, either[0]...)
	}
	return c.cut(within, witnesses, either)
}

// A union is at least zero where all the functions of one of its entries are.
type union [][]level.Function

func (u union) At(a level.Point) float64 {
	most := math.Inf(-1)
	for _, parts := range u {
		least := math.Inf(1)
		for _, part := range parts {
			least = min(least, part.At(a))
		}
		most = max(most, least)
	}
	return most
}

func (u union) Sample(lines level.Lines) (most []float64) {
	for _, parts := range u {
		least := parts[0].Sample(lines)
		for _, part := range parts[1:] {
			for k, value := range part.Sample(lines) {
				least[k] = min(least[k], value)
			}
		}
		for k := range most {
			least[k] = max(least[k], most[k])
		}
		most = least
	}
	return most
}

// cut returns the shape of a set, where any more functions are at least zero too.
// The witnesses are points that may lie in a part too small for the grid.
func (c *chart) cut(s set, witnesses []level.Point, more ...level.Function) shape {
	const onEquation = 1e-3 // allows for the steps of a slider
	parts, hold := c.sections(s.inequalities)
	if !hold {
		return shape{}
	}
	var equations []*section
	for _, fn := range s.equations {
		if part := c.normalised(fn); !part.isConstant() {
			equations = append(equations, part)
		} else if math.Abs(part.At(level.Point{})) > onEquation {
			return shape{}
		}
	}
	switch {
	case len(equations) == 1 && len(c.axes) > 1:
		return c.cutSurface(equations[0], append(parts, more...))
	case len(equations) > 0:
		return shape{}
	}
	lines := c.lines()
	parts = slices.DeleteFunc(parts, func(part level.Function) bool { return part.(*section).isIdleSide(lines) })
	grid := level.NewGrid(lines, append(parts, more...), witnesses)
	if len(c.axes) == 3 {
		return shape{mesh: grid.Mesh(), whole: grid.Whole()}
	}
	loops := grid.Loops()
	for i := 0; i < len(loops) && len(c.axes) == 2; i++ {
		loops[i] = straightened(loops[i])
	}
	return shape{loops: loops, whole: grid.Whole()}
}

// straightened leaves only the ends of each run of points along an axis, such as a side of the frame.
func straightened(loop []level.Point) []level.Point {
	kept := loop[:0]
	for _, c := range loop {
		for n, axis := len(kept), 0; n > 1 && axis < 2; axis++ {
			if a, b := kept[n-2], kept[n-1]; a[axis] == b[axis] && b[axis] == c[axis] &&
				(b[1-axis]-a[1-axis])*(c[1-axis]-b[1-axis]) >= 0 {
				kept = kept[:n-1]
				break
			}
		}
		kept = append(kept, c)
	}
	return kept
}

// cutSurface returns the part of {h = 0} on which some inequalities hold.
func (c *chart) cutSurface(h *section, parts []level.Function) shape {
	// The grid is wider than the frame, which a circle or sphere touches. What lies on its border is cut off again.
	const wider, kept = 1.04, 1.02
	lines := c.lines()
	var ends level.Point
	for axis, line := range lines[:len(c.axes)] {
		ends[axis] = line[len(line)-1]
		lines[axis] = append(append([]float64{-wider * ends[axis]}, line...), wider*ends[axis])
	}
	if h.At(ends) > 0 {
		h.scale(-1)
	}
	margin := func(a level.Point) float64 {
		least := math.Inf(1)
		for axis := range c.axes {
			least = min(least, kept*ends[axis]-math.Abs(a[axis]))
		}
		for _, part := range parts {
			least = min(least, part.At(a)+1e-6) // an inequality may repeat the equation
		}
		return least
	}
	grid := level.NewGrid(lines, []level.Function{h}, nil)
	if len(c.axes) == 3 {
		return shape{mesh: grid.Mesh().Where(margin)}
	}
	return shape{curves: level.Where(grid.Loops(), margin)}
}

// items draws a shape in the style of a region: its colour, opacity, outline and name.
func (c *chart) items(s shape, style scene.Item) []scene.Item {
	switch {
	case len(s.loops) > 0 && len(c.axes) == 1:
		const tall = 1e6 // the band of an interval runs off the top and the bottom
		style.Kind = scene.Region
		for _, loop := range s.loops {
			low, high := extent(loop)
			from, to := c.axes[0].value(low[0]), c.axes[0].value(high[0])
			style.Paths = append(style.Paths, scene.Floats{from, -tall, to, -tall, to, tall, from, tall})
		}
	case len(s.loops) > 0:
		style.Kind, style.Paths = scene.Region, c.paths(s.loops)
	case len(s.curves) > 0:
		style.Kind, style.Paths, style.Opacity, style.Width = scene.Lines, c.paths(s.curves), 0, style.Width*style.Width
	case len(s.mesh.Triangles) > 0:
		return c.meshItems(s.mesh, style)
	default:
		return nil
	}
	return []scene.Item{style}
}

func (c *chart) meshItems(m level.Mesh, style scene.Item) []scene.Item {
	surface := scene.Item{Kind: scene.Mesh, Paths: []scene.Floats{c.path(m.Points...)}, Color: style.Color,
		Legend: style.Legend}
	for _, normal := range m.Normals {
		for axis, s := range c.axes {
			surface.Normals = append(surface.Normals, normal[axis]/s.radius)
		}
	}
	for _, t := range m.Triangles {
		surface.Triangles = append(surface.Triangles, float64(t[0]), float64(t[1]), float64(t[2]))
	}
	creases := scene.Item{Kind: scene.Lines, Color: style.Color, Width: 1.2}
	for _, ends := range m.Creases {
		creases.Paths = append(creases.Paths, c.path(ends[:]...))
	}
	return []scene.Item{surface, creases}
}

func extent(points []level.Point) (low, high level.Point) {
	low, high = points[0], points[0]
	for _, a := range points {
		for axis, x := range a {
			low[axis], high[axis] = min(low[axis], x), max(high[axis], x)
		}
	}
	return low, high
}

// speck returns the middle of the set if all of it is too small to be seen, under an equilibrium's mark for one.
func (c *chart) speck(s shape) (middle level.Point, isSpeck bool) {
	const visible = 0.02 // of the window
	points := s.mesh.Points
	for _, loop := range s.loops {
		points = append(points, loop...)
	}
	if len(points) == 0 || len(s.mesh.Points) > 0 && len(s.mesh.Triangles) == 0 {
		return middle, false
	}
	low, high := extent(points)
	for axis := range c.axes {
		if high[axis]-low[axis] > visible*(c.window[axis][1]-c.window[axis][0]) {
			return middle, false
		}
		middle[axis] = (low[axis] + high[axis]) / 2
	}
	return middle, true
}

// isHairline reports whether a region of a plane is on average thinner than its outline.
func (c *chart) isHairline(s shape) bool {
	const outline = 0.003 // of the window
	area, perimeter := 0.0, 0.0
	width, height := c.window[0][1]-c.window[0][0], c.window[1][1]-c.window[1][0]
	for _, loop := range s.loops {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			area += (a[0] - b[0]) / width * (a[1] + b[1] - 2*loop[0][1]) / height / 2
			perimeter += math.Hypot((a[0]-b[0])/width, (a[1]-b[1])/height)
		}
	}
	return len(c.axes) == 2 && 2*math.Abs(area) < outline*perimeter
}
