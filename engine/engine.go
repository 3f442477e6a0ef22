// Package engine turns the text of a problem into a proved answer, and proves saved results again.
//
// An error from this package means that there was nothing to solve or to read. For
// bad input it is a [Faults]. A solve that finds no answer returns a [Result] that says so.
package engine

import (
	"errors"
	"io"

	"corral/internal/model"
	"corral/internal/result"
	"corral/internal/search"
)

// Options adjust a solve. The zero value gives the defaults.
type Options struct {
	// Set changes keys or parameters of the text. Each entry is "key=value".
	Set []string
	// Memory is the bytes at hand. A problem estimated to need more is refused. 0 sets no limit.
	Memory int64
	// Threads is all cores by default. The result does not depend on it.
	Threads int
	// SkipEstimates leaves out the estimates from simulation.
	SkipEstimates bool
	// Draft, if not nil, makes the solve quicker and a little less tight.
	Draft *Draft
	// Progress, if not nil, is called for each iteration. Returning false
	// ends the solve, with the best proved bound so far.
	Progress func(Progress) bool
	// Improved, if not nil, is called with each better proved result but the last. These have no Estimates.
	Improved func(*Result)
}

// Progress describes one iteration. Its numbers are finite.
type Progress = search.Progress

// A Draft links the solves of a problem whose numbers change a little each time, as under a slider.
// The checker proves its bound like any other, but the result has no certificate. The zero value is ready.
type Draft = search.Draft

// A Result is the answer to a problem, and its JSON is the result file. docs/result-file.md describes every field.
// Its methods are Write, which writes that file, and Digits, which gives the bound rounded outward.
type Result = result.Result

// The parts of a Result.
type (
	Status     = result.Status
	Statement  = result.Statement
	Scope      = result.Scope
	Lyapunov   = result.Lyapunov
	Step       = result.Step
	Variable   = result.Variable
	Part       = result.Part
	Function   = result.Function
	Residual   = result.Residual
	Sets       = result.Sets
	Set        = result.Set
	Condition  = result.Condition
	Size       = result.Size
	Blocks     = result.Blocks
	Solver     = result.Solver
	Times      = result.Times
	Estimates  = result.Estimates
	Volumes    = result.Volumes
	Trajectory = result.Trajectory
)

const (
	// Format is the version of the result file that this release writes, and the newest that it reads.
	Format = result.Format

	// Proved: the checker accepted the certificate.
	Proved = result.Proved
	// Numerical: a file of format 1 states a bound that it does not prove. No solve ends so.
	Numerical = result.Numerical
	// Failed: there is no answer. Reason says why, and Advice what to try.
	Failed = result.Failed
)

// A Fault is an error or a notice about a place in a problem's text.
type Fault = model.Fault

// Faults is the error for bad input, and for input past a limit.
type Faults = model.Faults

// Read reads a result file of at most 256 MiB, of this format or an earlier one. It writes the Statement
// afresh, so that the file's own words are never shown as Corral's. It proves nothing: see Check.
func Read(file io.Reader) (*Result, error) { return withExponents(result.Read(file)) }

// Check proves a result again, without the solver, and returns it as it was proved, in fresh words.
// It trusts no claim of the result. The error says why it does not hold, or that it holds no proof.
//
// Estimates, Solver and Times are records of a run, and not claims: they are passed on unchecked.
func Check(stated *Result) (*Result, error) { return withExponents(result.Check(stated)) }

func withExponents(r *Result, err error) (*Result, error) {
	if err == nil && !result.FillExponents(r) {
		return nil, errors.New("its functions have too many terms and variables to lay out their exponents")
	}
	return r, err
}
