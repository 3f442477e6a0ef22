// Package architecture has the tests that hold the manual's account of the code against the code.
package architecture

import (
	"bytes"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A goPackage is known by its folder. It has the files of every platform, and no tests.
type goPackage struct {
	own, foreign []string // its imports
	lines        int
}

func readPackages(t *testing.T) map[string]*goPackage {
	packages, root := map[string]*goPackage{}, os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (base[0] == '.' || slices.Contains(notSource, base)):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, _ := fs.ReadFile(root, name)
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		if packages[path.Dir(name)] == nil {
			packages[path.Dir(name)] = &goPackage{}
		}
		p := packages[path.Dir(name)]
		p.lines += bytes.Count(source, []byte("\n"))
		for _, spec := range file.Imports {
			if imported, isOwn := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "corral/"); isOwn {
				p.own = append(p.own, imported)
			} else {
				p.foreign = append(p.foreign, imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

var notSource = []string{"node_modules", "testdata", "build", "dist", "web"}

// linked returns a package and all of Corral's that it imports, at any remove, in order.
func linked(packages map[string]*goPackage, name string) []string {
	all := []string{name}
	for k := 0; k < len(all); k++ {
		for _, imported := range packages[all[k]].own {
			if !slices.Contains(all, imported) {
				all = append(all, imported)
			}
		}
	}
	return slices.Sorted(slices.Values(all))
}

// readSection returns the text under a heading, and the quoted names in the first column of each row of its table.
func readSection(t *testing.T, page, heading string) (text string, rows [][]string) {
	data, err := os.ReadFile("../../docs/" + page)
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ = strings.Cut(strings.ReplaceAll(string(data), "\r", ""), "\n## "+heading+"\n")
	text, _, _ = strings.Cut(text, "\n## ")
	for _, cell := range regexp.MustCompile("(?m)^\\|[^|`]*`[^|]*").FindAllString(text, -1) {
		rows = append(rows, regexp.MustCompile(`[a-z/]+`).FindAllString(cell, -1))
	}
	return text, rows
}

func TestTheTrustedBaseIsAsTheProofSays(t *testing.T) {
	packages := readPackages(t)
	text, rows := readSection(t, "proof.md", "What you must trust")
	trusted, lines := linked(packages, "internal/check"), 0
	if listed := slices.Sorted(slices.Values(slices.Concat(rows...))); !slices.Equal(listed, trusted) {
		t.Errorf("proof.md lists %v, and the checker links %v", listed, trusted)
	}
	for _, name := range trusted {
		lines += packages[name].lines
		for _, imported := range packages[name].foreign {
			if host, _, _ := strings.Cut(imported, "/"); strings.Contains(host, ".") || imported == "unsafe" {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
	figure := regexp.MustCompile(`fewer than ([\d,]+) lines`).FindStringSubmatch(text)
	if figure == nil {
		t.Fatal("proof.md gives no number of lines")
	}
	if stated, _ := strconv.Atoi(strings.ReplaceAll(figure[1], ",", "")); lines >= stated || lines < stated*9/10 {
		t.Errorf("proof.md says fewer than %d lines, and there are %d", stated, lines)
	}
}

func TestImportsRunOneWay(t *testing.T) {
	packages, depths := readPackages(t), map[string]int{}
	_, rows := readSection(t, "architecture.md", "Go")
	for depth, names := range rows {
		for _, name := range names {
			depths[name] = depth
			if _, err := os.Stat("../../" + name); err != nil {
				t.Errorf("architecture.md lists %s, which is not there", name)
			}
		}
	}
	depthOf := func(name string) int {
		for folder := name; folder != "."; folder = path.Dir(folder) {
			if depth, ok := depths[folder]; ok {
				return depth
			}
		}
		t.Fatalf("architecture.md has no row for %s", name)
		return 0
	}
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		depth := depthOf(name)
		for _, imported := range packages[name].own {
			if depthOf(imported) < depth {
				t.Errorf("%s imports %s, which is in a row above it", name, imported)
			}
		}
		for _, imported := range packages[name].foreign {
			if (imported == "syscall/js" || strings.Contains(imported, "/ebiten/")) &&
				!strings.HasPrefix(name, "wasm/") {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
	for _, name := range linked(packages, "engine/proof") {
		if slices.Contains([]string{"sdp", "internal/sparsity", "internal/relax", "internal/exact"}, name) {
			t.Errorf("engine/proof links %s", name)
		}
	}
}
