package result

import (
	"slices"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/narrate"
	"corral/internal/poly"
	"corral/internal/region"
)

// New returns the result that states a claim, with no certificate and no record of a run.
// The frame gives the Variables, unless the claim has a relaxation with its own.
func New(claim *check.Claim, frame []region.Axis) *Result {
	p, names := claim.Problem, claim.Problem.Names()
	r := &Result{
		Format: Format, Status: Proved, Statement: narrate.Describe(claim),
		Bound: claim.Bound, Inner: claim.Inner, Verdict: string(claim.Verdict), Repair: claim.Repair,
		Equilibrium: claim.Equilibrium,
		Scope: Scope{
			WholeIsX: claim.WholeIsX, StartInX: claim.StartInX, Contained: claim.Contained, Global: claim.Global,
			Unbounded: claim.Unbounded, Absorbing: textsOf(claim.Absorbing, names),
		},
	}
	if claim.ChosenX {
		r.Scope.ChosenX = textsOf(p.X.Inequalities, names)
	}
	if l := claim.Lyapunov; l != nil {
		r.Lyapunov = newLyapunov(l, names)
	}
	if !claim.Auxiliary.IsZero() {
		r.Auxiliary = claim.Auxiliary.Text(names)
	}
	for _, s := range claim.Steps {
		r.Steps = append(r.Steps, Step{s.Argument, s.Degree, s.Discount, s.Cells, s.Residual, s.Bound, s.Inner,
			s.Terms})
	}
	if relaxation := claim.Relaxation; relaxation != nil {
		frame, r.Parts = relaxation.Frame, partsOf(relaxation)
		if p.Question.AsksForSet() {
			r.Optimum = new(relaxation.Parts[relaxation.Best].Bound)
		}
	}
	if len(claim.Outer.Cuts)+len(claim.Outer.Conditions)+len(claim.InnerSets) > 0 {
		r.Sets = newSets(claim, names)
	}
	r.Variables = variablesOf(p, frame)
	return r
}

// NewFailure returns the result that has no answer to a problem.
func NewFailure(p *model.Problem, frame []region.Axis) *Result {
	sentence := "No bound was found."
	if p.Question.Traits().Answer == model.AVerdict {
		sentence = "Nothing was proved."
	}
	return &Result{Format: Format, Status: Failed, Statement: narrate.Heading(p, sentence),
		Variables: variablesOf(p, frame)}
}

func textsOf(polynomials []poly.Poly, names []string) (texts []string) {
	for _, p := range polynomials {
		texts = append(texts, p.Text(names))
	}
	return texts
}

func newLyapunov(l *check.Lyapunov, names []string) *Lyapunov {
	written := &Lyapunov{
		V: l.V.Text(names), Derivative: l.Derivative.Text(names), Within: l.Within.Text(names),
		ByInvariance: l.ByInvariance,
	}
	for _, value := range l.Point {
		written.Point = append(written.Point, poly.Constant(value).Text(nil))
	}
	if !l.Centred.IsZero() {
		written.Centred = l.Centred.Text(names)
	}
	if l.Level != nil {
		written.Level = poly.Constant(*l.Level).Text(nil)
	}
	return written
}

func scalesOf(frame []region.Axis) []region.Scale {
	scales := make([]region.Scale, len(frame))
	for i, axis := range frame {
		scales[i] = region.Scale{Centre: axis.Centre.String(), Radius: axis.Radius.String()}
	}
	return scales
}

func variablesOf(p *model.Problem, frame []region.Axis) (variables []Variable) {
	for i, scale := range scalesOf(frame) {
		variables = append(variables, Variable{p.Variables[i].Name, string(p.Variables[i].Role), scale.Centre,
			scale.Radius})
	}
	return variables
}

// constantName is the certificate's function that is the bound itself.
const constantName = "c"

func partsOf(relaxation *check.Relaxation) []Part {
	parts := make([]Part, len(relaxation.Parts))
	for i, outcome := range relaxation.Parts {
		for _, f := range outcome.Functions {
			if f.Name != constantName {
				parts[i].Functions = append(parts[i].Functions, newFunction(f, relaxation.Basis, len(relaxation.Frame)))
			}
		}
		for _, residual := range outcome.Residuals {
			parts[i].Residuals = append(parts[i].Residuals, Residual{residual.Identity, residual.Norm})
		}
	}
	return parts
}

func newSets(claim *check.Claim, names []string) *Sets {
	sets := &Sets{}
	var frames [][]region.Axis
	place := func(frame []region.Axis) int {
		at := slices.IndexFunc(frames, func(known []region.Axis) bool { return SameFrame(known, frame) })
		if at < 0 {
			at, frames, sets.Frames = len(frames), append(frames, frame), append(sets.Frames, scalesOf(frame))
		}
		return at
	}
	write := func(set check.Set) Set {
		written := Set{Cuts: textsOf(set.Cuts, names)}
		for _, c := range set.Conditions {
			written.Conditions = append(written.Conditions,
				Condition{newFunction(c.Function, c.Basis, len(names)), place(c.Frame)})
		}
		return written
	}
	sets.Outer = write(claim.Outer)
	for _, inner := range claim.InnerSets {
		sets.Inner = append(sets.Inner, write(inner))
	}
	return sets
}

// SameFrame reports whether two frames scale every variable alike.
func SameFrame(a, b []region.Axis) bool {
	return len(a) > 0 && len(b) == len(a) && &a[0] == &b[0] ||
		slices.EqualFunc(a, b, func(a, b region.Axis) bool {
			return a.Centre.Equal(b.Centre) &&
				a.Radius.Equal(b.Radius)
		})
}
