package sdpa

import (
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"corral/sdp"
)

// awkward has a Spread, repeated and cancelling entries, an empty row, and variables that appear nowhere:
//
//	minimise X₀₀ + X₁₁ + 3s + u  subject to  2X₀₁ = 2,  s − u = rhs.
//
// The optimum has X all ones, s = 0 and u = −rhs, with y = (1, 0, −1).
func awkward(rhs float64) *sdp.Problem {
	return &sdp.Problem{
		RHS: []float64{2, 0, rhs},
		Groups: []sdp.Group{
			{
				Blocks: []sdp.Block{{Size: 1, Entries: []sdp.Entry{{Slot: 2, Value: 1}}, Cost: []sdp.Entry{{Value: 3}}}, {Size: 3}},
			},
			{
				Blocks: []sdp.Block{{
					Size:    2,
					Entries: []sdp.Entry{{I: 1, Value: 0.25}, {J: 1, Value: 0.25}, {Slot: 1, Value: 1}, {Slot: 1, Value: -1}},
					Cost:    []sdp.Entry{{Value: 1}, {I: 1, J: 1, Value: 1}},
				}},
				Spread: [][]sdp.Weight{{{Row: 0, Value: 2}}, {{Row: 1, Value: 1}}},
			},
		},
		Free: []sdp.FreeVariable{{}, {Column: []sdp.Weight{{Row: 2, Value: -1}}, Cost: 1}},
	}
}

func TestWrite(t *testing.T) {
	const want = "2\n2\n2 -3\n2 0.1\n0 1 1 1 -1\n0 1 2 2 -1\n0 2 1 1 -3\n0 2 2 2 -1\n0 2 3 3 1\n" +
		"1 1 1 2 1\n2 2 1 1 1\n2 2 2 2 -1\n2 2 3 3 1\n"
	if got := written(t, awkward(0.1)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	infeasible := awkward(1)
	infeasible.RHS[1] = 1
	for _, p := range []*sdp.Problem{infeasible, awkward(math.NaN()), {}} {
		if Write(io.Discard, p) == nil {
			t.Errorf("wrote %+v", p)
		}
	}
}

func checkOptimum(t *testing.T, text string) {
	t.Helper()
	point, err := ReadSolution(strings.NewReader(text), awkward(5))
	if err != nil {
		t.Fatal(err)
	}
	s, r := point.Factors[0], point.Factors[2]
	got := append(
		[]float64{s[0] * s[0], r[0]*r[0] + r[2]*r[2], r[0]*r[1] + r[2]*r[3], float64(len(point.Factors[1]))},
		point.Free...)
	got = append(got, point.Y...)
	for k, want := range []float64{0, 1, 1, 9, 0, -5, 1, 0, -1} {
		if !(math.Abs(got[k]-want) < 1e-4) {
			t.Fatalf("value %d of %v is not %g", k, got, want)
		}
	}
	_, err = ReadSolution(strings.NewReader(text), awkward(6))
	expectFault(t, err, "misses a constraint by 1: it solves another problem")
	_, err = ReadSolution(strings.NewReader(text), plainProblem)
	expectFault(t, err, "solves another problem")
}

// The samples' X has a small negative eigenvalue.
const (
	csdpSample = "-1 1\n1 1 1 1 1\n2 1 1 1 1\n2 1 1 2 1.0000001\n2 1 2 2 1\n2 2 2 2 2\n2 2 3 3 7\n"
	sdpaSample = "SDPA start\nxPrint = %+.16e\nxVec = \n{-1,+1}\nxMat = \n{ }\nyMat = \n{\n{ {+1,+1.0000001000e+00},\n{+1.0000001,+1} }\n{0,2,7}\n}\n main loop time = 1\n"
)

func TestSolutionSamples(t *testing.T) {
	checkOptimum(t, csdpSample)
	checkOptimum(t, gzipped(sdpaSample))
	for text, want := range map[string]string{
		"":                 "neither a solution file of CSDP nor",
		"1 " + csdpSample:  "1:1: there are 3 multipliers for 2 constraints, so this solves another problem",
		csdpSample[:25]:    "or the file is cut short",
		sdpaSample[:75]:    "the file ends within yMat",
		sdpaSample[:55]:    "the output has no yMat",
		csdpSample + "2 3": "the number of a block must be from 1 to 2, not 3; the file is damaged",
		strings.Replace(sdpaSample, "1.0000001000", "1.000", 1): "only 8 digits",
	} {
		_, err := ReadSolution(strings.NewReader(text), awkward(5))
		expectFault(t, err, want)
	}
}

// solveWith runs a solver in a folder that holds the files, and returns the file "out".
func solveWith(t *testing.T, files map[string]string, command ...string) string {
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skipf("%s is not installed", command[0])
	}
	run := exec.Command(command[0], command[1:]...)
	run.Dir = t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(run.Dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	log, _ := run.CombinedOutput() // the exit status also reports mere inaccuracy
	out, err := os.ReadFile(filepath.Join(run.Dir, "out"))
	if err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	return string(out)
}

func TestThroughCSDP(t *testing.T) {
	checkOptimum(t, solveWith(t, map[string]string{"p.dat-s": written(t, awkward(5))}, "csdp", "p.dat-s", "out"))
}

func TestThroughSDPA(t *testing.T) {
	printed := func(format string) string {
		return solveWith(t, map[string]string{
			"p.dat-s": written(t, awkward(5)),
			"param.sdpa": "100\n1e-7\n1e2\n2\n-1e5\n1e5\n0.1\n0.2\n0.9\n1e-7\n" + strings.Repeat(
				format+" format\n",
				3,
			) + "%+.16e format\n",
		}, "sdpa", "-ds", "p.dat-s", "-o", "out", "-p", "param.sdpa")
	}
	checkOptimum(t, printed("%+.16e"))
	for format, want := range map[string]string{"%+8.3e": "only 4 digits, too few to use: set the xPrint", "NOPRINT": "param.sdpa"} {
		_, err := ReadSolution(strings.NewReader(printed(format)), awkward(5))
		expectFault(t, err, want)
	}
}

func FuzzReadSolution(f *testing.F) {
	f.Add(csdpSample)
	f.Add(sdpaSample)
	f.Fuzz(func(t *testing.T, text string) {
		point, err := ReadSolution(strings.NewReader(text), awkward(5))
		if err != nil {
			expectFault(t, err, "")
			return
		}
		for _, values := range append(point.Factors, point.Free, point.Y) {
			for _, v := range values {
				if math.IsNaN(v) || math.IsInf(v, 0) {
					t.Fatalf("accepted a point with %g", v)
				}
			}
		}
	})
}
