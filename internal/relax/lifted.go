package relax

import (
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

// isError reports whether a variable is the error of a fit, scaled to [−1, 1].
func (sys *system) isError(variable int) bool {
	fit := sys.region.Layout.Terms[variable].Fit
	return fit != nil && !fit.Banded
}

// rounded returns p as a series, less the products of an error with two more lifted
// variables. Those are small, and would take a far larger basis. The checker finds them in the residual.
func (sys *system) rounded(p poly.Poly) poly.Series {
	if len(sys.region.Terms) == 0 {
		return p.Series()
	}
	return poly.New(slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool {
		errors, lifted := sys.liftedDegrees(t.Monomial)
		return errors > 1 && lifted > 2
	})...).Series()
}

func (sys *system) liftedDegrees(m poly.Monomial) (errors, all int) {
	for variable, exponent := range m.Factors() {
		if sys.problem.Variables[variable].Lift != nil || sys.isSparing(variable) {
			all += exponent
		}
		if sys.isError(variable) {
			errors += exponent
		}
	}
	return errors, all
}

// withLifts gives a set just the lifted variables that its constraints hold. Each one in use has a constraint.
func (sys *system) withLifts(s *set) *set {
	first := sys.problem.Unlifted()
	if first == len(sys.problem.Variables) {
		return s
	}
	variables := slices.DeleteFunc(slices.Clone(s.variables), func(i int) bool { return i >= first })
	for _, c := range slices.Concat(s.inequalities, s.equations) {
		for _, m := range c.Monomials {
			for variable := range m.Factors() {
				if variable >= first {
					variables = append(variables, variable)
				}
			}
		}
	}
	s.variables = slices.Compact(slices.Sorted(slices.Values(variables)))
	return s
}

// isSparing reports whether an input or an uncertain parameter gets as little room in a basis as a lifted variable.
// That loses little where it enters linearly, and a search gains more by the degree that it saves.
func (sys *system) isSparing(variable int) bool {
	role, settings := sys.problem.Variables[variable].Role, sys.problem.Settings
	return (role == model.Input || role == model.Uncertain) && settings.Effort > 0 && !sys.isMap &&
		settings.Sparsity != model.Term
}

// weighLifts says how much room the lifted variables get in a basis. An error weighs as much as its fit.
// In v(f) they have every degree, so for a map they are plain inputs.
func (plan *Plan) weighLifts(model *sparsity.Model) {
	p := plan.statement
	if p.isMap || len(p.region.Terms) == 0 && !slices.ContainsFunc(p.region.Inputs, p.isSparing) {
		return
	}
	model.Weights, model.Roots = map[int]int{}, map[int]bool{}
	for _, i := range p.region.Inputs {
		if p.isSparing(i) {
			model.Weights[i] = 1
		}
	}
	for _, term := range p.region.Terms {
		i, l := term.Variable, p.problem.Variables[term.Variable].Lift
		model.Roots[i] = l.Function == "power" && l.Exponent[1]%2 == 0 && term.Remainder == 0
		if model.Weights[i] = 1; p.isError(i) {
			model.Weights[i] = max(1, min(term.Degree, plan.Degree/2))
		}
	}
	all := slices.Concat(p.dynamics, p.known, []poly.Series{p.observable})
	for _, s := range p.sets() {
		for _, c := range slices.Concat(s.inequalities, s.equations) {
			all = append(all, c.Series)
		}
	}
	for _, series := range all {
		for _, m := range series.Monomials {
			_, degree := p.liftedDegrees(m)
			if p.aim.ForEach {
				degree++ // for that of v
			}
			model.LiftedDegree = max(model.LiftedDegree, min((degree+1)/2, plan.Degree/2))
		}
	}
}

// sizeOf returns about the largest value of a series on the frame. The
// coefficients of a fit are far above its values, unless they are Chebyshev's.
func (sys *system) sizeOf(p poly.Series) float64 {
	if len(sys.region.Terms) == 0 {
		return largest(p)
	}
	var values poly.Series
	for _, t := range (&algebra{table: sparsity.NewTable(), basis: poly.Chebyshev}).convert(p) {
		values.Coefficients = append(values.Coefficients, t.value)
	}
	return largest(values)
}
