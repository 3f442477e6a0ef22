package check

import (
	"errors"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// linearPart gives a verdict on an equilibrium that need not be known exactly, from the Jacobians round it.
// A core makes it asymptotically stable.
func (c *Chain) linearPart(step *Step) error {
	// X plays no part. So no layout may cut the range of a parameter, as it could wherever X is empty.
	hull, err := region.NewHull(c.Problem)
	switch {
	case err != nil:
		return err
	case c.Problem.Question != model.Stability || len(c.Steps) > 1:
		return errors.New("the question is not stability, or is answered")
	case step.Core != nil && step.Core.Rate < 0:
		c.Verdict = Unstable
		c.Equilibrium, err = step.Core.repeller(c.Problem, hull.Box)
		return err
	}
	if c.Equilibrium, err = step.Core.Equilibrium(c.Problem, hull.Box); err == nil {
		c.Core = new(step.Core.inside())
		c.Verdict, c.InnerSets = AsymptoticallyStable, []Set{{Cuts: []poly.Poly{*c.Core}}}
	}
	return err
}

// repeller shows that the box of a core holds one equilibrium, which is unstable, and returns the box.
//
// With C = Inverse, y − C·move(y) contracts and maps the box into itself. Its one fixed point is the equilibrium,
// which the damping puts on each circle. Round it, V = −yᵀPy grows faster than exp(−2μt), since the closing matrix is
// definite. V is positive along Direction, whose entry for a sine turns its angle. So states on it leave the box.
func (k *Core) repeller(p *model.Problem, hull region.Box) ([][2]float64, error) {
	l, err := k.linearise(p, hull)
	if err != nil {
		return nil, err
	}
	n := len(p.Dynamics)
	if len(k.Direction) != n || len(k.Inverse) != n ||
		slices.ContainsFunc(k.Inverse, func(row []float64) bool { return len(row) != n }) {
		return nil, errors.New("the inverse or the direction is malformed")
	}
	inverse := newMatrix(n, n, func(i, j int) poly.Interval { return poly.At(k.Inverse[j][i]) })
	slopes, moved := inverse.transposeTimes(l.jacobian), inverse.transposeTimes(l.move)
	direction := newMatrix(n, 1, func(i, _ int) poly.Interval { return poly.At(k.Direction[i]) })
	rest, holds := make([][2]float64, n), l.closing.isDefinite()
	for i := range n {
		reach := moved[i][0].Abs()
		for j, slope := range slopes[i] {
			if p.IsMap {
				slope = slope.Minus(inverse[j][i])
			}
			reach = reach.Plus(slope.Minus(poly.At(float64(1 - min(1, max(i-j, j-i))))).Abs())
		}
		rest[i], holds = [2]float64{k.box(i, 1).Lo, k.box(i, 1).Hi}, holds && reach.Hi < 1
		if p.Variables[i].Role == model.Sine {
			sine, cosine, turn := k.box(i, 1), k.box(i+1, 1), poly.At(k.Direction[i])
			direction[i][0] = turn.Times(cosine).Times(poly.At(k.Radius[i]).Inverse())
			direction[i+1][0] = turn.Times(sine).Times(poly.At(k.Radius[i+1]).Inverse()).Neg()
			holds = holds && sine.Pow(2).Plus(cosine.Pow(2)).Lo > 0
		}
	}
	if !holds || !(direction.transposeTimes(l.form.transposeTimes(direction))[0][0].Hi < 0) {
		return nil, errors.New("the box is not shown to hold an unstable equilibrium")
	}
	return rest, nil
}

// descent makes the verdict of a core global. "positive" puts v above a definite floor, so no trajectory escapes
// while v falls. "falls" gives Lv ≤ −ε outside the core, which cannot last. So every trajectory enters the core.
func (e *exactProver) descent() {
	e.require(e.Verdict == AsymptoticallyStable && e.Core != nil, "there is no core to descend to")
	if e.err == nil {
		v := e.function("v")
		e.require(e.isDefinite(e.floor("positive", v, e.circles)), "v is not shown to grow")
		e.positive("falls", e.lie(v).Neg(), where(e.Core.Neg()), e.circles, e.Problem.Inputs)
		e.Verdict = GloballyStable
	}
}
