package sparsity

import "errors"

// ErrTooLarge refuses a model whose analysis alone would be slow. Its program
// would need far more memory than any one machine has.
var ErrTooLarge = errors.New("the relaxation is too large")

const (
	// maxMonomials bounds a Table to about 60 MB. A Schur matrix has about as many rows.
	maxMonomials = 500_000
	// maxEntries bounds the entries of all Gram matrices, and of the graphs that give them.
	maxEntries = 10_000_000
)

// Overfull reports whether the table holds more monomials than any analysis may.
func (t *Table) Overfull() bool { return len(t.keys) > maxMonomials }

// A budget counts the work of one analysis.
type budget struct {
	table *Table
	spent float64
}

// spend is called before work on so many entries, and says whether it may be done.
func (b *budget) spend(entries float64) error {
	b.spent += entries
	if b.spent > maxEntries || b.table.Overfull() {
		return ErrTooLarge
	}
	return nil
}

// countMonomials returns C(n + degree, n), the number of monomials in n variables up to a degree.
func countMonomials(n, degree int) float64 {
	count := 1.0
	for k := 1; k <= degree; k++ {
		count *= float64(n+k) / float64(k)
	}
	return count
}
