package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corral/internal/poly"
)

// Names returns what the canonical text calls each variable. The lifted terms are term1, term2 and so on.
func (p *Problem) Names() []string {
	names, stem, lifted := make([]string, len(p.Variables)), "term", 0
	for slices.ContainsFunc(p.Variables, func(v Variable) bool {
		return v.Lift == nil &&
			strings.HasPrefix(v.Name, stem)
	}) {
		stem += "s"
	}
	for i, v := range p.Variables {
		switch names[i] = v.Name; v.Role {
		case Sine, Cosine:
			names[i] = string(v.Role[:3]) + "(" + v.Name + ")"
		case Time:
			for names[i] = "t"; slices.ContainsFunc(p.Variables[:i],
				func(v Variable) bool { return v.Name == names[i] }); {
				names[i] += "t"
			}
		case Lifted:
			lifted++
			names[i] = stem + strconv.Itoa(lifted)
		}
	}
	return names
}

// Text writes the term, with these names for the variables.
func (l *Lift) Text(names []string) string {
	if l.Function == "power" {
		return fmt.Sprintf("(%s)^(%d/%d)", l.Argument.Text(names), l.Exponent[0], l.Exponent[1])
	}
	return l.Function + "(" + l.Argument.Text(names) + ")"
}

// sets returns the sets of p by their keys. That of X is empty.
func (p *Problem) sets() map[string]*Set {
	return map[string]*Set{"": &p.X, "input": &p.Inputs, "start": &p.Start, "target": &p.Target, "unsafe": &p.Unsafe}
}

// Canonical writes all of p that a proof depends on, in a small subset of the notation: expanded, exact, and with
// one statement on each line. It leaves out the Source, and the settings that only steer the search.
func (p *Problem) Canonical() string {
	var text strings.Builder
	names := p.Names()
	line := func(applies bool, parts ...string) {
		if applies {
			text.WriteString(strings.Join(parts, "") + "\n")
		}
	}
	number := func(a poly.Number) string { return poly.Constant(a).Text(nil) }
	for i, v := range p.Variables {
		switch next := p.Variables[min(i+1, len(names)-1)]; {
		case v.Role == Input || v.Role == Uncertain:
			line(true, string(v.Role), ": ", v.Name, " in [-inf, inf]")
		case v.Role == Lifted:
			line(true, names[i], " = ", v.Lift.Text(names))
		case v.Role == Time:
			line(true, "horizon: ", number(p.Settings.Horizon))
		case p.IsStatic:
			line(v.Role != Cosine, v.Name, " in [-inf, inf]")
		case p.IsMap:
			line(true, names[i], "+ = ", p.Dynamics[i].Text(names))
		case v.Role == State:
			line(next.Name != v.Name+"'", v.Name, "' = ", p.Dynamics[i].Text(names))
		case v.Role == Cosine && next.Name != v.Name+"'":
			// The sine's derivative is the cosine times the angle's.
			var rate []poly.Term
			for _, t := range p.Dynamics[i-1].Terms() {
				t.Monomial = t.Monomial.WithExponent(i, t.Monomial.Exponent(i)-1)
				rate = append(rate, t)
			}
			line(true, v.Name, "' = ", poly.New(rate...).Text(names))
		}
	}
	own := p.sets()
	own[""] = &Set{p.X.Inequalities, p.X.Equations}
	for _, v := range p.Variables {
		if line(v.Role == Sine, "angle: ", v.Name); v.Role == Sine {
			own[""].Equations = own[""].Equations[:len(own[""].Equations)-1] // its circle
		}
	}
	for _, key := range []string{"", "input", "start", "target", "unsafe"} {
		for k, q := range own[key].All() {
			key, relation := key, " >= 0"
			if k >= len(own[key].Inequalities) {
				relation = " = 0"
			}
			if key == "input" && q.Degree() > 0 {
				key = string(p.Variables[q.Variables()[0]].Role)
			}
			line(true, strings.TrimPrefix(key+": ", ": "), q.Text(names), relation)
		}
	}
	for i, value := range p.Equilibrium {
		line(true, "equilibrium: ", names[i], " = ", number(value))
	}
	answer := p.Question.Traits().Answer
	line(answer == ASet || answer == AVerdict, "find: ", string(p.Question))
	line(answer == AnExtreme || answer == AMean, "find: ", string(p.Question), " (", p.Observable.Text(names), ")")
	line(p.OverAttractor, "over: attractor")
	line(p.Settings.Arrival == AnyTime, "arrival: any")
	line(p.Question.Traits().Discounted, "discount: ", number(p.Settings.Discount))
	return text.String()
}
