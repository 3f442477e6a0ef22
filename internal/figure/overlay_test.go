package figure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"corral/internal/draw/scene"
)

// variants solves a text for each value, which takes the place of its first verb.
func variants(t *testing.T, text string, values ...any) (layers []Layer) {
	for _, value := range values {
		layers = append(layers, Layer{figureOf(t, fmt.Sprintf(text, value)), fmt.Sprint("at ", value)})
	}
	return layers
}

const damped = "x' = y\ny' = -x - %v y\nx, y in [-3, 3]\nfind: max x\nstart: x = 0, y in [0.9, 1]\nhorizon: 3\n" +
	"degree: 6"

func TestEachBoundLiesOverItsOwnTrajectory(t *testing.T) {
	layers := variants(t, damped, 0.25, 1, 2)
	s := Overlay(layers, View{})
	for i, layer := range layers {
		color, _, _ := scene.Series(i)
		highest := 0.0
		for _, item := range s.Items {
			if item.Color == color && item.Simulated {
				for point := range slices.Chunk(item.Paths[0], 2) {
					highest = max(highest, point[1])
				}
			}
		}
		if bound := layer.bound(); highest > bound || highest < 0.9*bound {
			t.Errorf("%s: the trajectory in its colour reaches %v, and the bound is %v", layer.Label, highest, bound)
		}
	}
	wantNote(t, s, "own best trajectory")
	itemOf(t, Overlay([]Layer{layers[0], {layers[0].Figure, "again"}}, View{}), "best found")
	wantNote(t, Overlay(layers[1:2], View{}), "For at 1")
}

func TestTheFrameHoldsEveryX(t *testing.T) {
	s := Overlay(variants(t, "x' = -x\ny' = -y\nR = %v\nx, y in [-R, R]\ndegree: 2", 1, 3), View{})
	if x := s.Axes[0]; x.Min > -3 || x.Max < 3 || s.Axes[1].Max < 3 {
		t.Errorf("the axes are %v", s.Axes)
	}
	wantNote(t, s, "own X")
}

func TestSystemsOfDifferentSizesAreAllDrawnAndListed(t *testing.T) {
	const chain = "N = %v\nx[i]' = (x[i]^2 - 1/4) x[i] for i in 1..N\nx[i] in [-1, 1] for i in 1..N\ndegree: 4"
	for _, sizes := range [][]any{{1, 2, 3}, {3, 2, 4}} {
		layers := variants(t, chain, sizes...)
		s, csv := Overlay(layers, View{}), CSV(layers, View{})
		for _, layer := range layers {
			if itemOf(t, s, layer.Label); !strings.Contains(csv, "\n"+layer.Label+",") {
				t.Errorf("the table lacks %s", layer.Label)
			}
		}
		wantNote(t, s, "For at 3, the slice at")
	}
}

func TestTheTableOfAMeanIsTheTrajectoryThatIsDrawn(t *testing.T) {
	f := figureOf(t, "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8/3 z\n"+
		"x, y in [-30, 30]\nz in [0, 60]\nfind: max mean z\ndegree: 4")
	drawn, rows := itemOf(t, f.Scene(View{}), "z ").Paths[0], strings.Fields(strings.SplitN(f.CSV(View{}), "\n", 2)[1])
	last := strings.Split(rows[len(rows)-1], ",")
	if 2*len(rows) != len(drawn) || last[1] != strconv.FormatFloat(drawn[len(drawn)-1], 'g', 15, 64) {
		t.Errorf("%d rows end in %v, and %d points in %v", len(rows), last, len(drawn)/2, drawn[len(drawn)-2:])
	}
}

func TestColumnsHaveDifferentNames(t *testing.T) {
	f := figureOf(t, "angle: a\na' = w\nw' = -sin(a) - 0.2 w\nw in [-1, 1]\ndegree: 6")
	if header, _, _ := strings.Cut(f.CSV(View{}), "\n"); header != "a,w,v,w_1,inside" {
		t.Errorf("the header is %s", header)
	}
}
