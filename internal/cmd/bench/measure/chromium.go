package measure

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// InChromium runs a task of web/bench/main.ts in a new browser, and decodes its answer.
func InChromium(ctx context.Context, task string, request, answer any) error {
	input, err := json.Marshal(request)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp("", "corral-bench-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	command := exec.CommandContext(ctx, "node", "--enable-source-maps", "build/scripts/bench.mjs", task, file.Name())
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) } // so that it closes the browser
	if err := command.Run(); err != nil {
		return fmt.Errorf("%s in Chromium: %w", task, err)
	}
	return json.NewDecoder(file).Decode(answer)
}

// A BrowserSolve is the best run of the page's worker. Its Bytes are the module's memory after the first.
type BrowserSolve struct {
	Solve
	FirstAnswer float64 `json:"firstAnswer"` // the seconds until that run had a proved answer
}

// SolveInChromium solves the case in the worker of the site in dist/, and repeats a short solve.
func (c Case) SolveInChromium(ctx context.Context) (BrowserSolve, error) {
	return c.inWorker(ctx, MostRuns)
}

// SolveOnceInChromium is the first solve of a new worker.
func (c Case) SolveOnceInChromium(ctx context.Context) (BrowserSolve, error) {
	return c.inWorker(ctx, 0)
}

func (c Case) inWorker(ctx context.Context, repeats int) (solve BrowserSolve, err error) {
	plan, err := c.Plan(ctx)
	if err == nil {
		request := map[string]any{"text": plan.Problem, "repeats": repeats, "repeatSeconds": RepeatSeconds}
		err = InChromium(ctx, "solve", request, &solve)
	}
	return solve, err
}

// Visit returns the seconds from putting the case into the page of a new browser to its proved bound on the screen.
func (c Case) Visit(ctx context.Context) (seconds float64, err error) {
	plan, err := c.Plan(ctx)
	if err == nil {
		err = InChromium(ctx, "visit", plan.Problem, &seconds)
	}
	return seconds, err
}

// ChromiumVersion returns the browser's name and version.
func ChromiumVersion() string {
	banner, _ := exec.Command(os.Getenv("CHROMIUM"), "--version").Output()
	version, _, _ := strings.Cut(string(banner), " built ")
	return strings.TrimSpace(version)
}
