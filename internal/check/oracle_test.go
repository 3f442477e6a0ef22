package check

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/poly"
	"corral/internal/region"
)

// setUp reads a text whose lines are parted by " | ".
func setUp(t testing.TB, text string) (*model.Problem, *region.Region) {
	t.Helper()
	p, err := notation.Parse([]byte(strings.ReplaceAll(text, " | ", "\n")))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	r, err := frame.Analyze(p)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p, r
}

// An oracle states the programs a second time, slowly, in exact numbers and plain powers.
type oracle struct {
	*region.Region
	problem *model.Problem
	basis   poly.Basis
	lambda  float64
}

// An inequality is expression ≥ 0 on a set.
type inequality struct {
	name       string
	expression poly.Poly
	on         region.Set
}

func (o oracle) functionNames() []string {
	switch o.problem.Question {
	case model.Invariant, model.Attraction:
		return []string{"v", "w"}
	case model.Attractor:
		return []string{"v1", "v2", "w"}
	}
	return []string{"v", "c"}
}

func (o oracle) inequalities(functions []Function) []inequality {
	f := map[string]poly.Poly{}
	for _, function := range functions {
		f[function.Name] = o.exact(function.Polynomial)
	}
	v, w, c, one := f["v"], f["w"], f["c"], poly.Constant(poly.Int(1))
	moving := slices.Concat(o.X, o.U, o.Steps)
	volume := func(v poly.Poly) []inequality {
		return []inequality{{"positive", w, o.Enclosing}, {"above", w.Minus(v).Minus(one), o.X}}
	}
	switch o.problem.Question {
	case model.Invariant:
		return append([]inequality{{"forward", o.discounted(v, false), moving}}, volume(v)...)
	case model.Attractor:
		both := []inequality{{"forward", o.discounted(f["v1"], false), moving},
			{"backward", o.discounted(f["v2"], true), moving}}
		return append(both, volume(f["v1"].Plus(f["v2"]))...)
	case model.Attraction:
		target := inequality{"target", o.at(o.End, v), o.Target}
		if o.problem.Settings.Arrival == model.AnyTime {
			target = inequality{"target", v, slices.Concat(o.Target, o.Times)}
		}
		return append([]inequality{{"forward", o.lie(v).Neg(), moving}, target}, volume(o.at(o.Begin, v))...)
	case model.Max, model.Min:
		forward := o.lie(v).Neg()
		if o.Time < 0 {
			forward = forward.Plus(c.Minus(v).Scale(poly.FromFloat(o.lambda)))
		}
		return []inequality{
			{"forward", forward, moving},
			{"observable", v.Minus(o.Observable), slices.Concat(o.X, o.Times)},
			{"start", c.Minus(o.at(o.Begin, v)), o.Start},
		}
	}
	return []inequality{{"mean", c.Minus(o.Observable).Minus(o.lie(v)), moving}}
}

func (o oracle) lie(v poly.Poly) (sum poly.Poly) {
	if o.problem.IsMap {
		return v.Compose(o.Dynamics).Minus(v)
	}
	for i, f := range o.Dynamics {
		sum = sum.Plus(v.Derivative(i).Times(f))
	}
	return sum
}

func (o oracle) discounted(v poly.Poly, backward bool) poly.Poly {
	d := o.problem.Settings.Discount
	switch {
	case o.problem.IsMap && backward:
		return v.Compose(o.Dynamics).Minus(v.Scale(d))
	case o.problem.IsMap:
		return v.Minus(v.Compose(o.Dynamics).Scale(d))
	case backward:
		return v.Scale(d).Plus(o.lie(v))
	}
	return v.Scale(d).Minus(o.lie(v))
}

func (o oracle) at(time poly.Number, v poly.Poly) poly.Poly {
	images := make([]poly.Poly, len(o.Frame))
	for i := range images {
		if images[i] = poly.Variable(i); i == o.Time {
			images[i] = poly.Constant(time)
		}
	}
	return v.Compose(images)
}

// element returns a basis polynomial in powers.
func (o oracle) element(m poly.Monomial) poly.Poly {
	if o.basis == poly.Powers {
		return poly.New(poly.Term{Monomial: m, Coefficient: poly.Int(1)})
	}
	product := poly.Constant(poly.Int(1))
	for variable, n := range m.Factors() {
		y := poly.Variable(variable)
		previous, current := poly.Constant(poly.Int(1)), y
		for range n - 1 {
			previous, current = current, y.Times(current).Scale(poly.Int(2)).Minus(previous)
		}
		product = product.Times(current)
	}
	return product
}

func (o oracle) exact(p Polynomial) (sum poly.Poly) {
	for k, m := range p.Monomials {
		sum = sum.Plus(o.element(m).Scale(poly.FromFloat(p.Coefficients[k])))
	}
	return sum
}

// norm returns the 1-norm of p in the basis, from below, by taking off one leading term after the other.
func (o oracle) norm(p poly.Poly) *big.Rat {
	norm := new(big.Rat)
	for o.basis == poly.Chebyshev && !p.IsZero() {
		last := p.Terms()[len(p.Terms())-1]
		element := o.element(last.Monomial)
		c, _ := last.Coefficient.Over(element.Coefficient(last.Monomial))
		norm, p = poly.Add(norm, sizeOf(c)), p.Minus(element.Scale(c))
	}
	for _, t := range p.Terms() {
		norm = poly.Add(norm, sizeOf(t.Coefficient))
	}
	return norm
}

func sizeOf(c poly.Number) *big.Rat {
	lo, hi := c.Enclose()
	return poly.Max(lo, hi.Neg(hi))
}

func randomPolynomial(random *rand.Rand, monomials []poly.Monomial, scale float64) (p Polynomial) {
	for _, m := range monomials {
		if random.IntN(4) > 0 {
			p.Monomials = append(p.Monomials, m)
			p.Coefficients = append(p.Coefficients, scale*random.NormFloat64()*math.Exp(3*random.NormFloat64()))
		}
	}
	return p
}

// randomMultiplier returns a multiplier with its exact value. Its factors lie on the checker's grid already.
func (o oracle) randomMultiplier(random *rand.Rand, c region.Constraint, scale float64) (m Multiplier,
	value poly.Poly) {
	all := append(slices.Concat(o.States, o.Inputs), o.Time)
	if o.Time < 0 {
		all = all[:len(all)-1]
	}
	m.Constraint = c.Name
	if c.IsEquation {
		free := randomPolynomial(random, poly.Monomials(all, 2), scale)
		return Multiplier{Constraint: c.Name, Free: &free}, o.exact(free)
	}
	for range random.IntN(3) {
		block := Squares{Monomials: poly.Monomials(all, 3)}
		random.Shuffle(len(block.Monomials), func(i, j int) {
			block.Monomials[i],
				block.Monomials[j] = block.Monomials[j], block.Monomials[i]
		})
		block.Monomials = block.Monomials[:1+random.IntN(4)]
		for range 1 + random.IntN(len(block.Monomials)) {
			row := make([]float64, 1+random.IntN(len(block.Monomials)))
			for j := range row {
				row[j] = math.Ldexp(float64(random.Int64N(1<<62)-1<<61), math.Ilogb(scale)/2-61)
			}
			root := o.exact(Polynomial{block.Monomials[len(block.Monomials)-len(row):], row})
			block.Factor, value = append(block.Factor, row), value.Plus(root.Times(root))
		}
		m.Squares = append(m.Squares, block)
	}
	return m, value
}

// randomPart returns a part that is quite wrong, with the exact residual of each identity.
func (o oracle) randomPart(random *rand.Rand, scale float64) (part Part, residuals []poly.Poly) {
	for _, name := range o.functionNames() {
		variables := o.States
		if name == "c" {
			variables = nil
		} else if name == "v" && o.Time >= 0 {
			variables = append(slices.Clone(variables), o.Time)
		}
		part.Functions = append(part.Functions,
			Function{name, randomPolynomial(random, poly.Monomials(variables, 3), scale)})
	}
	for _, q := range o.inequalities(part.Functions) {
		identity := Identity{Name: q.name}
		for _, c := range append(region.Set{{Poly: poly.Constant(poly.Int(1))}}, q.on...) {
			m, value := o.randomMultiplier(random, c, scale)
			identity.Multipliers, q.expression = append(identity.Multipliers, m),
				q.expression.Minus(value.Times(c.Poly))
		}
		part.Identities, residuals = append(part.Identities, identity), append(residuals, q.expression)
	}
	return part, residuals
}

var everyQuestion = []string{
	"find: invariant",
	"find: attractor",
	"find: attraction | target: x^2 + y^2 <= 0.3 | horizon: 3",
	"find: attraction | target: x >= 0.1 | horizon: 1 | arrival: any",
	"find: max x y | start: x^2 + y^2 = 0.3 | horizon: 2",
	"find: min x + y^2/3 | start: y <= 0.1",
	"find: max mean pi x^2",
	"find: min mean y",
}

func TestResidualsHoldTheExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	systems := []string{
		"x%[1]s = 8/3 y - 0.1 x y + u | y%[1]s = x^2 - 1/7 | input: u in [-0.1, 0.3] | x in [-1, 0.7] | y in [-0.3, 2] | discount: 0.3",
		"x%[1]s = sqrt(2) y | y%[1]s = x y/pi | x^2 + y^2 <= 2 | x + y <= 1 | discount: 1/pi",
	}
	for _, question := range everyQuestion {
		for trial := range 8 {
			if testing.Short() && random.IntN(4) > 0 {
				continue
			}
			text := fmt.Sprintf(systems[trial%2], []string{"'", "+"}[trial/2%2]) + " | " + question
			p, r := setUp(t, text)
			o := oracle{r, p, []poly.Basis{poly.Powers, poly.Chebyshev}[trial/4], 0.01}
			part, residuals := o.randomPart(random, []float64{1, 1e12, 1e-320, 1e200}[random.IntN(4)])
			verdict, err := Check(p, &Certificate{Step: Step{Layout: r.Layout, Basis: o.basis, Lambda: o.lambda,
				Parts: []Part{part}}})
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			for i, got := range verdict.Relaxation.Parts[0].Residuals {
				exact := o.norm(residuals[i])
				if exact.Cmp(big.NewRat(1, negligible)) > 0 {
					exact = oracle{basis: poly.Chebyshev}.norm(residuals[i])
				}
				if want, _ := exact.Float64(); poly.Exactly(got.Norm).Cmp(exact) < 0 ||
					got.Norm > want*(1+1e-15)+1e-323 {
					t.Errorf("%s, %s: the residual of %s is %v, and exactly %v", text, o.basis, got.Identity, got.Norm,
						want)
				}
			}
			if p.Question.AsksForSet() {
				o.checkIntegral(t, verdict)
			}
		}
	}
}

// checkIntegral compares the bound with the exact integral of the repaired w, taken in powers.
func (o oracle) checkIntegral(t *testing.T, verdict *Claim) {
	t.Helper()
	functions := verdict.Relaxation.Parts[0].Functions
	var integral poly.Number
	for _, term := range o.exact(functions[len(functions)-1].Polynomial).Terms() {
		integral = integral.Plus(term.Coefficient.Times(o.Enclosure.Mean(poly.Powers,
			term.Monomial)).Times(o.Enclosure.Volume))
	}
	if lo, _ := integral.Enclose(); poly.Exactly(*verdict.Bound).Cmp(lo) < 0 ||
		*verdict.Bound > integral.Float()*(1+1e-15) {
		t.Errorf("the bound is %v, and the integral of w is %v", *verdict.Bound, integral.Float())
	}
}

// Rounding is far below a float64's last place, so the test above cannot see the slack. This one does.
func TestSlackHoldsWhatRoundingLoses(t *testing.T) {
	for _, basis := range []poly.Basis{poly.Powers, poly.Chebyshev} {
		o, a := oracle{basis: basis}, newAlgebra(&meter{}, basis)
		x, y := poly.Variable(0), poly.Variable(1)
		f := x.Times(y).Scale(poly.Fraction(8,
			3)).Minus(x.Pow(2).Scale(poly.Fraction(1, 1e15).Pow(3))).Plus(poly.Constant(poly.Pi()))
		long := poly.Constant(poly.Int(1).Plus(poly.Fraction(1, 2).Pow(100))) // exact, but its powers are shortened
		v := Polynomial{Monomials{poly.Power(0, 3)}, []float64{1}}
		image := func(g poly.Poly) *ball {
			return a.substitution(func(int) bool { return true },
				func(int) *ball { return a.data(g) }).in(a.given(v, 1))
		}
		for name, c := range map[string]struct {
			got  *ball
			want poly.Poly
		}{
			"data":          {a.data(f), f},
			"left factor":   {a.times(a.data(f), a.data(x)), f.Times(x)},
			"right factor":  {a.times(a.data(x.Plus(y).Pow(4)), a.data(f)), f.Times(x.Plus(y).Pow(4))},
			"substitution":  {image(f), o.exact(v).Compose([]poly.Poly{f})},
			"dropping bits": {image(long), o.exact(v).Compose([]poly.Poly{long})},
		} {
			lost := c.want
			for m, k := range c.got.terms {
				lost = lost.Minus(o.element(m).Scale(poly.FromRat(timesPowerOfTwo(k, c.got.exponent))))
			}
			slack, _ := c.got.slack.Rat(nil)
			if norm := o.norm(lost); norm.Sign() == 0 || norm.Cmp(slack) > 0 || slack.Cmp(poly.Exactly(1e-30)) > 0 {
				t.Errorf("%s, %s: lost %s, with a slack of %v", name, basis, new(big.Float).SetRat(norm), c.got.slack)
			}
		}
	}
}

func TestDotIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 300 {
		var x, y []int64
		var got, want big.Int
		for range trial {
			a, b := int64(random.Uint64()), int64(random.Uint64())>>random.IntN(64)
			if trial%3 > 0 {
				a, b = math.MaxInt64, int64(3-2*(trial%3))*math.MaxInt64
			}
			x, y = append(x, a), append(y, b)
			want.Add(&want, new(big.Int).Mul(big.NewInt(a), big.NewInt(b)))
		}
		if dot(&got, append(x, 7), y); got.Cmp(&want) != 0 {
			t.Fatalf("%v · %v = %v, want %v", x, y, &got, &want)
		}
	}
}
