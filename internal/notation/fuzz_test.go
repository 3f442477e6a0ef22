package notation

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"corral/internal/model"
	"corral/internal/notation/code"
)

// FuzzParse checks that any bytes give either placed faults or a sound problem.
func FuzzParse(f *testing.F) {
	for _, text := range append(goodTexts(f), slices.Sorted(maps.Keys(mistakes))...) {
		f.Add([]byte(text))
	}
	f.Fuzz(checkAnyText)
}

// FuzzProgram does the same in each language, and checks that Corral can read what it writes of a program.
func FuzzProgram(f *testing.F) {
	programs := sections(f, "programs")
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		f.Add(programs[name][0], uint8(max(slices.Index(code.Languages, code.Detect(programs[name][0]).Language), 0)))
	}
	for _, o := range oracles {
		for seed := range 10 {
			f.Add(o.randomFunction(seed), uint8(slices.Index(code.Languages, code.Language(o.name))))
		}
	}
	f.Fuzz(func(t *testing.T, text string, language uint8) {
		checkAnyText(t, []byte("language: "+string(code.Languages[int(language)%len(code.Languages)])+"\n"+text))
	})
}

func checkAnyText(t *testing.T, source []byte) {
	text := Decode(source)
	OutlineOf(text)
	p, err := Read(source)
	var faults model.Faults
	if errors.As(err, &faults) {
		checkRemarks(t, text, faults)
		_, _ = Edit(text, "degree", "4")
		return
	}
	checkRemarks(t, text, p.Notices)
	checkVariablesInRange(t, p.Problem)
	checkFullText(t, p.Problem)
	isUnsound := func(c rune) bool { return c < ' ' || c > '~' || strings.ContainsRune("$%#?", c) }
	for _, line := range p.Reading {
		if strings.ContainsFunc(line, isUnsound) || strings.Count(line, "{") != strings.Count(line, "}") {
			t.Errorf("the reading %q is not sound LaTeX", line)
		}
	}
	if own := p.OwnText(); own != "" && !samePolynomials(mustParse(t, own), p.Problem) {
		t.Errorf("it is written as another problem:\n%s", own)
	}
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
