package main

import (
	"errors"
	"flag"
	"fmt"
	"io"

	"corral/internal/locate"
	"corral/internal/result"
)

var locateCommand = command{
	name: "locate", operand: "RESULT POINTS",
	summary: "say of each state in a CSV file: in, out or unknown",
	help: `
Proves the result file RESULT again, and prints one line for each row of the CSV file POINTS, whose
header names the states. "in" and "out" say that the state is proved to be in the set that the
problem asks for, or not to be. The exit status is 1 if the result does not hold.

  corral locate result.json points.csv`,
	define: func(flags *flag.FlagSet) action {
		return func(c *console, path string) error { return locatePoints(c, path, flags.Arg(1)) }
	},
}

// mostTableBytes is about two million points in the plane.
const mostTableBytes = 64 << 20

func locatePoints(c *console, path, tablePath string) error {
	if path == "-" && tablePath == "-" {
		return errors.New("only one of RESULT and POINTS can be standard input")
	}
	table, err := c.readAll(tablePath, mostTableBytes+1)
	if err != nil {
		return err
	} else if len(table) > mostTableBytes {
		return fmt.Errorf("cannot read %s: it is larger than the limit of %d MiB", displayName(tablePath),
			mostTableBytes>>20)
	}
	proved, err := c.readProved(path)
	if err != nil {
		return err
	}
	claim, _, err := result.ClaimOf(proved)
	if err != nil {
		return err
	}
	locator, err := locate.New(claim)
	if err != nil {
		return err
	}
	rows, err := locate.ReadTable(table, locator.States())
	if err != nil {
		return fileError("read", tablePath, err)
	}
	return writeBuffered(c.out, func(w io.Writer) error {
		for _, row := range rows {
			fmt.Fprintln(w, locator.Locate(row))
		}
		return nil
	})
}
