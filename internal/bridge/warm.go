package bridge

import (
	"io"
	"time"

	"corral/engine"
)

func init() { handle("warm", warm) }

// exercise has blocks large enough for the solver's tiled kernels, and takes a few tenths of a second.
const exercise = `a' = b - a^3
b' = c - a + a b c
c' = a^2 - b - c
a, b, c in [-1, 1]
degree: 10
`

// warm solves a problem that nobody asked for. A browser optimises code only once it has run for a
// while, and the workers of a page share that code, so the visitor's own problem meets it ready.
func warm(call *Call, _ struct{}) (any, error) {
	r := &reporter{call: call, reported: time.Now()}
	result, err := engine.Solve([]byte(exercise), engine.Options{Progress: r.step})
	if err != nil {
		return nil, err
	}
	return nil, result.Write(io.Discard)
}
