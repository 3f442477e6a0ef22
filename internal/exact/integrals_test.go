package exact

import (
	"slices"
	"testing"

	"corral/internal/model"
	"corral/internal/notation"
)

func parse(t testing.TB, text string) *model.Problem {
	t.Helper()
	p, err := notation.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestFirstIntegrals(t *testing.T) {
	for text, want := range map[string][]string{
		"x' = y\ny' = -x - x^3":                   {"2*x^2 + 2*y^2 + x^4"},
		"x' = y\ny' = -x":                         {"x^2 + y^2"},
		"x' = y\ny' = -x - 1e-12 y":               nil,
		"x' = y z\ny' = -2 x z\nz' = x y":         {"2*x^2 + y^2", "-x^2 + z^2"},
		"s' = -s i\ni' = s i - i\nr' = i":         {"s + i + r"},
		"x' = y\ny' = -pi x":                      {"pi*x^2 + y^2"},
		"q' = w\nw' = -sin(q)\nangle: q":          {"-2*cos(q) + w^2"},
		"x[k+1] = y[k]\ny[k+1] = y[k] - x[k]":     {"x^2 - x*y + y^2"},
		"x' = u y\ny' = -u x\ninput: u in [1, 2]": {"x^2 + y^2"},
	} {
		p := parse(t, text+"\nfind: stability")
		var got []string
		for _, h := range FirstIntegrals(p, 4) {
			got = append(got, h.Text(p.Names()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
