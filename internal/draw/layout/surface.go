package layout

import (
	"image/color"
	"math"

	"corral/internal/draw/level"
	"corral/internal/draw/scene"
)

// A Surface is the side of a mesh that faces the viewer, as opaque triangles from the farthest to the nearest.
type Surface struct {
	Points       []Point
	Light        []float64 // at each point, from 0 to 1
	Facets       [][3]int32
	Bounds       Rect // to clip it to
	Dark, Bright color.NRGBA
}

// Shade returns the colour of an amount of light.
func (s Surface) Shade(light float64) color.NRGBA { return mix(s.Dark, s.Bright, light) }

func mix(a, b color.NRGBA, t float64) color.NRGBA {
	channel := func(x, y uint8) uint8 { return uint8(float64(x) + t*(float64(y)-float64(x)) + 0.5) }
	return color.NRGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 0xff}
}

// lamp points at the light: to the left of the viewer and above, in the eye's right, up and out.
var lamp = vector{-0.42, 0.58, 0.7}

func (p *page) mesh(item scene.Item, e *eye, cover *cover) {
	spots := e.spots(item.Paths[0])
	s := Surface{Points: make([]Point, len(spots)), Light: make([]float64, len(spots)), Bounds: p.free}
	hue, white, black := p.color(item.Color, 1), color.NRGBA{0xff, 0xff, 0xff, 0xff}, color.NRGBA{}
	if s.Dark, s.Bright = mix(hue, black, 0.08), mix(hue, white, 0.8); p.view.Dark {
		s.Dark, s.Bright = mix(hue, black, 0.72), mix(hue, black, 0.04)
	}
	facing := make([]float64, len(spots))
	for k, a := range spots {
		var n vector
		for i := range n {
			n[i] = item.Normals[3*k+i] / e.rulers[i].unit()
		}
		n, length := vector{n.dot(e.right), n.dot(e.up), n.dot(e.out)}, math.Sqrt(n.dot(n))+math.SmallestNonzeroFloat64
		lit := min(max(0.5+0.5*n.dot(lamp)/length, 0), 1)
		s.Points[k], s.Light[k], facing[k] = a.Point, lit*lit, n[2]/length
	}
	var depths []float64
	var rim [][]spot
	for f := 0; f+2 < len(item.Triangles); f += 3 {
		facet := [3]int32{int32(item.Triangles[f]), int32(item.Triangles[f+1]), int32(item.Triangles[f+2])}
		a, b, c := spots[facet[0]], spots[facet[1]], spots[facet[2]]
		side := cover.leaves
		if b.minus(a.Point).across().dot(c.minus(a.Point)) < 0 { // anticlockwise, with y downwards
			side = cover.enters
			s.Facets, depths = append(s.Facets, facet), append(depths, a.depth+b.depth+c.depth)
		}
		side.paint([3]Point{a.Point, b.Point, c.Point}, [3]float64{a.depth, b.depth, c.depth}, true)
		if ends := rimOf(facet, spots, facing, rimLift*e.unit); ends != nil {
			rim = append(rim, ends)
		}
	}
	s.Facets = farthestFirst(s.Facets, depths, 3*math.Sqrt(3)*e.unit)
	p.add(s)

	var outline [][]Point
	for _, ends := range rim {
		outline = cover.pieces(outline, ends, inFront)
	}
	p.stroke(scene.Item{Color: item.Color, Width: 1.2}, outline, p.free)
}

// rimLift, in half-edges of the cube, brings the rim towards the viewer by about two facets, so that those
// beside it do not hide it.
const rimLift = 0.09

// rimOf returns the segment along which a facet's smooth surface turns away from the viewer, if it does.
func rimOf(facet [3]int32, spots []spot, facing []float64, lift float64) (ends []spot) {
	for i, a := range facet {
		if b := facet[(i+1)%3]; (facing[a] < 0) != (facing[b] < 0) {
			end := spots[a].towards(spots[b], facing[a]/(facing[a]-facing[b]))
			end.depth -= lift
			ends = append(ends, end)
		}
	}
	return ends
}

// farthestFirst sorts facets by counting. No depth is beyond ±reach.
func farthestFirst(facets [][3]int32, depths []float64, reach float64) [][3]int32 {
	const layers = 4096
	layer := func(depth float64) int { return min(max(int((1-depth/reach)*layers/2), 0), layers-1) }
	var starts [layers + 1]int32
	for _, depth := range depths {
		starts[layer(depth)+1]++
	}
	for i := range layers {
		starts[i+1] += starts[i]
	}
	sorted := make([][3]int32, len(facets))
	for i, facet := range facets {
		at := &starts[layer(depths[i])]
		sorted[*at] = facet
		*at++
	}
	return sorted
}

// Bands returns s as nested regions of rising light, for a back end that cannot blend colours over a
// triangle. That is smoother than flat triangles, and small enough for TeX.
func (s Surface) Bands() (bands []Fill) {
	const count, uncovered = 36, -1
	light := newRaster(s.Bounds, 1, uncovered)
	for _, f := range s.Facets {
		light.paint([3]Point{s.Points[f[0]], s.Points[f[1]], s.Points[f[2]]},
			[3]float64{s.Light[f[0]], s.Light[f[1]], s.Light[f[2]]}, false)
	}
	for band := range count {
		threshold := float64(band)/count - 1e-6
		fill := Fill{Color: s.Shade((float64(band) + 0.5) / count)}
		for _, crossings := range level.Trace(light.values, light.nx, threshold) {
			loop := make([]Point, len(crossings))
			for i, c := range crossings {
				share := 0.5 // at an edge, where the light jumps
				if in, out := light.values[c.In], light.values[c.Out]; in > out && in-out < 2.0/count {
					share = (in - threshold) / (in - out)
				}
				loop[i] = light.node(c.In).towards(light.node(c.Out), share)
			}
			if loop = simplify(closed(smoothed(loop)), 0.3); len(loop) > 3 {
				fill.Loops = append(fill.Loops, loop)
			}
		}
		if len(fill.Loops) > 0 {
			bands = append(bands, fill)
		}
	}
	return bands
}

// smoothed takes the steps of a raster out of a loop.
func smoothed(loop []Point) []Point {
	n := len(loop)
	smooth := make([]Point, n)
	for i := range loop {
		for offset := -2; offset <= 2; offset++ {
			smooth[i] = smooth[i].plus(loop[(i+offset+2*n)%n].times(0.2))
		}
	}
	return smooth
}
