// Package layout turns a scene and a viewport into a drawing: marks in pixels,
// clipped, coloured and in order, which a back end only has to paint.
package layout

import (
	"image/color"
	"math"

	"corral/internal/draw/scene"
)

// A Drawing is a page in CSS pixels, with y downwards.
type Drawing struct {
	Width, Height float64
	Paper         color.NRGBA
	Marks         []Mark
	Frame         Frame
}

// A Frame is where the plot lies on the page, and the window of a plane that fills it.
type Frame struct {
	Rect
	Window [4]float64 `json:"window"`
}

// A Rect is a rectangle of the page.
type Rect struct {
	Left   float64 `json:"left"`
	Top    float64 `json:"top"`
	Right  float64 `json:"right"`
	Bottom float64 `json:"bottom"`
}

// A Point is a place on the page.
type Point struct{ X, Y float64 }

// A Mark is a Fill, Stroke, Dots, Text or Surface.
type Mark interface{ mark() }

// A Fill paints the inside of loops, by the even-odd rule or, if they are Convex, each by itself.
type Fill struct {
	Loops  [][]Point
	Convex bool
	Color  color.NRGBA
}

// A Stroke paints lines.
type Stroke struct {
	Paths [][]Point
	Width float64
	Dash  []float64 // lengths on and off, in turn
	Color color.NRGBA
}

// Dots are discs of one size.
type Dots struct {
	Centres []Point
	Radius  float64
	Color   color.NRGBA
}

// A Text is one line of type.
type Text struct {
	Runs    []Run
	At      Point   // on the baseline
	Align   float64 // the share of the width that lies before At: 0, ½ or 1
	Size    float64
	Upwards bool // turned a quarter, to be read from the right
	Color   color.NRGBA
}

func (Fill) mark()    {}
func (Stroke) mark()  {}
func (Dots) mark()    {}
func (Text) mark()    {}
func (Surface) mark() {}

const (
	typeSize  = 13  // at a scale of 1
	lineWidth = 1.5 // of a line that states none
	// usualWidth is the page at which the scale is 1. Type and lines grow with a larger page, as on a projector.
	usualWidth = 640
)

// A page collects the marks of one drawing.
type page struct {
	Drawing
	view   scene.Viewport
	scale  float64 // of type, lines and markers
	free   Rect    // what the title, notes and legend leave
	labels []Rect  // the places that labels have taken
}

// Lay returns the drawing of a scene.
func Lay(s scene.Scene, view scene.Viewport) Drawing {
	p := &page{view: view, scale: min(max(min(view.Width, 1.15*view.Height)/usualWidth, 0.92), 1.6)}
	p.Drawing = Drawing{Width: view.Width, Height: view.Height, Paper: scene.Paper.In(view.Dark)}
	margin := 8 * p.scale
	if view.Thumbnail {
		p.scale, margin = 0.7, 0
	}
	p.free = Rect{0, 0, view.Width, view.Height}.grown(-margin)
	if !view.Thumbnail {
		p.heading(s)
		p.legend(s.Items)
	}
	switch len(s.Axes) {
	case 2:
		p.plane(s)
	case 3:
		p.space(s)
	}
	return p.Drawing
}

func (p *page) add(m Mark) { p.Marks = append(p.Marks, m) }

func (p *page) color(c scene.Color, opacity float64) color.NRGBA {
	value := c.In(p.view.Dark)
	if opacity > 0 && opacity < 1 {
		value.A = uint8(math.Round(0xff * opacity))
	}
	return value
}

// rule paints hairlines, as of a grid.
func (p *page) rule(c scene.Color, paths ...[]Point) {
	if len(paths) > 0 {
		p.add(Stroke{Paths: paths, Width: 1, Color: p.color(c, 1)})
	}
}
