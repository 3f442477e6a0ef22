package locate

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"corral/internal/escape"
	"corral/internal/notation"
)

// ReadTable returns the exact values of the named columns in each row of a CSV file. The header is the first row
// that has all the names, and its separator is that of the file. Other columns and empty rows are passed over.
func ReadTable(file []byte, names []string) ([][]*big.Rat, error) {
	const mostTitleLines = 100
	text := notation.Decode(file)
	for line, rest := 1, text; line <= mostTitleLines && rest != ""; line++ {
		header, after, _ := strings.Cut(rest, "\n")
		for _, separator := range ",;\t| " {
			t := table{names: names, separator: separator, header: line}
			if cells, err := t.reader(strings.TrimLeft(header, "#% ")).Read(); err == nil && t.findColumns(cells) {
				return t.rows(after)
			} else if t.err != nil {
				return nil, t.err
			}
		}
		rest = after
	}
	return nil, fmt.Errorf("it needs a header that names each state: %s", strings.Join(names, ","))
}

type table struct {
	names     []string
	separator rune
	header    int   // its line
	columns   []int // one for each name
	width     int   // of the header
	err       error
	// comma and point say which decimal marks the file has used.
	comma, point bool
}

func (t *table) reader(text string) *csv.Reader {
	if t.separator == ' ' { // columns that are lined up by spaces
		text = regexp.MustCompile(`(?m)^[ \t]+|[ \t]+$`).ReplaceAllString(text, "")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = t.separator, -1
	reader.LazyQuotes, reader.TrimLeadingSpace = true, t.separator != '\t'
	return reader
}

var unit = regexp.MustCompile(`\s+[(\[].*[)\]]$`)

// plain spells x_1, x(1), x[1] and x₁ alike, and θ as theta. It leaves out a unit, as in "x (m)".
func plain(name string) string {
	var spelt strings.Builder
	for _, r := range unit.ReplaceAllString(strings.TrimSpace(name), "") {
		switch greek := escape.GreekName(r); {
		case greek != "":
			spelt.WriteString(greek)
		case '₀' <= r && r <= '₉':
			spelt.WriteRune('0' + r - '₀')
		case !strings.ContainsRune("_()[]{}$\\", r) && unicode.IsGraphic(r):
			spelt.WriteRune(r)
		}
	}
	return spelt.String()
}

// findColumns takes the strictest spelling that finds every name.
func (t *table) findColumns(header []string) bool {
	for _, spell := range []func(string) string{strings.TrimSpace, plain,
		func(s string) string { return strings.ToLower(plain(s)) }} {
		places, twice := map[string]int{}, map[string]bool{}
		for at, cell := range header {
			_, twice[spell(cell)] = places[spell(cell)]
			places[spell(cell)] = at
		}
		t.columns, t.width = nil, len(header)
		for _, name := range t.names {
			if at, found := places[spell(name)]; found && twice[spell(name)] {
				t.err = fmt.Errorf("line %d has two columns for %s", t.header, name)
				return false
			} else if found && !slices.Contains(t.columns, at) {
				t.columns = append(t.columns, at)
			}
		}
		if len(t.columns) == len(t.names) {
			return true
		}
	}
	return false
}

func (t *table) rows(text string) (rows [][]*big.Rat, err error) {
	reader, isFilled := t.reader(text), func(cell string) bool { return strings.TrimSpace(cell) != "" }
	var doubt error
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		if line += t.header; !slices.ContainsFunc(cells, isFilled) || remark.MatchString(cells[0]) {
			continue
		}
		if len(cells) > t.width && slices.ContainsFunc(cells[t.width:], isFilled) {
			return nil, fmt.Errorf("line %d has %d cells, and the header has %d: is a comma a decimal mark?", line,
				len(cells), t.width)
		}
		row := make([]*big.Rat, len(t.columns))
		for i, at := range t.columns {
			if at >= len(cells) || !isFilled(cells[at]) {
				return nil, fmt.Errorf("line %d has no value for %s", line, t.names[i])
			}
			cell := spelling.Replace(strings.TrimSpace(cells[at]))
			if row[i] = t.number(cell); row[i] == nil {
				return nil, fmt.Errorf("line %d has %.40q for %s, which is not a number such as -1.5, 2e-3 or 1/3",
					line, cell, t.names[i])
			}
			if t.comma && t.point {
				return nil, fmt.Errorf("line %d has %q, and the file has both points and commas in its numbers: "+
					"save it with no separators of thousands", line, cell)
			}
			if doubt == nil && t.separator != ';' && thousands.MatchString(cell) {
				doubt = fmt.Errorf("line %d has %q, whose comma may be a decimal mark or part thousands: "+
					"save it with points", line, cell)
			}
		}
		rows = append(rows, row)
	}
	if doubt != nil {
		return nil, doubt
	}
	return rows, nil
}

var (
	remark    = regexp.MustCompile("^(#$|# |```)") // and not a spreadsheet's error, such as #DIV/0!
	spelling  = strings.NewReplacer("−", "-", "–", "-", "\u200b", "")
	numeral   = regexp.MustCompile(`^[-+]?((\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?|[1-9]\d*/[1-9]\d*)$`)
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
)

func (t *table) number(cell string) *big.Rat {
	const longest = 400
	if len(cell) > longest || !numeral.MatchString(cell) {
		return nil
	}
	t.comma, t.point = t.comma || strings.Contains(cell, ","), t.point || strings.Contains(cell, ".")
	value, _ := new(big.Rat).SetString(strings.Replace(cell, ",", ".", 1))
	return value
}
