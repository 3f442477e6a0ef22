package region

import (
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// bound sorts the variables of p, and proves a box around X, U and time.
func bound(p *model.Problem) (*Region, error) {
	r := &Region{problem: p, Time: -1, hull: make(box, len(p.Variables))}
	for i, v := range p.Variables {
		switch v.Role {
		case model.Input, model.Uncertain:
			r.Inputs = append(r.Inputs, i)
		case model.Time:
			r.Time = i
			r.hull[i] = span{new(big.Rat), spanOf(p.Settings.Horizon).hi}
		default:
			r.States = append(r.States, i)
		}
	}
	if err := r.checkRoles(); err != nil {
		return nil, err
	}
	if err := r.checkCost(); err != nil {
		return nil, err
	}
	if !r.hull.fit(p.X) {
		return nil, fault(p, "X", "X is empty: no state meets all of its constraints.", "Check their signs and numbers.")
	}
	withInputs := slices.Clone(r.hull)
	if !withInputs.fit(p.Inputs) {
		return nil, fault(p, "input", "No input meets all the constraints of input.", "Check their signs and numbers.")
	}
	for _, i := range r.Inputs {
		if r.hull[i] = withInputs[i]; !r.hull[i].finite() {
			name := p.Variables[i].Name
			return nil, fault(p, "input", "The input "+name+" is not shown to be bounded.", "Give its range, such as input: "+name+" in [-1, 1].")
		}
	}
	for _, i := range r.States {
		if !r.hull[i].finite() {
			r.Open = append(r.Open, i)
		}
	}
	if p.Question.Traits().NeedsBoundedX && !r.Bounded() {
		return nil, r.unboundedFault()
	}
	return r, nil
}

// A side is one inequality poly ≥ 0. An equation gives two.
type side struct {
	poly      poly.Poly
	variables []int
	round     bool // it is an ellipsoid, or the outside of one whose surface is the set
	mirror    bool // it is the second side of an equation
}

// cutBySides confines b to each ellipsoid of the set, intervals among them, and returns the
// sides that can tell more. It returns false if it finds that no point of the set is left.
func (b box) cutBySides(set model.Set) (sides []side, ok bool) {
	for k, p := range slices.Concat(set.Inequalities, set.Equations) {
		polys, round := []poly.Poly{p}, false
		if k >= len(set.Inequalities) {
			polys = append(polys, p.Neg())
		}
		for _, q := range polys {
			if e, isEllipsoid := ellipsoidAround(q); isEllipsoid {
				if round = true; !b.cutByEllipsoid(e) {
					return nil, false
				}
			}
		}
		if variables := p.Variables(); !round || len(variables) > 1 || len(polys) > 1 {
			for i, q := range polys {
				sides = append(sides, side{q, variables, round, i > 0})
			}
		}
	}
	return sides, true
}

func (b box) cutByEllipsoid(e ellipsoid) bool {
	for i, variable := range e.variables {
		if e.level.Sign() < 0 || !b.cut(variable, e.extent(i)) {
			return false
		}
	}
	return true
}

// narrow shrinks b, keeping every point of the set that it holds.
// It returns false if it finds that there is none.
func (b box) narrow(set model.Set) bool {
	_, ok := b.narrowExactly(set)
	return ok
}

func (b box) narrowExactly(set model.Set) (sides []side, ok bool) {
	if sides, ok = b.cutBySides(set); !ok || len(sides) == 0 {
		return nil, ok
	}
	return sides, b.propagate(sides) && b.cutByPolytope(sides)
}

// fit is narrow, followed by the slower search that serves any polynomial.
func (b box) fit(set model.Set) bool {
	sides, ok := b.narrowExactly(set)
	if !ok {
		return false
	}
	s := &search{hull: b, sides: sides}
	for s.closeOpenEnds() {
		if !b.propagate(sides) || !b.cutByPolytope(sides) {
			return false
		}
	}
	return s.shave()
}

// cut confines a variable to a span, and reports whether any value is left.
func (b box) cut(variable int, to span) bool {
	b[variable] = b[variable].meet(to)
	return !b[variable].empty()
}

// ObservableExceeds reports whether Observable is shown to exceed c wherever every variable lies in [−1, 1].
func (r *Region) ObservableExceeds(c *big.Rat) bool {
	unit := slices.Repeat(box{{big.NewRat(-1, 1), big.NewRat(1, 1)}}, len(r.Frame))
	return unit.values(r.Observable).lo.Cmp(c) > 0
}
