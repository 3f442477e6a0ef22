package main

import (
	"fmt"
	"slices"
	"strings"
)

// word is the size in bytes of a float64, and of every parameter.
const word = 8

// indexBytes is the size of an int32.
const indexBytes = 4

// An integer names a count, a pointer or a distance in bytes.
type integer string

// A vector is the number of a register of float64 lanes.
type vector int

// An address is base + scale·index + offset, where scale is 0, 1, 2, 4 or 8.
type address struct {
	base, index   integer
	scale, offset int
}

func at(base integer, offset int) address { return address{base: base, offset: offset} }

// A machine writes one function at a time.
type machine interface {
	begin(name string, parameters []string)
	end() string

	variable() integer
	parameter(name string) integer
	// step gives a parameter that counts entries as a distance in bytes, fit only to be a source of add or times.
	step(name string) integer
	reload(dst integer, parameter string)
	set(dst, src integer)
	add(dst, src integer)
	subtract(dst, src integer)
	setConstant(dst integer, value int)
	addConstant(dst integer, value int)
	toBytes(dst integer)
	times(dst, src integer)
	loadIndex(dst integer, src address) // an int32

	whileAtLeast(n integer, least int, body func())
	ifAtLeast(n integer, least int, body func())
	ifNonzero(parameter string, body func())
	// countDown runs body n times, where n ≥ 1, and leaves n zero.
	countDown(n integer, body func())

	// setLanes sets the width of the vector operations that follow.
	setLanes(lanes int)
	// fold adds the halves of v, with the help of spare, and halves the width.
	fold(v, spare vector)
	zero(dst vector)
	load(dst vector, src address)
	splat(dst vector, src address)
	splatParameter(dst vector, name string)
	store(dst address, src vector)
	prefetch(src address)
	sum(dst, a, b vector)
	multiply(dst, a, b vector)
	// multiplyAdd sets dst to c + ab, and multiplySubtract to c − ab. dst is a or c.
	multiplyAdd(dst, a, b, c vector)
	multiplySubtract(dst, a, b, c vector)
}

// A shuffler is a machine that can gather four lanes faster than it moves them one by one.
type shuffler interface {
	// loadColumns sets vectors 0 and 1 to the first and the second entries of four rows. It uses 2 and 3.
	loadColumns(rows [4]address)
}

// A target is an instruction set, with the shapes that suit its registers.
type target struct {
	suffix string
	lanes  int
	// tileRows[v-1] is the height of a product's tile that is v vectors wide.
	tileRows []int
	// narrowRows is the same for vectors of fewer lanes, which finish the last columns.
	narrowRows []int
}

var (
	avx512  = target{"AVX512", 8, []int{8, 8, 8}, []int{8, 6}}
	avx2    = target{"AVX2", 4, []int{8, 6, 4}, []int{8, 6}}
	neon    = target{"NEON", 2, []int{8, 8, 8, 6}, []int{8}}
	simd128 = target{"", 2, []int{6, 4, 2, 2}, []int{6}}
)

// A listing is the part that all machines share: the text and the parameters of a function.
type listing struct {
	text       strings.Builder
	parameters []string
	variables  int
	labels     int
	lanes      int
}

func (l *listing) begin(name string, parameters []string) {
	*l = listing{parameters: parameters, labels: l.labels}
	fmt.Fprintf(&l.text, "TEXT ·%s(SB), NOSPLIT, $0-%d\n", name, word*len(parameters))
}

func (l *listing) end() string {
	l.line("RET")
	return l.text.String()
}

func (l *listing) variable() integer {
	l.variables++
	return integer(fmt.Sprint("R", l.variables-1))
}

func (l *listing) line(format string, args ...any) {
	fmt.Fprintf(&l.text, "\t"+format+"\n", args...)
}

func (l *listing) label() string {
	l.labels++
	return fmt.Sprint("l", l.labels)
}

func (l *listing) place(label string) { l.text.WriteString(label + ":\n") }

func (l *listing) setLanes(lanes int) { l.lanes = lanes }

// slot returns the place of a parameter in the frame.
func (l *listing) slot(name string) string {
	return fmt.Sprintf("%s+%d(FP)", name, word*slices.Index(l.parameters, name))
}
