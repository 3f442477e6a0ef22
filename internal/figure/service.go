package figure

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/draw/tikz"
	"corral/internal/result"
)

// A Request is a question from a picture on the page. Each stands alone, so any worker can answer it.
type Request struct {
	// Want is "scene", "probe" or "csv", of Results in a View; or "svg" or "tikz", of a Scene in a Viewport.
	Want    string `json:"want"`
	Results []struct {
		Label  string          `json:"label"`
		Result json.RawMessage `json:"result"`
	} `json:"results"`
	View View       `json:"view"`
	At   [2]float64 `json:"at"` // where to probe

	Scene    scene.Scene    `json:"scene"`
	Viewport scene.Viewport `json:"viewport"`
}

// A Response has the fields that its request wants.
type Response struct {
	Scene    *scene.Scene  `json:"scene,omitempty"`
	Controls *Controls     `json:"controls,omitempty"`
	Text     string        `json:"text,omitempty"`
	Frame    *layout.Frame `json:"frame,omitempty"`
}

// A Service answers requests, and keeps the figures of the last results. The zero value is ready.
type Service struct{ recent []prepared }

type prepared struct {
	source []byte
	figure *Figure
}

// mostPrepared covers a comparison, or the demos in sight, and keeps memory level.
const mostPrepared = 16

// Answer serves one request.
func (s *Service) Answer(r Request) (Response, error) {
	switch r.Want {
	case "svg":
		drawing := layout.Lay(r.Scene, r.Viewport)
		return Response{Text: svg.Print(r.Scene, drawing), Frame: &drawing.Frame}, nil
	case "tikz":
		return Response{Text: tikz.Render(r.Scene, r.Viewport)}, nil
	}
	var layers []Layer
	for _, given := range r.Results {
		f, err := s.figure(given.Result)
		if err != nil {
			return Response{}, err
		}
		layers = append(layers, Layer{f, given.Label})
	}
	if len(layers) == 0 {
		return Response{}, errors.New("there is no result to draw")
	}
	switch first := layers[0]; r.Want {
	case "scene":
		return sceneOf(layers, r.View), nil
	case "probe":
		if len(layers) > 1 {
			return Response{}, nil
		}
		return Response{Text: first.Probe(r.View, r.At[0], r.At[1])}, nil
	case "csv":
		return Response{Text: CSV(layers, r.View)}, nil
	}
	return Response{}, errors.New("a picture cannot give " + r.Want)
}

func sceneOf(layers []Layer, view View) Response {
	picture, controls := Overlay(layers, view), leading(layers).controls(view, len(layers) > 1)
	return Response{Scene: &picture, Controls: &controls}
}

// Sketch answers a request for the scene of one result, if that is as quick as a line or a plane.
func Sketch(solved *result.Result, view View) (r Response, ok bool) {
	f, err := New(solved)
	if err != nil || f.showsTime(view) || len(f.newChart(view).axes) == 3 {
		return r, false
	}
	return sceneOf([]Layer{{Figure: f}}, view), true
}

func (s *Service) figure(source []byte) (*Figure, error) {
	if at := slices.IndexFunc(s.recent, func(p prepared) bool { return bytes.Equal(p.source, source) }); at >= 0 {
		return s.recent[at].figure, nil
	}
	var given result.Result
	if err := json.Unmarshal(source, &given); err != nil {
		return nil, err
	}
	f, err := New(&given)
	if err != nil {
		return nil, err
	}
	if len(s.recent) == mostPrepared {
		s.recent = slices.Delete(s.recent, 0, 1)
	}
	s.recent = append(s.recent, prepared{source, f})
	return f, nil
}
