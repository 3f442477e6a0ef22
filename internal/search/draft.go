package search

import (
	"corral/internal/relax"
	"corral/sdp"
)

// A Draft links the solves of a problem whose numbers change a little each time, as under a slider.
// Each starts from where the last one passed, and ends at about four digits, so its last
// digits depend on the solves before it. The checker proves its bound like any other, but
// the result is for showing and not for keeping: it has no certificate.
// The zero value is ready. It serves one solve at a time.
type Draft struct {
	// Discount is one that an earlier search chose, as its result's steps give it. A draft of a search takes it.
	Discount string
	starts   []sdp.WarmStart
}

const (
	draftTolerance  = 2e-5
	draftIterations = 40
)

// options returns the solver's options for one of several programs, counted from 0.
func (d *Draft) options(program, programs int) sdp.Options {
	if d == nil {
		return sdp.Options{}
	}
	if len(d.starts) != programs {
		d.starts = make([]sdp.WarmStart, programs)
	}
	return sdp.Options{Tolerance: draftTolerance, MaxIterations: draftIterations, Warm: &d.starts[program]}
}

// draftRun returns nil where a solve in full is called for.
func (j *job) draftRun(plan *relax.Plan) (*run, error) {
	draft := j.options.Draft
	if draft == nil {
		return nil, nil
	}
	r, err := j.run(plan, j.penalizesFirst(), draft)
	if err == nil && r.stalled && !j.stopped {
		draft.starts = nil
		return nil, nil
	}
	return r, err
}
