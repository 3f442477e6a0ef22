package main

import (
	"errors"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"corral/internal/cmd/bench/measure"
)

// shared is an optional folder of reference cases and public test problems, beside the project's.
const shared = "../shared"

const noCase = skip("no case matches -only")

func vanDerPol() measure.Case { return measure.Example("vanderpol", "vanderpol") }

// wants reports whether a case is to run, and if so shows it as progress.
func (b *bench) wants(name string) bool {
	if !b.only.MatchString(name) {
		return false
	}
	log.Print("  ", name)
	return true
}

// A solved case has its name beside its best native run.
type solved struct {
	measure.Case
	measure.Solve
}

// solveAll solves the cases that are wanted.
func (b *bench) solveAll(cases ...measure.Case) (all []solved, err error) {
	for _, c := range cases {
		if b.wants(c.Name) {
			solve, err := c.BestSolve(b.ctx)
			if err != nil {
				return nil, err
			}
			all = append(all, solved{c, solve})
		}
	}
	if len(all) == 0 {
		return nil, noCase
	}
	return all, nil
}

// rowsOf splits a table of tab-separated values that have at least so many columns, and drops its heading.
func rowsOf(text string, columns int) (rows [][]string) {
	for line := range strings.Lines(text) {
		if cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); len(cells) >= columns {
			rows = append(rows, cells)
		}
	}
	return rows[min(1, len(rows)):]
}

// referenceCases returns one group of a folder's expected.tsv, or the stand-ins if there is no such file.
func referenceCases(folder, group string, standIns []measure.Case) (cases []measure.Case, err error) {
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if errors.Is(err, fs.ErrNotExist) {
		return standIns, nil
	}
	for _, row := range rowsOf(string(table), 3) {
		if row[0] != group {
			continue
		}
		text, err := os.ReadFile(filepath.Join(folder, row[1]))
		if err != nil {
			return nil, err
		}
		settings := slices.DeleteFunc(strings.Fields(row[2]), func(setting string) bool { return setting == "-" })
		cases = append(
			cases,
			measure.Case{Name: strings.TrimSuffix(filepath.Base(row[1]), ".txt"), Text: string(text)}.With(settings...),
		)
	}
	return cases, err
}
