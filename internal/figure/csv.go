package figure

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/escape"
)

// A table holds the numbers behind one layer of a picture.
type table struct {
	columns []string
	rows    [][]float64
}

// name adds columns. A name that is taken, as w is by a state of that name, gets a suffix.
func (t *table) name(columns ...string) {
	for _, column := range columns {
		free := column
		for k := 1; slices.Contains(t.columns, free); k++ {
			free = column + "_" + strconv.Itoa(k)
		}
		t.columns = append(t.columns, free)
	}
}

// CSV returns the data of one result in a view.
func (f *Figure) CSV(view View) string { return CSV([]Layer{{Figure: f}}, view) }

// CSV returns the data of a picture: the functions on a grid over X with whether each point is in the
// set or, against time, the trajectory that is drawn. Where layers have labels, each row begins with its own.
func CSV(layers []Layer, view View) string {
	d, tables := newDraft(layers, view), make([]table, len(layers))
	var columns []string
	for i, layer := range layers {
		if d.showsTime(view) {
			tables[i] = layer.historyTable()
		} else if c := d.charts[i]; c != nil {
			tables[i] = layer.gridTable(c, view)
		}
		for _, column := range tables[i].columns {
			if !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
		}
	}
	var out strings.Builder
	write := func(label string, cell func(column string) string) {
		var cells []string
		if layers[0].Label != "" {
			cells = append(cells, escape.CSV(label))
		}
		for _, column := range columns {
			cells = append(cells, cell(column))
		}
		out.WriteString(strings.Join(cells, ",") + "\n")
	}
	write("variant", escape.CSV)
	for i, t := range tables {
		places := map[string]int{}
		for at, column := range t.columns {
			places[column] = at
		}
		for _, row := range t.rows {
			write(layers[i].Label, func(column string) string {
				if at, has := places[column]; has {
					return strconv.FormatFloat(row[at], 'g', 15, 64)
				}
				return ""
			})
		}
	}
	return out.String()
}

func (f *Figure) historyTable() (t table) {
	history := f.featured()
	t.name("t", f.observableName())
	t.rows = slices.Collect(slices.Chunk([]float64(history), 2))
	if f.isMean() {
		t.name("running mean")
		means := runningMean(history, f.isMap())
		for k := range t.rows {
			t.rows[k] = append(t.rows[k], means[2*k+1])
		}
	}
	return t
}

func (f *Figure) gridTable(c *chart, view View) (t table) {
	for _, s := range f.states {
		t.name(s.name)
	}
	names, _ := f.readings(c.base)
	t.name(names...)
	var tests []func([]float64) bool
	if outer := f.outerSet(view); f.hasSet() || !outer.isEverything() {
		t.name("inside")
		tests = append(tests, func(point []float64) bool { return outer.margin(point) >= 0 })
	}
	if f.hasInner() {
		t.name("inner")
		tests = append(tests, f.isInInner)
	}
	for _, point := range f.gridPoints(c, [...]int{1: 1000, 2: 100, 3: 32}[len(c.axes)]) {
		var row []float64
		for _, s := range f.states {
			row = append(row, s.value(s.read(point)))
		}
		_, values := f.readings(point)
		row = append(row, values...)
		for _, holds := range tests {
			row = append(row, map[bool]float64{true: 1}[holds(point)])
		}
		t.rows = append(t.rows, row)
	}
	return t
}
