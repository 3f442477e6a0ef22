package measure

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A Peer is another solver of SDPA files.
type Peer struct {
	Name      string
	arguments func(file, threads string) []string
	read      func(output string) Answer
}

// An Answer is in SDPA's convention, as that of corral sdp is.
type Answer struct {
	// Status is "optimal", "primal infeasible", "dual infeasible" or "stalled", and "" if the solver did not say.
	Status string `json:"status"`
	// Objective is that of the matrix variable for a peer, and NaN where it printed none.
	Objective float64 `json:"objective"`
}

// Neither peer is made to write its solution.
var (
	CSDP = Peer{"CSDP", func(file, _ string) []string { return []string{file} }, readCSDP}
	SDPA = Peer{"SDPA", func(file, threads string) []string {
		return []string{"-ds", file, "-o", "sdpa.out", "-p", "param.sdpa", "-numThreads", threads}
	}, readSDPA}
	Peers = []Peer{CSDP, SDPA}
)

// sdpaParameters are SDPA's defaults, but for printing no matrix.
const sdpaParameters = "100\n1.0E-7\n1.0E2\n2.0\n-1.0E5\n1.0E5\n0.1\n0.2\n0.9\n1.0E-7\nNOPRINT\nNOPRINT\nNOPRINT\n%+10.16e\n"

func readCSDP(output string) Answer {
	answer := Answer{Objective: numberOrNaN(field(output, "Primal objective value", ":"))}
	switch field(output, "Success", ":") {
	case "SDP solved":
		answer.Status = "optimal"
	case "SDP is primal infeasible": // its primal is SDPA's dual
		answer.Status = "dual infeasible"
	case "SDP is dual infeasible":
		answer.Status = "primal infeasible"
	default:
		if field(output, "Partial Success", ":")+field(output, "Failure", ":") != "" {
			answer.Status = "stalled"
		}
	}
	return answer
}

func readSDPA(output string) Answer {
	answer := Answer{Objective: numberOrNaN(field(output, "objValDual", "="))}
	switch field(output, "phase.value", "=") {
	case "":
	case "pdOPT":
		answer.Status = "optimal"
	case "pINF_dFEAS", "dUNBD":
		answer.Status = "primal infeasible"
	case "pFEAS_dINF", "pUNBD":
		answer.Status = "dual infeasible"
	default:
		answer.Status = "stalled"
	}
	return answer
}

func numberOrNaN(text string) float64 {
	if value, err := strconv.ParseFloat(text, 64); err == nil {
		return value
	}
	return math.NaN()
}

func (p Peer) program() string { return strings.ToLower(p.Name) }

// Version returns the peer's name and version, and "" if it is not installed.
func (p Peer) Version() string {
	banner, _ := exec.Command(p.program()).Output() // each fails for want of a file, after its banner
	for word := range strings.FieldsSeq(string(banner)) {
		if word[0] >= '0' && word[0] <= '9' {
			return p.Name + " " + strings.TrimSuffix(word, ")")
		}
	}
	return ""
}

// An SDPSolve is a solver's run on an SDPA file.
type SDPSolve struct {
	Usage
	Answer
	Threads int
	CutOff  bool // it was ended after Seconds, with no answer
}

// Time marks a run that was cut off.
func (s SDPSolve) Time() string {
	if s.CutOff {
		return "over " + s.Usage.Time()
	}
	return s.Usage.Time()
}

// Solve returns the peer's fastest run at 2 or 1 threads. A run is ended after patience seconds, which may be +Inf.
func (p Peer) Solve(ctx context.Context, file string, patience float64) (best SDPSolve, err error) {
	counts := []int{2, 1}
	if CPUTime {
		counts = counts[1:]
	}
	for i, threads := range counts {
		this, err := Best(func() (SDPSolve, error) { return p.solveOnce(ctx, file, threads, patience) })
		if err != nil {
			return best, err
		}
		if i == 0 || !this.CutOff && this.Seconds < best.Seconds {
			best = this
		}
		if best.Seconds > RepeatSeconds {
			patience = best.Seconds // a long run that has lost need not finish
		}
	}
	return best, nil
}

func (p Peer) solveOnce(ctx context.Context, file string, threads int, patience float64) (SDPSolve, error) {
	file, err := filepath.Abs(file)
	if err != nil {
		return SDPSolve{}, err
	}
	folder, err := os.MkdirTemp("", "corral-bench-")
	if err != nil {
		return SDPSolve{}, err
	}
	defer os.RemoveAll(folder)
	if err := os.WriteFile(filepath.Join(folder, "param.sdpa"), []byte(sdpaParameters), 0o644); err != nil {
		return SDPSolve{}, err
	}
	const longest = 1e6 // seconds
	patient, cancel := context.WithTimeout(ctx, time.Duration(min(patience, longest)*float64(time.Second)))
	defer cancel()
	count := strconv.Itoa(threads)
	command := exec.CommandContext(patient, p.program(), p.arguments(file, count)...)
	command.Dir, command.Env = folder, append(os.Environ(), "OPENBLAS_NUM_THREADS="+count, "OMP_NUM_THREADS="+count)
	ended, err := run(command)
	solve := SDPSolve{Usage: ended.Usage, Answer: p.read(string(ended.output)), Threads: threads}
	solve.CutOff = solve.Status == "" && patient.Err() != nil
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case err == nil && solve.Status == "" && !solve.CutOff:
		err = ended.failure(fmt.Sprint(p.Name, " on ", file))
	}
	return solve, err
}
