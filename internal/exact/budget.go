// Package exact finds certificates that hold with no residual, and so on unbounded sets: absorbing sets, bounds,
// barriers and Lyapunov functions. Nothing here is trusted: package check replays what it finds.
//
// Read program.go first. A program is cut down to the face on which its solutions lie (face.go), solved in floating
// point with a margin (solve.go), and rounded to an identity of exact numbers (round.go).
package exact

// A Budget is the work that a search may still do, in browser seconds of a fixed model that reads no clock.
type Budget struct {
	Seconds float64
	// Continue, if not nil, is asked before each piece of work. Returning false spends the budget.
	Continue func() bool
	// Refused says that some piece of work did not fit.
	Refused bool
}

// The cost of one operation on exact numbers, of one on monomials, and of one on float64s.
const exactSeconds, monomialSeconds, floatSeconds = 4e-6, 5e-7, 4e-10

// spend pays for a piece of work, if it fits.
func (b *Budget) spend(seconds float64) bool {
	if b.Continue != nil && !b.Continue() {
		b.Seconds = 0
	}
	if !(seconds < b.Seconds) {
		b.Refused = true
		return false
	}
	b.Seconds -= seconds
	return true
}
