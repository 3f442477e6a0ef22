package notation

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"corral/internal/model"
)

// FuzzParse checks that any bytes give either placed faults or a sound problem.
func FuzzParse(f *testing.F) {
	for _, text := range append(goodTexts(f), slices.Sorted(maps.Keys(mistakes))...) {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		text := Decode(source)
		OutlineOf(text)
		p, err := Parse(source)
		var faults model.Faults
		if errors.As(err, &faults) {
			checkRemarks(t, text, faults)
			_, _ = Edit(text, "degree", "4")
			return
		}
		checkRemarks(t, text, p.Notices)
		checkVariablesInRange(t, p)
		checkFullText(t, p)
		for _, line := range p.Reading {
			if strings.ContainsFunc(line, func(c rune) bool { return c < ' ' || c > '~' || strings.ContainsRune("$%#?", c) }) || strings.Count(line, "{") != strings.Count(line, "}") {
				t.Errorf("the reading %q is not sound LaTeX", line)
			}
		}
	})
}

func checkRemarks(t *testing.T, text string, remarks []model.Fault) {
	for _, f := range remarks {
		words := f.Cause + f.Mend
		if f.Line < 1 || f.Column < 1 || f.EndLine > strings.Count(text, "\n")+1 || !strings.HasSuffix(f.Cause, ".") || strings.ContainsFunc(words, unicode.IsControl) {
			t.Errorf("%+v is not a sound message", f)
		}
	}
}

func checkVariablesInRange(t *testing.T, p *model.Problem) {
	states := 0
	for _, v := range p.Variables {
		if v.Role == model.State || v.Role == model.Sine || v.Role == model.Cosine {
			states++
		}
	}
	if states == 0 || states != len(p.Dynamics) || p.Question == "" {
		t.Errorf("%d states have %d equations, for the question %q", states, len(p.Dynamics), p.Question)
	}
	summary(p) // panics on a variable that p does not have
	polyText(p, p.Observable)
}
