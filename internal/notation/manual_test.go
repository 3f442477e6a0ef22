package notation

import (
	"strconv"
	"strings"
	"testing"

	"corral/internal/notation/code"
	"corral/internal/notation/syntax"
)

func manual(t *testing.T) string {
	return Decode([]byte(samples(t, "../../docs/format.md")["format.md"]))
}

// tableUnder returns the cells of the first table after a heading of the manual.
func tableUnder(t *testing.T, heading string) (rows [][]string) {
	_, section, _ := strings.Cut(manual(t), "\n## "+heading+"\n")
	_, table, _ := strings.Cut(section, "---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for row := range strings.Lines(table) {
		rows = append(rows, strings.Split(strings.Trim(strings.ReplaceAll(row, "`", ""), "| \n"), " | "))
	}
	if len(rows) == 0 {
		t.Fatalf("the manual has no table under %s", heading)
	}
	return rows
}

func TestTheManualsProblemsAreRead(t *testing.T) {
	blocks := strings.Split(manual(t), "```corral\n")[1:]
	states := []int{2, 3, 8, 6, 2, 2, 2}
	if len(blocks) != len(states) {
		t.Fatalf("the manual has %d problems", len(blocks))
	}
	for i, block := range blocks {
		text, _, _ := strings.Cut(block, "```")
		if p := mustParse(t, text); len(p.Dynamics) != states[i] || len(p.X.Inequalities) == 0 {
			t.Errorf("%s\nis read as %s", text, summary(p))
		}
	}
}

func TestTheManualsReadingsHold(t *testing.T) {
	for _, row := range tableUnder(t, "Expressions") {
		if typed, plain := mustParse(t, flow+"z' = "+row[0]), mustParse(t, flow+"z' = "+row[1]); !samePolynomials(typed, plain) {
			t.Errorf("%s is read as %s", row[0], summary(typed))
		}
	}
}

func TestTheManualHasEveryKeyAndValue(t *testing.T) {
	rows := map[string]string{}
	for _, row := range tableUnder(t, "Keys") {
		for key := range strings.SplitSeq(row[0], ", ") {
			rows[key] = strings.Join(row, " ")
		}
	}
	for _, key := range Keys {
		for _, word := range append([]string{key.Name}, key.Values...) {
			if !strings.Contains(rows[key.Name], word) {
				t.Errorf("the row of %s lacks %s", key.Name, word)
			}
		}
	}
}

func TestTheManualStatesTheLimits(t *testing.T) {
	limits := []int{MaxBytes, syntax.MaxTokens, MaxNesting, maxDepth, syntax.MaxNameLength, MaxStates, maxOrder, maxCoupled, maxLifts, maxPhases, MaxDegree, MaxTerms, MaxDigits, MaxScale, maxBits, maxSymbols, MaxRepeats, maxWork, code.MaxSteps}
	rows := tableUnder(t, "Limits")
	if len(rows) != len(limits) {
		t.Fatalf("the manual states %d limits of %d", len(rows), len(limits))
	}
	for i, row := range rows {
		if strings.ReplaceAll(row[1], ",", "") != strconv.Itoa(limits[i]) {
			t.Errorf("%s: the limit is %d, and not %s", row[0], limits[i], row[1])
		}
	}
}
