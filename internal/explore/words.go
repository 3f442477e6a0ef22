package explore

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"corral/internal/draw/layout"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

// monomial writes x₁²x₂. Names of several letters are kept apart, and sines come last, as in ω sin²θ.
func (s *study) monomial(m poly.Monomial) string {
	var factors, waves []string
	space := ""
	for i, exponent := range m.Factors() {
		variable, power := s.Problem.Variables[i], ""
		name := layout.Name(variable.Name)
		if fit := s.Region.Layout.Terms[i].Fit; fit != nil && !fit.Banded {
			name = "ε[" + name + "]" // the error of its fit
		} else if variable.Lift != nil && exponent > 1 {
			name = "(" + name + ")"
		}
		if exponent > 1 {
			power = layout.Superscript(exponent)
		}
		factor := name + power
		if variable.Role == model.Sine || variable.Role == model.Cosine {
			if power == "" {
				power = " "
			}
			waves, space = append(waves, string(variable.Role)[:3]+power+name), " "
			continue
		}
		if strings.IndexFunc(factor, unicode.IsLetter) != strings.LastIndexFunc(factor, unicode.IsLetter) {
			space = " "
		}
		factors = append(factors, factor)
	}
	if factors = append(factors, waves...); factors == nil {
		return "1"
	}
	return strings.Join(factors, space)
}

func (s *study) listVariables(variables []int) string {
	var names []string
	for _, i := range variables {
		names = append(names, s.monomial(poly.Power(i, 1)))
	}
	if len(names) > 8 {
		names = append(names[:3], "…", names[len(names)-1])
	}
	return strings.Join(names, ", ")
}

func firstFew(parts []string, most int) []string {
	if len(parts) <= most {
		return parts
	}
	return append(parts[:most-1:most-1], fmt.Sprintf("… (%d more)", len(parts)-most+1))
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// symmetriesInWords names the generators, and says where the monomials are not in the user's variables.
func (s *study) symmetriesInWords(supports *sparsity.Model) string {
	var flips, moved []string
	var singly []int
	generators := supports.Symmetries().Generators
	for _, generator := range generators {
		if slices.Sort(generator); len(generator) == 1 {
			singly = append(singly, generator[0])
			continue
		}
		names := s.listVariables(generator)
		flips = append(flips, "("+names+") → ("+strings.Replace("−"+strings.ReplaceAll(names, ", ", ", −"), "−…", "…",
			1)+")")
	}
	if len(singly) > 3 {
		flips = append(flips, "each of "+s.listVariables(singly)+" may change its sign")
	} else {
		for _, i := range singly {
			flips = append(flips, s.listVariables([]int{i})+" → −"+s.listVariables([]int{i}))
		}
	}
	words := "There is no sign symmetry."
	if len(generators) == 1 {
		words = "Sign symmetry: " + flips[0] + "."
	} else if len(generators) > 1 {
		words = "Sign symmetries: " + strings.Join(firstFew(flips, 5), "; ") + "."
	}
	for i, axis := range s.Region.Frame {
		if !axis.Centre.IsZero() && s.Problem.Variables[i].Role != model.Time && s.Problem.Variables[i].Lift == nil {
			moved = append(moved, s.monomial(poly.Power(i, 1))+" from "+layout.Number(axis.Centre.Float(), 4))
		}
	}
	if moved != nil {
		words += " The relaxation measures " + strings.Join(firstFew(moved, 4), ", ") + "."
	}
	return words
}

func (m *multiplier) title() string {
	name := graphName(m.option.domain, m.option.constraint)
	switch m.view.Mode {
	case model.Term:
		if m.option.domain > 0 {
			return fmt.Sprintf("%s at s = %d, l = %d", name, m.view.S, m.view.L)
		}
		return fmt.Sprintf("%s at s = %d", name, m.view.S)
	case model.Dense:
		return name + " with no sparsity"
	case model.Cliques:
		return fmt.Sprintf("%s of clique %d", name, m.view.Part+1)
	case model.Subsystems:
		return fmt.Sprintf("%s of subsystem %d", name, m.view.Part+1)
	}
	return name + " split by the sign symmetries"
}

// sizes lists the blocks from the largest down, as "10, 6 × 3".
func sizes(blocks [][]int) string {
	var all []int
	for _, block := range blocks {
		all = append(all, -len(block))
	}
	slices.Sort(all)
	var list []string
	for first, next := 0, 0; first < len(all); first = next {
		for next < len(all) && all[next] == all[first] {
			next++
		}
		if list = append(list, fmt.Sprint(-all[first])); next-first > 1 {
			list[len(list)-1] += fmt.Sprintf(" (×%d)", next-first)
		}
	}
	if len(list) > 6 {
		list = append(list[:4], "…", list[len(list)-1])
	}
	return strings.Join(list, ", ")
}

// summary sets the blocks against the dense matrix, by the entries on and above the diagonal.
func (m *multiplier) summary() string {
	if m.option.constraint >= len(m.domain().Inequalities) {
		return "The multiplier of an equation has no Gram matrix: " +
			"its terms are the products within these blocks, of sizes " + sizes(m.blocks) + "."
	}
	entries, n := pairsIn(m.blocks), float64(len(m.nodes))
	for _, block := range m.blocks {
		entries += len(block)
	}
	kind := "block"
	if m.overlaps() {
		kind = "overlapping block"
	}
	words := fmt.Sprintf("%s, of sizes %s: %d entries, where the dense matrix of size %.0f has %.0f.",
		counted(len(m.blocks), kind), sizes(m.blocks), entries, n, n*(n+1)/2)
	if len(m.blocks) == 1 {
		words = fmt.Sprintf("One block of size %d: the dense matrix.", len(m.nodes))
	}
	if len(m.parts(m.view.Mode)) > 1 && m.option.constraint == sparsity.Unit {
		words += fmt.Sprintf(" In all the variables its size would be %s.",
			layout.Number(math.Round(m.whole.DenseSize(m.option.domain, sparsity.Unit)), 6))
	}
	if m.isTerm() && len(m.blocks) > 1 && !m.overlaps() && len(m.blocks) == len(m.symmetricBlocks()) {
		words += " These are the sign-symmetric blocks."
	} else if m.isTerm() && m.model.IsMap && len(m.blocks) > len(m.symmetricBlocks()) {
		words += " For a map, the steps may end short of the sign-symmetric blocks."
	}
	return words
}

func (m *multiplier) blocksInWords() string {
	var blocks []string
	for _, block := range m.blocks[:min(len(m.blocks), 8)] {
		var names []string
		for _, node := range block {
			names = append(names, m.labels[node])
		}
		blocks = append(blocks, "{"+strings.Join(firstFew(names, 12), ", ")+"}")
	}
	if len(blocks) < len(m.blocks) {
		blocks = append(blocks, "…")
	}
	words := "The blocks are " + strings.Join(blocks, ", ") + "."
	if m.isTerm() && m.listed {
		words = fmt.Sprintf("The graph has %s, and its chordal extension adds %d. %s", counted(len(m.edges), "edge"),
			len(m.fill), words)
	}
	return words
}
