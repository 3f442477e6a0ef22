// Package explore draws why a relaxation is cheap: the graph of the variables, the term
// sparsity graph of each multiplier, and the blocks of its Gram matrix. It needs no solve.
package explore

import (
	"errors"

	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/sparsity"
)

// A View is what the user has chosen. What it leaves out is as the text has it.
// It may come from a link, so whatever does not fit the problem is passed over.
type View struct {
	Mode model.Sparsity `json:"mode,omitempty"`
	S    int            `json:"s,omitempty"`
	L    int            `json:"l,omitempty"`
	// Part counts the cliques or subsystems from 0.
	Part int `json:"part,omitempty"`
	// Multiplier is the ID of an Option.
	Multiplier string `json:"multiplier,omitempty"`
	// Selected is the place of a monomial in the basis, as "3", or of two, as "3-7".
	Selected string `json:"selected,omitempty"`
}

// A Pane is the width and height, in pixels, that a picture is arranged for.
type Pane [2]float64

// A Request asks for the pictures of a problem. Each stands alone, so any worker can answer it.
type Request struct {
	Text  string `json:"text"`
	View  View   `json:"view"`
	Panes struct {
		Terms, Gram, Variables Pane
	} `json:"panes"`
}

// An Option is one multiplier, under the heading of its inequalities.
type Option struct {
	ID      string `json:"id"`
	Label   string `json:"label"`
	Heading string `json:"heading"`

	domain, constraint int
}

// A Response has the pictures of a view, and what else may be chosen.
type Response struct {
	// Shown is the view with everything filled in, and Own the mode and steps that a solve would use.
	Shown View `json:"shown"`
	Own   View `json:"own"`
	// Degree is that of the blocks. The text may leave it open.
	Degree int `json:"degree"`
	// LastS and LastL are the steps that may be chosen. LastL is 0 where l does not matter.
	LastS       int      `json:"lastS"`
	LastL       int      `json:"lastL"`
	Parts       []string `json:"parts,omitempty"`
	Multipliers []Option `json:"multipliers"`
	// Monomials names the basis, and Rows gives their places in the order of the matrix.
	Monomials []string `json:"monomials,omitempty"`
	Rows      []int    `json:"rows,omitempty"`

	Terms     scene.Scene `json:"terms"`
	Gram      scene.Scene `json:"gram"`
	Variables scene.Scene `json:"variables"`

	Summary    string `json:"summary"`
	Symmetries string `json:"symmetries"`
	Selection  string `json:"selection"` // why the selected thing is as it is
}

// A Service answers requests, and keeps its work on the last text. The zero value is ready.
type Service struct{ last *study }

// Answer serves one request. The error is that of the text.
func (service *Service) Answer(request Request) (*Response, error) {
	if service.last == nil || service.last.text != request.Text {
		s, err := newStudy(request.Text)
		if err != nil {
			return nil, err
		}
		service.last = s
	}
	s := service.last
	r := s.choices(request.View)
	panes := request.Panes
	r.Variables = panes.Variables.fitted(s.variableScene(r.Shown, panes.Variables))
	r.Symmetries = s.symmetriesInWords(s.modelOf(r.Shown))

	m, err := s.multiplier(r.Shown, r.chosen())
	if errors.Is(err, sparsity.ErrTooLarge) {
		r.Summary = "In this mode the basis is too large to draw. Lower the degree to see it."
		r.Terms, r.Gram, r.Shown.Selected = notice("Too large to draw."), notice("Too large to draw."), ""
		return r, nil
	} else if err != nil {
		return nil, err
	}
	selected := m.parseSelection(r.Shown.Selected)
	if selected == nil {
		r.Shown.Selected = ""
	}
	r.Monomials, r.Rows, r.Summary, r.Selection = m.labels, m.rows, m.summary(), m.explain(selected)
	r.Terms, r.Gram = panes.Terms.fitted(m.termScene(selected, panes.Terms)),
		panes.Gram.fitted(m.gramScene(selected, panes.Gram))
	return r, nil
}

func (r *Response) chosen() Option {
	for _, option := range r.Multipliers {
		if option.ID == r.Shown.Multiplier {
			return option
		}
	}
	return r.Multipliers[0]
}

// notice returns a picture that only says something.
func notice(text string) scene.Scene {
	return scene.Scene{Description: text, Notes: []string{text}, Bare: true, Axes: []scene.Axis{{Max: 1}, {Max: 1}}}
}

// usable replaces a pane that is hidden, or absurd, by that of an export.
func (p Pane) usable() Pane {
	if p[0] <= 0 || p[1] <= 0 || p[0] > 1e4 || p[1] > 1e4 {
		return Pane{680, 620}
	}
	return Pane{max(p[0], 2*legendHeight), max(p[1], 2*legendHeight)}
}

// fitted leaves out a legend that would crowd its picture out of a small pane.
func (p Pane) fitted(s scene.Scene) scene.Scene {
	if p = p.usable(); p[0] < 240 || p[1] < 140 {
		for i := range s.Items {
			s.Items[i].Legend = ""
		}
	}
	return s
}
