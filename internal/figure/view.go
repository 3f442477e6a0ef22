package figure

import (
	"math"
	"slices"

	"corral/internal/draw/scene"
)

// A View is what the user has chosen of a picture. The zero value is the first view.
// It may come from a link, so whatever does not fit the problem is passed over.
type View struct {
	Axes  []string           `json:"axes,omitempty"`  // the names of two or three states
	Slice map[string]float64 `json:"slice,omitempty"` // the values of the others
	Set   string             `json:"set,omitempty"`   // "w" for {w ≥ 1}
	Show  string             `json:"show,omitempty"`  // "states" for a bound among the states, and not against time
	// Launched holds the starts of the user's trajectories. A state that one leaves out is where slices are at first.
	Launched []map[string]float64 `json:"launched,omitempty"`
	Hide     []string             `json:"hide,omitempty"` // layers
	Add      []string             `json:"add,omitempty"`  // layers that are not shown unasked
	Camera   scene.Camera         `json:"camera"`
}

// The layers that a view can hide.
const (
	fieldLayer      = "field"
	trajectoryLayer = "trajectories"
	nullclineLayer  = "nullclines"
	manifoldLayer   = "manifolds"
)

// shows leaves nullclines and manifolds out of an answer unless they are asked for: they would hide its boundary.
func (f *Figure) shows(view View, layer string) bool {
	unasked := !f.hasAnswer() && f.result.Witness == nil || layer == fieldLayer || layer == trajectoryLayer
	return slices.Contains(view.Add, layer) || unasked && !slices.Contains(view.Hide, layer)
}

// Controls say what the user may change of a picture.
type Controls struct {
	States    []Choice `json:"states"`
	Axes      []string `json:"axes"` // none against time
	Sliders   []Slider `json:"sliders,omitempty"`
	Layers    []string `json:"layers,omitempty"`
	Hidden    []string `json:"hidden,omitempty"`    // those of Layers that are not shown
	Sets      bool     `json:"sets,omitempty"`      // between {v ≥ 0} and {w ≥ 1}
	Timeline  bool     `json:"timeline,omitempty"`  // between time and the states
	Pointable bool     `json:"pointable,omitempty"` // a place in the picture is a state
}

// A Choice is a state, by its name and as it is printed.
type Choice struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

// A Slider moves a slice along one state.
type Slider struct {
	Choice
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Value float64 `json:"value"`
}

func (f *Figure) controls(view View, overlaid bool) Controls {
	controls := Controls{Sets: f.hasW(), Timeline: f.picture.overTime}
	if f.showsTime(view) {
		return controls
	}
	c := f.newChart(view)
	for _, s := range f.states {
		controls.States = append(controls.States, Choice{s.name, s.label()})
	}
	for _, s := range c.axes {
		controls.Axes = append(controls.Axes, s.name)
	}
	for _, s := range c.others {
		controls.Sliders = append(controls.Sliders,
			Slider{Choice{s.name, s.label()}, s.value(-s.reach()), s.value(s.reach()), s.value(s.read(c.base))})
	}
	controls.Pointable = len(c.axes) < 3
	if f.claim.Problem.IsStatic {
		return controls
	}
	if !overlaid && len(c.axes) < 3 && !f.isMap() {
		controls.Layers = append(controls.Layers, fieldLayer)
	}
	if !overlaid && len(c.axes) > 1 && (len(c.others) == 0 || len(f.sample(c)) > 0) {
		controls.Layers = append(controls.Layers, trajectoryLayer)
	}
	if !overlaid && f.isPlanarFlow() {
		controls.Layers = append(controls.Layers, nullclineLayer)
		if len(f.saddles()) > 0 {
			controls.Layers = append(controls.Layers, manifoldLayer)
		}
	}
	controls.Hidden = slices.DeleteFunc(slices.Clone(controls.Layers), func(l string) bool { return f.shows(view, l) })
	return controls
}

// pointAt returns the point whose states have the given values, and otherwise those of the anchor.
func (f *Figure) pointAt(values map[string]float64) []float64 {
	const farthest = 1e6 // radii of the frame
	point := f.system.Origin()
	if len(f.states) > 2 {
		copy(point, f.anchor()[:f.system.States])
	}
	for _, s := range f.states {
		if value, given := values[s.name]; given && math.Abs(s.coordinate(value)) < farthest {
			s.write(point, s.coordinate(value))
		} else if len(f.states) <= 2 {
			s.write(point, 0)
		}
	}
	return point
}
