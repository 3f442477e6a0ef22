//go:build !js

package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"corral/internal/link"
)

// released returns the rows of a table of what the released version stored.
func released(t *testing.T, table string) (rows [][]string) {
	for line := range strings.Lines(contents(t, "../../engine/testdata/released/"+table)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	if len(rows) < 2 {
		t.Fatalf("%s is empty", table)
	}
	return rows[1:]
}

func TestEveryReleasedResultOpens(t *testing.T) {
	for _, row := range released(t, "results.tsv") {
		t.Run(row[0], func(t *testing.T) {
			path := "../../engine/testdata/released/" + row[0]
			status, _ := strconv.Atoi(row[1])
			corral("", "check", path).expect(t, status)
			r, err := testConsole("", nil, nil).readResult(path)
			if err != nil {
				t.Fatal(err)
			}
			if want, _ := strconv.ParseFloat(row[2], 64); (r.Bound == nil) != (row[2] == "-") ||
				r.Bound != nil && *r.Bound != want {
				t.Errorf("the bound is %s", r.Digits(17))
			}
			var migrated strings.Builder
			if err := r.Write(&migrated); err != nil {
				t.Fatal(err)
			}
			corral(migrated.String(), "check", "-").expect(t, status)
			if row[0] != "misread.json" {
				corral("", "convert", path, "--to", "svg").expect(t, 0, "<svg")
			} else {
				corral("", "check", path).expect(t, 1, "another system than its text describes")
			}
		})
	}
}

func TestEveryReleasedLinkGivesItsBound(t *testing.T) {
	for _, row := range released(t, "links.tsv") {
		_, code, _ := strings.Cut(row[len(row)-2], link.Marker)
		content, err := link.Unpack(code)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := corral(content.Text, "solve", "-", "--json", "--no-estimates").expect(t, 0).json(t)["bound"].(float64)
		if want, _ := strconv.ParseFloat(row[len(row)-1], 64); !(got-want < 1e-4*want && want-got < 1e-4*want) {
			t.Errorf("%s gives %v, and gave %v", content.Text, got, want)
		}
	}
}

func TestVersion(t *testing.T) { corral("", "--version").expect(t, 0, "corral "+version, "format 2") }

func TestReadPrintsAProblemThatReadsTheSame(t *testing.T) {
	canonical := corral(cubic, "read", "-", "--set", "a=1/3").expect(t, 0, "x' = -1/3*x + x^3", "find: invariant").out
	if again := corral(canonical, "read", "-").expect(t, 0).out; again != canonical {
		t.Errorf("%s reads as %s", canonical, again)
	}
}

func TestLocateAndConvertCheckFirst(t *testing.T) {
	t.Chdir(t.TempDir())
	corral(cubic, "solve", "-", "--set", "effort=0.5", "--out", "r.json").expect(t, 0, "The length is between", "inner")
	if o := corral("x\n0.4\n0.5\n-0.6\n7\n", "locate", "r.json", "-").expect(t, 0); o.out != "in\nunknown\nout\nout\n" {
		t.Errorf("got %q", o.out)
	}
	corral("y\n1\n", "locate", "r.json", "-").expect(t, 2, "names each state: x")
	corral("", "locate", "r.json").expect(t, 2, "takes RESULT POINTS")
	corral("", "convert", "r.json").expect(t, 2, "needs --to")
	for format, part := range map[string]string{
		"python": "def in_inner(x)", "julia": "in_outer(x) =", "matlab": "function [in_outer, in_inner,", "latex": `\begin{theorem}`,
		"tikz": `\begin{tikzpicture}`, "svg": "inner set", "csv": "x,inside,inner", "bibtex": "@misc",
	} {
		corral("", "convert", "r.json", "--to", format).expect(t, 0, part)
	}
	save(t, "r.json", strings.Replace(contents(t, "r.json"), `"inner": 0.`, `"inner": 1.`, 1))
	corral("x\n0\n", "locate", "r.json", "-").expect(t, 1, "differ in the inner bound")
	corral("", "convert", "r.json", "--to", "latex").expect(t, 1, "not proved")
}

func TestCheckShowsTheReadersNoticesAndNoUncheckedWarning(t *testing.T) {
	const text = "f = @(t,x) [x(1)*(1/4 - x(1)^2); -x(2)];\nx in [-1, 0.4]\nfind: attractor\ndegree: 4"
	solved := corral(text, "solve", "-", "--json").expect(t, 0, "trajectories leave X")
	if o := corral(solved.out, "check", "-").expect(t, 0, "is read as the derivatives"); strings.Contains(o.out,
		"leave X") {
		t.Error(o.out)
	}
}

func TestAnOutputNeverReplacesAnInputOrAnotherOutput(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	save(t, "p.txt", cubic)
	input, err := os.Open("p.txt")
	if err != nil {
		t.Fatal(err)
	}
	defer input.Close()
	var printed strings.Builder
	c := testConsole("", &printed, &printed)
	if c.in = input; run(c, []string{"solve", "-", "--out", "p.txt"}) != 2 || contents(t, "p.txt") != cubic {
		t.Errorf("standard input was overwritten: %s", &printed)
	}
	others := []string{filepath.Join(folder, "a.json")}
	if os.Symlink(".", "here") == nil && os.Symlink("a.json", "alias") == nil {
		others = append(others, "here/a.json", "alias")
	}
	for _, other := range others {
		corral("", "solve", "p.txt", "--out", "a.json", "--svg", other).expect(t, 2, "the same file")
	}
}
