// Package export writes a result for other tools: LaTeX, Python, Julia, MATLAB and BibTeX.
//
// It repeats the status of the result that it is given, so check a stranger's result first.
package export

import (
	"errors"
	"fmt"
	"strings"

	"corral/internal/escape"
	"corral/internal/result"
)

// A Format is a kind of file that a result can be written as.
type Format string

const (
	LaTeX  Format = "latex"  // the theorem and its polynomials
	Python Format = "python" // the polynomials as functions of the states
	Julia  Format = "julia"
	MATLAB Format = "matlab"
	BibTeX Format = "bibtex"
)

// A File is an export, with the name to save it under.
type File struct {
	Name, Text string
}

// The names are ones that each language can import or call.
var printers = map[Format]struct {
	name  string
	print func(*answer) string
}{
	LaTeX:  {"corral-theorem.tex", latex},
	Python: {"corral_functions.py", python},
	Julia:  {"corral_functions.jl", julia},
	MATLAB: {matlabName + ".m", matlab},
}

// Write returns the result in one format. The link, which may be empty, is for the citation.
func Write(r *result.Result, format Format, link string) (File, error) {
	if format == BibTeX {
		return File{"corral.bib", bibTeX(r.Title, link)}, nil
	}
	printer, ok := printers[format]
	if !ok {
		return File{}, fmt.Errorf("there is no export format %q", format)
	}
	a, err := newAnswer(r)
	if err != nil {
		return File{}, err
	}
	if len(a.functions) == 0 && format != LaTeX {
		return File{}, errors.New("this result has no function to export, but only a bound or a verdict")
	}
	return File{printer.name, printer.print(a)}, nil
}

const paper = `@article{wang2023exploiting,
  author  = {Wang, Jie and Schlosser, Corbinian and Korda, Milan and Magron, Victor},
  title   = {Exploiting Term Sparsity in Moment-{SOS} Hierarchy for Dynamical Systems},
  journal = {IEEE Transactions on Automatic Control},
  volume  = {68},
  number  = {12},
  year    = {2023},
}
`

var urlInBraces = strings.NewReplacer("{", "%7B", "}", "%7D", `\`, "%5C", "^", "%5E", " ", "%20")

// bibTeX cites the method and the result.
func bibTeX(title, link string) string {
	if title == "" {
		title = "A bound for a dynamical system"
	}
	entry := "@misc{corral-result,\n  key     = {Corral},\n  title   = {{" + escape.TeX(title) + "}},\n" +
		"  note    = {Computed with Corral},\n"
	if link != "" {
		entry += "  url     = {" + urlInBraces.Replace(escape.Line(link)) + "},\n"
	}
	return paper + "\n" + entry + "}\n"
}
