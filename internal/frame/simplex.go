package frame

import (
	"math/big"

	"corral/internal/poly"
	"corral/internal/region"
)

const (
	// simplexBits is the precision of a dictionary. Software floats round alike on every machine.
	simplexBits = 128
	// noiseBits is how many bits a sum must cancel to be taken for zero.
	noiseBits = 96
	// maxPivoting bounds the entries that a dictionary makes, to about a second.
	maxPivoting = 4_000_000
)

// A dictionary writes the variables x of a linear program, and the slacks s ≥ 0 of its rows, as
// affine functions of as many of them as there are x's. Labels count the slacks, then the x's.
type dictionary struct {
	table   [][]big.Float // by label: a coefficient for each column, then the constant
	columns []int         // the label of each column
	slacks  int
	work    int
}

func newFloat() *big.Float { return new(big.Float).SetPrec(simplexBits) }

func newDictionary(rows []poly.Poly, variables []int) *dictionary {
	n := len(variables)
	d := &dictionary{slacks: len(rows), work: 4 * (len(rows) + n) * n}
	if d.work > maxPivoting {
		return d
	}
	for _, row := range rows {
		line := make([]big.Float, n+1)
		for _, t := range row.Terms() {
			at := append(region.PlacesOf(t.Monomial, variables), n)[0]
			line[at].SetPrec(simplexBits).SetRat(spanOf(t.Coefficient).lo)
		}
		d.table = append(d.table, line)
	}
	for k := range n {
		d.table, d.columns = append(d.table, make([]big.Float, n+1)), append(d.columns, d.slacks+k)
		d.table[d.slacks+k][k].SetInt64(1)
	}
	for k := range n {
		if label := d.firstSlack(k, func(sign int) bool { return sign != 0 }); label >= 0 {
			d.pivot(label, k)
		}
	}
	return d
}

// pivot makes a slack the label of a column.
func (d *dictionary) pivot(label, column int) {
	if d.work += len(d.table); d.work > maxPivoting {
		return
	}
	// The column's old label is (slack − the rest of its line)/pivot.
	scale := newFloat().Quo(big.NewFloat(-1), &d.table[label][column])
	old := make([]big.Float, len(d.table[label]))
	for k := range old {
		old[k].Mul(&d.table[label][k], scale)
	}
	old[column].Neg(scale)
	factor, term := newFloat(), newFloat()
	for _, line := range d.table {
		if line[column].Sign() == 0 {
			continue
		}
		factor.Set(&line[column])
		line[column].SetInt64(0)
		for k := range line {
			if old[k].Sign() == 0 {
				continue
			}
			line[k].SetPrec(simplexBits).Add(&line[k], term.Mul(factor, &old[k]))
			if d.work++; line[k].MantExp(nil) < term.MantExp(nil)-noiseBits {
				line[k].SetInt64(0)
			}
		}
	}
	d.columns[column] = label
}

// firstSlack returns the least slack whose sign in a column passes the test, or −1.
func (d *dictionary) firstSlack(column int, test func(sign int) bool) int {
	for label, line := range d.table[:d.slacks] {
		if test(line[column].Sign()) {
			return label
		}
	}
	return -1
}

// firstColumn returns, of the columns in which a line has the given sign, that of the least slack, or −1.
func (d *dictionary) firstColumn(line []big.Float, sign int) int {
	first := -1
	for k, label := range d.columns {
		if label < d.slacks && line[k].Sign() == sign && (first < 0 || label < d.columns[first]) {
			first = k
		}
	}
	return first
}

// reachVertex pivots until no slack is negative, by the least-index rule, which cannot cycle.
// If there is no such point, it returns the multipliers, by row, whose sum is a negative constant.
func (d *dictionary) reachVertex() (refutation map[int]*big.Rat) {
	for d.work <= maxPivoting {
		label := d.firstSlack(len(d.columns), func(sign int) bool { return sign < 0 })
		if label < 0 {
			break
		}
		column := d.firstColumn(d.table[label], 1)
		if column < 0 {
			refutation = d.multipliers(d.table[label], 1)
			refutation[label] = big.NewRat(1, 1)
			break
		}
		d.pivot(label, column)
	}
	return refutation
}

// maximize goes from a vertex to the best one for sign·xₖ, by Bland's rule.
// It returns the multipliers, by row, that bound it, or none if it finds no bound.
func (d *dictionary) maximize(k, sign int) map[int]*big.Rat {
	for d.work <= maxPivoting {
		column := d.firstColumn(d.table[d.slacks+k], sign)
		if column < 0 {
			return d.multipliers(d.table[d.slacks+k], sign)
		}
		blocking, nearest := -1, newFloat().SetInf(true)
		for label, line := range d.table[:d.slacks] {
			if line[column].Sign() >= 0 {
				continue
			}
			if ratio := newFloat().Quo(&line[len(d.columns)], &line[column]); ratio.Cmp(nearest) > 0 {
				blocking, nearest = label, ratio
			}
		}
		if blocking < 0 {
			break
		}
		d.pivot(blocking, column)
	}
	return nil
}

func (d *dictionary) multipliers(line []big.Float, sign int) map[int]*big.Rat {
	multipliers := map[int]*big.Rat{}
	for k, label := range d.columns {
		if line[k].Sign() == -sign {
			y, _ := line[k].Rat(nil)
			multipliers[label] = simplest(y.Abs(y))
		}
	}
	return multipliers
}

// simplest returns the first convergent of the continued fraction of y > 0 that is within
// noise of it. Where the data are plain numbers, that is the exact multiplier.
func simplest(y *big.Rat) *big.Rat {
	top, bottom := new(big.Int).Set(y.Num()), new(big.Int).Set(y.Denom())
	p, q, lastP, lastQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	// The error of p/q, relative to y, is bottom/(q·y.Num()).
	for q.Sign() == 0 || bottom.Sign() > 0 && bottom.BitLen()+noiseBits > q.BitLen()+y.Num().BitLen() {
		whole, rest := new(big.Int).QuoRem(top, bottom, new(big.Int))
		top, bottom = bottom, rest
		p, lastP = lastP.Add(lastP, new(big.Int).Mul(whole, p)), p
		q, lastQ = lastQ.Add(lastQ, new(big.Int).Mul(whole, q)), q
	}
	return new(big.Rat).SetFrac(p, q)
}
