package layout

import (
	"slices"
	"strings"
	"unicode"

	"corral/internal/draw/scene"
)

// The fonts of the back ends that name theirs as CSS does. All of each list have the same widths.
const (
	TextFont = "Helvetica, Arial, 'Liberation Sans', sans-serif"
	MathFont = "'Times New Roman', Times, 'Liberation Serif', serif"
)

// A Run is a piece of a Text in one style.
type Run struct {
	Text   string
	Italic bool // in MathFont
	Script int  // 1 for a superscript, −1 for a subscript
	// Lapped takes no width, so that the next run stands over or under it. It holds only digits.
	Lapped bool
}

// Metrics returns the size of a run's type, and the height of its baseline, as shares of the size of its Text.
func (r Run) Metrics() (size, rise float64) {
	size = 1
	if r.Italic {
		size = 1.2 // evens out the heights of the two fonts' small letters
	}
	switch r.Script {
	case 1:
		return 0.74 * size, 0.38
	case -1:
		return 0.74 * size, -0.2
	}
	return size, 0
}

// Overlap returns how far the pen goes back after a run, as a share of the size of its Text.
func (r Run) Overlap() float64 {
	if !r.Lapped {
		return 0
	}
	size, _ := r.Metrics()
	return size * widthOf(r.Text)
}

var (
	superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺")
	subscripts   = []rune("₀₁₂₃₄₅₆₇₈₉₋₊")
	onTheLine    = []rune("0123456789−+")
)

// runsOf sets lone letters in italics, or all letters if math is true, and lifts and lowers scripts.
func runsOf(text string, math bool) []Run {
	runes := []rune(text)
	isLetter := func(i int) bool { return i >= 0 && i < len(runes) && unicode.IsLetter(runes[i]) }
	var runs []Run
	for i, r := range runes {
		var run Run
		if at := slices.Index(superscripts, r); at >= 0 {
			r, run.Script = onTheLine[at], 1
		} else if at := slices.Index(subscripts, r); at >= 0 {
			r, run.Script = onTheLine[at], -1
		} else if isLetter(i) && r <= 'ϵ' { // Latin and Greek
			isWord := isLetter(i-1) || isLetter(i+1) || i > 0 && strings.ContainsRune("'’", runes[i-1])
			isArticle := (r == 'a' || r == 'A') && isLetter(i+2) && runes[i+1] == ' ' && isLetter(i+3)
			run.Italic = math && !inFunctionName(runes, i) || !isWord && !isArticle
		}
		if last := len(runs) - 1; last >= 0 && runs[last].Italic == run.Italic && runs[last].Script == run.Script {
			runs[last].Text += string(r)
		} else {
			run.Text = string(r)
			runs = append(runs, run)
		}
	}
	for i := 1; i < len(runs) && math; i++ {
		if runs[i-1].Script == -1 && runs[i].Script == 1 {
			if len(runs[i-1].Text) > len(runs[i].Text) {
				runs[i-1], runs[i] = runs[i], runs[i-1]
			}
			runs[i-1].Lapped = true
			i++
		}
	}
	return runs
}

// inFunctionName reports whether a letter belongs to sin or cos, which stay upright in a formula.
func inFunctionName(runes []rune, i int) bool {
	near := string(runes[max(i-2, 0):min(i+3, len(runes))])
	return strings.Contains(near, "sin") || strings.Contains(near, "cos")
}

// widthOf estimates the width of text, in units of its size, from classes of Helvetica's characters.
func widthOf(text string) (width float64) {
	for _, r := range text {
		switch {
		case r >= 0x2e80: // East Asian scripts and pictures
			width += 1
		case strings.ContainsRune(" .,:;!|'/[]ijlftI", r):
			width += 0.28
		case strings.ContainsRune("()r-{}", r):
			width += 0.34
		case strings.ContainsRune("mwMW%@…", r):
			width += 0.84
		case r >= 'A' && r <= 'Z':
			width += 0.7
		case r == '≥' || r == '≤' || r == '=':
			width += 0.7
		case r > 0x7f && (slices.Contains(superscripts, r) || slices.Contains(subscripts, r)):
			width += 0.42
		default:
			width += 0.565
		}
	}
	return width
}

// shortened returns text, cut to a width in units of its size.
func shortened(text string, width float64) string {
	if widthOf(text) <= width {
		return text
	}
	used := widthOf("…")
	for i, r := range text {
		if used += widthOf(string(r)); used > width {
			return text[:i] + "…"
		}
	}
	return text
}

// wrapped breaks text into at most the given number of lines.
func wrapped(text string, width float64, most int) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && (len(lines) == most || widthOf(lines[last]+" "+word) <= width) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i, line := range lines {
		lines[i] = shortened(line, width)
	}
	return lines
}

// midline is how far the middle of a line of digits lies above its baseline, in units of its size.
const midline = 0.35

// text returns a line of type whose middle is at the height of at.
func (p *page) text(text string, at Point, align, size float64, c scene.Color) Text {
	return Text{Runs: runsOf(text, false), At: Point{at.X, at.Y + midline*size}, Align: align, Size: size,
		Color: p.color(c, 1)}
}

// claim takes a place for a label, unless an earlier label is in the way.
func (p *page) claim(box Rect) bool {
	if slices.ContainsFunc(p.labels, box.meets) {
		return false
	}
	p.labels = append(p.labels, box)
	return true
}

// boxOf returns the place of a text that is centred on a point.
func boxOf(text string, centre Point, size float64) Rect {
	half := Point{widthOf(text)*size/2 + 1, 0.55 * size}
	return Rect{centre.X - half.X, centre.Y - half.Y, centre.X + half.X, centre.Y + half.Y}
}

// beyond returns the centre of a text that stands clear of a point, in a direction of length 1.
func beyond(text string, at, direction Point, gap, size float64) Point {
	box := boxOf(text, at, size)
	return at.plus(Point{direction.X * (gap + box.width()/2), direction.Y * (gap + box.height()/2)})
}

var sides = map[scene.Anchor][]Point{
	"":           {{}},
	scene.Above:  {{0, -1}},
	scene.Below:  {{0, 1}},
	scene.Left:   {{-1, 0}},
	scene.Right:  {{1, 0}},
	scene.Beside: {{1, 0}, {0, -1}, {-1, 0}, {0, 1}},
}

// label sets each text of an item by its point, where there is room inside bounds.
func (p *page) label(item scene.Item, points []Point, bounds Rect) {
	if p.view.Thumbnail {
		return
	}
	size := p.scaled(item.Size, typeSize)
	for i, text := range item.Texts[:min(len(item.Texts), len(points))] {
		if !bounds.holds(points[i]) {
			continue
		}
		for _, side := range sides[item.Anchor] {
			centre := beyond(text, points[i], side, 6*p.scale, size)
			box := boxOf(text, centre, size)
			if side.X == 0 { // slide along the line, and not off the plot
				centre.X += max(bounds.Left-box.Left, 0) - max(box.Right-bounds.Right, 0)
				box = boxOf(text, centre, size)
			}
			if bounds.grown(4).holdsAll(box.corners()) && p.claim(box) {
				if item.Backed {
					p.shapes([][]Point{box.grown(2).corners()}, scene.Item{Color: scene.Paper, Opacity: 0.9})
				}
				t := p.text(text, centre, 0.5, size, item.Color)
				t.Runs, t.Color = runsOf(text, item.Math), p.color(item.Color, item.Opacity)
				p.add(t)
				break
			}
		}
	}
}
