package engine

import (
	"fmt"

	"corral/internal/model"
)

// claims says in plain words what the result claims.
func (n narrator) claims() []string {
	var claims []string
	if n.problem.Question.AsksForSet() {
		claims = []string{
			"The set holds " + n.members() + ".",
			fmt.Sprintf("Its %s is at most %s. All this holds for the larger set {w ≥ 1} too.", n.Measure, n.Digits(theoremDigits)),
		}
		if len(n.Parts) > 1 {
			claims = append(claims, fmt.Sprintf("The set is the intersection of %d sets, one for each subsystem, and the bound is the least of theirs.", len(n.Parts)))
		}
	} else {
		claims = []string{n.qualified(n.inequality())}
	}
	if values := n.parameterValues(); len(values) > 0 {
		return append(claims, "This is a claim about the system exactly as it was typed, with "+listed(values)+".")
	}
	return append(claims, "This is a claim about the system exactly as it was typed.")
}

// members describes the states that a set question asks for.
func (n narrator) members() string {
	driven := ""
	if len(n.region.Inputs) > 0 {
		driven = ", under some input,"
	}
	switch {
	case n.problem.Question == model.Invariant:
		return "every state whose trajectory" + driven + " stays in X for ever"
	case n.problem.Question == model.Attractor:
		return "every point on a trajectory that" + driven + " stays in X for all past and future time"
	case n.problem.Settings.Arrival == model.AnyTime:
		return "every state whose trajectory" + driven + " stays in X until it is in the target, at some time up to " + n.horizon()
	}
	return "every state whose trajectory" + driven + " stays in X up to " + n.horizon() + " and is in the target then"
}

// caveats says in plain words what the result does not claim.
func (n narrator) caveats() []string {
	var caveats []string
	add := func(applies bool, caveat string) {
		if applies {
			caveats = append(caveats, caveat)
		}
	}
	q := n.problem.Question
	isPeak := q == model.Max || q == model.Min
	add(n.Status == Numerical, "None of this is proved. It rests on a numerical solve with small residuals.")
	add(q.AsksForSet(), "Of a state inside the set, nothing is promised.")
	add(q.AsksForSet(), "The bound is an upper bound, and not the "+n.Measure+" of the set that is drawn or of the true one.")
	add(q == model.Attractor, "Nothing is said of an attractor that X cuts, or that lies outside X.")
	add(q == model.Attraction, "The set is not a basin of attraction: nothing is said of later times.")
	add(!q.AsksForSet(), "No trajectory need come near the bound.")
	add(isPeak && n.hasX(), "Nothing is said of a trajectory once it has left X, or of one that starts outside it.")
	add(isPeak && n.hasHorizon(), "Nothing is said of times past the horizon.")
	add(isMean(q), "Nothing is said of a mean over a finite time, or of whether any trajectory "+n.staying("stays")+".")
	add(len(n.problem.Parameters) > 0, "Nothing is said of other values of the parameters.")
	add(n.Estimates != nil, "The estimates come from simulation, and are no part of the theorem.")
	return caveats
}
