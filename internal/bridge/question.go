package bridge

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
)

// A menuEntry is one choice of the Question menu.
type menuEntry struct {
	Value model.Question `json:"value"`
	Label string         `json:"label"`
}

var questionLabels = map[model.Question]string{
	model.Invariant: "Invariant set", model.Attraction: "Reaching a target", model.Attractor: "Attractor",
	model.Basin: "Basin", model.Stability: "Stability", model.Safety: "Safety", model.Cycle: "Limit cycle",
	model.Max: "Largest value", model.Min: "Smallest value",
	model.MaxMean: "Largest mean", model.MinMean: "Smallest mean",
}

// questionMenu lists every question, by the kind of its answer.
func questionMenu() (menu []menuEntry) {
	for _, q := range slices.Sorted(maps.Keys(model.Questions)) {
		menu = append(menu, menuEntry{q, cmp.Or(questionLabels[q], string(q))})
	}
	slices.SortStableFunc(menu, func(a, b menuEntry) int {
		return int(a.Value.Traits().Answer - b.Value.Traits().Answer)
	})
	return menu
}

func takesObservable(q model.Question) bool {
	return q.Traits().Answer == model.AnExtreme || q.Traits().Answer == model.AMean
}

// A need is a key that only some questions take.
type need struct {
	key  string
	need model.Need
}

func needsOf(q model.Question) []need {
	t, over := q.Traits(), model.Never
	if t.Answer == model.AnExtreme {
		over = model.May
	}
	return []need{
		{"over", over}, {"start", t.Start}, {"target", t.Target}, {"unsafe", t.Unsafe},
		{"horizon", t.Horizon}, {"equilibrium", t.Equilibrium},
	}
}

// guessMark ends a line that the menu wrote. While that line is unchanged, the menu may take it away again.
const guessMark = "  # a first guess"

// changeQuestion edits "find" so that the text can be solved at once, and deletes nothing that was typed. It sets
// aside the keys that the new question has no use for, brings back those that it has, and guesses what it still needs.
func changeQuestion(text string, q model.Question) (string, error) {
	p, unreadable := notation.Parse([]byte(text))
	if unreadable != nil {
		p = &model.Problem{}
	}
	text, err := changeFind(text, p, q)
	guesses := guessesFor(p)
	guessed := func(key string) string { return key + ": " + guesses[key] + guessMark + "\n" }
	has := func(key string) bool { return notation.Statements(text, key) != nil }
	startIsGuessed := false
	for _, n := range needsOf(q) {
		if text = strings.Replace(text, "\n"+guessed(n.key), "\n", 1); n.need == model.Never {
			text = setAside(text, n.key)
			continue
		}
		text = bringBack(text, n.key)
		isWaived := n.key == "start" && (has("over") || p.IsStatic)
		// Without a horizon, a guessed start set mostly gives the bound of X itself.
		isWanted := n.need == model.Must && !isWaived || n.key == "horizon" && startIsGuessed && takesObservable(q)
		if isWanted && !has(n.key) && guesses[n.key] != "" {
			text = strings.TrimSuffix(text, "\n") + "\n" + guessed(n.key)
			startIsGuessed = startIsGuessed || n.key == "start"
		}
	}
	return text, err
}

// changeFind keeps the observable: in the new question if that takes one, and otherwise set aside.
func changeFind(text string, p *model.Problem, q model.Question) (string, error) {
	states, places := stateNames(p), notation.Statements(text, "find")
	plainest, observable := "x", ""
	if len(states) > 0 {
		plainest = states[0]
	}
	if len(places) > 0 {
		observable = observableIn(text[places[0][0]:places[0][1]])
	}
	if takesObservable(q) {
		if observable == "" {
			text = replaceAside(text, "find", func(statement string) string {
				observable = observableIn(statement)
				return ""
			})
		}
		return notation.Edit(text, "find", string(q)+" "+cmp.Or(observable, plainest))
	}
	if observable != "" && observable != plainest {
		start, end := places[0][0], places[0][1]
		text = insertAside(text[:start], text[start:end], "\n"+text[start:])
	}
	return notation.Edit(text, "find", string(q))
}

// observableIn returns E on one line, from a statement such as "find: max mean E", and "" from any other.
func observableIn(statement string) string {
	_, value, _ := strings.Cut(statement, ":")
	words := strings.Fields(value)
	for length := min(2, len(words)); length > 0; length-- {
		if takesObservable(model.Question(strings.ToLower(strings.Join(words[:length], " ")))) {
			return strings.Join(words[length:], " ")
		}
	}
	return ""
}

// guessesFor gives a box a fifth as wide as X about its centre for a start or a target, and its last fifth as unsafe.
func guessesFor(p *model.Problem) map[string]string {
	guesses := map[string]string{"horizon": "1"}
	if len(p.Variables) == 0 {
		return guesses
	}
	r, err := frame.Analyze(withoutNeeds(p))
	if err != nil {
		return guesses
	}
	var middle []string
	for i, variable := range p.Variables {
		if variable.Role != model.State {
			continue
		}
		at := func(fifths int64) string {
			return notation.NumberText(r.Frame[i].Centre.Plus(r.Frame[i].Radius.Times(poly.Fraction(fifths, 5))))
		}
		middle = append(middle, fmt.Sprintf("%s in [%s, %s]", variable.Name, at(-1), at(1)))
		guesses["unsafe"] = cmp.Or(guesses["unsafe"], variable.Name+" >= "+at(3))
	}
	guesses["start"], guesses["target"] = strings.Join(middle, ", "), strings.Join(middle, ", ")
	return guesses
}

// withoutNeeds returns the system of a problem, under a question that asks nothing of X.
func withoutNeeds(p *model.Problem) *model.Problem {
	loose := *p
	if loose.Question = model.MaxMean; !p.Settings.Horizon.IsZero() {
		loose.Question = model.Max
	}
	return &loose
}
