package paper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"time"

	"corral/internal/cmd/bench/measure"
	"corral/internal/cmd/bench/report"
	"corral/internal/decimal"
	"corral/sdp"
)

// Options say which entries are solved, and what becomes of the tables.
type Options struct {
	Only   *regexp.Regexp // matches the names of the entries to solve
	Limit  time.Duration  // on the estimate of one entry
	Budget time.Duration  // on all solves together; 0 for none
	Fresh  bool           // solves again what another build of the command has solved
	List   bool           // prints the entries, and solves none
	Write  bool           // rewrites the page and its figures
}

// Run solves the entries that the cache lacks, cheapest first, and prints the tables.
// If the context ends during the solves, the tables have what was finished.
func Run(ctx context.Context, options Options) error {
	command, err := os.ReadFile(measure.Corral)
	if err != nil {
		return err
	}
	b, build := newBook(), digest(command)
	var chosen []*entry
	for _, e := range b.entries() {
		if e.load(); options.Fresh && options.Only.MatchString(e.Name) && e.record != nil && e.record.Build != build {
			e.record = nil
		}
		if e.record == nil || options.List {
			if e.plan, err = e.Plan(ctx); e.unlessRefused(err) != nil {
				return err
			}
		}
		if options.Only.MatchString(e.Name) {
			chosen = append(chosen, e)
		}
	}
	slices.SortStableFunc(chosen, func(a, b *entry) int { return cmp.Compare(a.plan.Seconds, b.plan.Seconds) })
	if options.List {
		fmt.Print(list(chosen, options.Limit))
		return nil
	}
	err = solveAll(ctx, chosen, options, build)
	if slices.ContainsFunc(b.entries(), func(e *entry) bool { return e.record != nil && e.record.Build != build }) {
		log.Print("some entries come from another build of Corral: -fresh solves them again")
	}
	return errors.Join(err, b.publish(options.Write))
}

// unlessRefused notes a refusal in the entry, and returns any other error.
func (e *entry) unlessRefused(err error) error {
	if refusal, ok := errors.AsType[measure.Refusal](err); ok {
		log.Print(refusal)
		e.refusal = refusal
		return nil
	}
	return err
}

func (e *entry) isDue(limit time.Duration) bool {
	return e.record == nil && e.refusal == nil && e.plan.Seconds <= limit.Seconds()
}

// solveAll goes on after an entry whose process dies, and returns all such failures.
func solveAll(ctx context.Context, entries []*entry, options Options, build string) (failures error) {
	if options.Budget > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, options.Budget)
		defer cancel()
	}
	for _, e := range entries {
		if !e.isDue(options.Limit) {
			continue
		}
		solve, err := e.BestSolve(ctx)
		// Ctrl-C reaches the command too, which may answer before the context ends.
		if ctx.Err() != nil || solve.Result.Solver.Status == string(sdp.Stopped) {
			log.Printf("stopped at %s; the same command goes on from there", e.Name)
			break
		}
		if err != nil {
			failures = errors.Join(failures, e.unlessRefused(err))
			continue
		}
		log.Printf("%s: %s in %s (estimate %s)", e.Name, solve.Bound(6), solve.Time(), decimal.Seconds(e.plan.Seconds))
		e.record = &record{solve, build, measure.Machine(), time.Now().UTC().Format(time.DateOnly)}
		if err := e.save(); err != nil {
			return err
		}
	}
	return failures
}

func list(entries []*entry, limit time.Duration) report.Table {
	table, total := report.Table{{"Entry", "Rows", "Largest block", "Memory", "Estimate", "Running total"}}, 0.0
	for _, e := range entries {
		state := "left out"
		switch {
		case e.refusal != nil:
			table.Add(e.Name, "refused")
			continue
		case e.record != nil:
			state = "done in " + e.record.Time()
		case e.isDue(limit):
			total += e.plan.Seconds
			state = decimal.Seconds(total)
		}
		table.Add(
			e.Name,
			e.plan.Size.Rows,
			e.largestBlock(),
			decimal.Bytes(e.plan.Bytes),
			decimal.Seconds(e.plan.Seconds),
			state,
		)
	}
	return table
}
