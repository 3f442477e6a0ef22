package notation

import (
	"math"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// readEquilibrium reads "x = 1, y = 0", or the point "(1, 0)". A state that is not named is 0.
func (r *reader) readEquilibrium() {
	clauses := r.clausesOf("equilibrium")
	if len(clauses) == 0 || len(r.states) == 0 {
		return
	}
	values := map[int]poly.Number{}
	assign := func(at place, states, point []operand) {
		for i := 0; r.matches(at, len(states), len(point)) && i < len(states); i++ {
			state, value := states[i], point[i%len(point)]
			variable, isState := r.stateIn(state.Poly)
			_, given := values[variable]
			switch {
			case !isState || state.absolute || value.absolute || value.Degree() > 0:
				r.log.Fault(at, "Write it as equilibrium: x = 1, y = 0.",
					"An equilibrium gives a number to each state.")
			case given:
				r.log.Fault(at, "Delete one of the two.", "This state is given two values.")
			default:
				values[variable] = value.Coefficient(poly.One)
			}
		}
	}
	var point []operand
	for _, c := range clauses {
		r.expand(c, func(c clause) {
			if _, _, isEquation := sides(c.node); !isEquation || !isChain(c.node) {
				point = append(point, r.operands(c.node, c.scope)...)
				return
			}
			last := len(c.node.Kids) - 1
			for _, side := range c.node.Kids[:last] {
				assign(c.node.Range, r.operands(side, c.scope), r.operands(c.node.Kids[last], c.scope))
			}
		})
	}
	if len(point) > 0 {
		assign(r.at("equilibrium"), r.allStates(), point)
	}
	p := r.problem
	p.Equilibrium = make([]poly.Number, len(p.Dynamics))
	for variable := range p.Equilibrium {
		p.Equilibrium[variable] = values[variable]
	}
	for _, s := range r.states {
		if _, given := values[s.angle]; s.angle > 0 &&
			(given || p.Equilibrium[s.variable].IsZero() && p.Equilibrium[s.variable+1].IsZero()) {
			sine, cosine := math.Sincos(values[s.angle].Float())
			p.Equilibrium[s.variable], p.Equilibrium[s.variable+1] = roughly(sine), roughly(cosine)
		}
	}
}

func roughly(x float64) poly.Number { return poly.Fraction(int64(math.Round(1e6*x)), 1e6) }

// stateIn returns the state or the angle that p is.
func (r *reader) stateIn(p poly.Poly) (variable int, ok bool) {
	variables := p.Variables()
	if len(variables) != 1 || !p.Equal(poly.Variable(variables[0])) {
		return 0, false
	}
	v := variables[0]
	return v, r.angleAt(v) != nil || v < r.time && boundedBy[r.roleOf(v)] == ""
}

// allStates returns each state and each of its lower derivatives, in order.
func (r *reader) allStates() (states []operand) {
	for _, state := range r.states {
		for primes := range state.derivatives {
			value, _ := r.valueOf(state, &node{Op: syntax.Var, Primes: primes})
			states = append(states, operand{Poly: value})
		}
	}
	return states
}
