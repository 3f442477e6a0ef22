package figure

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/draw/layout"
	"corral/internal/draw/scene"
	"corral/internal/orbit"
	"corral/internal/result"
)

// timeline draws each bound over the observable along the best trajectory of its own system.
func (d *draft) timeline() {
	name, duration := d.observableName(), 0.0
	for _, layer := range d.layers {
		duration = max(duration, layer.duration(layer.best()))
	}
	time := scene.Axis{Label: "t", Max: duration}
	if d.isMap() {
		time.Label, time.Scale = "step", scene.Whole
	}
	d.say("A plot of ", name, " against time, from 0 to ", layout.Number(duration, 3), ".")
	d.ofEach("best trajectory", (*draft).histories)
	height := d.heightFor(name)
	d.scene.Axes = []scene.Axis{time, height}
	d.boundLines(duration, height.Max-height.Min)
}

func (d *draft) histories() {
	best := d.best()
	switch {
	case best == nil:
		d.note("A search found no trajectory to show.")
		return
	case d.isMean():
		d.means(best)
	default:
		d.peaks(best)
	}
	d.say("The best trajectory that a search found has ", layout.Number(best.Value, 5), ".")
}

// duration is how long a trajectory is worth watching.
func (f *Figure) duration(best *orbit.Best) float64 {
	pace := f.system.Pace()
	if f.isMap() {
		pace = 2
	}
	switch {
	case f.system.Horizon > 0:
		return f.system.Horizon
	case f.isMean() && f.isMap():
		return 100
	case f.isMean():
		return 150 * pace
	case best != nil && best.Time > pace/10:
		after := min(2.5*best.Time, max(0.3*best.Time, 12*pace)) // a late peak is one of many
		return min(max(best.Time+after, 2*pace), 12*best.Time)
	}
	return 6 * pace
}

// history returns t and the observable, in turn, along a trajectory.
func (f *Figure) history(start []float64, strategy orbit.Strategy, duration float64) (history scene.Floats) {
	const mostPoints = 20_000
	f.system.Follow(start, orbit.Course{Duration: duration, Strategy: strategy, Spacing: 0.01},
		func(elapsed float64, point []float64) bool {
			history = append(history, elapsed, f.system.Observe(point))
			return len(history) < 2*mostPoints
		})
	return history
}

// featured returns the history that the picture shows and the CSV lists. For a mean it starts past
// the transient and, where the best is an equilibrium, is a typical one, for contrast.
func (f *Figure) featured() scene.Floats {
	const tries = 16
	best := f.best()
	if best == nil {
		return nil
	}
	starts, strategy, duration := [][]float64{best.Start}, best.Strategy, f.duration(best)
	if !f.isMean() {
		return f.history(best.Start, strategy, duration)
	}
	if best.Time == 0 {
		starts, strategy = f.system.Sample(f.system.X, tries), 0
	}
	for _, start := range starts {
		start = f.settled(start, orbit.Course{Strategy: strategy, Duration: cmp.Or(best.Time, duration) / 4})
		history := f.history(start, strategy, duration)
		if len(history) > 2 && (best.Time > 0 || history[len(history)-2] > 0.99*duration) {
			return history
		}
	}
	return nil
}

func simulatedLine(path scene.Floats, color scene.Color, width float64, legend string) scene.Item {
	paths := []scene.Floats{path}
	return scene.Item{Kind: scene.Lines, Paths: paths, Color: color, Width: width, Legend: legend, Simulated: true}
}

func (d *draft) peaks(best *orbit.Best) {
	const others = 8
	if !d.overlaid() {
		rest := simulatedLine(nil, scene.Faint, 1, "other trajectories")
		for _, start := range d.system.Sample(d.system.Start, others) {
			rest.Paths = append(rest.Paths, d.history(start, 0, d.duration(best)))
		}
		rest.Paths = rest.Paths[1:]
		d.add(rest)
	}
	line := simulatedLine(d.featured(), scene.Orange, 2.2, "best found, "+layout.Number(best.Value, 5))
	d.add(line)
	if d.isMap() {
		d.add(scene.Item{Kind: scene.Markers, Paths: line.Paths, Color: scene.Orange, Size: 3})
	}
	d.add(scene.Item{Kind: scene.Markers, Paths: []scene.Floats{{best.Time, best.Value}}, Color: scene.Orange,
		Size: 4.5})
}

// means draws the observable along a trajectory with its running mean, and the best mean that was found.
func (d *draft) means(best *orbit.Best) {
	whose, found := " along it", "best mean found, "+layout.Number(best.Value, 5)
	if best.Time == 0 {
		whose, found = " on a typical trajectory", found+", at rest"
	}
	history, mean := d.featured(), "its running mean"
	if d.overlaid() {
		mean = "a running mean"
	} else {
		d.add(simulatedLine(history, scene.Faint, 1.2, d.observableName()+whose))
	}
	d.add(simulatedLine(runningMean(history, d.isMap()), scene.Ink, 0, mean),
		simulatedLine(scene.Floats{0, best.Value, d.duration(best), best.Value}, scene.Orange, 3, found))
}

// settled returns where a trajectory is once its transient has passed.
func (f *Figure) settled(start []float64, course orbit.Course) []float64 {
	course.Spacing = 1
	last := slices.Clone(start)
	f.system.Follow(start, course, func(_ float64, point []float64) bool {
		copy(last, point)
		return true
	})
	return last
}

func runningMean(history scene.Floats, isMap bool) scene.Floats {
	means, sum := slices.Clone(history), 0.0
	for k := 2; k < len(history); k += 2 {
		value := history[k-1]
		if !isMap {
			value = (value + history[k+1]) / 2
		}
		if sum += value * (history[k] - history[k-2]); history[k] > 0 {
			means[k+1] = sum / history[k]
		}
	}
	return means
}

// heightFor returns an axis that shows the bounds and what has been drawn so far.
func (d *draft) heightFor(name string) scene.Axis {
	low, high := math.Inf(1), math.Inf(-1)
	include := func(y float64) {
		if math.Abs(y) < 1e250 {
			low, high = min(low, y), max(high, y)
		}
	}
	for _, item := range d.scene.Items {
		for _, path := range item.Paths {
			for k := 1; k < len(path); k += 2 {
				include(path[k])
			}
		}
	}
	for _, layer := range d.layers {
		if layer.hasBound() {
			include(layer.bound())
		}
	}
	if low > high {
		low, high = 0, 1
	}
	if high-low < 1e-3*max(-low, high) { // a level line is seen against zero
		low, high = min(low, 0), max(high, 0)
	}
	span := cmp.Or(high-low, 1)
	below, above := 0.04, 0.14 // more on the side of the bound, for its label
	if !d.isUpperBound() {
		below, above = above, below
	}
	return scene.Axis{Label: name, Min: low - below*span, Max: high + above*span}
}

func (d *draft) boundStyle(layer int, name string) scene.Item {
	style := scene.Item{Kind: scene.Lines, Color: scene.Blue, Width: 2, Dash: scene.Dashed, Legend: name}
	if d.overlaid() {
		style.Color, style.Dash, _ = scene.Series(layer)
		style.Legend = d.layers[layer].Label
	}
	return style
}

func (d *draft) boundLines(duration, height float64) {
	const far = 100 // windows
	side, outwards := scene.Above, far*height
	if !d.isUpperBound() {
		side, outwards = scene.Below, -outwards
	}
	claim := d.observableName() + d.relation()
	if d.isMean() {
		claim = "mean of " + claim
	}
	for i, layer := range d.layers {
		if !layer.hasBound() {
			continue
		}
		end := cmp.Or(layer.system.Horizon, far*duration) // nothing is claimed past the horizon
		y, text, style := layer.bound(), claim+layer.boundText(), d.boundStyle(i, "bound")
		if layer.result.Status == result.Numerical {
			text += " (not proved)"
		}
		style.Paths = []scene.Floats{{0, y, end, y}}
		d.add(style, scene.Item{Kind: scene.Labels, Paths: []scene.Floats{{0.7 * min(duration, end), y}},
			Texts: []string{text}, Anchor: side, Color: style.Color, Size: 15, Backed: d.isMean()})
		d.say("A line marks the bound ", text, ".")
		if !d.isMean() && !d.overlaid() { // the observable may well pass a bound on its mean
			d.scene.Items = slices.Insert(d.scene.Items, 0,
				scene.Item{Kind: scene.Tiles, Paths: []scene.Floats{{0, y, end, y + outwards}}, Color: scene.Blue,
					Opacity: 0.09})
		}
	}
}
