package engine

import (
	"encoding/json"
	"math"

	"corral/internal/check"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/search"
)

// conclude makes the result of a search.
func (j *job) conclude(outcome *search.Outcome, opinion *opinion) (*Result, error) {
	r := &Result{
		Format: Format, Status: Failed, Problem: j.Document.FullText(), Notices: j.Problem.Notices,
		Size: j.size(), Variables: variablesOf(j.Problem, j.Region.Layout), Solver: outcome.Solver, Times: outcome.Times,
	}
	r.Times.Build, r.Times.Total = r.Times.Build+j.times.Build, r.Times.Total+j.times.Build
	var err error
	switch {
	case outcome.Failure != nil:
		r.fail(outcome.Failure.Reason, outcome.Failure.Advice)
	case outcome.Claim.NoTrajectory:
		err = j.reportEmpty(r)
	default:
		r.Status = Proved
		r.adopt(outcome.Claim)
		if j.options.Draft == nil {
			r.Certificate, err = json.Marshal(outcome.Certificate)
		}
	}
	if err != nil {
		return nil, err
	}
	if r.Status != Failed && !j.options.SkipEstimates {
		r.Estimates = opinion.estimates(r)
	}
	r.Times.Estimates = opinion.finish()
	r.describe(j.Problem, j.Region)
	return r, nil
}

// reportEmpty answers a question about no trajectory at all.
func (j *job) reportEmpty(r *Result) error {
	if !isMean(j.Problem.Question) {
		return j.fault("start", "The start set is empty, or lies outside X.", "Check the signs and numbers of start, or widen X.")
	}
	r.NoTrajectory = true
	r.fail("Every trajectory leaves X, so any number would be a bound.", "Widen X, to hold an equilibrium or an attractor.")
	return nil
}

// observableSize is the largest coefficient of the observable in the frame.
func observableSize(r *region.Region) float64 { return largestCoefficient(r.Observable) }

func largestCoefficient(p poly.Poly) float64 {
	size := 0.0
	for _, term := range p.Terms() {
		size = max(size, math.Abs(term.Coefficient.Float()))
	}
	return size
}

// fail takes away all that could be mistaken for a bound.
func (r *Result) fail(reason, advice string) {
	r.Status, r.Reason, r.Advice = Failed, reason, advice
	r.Bound, r.Parts, r.Repair = nil, nil, 0
}

// adopt takes the bound, the functions and the residuals from the checker.
func (r *Result) adopt(claim *check.Claim) {
	r.Bound, r.Repair = claim.Bound, claim.Repair
	if claim.Relaxation == nil {
		return
	}
	verdict, basis := claim.Relaxation, claim.Relaxation.Basis
	r.Parts = make([]Part, len(verdict.Parts))
	for i, outcome := range verdict.Parts {
		part := &r.Parts[i]
		for _, f := range outcome.Functions {
			if f.Name == constantName {
				continue
			}
			exponents := make([][]int, len(f.Monomials))
			for k, m := range f.Monomials {
				exponents[k] = m.Exponents(len(r.Variables))
			}
			part.Functions = append(part.Functions, Function{f.Name, string(basis), exponents, f.Coefficients})
		}
		for _, residual := range outcome.Residuals {
			part.Residuals = append(part.Residuals, Residual{residual.Identity, residual.Norm})
		}
	}
}

// constantName is the certificate's function that is the bound itself.
const constantName = "c"
