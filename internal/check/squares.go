package check

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// gridBits is the length of the largest entry of a factor, once it is a whole number.
const gridBits = 63

// sumOfSquares returns exactly a sum of squares that is next to the one given.
// The factors are first cut to whole multiples of one power of two, 2⁻¹⁰ of the last
// place of their largest entry. That needs no account: any factor gives squares.
func (a *algebra) sumOfSquares(blocks []Squares, limit int) *ball {
	sum, largest := newBall(), 0.0
	entry := size{bits: gridBits}
	for _, block := range blocks {
		if !a.checkSquares(block, limit) {
			return sum
		}
		for _, row := range block.Factor {
			for _, x := range row {
				largest = max(largest, math.Abs(x))
			}
		}
		for _, m := range block.Monomials {
			entry.degree, entry.breadth = max(entry.degree, m.Degree()), max(entry.breadth, m.Breadth())
		}
	}
	_, exponent := math.Frexp(largest)
	exponent -= gridBits
	var k big.Int
	var columns grid
	for _, block := range blocks {
		n := len(block.Monomials)
		b := a.batchInto(sum, 2*exponent, entry, entry, n, (n+1)/2)
		if cells := float64(n) * float64(len(block.Factor)); !a.work(cells*float64(n)/(2*wordsPerStep)) ||
			!a.room(cells) {
			break
		}
		columns.fill(block, exponent)
		for i, m := range block.Monomials {
			for j, n := range block.Monomials[:i+1] {
				if dot(&k, columns.column(i), columns.column(j)); j < i {
					k.Lsh(&k, 1)
				}
				if !b.add(m, n, &k) {
					return sum
				}
			}
		}
	}
	return sum
}

func (a *algebra) checkSquares(block Squares, limit int) bool {
	if len(block.Factor) > len(block.Monomials) {
		a.failf("a factor has more rows than monomials")
	}
	for _, row := range block.Factor {
		if len(row) > len(block.Monomials) {
			a.failf("a factor has more columns than monomials")
		}
		for _, x := range row {
			if !finite(x) {
				a.failf("an entry of a factor is not a finite number")
			}
		}
	}
	return a.checkMonomials(block.Monomials, limit)
}

// A grid holds a factor in whole numbers, by columns.
type grid struct {
	entries []int64
	rows    int
	heights []int // each column is zero from there on
}

func (g *grid) fill(block Squares, exponent int) {
	n := len(block.Monomials)
	g.rows = len(block.Factor)
	g.entries = append(g.entries[:0], make([]int64, n*g.rows)...)
	g.heights = append(g.heights[:0], make([]int, n)...)
	for i, row := range block.Factor {
		for at, x := range row {
			if j := n - len(row) + at; x != 0 {
				g.entries[j*g.rows+i], g.heights[j] = int64(math.Round(math.Ldexp(x, -exponent))), i+1
			}
		}
	}
}

func (g *grid) column(j int) []int64 { return g.entries[j*g.rows:][:g.heights[j]] }

// dot sets sum to Σ xᵢ·yᵢ, exactly. Each product has 127 bits and a sign, and they are added in 192.
func dot(sum *big.Int, x, y []int64) {
	x = x[:min(len(x), len(y))]
	var low, middle, high, carry uint64
	for i, a := range x {
		b := y[i]
		hi, lo := bits.Mul64(uint64(a), uint64(b))
		hi -= uint64(a>>63&b) + uint64(b>>63&a) // from the unsigned product to the signed one
		low, carry = bits.Add64(low, lo, 0)
		middle, carry = bits.Add64(middle, hi, carry)
		high += uint64(int64(hi)>>63) + carry
	}
	// In two's complement a negative s is the bitwise Not of −s − 1 ≥ 0.
	sign := uint64(int64(high) >> 63)
	var bytes [24]byte
	binary.BigEndian.PutUint64(bytes[0:], high^sign)
	binary.BigEndian.PutUint64(bytes[8:], middle^sign)
	binary.BigEndian.PutUint64(bytes[16:], low^sign)
	if sum.SetBytes(bytes[:]); sign != 0 {
		sum.Not(sum)
	}
}
