//go:build !js

package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"unicode"
)

const cubic = "a = 0.25\nx' = x(x^2 - a)\nx in [-1, 1]\ndegree: 8\n"

// An outcome is what one run of the command left.
type outcome struct {
	status   int
	out, err string
}

func testConsole(input string, out, err io.Writer) *console {
	return &console{in: strings.NewReader(input), out: out, err: err,
		interruptible: func() (context.Context, context.CancelFunc) {
			return context.WithCancel(context.Background())
		}}
}

// corral runs the command with a text on its standard input.
func corral(input string, args ...string) outcome {
	var out, err strings.Builder
	status := run(testConsole(input, &out, &err), args)
	return outcome{status, out.String(), err.String()}
}

// expect checks the exit status, and that each part was printed.
func (o outcome) expect(t *testing.T, status int, parts ...string) outcome {
	t.Helper()
	if o.status != status {
		t.Fatalf("exit %d, want %d:\n%s%s", o.status, status, o.out, o.err)
	}
	printed := strings.Join(strings.Fields(o.out+o.err), " ")
	for _, part := range parts {
		if !strings.Contains(printed, part) {
			t.Errorf("the output lacks %q:\n%s%s", part, o.out, o.err)
		}
	}
	return o
}

func (o outcome) json(t *testing.T) (fields map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.out), &fields); err != nil {
		t.Fatalf("%v in %s%s", err, o.out, o.err)
	}
	return fields
}

func save(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestSolveSaveAndCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "p.txt", cubic)
	solved := corral("", "solve", "--set", "a=0.36", "p.txt", "--out", "r.json", "--svg=f.svg").expect(t, 0,
		"For a = 0.36,", "Proved.", "true length about 1.2")
	if solved.err != "" || !strings.Contains(contents(t, "f.svg"), "<svg") {
		t.Errorf("standard error has %q, or there is no figure", solved.err)
	}
	corral("", "check", "r.json").expect(t, 0, "Proved.", "a = 0.36")
	file := contents(t, "r.json")
	corral(strings.Replace(file, `"bound": 1`, `"bound": 0`, 1), "check", "-").expect(t, 1, "not proved",
		"its certificate proves")
	corral(file[:len(file)-99], "check", "-").expect(t, 2, "cut off")
	corral(corral(cubic, "solve", "-", "--json").out, "check", "-").expect(t, 0, "Proved.")
	if left, _ := filepath.Glob(".*"); left != nil {
		t.Errorf("left %v behind", left)
	}
}

func TestStatusesAndExits(t *testing.T) {
	for text, want := range map[string]struct {
		status       string
		solve, check int
	}{
		cubic: {"proved", 0, 0},
		"x' = x - x^3\nfind: max mean x\ndegree: 4":         {"proved", 0, 0},
		"x' = 1\nx in [0, 1]\nfind: max mean x\ndegree: 2":  {"failed", 1, 1},
		"x' = x\nfind: max x^2\nstart: x^2 <= 1\ndegree: 4": {"failed", 1, 1},
	} {
		o := corral(text, "solve", "--json", "-").expect(t, want.solve)
		fields := o.json(t)
		if fields["format"] != 2.0 || fields["status"] != want.status ||
			(fields["bound"] == nil) != (want.status == "failed") {
			t.Errorf("%s gives %v with %v", text, fields["status"], fields["bound"])
		}
		corral(o.out, "check", "-").expect(t, want.check)
		if said := corral(text, "solve", "-").out; strings.Contains(said, "Proved.") != (want.status == "proved") {
			t.Errorf("%s says %s", text, said)
		}
	}
}

func TestBadInput(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "p.txt", cubic)
	save(t, "bad.txt", "x' = -x\nx in [-1, 1]\ndegre: 4\n")
	save(t, "r.json", `{ "format": 1 }`)
	for args, want := range map[string]string{
		"":                                "Usage:",
		"solve bad.txt":                   "bad.txt:3:1: ",
		"blocks bad.txt":                  "bad.txt:3:1: ",
		"export bad.txt":                  "bad.txt:3:1: ",
		"sweep bad.txt":                   "bad.txt:3:1: ",
		"solve -":                         "<stdin>:1:1: ",
		"solve p.txt --set b=1":           "p.txt:",
		"solve p.txt --memory 1M":         "p.txt:4:",
		"solve p.txt --memory lots":       "such as 500M",
		"solve r.json":                    "is a saved result",
		"solve absent.txt":                "cannot read absent.txt",
		"solve .":                         "cannot read .",
		"solve":                           "needs a FILE",
		"solve p.txt bad.txt":             "takes one FILE",
		"solve p.txt --jsn":               "corral solve --help",
		"solve -- --json":                 "cannot read --json",
		"p.txt":                           "corral solve p.txt",
		"solve p.txt --out absent/r.json": "cannot write absent/r.json",
		"solve p.txt --out p.txt":         "it is an input",
		"solve p.txt --out r --svg ./r":   "the same file",
		"solve p.txt --out -":             "the name of a file",
		"solve p.txt --solution bad.txt":  "neither a solution file",
		"sdp p.txt":                       "p.txt:1:1: ",
		"sweep p.txt --over degree=8..4":  "rising range",
		"sweep p.txt --over a=1..1e9":     "at most 200",
		"sweep p.txt --csv --json":        "only one of",
		"serve p.txt":                     "not a folder",
	} {
		if o := corral("", strings.Fields(args)...).expect(t, 2, want); o.out != "" {
			t.Errorf("%s printed %q", args, o.out)
		}
	}
	if contents(t, "p.txt") != cubic {
		t.Error("the problem was overwritten")
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	for _, cmd := range commands {
		corral("", "--help").expect(t, 0, "corral "+cmd.name, cmd.summary)
		corral("", cmd.name, "--help").expect(t, 0, "Usage: corral "+cmd.name)
		corral("", "help", cmd.name).expect(t, 0, "Usage: corral "+cmd.name)
	}
}

func TestUsersTextCannotControlTheTerminal(t *testing.T) {
	const hostile = "\x1b[2J\u009b1m\u202e\a"
	titled := "title: a" + hostile + "b\n# " + hostile + "\n" + cubic
	for _, o := range []outcome{
		corral(titled, "solve", "-"), corral(titled, "solve", "-", "--json"), corral(titled, "blocks", "-", "--json"),
		corral(titled, "sweep", "-", "--latex"), corral(cubic, "sweep", "-", "--over", "a=1,"+hostile),
		corral(corral(titled, "solve", "-", "--json").out, "check", "-"),
		corral("x' = "+hostile, "solve", "-"), corral("", "solve", hostile), corral("", hostile),
		corral("", "solve", "--"+hostile),
	} {
		printed := o.out + o.err
		if printed == "" || strings.ContainsFunc(printed,
			func(r rune) bool { return r != '\n' && (unicode.IsControl(r) || r == '\u202e') }) {
			t.Errorf("printed %q", printed)
		}
	}
}

func TestCtrlCGivesTheBestBoundSoFar(t *testing.T) {
	var out, err strings.Builder
	c := testConsole(cubic, &out, &err)
	c.interruptible = func() (context.Context, context.CancelFunc) {
		ctx, cancel := context.WithCancel(context.Background())
		cancel()
		return ctx, cancel
	}
	status := run(c, []string{"solve", "-"})
	outcome{status, out.String(), err.String()}.expect(t, 0, "Proved.", "stopped early")
}

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	for _, live := range []bool{false, true} {
		var err strings.Builder
		c := testConsole("", io.Discard, &err)
		c.live = live
		ticker := &ticker{c: c}
		ticker.show("step 1")
		ticker.clear()
		if want := map[bool]string{true: clearLine + "step 1" + clearLine}[live]; err.String() != want {
			t.Errorf("printed %q, want %q", err.String(), want)
		}
	}
}

func TestAPanicBecomesAMessage(t *testing.T) {
	defer func(kept []command) { commands = kept }(commands)
	commands = []command{{name: "break", operand: "[X]", define: func(*flag.FlagSet) action {
		return func(*console, string) error { panic("oops") }
	}}}
	corral("", "break").expect(t, 1, "internal error: oops", "bug")
}

func TestLostOutputIsAnError(t *testing.T) {
	_, closed := io.Pipe()
	closed.Close()
	for _, verb := range []string{"solve", "blocks", "link"} {
		var err strings.Builder
		status := run(testConsole(cubic, closed, &err), []string{verb, "-"})
		outcome{status: status, err: err.String()}.expect(t, 2, "closed pipe")
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "r.json", "old")
	err := writeFile("r.json", func(w io.Writer) error {
		io.WriteString(w, strings.Repeat("new", 9999))
		return errors.New("the disk is full")
	})
	if left, _ := os.ReadDir("."); err == nil || contents(t, "r.json") != "old" || len(left) != 1 {
		t.Errorf("got %v, and the folder holds %v", err, left)
	}
}

func TestBlocks(t *testing.T) {
	corral(cubic, "blocks", "-", "--set", "sparsity=dense").expect(t, 0, "degree 8, sparsity dense, 27 rows",
		"5 x3, 4 x3", "estimate about")
}

func TestSweep(t *testing.T) {
	corral(cubic, "sweep", "-").expect(t, 0, "term 8 1.", "symmetry 8 1.", "dense 8 1.", "proved")
	corral(cubic, "sweep", "-", "--over", "degree=2..4", "--csv").expect(t, 0, "degree,bound,status", "2,,refused",
		",proved,")
	corral("x' = 1\nx in [0, 1]\nfind: max mean x", "sweep", "-", "--over", "degree=2").expect(t, 1, "failed")
}

func TestSDPFollowsTheConventionOfSDPA(t *testing.T) {
	for _, c := range []struct {
		file, status string
		objective    float64
	}{
		{"1\n1\n2\n3\n0 1 1 2 -2\n1 1 1 1 1\n1 1 2 2 1\n", "optimal", 6},            // least 3x with [x 2; 2 x] ⪰ 0
		{"1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n", "primal infeasible", 0}, // x ≥ 1 and x ≤ 0
		{"1\n1\n-1\n-1\n1 1 1 1 1\n", "dual infeasible", 0},                         // least −x with x ≥ 0
	} {
		fields := corral(c.file, "sdp", "-", "--json").expect(t, 0).json(t)
		if objective, _ := fields["objective"].(float64); fields["status"] != c.status ||
			math.Abs(objective-c.objective) > 1e-6 {
			t.Errorf("got %v, want %s with %v", fields, c.status, c.objective)
		}
		corral(c.file, "sdp", "-").expect(t, 0, c.status)
	}
}

func TestAvailableMemory(t *testing.T) {
	machine := func(files ...string) fs.FS {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9000 kB\nMemAvailable:    4000 kB\n")}}
		for i := 0; i < len(files); i += 2 {
			root[files[i]] = &fstest.MapFile{Data: []byte(files[i+1])}
		}
		return root
	}
	for want, root := range map[int64]fs.FS{
		installedMemory(): fstest.MapFS{},
		4000 << 10:        machine("proc/self/cgroup", "0::/\n", "sys/fs/cgroup/memory.max", "max\n"),
		700: machine("proc/self/cgroup", "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max", "max\n",
			"sys/fs/cgroup/a/memory.max", "1000\n", "sys/fs/cgroup/a/memory.stat", "anon 300\nfile 600\n"),
		2000: machine("proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n"),
	} {
		if got := availableMemory(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
