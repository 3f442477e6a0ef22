package region

import (
	"fmt"
	"math/big"
	"strings"

	"corral/internal/poly"
)

// A Layout records the choices behind a Region, so that a saved certificate
// does not depend on how a later release would make them.
// Its numbers are exact: float64s, or fractions such as "11/10".
type Layout struct {
	Frame     []Scale           `json:"frame"`
	Enclosure []Piece           `json:"enclosure,omitempty"`
	Weights   map[string]string `json:"weights"` // by name, what each constraint was multiplied by
	Cuts      []Cut             `json:"cuts,omitempty"`
	Terms     map[int]Term      `json:"terms,omitempty"` // by variable
}

// A Cut narrows the box around X and U, where one of its Sums is negative at each point that it takes away.
// Either it moves some Ends, or it closes the variables of Far.
type Cut struct {
	// Sums have positive multipliers, by place among the inequalities, the equations, and the equations negated.
	// The places −1 − 2i and −2 − 2i are the lower and the upper side of the box in variable i.
	Sums []map[int]string `json:"sums"`
	Ends []End            `json:"ends,omitempty"`
	Far  []Reach          `json:"far,omitempty"`
}

// An End is a new lower end (Side 0) or upper end (Side 1) of a variable.
type End struct {
	Variable int    `json:"variable"`
	Side     int    `json:"side"`
	At       string `json:"at"`
}

// A Reach is an axis that holds a variable, and the power with which that grows outside it.
type Reach struct {
	Variable int `json:"variable"`
	Scale
	Weight int `json:"weight"`
}

// A Term says how a lifted term is enclosed. With no Fit, it is a variable with the equation that it obeys, if any.
type Term struct {
	Argument *[2]float64 `json:"argument,omitempty"` // holds its argument, where that is closer than the box shows
	Fit      *Fit        `json:"fit,omitempty"`
}

// A Fit says that a term is within Remainder of Σ Coefficients[k]·sᵏ, where s = (b − Centre)·Stretch.
// The base b is the variable Over or, if that is a lifted term, its argument.
type Fit struct {
	Over         int       `json:"over"`
	Centre       float64   `json:"centre"`
	Stretch      float64   `json:"stretch"`
	Coefficients []float64 `json:"coefficients"`
	Remainder    float64   `json:"remainder"`
	// The term is replaced by the polynomial plus Remainder times its variable in the frame.
	// If Banded, it stays a variable, between two inequalities.
	Banded bool `json:"banded,omitempty"`
}

// A Scale is an Axis as text.
type Scale struct {
	Centre string `json:"centre"`
	Radius string `json:"radius"`
}

// A Piece is one factor of the enclosure. The pieces share out the states.
type Piece struct {
	Shape     Shape `json:"shape"`
	Variables []int `json:"variables"`
	// Constraint is the place, among the inequalities of X for an Ellipsoid and
	// among its equations for a Sphere or an Angle, of the one that gives the piece.
	Constraint int `json:"constraint,omitempty"`
}

// A Shape names a kind of Piece, and with it a measure.
type Shape string

const (
	Interval  Shape = "interval"  // the whole of an axis, by length
	Ellipsoid Shape = "ellipsoid" // or a disc or ball, by area or volume
	Sphere    Shape = "sphere"    // by surface measure, or a circle by arc length
	Angle     Shape = "angle"     // a sine and a cosine, by the angle over [0, 2π)
)

// maxNumberLength bounds the cost of a stranger's layout. It holds any ratio of two float64s.
const maxNumberLength = 1500

func readNumber(text string) (poly.Number, bool) {
	// SetString also takes exponents, with which a short text is a huge number.
	if len(text) > maxNumberLength || strings.Trim(text, "-/0123456789") != "" {
		return poly.Number{}, false
	}
	value, ok := new(big.Rat).SetString(text)
	if !ok {
		return poly.Number{}, false
	}
	return poly.FromRat(value), true
}

func readPositive(text string) (poly.Number, bool) {
	value, ok := readNumber(text)
	return value, ok && IsPositive(value)
}

// IsPositive reports whether a is shown to be above zero.
func IsPositive(a poly.Number) bool {
	sign, known := a.Sign()
	return known && sign > 0
}

// ReadFrame reads the axes of a problem with so many variables.
func ReadFrame(scales []Scale, variables int) ([]Axis, error) {
	if len(scales) != variables {
		return nil, fmt.Errorf("the frame has %d variables, and the problem has %d", len(scales), variables)
	}
	frame := make([]Axis, variables)
	for i, scale := range scales {
		centre, centreOK := readNumber(scale.Centre)
		radius, radiusOK := readPositive(scale.Radius)
		if !centreOK || !radiusOK {
			return nil, fmt.Errorf("axis %d of the frame needs a rational centre and a positive radius", i+1)
		}
		frame[i] = Axis{centre, radius}
	}
	return frame, nil
}
