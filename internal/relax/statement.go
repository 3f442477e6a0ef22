package relax

import (
	"math"
	"slices"

	"corral/internal/poly"
)

// A statement is a question as it stands on paper: unknown polynomials,
// inequalities between them, and one to minimise. It has no degree and no basis.
type statement struct {
	*system
	unknowns   []*unknown
	identities []identity
	// With no objective, the samples of the aim give one or, with none, any solution serves.
	objective *unknown
	maximizes bool
	known     []poly.Series
	err       error
	lambda    float64
}

// An unknown is offset + scale·Σ uₖ·(basis element k), for free variables u of order 1.
type unknown struct {
	name          string
	role          role
	scale, offset float64
}

// A role says which monomials an unknown has.
type role int

const (
	auxiliary role = iota // those of v
	indicator             // those of w
	constant
	envelope // those of v that hold no uncertain parameter
)

// An identity says that an expression is nonnegative on a set.
type identity struct {
	name string
	expression
	on *set
	// price is what a residual of norm 1 adds to the objective when it is repaired.
	price float64
	// margin is what a strict inequality has to spare, and so the most that its residual may be.
	margin float64
}

// withMargin returns a strict inequality with another margin.
func (id identity) withMargin(margin float64) identity {
	id.expression, id.margin = id.Minus(one.Times(margin-id.margin)), margin
	return id
}

// unnamed is an unknown that the certificate leaves out.
const unnamed = ""

// An expression is a sum of parts, each linear in one unknown or known.
type expression []part

// A part is factor·operator(unknown). With no unknown, the operator names a known polynomial.
type part struct {
	factor   float64
	operator operator
	unknown  *unknown
	known    *poly.Series
	// tuning is how the logarithm of factor changes with that of the rate which the search tunes.
	tuning float64
}

type operator int

const (
	itself     operator = iota // the unknown, or 1
	moved                      // ∇v·f, or v(f) for a map
	atBegin                    // v(0, ·)
	atEnd                      // v(T, ·)
	observable                 // Φ, less its constant term
	weighted                   // s·v
	given                      // a known polynomial
)

var (
	one = expression{{factor: 1}}
	phi = expression{{factor: 1, operator: observable}}
)

// Unknown declares a polynomial that is expected to be of the size scale.
// The inequalities speak of it less offset, and must not change if that is added.
func (p *statement) Unknown(name string, role role, scale, offset float64) expression {
	u := &unknown{name, role, powerOfFour(scale), offset}
	p.unknowns = append(p.unknowns, u)
	return expression{{factor: 1, unknown: u}}
}

// Auxiliary declares a function v of order 1.
func (p *statement) Auxiliary(name string) expression { return p.Unknown(name, auxiliary, 1, 0) }

// Indicator declares a function w of order 1.
func (p *statement) Indicator(name string) expression { return p.Unknown(name, indicator, 1, 0) }

// Nonnegative asks e ≥ 0 on a set. The name is the one that the checker knows.
func (p *statement) Nonnegative(name string, e expression, on *set, price float64) {
	p.identities = append(p.identities, identity{name: name, expression: e, on: on, price: price})
}

// Positive asks e > 0 on a set, with a margin.
func (p *statement) Positive(name string, e expression, on *set, margin float64) {
	p.identities = append(p.identities, identity{name: name, expression: e, on: on}.withMargin(margin))
}

// Known declares a polynomial with no unknown.
func (p *statement) Known(s poly.Series) expression {
	p.known = append(p.known, s)
	return expression{{factor: 1, operator: given, known: &s}}
}

// Weighted returns s·v, for the s of the aim.
func (p *statement) Weighted(v expression) expression {
	s := poly.Constant(poly.FromFloat(p.aim.Step.Lambda))
	for _, squares := range p.aim.Step.Weight {
		for _, row := range squares.Factor {
			var terms []poly.Term
			for k, x := range row {
				terms = append(terms, poly.Term{Monomial: squares.Monomials[len(squares.Monomials)-len(row)+k],
					Coefficient: poly.FromFloat(x)})
			}
			s = s.Plus(poly.New(terms...).Pow(2))
		}
	}
	p.weight, p.lambda = s.Series(), p.aim.Step.Lambda
	p.known = append(p.known, p.weight)
	return v.under(weighted).tuned(1)
}

func (e expression) tuned(tuning float64) expression {
	e = slices.Clone(e)
	e[0].tuning = tuning
	return e
}

// Maximize makes the objective the negative of a constant.
func (p *statement) Maximize(u *unknown) { p.objective, p.maximizes = u, true }

// Minimize makes the objective an unknown: the integral of an indicator, or a constant.
func (p *statement) Minimize(e expression) { p.objective = e[0].unknown }

// sets returns the sets of the identities without repeats, first that on which Lv is taken.
func (p *statement) sets() []*set {
	sets := []*set{p.flow}
	for _, id := range p.identities {
		if !slices.Contains(sets, id.on) {
			sets = append(sets, id.on)
		}
	}
	return sets
}

// scaleOf returns about the size of the largest part of e.
func (p *statement) scaleOf(e expression) float64 {
	scale := 0.0
	for _, part := range e {
		size := math.Abs(part.factor)
		if part.unknown != nil {
			size *= part.unknown.scale
		}
		switch part.operator {
		case moved:
			size *= p.fastest
		case observable:
			size *= largest(p.observable)
		case weighted:
			size *= largest(p.weight)
		case given:
			size *= largest(*part.known)
		}
		scale = max(scale, size)
	}
	return powerOfFour(scale)
}

func (e expression) Plus(other expression) expression  { return slices.Concat(e, other) }
func (e expression) Minus(other expression) expression { return e.Plus(other.Times(-1)) }

func (e expression) Times(factor float64) expression {
	scaled := slices.Clone(e)
	for i := range scaled {
		scaled[i].factor *= factor
	}
	return scaled
}

// under applies an operator to a plain unknown.
func (e expression) under(op operator) expression {
	return expression{{factor: e[0].factor, operator: op, unknown: e[0].unknown}}
}

func (e expression) has(r role) bool {
	return slices.ContainsFunc(e, func(p part) bool { return p.unknown != nil && p.unknown.role == r })
}

// Lie returns Lv: ∇v·f for a flow, and v(f) − v for a map.
func (sys *system) Lie(v expression) expression {
	if sys.isMap {
		return v.under(moved).Minus(v)
	}
	return v.under(moved)
}

// Forward returns βv − Lv, or v − αv(f) for a map.
func (sys *system) Forward(v expression) expression {
	if sys.isMap {
		return v.Minus(v.under(moved).Times(sys.discount).tuned(math.Log(sys.discount)))
	}
	return v.Times(sys.discount).tuned(1).Minus(sys.Lie(v))
}

// Backward returns βv + Lv, or v(f) − αv for a map.
func (sys *system) Backward(v expression) expression {
	if sys.isMap {
		return v.under(moved).Minus(v.Times(sys.discount).tuned(math.Log(sys.discount)))
	}
	return v.Times(sys.discount).tuned(1).Plus(sys.Lie(v))
}

// DiscountTime returns the constant that v needs to raise Forward or Backward by 1: 1/β, or 1/(1 − α).
func (sys *system) DiscountTime() float64 {
	if sys.isMap {
		return 1 / (1 - sys.discount)
	}
	return 1 / sys.discount
}
