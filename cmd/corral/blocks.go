package main

import (
	"flag"
	"fmt"
	"io"
	"os"

	"corral/engine"
	"corral/internal/decimal"
)

var blocksCommand = command{
	name: "blocks", operand: "FILE",
	summary: "show the block sizes and the cost estimate, without solving",
	help: `
Shows the Gram blocks of the problem in FILE, and about how much time and memory a solve would
take. "21 x4" is four blocks of size 21.

  corral blocks lorenz5.txt --set degree=12 --set sparsity=term`,
	define: func(flags *flag.FlagSet) action {
		options := problemFlags(flags)
		asJSON := flags.Bool("json", false, "print JSON")
		return func(c *console, path string) error {
			text, err := c.readProblem(path)
			if err != nil {
				return err
			}
			plan, err := engine.Inspect(text, *options)
			if err != nil {
				return c.explain(path, err)
			}
			c.place(path, "note: ", plan.Notices)
			if *asJSON {
				return c.sayJSON(plan)
			}
			c.describeSize(plan.Size)
			cost := fmt.Sprintf("about %s and %s", decimal.Seconds(plan.Seconds), decimal.Bytes(plan.Bytes))
			if free := float64(availableMemory(os.DirFS("/"))); plan.Bytes > free {
				cost += ", which is more than the " + decimal.Bytes(free) + " at hand"
			}
			c.field("estimate", cost)
			if plan.Effort > 0 {
				c.field("search",
					"this is only its first program, and it then spends an effort of "+decimal.Near(plan.Effort, 3))
			}
			return nil
		}
	},
}

var exportCommand = command{
	name: "export", operand: "FILE",
	summary: "print the semidefinite program in SDPA's sparse format",
	help: `
Prints the semidefinite program of the problem in FILE, for CSDP, SDPA or SDPARA. Give the same
FILE and --set to "corral solve --solution" to prove what they return.

  corral export big.txt > big.dat-s
  csdp big.dat-s big.sol
  corral solve big.txt --solution big.sol`,
	define: func(flags *flag.FlagSet) action {
		options := problemFlags(flags)
		return func(c *console, path string) error {
			text, err := c.readProblem(path)
			if err != nil {
				return err
			}
			options.Memory = availableMemory(os.DirFS("/"))
			return c.explain(path, writeBuffered(c.out,
				func(w io.Writer) error { return engine.Export(w, text, *options) }))
		}
	},
}
