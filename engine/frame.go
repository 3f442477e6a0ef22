package engine

import (
	"errors"
	"fmt"

	"corral/internal/model"
	"corral/internal/notation"
	"corral/internal/region"
)

func variablesOf(p *model.Problem, layout region.Layout) []Variable {
	variables := make([]Variable, len(p.Variables))
	for i, variable := range p.Variables {
		variables[i] = Variable{variable.Name, string(variable.Role), layout.Frame[i].Centre, layout.Frame[i].Radius}
	}
	return variables
}

// axes returns the frame that a result states.
func (r *Result) axes(p *model.Problem) ([]region.Axis, error) {
	scales := make([]region.Scale, len(r.Variables))
	for i, variable := range r.Variables {
		scales[i] = region.Scale{Centre: variable.Centre, Radius: variable.Radius}
	}
	return region.ReadFrame(scales, len(p.Variables))
}

func (r *Result) parse() (*model.Problem, error) {
	p, err := notation.Parse([]byte(r.Problem))
	return p, inStoredText(err)
}

func (r *Result) analyse() (*model.Problem, *region.Region, error) {
	p, err := r.parse()
	if err != nil {
		return nil, nil, err
	}
	area, err := region.Analyze(p)
	return p, area, inStoredText(err)
}

// inStoredText turns faults into a plain error, since their places are not in a text that the user has at hand.
func inStoredText(err error) error {
	if faults, ok := errors.AsType[Faults](err); ok && len(faults) > 0 {
		return fmt.Errorf("line %d of its problem is wrong: %s", faults[0].Line, faults[0].Cause)
	}
	return err
}
