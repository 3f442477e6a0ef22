package notation

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// enclosingWork is the work of a root, or of the sign of an irrational number, for each unit of its weight.
const enclosingWork = 40

// arithmetic does exact sums and products within the limits. Each operation reports its own fault.
type arithmetic struct {
	log     *syntax.Log
	work    int
	refused bool
}

func (a *arithmetic) stopped() bool { return a.refused || a.log.Full() }

// refuse reports input past a limit, and ends the evaluation.
func (a *arithmetic) refuse(at place, mend, cause string, args ...any) bool {
	if !a.refused {
		a.log.Fault(at, mend, cause, args...)
	}
	a.refused = true
	return false
}

// spend accounts for work that is about to be done.
func (a *arithmetic) spend(at place, work int) bool {
	if a.work += work; a.work > maxWork {
		return a.refuse(at, "Use fewer or smaller powers, sums and families.",
			"Expanding the text takes more than the limit of %d operations.", maxWork)
	}
	return !a.stopped()
}

// weight is the cost of arithmetic with c, against that with a small rational.
func weight(c poly.Number) int {
	size, symbols := c.Size()
	return 1 + size/128 + min(symbols, 1) + symbols/8
}

func totalWeight(p poly.Poly) (total int) {
	for _, t := range p.Terms() {
		total += weight(t.Coefficient) + len(t.Monomial)/64
	}
	return total
}

func (a *arithmetic) fits(at place, c poly.Number) bool {
	size, symbols := c.Size()
	if size+c.Height() > maxBits || symbols > maxSymbols {
		return a.refuse(at, "Round the constants to fewer digits.",
			"An exact number here grows past the limit of %d bits, or %d characters of pi and roots.",
			maxBits, maxSymbols)
	}
	return true
}

// A total collects terms, and watches how they grow.
type total struct {
	*arithmetic
	at   place
	sums map[poly.Monomial]poly.Number
}

func (a *arithmetic) newTotal(at place) total { return total{a, at, map[poly.Monomial]poly.Number{}} }

func (t total) add(m poly.Monomial, c poly.Number) bool {
	if old, ok := t.sums[m]; ok {
		if !t.spend(t.at, weight(old)) {
			return false
		}
		c = c.Plus(old)
	}
	if t.sums[m] = c; len(t.sums) > MaxTerms {
		return t.refuse(t.at, "", "This expands to more than the limit of %d terms.", MaxTerms)
	}
	return t.fits(t.at, c)
}

func (t total) addAll(p poly.Poly, negated bool) bool {
	ok := t.spend(t.at, totalWeight(p))
	for _, term := range p.Terms() {
		if negated {
			term.Coefficient = term.Coefficient.Neg()
		}
		ok = ok && t.add(term.Monomial, term.Coefficient)
	}
	return ok
}

func (t total) poly() poly.Poly {
	terms := make([]poly.Term, 0, len(t.sums))
	for m, c := range t.sums {
		terms = append(terms, poly.Term{Monomial: m, Coefficient: c})
	}
	t.work += len(terms) * bits.Len(uint(len(terms))) / 8
	return poly.New(terms...)
}

// plus returns p + q, or p − q.
func (a *arithmetic) plus(at place, p, q poly.Poly, negated bool) (poly.Poly, bool) {
	t := a.newTotal(at)
	ok := t.addAll(p, false) && t.addAll(q, negated)
	return t.poly(), ok
}

func (a *arithmetic) minus(at place, p, q poly.Poly) (poly.Poly, bool) { return a.plus(at, p, q, true) }

func (a *arithmetic) times(at place, p, q poly.Poly) (poly.Poly, bool) {
	if !a.allowsDegree(at, p.Degree()+q.Degree()) || !a.spend(at, totalWeight(p)*totalWeight(q)) {
		return poly.Poly{}, false
	}
	t := a.newTotal(at)
	for _, s := range p.Terms() {
		for _, u := range q.Terms() {
			if !t.add(s.Monomial.Times(u.Monomial), s.Coefficient.Times(u.Coefficient)) {
				return poly.Poly{}, false
			}
		}
	}
	return t.poly(), true
}

func (a *arithmetic) allowsDegree(at place, degree int) bool {
	return degree <= MaxDegree || a.refuse(at, "", "This has degree %d, and the limit is %d.", degree, MaxDegree)
}

// raise returns pⁿ, for n ≥ 0.
func (a *arithmetic) raise(at place, p poly.Poly, n int) (poly.Poly, bool) {
	if n == 0 {
		return one, true
	}
	if !a.allowsDegree(at, n*p.Degree()) {
		return poly.Poly{}, false
	}
	// A sum of several terms fills in, and is then cheaper to multiply in one factor at a time.
	power, ok := p, true
	if len(p.Terms()) > 1 {
		for ; ok && n > 1; n-- {
			power, ok = a.times(at, power, p)
		}
		return power, ok
	}
	for bit := bits.Len(uint(n)) - 2; ok && bit >= 0; bit-- {
		if power, ok = a.times(at, power, power); ok && n>>bit&1 == 1 {
			power, ok = a.times(at, power, p)
		}
	}
	return power, ok
}

var one = poly.Constant(poly.Int(1))

// inverse returns 1/c.
func (a *arithmetic) inverse(at place, c poly.Number) (poly.Poly, bool) {
	if !a.spend(at, enclosingWork*(weight(c)-1)) {
		return poly.Poly{}, false
	}
	inverse, err := poly.Int(1).Over(c)
	if err != nil {
		a.log.Fault(at, "", "This divides by zero.")
	}
	return poly.Constant(inverse), err == nil && a.fits(at, inverse)
}

// compare returns the sign of x − y, and 0 where it cannot be told.
func (a *arithmetic) compare(at place, x, y poly.Number) int {
	difference := x.Minus(y)
	if !a.spend(at, 1+enclosingWork*(weight(difference)-1)) {
		return 0
	}
	sign, _ := difference.Sign()
	return sign
}

// literal returns the exact value of a decimal.
func (r *reader) literal(n *node) (poly.Poly, bool) {
	digits, exponent, _ := strings.Cut(strings.ToLower(n.Text), "e")
	scale, err := strconv.Atoi(exponent)
	switch {
	case len(strings.Replace(digits, ".", "", 1)) > MaxDigits:
		return poly.Poly{}, r.refuse(n.Range, "Round it.", "A number may have at most %d digits.", MaxDigits)
	case exponent != "" && (err != nil || max(scale, -scale) > MaxScale):
		return poly.Poly{}, r.refuseScale(n.Range)
	case exponent != "" && !r.isExponent(n, n.Text[len(digits):]):
		return poly.Poly{}, false
	}
	value, _ := new(big.Rat).SetString(n.Text)
	return poly.Constant(poly.FromRat(value)), true
}

func (a *arithmetic) refuseScale(at place) bool {
	return a.refuse(at, "Change the units.", "Numbers must lie between 1e-%d and 1e%[1]d in size.", MaxScale)
}

// isExponent checks the e1 of 2e1, and the e-1 of 2e-1, against the names e1 and e.
func (r *reader) isExponent(n *node, suffix string) bool {
	switch {
	case r.symbols[suffix] != nil:
		r.log.Fault(n.Range, "Write * before "+suffix+", or write the number out.",
			"%s could be a number, or a multiple of %s.", n.Text, suffix)
		return false
	case r.symbols[suffix[:1]] != nil && (suffix[1] == '-' || suffix[1] == '+'):
		r.log.Notice(n.Range, "Write * before "+suffix[:1]+" if you mean that name.",
			"%s is read as one number.", n.Text)
	}
	return true
}

// inScale checks that the coefficients of p can be taken into floating point.
func (a *arithmetic) inScale(at place, p poly.Poly) bool {
	const safeBits = 3 * MaxScale // 2³ < 10
	for _, t := range p.Terms() {
		if size, _ := t.Coefficient.Size(); size+t.Coefficient.Height() < safeBits {
			continue
		}
		if !a.spend(at, enclosingWork*weight(t.Coefficient)) {
			return false
		}
		if size := math.Abs(t.Coefficient.Float()); size > math.Pow10(MaxScale) || size < math.Pow10(-MaxScale) {
			return a.refuseScale(at)
		}
	}
	return true
}
