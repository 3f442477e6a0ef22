package bridge

import (
	"strconv"

	"corral/internal/model"
	"corral/internal/notation"
)

func init() {
	handle("edit", edit)
	handle("fix", func(_ *Call, params fixParams) (string, error) { return notation.Apply(params.Text, params.Fix) })
}

type editParams struct{ Text, Key, Value string }

type fixParams struct {
	Text string
	Fix  model.Fix
}

// edit makes the change that a control asks for.
func edit(_ *Call, params editParams) (string, error) {
	if params.Key == "find" {
		return changeQuestion(params.Text, model.Question(params.Value))
	}
	settings := []string{params.Key + "=" + params.Value}
	// A stated degree would turn a search into one relaxation, unless the effort is stated too.
	if params.Key == "degree" {
		if p, err := notation.Parse([]byte(params.Text)); err == nil && p.Settings.Effort > 0 && !p.Stated("effort") {
			settings = append(settings, "effort="+strconv.FormatFloat(p.Settings.Effort, 'f', -1, 64))
		}
	}
	return notation.Apply(params.Text, model.Fix{Set: settings})
}
