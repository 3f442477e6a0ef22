// Package region puts a problem into the box [−1, 1]ⁿ, exactly. From a Layout it proves a box around X and an
// enclosure of each lifted term, and rewrites the system and its sets in the variables y = (x − centre)/radius.
// Every proof trusts it. Package frame finds the layouts.
package region

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A Region is a problem in the frame's variables, numbered as in the problem.
// It is never changed once made, and may be shared by goroutines.
//
// A lifted term is one more input. At each point of X, some value of it that meets the constraints gives the true
// Dynamics, Observable and sets. So what holds for all inputs holds for the system as typed.
type Region struct {
	Model  *model.Problem
	Layout Layout // what a certificate records, to get this Region again
	Frame  []Axis // one for each variable
	Hull   Box    // around X, U and time, in the user's units

	States, Inputs []int // sines and cosines are states; uncertain parameters and lifted terms are inputs
	Time           int   // −1 with no horizon
	// Open lists the variables that X is not shown to bound. All others lie in [−1, 1].
	// A lifted term that is listed may be undefined somewhere.
	Open []int

	// Work is what it cost to verify, in products of intervals.
	Work int

	// Terms has the lifted terms that the system and the sets hold in the frame, by falling variable.
	Terms []Enclosed

	// Dynamics has one entry for each variable: its derivative in the user's time or,
	// for a map, its next value. Time has one too. That of an input is zero.
	Dynamics []poly.Poly
	// Observable is in the user's units, and is negated for min and min mean.
	Observable poly.Poly
	// Begin and End are the values of the time variable at t = 0 and t = T.
	Begin, End poly.Number

	X, U Set
	// Start and Target count only inside X. So their own constraints are followed by those
	// of X, except for the ones that they are shown to imply. Unsafe is not cut to X.
	Start, Target, Unsafe Set
	StartInX              bool
	// Times is [0, T]. Steps is where Lv is taken: [0, T], or [0, T − 1] for a map.
	// Both are empty with no horizon.
	Times, Steps Set

	// Enclosing holds X and is integrated over. It is X itself where that is a
	// product of Pieces. Only a question that Measures a bounded X has it and Enclosure.
	Enclosing Set
	Enclosure *Enclosure
}

// An Enclosed term has a Fit of some Degree in the frame. With no Remainder, Degree is that of its equation, if any.
type Enclosed struct {
	Variable  int     `json:"variable"`
	Degree    int     `json:"degree,omitempty"`
	Remainder float64 `json:"remainder,omitempty"`
}

// An Axis gives x = Centre + Radius·y. Both are rational, and Radius is positive.
type Axis struct{ Centre, Radius poly.Number }

// A Set is where all its constraints hold: the problem's inequalities in order, then its equations.
type Set []Constraint

// A Constraint is Poly ≥ 0, or Poly = 0. Its largest coefficient is about ±1.
type Constraint struct {
	Name       string // such as "X 2" or "start 1"; a certificate knows it by this
	Poly       poly.Poly
	IsEquation bool
}

// Bounded reports whether every variable is proved to lie in [−1, 1].
func (r *Region) Bounded() bool { return len(r.Open) == 0 }

// ObservableExceeds reports whether Observable is shown to exceed c wherever every variable lies in [−1, 1].
func (r *Region) ObservableExceeds(c *big.Rat) bool {
	unit := slices.Repeat(Box{{big.NewRat(-1, 1), big.NewRat(1, 1)}}, len(r.Frame))
	return poly.Neg(unit.top(r.Observable.Neg())).Cmp(c) > 0
}

// Verify returns the Region that a layout describes, if the layout is right for p: the frame holds
// X, U and time, each term lies within its remainder, and the enclosure holds X and lies in the frame.
func Verify(p *model.Problem, layout Layout) (*Region, error) { return Weigh(p, layout, nil) }

// Weigh is Verify for a layout whose weights are still to be filled in, by choose.
func Weigh(p *model.Problem, layout Layout, choose func(poly.Poly) string) (*Region, error) {
	hull, err := NewHull(p)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(layout.Cuts, func(c Cut) bool { return !hull.Cut(c) }) {
		return nil, errors.New("a cut of the box around X does not hold")
	}
	r := &Region{Model: p, Layout: layout, Hull: hull.Box, Time: -1}
	if r.Frame, err = ReadFrame(layout.Frame, len(p.Variables)); err != nil {
		return nil, err
	}
	s := &scaler{frame: r.Frame, weights: layout.Weights, choose: choose, images: map[int]poly.Poly{},
		lifts: map[int]Set{}}
	for i, v := range p.Variables {
		switch {
		case i < len(p.Dynamics):
			r.States = append(r.States, i)
		case v.Role == model.Time:
			r.Time = i
		default:
			r.Inputs = append(r.Inputs, i)
		}
		if v.Lift != nil {
			if err := r.lift(i, hull, s); err != nil {
				return nil, fmt.Errorf("the term %s: %w", v.Name, err)
			}
		}
		if values, closed := r.Hull.Span(i); !closed {
			r.Open = append(r.Open, i)
		} else if !r.Frame[i].Span().Holds(values) {
			return nil, fmt.Errorf("the frame is not shown to hold every value of %s", v.Name)
		}
	}
	r.scaleSystem(s)
	r.scaleSets(s)
	if s.err == nil && r.Bounded() && p.Question.Measures() {
		if err := r.enclose(s); err != nil {
			return nil, err
		}
	}
	r.Work = hull.Work + rationalWork*s.expanded
	return r, s.err
}

// checkRoles makes sure of what the proofs assume of a problem.
func checkRoles(p *model.Problem) error {
	// A kind has the bit 1 for states, 2 for inputs, 4 for time and 8 for lifted terms.
	kinds := make([]int, len(p.Variables))
	kind := func(polys ...poly.Poly) (all int) {
		for _, q := range polys {
			for _, i := range q.Variables() {
				all |= kinds[i]
			}
		}
		return all
	}
	timed := false
	for i, v := range p.Variables {
		kinds[i] = max(1, map[model.Role]int{model.Input: 2, model.Uncertain: 2, model.Time: 4}[v.Role])
		if v.Lift != nil {
			kinds[i] = 8 | kind(v.Lift.Argument)
		}
		timed = timed || v.Role == model.Time
	}
	needs := p.Question.Traits().Horizon
	switch steps, rational := p.Settings.Horizon.Rat(); {
	case kind(p.X.All()...) > 1 || kind(p.Inputs.All()...)&^2 != 0 ||
		kind(slices.Concat(p.Start.All(), p.Target.All(), p.Unsafe.All())...)&6 != 0:
		return errors.New("a set depends on a variable that it may not hold")
	case timed && needs == model.Never || !timed && needs == model.Must:
		return errors.New("the horizon does not fit the question")
	case timed && (!IsPositive(p.Settings.Horizon) || p.IsMap && !(rational && steps.IsInt())):
		return errors.New("the horizon must be positive, and a whole number for a map")
	}
	return nil
}
