// Package frame chooses the layout of a problem: the cuts that prove a box around X, the frame, the set to
// integrate over, and how each lifted term is enclosed. It also says what is wrong with a problem that has none.
// No proof trusts it: package region checks all that it chooses.
package frame

import (
	"errors"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A chooser holds one problem on its way to a layout.
type chooser struct {
	problem *model.Problem
	degree  int
	proved  *region.Hull
	hull    box // the same box
	layout  region.Layout
	terms   []*term // by variable
}

// Analyze chooses a layout for p. Its error is model.Faults.
// An open state gets centre 0 and radius 1, until Reframe gives better.
func Analyze(p *model.Problem) (*region.Region, error) { return AnalyzeAt(p, p.Settings.Degree) }

// AnalyzeAt is Analyze with lifted terms fitted to suit identities of a degree. Zero stands for a typical one.
func AnalyzeAt(p *model.Problem, degree int) (*region.Region, error) {
	c, err := bound(p)
	if err != nil {
		return nil, err
	}
	c.degree = degree
	if err := c.checkSets(); err != nil {
		return nil, err
	}
	if c.layout.Enclosure, err = c.choosePieces(); err != nil {
		return nil, err
	}
	if err := c.encloseTerms(); err != nil {
		return nil, err
	}
	return laidOut(p, c.layout, c.chooseFrame())
}

// Reframe returns r with each open variable i scaled to about ranges[i], in the user's units.
// Give a range that is symmetric about 0 to keep a sign symmetry.
func Reframe(r *region.Region, ranges [][2]float64) (*region.Region, error) {
	frame := slices.Clone(r.Frame)
	for _, i := range r.Open {
		frame[i] = roughAxis(ranges[i][0], ranges[i][1])
	}
	return laidOut(r.Model, r.Layout, frame)
}

// WithCuts returns a layout of result format 1 with the cuts that prove its box, which that format left out.
func WithCuts(p *model.Problem, layout region.Layout) region.Layout {
	if len(layout.Cuts) == 0 {
		if c, err := bound(p); err == nil {
			layout.Cuts = c.layout.Cuts
		}
	}
	return layout
}

// laidOut returns the region of a layout in the given frame, with weights of its own choice.
func laidOut(p *model.Problem, layout region.Layout, frame []region.Axis) (*region.Region, error) {
	layout.Frame, layout.Weights = make([]region.Scale, len(frame)), map[string]string{}
	for i, axis := range frame {
		layout.Frame[i] = scaleOf(axis)
	}
	r, err := region.Weigh(p, layout, chooseWeight)
	if err != nil {
		return nil, fault(p, "X", "X cannot be scaled: "+err.Error()+".", "Give X as a box, with plainer numbers.")
	}
	return r, nil
}

func scaleOf(axis region.Axis) region.Scale {
	return region.Scale{Centre: axis.Centre.String(), Radius: axis.Radius.String()}
}

// chooseWeight returns one over the largest coefficient.
func chooseWeight(p poly.Poly) string {
	largest := new(big.Rat)
	for _, t := range p.Terms() {
		size, exact := t.Coefficient.Rat()
		if !exact {
			size, _ = t.Coefficient.Enclose()
			size = roundUp(size, decimalStep(size, frameDigits))
		}
		largest = poly.Max(largest, abs(size))
	}
	if largest.Sign() == 0 {
		return "1"
	}
	if bitSize(largest) > longestWeight {
		largest = roundUp(largest, decimalStep(largest, frameDigits))
	}
	return new(big.Rat).Inv(largest).RatString()
}

// longestWeight is in bits, and well within what a layout may hold.
const longestWeight = 1000

// bound finds a box around X, U and time, and keeps the cuts that the region accepts.
func bound(p *model.Problem) (*chooser, error) {
	proved, err := region.NewHull(p)
	if errors.Is(err, region.ErrTilted) {
		return nil, fault(p, "X", "The sets are past the limit on quadratic constraints that couple many variables.",
			"Use fewer of them, or plainer numbers.")
	} else if err != nil {
		return nil, fault(p, "find", "The problem cannot be framed: "+err.Error()+".", "")
	}
	c := &chooser{problem: p, proved: proved}
	var cuts []region.Cut
	if !make(box, len(p.Variables)).fit(proved.Set, &cuts) {
		if !make(box, len(p.Variables)).fit(p.X, nil) {
			return nil, fault(p, "X", "X is empty: no state meets all of its constraints.",
				"Check their signs and numbers.")
		}
		return nil, fault(p, "input", "No input meets all the constraints of input.", "Check their signs and numbers.")
	}
	for _, cut := range cuts {
		if before := slices.Clone(proved.Box); proved.Cut(cut) && !slices.Equal(before, proved.Box) {
			c.layout.Cuts = append(c.layout.Cuts, cut)
		}
	}
	c.hull = boxOf(proved.Box)
	return c, c.checkBounds()
}

func boxOf(ends region.Box) box {
	b := make(box, len(ends))
	for i := range b {
		b[i] = span{ends[i][0], ends[i][1]}
	}
	return b
}

func (b box) ends() region.Box {
	ends := make(region.Box, len(b))
	for i := range b {
		ends[i] = [2]*big.Rat{b[i].lo, b[i].hi}
	}
	return ends
}

// openStates returns those that the box does not bound.
func (c *chooser) openStates() (open []int) {
	for i := range c.problem.Dynamics {
		if !c.hull[i].finite() {
			open = append(open, i)
		}
	}
	return open
}

func fault(p *model.Problem, key, cause, mend string) error {
	return model.Faults{{Span: p.PlaceOf(key), Cause: cause, Mend: mend}}
}
