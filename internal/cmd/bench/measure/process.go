// Package measure runs Corral and its peers, each as a process of its own, from the project's root.
package measure

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// Usage is what a process took, from its start to its exit.
type Usage struct {
	Seconds float64 `json:"seconds"`
	Bytes   float64 `json:"bytes"` // resident, at the peak; 0 where the system does not say
}

// CPUTime gives every process one thread, and counts its CPU time. That suits a busy machine.
var CPUTime bool

// An exit is how a process ended.
type exit struct {
	Usage
	code           int // −1 after a signal
	output, errors []byte
}

// run sends the output to a file, so that reading it takes no core from the process. Any exit code is a success.
func run(command *exec.Cmd) (exit, error) {
	output, err := os.CreateTemp("", "corral-bench-")
	if err != nil {
		return exit{}, err
	}
	defer os.Remove(output.Name())
	defer output.Close()
	var errors bytes.Buffer
	command.Stdout, command.Stderr = output, &errors

	if CPUTime {
		command.Env = append(command.Environ(), "GOMAXPROCS=1")
	}
	forgetOwnPeak()
	began := time.Now()
	err = command.Run()
	seconds := time.Since(began).Seconds()
	state := command.ProcessState
	if state == nil {
		return exit{}, err
	}
	if CPUTime {
		seconds = (state.UserTime() + state.SystemTime()).Seconds()
	}
	text, err := os.ReadFile(output.Name())
	return exit{Usage{seconds, peakBytes(state)}, state.ExitCode(), text, bytes.TrimSpace(errors.Bytes())}, err
}

func (e exit) failure(what string) error {
	return fmt.Errorf("%s: exit status %d: %s", what, e.code, e.errors)
}

// A short case is repeated until it has run MostRuns times or for RepeatSeconds.
const (
	MostRuns      = 5
	RepeatSeconds = 1.5
)

func (u Usage) elapsed() float64 { return u.Seconds }

// Best repeats a measurement while it is short, and returns the fastest.
func Best[T interface{ elapsed() float64 }](once func() (T, error)) (best T, err error) {
	for runs, spent := 0, 0.0; runs < MostRuns && spent < RepeatSeconds; runs++ {
		this, err := once()
		if err != nil {
			return best, err
		}
		if spent += this.elapsed(); runs == 0 || this.elapsed() < best.elapsed() {
			best = this
		}
	}
	return best, nil
}
