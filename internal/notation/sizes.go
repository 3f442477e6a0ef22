package notation

import (
	"slices"
	"strconv"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// mostAbsolutes limits a sum of absolute values, which takes a constraint for each choice of signs.
const mostAbsolutes = 8

// isSumOfSquares reports whether n is written as a² + b² + ..., and so is never negative. It may have numbers as
// factors and divisors.
func isSumOfSquares(n *node) bool {
	switch n.Op {
	case syntax.Literal:
		return true
	case syntax.Power:
		exponent, err := strconv.Atoi(inner(n.Kids[1]).Text)
		return inner(n.Kids[1]).Op == syntax.Literal && err == nil && exponent%2 == 0
	case syntax.List:
		return len(n.Kids) == 1 && isSumOfSquares(n.Kids[0])
	case syntax.Sum, syntax.Product, syntax.Fraction:
		return !slices.ContainsFunc(n.Kids, func(kid *node) bool { return kid.Join == "-" || !isSumOfSquares(kid) })
	}
	return false
}

// rootOperand evaluates sqrt(E) on a side of a constraint, where that of a sum of squares is a norm.
func (r *reader) rootOperand(n *node, in *scope) []operand {
	value, ok := r.evaluate(n.Kids[0], in) // this settles whether xy^2 is a square
	if ok && value.Degree() > 0 && isSumOfSquares(n.Kids[0]) {
		return []operand{{value, true, true}}
	}
	if ok {
		value, ok = r.builtin(n, []poly.Poly{value})
	}
	if !ok {
		return nil
	}
	return []operand{{Poly: value}}
}

func (r *reader) isSumOfAbsolutes(n *node) bool {
	isOther := func(kid *node) bool {
		return kid.Join == "-" || kid.Text != "abs" || len(kid.Kids) != 1 ||
			kid.Op != syntax.Call && kid.Op != syntax.Ref
	}
	return n.Op == syntax.Sum && len(n.Kids) <= mostAbsolutes && r.symbols["abs"] == nil &&
		!slices.ContainsFunc(n.Kids, isOther)
}

// signedSums returns each of ±a ± b ± ..., whose largest is |a| + |b| + ...
func (r *reader) signedSums(n *node, in *scope) []operand {
	sums := []operand{{}}
	for _, kid := range n.Kids {
		term := r.operands(kid, in)
		if term == nil {
			return nil
		}
		if term[0].rooted {
			r.log.Fault(kid.Range, "Let it stand alone on one side of a constraint.",
				"A norm cannot stand in a sum of absolute values.")
			return nil
		}
		var longer []operand
		for _, sum := range sums {
			for _, signed := range []poly.Poly{term[0].Neg(), term[0].Poly} {
				next, ok := r.minus(n.Range, sum.Poly, signed)
				if !ok {
					return nil
				}
				longer = append(longer, operand{Poly: next})
			}
		}
		sums = longer
	}
	return sums
}
