package poly

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A product is √radicand · ∏ atomᵖᵒʷᵉʳ. The zero value is 1.
type product struct {
	radicand *big.Int // above 1; nil for none
	powers   []atomPower
	key      string // the product as text: equal keys mean equal values
}

// An atomPower is a whole power, perhaps negative, of an atom.
type atomPower struct {
	*atom
	power int
}

// An atom is a constant that is known only by its name and an enclosure.
type atom struct {
	name   string
	bounds Span
}

func newProduct(radicand *big.Int, powers []atomPower) product {
	p := product{powers: powers}
	var factors []string
	for _, f := range powers {
		if f.power == 1 {
			factors = append(factors, f.name)
		} else {
			factors = append(factors, fmt.Sprintf("%s^(%d)", f.name, f.power))
		}
	}
	if radicand != nil && radicand.BitLen() > 1 {
		p.radicand = radicand
		factors = append(factors, "sqrt("+radicand.String()+")")
	}
	p.key = strings.Join(factors, "*")
	return p
}

// times returns p·q as a fresh rational weight and a product.
func (p product) times(q product) (*big.Rat, product) {
	weight := big.NewRat(1, 1)
	switch {
	case p.key == "":
		return weight, q
	case q.key == "":
		return weight, p
	}
	radicand := p.radicand
	if radicand == nil {
		radicand = q.radicand
	} else if q.radicand != nil {
		// √a·√b = g·√(ab/g²), with g = gcd(a, b).
		g := new(big.Int).GCD(nil, nil, p.radicand, q.radicand)
		radicand = new(big.Int).Mul(p.radicand, q.radicand)
		radicand.Quo(radicand, g).Quo(radicand, g)
		weight.SetInt(g)
	}
	powers := slices.Clone(p.powers)
	for _, f := range q.powers {
		at, found := slices.BinarySearchFunc(powers, f,
			func(a, b atomPower) int { return strings.Compare(a.name, b.name) })
		if !found {
			powers = slices.Insert(powers, at, f)
		} else if powers[at].power += f.power; powers[at].power == 0 {
			powers = slices.Delete(powers, at, at+1)
		}
	}
	return weight, newProduct(radicand, powers)
}

func atomNumber(name string, bounds Span, power int) Number {
	of := newProduct(nil, []atomPower{{&atom{name, bounds}, power}})
	return Number{irrational: []multiple{{big.NewRat(1, 1), of}}}
}

// Pi returns π.
func Pi() Number { return atomNumber("pi", piBounds(), 1) }

// Over returns a/b.
func (a Number) Over(b Number) (Number, error) {
	if sign, known := b.Sign(); !known || sign == 0 {
		return Number{}, ErrZeroDivisor
	}
	parts := b.multiples()
	if len(parts) > 1 {
		return a.Times(atomNumber("("+b.String()+")", b.Span().Rounded(), -1)), nil
	}
	// 1/√r = √r/r.
	weight, of := new(big.Rat).Inv(parts[0].weight), parts[0].of
	if of.radicand != nil {
		weight.Quo(weight, new(big.Rat).SetInt(of.radicand))
	}
	powers := slices.Clone(of.powers)
	for i := range powers {
		powers[i].power *= -1
	}
	return a.Times(collect([]multiple{{weight, newProduct(of.radicand, powers)}})), nil
}

// Sqrt returns √a.
func (a Number) Sqrt() (Number, error) {
	switch sign, known := a.Sign(); {
	case !known || sign < 0:
		return Number{}, ErrNegativeRoot
	case sign == 0:
		return Number{}, nil
	case len(a.irrational) > 0:
		return atomNumber("sqrt("+a.String()+")", a.Span().Root(2).Rounded(), 1), nil
	}
	// √(p/q) = √(pq)/q.
	root, radicand := splitSquare(new(big.Int).Mul(a.rational.Num(), a.rational.Denom()))
	return collect([]multiple{{new(big.Rat).SetFrac(root, a.rational.Denom()), newProduct(radicand, nil)}}), nil
}

// largestTrialFactor bounds the work of splitSquare. A square factor that it
// misses leaves a value right, but perhaps not in its normal form.
const largestTrialFactor = 1000

// splitSquare returns root and rest with n = root²·rest. It overwrites n.
func splitSquare(n *big.Int) (root, rest *big.Int) {
	root = big.NewInt(1)
	var quotient, remainder big.Int
	for factor := int64(2); factor <= largestTrialFactor; factor++ {
		square := big.NewInt(factor * factor)
		if square.Cmp(n) > 0 {
			break
		}
		for quotient.QuoRem(n, square, &remainder); remainder.Sign() == 0; quotient.QuoRem(n, square, &remainder) {
			n.Set(&quotient)
			root.Mul(root, big.NewInt(factor))
		}
	}
	if whole := new(big.Int).Sqrt(n); quotient.Mul(whole, whole).Cmp(n) == 0 {
		return root.Mul(root, whole), big.NewInt(1)
	}
	return root, n
}

// Power returns a^(p/q), for q > 0. Only a whole power may have a negative base.
func (a Number) Power(p, q int) (root Number, err error) {
	switch r, rational := a.Rat(); {
	case q == 1 || a.IsZero():
		root = a
	case q == 2:
		root, err = a.Sqrt()
	case a.Span().Sign() <= 0:
		err = ErrNegativeRoot
	case rational && q <= MaxExponent && Point(r).Root(q).Radius().Sign() == 0:
		root = FromRat(Point(r).Root(q).Lo)
	default:
		if root, err = Elementary("log", a); err == nil {
			return Elementary("exp", root.Times(Fraction(int64(p), int64(q))))
		}
	}
	if err == nil && p < 0 {
		root, err = Int(1).Over(root)
	}
	return root.Pow(max(p, -p)), err
}
