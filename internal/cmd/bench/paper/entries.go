// Package paper computes the tables and figures of the paper that Corral implements, for docs/paper.md.
package paper

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"corral/engine"
	"corral/internal/cmd/bench/measure"
)

// An entry is one solve of a table.
type entry struct {
	measure.Case
	printedBound, printedSeconds string // "-" where the paper has none

	plan    engine.Plan
	refusal error   // why there is no plan, or no room for the solve
	record  *record // nil until it is solved
}

// A mode is a column of a table.
type mode struct {
	heading string
	set     []string
}

var (
	term       = mode{"`term`", []string{"sparsity=term"}}
	termTwice  = mode{"`term`, s = 2", []string{"sparsity=term", "steps=2,1"}}
	smallest   = mode{"`term`, `smallest`", []string{"sparsity=term", "chordal=smallest"}}
	symmetry   = mode{"`symmetry`", []string{"sparsity=symmetry"}}
	dense      = mode{"`dense`", []string{"sparsity=dense"}}
	cliques    = mode{"`cliques`", []string{"sparsity=cliques"}}
	subsystems = mode{"`subsystems`", []string{"sparsity=subsystems"}}
)

// A grid is a table of the paper, with an entry for each row and mode.
type grid struct {
	section, heading string
	modes            []mode
	rows             []row
}

type row struct {
	label   string
	entries []*entry
}

func (g *grid) add(label any, c measure.Case, printed string) {
	r, figures := row{label: fmt.Sprint(label)}, strings.Fields(printed)
	for i, m := range g.modes {
		r.entries = append(
			r.entries,
			&entry{Case: c.With(m.set...), printedBound: figures[2*i], printedSeconds: figures[2*i+1]},
		)
	}
	g.rows = append(g.rows, r)
}

// A book holds every table.
type book struct {
	tables          []*grid // I to III
	random, burgers *grid
}

func newBook() *book {
	b := &book{
		tables: []*grid{
			systemTable("table-1", measure.CubicA(), term, printedTable1),
			systemTable("table-2", measure.CubicB(), term, printedTable2),
			systemTable("table-3", measure.Lorenz5(), termTwice, printedTable3),
		},
		random:  &grid{section: "random", heading: "n, degree", modes: []mode{term, symmetry, dense}},
		burgers: &grid{section: "burgers", heading: "Φ₀", modes: []mode{smallest, term, symmetry, dense}},
	}
	for _, n := range randomStates() {
		for _, printed := range printedRandom[n] {
			b.random.add(fmt.Sprint(n, ", ", printed.degree), randomModel(n).AtDegree(printed.degree), printed.figures)
		}
	}
	for i, printed := range printedBurgers {
		b.burgers.add(phi0(i), measure.Burgers().With(fmt.Sprint("phi0=", phi0(i))), printed)
	}
	return b
}

func randomStates() []int { return slices.Sorted(maps.Keys(printedRandom)) }

// phi0 is the initial enstrophy in a row of the Burgers table.
func phi0(row int) float64 { return 1000 * float64(row+1) }

func systemTable(section string, system measure.Case, sparse mode, rows []printedRow) *grid {
	g := &grid{section: section, heading: "Degree", modes: []mode{sparse, symmetry, dense, cliques, subsystems}}
	for _, printed := range rows {
		g.add(printed.degree, system.AtDegree(printed.degree), printed.figures)
	}
	return g
}

func (b *book) entries() (all []*entry) {
	for _, g := range append(slices.Clone(b.tables), b.random, b.burgers) {
		for _, r := range g.rows {
			all = append(all, r.entries...)
		}
	}
	return all
}
