package sdpa

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// longestWord is far above the digits of any arithmetic that solvers print.
const longestWord = 4096

// A scanner looks one word ahead. Its first fault sticks, and ends the words.
type scanner struct {
	source       io.Reader
	buffer, rest []byte
	line, column int // of rest

	word        []byte // empty at the end
	place, last place  // of word, and of the one before
	inBraces    bool   // a brace opens between those two
	fault       *Error
}

type place struct{ line, column int }

// The classes of bytes. A remark runs to the end of its line.
const (
	letter = iota
	blank
	newline
	remark
)

var classes = [256]uint8{
	' ': blank, '\t': blank, '\r': blank, '\f': blank, ',': blank, '{': blank, '}': blank, '(': blank, ')': blank,
	'\n': newline, '"': remark, '*': remark, '=': remark,
}

func newScanner(r io.Reader) *scanner {
	s := &scanner{buffer: make([]byte, 16*longestWord), line: 1, column: 1, place: place{1, 1}}
	text, err := open(r)
	if err != nil {
		s.failAt(place{}, "%v", err)
		return s
	}
	s.source = text
	s.refill()
	s.rest = bytes.TrimPrefix(s.rest, []byte("\ufeff"))
	s.advance()
	return s
}

func (s *scanner) failAt(at place, format string, args ...any) {
	if s.fault == nil {
		s.fault = &Error{at.line, at.column, fmt.Sprintf(format, args...)}
	}
	s.source, s.rest, s.word = nil, nil, nil
}

// refill makes sure that rest holds any word that starts it.
func (s *scanner) refill() {
	if len(s.rest) > longestWord || s.source == nil {
		return
	}
	kept := copy(s.buffer, s.rest)
	n, err := io.ReadFull(s.source, s.buffer[kept:])
	s.rest = s.buffer[:kept+n]
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		s.source = nil
	} else if err != nil {
		s.failAt(place{s.line, s.column}, "%v", err)
	}
}

func (s *scanner) more() bool { return len(s.word) > 0 }

// advance moves to the next word.
func (s *scanner) advance() { s.skip(false) }

// skipLine moves to the first word of a later line.
func (s *scanner) skipLine() { s.skip(true) }

func (s *scanner) skip(inRemark bool) {
	s.last, s.word, s.inBraces = s.place, nil, false
	for s.refill(); len(s.rest) > 0; s.refill() {
		switch class := classes[s.rest[0]]; {
		case class == newline:
			s.line, s.column, inRemark = s.line+1, 0, false
		case class == remark:
			if !inRemark && s.refuseExtension() {
				return
			}
			inRemark = true
		case s.rest[0] == '{' && !inRemark:
			s.inBraces = true
		case class == letter && !inRemark:
			s.takeWord()
			return
		}
		s.rest, s.column = s.rest[1:], s.column+1
	}
}

// extensions are the sections that SCIP-SDP reads, and that SDPA takes for comments.
var extensions = map[string]string{"INTEGER": "integer variables", "RANK1": "blocks of rank one"}

// refuseExtension fails at a remark that starts such a section. Passing it would solve another problem.
func (s *scanner) refuseExtension() bool {
	heading, next, _ := bytes.Cut(s.rest[:min(len(s.rest), longestWord)], []byte("\n"))
	what, known := extensions[string(bytes.Trim(heading, "* \t\r"))]
	next, isRemark := bytes.CutPrefix(bytes.TrimSpace(next), []byte("*"))
	if !known || !isRemark || bytes.IndexAny(bytes.TrimSpace(next), "0123456789") != 0 {
		return false
	}
	s.failAt(place{s.line, s.column}, "this section asks for %s, which are not supported; "+
		"remove it to solve the relaxation", what)
	return true
}

func (s *scanner) takeWord() {
	n := 1
	for n < len(s.rest) && classes[s.rest[n]] == letter {
		n++
	}
	s.place = place{s.line, s.column}
	s.word, s.rest, s.column = s.rest[:n], s.rest[n:], s.column+n
	if n > longestWord {
		s.failAt(s.place, "this word is longer than %d characters, so the file is not in SDPA's format", longestWord)
	}
}

// sameLine reports whether there is a next word on the line of the last.
func (s *scanner) sameLine() bool { return s.more() && s.place.line == s.last.line }

// numeric reports whether the next word starts like a number.
func (s *scanner) numeric() bool {
	return s.more() && strings.IndexByte("0123456789+-.", s.word[0]) >= 0
}

func (s *scanner) expected(what string) {
	if s.more() {
		s.failAt(s.place, "expected %s, found %.30q", what, s.word)
	} else {
		s.failAt(s.place, "the file ends where %s should follow", what)
	}
}

// number takes a finite number, whose exponent may be Fortran's.
func (s *scanner) number(what string) float64 {
	value, err := strconv.ParseFloat(string(s.word), 64)
	if err != nil {
		value, err = strconv.ParseFloat(strings.Replace(strings.ToLower(string(s.word)), "d", "e", 1), 64)
	}
	if err != nil || !(math.Abs(value) <= math.MaxFloat64) {
		s.expected(what)
		return 0
	}
	s.advance()
	return value
}

// whole takes an integer in the range. After a fault it returns least.
func (s *scanner) whole(what string, least, most int) int {
	value, ok := smallNatural(s.word)
	if ok {
		s.advance()
	} else {
		value = s.number(what)
	}
	switch {
	case s.fault != nil:
	case value != math.Trunc(value):
		s.failAt(s.last, "%s must be a whole number, not %g", what, value)
	case value < float64(least) || value > float64(most):
		s.failAt(s.last, "%s must be from %d to %d, not %.15g", what, least, most, value)
	default:
		return int(value)
	}
	return least
}

// smallNatural is the quick way to read most of the words of a file.
func smallNatural(word []byte) (value float64, ok bool) {
	for _, c := range word {
		if c < '0' || c > '9' {
			return 0, false
		}
		value = 10*value + float64(c-'0')
	}
	return value, len(word) > 0
}
