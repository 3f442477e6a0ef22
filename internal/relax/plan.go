// Package relax turns a problem into semidefinite programs, and their solutions into certificates.
//
// A question is a short declaration of unknown polynomials and inequalities (questions.go).
// A Plan gives it a degree, a basis and a sparsity pattern, and knows its size.
// A Program writes each inequality as a Putinar identity, with one row for each basis element.
package relax

import (
	"slices"

	"corral/internal/cost"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
	"corral/internal/sparsity"
)

// A Plan is all that is known of a relaxation before it is built. It and its parts serve one goroutine.
type Plan struct {
	Degree, Auxiliary int
	Basis             poly.Basis
	// Whole is the model of the problem before any split into subsystems.
	Whole *sparsity.Model
	// Parts has one entry, or one for each subsystem.
	Parts []*Part
	// Cost has the work of all parts, and the memory of the largest with what the others leave.
	Cost cost.Cost

	statement *statement
	table     *sparsity.Table
	powers    *liouville // for supports, which are those of monomials in any basis
}

// A Part is the plan of one semidefinite program.
type Part struct {
	Variables []int // those of the problem that it uses
	Model     *sparsity.Model
	Pattern   *sparsity.Pattern
	Size      Size

	plan *Plan
	sets []*set // those of the statement, cut to Variables: one for each domain of Model
	// The terms of Lv above the degree, and the monomials of v that give them.
	overflowRows, overflowing int
}

// NewPlan plans the relaxation of p in the frame of r. If p leaves the degree open, the cost
// model chooses it. The error is model.Faults.
func NewPlan(p *model.Problem, r *region.Region) (*Plan, error) {
	s := newStatement(p, r, Aim{})
	if err := s.check(); err != nil {
		return nil, err
	}
	switch stated := p.Settings.Degree; {
	case p.Settings.Effort > 0:
		return s.firstPlan(stated)
	case stated == 0:
		return s.affordablePlan(affordableFlops)
	}
	return s.plan(p.Settings.Degree)
}

func newStatement(p *model.Problem, r *region.Region, aim Aim) *statement {
	s := &statement{system: newSystem(p, r, aim)}
	programs[aim.Step.Argument](s)
	return s
}

func (p *statement) plan(degree int) (*Plan, error) {
	if err := p.checkDegree(degree); err != nil {
		return nil, err
	}
	plan := &Plan{Degree: degree, Auxiliary: p.auxiliaryDegree(degree), statement: p, table: sparsity.NewTable()}
	plan.powers = newLiouville(p.system, plan.table, poly.Powers)
	plan.Parts = []*Part{plan.newPart(plan.newModel(), p.sets())}
	plan.Whole = plan.Parts[0].Model
	if p.problem.Settings.Sparsity == model.Subsystems {
		plan.splitIntoSubsystems()
	}
	for _, part := range plan.Parts {
		var err error
		if part.Pattern, err = part.Model.Pattern(); err != nil || !part.cancelOverflow() {
			return nil, p.tooLarge(degree)
		}
	}
	plan.Basis = plan.chooseBasis()
	kept := cost.BytesPerVariable * float64(len(p.problem.Variables))
	for _, part := range plan.Parts {
		part.measure()
		plan.Cost.Flops += part.Size.Cost.Flops
		plan.Cost.Risk += part.Size.Cost.Risk
		plan.Cost.Bytes = max(plan.Cost.Bytes, part.Size.Cost.Bytes)
		kept += cost.KeptBytes(part.Size.Blocks)
	}
	plan.Cost.Bytes += kept
	return plan, nil
}

// newModel forgets the coefficients of the system. It has no domains yet.
func (plan *Plan) newModel() sparsity.Model {
	p, table := plan.statement, plan.table
	model := sparsity.Model{
		Table: table, Settings: plan.sparsitySettings(), Roles: plan.roles(), IsMap: p.isMap,
		Dynamics:   make([][]sparsity.ID, len(p.dynamics)),
		Lie:        func(v sparsity.ID) []sparsity.ID { return plan.lieSupport(v) },
		Observable: table.IDs(p.observable.Monomials),
	}
	plan.weighLifts(&model)
	for _, known := range p.known {
		model.Observable = append(model.Observable, table.IDs(known.Monomials)...)
	}
	for _, i := range p.sets()[0].variables {
		model.Dynamics[i] = table.IDs(p.dynamics[i].Monomials)
	}
	return model
}

// newPart gives a model its domains.
func (plan *Plan) newPart(model sparsity.Model, sets []*set) *Part {
	p, table := plan.statement, plan.table
	model.Domains = nil
	for _, s := range sets {
		domain := sparsity.Domain{Name: s.name, Variables: s.variables}
		for _, c := range s.inequalities {
			domain.Inequalities = append(domain.Inequalities, table.IDs(c.Monomials))
		}
		for _, c := range s.equations {
			domain.Equations = append(domain.Equations, table.IDs(c.Monomials))
		}
		model.Domains = append(model.Domains, domain)
	}
	for _, id := range p.identities {
		domain := &model.Domains[p.domainOf(id)]
		domain.Identities = append(domain.Identities, id.name)
		domain.Indicator = domain.Indicator || id.has(indicator)
	}
	return &Part{Variables: sets[0].variables, Model: &model, plan: plan, sets: sets}
}

// lieSupport returns the terms that a monomial of v gives to the identity with Lv.
func (plan *Plan) lieSupport(v sparsity.ID) []sparsity.ID {
	support := plan.powers.image(v).support()
	for _, m := range plan.statement.weight.Monomials {
		support = append(support, plan.table.Times(v, plan.table.ID(m)))
	}
	return support
}

func (p *statement) domainOf(id identity) int { return slices.Index(p.sets(), id.on) }

func (plan *Plan) splitIntoSubsystems() {
	whole := plan.Parts[0]
	plan.Parts = nil
	var restrictors []func([]int) *set
	for _, s := range whole.sets {
		restrictors = append(restrictors, s.restrictor())
	}
	for _, variables := range whole.Model.Subsystems() {
		sets := make([]*set, len(whole.sets))
		for k, restricted := range restrictors {
			sets[k] = restricted(variables)
		}
		plan.Parts = append(plan.Parts, plan.newPart(*whole.Model, sets))
	}
}

// support returns the monomials of an unknown.
func (part *Part) support(u *unknown) []sparsity.ID {
	switch u.role {
	case auxiliary:
		return part.Pattern.V
	case envelope:
		return slices.DeleteFunc(slices.Clone(part.Pattern.V), func(id sparsity.ID) bool {
			for variable := range part.plan.table.Monomial(id).Factors() {
				if part.plan.statement.problem.Variables[variable].Role == model.Uncertain {
					return true
				}
			}
			return false
		})
	case indicator:
		return part.Pattern.W
	}
	return []sparsity.ID{sparsity.One}
}

// HasObjective reports whether the program minimises an unknown, and not only its samples' loss or nothing.
func (plan *Plan) HasObjective() bool { return plan.statement.objective != nil }

// Cancels reports whether v has terms above its natural degree, whose images cancel.
func (plan *Plan) Cancels() bool { return plan.Parts[0].overflowing > 0 }
