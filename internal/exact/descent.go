package exact

import (
	"corral/internal/check"
	"corral/internal/poly"
)

// Descent looks for a function of some degree that falls everywhere but in the set {core ≥ 0}.
func (s Search) Descent(core poly.Poly, degree int) *check.Step {
	const margin = -30 // the exponent of the least rate, beside the system's own
	p := s.program(core)
	v := s.function(p, degree, 0)
	p.nonnegative("positive", v, 0)
	least := known(poly.Constant(powerOfTwo(s.rate() + margin)))
	p.nonnegative("falls", s.lie(v).neg().minus(least), 0, where(core.Neg()), s.Problem.Inputs)
	if solution := p.prove(); solution != nil {
		return s.step(check.ByDescent, solution, map[string]form{"v": v})
	}
	return nil
}
