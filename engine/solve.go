package engine

import (
	"io"

	"corral/internal/search"
)

// Solve answers the problem in text.
func Solve(text []byte, options Options) (*Result, error) {
	j, err := newJob(text, options)
	if err != nil {
		return nil, err
	}
	steering := search.Options{Threads: options.Threads, Memory: options.Memory, Draft: options.Draft,
		Progress: options.Progress}
	if options.Improved != nil {
		steering.Improved = func(outcome *search.Outcome) {
			if r, err := j.conclude(outcome, nil); err == nil && r.Status == Proved {
				options.Improved(r)
			}
		}
	}
	simulation := j.simulate()
	outcome, err := search.Solve(j.Setup, steering)
	if err != nil {
		return nil, err
	}
	return j.conclude(outcome, simulation)
}

// Export writes the problem's semidefinite program in SDPA's sparse format.
// Subsystems give one program, which is theirs side by side.
func Export(w io.Writer, text []byte, options Options) error {
	j, err := newUnsolvedJob(text, options)
	if err != nil {
		return err
	}
	return search.Export(w, j.Setup)
}

// Import repairs and proves the solution that CSDP or SDPA wrote for the problem's Export.
func Import(text []byte, solution io.Reader, options Options) (*Result, error) {
	j, err := newUnsolvedJob(text, options)
	if err != nil {
		return nil, err
	}
	outcome, err := search.Import(j.Setup, solution)
	if err != nil {
		return nil, err
	}
	return j.conclude(outcome, j.simulate())
}

// newUnsolvedJob plans a problem that needs memory only for its entries, since another machine solves it.
func newUnsolvedJob(text []byte, options Options) (*job, error) {
	const bytesPerEntry = 250 // it is built, then spread over the terms of its constraint, then sorted
	memory := options.Memory
	options.Memory, options.Set = 0, append([]string{"effort=0"}, options.Set...)
	j, err := newJob(text, options)
	if err != nil {
		return nil, err
	}
	need := baseBytes
	for _, part := range j.Plan.Parts {
		need += bytesPerEntry * float64(part.Size.Entries)
	}
	if memory > 0 && need > float64(memory) {
		return nil, j.tooLarge(need, memory, "")
	}
	return j, nil
}
