package bridge

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"corral/engine"
	"corral/internal/figure"
	"corral/internal/result"
)

// Memory is the bytes that a solve may be estimated to need. A module can address 4 GiB, and the
// rest is left for the estimate's error and the collector's slack. A small device lowers it.
var Memory int64 = 3 << 30

// reportInterval keeps a fast solve from spending its time on messages. It is also how soon a Stop is heard.
const reportInterval = 30 * time.Millisecond

func init() {
	handle("solve", solve)
	handle("open", open)
	handle("check", check)
}

type solveParams struct {
	Text          string `json:"text"`
	SkipEstimates bool   `json:"skipEstimates"`
	Draft         bool   `json:"draft"`
	// Discount is the one that the last search chose, for a draft.
	Discount string `json:"discount"`
	// View, if not nil, asks for the scene of a draft too.
	View *figure.View `json:"view"`
}

// A report tells of a solve that is under way.
type report struct {
	Steps []engine.Progress `json:"steps,omitempty"`
	// Improved is a proved answer that beats those before it. Its file comes with the report.
	Improved *engine.Result `json:"improved,omitempty"`
}

// A reporter tells the page of one solve, and hears of a Stop in return.
type reporter struct {
	call     *Call
	steps    []engine.Progress // not yet reported
	reported time.Time
	stopped  bool
}

func (r *reporter) step(step engine.Progress) (proceed bool) {
	if r.steps = append(r.steps, step); time.Since(r.reported) >= reportInterval {
		r.send(report{})
	}
	return !r.stopped
}

// improved hands the page a whole result, which it then has even if this worker is ended.
func (r *reporter) improved(result *engine.Result) {
	var file bytes.Buffer
	if result.Write(&file) == nil {
		r.send(report{Improved: outlineOf(result)}, file.Bytes())
	}
}

func (r *reporter) send(news report, buffers ...[]byte) {
	news.Steps, r.steps, r.reported = r.steps, nil, time.Now()
	r.stopped = !r.call.Report(news, buffers...) || r.stopped
}

// lastDraft links the drafts of this worker.
var lastDraft engine.Draft

// solve replies with the result, and attaches its file or, for a draft, its scene.
func solve(call *Call, params solveParams) (*engine.Result, error) {
	r := &reporter{call: call, reported: time.Now()}
	options := engine.Options{Memory: Memory, SkipEstimates: params.SkipEstimates, Progress: r.step}
	if params.Draft {
		options.Draft, lastDraft.Discount = &lastDraft, params.Discount
	} else if !params.SkipEstimates {
		options.Improved = r.improved
	}
	result, err := engine.Solve([]byte(params.Text), options)
	if err != nil {
		return nil, err
	}
	if params.Draft {
		attachSketch(call, result, params.View)
		return outlineOf(result), nil
	}
	if r.steps != nil {
		r.send(report{})
	}
	var file bytes.Buffer
	if err := result.Write(&file); err != nil {
		return nil, err
	}
	call.Attach(file.Bytes())
	return outlineOf(result), nil
}

// attachSketch spares the page a second request, and lets it show the bound and the picture in one frame.
func attachSketch(call *Call, result *engine.Result, view *figure.View) {
	if view == nil {
		return
	}
	if sketch, ok := figure.Sketch(result, *view); ok {
		if encoded, err := json.Marshal(sketch); err == nil {
			call.Attach(encoded)
		}
	}
}

func readResult(call *Call) (*engine.Result, error) {
	if len(call.Input) != 1 {
		return nil, errors.New("the request came without its result file")
	}
	return result.Read(bytes.NewReader(call.Input[0]))
}

// open reads a result file, and proves nothing.
func open(call *Call, _ struct{}) (*engine.Result, error) {
	result, err := readResult(call)
	if err != nil {
		return nil, err
	}
	return outlineOf(result), nil
}

// check proves a result file again. Of one whose proof does not hold, only the problem is kept.
func check(call *Call, _ struct{}) (*engine.Result, error) {
	claimed, err := readResult(call)
	if err != nil {
		return nil, err
	}
	if claimed.Status != engine.Proved {
		return outlineOf(claimed), nil
	}
	proved, err := result.Check(claimed)
	if err == nil {
		return outlineOf(proved), nil
	}
	const verdict = "Not proved: the checker rejects this file."
	return &engine.Result{
		Format: engine.Format,
		Status: engine.Failed,
		Statement: engine.Statement{Title: claimed.Title, Question: claimed.Question, Sentence: verdict,
			Caption: verdict},
		Reason:  "The checker says: " + err.Error(),
		Advice:  "Press Solve for an answer that is proved here.",
		Problem: claimed.Problem,
	}, nil
}

// outlineOf leaves out the bulk of a result, which the page never looks into, and typesets its words.
func outlineOf(result *engine.Result) *engine.Result {
	const mostPremises, firstPremises = 24, 16
	outline := *result
	if result.Premises > mostPremises {
		outline.Theorem = slices.Concat(result.Theorem[:firstPremises], []string{`\cdots`},
			result.Theorem[result.Premises-(mostPremises-firstPremises-1):])
		outline.Premises = mostPremises
	}
	outline.Certificate, outline.Caption, outline.Claims = nil, figure.Typeset(result.Caption), nil
	for _, claim := range result.Claims {
		outline.Claims = append(outline.Claims, figure.Typeset(claim))
	}
	return &outline
}
