package orbit

import (
	"cmp"
	"math"
	"slices"

	"corral/internal/model"
)

// Equilibria returns the points of X at which the system rests under a central input, as far as Newton's method
// finds them: from points spread over the frame and, where X reaches that far, from up to 10¹² radii away.
// Where they form a curve, it returns some of them. A system that depends on time has none.
func (s *System) Equilibria() [][]float64 { return s.equilibria(0) }

func (s *System) equilibria(choice int) [][]float64 {
	const (
		seeds, distant = 48, 72
		decades        = 12   // over which the distant seeds lie in turn
		budget         = 20e6 // multiplications for each kind of seed, after which a large system gets no more
		widened        = 3    // every other seed lies this far out, for where the frame is a guess
	)
	if s.dependsOnTime() {
		return nil
	}
	var found [][]float64
	n, spread, point := newton{to: s.States, isRelative: true}, newLattice(s.States), s.Origin()
	s.setInput(point, choice)
	add := func(mustBeIsolated bool) {
		isKnown := func(other []float64) bool { return s.areOneRoot(&n, point, other) }
		if s.findRest(&n, point) && !slices.ContainsFunc(found, isKnown) && (!mustBeIsolated || s.Isolated(point)) {
			found = append(found, slices.Clone(point))
		}
	}
	for k := 0; k < seeds && n.work < budget; k++ {
		if k > 0 {
			s.draw(point, spread)
		}
		if k%2 == 0 {
			s.moveOut(point, widened)
		}
		add(false)
	}
	for k, began := 0, n.work; k < distant && n.work-began < budget && !s.isPeriodic(); k++ {
		// A distant point on a curve of equilibria tells only where its seed was.
		if s.draw(point, spread); s.moveOut(point, widened*math.Pow10(1+k%decades)) {
			add(true)
		}
	}
	s.work += n.work
	return found
}

// areOneRoot reports whether two computed equilibria are the same. A multiple root is found only to a few digits,
// and the system then seems to rest between them too.
func (s *System) areOneRoot(n *newton, a, b []float64) bool {
	const same, near, between = 1e-4, 0.05, 0.37
	apart := relativeDistance(a, b)
	if apart < same || apart > near {
		return apart < same
	}
	point := slices.Clone(a)
	for i := range s.States {
		point[i] += between * (b[i] - a[i])
	}
	before := slices.Clone(point)
	return s.findRest(n, point) && slices.Equal(point, before)
}

// isPeriodic reports whether a lifted term repeats, and so may have equilibria at every distance.
func (s *System) isPeriodic() bool {
	return slices.ContainsFunc(s.Problem.Variables, func(v model.Variable) bool {
		return v.Lift != nil && slices.Contains([]string{"sin", "cos", "tan"}, v.Lift.Function)
	})
}

// moveOut multiplies a point's states, or else their sizes, by a factor if X holds the result. Angles stay as they are.
func (s *System) moveOut(point []float64, factor float64) bool {
	for _, turn := range []func(float64) float64{func(y float64) float64 { return y }, math.Abs} {
		far := slices.Clone(point)
		for i := range s.States {
			if s.Problem.Variables[i].Role == model.State {
				far[i] = factor * turn(far[i])
			}
		}
		if s.X.Contains(far) {
			copy(point, far)
			return true
		}
	}
	return false
}

// RestNear moves a point to an equilibrium in X by Newton's method, and reports whether it reached one.
func (s *System) RestNear(point []float64) bool {
	return !s.dependsOnTime() && s.findRest(&newton{to: s.States, isRelative: true}, point)
}

// findRest measures each rate against the size of its own terms, which is what its rounding error goes by.
func (s *System) findRest(n *newton, point []float64) bool {
	rate, sizes := make([]float64, s.States), make([]float64, s.States)
	return n.solve(point, func() {
		s.field.sizes(sizes, point)
		s.Field(rate, point)
		for i, r := range rate {
			if s.Problem.IsMap {
				r, sizes[i] = r-point[i], sizes[i]+max(1, math.Abs(point[i]))
			}
			weight := 1 / cmp.Or(sizes[i], 1)
			row := n.add(weight * r)
			s.field.gradient(row, i, point)
			if s.Problem.IsMap {
				row[i]--
			}
			for j := range row {
				row[j] *= weight
			}
		}
		s.X.equations(n, point)
	}) && largest(point) < farthestRest && s.X.Contains(point) && !n.isAsymptote(point)
}

// Isolated reports whether an equilibrium seems to have no others beside it, as one on a curve of them has.
func (s *System) Isolated(equilibrium []float64) bool {
	const probes, offset = 2, 5e-3
	n, spread := newton{to: s.States, isRelative: true}, newLattice(s.States)
	for range probes {
		point := slices.Clone(equilibrium)
		for i, d := range spread.next() {
			point[i] += offset * d * max(1, math.Abs(point[i]))
		}
		if !s.findRest(&n, point) {
			continue
		}
		// Newton's method stops short of a multiple root too, but no further from it when it starts further out.
		far := slices.Clone(point)
		for i := range s.States {
			far[i] += 10 * (point[i] - equilibrium[i])
		}
		moved := relativeDistance(point, equilibrium)
		if moved > offset/50 && moved < 10*offset && s.findRest(&n, far) {
			if further := relativeDistance(far, equilibrium); further > 5*moved && further < 20*moved {
				return false
			}
		}
	}
	return true
}

// farthestRest, in radii of the frame, keeps out the points where only rounding makes the field zero.
const farthestRest = 1e12

func (s *System) dependsOnTime() bool {
	return slices.ContainsFunc(s.field.products, func(p product) bool { return int(p.variable) == s.clock })
}

// Attracts reports whether trajectories that start near an equilibrium seem to return to it.
func (s *System) Attracts(equilibrium []float64) bool {
	const probes, offset = 4, 1e-3
	clock := s.clock
	s.clock = -1 // look past the horizon
	defer func() { s.clock = clock }()
	spread := newLattice(s.States)
	for probe := range probes {
		start, direction := slices.Clone(equilibrium), spread.point
		if probe%2 == 0 {
			direction = spread.next()
		}
		for i, d := range direction {
			start[i] += float64(1-2*(probe%2)) * offset * max(1, math.Abs(start[i])) * d / largest(direction)
		}
		n := newton{to: s.States}
		n.solve(start, func() { s.X.equations(&n, start) })
		first, last := distance(start, equilibrium), 0.0
		course := Course{PastX: true, Strategy: Strategy(len(lookaheads)), Steps: 400, Tolerance: 1e-9, Spacing: 1}
		s.Follow(start, course, func(_ float64, point []float64) bool {
			last = distance(point, equilibrium)
			return last >= first/100 && last < 100*first
		})
		if last > first/10 {
			return false
		}
	}
	return true
}
