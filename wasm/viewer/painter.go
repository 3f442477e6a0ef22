//go:build js && wasm

package main

import (
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"corral/internal/draw/layout"
)

// coverageShader smooths every edge without supersampling. A vertex carries its offset
// from the middle of a line or disc, and the half-width or radius, in the device's pixels.
const coverageShader = `//kage:unit pixels
package main

func Fragment(position vec4, source vec2, color vec4, edge vec4) vec4 {
	return vec4(color.rgb, 1) * color.a * clamp(edge.z+0.5-length(edge.xy), 0, 1)
}
`

// A painter gathers triangles, and draws them in as few calls as it can.
type painter struct {
	shader   *ebiten.Shader
	letters  letters
	target   *ebiten.Image
	density  float64       // the device's pixels in a CSS pixel
	ink      ebiten.Vertex // holds the colour of the vertices to come
	vertices []ebiten.Vertex
	indices  []uint16
	rows     [][]float64 // for evenOdd
}

// mostVertices is what the indices of one call can reach.
const mostVertices = math.MaxUint16

func newPainter() *painter {
	shader, err := ebiten.NewShader([]byte(coverageShader))
	if err != nil {
		panic(err)
	}
	return &painter{shader: shader, letters: newLetters()}
}

func (p *painter) paint(screen *ebiten.Image, d layout.Drawing, density float64) {
	p.target, p.density = screen, density
	screen.Fill(d.Paper)
	for _, mark := range d.Marks {
		switch m := mark.(type) {
		case layout.Fill:
			p.fill(m)
		case layout.Stroke:
			p.setColor(m.Color)
			for _, path := range m.Dashes() {
				p.line(path, m.Width*density/2)
			}
		case layout.Dots:
			p.setColor(m.Color)
			for _, centre := range m.Centres {
				p.disc(centre, m.Radius*density)
			}
		case layout.Text:
			p.flush()
			p.letters.draw(screen, m, density)
		case layout.Surface:
			p.surface(m)
		}
	}
	p.flush()
}

func (p *painter) setColor(c color.NRGBA) {
	p.ink.ColorR, p.ink.ColorG, p.ink.ColorB, p.ink.ColorA = float32(
		c.R,
	)/0xff, float32(
		c.G,
	)/0xff, float32(
		c.B,
	)/0xff, float32(
		c.A,
	)/0xff
}

// vertex adds a point of the page, moved by (dx, dy) of the device's pixels, and returns its index.
func (p *painter) vertex(at layout.Point, dx, dy, u, v, reach float64) uint16 {
	p.ink.DstX, p.ink.DstY = float32(at.X*p.density+dx), float32(at.Y*p.density+dy)
	p.ink.Custom0, p.ink.Custom1, p.ink.Custom2 = float32(u), float32(v), float32(reach)
	p.vertices = append(p.vertices, p.ink)
	return uint16(len(p.vertices) - 1)
}

func (p *painter) solid(at layout.Point) uint16 { return p.vertex(at, 0, 0, 0, 0, 1) }

// quad joins two pairs of vertices, each given by its first.
func (p *painter) quad(a, b uint16) { p.indices = append(p.indices, a, a+1, b, a+1, b+1, b) }

func (p *painter) reserve(vertices int) {
	if len(p.vertices)+vertices > mostVertices {
		p.flush()
	}
}

func (p *painter) flush() {
	if len(p.indices) > 0 {
		p.target.DrawTrianglesShader(p.vertices, p.indices, p.shader, nil)
	}
	p.vertices, p.indices = p.vertices[:0], p.indices[:0]
}

func (p *painter) fill(f layout.Fill) {
	p.setColor(f.Color)
	if f.Convex {
		for _, loop := range f.Loops {
			p.convex(loop)
		}
		return
	}
	p.evenOdd(f.Loops)
}

func (p *painter) surface(s layout.Surface) {
	p.flush()
	screen, scaled := p.target, func(x float64) int { return int(x * p.density) }
	p.target = screen.SubImage(image.Rect(scaled(s.Bounds.Left), scaled(s.Bounds.Top), scaled(s.Bounds.Right), scaled(s.Bounds.Bottom))).(*ebiten.Image)
	places := make([]int, len(s.Points)) // of each point in p.vertices, plus 1
	for _, facet := range s.Facets {
		if p.reserve(len(facet)); len(p.vertices) == 0 {
			clear(places)
		}
		for _, k := range facet {
			if places[k] == 0 {
				p.setColor(s.Shade(s.Light[k]))
				places[k] = int(p.solid(s.Points[k])) + 1
			}
			p.indices = append(p.indices, uint16(places[k]-1))
		}
	}
	p.flush()
	p.target = screen
}
