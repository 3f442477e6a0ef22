package notation

import (
	"strings"
	"testing"
)

// published returns the systems of testdata/published.txt by name: as their sources write them, and plainly.
func published(t testing.TB) map[string][2]string {
	systems := map[string][2]string{}
	file := Decode([]byte(samples(t, "testdata/published.txt")["published"]))
	for _, section := range strings.Split(file, "\n==== ")[1:] {
		name, rest, _ := strings.Cut(section, "\n")
		typed, plain, _ := strings.Cut(rest, "\n----\n")
		systems[name] = [2]string{typed, plain}
	}
	return systems
}

func TestPublishedSystems(t *testing.T) {
	for name, texts := range published(t) {
		got, err := Parse([]byte(texts[0]))
		if want := mustParse(t, texts[1]); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !samePolynomials(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", name, summary(got), summary(want))
		}
	}
}
