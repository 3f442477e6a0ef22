// Package engine turns the text of a problem into a proved bound, and proves saved results again.
//
// An error from this package means that there was nothing to solve or to read. For
// bad input it is a [Faults]. A solve that finds no bound returns a [Result] that says so.
package engine

import "corral/internal/search"

// Options adjust a solve. The zero value gives the defaults.
type Options struct {
	// Set changes keys or parameters of the text. Each entry is "key=value".
	Set []string
	// Memory is the bytes at hand. A problem estimated to need more is refused. 0 sets no limit.
	Memory int64
	// Threads is all cores by default. The result does not depend on it.
	Threads int
	// SkipEstimates leaves out the second opinion.
	SkipEstimates bool
	// Draft, if not nil, makes the solve quicker and a little less tight.
	Draft *Draft
	// Progress, if not nil, is called for each iteration. Returning false
	// ends the solve, with the best proved bound so far.
	Progress func(Progress) bool
}

// Progress describes one iteration. Its numbers are finite.
type Progress = search.Progress

// A Draft links the solves of a problem whose numbers change a little each time, as under a slider.
// The checker proves its bound like any other, but the result has no certificate. The zero value is ready.
type Draft = search.Draft
