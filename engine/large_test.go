//go:build !js

package engine

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"corral/internal/result"
)

// The output is what the program printed with that commit.
func TestAProgramForTheReleasedVersionStillRuns(t *testing.T) {
	want, err := os.ReadFile("testdata/program/output.txt")
	if err != nil {
		t.Fatal(err)
	}
	got, err := exec.CommandContext(t.Context(), "go", "run", "./testdata/program").CombinedOutput()
	if err != nil || string(got) != strings.ReplaceAll(string(want), "\r", "") {
		t.Errorf("%v:\n%s", err, got)
	}
}

func TestAChainOf1999StatesIsSavedAndChecked(t *testing.T) {
	const text = "N = 1999|x[i]' = (x[i]^2 + x[i+1]^2 - 1/4) x[i] for i in 1..N-1|x[N]' = (x[N]^2 - 1/4) x[N]|" +
		"x[1..N] in [-0.5, 0.5]|sparsity: cliques|degree: 4"
	r, err := Solve(lines(text), Options{SkipEstimates: true})
	if err != nil || r.Status != Proved {
		t.Fatal(err)
	}
	file := fileOf(t, r)
	t.Log(len(file), "bytes", r.Times)
	if len(file) > 20e6 {
		t.Errorf("the file has %d bytes", len(file))
	}
	saved, err := result.Read(bytes.NewReader(file))
	if err == nil {
		saved, err = result.Check(saved)
	}
	if err != nil || *saved.Bound != *r.Bound {
		t.Error(err)
	}
}
