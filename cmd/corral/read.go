package main

import (
	"flag"
	"io"

	"corral/internal/notation"
)

var readCommand = command{
	name: "read", operand: "FILE",
	summary: "print the canonical text: what Corral understood",
	help: `
Prints the problem in FILE as a proof reads it: expanded, exact, and with one statement on each
line. It is itself a problem. Settings that only steer the search are left out.`,
	define: func(flags *flag.FlagSet) action {
		options := problemFlags(flags)
		return func(c *console, path string) error {
			text, err := c.readProblem(path)
			if err != nil {
				return err
			}
			p, err := notation.Parse(text, options.Set...)
			if err != nil {
				return c.explain(path, err)
			}
			c.place(path, "note: ", p.Notices)
			_, err = io.WriteString(c.out, p.Canonical())
			return err
		}
	},
}
