// Package tikz prints a scene as a TikZ picture, whose text is set in the fonts of the document around it.
package tikz

import (
	"fmt"
	"image/color"
	"strings"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/escape"
)

// pointsPerPixel is as in CSS.
const pointsPerPixel = 0.75

// Render returns a tikzpicture environment. It needs the package tikz, and none of its libraries.
func Render(s scene.Scene, view scene.Viewport) string {
	d := layout.Lay(s, view)
	var w writer
	for _, comment := range []string{s.Title, s.Description, `Needs \usepackage{tikz}.`} {
		if comment != "" {
			w.printf("%% %s\n", escape.Line(comment))
		}
	}
	w.printf("\\begin{tikzpicture}[x=%[1]vpt, y=-%[1]vpt, line join=round, inner sep=0pt]\n", pointsPerPixel)
	w.printf("\\useasboundingbox (0,0) rectangle %s;\n", place(layout.Point{X: d.Width, Y: d.Height}))
	if view.Dark {
		w.printf("\\fill[%s] (0,0) rectangle %s;\n", w.paint(d.Paper), place(layout.Point{X: d.Width, Y: d.Height}))
	}
	for _, mark := range d.Marks {
		switch m := mark.(type) {
		case layout.Fill:
			w.fill(m)
		case layout.Stroke:
			w.stroke(m)
		case layout.Dots:
			options := w.paint(m.Color)
			for _, centre := range m.Centres {
				w.printf("\\fill[%s] %s circle[radius=%s];\n", options, place(centre), length(m.Radius))
			}
		case layout.Text:
			w.text(m)
		case layout.Surface:
			for _, band := range m.Bands() {
				w.fill(band)
			}
		}
	}
	return w.String() + "\\end{tikzpicture}\n"
}

type writer struct {
	strings.Builder
	defined map[string]bool // the colours so far
}

func (w *writer) printf(format string, arguments ...any) { fmt.Fprintf(w, format, arguments...) }

func place(a layout.Point) string  { return "(" + layout.Decimal(a.X) + "," + layout.Decimal(a.Y) + ")" }
func length(pixels float64) string { return layout.Decimal(pointsPerPixel*pixels) + "pt" }

// paint defines a colour if it is new, and returns the options that choose it.
func (w *writer) paint(c color.NRGBA) string {
	code := fmt.Sprintf("%02X%02X%02X", c.R, c.G, c.B)
	if w.defined == nil {
		w.defined = map[string]bool{}
	}
	if !w.defined[code] {
		w.defined[code] = true
		w.printf("\\definecolor{c%s}{HTML}{%[1]s}\n", code)
	}
	if c.A < 0xff {
		return "c" + code + ", opacity=" + layout.Decimal(float64(c.A)/0xff)
	}
	return "c" + code
}

// path writes one command for several paths, in short lines.
func (w *writer) path(command, options string, paths ...[]layout.Point) {
	const pointsPerLine = 6
	w.printf(`\%s[%s]`, command, options)
	for _, path := range paths {
		for i, a := range path {
			if i%pointsPerLine == 0 && (i > 0 || len(paths) > 1) {
				w.WriteString("\n ")
			}
			switch {
			case i == 0:
				w.WriteString(" " + place(a))
			case i == len(path)-1 && a == path[0]:
				w.WriteString("--cycle")
			default:
				w.WriteString("--" + place(a))
			}
		}
	}
	w.WriteString(";\n")
}

func (w *writer) fill(f layout.Fill) {
	options := w.paint(f.Color)
	if !f.Convex {
		w.path("fill", options+", even odd rule", f.Loops...)
		return
	}
	for _, loop := range f.Loops { // apart, because TeX takes quadratic time over one long path
		w.path("fill", options, loop)
	}
}

func (w *writer) stroke(s layout.Stroke) {
	options := w.paint(s.Color) + ", line width=" + length(s.Width)
	for i, dash := range s.Dash {
		if i == 0 {
			options += ", dash pattern="
		}
		options += [...]string{" on ", " off "}[i%2] + length(dash)
	}
	for _, path := range s.Paths {
		w.path("draw", options, path)
	}
}

func (w *writer) text(t layout.Text) {
	options := w.paint(t.Color) + ", anchor=" + [...]string{"base west", "base", "base east"}[int(2*t.Align)]
	if t.Upwards {
		options += ", rotate=90"
	}
	w.printf(`\node[%s, font=\fontsize{%s}{%[2]s}\selectfont] at %s {`, options, length(t.Size), place(t.At))
	for _, run := range t.Runs {
		text := escape.TeX(run.Text)
		if run.Italic {
			text = `\textit{` + text + `}`
		}
		if run.Script != 0 {
			text = [...]string{`\textsubscript{`, "", `\textsuperscript{`}[run.Script+1] + text + "}"
		}
		if run.Lapped {
			text = `\rlap{` + text + "}"
		}
		w.WriteString(text)
	}
	w.WriteString("};\n")
}
