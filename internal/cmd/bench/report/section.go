package report

import (
	"fmt"
	"os"
	"strings"
)

func markers(name string) (opening, closing string) {
	return "<!-- " + name + " -->", "<!-- /" + name + " -->"
}

// FirstTarget returns the cells of the first target that Judged wrote into a section, or nil.
func FirstTarget(page, name string) (cells []string) {
	opening, closing := markers(name)
	_, section, _ := strings.Cut(page, opening)
	section, _, _ = strings.Cut(section, closing)
	_, targets, _ := strings.Cut(section, "\n| Target ")
	if lines := strings.Split(targets, "\n"); len(lines) > 2 {
		for cell := range strings.SplitSeq(strings.Trim(lines[2], "|"), " | ") {
			cells = append(cells, strings.TrimSpace(cell))
		}
	}
	return cells
}

// Rewrite replaces what stands between <!-- name --> and <!-- /name --> in a file.
func Rewrite(path, name, content string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	opening, closing := markers(name)
	before, rest, _ := strings.Cut(string(page), opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		return fmt.Errorf("%s lacks the markers %s and %s", path, opening, closing)
	}
	return os.WriteFile(path, []byte(before+opening+"\n\n"+strings.TrimSpace(content)+"\n\n"+closing+after), 0o644)
}
