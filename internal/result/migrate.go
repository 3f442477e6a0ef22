package result

import (
	"encoding/json"
	"strings"

	"corral/internal/check"
	"corral/internal/frame"
	"corral/internal/model"
	"corral/internal/region"
)

// migrate turns a result of format 1, which had one relaxation and no canonical text, into one of today's.
// It leaves the Scope as narrow as can be, for a check to widen.
func migrate(r *Result, p *model.Problem) {
	r.Format, r.Canonical, r.Scope = Format, p.Canonical(), Scope{Unbounded: r.Status == Numerical}
	var certificate check.Certificate
	if json.Unmarshal(r.Certificate, &certificate) == nil {
		if certificate.Layout = frame.WithCuts(p, certificate.Layout); len(certificate.Layout.Cuts) > 0 {
			r.Certificate, _ = json.Marshal(certificate) // it was read from JSON
		}
	}
	if r.Status == Failed {
		area, err := frame.Analyze(p)
		r.Scope.Unbounded = err != nil || !area.Bounded()
	}
	if !p.Question.AsksForSet() || r.Status == Failed {
		return
	}
	r.Optimum, r.Sets = r.Bound, &Sets{Frames: make([][]region.Scale, 1)}
	for _, variable := range r.Variables {
		r.Sets.Frames[0] = append(r.Sets.Frames[0], region.Scale{Centre: variable.Centre, Radius: variable.Radius})
	}
	for _, part := range r.Parts {
		for _, f := range part.Functions {
			if strings.HasPrefix(f.Name, "v") {
				r.Sets.Outer.Conditions = append(r.Sets.Outer.Conditions, Condition{Function: f})
			}
		}
	}
}
