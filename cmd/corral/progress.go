package main

import (
	"context"
	"fmt"
	"time"

	"corral/engine"
	"corral/internal/decimal"
)

// A ticker shows progress on one line of a terminal, and nothing elsewhere.
type ticker struct {
	c     *console
	last  time.Time
	shown bool
	best  string // what a search has proved so far
}

func (c *console) newTicker() *ticker { return &ticker{c: c, last: time.Now()} }

const clearLine = "\r\x1b[K"

// show replaces the line, no more often than can be read.
func (t *ticker) show(line string) {
	const interval = 100 * time.Millisecond
	if t.c.live && time.Since(t.last) >= interval {
		fmt.Fprint(t.c.err, clearLine, line)
		t.last, t.shown = time.Now(), true
	}
}

func (t *ticker) clear() {
	if t.shown {
		fmt.Fprint(t.c.err, clearLine)
		t.shown = false
	}
}

func (t *ticker) improved(r *engine.Result) {
	const digits = 4
	if t.best = r.Digits(digits); r.Inner != nil {
		t.best = decimal.Down(*r.Inner, digits) + " to " + t.best
	}
}

// follow returns a callback that shows each iteration after a prefix, and stops the solve once ctx ends.
func (t *ticker) follow(ctx context.Context, prefix string) func(engine.Progress) bool {
	return func(p engine.Progress) bool {
		line := prefix
		if p.Programs > 1 {
			line += fmt.Sprintf("part %d/%d  ", p.Program, p.Programs)
		}
		line += fmt.Sprintf("step %d  gap %.0e  residual %.0e  ", p.Iteration, p.Gap,
			max(p.PrimalResidual, p.DualResidual))
		if t.best != "" {
			line += "proved " + t.best + "  "
		} else if p.Bound != nil {
			line += "best " + decimal.Near(*p.Bound, 6) + "  "
		}
		t.show(line + decimal.Seconds(p.Seconds))
		return ctx.Err() == nil
	}
}
