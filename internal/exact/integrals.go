package exact

import (
	"cmp"
	"maps"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
)

// FirstIntegrals returns polynomials H in the states with LH = 0, whatever the inputs and the lifted terms are. With
// angles, LH is zero once each cos² is written as 1 − sin². They come by rising degree, with no constant term and 1 as
// their last coefficient. Products of earlier ones are left out, and so are degrees that would take over half a second.
func FirstIntegrals(p *model.Problem, degree int) (integrals []poly.Poly) {
	const seconds = 0.5
	budget, states := &Budget{Seconds: seconds}, statesOf(p)
	for d := min(2, degree); d <= degree; d++ {
		if !budget.spend(countMonomials(len(states), d) * float64(d*d) * exactSeconds) {
			break
		}
		found, finished := integralsOver(p, reducedMonomials(p, states, d)[1:], budget)
		if !finished {
			break
		}
		integrals = found
	}
	return integrals
}

// integralsOver finds the null space of L on some sorted monomials. Each equation is solved for its first
// unknown, so that every other unknown is the last term of one vector.
func integralsOver(p *model.Problem, monomials []poly.Monomial, budget *Budget) (integrals []poly.Poly, finished bool) {
	rows := rows{}
	for unknown, m := range monomials {
		derivative := onCircles(p, lie(p, monomial(m)))
		if rows.add(unknown, derivative); !budget.spend(float64(len(derivative.Terms())) * exactSeconds) {
			return nil, false
		}
	}
	solved := echelon{}
	for _, m := range rows.shortestFirst() {
		if !solved.add(rows[m], func(v vector) (int, bool) { return v.unknowns()[0], true }, budget) {
			return nil, false
		}
	}
	var lasts []poly.Monomial
	products := map[poly.Monomial]bool{}
	for unknown, m := range monomials {
		if _, isPivot := solved[unknown]; isPivot {
			continue
		}
		lasts = append(lasts, m)
		for _, last := range lasts {
			products[last.Times(m)] = true
		}
		if products[m] {
			continue
		}
		terms := []poly.Term{{Monomial: m, Coefficient: poly.Int(1)}}
		for pivot, sum := range solved {
			terms = append(terms, poly.Term{Monomial: monomials[pivot], Coefficient: sum[unknown]})
		}
		if h := poly.New(terms...); onCircles(p, lie(p, h)).IsZero() {
			integrals = append(integrals, h)
		}
	}
	return integrals, true
}

// rows has, for each monomial, its coefficient in a polynomial that is linear in some unknowns.
type rows map[poly.Monomial]vector

// add adds an unknown times q.
func (r rows) add(unknown int, q poly.Poly) {
	for _, t := range q.Terms() {
		if r[t.Monomial] == nil {
			r[t.Monomial] = vector{}
		}
		r[t.Monomial].add(unknown, t.Coefficient)
	}
}

// shortestFirst orders the rows so that elimination fills in little.
func (r rows) shortestFirst() []poly.Monomial {
	return slices.SortedFunc(maps.Keys(r), func(a, b poly.Monomial) int {
		return cmp.Or(len(r[a])-len(r[b]), poly.Compare(b, a))
	})
}
