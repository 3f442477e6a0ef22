package exact

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"corral/internal/model"
	"corral/internal/poly"
)

// A Search looks for the steps of a certificate about one problem. Each of its methods returns nil where it finds none.
type Search struct {
	Problem *model.Problem
	Scale   Scale
	Budget  *Budget
}

// program returns an empty one that has the symmetry of the dynamics and of some polynomials.
func (s Search) program(others ...poly.Poly) *program {
	return newProgram(s.Scale, symmetryOf(s.Problem, others...), s.Budget)
}

func (s Search) lie(v form) form {
	return v.apply(func(q poly.Poly) poly.Poly { return lie(s.Problem, q) })
}

// function returns an unknown polynomial in the states and time.
func (s Search) function(p *program, degree, size int) form {
	variables := withRole(s.Problem, model.State, model.Sine, model.Cosine, model.Time)
	growth := 1.0 // of a term under L
	for _, f := range s.Problem.Dynamics {
		if growth = max(growth, float64(len(f.Terms())*degree)); s.Problem.IsMap {
			growth = max(growth, countMonomials(len(variables), degree*f.Degree()))
			p.isTooBig = p.isTooBig || degree*f.Degree() > poly.MaxExponent/2
		}
	}
	if p.isTooBig || !s.Budget.spend(countMonomials(len(variables), degree)*growth*exactSeconds) {
		p.isTooBig = true
		return form{}
	}
	return p.function(reducedMonomials(s.Problem, variables, degree), size)
}

// rate returns the exponent of about the fastest rate of a flow at its scale, and 0 for a map.
func (s Search) rate() int {
	fastest := math.MinInt
	for i, f := range s.Problem.Dynamics {
		if !f.IsZero() && !s.Problem.IsMap {
			fastest = max(fastest, s.Scale.size(f)-s.Scale[i])
		}
	}
	if fastest == math.MinInt {
		return 0
	}
	return fastest
}

// circles has the equations of the angles.
func (s Search) circles() (set model.Set) {
	for _, i := range withRole(s.Problem, model.Sine) {
		set.Equations = append(set.Equations, poly.Sum(poly.Variable(i).Pow(2), poly.Variable(i+1).Pow(2), one.Neg()))
	}
	return set
}

// times has the times up to the horizon, and steps those at which a step begins.
func (s Search) times() (times, steps model.Set) {
	for _, i := range withRole(s.Problem, model.Time) {
		t := poly.Variable(i)
		times = where(t.Times(poly.Constant(s.Problem.Settings.Horizon).Minus(t)))
		if steps = times; s.Problem.IsMap {
			steps = where(times.Inequalities[0].Minus(t))
		}
	}
	return times, steps
}

// powers returns Σ yᵢⁿ over some of the scaled variables.
func (s Search) powers(variables []int, n int) poly.Poly {
	var parts []poly.Poly
	for _, i := range variables {
		parts = append(parts, poly.Variable(i).Pow(n))
	}
	return s.Scale.stretch(poly.Sum(parts...), 0, -1)
}

// A trial is a program that was solved in floating point for the least value of a constant.
type trial struct {
	*program
	best, interior *point
	least          float64
	functions      map[string]form
}

// minimise solves a program, and returns nil where it has no least value.
func minimise(p *program, objective form, functions map[string]form) *trial {
	t := &trial{program: p, interior: p.interior(), functions: functions}
	if t.interior == nil {
		return nil
	}
	if t.best = p.minimum(objective); t.best == nil {
		return nil
	}
	t.least = objective.at(p.roughly(t.best)).Coefficient(poly.One).Float()
	return t
}

func valuesOf(functions map[string]form, values vector) map[string]poly.Poly {
	all := map[string]poly.Poly{}
	for name, f := range functions {
		all[name] = f.at(values)
	}
	return all
}

// overRates tries values of λ that fall from the system's rate, until the least value stops falling by a share
// of itself. It then halves the stride round the best some times. It returns the trials, the best first.
func (s Search) overRates(share float64, halvings int, try func(lambda poly.Number) *trial) (trials []*trial) {
	const stride, strides = 2.0, 9 // in exponents of 2
	best := 0.0
	improves := func(exponent float64) bool {
		t := try(short(math.Exp2(exponent), 2, math.Round))
		if t == nil {
			return false
		}
		isBetter := len(trials) == 0 || t.least < trials[0].least-share*math.Abs(trials[0].least)
		if trials = append(trials, t); isBetter {
			best = exponent
			slices.SortStableFunc(trials, func(a, b *trial) int { return cmp.Compare(a.least, b.least) })
		}
		return isBetter
	}
	for k := 0; k < strides && (improves(float64(s.rate())-stride*float64(k)) || len(trials) == 0); k++ {
	}
	for k := 1; k <= halvings && len(trials) > 0; k++ {
		if step := stride / math.Exp2(float64(k)); !improves(best-step) && (!s.Problem.IsMap || best+step <= 0) {
			improves(best + step)
		}
	}
	return trials
}

// short rounds x to some significant digits, in the way of math.Round, math.Floor or math.Ceil.
func short(x float64, digits int, round func(float64) float64) poly.Number {
	if x == 0 || math.IsNaN(x-x) {
		return poly.Number{}
	}
	return onDecimalGrid(x, int(math.Floor(math.Log10(math.Abs(x))))+1-digits, round)
}

func onDecimalGrid(x float64, exponent int, round func(float64) float64) poly.Number {
	count := round(x / math.Pow10(exponent))
	unit, err := poly.Int(10).Power(exponent, 1)
	if err != nil || math.IsNaN(count-count) {
		return poly.Number{}
	}
	return poly.FromFloat(count).Times(unit)
}

func numbered(name string, k int) string { return name + " " + strconv.Itoa(k) }

// Balanced returns the scale at which the terms of the dynamics are as nearly of one size as they can be, by least
// squares on their logarithms. What that leaves open, it takes from the search's own scale.
func (s Search) Balanced() Scale {
	const pull = 1e-3
	n := len(s.Scale)
	normal, right := mat.NewSymDense(n+1, nil), mat.NewVecDense(n+1, nil) // the last unknown is the rate
	for i, f := range s.Problem.Dynamics {
		for _, t := range f.Terms() {
			slopes := map[int]float64{i: -1}
			if !s.Problem.IsMap {
				slopes[n] = -1
			}
			for j, exponent := range t.Monomial.Factors() {
				slopes[j] += float64(exponent)
			}
			size := float64(exponentOf(math.Abs(t.Coefficient.Float())))
			for j, a := range slopes {
				right.SetVec(j, right.AtVec(j)-a*size)
				for k, b := range slopes {
					if k >= j {
						normal.SetSym(j, k, normal.At(j, k)+a*b)
					}
				}
			}
		}
	}
	for j, exponent := range append(slices.Clone(s.Scale), 0) {
		weight := pull
		if j < n && s.Problem.Variables[j].Role != model.State {
			weight = 1 / (pull * pull)
		}
		normal.SetSym(j, j, normal.At(j, j)+weight)
		right.SetVec(j, right.AtVec(j)+weight*float64(exponent))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(normal) || cholesky.SolveVecTo(right, right) != nil {
		return s.Scale
	}
	scale := make(Scale, n)
	for j := range scale {
		scale[j] = int(math.Round(right.AtVec(j)))
	}
	return scale
}
