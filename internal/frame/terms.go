package frame

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// encloseTerms proves a range for each lifted term, and chooses the polynomials that stand in for them.
func (c *chooser) encloseTerms() error {
	p := c.problem
	if p.Unlifted() == len(p.Variables) {
		return nil
	}
	c.terms, c.layout.Terms = termsOf(p), map[int]region.Term{}
	for _, t := range c.terms[p.Unlifted():] {
		if err := c.boundTerm(t); err != nil {
			return err
		}
	}
	c.hull = boxOf(c.proved.Box)
	return c.fitTerms()
}

const (
	// looseShare is by how much of its width a range may exceed the sampled one before a closer one is tried.
	looseShare = 0.1
	// rangeCells is how many cells may go to showing one end.
	rangeCells = 20_000
)

// boundTerm adds a term to the hull, with a close range for its argument. It refuses one that is undefined in X.
func (c *chooser) boundTerm(t *term) error {
	trial := c.trial()
	evident, err := trial.Lift(t.variable, t.Lift, nil)
	isOpen := err == nil && trial.Box[t.variable][0] == nil
	if err == nil && !isOpen && c.isPlain(t) || isOpen && c.problem.Question.Traits().Searches {
		c.proved = trial // a search chooses a box of its own in an open X
		return nil
	}
	sampler := c.newSampler(t)
	least, most := sampler.extreme(-1), sampler.extreme(1)
	isSampled := least != nil && most != nil
	if isSampled {
		if claimed := c.closerRange(t, evident, t.argumentAt(least), t.argumentAt(most)); claimed != nil {
			c.layout.Terms[t.variable] = region.Term{Argument: claimed}
		}
	}
	a, err := c.proved.Lift(t.variable, t.Lift, c.layout.Terms[t.variable].Argument)
	if isSampled && (err != nil || c.proved.Box[t.variable][0] == nil) {
		if fault := c.undefined(t, sampler, least, most); fault != nil {
			return fault
		}
	}
	switch {
	case err == nil:
		return nil
	case t.isAlgebraic() || t.Function == "log" || t.Function == "tan":
		return c.termFault(t, "%s is not shown to be defined on all of X: its argument may range from %s to %s.",
			"Narrow X, so that it keeps well clear of where the term is undefined.", shown(a.Lo), shown(a.Hi))
	}
	return c.tooWild(t, a)
}

// isPlain reports whether the box gives the exact range of a term's argument: that is linear, and X is a box in it.
func (c *chooser) isPlain(t *term) bool {
	return t.Argument.Degree() == 1 && len(t.needs) == 1 && len(c.linked(t.plain)) == len(t.plain) &&
		!slices.ContainsFunc(c.problem.X.And(c.problem.Inputs).All(), func(q poly.Poly) bool {
			return len(q.Variables()) > 1 && slices.ContainsFunc(t.plain, q.Holds)
		})
}

// closerRange returns ends a little outside the sampled ones, where those are shown and gain on the evident ones.
func (c *chooser) closerRange(t *term, evident poly.Interval, lo, hi float64) *[2]float64 {
	width := hi - lo
	if evident.Lo == -evident.Hi && math.Abs(lo+hi) < looseShare*width {
		lo, hi = -max(-lo, hi), max(-lo, hi) // a symmetric range keeps the parity of a fit
	}
	claimed, gains := [2]float64{-math.MaxFloat64, math.MaxFloat64}, false
	for side, sign := range []float64{-1, 1} {
		seen, known := sign*[]float64{lo, hi}[side], sign*[]float64{evident.Lo, evident.Hi}[side]
		// An end of the domain that the evident range passes must not be passed.
		limit := math.Inf(1)
		if (t.isRoot() || t.isDivisor() || t.Function == "log") && seen <= 0 && known >= 0 {
			if limit = seen / 2; !t.isDivisor() && t.isRoot() {
				limit = 0
			}
		}
		for _, share := range []float64{looseShare / 8, looseShare / 2, 2 * looseShare, 8 * looseShare} {
			end := min(short(seen+share*width, width), limit)
			if !(end < known-looseShare*width || end == limit && end < known) {
				continue
			}
			g := poly.Constant(poly.FromFloat(end)).Minus(t.Argument.Scale(poly.FromFloat(sign)))
			if c.trial().Shows(g, rangeCells) {
				claimed[side], gains = sign*end+0, true
				break
			}
		}
	}
	if !gains {
		return nil
	}
	return &claimed
}

// short rounds x to about sixteen bits of a scale, since long numbers slow exact arithmetic.
func short(x, scale float64) float64 {
	_, exponent := math.Frexp(scale)
	return math.Ldexp(math.Round(math.Ldexp(x, 16-exponent)), exponent-16)
}

// undefined returns the fault of a term that has no value at or between the points where its argument is extreme.
func (c *chooser) undefined(t *term, s *sampler, least, most []float64) error {
	const touching = 1e-13 // of the width: the sampler does not find a double zero exactly
	lo, hi := t.argumentAt(least), t.argumentAt(most)
	pole := math.NaN()
	switch {
	case t.isRoot() && lo < -touching*(hi-lo):
		return c.termFault(t, "%s is a root of a negative number at %s, which lies in X.",
			"Narrow X to where the root is real.", s.place(least))
	case t.Function == "log" && lo <= touching*(hi-lo):
		return c.termFault(t, "%s is the logarithm of zero or less, to within rounding, at %s, which lies in X.",
			"Narrow X, so that it keeps clear of there.", s.place(least))
	case t.isDivisor():
		pole = 0
	case t.Function == "tan":
		pole = (math.Ceil(lo/math.Pi-0.5) + 0.5) * math.Pi
	}
	if !(lo-touching*(hi-lo) <= pole && pole <= hi+touching*(hi-lo)) {
		return nil
	}
	at := s.where(pole, least, most)
	if at != nil && (lo > pole || hi < pole) {
		return c.termFault(t, "%s is within rounding of a pole at %s, which lies in X.",
			"Narrow X, so that it keeps clear of there.", s.place(at))
	}
	if at == nil {
		return c.termFault(t, "%s has a pole between %s and %s, which both lie in X.",
			"Keep only the part of X on one side of it.", s.place(least), s.place(most))
	}
	return c.termFault(t, "%s has a pole at %s, which lies in X.", "Narrow X, so that it keeps clear of the pole.",
		s.place(at))
}

func (c *chooser) tooWild(t *term, argument poly.Interval) error {
	return c.termFault(t, "%s varies too wildly for a polynomial to follow it, as its argument ranges from %s to %s.",
		"Narrow X, or shorten the horizon if the term depends on time.", shown(argument.Lo), shown(argument.Hi))
}

// termFault returns a fault at a term, whose name is the first argument of the cause.
func (c *chooser) termFault(t *term, cause, mend string, more ...any) error {
	name := "The term " + c.problem.Variables[t.variable].Name
	return model.Faults{{
		Span: cmp.Or(t.At, c.problem.PlaceOf("X")), Cause: fmt.Sprintf(cause, append([]any{name}, more...)...),
		Mend: mend,
	}}
}

func shown(x float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	}
	return decimal.Near(x, 4)
}

// trial returns a copy of the hull, on which attempts spend no work of the real one.
func (c *chooser) trial() *region.Hull {
	h := *c.proved
	h.Box = slices.Clone(h.Box)
	return &h
}
