package notation

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
	"corral/internal/poly"
)

// A dialect prints a system as one language or one kind of document does. In its
// formats, # is the number of a state, @ its letter and $ a text to fill in.
type dialect struct {
	name        string
	variable    string
	head        string // of an equation; "" for a vector f
	times       string
	power       string
	fraction    string // with $ for the numerator, and £ for the denominator
	bound       string // with $ for the radius
	open, shut  string // around all the equations
	separator   string
	minus       string
	origin      int
	isMap       bool
	superscript bool
	exponent    string
}

var dialects = []dialect{
	{name: "plain"},
	{name: "map", head: "@+ = ", isMap: true},
	{name: "run together", times: "~", head: "d@/dt = ", bound: "|@| <= $"},
	{name: "numbered", variable: "x#", times: "~", head: "x#dot = ", bound: "-$ <= x# <= $"},
	{name: "one line", times: "*", separator: "; ", bound: "@ >= -$, $ >= @"},
	{name: "wrapped", minus: "\r\n\t- ", open: "A random system\r\n\r\n", separator: "\r\n"},
	{name: "PDF", variable: "x_#", head: "ẋ_# = ", times: "~", minus: " − ", superscript: true, bound: "x_# ∈ [−$, $]"},
	{name: "Word", head: "@’\u00a0= ", times: " × ", minus: " – ", superscript: true, bound: "|@| ≤ $"},
	{name: "dots", times: "·", head: "@\u0307 = ", minus: "−"},
	{name: "LaTeX", variable: "x_{#}", head: `\dot{x}_# &= `, times: "~", power: "^{$}", fraction: `\frac{$}{£}`, bound: `x_# \in \left[-$, $\right]`,
		open: "\\begin{align*}\n", separator: ", \\\\\n", shut: ".\n\\end{align*}"},
	{name: "LaTeX fractions", variable: "x_#", head: `\frac{\mathrm{d}x_#}{\mathrm{d}t} = `, times: ` \cdot `, fraction: `\dfrac{$}{£}`, separator: ` \qquad `},
	{name: "LaTeX map", variable: "@_k", head: "@_{k+1} = ", times: " ", bound: `|@| \leq $`, isMap: true},
	{name: "sequence", variable: "@[n]", head: "@[n+1] = ", times: "*", bound: "@ in [-$, $]", isMap: true},
	{name: "control", variable: "x#(k)", head: "x#(k+1) = ", bound: "x# in [-$, $]", isMap: true},
	{name: "time", variable: "@(t)", head: "@'(t) = ", times: "~"},
	{name: "Julia", variable: "x[#]", head: "~", times: "*", fraction: "$//£", open: "@polyvar x[1:3]\nf = [", separator: ",\n  ", shut: "] # field"},
	{name: "Julia in place", variable: "u[#]", head: "du[#] = ", times: " * ", open: "function f!(du, u, p, t)\n", shut: "\nend"},
	{name: "ModelingToolkit", head: "D(@) ~ ", times: "*", open: "eqs = [", separator: ",\n", shut: "]"},
	{name: "MATLAB", variable: "x(#)", head: "~", times: ".*", power: ".^$", fraction: "$./£", minus: " ...\n - ", open: "% field\nf = @(t, x) [", separator: ";\n", shut: "];"},
	{name: "Python", variable: "x[#]", head: "~", times: "*", power: "**$", fraction: "Rational($, £)", open: "def f(t, x):\n  return [", separator: ", ", shut: "]", origin: -1},
	{name: "MATLAB script", variable: "x(#)", head: "dx(#) = ", times: "*", open: "dx = [];\n", separator: ";\n", shut: ";\n[t, y] = ode45(@f, [0 1], x0);"},
	{name: "SymPy", variable: "@(t)", head: "Eq(@(t).diff(t), ", times: "*", power: "**$", open: "eqs = [", separator: "),\n", shut: ")]\ndsolve(eqs)"},
	{name: "program of a map", head: "@_new = ", times: " * ", separator: ";\n", isMap: true},
	{name: "displays", head: `\dot @ = `, times: "~", open: "$", separator: "$ $", shut: "$"},
	{name: "Mathematica", variable: "@[t]", head: "@'[t] == ", open: "(* field *) {", separator: ",\n", shut: "}", bound: "Abs[@] <= $", exponent: "*^"},
}

// fill writes a format for state i. "~" stands for nothing, since "" asks for the default.
func (d dialect) fill(format, fallback string, i int, text string) string {
	format = cmp.Or(format, fallback)
	if format == "~" {
		return ""
	}
	filled := strings.NewReplacer("#", fmt.Sprint(i+1+d.origin), "@", "xyz"[i:i+1], "$", text).Replace(format)
	if d.superscript {
		return strings.NewReplacer("_1", "₁", "_2", "₂", "_3", "₃", "^2", "²", "^3", "³", "^4", "⁴").Replace(filled)
	}
	return filled
}

func (d dialect) number(c *big.Rat, random *rand.Rand) string {
	if text, ok := decimal(c); ok && random.IntN(3) > 0 {
		return text
	} else if ok && random.IntN(2) > 0 {
		return NumberText(poly.FromRat(c).Times(poly.Int(1000))) + cmp.Or(d.exponent, "e") + "-3"
	}
	return strings.ReplaceAll(d.fill(d.fraction, "($/£)", 0, c.Num().String()), "£", c.Denom().String())
}

func (d dialect) polynomial(p poly.Poly, random *rand.Rand) string {
	terms, text := slices.Clone(p.Terms()), ""
	random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	for i, term := range terms {
		c, _ := term.Coefficient.Rat()
		switch {
		case c.Sign() < 0 && i == 0:
			text += "-"
		case c.Sign() < 0:
			text += cmp.Or(d.minus, " - ")
		case i > 0:
			text += " + "
		}
		factors := []string{d.number(c.Abs(c), random)}
		if term.Monomial != poly.One && c.Cmp(big.NewRat(1, 1)) == 0 {
			factors = nil
		}
		for variable, exponent := range term.Monomial.Factors() {
			factor := d.fill(d.variable, "@", variable, "")
			if exponent > 1 {
				factor += d.fill(d.power, "^$", 0, fmt.Sprint(exponent))
			}
			factors = append(factors, factor)
		}
		text += strings.Join(factors, d.fill(d.times, " ", 0, ""))
	}
	return text
}

func (d dialect) system(field []poly.Poly, radii []string, random *rand.Rand) string {
	var equations, bounds []string
	for i, f := range field {
		equations = append(equations, d.fill(d.head, "@' = ", i, "")+d.polynomial(f, random))
		bounds = append(bounds, d.fill(d.bound, cmp.Or(d.variable, "@")+" in [-$, $]", i, radii[i]))
	}
	return d.open + strings.Join(equations, cmp.Or(d.separator, "\n")) + d.shut + "\n" + strings.Join(bounds, "\n")
}

func randomPoly(states int, random *rand.Rand) poly.Poly {
	monomials := poly.Monomials([]int{0, 1, 2}[:states], 4)
	var terms []poly.Term
	for _, k := range random.Perm(len(monomials))[:1+random.IntN(5)] {
		c := poly.Fraction(int64(1+random.IntN(12))*int64(1-2*random.IntN(2)), []int64{1, 1, 2, 3, 7, 10, 100}[random.IntN(7)])
		terms = append(terms, poly.Term{Monomial: monomials[k], Coefficient: c})
	}
	return poly.New(terms...)
}

func TestRandomSystemsReadBackInEveryDialect(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 8))
		want, states := &model.Problem{}, 1+random.IntN(3)
		var radii []string
		for i := range states {
			radius := poly.Fraction(int64(1+random.IntN(30)), 10)
			radii = append(radii, NumberText(radius))
			want.Dynamics = append(want.Dynamics, randomPoly(states, random))
			want.X.Inequalities = append(want.X.Inequalities, poly.Constant(radius.Pow(2)).Minus(poly.Variable(i).Pow(2)))
		}
		for _, d := range dialects {
			text := d.system(want.Dynamics, radii, random)
			got, err := Parse([]byte(text))
			if want.IsMap = d.isMap; err != nil || !samePolynomials(got, want) {
				t.Errorf("seed %d in %s:\n%s\nis misread: %v", seed, d.name, text, err)
			}
		}
	}
}
