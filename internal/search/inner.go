package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"corral/internal/check"
	"corral/internal/exact"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/relax"
)

// A sink is where some trajectories end: an equilibrium, or a ball round a cycle or a strange attractor.
type sink struct {
	centre []float64
	radius float64
}

// infinity is the sink of trajectories that leave X. Its weight is s = rate.
var infinity = &sink{}

// weight sets s = rate·(|y − centre|² − radius²) − a little, in the variables y of a frame. It is negative on the sink,
// and positive farther out, where a boundary that repels needs it so. With no sink, s = −rate.
func (j *job) weight(step *check.Step, s *sink, frame []region.Axis, rate float64) {
	if s == nil {
		if step.Lambda = -rate; j.Problem.IsMap {
			step.Lambda = math.Expm1(-rate / 2)
		}
		return
	}
	if s == infinity {
		step.Lambda = rate
		return
	}
	const little = 0.01
	t, root, stretch := newTransfer(j.frame, frame), math.Sqrt(rate), 0.0
	for i, y := range t.to(nil, s.centre)[:len(j.Problem.Dynamics)] {
		squares := check.Squares{Monomials: check.Monomials{poly.One, poly.Power(i, 1)},
			Factor: [][]float64{{-root * y, root}}}
		if math.Abs(y) < 1e-6 {
			squares = check.Squares{Monomials: squares.Monomials[1:], Factor: [][]float64{{root}}}
		}
		step.Weight, stretch = append(step.Weight, squares), max(stretch, t.stretch[i])
	}
	if j.Problem.Question != model.Basin || step.Argument != check.ByInner {
		step.Lambda = -rate * (little + math.Pow(stretch*s.radius, 2))
	}
	if j.Problem.IsMap {
		step.Lambda = max(step.Lambda, -1)
	}
}

// sinksOf groups the ends of trajectories: at each equilibrium that some reach, and all others together.
func (j *job) sinksOf(ends [][]float64) (sinks []*sink) {
	const near, mostSinks = 0.05, 4
	for _, rest := range j.system.Equilibria() {
		count := len(ends)
		if ends = slices.DeleteFunc(ends, func(end []float64) bool {
			return j.distance(end, rest) < near
		}); len(ends) < count {
			sinks = append(sinks, &sink{centre: rest})
		}
	}
	if hull := j.hullOf(ends); hull != nil {
		s := &sink{centre: j.system.Origin()}
		for i, r := range hull {
			if !j.isSymmetric[i] {
				s.centre[i] = (r[0] + r[1]) / 2
			}
		}
		for _, end := range ends {
			s.radius = max(s.radius, j.distance(end, s.centre))
		}
		sinks = append(sinks, s)
	}
	return sinks[:min(len(sinks), mostSinks)]
}

// nearest returns the sink that a trajectory with this end has reached.
func (j *job) nearest(sinks []*sink, end []float64) *sink {
	return slices.MinFunc(sinks, func(a, b *sink) int {
		return cmp.Compare(max(j.distance(end, a.centre), a.radius), max(j.distance(end, b.centre), b.radius))
	})
}

func (j *job) distance(a, b []float64) float64 {
	n := len(j.Problem.Dynamics)
	return floats.Distance(a[:n], b[:n], 2)
}

// innerLadders returns a ladder for each sink, whose set is pressed over the particles that end there, and one for all.
func (c *cloud) innerLadders() (ladders []*ladder) {
	isMember := func(p particle) bool { return p.fails == 0 }
	ends := c.endsOf(isMember)
	switch q := c.Problem.Question; {
	case q == model.Basin:
		return []*ladder{c.innerLadder(&sink{centre: c.equilibrium}, false, isMember)}
	case ends == nil:
		return nil
	case q == model.Attraction:
		return []*ladder{c.innerLadder(nil, false, isMember)}
	case q == model.Attractor:
		return c.attractorLadders()
	}
	sinks := c.sinksOf(ends)
	for _, s := range sinks {
		endsThere := func(p particle) bool { return isMember(p) && c.nearest(sinks, p.end) == s }
		ladders = append(ladders, c.innerLadder(s, false, endsThere))
	}
	return append(ladders, c.innerLadder(nil, false, isMember))
}

// attractorLadders seeks one set whose trajectories stay in X, and then sets whose trajectories have always been there.
func (c *cloud) attractorLadders() (ladders []*ladder) {
	isMember := func(p particle) bool { return p.fails == 0 }
	var ends [][]float64
	for _, p := range c.all {
		if isMember(p) && len(ends) < 50 {
			if _, end := c.follow(c.trials[1], p.point); end != nil {
				ends = append(ends, end)
			}
		}
	}
	for _, s := range c.sinksOf(ends) {
		ladders = append(ladders, c.innerLadder(s, true, isMember))
	}
	if c.chain.Inner != nil {
		return ladders // X itself is a trap
	}
	// Until there is a forward set the claim has no inner one, so this ladder judges its own.
	forward, covered := c.innerLadder(nil, false, isMember), func([]float64) bool { return false }
	isLeft := func(p particle) bool { return isMember(p) && !covered(p.point) }
	forward.gap = func() float64 {
		covered = c.inUnion(c.chain.Forward)
		return 2 * c.gap(isLeft)
	}
	forward.gain = func(chain *check.Chain) float64 {
		covers := c.inUnion(chain.Forward)
		return c.share(func(p particle) bool { return isLeft(p) && covers(p.point) }) / c.share(isLeft)
	}
	for _, l := range ladders {
		gap := l.gap
		l.gap = func() float64 { return gap() * float64(min(1, len(c.chain.Forward))) }
	}
	return append(ladders, forward)
}

// innerBox is where inner sets are sought: a little more than the set, so that its sides cut nothing off.
func (c *cloud) innerBox() box {
	b := c.provedBox().widened(0.1, 0)
	if hull := c.hullOf(c.members()); hull != nil {
		return b.meet(hull.widened(0.4, 0.01))
	}
	return b
}

func (c *cloud) innerLadder(s *sink, backward bool, passes func(particle) bool) *ladder {
	return &ladder{
		isAlone: s != nil, degree: c.firstDegree(), setting: 0,
		gap: func() float64 { return c.gap(passes) },
		gain: func(chain *check.Chain) float64 {
			inInner := c.inUnion(chain.InnerSets)
			return c.share(func(p particle) bool { return inInner(p.point) }) / c.share(passes)
		},
		task: func(degree int, setting float64) *task {
			step := check.Step{Argument: check.ByInner, Backward: backward}
			if s != nil {
				step.Within = c.within(c.fittable(c.innerBox(), s.centre, degree))
			} else if c.Problem.Question != model.Attraction {
				step.Within = c.within(c.innerBox())
			}
			p, err := step.Within.Of(c.chain.Problem)
			if err != nil {
				return nil
			}
			if backward {
				p = check.Reversed(p)
			}
			return c.sampledTask(p, degree, passes, s, func(frame []region.Axis) relax.Aim {
				rate := c.rate * math.Pow(3, setting)
				if s == nil {
					rate /= 3
				}
				if c.weight(&step, s, frame, rate); c.Region.Time >= 0 && !c.Problem.IsMap {
					step.Lambda = (setting - 1) * 2 / c.system.Horizon
				}
				return relax.Aim{Step: step, Core: c.chain.Core, ForEach: c.trials[0].values != nil}
			})
		},
	}
}

// firstIntegrals returns the simplest conserved quantities.
func (j *job) firstIntegrals() []poly.Poly {
	const most, highestDegree = 3, 6
	degree := highestDegree
	if len(j.Problem.Dynamics) > 4 {
		degree = 2
	}
	integrals := exact.FirstIntegrals(j.Problem, degree)
	integrals = integrals[:min(most, len(integrals))]
	for k, h := range integrals {
		// Far from the origin, a level would otherwise lose its digits to a constant.
		integrals[k] = h.Minus(poly.Constant(check.InFrame(h, j.frame).Coefficient(poly.One)))
	}
	return integrals
}

// signedIntegrals returns each of the simplest conserved quantities, and its negative.
func (j *job) signedIntegrals() (signed []poly.Poly) {
	for _, h := range j.firstIntegrals() {
		signed = append(signed, h, h.Neg())
	}
	return signed
}

// levelSet returns the chain with the best level of a conserved quantity as a step's fence, or nil.
func (j *job) levelSet(h poly.Poly, p *model.Problem, step check.Step) *check.Chain {
	step.Polynomials = []string{h.Text(p.Names())}
	t := newTask(p, relax.Aim{Step: step, Polynomial: &h}, h.Degree()+2+h.Degree()%2)
	if t == nil || !j.affords([]*task{t}) {
		return nil
	}
	return j.attempt([]*task{t})[0]
}

// conservedInner takes the widest level sets of the conserved quantities that meet no exit.
func (j *job) conservedInner() {
	p := j.chain.Problem
	if p.Question != model.Invariant && p.Question != model.Attractor {
		return
	}
	for _, h := range j.signedIntegrals() {
		j.takeIfWider(j.levelSet(h, p, check.Step{Argument: check.ByInner}), p.Question == model.Attractor)
		if p.Question == model.Attractor {
			j.takeIfWider(j.levelSet(h, check.Reversed(p), check.Step{Argument: check.ByInner, Backward: true}), false)
		}
	}
}

// takeIfWider adopts a chain whose inner sets measure more, or that is needed for one to come.
func (j *job) takeIfWider(chain *check.Chain, isNeeded bool) {
	if chain == nil {
		return
	}
	before := j.chain
	if j.chain = chain; isNeeded {
		return
	}
	if j.measure(); *j.chain.Inner <= *cmp.Or(before.Inner, new(0.0)) {
		j.chain = before
	}
	j.publish()
}
