package notation

import (
	"strings"
	"testing"
)

// sections returns the texts of a file in testdata by name: as they are typed, and plainly.
func sections(t testing.TB, name string) map[string][2]string {
	systems := map[string][2]string{}
	file := Decode([]byte(samples(t, "testdata/"+name+".txt")[name]))
	for _, section := range strings.Split(file, "\n==== ")[1:] {
		name, rest, _ := strings.Cut(section, "\n")
		typed, plain, _ := strings.Cut(rest, "\n----\n")
		systems[name] = [2]string{typed, plain}
	}
	return systems
}

func TestPublishedSystems(t *testing.T) {
	for name, texts := range sections(t, "published") {
		got, err := Parse([]byte(texts[0]))
		if want := mustParse(t, texts[1]); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !samePolynomials(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", name, summary(got), summary(want))
		}
	}
}
