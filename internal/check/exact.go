package check

import (
	"cmp"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// Exact is the evidence of an argument that allows no residual, and so needs no bounded X. Its polynomials and
// numbers are canonical text, in the user's units. Each argument's function names those that it asks for.
type Exact struct {
	Functions  map[string]string        `json:"functions"`
	Identities map[string]ExactIdentity `json:"identities"` // one that is left out has no terms
}

// An ExactIdentity writes an expression as Σ squares + Σ Multiples[k]·(equation k) + a floor.
// The floor is whatever is left, and must be a sum of even monomials with positive coefficients.
type ExactIdentity struct {
	Squares   []Square `json:"squares,omitempty"`
	Multiples []string `json:"multiples,omitempty"`
}

// A Square is Weight·Root², times the inequalities that have these numbers, counted from 0.
type Square struct {
	Weight string `json:"weight"`
	Root   string `json:"root"`
	Times  []int  `json:"times,omitempty"`
}

// An exactProver checks one Exact. To it a lifted term is a variable that may take any value.
type exactProver struct {
	*Chain
	*Exact
	*meter
	reader poly.Reader
	// motion has each variable's rate or, for a map, its next value. The first states of them are the states.
	motion                []poly.Poly
	states                int
	circles, steps, times model.Set // sin² + cos² = 1; the times at which a step begins; all times
	clock                 int       // or −1
}

var one = poly.Constant(poly.Int(1))

func (e *exactProver) require(holds bool, otherwise string) {
	if !holds {
		e.failf("%s", otherwise)
	}
}

func where(inequalities ...poly.Poly) model.Set { return model.Set{Inequalities: inequalities} }

// function reads a polynomial in the states and, where there is a horizon, time. One that is left out is zero.
func (e *exactProver) function(name string) poly.Poly {
	f := e.reader.Poly(cmp.Or(e.Functions[name], "0"))
	foreign := slices.ContainsFunc(f.Variables(), func(i int) bool { return i >= e.states && i != e.clock })
	e.require(!foreign, name+" depends on an input")
	return f
}

func (e *exactProver) number(name string) poly.Number {
	return e.reader.Number(cmp.Or(e.Functions[name], "0"))
}

// floor checks that q ≥ floor ≥ 0 where all the sets meet, and returns the floor.
func (e *exactProver) floor(name string, q poly.Poly, sets ...model.Set) poly.Poly {
	var on model.Set
	for _, set := range sets {
		on.Inequalities = append(on.Inequalities, set.Inequalities...)
		on.Equations = append(on.Equations, set.Equations...)
	}
	identity, left := e.Identities[name], sums{}
	e.expand(left, q, one)
	for _, square := range identity.Squares {
		weight, root := e.reader.Number(square.Weight), e.reader.Poly(square.Root)
		e.require(region.IsPositive(weight), "a weight of "+name+" is not positive")
		factor := poly.Constant(weight.Neg())
		for _, j := range square.Times {
			if e.require(j >= 0 && j < len(on.Inequalities), name+" has no such inequality"); e.err == nil {
				factor = e.multiply(factor, on.Inequalities[j])
			}
		}
		e.expand(left, factor, e.multiply(root, root))
	}
	e.require(len(identity.Multiples) <= len(on.Equations), name+" has no such equation")
	for k, multiple := range identity.Multiples[:min(len(identity.Multiples), len(on.Equations))] {
		e.expand(left, e.reader.Poly(multiple).Neg(), on.Equations[k])
	}
	floor := left.poly()
	for _, t := range floor.Terms() {
		holds := region.IsPositive(t.Coefficient)
		for _, exponent := range t.Monomial.Factors() {
			holds = holds && exponent%2 == 0
		}
		e.require(holds, "the identity "+name+" does not hold")
	}
	e.summary().Degree = max(e.summary().Degree, q.Degree())
	return floor
}

// positive checks that q is at least a positive constant where all the sets meet.
func (e *exactProver) positive(name string, q poly.Poly, sets ...model.Set) {
	e.require(!e.floor(name, q, sets...).Coefficient(poly.One).IsZero(), "the identity "+name+" has no margin")
}

// isDefinite reports whether a floor has a power of each state by itself.
// It is then positive but at 0, and grows without end.
func (e *exactProver) isDefinite(floor poly.Poly) bool {
	alone := map[int]bool{}
	for _, m := range floor.Support() {
		if i := monomialOf(m).Variables(); len(i) == 1 && i[0] < e.states {
			alone[i[0]] = true
		}
	}
	return len(alone) == e.states
}

func monomialOf(m poly.Monomial) poly.Poly {
	return poly.New(poly.Term{Monomial: m, Coefficient: poly.Int(1)})
}

// lie returns ∇v·f for a flow, and v(f) − v for a map.
func (e *exactProver) lie(v poly.Poly) poly.Poly { return e.change(v, e.motion, e.Problem.IsMap) }

// argueExactly checks a step whose evidence is exact identities.
func (c *Chain) argueExactly(step *Step, argue func(*exactProver)) error {
	p := c.Problem
	e := &exactProver{Chain: c, meter: &c.meter, Exact: cmp.Or(step.Exact, &Exact{}), states: len(p.Dynamics),
		clock: -1}
	e.reader.Variables, e.motion = map[string]int{}, make([]poly.Poly, len(p.Variables))
	copy(e.motion, p.Dynamics)
	for i, name := range p.Names() {
		switch e.reader.Variables[name] = i; p.Variables[i].Role {
		case model.Sine:
			circle := poly.Sum(poly.Variable(i).Pow(2), poly.Variable(i+1).Pow(2), one.Neg())
			e.circles.Equations = append(e.circles.Equations, circle)
		case model.Time:
			t := poly.Variable(i)
			e.times.Inequalities = []poly.Poly{t.Times(poly.Constant(p.Settings.Horizon).Minus(t))}
			if e.clock, e.steps, e.motion[i] = i, e.times, one; p.IsMap {
				e.steps, e.motion[i] = where(e.times.Inequalities[0].Minus(t)), t.Plus(one)
			}
		case model.Lifted:
			e.require(false, "an exact identity needs a polynomial system")
		}
	}
	argue(e)
	return e.reader.Err
}
