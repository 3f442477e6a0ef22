package main

import (
	"flag"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func printOverview(w io.Writer) {
	fmt.Fprint(w, "Corral proves bounds on what a dynamical system can do.\n\nUsage:\n")
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for _, cmd := range commands {
		fmt.Fprintf(table, "  corral %s %s\t%s\n", cmd.name, cmd.operand, cmd.summary)
	}
	table.Flush()
	fmt.Fprint(w, `
A problem is a text file such as this. Give - as FILE to read standard input.

  x' = 2y
  y' = -0.8x - 10(x^2 - 0.21) y
  x, y in [-1.1, 1.1]
  find: invariant

The exit status is 0 for a proved answer, 1 for none, and 2 for bad input.
"corral COMMAND --help" describes one command, and "corral --version" gives the release.
`)
}

func (cmd command) printHelp(w io.Writer, flags *flag.FlagSet) {
	fmt.Fprintf(w, "Usage: corral %s %s [FLAG]...\n\n%s\n\n", cmd.name, cmd.operand, strings.TrimSpace(cmd.help))
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		fmt.Fprintf(table, "  --%s %s\t%s\n", f.Name, value, usage)
	})
	fmt.Fprintln(table, "  --help\tshow this")
	table.Flush()
}
