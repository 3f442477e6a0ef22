package engine

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"time"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/setup"
)

// A Plan is what is known of a problem before it is solved.
type Plan struct {
	Title    string  `json:"title,omitempty"`
	Question string  `json:"question"`
	Problem  string  `json:"problem"` // the text with its settings, as in a Result
	Notices  []Fault `json:"notices,omitempty"`
	Size     Size    `json:"size"`
	// Effort is that of a search, or 0. Size, Seconds and Bytes are then those of its first program.
	Effort float64 `json:"effort,omitempty"`
	// Seconds and Bytes estimate the solve, natively or in WebAssembly, whichever is running.
	Seconds float64 `json:"seconds"`
	Bytes   float64 `json:"bytes"`
}

// Inspect returns the block sizes and the cost of a problem, without solving it.
func Inspect(text []byte, options Options) (*Plan, error) {
	j, err := newJob(text, options)
	if err != nil {
		return nil, err
	}
	p := j.Problem
	return &Plan{
		Title: p.Title, Question: string(p.Question), Problem: j.Document.FullText(), Notices: p.Notices,
		Size: j.size(), Effort: p.Settings.Effort, Seconds: j.seconds(), Bytes: j.bytes(),
	}, nil
}

// A job is one problem on its way to a result.
type job struct {
	*setup.Setup
	options Options
	began   time.Time
	times   Times
}

// newJob plans a problem, and refuses it if it needs more memory than is at hand.
func newJob(text []byte, options Options) (*job, error) {
	began := time.Now()
	s, err := setup.Prepare(text, options.Set...)
	if err != nil {
		return nil, err
	}
	j := &job{Setup: s, options: options, began: began}
	j.times.Build = j.elapsed()
	// Stability solves no relaxation, and its own programs are small.
	if options.Memory > 0 && j.Problem.Question != model.Stability && j.bytes() > float64(options.Memory) {
		elsewhere := ` "corral export" writes the program for a solver on a cluster.`
		if inBrowser {
			elsewhere = " The command corral can use more memory than a browser."
		}
		return nil, j.tooLarge(j.bytes(), options.Memory, elsewhere)
	}
	return j, nil
}

func (j *job) elapsed() float64 { return time.Since(j.began).Seconds() }

const inBrowser = runtime.GOARCH == "wasm"

// The cost model, in the flops of cost.Cost. The rates take in building and proving.
const (
	typicalIterations = 25
	nativeFlopRate    = 4.7e10
	browserFlopRate   = 8e9
	// baseSeconds and baseBytes are what the smallest problem takes.
	baseSeconds, baseBytes = 0.015, 15e6
	// garbageBytes is about what building leaves for the collector.
	garbageBytes = 2.5e6
)

func (j *job) seconds() float64 {
	if inBrowser {
		return baseSeconds + typicalIterations*j.Plan.Cost.Flops/browserFlopRate
	}
	return baseSeconds + typicalIterations*j.Plan.Cost.Flops/nativeFlopRate
}

func (j *job) bytes() float64 {
	return baseBytes + j.Plan.Cost.Bytes + min(j.Plan.Cost.Bytes/5, garbageBytes)
}

func (j *job) tooLarge(need float64, memory int64, elsewhere string) error {
	mend := "Lower the degree"
	switch j.Problem.Settings.Sparsity {
	case model.Dense:
		mend += ", or try sparsity: symmetry, term or cliques."
	case model.Symmetry:
		mend += ", or try sparsity: term or cliques."
	case model.Term:
		mend += " or the steps, or try chordal: smallest or sparsity: cliques."
	default:
		mend += "."
	}
	return j.fault("degree", fmt.Sprintf("At degree %d the problem needs about %s of memory, and %s is at hand.",
		j.Plan.Degree, decimal.Bytes(need), decimal.Bytes(float64(memory))), mend+elsewhere)
}

// affords reports whether the problem would be solved with a setting changed, and in a time worth waiting for.
func (j *job) affords(set string) bool {
	const patience, memory = 60, 3 << 30 // seconds, and the bytes of a browser
	options := Options{Set: []string{set}, Memory: cmp.Or(j.options.Memory, memory)}
	next, err := newJob([]byte(j.Document.FullText()), options)
	return err == nil && next.seconds() < max(patience, 10*j.seconds())
}

func (j *job) fault(key, cause, mend string) error {
	return Faults{{Span: j.Problem.PlaceOf(key), Cause: cause, Mend: mend}}
}

func (j *job) size() Size {
	size := Size{Degree: j.Plan.Degree, Sparsity: string(j.Problem.Settings.Sparsity), Programs: len(j.Plan.Parts)}
	var blocks []int
	for _, part := range j.Plan.Parts {
		size.Rows += part.Size.Rows
		blocks = append(blocks, part.Size.Blocks...)
	}
	size.Blocks = tally(blocks)
	return size
}

// tally counts the blocks of each size, largest first.
func tally(sizes []int) []Blocks {
	counts := []Blocks{}
	slices.Sort(sizes)
	for _, size := range slices.Backward(sizes) {
		if len(counts) == 0 || counts[len(counts)-1].Size != size {
			counts = append(counts, Blocks{Size: size})
		}
		counts[len(counts)-1].Count++
	}
	return counts
}
