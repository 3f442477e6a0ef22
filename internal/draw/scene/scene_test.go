package scene

import (
	"encoding/json"
	"math"
	"slices"
	"testing"
)

func TestFloatsReadBothForms(t *testing.T) {
	want := Floats{0.1, -3, 1e300}
	packed, _ := json.Marshal(want)
	for _, data := range []string{string(packed), "[0.1, -3, 1e300]"} {
		var got Floats
		if err := json.Unmarshal([]byte(data), &got); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %v, %v", data, got, err)
		}
	}
	if err := json.Unmarshal([]byte(`"AAAA"`), new(Floats)); err == nil {
		t.Error("three bytes were read as numbers")
	}
}

// The ratios are those of WCAG 2 for text and for graphics.
func TestColoursStandOutFromThePaper(t *testing.T) {
	luminance := func(c Color, dark bool) float64 {
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		rgb := c.In(dark)
		return 0.2126*linear(rgb.R) + 0.7152*linear(rgb.G) + 0.0722*linear(rgb.B) + 0.05
	}
	for c, least := range map[Color]float64{Ink: 4.5, Muted: 4.5, Blue: 4.5, Orange: 3, Green: 3, Purple: 3, Gold: 3,
		Sky: 3, Brown: 3} {
		for _, dark := range []bool{false, true} {
			a, b := luminance(c, dark), luminance(Paper, dark)
			if ratio := max(a, b) / min(a, b); ratio < least {
				t.Errorf("%s has a contrast of %.2f, dark: %v", c, ratio, dark)
			}
		}
	}
}
