// Corral proves bounds on what a dynamical system can do. See "corral --help".
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"corral/engine"
)

const version = "0.2.0"

// A command is one verb of the program.
type command struct {
	name    string
	operand string // such as "FILE"; in square brackets if it may be left out
	summary string // one line, for the list of commands
	help    string // what --help adds to the summary
	// define declares the flags, and returns what runs once they are parsed.
	define func(flags *flag.FlagSet) action
}

// An action carries out a command. An error ends the program with exitBadInput, unless it is an exit.
type action func(c *console, operand string) error

var commands = []command{
	solveCommand,
	blocksCommand,
	readCommand,
	checkCommand,
	locateCommand,
	convertCommand,
	sweepCommand,
	exportCommand,
	sdpCommand,
	linkCommand,
	pageCommand,
	serveCommand,
}

// An exit is the error of a command that has already said all there is to say.
type exit int

const (
	exitNoBound  exit = 1 // also a result that does not hold, and a bug
	exitBadInput exit = 2
)

func (code exit) Error() string { return fmt.Sprint("exit status ", int(code)) }

func main() {
	// Near the end of memory, collect garbage instead of letting the heap double.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(availableMemory(os.DirFS("/")), leastMemoryLimit)))
	os.Exit(run(newConsole(), os.Args[1:]))
}

// run carries out a command line, and returns the exit status.
func run(c *console, args []string) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			c.warn("corral: internal error: %v", cause)
			c.warn("This is a bug in Corral. Please report it, with the input and the command line.")
			status = int(exitNoBound)
		}
	}()
	out := &watchedWriter{Writer: c.out}
	c.out = out
	err := dispatch(c, args)
	err = cmp.Or(err, out.err)
	if code, ok := errors.AsType[exit](err); ok {
		return int(code)
	}
	if err != nil {
		c.warn("corral: %v", err)
		return int(exitBadInput)
	}
	return 0
}

func dispatch(c *console, args []string) error {
	if len(args) == 0 {
		printOverview(c.err)
		return exitBadInput
	}
	if slices.Contains([]string{"help", "--help", "-help", "-h"}, args[0]) {
		if len(args) == 1 {
			printOverview(c.out)
			return nil
		}
		args = []string{args[1], "--help"}
	}
	if slices.Contains([]string{"version", "--version", "-version"}, args[0]) {
		c.say("corral %s, which writes result format %d", version, engine.Format)
		return nil
	}
	at := slices.IndexFunc(commands, func(cmd command) bool { return cmd.name == args[0] })
	if at < 0 {
		if _, err := os.Stat(args[0]); err == nil {
			return fmt.Errorf("%q is not a command. Try \"corral solve %s\"", args[0], args[0])
		}
		return fmt.Errorf("%q is not a command. See \"corral --help\"", args[0])
	}
	return commands[at].run(c, args[1:])
}

func (cmd command) run(c *console, args []string) error {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := cmd.define(flags)
	operands, err := parseAnywhere(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		cmd.printHelp(c.out, flags)
		return nil
	case err != nil:
	case len(operands) == len(strings.Fields(cmd.operand)):
		// The action finds any further operands among the flags' arguments.
		if err = flags.Parse(append([]string{"--"}, operands...)); err == nil {
			return act(c, operands[0])
		}
	case strings.Contains(cmd.operand, " "):
		err = fmt.Errorf("%s takes %s, and got %q", cmd.name, cmd.operand, operands)
	case len(operands) > 1:
		err = fmt.Errorf("%s takes one %s, and got %q", cmd.name, strings.Trim(cmd.operand, "[]"), operands)
	case strings.HasPrefix(cmd.operand, "["):
		return act(c, "")
	default:
		err = fmt.Errorf("%s needs a %s", cmd.name, cmd.operand)
	}
	return fmt.Errorf("%w. See \"corral %s --help\"", err, cmd.name)
}

// parseAnywhere parses flags that stand before or after the operands, up to "--".
func parseAnywhere(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}

// A list is a flag that may be given many times.
type list []string

func (l *list) String() string { return strings.Join(*l, " ") }

func (l *list) Set(value string) error {
	*l = append(*l, value)
	return nil
}
