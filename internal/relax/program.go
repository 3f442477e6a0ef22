package relax

import (
	"math"
	"slices"

	"corral/internal/check"
	"corral/internal/sparsity"
	"corral/sdp"
)

// A Program is a semidefinite program, with the meaning of its rows and variables.
type Program struct {
	SDP *sdp.Problem

	part       *Part
	columns    map[*unknown]int // the first free variable of each
	identities []builtIdentity
	tuned      []tunedColumn
	leverage   []float64 // for each free variable, the price of its column, which rounding errs in proportion to
	volume     float64   // of the enclosure; 1 where the objective is a constant
}

// A tunedColumn is the change in a free variable's column, for a change in the logarithm of the tuned rate.
type tunedColumn struct {
	variable int
	change   []sdp.Weight
}

// Slope returns how the objective changes with the logarithm of the discount or of the weight s. That is −yᵀ(dF)u.
func (p *Program) Slope(point *sdp.Point) (slope float64) {
	for _, column := range p.tuned {
		for _, w := range column.change {
			slope -= point.Y[w.Row] * w.Value * point.Free[column.variable]
		}
	}
	return slope
}

// A builtIdentity has one group for each square of its layout, in that order.
type builtIdentity struct {
	identity
	set             *set
	layout          sparsity.Layout
	scale           float64 // what the identity was divided by
	firstRow        int
	terms           []sparsity.ID // by row
	firstMultiplier int           // the first free variable of its equations
	norm            residualNorm
}

// Objective returns an objective value of the SDP in the user's units, and with the user's sign.
func (p *Program) Objective(value float64) float64 {
	s := p.part.plan.statement
	switch {
	case s.objective == nil:
		return value
	case s.maximizes:
		value = -value
	}
	return s.problem.Question.Sense() * p.volume * (s.objective.offset + s.objective.scale*value)
}

// Estimate returns about what the checker would prove from an iterate, in the units of the
// SDP's objective: lower is better, and Objective makes it a bound. It allocates nothing.
func (p *Program) Estimate(it *sdp.Iterate) float64 {
	objective, repair := 0.0, 0.0
	for i := range p.identities {
		id := &p.identities[i]
		residual := id.scale * id.norm.of(it.Residual[id.firstRow:][:len(id.terms)])
		if id.margin > 0 && !(residual < usableMargin*id.margin) {
			return math.Inf(1)
		}
		repair += id.price * residual
	}
	for k, u := range it.Free {
		objective += p.SDP.Free[k].Cost * u
		repair += rounding * p.leverage[k] * math.Abs(u) // the part of the residual that float64 cannot see
	}
	if p.part.plan.statement.objective == nil {
		return it.PrimalObjective + repair
	}
	return objective + repair/p.part.plan.statement.objective.scale
}

// usableMargin is the share of a margin that a residual may take. The rest is for what float64 cannot see.
const usableMargin = 0.5

// rounding is about the relative error of a sum of float64 products.
const rounding = 0x1p-51

// findLeverage fills in leverage, once the program is complete.
func (p *Program) findLeverage() {
	prices := make([]float64, 0, len(p.SDP.RHS))
	for _, id := range p.identities {
		prices = append(prices, slices.Repeat([]float64{id.price * id.scale}, len(id.terms))...)
	}
	p.leverage = make([]float64, len(p.SDP.Free))
	for k, variable := range p.SDP.Free {
		for _, w := range variable.Column {
			p.leverage[k] += prices[w.Row] * math.Abs(w.Value)
		}
	}
}

// Step returns the step of a certificate that is made of the evidence of each part.
func (plan *Plan) Step(parts ...check.Part) check.Step {
	step := plan.statement.aim.Step
	step.Layout, step.Basis, step.Lambda, step.Parts = plan.statement.region.Layout, plan.Basis, plan.statement.lambda,
		parts
	return step
}

// Evidence returns the functions and multipliers at a point of the SDP, with all normalisation undone.
func (p *Program) Evidence(point *sdp.Point) check.Part {
	var evidence check.Part
	for _, u := range p.part.plan.statement.unknowns {
		f := p.polynomial(p.part.support(u), point.Free[p.columns[u]:], u.scale)
		f.Coefficients[0] += u.offset // a support is sorted, and holds 1
		if u.name != unnamed {
			evidence.Functions = append(evidence.Functions, check.Function{Name: u.name, Polynomial: f})
		}
	}
	factors := point.Factors
	for _, id := range p.identities {
		identity := check.Identity{Name: id.name}
		for _, square := range id.layout.Squares {
			identity.Multipliers = append(identity.Multipliers, p.squares(&id, square, factors))
			factors = factors[len(square.Blocks):]
		}
		free := point.Free[id.firstMultiplier:]
		for _, multiplier := range id.layout.Equations {
			r := p.polynomial(multiplier.Support, free, id.scale/id.set.equations[multiplier.Constraint].divisor)
			identity.Multipliers = append(identity.Multipliers,
				check.Multiplier{Constraint: id.set.equations[multiplier.Constraint].name, Free: &r})
			free = free[len(multiplier.Support):]
		}
		evidence.Identities = append(evidence.Identities, identity)
	}
	return evidence
}

func (p *Program) polynomial(support []sparsity.ID, values []float64, scale float64) check.Polynomial {
	return check.Polynomial{Monomials: p.part.plan.table.Monomials(support),
		Coefficients: scaled(values[:len(support)], scale)}
}

func (p *Program) squares(id *builtIdentity, square sparsity.Square, factors [][]float64) check.Multiplier {
	var multiplier check.Multiplier
	scale := id.scale
	if square.Constraint != sparsity.Unit {
		c := id.set.inequalities[square.Constraint]
		multiplier.Constraint, scale = c.name, scale/c.divisor
	}
	for k, block := range square.Blocks {
		squares, n := check.Squares{Monomials: p.part.plan.table.Monomials(block)}, len(block)
		factor := scaled(factors[k], math.Sqrt(scale))
		for i := range n {
			row := factor[i*n : (i+1)*n : (i+1)*n]
			for len(row) > 0 && row[0] == 0 {
				row = row[1:]
			}
			if len(row) > 0 {
				squares.Factor = append(squares.Factor, row)
			}
		}
		multiplier.Squares = append(multiplier.Squares, squares)
	}
	return multiplier
}

func scaled(values []float64, factor float64) []float64 {
	result := make([]float64, len(values))
	for i, x := range values {
		result[i] = factor * x
	}
	return result
}
