//go:build !js

package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestATableLinesUp(t *testing.T) {
	table := Table{{"Case", "Φ₀"}}
	table.Add("a|b", 1000)
	table.Add("short")
	want := `| Case  | Φ₀   |
|-------|------|
| a\|b  | 1000 |
| short |      |

| Target     | Measured | Met    |
|------------|----------|--------|
| At least 5 | 4        | **no** |
`
	if got := Judged(table, Target{"At least 5", "4", false}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRewriteChangesOneSection(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	const rest = "<!-- /a -->\nprose\n<!-- ab -->\nkept\n<!-- /ab -->\n<!-- open -->\n"
	if err := os.WriteFile(path, []byte("# Title\n<!-- a -->\nold\n"+rest), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{"first", "second\n"} {
		if err := Rewrite(path, "a", content); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"absent", "open"} {
		if Rewrite(path, name, "lost") == nil {
			t.Errorf("the section %q was written without its markers", name)
		}
	}
	if got, _ := os.ReadFile(path); string(got) != "# Title\n<!-- a -->\n\nsecond\n\n"+rest {
		t.Errorf("the page is now\n%s", got)
	}
}

func TestFirstTargetIsReadBack(t *testing.T) {
	judged := Judged(Table{{"Case"}, {"one"}}, Target{"Fast", "2×", false}, Target{"Small", "", true})
	page := "<!-- empty -->\n<!-- /empty -->\n<!-- part -->\n" + judged + "<!-- /part -->"
	if got := strings.Join(FirstTarget(page, "part"), ";"); got != "Fast;2×;**no**" || FirstTarget(page, "empty") != nil {
		t.Errorf("read %q, and %q from an empty section", got, FirstTarget(page, "empty"))
	}
}
