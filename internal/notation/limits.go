package notation

import "corral/internal/notation/syntax"

// The limits on a text. Each is checked before the work that it guards.
const (
	MaxBytes   = 500_000 // of the text, in UTF-8
	MaxNesting = syntax.MaxNesting
	MaxStates  = 2000   // with the inputs; an angle counts twice
	MaxDegree  = 120    // of the key "degree" and of any polynomial: the product of two still fits a Monomial
	MaxTerms   = 50_000 // of one expanded polynomial
	MaxDigits  = 100    // of one number as typed
	MaxScale   = 100    // coefficients lie within 10^±MaxScale, so that their products fit a float64
	MaxRepeats = 20_000 // the values of one index, and the statements that families expand to

	maxEffort  = 3600 // seconds
	maxTitle   = 200  // characters
	maxSteps   = 1000
	maxLifts   = 4000 // terms that are not polynomials
	maxCoupled = 64   // equations that share their highest derivatives
	maxPhases  = 8    // unrelated frequencies of a forcing
	maxOrder   = 9    // of a derivative

	// An exact number may grow to this many bits, and this many characters of π and roots.
	maxBits    = 8192
	maxSymbols = 1000
	// maxDepth bounds the recursion through brackets and definitions, which a browser's stack must hold.
	maxDepth = 4 * MaxNesting
	// maxWork bounds the whole evaluation. Its unit is about one product of small rationals.
	maxWork = 800_000
)
