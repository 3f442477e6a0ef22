package result

import (
	"errors"
	"fmt"
	"strings"

	"corral/internal/model"
	"corral/internal/notation"
)

// errMisread says that the two texts of a result are not one problem.
var errMisread = errors.New("its typed text does not describe the problem of its canonical text")

// problemOf returns the problem of the canonical text, with the words of the typed one.
// Where the two disagree, it has words of its own, and the error is errMisread.
func problemOf(r *Result) (*model.Problem, error) {
	typed, fault := notation.Parse([]byte(r.Problem))
	if faults, ok := errors.AsType[model.Faults](fault); ok && len(faults) > 0 {
		// The places of faults are not in a text that the user has at hand.
		fault = fmt.Errorf("line %d of its problem is wrong: %s", faults[0].Line, faults[0].Cause)
	}
	if r.Canonical == "" || fault == nil && typed.Canonical() == r.Canonical {
		return typed, fault
	}
	p, err := model.ReadCanonical(r.Canonical)
	if err != nil {
		return nil, fmt.Errorf("its canonical text is malformed: %w", err)
	}
	if fault != nil {
		return withOwnWords(p), fmt.Errorf("%w: %v", errMisread, fault)
	}
	if !typed.Stated("discount") {
		typed.Settings.Discount = p.Settings.Discount // a default may change, and is no part of the claim
	}
	if line := firstDifference(p.Canonical(), typed.Canonical()); line != "" {
		return withOwnWords(p), fmt.Errorf("%w, %s", errMisread, line)
	}
	return typed, nil
}

// firstDifference quotes the first line in which two canonical texts differ.
func firstDifference(proved, typed string) string {
	const longest = 100
	for proved != typed {
		var a, b string
		a, proved, _ = strings.Cut(proved, "\n")
		b, typed, _ = strings.Cut(typed, "\n")
		if a != b {
			return fmt.Sprintf("which has %.*q where the typed one gives %.*q", longest, a, longest, b)
		}
	}
	return ""
}

func withOwnWords(p *model.Problem) *model.Problem {
	for i, variable := range p.Variables {
		p.Variables[i].TeX = `\mathrm{` + strings.ReplaceAll(variable.Name, "_", `\_`) + "}"
	}
	p.ObservableText = p.Observable.Text(p.Names())
	return p
}
