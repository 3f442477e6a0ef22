package scene

import "image/color"

// A Color is a name that each theme gives its own value.
type Color string

// The hues follow Okabe and Ito's palette for colour-blind readers, darkened
// where a thin line would be too faint on white.
const (
	Paper  Color = "paper"
	Ink    Color = "ink"
	Muted  Color = "muted" // ticks and other things of second rank
	Faint  Color = "faint" // the vector field, and edges in bulk
	Grid   Color = "grid"
	Blue   Color = "blue"
	Orange Color = "orange"
	Green  Color = "green"
	Purple Color = "purple"
	Gold   Color = "gold"
	Sky    Color = "sky"
	Brown  Color = "brown"
)

// palette holds the light and the dark value of each colour, as 0xRRGGBB.
var palette = map[Color][2]uint32{
	Paper:  {0xffffff, 0x14181f},
	Ink:    {0x1c2128, 0xe8ebef},
	Muted:  {0x59626d, 0xa4adb8},
	Faint:  {0xa3abb5, 0x5d6773},
	Grid:   {0xe9ecef, 0x242a34},
	Blue:   {0x0072b2, 0x4da6e8},
	Orange: {0xd55e00, 0xff914d},
	Green:  {0x009468, 0x35c99a},
	Purple: {0xb8578f, 0xe39ac6},
	Gold:   {0xc08400, 0xf0c94a},
	Sky:    {0x2f9bd8, 0xa8dcfa},
	Brown:  {0x7a5230, 0xc4a07c},
}

// In returns the value of c in a theme. An unknown name is ink.
func (c Color) In(dark bool) color.NRGBA {
	values, known := palette[c]
	if !known {
		values = palette[Ink]
	}
	rgb := values[0]
	if dark {
		rgb = values[1]
	}
	return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// Series returns the style of the i-th of several things that must be told apart, in grey too.
func Series(i int) (Color, Dash, Shape) {
	colors := [...]Color{Blue, Orange, Green, Purple, Gold, Sky, Brown}
	dashes := [...]Dash{"", Dashed, Dotted, DashDot}
	shapes := [...]Shape{"", Square, Diamond, Triangle, Ring, Cross}
	return colors[i%len(colors)], dashes[i%len(dashes)], shapes[i%len(shapes)]
}
