// Package notation reads any text of a problem into a model, and edits and typesets that text.
package notation

import (
	"strings"

	"corral/internal/model"
)

type (
	Problem   = model.Problem
	Variable  = model.Variable
	Role      = model.Role
	Set       = model.Set
	Question  = model.Question
	Settings  = model.Settings
	Sparsity  = model.Sparsity
	Rule      = model.Rule
	Chordal   = model.Chordal
	Arrival   = model.Arrival
	Parameter = model.Parameter
	Span      = model.Span
	Fault     = model.Fault
	Faults    = model.Faults
)

const (
	State      = model.State
	Sine       = model.Sine
	Cosine     = model.Cosine
	Input      = model.Input
	Time       = model.Time
	Invariant  = model.Invariant
	Attraction = model.Attraction
	Attractor  = model.Attractor
	Max        = model.Max
	Min        = model.Min
	MaxMean    = model.MaxMean
	MinMean    = model.MinMean
	Symmetry   = model.Symmetry
	Term       = model.Term
	Dense      = model.Dense
	Subsystems = model.Subsystems
	Cliques    = model.Cliques
	Lean       = model.Lean
	Paper      = model.Paper
	Maximal    = model.Maximal
	Smallest   = model.Smallest
	AtEnd      = model.AtEnd
	AnyTime    = model.AnyTime
)

// listed joins names for a sentence, and leaves out the middle of a long list.
func listed(names []string, conjunction string) string {
	last := len(names) - 1
	switch {
	case last <= 0:
		return strings.Join(names, "")
	case last > 7:
		return names[0] + ", " + names[1] + ", …, " + names[last]
	}
	return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
}
