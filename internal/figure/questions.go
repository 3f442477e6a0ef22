package figure

import (
	"corral/internal/draw/scene"
	"corral/internal/model"
)

// A picture is how the answers to one question are drawn.
type picture struct {
	// overTime says that the first view plots the observable against time.
	overTime bool
	// proved draws the claim among the states, and given the sets of the problem.
	proved, given func(*draft)
	// graphs draws functions over one state, and returns the axis of their heights, or nil.
	graphs func(*draft) *scene.Axis
	// sample returns typical trajectories. good and bad are the styles of those that succeed and fail.
	// Where bad has no legend, all are drawn alike.
	sample    func(*Figure, *chart) []track
	good, bad scene.Item
}

func succeedingAs(legend string) scene.Item {
	return scene.Item{Color: scene.Ink, Width: 1.15, Arrow: scene.Midway, Legend: legend}
}

func failingAs(legend string) scene.Item {
	return scene.Item{Color: scene.Gold, Width: 1.25, Dash: scene.Dashed, Arrow: scene.Midway, Legend: legend}
}

func mutedAs(legend string) scene.Item {
	return scene.Item{Color: scene.Muted, Width: 0.9, Arrow: scene.Midway, Legend: legend}
}

func noSet(*draft)                     {}
func noGraphs(*draft) *scene.Axis      { return nil }
func noTracks(*Figure, *chart) []track { return nil }

// pictures is a function, since a picture's parts ask which picture they are in.
func pictures() map[model.Question]picture {
	lateTracks := scene.Item{Color: scene.Ink, Width: 1.15, Legend: "attractor"}
	peak := picture{true, (*draft).boundCurves, (*draft).startSet, noGraphs, (*Figure).sampleFromStart,
		mutedAs("other trajectories"), scene.Item{}}
	mean := picture{true, (*draft).boundCurves, noSet, noGraphs, (*Figure).sampleAttractor,
		mutedAs("other trajectories"), scene.Item{}}
	return map[model.Question]picture{
		model.Invariant: {false, (*draft).sets, noSet, (*draft).relaxationGraphs, (*Figure).sampleMembers,
			succeedingAs("stays in X"), failingAs("leaves X")},
		model.Attractor: {false, (*draft).sets, noSet, (*draft).relaxationGraphs, (*Figure).sampleAttractor,
			lateTracks, failingAs("leaves X")},
		model.Attraction: {false, (*draft).sets, (*draft).targetSet, (*draft).relaxationGraphs,
			(*Figure).sampleArriving,
			succeedingAs("reaches the target"), failingAs("misses it")},
		model.Basin: {false, (*draft).basin, noSet, noGraphs, (*Figure).sampleMembers,
			succeedingAs("converges"), failingAs("does not, within X")},
		model.Max: peak, model.Min: peak, model.MaxMean: mean, model.MinMean: mean,
		model.Stability: {false, (*draft).lyapunov, noSet, (*draft).lyapunovGraphs, (*Figure).sampleNearEquilibrium,
			succeedingAs("trajectories"), scene.Item{}},
		model.Safety: {false, (*draft).barrier, (*draft).startAndUnsafeSets, noGraphs, (*Figure).sampleFromStart,
			succeedingAs("from the start set"), scene.Item{}},
		model.Cycle: {false, (*draft).ring, noSet, noGraphs, (*Figure).sampleRing,
			succeedingAs("trajectories"), scene.Item{}},
	}
}

// pictureOf tells apart the three things that max and min can range over.
func pictureOf(p *model.Problem) picture {
	switch {
	case p.IsStatic:
		return picture{proved: (*draft).objective, given: noSet, graphs: (*draft).objectiveGraph, sample: noTracks}
	case p.OverAttractor:
		shown := pictures()[model.Attractor]
		shown.proved, shown.graphs = (*draft).extent, noGraphs
		return shown
	}
	return pictures()[p.Question]
}
