// Package scene describes a picture as plain geometry in data units, with
// named colours. A scene knows nothing of its size, camera or theme: package
// layout adds those, and the viewer, svg and tikz packages paint the outcome.
package scene

// A Scene is one picture. Its text is plain Unicode, and is never read as markup.
type Scene struct {
	Title       string `json:"title,omitempty"`
	Description string `json:"description"` // what the picture shows, for those who cannot see it
	// Axes has two entries for a plane and three for space.
	Axes []Axis `json:"axes"`
	// Aspect is the length on the page of a unit of y over that of a unit of x.
	// The window is widened to keep it. Zero stretches the window to fill the page.
	Aspect float64 `json:"aspect,omitempty"`
	// Bare leaves out the frame, grid and ticks, as for a graph.
	Bare bool `json:"bare,omitempty"`
	// Items are painted in order. In space, meshes come first and dim what lies behind them.
	Items []Item `json:"items"`
	// Notes are short lines above the picture, such as "Slice at z = 0".
	Notes []string `json:"notes,omitempty"`
}

// SimulatedHeading stands in a legend before the names of what is simulated.
const SimulatedHeading = "Simulated:"

// Named returns the first item of each name, in the order of the legend.
func Named(items []Item) (named []Item) {
	seen := map[string]bool{"": true}
	for _, simulated := range []bool{false, true} {
		for _, item := range items {
			if item.Simulated == simulated && !seen[item.Legend] {
				seen[item.Legend], named = true, append(named, item)
			}
		}
	}
	return named
}

// An Axis is one direction of a scene, and the range that the home view shows of it.
type Axis struct {
	Label string  `json:"label,omitempty"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Scale Scale   `json:"scale,omitempty"`
}

// A Scale says how an axis is spaced and ticked. The zero value is linear.
type Scale string

const (
	Logarithmic Scale = "log"
	Angular     Scale = "angle" // ticks at fractions of π
	Whole       Scale = "whole" // ticks at whole numbers only
	Unmarked    Scale = "none"  // no ticks
)

// An Item is a number of like things in one style. Widths and sizes are in CSS pixels.
type Item struct {
	Kind Kind `json:"kind"`
	// Paths hold the coordinates of points, one after the other: x, y or x, y, z.
	Paths []Floats `json:"paths"`
	Color Color    `json:"color"`
	// Opacity is that of a line, marker or label, or of the inside of a region. Zero means 1.
	Opacity float64 `json:"opacity,omitempty"`
	// Width is that of a line (1.5 if zero), or of the outline of a region or tile (none if zero).
	Width float64 `json:"width,omitempty"`
	Dash  Dash    `json:"dash,omitempty"`
	Arrow Arrow   `json:"arrow,omitempty"`
	// Size is the radius of a marker (4 if zero), or the height of a label's type (13 if zero).
	Size  float64 `json:"size,omitempty"`
	Shape Shape   `json:"shape,omitempty"`
	// Hollow leaves only the outline of a square, diamond or triangle.
	Hollow bool `json:"hollow,omitempty"`

	// Texts has one entry for each point of Labels or Nodes.
	Texts  []string `json:"texts,omitempty"`
	Anchor Anchor   `json:"anchor,omitempty"`
	// Math sets every letter of a label in italics. Otherwise only lone letters are.
	Math bool `json:"math,omitempty"`
	// Backed puts paper behind a label, so that it can be read over lines.
	Backed bool `json:"backed,omitempty"`

	// Room is the length along x that the height of the type of Nodes may take. Zero sets no limit.
	Room float64 `json:"room,omitempty"`

	// Normals has a vector for each point of a Mesh, and Triangles three point
	// numbers for each face, anticlockwise as seen from outside.
	Normals   Floats `json:"normals,omitempty"`
	Triangles Floats `json:"triangles,omitempty"`

	// Legend puts the item in the legend under this name.
	Legend string `json:"legend,omitempty"`
	// Simulated puts that name at the end of the legend, among those of what is not proved.
	Simulated bool `json:"simulated,omitempty"`
	// IDs let the user pick things in a plane: one for each path of Lines and Tiles, or point of Markers and Nodes.
	IDs []string `json:"ids,omitempty"`
}

// A Kind says what the paths of an Item stand for.
type Kind string

const (
	Region  Kind = "region"  // closed loops, filled by the even-odd rule
	Tiles   Kind = "tiles"   // rectangles, each by two opposite corners
	Lines   Kind = "lines"   // open paths
	Markers Kind = "markers" // a mark at each point
	Labels  Kind = "labels"  // a text at each point, left out where it would cover an earlier one
	// a text in a rounded frame at each point, or a dot where it has too little room; over all else
	Nodes Kind = "nodes"
	Field Kind = "field" // an arrow of fixed length for each x, y, dx, dy
	Mesh  Kind = "mesh"  // a closed surface on the points of the first path
)

// A Dash is the pattern of a line. The zero value is solid.
type Dash string

const (
	Dashed  Dash = "dashed"
	Dotted  Dash = "dotted"
	DashDot Dash = "dashdot"
)

// An Arrow says where a line carries a head. The zero value is nowhere.
type Arrow string

const (
	AtEnd  Arrow = "end"
	Midway Arrow = "midway"
)

// A Shape is that of a marker. The zero value is a disc.
type Shape string

const (
	Ring     Shape = "ring"
	Square   Shape = "square"
	Diamond  Shape = "diamond"
	Triangle Shape = "triangle"
	Cross    Shape = "cross"
)

// An Anchor says on which side of its point a label stands. The zero value is centred.
type Anchor string

const (
	Above Anchor = "above"
	Below Anchor = "below"
	Left  Anchor = "left"
	Right Anchor = "right"
	// Beside takes the first side on which the label covers no earlier one.
	Beside Anchor = "beside"
)

// A Camera says what part of a scene is seen. The zero value is the home view.
type Camera struct {
	// Window is the least and greatest x, then y, of a plane.
	Window *[4]float64 `json:"window,omitempty"`
	// Turn and Tilt, in degrees, are added to the home direction of view in space.
	Turn float64 `json:"turn,omitempty"`
	Tilt float64 `json:"tilt,omitempty"`
	// Zoom magnifies space. Zero means 1.
	Zoom float64 `json:"zoom,omitempty"`
}

// A Viewport is the page on which a scene is laid out.
type Viewport struct {
	Width  float64 `json:"width"` // in CSS pixels
	Height float64 `json:"height"`
	Camera Camera  `json:"camera"`
	Dark   bool    `json:"dark,omitempty"`
	// Selected is the ID of the thing to highlight.
	Selected string `json:"selected,omitempty"`
	// Thumbnail leaves out all text.
	Thumbnail bool `json:"thumbnail,omitempty"`
	// Titled prints the title above the picture.
	Titled bool `json:"titled,omitempty"`
}
