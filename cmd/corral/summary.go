package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"corral/engine"
	"corral/internal/check"
	"corral/internal/decimal"
	"corral/internal/export"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/result"
)

// summarise prints a result for a person. Its status must come from this run's own solve or check.
func (c *console) summarise(r *engine.Result) error {
	claim, _, err := result.ClaimOf(r)
	if err != nil {
		return err
	}
	if r.Title != "" {
		c.say("%s", r.Title)
	}
	c.say("%s", r.Sentence+map[bool]string{true: " Proved."}[r.Status == engine.Proved])
	for _, text := range []string{r.Reason, r.Advice} {
		if text != "" {
			c.say("%s", text)
		}
	}
	for _, fix := range r.Fixes {
		for _, line := range fix.Append {
			c.say("    %s", line)
		}
	}
	for _, warning := range r.Warnings {
		c.say("Warning: %s", warning)
	}
	c.say("")
	c.field("status", string(r.Status))
	c.describeAnswer(r)
	if estimates := describeEstimates(r, claim); estimates != "" {
		c.field("estimates", estimates)
	}
	if r.Witness != nil {
		c.field("witness", "the trajectory from "+describeStates(r, r.Witness, false)+" (simulated, not proved)")
	}
	if narrate.IsOneRelaxation(claim) {
		c.describeSize(r.Size)
		c.describeSolver(r.Solver)
	} else if len(r.Steps) > 1 {
		c.field("proof", fmt.Sprintf("%d steps", len(r.Steps)))
	}
	c.field("time", fmt.Sprintf("%s: build %s, solve %s, proof %s",
		decimal.Seconds(r.Times.Total), decimal.Seconds(r.Times.Build),
		decimal.Seconds(r.Times.Solve), decimal.Seconds(r.Times.Proof)))
	return nil
}

func (c *console) describeSolver(s engine.Solver) {
	if s.Iterations > 0 {
		c.field("solver", fmt.Sprintf("%s after %d iterations, with gap %.0e and residual %.0e",
			s.Status, s.Iterations, s.Gap, max(s.PrimalResidual, s.DualResidual)))
	}
}

// describeAnswer prints what is proved, with more digits than the sentence has.
func (c *console) describeAnswer(r *engine.Result) {
	const digits = 8
	if r.Verdict != "" {
		c.field("verdict", r.Verdict)
	}
	if r.Bound != nil {
		c.field("bound", r.Digits(digits))
	}
	if r.Inner != nil {
		c.field("inner", decimal.Down(*r.Inner, digits))
	}
	if r.Optimum != nil && *r.Optimum != *r.Bound {
		c.field("optimum", decimal.Up(*r.Optimum, digits)+" (the integral of w in the first relaxation)")
	}
	if l := r.Lyapunov; l != nil { // on one line each, to be copied
		c.say("%-11s%s", "function", export.Pasteable(l.V))
		c.say("%-11s%s", "derivative", export.Pasteable(l.Derivative))
	}
}

func (c *console) field(name, text string) { c.sayWrapped(fmt.Sprintf("%-11s", name), text) }

func (c *console) describeSize(size engine.Size) {
	relaxation := fmt.Sprintf("degree %d, sparsity %s, %d rows", size.Degree, size.Sparsity, size.Rows)
	if size.Programs > 1 {
		relaxation += fmt.Sprintf(" in %d programs", size.Programs)
	}
	c.field("program", relaxation)
	c.field("blocks", size.String())
}

// describeStates gives a point, which may be in the result's scaled variables.
func describeStates(r *engine.Result, point []float64, isScaled bool) string {
	var values []string
	for i, variable := range r.Variables[:min(len(point), len(r.Variables))] {
		value := point[i]
		if centre, err := poly.ReadNumber(variable.Centre); isScaled && err == nil {
			radius, _ := poly.ReadNumber(variable.Radius)
			value = centre.Float() + radius.Float()*value
		}
		if variable.Role == "sine" {
			value = math.Atan2(point[i], point[i+1])
		}
		if variable.Role == "state" || variable.Role == "sine" {
			values = append(values, variable.Name+" = "+decimal.Near(value, 7))
		}
	}
	return strings.Join(values, ", ")
}

func describeEstimates(r *engine.Result, claim *check.Claim) string {
	if r.Estimates == nil {
		return ""
	}
	if best := r.Estimates.Best; best != nil {
		found := "the best trajectory found reaches"
		if claim.Problem.IsStatic {
			found = "the best point found, " + describeStates(r, best.Start, true) + ", has"
		}
		return fmt.Sprintf("%s %s, a gap of %s (simulated, not proved)", found, decimal.Near(best.Value, 7),
			decimal.Near(best.Gap, 2))
	}
	var figures []string
	volumes := r.Estimates.Volumes
	if volumes != nil && volumes.True != nil {
		digits := decimal.Near(*volumes.True, 2)
		if rounded, _ := strconv.ParseFloat(digits, 64); rounded > *r.Bound || r.Inner != nil && rounded < *r.Inner {
			digits = decimal.Near(*volumes.True, 4)
		}
		figures = append(figures, fmt.Sprintf("true %s about %s", r.Measure, digits))
	}
	if volumes != nil && narrate.IsOneRelaxation(claim) {
		figures = append(figures, fmt.Sprintf("{v >= 0} about %s, {w >= 1} about %s", decimal.Near(volumes.V, 3),
			decimal.Near(volumes.W, 3)))
	}
	if figures == nil {
		return ""
	}
	return strings.Join(figures, "; ") + " (sampled, not proved)"
}
