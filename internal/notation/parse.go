// Package notation reads any text of a problem into a model, and edits and typesets that text.
package notation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"corral/internal/escape"
	"corral/internal/model"
	"corral/internal/notation/code"
	"corral/internal/notation/syntax"
)

type (
	node  = syntax.Node
	place = syntax.Range
)

// A Document is a problem with the text that it was read from.
type Document struct {
	*model.Problem
	Language  string // that the text is read in
	UsedLines []int  // of pasted code: those that the problem depends on, counted from 1

	reader      *reader
	typedDegree int // 0 where the text leaves it open
}

// Parse is Read, for the problem alone.
func Parse(source []byte, overrides ...string) (*model.Problem, error) {
	document, err := Read(source, overrides...)
	if err != nil {
		return nil, err
	}
	return document.Problem, nil
}

// Read reads a problem. Each override is "key=value", for a key or a parameter, and is
// written into the text first. The error is Faults.
func Read(source []byte, overrides ...string) (*Document, error) {
	if len(source) > 2*MaxBytes+2 { // too long even as UTF-16
		return nil, tooLong()
	}
	text, err := override(Decode(source), overrides)
	if err != nil {
		return nil, err
	}
	if len(text) > MaxBytes {
		return nil, tooLong()
	}
	r := read(text)
	r.blameOverrides(overrides)
	if r.failed() {
		return nil, r.located(r.log.Faults)
	}
	r.problem.Notices, r.problem.Reading = r.located(r.log.Notices), r.reading()
	document := &Document{Problem: r.problem, Language: string(r.language), reader: r,
		typedDegree: r.problem.Settings.Degree}
	if r.translation != nil {
		document.UsedLines = r.usedLines()
	}
	return document, nil
}

func tooLong() model.Faults {
	return faultAtStart("Write repeated equations as a family.",
		"The text is longer than the limit of %d bytes.", MaxBytes)
}

func faultAtStart(mend, cause string, args ...any) model.Faults {
	return model.Faults{{Span: model.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
		Cause: fmt.Sprintf(cause, args...), Mend: mend}}
}

// A reader holds one text on its way to a Problem. It goes on past a fault, so as to find them all.
type reader struct {
	language    code.Language
	program     *code.Program // nil for Corral's notation
	translation *code.Translation
	givesMotion bool // the system of a program stands in its lines in Corral's notation

	text    string // what is read: the text as typed, or as translated
	file    *syntax.File
	log     *syntax.Log
	problem *model.Problem
	lines   locator

	table
	arithmetic
	settings map[string][]*syntax.Statement

	equations   []clause // as typed: a family is one clause
	constraints []clause
	sets        []*symbol // g = [...] and X = [...], where they are the set
	order       *symbol   // d = 6, where it gives the degree

	step     stepIndex
	timed    bool            // the states are written x(t)
	indexed  bool            // the states come from a vector or from indices
	unsolved []*symbol       // the states whose equations are being read, or wait for one of those
	reach    int             // the first of them whose highest derivative has been met
	timeAt   place           // where time was last used
	phases   []string        // of a periodic forcing, in LaTeX
	circling map[string]bool // the angles whose range in X is the whole circle
	depth    int
	mute     bool // the states could not be found, so an unknown name is no news
}

// newReader goes as far as the names of a text.
func newReader(text string, language code.Language) *reader {
	r := &reader{
		language: language, text: text, log: &syntax.Log{}, lines: newLocator(text), table: newTable(),
		settings: map[string][]*syntax.Statement{}, circling: map[string]bool{},
	}
	r.problem = &model.Problem{Source: model.Source{Text: text, Places: map[string]model.Span{}}}
	r.arithmetic.log = r.log
	if language != code.Corral {
		r.translate()
	}
	r.file = syntax.Parse(r.text, r.log)
	r.log.Notices = slices.DeleteFunc(r.log.Notices, func(n syntax.Remark) bool { return r.isTranslated(n.Range) })
	r.collectSettings()
	if r.program == nil || r.translation != nil {
		r.declare()
	}
	return r
}

func readAs(text string, language code.Language) *reader {
	r := newReader(text, language)
	if r.program != nil && r.translation == nil {
		return r
	}
	r.readHorizon()
	r.readDynamics()
	r.readSets()
	r.readSettings()
	r.readEquilibrium()
	r.readDefinitions()
	r.readDegree()
	r.readEffort()
	r.readTitle()
	if len(r.log.Faults) == 0 {
		r.noteUnused()
		r.placeLifts()
	}
	r.checkCombination()
	return r
}

// located puts remarks in reading order, with their lines and columns.
func (r *reader) located(remarks []syntax.Remark) model.Faults {
	for i := range remarks {
		remarks[i].Range = r.typed(remarks[i].Range)
	}
	slices.SortStableFunc(remarks, func(a, b syntax.Remark) int { return cmp.Compare(a.Start, b.Start) })
	var faults model.Faults
	for _, remark := range remarks {
		faults = append(faults, model.Fault{
			Span: r.span(remark.Range), Cause: escape.Line(remark.Cause), Mend: escape.Line(remark.Mend),
			Fixes: remark.Fixes,
		})
	}
	return faults
}

// source returns what was typed at a place, on one line.
func (r *reader) source(at place) string {
	return strings.Join(strings.Fields(r.text[at.Start:max(at.Start, at.End)]), " ")
}

// quote returns what was typed at a place, short enough for a message.
func (r *reader) quote(at place) string {
	const length = 40
	at.End = min(at.End, at.Start+2*utf8.UTFMax*length)
	return shorten(strings.ToValidUTF8(r.source(at), ""), length)
}

func shorten(text string, length int) string {
	if runes := []rune(text); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return text
}

// A locator turns offsets into lines and columns. It is quickest when they rise.
type locator struct {
	text           string
	starts         []int
	offset, column int // the last answer
}

func newLocator(text string) locator {
	l := locator{text: text, starts: []int{0}, column: 1}
	for i := range len(text) {
		if text[i] == '\n' {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

func (l *locator) position(offset int) (line, column int) {
	line, _ = slices.BinarySearch(l.starts, offset+1)
	if start := l.starts[line-1]; l.offset < start || l.offset > offset {
		l.offset, l.column = start, 1
	}
	l.column += utf8.RuneCountInString(l.text[l.offset:offset])
	l.offset = offset
	return line, l.column
}

// offsetOf undoes position.
func (l *locator) offsetOf(line, column int) int {
	offset := l.starts[min(max(line, 1), len(l.starts))-1]
	for ; column > 1 && offset < len(l.text); column-- {
		_, size := utf8.DecodeRuneInString(l.text[offset:])
		offset += size
	}
	return offset
}

func (l *locator) span(at place) (s model.Span) {
	s.Line, s.Column = l.position(at.Start)
	s.EndLine, s.EndColumn = l.position(max(at.Start, at.End))
	return s
}
