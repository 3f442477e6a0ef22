package sdpa

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"

	"corral/internal/cost"
	"corral/sdp"
)

const (
	mostRows    = 10_000_000
	mostBlocks  = 2_000_000 // each entry of a diagonal block counts as one
	mostEntries = 50_000_000
	mostMemory  = 64 << 30 // bytes that the header alone commits a solve to
)

// Read reads a problem in SDPA's sparse format, plain or gzipped. The result has one
// group, in which a diagonal block becomes blocks of size 1. Any error is an [*Error].
//
// Comments start with " or *, and text may follow the counts and the entries. Braces, parentheses and commas
// count as spaces. An entry may lie on either side of the diagonal, or on both with one value.
// A file with integer variables (*INTEGER) or blocks of rank one (*RANK1) is refused.
//
// The limits are 10 million constraints, 2 million blocks, 50 million entries, 2 GB of text,
// and sizes whose solve could fit in 64 GB.
func Read(r io.Reader) (*sdp.Problem, error) {
	s := newScanner(r)
	h := readHeader(s)
	var rhs []float64
	for len(rhs) < h.rows && s.fault == nil {
		rhs = append(rhs, s.number("an entry of the vector c"))
	}
	endPart(s, "the vector c has more entries than there are constraints")
	entries := readEntries(s, h)
	if s.fault != nil {
		return nil, s.fault
	}
	blocks := h.newBlocks()
	for k, own := range byBlock(entries, len(blocks)) {
		if fault := fill(&blocks[k], own); fault != nil {
			return nil, fault
		}
	}
	return &sdp.Problem{RHS: rhs, Groups: []sdp.Group{{Blocks: blocks}}}, nil
}

// A header gives the shape of a file's matrices.
type header struct {
	rows   int
	sizes  []int // negative for a diagonal block
	firsts []int // where each block starts among those of the sdp.Problem
	blocks int   // how many those are
}

func readHeader(s *scanner) *header {
	h := &header{rows: s.whole("the number of constraints", 1, mostRows)}
	endPart(s, "the number of constraints must stand alone on its line")
	count := s.whole("the number of blocks", 1, mostBlocks)
	endPart(s, "the number of blocks must stand alone on its line")
	var squares []int
	for len(h.sizes) < count && s.fault == nil {
		size := s.whole("the size of a block", -mostBlocks, mostBlocks)
		h.sizes, h.firsts, h.blocks = append(h.sizes, size), append(h.firsts, h.blocks), h.blocks+max(1, -size)
		switch {
		case size == 0:
			s.failAt(s.last, "a block cannot have size 0")
		case h.blocks > mostBlocks:
			s.failAt(s.last, "there are more than %d blocks, if each entry of a diagonal block counts as one", mostBlocks)
		case size > 1:
			squares = append(squares, size)
		}
	}
	// At best, the constraints are shared out evenly and each block has its own.
	best := cost.Size{Rows: h.rows, Groups: []cost.Group{{Blocks: squares}}, Bandwidth: 1 + h.rows/max(h.blocks, 1)}
	if bytes := best.Cost().Bytes; bytes > mostMemory {
		s.failAt(
			s.last,
			"a problem of this size needs about %.0f GB of memory, and the limit is %d GB",
			bytes/(1<<30),
			mostMemory>>30,
		)
	}
	endPart(s, "there are more sizes than blocks")
	return h
}

// endPart passes any text that follows an entry, or a part of the header, on its line.
func endPart(s *scanner, surplus string) {
	if s.sameLine() && s.numeric() {
		s.failAt(s.place, "%s", surplus)
	} else if s.sameLine() {
		s.skipLine()
	}
}

func (h *header) newBlocks() []sdp.Block {
	blocks := make([]sdp.Block, h.blocks)
	for k := range blocks {
		blocks[k].Size = 1
	}
	for k, size := range h.sizes {
		blocks[h.firsts[k]].Size = max(1, size)
	}
	return blocks
}

// An entry is one line of a file, with indices from 0 and i ≤ j. Matrix 0 is F₀.
type entry struct {
	matrix, block, i, j int32
	value               float64
	line                uint32
	mirrored            bool // it was given below the diagonal
}

// readEntry takes a line "matrix block i j value".
func readEntry(s *scanner, h *header, firstMatrix, lastMatrix int) entry {
	start := s.place
	next := func() {
		if !s.sameLine() {
			s.failAt(start, "an entry needs five numbers on its line: matrix, block, row, column and value")
		}
	}
	matrix := s.whole("the number of a matrix", firstMatrix, lastMatrix)
	next()
	block := s.whole("the number of a block", 1, len(h.sizes)) - 1
	next()
	size := max(h.sizes[block], -h.sizes[block])
	i := s.whole("a row of the block", 1, size) - 1
	next()
	j := s.whole("a column of the block", 1, size) - 1
	next()
	value := s.number("a finite value")
	endPart(s, "an entry has only five numbers on its line: matrix, block, row, column and value")
	if h.sizes[block] < 0 && i != j && value != 0 {
		s.failAt(start, "block %d is diagonal, so it has no entry at (%d, %d)", block+1, i+1, j+1)
	}
	return entry{int32(matrix), int32(block), int32(min(i, j)), int32(max(i, j)), value, uint32(start.line), i > j}
}

const onlySparse = "only the sparse format (.dat-s) is read, with a line for each entry"

// readEntries returns the entries that are not zero, placed in the blocks of the sdp.Problem.
func readEntries(s *scanner, h *header) (entries []entry) {
	for first := true; s.more(); first = false {
		start, inBraces := s.place, s.inBraces
		e := readEntry(s, h, 0, h.rows)
		switch {
		case !first || s.fault == nil:
		case inBraces:
			s.fault = &Error{start.line, start.column, "this is a matrix in SDPA's dense format; " + onlySparse}
		default:
			s.fault.Cause += "; " + onlySparse
		}
		if e.value == 0 {
			continue
		}
		if len(entries) == mostEntries {
			s.failAt(s.last, "there are more than %d entries", mostEntries)
		}
		diagonal := h.sizes[e.block] < 0
		if e.block = int32(h.firsts[e.block]); diagonal {
			e.block, e.i, e.j = e.block+e.i, 0, 0
		}
		if len(entries) == cap(entries) {
			entries = slices.Grow(entries, len(entries)+256)
		}
		entries = append(entries, e)
	}
	return entries
}

// byBlock deals the entries out, in their order.
func byBlock(entries []entry, blocks int) iter.Seq2[int, []entry] {
	ends := make([]int32, blocks+1)
	for _, e := range entries {
		ends[e.block+1]++
	}
	for k := range blocks {
		ends[k+1] += ends[k]
	}
	dealt := make([]entry, len(entries))
	for _, e := range entries {
		dealt[ends[e.block]] = e
		ends[e.block]++
	}
	return func(yield func(int, []entry) bool) {
		for k, start := 0, int32(0); k < blocks && yield(k, dealt[start:ends[k]]); k++ {
			start = ends[k]
		}
	}
}

func comparePlaces(a, b entry) int {
	if a.matrix != b.matrix {
		return cmp.Compare(a.matrix, b.matrix)
	}
	return cmp.Or(cmp.Compare(a.block, b.block), cmp.Compare(a.i, b.i), cmp.Compare(a.j, b.j))
}

// fill gives a block its entries. It refuses a repeated one, which might mean a sum or a replacement.
func fill(block *sdp.Block, entries []entry) *Error {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(comparePlaces(a, b), cmp.Compare(a.line, b.line)) })
	block.Entries = slices.Grow(block.Entries, len(entries))
	seen := 0 // how often the place has come before
	for k, e := range entries {
		if k == 0 || comparePlaces(entries[k-1], e) != 0 {
			seen = 0
		} else if seen++; seen > 1 || entries[k-1].mirrored == e.mirrored || entries[k-1].value != e.value {
			return repeated(entries[k-1], e)
		}
		switch {
		case seen > 0:
		case e.matrix == 0:
			block.Cost = append(block.Cost, sdp.Entry{I: e.i, J: e.j, Value: -e.value})
		default:
			block.Entries = append(block.Entries, sdp.Entry{Slot: e.matrix - 1, I: e.i, J: e.j, Value: e.value})
		}
	}
	return nil
}

func repeated(first, second entry) *Error {
	return &Error{int(second.line), 1, fmt.Sprintf("line %d already gives this entry of the symmetric matrix", first.line)}
}
