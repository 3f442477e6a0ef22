// Package examples holds the gallery. Each example is a plain problem file,
// whose last comments say what to notice and where it comes from.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.txt
var files embed.FS

// contents orders the files. The page opens with the first.
var contents = []struct{ group, names string }{
	{"Invariant sets", "vanderpol vanderpol-reversed predator-prey pendulum power-network julia double-integrator"},
	{"Stability, basins, safety and cycles", "vanderpol-basin double-well lyapunov barrier limit-cycle"},
	{"Functions and uncertainty", "toggle-switch first-swing saturation uncertain-oscillator"},
	{"Attractors and attraction", "lorenz-attractor henon vanderpol-attractor vanderpol-attraction double-integrator-target"},
	{"Extreme values and means", "transient-growth lorenz-mean amplitude camel"},
	{"Many states", "oscillator-chain cubic-chain"},
	{"A tour of the paper", "tour-1 tour-2 tour-3 tour-4 tour-5"},
	{"More from the paper", "table-2 extended-lorenz quadratic-form burgers"},
}

// An Example is one problem of the gallery.
type Example struct {
	Name   string // of its file, without ".txt"
	Title  string
	Group  string
	Notice string // what to notice
	Source string
	Tab    string // the tab of the page to open; set exactly for the stops of the guided tour
	View   string // JSON for that tab's entry in the view, if it needs one
	Text   string // the problem, without the comments that gave the fields above
}

// All returns the examples in the order of the gallery.
func All() []Example {
	var all []Example
	for _, section := range contents {
		for name := range strings.FieldsSeq(section.names) {
			all = append(all, read(name, section.group))
		}
	}
	return all
}

func read(name, group string) Example {
	data, err := files.ReadFile(name + ".txt")
	if err != nil {
		panic(err)
	}
	file := strings.ReplaceAll(string(data), "\r\n", "\n")
	field := func(label string) string {
		_, rest, _ := strings.Cut("\n"+file, "\n"+label+": ")
		value, _, _ := strings.Cut(rest, "\n")
		return value
	}
	text, _, _ := strings.Cut(file, "\n# Notice: ")
	return Example{name, field("title"), group, field("# Notice"), field("# Source"), field("# Tab"), field("# View"), text}
}
