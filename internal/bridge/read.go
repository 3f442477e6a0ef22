package bridge

import (
	"errors"
	"fmt"
	"math"
	"strings"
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
	Keys      []notation.Key `json:"keys"`
	Questions []menuEntry    `json:"questions"`
	Faults    []model.Fault  `json:"faults"`
	Notices   []model.Fault  `json:"notices"`
	Problem   *understood    `json:"problem,omitempty"` // nil where the text cannot be read
	Cost      *cost          `json:"cost,omitempty"`    // nil where there are faults
	// UsedLines are those of pasted code that the problem depends on, counted from 1.
	UsedLines []int `json:"usedLines,omitempty"`
	// Boxed is the text with a box that simulation chose, where X is all that it lacks. Its system can be drawn.
	Boxed string `json:"boxed,omitempty"`
}

type understood struct {
	Title      string      `json:"title"`
	Lines      []string    `json:"lines"`
	FullText   string      `json:"fullText"`
	States     []string    `json:"states"`
	Parameters []parameter `json:"parameters"`
	Question   string      `json:"question"`
	IsLower    bool        `json:"isLower,omitempty"` // its bound is a lower one
	Degree     int         `json:"degree"`            // 0 where a search is free to choose
	Sparsity   string      `json:"sparsity"`
	Effort     float64     `json:"effort"`
	Identity   identity    `json:"identity"`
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
	Seconds float64 `json:"seconds"` // of one relaxation; a search then spends its effort
	Bytes   float64 `json:"bytes"`
}

// Read reads a text, and estimates the cost of its solve.
func Read(text string) Reading {
	outline := notation.OutlineOf(text)
	reading := Reading{
		Outline:   notation.Outline{Tokens: asList(outline.Tokens), Names: asList(outline.Names)},
		Keys:      notation.Keys,
		Questions: questionMenu(),
		Faults:    []model.Fault{},
		Notices:   []model.Fault{},
	}
	p, err := notation.Read([]byte(text))
	if err != nil {
		reading.Faults = faultsOf(err)
		return reading
	}
	reading.Problem, reading.Notices = describe(p, text), asList(p.Notices)
	reading.UsedLines = p.UsedLines
	plan, err := engine.Inspect([]byte(text), engine.Options{Memory: Memory})
	if err != nil {
		reading.Faults = faultsOf(err)
		reading.offerBox(text, p.Problem)
		return reading
	}
	if reading.Problem.FullText = plan.Problem; p.Settings.Effort == 0 {
		reading.Problem.Degree = plan.Size.Degree
	}
	reading.Notices, reading.Cost = append(asList(plan.Notices), offerOwnText(text, p)...),
		&cost{plan.Seconds, plan.Bytes}
	return reading
}

// offerBox puts a box that suits the system in the place of the general advice, if that mends the text.
func (r *Reading) offerBox(text string, p *model.Problem) {
	lines := boxFor(p)
	if lines == nil {
		return
	}
	fix := model.Fix{Label: "Add this box", Append: lines}
	if len(lines) <= 3 {
		fix.Label = "Add " + strings.Join(lines, " and ")
	}
	boxed, err := notation.Apply(text, fix)
	if err != nil {
		return
	}
	if _, err := engine.Inspect([]byte(boxed), engine.Options{Memory: Memory}); err == nil {
		r.Boxed, r.Faults[0].Fixes = boxed, []model.Fix{fix}
		r.Faults[0].Mend = "The picture has a box around the equilibria and some simulated trajectories."
	}
}

// offerOwnText offers to replace pasted code by Corral's notation, where that reads back as the same problem.
func offerOwnText(text string, p *notation.Document) []model.Fault {
	own := p.OwnText()
	if own == "" {
		return nil
	}
	if again, err := notation.Parse([]byte(own)); err != nil || again.Canonical() != p.Canonical() {
		return nil
	}
	lines := strings.Split(text, "\n")
	start := model.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}
	whole := model.Span{Line: 1, Column: 1, EndLine: len(lines), EndColumn: 1 + len([]rune(lines[len(lines)-1]))}
	fix := model.Fix{Label: "Replace by Corral’s notation", Replace: &model.Replacement{Span: whole, Text: own}}
	cause := "This is read as " + p.Language + ". The system does not depend on the lines that are grey."
	return []model.Fault{{Span: start, Cause: cause, Fixes: []model.Fix{fix}}}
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
		States:     stateNames(p.Problem),
		Parameters: []parameter{},
		Question:   string(p.Question),
		IsLower:    p.Question.Traits().IsLower,
		Effort:     p.Settings.Effort,
		Identity:   identityOf(p.Problem),
		Degree:     p.Settings.Degree,
		Sparsity:   string(p.Settings.Sparsity),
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

// stateNames names an angle once.
func stateNames(p *model.Problem) []string {
	names := []string{}
	for _, variable := range p.Variables {
		if variable.Role == model.State || variable.Role == model.Sine {
			names = append(names, variable.Name)
		}
	}
	return names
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
