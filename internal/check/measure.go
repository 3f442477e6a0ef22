package check

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// measure bounds volumes: that of the domain by its enclosure and, with step.Cells, those of the sets
// themselves. It then narrows the domain to the step's box, which must hold all that is left of it.
func (c *Chain) measure(step *Step) error {
	p, err := c.proverFor(c.Domain, step)
	if err != nil {
		return err
	}
	c.Ranges = slices.Clone(c.Ranges)
	for _, i := range p.States {
		c.confine(i, span(p.Frame[i].Centre, p.Frame[i].Radius))
	}
	if c.Problem.Question.AsksForSet() {
		c.improve(p.printableAbove(p.Enclosure.Volume.Span().Hi))
	}
	if step.Cells > 0 {
		if !c.Problem.Question.Measures() || CellAxes(c.Problem) == nil {
			return errors.New("cells measure only sets in up to four states")
		}
		c.measureCells(newMesh(p, math.Ldexp(1, -min(step.Cells, maxHalvings))))
	}
	if step.Within == nil {
		return nil
	}
	return c.narrow(step.Within)
}

func (c *Chain) measureCells(m *mesh) {
	var sets [][]patch
	for _, set := range with([]Set{c.Outer}, c.InnerSets...) {
		sets = append(sets, m.patches(Set{with(set.Cuts, c.Problem.X.Inequalities...), set.Conditions}))
	}
	if c.Problem.Question == model.Cycle {
		sets = append(sets, slices.Clone(sets[0]))
	}
	if m.err != nil {
		return
	}
	outer, inner := m.measure(sets, 0)
	volume := poly.Int(1)
	for axis, i := range m.axes {
		if c.Problem.Variables[i].Role == model.Sine {
			volume = volume.Times(poly.Int(2)).Times(poly.Pi())
			continue
		}
		volume = volume.Times(poly.Int(2)).Times(m.Frame[i].Radius)
		// The states that reach a target need not stay among such states.
		if ends := m.hull[axis]; outer > 0 && !c.isFixed && c.Problem.Question != model.Attraction {
			middle, half := poly.FromFloat((ends[0]+ends[1])/2), poly.FromFloat((ends[1]-ends[0])/2)
			c.confine(i, span(m.Frame[i].Centre.Plus(m.Frame[i].Radius.Times(middle)), m.Frame[i].Radius.Times(half)))
		}
	}
	const summing = 0x1p-44 // above the rounding of maxHalvings additions
	least := poly.Mul(volume.Span().Lo, poly.Exactly(inner*(1-summing)))
	switch {
	case c.Problem.Question != model.Cycle && len(c.InnerSets) > 0:
		c.raiseInner(least)
	case c.Problem.Question == model.Cycle && c.hasRing && inner > 0:
		c.Verdict = Cycle // a ring with an area is not empty
	case c.Problem.Question == model.Cycle:
		return
	}
	c.improve(m.printableAbove(poly.Mul(volume.Span().Hi, poly.Exactly(outer*(1+summing)))))
}

// raiseInner takes a lower bound on the volume if it is better than the claim's.
func (c *Chain) raiseInner(volume *big.Rat) {
	if least := 0 - c.meter.printableAbove(poly.Neg(volume)); c.Inner == nil || least > *c.Inner {
		c.Inner = &least
	}
}

func span(centre, radius poly.Number) poly.Span {
	return poly.Span{Lo: centre.Minus(radius).Span().Lo, Hi: centre.Plus(radius).Span().Hi}
}

// confine records that a state lies in a range, on every trajectory that the question is about.
func (c *Chain) confine(state int, to poly.Span) {
	if state == len(c.Ranges) {
		c.Ranges = append(c.Ranges, to)
	}
	c.Ranges[state] = poly.Span{Lo: poly.Max(c.Ranges[state].Lo, to.Lo), Hi: poly.Min(c.Ranges[state].Hi, to.Hi)}
}
