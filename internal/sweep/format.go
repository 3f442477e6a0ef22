package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"corral/engine"
	"corral/internal/decimal"
	"corral/internal/escape"
)

const boundDigits = 6

// Digits returns the row's bound, rounded outward.
func (t *Table) Digits(row Row, significant int) string {
	return (&engine.Result{Bound: row.Bound, Statement: engine.Statement{Question: t.Question}}).Digits(significant)
}

// headings returns the keys, and the degree where that is not one of them.
func (t *Table) headings() []string {
	if t.variesDegree() {
		return slices.Clone(t.Keys)
	}
	return append(slices.Clone(t.Keys), "degree")
}

func (t *Table) variesDegree() bool { return slices.ContainsFunc(t.Keys, Axis{Key: "degree"}.is) }

// labels returns the cells under the headings.
func (t *Table) labels(row Row, escaped func(string) string) []string {
	var cells []string
	for _, value := range row.Values {
		if plainNumber(value) == nil || strings.Contains(value, "/") {
			value = escaped(value)
		}
		cells = append(cells, value)
	}
	if !t.variesDegree() {
		cells = append(cells, count(row.Size.Degree))
	}
	return cells
}

// findings returns the headings and a row's cells for the inner bound and the verdict, where any row has one.
func (t *Table) findings(row Row, digits int) (headings, cells []string) {
	if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Inner != nil }) {
		if headings, cells = []string{"inner"}, []string{""}; row.Inner != nil {
			cells[0] = decimal.Down(*row.Inner, digits)
		}
	}
	if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Verdict != "" }) {
		headings, cells = append(headings, "verdict"), append(cells, row.Verdict)
	}
	return headings, cells
}

// count leaves a cell empty for a number that is not known.
func count(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func (row Row) wasSolved() bool { return row.Status != Waiting && row.Status != Refused }

// largestBlocks lists the first few sizes of block.
func (row Row) largestBlocks() string {
	const most = 4
	size := engine.Size{Blocks: row.Size.Blocks[:min(most, len(row.Size.Blocks))]}
	if len(row.Size.Blocks) > most {
		return size.String() + ", ..."
	}
	return size.String()
}

func mapped(cells []string, escaped func(string) string) []string {
	for i, cell := range cells {
		cells[i] = escaped(cell)
	}
	return cells
}

// Plain returns the table for a terminal, with its notes below it.
func (t *Table) Plain() string {
	var text strings.Builder
	var notes []string
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	found, _ := t.findings(Row{}, 0)
	headings := slices.Concat(mapped(t.headings(), escape.Line), found,
		[]string{"bound", "status", "time", "rows", "blocks"})
	fmt.Fprintln(columns, strings.Join(headings, "\t"))
	for _, row := range t.Rows {
		time := ""
		if row.wasSolved() {
			time = decimal.Seconds(row.Seconds)
		}
		_, found := t.findings(row, boundDigits)
		cells := slices.Concat(t.labels(row, escape.Line), mapped(found, escape.Line),
			[]string{t.Digits(row, boundDigits), escape.Line(row.Status), time, count(row.Size.Rows),
				row.largestBlocks()})
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
		if row.Note != "" {
			notes = append(notes, escape.Line(strings.Join(row.Values, "; ")+": "+row.Note)+"\n")
		}
	}
	columns.Flush()
	if notes != nil {
		text.WriteString("\n" + strings.Join(notes, ""))
	}
	return text.String()
}

// CSV returns the table with all the digits of each bound, and every block.
func (t *Table) CSV() string {
	var text strings.Builder
	found, _ := t.findings(Row{}, 0)
	headings := append(mapped(t.headings(), escape.CSV), "bound", "status", "seconds", "rows", "blocks", "note")
	fmt.Fprintln(&text, strings.Join(append(headings, found...), ","))
	for _, row := range t.Rows {
		bound, seconds := "", ""
		if row.Bound != nil {
			bound = strconv.FormatFloat(*row.Bound, 'g', -1, 64)
		}
		if row.wasSolved() {
			seconds = decimal.Near(row.Seconds, 3)
		}
		cells := append(t.labels(row, escape.CSV), bound, escape.CSV(row.Status), seconds, count(row.Size.Rows),
			escape.CSV(row.Size.String()), escape.CSV(row.Note))
		_, found := t.findings(row, 15)
		fmt.Fprintln(&text, strings.Join(append(cells, mapped(found, escape.CSV)...), ","))
	}
	return text.String()
}

// LaTeX returns a tabular that needs no package.
func (t *Table) LaTeX() string {
	var text strings.Builder
	// The braces keep a cell that begins with [ or * from being read as an argument of the \\ before it.
	line := func(cells []string) { fmt.Fprintf(&text, "{}%s \\\\\n", strings.Join(cells, " & ")) }
	if t.Title != "" {
		fmt.Fprintf(&text, "%% %s\n", escape.Line(t.Title))
	}
	found, _ := t.findings(Row{}, 0)
	headings := append(mapped(t.headings(), escape.TeX), found...)
	fmt.Fprintf(&text, "\\begin{tabular}{%srlrl}\n\\hline\n", strings.Repeat("l", len(headings)))
	line(append(headings, "bound", "status", "time (s)", "blocks"))
	text.WriteString("\\hline\n")
	for _, row := range t.Rows {
		bound, seconds, blocks := "--", "--", "--"
		if row.Bound != nil {
			bound = "$" + decimal.TeX(t.Digits(row, boundDigits)) + "$"
		}
		if row.wasSolved() {
			seconds = "$" + decimal.TeX(decimal.Near(row.Seconds, 2)) + "$"
		}
		if len(row.Size.Blocks) > 0 {
			blocks = "$" + strings.NewReplacer(" x", `{\times}`, "...", `\ldots`).Replace(row.largestBlocks()) + "$"
		}
		status := escape.TeX(row.Status)
		if row.Stopped {
			status += ", stopped early"
		}
		_, found := t.findings(row, boundDigits)
		line(slices.Concat(t.labels(row, escape.TeX), mapped(found, escape.TeX),
			[]string{bound, status, seconds, blocks}))
	}
	text.WriteString("\\hline\n\\end{tabular}\n")
	return text.String()
}
