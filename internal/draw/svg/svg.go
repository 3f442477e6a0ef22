// Package svg prints a scene as an SVG image. The image has no ids, styles or
// links, so any number of them can stand in one page under any security policy.
package svg

import (
	"fmt"
	"image/color"
	"strings"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/escape"
)

// Render returns the image of a scene.
func Render(s scene.Scene, view scene.Viewport) string { return Print(s, layout.Lay(s, view)) }

// Print returns the image of a scene that has been laid out.
func Print(s scene.Scene, d layout.Drawing) string {
	var w writer
	width, height := layout.Decimal(d.Width), layout.Decimal(d.Height)
	w.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s" `+
		`role="img" aria-label="%s" font-family="%s" stroke-linejoin="round">`,
		width, height, escape.Markup(s.Description), layout.TextFont)
	if s.Title != "" {
		w.printf("\n<title>%s</title>", escape.Markup(s.Title))
	}
	w.printf("\n"+`<rect width="%s" height="%s"%s/>`+"\n", width, height, paint("fill", d.Paper))
	for _, mark := range d.Marks {
		switch m := mark.(type) {
		case layout.Fill:
			w.fill(m)
		case layout.Stroke:
			w.stroke(m)
		case layout.Dots:
			w.dots(m)
		case layout.Text:
			w.text(m)
		case layout.Surface:
			for _, band := range m.Bands() {
				w.fill(band)
			}
		}
	}
	return w.String() + "</svg>\n"
}

type writer struct{ strings.Builder }

func (w *writer) printf(format string, arguments ...any) { fmt.Fprintf(w, format, arguments...) }

func paint(property string, c color.NRGBA) string {
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A < 0xff {
		attributes += fmt.Sprintf(` %s-opacity="%s"`, property, layout.Decimal(float64(c.A)/0xff))
	}
	return attributes
}

// path ends a path element with its outline.
func (w *writer) path(paths [][]layout.Point) {
	w.WriteString(` d="`)
	for _, path := range paths {
		lead := "M"
		for _, a := range path {
			w.WriteString(lead + layout.Decimal(a.X) + " " + layout.Decimal(a.Y))
			lead = " "
		}
		if len(path) > 2 && path[0] == path[len(path)-1] {
			w.WriteByte('z')
		}
	}
	w.WriteString("\"/>\n")
}

func (w *writer) fill(f layout.Fill) {
	w.WriteString("<path" + paint("fill", f.Color))
	if !f.Convex {
		w.WriteString(` fill-rule="evenodd"`)
	}
	w.path(f.Loops)
}

func (w *writer) stroke(s layout.Stroke) {
	w.printf(`<path fill="none"%s stroke-width="%s"`, paint("stroke", s.Color), layout.Decimal(s.Width))
	if len(s.Dash) > 0 {
		lengths := make([]string, len(s.Dash))
		for i, length := range s.Dash {
			lengths[i] = layout.Decimal(length)
		}
		w.printf(` stroke-dasharray="%s"`, strings.Join(lengths, " "))
	}
	w.path(s.Paths)
}

// dots writes each disc as a round cap on a line of no length, which takes a third of the bytes of a circle.
func (w *writer) dots(d layout.Dots) {
	w.printf(`<path%s stroke-width="%s" stroke-linecap="round" d="`, paint("stroke", d.Color),
		layout.Decimal(2*d.Radius))
	for _, a := range d.Centres {
		w.WriteString("M" + layout.Decimal(a.X) + " " + layout.Decimal(a.Y) + "h.01")
	}
	w.WriteString("\"/>\n")
}

func (w *writer) text(t layout.Text) {
	x, y := layout.Decimal(t.At.X), layout.Decimal(t.At.Y)
	w.printf(`<text x="%s" y="%s" font-size="%s" text-anchor="%s"%s`,
		x, y, layout.Decimal(t.Size), [...]string{"start", "middle", "end"}[int(2*t.Align)], paint("fill", t.Color))
	if t.Upwards {
		w.printf(` transform="rotate(-90 %s %s)"`, x, y)
	}
	w.WriteByte('>')
	height, back := 0.0, 0.0
	for _, run := range t.Runs {
		size, rise := run.Metrics()
		attributes := ""
		if run.Italic {
			attributes = ` font-family="` + layout.MathFont + `" font-style="italic"`
		}
		if size != 1 {
			attributes += ` font-size="` + layout.Decimal(size*t.Size) + `"`
		}
		if rise != height {
			attributes, height = attributes+` dy="`+layout.Decimal((height-rise)*t.Size)+`"`, rise
		}
		if back > 0 {
			attributes += ` dx="` + layout.Decimal(-back*t.Size) + `"`
		}
		back = run.Overlap()
		if attributes == "" {
			w.WriteString(escape.Markup(run.Text))
		} else {
			w.printf("<tspan%s>%s</tspan>", attributes, escape.Markup(run.Text))
		}
	}
	w.WriteString("</text>\n")
}
