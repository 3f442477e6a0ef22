package model

import (
	"fmt"
	"strings"
)

// A Span is a stretch of the text. Lines and columns count from 1, columns in
// Unicode code points, and the end is exclusive.
type Span struct {
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

// A Fault is an error or a notice about a place in the text.
type Fault struct {
	Span
	Cause string `json:"cause"`
	Mend  string `json:"mend,omitempty"`  // what to do about it, where that is known
	Fixes []Fix  `json:"fixes,omitempty"` // the mends that a program can make; each is an alternative
}

// A Fix is a change to the text that mends a fault. It has one or more of its three parts.
type Fix struct {
	Label   string       `json:"label"`
	Replace *Replacement `json:"replace,omitempty"`
	Append  []string     `json:"append,omitempty"` // lines to add at the end
	Set     []string     `json:"set,omitempty"`    // overrides, each "key=value"; an empty value removes the key
}

// A Replacement puts Text in the place of a span.
type Replacement struct {
	Span
	Text string `json:"text"`
}

// Faults is the error for bad input: all that is wrong with one text, in reading order.
type Faults []Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, f := range faults {
		lines[i] = strings.TrimSpace(fmt.Sprintf("%d:%d: %s %s", f.Line, f.Column, f.Cause, f.Mend))
	}
	return strings.Join(lines, "\n")
}
