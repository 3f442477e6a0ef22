// Package check turns a problem and a certificate into a claim. It states the inequalities of each
// argument for itself, from the exact problem, and knows nothing of how a certificate was found.
//
// A certificate need not be accurate. The checker bounds the residual of each identity in exact
// arithmetic, and either moves the functions by enough to cover it, or finds it within a margin.
//
// The arithmetic gives the same bits on every machine. Saved results are compared
// with it exactly, so its precisions and thresholds are part of their format.
//
// Read claim.go first, then questions.go and the other arguments of the table below.
package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// An Argument names the reasoning of a Step.
type Argument string

const (
	ByAbsorbingSet Argument = "absorbing set"
	ByExactBound   Argument = "exact bound"
	ByExactBarrier Argument = "exact barrier"
	ByLyapunov     Argument = "Lyapunov function"
	ByLinearPart   Argument = "linear part"
	ByDescent      Argument = "descent"
	ByChetaev      Argument = "Chetaev function"

	ByRelaxation Argument = ""          // the question's own outer program
	ByExtent     Argument = "extent"    // bounds that cut the domain
	ByMeasure    Argument = "measure"   // volumes, and a narrower box
	ByInner      Argument = "inner"     // a level set that no trajectory leaves
	ByTrap       Argument = "trap"      // a box or an ellipsoid that no trajectory leaves
	ByBarrier    Argument = "barrier"   // a level set that holds the start set
	ByCore       Argument = "core"      // an ellipsoid that converges to an equilibrium
	ByExclusion  Argument = "exclusion" // a level set that misses a basin
	ByChoice     Argument = "choice"    // a box, where the text has none
)

// arguments has each one's check, which adds to the chain what the step proves.
var arguments = map[Argument]func(*Chain, *Step) error{
	ByRelaxation: (*Chain).relaxation,

	ByAbsorbingSet: byExactIdentities((*exactProver).absorbingSet),
	ByExactBound:   byExactIdentities((*exactProver).exactBound),
	ByExactBarrier: byExactIdentities((*exactProver).exactBarrier),
	ByLyapunov:     byExactIdentities((*exactProver).lyapunov),
	ByLinearPart:   (*Chain).linearPart,
	ByDescent:      byExactIdentities((*exactProver).descent),
	ByChetaev:      byExactIdentities((*exactProver).chetaev),
	ByExtent:       (*Chain).extent,
	ByMeasure:      (*Chain).measure,
	ByInner:        (*Chain).inner,
	ByTrap:         (*Chain).trap,
	ByBarrier:      (*Chain).barrier,
	ByCore:         (*Chain).core,
	ByExclusion:    (*Chain).exclusion,
	ByChoice:       (*Chain).choose,
}

// maxParts is above the number of states of any problem, and so of its subsystems.
const maxParts, maxSteps, maxNumber = 4096, 1024, 400

// A Chain is what the steps of a certificate have proved so far. It is never changed once made.
type Chain struct {
	Claim
	// Domain is the problem with X cut down to a set that holds every trajectory that the question is about.
	Domain *model.Problem

	// Ranges hold each state on those trajectories, once a step has measured.
	Ranges []poly.Span
	// Core is at least zero on the core of a basin.
	Core *poly.Poly

	// For an attractor, trajectories from Forward stay in X, and those through backward always were in it.
	Forward, backward     []Set
	hasRing, missesUnsafe bool
	// isFixed says that Outer is of particular values of the parameters, and need not hold the trajectories of others.
	isFixed bool

	steps []Step
	meter meter
	// areBounded says that a step has shown every trajectory in question to be bounded.
	areBounded bool
}

// Begin returns the chain of no steps.
func Begin(p *model.Problem) *Chain { return &Chain{Claim: Claim{Problem: p}, Domain: p} }

// With returns the chain that has one more step. It is an error if the step is malformed, does not hold,
// or takes the cost of the whole check past about a minute or 1 GB.
func (c Chain) With(step Step) (*Chain, error) {
	argue := arguments[step.Argument]
	switch {
	case argue == nil:
		return nil, fmt.Errorf("the argument %q is unknown", step.Argument)
	case len(step.Parts) > maxParts || len(c.steps) >= maxSteps:
		return nil, fmt.Errorf("the certificate has more than the limit of %d parts or %d steps", maxParts, maxSteps)
	case slices.ContainsFunc(with(step.Values, step.Discount), func(text string) bool { return len(text) > maxNumber }):
		return nil, fmt.Errorf("a discount or a value is past the limit of %d characters", maxNumber)
	}
	c.steps, c.Steps = with(c.steps, step), with(c.Steps, Summary{Argument: step.Argument})
	c.meter.words = 0 // a step's memory is free once it is checked
	before := c.meter.steps
	if err := argue(&c, &step); err != nil || c.meter.err != nil {
		return nil, cmp.Or(c.meter.err, err)
	}
	c.summary().Bound, c.summary().Inner, c.summary().Work = c.Bound, c.Inner, c.meter.steps-before
	return &c, nil
}

// with appends to a list that other chains share.
func with[T any](list []T, more ...T) []T { return slices.Concat(list, more) }

// summary describes the step in hand.
func (c *Chain) summary() *Summary { return &c.Steps[len(c.Steps)-1] }

// Certificate returns the steps so far, of which there must be one.
func (c *Chain) Certificate() *Certificate { return &Certificate{Step: c.steps[0], Then: c.steps[1:]} }

// Check returns what a certificate proves about p.
func Check(p *model.Problem, certificate *Certificate) (*Claim, error) {
	if certificate == nil {
		return nil, errEmpty
	}
	chain := Begin(p)
	for i, step := range with([]Step{certificate.Step}, certificate.Then...) {
		var err error
		if chain, err = chain.With(step); err != nil && i > 0 {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		} else if err != nil {
			return nil, err
		}
	}
	if !chain.Answers() {
		return nil, errors.New("its steps give no bound and no verdict")
	}
	return &chain.Claim, nil
}

var (
	errEmpty     = errors.New("the certificate is empty")
	errUnbounded = errors.New("the set X is not shown to be bounded")
)

// proverFor checks a step's layout for a problem, whose X must be bounded.
func (c *Chain) proverFor(p *model.Problem, step *Step) (*prover, error) {
	if step.Basis != poly.Powers && step.Basis != poly.Chebyshev {
		return nil, fmt.Errorf("the basis %q is unknown", step.Basis)
	}
	r, err := region.Verify(p, step.Layout)
	if err != nil || !c.meter.work(float64(r.Work/4)) {
		return nil, cmp.Or(err, c.meter.err)
	}
	if !r.Bounded() {
		return nil, errUnbounded
	}
	if p == c.Problem && r.Enclosure != nil {
		c.Whole, c.WholeIsX = r.Enclosure.Volume.Float(), r.Enclosure.IsX
	}
	c.StartInX = c.StartInX || p == c.Problem && r.StartInX
	return newProver(p, r, step, c), nil
}

// argue checks a step that has one part, and gives no bound of its own.
func (c *Chain) argue(problem *model.Problem, step *Step, argument func(*prover)) (*prover, error) {
	if len(step.Parts) != 1 {
		return nil, errors.New("the step needs exactly one part")
	}
	p, err := c.proverFor(problem, step)
	if err != nil {
		return nil, err
	}
	p.prove(step.Parts[0], func(p *prover) bounds {
		argument(p)
		return bounds{}
	})
	return p, p.err
}

// byExactIdentities makes an argument of a function that states its inequalities.
func byExactIdentities(argue func(*exactProver)) func(*Chain, *Step) error {
	return func(c *Chain, step *Step) error { return c.argueExactly(step, argue) }
}
