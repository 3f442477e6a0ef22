package engine

import (
	"fmt"
	"math"

	"corral/internal/decimal"
	"corral/internal/model"
	"corral/sdp"
)

func (n narrator) whyNotProved() string {
	if n.Status == Proved {
		return ""
	}
	return "There is no proof, because X is not bounded: far from the origin, the solver's small residuals could outweigh the certificate."
}

// advice says what to try where a bound has no proof, or says no more than X does.
func (n narrator) advice() string {
	switch {
	case n.Status == Numerical:
		return n.retreat() + "For a proof, add a box or a ball as X. The claim then holds while a trajectory stays in it."
	case n.Solver.Status == string(sdp.Stopped):
		return "The solve was stopped early. Let it finish for a better bound."
	case n.Solver.Degree > 0:
		return n.retreat() + n.steady()
	case n.Solver.Status == string(sdp.Failed):
		return "Rounding stalled the solver far from the optimum. The bound holds. " + n.steady()
	case n.isTrivial() && n.isAttained():
		return "The bound is no better than X itself gives, and simulation suggests that no better one is true. Try another X."
	case n.isTrivial():
		return "The bound is no better than X itself gives. " + n.strengthen()
	case n.hasWideGap():
		return "The bound is far from the best trajectory found. " + n.strengthen()
	case n.hasCostlyRepair():
		return "Much of the bound pays for rounding. " + n.steady()
	}
	return ""
}

// retreat says so if the bound comes from a lower degree than was asked for.
func (n narrator) retreat() string {
	if n.Solver.Degree == 0 {
		return ""
	}
	return fmt.Sprintf("Rounding stalled the solver at degree %d, so the bound comes from degree %d. ", n.Size.Degree, n.Solver.Degree)
}

// hasCostlyRepair reports whether the repair shows in the first digits of a bound that is not about zero.
func (n narrator) hasCostlyRepair() bool {
	const costlyRepair = 0.01
	if n.problem.Question.AsksForSet() {
		return n.Repair > costlyRepair**n.Bound && n.Repair > slightGain*n.Whole
	}
	return n.Repair > costlyRepair*math.Abs(*n.Bound) && n.Repair > slightGain/1000*observableSize(n.region)
}

// steady suggests how to make a program less sensitive to rounding.
func (n narrator) steady() string {
	if discount := n.fittingDiscount(); discount != "" {
		return discount
	}
	return "An X that fits the dynamics more closely may give a better one."
}

// fittingDiscount suggests a discount where that of a flow is far from its rates, and is otherwise empty.
func (n narrator) fittingDiscount() string {
	const mostRatio, leastRatio = 10, 1e-6
	if q := n.problem.Question; n.problem.IsMap || q != model.Invariant && q != model.Attractor {
		return ""
	}
	rate := 0.0
	for _, f := range n.region.Dynamics {
		rate = max(rate, largestCoefficient(f))
	}
	if ratio := n.problem.Settings.Discount.Float() / rate; rate == 0 || leastRatio < ratio && ratio < mostRatio {
		return ""
	}
	return "The discount is a rate, and is far from those of this system: try discount: " + decimal.Near(rate/10, 1) + "."
}

func (n narrator) hasWideGap() bool {
	const wide = 0.25 // of the observable's size on X
	e := n.Estimates
	return e != nil && e.Best != nil && e.Best.Gap > wide*observableSize(n.region)
}

func (n narrator) isTrivial() bool {
	if n.problem.Question.AsksForSet() && n.region.Enclosure.IsX {
		return n.fillsEnclosure()
	}
	if n.Estimates == nil || n.Estimates.Trivial == nil {
		return n.problem.Question.AsksForSet() && n.fillsEnclosure()
	}
	trivial := *n.Estimates.Trivial
	return sense(n.problem.Question)*(trivial-*n.Bound) <= slightGain*max(math.Abs(trivial), slightGain*observableSize(n.region))
}

// isAttained reports whether simulation comes as near to the trivial bound as it can tell.
func (n narrator) isAttained() bool {
	const near = 0.01
	switch e := n.Estimates; {
	case e == nil || e.Trivial == nil:
		return false
	case e.Best != nil:
		return math.Abs(e.Best.Value-*e.Trivial) <= near*max(math.Abs(*e.Trivial), near*observableSize(n.region))
	default:
		return e.Volumes != nil && e.Volumes.True != nil && *e.Volumes.True >= (1-near)**e.Trivial
	}
}

// strengthen suggests the next stronger relaxation.
func (n narrator) strengthen() string {
	p, settings := n.problem, n.problem.Settings
	higher := fmt.Sprint("degree: ", settings.Degree+max(2, settings.Degree/4*2))
	switch {
	case n.fittingDiscount() != "":
		return n.fittingDiscount()
	case settings.Sparsity == model.Term:
		return fmt.Sprintf("Try steps: %d, %d, or %s.", settings.Steps[0]+1, settings.Steps[1], higher)
	case settings.Sparsity == model.Cliques || settings.Sparsity == model.Subsystems:
		return "Try " + higher + ", or sparsity: symmetry."
	case (p.Question == model.Max || p.Question == model.Min) && settings.Horizon.IsZero():
		return "Try " + higher + ", a horizon, or a smaller X: with no horizon, the bound also covers equilibria and closed orbits in X that cannot be reached."
	case p.Question == model.Invariant || p.Question == model.Attractor:
		return "Try " + higher + ", or another discount."
	}
	return "Try " + higher + "."
}

func (n narrator) warnings() []string {
	if e := n.Estimates; e != nil && e.Volumes != nil && e.Volumes.Leaving > 0 {
		return []string{fmt.Sprintf("About %s%% of the sampled trajectories leave X. If X cuts an attractor, the set may miss it: widen X to be sure.",
			decimal.Near(100*e.Volumes.Leaving, 2))}
	}
	return nil
}
