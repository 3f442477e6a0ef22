package layout

import (
	"cmp"

	"corral/internal/draw/scene"
)

// lineHeight is that of notes and the legend, in units of the size of their type.
const lineHeight = 1.5

// heading sets the title and the notes, at the top of the free part of the page.
func (p *page) heading(s scene.Scene) {
	write := func(text string, size float64, most int) {
		for _, line := range wrapped(text, p.free.width()/size, most) {
			p.add(p.text(line, Point{p.free.centre().X, p.free.Top + size/2}, 0.5, size, scene.Ink))
			p.free.Top += lineHeight * size
		}
	}
	if p.view.Titled {
		write(s.Title, 1.2*typeSize*p.scale, 2)
	}
	for _, note := range s.Notes {
		write(note, typeSize*p.scale, 3)
	}
}

type legendEntry struct {
	item   *scene.Item
	indent float64 // the room for a heading before it
	width  float64
}

type legendRow struct {
	entries []legendEntry
	width   float64
}

// legend sets the named items in centred rows below the plot, where they cover no data.
func (p *page) legend(items []scene.Item) {
	size := typeSize * p.scale
	swatch, space, gap := 1.7*size, 0.45*size, 1.2*size
	const slack = 1.1 // for a reader whose font is wider than Helvetica
	var entries []legendEntry
	headed := false
	for _, item := range scene.Named(items) {
		entry := legendEntry{item: &item}
		if item.Simulated && !headed {
			headed, entry.indent = true, slack*widthOf(scene.SimulatedHeading)*size+space
		}
		item.Legend = shortened(item.Legend, (p.free.width()-entry.indent-swatch-space)/(slack*size))
		entry.width = entry.indent + swatch + space + slack*widthOf(item.Legend)*size
		entries = append(entries, entry)
	}
	fill := func(width float64) (rows []legendRow) {
		for _, entry := range entries {
			if len(rows) == 0 || rows[len(rows)-1].width+gap+entry.width > width {
				rows = append(rows, legendRow{width: -gap})
			}
			last := &rows[len(rows)-1]
			last.entries, last.width = append(last.entries, entry), last.width+gap+entry.width
		}
		return rows
	}
	rows := fill(p.free.width())
	for width := p.free.width(); width > p.free.width()/2 && len(fill(width)) == len(rows); width -= 2 * size {
		rows = fill(width) // narrower rows are more even
	}
	p.free.Bottom -= lineHeight * size * float64(len(rows))
	for i, r := range rows {
		at := Point{p.free.centre().X - r.width/2, p.free.Bottom + lineHeight*size*(float64(i)+0.65)}
		for _, entry := range r.entries {
			if entry.indent > 0 {
				p.add(p.text(scene.SimulatedHeading, at, 0, size, scene.Muted))
			}
			at.X += entry.indent
			p.swatch(*entry.item, Rect{at.X, at.Y - 0.42*size, at.X + swatch, at.Y + 0.42*size})
			p.add(p.text(entry.item.Legend, Point{at.X + swatch + space, at.Y}, 0, size, scene.Ink))
			at.X += entry.width - entry.indent + gap
		}
	}
}

func (p *page) swatch(item scene.Item, box Rect) {
	middle, bounds := box.centre(), box.grown(1)
	switch item.Kind {
	case scene.Lines, scene.Field:
		p.lines(item, [][]Point{{{box.Left, middle.Y}, {box.Right, middle.Y}}}, bounds)
	case scene.Markers:
		item.Size = max(cmp.Or(item.Size, markerRadius), 2.5)
		p.markers(item, []Point{{box.Right - box.height()/2, middle.Y}}, bounds)
	case scene.Mesh:
		item.Opacity, item.Width = 0.55, 1
		fallthrough
	default:
		p.region(item, [][]Point{box.corners()}, bounds)
	}
}
