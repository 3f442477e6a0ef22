package bridge

import (
	"fmt"
	"strings"

	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

func init() {
	handle("edit", func(_ *Call, params struct{ Text, Key, Value string }) (string, error) {
		if params.Key == "find" {
			return changeQuestion(params.Text, params.Value)
		}
		return notation.Edit(params.Text, params.Key, params.Value)
	})
}

// changeQuestion edits "find" so that the text can be solved at once: it takes out the
// keys that the new question has no use for, and adds a first guess at those that it needs.
func changeQuestion(text, find string) (string, error) {
	edits := [][2]string{{"find", find}}
	if p, err := notation.Parse([]byte(text)); err == nil {
		edits = append(edits, keysToSuit(p, find)...)
	}
	for _, edit := range edits {
		var err error
		if text, err = notation.Edit(text, edit[0], edit[1]); err != nil {
			return "", err
		}
	}
	return text, nil
}

// keysToSuit lists keys with their new values. An empty value removes its key.
func keysToSuit(p *model.Problem, find string) (edits [][2]string) {
	isMean := strings.HasPrefix(find, "max mean ") || strings.HasPrefix(find, "min mean ")
	isExtreme := !isMean && (strings.HasPrefix(find, "max ") || strings.HasPrefix(find, "min "))
	isAttraction := find == string(model.Attraction)

	suit := func(key string, given model.Set, needed bool) {
		if !needed {
			edits = append(edits, [2]string{key, ""})
		} else if len(given.Inequalities)+len(given.Equations) == 0 {
			edits = append(edits, [2]string{key, middleOf(p)})
		}
	}
	suit("start", p.Start, isExtreme)
	suit("target", p.Target, isAttraction)
	switch {
	case !isAttraction && !isExtreme:
		edits = append(edits, [2]string{"horizon", ""})
	case p.Settings.Horizon.IsZero() && (isAttraction || p.Question.AsksForSet()):
		edits = append(edits, [2]string{"horizon", "1"})
	}
	return edits
}

// middleOf gives a box a fifth as wide as X about its centre, or "" where there is none.
func middleOf(p *model.Problem) string {
	r, err := region.Analyze(p)
	if err != nil {
		return ""
	}
	var intervals []string
	for i, variable := range p.Variables {
		if variable.Role == model.State {
			centre, reach := r.Frame[i].Centre, r.Frame[i].Radius.Times(poly.Fraction(1, 5))
			intervals = append(intervals, fmt.Sprintf("%s in [%s, %s]", variable.Name,
				notation.NumberText(centre.Minus(reach)), notation.NumberText(centre.Plus(reach))))
		}
	}
	return strings.Join(intervals, ", ")
}
