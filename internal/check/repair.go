package check

import (
	"math/big"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// A dependence says which variables a function may hold. None may hold an input.
type dependence int

const (
	ofNothing dependence = iota
	ofState
	ofStateAndTime
	ofAllButInputs // the uncertain parameters too, which do not move
)

// leastDependence is what a function must have to hold a variable of a role.
var leastDependence = map[model.Role]dependence{
	model.State: ofState, model.Sine: ofState, model.Cosine: ofState,
	model.Time: ofStateAndTime, model.Uncertain: ofAllButInputs,
}

// An unknown is a function of the certificate. Its ball stays as given, while the repair changes its copy in
// the outcome.
type unknown struct {
	prover *prover
	ball   *ball
	place  int // in the outcome's Functions
}

// function reads the next function.
func (p *prover) function(name string, of dependence) unknown {
	f := Function{Name: name}
	place := len(p.outcome.Functions)
	if place < len(p.part.Functions) && p.part.Functions[place].Name == name {
		given := p.part.Functions[place]
		f.Polynomial = Polynomial{slices.Clone(given.Monomials), slices.Clone(given.Coefficients)}
	} else {
		p.failf("function %d should be %q", place+1, name)
	}
	p.outcome.Functions = append(p.outcome.Functions, f)
	exact := p.given(f.Polynomial, len(p.Frame))
	if p.err != nil {
		return unknown{p, newBall(), place}
	}
	for _, m := range f.Monomials {
		for variable := range m.Factors() {
			if needs := leastDependence[p.problem.Variables[variable].Role]; needs == ofNothing || of < needs {
				p.failf("%s may not depend on %s", name, p.problem.Variables[variable].Name)
			}
		}
	}
	return unknown{p, exact, place}
}

// push adds at least amount ≥ 0 times sign·m to the function, keeping its
// coefficients in float64. It returns exactly the amount that it added.
func (u unknown) push(m poly.Monomial, sign float64, amount *big.Rat) *big.Rat {
	if u.prover.err != nil || amount.Sign() == 0 {
		return new(big.Rat)
	}
	f := &u.prover.outcome.Functions[u.place]
	at := slices.Index(f.Monomials, m)
	if at < 0 {
		at, f.Monomials, f.Coefficients = len(f.Monomials), append(f.Monomials, m), append(f.Coefficients, 0)
	}
	before := poly.Exactly(sign * f.Coefficients[at])
	after := u.prover.floatAbove(poly.Add(before, amount))
	f.Coefficients[at] = sign * after
	return poly.Sub(poly.Exactly(after), before)
}

// raise adds a constant of at least amount, and returns it.
func (u unknown) raise(amount *big.Rat) *big.Rat { return u.push(poly.One, 1, amount) }

// tilt adds at least slope·(T − t) + offset, in such a way that Lv falls by at least slope.
// It returns what it added at t = 0. In the frame, T − t = radius·(End − y), and y = T₁(y).
func (u unknown) tilt(slope, offset *big.Rat) *big.Rat {
	p := u.prover
	_, radius := p.Frame[p.Time].Radius.Enclose()
	begin, _ := p.Begin.Enclose()
	_, end := p.End.Enclose()
	fall := u.push(poly.Power(p.Time, 1), -1, poly.Mul(slope, radius))
	rise := u.raise(poly.Max(new(big.Rat), poly.Add(poly.Mul(fall, end), offset)))
	return poly.Sub(rise, poly.Mul(fall, begin))
}

// bounds are the objective before and after the repair, each no less than its exact value.
type bounds struct{ unrepaired, repaired *big.Rat }

// bound raises a constant function by lift, and returns its value.
func (u unknown) bound(lift *big.Rat) bounds {
	value := new(big.Rat)
	if k, ok := u.ball.terms[poly.One]; ok {
		value = timesPowerOfTwo(k, u.ball.exponent)
	}
	return bounds{value, poly.Add(value, u.raise(lift))}
}

// integral raises the function by lift, and returns its integral over the enclosure.
func (u unknown) integral(lift *big.Rat) bounds {
	p := u.prover
	var total, term big.Int
	for m, k := range u.ball.terms {
		if !p.work(rationalSteps * p.Enclosure.MeanCost(m)) {
			break
		}
		lo, mean := p.Enclosure.Mean(p.evidence.Basis, m).Enclose()
		if k.Sign() < 0 {
			mean = lo
		}
		total.Add(&total, ceilingOf(term.Mul(k, mean.Num()), mean.Denom(), workingBits))
	}
	mean := timesPowerOfTwo(&total, u.ball.exponent-workingBits)
	lo, hi := p.Enclosure.Volume.Enclose()
	timesVolume := func(mean *big.Rat) *big.Rat { return poly.Max(poly.Mul(mean, lo), poly.Mul(mean, hi)) }
	return bounds{timesVolume(mean), timesVolume(poly.Add(mean, u.raise(lift)))}
}
