package examples

import (
	"io/fs"
	"testing"

	"corral/internal/model"
	"corral/internal/notation"
)

func TestEveryFileIsListedAndReadsCleanly(t *testing.T) {
	names, _ := fs.Glob(files, "*.txt")
	listed := map[string]bool{}
	for _, e := range All() {
		listed[e.Name] = true
		p, err := notation.Parse([]byte(e.Text))
		if err != nil {
			t.Errorf("%s: %v", e.Name, err)
			continue
		}
		if len(p.Notices) > 0 && !p.IsStatic { // which is always told that it has no dynamics
			t.Errorf("%s: %v", e.Name, model.Faults(p.Notices))
		}
		if e.Title == "" || e.Title != p.Title || e.Notice == "" || e.Source == "" {
			t.Errorf("%s lacks its title, notice or source: %+v", e.Name, e)
		}
	}
	if len(listed) != len(names) || len(All()) != len(names) {
		t.Errorf("%d examples are listed, and there are %d files", len(listed), len(names))
	}
}
