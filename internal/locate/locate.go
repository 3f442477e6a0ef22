// Package locate says on which side of a claim a state lies. It rounds outward, so each "in" and "out" is proved.
package locate

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Side says whether a state is in the set that a question asks for.
type Side string

const (
	In      Side = "in"
	Out     Side = "out"
	Unknown Side = "unknown"
)

// A Locator answers for one claim.
type Locator struct {
	claim *check.Claim
	// inner lie in the set, and outer holds it, where there is one. Both count only within x.
	x     model.Set
	inner []check.Set
	outer *check.Set
}

// New prepares a claim about a set, a ring or the states that converge to a stable equilibrium.
func New(claim *check.Claim) (*Locator, error) {
	p := claim.Problem
	l := &Locator{claim: claim, x: p.X, inner: claim.InnerSets, outer: &claim.Outer}
	switch {
	case p.Question == model.Invariant && claim.Verdict == check.Invariant, claim.Verdict == check.GloballyStable:
		l.inner = []check.Set{{}}
	case claim.Verdict == check.Cycle:
		l.inner = []check.Set{claim.Outer}
	case !p.Question.AsksForSet() && claim.Verdict != check.AsymptoticallyStable:
		return nil, fmt.Errorf("a result for %q has no set to locate a state in", p.Question)
	}
	if p.Question == model.Stability {
		l.x, l.outer = model.Set{}, nil
	}
	if claim.ChosenX && p.Question == model.Basin {
		l.outer = nil // the text has no X, and a trajectory may leave the chosen one on its way
	}
	return l, nil
}

// States returns the names of the values that Locate takes. An angle is one of them.
func (l *Locator) States() (names []string) {
	for _, variable := range l.claim.Problem.Variables[:len(l.claim.Problem.Dynamics)] {
		if variable.Role != model.Cosine {
			names = append(names, variable.Name)
		}
	}
	return names
}

// Locate takes one value for each of States.
func (l *Locator) Locate(states []*big.Rat) Side {
	at := l.pointAt(states)
	inX := at.inProblemSet(l.x)
	if l.outer != nil && (inX == no || at.inProvedSet(*l.outer) == no) {
		return Out
	}
	if inX == yes && slices.ContainsFunc(l.inner, func(set check.Set) bool { return at.inProvedSet(set) == yes }) {
		return In
	}
	if v := l.claim.Lyapunov; v != nil && at.least(narrate.Neighbourhood(v), true) == yes {
		return In
	}
	return Unknown
}

// A truth is ordered, so that min is "and".
type truth int

const (
	no truth = iota
	maybe
	yes
)

// A point encloses the value of each variable. Where it is not a state or time, the span has no ends.
type point struct {
	problem *model.Problem
	spans   []poly.Span
}

func (l *Locator) pointAt(states []*big.Rat) point {
	p := l.claim.Problem
	at := point{p, make([]poly.Span, len(p.Variables))}
	for i, variable := range p.Variables {
		switch variable.Role {
		case model.State:
			at.spans[i], states = poly.Point(states[0]), states[1:]
		case model.Sine:
			for k, function := range []string{"sin", "cos"} {
				at.spans[i+k] = poly.Span{Lo: big.NewRat(-1, 1), Hi: big.NewRat(1, 1)}
				if value, err := poly.Elementary(function, poly.FromRat(states[0])); err == nil {
					at.spans[i+k] = value.Span()
				}
			}
			states = states[1:]
		case model.Time:
			at.spans[i] = poly.Point(new(big.Rat))
		}
	}
	return at
}

// value is exact where the point and the coefficients are rational.
func (at point) value(p poly.Poly) (sum poly.Span, known bool) {
	sum = poly.Point(new(big.Rat))
	for _, t := range p.Terms() {
		product := t.Coefficient.Span()
		for variable, exponent := range t.Monomial.Factors() {
			if at.spans[variable].Lo == nil {
				return sum, false
			}
			product = product.Times(at.spans[variable].Pow(exponent))
		}
		sum = sum.Plus(product)
	}
	return sum, true
}

// least says whether all the polynomials are at least zero or, strictly, above it.
func (at point) least(polynomials []poly.Poly, strictly bool) truth {
	all := yes
	for _, p := range polynomials {
		switch value, known := at.value(p); {
		case known && value.Hi.Sign() < 0:
			return no
		case !known || value.Lo.Sign() < 0 || strictly && value.Lo.Sign() == 0:
			all = maybe
		}
	}
	return all
}

// inProblemSet never rules a point out by an equation that its digits may only just miss.
func (at point) inProblemSet(set model.Set) truth {
	const rounded = 1e-3 // of the equation's largest coefficient
	all := at.least(set.Inequalities, false)
	for _, h := range set.Equations {
		first := h.Variables()
		if len(first) > 0 && at.problem.Variables[first[0]].Role == model.Sine && narrate.IsCircle(h, first[0]) {
			continue
		}
		size := 0.0
		for _, t := range h.Terms() {
			size = max(size, math.Abs(t.Coefficient.Float()))
		}
		switch value, known := at.value(h); {
		case known && poly.FloatBelow(value.Abs().Lo) > rounded*size:
			return no
		case !known || value.Abs().Hi.Sign() != 0:
			all = min(all, maybe)
		}
	}
	return all
}

func (at point) inProvedSet(set check.Set) truth {
	all := at.least(set.Cuts, false)
	for _, condition := range set.Conditions {
		if all == no {
			break
		}
		switch value := at.evaluate(condition); {
		case value.Hi < 0:
			all = no
		case !(value.Lo >= 0):
			all = maybe
		}
	}
	return all
}

// evaluate scales the point in rationals, since a shift cancels digits, and goes on in outward floats.
func (at point) evaluate(c check.Condition) (sum poly.Interval) {
	bases := map[int][]poly.Interval{}
	for k, m := range c.Monomials {
		product := poly.At(c.Coefficients[k])
		for variable, exponent := range m.Factors() {
			if len(bases[variable]) <= exponent {
				bases[variable] = basisAt(scaled(at.spans[variable], c.Frame[variable]), c.Basis, 2*exponent)
			}
			product = product.Times(bases[variable][exponent])
		}
		sum = sum.Plus(product)
	}
	return sum
}

// scaled gives a variable with no value the whole of its frame.
func scaled(x poly.Span, axis region.Axis) poly.Span {
	if x.Lo == nil {
		return poly.Span{Lo: big.NewRat(-1, 1), Hi: big.NewRat(1, 1)}
	}
	return x.Minus(axis.Centre.Span()).Times(axis.Radius.Span().Inverse())
}

// basisAt encloses zⁿ or Tₙ(z) for each n up to a degree. Chebyshev's recurrence would widen a float64
// interval by 1 + √2 at each step, and T₂ₙ = 2Tₙ² − 1 with T₂ₙ₊₁ = 2TₙTₙ₊₁ − z takes only log n steps.
func basisAt(span poly.Span, basis poly.Basis, degree int) []poly.Interval {
	z := span.Interval()
	values := []poly.Interval{poly.At(1), z}
	for n := 2; n <= degree; n++ {
		next := values[n/2].Times(values[n-n/2])
		if lower := values[n%2]; basis == poly.Chebyshev {
			next = next.Plus(next).Minus(lower)
		}
		values = append(values, next)
	}
	return values
}
