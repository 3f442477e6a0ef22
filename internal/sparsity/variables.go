package sparsity

import "slices"

// A VariableGraph says which variables of a model touch each other. Time, which touches all, is left out.
type VariableGraph struct {
	// Reads has, for each variable, the others that its equation depends on.
	Reads [][]int
	// Ties has the variables of each constraint, and of each term of the observable, with more than one.
	Ties [][]int
}

// VariableGraph returns the graph from which cliques and subsystems are found.
func (m *Model) VariableGraph() VariableGraph {
	isTime := func(variable int) bool { return m.Roles[variable] == Time }
	g := VariableGraph{Reads: make([][]int, len(m.Roles))}
	for _, i := range m.Domains[0].Variables {
		g.Reads[i] = slices.DeleteFunc(m.variablesOf(m.Dynamics[i]), func(j int) bool { return j == i || isTime(j) })
	}
	supports := m.constraints()
	for _, id := range m.Observable {
		supports = append(supports, []ID{id})
	}
	for _, support := range supports {
		if tie := slices.DeleteFunc(m.variablesOf(support), isTime); len(tie) > 1 {
			g.Ties = append(g.Ties, tie)
		}
	}
	slices.SortFunc(g.Ties, slices.Compare)
	g.Ties = slices.CompactFunc(g.Ties, slices.Equal)
	return g
}

// cliques joins the variables that meet in an equation or a tie, and returns the cliques of a chordal extension.
func (m *Model) cliques() [][]int {
	g := m.VariableGraph()
	groups := slices.Clone(g.Ties)
	for i, reads := range g.Reads {
		groups = append(groups, append([]int{i}, reads...))
	}
	return m.withTime(CliquesOf(len(m.Roles), groups))
}

// CliquesOf returns the maximal cliques of a chordal graph on n variables in which each group is a clique.
func CliquesOf(n int, groups [][]int) [][]int {
	neighbours := newAdjacency(n)
	for _, group := range groups {
		neighbours.joinAll(group)
	}
	return neighbours.eliminate(func(_, _, _ int) bool { return false })
}

// Subsystems returns the variables of each closed subsystem that lies in no other: a sink of
// the condensed graph with its ancestors (Schlosser and Korda).
func (m *Model) Subsystems() [][]int {
	g := m.VariableGraph()
	needs := g.Reads
	for _, tie := range g.Ties {
		for k, i := range tie {
			needs[i] = append(needs[i], tie[(k+1)%len(tie)])
		}
	}
	// The last root of a search forest is needed by nothing outside its own component.
	// So is each earlier root that no later one reaches.
	var roots []int
	seen := map[int]bool{}
	for _, i := range m.Domains[0].Variables {
		if len(reach(needs, i, seen)) > 0 {
			roots = append(roots, i)
		}
	}
	var subsystems [][]int
	covered := map[int]bool{}
	for _, root := range slices.Backward(roots) {
		if len(reach(needs, root, covered)) > 0 {
			subsystems = append(subsystems, reach(needs, root, map[int]bool{}))
		}
	}
	isMoving := func(i int) bool { return m.Roles[i] != Input }
	subsystems = slices.DeleteFunc(subsystems, func(set []int) bool { return !slices.ContainsFunc(set, isMoving) })
	slices.SortFunc(subsystems, slices.Compare)
	return m.withTime(subsystems)
}

// reach marks the nodes that paths from start reach through unseen ones, and returns them sorted.
func reach(next [][]int, start int, seen map[int]bool) []int {
	var found []int
	for stack := []int{start}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[node] {
			seen[node] = true
			found, stack = append(found, node), append(stack, next[node]...)
		}
	}
	slices.Sort(found)
	return found
}

// withTime adds time to every set, and drops the one that held it alone.
func (m *Model) withTime(sets [][]int) [][]int {
	t, ok := m.time()
	if !ok {
		return sets
	}
	sets = slices.DeleteFunc(sets, func(set []int) bool { return set[0] == t })
	for k := range sets {
		sets[k] = slices.Sorted(slices.Values(append(slices.Clip(sets[k]), t)))
	}
	return sets
}
