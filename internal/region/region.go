// Package region puts a problem into the box [−1, 1]ⁿ, exactly. It proves a box
// around X, chooses the frame and the set to integrate over, and rewrites the
// system and its constraints in the frame's variables y = (x − centre)/radius.
//
// Verify, and all that it calls, is part of every proof. Analyze adds only
// choices, which Verify checks, and messages.
package region

import (
	"errors"
	"fmt"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A Region is a problem in the frame's variables, numbered as in the problem.
// It is never changed once made, and may be shared by goroutines.
type Region struct {
	Layout Layout // what a certificate records, to get this Region again
	Frame  []Axis // one for each variable

	States, Inputs []int // sines and cosines are states
	Time           int   // −1 with no horizon
	// Open lists the states that X is not shown to bound. All other variables lie in [−1, 1].
	Open []int

	// Dynamics has one entry for each variable: its derivative in the user's time or,
	// for a map, its next value. Time has one too. That of an input is zero.
	Dynamics []poly.Poly
	// Observable is in the user's units, and is negated for min and min mean.
	Observable poly.Poly
	// Begin and End are the values of the time variable at t = 0 and t = T.
	Begin, End poly.Number

	X, U Set
	// Start and Target count only inside X. So their own constraints are followed
	// by those of X, except for the ones that they evidently imply.
	Start, Target Set
	Unsafe        Set // not cut to X
	// StartInX says that the start set is shown to lie in X.
	StartInX bool
	// Times is [0, T]. Steps is where Lv is taken: [0, T], or [0, T − 1] for a map.
	// Both are empty with no horizon.
	Times, Steps Set

	// Enclosing holds X and is integrated over. It is X itself where that is a
	// product of Pieces. Only a question that Measures a bounded X has it and Enclosure.
	Enclosing Set
	Enclosure *Enclosure

	problem *model.Problem
	hull    box // around X, U and time, in the user's units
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

func (r *Region) measures() bool { return r.Bounded() && r.problem.Question.Measures() }

// Analyze chooses a layout for p. Its error is model.Faults.
// An open state gets centre 0 and radius 1, until Reframe gives better.
func Analyze(p *model.Problem) (*Region, error) {
	r, err := bound(p)
	if err != nil {
		return nil, err
	}
	if err := r.checkSets(); err != nil {
		return nil, err
	}
	pieces, err := r.choosePieces()
	if err != nil {
		return nil, err
	}
	return r.laidOut(r.chooseFrame(pieces), pieces)
}

// Reframe returns r with each open state i scaled to about ranges[i], in the user's units.
// Give a range that is symmetric about 0 to keep a sign symmetry.
func (r *Region) Reframe(ranges [][2]float64) (*Region, error) {
	frame := slices.Clone(r.Frame)
	for _, i := range r.Open {
		frame[i] = roughAxis(ranges[i][0], ranges[i][1])
	}
	return r.laidOut(frame, nil)
}

// laidOut returns a copy of r in the given frame, with weights of its own choice.
func (r Region) laidOut(frame []Axis, pieces []Piece) (*Region, error) {
	r.Layout = Layout{Frame: writeFrame(frame), Enclosure: pieces, Weights: map[string]string{}}
	if err := r.build(frame, r.Layout.chooseWeight); err != nil {
		return nil, asFaults(r.problem, err)
	}
	return &r, nil
}

// Verify returns the Region that a layout describes, if the layout is right for p:
// the frame holds X, U and time, and the enclosure holds X and lies in the frame.
func Verify(p *model.Problem, layout Layout) (*Region, error) {
	r, err := bound(p)
	if err != nil {
		return nil, err
	}
	frame, err := ReadFrame(layout.Frame, len(p.Variables))
	if err != nil {
		return nil, err
	}
	r.Layout = layout
	if err := r.build(frame, layout.readWeight); err != nil {
		return nil, err
	}
	return r, nil
}

// build checks the frame, and fills in all that depends on it.
func (r *Region) build(frame []Axis, weigh weigher) error {
	r.Frame = frame
	for i, axis := range frame {
		if !slices.Contains(r.Open, i) && !axis.span().holds(r.hull[i]) {
			return fmt.Errorf("the frame is not shown to hold every value of %s", r.problem.Variables[i].Name)
		}
	}
	s := &scaler{frame: frame, weigh: weigh}
	r.scaleSystem(s)
	r.scaleSets(s)
	if s.err == nil && r.measures() {
		if err := r.enclose(s); err != nil {
			return err
		}
	}
	return s.err
}

func fault(p *model.Problem, key, cause, mend string) error {
	return model.Faults{{Span: p.PlaceOf(key), Cause: cause, Mend: mend}}
}

func asFaults(p *model.Problem, err error) error {
	if _, ok := errors.AsType[model.Faults](err); ok {
		return err
	}
	return fault(p, "X", "X cannot be scaled: "+err.Error()+".", "Give X as a box, with plainer numbers.")
}
