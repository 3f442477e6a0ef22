package check

import (
	"errors"
	"math"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// A Core is the ellipsoid yᵀPy ≤ 1 in y = (x − Centre)/Radius, on which the system contracts.
type Core struct {
	Centre []float64   `json:"centre"`
	Radius []float64   `json:"radius"`
	Form   [][]float64 `json:"form"` // P, by its rows up to the diagonal
	// Rate is μ: distances in the norm of P fall as exp(−μt), or as (1 − μ)ᵗ for a map.
	Rate float64 `json:"rate"`
	// Damping draws the sine and cosine of an angle back to their circle.
	Damping float64 `json:"damping,omitempty"`
	// For an unstable equilibrium: about the inverse of the Jacobian of the move, and a y with yᵀPy < 0.
	Inverse   [][]float64 `json:"inverse,omitempty"`
	Direction []float64   `json:"direction,omitempty"`
}

// FieldAbout returns the system in the distances from a point, so that no digits cancel far from the origin.
// It adds a term that vanishes on the circle of each angle, and points towards it elsewhere.
func FieldAbout(p *model.Problem, centre []float64, damping float64) *region.Field {
	dynamics := slices.Clone(p.Dynamics)
	for i := range dynamics {
		if p.Variables[i].Role == model.Sine && !p.IsMap {
			pull := one.Minus(poly.Variable(i).Pow(2)).Minus(poly.Variable(i + 1).Pow(2)).Scale(poly.FromFloat(damping))
			dynamics[i], dynamics[i+1] = dynamics[i].Plus(pull.Times(poly.Variable(i))),
				dynamics[i+1].Plus(pull.Times(poly.Variable(i+1)))
		}
		if p.IsMap {
			dynamics[i] = dynamics[i].Minus(poly.Constant(poly.FromFloat(centre[i])))
		}
	}
	about := *p
	about.Dynamics = dynamics
	centre = with(centre, make([]float64, len(p.Variables)-len(centre))...)
	var m meter
	about = *m.substituted(&about, func(i int) poly.Poly {
		return poly.Variable(i).Plus(poly.Constant(poly.FromFloat(centre[i])))
	})
	if m.err != nil {
		return nil
	}
	return region.NewField(&about, about.Dynamics)
}

// core shows that an ellipsoid holds one equilibrium, to which all of it converges.
// It lies in X, but for sides that cannot be crossed.
func (c *Chain) core(step *Step) error {
	p, err := c.proverFor(c.Problem, step)
	if err != nil {
		return err
	}
	if c.Problem.Question != model.Basin || c.Core != nil {
		return errors.New("only a basin has a core, and only one")
	}
	rest, err := step.Core.Equilibrium(c.Problem, p.Hull)
	if err != nil {
		return err
	}
	k, own := step.Core, slices.Repeat([]region.Axis{{Radius: poly.Int(1)}}, len(p.Frame))
	for i := range k.Form {
		own[i].Centre, _ = poly.FromFloat(k.Centre[i]).Minus(p.Frame[i].Centre).Over(p.Frame[i].Radius)
		own[i].Radius, _ = poly.FromFloat(k.Radius[i]).Over(p.Frame[i].Radius)
	}
	isPositive := func(q poly.Poly) bool { return leastOnFrame(p.inFrame(q, own)).Sign() > 0 }
	isCrossed := func(s Side) bool { return !isPositive(s.Poly) && !(c.Problem.IsMap && isPositive(s.Moved)) }
	if slices.ContainsFunc(p.sides(), isCrossed) {
		return errors.New("the core is not shown to lie in X")
	}
	c.Core, c.Equilibrium = new(k.inside()), rest
	c.addInner(Set{Cuts: []poly.Poly{*c.Core}}, false)
	return nil
}

// inside returns 1 − yᵀPy.
func (k *Core) inside() poly.Poly {
	y := func(i int) poly.Poly {
		perRadius, _ := poly.Int(1).Over(poly.FromFloat(k.Radius[i]))
		return poly.Variable(i).Minus(poly.Constant(poly.FromFloat(k.Centre[i]))).Scale(perRadius)
	}
	terms := []poly.Poly{one}
	for i, row := range k.Form {
		for j, entry := range row {
			if entry != 0 {
				terms = append(terms, y(i).Times(y(j)).Scale(poly.FromFloat(-entry).Times(poly.Int(int64(1+min(1,
					i-j))))))
			}
		}
	}
	return poly.Sum(terms...)
}

// exclusion shows that v > 0 on a basin: a fence keeps v ≤ 0 once it is so, and v > 0 at the equilibrium.
// For a cycle it cuts the ring down to its part with v ≤ 0, which no trajectory leaves either, but which may be empty.
func (c *Chain) exclusion(step *Step) error {
	if c.hasRing {
		c.Verdict, c.Bound, c.Ranges = "", nil, nil
		_, err := c.argue(c.Domain, step, func(p *prover) {
			v := p.fence()
			c.Outer = Set{with(c.Outer.Cuts, v.Cuts...), with(c.Outer.Conditions, v.Conditions...)}
		})
		return err
	}
	if c.Core == nil || step.Polynomials != nil {
		return errors.New("an exclusion needs a core first")
	}
	_, err := c.argue(c.Domain, step, func(p *prover) {
		v := p.fence()
		atRest := p.substitution(func(int) bool { return true }, func(i int) *ball {
			lo, hi := poly.FromFloat(c.Equilibrium[i][0]), poly.FromFloat(c.Equilibrium[i][1])
			place, _ := lo.Minus(p.Frame[i].Centre).Over(p.Frame[i].Radius)
			width, _ := hi.Minus(lo).Over(p.Frame[i].Radius)
			y := p.number(place)
			y.slack.Add(y.slack, upward().SetRat(width.Span().Hi))
			return y
		}).in(v.ball)
		if atRest.takeConstant().Cmp(atRest.norm()) <= 0 {
			p.failf("v is not shown to be positive at the equilibrium")
		}
		c.Outer.Conditions = with(c.Outer.Conditions, Condition{p.outcome.Functions[0], step.Basis, p.Frame})
	})
	return err
}

// box holds centre + radius·y of one state, for |y| ≤ reach.
func (k *Core) box(state int, reach float64) poly.Interval {
	return poly.At(k.Centre[state]).Plus(poly.At(k.Radius[state]).Times(poly.Interval{Lo: -reach, Hi: reach}))
}

// Equilibrium checks the core, and returns a box round its equilibrium, for any values of the uncertain parameters.
//
// P > I puts the ellipsoid in the box |y| ≤ 1. Between two of its points, f changes by a mean of its Jacobians J there.
// So if −PJ − JᵀP > 2μP for all of them, or (1 − μ)²P > JᵀPJ for a map, trajectories close in on each other at the
// rate μ. The centre moves by less than μ, so no trajectory leaves, and the equilibrium is that close to it, over μ.
func (k *Core) Equilibrium(p *model.Problem, hull region.Box) ([][2]float64, error) {
	l, err := k.linearise(p, hull)
	if err != nil {
		return nil, err
	}
	n, form, move, closing, rate := len(p.Dynamics), l.form, l.move, l.closing, poly.At(k.Rate)
	beyond := newMatrix(n, n, func(i, j int) poly.Interval {
		return form[i][j].Minus(poly.At(float64(1 - min(1, max(i-j, j-i)))))
	})
	reach := math.Nextafter(math.Sqrt(move.transposeTimes(form.transposeTimes(move))[0][0].Times(rate.Pow(2).Inverse()).Size()), 2)
	if !(k.Rate > 0) || !beyond.isDefinite() || !closing.isDefinite() || !(reach < 1) {
		return nil, errors.New("the system is not shown to contract on the core")
	}
	rest := make([][2]float64, n)
	for i := range rest {
		rest[i] = [2]float64{k.box(i, reach).Lo, k.box(i, reach).Hi}
	}
	return rest, nil
}

// A linearisation encloses the system on the box of a core, in its variables y.
type linearisation struct {
	form, jacobian matrix
	move           matrix // the rate of the centre or, for a map, its step
	closing        matrix // −PJ − JᵀP − 2μP, or (1 − μ)²P − JᵀPJ for a map
}

func (k *Core) linearise(p *model.Problem, hull region.Box) (*linearisation, error) {
	n := len(p.Dynamics)
	isBad := func(x float64) bool { return !finite(x) }
	isSound := k != nil && len(k.Centre) == n && len(k.Radius) == n && len(k.Form) == n && n <= maxCoreStates &&
		!slices.ContainsFunc(with(k.Centre, k.Damping), isBad) && (k.Rate <= 1 || !p.IsMap)
	for i := 0; isSound && i < n; i++ {
		isSound = len(k.Form[i]) == i+1 && k.Radius[i] > 0 && !slices.ContainsFunc(with(k.Form[i], k.Radius[i]), isBad)
	}
	isForeign := func(v model.Variable) bool {
		return v.Role == model.Input || v.Role == model.Sine && (p.IsMap || !(k.Damping > 0))
	}
	if !isSound || slices.ContainsFunc(p.Variables, isForeign) {
		return nil, errors.New("the core is malformed, or the system has an input, or is a map of angles")
	}
	whole, centre := make([]poly.Interval, p.Unlifted()), make([]poly.Interval, p.Unlifted())
	for i := range whole {
		if i < n {
			whole[i] = poly.Interval{Lo: -k.Radius[i], Hi: k.Radius[i]}
		} else if values, isClosed := hull.Span(i); isClosed {
			whole[i], centre[i] = values.Interval(), values.Interval()
		} else {
			return nil, errors.New("an uncertain parameter is not shown to be bounded")
		}
	}
	field := FieldAbout(p, k.Centre, k.Damping)
	if field == nil {
		return nil, errors.New("the system has too many terms about the core")
	}
	_, slopes, isSmooth := field.Enclose(whole)
	moves, _, isDefined := field.Enclose(centre)
	if !isSmooth || !isDefined {
		return nil, errors.New("the system has no bounded Jacobian on the core")
	}
	per := func(i int) poly.Interval { return poly.At(k.Radius[i]).Inverse() }
	form := newMatrix(n, n, func(i, j int) poly.Interval { return poly.At(k.Form[max(i, j)][min(i, j)]) })
	jacobian := newMatrix(n, n, func(i, j int) poly.Interval {
		return slopes[i][j].Times(poly.At(k.Radius[j])).Times(per(i))
	})
	move := newMatrix(n, 1, func(i, _ int) poly.Interval {
		return moves[i].Times(per(i))
	})
	pj, rate := form.transposeTimes(jacobian), poly.At(k.Rate)
	closing := newMatrix(n, n, func(i, j int) poly.Interval {
		return pj[i][j].Plus(pj[j][i]).Plus(form[i][j].Times(rate.Plus(rate))).Neg()
	})
	if p.IsMap {
		jpj := jacobian.transposeTimes(pj)
		closing = newMatrix(n, n, func(i, j int) poly.Interval {
			return form[i][j].Times(poly.At(1).Minus(rate).Pow(2)).Minus(jpj[i][j])
		})
	}
	return &linearisation{form, jacobian, move, closing}, nil
}

// maxCoreStates bounds the cubic work on a core to some seconds.
const maxCoreStates = 300

type matrix [][]poly.Interval

func newMatrix(rows, columns int, entry func(i, j int) poly.Interval) matrix {
	m := make(matrix, rows)
	for i := range m {
		for j := range columns {
			m[i] = append(m[i], entry(i, j))
		}
	}
	return m
}

func (a matrix) transposeTimes(b matrix) matrix {
	return newMatrix(len(a[0]), len(b[0]), func(i, j int) (sum poly.Interval) {
		for k := range a {
			sum = sum.Plus(a[k][i].Times(b[k][j]))
		}
		return sum
	})
}

// isDefinite reports whether every symmetric matrix within a has positive pivots. It overwrites a.
func (a matrix) isDefinite() bool {
	for k := range a {
		if !(a[k][k].Lo > 0) {
			return false
		}
		for i := k + 1; i < len(a); i++ {
			factor := a[i][k].Times(a[k][k].Inverse())
			for j := k + 1; j < i; j++ {
				a[i][j] = a[i][j].Minus(factor.Times(a[j][k]))
			}
			a[i][i] = a[i][i].Minus(a[i][k].Pow(2).Times(a[k][k].Inverse()))
		}
	}
	return true
}
