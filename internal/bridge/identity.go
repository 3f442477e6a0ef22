package bridge

import (
	"fmt"

	"corral/internal/model"
	"corral/internal/poly"
)

// An identity tells which of two readings' answers and views can stand for each other.
// Blank lines, comments, the title and the way of writing change none of its parts. They are
// not hashed, since two problems that collided would share a proof.
type identity struct {
	// Solve is the same where a solve would give the same answer.
	Solve string `json:"solve"`
	// Question is the same where every answer to the one is true of the other, whatever their settings.
	Question string `json:"question"`
	// Frame is the same where their pictures show the same range.
	Frame string `json:"frame"`
}

func identityOf(p *model.Problem) identity {
	undiscounted := *p
	undiscounted.Settings.Discount = poly.Int(1)
	question := []any{undiscounted.Canonical(), p.ObservableText}
	for _, given := range p.Parameters { // a sentence names them
		question = append(question, given.Name, given.Value)
	}
	solve := []any{question, p.Settings}
	for _, key := range []string{"auxiliary", "sparsity", "steps", "rule", "chordal", "discount"} {
		solve = append(solve, p.Settings.Effort > 0 && p.Stated(key)) // a search obeys what is stated
	}
	frame := question
	if names := p.Names(); !takesObservable(p.Question) {
		frame = []any{names[:len(p.Dynamics)]}
		for _, constraint := range p.X.All() {
			frame = append(frame, constraint.Text(names))
		}
	}
	return identity{fmt.Sprintln(solve...), fmt.Sprintln(question...), fmt.Sprintln(frame...)}
}
