package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"

	"corral/engine"
	"corral/internal/sweep"
)

var sweepCommand = command{
	name: "sweep", operand: "FILE",
	summary: "solve variants of a problem, and print a table",
	help: `
Solves the problem in FILE for each value of a key or a parameter, cheapest first. With no --over
it compares the modes term, symmetry and dense. Each variant is one relaxation, unless an effort
is given. Ctrl-C prints the table so far.

  corral sweep cubic.txt --over degree=6..14 --over sparsity=term,symmetry --latex
  corral sweep cubic.txt --set sparsity=term --over steps=1/1,1/2,2/1
  corral sweep vanderpol.txt --over mu=2..10:0.5 --csv`,
	define: func(flags *flag.FlagSet) action {
		s := &sweeping{options: problemFlags(flags)}
		solverFlags(flags, s.options)
		const over = "vary a key or a parameter, as `key=values`: a,b,c or from..to or from..to:step; may be repeated"
		flags.Func("over", over, func(text string) error {
			axis, err := sweep.ParseAxis(text)
			s.axes = append(s.axes, axis)
			return err
		})
		flags.BoolVar(&s.asCSV, "csv", false, "print CSV")
		flags.BoolVar(&s.asLaTeX, "latex", false, "print a LaTeX tabular")
		flags.BoolVar(&s.asJSON, "json", false, "print JSON")
		return s.run
	},
}

// sweeping holds the flags of sweep.
type sweeping struct {
	options                *engine.Options
	axes                   []sweep.Axis
	asCSV, asLaTeX, asJSON bool
}

func (s *sweeping) run(c *console, path string) error {
	if s.asCSV && s.asLaTeX || s.asJSON && (s.asCSV || s.asLaTeX) {
		return errors.New("give only one of --csv, --latex and --json")
	}
	text, err := c.readProblem(path)
	if err != nil {
		return err
	}
	if s.axes == nil {
		s.axes = []sweep.Axis{sweep.Modes}
	}
	table, err := sweep.New(text, *s.options, s.axes...)
	if err != nil {
		return c.explain(path, err)
	}
	s.solve(c, table)
	if err := s.print(c, table); err != nil {
		return err
	}
	if !slices.ContainsFunc(table.Rows, func(row sweep.Row) bool { return row.Status == string(engine.Proved) }) {
		return exitNoBound
	}
	return nil
}

func (s *sweeping) solve(c *console, table *sweep.Table) {
	ctx, stop := c.interruptible()
	defer stop()
	ticker := c.newTicker()
	defer ticker.clear()
	order := table.CheapestFirst()
	for k := 0; k < len(order) && ctx.Err() == nil; k++ {
		row, progress := &table.Rows[order[k]], ticker.follow(ctx, fmt.Sprintf("%d/%d  ", k+1, len(order)))
		result, err := engine.Solve([]byte(row.Text),
			engine.Options{Threads: s.options.Threads, SkipEstimates: true, Progress: progress})
		if err != nil {
			row.Refuse(err)
		} else {
			row.Record(result)
		}
	}
}

func (s *sweeping) print(c *console, table *sweep.Table) error {
	format := table.Plain
	switch {
	case s.asJSON:
		return c.sayJSON(table)
	case s.asCSV:
		format = table.CSV
	case s.asLaTeX:
		format = table.LaTeX
	}
	_, err := io.WriteString(c.out, format())
	return err
}
