package result

import (
	"fmt"
	"strings"
)

// Size describes the semidefinite programs of a problem, added up.
type Size struct {
	Degree   int      `json:"degree"`
	Sparsity string   `json:"sparsity"`
	Programs int      `json:"programs"`
	Rows     int      `json:"rows"`
	Blocks   []Blocks `json:"blocks"` // largest first
}

// String lists the blocks, as in "21 x4, 6": four of size 21, and one of size 6.
func (s Size) String() string {
	list := make([]string, len(s.Blocks))
	for i, blocks := range s.Blocks {
		if list[i] = fmt.Sprint(blocks.Size); blocks.Count > 1 {
			list[i] += fmt.Sprint(" x", blocks.Count)
		}
	}
	return strings.Join(list, ", ")
}

// Blocks counts the Gram blocks of one size.
type Blocks struct {
	Size  int `json:"size"`
	Count int `json:"count"`
}

// Solver describes the iterate that the first relaxation was made from. Nothing in it is proved.
type Solver struct {
	Status         string  `json:"status"` // how the solve ended, as in package sdp
	Iterations     int     `json:"iterations"`
	Gap            float64 `json:"gap"`
	PrimalResidual float64 `json:"primalResidual"`
	DualResidual   float64 `json:"dualResidual"`
	// Degree is set where the solver stalled at the problem's degree, and a lower one proved more.
	Degree int `json:"degree,omitempty"`
}

// Times are in seconds. Total runs from the text to the proof, and leaves out Estimates.
type Times struct {
	Build     float64 `json:"build"`
	Solve     float64 `json:"solve"`
	Proof     float64 `json:"proof"`
	Total     float64 `json:"total"`
	Estimates float64 `json:"estimates"`
}

// Estimates show how tight a bound is.
type Estimates struct {
	Volumes *Volumes    `json:"volumes,omitempty"` // for a set
	Best    *Trajectory `json:"best,omitempty"`    // for an observable
	// Trivial is the bound that a bounded X gives by itself: its volume, or the observable's extreme on it.
	Trivial *float64 `json:"trivial,omitempty"`
}

// Volumes are estimated from seeded sample points of X.
type Volumes struct {
	// True is the volume of the set that was asked for, from Trajectories sample points.
	// It is nil where simulation cannot tell.
	True         *float64 `json:"true"`
	Trajectories int      `json:"trajectories"`
	// V and W are the volumes of the first relaxation's {v ≥ 0} and {w ≥ 1}, from Samples points.
	V       float64 `json:"v"`
	W       float64 `json:"w"`
	Samples int     `json:"samples"`
	// Leaving is the share of the sampled trajectories that leave X, for an attractor.
	Leaving float64 `json:"leaving,omitempty"`
}

// A Trajectory is the best that a search found. With no dynamics it is a point.
type Trajectory struct {
	Value float64 `json:"value"` // its extreme value or mean
	Gap   float64 `json:"gap"`   // the distance from Value to the bound
	// Start is its first point, in the scaled Variables.
	Start []float64 `json:"start"`
	// Time is when it takes its extreme value, or how long it was followed for its mean.
	Time     float64 `json:"time"`
	Strategy int     `json:"strategy,omitempty"` // which of the search's inputs drives it
}
