package paper

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/figure"
)

// draw saves a scene beside the page, and returns the Markdown that shows it.
func draw(name string, s scene.Scene) (string, error) {
	link := "figures/" + name + ".svg"
	path := filepath.Join(filepath.Dir(page), link)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}
	picture := svg.Render(s, scene.Viewport{Width: 410, Height: 390, Titled: true})
	return fmt.Sprintf("![%s](%s)\n", s.Title, link), os.WriteFile(path, []byte(picture), 0o644)
}

func (e *entry) hasBound() bool { return e.record != nil && e.record.Result.Bound != nil }

func (m mode) legend() string { return strings.ReplaceAll(m.heading, "`", "") }

// drawRandomModels makes Figure 3: each model at the highest degree that is solved in both sparse modes.
func drawRandomModels(g *grid) (markdown string, err error) {
	for rows := range slices.Chunk(g.rows, 2) {
		for _, r := range slices.Backward(rows) {
			if !r.entries[0].hasBound() || !r.entries[1].hasBound() {
				continue
			}
			var layers []figure.Layer
			for i, e := range r.entries[:2] {
				f, err := figure.New(&e.record.Result)
				if err != nil {
					return "", err
				}
				layers = append(layers, figure.Layer{Figure: f, Label: g.modes[i].legend()})
			}
			s := figure.Overlay(layers, figure.View{Axes: []string{"x1", "x2", "x3"}})
			n, degree, _ := strings.Cut(r.label, ", ")
			s.Title = "n = " + n + ", degree " + degree
			image, err := draw("random-"+n, s)
			if err != nil {
				return "", err
			}
			markdown += image
			break
		}
	}
	return markdown, nil
}

// drawBurgers makes Figure 4.
func drawBurgers(g *grid) (string, error) {
	bounds := plot(g, "The bound on the peak of Φ", scene.Axis{Label: "bound / Φ₀"}, func(e *entry, phi0 float64) float64 {
		return *e.record.Result.Bound / phi0
	})
	times := plot(
		g,
		"The time from text to proof",
		scene.Axis{Label: "seconds", Scale: scene.Logarithmic},
		func(e *entry, _ float64) float64 {
			return e.record.Seconds
		},
	)
	if len(bounds.Items) == 0 {
		return "", nil
	}
	left, err := draw("burgers-bounds", bounds)
	if err != nil {
		return "", err
	}
	right, err := draw("burgers-times", times)
	return left + right, err
}

// plot has a curve against Φ₀ for each mode.
func plot(g *grid, title string, y scene.Axis, value func(e *entry, phi0 float64) float64) scene.Scene {
	s := scene.Scene{Title: title, Description: title + ", against Φ₀, in each mode."}
	low, high := math.Inf(1), math.Inf(-1)
	for k, m := range g.modes {
		var path scene.Floats
		for i, r := range g.rows {
			if e := r.entries[k]; e.hasBound() {
				v := value(e, phi0(i))
				path, low, high = append(path, phi0(i), v), min(low, v), max(high, v)
			}
		}
		if color, dash, shape := scene.Series(k); path != nil {
			s.Items = append(s.Items,
				scene.Item{Kind: scene.Lines, Paths: []scene.Floats{path}, Color: color, Dash: dash},
				scene.Item{Kind: scene.Markers, Paths: []scene.Floats{path}, Color: color, Shape: shape, Legend: m.legend()})
		}
	}
	if y.Min, y.Max = 0.99*low, 1.01*high; y.Scale == scene.Logarithmic {
		y.Min, y.Max = low/1.5, 1.5*high
	}
	s.Axes = []scene.Axis{{Label: "Φ₀", Min: phi0(0) / 2, Max: phi0(len(g.rows)-1) + phi0(0)/2}, y}
	return s
}
