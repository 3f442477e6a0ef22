package layout

import (
	"slices"
	"testing"

	"corral/internal/draw/scene"
)

func TestAPowerStandsOverItsIndex(t *testing.T) {
	want := []Run{{Text: "sin "}, {Text: "x", Italic: true}, {Text: "3", Script: 1, Lapped: true},
		{Text: "12", Script: -1}}
	if got := runsOf("sin x₁₂³", true); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestANodeIsADotUntilItsTextHasRoom(t *testing.T) {
	s := scene.Scene{Bare: true, Aspect: 1, Axes: []scene.Axis{{Min: -50, Max: 50}, {Min: -50, Max: 50}},
		Items: []scene.Item{
			{Kind: scene.Nodes, Paths: []scene.Floats{{0, 0}}, Texts: []string{"xy"}, Room: 1},
		}}
	for reach, want := range map[float64]bool{50: false, 10: true} {
		d := Lay(s, scene.Viewport{Width: 400, Height: 400,
			Camera: scene.Camera{Window: &[4]float64{-reach, reach, -reach, reach}}})
		switch last := d.Marks[len(d.Marks)-1]; last.(type) {
		case Text, Dots:
			if _, isText := last.(Text); isText != want {
				t.Errorf("within %v, the node is a %T", reach, last)
			}
		default:
			t.Errorf("within %v, the last mark is a %T", reach, last)
		}
	}
}
