package notation

import (
	"maps"
	"slices"
	"strings"

	"corral/internal/notation/code"
	"corral/internal/notation/syntax"
)

func (r *reader) originOfStates() int {
	if len(r.states) > 0 && strings.HasSuffix(r.states[0].name, "0") {
		return 0
	}
	return 1
}

// decideMotion takes a vector as a flow where it is the paper's f or is named as a derivative, and else as the key
// "time" says.
func (r *reader) decideMotion(name string, at place) {
	if r.has("time") {
		r.problem.IsMap = r.choice("time") == discrete
	} else if !code.NamesFlow(name) {
		syntax.AskForTime(r.log, at, name)
	}
}

func (r *reader) motionWord() string {
	return map[bool]string{false: "derivatives", true: "next values"}[r.problem.IsMap]
}

// declareField defines a state for each entry of f = [...] or x' = [...]. base is the x, if it is known.
func (r *reader) declareField(field *symbol, base string) {
	entries := r.entries(field)
	names := r.fieldNames(field, base, entries)
	r.indexed = true
	for i, name := range names {
		r.define(&symbol{name: name, kind: stateKind, at: entries[i].node.Range, clause: entries[i],
			body: entries[i].node, derivatives: field.derivatives, member: true})
	}
	if len(names) > 0 && base == "" {
		r.log.Notice(field.at, "", "This vector is read as the %s of %s, in that order.", r.motionWord(),
			syntax.Listed(names, "and"))
	}
	r.mute = r.mute || names == nil
}

// fieldNames finds which state each entry of a field belongs to.
func (r *reader) fieldNames(field *symbol, base string, entries []clause) []string {
	n := len(entries)
	if n == 0 && len(r.log.Faults) > 0 {
		return nil
	}
	for _, names := range [][]string{r.unpacked, field.formal} {
		if base != "" && slices.Contains(names, base) {
			continue
		}
		names = slices.DeleteFunc(slices.Clone(names),
			func(name string) bool { return name == "t" || r.isScalar(name, nil) })
		if len(names) == n &&
			!slices.ContainsFunc(names, func(name string) bool { return len(r.indicesUsed(name)) > 0 }) {
			return names
		}
	}
	if base == "" {
		base = r.freeFamily(field.name)
	}
	if base == "" || n == 0 {
		r.log.Fault(field.at, "Write x[1], x[2], ... for the states, or give each an equation such as x' = y.",
			"It is not clear which state each entry of this vector belongs to.")
		return nil
	}
	origin, known := r.origin(base, n)
	if first := entries[0].scope; first != nil && first.value.IsZero() {
		origin, known = 0, true
	}
	if !known && entries[0].scope == nil {
		r.log.Fault(field.at, "Bound the first or the last state by its index.",
			"It is not clear whether the entries of %s are counted from 0 or from 1.", base)
		return nil
	}
	names := make([]string, n)
	for i := range names {
		names[i] = memberName(base, origin+i)
	}
	return names
}

// declareFieldByEntries reads f[1] = ..., f[2] = ... as a field, and returns the other clauses.
func (r *reader) declareFieldByEntries(clauses []clause) (rest []clause) {
	var vector, base string
	for _, c := range clauses {
		equation, _ := core(c.node)
		left, _, isEquation := sides(equation)
		if isEquation && vector == "" && left.Op == syntax.Ref && len(left.Kids) == 1 && r.symbols[left.Text] == nil {
			vector, base = left.Text, r.freeFamily(left.Text)
			if base != "" {
				r.decideMotion(vector, left.Range)
				r.log.Notice(left.Range, "", "%s is read as the %s of %s.", vector, r.motionWord(), base)
			}
		}
		if !isEquation || base == "" || left.Op != syntax.Ref || left.Text != vector {
			rest = append(rest, c)
			continue
		}
		if left.Text, left.Next = base, r.problem.IsMap; !left.Next {
			left.Primes = 1
		}
		r.declareEquation(c, left, left.Next)
	}
	return rest
}

// freeFamily returns the one name, beside the field's, that has indices and no definition, or "".
func (r *reader) freeFamily(field string) string {
	free := map[string]bool{}
	r.walkRefs(func(n *node) {
		base, _, ok := splitIndex(n.Text)
		if !ok && len(n.Kids) > 0 {
			base, ok = n.Text, true
		}
		if ok && base != field && r.symbols[n.Text] == nil && r.symbols[base] == nil && !r.isVariables(base, nil) &&
			arities[base] == 0 && !slices.Contains(jumps, base) {
			free[base] = true
		}
	})
	for _, s := range r.file.Statements {
		for _, item := range s.Items {
			equation, _ := core(item)
			if left, _, ok := sides(equation); ok && len(free) > 1 { // k[i] = ... defines k
				delete(free, left.Text)
			}
		}
	}
	bases := slices.Sorted(maps.Keys(free))
	slices.SortStableFunc(bases, func(a, b string) int { return len(a) - len(b) })
	if len(bases) == 0 ||
		slices.ContainsFunc(bases, func(base string) bool { return !strings.HasSuffix(base, bases[0]) }) {
		return ""
	}
	return bases[0]
}
