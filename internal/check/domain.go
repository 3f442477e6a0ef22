package check

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Within cuts X down.
type Within struct {
	// Box has an entry for each state variable, or none. An empty entry leaves its variable as it is.
	Box []region.Scale `json:"box,omitempty"`
	// Cuts are polynomials in the states, in canonical text. Each is at least zero.
	Cuts []string `json:"cuts,omitempty"`
}

// Of returns p with its X cut. Intervals that the box implies are left out.
func (w *Within) Of(p *model.Problem) (*model.Problem, error) {
	return w.cut(p, func(q poly.Poly, box []region.Axis) bool { return nonnegativeOnFrame(InFrame(q, box)) })
}

// cut returns p with its X cut, and without the spare ones among its intervals on the variables of the box.
func (w *Within) cut(p *model.Problem, isSpare func(poly.Poly, []region.Axis) bool) (*model.Problem, error) {
	if w == nil {
		return p, nil
	}
	cuts, err := readPolynomials(p, w.Cuts, len(p.Dynamics))
	if err != nil || len(w.Box) > len(p.Dynamics) {
		return nil, cmp.Or(err, errors.New("the box has more sides than there are states"))
	}
	box := make([]region.Axis, len(p.Variables))
	var sides []poly.Poly
	for i, scale := range w.Box {
		if scale == (region.Scale{}) {
			continue
		}
		axis, err := region.ReadFrame([]region.Scale{scale}, 1)
		if err != nil {
			return nil, err
		}
		box[i] = axis[0]
		sides = append(sides, poly.Constant(box[i].Radius.Pow(2)).Minus(poly.Variable(i).Minus(poly.Constant(box[i].Centre)).Pow(2)))
	}
	kept := slices.DeleteFunc(slices.Clone(p.X.Inequalities), func(q poly.Poly) bool {
		v := q.Variables()
		return len(v) == 1 && q.Degree() <= 2 && !box[v[0]].Radius.IsZero() && isSpare(q, box)
	})
	return withX(p, slices.Concat(sides, kept, cuts)), nil
}

func withX(p *model.Problem, inequalities []poly.Poly) *model.Problem {
	cut := *p
	cut.X.Inequalities = inequalities
	return &cut
}

// readPolynomials reads texts in the first so many variables of p.
func readPolynomials(p *model.Problem, texts []string, variables int) (polys []poly.Poly, err error) {
	reader := poly.Reader{Variables: map[string]int{}}
	for i, name := range p.Names()[:variables] {
		reader.Variables[name] = i
	}
	for _, text := range texts {
		polys = append(polys, reader.Poly(text))
	}
	return polys, reader.Err
}

// leastOnFrame is at most q on [−1, 1]ⁿ: its constant, less the sizes of its other coefficients.
func leastOnFrame(q poly.Poly) *big.Rat {
	least := new(big.Rat)
	for _, t := range q.Terms() {
		if t.Monomial == poly.One {
			least.Add(least, t.Coefficient.Span().Lo)
		} else {
			least.Sub(least, t.Coefficient.Span().Abs().Hi)
		}
	}
	return least
}

func nonnegativeOnFrame(q poly.Poly) bool { return leastOnFrame(q).Sign() >= 0 }

// cutsOf returns the constraints that a problem has, and the claim's X has not.
func (c *Chain) cutsOf(p *model.Problem) []poly.Poly {
	return slices.DeleteFunc(slices.Clone(p.X.Inequalities), func(q poly.Poly) bool {
		return slices.ContainsFunc(c.Problem.X.Inequalities, q.Equal)
	})
}

// restrict takes a new domain.
func (c *Chain) restrict(domain *model.Problem) {
	c.Domain, c.Outer.Cuts = domain, c.cutsOf(domain)
}

// narrow puts a box in the place of the domain's intervals. Leaving one out only widens the domain.
func (c *Chain) narrow(w *Within) error {
	holds := len(w.Cuts) == 0 && !c.hasRing
	domain, err := w.cut(c.Domain, func(poly.Poly, []region.Axis) bool { return true })
	if err != nil {
		return err
	}
	for i, scale := range w.Box {
		axis, err := region.ReadFrame([]region.Scale{scale}, 1)
		holds = holds && (err != nil || span(axis[0].Centre, axis[0].Radius).Holds(c.Ranges[i]))
	}
	if !holds {
		return errors.New("the narrower box is not shown to hold the set")
	}
	c.restrict(domain)
	return nil
}

// choose gives a box to a question that needs one, and whose text has none. The claim is then about that box.
func (c *Chain) choose(step *Step) (err error) {
	if q := c.Problem.Question; len(c.steps) > 1 || q != model.Basin && q != model.Cycle {
		return errors.New("only the first step for a basin or a cycle may choose X")
	}
	c.Problem, err = step.Within.Of(c.Problem)
	c.Domain, c.ChosenX = c.Problem, true
	return err
}

// extent cuts the domain by g ≤ c, for a polynomial g of each part. It bounds g as max
// would bound an observable: on the tube from the start set, or on the set that is asked for.
func (c *Chain) extent(step *Step) error {
	gs, err := readPolynomials(c.Domain, step.Polynomials, len(c.Domain.Dynamics))
	if err != nil || len(gs) != len(step.Parts) {
		return cmp.Or(err, errors.New("each part needs one polynomial to bound"))
	}
	argue := extents[c.Problem.Question]
	if argue == nil {
		return fmt.Errorf("the domain of %s cannot be contracted", c.Problem.Question)
	}
	p, err := c.proverFor(c.Domain, step)
	if err != nil {
		return err
	}
	cuts := slices.Clone(c.Domain.X.Inequalities)
	for k, g := range gs {
		p.observable = p.data(p.inFrame(g, p.Frame))
		cuts = append(cuts, poly.Constant(roundedUp(p.prove(step.Parts[k], argue).Bound)).Minus(g))
	}
	c.restrict(withX(c.Domain, cuts))
	return nil
}

// roundedUp returns a number of 24 bits that is at least x, since long numbers slow all that follows.
func roundedUp(x float64) poly.Number {
	short, _ := upward().SetPrec(24).SetFloat64(x).Rat(nil)
	return poly.FromRat(short)
}

// Fixed returns p with values, in canonical text, in place of its inputs, which must all be uncertain parameters.
// A set holds the states that do what is asked for every value, so an outer set for any one value holds it.
func Fixed(p *model.Problem, values []string) (*model.Problem, error) {
	if values == nil {
		return p, nil
	}
	numbers, err := readPolynomials(p, values, 0)
	images := make([]poly.Poly, len(p.Variables))
	for i, v := range p.Variables {
		if images[i] = poly.Variable(i); v.Role == model.Uncertain && len(numbers) > 0 {
			images[i], numbers = numbers[0], numbers[1:]
		}
	}
	isBroken := func(q poly.Poly) bool {
		value := q.Compose(images)
		return !value.Equal(q) && (value.Degree() > 0 || !nonnegativeOnFrame(value))
	}
	if err != nil || !p.Question.AsksForSet() || len(p.Inputs.Equations) > 0 ||
		slices.ContainsFunc(p.Inputs.Inequalities, isBroken) {
		return nil, cmp.Or(err, errors.New("the uncertain parameters may not have those values"))
	}
	var m meter
	fixed := m.substituted(p, func(i int) poly.Poly { return images[i] })
	return fixed, m.err
}

// substituted returns p with image(i) in place of each variable i, in its dynamics and its lifted terms.
func (m *meter) substituted(p *model.Problem, image func(i int) poly.Poly) *model.Problem {
	q := *p
	q.Dynamics, q.Variables = slices.Clone(p.Dynamics), slices.Clone(p.Variables)
	for i, f := range p.Dynamics {
		q.Dynamics[i] = m.compose(f, image)
	}
	for i, v := range p.Variables {
		if v.Lift != nil {
			lift := *v.Lift
			lift.Argument, q.Variables[i].Lift = m.compose(lift.Argument, image), &lift
		}
	}
	return &q
}
