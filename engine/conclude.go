package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"corral/engine/proof"
	"corral/internal/decimal"
	"corral/internal/orbit"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/sdp"
)

// With no proof, a bound is given only where the solve is at least this accurate.
const (
	// numericalGap bounds the solver's relative gap. It is looser than the residuals, on which alone the claim rests.
	numericalGap = 1e-4
	// numericalResidual bounds the solver's relative residuals, and that of each identity as the checker states it.
	numericalResidual = 1e-6
	// numericalOvershoot is the share by which a simulated trajectory may pass the bound, which is then raised to it.
	numericalOvershoot = numericalGap
	// runaway is the multiple of its size in the frame at which an observable is taken to grow without end.
	runaway = 1e6
)

// conclude checks what the solves left, and makes the result.
func (j *job) conclude(kept *run, opinion *opinion) (*Result, error) {
	r := &Result{
		Format: Format, Status: Failed, Problem: j.Document.FullText(), Notices: j.Problem.Notices,
		Size: j.size(), Variables: variablesOf(j.Problem, j.Region.Layout), Solver: summarise(kept.attempts),
	}
	if kept.plan != j.Plan {
		r.Solver.Degree = kept.plan.Degree
	}
	var err error
	timed(&j.times.Proof, func() { err = j.judge(r, kept) })
	if err != nil {
		return nil, err
	}
	j.times.Total = j.elapsed()
	if !j.Region.Bounded() {
		j.crossExamine(r, opinion.wait().best)
	}
	if r.Status != Failed && !j.options.SkipEstimates {
		r.Estimates = opinion.estimates(r)
	}
	r.Times = j.times
	r.Times.Estimates = opinion.finish()
	r.describe(j.Problem, j.Region)
	return r, nil
}

// summarise adds up the iterations, and takes the worst of all else.
func summarise(attempts []attempt) Solver {
	s := Solver{Status: string(sdp.Optimal)}
	for _, a := range attempts {
		if a.status != sdp.Optimal {
			s.Status = string(a.status)
		}
		s.Iterations += a.iterations
		s.Gap = max(s.Gap, math.Abs(finite(a.progress.Gap)))
		s.PrimalResidual = max(s.PrimalResidual, math.Abs(finite(a.progress.PrimalResidual)))
		s.DualResidual = max(s.DualResidual, math.Abs(finite(a.progress.DualResidual)))
	}
	return s
}

// judge runs the checker, and gives the result its status.
func (j *job) judge(r *Result, kept *run) error {
	certificate := kept.certificate()
	verdict, err := proof.Check(j.Problem, certificate)
	status := sdp.Status(r.Solver.Status)
	switch {
	case status == sdp.DualInfeasible && !j.Region.Bounded() || err == nil && verdict.NoTrajectory:
		return j.reportEmpty(r)
	case !j.Region.Bounded() && (err != nil || !isAccurate(r.Solver, verdict)):
		r.fail(j.whyUnconverged(status))
	case err != nil:
		r.fail("The checker did not accept the solver's certificate: "+err.Error()+".", "Try a lower degree.")
	case status == sdp.DualInfeasible:
		r.fail("The solver found the bound to fall without end, and the checker could not confirm it.", "Try another degree.")
	case verdict.Proved:
		r.Status = Proved
		r.adopt(verdict, certificate.Basis)
		if j.options.Draft == nil {
			r.Certificate, err = json.Marshal(certificate)
		}
		return err
	default:
		r.Status = Numerical
		r.adopt(verdict, certificate.Basis)
	}
	return nil
}

func isAccurate(s Solver, verdict *proof.Verdict) bool {
	for _, residual := range verdict.Parts[0].Residuals {
		if !(residual.Relative <= numericalResidual) {
			return false
		}
	}
	converged := slices.Contains([]sdp.Status{sdp.Optimal, sdp.Inaccurate, imported}, sdp.Status(s.Status))
	return converged && s.Gap <= numericalGap && max(s.PrimalResidual, s.DualResidual) <= numericalResidual
}

const addBounds = "Add a box or a ball as X, on which a certificate always exists"

func (j *job) whyUnconverged(status sdp.Status) (reason, advice string) {
	switch status {
	case sdp.Stopped:
		return "The solve was stopped before it converged, and with no bounded X its iterates bound nothing.", "Let it finish. Or add a box or a ball as X."
	case sdp.PrimalInfeasible:
		return fmt.Sprintf("No certificate exists at degree %d.", j.Plan.Degree), addBounds + ", or try a higher degree."
	}
	return fmt.Sprintf("The solver found no accurate certificate at degree %d. With no bounded X there may be none.", j.Plan.Degree),
		addBounds + ", or try another degree."
}

// reportEmpty answers a question about no trajectory at all.
func (j *job) reportEmpty(r *Result) error {
	if !isMean(j.Problem.Question) {
		return j.fault("start", "The start set is empty, or lies outside X.", "Check the signs and numbers of start, or widen X.")
	}
	r.NoTrajectory = true
	if j.Region.Bounded() {
		r.fail("Every trajectory leaves X, so any number would be a bound.", "Widen X, to hold an equilibrium or an attractor.")
	} else {
		r.fail("The solver found the bound to fall without end, as it does where no trajectory stays bounded.", "Check the signs of the equations.")
	}
	return nil
}

// crossExamine holds a claim that has no proof against the best simulated trajectory.
func (j *job) crossExamine(r *Result, best *orbit.Best) {
	switch {
	case best == nil:
	case r.NoTrajectory && best.Time == 0:
		r.NoTrajectory = false
		r.fail(j.whyUnconverged(sdp.Failed))
	case r.Status == Failed && !isMean(j.Problem.Question) && math.Abs(best.Value) > runaway*observableSize(j.Region):
		r.fail(fmt.Sprintf("There seems to be no bound: a simulated trajectory reaches %s.", decimal.Near(best.Value, 2)),
			"Add a box or a ball as X, or a short horizon.")
	case r.Status == Numerical:
		direction := sense(j.Problem.Question)
		reached := best.Value - direction*best.Doubt
		overshoot := direction * (reached - *r.Bound)
		if overshoot > numericalOvershoot*max(math.Abs(*r.Bound), observableSize(j.Region)) {
			r.fail(fmt.Sprintf("The solver's answer is wrong: a simulated trajectory passes it, and reaches %s. With no bounded X there may be no certificate.",
				decimal.Near(best.Value, 5)), addBounds+".")
		} else if overshoot > 0 {
			r.Bound = &reached
		}
	}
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
func (r *Result) adopt(verdict *proof.Verdict, basis poly.Basis) {
	r.Bound, r.Repair = new(verdict.Bound), math.Abs(verdict.Bound-verdict.Unrepaired)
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
