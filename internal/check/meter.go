package check

import "fmt"

// A certificate may be a stranger's, and a short one can ask for vast products. So all work is metered.
const (
	// maxWork allows about a minute, and ten dense blocks of 2000 monomials. A step adds one short term.
	maxWork = 1 << 30
	// maxWords bounds all the memory that is ever taken, in words of 8 bytes.
	maxWords = 1 << 27
	// wordsPerStep is how many operations on words take about as long as a step.
	wordsPerStep = 32
	// termWords is the room that a term takes, besides its digits and its monomial.
	termWords = 12
	// multiplierSteps is what even an empty multiplier costs, and rationalSteps one operation on fractions.
	multiplierSteps, rationalSteps = 100, 200
	// maxSharedVariables keeps one product of Chebyshev polynomials short.
	maxSharedVariables = 16
)

// A meter counts the cost of a check, and keeps the first thing that went wrong.
// Its methods report whether all is still well.
type meter struct {
	steps, words float64
	err          error
}

func (m *meter) failf(format string, arguments ...any) {
	if m.err == nil {
		m.err = fmt.Errorf(format, arguments...)
	}
}

func (m *meter) work(steps float64) bool {
	if m.steps += steps; m.steps > maxWork {
		m.failf("the certificate is past the limit on the work of a check")
	}
	return m.err == nil
}

func (m *meter) room(words float64) bool {
	if m.words += words; m.words > maxWords {
		m.failf("the certificate is past the limit on the memory of a check")
	}
	return m.err == nil
}

// shifts pays for copying or lengthening some terms by the given bits.
func (m *meter) shifts(terms, bits int) bool {
	words := float64(terms) * float64(termWords+bits/64)
	return m.work(float64(terms)+words/wordsPerStep) && m.room(words)
}
