package bridge

import (
	"errors"
	"fmt"
	"math"
	"unicode/utf16"

	"corral/engine"
	"corral/internal/model"
	"corral/internal/notation"
)

func init() {
	handle("read", func(_ *Call, params struct{ Text string }) (Reading, error) { return Read(params.Text), nil })
}

// A Reading is all that the page shows of a text before it is solved.
type Reading struct {
	notation.Outline
	Keys    []notation.Key `json:"keys"`
	Faults  []model.Fault  `json:"faults"`
	Notices []model.Fault  `json:"notices"`
	Problem *understood    `json:"problem,omitempty"` // nil where the text cannot be read
	Cost    *cost          `json:"cost,omitempty"`    // nil where there are faults
}

type understood struct {
	Title      string      `json:"title"`
	Lines      []string    `json:"lines"`
	FullText   string      `json:"fullText"`
	States     []string    `json:"states"`
	Parameters []parameter `json:"parameters"`
	Question   string      `json:"question"`
	Observable string      `json:"observable"`
	Degree     int         `json:"degree"`
	Sparsity   string      `json:"sparsity"`
}

type parameter struct {
	Name  string      `json:"name"`
	TeX   string      `json:"tex"`
	Value float64     `json:"value"`
	Range *[2]float64 `json:"range,omitempty"`
	Whole bool        `json:"whole,omitempty"`
	Place *[2]int     `json:"place,omitempty"` // of its value in the text, in UTF-16 units
}

type cost struct {
	Seconds float64 `json:"seconds"`
	Bytes   float64 `json:"bytes"`
}

// Read reads a text, and estimates the cost of its solve.
func Read(text string) Reading {
	outline := notation.OutlineOf(text)
	reading := Reading{
		Outline: notation.Outline{Tokens: asList(outline.Tokens), Names: asList(outline.Names)},
		Keys:    notation.Keys,
		Faults:  []model.Fault{},
		Notices: []model.Fault{},
	}
	p, err := notation.Read([]byte(text))
	if err != nil {
		reading.Faults = faultsOf(err)
		return reading
	}
	reading.Problem, reading.Notices = describe(p, text), asList(p.Notices)
	plan, err := engine.Inspect([]byte(text), engine.Options{Memory: browserMemory})
	if err != nil {
		reading.Faults = faultsOf(err)
		return reading
	}
	reading.Problem.FullText, reading.Problem.Degree = plan.Problem, plan.Size.Degree
	reading.Notices, reading.Cost = asList(plan.Notices), &cost{plan.Seconds, plan.Bytes}
	return reading
}

// asList makes an empty slice encode as a list, and not as null.
func asList[T any](items []T) []T { return append([]T{}, items...) }

// faultsOf puts an error that has no place at the start of the text.
func faultsOf(err error) model.Faults {
	faults := model.Faults{{Span: model.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}, Cause: err.Error()}}
	errors.As(err, &faults)
	return faults
}

func describe(p *notation.Document, text string) *understood {
	u := &understood{
		Title:      p.Title,
		Lines:      asList(p.Reading),
		FullText:   p.FullText(),
		States:     []string{},
		Parameters: []parameter{},
		Question:   string(p.Question),
		Observable: p.ObservableText,
		Degree:     p.Settings.Degree,
		Sparsity:   string(p.Settings.Sparsity),
	}
	for _, variable := range p.Variables {
		if variable.Role == model.State || variable.Role == model.Sine {
			u.States = append(u.States, variable.Name)
		}
	}
	for _, given := range p.Parameters {
		described := parameter{Name: given.Name, TeX: given.TeX, Value: given.Value.Float()}
		if given.Range != nil {
			described.Range = &[2]float64{given.Range[0].Float(), given.Range[1].Float()}
			described.Whole = mustBeWhole(p.Problem, described)
			if start, end, ok := p.ValuePlace(given.Name); ok && text == p.Text {
				described.Place = &[2]int{utf16Length(text[:start]), utf16Length(text[:end])}
			}
		}
		u.Parameters = append(u.Parameters, described)
	}
	return u
}

func utf16Length(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

// mustBeWhole reports whether a parameter counts something, as the N of a family
// does: it is whole, and the text cannot be read with a value just beside it.
func mustBeWhole(p *model.Problem, given parameter) bool {
	if given.Value != math.Round(given.Value) {
		return false
	}
	beside := fmt.Sprintf("%s=%.0f + 1/1024", given.Name, given.Value)
	if given.Value >= given.Range[1] {
		beside = fmt.Sprintf("%s=%.0f - 1/1024", given.Name, given.Value)
	}
	_, err := notation.Parse([]byte(p.Text), beside)
	return err != nil
}
