package relax

import (
	"os"
	"strings"
	"testing"
)

func TestGuideQuotesTheDeclarations(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	sources := []string{"questions.go", "../check/questions.go"}
	listings := strings.Split(read("../../docs/adding-a-question.md"), "```go\n")[1:]
	if len(listings) != len(sources) {
		t.Fatalf("the guide has %d listings, want %d", len(listings), len(sources))
	}
	for i, listing := range listings {
		if code, _, _ := strings.Cut(listing, "```"); !strings.Contains(read(sources[i]), code) {
			t.Errorf("%s does not have the guide's\n%s", sources[i], code)
		}
	}
}
