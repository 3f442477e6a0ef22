// Command bench measures Corral beside its peers, and computes the paper's tables.
// It is run by "./build.sh bench", from the project's root and after a build.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/paper"
	"corral/internal/cmd/bench/report"
)

const document = "docs/benchmarks.md"

// A part returns the Markdown of the section that has its name.
type part struct {
	name, summary string
	run           func(*bench) (string, error)
}

var (
	defaultParts = []part{
		{"sets", "inner, simulated and outer volumes of the examples, beside the paper's relaxation", (*bench).sets},
		{"search", "the time of a search in the plane, natively and in Chromium", (*bench).search},
		{"baseline", "five relaxations, natively and in Chromium, beside CSDP and SDPA", (*bench).baseline},
		{"proof", "the proof's share of the time, and the memory, on the core cases", (*bench).proof},
		{"sdplib", "corral sdp on SDPLIB, beside CSDP and SDPA", (*bench).sdplib},
		{"estimate", "the estimate of corral blocks, and growth with the rows", (*bench).estimate},
		{"chain", "a chain of 10 to 100 states", (*bench).chain},
		{"burgers", "Burgers' equation in term mode, beside CSDP and SDPA", (*bench).burgers},
		{"page", "long tasks, a slider, idle frames and memory, on the page", (*bench).page},
		{"kernels", "the matrix product beside gonum and OpenBLAS", (*bench).kernels},
	}
	allParts = append(defaultParts, part{"large", "a large problem in Chromium", (*bench).large})
)

// A bench is what the parts of one run share.
type bench struct {
	ctx      context.Context
	only     *regexp.Regexp
	patience float64
	scratch  string // a folder for SDPA files
}

// A skip says why a part cannot run here, which is no failure.
type skip string

func (s skip) Error() string { return string(s) }

func usage() {
	fmt.Fprintln(os.Stderr, "Usage: ./build.sh bench [PART]... [FLAG]...\n\nWith no part, all run but large and paper.")
	for _, p := range append(allParts, part{name: "paper", summary: "the paper's tables and figures, for docs/paper.md"}) {
		fmt.Fprintf(os.Stderr, "  %-9s %s\n", p.name, p.summary)
	}
	fmt.Fprintln(os.Stderr, "\nFlags:")
	flag.PrintDefaults()
}

func main() {
	log.SetFlags(0)
	flag.Usage = usage
	options := paper.Options{Only: regexp.MustCompile("")}
	flag.BoolVar(&options.Write, "write", false, "rewrite the tables of the parts in docs/")
	flag.Func("only", "run only the cases whose names match this `pattern`", func(pattern string) (err error) {
		options.Only, err = regexp.Compile(pattern)
		return err
	})
	flag.BoolVar(&measure.CPUTime, "cpu", false, "count CPU time on one thread, for a busy machine; leaves out Chromium")
	patience := flag.Float64("patience", 3, "burgers: end a peer's run after this many times Corral's time")
	flag.BoolVar(&options.List, "list", false, "paper: print the entries and their estimates, and solve none")
	flag.DurationVar(&options.Limit, "limit", 20*time.Minute, "paper: leave out an entry that is estimated to take longer")
	flag.DurationVar(&options.Budget, "budget", 0, "paper: stop solving after this long")
	flag.BoolVar(&options.Fresh, "fresh", false, "paper: solve again what another build of Corral has solved")
	var names []string
	for flag.Parse(); flag.NArg() > 0; flag.CommandLine.Parse(flag.Args()[1:]) {
		names = append(names, flag.Arg(0))
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if slices.Equal(names, []string{"paper"}) {
		err = paper.Run(ctx, options)
	} else {
		err = (&bench{ctx: ctx, only: options.Only, patience: *patience}).run(names, options.Write)
	}
	if stop(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func choose(names []string) (parts []part, err error) {
	if len(names) == 0 {
		return defaultParts, nil
	}
	for _, name := range names {
		at := slices.IndexFunc(allParts, func(p part) bool { return p.name == name })
		if name == "paper" {
			return nil, errors.New("paper runs alone")
		} else if at < 0 {
			return nil, fmt.Errorf("there is no part named %q: -help lists them", name)
		}
		parts = append(parts, allParts[at])
	}
	return parts, nil
}

// run goes on after a part that fails, and keeps the section of one that is skipped.
func (b *bench) run(names []string, write bool) error {
	parts, err := choose(names)
	if err != nil {
		return err
	}
	if write && b.only.String() != "" {
		return errors.New("-write needs every case of a part, so it cannot go with -only")
	}
	if b.scratch, err = os.MkdirTemp("", "corral-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	machine := describeMachine()
	fmt.Println(machine)
	var failures []error
	for _, p := range parts {
		fmt.Printf("\n## %s\n\n", p.name)
		began := time.Now()
		section, err := p.run(b)
		if b.ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if reason, skipped := errors.AsType[skip](err); skipped {
			fmt.Printf("Skipped: %s.\n", reason)
			continue
		}
		fmt.Print(section)
		if err == nil && write {
			err = record(p.name, section, machine)
		}
		if err != nil {
			fmt.Println("Failed:", err)
			failures = append(failures, fmt.Errorf("%s: %w", p.name, err))
		}
		log.Printf("\n%s took %.0f s", p.name, time.Since(began).Seconds())
	}
	return errors.Join(failures...)
}

// record writes a part's section, and the summary of all.
func record(name, section, machine string) error {
	clock := "wall time"
	if measure.CPUTime {
		clock = "CPU time on one thread"
	}
	section += fmt.Sprintf("\nRun on %s. Any time is %s.\n", time.Now().UTC().Format(time.DateOnly), clock)
	if err := errors.Join(report.Rewrite(document, name, section), report.Rewrite(document, "machine", machine)); err != nil {
		return err
	}
	page, err := os.ReadFile(document)
	if err != nil {
		return err
	}
	summary := report.Table{{"Part", "Target", "Measured", "Met"}}
	for _, p := range allParts {
		if target := report.FirstTarget(string(page), p.name); target != nil {
			summary = append(summary, append([]string{fmt.Sprintf("[%[1]s](#%[1]s)", p.name)}, target...))
		}
	}
	return report.Rewrite(document, "summary", summary.String())
}

func describeMachine() string {
	programs := []string{measure.Machine(), measure.ChromiumVersion(), measure.CSDP.Version(), measure.SDPA.Version()}
	programs = slices.DeleteFunc(programs, func(version string) bool { return version == "" })
	return "Measured with " + strings.Join(programs, ", ") + "."
}
