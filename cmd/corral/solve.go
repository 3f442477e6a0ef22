package main

import (
	"errors"
	"flag"
	"io"

	"corral/engine"
)

var solveCommand = command{
	name: "solve", operand: "FILE",
	summary: "answer a problem, with a proof",
	help: `
Solves the problem in FILE, and proves the answer. Ctrl-C ends the search with the best that is
proved so far. The exit status is 0 for "proved", 1 for "failed", and 2 for bad input.

  corral solve vanderpol.txt --set degree=16 --set mu=5 --out result.json --svg set.svg`,
	define: func(flags *flag.FlagSet) action {
		s := solving{options: problemFlags(flags)}
		solverFlags(flags, s.options)
		flags.BoolVar(&s.asJSON, "json", false, "print the result file instead of a summary")
		flags.StringVar(&s.out, "out", "", "save the result in `FILE`, which \"corral check\" proves again")
		flags.StringVar(&s.svg, "svg", "", "save the picture in `FILE`")
		flags.StringVar(&s.solution, "solution", "",
			"do not solve: prove what CSDP or SDPA wrote to `OUT` for \"corral export\"")
		flags.BoolVar(&s.options.SkipEstimates, "no-estimates", false, "leave out the estimates from simulation")
		return s.run
	},
}

// solving holds the flags of solve.
type solving struct {
	options            *engine.Options
	asJSON             bool
	out, svg, solution string
}

func (s *solving) run(c *console, path string) error {
	text, err := c.readProblem(path)
	if err != nil {
		return err
	}
	if s.out != "" && s.svg != "" && isSameFile(s.out, s.svg) {
		return errors.New("--out and --svg name the same file")
	}
	for _, output := range []string{s.out, s.svg} {
		if output == "" {
			continue
		}
		if output == "-" {
			return errors.New(`--out and --svg need the name of a file, and not "-". --json prints the result`)
		}
		if err := c.checkWritable(output, path, s.solution); err != nil {
			return err
		}
	}
	result, err := s.answer(c, text)
	if err != nil {
		return c.explain(path, err)
	}
	c.place(path, "note: ", result.Notices)
	// Saving comes first, since a closed pipe on standard output ends the program.
	err = s.save(result)
	if s.asJSON {
		err = errors.Join(err, writeBuffered(c.out, result.Write))
	} else {
		err = errors.Join(err, c.summarise(result))
	}
	if err == nil && result.Status == engine.Failed {
		return exitNoBound
	}
	return err
}

func (s *solving) answer(c *console, text []byte) (*engine.Result, error) {
	if s.solution != "" {
		file, err := c.open(s.solution)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		result, err := engine.Import(text, file, *s.options)
		return result, c.explainSDPA(s.solution, err)
	}
	ctx, stop := c.interruptible()
	defer stop()
	ticker := c.newTicker()
	defer ticker.clear()
	if s.options.Progress = ticker.follow(ctx, ""); c.live {
		s.options.Improved = ticker.improved
	}
	return engine.Solve(text, *s.options)
}

func (s *solving) save(result *engine.Result) error {
	var saveResult, saveFigure error
	if s.out != "" {
		saveResult = writeFile(s.out, result.Write)
	}
	if s.svg != "" {
		saveFigure = writeFile(s.svg, func(w io.Writer) error {
			picture, err := converted(result, "svg")
			if err == nil {
				_, err = io.WriteString(w, picture)
			}
			return err
		})
	}
	return errors.Join(saveResult, saveFigure)
}
