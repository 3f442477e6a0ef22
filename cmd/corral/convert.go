package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"corral/internal/draw/scene"
	"corral/internal/draw/svg"
	"corral/internal/draw/tikz"
	"corral/internal/export"
	"corral/internal/figure"
	"corral/internal/result"
)

var formats = []string{"python", "julia", "matlab", "latex", "tikz", "svg", "csv", "bibtex"}

var convertCommand = command{
	name: "convert", operand: "RESULT",
	summary: "print a result as code, LaTeX, a picture or a table",
	help: `
Prints the result file RESULT as the page exports it. A proved result is checked first, and the
exit status is 1 if it does not hold.

  corral convert result.json --to python > corral_functions.py`,
	define: func(flags *flag.FlagSet) action {
		to := flags.String("to", "", "the `FORMAT`: "+strings.Join(formats, ", "))
		return func(c *console, path string) error { return convert(c, path, strings.ToLower(*to)) }
	},
}

func convert(c *console, path, format string) error {
	if !slices.Contains(formats, format) {
		return fmt.Errorf("convert needs --to with one of %s", strings.Join(formats, ", "))
	}
	r, err := c.readResult(path)
	if err == nil && r.Status == result.Proved {
		r, err = c.prove(path, r)
	}
	if err != nil {
		return err
	}
	text, err := converted(r, format)
	if err == nil {
		_, err = io.WriteString(c.out, text)
	}
	return err
}

func converted(r *result.Result, format string) (string, error) {
	if !slices.Contains([]string{"svg", "tikz", "csv"}, format) {
		file, err := export.Write(r, export.Format(format), "")
		return file.Text, err
	}
	f, err := figure.New(r)
	switch {
	case err != nil:
		return "", err
	case format == "csv":
		return f.CSV(figure.View{}), nil
	case format == "tikz":
		return tikz.Render(f.Scene(figure.View{}), scene.Viewport{Width: 480, Height: 400}), nil
	}
	return svg.Render(f.Scene(figure.View{}), scene.Viewport{Width: 720, Height: 600, Titled: true}), nil
}
