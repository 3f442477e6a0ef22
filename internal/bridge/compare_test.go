package bridge

import (
	"slices"
	"strings"
	"testing"

	"corral/engine"
	"corral/internal/draw/scene"
)

func TestEveryOfferCanBeRun(t *testing.T) {
	const family = "N = 2 in [2, 5]\nc = 0\nk = -3\nr = 0.5 in [0, 1/3 + 1]\n" +
		"x[i]+ = r x[i]^2 + c + x[i]/k for i in 1..N\nx[i] in [-1, 1] for i in 1..N\ndegree: 4"
	for text, want := range map[string]string{tiny: "sparsity degree steps discount a",
		family: "sparsity degree steps discount N c k r"} {
		all, _ := ask[[]offer](t, "offers", map[string]string{"text": text})
		var keys []string
		for _, o := range all {
			keys = append(keys, o.Key)
			if planned, _ := ask[plannedSweep](t, "sweep",
				sweepParams{Text: text, Key: o.Key, Values: o.Values}); len(planned.Order) < 2 ||
				len(planned.Order) != len(planned.Table.Rows) {
				t.Errorf("%s = %s: %+v", o.Key, o.Values, planned.Table.Rows)
			}
		}
		if strings.Join(keys, " ") != want {
			t.Errorf("got %v, want %s", keys, want)
		}
	}
}

func TestOnlyBoundsArePlotted(t *testing.T) {
	planned, _ := ask[plannedSweep](t, "sweep", sweepParams{Text: tiny, Key: "degree", Values: "4..12"})
	result := func(status engine.Status, bound *float64, seconds float64) map[string]any {
		return map[string]any{"result": engine.Result{Status: status, Bound: bound,
			Times: engine.Times{Total: seconds}}}
	}
	outcomes := []any{result(engine.Proved, new(1.2345611), 0), result(engine.Numerical, new(1.1), 2),
		result(engine.Failed, nil, 3), map[string]string{"error": "It died."}, nil}
	for byValue, want := range map[bool][]scene.Floats{false: {{1e-3, 1.2345611}, {2, 1.1}},
		true: {{4, 1.2345611}, {6, 1.1}}} {
		got, _ := ask[tabulated](t, "tabulate",
			map[string]any{"table": planned.Table, "outcomes": outcomes, "overlaid": []int{1}, "byValue": byValue})
		marks := slices.DeleteFunc(got.Plot.Items, func(item scene.Item) bool { return item.Kind != scene.Markers })
		if len(marks) != 2 || !slices.Equal(marks[0].Paths[0], want[0]) || !slices.Equal(marks[1].Paths[0], want[1]) {
			t.Fatalf("got the marks %+v", marks)
		}
		if marks[0].Color != scene.Muted || marks[1].Color != scene.Blue || marks[0].Legend != "" ||
			marks[1].Legend != "not proved" {
			t.Errorf("got the marks %+v", marks)
		}
		if rows := got.Rows; rows[0].Bound != "1.23457" || rows[0].Label != "degree 4" || rows[2].Bound != "" ||
			rows[3].Note != "It died." || rows[4].Status != "not run" {
			t.Errorf("got the rows %+v", rows)
		}
	}
}

func TestARowSaysWhatWasSolved(t *testing.T) {
	planned, _ := ask[plannedSweep](t, "sweep", sweepParams{Text: tiny, Key: "degree", Values: "10, 5, 12, 8"})
	var outcomes []any
	for _, status := range []string{"optimal", "optimal", "stopped", "optimal"} {
		result := engine.Result{Status: engine.Proved, Bound: new(1.0), Solver: engine.Solver{Status: status}}
		outcomes = append(outcomes, map[string]any{"result": result})
	}
	got, _ := ask[tabulated](t, "tabulate",
		map[string]any{"table": planned.Table, "outcomes": outcomes, "byValue": true})
	if got.Rows[1].Label != "degree 6" || got.Rows[2].Label != "degree 12, stopped early" {
		t.Errorf("got the rows %+v", got.Rows)
	}
	if line := got.Plot.Items[0].Paths[0]; !slices.Equal(line, scene.Floats{6, 1, 8, 1, 10, 1}) {
		t.Errorf("the line runs through %v", line)
	}
	isStopped := func(item scene.Item) bool { return item.Legend == "stopped early" }
	if strings.Count(got.LaTeX, "stopped") != 1 || !slices.ContainsFunc(got.Plot.Items, isStopped) {
		t.Errorf("the stopped row looks finished:\n%s", got.LaTeX)
	}
}
