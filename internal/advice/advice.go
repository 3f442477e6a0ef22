// Package advice says what to try where a proved answer is weak. It suggests nothing that would be refused.
package advice

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/result"
	"corral/sdp"
)

// A Run is a solve that proved something.
type Run struct {
	*check.Claim
	Result  *result.Result // with its records
	Region  *region.Region
	Stopped bool
	// Affords reports whether the problem can be solved with one "key=value" changed.
	Affords func(set string) bool
}

const (
	slightGain = narrate.SlightGain
	noBetter   = "The bound is no better than X itself gives. "
)

// Advice is "" for an answer that is good, or that nothing is known to improve.
func (r Run) Advice() string {
	solver := r.Result.Solver
	switch {
	case r.Stopped || solver.Status == string(sdp.Stopped):
		return "The solve was stopped early. Let it finish for a better bound."
	case r.Bound == nil || r.Problem.Question.Traits().Answer == model.AVerdict:
		return ""
	case solver.Degree > 0 && r.Problem.Settings.Effort == 0:
		return fmt.Sprintf("Rounding stalled the solver at degree %d, so the bound comes from degree %d. %s",
			r.Result.Size.Degree, solver.Degree, r.steady())
	case r.isExact():
		return ""
	case r.Problem.Settings.Effort > 0:
		return r.afterSearch()
	case solver.Status == string(sdp.Failed):
		return "Rounding stalled the solver far from the optimum. The bound holds. " + r.steady()
	case r.isTrivial() && r.seemsAllOfX():
		return noBetter + stayed
	case r.isTrivial():
		return noBetter + r.strengthen()
	case r.hasWideGap():
		return "The bound is far from the best that a search found. " + r.strengthen()
	case r.hasCostlyRepair():
		return "Much of the bound pays for rounding. " + r.steady()
	}
	return ""
}

const stayed = "The sampled trajectories did what is asked for as long as they were followed, so try a wider X."

func (r Run) afterSearch() string {
	const wide, more = 0.2, 4
	try := fmt.Sprintf("Try effort: %s.", decimal.Near(more*r.Problem.Settings.Effort, 2))
	if r.Problem.Stated("degree") {
		try = "Try it with no degree stated."
	}
	switch {
	case r.isTrivial() && r.seemsAllOfX():
		return noBetter + stayed
	case r.isTrivial():
		return noBetter + try
	case r.hasWideGap():
		return "The bound is far from the best that a search found. " + try
	case r.Inner != nil && *r.Inner > 0 && *r.Inner < (1-wide)**r.Bound:
		return "The two sets are far apart. " + try
	}
	return ""
}

// isExact reports whether a proof from the other side, or a trajectory, meets the bound.
func (r Run) isExact() bool {
	const near = 1e-3
	if e := r.Result.Estimates; e != nil && e.Best != nil {
		return e.Best.Gap <= near*max(math.Abs(*r.Bound), near*r.observableSize())
	}
	return r.Verdict == check.Invariant && r.Problem.Question == model.Invariant ||
		r.Inner != nil && *r.Inner >= (1-near)**r.Bound
}

// hasCostlyRepair reports whether the repair shows in the first digits of a bound that is not about zero.
func (r Run) hasCostlyRepair() bool {
	const costlyRepair = 0.01
	if r.Problem.Question.AsksForSet() {
		return r.Repair > costlyRepair**r.Bound && r.Repair > slightGain*r.Whole
	}
	return r.Repair > costlyRepair*math.Abs(*r.Bound) && r.Repair > slightGain/1000*r.observableSize()
}

// steady suggests how to make a program less sensitive to rounding.
func (r Run) steady() string {
	if discount := r.fittingDiscount(); discount != "" {
		return discount
	}
	return "An X that fits the dynamics more closely may give a better one."
}

// fittingDiscount suggests a discount where that of a flow is far from its rates, and is otherwise empty.
func (r Run) fittingDiscount() string {
	const mostRatio, leastRatio = 10, 1e-6
	if r.Problem.IsMap || !r.Problem.Question.Traits().Discounted {
		return ""
	}
	rate := 0.0
	for _, f := range r.Region.Dynamics {
		rate = max(rate, largestCoefficient(f))
	}
	if ratio := r.Problem.Settings.Discount.Float() / rate; rate == 0 || leastRatio < ratio && ratio < mostRatio {
		return ""
	}
	return "The discount is a rate, and is far from those of this system: try discount: " + decimal.Near(rate/10, 1) +
		"."
}

// observableSize is the largest coefficient of the observable in the frame.
func (r Run) observableSize() float64 { return largestCoefficient(r.Region.Observable) }

func largestCoefficient(p poly.Poly) float64 {
	size := 0.0
	for _, term := range p.Terms() {
		size = max(size, math.Abs(term.Coefficient.Float()))
	}
	return size
}

func (r Run) hasWideGap() bool {
	const wide = 0.25 // of the observable's size on X
	e := r.Result.Estimates
	return e != nil && e.Best != nil && e.Best.Gap > wide*r.observableSize()
}

func (r Run) isTrivial() bool {
	e, isSet := r.Result.Estimates, r.Problem.Question.AsksForSet()
	if isSet && r.WholeIsX || e == nil || e.Trivial == nil {
		return isSet && r.Whole > 0 && *r.Bound >= r.Whole*(1-slightGain)
	}
	gain := r.Problem.Question.Sense() * (*e.Trivial - *r.Bound)
	return gain <= slightGain*max(math.Abs(*e.Trivial), slightGain*r.observableSize())
}

// seemsAllOfX reports whether nearly every sampled state seemed to be in the set. A slow escape looks the same.
func (r Run) seemsAllOfX() bool {
	const near = 0.01
	e := r.Result.Estimates
	return e != nil && e.Volumes != nil && e.Volumes.True != nil && *e.Volumes.True >= (1-near)**e.Trivial
}

// strengthen suggests the next stronger relaxations that can be afforded, and the search.
func (r Run) strengthen() string {
	if discount := r.fittingDiscount(); discount != "" {
		return discount
	}
	p, settings := r.Problem, r.Problem.Settings
	var steps []string
	switch settings.Sparsity {
	case model.Term:
		steps = []string{fmt.Sprintf("steps=%d, %d", settings.Steps[0]+1, settings.Steps[1])}
	case model.Cliques, model.Subsystems:
		steps = []string{"sparsity=symmetry"}
	}
	steps = append(steps, fmt.Sprint("degree=", settings.Degree+max(2, settings.Degree/4*2)))
	steps = slices.DeleteFunc(steps, func(set string) bool { return !r.Affords(set) })
	advice := "Remove the degree, and Corral searches for a better one."
	if !p.Stated("degree") || p.Stated("effort") {
		advice = "With effort: 5, Corral searches for a better one."
	}
	if len(steps) > 0 {
		advice = "Try " + strings.ReplaceAll(strings.Join(steps, " or "), "=", ": ") + ". " + advice
	}
	if p.Question.Traits().Answer == model.AnExtreme && settings.Horizon.IsZero() && !p.IsStatic && !p.OverAttractor {
		advice += " A horizon may help too: without one, this bound also covers orbits in X that cannot be reached."
	}
	return advice
}

// Warnings say what simulation saw that a reader of the claim may not expect.
func (r Run) Warnings() []string {
	if e := r.Result.Estimates; e != nil && e.Volumes != nil && e.Volumes.Leaving > 0 && !r.Global {
		return []string{fmt.Sprintf("About %s%% of the sampled trajectories leave X. "+
			"If X cuts an attractor, the set may miss it: widen X to be sure.", decimal.Near(100*e.Volumes.Leaving, 2))}
	}
	return nil
}
