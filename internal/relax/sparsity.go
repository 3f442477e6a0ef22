package relax

import (
	"corral/internal/model"
	"corral/internal/sparsity"
)

func (plan *Plan) sparsitySettings() sparsity.Settings {
	s := plan.statement.problem.Settings
	return sparsity.Settings{
		Degree: plan.Degree, Auxiliary: plan.Auxiliary, Steps: s.Steps,
		Mode: sparsity.Mode(s.Sparsity), Rule: sparsity.Rule(s.Rule), Chordal: sparsity.Chordal(s.Chordal),
	}
}

// roles says how each variable enters the supports.
func (plan *Plan) roles() []sparsity.Role {
	variables := plan.statement.problem.Variables
	roles := make([]sparsity.Role, len(variables))
	for i, variable := range variables {
		switch {
		case variable.Role == model.Uncertain && plan.statement.aim.ForEach:
		case variable.Role == model.Input || variable.Role == model.Uncertain || variable.Lift != nil ||
			plan.statement.passive[i]:
			roles[i] = sparsity.Input
		case variable.Role == model.Time:
			roles[i] = sparsity.Time
		}
	}
	return roles
}
