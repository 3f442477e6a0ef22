package sweep

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"corral/engine"
	"corral/internal/escape/textest"
)

const cubic = "a = 0.25\nx' = x(x^2 - a)\nx in [-1, 1]\n"

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"degree=4..9":           "4|6|8",
		"a = 0.1..0.3:0.1, 1/3": "0.1|0.2|0.3|1/3",
		"a=-1..1":               "-1|0|1",
		"steps=1..2,2/3":        "1, 1|2, 1|2, 3",
		"sparsity=term, dense":  "term|dense",
		"degree":                "",
		"a=1,,2":                "",
		"a=2..1":                "",
		"a=0..1:0":              "",
		"a=0..1e999999999":      "",
		"a=0..1:1e-9":           "",
	} {
		axis, err := ParseAxis(text)
		if got := strings.Join(axis.Values, "|"); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%s gives %q and %v, want %q", text, got, err, want)
		}
	}
}

func mustList(t *testing.T, text string, axes ...Axis) *Table {
	t.Helper()
	table, err := New([]byte(text), engine.Options{}, axes...)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestVariantsRunCheapestFirstAndBadOnesAreRefused(t *testing.T) {
	table := mustList(t, cubic, Axis{"degree", []string{"12", "2", "4"}}, Axis{"a", []string{"0.5", "1"}})
	if order := table.CheapestFirst(); !slices.Equal(order, []int{4, 5, 0, 1}) {
		t.Errorf("the order is %v", order)
	}
	if row := table.Rows[2]; row.Status != Refused || !strings.Contains(row.Note, "degree") {
		t.Errorf("degree 2 gives %+v", row)
	}
	if text := table.Rows[5].Text; !strings.Contains(text, "a = 1\n") || !strings.Contains(text, "degree: 4") {
		t.Errorf("the last variant is\n%s", text)
	}
	_, err := New([]byte(cubic), engine.Options{}, Axis{"b", []string{"1"}})
	if _, ok := errors.AsType[engine.Faults](err); !ok {
		t.Errorf("an unknown key gives %v", err)
	}
}

func TestModesShareOneDefaultDegree(t *testing.T) {
	const text = "x' = (x^2 + y^2 - 1/4) x\ny' = y\nz' = (y^2 + z^2 - 1/4) z\nx, y, z in [-1, 1]"
	dense, err := engine.Inspect([]byte(text), engine.Options{Set: []string{"sparsity=dense", "effort=0"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range mustList(t, text, Modes).Rows {
		if row.Size.Degree != dense.Size.Degree {
			t.Errorf("%v has degree %d, and dense affords %d", row.Values, row.Size.Degree, dense.Size.Degree)
		}
	}
}

func sample() *Table {
	size := engine.Size{Degree: 6, Rows: 40, Blocks: []engine.Blocks{{Size: 4, Count: 3}, {Size: 1, Count: 1}}}
	return &Table{Title: "a\n\\input{b}", Question: "min", Keys: []string{"a_1"}, Rows: []Row{
		{Values: []string{"-2"}, Size: size, Status: "proved", Bound: new(1.23456789), Seconds: 0.25},
		{Values: []string{`=\x&`}, Status: Refused, Note: "Bad, very."},
	}}
}

func TestFormats(t *testing.T) {
	const csv = "a_1,degree,bound,status,seconds,rows,blocks,note\n-2,6,1.23456789,proved,0.25,40,\"4 x3, 1\",\n'=\\x&,,,refused,,,,\"Bad, very.\"\n"
	if got := sample().CSV(); got != csv {
		t.Errorf("the CSV is\n%s", got)
	}
	// A lower bound is rounded down.
	if got := strings.Join(strings.Fields(sample().Plain()), " "); !strings.Contains(got,
		"-2 6 1.23456 proved 0.25 s 40 4 x3, 1") || !strings.HasSuffix(got, "Bad, very.") {
		t.Errorf("the table is\n%s", got)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if printed := textest.Compile(t, textest.Document("", sample().LaTeX())); !strings.Contains(printed, "1.23456") ||
		!strings.Contains(printed, `x&`) {
		t.Errorf("it prints\n%s", printed)
	}
}
