package figure

import (
	"errors"
	"math"
	"slices"

	"corral/engine"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/restore"
)

// A function is a polynomial in the scaled variables.
type function struct {
	name   string
	series poly.Series
	*poly.Evaluator
}

func newFunction(name string, series poly.Series) function {
	return function{name, series, series.Evaluator()}
}

// plus returns the function moved up by a constant.
func (fn function) plus(constant float64) function {
	s := fn.series
	s.Monomials, s.Coefficients = append(slices.Clip(s.Monomials), poly.One), append(slices.Clip(s.Coefficients), constant)
	return newFunction(fn.name, s)
}

var errMalformed = errors.New("the functions of the result do not fit its variables")

// readFunctions checks as it reads, since a result is drawn before it has been checked.
func readFunctions(result *engine.Result, variables int) (functions []function, err error) {
	outOfRange := func(exponent int) bool { return exponent < 0 || exponent > poly.MaxExponent }
	malformed := func(exponents []int) bool {
		return len(exponents) > variables || slices.ContainsFunc(exponents, outOfRange)
	}
	for _, part := range result.Parts {
		for _, fn := range part.Functions {
			if len(fn.Exponents) != len(fn.Coefficients) || slices.ContainsFunc(fn.Exponents, malformed) {
				return nil, errMalformed
			}
			functions = append(functions, newFunction(fn.Name, restore.Series(fn)))
		}
	}
	return functions, nil
}

// A set is where its inequalities are at least zero and its equations vanish.
type set struct{ inequalities, equations []function }

func (s set) isEverything() bool { return len(s.inequalities)+len(s.equations) == 0 }

func (s set) and(t set) set {
	return set{slices.Concat(s.inequalities, t.inequalities), slices.Concat(s.equations, t.equations)}
}

// margin is the least of the inequalities at a point.
func (s set) margin(point []float64) float64 {
	least := math.Inf(1)
	for _, fn := range s.inequalities {
		least = min(least, fn.At(point))
	}
	return least
}

// newSet scales a set of the problem. It leaves out sin² + cos² = 1, which holds on an angle's axis.
func (f *Figure) newSet(given model.Set) (s set) {
	for _, p := range given.Inequalities {
		s.inequalities = append(s.inequalities, f.scaled(p))
	}
	for _, p := range given.Equations {
		if !slices.ContainsFunc(f.states, func(a state) bool { return a.isAngle && isCircle(p, a.variable) }) {
			s.equations = append(s.equations, f.scaled(p))
		}
	}
	return s
}

func isCircle(p poly.Poly, sine int) bool {
	circle := poly.Sum(poly.Variable(sine).Pow(2), poly.Variable(sine+1).Pow(2), poly.Constant(poly.Int(-1)))
	return p.Equal(circle) || p.Equal(circle.Neg())
}

// scaled writes p in the scaled variables. It does so exactly, since a shift cancels digits.
func (f *Figure) scaled(p poly.Poly) function {
	images := make([]poly.Poly, len(f.system.Centre))
	for _, i := range p.Variables() {
		images[i] = poly.Variable(i).Scale(poly.FromFloat(f.system.Radius[i])).Plus(poly.Constant(poly.FromFloat(f.system.Centre[i])))
	}
	return newFunction("", p.Compose(images).Series())
}

// outerSet returns {v ≥ 0} or {w ≥ 1}, not yet cut to X. With subsystems it is the intersection of their cylinders.
func (f *Figure) outerSet(view View) (s set) {
	for _, fn := range f.functions {
		switch isW := fn.name == "w"; {
		case !f.hasSet():
		case isW && view.Set == "w":
			s.inequalities = append(s.inequalities, fn.plus(-1))
		case !isW && view.Set != "w":
			s.inequalities = append(s.inequalities, fn)
		}
	}
	return s
}

// condition says in symbols what outerSet is.
func (f *Figure) condition(view View) string {
	switch {
	case view.Set == "w":
		return "w ≥ 1"
	case f.question() == model.Attractor:
		return "v₁, v₂ ≥ 0"
	case f.question() == model.Attraction:
		return "v ≥ 0 at t = 0"
	}
	return "v ≥ 0"
}
