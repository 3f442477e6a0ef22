package explore

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"corral/internal/draw/scene"
	"corral/internal/model"
	"corral/internal/poly"
)

// variableScene draws an arrow to each variable from those in its equation, and a dotted line through those
// of a constraint.
// The chosen clique or subsystem stands out.
func (s *study) variableScene(view View, pane Pane) scene.Scene {
	var variables []int
	labels := make([]string, len(s.Problem.Variables))
	for i, variable := range s.Problem.Variables {
		if labels[i] = s.monomial(poly.Power(i, 1)); variable.Role != model.Time {
			variables = append(variables, i)
		}
	}
	arrows, mutual, ties, sentences := s.variableEdges(labels)
	all := slices.Concat(arrows, mutual, ties)
	a := plan{labels: labels, groups: [][]int{variables}, guide: all}.arrange(pane.usable())

	picture := a.scene()
	picture.Title = "The variable graph"
	picture.Description = fmt.Sprintf("The graph of %s. %s", counted(len(variables), "variable"),
		strings.Join(firstFew(sentences, 12), " "))
	if len(all) > mostEdges {
		picture.Notes, arrows, mutual, ties = []string{fmt.Sprintf("Its %d edges are too many to draw.", len(all))},
			nil, nil, nil
	}
	draw := func(pairs [][2]int, style scene.Item) {
		if style.Kind, style.Color = scene.Lines, scene.Muted; len(all) > 40 {
			style.Width, style.Opacity = 0.8, 0.5
		}
		heads := style
		for _, pair := range pairs {
			route := a.route(pair[0], pair[1])
			style.Paths, heads.Paths = append(style.Paths, route), append(heads.Paths, pastTheMiddle(route))
		}
		if style.Arrow = ""; heads.Arrow != "" && pairs != nil {
			picture.Items = append(picture.Items, heads)
		}
		if pairs != nil {
			picture.Items = append(picture.Items, style)
		}
	}
	draw(arrows, scene.Item{Arrow: scene.AtEnd, Legend: "drives"})
	draw(mutual, scene.Item{Legend: "both ways"})
	draw(ties, scene.Item{Dash: scene.Dotted, Legend: "tied"})

	var part []int
	if parts := s.parts(view.Mode); parts != nil {
		part = parts[view.Part]
	}
	nodes := layer{style: scene.Item{Kind: scene.Nodes, Size: nodeType - 2, Room: 1}}
	for _, i := range variables {
		color := scene.Blue
		if part != nil && !slices.Contains(part, i) {
			color = scene.Faint
		}
		nodes.add(color, path(a.at[i]), "", labels[i])
	}
	picture.Items = append(picture.Items, nodes.items...)
	return picture
}

// variableEdges sorts the edges of the variable graph by kind, and says them in words.
func (s *study) variableEdges(labels []string) (arrows, mutual, ties [][2]int, sentences []string) {
	g := s.whole.VariableGraph()
	for i, reads := range g.Reads {
		for _, j := range reads {
			if _, both := slices.BinarySearch(g.Reads[j], i); !both {
				arrows = append(arrows, [2]int{j, i})
			} else if j < i {
				mutual = append(mutual, [2]int{j, i})
			}
		}
		if len(reads) > 0 {
			sentences = append(sentences, labels[i]+" depends on "+s.listVariables(reads)+".")
		}
	}
	for _, tie := range g.Ties {
		for k, j := range tie[1:] {
			if i := tie[k]; !slices.Contains(g.Reads[i], j) && !slices.Contains(g.Reads[j], i) &&
				!slices.Contains(ties, [2]int{i, j}) {
				ties = append(ties, [2]int{i, j})
			}
		}
		sentences = append(sentences, "A constraint or the observable ties "+s.listVariables(tie)+".")
	}
	return arrows, mutual, ties, sentences
}

// pastTheMiddle returns a short piece from the middle of a route onwards, to carry a head that no node hides.
func pastTheMiddle(route scene.Floats) scene.Floats {
	const length = 0.35
	from, to := point{route[0], -route[1]}, point{route[len(route)-2], -route[len(route)-1]}
	middle, chord := from.plus(to).times(0.5), to.minus(from)
	if k := len(route) / 2; k > 2 {
		middle = point{route[k-1], -route[k]}
	}
	return path(middle, middle.plus(chord.times(length/math.Sqrt(chord.dot(chord)))))
}
