// Package restore turns the plain data of a result into what figures and exports compute with.
package restore

import (
	"corral/engine"
	"corral/internal/notation"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
)

// System returns the result's problem, ready to simulate in its scaled variables.
func System(r *engine.Result) (*orbit.System, error) {
	p, err := notation.Parse([]byte(r.Problem))
	if err != nil {
		return nil, err
	}
	scales := make([]region.Scale, len(r.Variables))
	for i, variable := range r.Variables {
		scales[i] = region.Scale{Centre: variable.Centre, Radius: variable.Radius}
	}
	axes, err := region.ReadFrame(scales, len(p.Variables))
	if err != nil {
		return nil, err
	}
	return orbit.New(p, axes), nil
}

// Series returns f in the form that evaluates it.
func Series(f engine.Function) poly.Series {
	if f.Monomials != nil {
		return poly.Series{Basis: poly.Basis(f.Basis), Monomials: f.Monomials, Coefficients: f.Coefficients}
	}
	return poly.NewSeries(poly.Basis(f.Basis), f.Exponents, f.Coefficients)
}
